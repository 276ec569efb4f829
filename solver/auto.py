"""`method="auto"`: the fastest search for each problem."""

from packlib import Problem
from solver.bins.search import searches as bins_searches
from solver.knapsack.search import searches as knapsack_searches
from solver.run import Run, Search
from solver.strip.search import searches as strip_searches

_SEARCHES = {
    Problem.KNAPSACK: knapsack_searches,
    Problem.FEASIBILITY: knapsack_searches,
    Problem.STRIP: strip_searches,
    Problem.BINS: bins_searches,
}


def searches(run: Run, workers: int) -> list[Search]:
    return _SEARCHES[run.task.problem](run, workers)
