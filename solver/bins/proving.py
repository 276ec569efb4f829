"""Turns the covering program's prices into a bound, with the exact knapsack search."""

from collections.abc import Generator, Iterator

import numpy as np

from solver.bins.covering import Covering, Pattern, pattern_of
from solver.bounds.prices import Pricing
from solver.bounds.slabs import Slabs, tied_slabs
from solver.native.structs import Floats, Ints
from solver.opp.oracle import SLICE
from solver.run import Run

_UNIT = 1 << 30
"""The price of a bin, where prices are whole numbers."""
_MANY_TIES = 10
_ON_CHEAP_TYPES = 0.2
_IN_ALL = 0.5
"""The shares of the margin that may be given up."""


def prove_bins(run: Run, covering: Covering, prices: Floats, goal: int, seed: int) -> Iterator[int]:
    """Try to raise the bound to `goal`. Yields the work of each step.

    The *margin* is how far the boxes' total price lies above `goal` - 1. Each pattern that spoils
    the proof joins the program, and its types are made cheaper while the margin lasts. New prices
    from the program would make other patterns too dear.
    """
    demand = run.task.boxes.most
    margin = float(prices @ demand) - goal + 1
    prices = _without_the_cheapest(prices, demand, _ON_CHEAP_TYPES * margin)
    yield SLICE
    while run.bound < goal and prices @ demand - goal + 1 > (1 - _IN_ALL) * abs(margin):
        whole = (prices * _UNIT).astype(np.int64)
        slabs = tied_slabs(run.task.boxes, whole, int(_UNIT * (1 + margin / goal / 4)), _MANY_TIES)
        spoiler = yield from _attempt(run, whole, goal, seed, slabs)
        if slabs and spoiler is not None and prices[spoiler.kind].sum() <= 1 + margin / goal / 4:
            spoiler = yield from _attempt(run, whole, goal, seed, None)
        if spoiler is None:
            return
        covering.add(spoiler)
        prices[spoiler.kind] /= max(prices[spoiler.kind].sum(), 1 + margin / goal / 10)
        yield 2 * SLICE


def _attempt(
    run: Run, prices: Ints, goal: int, seed: int, slabs: Slabs | None
) -> Generator[int, None, Pattern | None]:
    """A pattern too dear for a proof of `goal` at these prices, if there is one."""
    pricing = Pricing(run.task, prices, goal, seed, slabs)
    proof, packings, step = pricing.proof(), pricing.packings(), 0
    run.tighten(pricing.bins)
    while not (pricing.settled or pricing.spoilt):
        step += 1
        next(packings if step in (2, 4) or step % 8 == 0 else proof, None)
        run.tighten(pricing.bins)
        yield SLICE
    if pricing.dearest is None or not pricing.spoilt:
        return None
    return pattern_of(run.task.boxes, pricing.dearest)


def _without_the_cheapest(prices: Floats, demand: Ints, spare: float) -> Floats:
    """Give up `spare` of the total price on the cheapest types. They make the knapsack hard."""
    order = np.argsort(prices, kind="stable")
    prices = prices.copy()
    prices[order[(prices * demand)[order].cumsum() <= spare]] = 0.0
    return prices
