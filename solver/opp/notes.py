"""Notes on the sets that were hard to decide: the work spent on each, and packings found.

Sets are known by a hash, and workers share the notes without a lock. Neither can cause a wrong
answer: work only steers the search, and a noted packing is only a start for `repair`.
"""

from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints

# SPENT is the longest attempt on the set, and OWED the work lost for want of its answer.
KEY, SPENT, OWED, PACKING = range(4)
_FIRST_PRIME, _SECOND_PRIME = 2_147_483_647, 2_147_483_629


class Notes(Struct):
    """`packings` is a ring of rows, each a shape and a corner; PACKING is 1 + a set's first row."""

    sets: Table
    packings: Table
    rows_used: int = 0


def new_notes(axes: int) -> Notes:
    return Notes(sets=ints(1 << 16, 4), packings=ints(1 << 17, 1 + axes))


@kernel
def key_of(kinds: Ints, count: int) -> int:
    first = second = 1
    for box in range(count):
        first = (first * 1_103_515_245 + kinds[box] + 1) % _FIRST_PRIME
        second = (second * 134_775_813 + kinds[box] + 1) % _SECOND_PRIME
    return first << 31 | second


@kernel
def find(notes: Notes, key: int) -> int:
    """The set's row, or -1."""
    home = key & (len(notes.sets) - 4)
    for row in range(home, home + 4):
        if notes.sets[row, KEY] == key:
            return row
    return -1


@kernel
def find_or_add(notes: Notes, key: int) -> int:
    """The set's row. A new one replaces the neighbour that cost least."""
    row = find(notes, key)
    if row < 0:
        row = home = key & (len(notes.sets) - 4)
        for other in range(home + 1, home + 4):
            if notes.sets[other, SPENT] < notes.sets[row, SPENT]:
                row = other
        note = notes.sets[row]
        note[KEY], note[SPENT], note[OWED], note[PACKING] = key, 0, 0, 0
    return row
