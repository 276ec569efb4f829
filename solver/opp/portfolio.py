"""All the ways to decide one set of boxes: the cheap ones at once, then the engines in turns.

Work is counted in units of about a nanosecond, the same on every machine.
"""

import math

import numpy as np

from solver import components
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
    promise,
    run_exact,
)
from solver.opp.question import FITS, OPEN, REFUTED
from solver.task import Boxes

# What can give a verdict, after the exact engines. The last two are tried once, and take no turns.
REPAIR, WEIGHING, PRODUCTS, REDUCTION = range(LEARNER + 1, LEARNER + 5)
_ENGINES = PRODUCTS
_FIRST_TURN, _LONGEST_TURN = 2_000, 500_000
_HARD_WIN = 100_000
_LIGHT_USE = 30_000_000


class Portfolio(Struct):
    """The set is `kinds[:count]`. The first `seated` come with a `shape` and `position` to try.

    When the set fits, `repair` holds the packing. `decider` tells which part gave the verdict.
    An engine's part of the work follows its `share` and its recent `wins` on hard sets. It shrinks
    once the engine has `spent` more than its `stamina` on one set.
    """

    boxes: Boxes
    off: int = 0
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
    decider: int = 0
    calls: int = 0
    nodes: int = 0
    work: int = 0
    began: int = 0


_spare: Pool[Portfolio] = Pool(4)


def new_portfolio(products: Products, capacity: int, seed: int, off: int = 0) -> Portfolio:
    """A portfolio for sets of up to `capacity` boxes. It acts the same whether new or reused."""
    boxes = products.boxes
    turns = 1 if len(boxes.size) == boxes.types else int(np.diff(boxes.first_shape).max())
    capacity = -(-capacity // 50) * 50 if boxes.axes <= 3 else capacity
    portfolio = _spare.take((capacity, boxes.axes, capacity * turns)) or Portfolio(
        boxes=boxes,
        kinds=ints(capacity),
        shape=ints(capacity),
        position=ints(capacity, boxes.axes),
        products=products,
        repair=new_repair(boxes, capacity, seed),
        weighing=new_weighing(boxes, seed),
        exact=new_exact(boxes.axes, capacity, turns),
        share=np.ones(_ENGINES),
        stamina=np.array([math.inf, math.inf, 5e7 if boxes.axes == 2 else math.inf, 3e4, 3e5]),
        wins=np.zeros(_ENGINES),
        spent=ints(_ENGINES),
    )
    portfolio.products = products
    portfolio.off = portfolio.exact.off = off
    portfolio.boxes = portfolio.repair.boxes = portfolio.weighing.boxes = boxes
    portfolio.repair.per_length[:] = 1.0 / boxes.container
    portfolio.repair.random = portfolio.weighing.random = seeded(seed)
    portfolio.share[:], portfolio.wins[:], portfolio.is_open = 1.0, 0.0, False
    portfolio.calls = portfolio.nodes = portfolio.work = portfolio.count = 0
    return portfolio


def retire(*portfolios: Portfolio) -> None:
    """Keep portfolios for reuse, unless a long search has filled their memory."""
    for portfolio in portfolios:
        if portfolio.work < _LIGHT_USE:
            _spare.give((*portfolio.position.shape, len(portfolio.exact.question.size)), portfolio)


@kernel
def _parts_work(portfolio: Portfolio) -> int:
    bounds = portfolio.products.work + portfolio.weighing.bars.work
    return bounds + portfolio.repair.work + exact_work(portfolio.exact)


@kernel
def glance(portfolio: Portfolio) -> int:
    """Take up a new set, and decide it if that takes no search."""
    before, portfolio.began = _parts_work(portfolio), portfolio.work
    one_more = portfolio.count == portfolio.seated + 1
    if one_more and _slips_in(portfolio):
        verdict = FITS
    elif _outweighs(portfolio):
        verdict = REFUTED
    elif not one_more and _slips_in(portfolio):
        verdict = FITS
    else:
        portfolio.calls += 1
        portfolio.decider = REDUCTION
        for engine in range(_ENGINES):
            portfolio.spent[engine] = 0
        verdict = pose(portfolio.exact, portfolio.boxes, portfolio.kinds, portfolio.count)
        _take_packing(portfolio, verdict)
    portfolio.work += _parts_work(portfolio) - before + 100
    portfolio.is_open = verdict == OPEN
    return verdict


@kernel
def _slips_in(portfolio: Portfolio) -> bool:
    """Add the other boxes to the seated ones, and tell whether that makes a packing."""
    repair, is_clear = portfolio.repair, True
    portfolio.decider, repair.count = REPAIR, 0
    for box in range(portfolio.seated):
        add_box(repair, portfolio.shape[box], portfolio.position[box])
    for box in range(portfolio.seated, portfolio.count):
        is_clear &= insert_box(repair, portfolio.kinds[box])
    return is_clear and not portfolio.off & components.REPAIR and separate(repair, 1)


@kernel
def _outweighs(portfolio: Portfolio) -> bool:
    portfolio.decider = PRODUCTS
    if portfolio.off & components.PRODUCTS:
        return False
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
        verdict = run_exact(portfolio.exact, engine, budget)
        portfolio.nodes += exact_nodes(portfolio.exact)
        _take_packing(portfolio, verdict)
    work = _parts_work(portfolio) - before
    portfolio.spent[engine] += work
    portfolio.work += work
    portfolio.decider, portfolio.is_open = engine, verdict == OPEN
    if verdict != OPEN and spent > _HARD_WIN:
        for each in range(_ENGINES):
            portfolio.wins[each] = 0.9 * portfolio.wins[each] + 0.1 * (each == engine)
    return verdict


@kernel
def _most_behind(portfolio: Portfolio) -> int:
    engine, least = LEARNER, math.inf
    for each in range(_ENGINES):
        if _takes_part(portfolio, each):
            spent = portfolio.spent[each]
            entry_cost = 10 * portfolio.count**2 if each == WEIGHING else 0
            fatigue = math.sqrt(1.0 + spent / portfolio.stamina[each])
            share = portfolio.share[each] * (1.0 + 4.0 * portfolio.wins[each])
            share *= promise(portfolio.exact, each)
            if (spent + entry_cost) * fatigue < least * share:
                engine, least = each, (spent + entry_cost) * fatigue / share
    return engine


@kernel
def _takes_part(portfolio: Portfolio, engine: int) -> bool:
    if engine == REPAIR:
        return not portfolio.off & components.REPAIR
    if engine == WEIGHING:
        return not portfolio.off & components.WEIGHING
    return applies(portfolio.exact, engine)


@kernel
def _take_packing(portfolio: Portfolio, verdict: int) -> None:
    """If the exact engines have found a packing, move it into `repair`."""
    question = portfolio.exact.question
    for box in range(portfolio.count if verdict == FITS else 0):
        shape = portfolio.boxes.first_shape[portfolio.kinds[box]] + question.turn[box]
        put(portfolio.repair, box, shape, question.position[box])
