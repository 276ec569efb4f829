"""`packlib list`."""

from collections import Counter
from typing import Annotated

from typer import Argument, Option

from packlib.library import index
from packlib.library.sets import SETS
from packlib_cli import options, printing


def command(
    set_name: Annotated[str | None, Argument(metavar="[SET]", help="The same as --set.")] = None,
    set_option: Annotated[str | None, Option("--set", metavar="SET", help="Only this set.")] = None,
    problem: Annotated[
        str | None, Option(metavar="KIND", help="Only knapsack, feasibility, strip or bins.")
    ] = None,
    axes: Annotated[int | None, Option(metavar="N", help="Only with this many axes.")] = None,
    min_boxes: Annotated[int | None, Option(metavar="N", help="At least this many boxes.")] = None,
    max_boxes: Annotated[int | None, Option(metavar="N", help="At most this many boxes.")] = None,
    sets: Annotated[bool, Option("--sets", help="One row a set, not one an instance.")] = False,
    as_json: options.Json = False,
) -> None:
    """List the instances of the catalogue. Needs no network."""
    entries = index.select(set_option or set_name, problem, axes, min_boxes, max_boxes)
    titles: tuple[str, ...] = index.COLUMNS
    rows = [[getattr(entry, column) for column in titles] for entry in entries]
    if sets:
        titles = ("set", "instances", "licence", "description")
        sizes = Counter(entry.set for entry in entries)
        rows = [[key, n, SETS[key].licence, SETS[key].description] for key, n in sizes.items()]
    if as_json:
        printing.print_json([dict(zip(titles, row, strict=True)) for row in rows])
    elif rows:
        printing.print_table(titles, rows)
    else:
        printing.note("no instance passes these filters")
