"""Bin packing: the fewest containers."""
