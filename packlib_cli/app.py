"""The commands, and how their errors and notices reach the user."""

import io
import sys
import warnings
from typing import Annotated

import typer

from packlib import Notice, PacklibError, VerificationError
from packlib_cli.commands import convert, fetch, generate, listing, show, solve, verify
from packlib_cli.printing import note

app = typer.Typer(
    name="packlib",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("list")(listing.command)
app.command("show")(show.command)
app.command("fetch")(fetch.command)
app.command("solve")(solve.command)
app.command("convert")(convert.command)
app.command("verify")(verify.command)
app.command("generate")(generate.command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("packlib", version("packlib"))
        except PackageNotFoundError:
            print("packlib, run from a checkout")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Get, solve, check and convert orthogonal packing instances. Try: packlib solve okp1"""


def run(arguments: list[str] | None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = lambda message, *_, **__: note(str(message))
        try:
            app(arguments, prog_name="packlib")
        except VerificationError as error:
            note(str(error), "invalid")
            sys.exit(1)
        except PacklibError as error:
            note(str(error), "error")
            sys.exit(2)
