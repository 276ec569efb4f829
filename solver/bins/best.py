"""What the searches for bins share, beside the run."""

import threading
from collections import deque

import numpy as np

from solver.run import Run
from solver.task import Layout

_MOST_ATTEMPTS = 30


class Best:
    """The `layout` with the fewest `bins` so far, numbered from 0.

    `attempts` are the latest layouts that leave boxes out. Their bins make good patterns.
    """

    layout: Layout

    def __init__(self, run: Run) -> None:
        self.run = run
        self.bins = run.task.room + 1
        self.attempts: deque[Layout] = deque(maxlen=_MOST_ATTEMPTS)
        self._lock = threading.Lock()

    def offer(self, layout: Layout) -> None:
        """Keep a packing of all the boxes if it is the best. Its arrays must not change later."""
        assert layout.bin is not None
        used = np.bincount(layout.bin) > 0
        with self._lock:
            if used.sum() < self.bins:
                self.layout = layout._replace(bin=(used.cumsum() - 1)[layout.bin])
                self.bins = int(used.sum())
                self.run.offer(self.layout)
