"""Subset sums as bitsets: bit s is set when some of the sizes add up to s."""

from solver.native.arithmetic import bit_length
from solver.native.kernels import kernel
from solver.native.structs import Ints

BITS = 62
"""The bits used in each word, so that no shift reaches the sign."""
WORDS = 128
LONGEST = BITS * WORDS - 1
"""The longest side whose sums are worked out. Longer ones count as reachable."""
_ALL = (1 << BITS) - 1


@kernel
def clear_sums(sums: Ints, limit: int) -> None:
    """Start over with the empty sum, for sums up to `limit`."""
    sums[0] = 1
    for word in range(1, min(limit, LONGEST) // BITS + 1):
        sums[word] = 0


@kernel
def add_size(target: Ints, source: Ints, size: int, limit: int) -> None:
    """Add to `target` each sum of `source` plus `size`. The two may be the same array."""
    if limit > LONGEST:
        return
    words, bits = size // BITS, size % BITS
    kept = _ALL >> bits
    for word in range(limit // BITS, words, -1):
        low = source[word - words - 1] >> (BITS - bits)
        target[word] |= (source[word - words] & kept) << bits | low
    if size <= limit:
        target[words] |= (source[0] & kept) << bits


@kernel
def largest_sum(sums: Ints, room: int, limit: int) -> int:
    """The largest sum within `room`, which is from 0 to the `limit` that the sums were made for."""
    if limit > LONGEST:
        return room
    word = room // BITS
    bits = sums[word] & (_ALL >> (BITS - 1 - room % BITS))
    while not bits:
        word -= 1
        bits = sums[word]
    return word * BITS + bit_length(bits) - 1
