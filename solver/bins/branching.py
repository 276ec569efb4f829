"""The exact search: depth first through the assignments of boxes to one bin fewer than the best.

Of the largest boxes left, the one that the fewest bins can take goes next. The oracle decides what
fits, and its answers are remembered.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field

import numpy as np

from solver.bins.best import Best
from solver.opp.oracle import SLICE, decide, new_oracle, packed_layout
from solver.opp.question import FITS, OPEN
from solver.run import Run
from solver.task import Layout

Load = tuple[int, ...]
"""The types of the boxes in a bin, sorted."""

_MOST_REMEMBERED = 1 << 20
_TYPES_COMPARED = 8
_QUESTION_WORK = 40_000
_LOOK_WORK = 1_500


class _Answers:
    """Whether loads fit. `complete` turns False once a load was too long for the oracle."""

    def __init__(self, run: Run, seed: int) -> None:
        self.run = run
        self.oracle = new_oracle(run.task.boxes, run.task.room, seed)
        self.known: dict[Load, bool] = {}
        self.remembered = 0
        self.complete = True

    def ask(self, load: Load) -> Generator[int, None, bool]:
        """Ask the oracle, which then holds the packing."""
        self.run.count(opp_calls=1)
        question = decide(self.oracle, load)
        try:
            while True:
                next(question)
                yield SLICE
        except StopIteration as stop:
            verdict: int = stop.value
        self.complete &= verdict != OPEN
        if self.remembered > _MOST_REMEMBERED:
            self.known, self.remembered = {}, 0
        self.known[load] = verdict == FITS
        self.remembered += len(load) + 2
        yield _QUESTION_WORK
        return verdict == FITS


@dataclass(slots=True)
class _Node:
    """The bins `untried` and `tried` for a box of type `kind`. It is in the last one tried."""

    kind: int
    untried: list[int]
    tried: list[int] = field(default_factory=list)


class _Tree:
    """`barred[b]` holds the types of which bin b can take no further box.

    Barring is sound: a type is barred from a bin once the search has shown that no packing
    extends the present assignment by one more such box there.
    """

    def __init__(self, answers: _Answers, bins: int) -> None:
        self.answers = answers
        self.bins = bins
        self.left: list[int] = answers.run.task.boxes.most.tolist()
        self.loads: list[Load] = []
        self.barred: list[set[int]] = []

    def search(self) -> Generator[int, None, bool]:
        """Whether the boxes go into the bins. If so, `loads` says how."""
        path: list[_Node] = []
        while node := (yield from self._branch()):
            path.append(node)
            while not path[-1].untried:
                self._leave(path.pop())
                if not path:
                    return False
                self._take_back(path[-1])
            self._assign(path[-1])
        return True

    def _branch(self) -> Generator[int, None, _Node | None]:
        kinds = [kind for kind, left in enumerate(self.left) if left][:_TYPES_COMPARED]
        work = 40 * len(self.left)
        best = None
        for kind in kinds:
            node = _Node(kind, (yield from self._bins_for(kind)))
            work += _LOOK_WORK * (2 + len(self.loads))
            if best is None or len(node.untried) < len(best.untried):
                best = node
            if len(best.untried) <= 1:
                break
        self.answers.run.count(okp_nodes=1)
        yield work
        return best

    def _bins_for(self, kind: int) -> Generator[int, None, list[int]]:
        """The bins to try, last first. Bins with equal loads can swap, so one stands for all."""
        seen, bins = set(), []
        for bin_, load in enumerate(self.loads):
            if load not in seen and kind not in self.barred[bin_]:
                grown = tuple(sorted((*load, kind)))
                fits = self.answers.known.get(grown)
                if fits or (fits is None and (yield from self.answers.ask(grown))):
                    bins.append(bin_)
            seen.add(load)
        if len(self.loads) < self.bins:
            bins.append(len(self.loads))
        return bins[::-1]

    def _assign(self, node: _Node) -> None:
        bin_ = node.untried.pop()
        if bin_ == len(self.loads):
            self.loads.append(())
            self.barred.append(set())
        self.loads[bin_] = tuple(sorted((*self.loads[bin_], node.kind)))
        self.left[node.kind] -= 1
        node.tried.append(bin_)

    def _take_back(self, node: _Node) -> None:
        bin_ = node.tried[-1]
        load = list(self.loads[bin_])
        load.remove(node.kind)
        self.loads[bin_] = tuple(load)
        self.left[node.kind] += 1
        self.barred[bin_].add(node.kind)
        if not load:
            del self.loads[-1], self.barred[-1], node.tried[-1]

    def _leave(self, node: _Node) -> None:
        for bin_ in node.tried:
            self.barred[bin_].remove(node.kind)


def branch(best: Best, seed: int) -> Iterator[int]:
    """Yields the work of each step. It settles the run, unless a bin holds too many boxes."""
    run = best.run
    answers = _Answers(run, seed)
    while not run.settled:
        tree = _Tree(answers, run.needed)
        search = tree.search()
        try:
            while tree.bins == run.needed:
                yield next(search)
        except StopIteration as stop:
            if not stop.value:
                if answers.complete:
                    run.tighten(tree.bins + 1)
                return
            best.offer((yield from _packed(answers, tree.loads)))


def _packed(answers: _Answers, loads: list[Load]) -> Generator[int, None, Layout]:
    shapes, positions = [], []
    for load in loads:
        yield from answers.ask(load)
        layout = packed_layout(answers.oracle)
        shapes.append(layout.shape.copy())
        positions.append(layout.position.copy())
    bins = np.repeat(np.arange(len(loads)), [len(load) for load in loads])
    return Layout(np.concatenate(shapes), np.concatenate(positions), bins)
