"""Lower bounds on a strip's height and on the number of bins, from products of scales.

Each bin holds a scaled volume of at most 1. In a strip, with every axis but the last scaled, so
does each unit of height. The total scaled volume, rounded up, is therefore a bound (section 7).
"""

import itertools
from collections.abc import Iterator

import numpy as np

from solver.bounds.scales import COUNTING, FULL, IDENTITY, STEPS, THRESHOLD, scaled
from solver.native.arithmetic import HUGE, mul_div, wrapped_difference
from solver.native.kernels import entry
from solver.native.structs import Table
from solver.task import Boxes

_MOST_SCALES = 3000
_MOST_WEIGHTS = 1 << 21
_LARGEST_K = 4


@entry
def _scaled_volume(boxes: Boxes, functions: Table) -> int:
    """The bound under one (function, parameter) for each axis; a strip has none for its last."""
    is_strip = len(functions) < boxes.axes
    wholes, parts = 0, 0
    for kind in range(boxes.types):
        least_whole, least_part = HUGE, 0
        for shape in range(boxes.first_shape[kind], boxes.first_shape[kind + 1]):
            weight = FULL
            for axis in range(len(functions)):
                size, side = boxes.size[shape, axis], boxes.container[axis]
                weight = scaled(weight, functions[axis, 0], functions[axis, 1], size, side)
            height = boxes.size[shape, boxes.axes - 1] if is_strip else 1
            whole = mul_div(weight, height, FULL)
            part = wrapped_difference(weight, height, whole, FULL)
            if whole < least_whole or (whole == least_whole and part < least_part):
                least_whole, least_part = whole, part
        wholes += least_whole * boxes.least[kind]
        parts += least_part * boxes.least[kind]
    return wholes + (parts + FULL - 1) // FULL


def _functions(boxes: Boxes, axis: int, most: int) -> list[tuple[int, int]]:
    """Up to `most` functions for an axis, with parameters spread over the sizes that occur."""
    side, sizes = int(boxes.container[axis]), boxes.size[:, axis]
    small = np.unique(np.where(2 * sizes > side, side - sizes + 1, sizes))
    small = small[2 * small <= side]
    picks = min(len(small), max(1, (most - 1 - _LARGEST_K) // 2))
    chosen = small[np.linspace(0, len(small) - 1, picks).astype(int)].tolist()
    return [
        (IDENTITY, 0),
        *[(STEPS, k) for k in range(1, _LARGEST_K + 1)],
        *[(function, size) for size in chosen for function in (COUNTING, THRESHOLD)],
    ][:most]


def lower_bounds(boxes: Boxes, axes: int) -> Iterator[int]:
    """A bound for each product of functions on the first `axes` axes, the plain volume first."""
    scales = min(_MOST_SCALES, _MOST_WEIGHTS // len(boxes.size))
    each = max(1, int(scales ** (1 / max(axes, 1))))
    for functions in itertools.product(*[_functions(boxes, axis, each) for axis in range(axes)]):
        yield _scaled_volume(boxes, np.array(functions, np.int64).reshape(axes, 2))
