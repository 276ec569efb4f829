"""Packs a given set by letting its boxes overlap, and then moving them apart.

A guided local search, after Faroe, Pisinger and Zachariasen: each overlapping box moves to where
it overlaps least, and pairs that keep overlapping come to cost more. It starts from any layout, so
adding a box to a known packing is quick.
"""

import math

import numpy as np

from solver.native.arithmetic import Random, below, mul_div, seeded
from solver.native.arrays import copy
from solver.native.kernels import kernel
from solver.native.structs import Floats, FloatTable, Ints, Struct, Table, ints
from solver.task import Boxes

_DEARER, _CHEAPER = 2.5, 0.99


class Repair(Struct):
    """A layout with overlaps, from corner `low` to corner `high` by axis and box.

    `spot` is the corner being tried for the box on the move. A pair's `penalty` is at least the
    product of their `bulk`s, so that large boxes are parted first.
    """

    boxes: Boxes
    random: Random
    count: int = 0
    work: int = 0
    shape: Ints
    low: Table
    high: Table
    penalty: FloatTable
    troubled: Ints
    troubles: int = 0
    bulk: Floats
    spot: Ints
    best_spot: Ints
    line_low: Ints
    line_high: Ints
    line_cost: Floats
    section: Floats
    per_length: Floats


def new_repair(boxes: Boxes, capacity: int, seed: int) -> Repair:
    return Repair(
        boxes=boxes,
        random=seeded(seed),
        shape=ints(capacity),
        low=ints(boxes.axes, capacity),
        high=ints(boxes.axes, capacity),
        penalty=np.empty((capacity, capacity)),
        troubled=ints(capacity),
        bulk=np.empty(capacity),
        spot=ints(boxes.axes),
        best_spot=ints(boxes.axes),
        line_low=ints(capacity),
        line_high=ints(capacity),
        line_cost=np.empty(capacity),
        section=np.empty(capacity),
        per_length=1.0 / boxes.container,
    )


@kernel
def put(repair: Repair, box: int, shape: int, corner: Ints) -> None:
    repair.shape[box] = shape
    for axis in range(repair.boxes.axes):
        repair.low[axis, box] = corner[axis]
        repair.high[axis, box] = corner[axis] + repair.boxes.size[shape, axis]


@kernel
def add_box(repair: Repair, shape: int, corner: Ints) -> None:
    """Add a box to the layout, overlapping or not."""
    box = repair.count
    repair.count += 1
    put(repair, box, shape, corner)
    volume = 1.0
    for axis in range(repair.boxes.axes):
        volume *= repair.boxes.size[shape, axis] * repair.per_length[axis]
    repair.bulk[box] = math.sqrt(math.sqrt(volume)) + 1e-30
    for other in range(box + 1):
        weight = repair.bulk[box] * repair.bulk[other]
        repair.penalty[box, other] = repair.penalty[other, box] = weight
    repair.troubles = 0


@kernel
def insert_box(repair: Repair, kind: int) -> bool:
    """Add a box of a type where it overlaps least. True if it overlaps nothing."""
    for axis in range(repair.boxes.axes):
        repair.spot[axis] = 0
    add_box(repair, repair.boxes.first_shape[kind], repair.spot)
    return _move(repair, repair.count - 1, 4) == 0.0


@kernel
def separate(repair: Repair, budget: int) -> bool:
    """Move boxes for about `budget` units of work. True when none overlap."""
    limit = repair.work + budget
    while repair.work < limit:
        if not repair.troubles and not _raise_penalties(repair):
            return True
        pick = below(repair.random, repair.troubles)
        box = repair.troubled[pick]
        repair.troubles -= 1
        repair.troubled[pick] = repair.troubled[repair.troubles]
        _move(repair, box, 1)
    return False


@kernel
def _sections(repair: Repair, shape: int, skipped: int) -> None:
    """The share of the container in which each box overlaps a shape at `spot`, less an axis."""
    section = repair.section
    for other in range(repair.count):
        section[other] = 1.0
    for axis in range(repair.boxes.axes):
        if axis != skipped:
            start, unit = repair.spot[axis], repair.per_length[axis]
            end = start + repair.boxes.size[shape, axis]
            low, high = repair.low[axis], repair.high[axis]
            for other in range(repair.count):
                section[other] *= max(min(end, high[other]) - max(start, low[other]), 0) * unit
    repair.work += 10 + repair.count * repair.boxes.axes // 2


