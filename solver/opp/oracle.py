"""Answers "do these boxes fit?" for a search that adds and removes boxes at the end of a list.

The list is by falling volume. The oracle keeps a packing of a prefix and extends it a box at a
time, so the large boxes are decided first. Where a prefix is too hard, it shares its work between
that prefix and the whole list. A refuted set is shrunk to a small *core*.
"""

from collections.abc import Generator, Sequence

from solver.native.arithmetic import HUGE
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.notes import OWED, PACKING, SPENT, Notes, find, find_or_add, key_of, new_notes
from solver.opp.portfolio import SCALES, Portfolio, glance, new_portfolio, pursue, work_done
from solver.opp.question import FITS, OPEN, REFUTED
from solver.task import Boxes, Layout

PAUSED = 3
SLICE = 2_000_000
"""The work between two looks at the clock."""
_WORTH_A_NOTE = 20_000
_IDLE, _PREFIX, _WHOLE, _SHRINKING = range(4)


class Oracle(Struct):
    """The list is `kinds[:count]`; `shape` and `position` pack its first `packed` boxes.

    After a refutation, `core[:core_size]` holds the places in the list of boxes that do not fit.
    `patience` is the most work for one attempt on the whole list.
    """

    portfolio: Portfolio
    notes: Notes
    kinds: Ints
    count: int = 0
    packed: int = 0
    shape: Ints
    position: Table
    core: Ints
    core_size: int = 0
    patience: int = 0
    first_attempt: int = 100_000
    shrinking: float = 1.0
    stage: int = _IDLE
    searching: bool = False
    key: int = 0
    began: int = 0
    allowance: int = 0
    owed: int = 0
    left_out: int = 0
    by_scale: bool = False
    log: Table
    logged: int = 0


def new_oracle(boxes: Boxes, room: int, seed: int, notes: Notes | None = None) -> Oracle:
    """An oracle for lists of up to `room` boxes. It searches no more than 200, fewer in many axes."""
    capacity = max(2, min(room, 200, int((120_000 / boxes.axes) ** 0.5)))
    return Oracle(
        portfolio=new_portfolio(boxes, capacity, seed),
        notes=notes or new_notes(boxes.axes),
        kinds=ints(room),
        shape=ints(capacity),
        position=ints(capacity, boxes.axes),
        core=ints(capacity),
        log=ints(100000, 50),
    )


def decide(
    oracle: Oracle, kinds: Sequence[int] | Ints, patience: int = HUGE
) -> Generator[None, None, int]:
    """FITS, REFUTED, or OPEN if `patience` ran out, for one box of each of the sorted `kinds`."""
    same = 0
    while same < min(oracle.packed, len(kinds)) and oracle.kinds[same] == kinds[same]:
        same += 1
    oracle.kinds[: len(kinds)] = kinds
    oracle.count, oracle.packed, oracle.patience = len(kinds), same, patience
    oracle.stage, oracle.searching = _IDLE, False
    while (verdict := advance(oracle, SLICE)) == PAUSED:
        yield
    return verdict


def packed_layout(oracle: Oracle) -> Layout:
    """The packing of the first `packed` boxes. It changes with the next question."""
    return Layout(oracle.shape[: oracle.packed], oracle.position[: oracle.packed])


@entry
def advance(oracle: Oracle, budget: int) -> int:
    """Work on the list until there is a verdict, or for about `budget` units: then PAUSED."""
    portfolio = oracle.portfolio
    limit = work_done(portfolio) + budget
    while work_done(portfolio) < limit:
        if oracle.searching:
            verdict = pursue(portfolio)
        else:
            if oracle.stage == _SHRINKING:
                if not _next_subset(oracle):
                    oracle.stage = _IDLE
                    return REFUTED
            elif oracle.packed == oracle.count:
                return FITS
            elif not _next_prefix(oracle):
                return OPEN
            oracle.began = work_done(portfolio)
            _recall(oracle)
            verdict = glance(portfolio)
        spent = work_done(portfolio) - oracle.began
        oracle.searching = verdict == OPEN and spent < oracle.allowance
        if not oracle.searching:
            _conclude(oracle, verdict, spent)
    return PAUSED


@kernel
def _next_prefix(oracle: Oracle) -> bool:
    """Pick the first prefix that is not packed, or else the whole list, if either is due a try.

    The prefix is tried again once its open answer has cost twice its longest attempt.
    """
    sets, length = oracle.notes.sets, oracle.packed + 1
    if length > len(oracle.core):
        return False
    oracle.stage, oracle.allowance = _PREFIX, oracle.first_attempt
    note = find(oracle.notes, key_of(oracle.kinds, length))
    if note >= 0 and not sets[note, PACKING]:
        sets[note, OWED] += oracle.owed
        oracle.allowance = sets[note, OWED]
        if sets[note, OWED] < 2 * sets[note, SPENT]:
            oracle.stage, length = _WHOLE, min(oracle.count, len(oracle.core))
            note = find(oracle.notes, key_of(oracle.kinds, length))
            spent = sets[note, SPENT] if note >= 0 and not sets[note, PACKING] else 0
            oracle.allowance = max(oracle.first_attempt, 3 * spent)
            if spent >= oracle.patience:
                oracle.stage, oracle.owed = _IDLE, 0
                return False
    oracle.owed = 0
    for box in range(length):
        oracle.core[box] = box
    oracle.core_size = oracle.left_out = length
    _pose(oracle)
    return True


