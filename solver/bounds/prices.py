"""A bound on the number of bins from any whole-number prices of the box types.

If the boxes cost T in all and no bin can hold more than K of that, at least T / K bins are needed
(Farley). K comes from the exact knapsack search, so the prices may come from anywhere.
"""

from collections.abc import Iterator

import numpy as np

from packlib import BoxType, Instance, Problem
from solver.heuristics.beam import fill
from solver.knapsack.worker import prove
from solver.native.structs import Ints
from solver.run import Run, Search
from solver.task import Layout, Task


class Pricing(Run):
    """The knapsack that asks whether the prices prove `goal` bins, which is at least 2.

    It looks only for packings that are dear enough to spoil that proof.
    """

    def __init__(self, bins: Task, prices: Ints, goal: int, seed: int) -> None:
        self._bins = bins
        self._kinds = np.flatnonzero(prices).tolist()
        self._total = int(prices @ bins.boxes.most)
        super().__init__(Task(_knapsack(bins, prices, self._kinds)), seed)
        self._target = (self._total - 1) // (goal - 1) // self.task.value_unit + 1
        self._closed = False
        self.dearest: Layout | None = None
        self.dearest_price = 0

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
        placements = self.task.packing(layout).placements
        shapes = []
        for placement in placements:
            first, end = boxes.first_shape[self._kinds[placement.box] :][:2]
            shapes.append(first + (boxes.size[first:end] * unit).tolist().index([*placement.size]))
        corners = np.array([placement.position for placement in placements], object)
        corners = corners.reshape(-1, boxes.axes) // unit
        self.dearest = Layout(np.array(shapes, np.int64), corners.astype(np.int64))
        self.dearest_price = self.task.objective(layout)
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


def _knapsack(bins: Task, prices: Ints, kinds: list[int]) -> Instance:
    """One bin as a knapsack, in the instance's units, since only there are turns permutations."""
    boxes, types = bins.boxes, []
    for kind in kinds:
        shapes = [
            [size * unit for size, unit in zip(shape, bins.unit, strict=True)]
            for shape in boxes.size[boxes.first_shape[kind] : boxes.first_shape[kind + 1]].tolist()
        ]
        types.append(
            BoxType(
                tuple(sorted(shapes[0])),
                value=int(prices[kind]),
                count=int(boxes.most[kind]),
                orientations=tuple(map(_ranks, shapes)),
            )
        )
    sides = [side * unit for side, unit in zip(boxes.container.tolist(), bins.unit, strict=True)]
    return Instance("pricing", Problem.KNAPSACK, tuple(sides), tuple(types))


def _ranks(sizes: list[int]) -> tuple[int, ...]:
    order = sorted(range(len(sizes)), key=sizes.__getitem__)
    return tuple(map(order.index, range(len(sizes))))