@kernel
def _raise_penalties(repair: Repair) -> bool:
    """List the boxes that overlap; make their pairs dearer and the others cheaper."""
    for box in range(repair.count):
        for axis in range(repair.boxes.axes):
            repair.spot[axis] = repair.low[axis, box]
        _sections(repair, repair.shape[box], -1)
        repair.section[box] = 0.0
        penalty, total = repair.penalty[box], 0.0
        for other in range(repair.count):
            overlap = repair.section[other]
            total += overlap
            floor = repair.bulk[box] * repair.bulk[other]
            factor = _DEARER if overlap > 0.0 else _CHEAPER
            penalty[other] = min(max(penalty[other] * factor, floor), 1e30)
        if total > 0.0:
            repair.troubled[repair.troubles] = box
            repair.troubles += 1
    repair.work += repair.count * repair.count
    return repair.troubles > 0


@kernel
def _move(repair: Repair, box: int, jumps: int) -> float:
    """Move a box to the best place found from where it is and from some random spots."""
    boxes, spot = repair.boxes, repair.spot
    shape = best_shape = repair.shape[box]
    first, end = boxes.first_shape[boxes.kind[shape]], boxes.first_shape[boxes.kind[shape] + 1]
    for axis in range(boxes.axes):
        spot[axis] = repair.low[axis, box]
    least = math.inf
    for _ in range(jumps + 1):
        cost = _descend(repair, box, shape)
        if cost < least:
            least, best_shape = cost, shape
            copy(repair.best_spot, spot, boxes.axes)
            if cost == 0.0:
                break
        shape = first + below(repair.random, end - first)
        for axis in range(boxes.axes):
            room = boxes.container[axis] - boxes.size[shape, axis]
            draw = min(max(below(repair.random, 2048) - 512, 0), 1024)
            spot[axis] = mul_div(room, draw, 1024)
    put(repair, box, best_shape, repair.best_spot)
    return least


@kernel
def _descend(repair: Repair, box: int, shape: int) -> float:
    """Slide along one axis after another until none gains. Return the cost there."""
    axes = repair.boxes.axes
    axis, settled, cost = below(repair.random, axes), 0, math.inf
    while settled < axes and cost > 0.0:
        reached = _slide(repair, box, shape, axis)
        settled = 1 if reached < 0.999 * cost else settled + 1
        cost, axis = reached, axis + 1 if axis + 1 < axes else 0
    return cost


@kernel
def _slide(repair: Repair, box: int, shape: int, axis: int) -> float:
    """Move `spot` to the cheapest place on its line, which is at a wall or against another box."""
    _sections(repair, shape, axis)
    repair.section[box] = 0.0
    low, high, cost, met = repair.line_low, repair.line_high, repair.line_cost, 0
    size, unit = repair.boxes.size[shape, axis], repair.per_length[axis]
    for other in range(repair.count):
        if repair.section[other] > 0.0:
            low[met], high[met] = repair.low[axis, other], repair.high[axis, other]
            cost[met] = repair.penalty[box, other] * math.sqrt(repair.section[other] * unit)
            met += 1
    room = repair.boxes.container[axis] - size
    least, places = math.inf, 2 * met + 2
    place = below(repair.random, places)
    for _ in range(places):
        place = place + 1 if place + 1 < places else 0
        if place < 2 * met:
            start = high[place >> 1] if place & 1 else low[place >> 1] - size
        else:
            start = room * (place & 1)
        if 0 <= start <= room:
            total = 0.0
            for other in range(met):
                length = min(start + size, high[other]) - max(start, low[other])
                total += cost[other] * math.sqrt(max(length, 0))
            if total < least:
                least, repair.spot[axis] = total, start
    repair.work += 30 + 2 * repair.count + places * (4 + met)
    return least
