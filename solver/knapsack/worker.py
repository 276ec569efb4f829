"""A worker of the exact knapsack search. A feasibility task is the case of a single leaf."""

import itertools
import time

import numpy as np

from solver.heuristics.beam import fill
from solver.knapsack.agenda import Agenda, Lesson, Stuck
from solver.knapsack.lessons import learn_core, learn_cut
from solver.knapsack.tree import new_tree, total_work
from solver.knapsack.walk import (
    FINISHED,
    IMPROVED,
    LEARNT,
    TOO_LONG,
    explore,
    root_bound,
    start_branch,
)
from solver.native.arithmetic import HUGE
from solver.opp.oracle import PAUSED, SLICE, decide, new_oracle, packed_layout, specialize
from solver.run import Run, Search
from solver.task import Boxes, Layout

_BEAM_TURNS = 5


def prove(run: Run) -> Search:
    """The exact search on one worker."""
    return Worker(Agenda(run), 0, alone=True).search()


class Worker:
    """Searches branches of the agenda. With none to take, it helps a worker that is stuck."""

    def __init__(self, agenda: Agenda, number: int, alone: bool, off: int = 0) -> None:
        task = agenda.run.task
        self.agenda, self.run, self.number = agenda, agenda.run, number
        self.oracle = new_oracle(
            task.boxes, task.room, self.run.seed + 2 * number, agenda.notes, off
        )
        self.tree = new_tree(self.oracle, sharing=not alone)
        self.lessons_seen = 0
        self.counted = (0, 0, 0)

    def search(self) -> Search:
        self.run.tighten(root_bound(self.tree))
        while not self.run.settled:
            branch = self.agenda.take(self.number)
            yield from self._help() if branch is None else self._search_branch(branch)

    def _search_branch(self, branch: list[int]) -> Search:
        tree, oracle, run = self.tree, self.oracle, self.run
        began = rested = total_work(tree)
        walked = tree.work
        tree.taken[: len(branch)] = branch
        start_branch(tree, len(branch) - 1)
        event = PAUSED
        while event != FINISHED:
            tree.needed = run.needed
            tree.target = max(self.agenda.target, tree.needed)
            event = explore(tree, rested + SLICE)
            if event == IMPROVED:
                run.offer(Layout(oracle.shape[: tree.found], oracle.position[: tree.found]))
            elif event == LEARNT:
                cut = tree.tables.cut.terms.copy() if tree.has_cut else None
                self.agenda.teach(Lesson(self.number, oracle.kinds[: oracle.refuted].copy(), cut))
            elif event == TOO_LONG:
                yield from self._fill_leaf()
            elif event == PAUSED:
                self.agenda.spend(SLICE)
                if tree.sharing:
                    self._cooperate()
                self._count()
                yield
                rested = total_work(tree)
        self.agenda.stuck.pop(self.number, None)
        self.agenda.finish(tree.skipped, total_work(tree) - began, tree.work - walked)
        self._count()
        yield

    def _fill_leaf(self) -> Search:
        """Let the beam search try the leaf's boxes."""
        boxes, taken = self.oracle.boxes, self.tree.taken[:-1].copy()
        leaf = Boxes(
            axes=boxes.axes,
            types=boxes.types,
            container=boxes.container,
            size=boxes.size,
            kind=boxes.kind,
            first_shape=boxes.first_shape,
            value=boxes.value,
            least=taken,
            most=taken,
        )
        for layout in itertools.islice(fill(leaf, self.run.seed + self.tree.nodes), _BEAM_TURNS):
            if layout is not None:
                self.run.offer(layout)
            yield

    def _count(self) -> None:
        sides = (self.oracle.prefix, self.oracle.whole)
        counts = (
            self.tree.nodes,
            sum(side.calls for side in sides),
            sum(side.nodes for side in sides),
        )
        self.run.count(*map(int.__sub__, counts, self.counted))
        self.counted = counts

    def _cooperate(self) -> None:
        """Take in the others' lessons. If some are idle, hand over the untried branches.

        Branches under an open prefix stay here, as they need its answer. And no leaf is skipped:
        the others go on meanwhile.
        """
        tree, oracle, agenda = self.tree, self.oracle, self.agenda
        self._study()
        depth = tree.level
        if tree.asking and oracle.packed < oracle.count:
            depth = min(depth, int(oracle.kinds[oracle.packed]) + 1)
            kinds = tuple(oracle.kinds[: oracle.count].tolist())
            agenda.stuck[self.number] = Stuck(kinds, oracle.packed + 1 == oracle.count)
            if tree.level == tree.boxes.types:
                oracle.patience = HUGE
        else:
            agenda.stuck.pop(self.number, None)
        stuck = agenda.stuck.get(self.number)
        is_helped = stuck is not None and stuck in agenda.helped.copy().values()
        specialize(oracle, 0 if is_helped else None, stuck is not None and stuck.is_last)
        if agenda.idle and depth > tree.floor:
            taken, least = tree.taken[:depth].tolist(), tree.boxes.least
            levels = [at for at in range(tree.floor, depth) if taken[at] > least[at]]
            agenda.give(self.number, [[*taken[:at], taken[at] - 1] for at in levels])
            tree.floor = depth

    def _study(self) -> None:
        lessons, self.lessons_seen = self.agenda.lessons_since(self.lessons_seen)
        for teacher, core, cut in lessons:
            if teacher != self.number:
                learn_core(self.tree, core, len(core))
                if cut is not None:
                    self.tree.tables.cut.terms[:] = cut
                    learn_cut(self.tree)

    def _help(self) -> Search:
        """Ask the same question as a stuck worker, with other engines, until it moves on."""
        agenda, oracle = self.agenda, self.oracle
        waiting = list(agenda.stuck.copy().items())
        if waiting and not agenda.has_branches:
            owner, stuck = waiting[self.number % len(waiting)]
            kinds, agenda.helped[self.number] = stuck.kinds, stuck
            rank = sum(other < self.number for other in agenda.idle.copy())
            specialize(oracle, 1 + rank, stuck.is_last)
            for _ in decide(oracle, kinds):
                self._count()
                yield
                if agenda.stuck.get(owner) != stuck or agenda.has_branches:
                    break
            del agenda.helped[self.number]
            specialize(oracle, None, False)
            if oracle.refuted:
                agenda.teach(Lesson(-1, oracle.kinds[: oracle.refuted].copy(), None))
            elif oracle.packed == len(kinds) and self._meets_least(kinds):
                self.run.offer(packed_layout(oracle))
        time.sleep(0.0002)
        yield

    def _meets_least(self, kinds: tuple[int, ...]) -> bool:
        boxes = self.oracle.boxes
        return bool((np.bincount(kinds, minlength=boxes.types) >= boxes.least).all())
