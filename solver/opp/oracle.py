"""Answers "do these boxes fit?" for a search that adds and removes boxes at the end of a list.

The list is by falling volume. The oracle keeps a packing of a prefix and extends it a box at a
time, so the large boxes are decided first and a refutation is short. But the whole list is tighter,
and often easier to refute: a second portfolio works on that meanwhile. Each goes on where it
stopped if its set comes up again. A refuted set is then shrunk to a smaller *core*.
"""

from collections.abc import Generator, Sequence

from solver.bounds.products import new_products
from solver.native.arithmetic import HUGE
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.exact import FIRST_SWEEP
from solver.opp.notes import Notes, is_noted, new_notes, note, recall
from solver.opp.portfolio import (
    PRODUCTS,
    WEIGHING,
    Portfolio,
    glance,
    new_portfolio,
    pursue,
    retire,
)
from solver.opp.question import FITS, OPEN, REFUTED
from solver.task import Boxes, Layout

PAUSED = 3
SLICE = 2_000_000
"""The work between two looks at the clock."""
LOG = ints(100000, 50)
_WORTH_A_NOTE = 20_000


class Oracle(Struct):
    """The list is `kinds[:count]`; `shape` and `position` pack its first `packed` boxes.

    After a refutation, `core[:core_size]` holds the places in the list of boxes that do not fit.
    `patience` is the most work for one list.
    """

    boxes: Boxes
    prefix: Portfolio
    whole: Portfolio
    notes: Notes
    notes_seen: int = 0
    kinds: Ints
    count: int = 0
    packed: int = 0
    shape: Ints
    position: Table
    patience: int = 0
    busy: bool = False
    prefix_began: int = 0
    whole_began: int = 0
    prefix_posed: bool = False
    whole_posed: bool = False
    core: Ints
    core_size: int = 0
    refuted_whole: bool = False
    refuter: int = 0
    shrinking: bool = False
    shrink_until: int = 0
    left_out: int = 0
    effort: float = 0.0
    bias: float = 1.0
    lead: int = 10000
    log: Table
    logged: int = 0

    def __del__(self) -> None:
        retire(self.prefix)
        retire(self.whole)


def new_oracle(boxes: Boxes, room: int, seed: int, notes: Notes | None = None) -> Oracle:
    """An oracle for lists of up to `room` boxes. It packs at most 200, and fewer in many axes."""
    capacity = max(2, min(room, 200, int((120_000 / boxes.axes) ** 0.5)))
    products = new_products(boxes)
    return Oracle(
        boxes=boxes,
        prefix=new_portfolio(products, capacity, seed),
        whole=new_portfolio(products, capacity, seed + 1),
        notes=notes or new_notes(boxes.axes),
        kinds=ints(room),
        shape=ints(capacity),
        position=ints(capacity, boxes.axes),
        core=ints(capacity),
        log=LOG,
    )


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


@entry
def work_done(oracle: Oracle) -> int:
    return oracle.prefix.work + oracle.whole.work


@kernel
def work_on_list(oracle: Oracle) -> int:
    return work_done(oracle) - oracle.prefix_began - oracle.whole_began


def specialize(oracle: Oracle, part: int | None) -> None:
    """Favour one part of the work on a list that several workers share; with None, all parts."""
    sweep = side = None
    if part is not None:
        side, sweep = divmod(part % 4, 2) if oracle.boxes.axes == 2 else (part % 2, None)
        if oracle.boxes.axes == 2 and part < 2:
            side = None
    oracle.bias = 1.0 if side is None else (10.0, 0.1)[side]
    for portfolio in (oracle.prefix, oracle.whole):
        portfolio.share[:] = 1.0
        if sweep is not None:
            portfolio.share[FIRST_SWEEP + 1 - sweep] = 0.05


@entry
def advance(oracle: Oracle, budget: int) -> int:
    """Work on the list until there is a verdict, or for about `budget` units: then PAUSED."""
    if not oracle.busy:
        oracle.busy, oracle.shrinking = True, False
        oracle.prefix_posed = oracle.whole_posed = False
        oracle.prefix_began, oracle.whole_began = oracle.prefix.work, oracle.whole.work
    elif oracle.notes_seen != oracle.notes.rows_used and is_noted(oracle.notes, oracle.prefix):
        oracle.prefix_posed = oracle.prefix.is_open = False  # another worker has packed it
    oracle.notes_seen = oracle.notes.rows_used
    limit, verdict = work_done(oracle) + budget, PAUSED
    while verdict == PAUSED and work_done(oracle) < limit:
        verdict = _shrink(oracle) if oracle.shrinking else _extend(oracle)
    oracle.busy = verdict == PAUSED
    return verdict


