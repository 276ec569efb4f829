"""Saves one bin after another: the emptiest goes into the pool, and trades find its boxes room."""

from collections.abc import Iterator

import numpy as np

from solver.bins.best import Best
from solver.bins.exchange import POOL, Exchange, begin, new_exchange, placed_layout, trade
from solver.task import Layout

_TURN = 2_000_000
_GROWTH = 0.1
_LARGEST_ATTEMPT = 1000


def empty_bins(best: Best, seed: int) -> Iterator[int]:
    """Yields the work of each step. It ends at one bin."""
    boxes = best.run.task.boxes
    exchange = new_exchange(boxes, np.repeat(np.arange(boxes.types), boxes.most), seed)
    exchange.growth = _GROWTH
    while _drop_a_bin(exchange, best.layout):
        yield 50_000 + 200 * len(exchange.kind)
        while exchange.pooled and exchange.bins < best.bins:
            yield trade(exchange, _TURN)
            if len(exchange.kind) <= _LARGEST_ATTEMPT:
                best.attempts.append(placed_layout(exchange))
        if not exchange.pooled:
            best.offer(placed_layout(exchange))


def _drop_a_bin(exchange: Exchange, layout: Layout) -> bool:
    """Start from a packing, with one bin's boxes in the pool. False if it has no other bin."""
    shape, position, bin_ = layout
    assert bin_ is not None
    if not bin_.any():
        return False
    order = np.argsort(shape, kind="stable")
    exchange.placed[:, :-1], exchange.placed[:, -1] = position[order], shape[order]
    exchange.value[:] = exchange.refill.volume[exchange.kind]
    bin_ = bin_[order]
    emptiest = np.bincount(bin_, exchange.value**1.5).argmin()
    exchange.bin[:] = np.where(bin_ == emptiest, POOL, bin_ - (bin_ > emptiest))
    begin(exchange, int(bin_.max()))
    return True
