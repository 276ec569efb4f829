"""The state of one call to `solve`: the best packing and bound so far, and the counts."""

import threading
import time
from collections.abc import Callable, Iterator

from packlib import Packing, Problem, verify
from solver.result import Result, Stats, Status
from solver.task import Layout, Task

Search = Iterator[None]
"""A search is a generator that reports to a `Run` and yields every few milliseconds.

Kernels see neither the clock nor Ctrl-C, so each works off a budget and returns. Budgets count
steps and never seconds, which makes a run on one worker repeatable.
"""


class Run:
    """Searches report here, from any thread, in the task's units."""

    def __init__(
        self, task: Task, seed: int = 0, on_progress: Callable[[Result], object] | None = None
    ) -> None:
        self.task = task
        self.seed = seed
        self.began = time.perf_counter()
        self._on_progress = on_progress
        self._lock = threading.RLock()
        self._maximize = task.problem in (Problem.KNAPSACK, Problem.FEASIBILITY)
        self._unit = {Problem.KNAPSACK: task.value_unit, Problem.STRIP: task.unit[-1]}.get(
            task.problem, 1
        )
        self._best: tuple[int, Layout | Packing] | None = None
        self._bound = 0
        if self._maximize:
            stock = zip(task.exact_values, task.boxes.most.tolist(), strict=True)
            self._bound = sum([value * count for value, count in stock])
        self._reason: str | None = None
        self._counts = (0, 0, 0)

    @property
    def settled(self) -> bool:
        """Whether the best packing is proved optimal, or the instance infeasible."""
        return self._reason is not None or (self._best is not None and self._best[0] == self._bound)

    @property
    def needed(self) -> int:
        """The least value, or the greatest height or number of bins, of a better packing."""
        best, boxes = self._best, self.task.boxes
        if self._maximize:
            return 0 if best is None else best[0] // self._unit + 1
        enough = int(boxes.container[-1]) if self.task.problem is Problem.STRIP else self.task.room
        return enough if best is None else min(enough, (best[0] - 1) // self._unit)

    @property
    def bound(self) -> int:
        """The best bound so far."""
        return -(-self._bound // self._unit)

    def offer(self, layout: Layout) -> bool:
        """Keep a copy of a packing that meets every least count, if it is the best so far."""
        bins = None if layout.bin is None else layout.bin.copy()
        layout = Layout(layout.shape.copy(), layout.position.copy(), bins)
        return self._improve(self.task.objective(layout), layout)

    def start_from(self, packing: Packing) -> None:
        self._improve(verify(self.task.instance, packing) or 0, packing)

    def tighten(self, bound: int) -> None:
        """Record a proof that no packing better than the best one lies beyond `bound`.

        A bound short of `needed` settles the run: as optimal or, with no packing, as infeasible.
        """
        with self._lock:
            if bound < self.needed if self._maximize else bound > self.needed:
                self.close()
                return
            exact = int(bound) * self._unit
            if exact < self._bound if self._maximize else exact > self._bound:
                self._bound = exact
                self._report()

    def close(self) -> None:
        """Record a proof that there is no better packing than the best one, or none at all."""
        with self._lock:
            if self.settled:
                return
            if self._best is None:
                self._reason = "the boxes that must be packed do not fit together"
            else:
                self._bound = self._best[0]
            self._report()

    def count(self, okp_nodes: int = 0, opp_calls: int = 0, opp_nodes: int = 0) -> None:
        with self._lock:
            outer, calls, inner = self._counts
            self._counts = (outer + okp_nodes, calls + opp_calls, inner + opp_nodes)

    def result(self, interrupted: bool = False) -> Result:
        """The state of the run, with its packing verified."""
        with self._lock:
            instance = self.task.instance
            packing, objective = self._verified()
            if self._reason is not None:
                status = Status.INFEASIBLE
            elif packing is None:
                status = Status.UNKNOWN
            else:
                status = Status.OPTIMAL if objective == self._bound else Status.FEASIBLE
            has_bound = self._reason is None and instance.problem is not Problem.FEASIBILITY
            outer, calls, inner = map(int, self._counts)
            return Result(
                instance=instance,
                status=status,
                objective=objective,
                bound=self._bound if has_bound else None,
                packing=packing,
                stats=Stats(outer, calls, inner, time.perf_counter() - self.began),
                reason=self._reason,
                interrupted=interrupted,
            )

    def _verified(self) -> tuple[Packing | None, int | None]:
        if self._best is None:
            return None, None
        claimed, packing = self._best
        if isinstance(packing, Packing):
            return packing, None if self.task.problem is Problem.FEASIBILITY else claimed
        packing = self.task.packing(packing)
        objective = verify(self.task.instance, packing)
        if (objective or 0) != claimed:
            raise AssertionError(f"the solver took a packing of {objective} for one of {claimed}")
        self._best = (claimed, packing)
        return packing, objective

    def _improve(self, objective: int, packing: Layout | Packing) -> bool:
        sign = 1 if self._maximize else -1
        with self._lock:
            if self._reason is not None or sign * objective > sign * self._bound:
                raise AssertionError(f"a packing of {objective} contradicts the solver's own proof")
            if self._best is not None and sign * objective <= sign * self._best[0]:
                return False
            self._best = (objective, packing)
            self._report()
            return True

    def _report(self) -> None:
        if self._on_progress is not None:
            self._on_progress(self.result())
