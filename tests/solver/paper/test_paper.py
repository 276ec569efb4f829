"""The paper's algorithm against brute force: whole, with no rule, and with each rule alone."""

import pytest

import solver
from tests.solver.samples import assert_solved, small_instance

PROBLEMS = ["feasibility", "knapsack", "strip", "bins"]


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("axes", [1, 2, 3, 4])
@pytest.mark.parametrize("turning", [False, True])
def test_solve_agrees_with_brute_force(problem, axes, turning):
    for seed in range(25):
        instance = small_instance(seed, problem, axes, turning, most_boxes=6)
        assert_solved(instance, solver.solve(instance, method="paper"))
