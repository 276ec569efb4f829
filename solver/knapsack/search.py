"""Knapsack and feasibility under `method="auto"`: the proof and the beam search take turns."""

from collections.abc import Iterator

from solver import components
from solver.bounds.fractional import fractional_bound
from solver.heuristics.beam import fill
from solver.knapsack.agenda import Agenda
from solver.knapsack.tree import total_work
from solver.knapsack.worker import Worker
from solver.opp.oracle import SLICE
from solver.run import Run, Search
from solver.task import Layout

_MANY_BOXES = 36
"""Packings of more boxes are seldom proved best by search, so the beam gets most of the time."""
_WIDE_GAP = 0.04
_HEAD_START = 10 * SLICE


def searches(run: Run, workers: int, off: int = 0) -> list[Search]:
    agenda = Agenda(run)
    return [_take_turns(agenda, number, workers == 1, off) for number in range(workers)]


class _Beam:
    """The beam search, and how much of the time it has earned."""

    def __init__(self, run: Run, seed: int) -> None:
        self.run = run
        self.layouts: Iterator[Layout | None] = fill(run.task.boxes, seed)
        self.turns = self.last_gain = 0
        self.boxes = int(run.task.boxes.least.sum())

    def open(self) -> Search:
        """A first packing and bound, for a search that will not be over at once."""
        self.run.tighten(fractional_bound(self.run.task.boxes))
        self.step()
        yield

    def step(self) -> None:
        self.turns += 1
        layout = next(self.layouts, None)
        if layout is not None:
            self.boxes = len(layout.shape)
            if self.run.offer(layout):
                self.last_gain = self.turns

    def turns_per_slice(self) -> float:
        is_gaining = self.turns < 2 * self.last_gain + 4
        if self.boxes > _MANY_BOXES:
            return 4.0 if is_gaining or self.boxes > 2 * _MANY_BOXES else 1.0
        if self.run.needed < (1 - _WIDE_GAP) * self.run.bound:
            return 1.0 if is_gaining else 0.5
        return 0.5 if is_gaining else 0.05


def _take_turns(agenda: Agenda, number: int, alone: bool, off: int) -> Search:
    run = agenda.run
    if off & components.BEAM:
        yield from Worker(agenda, number, alone, off).search()
        return
    beam = _Beam(run, run.seed + 1000 * number)
    if run.task.room > _MANY_BOXES:
        yield from beam.open()
    worker = Worker(agenda, number, alone, off)
    paid, credit = _HEAD_START, 0.0
    for _ in worker.search():
        yield
        work = total_work(worker.tree)
        if work >= SLICE and not beam.turns:
            yield from beam.open()
        if work > paid:
            paid, credit = work, credit + (work - paid) / SLICE * beam.turns_per_slice()
        while credit > 0:
            credit -= 1
            beam.step()
            yield
