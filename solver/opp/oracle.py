"""Answers "do these boxes fit?" for a search that adds and removes boxes at the end of a list.

The list is by falling volume. The oracle keeps a packing of a prefix and extends it a box at a
time, so the large boxes are decided first and a refutation is short. But the whole list is tighter,
and often easier to refute: a second portfolio works on that meanwhile. Each goes on where it
stopped if its set comes up again.
"""

import weakref
from collections.abc import Generator, Sequence

from solver import components
from solver.bounds.products import new_products
from solver.native.arithmetic import HUGE
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.exact import FIRST_SWEEP
from solver.opp.notes import Notes, is_noted, new_notes, note, recall
from solver.opp.portfolio import Portfolio, glance, new_portfolio, pursue, retire
from solver.opp.question import FITS, OPEN, REFUTED
from solver.task import Boxes, Layout

PAUSED = 3
SLICE = 2_000_000
"""The work between two looks at the clock."""
MOST_BOXES = 200
_WORTH_A_NOTE = 20_000
_HEAD_START = 10_000
_BIAS = 2.0


class Oracle(Struct):
    """The list is `kinds[:count]`; `shape` and `position` pack its first `packed` boxes.

    After a refutation, its first `refuted` boxes do not fit. `patience` is the most work for one
    list, and the prefix gets `bias` times as much of it as the whole.
    """

    boxes: Boxes
    prefix: Portfolio
    whole: Portfolio
    notes: Notes
    off: int
    kinds: Ints
    count: int = 0
    packed: int = 0
    refuted: int = 0
    shape: Ints
    position: Table
    patience: int = 0
    bias: float = _BIAS
    busy: bool = False
    on_whole: bool = False
    prefix_began: int = 0
    whole_began: int = 0
    prefix_posed: bool = False
    whole_posed: bool = False
    notes_seen: int = 0


def new_oracle(
    boxes: Boxes, room: int, seed: int, notes: Notes | None = None, off: int = 0
) -> Oracle:
    """An oracle for lists of up to `room` boxes. It packs `MOST_BOXES`, and fewer in many axes."""
    capacity = max(2, min(room, MOST_BOXES, int((3 * MOST_BOXES**2 / boxes.axes) ** 0.5)))
    products = new_products(boxes)
    oracle = Oracle(
        boxes=boxes,
        prefix=new_portfolio(products, capacity, seed, off),
        whole=new_portfolio(products, capacity, seed + 1, off),
        notes=notes or new_notes(boxes.axes),
        off=off,
        kinds=ints(room),
        shape=ints(capacity),
        position=ints(capacity, boxes.axes),
    )
    weakref.finalize(oracle, retire, oracle.prefix, oracle.whole)
    return oracle


def decide(
    oracle: Oracle, kinds: Sequence[int] | Ints, patience: int = HUGE
) -> Generator[None, None, int]:
    """FITS, REFUTED, or OPEN if `patience` ran out, for one box of each of the sorted `kinds`."""
    same = 0
    while same < min(oracle.packed, len(kinds)) and oracle.kinds[same] == kinds[same]:
        same += 1
    oracle.kinds[: len(kinds)] = kinds
    oracle.count, oracle.packed, oracle.patience, oracle.busy = len(kinds), same, patience, False
    while (verdict := advance(oracle, SLICE)) == PAUSED:
        yield
    return verdict


def packed_layout(oracle: Oracle) -> Layout:
    """The packing of the first `packed` boxes. It changes with the next question."""
    return Layout(oracle.shape[: oracle.packed], oracle.position[: oracle.packed])


def specialize(oracle: Oracle, part: int | None, is_last: bool) -> None:
    """Favour one part of the work on a list that several workers share; with None, all parts.

    The parts are the prefix and the whole, unless they are the same, and then the two sweeps.
    """
    oracle.bias = _BIAS
    oracle.prefix.share[:] = oracle.whole.share[:] = 1.0
    if part is None:
        return
    if not is_last:
        oracle.bias = 0.05 if part % 2 else 20.0
        if part < 2:
            return
        part //= 2
    left_to_others = FIRST_SWEEP + 1 - part % 2
    oracle.prefix.share[left_to_others] = oracle.whole.share[left_to_others] = 0.05


