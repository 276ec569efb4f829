"""The cores that this process may use, and a way to hold a solver to a few of them."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from packlib.library.fetching import cache_folder


def available() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


@contextmanager
def confined_to(count: int) -> Iterator[None]:
    """Hold this thread, and the threads that it starts, to `count` cores. Linux only.

    Parallel jobs claim their cores through lock files, so that no two pick the same one.
    """
    cores = available()
    if count >= len(cores) or not hasattr(os, "sched_setaffinity"):
        yield
        return
    with ExitStack() as claims:
        mine: list[int] = []
        for core in cores:
            if len(mine) < count and _claim(core, claims):
                mine.append(core)
        mine += [core for core in cores if core not in mine][: count - len(mine)]
        os.sched_setaffinity(0, mine)
        claims.callback(os.sched_setaffinity, 0, cores)
        yield


def _claim(core: int, claims: ExitStack) -> bool:
    with suppress(OSError):
        folder = cache_folder() / "cores"
        folder.mkdir(parents=True, exist_ok=True)
        file = claims.enter_context((folder / f"{os.uname().nodename}-{core}").open("w"))
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False
