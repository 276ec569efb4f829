"""The fit engine for tight sets in two axes: it sweeps one axis, counting the space it wastes."""
