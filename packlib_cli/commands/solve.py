"""`packlib solve`."""

import gc
from pathlib import Path
from typing import Annotated

from typer import Option

from packlib import InputError, Instance, read_packing, verify, write_packing
from packlib.formats.registry import writer_for
from packlib.storage import check_writable
from packlib.turning import rotation_that_fits
from packlib.writing import same_file
from packlib_cli import inputs, options, printing, results


def command(
    source: options.InstanceArgument,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Write the packing as .xml, .json or .csv."),
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", min=0, help="Stop with the best packing and bound so far."),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, the fastest, or paper, the published algorithm.")
    ] = "auto",
    workers: Annotated[int, Option(metavar="N", min=1, help="Threads to search with.")] = 1,
    seed: Annotated[int, Option(metavar="N", help="Seed of the random choices.")] = 0,
    start: Annotated[
        Path | None, Option(metavar="PACKING", help="A file with a packing to improve on.")
    ] = None,
    pick: options.Pick = None,
    source_format: options.From = None,
    container: options.Container = None,
    problem: options.ProblemName = None,
    rotation: options.Rotation = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    as_json: options.Json = False,
) -> None:
    """Find the best packing and prove it. Ctrl-C stops with the best so far."""
    read = inputs.read_options(source_format, container, problem, rotation, encoding, decimal)
    document = inputs.open_all(source, pick, read)
    instance = inputs.only_instance(document)
    if output is not None:
        _check_output(output, document.paths)
    first = None if start is None else read_packing(instance, start)
    if first is not None:
        verify(instance, first)
    _advise_turning(instance)

    # Importing Numba makes objects by the hundred thousand, all of which live to the end. Keeping
    # the collector off them, now and at exit, shortens a small run by a large part.
    gc.disable()
    import solver

    gc.freeze()
    gc.enable()
    with results.live_progress(instance) as on_progress:
        result = solver.solve(
            instance,
            time_limit=time_limit,
            workers=workers,
            seed=seed,
            method=method,
            on_progress=on_progress,
            start=first,
        )
    gc.freeze()
    try:
        if output is not None and result.packing is not None:
            write_packing(instance, result.packing, output)
        elif output is not None:
            printing.note(f"there is no packing, so {output} is not written")
    finally:  # the answer is shown even if its file cannot be written
        if as_json:
            printing.print_json(results.as_json(instance, result))
        else:
            results.print_result(instance, result)


def _check_output(output: Path, read_from: list[Path]) -> None:
    """Refuse a bad -o before the search, not after it."""
    writer_for(None, output.name, packings=True)
    if same_file(output, read_from):
        raise InputError("is the input, and is never overwritten", str(output))
    check_writable(output)


def _advise_turning(instance: Instance) -> None:
    by_rotation: dict[str, list[str]] = {}
    for index, box in enumerate(instance.boxes):
        if box.count and (rotation := rotation_that_fits(box, instance.container)):
            by_rotation.setdefault(rotation, []).append(printing.box_label(instance, index))
    for rotation, names in by_rotation.items():
        more = f" and {len(names) - 5} more" if len(names) > 5 else ""
        printing.note(
            f"{', '.join(names[:5])}{more} cannot fit in the container as allowed, "
            f"but would if turned: try --rotation {rotation}"
        )
