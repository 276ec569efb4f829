"""The bound from prices, against a knapsack solved by brute force."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from packlib import BoxType, Instance, verify
from solver.bounds.prices import Pricing
from solver.bounds.slabs import bars, tied_slabs
from solver.task import Task
from tests.solver.brute import fits, optimum
from tests.solver.samples import small_instance


def dearest_bin(boxes, prices):
    sizes = [tuple(size) for size in boxes.size.tolist()]
    turns = tuple(tuple(sizes[a:b]) for a, b in itertools.pairwise(boxes.first_shape.tolist()))
    loads = itertools.product(*[range(most + 1) for most in boxes.most.tolist()])
    container = tuple(boxes.container.tolist())
    return max(prices @ load for load in loads if fits(container, turns, load))


def as_knapsack(instance):
    boxes = [replace(box, min_count=0) for box in instance.boxes]
    return replace(instance, problem="knapsack", boxes=boxes)


def finished(pricing, bounds):
    for _ in zip(pricing.proof(), itertools.chain(pricing.packings(), itertools.count())):  # noqa: B905
        bounds.append(pricing.bins)
    bounds.append(pricing.bins)
    assert pricing.settled
    return pricing


@pytest.mark.parametrize("axes", [2, 3])
@pytest.mark.parametrize("turning", [False, True])
def test_a_goal_is_proved_exactly_when_the_prices_allow_it(axes, turning):
    outcomes = set()
    for seed in range(40):
        instance, draw = small_instance(seed, "bins", axes, turning), random.Random(seed)
        if not optimum(instance):
            continue
        task = Task(instance)
        prices = np.array([draw.choice([0, 6, draw.randint(1, 20)]) for _ in task.boxes.most])
        prices[0] += 3
        allowed = -(-(prices @ task.boxes.most) // dearest_bin(task.boxes, prices))
        for goal in (max(allowed, 2), allowed + 1):
            bounds = []
            pricing = finished(Pricing(task, prices, goal, seed), bounds)
            assert max(bounds) <= allowed <= optimum(instance)
            assert (pricing.bins >= goal) == (goal <= allowed) != pricing.spoilt
            outcomes.add(pricing.spoilt)
    assert outcomes == {False, True}


@pytest.mark.parametrize("axes", [2, 3])
@pytest.mark.parametrize("turning", [False, True])
def test_bars_in_the_place_of_slabs_prove_no_more_than_the_prices_allow(axes, turning):
    relaxed = proved = 0
    for seed in range(300):
        instance, draw = small_instance(seed, "bins", axes, turning), random.Random(seed)
        if not all(fits(instance.container, (box.turned_sizes(),), (1,)) for box in instance.boxes):
            continue
        task = Task(instance)
        prices = np.array([draw.choice([0, 6, draw.randint(1, 20)]) for _ in task.boxes.most])
        prices[0] += 3
        slabs = tied_slabs(task.boxes, prices, draw.choice([30, 100]), 1)
        if slabs is None or relaxed == 30:
            continue
        most = dearest_bin(task.boxes, prices)
        allowed, bounds = -(-(prices @ task.boxes.most) // most), []
        spoilt = finished(Pricing(task, prices, allowed + 1, seed, slabs), bounds)
        finished(Pricing(task, prices, max(allowed, 2), seed, slabs), bounds)
        assert max(bounds) <= allowed
        assert spoilt.spoilt
        verify(as_knapsack(instance), task.packing(spoilt.dearest))
        relaxed, proved = relaxed + 1, proved + (max(bounds) == allowed > 1)
    assert proved >= 3


@pytest.mark.parametrize("thinnest", range(1, 10))
def test_bars_make_every_length_that_slabs_can(thinnest):
    boxes = [BoxType((length, 7), count=40) for length in (thinnest, thinnest + 1)]
    task = Task(Instance("slabs", "bins", (37, 9), boxes))
    slabs = tied_slabs(task.boxes, 3 * task.boxes.size[:, 0], 3 * 37, 2)
    sums = {0}
    for (length, _), price in bars(task.boxes, slabs):
        assert price == 3 * length
        sums |= {total + length for total in sums}
    assert sums >= set(range(thinnest, 38))


def test_the_dearest_packing_is_in_the_terms_of_the_bins():
    """The axes have different common factors, and so has the knapsack without its free type."""
    boxes = [
        BoxType((12, 24, 10), count=4, orientations=[(0, 1, 2), (1, 0, 2)]),
        BoxType((2, 3, 5)),
    ]
    instance = Instance("units", "bins", (37, 38, 11), boxes)
    task = Task(instance)
    pricing = finished(Pricing(task, np.array([7, 0]), 2, 0), [])
    assert pricing.spoilt
    packed = replace(instance, problem="feasibility", boxes=boxes[:1])
    assert len(pricing.dearest.shape) == 4  # a pinwheel
    verify(packed, task.packing(pricing.dearest))
