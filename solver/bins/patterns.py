"""Column generation: bounds from the covering program's prices, and packings from its patterns.

New patterns come from trading boxes into the patterns in use. Where that finds none, the exact
knapsack search either finds one or proves a bound. A *dive* turns the program into a packing: it
fixes the patterns used most, and solves the program again for the boxes left.
"""

import math
import random
from collections.abc import Generator, Iterator

import numpy as np

from solver.bins.covering import Cover, Covering, Pattern, layout_of, pattern_of
from solver.bins.emptying import Best
from solver.bins.exchange import POOL, begin, new_exchange, placed_layout, trade
from solver.bounds.prices import Pricing
from solver.native.structs import Floats, Ints
from solver.opp.oracle import SLICE
from solver.task import Layout

MOST_TYPES = 400
_MOST_CANDIDATES = 20_000
_UNIT = 1 << 30
"""The price of a bin, where prices are whole numbers."""
_TOLERANCE = 1e-5
_PYTHON_WORK = 60_000
P = {"trade": 100_000, "dive": 1, "log": 0, "starts": 20, "pool": 12, "thrift": 1.0}


def generate_patterns(best: Best, seed: int) -> Iterator[int]:
    """Yields the work of each step."""
    boxes = best.run.task.boxes
    if boxes.types <= MOST_TYPES:
        yield from _Generation(best, seed).rounds()


def _whole(bins: float) -> int:
    return math.ceil(bins - _TOLERANCE)


