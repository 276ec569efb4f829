"""`packlib verify`."""

from typing import Annotated

from typer import Argument

from packlib import VerificationError
from packlib.packings import objective_in_units, verify_file
from packlib_cli import inputs, options, printing


def command(
    source: options.InstanceArgument,
    packing_file: Annotated[
        str,
        Argument(metavar="PACKING", help="XML, JSON, CSV, or a solution CSV of PackingSolver."),
    ],
    pick: options.Pick = None,
    source_format: options.From = None,
    container: options.Container = None,
    problem: options.ProblemName = None,
    rotation: options.Rotation = None,
    encoding: options.Encoding = None,
    decimal: options.DecimalMark = None,
    as_json: options.Json = False,
) -> None:
    """Check a packing. Exits with 1, naming the boxes at fault, if it is invalid."""
    read = inputs.read_options(source_format, container, problem, rotation, encoding, decimal)
    instance = inputs.only_instance(inputs.open_all(source, pick, read))
    report: dict[str, object] = {"name": instance.name, "problem": str(instance.problem)}
    try:
        packing, objective = verify_file(instance, packing_file)
    except VerificationError as error:
        if as_json:
            fault = {"valid": False, "error": str(error), "at_fault": error.placements}
            printing.print_json(report | fault)
        raise
    if as_json:
        shown = None if objective is None else objective_in_units(instance, objective)
        printing.print_json(report | {"valid": True, "objective": shown})
        return
    line = f"valid: {printing.count_of(len(packing.placements), 'box', 'boxes')} of {instance.name}"
    if objective is not None:
        line += f", {printing.objective_name(instance)} "
        line += printing.objective_text(instance, objective)
    print(printing.plain(line))
