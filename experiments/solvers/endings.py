"""Words for how a process ended."""

import os
import signal
from typing import IO

_TAIL_BYTES = 300


def describe_ending(code: int, output: IO[bytes]) -> str:
    """`code` is a return code as `subprocess` gives it; the end of `output` is quoted."""
    output.seek(max(0, output.seek(0, os.SEEK_END) - _TAIL_BYTES))
    last_words = " ".join(output.read().decode(errors="replace").split())
    if -code in signal.valid_signals():
        how = f"ended by signal {-code} ({signal.strsignal(-code)})"
    else:
        how = f"exited with status {code}"
    return f"{how}: {last_words}" if last_words else how
