"""The bar relaxation of a strip (Scheithauer): cut the boxes into horizontal slices.

At any height, the boxes there form a *pattern* whose cross-sections fit the strip's. Give each
shape a price such that no pattern costs more than K. Summing over all heights, a packing of height
H has sum(price * height of the box) <= K * H. A linear program suggests the prices; K and the bound
are then worked out in integers, so its rounding errors can only weaken the bound.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.native.kernels import entry
from solver.native.structs import Ints, Struct, Table, ints
from solver.task import Boxes

MOST_SHAPES = 300
"""With more, a round takes too long."""
UNIT = 1 << 30
_CELLS = 1_000_000
_MOST_ROUNDS = 3000
_PRIMAL_SIMPLEX = 4


class Prices(NamedTuple):
    """A price for each shape, and the most that the boxes at one height can cost together."""

    each: Ints
    limit: int


class _Pricing(Struct):
    """A knapsack over *lots*: 1, 2, 4, ... copies of a shape, so that they sum to any number."""

    shape: Ints
    copies: Ints
    section: Ints
    price: Ints
    best: Table
    pattern: Ints


def cross_sections(boxes: Boxes) -> Prices:
    """The plainest prices. Past `UNIT` they are scaled and rounded down, which loses no pattern."""
    whole = math.prod(boxes.container[:-1].tolist())
    limit = min(whole, UNIT)
    sections = [math.prod(size) * limit // whole for size in boxes.size[:, :-1].tolist()]
    return Prices(np.array(sections, np.int64), limit)


def price_bound(boxes: Boxes, prices: Prices) -> int:
    """The least height at these prices, with each box in its cheapest turn."""
    costs = prices.each.astype(object) * boxes.size[:, -1].astype(object)
    total = np.minimum.reduceat(costs, boxes.first_shape[:-1]).dot(boxes.most.astype(object))
    return -(-int(total) // prices.limit)


class BarProgram:
    """The linear program. A type's row counts slices of its lowest shape; a column is a pattern."""

    def __init__(self, boxes: Boxes) -> None:
        import highspy  # it takes long to load, and most strips never get here

        sections, heights = cross_sections(boxes), boxes.size[:, -1]
        fitting = np.minimum(boxes.most[boxes.kind], sections.limit // np.maximum(sections.each, 1))
        self._boxes = boxes
        self._pricing = _pricing(sections, fitting)
        self._lowest = np.minimum.reduceat(heights, boxes.first_shape[:-1]).astype(float)
        self._yields = self._lowest[boxes.kind] / heights
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        for _ in range(boxes.types):
            self._highs.addRow(0.0, math.inf, 0, np.empty(0, np.int32), np.empty(0))
        for pattern in np.diag(fitting):
            self._add_column(pattern)

    def prices(self, copies: Ints) -> Iterator[Prices]:
        """The prices of each round of column generation. All hold for any of the boxes.

        The last are the best for these numbers of copies, of which one at least is not 0.
        """
        demand, pricing = self._lowest * copies, self._pricing
        for row, share in enumerate((demand / demand.max()).tolist()):
            self._highs.changeRowBounds(row, share, math.inf)
        for _ in range(_MOST_ROUNDS):
            self._highs.run()
            duals = np.nan_to_num(np.array(self._highs.getSolution().row_dual)).clip(0, 1)
            pricing.price[:] = duals[self._boxes.kind] * self._yields * UNIT
            dearest = _dearest_pattern(pricing)
            yield Prices(pricing.price.copy(), max(dearest, 1))
            if dearest <= UNIT * (1 + 1e-6):
                return
            self._add_column(pricing.pattern)

    def _add_column(self, pattern: Ints) -> None:
        covered = np.add.reduceat(pattern * self._yields, self._boxes.first_shape[:-1])
        rows = np.flatnonzero(covered).astype(np.int32)
        self._highs.addCol(1.0, 0.0, math.inf, len(rows), rows, covered[rows])


def _pricing(sections: Prices, fitting: Ints) -> _Pricing:
    """The knapsack for up to `fitting` copies of each shape, its sections again rounded down."""
    lots = []
    for shape, left in enumerate(fitting.tolist()):
        copies = 1
        while left:
            lots.append((shape, min(copies, left)))
            left, copies = left - lots[-1][1], 2 * copies
    shapes, counts = np.array(lots, np.int64).T.copy()
    cells = min(sections.limit, _CELLS // len(lots), 1 << 14)
    return _Pricing(
        shape=shapes,
        copies=counts,
        section=counts * sections.each[shapes] * cells // sections.limit,
        price=ints(len(fitting)),
        best=ints(len(lots) + 1, cells + 1),
        pattern=ints(len(fitting)),
    )


@entry
def _dearest_pattern(pricing: _Pricing) -> int:
    """The highest price of a pattern, with that pattern left in `pricing.pattern`."""
    best, lots, room = pricing.best, len(pricing.shape), pricing.best.shape[1] - 1
    for lot in range(lots):
        section = pricing.section[lot]
        price = pricing.price[pricing.shape[lot]] * pricing.copies[lot]
        pricing.pattern[pricing.shape[lot]] = 0
        for cell in range(room + 1):
            with_it = best[lot, cell - section] + price if cell >= section else 0
            best[lot + 1, cell] = max(best[lot, cell], with_it)
    dearest = best[lots, room]
    for lot in range(lots - 1, -1, -1):
        if best[lot + 1, room] > best[lot, room]:
            pricing.pattern[pricing.shape[lot]] += pricing.copies[lot]
            room -= pricing.section[lot]
    return dearest
