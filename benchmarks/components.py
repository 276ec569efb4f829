"""What each part of the knapsack search is worth: the same instances, with that part switched off.

python -m benchmarks.components
"""

import argparse
import statistics
import time

from tabulate import tabulate

import generators
import packlib
import solver
from solver import components
from solver.driver import drive
from solver.knapsack.search import searches
from solver.run import Run
from solver.task import Task

SHIFT = 0.001


def instances() -> list[packlib.Instance]:
    """The five listed instances, and the first three of each class and size in 2D and 3D."""
    names = [
        f"okp{axes}d-{kind}-{size}-{number:02}"
        for axes in (2, 3)
        for kind in ("I", "II", "III")
        for size in ("20x1", "30x1", "40x1", "20x3", "20x4")
        for number in (1, 2, 3)
    ]
    return [*packlib.load_all("okp"), *map(generators.generate, names)]


def attempt(instance: packlib.Instance, off: int, time_limit: float) -> solver.Result:
    run = Run(Task(instance))
    drive(run, searches(run, 1, off), time.perf_counter() + time_limit)
    return run.result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=1.0)
    time_limit = parser.parse_args().time_limit
    solver.warm_up()
    parts = {"nothing": 0} | {
        name.lower().replace("_", " "): bit
        for name, bit in vars(components).items()
        if name.isupper()
    }
    results: dict[str, list[solver.Result]] = {name: [] for name in parts}
    for instance in instances():  # all settings in turn, so that noise falls on each alike
        for name, off in parts.items():
            results[name].append(attempt(instance, off, time_limit))
    rows = []
    for name, runs in results.items():
        ratios = [
            (run.stats.seconds + SHIFT) / (base.stats.seconds + SHIFT)
            for run, base in zip(runs, results["nothing"], strict=True)
        ]
        proved = f"{sum(run.proved for run in runs)} of {len(runs)}"
        seconds = sum(run.stats.seconds for run in runs)
        rows.append((name, proved, seconds, statistics.geometric_mean(ratios), max(ratios)))
    headers = ("switched off", "proved", "seconds", "mean slow-down", "worst slow-down")
    print(tabulate(rows, headers, "github", floatfmt=("", "", ".1f", ".2f", ".1f")))


if __name__ == "__main__":
    main()
