import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

import packlib
import solver
from packlib import BoxType, Instance
from solver.bounds.cuts import cut_from_weighing, new_cut, weight_of
from solver.bounds.fractional import fractional_bound
from solver.bounds.scales import FULL
from solver.bounds.weighing import climb, new_weighing, start_weighing
from solver.task import Task, UnfitBoxError
from tests.solver.auto.helpers import COMPONENTS, all_but, solve_without
from tests.solver.brute import fits, optimum
from tests.solver.samples import assert_solved, small_instance


def tasks(axes, count):
    for seed in range(count):
        try:
            task = Task(small_instance(seed, "knapsack", axes, turning=seed % 4 == 3))
        except UnfitBoxError:
            continue
        if task.boxes.types:
            yield task


@pytest.mark.parametrize("problem", ["knapsack", "feasibility"])
@pytest.mark.parametrize(("axes", "count"), [(1, 100), (2, 400), (3, 150), (4, 20)])
def test_solve_agrees_with_brute_force(problem, axes, count):
    for seed in range(count):
        instance = small_instance(seed, problem, axes, turning=seed % 4 == 3)
        assert_solved(instance, solver.solve(instance, seed=seed))


@pytest.mark.parametrize(
    "rules",
    [(), ("CORES",), ("NOTES", "REPAIR"), ("CUTS", "PRODUCTS"), ("CUTS", "WEIGHING")],
)
@pytest.mark.parametrize(("axes", "count"), [(2, 300), (3, 100)])
def test_each_rule_of_the_outer_search_agrees_with_brute_force(rules, axes, count):
    for task in tasks(axes, count):
        assert_solved(task.instance, solve_without(task.instance, all_but("LEARNING", *rules)))


@pytest.mark.parametrize("axes", [1, 2, 3])
def test_a_lifted_cut_admits_every_set_that_fits(axes):
    binding = 0
    for task in tasks(axes, 80):
        boxes, draw = task.boxes, random.Random(task.instance.name)
        kinds = np.repeat(np.arange(boxes.types), [draw.randint(1, most) for most in boxes.most])
        kinds = kinds[: draw.randint(1, len(kinds))]
        weighing, cut = new_weighing(boxes, 0), new_cut(boxes.types)
        start_weighing(weighing, kinds, len(kinds))
        for _ in range(draw.randint(1, 8)):
            climb(weighing)
        cut_from_weighing(cut, weighing)
        turns = tuple(
            tuple(map(tuple, boxes.size[first:end].tolist()))
            for first, end in itertools.pairwise(boxes.first_shape)
        )
        for counts in itertools.product(*[range(most + 1) for most in boxes.most]):
            if sum(map(weight_of, cut.terms, counts)) > FULL:
                binding += 1
                assert not fits(tuple(boxes.container.tolist()), turns, counts), task.instance
    assert binding > 100


def test_the_fractional_bound_is_true_and_beats_the_sum_of_values():
    better = 0
    for task in tasks(2, 300):
        bound = fractional_bound(task.boxes)
        assert bound * task.value_unit >= (optimum(task.instance) or -np.inf)
        better += bound < task.boxes.value @ task.boxes.most
    assert better > 100


def test_values_past_64_bits_are_told_apart():
    for seed in range(100):
        instance = small_instance(seed, "knapsack", 2)
        boxes = [
            BoxType(box.size, 10**30 * (1 + index % 2) + box.value, box.count, box.min_count)
            for index, box in enumerate(instance.boxes)
        ]
        instance = replace(instance, boxes=boxes)
        assert_solved(instance, solver.solve(instance))


def test_a_knapsack_of_more_boxes_than_the_oracle_holds():
    draw = random.Random(0)
    boxes = [BoxType((draw.randint(1, 9),), value=draw.randint(1, 30)) for _ in range(500)]
    best = [0] * 1501
    for box in boxes:
        for room in range(1500, box.size[0] - 1, -1):
            best[room] = max(best[room], best[room - box.size[0]] + box.value)
    result = solver.solve(Instance("long", "knapsack", (1500,), boxes))
    assert (result.status, result.objective) == ("optimal", best[1500])
    assert len(result.packing.placements) > 200


@pytest.mark.parametrize("workers", [1, 2, 5])
@pytest.mark.parametrize(("name", "value"), [("okp1", 27718), ("okp2", 22502), ("okp5", 27923)])
def test_workers_reach_the_papers_optimum(name, value, workers):
    result = solve_without(packlib.load(name), COMPONENTS["BEAM"], workers)
    assert (result.status, result.objective, result.bound) == ("optimal", value, value)
