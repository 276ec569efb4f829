"""The best conservative scale on one axis for a given set of boxes, by linear programming.

A line through a packing meets a *bar*: boxes whose sizes fit the side. The bars must cover each
box's cross-section, and together have the container's. The dual of that covering problem is a price
for each box such that no bar costs more than 1, which is what a conservative scale needs on an
axis (Belov, Kartak, Rohling and Scheithauer). The simplex method only suggests prices: they are
rounded to integers, and the dearest bar is then found exactly.
"""

import numpy as np

from solver.native.kernels import kernel
from solver.native.structs import Floats, FloatTable, Ints, Struct, ints

MOST_GROUPS = 48
MOST_BOXES = 96
LONGEST_BAR = 1000
UNIT = 1 << 30


class Bars(Struct):
    """`groups` of `copies` equal boxes, with sizes from 0 to `side` and cross-sections `demand`."""

    groups: int = 0
    side: int = 0
    size: Ints
    copies: Ints
    demand: Floats
    price: Floats
    inverse: FloatTable
    amount: Floats
    bar: Floats
    direction: Floats
    dearest: Floats
    work: int = 0


def new_bars() -> Bars:
    vectors = iter(np.empty((5, MOST_GROUPS)))
    return Bars(
        size=ints(MOST_GROUPS),
        copies=ints(MOST_GROUPS),
        demand=next(vectors),
        price=next(vectors),
        amount=next(vectors),
        bar=next(vectors),
        direction=next(vectors),
        inverse=np.empty((MOST_GROUPS, MOST_GROUPS)),
        dearest=np.empty((MOST_BOXES + 1) * (LONGEST_BAR + 1)),
    )


@kernel
def best_prices(bars: Bars, prices: Ints) -> int:
    """Fill `prices`, and return a limit on the total price of any bar."""
    groups = bars.groups
    for group in range(groups):
        most = min(bars.copies[group], bars.side // max(bars.size[group], 1))
        for other in range(groups):
            bars.inverse[group, other] = 0.0
        bars.inverse[group, group] = bars.price[group] = 1.0 / most
        bars.amount[group] = bars.demand[group] / most
    for _ in range(12 * groups):
        cheapest = 0
        for group in range(groups):
            bars.bar[group] = 0.0
            if bars.price[group] < bars.price[cheapest]:
                cheapest = group
        if bars.price[cheapest] < -1e-9:
            bars.bar[cheapest] = -1.0
            _pivot(bars, 0.0)
        elif _dearest_bar(bars) > 1.0 + 1e-7:
            _pivot(bars, 1.0)
        else:
            break
    for group in range(groups):
        price = bars.price[group]
        prices[group] = int(price * UNIT) if 0.0 < price < 2.0 else 0
        bars.price[group] = prices[group]
    return max(int(_dearest_bar(bars)), 1)  # these sums are whole and under 2**53, so exact


@kernel
def _dearest_bar(bars: Bars) -> float:
    """Add the dearest bar's copies to `bar`, and return its price."""
    table, width, row = bars.dearest, bars.side + 1, 0
    for length in range(width):
        table[length] = 0.0
    for group in range(bars.groups):
        size, price = bars.size[group], bars.price[group]
        for _ in range(bars.copies[group] if price > 0.0 else 0):
            for length in range(size):
                table[row + width + length] = table[row + length]
            for length in range(row + size, row + width):
                without, including = table[length], table[length - size] + price
                table[length + width] = including if including > without else without
            row += width
    bars.work += row // 3 + 20 * bars.groups
    cell = row + bars.side
    total = table[cell]
    for group in range(bars.groups - 1, -1, -1):
        for _ in range(bars.copies[group] if bars.price[group] > 0.0 else 0):
            cell -= width
            if table[cell + width] > table[cell]:
                bars.bar[group] += 1.0
                cell -= bars.size[group]
    return total


@kernel
def _pivot(bars: Bars, cost: float) -> None:
    """Bring `bar` into the basis, and update the prices."""
    groups, inverse, direction = bars.groups, bars.inverse, bars.direction
    gain, leaving, least = -cost, -1, 1e300
    for row in range(groups):
        direction[row] = 0.0
    for group in range(groups):
        gain += bars.bar[group] * bars.price[group]
        for row in range(groups if bars.bar[group] else 0):
            direction[row] += inverse[row, group] * bars.bar[group]
    for row in range(groups):
        if direction[row] > 1e-9 and bars.amount[row] < least * direction[row]:
            leaving, least = row, bars.amount[row] / direction[row]
    if leaving < 0:
        return
    pivot, scale = inverse[leaving], 1.0 / direction[leaving]
    for group in range(groups):
        pivot[group] *= scale
        bars.price[group] -= gain * pivot[group]
    for row in range(groups):
        if row != leaving and direction[row] != 0.0:
            factor, target = direction[row], inverse[row]
            bars.amount[row] -= least * factor
            for group in range(groups):
                target[group] -= factor * pivot[group]
    bars.amount[leaving] = least
    bars.work += groups * groups // 2


@kernel
def add_to_bars(dearest: Ints, side: int, size: int, price: int, copies: int) -> None:
    """Update `dearest[length]`, the price of the dearest bar within each length, for more boxes."""
    for _ in range(copies if price else 0):
        for length in range(side, size - 1, -1):
            dearest[length] = max(dearest[length], dearest[length - size] + price)
