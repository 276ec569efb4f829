import hashlib
import itertools
import json
import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import generators
import packlib
from generators.draws import Draws

CHECKSUMS = {
    "okp2d": "e684f68a01db60d1",
    "okp3d": "6c25763c8448f904",
    "bins2d": "6f2d1bd89dca6c42",
    "bins3d": "22c4fa855583b866",
    "strip2d": "aa79aa1b94994ad9",
    "strip3d": "ae0e40bf8d661b7a",
    "perfect2d": "2b77e42dbf9d53d2",
    "perfect3d": "b5b27d68b783cd7b",
}

SHORT, HALF, LONG, THIRDS = (1, 50), (50, 100), (75, 100), (66, 100)


def flat(long):
    return [(SHORT, long), (long, SHORT), (HALF, HALF), (SHORT, SHORT)]


def solid(long):
    bulky = [(SHORT, long, long), (long, SHORT, long), (long, long, SHORT)]
    return [*bulky, (HALF,) * 3, (SHORT,) * 3]


# name: container side, kinds of box, percent of each
DISTRIBUTIONS = {
    "okp2d-I-8000x1": (100, flat(LONG), (20, 20, 20, 40)),
    "okp2d-II-8000x1": (100, flat(LONG), (15, 15, 15, 55)),
    "okp2d-III-8000x1": (100, flat(LONG), (10, 10, 10, 70)),
    "okp3d-I-8000x1": (100, solid(LONG), (20, 20, 20, 20, 20)),
    "okp3d-II-8000x1": (100, solid(LONG), (15, 15, 15, 15, 40)),
    "okp3d-III-8000x1": (100, solid(LONG), (10, 10, 10, 10, 60)),
    "bins2d-1-4000": (10, [[(1, 10)] * 2], (100,)),
    "bins2d-2-4000": (30, [[(1, 10)] * 2], (100,)),
    "bins2d-3-4000": (40, [[(1, 35)] * 2], (100,)),
    "bins2d-4-4000": (100, [[(1, 35)] * 2], (100,)),
    "bins2d-5-4000": (100, [[(1, 100)] * 2], (100,)),
    "bins2d-6-4000": (300, [[(1, 100)] * 2], (100,)),
    "bins2d-7-8000": (100, flat(THIRDS), (10, 70, 10, 10)),
    "bins2d-8-8000": (100, flat(THIRDS), (70, 10, 10, 10)),
    "bins2d-9-8000": (100, flat(THIRDS), (10, 10, 70, 10)),
    "bins2d-10-8000": (100, flat(THIRDS), (10, 10, 10, 70)),
    "bins3d-1-8000": (100, solid(THIRDS), (60, 10, 10, 10, 10)),
    "bins3d-2-8000": (100, solid(THIRDS), (10, 60, 10, 10, 10)),
    "bins3d-3-8000": (100, solid(THIRDS), (10, 10, 60, 10, 10)),
    "bins3d-4-8000": (100, solid(THIRDS), (10, 10, 10, 60, 10)),
    "bins3d-5-8000": (100, solid(THIRDS), (10, 10, 10, 10, 60)),
    "bins3d-6-4000": (10, [[(1, 10)] * 3], (100,)),
    "bins3d-7-4000": (40, [[(1, 35)] * 3], (100,)),
    "bins3d-8-4000": (100, [[(1, 100)] * 3], (100,)),
}


def checksum(family):
    content = [
        (i.name, i.problem, i.container, [(b.size, b.value, b.count) for b in i.boxes])
        for i in map(generators.generate, generators.names(family))
    ]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def fits(observed, chances):
    """Pearson's test at about 1 in 30,000, by the Wilson-Hilferty approximation."""
    chances = {cell: chance for cell, chance in chances.items() if chance}
    if not set(observed) <= set(chances):
        return False
    total, freedom = observed.total(), len(chances) - 1
    statistic = sum((observed[c] - total * p) ** 2 / (total * p) for c, p in chances.items())
    spread = 2 / (9 * freedom)
    return statistic < freedom * (1 - spread + 4 * math.sqrt(spread)) ** 3


