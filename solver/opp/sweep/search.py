"""Depth-first search over schedules; the learning engine stacks each full one.

The first round is *eager*: a box does not start where the column before it had room for it. Any
schedule can be made eager by moving boxes back, so if there is no eager one, nothing fits. If
there are some but none can be stacked, a second round goes through all schedules.
"""

from solver.native.arrays import copy
from solver.native.kernels import kernel
from solver.opp.learning.model import begin, finish, fix
from solver.opp.learning.search import run_learner
from solver.opp.question import FITS, OPEN, REFUTED, Question, least_size
from solver.opp.sweep.memory import forget, is_dead_end, remember_dead_end
from solver.opp.sweep.prices import can_pay, charge, set_prices
from solver.opp.sweep.state import (
    BOX,
    FREE,
    GAP,
    LONGEST_SIDE,
    MOST_BOXES,
    NEXT,
    SEEN,
    SPARE,
    TIME,
    UNTIL,
    Sweep,
)
from solver.opp.sweep.waste import has_room


@kernel
def can_sweep(question: Question) -> bool:
    if question.axes != 2 or question.count > MOST_BOXES:
        return False
    return max(question.container[0], question.container[1]) <= LONGEST_SIDE


@kernel
def start_sweep(sweep: Sweep, eager: bool) -> None:
    question = sweep.question
    for box in range(question.count):
        for row in range(question.first_shape[box], question.first_shape[box + 1]):
            sweep.owner[row] = box
        for axis in range(2):
            order, place = sweep.by_size[axis], box
            while place and question.size[order[place - 1], axis] < question.size[box, axis]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = box
    sweep.eager, sweep.stacking, sweep.priced = eager, False, False
    sweep.pricing_at = sweep.work + 100 * question.count**2
    sweep.waiting = (1 << question.count) - 1
    sweep.placed = sweep.schedules = sweep.moves = sweep.reach = 0
    sweep.depth = -1
    forget(sweep)
    spare = question.container[0] * question.container[1]
    for box in range(question.count):
        size = question.size[question.first_shape[box]]
        spare -= size[0] * size[1]
    _open(sweep, 0, question.container[1 - sweep.along], 0, spare)


@kernel
def run_sweep(sweep: Sweep, budget: int) -> int:
    """Search for about `budget` units of work. A packing goes into the question."""
    limit = sweep.work + budget
    if sweep.work >= sweep.pricing_at and not sweep.priced:
        set_prices(sweep)
    while sweep.work < limit:
        if sweep.stacking:
            if _stack(sweep, limit - sweep.work):
                return FITS
        elif sweep.depth >= 0:
            _step(sweep)
        elif sweep.eager and sweep.schedules:
            start_sweep(sweep, False)
        else:
            return REFUTED
    return OPEN


@kernel
def _open(sweep: Sweep, time: int, free: int, gap: int, spare: int) -> None:
    """Push the first frame of a new time. The boxes that end then add to `free`."""
    sweep.depth += 1
    frame = sweep.frames[sweep.depth]
    frame[UNTIL] = sweep.question.container[sweep.along]
    for index in range(sweep.placed):
        box = sweep.by_end[index]
        if sweep.end[box] > time:
            frame[UNTIL] = sweep.end[box]
        elif sweep.end[box] == time:
            free += sweep.height[box]
        else:
            break
    frame[TIME], frame[FREE], frame[GAP], frame[SPARE] = time, free, gap, spare
    frame[NEXT], frame[BOX], frame[SEEN] = 0, -1, sweep.schedules
    sweep.moves += 1
    sweep.reach += sweep.placed
    sweep.nodes += 1
    sweep.work += 40


@kernel
def _pop(sweep: Sweep) -> None:
    box = sweep.frames[sweep.depth, BOX]
    sweep.depth -= 1
    if box >= 0:
        sweep.waiting |= 1 << box
        charge(sweep, box, 1)
        sweep.placed -= 1
        found = False
        for index in range(sweep.placed):
            found |= sweep.by_end[index] == box
            if found:
                sweep.by_end[index] = sweep.by_end[index + 1]


@kernel
def _step(sweep: Sweep) -> None:
    """Try the frame's next shape; after the last, move on in time; after that, go back."""
    question, frame = sweep.question, sweep.frames[sweep.depth]
    rows = question.first_shape[question.count]
    for row in range(frame[NEXT], rows):
        box = sweep.owner[row]
        is_next_twin = not question.twin[box] or not sweep.waiting >> (box - 1) & 1
        if (
            sweep.waiting >> box & 1
            and is_next_twin
            and frame[GAP] < question.size[row, 1 - sweep.along] <= frame[FREE]
            and frame[TIME] + question.size[row, sweep.along] <= question.container[sweep.along]
        ):
            frame[NEXT] = row + 1
            _place(sweep, box, row)
            return
    if frame[NEXT] <= rows:
        frame[NEXT] = rows + 1
        _move_on(sweep)
        return
    if frame[BOX] < 0 and frame[SEEN] == sweep.schedules:
        remember_dead_end(sweep)
    _pop(sweep)


