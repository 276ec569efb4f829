"""The distributions of box sizes: mixtures of a few kinds of box."""

from dataclasses import dataclass

from generators.draws import Draws

Range = tuple[int, int]
Kind = tuple[Range, ...]

_SHORT, _HALF = (1, 50), (50, 100)
_THREE_QUARTERS = (75, 100)
_TWO_THIRDS = (66, 100)  # rounded down, as in the public files of classes 7 to 10


@dataclass(frozen=True)
class Mixture:
    """Kinds of box, each a range of sizes on every axis, for a container with equal sides."""

    side: int
    kinds: tuple[Kind, ...]
    percents: tuple[int, ...]

    def size(self, draws: Draws) -> tuple[int, ...]:
        kind = self.kinds[draws.index(self.percents)]
        return tuple([draws.integer(low, high) for low, high in kind])


def _kinds(axes: int, long: Range) -> tuple[Kind, ...]:
    """For each axis a box that is short on it and long on the others; then large, then small."""
    bulky = [tuple(_SHORT if a == short else long for a in range(axes)) for short in range(axes)]
    return (*bulky, (_HALF,) * axes, (_SHORT,) * axes)


def _paper_type(axes: int, percent: int) -> Mixture:
    """Each kind but the small one has the chance `percent`."""
    others = (percent,) * (axes + 1)
    return Mixture(100, _kinds(axes, _THREE_QUARTERS), (*others, 100 - sum(others)))


def _uniform(axes: int, largest: int, side: int) -> Mixture:
    return Mixture(side, (((1, largest),) * axes,), (100,))


def _mostly(axes: int, main: int) -> Mixture:
    """Each kind but number `main` has the chance 10%."""
    kinds = _kinds(axes, _TWO_THIRDS)
    percents = [100 - 10 * (len(kinds) - 1) if k == main else 10 for k in range(len(kinds))]
    return Mixture(100, kinds, tuple(percents))


# Fekete, Schepers and van der Veen's instance types, by number of axes and type.
PAPER_TYPES = {
    (axes, label): _paper_type(axes, percent)
    for axes in (2, 3)
    for label, percent in (("I", 20), ("II", 15), ("III", 10))
}

# The classes of Berkey and Wang, of Martello and Vigo, and of Martello, Pisinger and Vigo.
CLASSES = {
    (2, "1"): _uniform(2, 10, 10),
    (2, "2"): _uniform(2, 10, 30),
    (2, "3"): _uniform(2, 35, 40),
    (2, "4"): _uniform(2, 35, 100),
    (2, "5"): _uniform(2, 100, 100),
    (2, "6"): _uniform(2, 100, 300),
    (2, "7"): _mostly(2, 1),  # wide
    (2, "8"): _mostly(2, 0),  # tall
    (2, "9"): _mostly(2, 2),  # large
    (2, "10"): _mostly(2, 3),  # small
    **{(3, str(main + 1)): _mostly(3, main) for main in range(5)},
    (3, "6"): _uniform(3, 10, 10),
    (3, "7"): _uniform(3, 35, 40),
    (3, "8"): _uniform(3, 100, 100),
}
