"""`method="paper"`: the algorithm of Fekete, Schepers and van der Veen. See docs/algorithm.md."""

from packlib import Problem
from solver.bins.assignments import solve_bins
from solver.bounds.paper_scales import build_scales
from solver.knapsack.best_first import solve_knapsack
from solver.opp.classes.oracle import await_answer, new_oracle
from solver.opp.classes.rules import Rules
from solver.run import Run, Search
from solver.strip.stepping import solve_strip

_OUTER_SEARCH = {
    Problem.KNAPSACK: solve_knapsack,
    Problem.STRIP: solve_strip,
    Problem.BINS: solve_bins,
}


def searches(run: Run, workers: int) -> list[Search]:
    """The paper's algorithm uses one worker."""
    return [search(run, Rules())]


def search(run: Run, rules: Rules) -> Search:
    scales = yield from build_scales(run.task.boxes)
    oracle = new_oracle(run.task, scales, rules, run.seed)
    if run.task.problem is Problem.FEASIBILITY:
        yield from await_answer(run, oracle)
    else:
        yield from _OUTER_SEARCH[run.task.problem](run, oracle)