def follows(sizes, kinds, percents):
    """Whether each axis alone, and the axes together in coarse cells, follow the mixture."""

    def chance(cell):
        return sum(
            percent
            / 100
            * math.prod(
                len(range(max(kind[a][0], low), min(kind[a][1], high) + 1))
                / (kind[a][1] - kind[a][0] + 1)
                for a, (low, high) in cell.items()
            )
            for kind, percent in zip(kinds, percents, strict=True)
        )

    axes = range(len(kinds[0]))
    alone = all(
        fits(Counter(s[a] for s in sizes), {n: chance({a: (n, n)}) for n in range(1, 101)})
        for a in axes
    )
    largest = max(high for kind in kinds for _, high in kind)
    halves = [(1, largest // 2), (largest // 2 + 1, largest)]
    cells = Counter(tuple(halves[n > largest // 2] for n in size) for size in sizes)
    grid = itertools.product(halves, repeat=len(axes))
    return alone and fits(cells, {cell: chance(dict(enumerate(cell))) for cell in grid})


@pytest.mark.parametrize("family", generators.families())
def test_standard_instances_never_change(family):
    assert checksum(family) == CHECKSUMS[family]


def test_the_stream_is_the_documented_one():
    word = int.from_bytes(hashlib.sha256(b"name/7/0").digest()[:8], "big")
    assert Draws("name", 7).integer(0, 2**64 - 1) == word


@pytest.mark.parametrize("family", ["okp2d", "okp3d"])
def test_the_papers_suites_have_ten_of_each_type_and_size(family):
    shapes = Counter(
        (i.name.split("-")[1], len(i.boxes), i.box_count)
        for i in map(generators.generate, generators.names(family))
    )
    sizes = [(20, 20), (30, 30), (40, 40), (20, 60), (20, 80)]
    assert shapes == {(label, *size): 10 for label in ("I", "II", "III") for size in sizes}


def test_name_and_seed_both_matter():
    first = generators.generate("okp2d-I-20x1-01")
    assert first == generators.generate("okp2d-I-20x1-01", seed=0)
    assert first.boxes != generators.generate("okp2d-I-20x1-01", seed=1).boxes
    assert first.boxes != generators.generate("okp2d-I-20x1-02").boxes


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_sizes_follow_their_distribution(name):
    side, kinds, percents = DISTRIBUTIONS[name]
    instance = generators.generate(f"{name}-01")
    assert set(instance.container) == {side}
    assert follows([box.size for box in instance.boxes], kinds, percents)


def test_the_statistical_check_tells_neighbouring_types_apart():
    sizes = [box.size for box in generators.generate("okp2d-II-8000x1-01").boxes]
    assert not follows(sizes, *DISTRIBUTIONS["okp2d-I-8000x1"][1:])


def test_a_value_is_one_two_or_three_times_the_volume():
    boxes = generators.generate("okp3d-II-6000x1-01").boxes
    assert fits(Counter(b.value / b.volume for b in boxes), dict.fromkeys((1, 2, 3), 1 / 3))


@pytest.mark.parametrize("number", range(1, 11))
def test_the_public_files_follow_the_same_distributions(shared, number):
    side, kinds, percents = next(
        value for name, value in DISTRIBUTIONS.items() if name.startswith(f"bins2d-{number}-")
    )
    text = next(shared.glob(f"mirror/**/Class_{number:02}.2bp")).read_text()
    lines = [line.split() for line in text.splitlines() if line.strip()]
    # The smaller instances repeat the first boxes of the larger ones: take the largest alone.
    starts = [at for at, line in enumerate(lines) if line[:2] == ["100", "N."]]
    sizes = [(int(line[1]), int(line[0])) for at in starts for line in lines[at + 3 : at + 103]]
    assert len(sizes) == 1000
    assert {int(lines[at + 2][0]) for at in starts} == {side}
    assert follows(sizes, kinds, percents)


def straight_cut(placements):
    """The two sides of some cut that passes between the boxes, or None."""
    for axis in range(len(placements[0].size)):
        for line in {p.position[axis] for p in placements}:
            below = [p for p in placements if p.position[axis] + p.size[axis] <= line]
            above = [p for p in placements if p.position[axis] >= line]
            if below and len(below) + len(above) == len(placements):
                return below, above
    return None


def comes_apart(placements):
    if len(placements) == 1:
        return True
    sides = straight_cut(placements)
    return sides is not None and all(map(comes_apart, sides))


@given(
    st.sampled_from([2, 3]),
    st.sampled_from(["straight", "pinwheel"]),
    st.integers(5, 60),
    st.integers(0, 1000),
)
def test_a_perfect_instance_has_a_packing_without_waste(axes, cuts, boxes, seed):
    name = f"perfect{axes}d-{cuts}-{boxes}-01"
    instance, packing = generators.generate(name, seed), generators.known_packing(name, seed)
    side = instance.container[0]
    assert instance.box_count == boxes
    assert packlib.verify(instance, packing) == side
    assert sum(box.volume for box in instance.boxes) == side**axes
    if cuts == "straight":
        assert comes_apart(packing.placements)
    else:
        assert straight_cut(packing.placements) is None


def test_other_families_have_no_known_packing():
    assert generators.known_packing("bins2d-1-20-01") is None


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("okp4d-I-20x1-01", "choose from okp2d, okp3d"),
        ("okp2d-IV-20x1-01", "choose from I, II, III"),
        ("okp2d-I-20-01", "like okp2d-I-20x1-01"),
        ("okp2d-I-20x1-1", "like okp2d-I-20x1-01"),
        ("bins2d-1-20x2-01", "like bins2d-1-20-01"),
        ("bins2d-1-100001-01", "at most 100000"),
        ("perfect2d-pinwheel-4-01", "at least 5"),
    ],
)
def test_a_bad_name_is_explained(name, words):
    with pytest.raises(packlib.InputError, match=words):
        generators.generate(name)
