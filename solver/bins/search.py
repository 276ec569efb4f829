"""Bins under `method="auto"`: several searches take turns. See docs/bins.md."""

from collections.abc import Iterator

from solver.bins.branching import branch
from solver.bins.emptying import Best, empty_bins
from solver.bins.filling import fill_bins
from solver.bins.patterns import generate_patterns
from solver.bounds.scaled_volume import lower_bounds
from solver.heuristics.shelves import shelves
from solver.run import Run, Search

_CROWDED = 14
_HEAD_START = 10_000_000
"""The work that the quick searches get before the others are set up."""


def searches(run: Run, workers: int) -> list[Search]:
    return [_search(run, run.seed + 7919 * worker) for worker in range(workers)]


def _search(run: Run, seed: int) -> Search:
    bounds, layouts = _scale_bounds(run), shelves(run.task.boxes, bins=True)
    next(bounds)
    best = Best(run, next(layouts))
    for layout in layouts:
        yield
        best.offer(layout)
    yield
    crowded = run.task.room >= _CROWDED * run.bound
    yield from _in_turns(
        [
            (bounds, 1.0, 0),
            (empty_bins(best, seed), 0.2 if crowded else 1.0, 0),
            (fill_bins(best, seed), 1.0 if crowded else 0.05, _HEAD_START),
            (generate_patterns(best, seed), 1.0 if run.task.boxes.types < 30 or not crowded else 0.15, _HEAD_START),
            (branch(best, seed), 0.1, _HEAD_START),
        ]
    )


def _scale_bounds(run: Run) -> Iterator[int]:
    boxes = run.task.boxes
    for bound in lower_bounds(boxes, boxes.axes):
        run.tighten(max(bound, 1))
        yield 5_000 + 15 * boxes.size.size


def _in_turns(parts: list[tuple[Iterator[int], float, int]]) -> Search:
    """Each part has a share of the work and a delay. The one furthest behind takes a step."""
    due = {part: float(delay) for part, _, delay in parts}
    share = {part: share for part, share, _ in parts}
    while due:
        part = min(due, key=due.__getitem__)
        work = next(part, None)
        if work is None:
            del due[part]
        else:
            due[part] += work / share[part]
        yield
