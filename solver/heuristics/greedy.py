"""A partial packing of blocks, and the rule that rates a block for a space."""

import numpy as np

from solver.heuristics.blocks import BOXES, END, START, Blocks, share
from solver.heuristics.spaces import Spaces, anchor, drop, extent, nearest, occupy
from solver.native.arithmetic import HUGE, Random, bit_length, uniform
from solver.native.arrays import copy
from solver.native.kernels import entry, kernel
from solver.native.structs import Floats, Ints, Struct, Table, ints

_KEY_AXES = 4
_KEY_BITS = 14
_GUARDS = sum(1 << (_KEY_BITS + 1) * axis + _KEY_BITS for axis in range(_KEY_AXES))
_SOLD_OUT = _GUARDS
"""A key that fits no space."""

# The first entries of `Greedy.tally`, after the block columns VALUE, REQUIRED, BOXES and MARK.
PLACED = 4
STOCK = 5


class Greedy(Struct):
    """`tally` sums the placed blocks' facts, counts them, and ends with each lot's stock.

    `thrift` is the power with which waste lowers a rating. `snug` raises it for each axis on which
    the gap is at most `slack` times the block's size.

    `order` lists `listed` blocks by falling `priority`. Their `keys` hold their rounded sizes in
    one word, so that one subtraction shows most of those that cannot fit a space.
    `waste[axis, gap >> shift[axis]]` is the part of a gap that no row of boxes can fill.
    """

    blocks: Blocks
    spaces: Spaces
    tally: Ints
    placed: Table
    priority: Floats
    block_worth: Floats
    order: Ints
    keys: Ints
    fresh_keys: Ints
    waste: Table
    shift: Ints
    choices: Ints
    ratings: Floats
    listed: int = 0
    space: int = 0
    worth: float = 0.0
    thrift: int = 1
    snug: float = 1.0
    slack: float = 0.0


def greedy_for(
    blocks: Blocks, spaces: Spaces, most_placed: int, steps: int, choices: int
) -> Greedy:
    """`steps` is how finely gaps are told apart; `choices` is the most that `rate` can give."""
    axes = blocks.boxes.axes
    greedy = Greedy(
        blocks=blocks,
        spaces=spaces,
        tally=ints(STOCK + blocks.lots),
        placed=np.empty((most_placed, axes + 1), np.int64),
        priority=np.empty(blocks.count),
        block_worth=np.empty(blocks.count),
        order=np.empty(blocks.count, np.int64),
        keys=np.empty(blocks.count, np.int64),
        fresh_keys=np.empty(blocks.count, np.int64),
        waste=ints(axes, steps),
        shift=ints(axes),
        choices=np.empty(choices, np.int64),
        ratings=np.empty(choices),
    )
    _measure_gaps(greedy)
    return greedy


