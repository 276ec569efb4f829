"""Bins under method="auto", against brute force."""

import pytest

import solver
from tests.solver.samples import assert_solved, small_instance


@pytest.mark.parametrize("axes", [1, 2, 3, 4])
@pytest.mark.parametrize("turning", [False, True])
def test_solve_agrees_with_brute_force(axes, turning):
    for seed in range(40):
        instance = small_instance(seed, "bins", axes, turning, most_boxes=8 if axes < 4 else 6)
        assert_solved(instance, solver.solve(instance, time_limit=60))
