"""`packlib show`."""

from packlib import BoxType, Instance
from packlib.decimals import show
from packlib.formats.native_json import store
from packlib.lengths import axis_names
from packlib.reading import instances_of
from packlib.turning import is_fixed, rotation_of, show_orientations
from packlib_cli import inputs, options, printing
from packlib_cli.printing import MOST_ROWS, count_of


def command(
    source: options.InstanceArgument,
    pick: options.Pick = None,
    source_format: options.From = None,
    container: options.Container = None,
    problem: options.ProblemName = None,
    rotation: options.Rotation = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    as_json: options.Json = False,
) -> None:
    """Describe an instance, or list those of a file, folder or set."""
    read = inputs.read_options(source_format, container, problem, rotation, encoding, decimal)
    document = inputs.open_all(source, pick, read)
    instances = instances_of(document)
    if as_json:
        printing.print_json_text(store(instances).rstrip())
    elif len(instances) == 1:
        _print_one(instances[0], document.format if document.paths else "")
    else:
        rows = [
            (n, one.name, one.problem, printing.container_text(one), len(one.boxes), one.box_count)
            for n, one in enumerate(instances, 1)
        ]
        printing.print_table(("number", "name", "problem", "container", "box_types", "boxes"), rows)


def _print_one(instance: Instance, format: str) -> None:
    boxes, units, about = instance.boxes, instance.units, instance.provenance
    printing.print_fields(
        [
            ("instance", instance.name),
            ("format", format),
            ("problem", instance.problem),
            ("container", printing.container_text(instance)),
            ("boxes", f"{instance.box_count}, of {count_of(len(boxes), 'type')}"),
            ("about", about.description),
            ("source", about.source),
            ("licence", about.licence),
        ]
    )
    rows = [
        (
            index,
            box.name,
            *(show(side, units.decimals) for side in box.size),
            show(box.value, units.value_decimals),
            box.min_count or "",
            box.count,
            _turns(box),
        )
        for index, box in enumerate(boxes[:MOST_ROWS])
    ]
    if rows:
        print()
        titles = ("box", "name", *axis_names(instance), "value", "least", "count", "turns")
        printing.print_table(titles, rows)
    if len(boxes) > MOST_ROWS:
        print(f"... and {len(boxes) - MOST_ROWS} more; --json gives them all")
    if about.citation:
        print("", *map(printing.plain, about.citation.splitlines()), sep="\n")


def _turns(box: BoxType) -> str:
    return "" if is_fixed(box) else rotation_of(box) or show_orientations(box.orientations)
