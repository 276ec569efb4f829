"""Bins under `method="auto"`: five searches take turns. See docs/bins.md."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.bins.best import Best
from solver.bins.branching import branch
from solver.bins.emptying import empty_bins
from solver.bins.filling import fill_bins
from solver.bins.patterns import generate_patterns
from solver.bounds.scaled_volume import lower_bounds
from solver.heuristics.shelves import shelves
from solver.run import Run, Search

_HEAD_START = 15_000_000
"""The work that the quick searches get before the others are set up."""
_CROWDED = 14
"""From this many boxes in a bin, beam search packs better than trading."""
_FEW_TYPES = 30


class _Part(NamedTuple):
    """A search that yields the work of each step, in units of about a nanosecond."""

    steps: Iterator[int]
    share: float
    delay: int = 0


def searches(run: Run, workers: int) -> list[Search]:
    """The workers differ in their seeds, and share the best packing. Only the first proves."""
    best = Best(run)
    return [_search(best, run.seed + 7919 * worker, worker == 0) for worker in range(workers)]


def _search(best: Best, seed: int, proves: bool) -> Search:
    run, boxes = best.run, best.run.task.boxes
    bounds = _scale_bounds(run)
    next(bounds)
    for layout in shelves(boxes, bins=True):
        best.offer(layout)
        yield
    crowded = run.task.room >= _CROWDED * run.bound
    diverse = crowded and boxes.types > _FEW_TYPES
    yield from _in_turns(
        _Part(bounds, 1.0),
        _Part(empty_bins(best, seed), 0.1 if crowded else 0.5),
        _Part(
            fill_bins(best, seed), 1.0 if crowded else 0.03, _HEAD_START // (5 if crowded else 1)
        ),
        _Part(generate_patterns(best, seed, proves), 0.1 if diverse else 1.0, _HEAD_START),
        _Part(
            branch(best, seed) if proves else iter(()), 0.1, _HEAD_START * (1 + run.task.room // 50)
        ),
    )


def _scale_bounds(run: Run) -> Iterator[int]:
    boxes = run.task.boxes
    for bound in lower_bounds(boxes, boxes.axes):
        run.tighten(max(bound, 1))
        yield 5_000 + 15 * boxes.size.size


def _in_turns(*parts: _Part) -> Search:
    """The part that is furthest behind its share of the work takes the next step."""
    due = {part: float(part.delay) for part in parts}
    while due:
        part = min(due, key=due.__getitem__)
        work = next(part.steps, None)
        if work is None:
            del due[part]
        else:
            due[part] += work / part.share
        yield
