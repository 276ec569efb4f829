"""The exact knapsack search: passes towards a target value that falls from the upper bound.

A pass that finds no set worth its target lowers the bound. So only sets worth about the optimum or
more are ever put to the oracle. A feasibility task is the case of a single leaf.
"""

from typing import Any

from solver.knapsack.tree import FINISHED, IMPROVED, explore, new_tree, start_pass, total_work
from solver.opp.oracle import SLICE, new_oracle
from solver.run import Run, Search
from solver.task import Layout

HOOK = [lambda tree: None]
P: dict[str, Any] = {"grid": 512, "patience": 1_000_000, "step": 0.01}


def prove(run: Run) -> Search:
    task = run.task
    oracle = new_oracle(task.boxes, task.room, run.seed)
    tree = new_tree(
        oracle, not any(value % task.value_unit for value in task.exact_values), P["grid"]
    )
    tree.patience = P["patience"]
    HOOK[0](tree)
    run.tighten(start_pass(tree, 0))
    step, last_work = max(1, int(run.bound * P["step"])), 0
    while not run.settled:
        began = total_work(tree)
        target = max(run.bound - step + 1, run.needed)
        run.tighten(start_pass(tree, target))
        event = None
        while event != FINISHED:
            tree.needed = run.needed
            tree.target = max(tree.target, tree.needed)
            event = explore(tree, SLICE)
            if event == IMPROVED:
                run.offer(Layout(oracle.shape[: tree.found], oracle.position[: tree.found]))
            elif event != FINISHED:
                yield
        run.tighten(max(tree.target - 1, tree.skipped))
        work = total_work(tree) - began
        if tree.skipped >= run.needed:
            tree.patience = max(3 * tree.patience, work // tree.skips // 4)
            step = max(1, run.bound - target + 1)
        elif work < 2 * last_work + 100_000:
            step *= 2
        elif work > 8 * last_work:
            step = max(1, step // 2)
        last_work = work
        yield
