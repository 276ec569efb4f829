"""The figures of a comparison. `runs` is a frame of `experiments.load`.

An instance that a solver ran several times, with other seeds, weighs as much as any other.
"""

from typing import Any

import numpy as np
import pandas as pd

from experiments.checks import is_better
from experiments.records import Status

INSTANCE = ["fingerprint", "instance"]
RESOLUTION = 0.001  # seconds; shorter times are not told apart in ratios and plots


def common(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs on the instances that every solver among them ran."""
    solvers = runs.groupby(INSTANCE)["solver"].transform("nunique")
    return runs[solvers == runs["solver"].nunique()]


def instance_count(runs: pd.DataFrame) -> int:
    return len(runs.drop_duplicates(INSTANCE))


def total(runs: pd.DataFrame, values: "pd.Series[float]") -> "pd.Series[float]":
    """By solver, the sum over the instances of the mean of `values` over an instance's runs."""
    return (values.astype(float) * _weights(runs)).groupby(runs["solver"], sort=False).sum()


def mean(runs: pd.DataFrame, values: "pd.Series[float]") -> "pd.Series[float]":
    """By solver, the mean over the instances where `values` is not NaN."""
    return total(runs, values) / total(runs, values.notna().astype(float))


def shifted_geometric_mean(runs: pd.DataFrame, shift: float) -> "pd.Series[float]":
    """A run without a proof, for whatever reason, counts as its time limit."""
    seconds = runs["seconds"].where(runs["solved"], runs["time_limit"]).astype(float)
    return mean(runs, (seconds + shift).map(np.log)).map(np.exp) - shift


def gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """For each run: the `objective` of an answer that is not wrong, and two gaps from 0 to 1.

    `own` lies between its packing and its bound, and `best` between its packing and the best of
    all runs. A gap is the difference divided by the larger number, or 1 if one is missing.
    """
    rows = runs[["fingerprint", "problem", "status", "solved", "objective", "bound"]].astype(object)
    values: list[list[Any]] = [
        [None if pd.isna(cell) else cell for cell in row] for row in rows.to_numpy()
    ]
    best: dict[str, int] = {}
    for key, problem, _, _, objective, _ in values:
        if objective is not None and (key not in best or is_better(problem, objective, best[key])):
            best[key] = objective
    found = []
    for key, problem, status, solved, objective, bound in values:
        objective = None if status == Status.WRONG else objective
        own = np.nan if problem == "feasibility" else 0.0 if solved else _gap(objective, bound)
        to_best = _gap(objective, best[key]) if key in best else np.nan
        found.append((np.nan if objective is None else float(objective), own, to_best))
    return pd.DataFrame(found, index=runs.index, columns=["objective", "own", "best"])


def solved_over_time(runs: pd.DataFrame) -> dict[str, "pd.Series[float]"]:
    """By solver, the number of instances solved, indexed by seconds."""
    points = runs.assign(weight=_weights(runs) * runs["solved"])
    curves = {}
    for solver, own in points.groupby("solver", sort=False):
        solved = own[own["solved"]]
        seconds = solved["seconds"].clip(lower=RESOLUTION)
        curves[str(solver)] = solved["weight"].groupby(seconds).sum().cumsum()
    return curves


def performance_profiles(runs: pd.DataFrame) -> dict[str, "pd.Series[float]"]:
    """By solver, the share of instances solved, indexed by the ratio to the fastest solver.

    After Dolan and Moré. Over several seeds, a solver's time is its lower median.
    """
    seconds = runs["seconds"].clip(lower=RESOLUTION).where(runs["solved"], np.inf)
    groups = runs.assign(seconds=seconds).groupby([*INSTANCE, "solver"])["seconds"]
    times = groups.quantile(0.5, interpolation="lower").unstack("solver")
    ratios = times.div(times.min(axis="columns"), axis="index")
    curves = {}
    for solver in runs["solver"].unique():
        finite = ratios[solver][np.isfinite(ratios[solver])]
        curves[solver] = finite.value_counts().sort_index().cumsum() / len(ratios)
    return curves


def _weights(runs: pd.DataFrame) -> "pd.Series[float]":
    return 1 / runs.groupby([*INSTANCE, "solver"])["solver"].transform("size")


def _gap(one: int | None, other: int | None) -> float:
    if one is None or other is None:
        return 1.0
    return abs(one - other) / max(abs(one), abs(other), 1)
