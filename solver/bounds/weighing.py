"""Looks for a conservative scale made to measure for one set of boxes.

It starts from random dual feasible functions, then replaces one axis's prices after another by the
best for the rest. Each axis's prices keep every row of boxes that fits within a limit, so the
products of their shares sum to at most 1 for any set that fits (Fekete and Schepers). A box that
turns counts with its least size on each axis.
"""

from solver.bounds.bar_prices import (
    LONGEST_BAR,
    MOST_BOXES,
    MOST_GROUPS,
    UNIT,
    Bars,
    best_prices,
    new_bars,
)
from solver.bounds.scales import COUNTING, FULL, IDENTITY, STEPS, THRESHOLD, scaled
from solver.native.arithmetic import Random, below, mul_div, seeded
from solver.native.arrays import copy
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.task import Boxes

_TRIES = 20


class Weighing(Struct):
    """Each box of group g, of type `kind[g]`, weighs `price[axis, g] / limit[axis]` on an axis."""

    boxes: Boxes
    bars: Bars
    random: Random
    kind: Ints
    price: Table
    limit: Ints
    kept: Ints
    weight: int = 0
    axis: int = 0
    stalls: int = 0
    starts: int = 0


def new_weighing(boxes: Boxes, seed: int) -> Weighing:
    return Weighing(
        boxes=boxes,
        bars=new_bars(),
        random=seeded(seed),
        kind=ints(MOST_GROUPS),
        price=ints(boxes.axes, MOST_GROUPS),
        limit=ints(boxes.axes),
        kept=ints(MOST_GROUPS),
    )


@kernel
def _narrowest(boxes: Boxes, kind: int, axis: int) -> int:
    size = boxes.container[axis]
    for shape in range(boxes.first_shape[kind], boxes.first_shape[kind + 1]):
        size = min(size, boxes.size[shape, axis])
    return size


@kernel
def size_in_bar(boxes: Boxes, kind: int, axis: int) -> int:
    """Long sides are scaled down with all sizes rounded down, which only admits more bars."""
    side = boxes.container[axis]
    return mul_div(_narrowest(boxes, kind, axis), min(side, LONGEST_BAR), side)


@kernel
def start_weighing(weighing: Weighing, kinds: Ints, count: int) -> None:
    """Take the largest boxes, as many as the bars hold: what refutes a part refutes the whole."""
    bars = weighing.bars
    bars.groups = 0
    for box in range(min(count, MOST_BOXES)):
        if box == 0 or kinds[box] != kinds[box - 1]:
            if bars.groups == MOST_GROUPS:
                break
            weighing.kind[bars.groups], bars.copies[bars.groups] = kinds[box], 0
            bars.groups += 1
        bars.copies[bars.groups - 1] += 1
    weighing.stalls, weighing.starts = weighing.boxes.axes, 0


@kernel
def climb(weighing: Weighing) -> bool:
    """One step up, or a new start if the climb has stalled. True if the boxes are too heavy."""
    if weighing.stalls >= weighing.boxes.axes - 1:
        _start_over(weighing)
    _optimize_axis(weighing)
    return weighing.weight > FULL


@kernel
def _group_weight(weighing: Weighing, group: int, skipped: int) -> int:
    weight = FULL
    for axis in range(weighing.boxes.axes):
        if axis != skipped:
            weight = mul_div(weight, weighing.price[axis, group], weighing.limit[axis])
    return weight * weighing.bars.copies[group]


@kernel
def _total_weight(weighing: Weighing) -> int:
    total = 0
    for group in range(weighing.bars.groups):
        total += _group_weight(weighing, group, -1)
    weighing.bars.work += 15 * weighing.bars.groups * weighing.boxes.axes
    return total


@kernel
def _apply(weighing: Weighing, axis: int, function: int, parameter: int) -> None:
    side = weighing.boxes.container[axis]
    weighing.limit[axis] = UNIT
    for group in range(weighing.bars.groups):
        size = _narrowest(weighing.boxes, weighing.kind[group], axis)
        weighing.price[axis, group] = scaled(UNIT, function, parameter, size, side)


@kernel
def _start_over(weighing: Weighing) -> None:
    """The first start is the volume. Later ones are the best of some random functions."""
    boxes, random, groups = weighing.boxes, weighing.random, weighing.bars.groups
    for axis in range(boxes.axes):
        _apply(weighing, axis, IDENTITY, 0)
    weighing.weight, weighing.stalls = 0, -1
    weighing.axis = below(random, boxes.axes)
    weighing.starts += 1
    for _ in range(_TRIES if weighing.starts > 1 else 0):
        axis = below(random, boxes.axes)
        copy(weighing.kept, weighing.price[axis], groups)
        side = boxes.container[axis]
        size = _narrowest(boxes, weighing.kind[below(random, groups)], axis)
        function, parameter = THRESHOLD if 2 * size > side else COUNTING, min(size, side - size + 1)
        if below(random, 2) or 2 * parameter > side:
            function, parameter = STEPS, 1 + below(random, 6)
        _apply(weighing, axis, function, parameter)
        weight = _total_weight(weighing)
        if weight > weighing.weight:
            weighing.weight = weight
        else:
            copy(weighing.price[axis], weighing.kept, groups)


@kernel
def _optimize_axis(weighing: Weighing) -> None:
    """Give the next axis its best prices."""
    boxes, bars, axis = weighing.boxes, weighing.bars, weighing.axis
    bars.side = min(boxes.container[axis], LONGEST_BAR)
    for group in range(bars.groups):
        bars.size[group] = size_in_bar(boxes, weighing.kind[group], axis)
        bars.demand[group] = _group_weight(weighing, group, axis) / FULL + 1e-9 * (1 + group)
    weighing.limit[axis] = best_prices(bars, weighing.price[axis])
    weight = _total_weight(weighing)
    gained = weight > weighing.weight + (FULL >> 14)
    weighing.stalls = 0 if gained else weighing.stalls + 1
    weighing.weight, weighing.axis = weight, (axis + 1) % boxes.axes
