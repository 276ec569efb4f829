"""Makes a pattern dearer at given prices, by trading boxes into it."""

import numpy as np

from solver.bins.covering import Pattern
from solver.bins.exchange import POOL, begin, new_exchange, placed_layout, trade
from solver.native.structs import Floats, Ints
from solver.task import Boxes, Layout

_MOST_BOXES = 20_000


class Trader:
    """An exchange with one bin, and about as many `copies` of each type as a bin could hold."""

    def __init__(self, boxes: Boxes, seed: int) -> None:
        smallest = np.minimum.reduceat(boxes.size, boxes.first_shape[:-1])
        fitting = (boxes.container // smallest).prod(axis=1, dtype=float)
        self._copies = np.minimum(boxes.most, fitting.clip(1, _MOST_BOXES // boxes.types))
        self._copies = self._copies.astype(np.int64)
        self._first_copy = self._copies.cumsum() - self._copies
        kind = np.repeat(np.arange(boxes.types), self._copies)
        self._rank = np.arange(len(kind)) - self._first_copy[kind]
        self._exchange = new_exchange(boxes, kind, seed)
        self._exchange.refill.thrifty = True

    def set_prices(self, prices: Floats, demand: Ints) -> None:
        """Boxes in demand are worth a trifle even without a price, so that they fill gaps."""
        exchange = self._exchange
        values = prices + 1e-7 * exchange.refill.volume
        exchange.value[:] = values[exchange.kind] * (self._rank < demand[exchange.kind])
        self._wanted = np.minimum(demand, self._copies)

    def improve(self, start: Pattern, budget: int) -> tuple[float, int]:
        """Trade into a pattern. Return the price reached, and the work done."""
        exchange = self._exchange
        kept = start.rank < self._wanted[start.kind]
        inside = (self._first_copy[start.kind] + start.rank)[kept]
        exchange.bin[:] = POOL
        exchange.bin[inside] = 0
        exchange.placed[inside, :-1] = start.position[kept]
        exchange.placed[inside, -1] = start.shape[kept]
        begin(exchange, 1)
        work = trade(exchange, budget) + 60_000 + 10 * len(self._rank)
        return float(exchange.value[exchange.bin == 0].sum()), work

    def layout(self) -> Layout:
        """The last pattern."""
        return placed_layout(self._exchange)
