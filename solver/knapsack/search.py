"""Knapsack and feasibility under `method="auto"`: the proof and the beam search take turns."""

from solver.heuristics.beam import fill
from solver.knapsack.passes import prove
from solver.run import Run, Search


def searches(run: Run, workers: int) -> list[Search]:
    return [_take_turns(run)]


def _take_turns(run: Run) -> Search:
    layouts = fill(run.task.boxes, run.seed)
    for turn, _ in enumerate(prove(run)):
        yield
        if turn % 4 == 3 and (layout := next(layouts, None)):
            run.offer(layout)
            yield
