"""A person's list of boxes, as CSV, TSV or XLSX: a header, then one row a box type."""
