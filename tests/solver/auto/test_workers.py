"""Workers of a knapsack search, stepped by hand through orders that threads seldom take."""

import random
from contextlib import suppress

import pytest

from packlib import BoxType, Instance, Packing
from solver.knapsack import agenda as agenda_module
from solver.knapsack.agenda import Agenda, Stuck
from solver.knapsack.walk import root_bound
from solver.knapsack.worker import Worker
from solver.run import Run
from solver.task import Task, UnfitBoxError
from tests.solver.samples import assert_solved, small_instance


@pytest.fixture
def agenda():
    """Either of two boxes fits, but not both."""
    boxes = [BoxType((6, 6), value=36), BoxType((5, 5), value=1)]
    run = Run(Task(Instance("either", "knapsack", (10, 10), boxes)))
    run.start_from(Packing())
    return Agenda(run)


def test_a_set_that_was_packed_while_helping_counts_when_it_comes_up_as_a_leaf(agenda):
    helper = Worker(agenda, 1, alone=False)
    root_bound(helper.tree)
    agenda.stuck[0] = Stuck((0, 1), is_last=False)
    list(helper._help())
    agenda.give(0, [[1, 0]])
    list(helper._search_branch(agenda.take(1)))
    assert agenda.run.result().objective == 36


def test_ctrl_c_while_a_branch_is_reported_loses_no_open_leaf(agenda, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    agenda.take(0)
    agenda.give(0, [[0]])
    agenda.take(1)
    with monkeypatch.context() as patch, suppress(KeyboardInterrupt):
        patch.setattr(agenda_module, "max", interrupt, raising=False)
        agenda.finish(37, 0, 0)
    agenda.finish(-1, 0, 0)
    assert agenda.run.bound == 37


@pytest.mark.parametrize(("axes", "count"), [(2, 400), (3, 100)])
def test_workers_that_take_tiny_turns_at_random_agree_with_brute_force(axes, count, monkeypatch):
    monkeypatch.setattr("solver.knapsack.worker.SLICE", 300)
    monkeypatch.setattr("solver.opp.oracle.SLICE", 300)
    monkeypatch.setattr("time.sleep", lambda _: None)
    for seed in range(count):
        instance, draw = small_instance(seed, "knapsack", axes, seed % 4 == 3), random.Random(seed)
        with suppress(UnfitBoxError):
            run = Run(Task(instance))
            if not run.task.boxes.least.any():
                run.start_from(Packing())
            if not run.settled:
                agenda = Agenda(run)
                searches = [Worker(agenda, number, alone=False).search() for number in range(3)]
                speeds = [draw.choice([1, 5, 25]) for _ in searches]
            while not run.settled:
                next(draw.choices(searches, speeds)[0], None)
            assert_solved(instance, run.result())
