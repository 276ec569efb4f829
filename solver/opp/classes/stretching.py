"""Pruning by conservative scales (section 3.4): stretch the boxes, then compare volumes."""

from solver.bounds.scales import FULL, IDENTITY, STEPS, scaled
from solver.native.arithmetic import bit_length
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.classes.bitsets import ALL, BITS, SHIFT
from solver.opp.classes.information import Information, is_required

_LARGEST_K = 6
_SUM_WORDS = 1 << 10
_MOST_STEPS = 1 << 21


class Stretching(Struct):
    """The stretched widths, indexed [axis, box], and a bitset of sums of widths."""

    info: Information
    width: Table
    sums: Ints


def new_stretching(info: Information) -> Stretching:
    return Stretching(info=info, width=ints(*info.width.shape), sums=ints(_SUM_WORDS))


@kernel
def _widest_row(stretching: Stretching, axis: int, box: int, room: int) -> int:
    """At least the greatest sum, up to `room`, of the widths of boxes that may lie beside `box`."""
    info, sums = stretching.info, stretching.sums
    words = (room >> SHIFT) + 1
    exact = words <= _SUM_WORDS and words * info.axes * info.boxes * info.boxes <= _MOST_STEPS
    words = words if exact else 0
    info.budget.left -= info.boxes * (words + 1)
    for word in range(words):
        sums[word] = 0
    sums[0], total = 1, 0
    for other in range(info.boxes):
        width = stretching.width[axis, other]
        if other != box and width <= room and not is_required(info, axis, box, other):
            total += width
            skip, shift = width >> SHIFT, width & (BITS - 1)
            for word in range(words - 1, skip - 1, -1):
                carry = sums[word - skip - 1] >> (BITS - shift) if word > skip else 0
                sums[word] |= (sums[word - skip] << shift) & ALL | carry
    if not exact:
        return min(total, room)
    word = words - 1
    sums[word] &= ALL >> (BITS - 1 - (room & (BITS - 1)))
    while not sums[word]:
        word -= 1
    return (word << SHIFT) + bit_length(sums[word]) - 1


@kernel
def stretched_volume_exceeds(stretching: Stretching) -> bool:
    """Whether the stretched boxes fail the volume criterion, plain or with u(k) on one axis.

    A stable set with a box holds none that is required to overlap it. So the box may grow by what
    the widest such set leaves of the side, and P2 still holds for every class in the search
    space. The boxes grow one at a time, each against the widths so far.
    """
    info, width = stretching.info, stretching.width
    for axis in range(info.axes):
        for box in range(info.boxes):
            width[axis, box] = info.width[axis, box]
        for box in range(info.boxes):
            room = info.container[axis] - width[axis, box]
            width[axis, box] += room - _widest_row(stretching, axis, box, room)
    for scale in range(-1, _LARGEST_K * info.axes):
        total, k = 0, scale // info.axes + 1
        for box in range(info.boxes):
            weight = FULL
            for axis in range(info.axes):
                function = STEPS if k and axis == scale % info.axes else IDENTITY
                weight = scaled(weight, function, k, width[axis, box], info.container[axis])
            total += weight
        info.budget.left -= 4 * info.boxes * info.axes
        if total > FULL:
            return True
    return False
