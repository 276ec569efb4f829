"""Makes a question smaller and tighter without changing its answer.

A packing of the reduced question, with the true sizes at the same corners, packs the original.
"""

from solver.bounds.scales import FULL
from solver.bounds.sums import add_size, clear_sums, largest_sum
from solver.native.arithmetic import mul_div
from solver.native.kernels import kernel
from solver.native.structs import Ints
from solver.opp.question import FITS, OPEN, REFUTED, Question, mark_twins


@kernel
def reduce(question: Question, sums: Ints) -> int:
    """Peel and stretch until nothing changes. Questions with turning boxes are left as they are."""
    if question.turning:
        return OPEN
    stretched = False
    while question.count:
        box, axis = _find_slab(question)
        if box >= 0:
            if not _peel(question, box, axis):
                return REFUTED
            stretched = False
        elif stretched:
            return REFUTED if _overfull(question) else OPEN
        else:
            mark_twins(question)
            for axis in range(question.axes):
                _shrink_side(question, axis, sums)
                _stretch(question, axis, sums)
            mark_twins(question)
            stretched = True
    return FITS


@kernel
def _find_slab(question: Question) -> tuple[int, int]:
    """A box that no other can pass on any axis but one, and that axis; or -1."""
    size, container = question.size, question.container
    for box in range(question.count):
        passable, free_axis = 0, 0
        for axis in range(question.axes):
            room = container[axis] - size[box, axis]
            for other in range(question.count - 1, -1, -1):
                if size[other, axis] <= room and other != box:
                    passable += 1
                    free_axis = axis
                    break
        if passable <= 1:
            return box, free_axis
    return -1, -1


@kernel
def _peel(question: Question, box: int, axis: int) -> bool:
    """Put a slab at the far wall and take it out. False if another box then has no room.

    In any packing every other box lies wholly before or after the slab on this axis, so those
    after it can move up and leave it the far end.
    """
    question.container[axis] -= question.size[box, axis]
    for each in range(question.axes):
        question.position[question.origin[box], each] = 0
    question.position[question.origin[box], axis] = question.container[axis]
    question.count -= 1
    for later in range(box, question.count):
        question.origin[later] = question.origin[later + 1]
        for each in range(question.axes):
            question.size[later, each] = question.size[later + 1, each]
    longest = 0
    for other in range(question.count):
        longest = max(longest, question.size[other, axis])
    return longest <= question.container[axis]


@kernel
def _shrink_side(question: Question, axis: int, sums: Ints) -> None:
    """Cut a side to the largest sum of sizes: boxes pushed to the origin end on such sums."""
    side = question.container[axis]
    question.container[axis] = largest_sum(sums, _sum_others(question, axis, 0, 0, sums), side)


@kernel
def _sum_others(question: Question, axis: int, first: int, end: int, sums: Ints) -> int:
    """Fill `sums` from the boxes outside `first` to `end` - 1; return their total, if it fits."""
    side, total = question.container[axis], 0
    room = side - (question.size[first, axis] if first < end else 0)
    clear_sums(sums, side)
    for other in range(question.count):
        if not first <= other < end and question.size[other, axis] <= room:
            add_size(sums, sums, question.size[other, axis], side)
            total += question.size[other, axis]
    return min(total, side)


@kernel
def _stretch(question: Question, axis: int, sums: Ints) -> None:
    """Let each group of twins grow into the length that no row of boxes through them can use.

    Whether boxes fit depends only on which sets of them fit in a row along each axis (property P2
    of packing classes). A row with k of the twins still fits if each grows by a k-th of what the
    fullest such row leaves free.
    """
    side, first = question.container[axis], 0
    while first < question.count:
        end = first + 1
        while question.twin[end]:
            end += 1
        size, grown = question.size[first, axis], side
        total = _sum_others(question, axis, first, end, sums)
        for copies in range(1, min(end - first, side // size) + 1):
            others = largest_sum(sums, min(total, side - copies * size), side)
            grown = min(grown, (side - others) // copies)
        for box in range(first, end):
            question.size[box, axis] = grown
        first = end


@kernel
def _overfull(question: Question) -> bool:
    total = 0
    for box in range(question.count):
        weight = FULL
        for axis in range(question.axes):
            weight = mul_div(weight, question.size[box, axis], question.container[axis])
        total += weight
    return total > FULL
