"""All the ways to decide one set of boxes, cheapest first and then in turns.

Work is counted in units of about a nanosecond, the same on every machine.
"""

import numpy as np

from solver.bounds.products import Products, new_products, outweighs
from solver.bounds.sums import WORDS
from solver.heuristics.repair import Repair, add_box, insert_box, new_repair, put, separate
from solver.native.kernels import kernel
from solver.native.structs import Floats, Ints, Struct, Table, ints
from solver.opp.learning.model import begin, finish, imitate, order_twins
from solver.opp.learning.search import run_learner
from solver.opp.learning.state import Learner, new_learner
from solver.opp.question import FITS, OPEN, REFUTED, Question, load, new_question
from solver.opp.reduce import reduce
from solver.opp.sweep.search import can_sweep, run_sweep, start_sweep
from solver.opp.sweep.state import Sweep, new_sweep
from solver.task import Boxes

REPAIR, SWEEP_FIRST, SWEEP_SECOND, LEARNER, ENGINES = range(5)
SCALES, REDUCTION = ENGINES, ENGINES + 1
_FIRST_TURN, _LONGEST_TURN = 2_000, 500_000


class Portfolio(Struct):
    """The set is `kinds[:count]`; the first `seated` come with a `shape` and `position` to start from.

    When it fits, `repair` holds the packing. `decider` tells which part gave the verdict.
    """

    boxes: Boxes
    kinds: Ints
    count: int = 0
    seated: int = 0
    shape: Ints
    position: Table
    products: Products
    question: Question
    sums: Ints
    repair: Repair
    learner: Learner
    first_sweep: Sweep
    second_sweep: Sweep
    share: Floats
    spent: Ints
    decider: int = 0
    calls: int = 0


def new_portfolio(boxes: Boxes, capacity: int, seed: int) -> Portfolio:
    turns = int(np.diff(boxes.first_shape).max())
    question = new_question(boxes.axes, capacity, turns)
    swept = question if boxes.axes == 2 else new_question(2, 1, 1)
    memory = 1 << 18 if boxes.axes == 2 else 1
    return Portfolio(
        boxes=boxes,
        kinds=ints(capacity),
        shape=ints(capacity),
        position=ints(capacity, boxes.axes),
        products=new_products(boxes),
        question=question,
        sums=ints(WORDS),
        repair=new_repair(boxes, capacity, seed),
        learner=new_learner(question, 1 << 21),
        first_sweep=new_sweep(swept, 0, memory),
        second_sweep=new_sweep(swept, 1, memory),
        share=np.ones(ENGINES),
        spent=ints(ENGINES),
    )


@kernel
def work_done(portfolio: Portfolio) -> int:
    sweeps = portfolio.first_sweep.work + portfolio.second_sweep.work
    return portfolio.products.work + portfolio.repair.work + portfolio.learner.work + sweeps


@kernel
def glance(portfolio: Portfolio) -> int:
    """Take up a new set, and decide it if that takes no search."""
    repair, question, count = portfolio.repair, portfolio.question, portfolio.count
    repair.count = 0
    for box in range(portfolio.seated):
        add_box(repair, portfolio.shape[box], portfolio.position[box])
    slipped_in = True
    for box in range(portfolio.seated, count):
        slipped_in &= insert_box(repair, portfolio.kinds[box])
    portfolio.decider = REPAIR
    if slipped_in and separate(repair, 1):
        return FITS
    portfolio.decider = SCALES
    if outweighs(portfolio.products, portfolio.kinds, count):
        return REFUTED
    portfolio.decider = REDUCTION
    portfolio.calls += 1
    load(question, portfolio.boxes, portfolio.kinds, count)
    verdict = reduce(question, portfolio.sums)
    portfolio.learner.work += 8 * count * count * question.axes
    for engine in range(ENGINES):
        portfolio.spent[engine] = 0
    if verdict == FITS:
        _take_packing(portfolio)
    return verdict


@kernel
def pursue(portfolio: Portfolio) -> int:
    """Give a turn to the engine that is furthest behind its share of the work on this set."""
    engine, least = 0, 1e300
    for each in range(ENGINES):
        is_sweep = each in (SWEEP_FIRST, SWEEP_SECOND)
        if portfolio.share[each] > 0 and (not is_sweep or can_sweep(portfolio.question)):
            due = portfolio.spent[each] / portfolio.share[each]
            if due < least:
                engine, least = each, due
    before, fresh = work_done(portfolio), portfolio.spent[engine] == 0
    budget = min(_FIRST_TURN + portfolio.spent[engine] // 2, _LONGEST_TURN)
    if engine == REPAIR:
        verdict = FITS if separate(portfolio.repair, budget) else OPEN
    elif engine == LEARNER:
        if fresh:
            begin(portfolio.learner)
            order_twins(portfolio.learner)
            finish(portfolio.learner)
            if portfolio.learner.p4 == 0:
                imitate(portfolio.learner, portfolio.repair.low, portfolio.repair.high)
        verdict = run_learner(portfolio.learner, budget)
    else:
        sweep = portfolio.first_sweep if engine == SWEEP_FIRST else portfolio.second_sweep
        if fresh:
            start_sweep(sweep, True)
        verdict = run_sweep(sweep, budget)
    portfolio.spent[engine] += work_done(portfolio) - before
    portfolio.decider = engine
    if verdict == FITS and engine != REPAIR:
        _take_packing(portfolio)
    return verdict


@kernel
def _take_packing(portfolio: Portfolio) -> None:
    question = portfolio.question
    for box in range(portfolio.count):
        shape = portfolio.boxes.first_shape[portfolio.kinds[box]] + question.turn[box]
        put(portfolio.repair, box, shape, question.position[box])
