"""A local search that trades boxes between some bins and a *pool* of boxes that have no place.

A move takes boxes out of one bin and refills it from those and the pool, unless the pool would gain
in value. Boxes that wait in the pool grow more valuable, so in the end they push easier ones out.
With one bin and fixed values, this is a heuristic for the knapsack problem.
"""

import numpy as np

from solver.bins.refill import MOST_BOXES, Refill, has_room, new_refill, refill_best
from solver.heuristics.spaces import occupy, reset
from solver.native.arithmetic import below, mul_div, uniform
from solver.native.kernels import entry, kernel
from solver.native.structs import Floats, Ints, Struct, Table, ints
from solver.task import Boxes, Layout

POOL = -1
_TRIES = 2
_MOST_TAKEN = 16
_MOST_LOOKS = 100
_CROWDED = 48
"""A bin with more boxes is refilled only near the boxes taken out."""


class Exchange(Struct):
    """Each box has a `kind`, a `value`, a `bin` or POOL, and in `placed` its corner and shape.

    `first` and `following` link the boxes of each bin, up to a -1. `chosen` lists the boxes of the
    present move, and `distance` is theirs from its `point`. After as many moves as there are
    bins, each value in the pool grows by up to the share `growth`.
    """

    refill: Refill
    kind: Ints
    value: Floats
    bin: Ints
    placed: Table
    first: Ints
    following: Ints
    pool: Ints
    pooled: int = 0
    chosen: Ints
    distance: Floats
    point: Ints
    stretch: Floats
    bins: int = 0
    moves: int = 0
    growth: float = 0.0


def new_exchange(boxes: Boxes, kind: Ints, seed: int) -> Exchange:
    return Exchange(
        refill=new_refill(boxes, seed),
        kind=kind,
        value=np.zeros(len(kind)),
        bin=np.full(len(kind), POOL),
        placed=ints(len(kind), boxes.axes + 1),
        first=ints(len(kind)),
        following=ints(len(kind)),
        pool=ints(len(kind)),
        chosen=ints(MOST_BOXES),
        distance=np.empty(_MOST_TAKEN + 1),
        point=ints(boxes.axes),
        stretch=np.empty(boxes.axes),
    )


def placed_layout(exchange: Exchange) -> Layout:
    """The boxes that are in bins."""
    inside = exchange.bin != POOL
    placed = exchange.placed[inside]
    return Layout(placed[:, -1], placed[:, :-1], exchange.bin[inside])


@entry
def begin(exchange: Exchange, bins: int) -> None:
    """Take up the layout in `bin` and `placed`. Boxes without value stay out of the pool."""
    exchange.bins, exchange.pooled = bins, 0
    for bin_ in range(bins):
        exchange.first[bin_] = -1
    for box in range(len(exchange.kind)):
        _enter(exchange, box, exchange.bin[box])


@entry
def trade(exchange: Exchange, budget: int) -> int:
    """Make moves until the pool is empty or `budget` is spent. Return the work done."""
    spaces = exchange.refill.spaces
    spaces.work = 0
    while exchange.pooled and 2 * spaces.work < budget:
        _move(exchange, below(exchange.refill.random, exchange.bins))
        exchange.moves += 1
        if exchange.growth and exchange.moves >= exchange.bins:
            exchange.moves = 0
            _raise_values(exchange)
    return 2 * spaces.work


@kernel
def _enter(exchange: Exchange, box: int, bin_: int) -> None:
    exchange.bin[box] = bin_
    if bin_ != POOL:
        exchange.following[box], exchange.first[bin_] = exchange.first[bin_], box
    elif exchange.value[box] > 0.0:
        exchange.pool[exchange.pooled] = box
        exchange.pooled += 1


@kernel
def _raise_values(exchange: Exchange) -> None:
    refill, highest = exchange.refill, 0.0
    for index in range(exchange.pooled):
        box = exchange.pool[index]
        exchange.value[box] *= 1.0 + exchange.growth * uniform(refill.random)
        highest = max(highest, exchange.value[box])
    refill.spaces.work += 3 * exchange.pooled
    for box in range(len(exchange.kind) if highest > 1e9 else 0):
        exchange.value[box] = exchange.value[box] * 1e-6 + refill.volume[exchange.kind[box]]