class _Generation:
    def __init__(self, best: Best, seed: int) -> None:
        self.best, self.run, self.boxes = best, best.run, best.run.task.boxes
        self.precision = 0.5
        self.draw = random.Random(seed)
        self.covering = Covering(self.boxes)
        boxes = self.boxes
        smallest = np.minimum.reduceat(boxes.size, boxes.first_shape[:-1])
        fitting = (boxes.container // smallest).astype(float).prod(axis=1)
        self.copies = np.minimum(boxes.most, fitting.clip(1, _MOST_CANDIDATES // boxes.types))
        self.copies = self.copies.astype(np.int64)
        self.first_copy = self.copies.cumsum() - self.copies
        kind = np.repeat(np.arange(boxes.types), self.copies)
        self.rank = np.arange(len(kind)) - self.first_copy[kind]
        self.exchange = new_exchange(boxes, kind, seed)
        self.exchange.refill.thrift = P["thrift"]
        self.exchange.p1 = P["pool"]

    def rounds(self) -> Iterator[int]:
        patience = 100 * SLICE
        while True:
            yield from self._adopt_best()
            cover = yield from self._converge(self.boxes.most, 3)
            spent = 0
            while spent < patience and _whole(cover.bins) > self.run.bound:
                before = len(self.covering.patterns)
                for work in self._price_exactly(cover, patience - spent):
                    spent += work
                    yield work
                if len(self.covering.patterns) == before:
                    break
                cover = yield from self._converge(self.boxes.most, 1)
            self.precision *= 0.7
            if spent >= patience:
                patience *= 2
            if P["log"]:
                print("root", cover.bins, len(self.covering.patterns), self.run.bound, self.best.bins)
            if P["dive"]:
                yield from self._dive(cover)

    def _adopt_best(self) -> Iterator[int]:
        """Add, for each type, a bin of the best packing that holds it."""
        shape, position, bin_ = self.best.layout
        assert bin_ is not None
        holder = np.zeros_like(self.boxes.most)
        holder[self.boxes.kind[shape]] = bin_
        for chosen in np.unique(holder).tolist():
            inside = np.flatnonzero(bin_ == chosen)
            self.covering.add(pattern_of(self.boxes, Layout(shape[inside], position[inside])))
            yield _PYTHON_WORK + len(shape)

    def _converge(self, demand: Ints, effort: int, enough: int = 0) -> Generator[int, None, Cover]:
        """Add patterns by trading, until `effort` rounds in a row find none.

        It stops sooner once the patterns found are too cheap to lower the bins, rounded up.
        """
        failures, dearest = 0, 2.0
        while failures < effort:
            if not failures:
                cover = self.covering.solve(demand)
                yield cover.work
                used = [self.covering.patterns[index] for index in np.flatnonzero(cover.uses)]
                slack = cover.bins - _whole(cover.bins) + 1
                if (dearest - 1) * cover.bins < self.precision * slack:
                    break
            before, dearest = len(self.covering.patterns), (dearest + 1) / 2
            for start in self.draw.choices(used, k=P["starts"]):
                dearest = max(dearest, self._trade_into(start, cover.prices, demand))
                yield _PYTHON_WORK + P["trade"] + 10 * len(self.rank)
            failures = 0 if len(self.covering.patterns) > before else failures + 1
            if P["log"] > 1:
                print("  lp", cover.bins, dearest, cover.work)
        return cover

    def _trade_into(self, start: Pattern, prices: Floats, demand: Ints) -> float:
        """Look for a pattern that costs more than a bin. Boxes without a price fill it up."""
        exchange, kind = self.exchange, self.exchange.kind
        values = prices + 1e-7 * exchange.refill.volume
        exchange.value[:] = values[kind] * (self.rank < demand[kind])
        kept = start.rank < np.minimum(demand, self.copies)[start.kind]
        inside = (self.first_copy[start.kind] + start.rank)[kept]
        exchange.bin[:] = POOL
        exchange.bin[inside] = 0
        exchange.placed[inside, :-1] = start.position[kept]
        exchange.placed[inside, -1] = start.shape[kept]
        begin(exchange, 1)
        trade(exchange, P["trade"])
        price = float(exchange.value @ (exchange.bin == 0))
        if price > 1 + _TOLERANCE:
            self.covering.add(pattern_of(self.boxes, placed_layout(exchange)))
        return price

    def _price_exactly(self, cover: Cover, patience: int) -> Iterator[int]:
        """Prove the program's bound, add a pattern that lowers it, or run out of patience."""
        goal = min(_whole(cover.bins), self.run.needed + 1)
        prices = self._without_the_cheapest(cover.prices, 0.6 * (cover.bins - goal + 1))
        whole_prices = (prices * _UNIT).astype(np.int64)
        if int(whole_prices @ self.boxes.most) <= (goal - 1) * _UNIT:
            return
        pricing = Pricing(self.run.task, whole_prices, goal, self.draw.getrandbits(30))
        proof, packings = pricing.proof(), pricing.packings()
        yield 3 * SLICE
        for step in range(patience // SLICE + 1):
            next(packings if step % 4 == 3 else proof, None)
            self.run.tighten(pricing.bins)
            yield SLICE
            if pricing.settled or pricing.spoilt:
                break
        if P["log"]:
            print(" exact", cover.bins, goal, np.count_nonzero(prices), step, pricing.bins, pricing.dearest_price / _UNIT)
        if pricing.dearest is not None and pricing.bins < goal:
            self.covering.add(pattern_of(self.boxes, pricing.dearest))

    def _without_the_cheapest(self, prices: Floats, spare: float) -> Floats:
        """Give up `spare` of the total price on the cheapest types. They make the knapsack hard."""
        order = np.argsort(prices, kind="stable")
        lost = (prices * self.boxes.most)[order].cumsum()
        prices = prices.copy()
        prices[order[lost <= spare]] = 0.0
        return prices

    def _dive(self, cover: Cover) -> Iterator[int]:
        demand, bins = self.boxes.most.copy(), 0
        fixed: list[tuple[Pattern, int]] = []
        while bins + _whole(cover.bins) <= self.run.needed:
            for index, uses in self._rounded(cover.uses):
                pattern = self.covering.patterns[index]
                taken = np.minimum(demand, uses * np.bincount(pattern.kind, None, len(demand)))
                if taken.any():
                    fixed.append((pattern, uses))
                    demand, bins = demand - taken, bins + uses
            if not demand.any():
                self.best.offer(layout_of(self.boxes, fixed))
                break
            cover = yield from self._converge(demand, 1)
        if P["log"]:
            print("dive", bins, cover.bins)
        yield self.covering.solve(self.boxes.most).work
        self.covering.thin_out()

    def _rounded(self, uses: Floats) -> list[tuple[int, int]]:
        """The whole uses of all patterns, or else one use of a pattern that is used much."""
        whole = (uses + _TOLERANCE).astype(int)
        used = np.flatnonzero(uses > _TOLERANCE).tolist()
        return [(index, int(whole[index])) for index in used if whole[index]] or [
            (max(used, key=lambda index: uses[index] * self.draw.uniform(0.5, 1)), 1)
        ]
