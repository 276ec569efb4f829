"""A limit on the counts of all box types, from a conservative scale that refuted one set."""

from solver.bounds.bar_prices import LONGEST_BAR, add_to_bars
from solver.bounds.products import Products, weigh
from solver.bounds.scales import FULL
from solver.bounds.weighing import Weighing, size_in_bar
from solver.native.arithmetic import mul_div
from solver.native.arrays import fill
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints

# The first COPIES boxes of a type weigh EARLY each, and any further ones LATE.
COPIES, EARLY, LATE = range(3)


class Cut(Struct):
    """`terms` has a row for each type. The boxes of any packing weigh at most `FULL`."""

    terms: Table
    dearest: Ints
    work: int = 0


def new_cut(types: int) -> Cut:
    return Cut(terms=ints(types, 3), dearest=ints(LONGEST_BAR + 1))


@kernel
def weight_of(term: Ints, count: int) -> int:
    early = min(count, term[COPIES])
    return early * term[EARLY] + (count - early) * term[LATE]


@kernel
def cut_from_product(cut: Cut, products: Products) -> None:
    """Dual feasible functions hold for all boxes as they are."""
    for kind in range(products.boxes.types):
        weight = weigh(products, products.choice, kind)
        cut.terms[kind, COPIES], cut.terms[kind, EARLY], cut.terms[kind, LATE] = 0, weight, weight
    cut.work += 30 * len(products.boxes.size)


@kernel
def cut_from_weighing(cut: Cut, weighing: Weighing) -> None:
    """Prices made for one set are *lifted*: each other box gets the most that no bar objects to.

    Every box in stock then has a price, and no bar passes the limit. Copies of a type are alike, so
    any set may be taken to use the early ones first.
    """
    boxes, bars = weighing.boxes, weighing.bars
    for kind in range(boxes.types):
        cut.terms[kind, COPIES], cut.terms[kind, EARLY], cut.terms[kind, LATE] = 0, FULL, FULL
    for group in range(bars.groups):
        cut.terms[weighing.kind[group], COPIES] = bars.copies[group]
    for axis in range(boxes.axes):
        side = min(boxes.container[axis], LONGEST_BAR)
        fill(cut.dearest, 0, side + 1)
        for group in range(bars.groups):
            size = size_in_bar(boxes, weighing.kind[group], axis)
            add_to_bars(cut.dearest, side, size, weighing.price[axis, group], bars.copies[group])
        limit = max(cut.dearest[side], 1)
        for group in range(bars.groups):
            term = cut.terms[weighing.kind[group]]
            term[EARLY] = mul_div(term[EARLY], weighing.price[axis, group], limit)
        for kind in range(boxes.types):
            term, size = cut.terms[kind], size_in_bar(boxes, kind, axis)
            copies = min(boxes.most[kind] - term[COPIES], side // size) if size else 0
            price = limit if copies and term[LATE] else 0
            for count in range(1, copies + 1):
                price = min(price, (limit - cut.dearest[side - count * size]) // count)
            add_to_bars(cut.dearest, side, size, price, copies)
            term[LATE] = mul_div(term[LATE], price, limit)
        cut.work += (40 + 2 * side) * boxes.types