@kernel
def _extend(oracle: Oracle) -> int:
    """One step on the first prefix that is not packed, or on the whole list."""
    length = min(oracle.count, len(oracle.core))
    if oracle.packed == length:
        return FITS if length == oracle.count else OPEN
    on_prefix = oracle.prefix.work - oracle.prefix_began
    on_whole = oracle.whole.work - oracle.whole_began
    if on_prefix + on_whole > oracle.patience:
        return OPEN
    is_whole = on_whole * oracle.bias + oracle.lead < on_prefix
    if oracle.packed + 1 == length:
        is_whole = oracle.whole_posed
    portfolio = oracle.whole if is_whole else oracle.prefix
    if oracle.whole_posed if is_whole else oracle.prefix_posed:
        verdict = pursue(portfolio)
    else:
        size = length if is_whole else oracle.packed + 1
        for box in range(size):
            oracle.core[box] = box
        oracle.core_size = oracle.left_out = size
        verdict = _take_up(oracle, portfolio)
    if is_whole:
        oracle.whole_posed = True
    else:
        oracle.prefix_posed = verdict == OPEN
    if verdict != OPEN:
        _log(oracle, portfolio, verdict, 2 if is_whole else 1)
    if verdict == FITS:
        _keep_packing(oracle, portfolio)
    elif verdict == REFUTED:
        _start_shrinking(oracle, portfolio)
        oracle.refuted_whole = is_whole
    return PAUSED


@kernel
def _log(oracle: Oracle, portfolio: Portfolio, verdict: int, stage: int) -> None:
    spent = _spent(portfolio) if portfolio.decider <= WEIGHING else 0
    if spent > 300_000 and oracle.logged < len(oracle.log):
        entry = oracle.log[oracle.logged]
        oracle.logged += 1
        entry[0], entry[1], entry[2], entry[3] = verdict, spent, portfolio.decider, stage
        entry[4] = portfolio.count
        for box in range(min(45, portfolio.count)):
            entry[5 + box] = portfolio.kinds[box]


@kernel
def _spent(portfolio: Portfolio) -> int:
    return portfolio.work - portfolio.began


@kernel
def _take_up(oracle: Oracle, portfolio: Portfolio) -> int:
    """Hand a portfolio the core less its box `left_out`, seated as far as the list is packed."""
    count, seated, same = 0, 0, portfolio.is_open
    for index in range(oracle.core_size):
        box = oracle.core[index]
        if index != oracle.left_out:
            same &= portfolio.kinds[count] == oracle.kinds[box]
            portfolio.kinds[count] = oracle.kinds[box]
            if box < oracle.packed:
                portfolio.shape[count] = oracle.shape[box]
                for axis in range(oracle.boxes.axes):
                    portfolio.position[count, axis] = oracle.position[box, axis]
                seated += 1
            count += 1
    if same and count == portfolio.count:
        return OPEN
    portfolio.count, portfolio.seated = count, seated
    recall(oracle.notes, portfolio)
    return glance(portfolio)


@kernel
def _keep_packing(oracle: Oracle, portfolio: Portfolio) -> None:
    if _spent(portfolio) > _WORTH_A_NOTE:
        note(oracle.notes, portfolio.kinds, portfolio.repair)
    oracle.packed = portfolio.count
    for box in range(portfolio.count):
        oracle.shape[box] = portfolio.repair.shape[box]
        for axis in range(oracle.boxes.axes):
            oracle.position[box, axis] = portfolio.repair.low[axis, box]


@kernel
def _start_shrinking(oracle: Oracle, portfolio: Portfolio) -> None:
    """A set refuted by a scale is left as it is: the scale says more than a core would."""
    for box in range(portfolio.count):
        oracle.core[box] = box
    oracle.core_size, oracle.refuter = portfolio.count, portfolio.decider
    oracle.left_out = 0 if oracle.refuter in (PRODUCTS, WEIGHING) else portfolio.count
    oracle.shrinking, oracle.whole_posed = True, False
    oracle.shrink_until = oracle.whole.work + int(oracle.effort * (_spent(portfolio) + 20_000))


@kernel
def _shrink(oracle: Oracle) -> int:
    """One step on the core less one of its boxes, smallest first."""
    if oracle.whole.work >= oracle.shrink_until:
        return REFUTED
    if oracle.whole_posed:
        verdict = pursue(oracle.whole)
    elif oracle.left_out == 0 or oracle.core_size <= 2:
        return REFUTED
    else:
        oracle.left_out -= 1
        last = oracle.core_size - 1
        is_packed = oracle.core[last - (oracle.left_out == last)] < oracle.packed
        verdict = FITS if is_packed else _take_up(oracle, oracle.whole)
    oracle.whole_posed = verdict == OPEN
    if verdict == REFUTED:
        _log(oracle, oracle.whole, verdict, 3)
        oracle.core_size -= 1
        for index in range(oracle.left_out, oracle.core_size):
            oracle.core[index] = oracle.core[index + 1]
    return PAUSED
