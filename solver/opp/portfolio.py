"""All the ways to decide one set of boxes: the cheap ones at once, then the engines in turns.

Work is counted in units of about a nanosecond, the same on every machine.
"""

import math

import numpy as np

from solver.bounds.products import Products, outweighs
from solver.bounds.weighing import Weighing, climb, new_weighing, start_weighing
from solver.heuristics.repair import Repair, add_box, insert_box, new_repair, put, separate
from solver.native.arithmetic import seeded
from solver.native.kernels import kernel
from solver.native.pool import Pool
from solver.native.structs import Floats, Ints, Struct, Table, ints
from solver.opp.exact import (
    LEARNER,
    Exact,
    applies,
    exact_nodes,
    exact_work,
    new_exact,
    pose,
    run_exact,
)
from solver.opp.question import FITS, OPEN, REFUTED
from solver.task import Boxes

REPAIR, WEIGHING, ENGINES = range(LEARNER + 1, LEARNER + 4)
PRODUCTS, REDUCTION = ENGINES, ENGINES + 1
_LIGHT_USE = 30_000_000
_FIRST_TURN, _LONGEST_TURN = 2_000, 500_000


class Portfolio(Struct):
    """The set is `kinds[:count]`. The first `seated` come with a `shape` and `position` to try.

    When the set fits, `repair` holds the packing. `decider` tells which part gave the verdict.
    An engine's part of the work follows its `share` and its recent `wins` on hard sets. It shrinks
    once the engine has outspent its `stamina` on one set.
    """

    boxes: Boxes
    kinds: Ints
    count: int = 0
    seated: int = 0
    shape: Ints
    position: Table
    products: Products
    repair: Repair
    weighing: Weighing
    exact: Exact
    share: Floats
    stamina: Floats
    wins: Floats
    spent: Ints
    is_open: bool = False
    began: int = 0
    decider: int = 0
    calls: int = 0
    nodes: int = 0
    work: int = 0
    delay: int = 10
    adapt: float = 4.0


