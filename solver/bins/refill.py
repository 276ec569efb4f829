"""Fills the free room of one bin with the most valuable choice from a few boxes.

Each try takes the boxes in a random order that favours the valuable ones, and puts each into a
maximal space by a random rule. It stops as soon as it has left out too much.
"""

import math

import numpy as np

from solver.heuristics.spaces import Spaces, anchor, empty_spaces, extent, occupy
from solver.native.arithmetic import Random, below, seeded, uniform
from solver.native.arrays import sort_by
from solver.native.kernels import kernel
from solver.native.structs import Floats, Ints, Struct, Table, ints
from solver.task import Boxes

MOST_BOXES = 48


class Refill(Struct):
    """The choice is among `count` boxes, each with a `kind` and a `value`.

    A row of `trial` or `best` is a box's corner and then its shape, which is -1 if it is left out.
    `room` keeps the spaces that every try starts from. If `thrifty`, the order leans
    towards value per volume, which suits a wide choice.
    """

    boxes: Boxes
    random: Random
    spaces: Spaces
    room: Table
    volume: Floats
    per_length: Floats
    count: int = 0
    kind: Ints
    value: Floats
    key: Floats
    order: Ints
    trial: Table
    best: Table
    thrifty: bool = False
    snugness: float = 0.0


def new_refill(boxes: Boxes, seed: int) -> Refill:
    spaces = empty_spaces(boxes.container, 200)
    spaces.narrowest[:], spaces.pull[:] = boxes.size.min(axis=0), 0.0
    return Refill(
        boxes=boxes,
        random=seeded(seed),
        spaces=spaces,
        room=np.empty_like(spaces.rows),
        volume=volumes(boxes),
        per_length=1.0 / boxes.container,
        kind=ints(MOST_BOXES),
        value=np.empty(MOST_BOXES),
        key=np.empty(MOST_BOXES),
        order=ints(MOST_BOXES),
        trial=ints(MOST_BOXES, boxes.axes + 1),
        best=ints(MOST_BOXES, boxes.axes + 1),
    )


def volumes(boxes: Boxes) -> Floats:
    """Each type's share of a bin's volume."""
    return (boxes.size[boxes.first_shape[:-1]] / boxes.container).prod(axis=1) + 1e-100


@kernel
def copy_rows(target: Table, source: Table, rows: int) -> None:
    for row in range(rows):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@kernel
def has_room(refill: Refill, kind: int) -> bool:
    boxes, spaces = refill.boxes, refill.spaces
    for shape in range(boxes.first_shape[kind], boxes.first_shape[kind + 1]):
        spaces.work += 5 + boxes.axes * spaces.count
        for space in range(spaces.count):
            if _holds(refill, space, shape):
                return True
    return False


@kernel
def _holds(refill: Refill, space: int, shape: int) -> bool:
    margin = 0
    for axis in range(refill.boxes.axes):
        margin |= extent(refill.spaces, space, axis) - refill.boxes.size[shape, axis]
    return margin >= 0


@kernel
def refill_best(refill: Refill, tries: int, allowed: float) -> bool:
    """Whether some try left out boxes worth at most `allowed`. If so, `best` is the best try."""
    spaces, found = refill.spaces, False
    rooms = spaces.count
    copy_rows(refill.room, spaces.rows, rooms)
    for _ in range(tries):
        _draw_rule(refill)
        spaces.count = rooms
        copy_rows(spaces.rows, refill.room, rooms)
        lost = 0.0
        for rank in range(refill.count):
            box = refill.order[rank]
            if not _place(refill, box):
                lost += refill.value[box]
                if lost > allowed:
                    break
            elif rank + 1 < refill.count:
                occupy(spaces, refill.trial, box, refill.boxes.size)
        if lost <= allowed:
            found, allowed = True, lost
            copy_rows(refill.best, refill.trial, refill.count)
            if lost == 0.0:
                break
    return found


@kernel
def _draw_rule(refill: Refill) -> None:
    """Draw the order of the boxes, the corners to fill from, and how much a snug fit counts."""
    random, spaces = refill.random, refill.spaces
    thrift = uniform(random) if refill.thrifty else 0.0
    noise = uniform(random) if refill.thrifty else 0.7 + 0.3 * uniform(random)
    for box in range(refill.count):
        refill.order[box] = box
        bulk = 1.0 - thrift + thrift * 10.0 * refill.volume[refill.kind[box]]
        refill.key[box] = refill.value[box] / bulk * (noise * uniform(random) - 1.0)
    sort_by(refill.order, refill.count, refill.key)
    for axis in range(refill.boxes.axes):
        spaces.pull[axis] = uniform(random) * refill.per_length[axis]
        spaces.far_end[axis] = below(random, 2)
    refill.snugness = 2.0 * uniform(random)
    spaces.work += 40 + 12 * refill.count + 2 * spaces.count


@kernel
def _place(refill: Refill, box: int) -> bool:
    """Write the box's best place into `trial`, if it has one."""
    boxes, spaces, kind = refill.boxes, refill.spaces, refill.kind[box]
    least, best_space, best_shape = math.inf, 0, -1
    for shape in range(boxes.first_shape[kind], boxes.first_shape[kind + 1]):
        spaces.work += 5 + 2 * boxes.axes * spaces.count
        for space in range(spaces.count):
            if _holds(refill, space, shape):
                cost = _cost(refill, space, shape)
                if cost < least:
                    least, best_space, best_shape = cost, space, shape
    refill.trial[box, boxes.axes] = best_shape
    for axis in range(boxes.axes if best_shape >= 0 else 0):
        refill.trial[box, axis] = anchor(spaces, best_space, axis, boxes.size[best_shape, axis])
    return best_shape >= 0


@kernel
def _cost(refill: Refill, space: int, shape: int) -> float:
    """Low near a corner of the bin, and where the box nearly spans the space on some axis."""
    boxes, spaces, cost = refill.boxes, refill.spaces, 0.0
    for axis in range(boxes.axes):
        size = boxes.size[shape, axis]
        away = anchor(spaces, space, axis, size)
        if spaces.far_end[axis]:
            away = min(away, boxes.container[axis] - size - away)
        gap = (extent(spaces, space, axis) - size) * refill.per_length[axis]
        cost += away * spaces.pull[axis] + refill.snugness * math.sqrt(gap)
    spaces.work += 6 * boxes.axes
    return cost