@entry
def _measure_gaps(greedy: Greedy) -> None:
    boxes, waste = greedy.blocks.boxes, greedy.waste
    for axis in range(boxes.axes):
        shift = bit_length(boxes.container[axis] // waste.shape[1])
        steps = (boxes.container[axis] >> shift) + 1
        narrowest = HUGE
        waste[axis, 0] = 1  # at first, 1 marks the sums of sizes
        for shape in range(len(boxes.size)):
            narrowest = min(narrowest, boxes.size[shape, axis])
            size = max(boxes.size[shape, axis] >> shift, 1)
            if not waste[axis, size]:
                for length in range(size, steps):
                    waste[axis, length] |= waste[axis, length - size]
        reached = 0
        for length in range(steps):
            reached = length if waste[axis, length] else reached
            waste[axis, length] = length - reached << shift
        greedy.shift[axis] = shift
        greedy.spaces.narrowest[axis] = narrowest


@entry
def prioritize(
    greedy: Greedy,
    count: int,
    random: Random,
    lead: int,
    bulk: float,
    greed: float,
    spread: float,
    noise: float,
) -> None:
    """Give the first `count` blocks the part of their rating that does not depend on the space.

    `bulk` is the power of the side along `lead`, `greed` that of the density, and `spread`
    that of the number of boxes, which counts against a block: small boxes are of more use later.
    """
    blocks, container = greedy.blocks, greedy.spaces.container
    for block in range(count):
        worth = 0.0
        for part in range(blocks.facts[block, START], blocks.facts[block, END]):
            worth += blocks.worth[blocks.parts[part, 0]] * blocks.parts[part, 1]
        greedy.block_worth[block] = worth
        volume = share(blocks.size, block, container)
        priority = (
            volume * (worth / volume) ** greed * float(blocks.size[block, lead]) ** (bulk - 1)
        )
        priority *= (1 + noise * uniform(random)) / float(blocks.facts[block, BOXES]) ** spread
        greedy.priority[block] = priority


@kernel
def _in_stock(greedy: Greedy, block: int) -> bool:
    blocks = greedy.blocks
    for part in range(blocks.facts[block, START], blocks.facts[block, END]):
        if greedy.tally[STOCK + blocks.parts[part, 0]] < blocks.parts[part, 1]:
            return False
    return True


@kernel
def _key_field(greedy: Greedy, axis: int, length: int) -> int:
    return length >> greedy.shift[axis] << (_KEY_BITS + 1) * axis if axis < _KEY_AXES else 0


@kernel
def shortlist(greedy: Greedy, ranking: Ints) -> None:
    """List those of the ranked blocks that are still in stock."""
    listed = 0
    for index in range(len(ranking)):
        block = ranking[index]
        if _in_stock(greedy, block):
            key = 0
            for axis in range(len(greedy.shift)):
                key |= _key_field(greedy, axis, greedy.blocks.size[block, axis])
            greedy.order[listed] = block
            greedy.fresh_keys[listed] = key
            listed += 1
    greedy.listed = listed
    greedy.spaces.work += 8 * len(ranking)
    copy(greedy.keys, greedy.fresh_keys, listed)


@kernel
def _rating(greedy: Greedy, block: int) -> float:
    """The priority, less for gaps that will be wasted and more for a snug fit; -1 for no fit."""
    used, rating = 1.0, greedy.priority[block]
    for axis in range(len(greedy.shift)):
        size = greedy.blocks.size[block, axis]
        gap = extent(greedy.spaces, greedy.space, axis) - size
        if gap < 0:
            return -1.0
        used *= size / (size + greedy.waste[axis, gap >> greedy.shift[axis]])
        rating *= greedy.snug if gap <= greedy.slack * size else 1.0
    for _ in range(greedy.thrift):
        rating *= used
    return rating


@kernel
def rate(greedy: Greedy, wanted: int) -> int:
    """Choose the next space, and put its best blocks into `choices`.

    Returns how many there are, at most `wanted`: 0 when the packing is complete, and -1 when it
    only dropped a useless space.
    """
    spaces, keys, ratings, choices = greedy.spaces, greedy.keys, greedy.ratings, greedy.choices
    if spaces.count == 0 or greedy.tally[PLACED] == len(greedy.placed):
        return 0
    greedy.space = nearest(spaces)
    room, bonus = _GUARDS, 1.0
    for axis in range(len(greedy.shift)):
        room |= _key_field(greedy, axis, extent(spaces, greedy.space, axis))
        bonus *= greedy.snug
    found, floor, index, rated = 0, -1.0, 0, 0
    for index in range(greedy.listed):
        if room - keys[index] & _GUARDS != _GUARDS:
            continue
        block = greedy.order[index]
        rated += 1
        if greedy.priority[block] * bonus <= floor:
            break
        if not _in_stock(greedy, block):
            keys[index] = _SOLD_OUT
            continue
        rating = _rating(greedy, block)
        if rating > floor:
            found = min(found + 1, wanted)
            place = found - 1
            while place and ratings[place - 1] < rating:
                ratings[place] = ratings[place - 1]
                choices[place] = choices[place - 1]
                place -= 1
            ratings[place] = rating
            choices[place] = block
            if found == wanted:
                floor = ratings[found - 1]
    spaces.work += 60 + spaces.count + index // 2 + 10 * rated
    if found == 0:
        drop(spaces, greedy.space)
        return -1
    return found


@kernel
def commit(greedy: Greedy) -> None:
    """Add the block that stands in the next row of `placed`."""
    blocks, tally, row = greedy.blocks, greedy.tally, greedy.tally[PLACED]
    block = greedy.placed[row, len(greedy.shift)]
    for column in range(PLACED):
        tally[column] += blocks.facts[block, column]
    for part in range(blocks.facts[block, START], blocks.facts[block, END]):
        tally[STOCK + blocks.parts[part, 0]] -= blocks.parts[part, 1]
    tally[PLACED] += 1
    greedy.worth += greedy.block_worth[block]
    occupy(greedy.spaces, greedy.placed, row, blocks.size)


@kernel
def place(greedy: Greedy, block: int) -> None:
    """Put a block into the chosen space; -1 gives the space up."""
    if block < 0:
        drop(greedy.spaces, greedy.space)
        return
    row, axes = greedy.tally[PLACED], len(greedy.shift)
    for axis in range(axes):
        size = greedy.blocks.size[block, axis]
        greedy.placed[row, axis] = anchor(greedy.spaces, greedy.space, axis, size)
    greedy.placed[row, axes] = block
    commit(greedy)


def state_words(greedy: Greedy) -> int:
    """The length of a row that `save` can keep any partial packing in."""
    return 3 + len(greedy.tally) + greedy.placed.size + greedy.spaces.rows.size


@kernel
def save(greedy: Greedy, states: Table, state: int) -> None:
    spaces, tally, at = greedy.spaces, greedy.tally, 3
    states[state, 0] = spaces.count
    states[state, 1] = greedy.space
    states[state, 2] = int(greedy.worth * 2.0**56)
    for index in range(len(tally)):
        states[state, at + index] = tally[index]
    at += len(tally)
    for part in range(2):
        table = greedy.placed if part else spaces.rows
        for row in range(tally[PLACED] if part else spaces.count):
            for column in range(table.shape[1]):
                states[state, at] = table[row, column]
                at += 1
    spaces.work += at


@kernel
def load(greedy: Greedy, states: Table, state: int) -> None:
    spaces, tally, at = greedy.spaces, greedy.tally, 3
    spaces.count = states[state, 0]
    greedy.space = states[state, 1]
    greedy.worth = states[state, 2] / 2.0**56
    for index in range(len(tally)):
        tally[index] = states[state, at + index]
    at += len(tally)
    for part in range(2):
        table = greedy.placed if part else spaces.rows
        for row in range(tally[PLACED] if part else spaces.count):
            for column in range(table.shape[1]):
                table[row, column] = states[state, at]
                at += 1
    copy(greedy.keys, greedy.fresh_keys, greedy.listed)
    spaces.work += at + greedy.listed // 8
