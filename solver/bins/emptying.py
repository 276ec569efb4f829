"""Saves one bin after another: the emptiest goes into the pool, and trades find its boxes room."""

from collections.abc import Iterator

import numpy as np

from solver.bins.exchange import POOL, Exchange, begin, new_exchange, placed_layout, trade
from solver.run import Run
from solver.task import Layout

_TURN = 2_000_000
HOOK = [lambda exchange: None]


class Best:
    """The packing with the fewest bins that one search has found. Its bins count from 0."""

    def __init__(self, run: Run, layout: Layout) -> None:
        self.run = run
        self.layout = layout
        self.bins = len(layout.shape) + 1
        self.offer(layout)

    def offer(self, layout: Layout) -> None:
        assert layout.bin is not None
        used = np.bincount(layout.bin) > 0
        if used.sum() < self.bins:
            self.layout = layout._replace(bin=(used.cumsum() - 1)[layout.bin])
            self.bins = int(used.sum())
            self.run.offer(self.layout)


def empty_bins(best: Best, seed: int) -> Iterator[int]:
    """Yields the work of each step. It ends at one bin."""
    boxes = best.run.task.boxes
    exchange = new_exchange(boxes, np.repeat(np.arange(boxes.types), boxes.most), seed)
    exchange.growth = 0.1
    HOOK[0](exchange)
    while (bins := best.bins) > 1:
        _drop_a_bin(exchange, best)
        yield 50_000 + 200 * len(exchange.kind)
        while exchange.pooled and best.bins == bins:
            yield trade(exchange, _TURN)
        if not exchange.pooled:
            best.offer(placed_layout(exchange))


def _drop_a_bin(exchange: Exchange, best: Best) -> None:
    shape, position, bin_ = best.layout
    assert bin_ is not None
    order = np.argsort(shape, kind="stable")
    exchange.placed[:, :-1], exchange.placed[:, -1] = position[order], shape[order]
    exchange.value[:] = exchange.refill.volume[exchange.kind]
    bin_ = bin_[order]
    emptiest = np.bincount(bin_, exchange.value**1.5).argmin()
    exchange.bin[:] = np.where(bin_ == emptiest, POOL, bin_ - (bin_ > emptiest))
    begin(exchange, best.bins - 1)
