"""A bound on the number of bins from any whole-number prices of the box types.

If the boxes cost T in all and no bin can hold more than K of that, at least T / K bins are needed
(Farley). K comes from the exact knapsack search, so the prices may come from anywhere.
"""

import operator
from collections.abc import Iterator

import numpy as np

from packlib import BoxType, Instance, Problem
from solver.bounds.slabs import Slabs, bars, with_slabs
from solver.heuristics.beam import fill
from solver.knapsack.worker import prove
from solver.native.structs import Ints
from solver.run import Run, Search
from solver.task import Layout, Task


class Pricing(Run):
    """The knapsack that asks whether the prices prove `goal` bins, which is at least 2.

    It looks only for packings that are dear enough to spoil that proof. With `slabs` it is a
    relaxation, and the `dearest` real packing may be cheaper than the one that spoilt the proof.
    """

    def __init__(
        self, bins: Task, prices: Ints, goal: int, seed: int, slabs: Slabs | None = None
    ) -> None:
        self._bins, self._slabs = bins, slabs
        self._kinds = np.setdiff1d(np.flatnonzero(prices), slabs.kinds if slabs else []).tolist()
        self._total = int(prices @ bins.boxes.most)
        super().__init__(Task(_knapsack(bins, prices, self._kinds, slabs)), seed)
        self._target = (self._total - 1) // (goal - 1) // self.task.value_unit + 1
        self._closed = False
        self.dearest: Layout | None = None

    @property
    def settled(self) -> bool:
        return self._closed or self.bound < self.needed

    @property
    def needed(self) -> int:
        return max(super().needed, self._target)

    def close(self) -> None:
        self._closed = True

    def offer(self, layout: Layout) -> bool:
        """Keep the dearest packing, in the terms of the bins task."""
        if not super().offer(layout):
            return False
        boxes, unit = self._bins.boxes, np.array(self._bins.unit, object)
        placements = [
            each for each in self.task.packing(layout).placements if each.box < len(self._kinds)
        ]
        shapes = []
        for placement in placements:
            first, end = boxes.first_shape[self._kinds[placement.box] :][:2]
            shapes.append(first + (boxes.size[first:end] * unit).tolist().index([*placement.size]))
        corners = np.array([placement.position for placement in placements], object)
        corners = corners.reshape(-1, boxes.axes) // unit
        self.dearest = Layout(np.array(shapes, np.int64), corners.astype(np.int64))
        if self._slabs:
            self.dearest = with_slabs(boxes, self._slabs, self.dearest)
        return True

    @property
    def spoilt(self) -> bool:
        """Whether a packing shows that these prices cannot prove the goal."""
        return self.needed > self._target

    @property
    def bins(self) -> int:
        """The number of bins that is proved so far."""
        most = self.needed - 1 if self._closed else self.bound
        return -(-self._total // max(most * self.task.value_unit, 1))

    def proof(self) -> Search:
        return prove(self)

    def packings(self) -> Iterator[None]:
        for layout in fill(self.task.boxes, self.seed):
            if layout is not None:
                self.offer(layout)
            yield


def _knapsack(bins: Task, prices: Ints, kinds: list[int], slabs: Slabs | None) -> Instance:
    """One bin as a knapsack, in the instance's units, since only there are turns permutations."""
    boxes, types = bins.boxes, []

    def in_units(size: list[int]) -> tuple[int, ...]:
        return tuple(map(operator.mul, size, bins.unit))

    for kind in kinds:
        first, end = boxes.first_shape[kind : kind + 2]
        shapes = list(map(in_units, boxes.size[first:end].tolist()))
        types.append(
            BoxType(
                tuple(sorted(shapes[0])),
                value=int(prices[kind]),
                count=int(boxes.most[kind]),
                orientations=tuple(map(_ranks, shapes)),
            )
        )
    if slabs:
        types += [BoxType(in_units(size), value=price) for size, price in bars(boxes, slabs)]
    return Instance("pricing", Problem.KNAPSACK, in_units(boxes.container.tolist()), tuple(types))


def _ranks(sizes: tuple[int, ...]) -> tuple[int, ...]:
    order = sorted(range(len(sizes)), key=sizes.__getitem__)
    return tuple(map(order.index, range(len(sizes))))
