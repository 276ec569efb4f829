"""The tables of a comparison. `runs` is a frame of `experiments.load`."""

from collections.abc import Iterator

import pandas as pd

from experiments.records import FAILURES, Status
from experiments.report import statistics
from experiments.tables import summary
from experiments.tables.table import Table, plain, under

_SOLVERS_ABREAST = 4
_WRONG_SHOWN = 100


def solved_counts(suites: dict[str, pd.DataFrame], solvers: list[str]) -> Table:
    rows = []
    for suite, runs in suites.items():
        solved = statistics.total(runs, runs["solved"])
        counts = [_count(solved[solver]) if solver in solved else "-" for solver in solvers]
        rows.append([suite, str(statistics.instance_count(runs)), *counts])
    caption = (
        "Instances solved: proved within the time limit, with no check failed."
        " Over several seeds, the mean."
    )
    return Table(caption, [*plain("Suite", "Instances"), *under("Solved", *solvers)], rows)


def overview(runs: pd.DataFrame, shift: float) -> Table:
    means = statistics.shifted_geometric_mean(runs, shift)
    gaps = statistics.gaps(runs)
    fastest = max(means.min(), statistics.RESOLUTION)
    is_packed = gaps["objective"].notna().groupby(runs["solver"]).all()
    status = runs["status"]
    columns = [
        statistics.total(runs, runs["solved"]).map(_count),
        *(
            status.isin(kinds).groupby(runs["solver"], sort=False).sum().map(str)
            for kinds in ([Status.WRONG], [*FAILURES, Status.UNSUPPORTED])
        ),
        means.map(summary.seconds_cell),
        (means.clip(lower=statistics.RESOLUTION) / fastest).map("{:.1f}".format),
        *(statistics.mean(runs, gaps[gap]).map(_percent) for gap in ("own", "best")),
        statistics.total(runs, gaps["objective"]).map(_count).where(is_packed, "-"),
    ]
    headings = [
        *plain("Solver", "Solved"),
        *under("Runs", "wrong", "failed"),
        *under("Mean time", "s", "ratio"),
        *under("Mean gap to", "own bound", "best packing"),
        *plain("Objectives"),
    ]
    caption = (
        f"{statistics.instance_count(runs)} instances. The mean time is the geometric mean"
        f" shifted by {shift:g} s; a run without a proof counts as its time limit. A failed run"
        " crashed, hung, ran out of memory or could not state the instance. A gap is a difference"
        " divided by the larger number, and 100% where the packing or the bound is missing."
        " Objectives is the sum over all instances, if each has a packing."
    )
    rows = [[solver, *(column[solver] for column in columns)] for solver in means.index]
    return Table(caption, headings, rows)


def over_seeds(runs: pd.DataFrame, shift: float) -> Iterator[Table]:
    """A table if some solver ran with several seeds."""
    if runs.groupby("solver")["seed"].nunique().max() < 2:
        return
    rows = []
    for solver, own in runs.groupby("solver", sort=False):
        by_seed = statistics.common(own.assign(solver=own["seed"]))
        solved = statistics.total(by_seed, by_seed["solved"]).agg(["min", "mean", "max"])
        means = statistics.shifted_geometric_mean(by_seed, shift).agg(["min", "mean", "max"])
        seeds = str(own["seed"].nunique())
        rows.append([str(solver), seeds, *map(_count, solved), *map(summary.seconds_cell, means)])
    spread = ("Min", "Av", "Max")
    headings = [
        *plain("Solver", "Seeds"),
        *under("Solved", *spread),
        *under("Mean time/s", *spread),
    ]
    yield Table("Spread over seeds, on the instances that ran with every seed.", headings, rows)


def side_by_side(runs: pd.DataFrame) -> Iterator[Table]:
    """The Min/Av/Max tables: runtimes, and nodes for the solvers that count them."""
    pooled = summary.mixed_classes(
        summary.summarise_frame(runs.drop_duplicates(statistics.INSTANCE))
    )
    summaries = {
        str(solver): summary.summarise_frame(own, pooled).set_index(summary.KEYS, drop=False)
        for solver, own in runs.groupby("solver", sort=False)
    }
    for measure in ("seconds", "okp_nodes", "opp_nodes"):
        counted = [
            solver
            for solver, table in summaries.items()
            if measure == "seconds" or table[f"{measure}_max"].notna().any()
        ]
        abreast = _SOLVERS_ABREAST if measure == "seconds" else _SOLVERS_ABREAST - 1
        for start in range(0, len(counted), abreast):
            yield _abreast({name: summaries[name] for name in counted[start:][:abreast]}, measure)


def wrong_answers(runs: pd.DataFrame) -> Iterator[Table]:
    wrong = runs[runs["status"] == Status.WRONG]
    if len(wrong):
        rows = wrong[["solver", "instance", "note"]].head(_WRONG_SHOWN).to_numpy().tolist()
        shown = f"The first {len(rows)} of {len(wrong)}" if len(wrong) > len(rows) else "The"
        caption = f"{shown} wrong answers. None of them counts as solved."
        yield Table(caption, plain("Solver", "Instance", "Fault"), rows, labels=3)


def setups(runs: pd.DataFrame) -> Table:
    columns = ["solver", "software", "time_limit", "memory_limit", "workers", "machine"]
    rows = [
        [
            solver,
            software,
            machine,
            f"{seconds:g}",
            "-" if pd.isna(memory) else f"{memory / 1e6:.0f}",
            str(workers),
        ]
        for solver, software, seconds, memory, workers, machine in (
            runs.loc[runs["machine"] != "", columns].drop_duplicates().to_numpy().tolist()
        )
    ]
    headings = [*plain("Solver", "Software", "Machine"), *under("Limits", "s", "MB", "threads")]
    return Table("What each solver ran on.", headings, rows, labels=3)


def _abreast(summaries: dict[str, pd.DataFrame], measure: str) -> Table:
    first = next(iter(summaries.values()))
    headings, rows = summary.label_headings(), []
    for labels in first.to_dict("records"):
        rows.append(summary.label_cells(labels, first))
    for solver, table in summaries.items():
        headings += under(solver, "Solved", "Min", "Av", "Max")
        for cells, row in zip(rows, table.loc[first.index].to_dict("records"), strict=True):
            cells += [f"{row['solved']}/{row['runs']}", *summary.spread_cells(row, measure)]
    caption = f"{summary.MEASURES[measure]}. Min, Av and Max are taken over the solved runs only."
    return Table(caption, headings, rows, blocks=True)


def _count(number: float) -> str:
    return "-" if pd.isna(number) else f"{number:.1f}".removesuffix(".0")


def _percent(share: float) -> str:
    return "-" if pd.isna(share) else f"{share:.2%}"
