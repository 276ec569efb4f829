"""Does this set fit? The strategy of section 5.8: volumes, the heuristic, then the tree search.

Packing classes are for boxes of fixed size. Where boxes may turn, their shapes are chosen one box
after another, and the tree search tests each choice together with the boxes before it. Copies of
a type take their shapes in rising order, since they can be renumbered.
"""

from collections.abc import Generator

from solver.bounds.paper_scales import Scales, volume_exceeds
from solver.heuristics.placement_points import Packer, fill_container, new_packer, start_round
from solver.native.budget import SLICE, Budget
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, ints
from solver.opp.classes.rules import Rules
from solver.opp.classes.search import (
    DOES_NOT_FIT,
    FITS,
    PAUSED,
    ClassSearch,
    new_class_search,
    solve_opp,
    start_opp,
)
from solver.run import Run
from solver.task import Boxes, Task

TOO_MANY = 3
"""The answer when bounds and heuristic fail on more boxes than the tree search has room for."""

ASKED, NEXT_ROUND, PACKING, SEARCHING = range(4)


class Oracle(Struct):
    """Set `counts` to the copies of each type and `stage` to ASKED, then call `decide`.

    After FITS the packing is in `packer`. The packer and the search share `container`. `shape`
    holds the shapes of the `total` boxes, of which the search has the first `chosen`.
    """

    boxes: Boxes
    rules: Rules
    budget: Budget
    container: Ints
    scales: Scales
    packer: Packer
    search: ClassSearch
    counts: Ints
    shape: Ints
    rounds: int = 10
    stage: int = ASKED
    round: int = 0
    total: int = 0
    chosen: int = 0


def new_oracle(task: Task, scales: Scales, rules: Rules, seed: int) -> Oracle:
    boxes, container = task.boxes, task.boxes.container.copy()
    search = new_class_search(container, task.room, rules, scales.budget)
    return Oracle(
        boxes=boxes,
        rules=rules,
        budget=scales.budget,
        container=container,
        scales=scales,
        packer=new_packer(task, container, scales.budget, seed),
        search=search,
        counts=boxes.least.copy(),
        shape=ints(search.capacity),
    )


@kernel
def _list_boxes(oracle: Oracle) -> bool:
    """Give each box its type's first shape. False if there are too many boxes."""
    oracle.total = oracle.chosen = 0
    for kind in range(oracle.boxes.types):
        if oracle.total + oracle.counts[kind] > oracle.search.capacity:
            return False
        for _ in range(oracle.counts[kind]):
            oracle.shape[oracle.total] = oracle.boxes.first_shape[kind]
            oracle.total += 1
    return True


@kernel
def _is_last_shape(boxes: Boxes, shape: int) -> bool:
    return shape + 1 == boxes.first_shape[boxes.kind[shape] + 1]


@kernel
def _choose_more(oracle: Oracle, may_branch: bool) -> None:
    """Add the boxes with one shape left, and one with a choice if `may_branch`. Search them."""
    boxes, shape = oracle.boxes, oracle.shape
    while oracle.chosen < oracle.total:
        box = oracle.chosen
        kind = boxes.kind[shape[box]]
        follows = box > 0 and boxes.kind[shape[box - 1]] == kind
        shape[box] = shape[box - 1] if follows else boxes.first_shape[kind]
        if not _is_last_shape(boxes, shape[box]):
            if not may_branch:
                break
            may_branch = False
        oracle.chosen += 1
    start_opp(oracle.search, boxes.size, shape, oracle.chosen)


@kernel
def _turn_last_box(oracle: Oracle) -> bool:
    """Move the last box that has a further shape on to that shape. False if no box has one."""
    while oracle.chosen and _is_last_shape(oracle.boxes, oracle.shape[oracle.chosen - 1]):
        oracle.chosen -= 1
    if oracle.chosen:
        oracle.shape[oracle.chosen - 1] += 1
    return oracle.chosen > 0


@kernel
def _keep_packing(oracle: Oracle) -> None:
    packer = oracle.packer
    packer.placed = oracle.total
    for box in range(oracle.total):
        packer.shape[box] = oracle.shape[box]
        for axis in range(oracle.boxes.axes):
            packer.position[box, axis] = oracle.search.test.position[box, axis]


@entry
def decide(oracle: Oracle) -> int:
    """Work on the question: FITS, DOES_NOT_FIT, TOO_MANY, or PAUSED."""
    packer = oracle.packer
    while oracle.budget.left > 0:
        if oracle.stage == ASKED:
            if oracle.rules.volume_criterion and volume_exceeds(oracle.scales, oracle.counts):
                return DOES_NOT_FIT
            oracle.stage, oracle.round = NEXT_ROUND, 0
        elif oracle.stage == PACKING:
            if fill_container(packer):
                if packer.unplaced == 0:
                    return FITS
                oracle.stage = NEXT_ROUND
        elif oracle.stage == SEARCHING:
            answer = solve_opp(oracle.search)
            if answer == FITS and oracle.chosen == oracle.total:
                _keep_packing(oracle)
                return FITS
            if answer == DOES_NOT_FIT and not _turn_last_box(oracle):
                return DOES_NOT_FIT
            if answer != PAUSED:
                _choose_more(oracle, answer == FITS)
        elif oracle.rules.heuristic and oracle.round < oracle.rounds:
            start_round(packer, oracle.counts, oracle.counts, packer.volume, oracle.round)
            oracle.stage, oracle.round = PACKING, oracle.round + 1
        elif _list_boxes(oracle):
            oracle.stage = SEARCHING
            _choose_more(oracle, True)
        else:
            return TOO_MANY
    return PAUSED


def report_counts(run: Run, oracle: Oracle, outer_nodes: int = 0) -> None:
    """Move the counts of the tree search to the run."""
    search = oracle.search
    run.count(outer_nodes, search.calls, search.nodes)
    search.calls = search.nodes = 0


def await_answer(run: Run, oracle: Oracle) -> Generator[None, None, int]:
    """Work on the question until it has an answer, and offer the packing if there is one."""
    while True:
        oracle.budget.left = SLICE
        answer = decide(oracle)
        report_counts(run, oracle)
        if answer == FITS:
            run.offer(oracle.packer.layout())
        if answer == DOES_NOT_FIT:
            run.close()
        yield
        if answer != PAUSED:
            return answer
