"""The exact solver: `solve` takes an `Instance` and returns a `Result`."""

from solver.api import solve, warm_up
from solver.result import Result, Stats, Status

__all__ = ["Result", "Stats", "Status", "solve", "warm_up"]
