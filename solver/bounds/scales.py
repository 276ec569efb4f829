"""Dual feasible functions, from which conservative scales are made.

A function f on [0, 1] is dual feasible if sum(x) <= 1 implies sum(f(x)) <= 1. With one such
function on each axis, the scaled volumes of boxes that share a container sum to at most 1
(Fekete and Schepers). A scaled volume is kept as an integer *weight* out of `FULL`. Weights are
rounded down, so a sum above `FULL` is a proof.
"""

from solver.native.arithmetic import mul_div
from solver.native.kernels import kernel

FULL = 1 << 40
"""The weight of the whole container. A million boxes of this weight sum within 64 bits."""

IDENTITY = 0
STEPS = 1
"""u(k): x if (k + 1) x is whole, else floor((k + 1) x) / k. The parameter is k."""
THRESHOLD = 2
"""U(e): 0 below e and 1 above 1 - e. The parameter is the size e, at most half the side."""
COUNTING = 3
"""Carlier, Clautiaux and Moukrim's function: it counts pieces of size e, at most half the side."""


@kernel
def scaled(weight: int, function: int, parameter: int, size: int, side: int) -> int:
    """floor(weight * f(size / side)), for 0 < size <= side."""
    if function == STEPS:
        steps = mul_div(size, parameter + 1, side)
        if steps == 0 or mul_div(steps, side, parameter + 1) != size:
            return mul_div(weight, steps, parameter)
        # The floor above equals size only if (k + 1) size = steps * side.
    elif function == THRESHOLD:
        if size < parameter:
            return 0
        if size > side - parameter:
            return weight
    elif function == COUNTING:
        pieces = side // parameter
        if 2 * size == side:
            return weight // 2
        held = size // parameter if 2 * size < side else pieces - (side - size) // parameter
        return mul_div(weight, held, pieces)
    return mul_div(weight, size, side)
