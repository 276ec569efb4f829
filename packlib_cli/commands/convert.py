"""`packlib convert`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument

from packlib import InputError
from packlib.reading import announce, instances_of
from packlib.storage import STREAM
from packlib.writing import Export
from packlib_cli import inputs, options, printing


def command(
    source: Annotated[
        str, Argument(metavar="IN", help="A file, folder, instance name, set name, or - for stdin.")
    ],
    target: Annotated[str, Argument(metavar="OUT", help="A file, a folder, or - for stdout.")],
    target_format: options.To = None,
    lossy: options.Lossy = False,
    pick: options.Pick = None,
    source_format: options.From = None,
    container: options.Container = None,
    problem: options.ProblemName = None,
    rotation: options.Rotation = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    as_json: options.Json = False,
) -> None:
    """Convert instances or packings between formats.

    Read and written: xml, json, table (CSV), tsv, xlsx, ngcut, cgcut, gcut, hifi, hopper, beng,
    2bp, egeblad, thpack, packingsolver, or-json, ins2d. Written only: c, dzn.
    """
    check_json(as_json, target)
    read = inputs.read_options(source_format, container, problem, rotation, encoding, decimal)
    document = inputs.open_all(source, pick, read)
    if document.packings:
        announce(document.notices)
    instances = document.instances if document.packings else instances_of(document)
    export = Export(target_format, lossy, keep=document.paths)
    report(export.write(instances, document.packings, target), target, as_json)


def check_json(as_json: bool, target: str) -> None:
    if as_json and target == STREAM:
        raise InputError("--json lists the files written; for JSON on stdout, give --to json")


def report(files: Sequence[Path], target: str, as_json: bool) -> None:
    if as_json:
        printing.print_json({"files": [str(file) for file in files]})
    elif len(files) > 3:
        print(printing.plain(f"wrote {len(files)} files to {target}"))
    elif files:
        print(printing.plain(f"wrote {', '.join(map(str, files))}"))
