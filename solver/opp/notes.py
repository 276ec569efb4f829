"""Packings that were hard to find, kept for when their set comes up again.

Sets are known by a hash, rows get reused, and workers share the notes without a lock. None of that
can cause a wrong answer: a noted packing is only a start for `repair`, which checks it.
"""

import numpy as np

from solver.heuristics.repair import Repair
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.portfolio import Portfolio

_KEY, _FIRST_ROW = range(2)


class Notes(Struct):
    """`packings` is a ring of rows, each a shape and a corner. `sets` tells where a set's begin."""

    sets: Table
    packings: Table
    rows_used: int = 0


def new_notes(axes: int, sets: int = 1 << 12) -> Notes:
    return Notes(sets=ints(sets, 2), packings=np.empty((max(16 * sets, 256), 1 + axes), np.int64))


@kernel
def key_of(kinds: Ints, count: int) -> int:
    first = second = 1
    for box in range(count):
        first = (first * 1_103_515_245 + kinds[box] + 1) % 2_147_483_647
        second = (second * 134_775_813 + kinds[box] + 1) % 2_147_483_629
    return first << 31 | second


@kernel
def note(notes: Notes, kinds: Ints, repair: Repair) -> None:
    first, key = notes.rows_used, key_of(kinds, repair.count)
    if first + repair.count > len(notes.packings):
        first = 0
    notes.rows_used = first + repair.count
    for box in range(repair.count):
        notes.packings[first + box, 0] = repair.shape[box]
        for axis in range(repair.boxes.axes):
            notes.packings[first + box, 1 + axis] = repair.low[axis, box]
    entry = notes.sets[key % len(notes.sets)]
    entry[_FIRST_ROW], entry[_KEY] = first, key


@kernel
def recall(notes: Notes, portfolio: Portfolio) -> None:
    """Seat the portfolio's boxes as a note has them, if there is one."""
    boxes, key = portfolio.boxes, key_of(portfolio.kinds, portfolio.count)
    entry = notes.sets[key % len(notes.sets)]
    first = entry[_FIRST_ROW]
    if entry[_KEY] != key or first + portfolio.count > len(notes.packings):
        return
    for box in range(portfolio.count):
        row, kind = notes.packings[first + box], portfolio.kinds[box]
        shape = row[0]
        if not boxes.first_shape[kind] <= shape < boxes.first_shape[kind + 1]:
            return
        portfolio.shape[box] = shape
        for axis in range(boxes.axes):
            room = boxes.container[axis] - boxes.size[shape, axis]
            portfolio.position[box, axis] = max(min(row[1 + axis], room), 0)
        portfolio.seated = max(portfolio.seated, box + 1)


@kernel
def is_noted(notes: Notes, portfolio: Portfolio) -> bool:
    key = key_of(portfolio.kinds, portfolio.count)
    return notes.sets[key % len(notes.sets), _KEY] == key
