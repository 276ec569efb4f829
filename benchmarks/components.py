"""What each part of the knapsack search is worth: the same instances, with that part switched off.

python -m benchmarks.components
"""

import argparse
import random
import statistics
import time

from tabulate import tabulate

import packlib
import solver
from solver import components
from solver.driver import drive
from solver.knapsack.search import searches
from solver.run import Run
from solver.task import Task

SETS = ("okp", "okp2d", "okp3d", "gcut", "hifi")


def instances(time_limit: float) -> list[packlib.Instance]:
    """Those of `SETS` that take from 10 ms to half the limit."""
    everything = [each for name in SETS for each in packlib.load_all(name)]
    results = [attempt(instance, 0, time_limit / 2) for instance in everything]
    return [run.instance for run in results if run.proved and run.stats.seconds > 0.01]


def attempt(instance: packlib.Instance, off: int, time_limit: float) -> solver.Result:
    run = Run(Task(instance))
    drive(run, searches(run, 1, off), time.perf_counter() + time_limit)
    return run.result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=2.0)
    time_limit = parser.parse_args().time_limit
    solver.warm_up()
    parts = {"nothing": 0} | {
        name.lower().replace("_", " "): bit
        for name, bit in vars(components).items()
        if name.isupper()
    }
    results: dict[str, list[solver.Result]] = {name: [] for name in parts}
    draw = random.Random(0)
    for instance in instances(time_limit):
        for name in draw.sample(list(parts), len(parts)):  # so that noise falls on each alike
            results[name].append(attempt(instance, parts[name], time_limit))
    rows = []
    for name, runs in results.items():
        ratios = [
            run.stats.seconds / base.stats.seconds
            for run, base in zip(runs, results["nothing"], strict=True)
        ]
        proved = f"{sum(run.proved for run in runs)} of {len(runs)}"
        seconds = sum(run.stats.seconds for run in runs)
        rows.append((name, proved, seconds, statistics.geometric_mean(ratios), max(ratios)))
    headers = ("switched off", "proved", "seconds", "mean slow-down", "worst slow-down")
    print(tabulate(rows, headers, "github", floatfmt=("", "", ".1f", ".2f", ".1f")))


if __name__ == "__main__":
    main()