@kernel
def _place(sweep: Sweep, box: int, row: int) -> None:
    question, frame = sweep.question, sweep.frames[sweep.depth]
    end = frame[TIME] + question.size[row, sweep.along]
    sweep.start[box], sweep.end[box], sweep.row[box] = frame[TIME], end, row
    sweep.height[box] = question.size[row, 1 - sweep.along]
    index = sweep.placed
    while index and sweep.end[sweep.by_end[index - 1]] < end:
        sweep.by_end[index] = sweep.by_end[index - 1]
        index -= 1
    sweep.by_end[index] = box
    sweep.placed += 1
    sweep.waiting ^= 1 << box
    charge(sweep, box, -1)
    child = sweep.frames[sweep.depth + 1]
    copy(child, frame, len(frame))
    child[FREE], child[UNTIL] = frame[FREE] - sweep.height[box], min(frame[UNTIL], end)
    child[NEXT], child[BOX], child[SEEN] = question.first_shape[box + 1], box, sweep.schedules
    sweep.depth += 1
    sweep.nodes += 1
    sweep.work += 40
    if not sweep.waiting:
        _start_stacking(sweep)
    elif not (can_pay(sweep) if sweep.priced else has_room(sweep)):
        _pop(sweep)


@kernel
def _move_on(sweep: Sweep) -> None:
    """Go to the next end of a box.

    Box 0 or its first twin starts in the first half of its range: mirror the packing if not.
    """
    question, frame = sweep.question, sweep.frames[sweep.depth]
    time, width = frame[UNTIL], question.container[sweep.along]
    spare = frame[SPARE] - frame[FREE] * (time - frame[TIME])
    is_late = sweep.waiting & 1 and 2 * time > width - least_size(question, 0, sweep.along)
    if time == width or spare < 0 or is_late or (sweep.eager and _could_merge(sweep)):
        return
    _open(sweep, time, frame[FREE], frame[FREE] if sweep.eager else 0, spare)
    if not can_pay(sweep) or is_dead_end(sweep) or not has_room(sweep):
        _pop(sweep)


@kernel
def _could_merge(sweep: Sweep) -> bool:
    """Whether two boxes that start now make up, one upon the other, a box that is left to wait.

    The schedule with those places exchanged is as good, and starts fewer boxes this early.
    """
    question, frames, depth = sweep.question, sweep.frames, sweep.depth
    while frames[depth, BOX] > 0 and not question.turning:
        box, earlier = frames[depth, BOX], depth - 1
        width = question.size[box, sweep.along]
        while frames[earlier, BOX] > 0:
            if sweep.end[frames[earlier, BOX]] == sweep.end[box]:
                height = sweep.height[box] + sweep.height[frames[earlier, BOX]]
                for other in range(question.count):
                    size = question.size[other]
                    is_match = size[sweep.along] == width and size[1 - sweep.along] == height
                    if is_match and sweep.waiting >> other & 1:
                        return True
            earlier -= 1
        depth -= 1
    return False


@kernel
def _start_stacking(sweep: Sweep) -> None:
    question, stacker = sweep.question, sweep.stacker
    fixed = stacker.question
    fixed.count = question.count
    for axis in range(2):
        fixed.container[axis] = question.container[axis]
        for box in range(question.count):
            fixed.size[box, axis] = question.size[sweep.row[box], axis]
    begin(stacker)
    for box in range(question.count):
        fix(stacker, box, sweep.along, sweep.start[box])
    before = stacker.work
    finish(stacker)
    sweep.work += stacker.work - before
    sweep.schedules += 1
    sweep.stacking = True


@kernel
def _stack(sweep: Sweep, budget: int) -> bool:
    question, stacker = sweep.question, sweep.stacker
    before = stacker.work
    verdict = run_learner(stacker, budget)
    sweep.work += stacker.work - before
    if verdict == REFUTED:
        sweep.stacking = False
        _pop(sweep)
    for box in range(question.count if verdict == FITS else 0):
        question.turn[question.origin[box]] = sweep.row[box] - question.first_shape[box]
        for axis in range(2):
            question.position[question.origin[box], axis] = stacker.question.position[box, axis]
    return verdict == FITS