@kernel
def _next_subset(oracle: Oracle) -> bool:
    """Pick the core less one more of its boxes, smallest first, unless that is known to fit."""
    while oracle.left_out > 0 and oracle.core_size > 2:
        oracle.left_out -= 1
        last = oracle.core_size - 1
        if oracle.core[last - (oracle.left_out == last)] >= oracle.packed:
            _pose(oracle)
            return True
    return False


@kernel
def _pose(oracle: Oracle) -> None:
    """Hand the portfolio the core without its box `left_out`, seated as far as it is packed."""
    portfolio = oracle.portfolio
    portfolio.count = portfolio.seated = 0
    for index in range(oracle.core_size):
        if index != oracle.left_out:
            box = oracle.core[index]
            portfolio.kinds[portfolio.count] = oracle.kinds[box]
            if box < oracle.packed:
                portfolio.shape[portfolio.count] = oracle.shape[box]
                for axis in range(portfolio.boxes.axes):
                    portfolio.position[portfolio.count, axis] = oracle.position[box, axis]
                portfolio.seated += 1
            portfolio.count += 1
    oracle.key = key_of(portfolio.kinds, portfolio.count)


@kernel
def _recall(oracle: Oracle) -> None:
    """Seat the boxes as a note has them. Each is checked, as the rows may have been reused."""
    portfolio, notes = oracle.portfolio, oracle.notes
    boxes, note = portfolio.boxes, find(notes, oracle.key)
    first = notes.sets[note, PACKING] - 1 if note >= 0 else -1
    if first < 0 or first + portfolio.count > len(notes.packings):
        return
    for box in range(portfolio.count):
        row = notes.packings[first + box]
        shape = row[0]
        if boxes.kind[shape] != portfolio.kinds[box]:
            return
        portfolio.shape[box] = shape
        for axis in range(boxes.axes):
            room = boxes.container[axis] - boxes.size[shape, axis]
            portfolio.position[box, axis] = min(row[1 + axis], room)
        portfolio.seated = max(portfolio.seated, box + 1)


@kernel
def _conclude(oracle: Oracle, verdict: int, spent: int) -> None:
    portfolio = oracle.portfolio
    if spent > 300_000 and oracle.logged < len(oracle.log):
        entry = oracle.log[oracle.logged]
        oracle.logged += 1
        entry[0], entry[1], entry[2], entry[3] = verdict, spent, portfolio.decider, oracle.stage
        entry[4] = portfolio.count
        for box in range(min(45, portfolio.count)):
            entry[5 + box] = portfolio.kinds[box]
    if verdict == OPEN or (verdict == FITS and spent > _WORTH_A_NOTE):
        _take_note(oracle, verdict, spent)
    if oracle.stage == _SHRINKING:
        if verdict == REFUTED:
            oracle.core_size -= 1
            for index in range(oracle.left_out, oracle.core_size):
                oracle.core[index] = oracle.core[index + 1]
    elif verdict == FITS:
        oracle.packed = portfolio.count
        for box in range(portfolio.count):
            oracle.shape[box] = portfolio.repair.shape[box]
            for axis in range(portfolio.boxes.axes):
                oracle.position[box, axis] = portfolio.repair.low[axis, box]
    elif verdict == REFUTED:
        oracle.by_scale = portfolio.decider == SCALES
        oracle.stage = _SHRINKING
        oracle.allowance = int(oracle.shrinking * (spent + 5_000))
        if oracle.by_scale or not oracle.allowance:
            oracle.left_out = 0
    elif oracle.stage == _WHOLE:
        oracle.owed += spent


@kernel
def _take_note(oracle: Oracle, verdict: int, spent: int) -> None:
    notes, repair = oracle.notes, oracle.portfolio.repair
    note = notes.sets[find_or_add(notes, oracle.key)]
    note[SPENT], note[PACKING] = max(note[SPENT], spent), 0
    if oracle.stage == _PREFIX:
        note[OWED] = 0
    if verdict == FITS:
        first = notes.rows_used
        if first + repair.count > len(notes.packings):
            first = 0
        notes.rows_used = first + repair.count
        for box in range(repair.count):
            notes.packings[first + box, 0] = repair.shape[box]
            for axis in range(repair.boxes.axes):
                notes.packings[first + box, 1 + axis] = repair.low[axis, box]
        note[PACKING] = first + 1
