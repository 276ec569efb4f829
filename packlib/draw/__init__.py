"""A packing as SVG: flat, in three dimensions, as a strip or in several bins."""