@kernel
def work_done(oracle: Oracle) -> int:
    return oracle.prefix.work + oracle.whole.work


@kernel
def work_on_list(oracle: Oracle) -> int:
    return work_done(oracle) - oracle.prefix_began - oracle.whole_began


@entry
def advance(oracle: Oracle, budget: int) -> int:
    """Work on the list until there is a verdict, or for about `budget` units: then PAUSED."""
    if not oracle.busy:
        oracle.prefix_posed = oracle.whole_posed = False
        oracle.prefix_began, oracle.whole_began = oracle.prefix.work, oracle.whole.work
        oracle.refuted = 0
    elif oracle.notes_seen != oracle.notes.rows_used and is_noted(oracle.notes, oracle.prefix):
        oracle.prefix_posed = oracle.prefix.is_open = False  # another worker has packed it
    limit, verdict = work_done(oracle) + budget, PAUSED
    while verdict == PAUSED and work_done(oracle) < limit:
        verdict = _step(oracle)
    oracle.busy, oracle.notes_seen = verdict == PAUSED, oracle.notes.rows_used
    return verdict


@kernel
def _step(oracle: Oracle) -> int:
    """One step on the first prefix that is not packed, or on the whole list."""
    length = min(oracle.count, len(oracle.shape))
    if oracle.packed == length:
        return FITS if length == oracle.count else OPEN
    if work_on_list(oracle) > oracle.patience:
        return OPEN
    if oracle.packed + 1 == length or oracle.off & components.WHOLE_LIST:
        oracle.on_whole = oracle.whole_posed
    else:
        due = (oracle.whole.work - oracle.whole_began) * oracle.bias + _HEAD_START
        oracle.on_whole = due < oracle.prefix.work - oracle.prefix_began
    portfolio = oracle.whole if oracle.on_whole else oracle.prefix
    if oracle.whole_posed if oracle.on_whole else oracle.prefix_posed:
        verdict = pursue(portfolio)
    else:
        verdict = _take_up(oracle, portfolio, length if oracle.on_whole else oracle.packed + 1)
    if oracle.on_whole:
        oracle.whole_posed = True
    else:
        oracle.prefix_posed = verdict == OPEN
    if verdict == REFUTED:
        oracle.refuted = portfolio.count
        return REFUTED
    if verdict == FITS:
        _keep_packing(oracle, portfolio)
    return PAUSED


@kernel
def _take_up(oracle: Oracle, portfolio: Portfolio, count: int) -> int:
    """Hand a portfolio the first `count` boxes, seated as far as they are packed."""
    same = portfolio.is_open and portfolio.count == count
    for box in range(count):
        same &= portfolio.kinds[box] == oracle.kinds[box]
        portfolio.kinds[box] = oracle.kinds[box]
    if same:
        return OPEN
    portfolio.count, portfolio.seated = count, oracle.packed
    for box in range(oracle.packed):
        portfolio.shape[box] = oracle.shape[box]
        for axis in range(oracle.boxes.axes):
            portfolio.position[box, axis] = oracle.position[box, axis]
    recall(oracle.notes, portfolio)
    return glance(portfolio)


@kernel
def _keep_packing(oracle: Oracle, portfolio: Portfolio) -> None:
    if portfolio.work - portfolio.began > _WORTH_A_NOTE and not oracle.off & components.NOTES:
        note(oracle.notes, portfolio.kinds, portfolio.repair)
    oracle.packed = portfolio.count
    for box in range(portfolio.count):
        oracle.shape[box] = portfolio.repair.shape[box]
        for axis in range(oracle.boxes.axes):
            oracle.position[box, axis] = portfolio.repair.low[axis, box]
