"""Random numbers that no release of Python or NumPy can change."""

import hashlib
import itertools
import struct
from collections.abc import Iterator, Sequence

_WORD = 2**64


class Draws:
    """SHA-256 of "name/seed/0", "name/seed/1" and so on, read as big-endian 64-bit words."""

    def __init__(self, name: str, seed: int) -> None:
        self._words = _words(f"{name}/{seed}")

    def integer(self, low: int, high: int) -> int:
        """Uniform on `low` to `high`, both included. Words that would bias it are skipped."""
        span = high - low + 1
        word = next(self._words)
        while word >= _WORD - _WORD % span:
            word = next(self._words)
        return low + word % span

    def index(self, weights: Sequence[int]) -> int:
        """An index into `weights`, with a chance in proportion to its weight."""
        point = self.integer(1, sum(weights))
        return next(i for i, total in enumerate(itertools.accumulate(weights)) if point <= total)


def _words(key: str) -> Iterator[int]:
    for block in itertools.count():
        yield from struct.unpack(">4Q", hashlib.sha256(f"{key}/{block}".encode()).digest())
