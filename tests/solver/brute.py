"""Answers by exhaustion on a grid of unit cells. It shares no idea or code with the solver."""

import itertools
import math
from functools import cache

from packlib import Problem


@cache
def _spots(container, size):
    """For each cell, the cells that the box covers with its corner there; 0 if it sticks out."""
    strides = [math.prod(container[:axis]) for axis in range(len(container))]

    def number(cell):
        return sum(x * stride for x, stride in zip(cell, strides, strict=True))

    body = sum(1 << number(cell) for cell in itertools.product(*map(range, size)))
    spots = [0] * math.prod(container)
    starts = [range(side - length + 1) for side, length in zip(container, size, strict=True)]
    for corner in itertools.product(*starts):
        spots[number(corner)] = body << number(corner)
    return spots


@cache
def fits(container, turns, counts):
    """Whether counts[t] boxes of each type fit; turns[t] holds the sizes that type t may take.

    The first free cell either stays empty or is the lowest corner of some box.
    """
    spots = [[_spots(container, size) for size in sizes] for sizes in turns]
    volume = sum(math.prod(sizes[0]) * count for sizes, count in zip(turns, counts, strict=True))

    @cache
    def complete(taken, left, spare):
        if not any(left):
            return True
        cell = (~taken & (taken + 1)).bit_length() - 1
        for kind, count in enumerate(left):
            for spot in spots[kind] if count else ():
                rest = (*left[:kind], count - 1, *left[kind + 1 :])
                if (
                    spot[cell]
                    and not spot[cell] & taken
                    and complete(taken | spot[cell], rest, spare)
                ):
                    return True
        return spare > 0 and complete(taken | 1 << cell, left, spare - 1)

    if volume > math.prod(container):
        return False
    if volume:  # most sets fail already without their smallest box, and that is quicker to see
        last = min((math.prod(turns[t][0]), t) for t, count in enumerate(counts) if count)[1]
        if not fits(container, turns, (*counts[:last], counts[last] - 1, *counts[last + 1 :])):
            return False
    return complete(0, counts, math.prod(container) - volume)


def optimum(instance):
    """The best value, height or number of bins; 0 for boxes that fit; None if infeasible."""
    boxes, container = instance.boxes, instance.container
    turns = tuple(box.turned_sizes() for box in boxes)
    counts = tuple(box.count for box in boxes)
    if instance.problem is Problem.FEASIBILITY:
        return 0 if fits(container, turns, counts) else None
    if instance.problem is Problem.BINS:
        bins = _fewest_bins(container, turns, counts)
        return None if bins == math.inf else bins
    if instance.problem is Problem.STRIP:
        tallest = sum(max(box.size) * box.count for box in boxes)
        narrow = [any(all(map(int.__le__, s, container[:-1])) for s in sizes) for sizes in turns]
        if not all(ok or not count for ok, count in zip(narrow, counts, strict=True)):
            return None
        return next(h for h in range(tallest + 1) if fits((*container[:-1], h), turns, counts))

    def value(choice):
        return sum(box.value * count for box, count in zip(boxes, choice, strict=True))

    choices = itertools.product(*[range(box.min_count, box.count + 1) for box in boxes])
    ranked = sorted(choices, key=value, reverse=True)
    return next((value(choice) for choice in ranked if fits(container, turns, choice)), None)


@cache
def _fewest_bins(container, turns, counts):
    if not any(counts):
        return 0
    first = next(kind for kind, count in enumerate(counts) if count)
    return 1 + min(
        (
            _fewest_bins(container, turns, tuple(map(int.__sub__, counts, load)))
            for load in itertools.product(*[range(count + 1) for count in counts])
            if load[first] and fits(container, turns, load)
        ),
        default=math.inf,
    )
