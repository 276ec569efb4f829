"""Exact integer helpers, and random numbers that are the same on every machine."""

from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic, overload

from solver.native.kernels import kernel
from solver.native.structs import Struct

HUGE = 1 << 62
"""Larger than any size, value or weight in a kernel."""

_MODULUS = (1 << 31) - 1


def wrapped_difference(a: int, b: int, c: int, d: int) -> int:
    """a * b - c * d, exact when the result fits 64 bits, even if the products do not."""
    return int(a) * int(b) - int(c) * int(d)


def bit_length(word: int) -> int:
    """The number of binary digits of a word that is not negative."""
    return int(word).bit_length()


@intrinsic
def _wrapped_difference(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sub(builder.mul(*values[:2]), builder.mul(*values[2:]))

    return types.int64(*[types.int64] * 4), generate


@intrinsic
def _bit_length(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sub(ir.IntType(64)(64), builder.ctlz(values[0], ir.IntType(1)(0)))

    return types.int64(types.int64), generate


overload(wrapped_difference)(lambda a, b, c, d: lambda a, b, c, d: _wrapped_difference(a, b, c, d))
overload(bit_length)(lambda word: lambda word: _bit_length(word))


@kernel
def mul_div(a: int, b: int, c: int) -> int:
    """floor(a * b / c), exactly, for 0 <= a * b < 2**112, 0 < c <= 2**61 and a result under 2**62.

    Floating point gives a quotient so close that the remainder fits 64 bits, and that corrects it.
    """
    guess = int(float(a) * float(b) / float(c))
    remainder = wrapped_difference(a, b, guess, c)
    return guess if 0 <= remainder < c else guess + remainder // c


class Random(Struct):
    """Park and Miller's generator. It needs no overflow, so plain Python draws the same."""

    state: int


def seeded(seed: int) -> Random:
    return Random(state=pow(48271, 1 + 1_000_003 * abs(2 * seed + (seed < 0)), _MODULUS))


@kernel
def below(random: Random, limit: int) -> int:
    """A number from 0 to `limit` - 1, for a limit under 2**31."""
    random.state = random.state * 48271 % _MODULUS
    return random.state * limit >> 31


@kernel
def uniform(random: Random) -> float:
    """A number from 0 up to, but not including, 1."""
    return below(random, 1 << 30) / (1 << 30)
