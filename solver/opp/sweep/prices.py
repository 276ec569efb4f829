"""Prices for a sweep's heights and widths, which leave less to spare than area does."""

from solver.bounds.bar_prices import LONGEST_BAR, MOST_GROUPS, add_to_bars, best_prices
from solver.native.arrays import fill
from solver.native.kernels import kernel
from solver.opp.sweep.state import FREE, TIME, Sweep


@kernel
def set_prices(sweep: Sweep) -> None:
    """On each axis, take the prices that cover the boxes with the most bars."""
    question, bars = sweep.question, sweep.bars
    longest = max(question.container[0], question.container[1])
    if question.turning or question.count > MOST_GROUPS or longest > LONGEST_BAR:
        return
    before = bars.work
    for axis in range(2):
        bars.side, bars.groups = question.container[axis], 0
        for box in range(question.count):
            if not question.twin[box]:
                bars.size[bars.groups], bars.copies[bars.groups] = question.size[box, axis], 0
                bars.demand[bars.groups] = 1e-7 * (1 + box)
                bars.groups += 1
            bars.copies[bars.groups - 1] += 1
            bars.demand[bars.groups - 1] += question.size[box, 1 - axis]
        price, group = sweep.price[axis], bars.groups - 1
        best_prices(bars, price)
        fill(sweep.dearest[axis], 0, bars.side + 1)
        sweep.unpaid[axis] = 0
        for box in range(question.count - 1, -1, -1):
            price[box] = price[group]
            group -= 1 - question.twin[box]
            add_to_bars(sweep.dearest[axis], bars.side, question.size[box, axis], price[box], 1)
            if sweep.waiting >> box & 1:
                sweep.unpaid[axis] += price[box] * question.size[box, 1 - axis]
    sweep.priced = True
    sweep.work += bars.work - before


@kernel
def charge(sweep: Sweep, box: int, sign: int) -> None:
    """Add a box to the waiting ones' total price, or with sign -1 take it off."""
    for axis in range(2 if sweep.priced else 0):
        sweep.unpaid[axis] += sign * sweep.price[axis, box] * sweep.question.size[box, 1 - axis]


@kernel
def can_pay(sweep: Sweep) -> bool:
    """Whether the free columns, and the free rows, can hold the price of the waiting boxes.

    Each holds at most the dearest bar of its length. A column and the boxes already in it also make
    one bar together.
    """
    if not sweep.priced:
        return True
    along, across, frame = sweep.along, 1 - sweep.along, sweep.frames[sweep.depth]
    width, height = sweep.question.container[along], sweep.question.container[across]
    in_column, in_row = sweep.dearest[across], sweep.dearest[along]
    columns, rows = 0, frame[FREE] * in_row[width - frame[TIME]]
    time, free, left = width, height, in_column[height]
    for index in range(sweep.placed):
        box = sweep.by_end[index]
        if sweep.end[box] <= frame[TIME]:
            break
        columns += (time - sweep.end[box]) * min(left, in_column[free])
        rows += sweep.height[box] * in_row[width - sweep.end[box]]
        time, free, left = sweep.end[box], free - sweep.height[box], left - sweep.price[across, box]
    columns += (time - frame[TIME]) * min(left, in_column[free])
    sweep.work += 20
    return columns >= sweep.unpaid[across] and rows >= sweep.unpaid[along]
