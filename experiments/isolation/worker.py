"""The process in which a solver runs: it prepares once, then answers one instance after another."""

import os
import resource
import sys
import time
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from experiments.records import Outcome, Status
from experiments.solvers import Solve, prepare
from experiments.solvers.answer import Answer, UnreadableError, UnsupportedError
from packlib import Instance, PacklibError, VerificationError


class Reply(NamedTuple):
    """An answer or a failure, and the peak memory in bytes if this run set a new one."""

    result: Answer | Outcome
    peak: int


def serve(descriptor: int) -> None:
    """Receive the settings and send None or what is wrong with them; then answer instances."""
    os.set_inheritable(descriptor, False)
    with Connection(descriptor) as channel, suppress(EOFError):
        settings = channel.recv()
        try:
            solve = prepare(settings)
        except Exception as error:
            channel.send(_describe(error))
            return
        channel.send(None)
        is_command = settings.solver["kind"] == "command"
        whose = resource.RUSAGE_CHILDREN if is_command else resource.RUSAGE_SELF
        while True:
            instance = channel.recv()
            before = _peak(whose)
            result = _attempt(solve, instance)
            if is_command:  # a child's peak starts out as ours
                before = max(before, _peak(resource.RUSAGE_SELF))
            after = _peak(whose)
            channel.send(Reply(result, after if after > before else 0))


def _attempt(solve: Solve, instance: Instance) -> Answer | Outcome:
    started = time.perf_counter()
    try:
        answer = solve(instance)
    except (Exception, SystemExit) as error:
        seconds = time.perf_counter() - started
        return Outcome(status=_status(error), note=_describe(error), seconds=seconds)
    if answer.seconds is None:
        return replace(answer, seconds=time.perf_counter() - started)
    return answer


def _status(error: BaseException) -> Status:
    if isinstance(error, VerificationError | UnreadableError):
        return Status.WRONG
    if isinstance(error, UnsupportedError):
        return Status.UNSUPPORTED
    return Status.MEMORY if isinstance(error, MemoryError) else Status.CRASHED


def _describe(error: BaseException) -> str:
    if isinstance(error, PacklibError):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"


def _peak(whose: int) -> int:
    return resource.getrusage(whose).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
