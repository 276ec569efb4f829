"""What the workers of a knapsack search share: the target, the branches left, and what they learn.

The search makes passes towards a target value that falls from the upper bound. A pass that finds no
set worth its target lowers the bound. So only sets worth about the optimum or more are ever put to
the oracle.
"""

import threading
from collections import deque
from typing import NamedTuple

from solver.native.structs import Ints, Table
from solver.opp.notes import new_notes
from solver.run import Run

_FIRST_STEP = 300
"""The first target lies this fraction of the bound below it."""
_TRIVIAL_PASS = 100_000
_LIGHT_PASS = 1_000_000
_LESSONS_KEPT = 256


class Lesson(NamedTuple):
    """A refutation that was hard to find: the types of its core, and maybe a cut."""

    teacher: int
    core: Ints
    cut: Table | None


class Stuck(NamedTuple):
    """A list of boxes that is taking a while. `is_last` if all but its last box are packed."""

    kinds: tuple[int, ...]
    is_last: bool


class Agenda:
    """A *branch* lists the counts of the first types, and last the most to take of the next one.

    `stuck` and `helped` hold, by worker, its own hard list and another's that it helps with.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self.notes = new_notes(run.task.boxes.axes)
        self.target = 0
        self.idle: set[int] = set()
        self.stuck: dict[int, Stuck] = {}
        self.helped: dict[int, Stuck] = {}
        self._lock = threading.Lock()
        self._branches: list[tuple[int, list[int]]] = []
        self._working = 0
        self._step = self._patience = self._allowance = 0
        self._skipped = -1
        self._work = self._walk = self._total = 0
        self._lessons: deque[Lesson] = deque(maxlen=_LESSONS_KEPT)
        self._taught = 0

    def take(self, worker: int) -> list[int] | None:
        """A branch to search, or None while the others finish the pass.

        A worker goes on with its own deepest branch, or else takes the shallowest there is. So
        workers stay far apart, and seldom need the same answers.
        """
        with self._lock:
            if not self._branches and not self._working:
                self._start_pass()
            if not self._branches:
                self.idle.add(worker)
                return None
            self.idle.discard(worker)
            self._working += 1
            own = [at for at, (giver, _) in enumerate(self._branches) if giver == worker]
            return self._branches.pop(own[-1] if own else 0)[1]

    @property
    def has_branches(self) -> bool:
        return bool(self._branches)

    def give(self, worker: int, branches: list[list[int]]) -> None:
        with self._lock:
            self._branches += [(worker, branch) for branch in branches]

    def spend(self, work: int) -> None:
        """Report work on the pass. One that takes far too long gives up half of its step.

        The target may only rise during a pass: what was searched for a lower one stays searched.
        """
        with self._lock:
            self._patience -= work
            if self._patience < 0:
                self._step = max(1, (self.run.bound + 1 - max(self.target, self.run.needed)) // 2)
                self.target = max(self.target, self.run.bound + 1 - self._step)
                self._patience = self._allowance

    def finish(self, skipped: int, work: int, walk: int) -> None:
        """Report a branch as searched, but for open leaves worth up to `skipped`.

        Of its `work`, `walk` went into walking the tree.
        """
        with self._lock:
            self._walk += walk
            self._skipped, self._work = max(self._skipped, skipped), self._work + work
            self._working -= 1  # last, so that Ctrl-C cannot end a pass without its open leaves
            if not self._branches and not self._working:
                self.run.tighten(max(self.target - 1, self._skipped))

    def _start_pass(self) -> None:
        """Step down gently, since sets under the optimum are asked about in vain.

        But a pass walks again through all that the last one did, and should do much more than that.
        """
        run = self.run
        self._total += self._work
        wanted = max(8 * self._walk, self._total // 3, _TRIVIAL_PASS)
        if self._skipped < max(run.needed, self.target):
            if not self._step:
                self._step = max(1, run.bound // _FIRST_STEP)
            elif self._work < wanted:
                self._step += self._step if self._work < _LIGHT_PASS else 1 + self._step // 3
            elif self._work > 2 * wanted:
                self._step = max(1, self._step // 2)
            self.target = max(run.bound - self._step + 1, run.needed)
        self._skipped, self._work, self._walk = -1, 0, 0
        self._patience = self._allowance = 8 * wanted + 10 * _LIGHT_PASS
        self._branches = [(-1, [int(run.task.boxes.most[0])])]

    def teach(self, lesson: Lesson) -> None:
        with self._lock:
            self._lessons.append(lesson)
            self._taught += 1

    def lessons_since(self, seen: int) -> tuple[list[Lesson], int]:
        """The lessons after the first `seen`, as far as they are kept, and their new number."""
        with self._lock:
            fresh = min(self._taught - seen, len(self._lessons))
            return [self._lessons[-back] for back in range(fresh, 0, -1)], self._taught
