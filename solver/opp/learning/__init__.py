"""The fit engine that decides, for each pair of boxes, which comes first, and learns clauses."""
