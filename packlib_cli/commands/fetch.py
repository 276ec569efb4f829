"""`packlib fetch`."""

import sys
from pathlib import Path

import click

from packlib import InputError
from packlib.library.fetching import cache_folder, fetch
from packlib.library.sets import SETS
from packlib_cli import options, terminal


@click.command()
@click.argument("names", nargs=-1, metavar="[SET]...")
@click.option("--all", "everything", is_flag=True, help="Fetch every set.")
@options.as_json
def command(names: tuple[str, ...], everything: bool, as_json: bool) -> None:
    """Download public instances now, for use offline.

    PACKLIB_MIRROR names a folder or URL to use instead of GitHub, and PACKLIB_CACHE the cache.
    """
    if not names and not everything:
        raise InputError(f"give --all, or some of the sets {', '.join(SETS)}")
    wanted = [] if everything else list(names)
    files = _fetch_with_bar(wanted) if sys.stderr.isatty() else fetch(*wanted)
    if as_json:
        terminal.print_json({"cache": str(cache_folder()), "files": list(map(str, files))})
    elif files:
        print(f"{terminal.count_of(len(files), 'file')} checked and ready in {cache_folder()}")
    else:
        print("nothing to fetch: these instances are bundled with packlib")


def _fetch_with_bar(names: list[str]) -> list[Path]:
    from rich.console import Console
    from rich.progress import DownloadColumn, Progress

    columns = *Progress.get_default_columns(), DownloadColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("fetching")
        return fetch(
            *names, on_progress=lambda done, of: progress.update(task, completed=done, total=of)
        )
