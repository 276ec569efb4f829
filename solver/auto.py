"""`method="auto"`: the fastest search."""

from solver.paper import searches

__all__ = ["searches"]
