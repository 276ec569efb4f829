"""Column generation: bounds from the covering program's prices, and packings from its patterns.

New patterns come from the local search, and from trading boxes into the patterns in use. Where
that finds none, the exact knapsack search either finds one or proves a bound. A *dive* turns the
program into a packing: it fixes the patterns used most, and solves again for the boxes left.
"""

import math
import random
from collections.abc import Generator, Iterator
from contextlib import suppress

import numpy as np

from solver.bins.best import Best
from solver.bins.covering import Cover, Covering, Pattern, layout_of, pattern_of
from solver.bins.proving import prove_bins
from solver.bins.trader import Trader
from solver.native.structs import Floats, Ints
from solver.opp.oracle import SLICE
from solver.task import Layout

_MOST_TYPES = 400
_TOLERANCE = 1e-5
_STARTS = 20
_TRADE = 200_000
_PATTERN_WORK = 30_000
_SMOOTHING = 0.3
_EFFORT = 3


def generate_patterns(best: Best, seed: int, proves: bool = True) -> Iterator[int]:
    """Yields the work of each step. Unless it `proves`, it only dives."""
    if best.run.task.boxes.types <= _MOST_TYPES:
        yield from _Generation(best, seed).rounds(proves)


def _whole(bins: float) -> int:
    return math.ceil(bins - _TOLERANCE)


def _margin(bins: float) -> float:
    """How far the program's value may fall before it rounds up to one bin fewer."""
    return bins - _whole(bins) + 1


class _Generation:
    """`prices` is a running mean of the program's prices for `demand`, which jump about.

    Each round converges to a finer `precision`, tries for a proof, and dives. A proof that
    outlasts its `patience` goes on in the next round, unless the program has moved on.
    """

    def __init__(self, best: Best, seed: int) -> None:
        self.best, self.run, self.boxes = best, best.run, best.run.task.boxes
        self.draw = random.Random(seed)
        self.covering = Covering(self.boxes)
        self.trader = Trader(self.boxes, seed)
        self.seed = seed
        self.proving: Iterator[int] | None = None
        self.proving_at = 0.0
        self.precision = 0.25
        self.patience = 100 * SLICE
        self.demand = np.zeros_like(self.boxes.most)
        self.prices = np.zeros(self.boxes.types)

    def rounds(self, proves: bool) -> Iterator[int]:
        while True:
            yield from self._adopt(self.best.layout)
            with suppress(IndexError):  # another worker may take the last one
                for _ in range(len(self.best.attempts)):
                    yield from self._adopt(self.best.attempts.popleft())
            cover = yield from self._converge(self.boxes.most, _EFFORT)
            if proves:
                cover = yield from self._prove(cover)
            yield from self._dive(cover)
            yield self.covering.solve(self.boxes.most).work
            self.covering.thin_out()
            self.precision *= 0.7

    def _adopt(self, layout: Layout) -> Iterator[int]:
        """Add, for each type in the layout, a bin that holds it."""
        shape, position, bin_ = layout
        assert bin_ is not None
        holder = dict(zip(self.boxes.kind[shape].tolist(), bin_.tolist(), strict=True))
        for chosen in sorted(set(holder.values())):
            inside = np.flatnonzero(bin_ == chosen)
            self.covering.add(pattern_of(self.boxes, Layout(shape[inside], position[inside])))
            yield _PATTERN_WORK + len(shape)

    def _prove(self, cover: Cover) -> Generator[int, None, Cover]:
        """Converge until the program promises no better bound, or patience runs out."""
        left = self.patience
        while self.run.bound < _whole(cover.bins):
            if self.proving is None or self.proving_at - cover.bins > 0.1 * _margin(cover.bins):
                self.proving, self.proving_at = self._proof(cover), cover.bins
            for work in self.proving:
                left -= work
                yield work
                if left <= 0:
                    self.patience *= 2
                    return cover
            self.proving = None
            if self.run.bound < _whole(cover.bins):
                cover = yield from self._converge(self.boxes.most, _EFFORT)
        return cover

    def _proof(self, cover: Cover) -> Iterator[int]:
        """Once the mean is near the program's prices, those serve better: their ties are exact."""
        goal = min(_whole(cover.bins), self.run.needed + 1)
        prices = cover.prices if np.abs(cover.prices - self.prices).max() < 0.01 else self.prices
        return prove_bins(self.run, self.covering, prices, goal, self.seed)

    def _converge(self, demand: Ints, effort: int) -> Generator[int, None, Cover]:
        """Add patterns by trading, until `effort` ever longer rounds in a row find none.

        It stops sooner once the patterns found are too cheap to lower the bins, rounded up.
        """
        failures, dearest = 0, 2.0
        while failures < effort:
            if not failures:
                cover = self.covering.solve(demand)
                yield cover.work
                used = [self.covering.patterns[index] for index in np.flatnonzero(cover.uses)]
            self._smooth(cover.prices, demand)
            if (dearest - 1) * cover.bins < self.precision * _margin(cover.bins):
                break
            self.trader.set_prices(self.prices, demand)
            failures, dearest = failures + 1, (dearest + 1) / 2
            budget = _TRADE << (failures - 1)
            for start in self.draw.choices(used, k=min(_STARTS, 2 * len(used))):
                price, work = self.trader.improve(start, budget)
                if price > 1 + _TOLERANCE:
                    dearest = max(dearest, price)
                    if self.covering.add(pattern_of(self.boxes, self.trader.layout())):
                        failures = 0
                yield work
        return cover

    def _smooth(self, prices: Floats, demand: Ints) -> None:
        weight = _SMOOTHING if np.array_equal(demand, self.demand) else 1.0
        self.demand, self.prices = demand, self.prices + weight * (prices - self.prices)

    def _dive(self, cover: Cover) -> Iterator[int]:
        """It ends as soon as it cannot beat the best packing."""
        demand, bins = self.boxes.most, 0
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
            if bins + _whole(cover.bins) > self.run.needed:
                cover = yield from self._converge(demand, _EFFORT)

    def _rounded(self, uses: Floats) -> list[tuple[int, int]]:
        """The whole uses of all patterns, or else one use of a pattern that is used much."""
        whole = (uses + _TOLERANCE).astype(int)
        used = np.flatnonzero(uses > _TOLERANCE).tolist()
        return [(index, int(whole[index])) for index in used if whole[index]] or [
            (max(used, key=lambda index: uses[index] * self.draw.uniform(0.5, 1)), 1)
        ]
