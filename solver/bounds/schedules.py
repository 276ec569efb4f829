"""The lowest *schedule* of a strip's boxes: a lower bound on its height.

A schedule gives each box a level to start at, such that the cross-sections at every height fit the
strip's. Every packing is one. Unlike the bar relaxation it keeps boxes whole, so it is stronger.

The search goes upwards, and starts boxes only where another ends. Its rules:

- A box does not start where the stretch just below had room for it. It could move down, so a
  schedule with the least sum of starts never does that.
- Under each list of prices, what a stretch costs less than the limit is lost for good. The
  boxes' total cost and the losses cannot exceed the limit times the height. Prices that are best
  for some of the boxes serve well where just those are left.
- A box with room for no other beside it has a stretch to itself, which can move to the bottom.
- What can follow a level depends only on the boxes left, the ends and sections of those that reach
  across it, and the room just below. If that led nowhere, it leads nowhere from a higher level.
"""

import math

import numpy as np

from solver.bounds.bars import UNIT, Prices, cross_sections
from solver.native.arithmetic import HUGE
from solver.native.arrays import copy, fill
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.task import Boxes

_MOST_BOXES = 100
_MEMORY_ROWS = (1 << 18) - 5
_MOST_ACROSS = 7
_KEY = 2 + _MOST_ACROSS
_LEVEL, _FREE, _BELOW, _NEXT, _SHAPE = range(5)


class Schedules(Struct):
    """A search for schedules no higher than `height`, which falls below each one `found`.

    `price` and `surcharge` have a row for each shape and a column for each list of prices; the
    surcharge is what a shape costs more than its type's cheapest. A frame has the level, the free
    section there, the largest section that had room just below, the next shape to try, and the
    shape that it started or -1. Its row of `cost` is the total with losses, and its row of `idle`
    what the boxes at its level leave of the limit. `left` codes the `stock` as one number, with a
    `digit` for each type. A row of `memory` is a key, then 1 more than a level that led nowhere.
    """

    boxes: Boxes
    section: Ints
    price: Table
    limit: Ints
    surcharge: Table
    stock: Ints
    digit: Ints
    frames: Table
    cost: Table
    idle: Table
    shape: Ints
    end: Ints
    found_shape: Ints
    found_end: Ints
    key: Ints
    memory: Table
    height: int
    left: int
    placed: int
    depth: int = 0
    work: int = 0


def can_schedule(boxes: Boxes, height: int) -> bool:
    """Whether the search is worth trying, and its numbers fit 64 bits."""
    if boxes.most.sum() > _MOST_BOXES or max(height, boxes.size[:, -1].max()) >= UNIT:
        return False
    return math.prod((boxes.most + 1).tolist()) < HUGE


def new_schedules(boxes: Boxes, height: int, more_prices: list[Prices]) -> Schedules:
    sections, heights, starts = cross_sections(boxes), boxes.size[:, -1], boxes.first_shape[:-1]
    lists = [sections, *[prices for prices in more_prices if prices.limit <= 2 * UNIT]]
    price = np.stack([prices.each for prices in lists], axis=1)
    limit = np.array([prices.limit for prices in lists])
    cheapest = np.minimum.reduceat(price * heights[:, None], starts)

    alone = np.minimum.reduceat(sections.each, starts) + sections.each.min() > sections.limit
    alone[-1] &= not alone.all()
    stock, count = np.where(alone, 0, boxes.most), int(boxes.most.sum())
    bottom = np.repeat(np.lexsort((heights, boxes.kind))[starts], boxes.most - stock)
    shape, end, level = ints(count), ints(count), int(heights[bottom].sum())
    shape[: len(bottom)], end[: len(bottom)] = bottom, heights[bottom].cumsum()

    frames = ints(2 * count + 2, _SHAPE + 1)
    frames[0] = level, sections.limit, -1, 0, -1
    cost, idle = ints(len(frames), len(lists)), np.tile(limit, (len(frames), 1))
    cost[0] = np.minimum(stock.astype(object).dot(cheapest) + limit.astype(object) * level, HUGE)
    digits = np.cumprod([1, *(stock + 1).tolist()])
    return Schedules(
        boxes=boxes,
        section=sections.each,
        price=price,
        limit=limit,
        surcharge=price * heights[:, None] - cheapest[boxes.kind],
        stock=stock,
        digit=digits,
        frames=frames,
        cost=cost,
        idle=idle,
        shape=shape,
        end=end,
        found_shape=ints(count),
        found_end=ints(count),
        key=ints(_KEY),
        memory=ints(min(_MEMORY_ROWS, 16 * int(digits[-1]) + 1), _KEY + 1),
        height=height,
        left=int(digits[-1]) - 1,
        placed=len(bottom),
    )


@entry
def lower(search: Schedules, budget: int) -> bool:
    """Search for about `budget` units of work. True when no schedule is as low as `height`."""
    boxes, frames, shapes = search.boxes, search.frames, len(search.boxes.size)
    until = search.work + budget
    while search.depth >= 0 and search.work < until:
        depth = search.depth
        shape = frames[depth, _NEXT]
        while shape < shapes and not (
            search.stock[boxes.kind[shape]]
            and frames[depth, _BELOW] < search.section[shape] <= frames[depth, _FREE]
        ):
            shape += 1
        search.work += 20 + 2 * (shape - frames[depth, _NEXT])
        frames[depth, _NEXT] = shape + 1
        if shape < shapes:
            _start(search, shape)
        elif shape == shapes:
            _rise(search)
        else:
            _back(search)
    return search.depth < 0


