"""`packlib generate`."""

from typing import Annotated

from typer import Argument, Option

from packlib import write
from packlib.storage import STREAM
from packlib_cli import options, printing
from packlib_cli.commands.convert import report


def command(
    name: Annotated[
        str | None,
        Argument(metavar="[NAME]", help="An instance like okp3d-III-40x1-01, or a whole family."),
    ] = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="OUT", help="A file, a folder, or - for stdout.")
    ] = STREAM,
    seed: Annotated[int, Option(metavar="N", help="Another seed gives other instances.")] = 0,
    count: Annotated[
        int, Option(metavar="N", min=1, max=1000, help="Instances of each kind in a family.")
    ] = 10,
    target_format: options.To = None,
    lossy: options.Lossy = False,
    as_json: options.Json = False,
) -> None:
    """Draw instances from a seeded family. Without a name, list the families."""
    import generators

    families = generators.families()
    if name is None:
        titles = ("family", "example", "description")
        rows = [(family, generators.names(family)[0], about) for family, about in families.items()]
        if as_json:
            printing.print_json([dict(zip(titles, row, strict=True)) for row in rows])
        else:
            printing.print_table(titles, rows)
        return
    names = generators.names(name, count) if name in families else [name]
    instances = [generators.generate(one, seed) for one in names]
    to_stdout = output == STREAM
    if to_stdout and as_json:
        target_format = "json"
    elif target_format is None and "." not in output.rpartition("/")[2]:
        target_format = "xml"
    files = write(instances, output, format=target_format, lossy=lossy)
    report(files, output, as_json and not to_stdout)
