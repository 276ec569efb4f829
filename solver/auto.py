"""`method="auto"`: the fastest search for each problem."""

import importlib

from packlib import Problem
from solver.knapsack.search import searches as knapsack_searches
from solver.run import Run, Search
from solver.strip.search import searches as strip_searches

_SEARCHES = {
    Problem.KNAPSACK: knapsack_searches,
    Problem.FEASIBILITY: knapsack_searches,
    Problem.STRIP: strip_searches,
}


def searches(run: Run, workers: int) -> list[Search]:
    if run.task.problem not in _SEARCHES:
        return importlib.import_module("solver.paper").searches(run, workers)
    return _SEARCHES[run.task.problem](run, workers)