@kernel
def _move(exchange: Exchange, bin_: int) -> None:
    refill, chosen = exchange.refill, exchange.chosen
    taken, held = _choose_near_a_point(exchange, bin_)
    for index in range(taken):
        exchange.bin[chosen[index]] = POOL
    _find_room(exchange, bin_, taken, held > _CROWDED)
    drawn = _draw_from_pool(exchange, taken)
    refill.count, allowed = taken + drawn, 0.0
    for index in range(refill.count):
        box = chosen[index]
        refill.kind[index], refill.value[index] = exchange.kind[box], exchange.value[box]
        allowed += exchange.value[box] * (index >= taken)
    if refill_best(refill, _TRIES if drawn else 1, allowed * (1.0 + 1e-12)):
        _accept(exchange, bin_, drawn)
    else:
        for index in range(taken):
            exchange.bin[chosen[index]] = bin_


@kernel
def _draw_from_pool(exchange: Exchange, taken: int) -> int:
    """Choose boxes that fit the room, and move them to the end of the pool. Return how many."""
    pool, end, drawn = exchange.pool, exchange.pooled - 1, 0
    for looked in range(min(exchange.pooled, _MOST_LOOKS)):
        pick = below(exchange.refill.random, end + 1 - looked)
        box = pool[pick]
        pool[pick], pool[end - looked] = pool[end - looked], box
        if has_room(exchange.refill, exchange.kind[box]):
            pool[end - looked], pool[end - drawn] = pool[end - drawn], box
            exchange.chosen[taken + drawn] = box
            drawn += 1
            if taken + drawn == MOST_BOXES:
                break
    return drawn


@kernel
def _choose_near_a_point(exchange: Exchange, bin_: int) -> tuple[int, int]:
    """Choose some boxes of a bin. Return how many, and how many the bin holds."""
    refill, chosen, distance = exchange.refill, exchange.chosen, exchange.distance
    boxes, random = refill.boxes, refill.random
    for axis in range(boxes.axes):
        exchange.point[axis] = mul_div(boxes.container[axis], below(random, 1025), 1024)
        exchange.stretch[axis] = uniform(random) * refill.per_length[axis]
    held, box = 0, exchange.first[bin_]
    while box >= 0:
        away, shape = 0.0, exchange.placed[box, boxes.axes]
        for axis in range(boxes.axes):
            ahead = exchange.placed[box, axis] - exchange.point[axis]
            gap = max(ahead, -ahead - boxes.size[shape, axis])
            away = max(away, gap * exchange.stretch[axis])
        place = min(held, _MOST_TAKEN)
        while place and distance[place - 1] > away:
            distance[place], chosen[place] = distance[place - 1], chosen[place - 1]
            place -= 1
        distance[place], chosen[place] = away, box
        held, box = held + 1, exchange.following[box]
    refill.spaces.work += 60 + 15 * held
    return min(held, 1 + below(random, min(3 * held + 1, _MOST_TAKEN))), held


@kernel
def _find_room(exchange: Exchange, bin_: int, taken: int, crowded: bool) -> None:
    """Work out the spaces that the bin has without the chosen boxes."""
    refill = exchange.refill
    boxes, spaces = refill.boxes, refill.spaces
    reset(spaces)
    for axis in range(boxes.axes if crowded else 0):
        low = high = exchange.point[axis]
        for index in range(taken):
            box = exchange.chosen[index]
            start = exchange.placed[box, axis]
            end = start + boxes.size[exchange.placed[box, boxes.axes], axis]
            low, high = min(low, start), max(high, end)
        margin = (high - low) // 2
        spaces.rows[0, 2 * axis] = -max(low - margin, 0)
        spaces.rows[0, 2 * axis + 1] = min(high + margin, boxes.container[axis])
    box = exchange.first[bin_]
    while box >= 0:
        if exchange.bin[box] != POOL:
            occupy(spaces, exchange.placed, box, boxes.size)
        box = exchange.following[box]


@kernel
def _accept(exchange: Exchange, bin_: int, drawn: int) -> None:
    refill, axes = exchange.refill, exchange.refill.boxes.axes
    box, exchange.first[bin_] = exchange.first[bin_], -1
    while box >= 0:
        following = exchange.following[box]
        if exchange.bin[box] != POOL:
            _enter(exchange, box, bin_)
        box = following
    exchange.pooled -= drawn
    for index in range(refill.count):
        box = exchange.chosen[index]
        for column in range(axes + 1):
            exchange.placed[box, column] = refill.best[index, column]
        _enter(exchange, box, POOL if refill.best[index, axes] < 0 else bin_)
