"""Strip packing: the least height."""
