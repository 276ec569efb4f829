"""Downloading one pinned file with pooch, with retries where they can help."""

import logging
import tempfile
import time
from pathlib import Path
from typing import BinaryIO
from urllib.parse import quote

import pooch
import requests

from packlib.errors import FetchError
from packlib.library.index import PublicFile

PAUSES = (0.5, 1.5)  # seconds before each retry
LONGEST_PAUSE = 10  # however long the server asks for
TIMEOUT = (10, 20)  # seconds to connect, and of silence

_WRONG_CONTENT = "its SHA-256 checksum is not the pinned one, so it was cut off or has changed"


class _Capped:
    """A file that takes no more than the pinned size, so that an endless reply ends."""

    def __init__(self, stream: BinaryIO, room: int) -> None:
        self._stream, self._room = stream, room
        self.flush = stream.flush

    def write(self, chunk: bytes) -> None:
        self._room -= len(chunk)
        if self._room < 0:
            raise ValueError("longer than the pinned file")
        self._stream.write(chunk)


def download(base: str, file: PublicFile) -> bytes:
    url = f"{base.rstrip('/')}/{quote(file.path)}"
    for pause in (*PAUSES, None):
        try:
            return _retrieve(url, file)
        except (OSError, ValueError) as error:
            cause, wait = _diagnose(error)
        if pause is None or wait is None:
            break
        time.sleep(max(pause, wait))
    raise FetchError(
        f"cannot download {url}: {cause}. Try again later, or set PACKLIB_MIRROR to a folder or "
        "URL that holds the files"
    )


def _retrieve(url: str, file: PublicFile) -> bytes:
    def downloader(url: str, target: str, _: object) -> None:
        with Path(target).open("wb") as stream:
            fetch = pooch.HTTPDownloader(timeout=TIMEOUT, chunk_size=1 << 16)
            fetch(url, _Capped(stream, file.size), None)

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        with tempfile.TemporaryDirectory(prefix="packlib-") as folder:
            path = pooch.retrieve(url, file.sha256, "file", folder, downloader=downloader)
            return Path(path).read_bytes()
    finally:
        logger.setLevel(level)


def _diagnose(error: Exception) -> tuple[str, float | None]:
    """What went wrong, and how long to wait before a retry; None if a retry is of no use."""
    if isinstance(error, requests.HTTPError) and error.response is not None:
        status, asked = error.response.status_code, error.response.headers.get("Retry-After", "")
        wait = min(float(asked), LONGEST_PAUSE) if asked.isdecimal() else 0
        cause = f"the server answered {status} {error.response.reason}"
        return cause, wait if status in (408, 429) or status >= 500 else None
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off", 0
    if isinstance(error, requests.Timeout):
        return "the connection timed out", None
    if isinstance(error, requests.exceptions.SSLError):
        return "the server's certificate could not be verified", None
    if isinstance(error, requests.ConnectionError):
        return "no connection to the server; is the network up?", 0
    if isinstance(error, OSError):
        return str(error), None
    return _WRONG_CONTENT, 0
