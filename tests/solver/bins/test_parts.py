"""Each search for bins alone, from the worst start, against brute force."""

from itertools import islice

import numpy as np
import pytest

from packlib import BoxType, Instance
from solver.bins.best import Best
from solver.bins.branching import branch
from solver.bins.emptying import empty_bins
from solver.bins.filling import fill_bins
from solver.bins.patterns import generate_patterns
from solver.run import Run
from solver.task import Layout, Task
from tests.solver.brute import optimum
from tests.solver.samples import assert_solved, small_instance

pytestmark = [pytest.mark.parametrize("axes", [2, 3]), pytest.mark.parametrize("turning", [0, 1])]


def a_bin_for_each_box(instance):
    best = Best(Run(Task(instance)))
    boxes = best.run.task.boxes
    shape = np.repeat(boxes.first_shape[:-1], boxes.most)
    best.offer(Layout(shape, np.zeros((len(shape), boxes.axes), np.int64), np.arange(len(shape))))
    best.run.tighten(1)
    return best


def run_until(steps, done):
    return any(done() for _ in islice(steps, 20_000)) or done()


def samples(axes, turning, count):
    for seed in range(count):
        instance = small_instance(seed, "bins", axes, turning)
        if optimum(instance):
            yield instance, a_bin_for_each_box(instance)


def test_branching_finds_and_proves_the_optimum(axes, turning):
    for instance, best in samples(axes, turning, 60):
        list(branch(best, 0))
        assert_solved(instance, best.run.result())


@pytest.mark.parametrize("search", [empty_bins, fill_bins, generate_patterns])
def test_heuristics_come_within_a_bin_of_the_optimum(axes, turning, search):
    for instance, best in samples(axes, turning, 15):
        fewest = optimum(instance)
        assert run_until(search(best, 0), lambda best=best, most=fewest + 1: best.bins <= most)
        result = best.run.result()  # which verifies the packing
        assert result.bound <= fewest <= result.objective == best.bins


def test_patterns_prove_no_more_than_is_true(axes, turning):
    left_open = 0
    for instance, best in samples(axes, turning, 30):
        for _ in islice(generate_patterns(best, 0), 2000):
            if best.run.settled:
                break
        result = best.run.result()
        assert result.bound <= optimum(instance) <= result.objective
        left_open += not result.proved
    assert left_open <= 1


def test_trading_refills_a_part_of_a_crowded_bin(axes, turning):
    turns = [tuple(range(axes)), tuple(reversed(range(axes)))][: 1 + turning]
    sizes = [(1, 2, 1), (3, 1, 2), (2, 2, 3), (1, 1, 1)]
    boxes = [BoxType(size[:axes], count=60, orientations=turns) for size in sizes]
    best = a_bin_for_each_box(
        Instance("crowded", "bins", (20, 20) if axes == 2 else (9,) * 3, boxes)
    )
    assert run_until(empty_bins(best, 0), lambda: best.bins == 2)
    assert best.run.result().objective == 2