def new_portfolio(products: Products, capacity: int, seed: int) -> Portfolio:
    """A portfolio for sets of up to `capacity` boxes. It acts the same whether new or reused."""
    boxes = products.boxes
    turns = 1 if len(boxes.size) == boxes.types else int(np.diff(boxes.first_shape).max())
    capacity = -(-capacity // 64) * 64 if boxes.axes <= 3 else capacity
    portfolio = _spare.take((capacity, boxes.axes, capacity * turns))
    if portfolio is None:
        portfolio = Portfolio(
            boxes=boxes,
            kinds=ints(capacity),
            shape=ints(capacity),
            position=ints(capacity, boxes.axes),
            products=products,
            repair=new_repair(boxes, capacity, seed),
            weighing=new_weighing(boxes, seed),
            exact=new_exact(boxes.axes, capacity, turns),
            share=np.ones(ENGINES),
            stamina=np.array([1e18, 1e18, 5e7 if boxes.axes == 2 else 1e18, 1e5, 1e6]),
            wins=np.zeros(ENGINES),
            spent=ints(ENGINES),
        )
    portfolio.products = products
    portfolio.boxes = portfolio.repair.boxes = portfolio.weighing.boxes = boxes
    portfolio.repair.per_length[:] = 1.0 / boxes.container
    portfolio.repair.random = portfolio.weighing.random = seeded(seed)
    portfolio.share[:], portfolio.wins[:], portfolio.is_open = 1.0, 0.0, False
    portfolio.calls = portfolio.nodes = portfolio.work = 0
    return portfolio


def retire(portfolio: Portfolio) -> None:
    """Keep a portfolio for reuse, unless a long search has filled its memory."""
    if portfolio.work < _LIGHT_USE:
        _spare.give((*portfolio.position.shape, len(portfolio.exact.question.size)), portfolio)


_spare: Pool[Portfolio] = Pool(4)


@kernel
def _parts_work(portfolio: Portfolio) -> int:
    bounds = portfolio.products.work + portfolio.weighing.bars.work
    return bounds + portfolio.repair.work + exact_work(portfolio.exact)


@kernel
def glance(portfolio: Portfolio) -> int:
    """Take up a new set, and decide it if that takes no search."""
    before, portfolio.began = _parts_work(portfolio), portfolio.work
    verdict = _glance(portfolio)
    portfolio.work += _parts_work(portfolio) - before + 100
    portfolio.is_open = verdict == OPEN
    return verdict


@kernel
def _glance(portfolio: Portfolio) -> int:
    repair, count = portfolio.repair, portfolio.count
    one_more = count == portfolio.seated + 1
    if not one_more and _outweighs(portfolio):
        return REFUTED
    repair.count = 0
    for box in range(portfolio.seated):
        add_box(repair, portfolio.shape[box], portfolio.position[box])
    slipped_in = True
    for box in range(portfolio.seated, count):
        slipped_in &= insert_box(repair, portfolio.kinds[box])
    if slipped_in and separate(repair, 1):
        portfolio.decider = REPAIR
        return FITS
    if one_more and _outweighs(portfolio):
        return REFUTED
    portfolio.calls += 1
    portfolio.decider = REDUCTION
    for engine in range(ENGINES):
        portfolio.spent[engine] = 0
    return _taken(portfolio, pose(portfolio.exact, portfolio.boxes, portfolio.kinds, count))


@kernel
def _outweighs(portfolio: Portfolio) -> bool:
    portfolio.decider = PRODUCTS
    return outweighs(portfolio.products, portfolio.kinds, portfolio.count)


@kernel
def pursue(portfolio: Portfolio) -> int:
    """Give a turn to the engine that is furthest behind its part of the work on this set."""
    engine, before = _most_behind(portfolio), _parts_work(portfolio)
    spent = portfolio.spent[engine]
    budget = min(_FIRST_TURN + spent // 2, _LONGEST_TURN)
    if engine == REPAIR:
        verdict = FITS if separate(portfolio.repair, budget) else OPEN
    elif engine == WEIGHING:
        if not spent:
            start_weighing(portfolio.weighing, portfolio.kinds, portfolio.count)
        verdict = REFUTED if climb(portfolio.weighing) else OPEN
    else:
        portfolio.nodes -= exact_nodes(portfolio.exact)
        verdict = _taken(portfolio, run_exact(portfolio.exact, engine, budget))
        portfolio.nodes += exact_nodes(portfolio.exact)
    work = _parts_work(portfolio) - before
    portfolio.spent[engine] += work
    portfolio.work += work
    portfolio.decider, portfolio.is_open = engine, verdict == OPEN
    if verdict != OPEN and spent > 100_000:
        for each in range(ENGINES):
            portfolio.wins[each] = 0.9 * portfolio.wins[each] + 0.1 * (each == engine)
    return verdict


@kernel
def _most_behind(portfolio: Portfolio) -> int:
    engine, least = LEARNER, math.inf
    for each in range(ENGINES):
        if portfolio.share[each] > 0 and (each > LEARNER or applies(portfolio.exact, each)):
            spent = portfolio.spent[each]
            entry_cost = portfolio.delay * portfolio.count**2 if each == WEIGHING else 0
            fatigue = math.sqrt(1.0 + spent / portfolio.stamina[each])
            share = portfolio.share[each] * (1.0 + portfolio.adapt * portfolio.wins[each])
            if (spent + entry_cost) * fatigue < least * share:
                engine, least = each, (spent + entry_cost) * fatigue / share
    return engine


@kernel
def _taken(portfolio: Portfolio, verdict: int) -> int:
    """Pass on a verdict of the exact engines, and move their packing into `repair`."""
    question = portfolio.exact.question
    for box in range(portfolio.count if verdict == FITS else 0):
        shape = portfolio.boxes.first_shape[portfolio.kinds[box]] + question.turn[box]
        put(portfolio.repair, box, shape, question.position[box])
    return verdict
