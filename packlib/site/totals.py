"""A set's totals as papers print them, beside the published ones."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from packlib.history.grading import Status
from packlib.library import index
from packlib.model import Problem
from packlib.site.rows import Figure, Row

_LEAST_IN_GROUP = 4  # on average; fewer are better read in the list of instances

Cell = Callable[[Sequence[Row]], str]


class Column(NamedTuple):
    title: str
    here: Cell
    published: Cell | None


class Line(NamedTuple):
    """`cells` has a pair for each column: here, and published."""

    label: str
    boxes: str
    instances: int
    cells: list[tuple[str, str]]
    is_total: bool


class Totals(NamedTuple):
    """`titles` tells of each column whether anything is published for it.

    `carried` counts the instances with a published number that was reached on a variant.
    """

    problem: str
    titles: list[tuple[str, bool]]
    lines: list[Line]
    carried: int


def totals_of(rows: Sequence[Row]) -> Iterator[Totals]:
    """A table for each problem among the rows of a set of the catalogue."""
    for problem, members in _grouped(rows, lambda row: row.problem).items():
        columns = _columns(Problem(problem), members)
        lines = [
            Line(label, boxes, len(part), [_cells(one, part) for one in columns], is_total)
            for label, boxes, part, is_total in _parts(members)
        ]
        titles = [
            (column.title, any(line.cells[at][1] for line in lines))
            for at, column in enumerate(columns)
        ]
        yield Totals(problem, titles, lines, sum(map(_has_carried, members)))


def _has_carried(row: Row) -> bool:
    return any(one and one.is_carried for one in (row.published, row.published_bound))


def _cells(column: Column, rows: Sequence[Row]) -> tuple[str, str]:
    return column.here(rows), column.published(rows) if column.published else ""


def _parts(rows: list[Row]) -> Iterator[tuple[str, str, list[Row], bool]]:
    """By class and by number of boxes, where that makes groups."""
    classes = _split(rows, lambda row: index.class_of(index.lookup(row.name)[0])) or {"": rows}
    has_sizes = all(_split(members, _size) for members in classes.values())
    for label, members in classes.items():
        sizes = _split(members, _size) if has_sizes else {}
        for boxes in sorted(sizes, key=int):
            yield label or rows[0].set, boxes, sizes[boxes], False
        if label:
            yield label, "all" * has_sizes, members, has_sizes
    yield "All", "", rows, True


def _size(row: Row) -> str:
    return str(row.boxes)


def _split(rows: list[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups = _grouped(rows, key)
    return groups if 1 < len(groups) <= len(rows) / _LEAST_IN_GROUP else {}


def _grouped(rows: Sequence[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def _columns(problem: Problem, rows: Sequence[Row]) -> list[Column]:
    if problem is Problem.FEASIBILITY:
        return [
            Column("Feasible", _count(lambda r: r.checked), _if_published(lambda r: r.published)),
            Column(
                "Infeasible", _count(lambda r: r.proved), _if_published(lambda r: r.published_bound)
            ),
        ]
    if problem is Problem.KNAPSACK and all(row.full_value for row in rows):
        title, total = "Mean fill", _mean_fill
    else:
        title, total = {
            Problem.KNAPSACK: ("Mean value", _mean),
            Problem.STRIP: ("Mean height", _mean),
            Problem.BINS: ("Bins", _sum),
            Problem.STOCK: ("Cost", _sum),
        }[problem]
    has_bounds = any(row.published and row.published_bound for row in rows)
    settled = _count(lambda row: row.status in (Status.OPTIMAL, Status.INFEASIBLE))
    return [
        Column(title, total(lambda r: r.checked), total(lambda r: r.published)),
        Column("Bound", total(lambda r: r.proved), total(lambda r: r.published_bound)),
        Column("Proved", settled, _if_published(_is_closed_in_print) if has_bounds else None),
    ]


def _is_closed_in_print(row: Row) -> bool:
    value, bound = row.published, row.published_bound
    return bool(value and bound and value.number == bound.number)


def _count(has: Callable[[Row], object]) -> Cell:
    return lambda rows: str(sum(bool(has(row)) for row in rows))


def _if_published(has: Callable[[Row], object]) -> Cell:
    return lambda rows: _count(has)(rows) * any(r.published or r.published_bound for r in rows)


def _numbers(rows: Sequence[Row], figure: Callable[[Row], Figure | None]) -> list[int]:
    """None at all if one is missing: a partial total would mislead."""
    numbers = [one.number for one in map(figure, rows) if one and one.number is not None]
    return numbers if len(numbers) == len(rows) else []


def _sum(figure: Callable[[Row], Figure | None]) -> Cell:
    return lambda rows: str(sum(found)) if (found := _numbers(rows, figure)) else ""


def _mean(figure: Callable[[Row], Figure | None]) -> Cell:
    return lambda rows: f"{sum(ns) / len(ns):.1f}" if (ns := _numbers(rows, figure)) else ""


def _mean_fill(figure: Callable[[Row], Figure | None]) -> Cell:
    def cell(rows: Sequence[Row]) -> str:
        fills = [n / row.full_value for n, row in zip(_numbers(rows, figure), rows, strict=False)]
        return f"{sum(fills) / len(fills):.2%}" if fills else ""

    return cell