@kernel
def _top(search: Schedules) -> int:
    top = 0
    for box in range(search.placed):
        top = max(top, search.end[box])
    return top


@kernel
def _start(search: Schedules, shape: int) -> None:
    """Start a box at the present level. The boxes of one level go by rising shape."""
    boxes, frames, depth = search.boxes, search.frames, search.depth
    end, kind = frames[depth, _LEVEL] + boxes.size[shape, boxes.axes - 1], boxes.kind[shape]
    spare = search.height - end
    search.work += len(search.limit)
    for prices in range(len(search.limit)):
        cost = search.cost[depth, prices] + search.surcharge[shape, prices]
        spare = min(spare, search.limit[prices] * search.height - cost)
        search.cost[depth + 1, prices] = cost
        search.idle[depth + 1, prices] = search.idle[depth, prices] - search.price[shape, prices]
    if spare < 0:
        return
    search.shape[search.placed], search.end[search.placed] = shape, end
    if search.left == search.digit[kind]:
        top = max(end, _top(search))
        if top <= search.height:
            copy(search.found_shape, search.shape, len(search.shape))
            copy(search.found_end, search.end, len(search.end))
            search.height = top - 1
        return
    frames[depth + 1, _LEVEL] = frames[depth, _LEVEL]
    frames[depth + 1, _FREE] = frames[depth, _FREE] - search.section[shape]
    frames[depth + 1, _BELOW] = frames[depth, _BELOW]
    frames[depth + 1, _NEXT] = frames[depth + 1, _SHAPE] = shape
    search.stock[kind] -= 1
    search.left -= search.digit[kind]
    search.placed += 1
    search.depth += 1


@kernel
def _rise(search: Schedules) -> None:
    """Go up to the next end of a box."""
    frames, depth, level = search.frames, search.depth, HUGE
    floor, free, spare = frames[depth, _LEVEL], frames[depth, _FREE], 0
    search.work += 4 * search.placed + 2 * len(search.limit)
    for box in range(search.placed):
        level = min(level, search.end[box] if search.end[box] > floor else HUGE)
    if level >= search.height or _top(search) > search.height:
        return
    for prices in range(len(search.limit)):
        cost = search.cost[depth, prices] + search.idle[depth, prices] * (level - floor)
        spare = min(spare, search.limit[prices] * search.height - cost)
        search.cost[depth + 1, prices] = cost
        search.idle[depth + 1, prices] = search.idle[depth, prices]
    if spare < 0:
        return
    for box in range(search.placed):
        if search.end[box] == level:
            free += search.section[search.shape[box]]
            for prices in range(len(search.limit)):
                search.idle[depth + 1, prices] += search.price[search.shape[box], prices]
    frames[depth + 1, _LEVEL] = level
    frames[depth + 1, _FREE] = free
    below = -1
    for shape in range(len(search.boxes.size)):
        section = search.section[shape]
        is_barred = (section <= frames[depth, _FREE]) & (search.stock[search.boxes.kind[shape]] > 0)
        below = max(below, section if is_barred else -1)
    frames[depth + 1, _BELOW] = below
    frames[depth + 1, _NEXT] = 0
    frames[depth + 1, _SHAPE] = -1
    search.depth += 1
    row = _row(search)
    known = row >= 0 and 0 < search.memory[row, _KEY] <= level + 1
    for column in range(_KEY if known else 0):
        known &= search.memory[row, column] == search.key[column]
    if known:
        search.depth -= 1


@kernel
def _back(search: Schedules) -> None:
    shape = search.frames[search.depth, _SHAPE]
    if shape >= 0:
        search.stock[search.boxes.kind[shape]] += 1
        search.left += search.digit[search.boxes.kind[shape]]
        search.placed -= 1
    else:
        row = _row(search)
        if row >= 0:
            for column in range(_KEY):
                search.memory[row, column] = search.key[column]
            search.memory[row, _KEY] = search.frames[search.depth, _LEVEL] + 1
    search.depth -= 1


@kernel
def _row(search: Schedules) -> int:
    """Write the present level's key, and return its row in memory; -1 if the key is too long."""
    key, level, used = search.key, search.frames[search.depth, _LEVEL], 2
    search.work += 100 + 2 * search.placed
    fill(key, 0, _KEY)
    key[0], key[1] = search.left, search.frames[search.depth, _BELOW]
    for box in range(search.placed):
        if search.end[box] > level:
            if used == _KEY:
                return -1
            word, place = search.end[box] - level << 31 | search.section[search.shape[box]], used
            while place > 2 and key[place - 1] > word:
                key[place] = key[place - 1]
                place -= 1
            key[place] = word
            used += 1
    mixed = 0
    for column in range(used):
        mixed = (mixed * 1_000_003 + key[column]) % 2_147_483_629
    return mixed % len(search.memory)
