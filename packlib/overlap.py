"""Finding two overlapping boxes among many, for `verify`, in O(n log^d n) time.

The search walks a segment tree an axis without storing it. A task asks whether a box of one group
overlaps a box of another, given that all such pairs meet on the axes before `axis`. Boxes that meet
the whole other group on this axis move on to the next axis, so long boxes are never cut into many
pieces; the rest are split at a median. A task ends as soon as some axis leaves few pairs to test.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packlib.model import Placement

Integers = NDArray[np.int64]

_PAIRS_A_BOX = 24
_PAIRS_A_TASK = 4000


class _Task(NamedTuple):
    """Two groups of box numbers; the same array twice asks for an overlap within one group."""

    first: Integers
    second: Integers
    axis: int


class _Sweep(NamedTuple):
    """Candidate pairs: `boxes[i]` with each of `partners[start[i] : start[i] + length[i]]`."""

    boxes: Integers
    partners: Integers
    start: Integers
    length: Integers


def find_overlap(placements: Sequence[Placement]) -> tuple[int, int] | None:
    """The indices of two placements whose interiors meet, or None. Sizes must be positive."""
    low, high = _intervals(placements)
    everything = np.arange(len(placements), dtype=np.int64)
    tasks = [_Task(everything, everything, 0)]
    while tasks:
        task = tasks.pop()
        first, second, axis = task
        if not len(first) or len(second) <= (first is second):
            continue
        if axis == len(low):
            return int(first[0]), int(second[-1])
        sweeps = _short_sweeps(low, high, task)
        if sweeps is None:
            tasks.extend(_divide(low[axis], high[axis], task))
            continue
        for sweep in sweeps:
            if pair := _test_pairs(low[axis:], high[axis:], sweep):
                return pair
    return None


def _intervals(placements: Sequence[Placement]) -> tuple[Integers, Integers]:
    """Both ends of every box, one row an axis. The bin is one more axis."""
    starts = [(placed.bin, *placed.position) for placed in placements]
    extents = [(1, *placed.size) for placed in placements]
    if max(map(max, starts)) + max(map(max, extents)) < 2**62:
        low = np.array(starts, dtype=np.int64).T.copy()
        return low, low + np.array(extents, dtype=np.int64).T
    # Only the order of the ends matters, so ranks stand in for numbers past 64 bits.
    exact = np.array(starts, dtype=object).T
    ends = np.hstack([exact, exact + np.array(extents, dtype=object).T])
    ranks = np.array([np.unique(row, return_inverse=True)[1] for row in ends], dtype=np.int64)
    return ranks[:, : len(starts)], ranks[:, len(starts) :]


def _short_sweeps(low: Integers, high: Integers, task: _Task) -> list[_Sweep] | None:
    """The pairs that meet on some remaining axis, if an axis has few of them."""
    first, second, axis = task
    budget = _PAIRS_A_TASK + _PAIRS_A_BOX * (len(first) + len(second))
    groups = [(first, first)] if first is second else [(first, second), (second, first)]
    for along in reversed(range(axis, len(low))):
        sweeps = [_sweep(low[along], high[along], *group) for group in groups]
        if sum(int(sweep.length.sum()) for sweep in sweeps) <= budget:
            return sweeps
    return None


def _sweep(low: Integers, high: Integers, boxes: Integers, others: Integers) -> _Sweep:
    """Pair each of `boxes` with the `others` that start within it."""
    partners = others[np.argsort(low[others], kind="stable")]
    starts = low[partners]
    if boxes is others:
        boxes, start = partners, np.arange(1, len(partners) + 1)
    else:
        start = np.searchsorted(starts, low[boxes])
    return _Sweep(boxes, partners, start, np.searchsorted(starts, high[boxes]) - start)


def _test_pairs(low: Integers, high: Integers, sweep: _Sweep) -> tuple[int, int] | None:
    boxes, partners, start, length = sweep
    left = np.repeat(boxes, length)
    right = partners[np.repeat(start - np.cumsum(length) + length, length) + np.arange(len(left))]
    for begin, end in zip(low, high, strict=True):
        meet = (begin[left] < end[right]) & (begin[right] < end[left])
        left, right = left[meet], right[meet]
    return (int(left[0]), int(right[0])) if len(left) else None


def _divide(low: Integers, high: Integers, task: _Task) -> Iterator[_Task]:
    """Smaller tasks that together cover every pair of `task` that meets on its axis."""
    first, second, axis = task
    within_one = first is second

    def meets_all(boxes: Integers, others: Integers) -> NDArray[np.bool_]:
        return (low[boxes] < int(high[others].min())) & (high[boxes] > int(low[others].max()))

    wide = meets_all(first, second)
    passed, rest = first[wide], first[~wide]
    if within_one:
        other_rest = rest
        yield _Task(passed, passed, axis + 1)
        yield _Task(passed, rest, axis + 1)
    else:
        other_wide = meets_all(second, first)
        other_rest = second[~other_wide]
        yield _Task(passed, second, axis + 1)
        yield _Task(rest, second[other_wide], axis + 1)
    if not len(rest) or not len(other_rest):
        return

    # Some pair is apart on this axis, and a cut between the first end and the last start leaves
    # at least one box out of either half.
    both = np.concatenate([rest, other_rest])
    ends = np.concatenate([low[both], high[both]])
    inner = ends[(ends >= high[both].min()) & (ends <= low[both].max())]
    cut = np.partition(inner, len(inner) // 2)[len(inner) // 2]
    below, above = rest[low[rest] < cut], rest[high[rest] > cut]
    yield _Task(below, below if within_one else other_rest[low[other_rest] < cut], axis)
    yield _Task(above, above if within_one else other_rest[high[other_rest] > cut], axis)
