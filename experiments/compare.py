"""`python -m experiments.compare FOLDER... -o REPORT`: compare the solvers of some run folders."""

from pathlib import Path
from typing import Annotated

import typer

from experiments import results
from experiments.report.write import DEFAULT_SHIFT, write_report
from packlib import PacklibError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def compare(
    folders: Annotated[list[Path], typer.Argument(help="Run folders, or folders above them.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="The report's folder.")] = Path("report"),
    shift: Annotated[
        float, typer.Option(min=1e-6, help="Seconds by which geometric means are shifted.")
    ] = DEFAULT_SHIFT,
) -> None:
    """Compare solvers, and write the report as Markdown, LaTeX and HTML, with its plots."""
    try:
        print(write_report(results.find_folders(folders), out, shift))
    except (PacklibError, OSError) as error:
        typer.echo(f"error: {error}", err=True)
        raise typer.Exit(2) from None


if __name__ == "__main__":
    app(prog_name="python -m experiments.compare")
