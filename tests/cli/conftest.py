import io
import json
from typing import NamedTuple

import pytest

from packlib_cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run `packlib` in an empty folder. A string is split into words; other arguments follow it."""
    monkeypatch.chdir(tmp_path)

    def run(words, *more, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as raised:
            main([*words.split(), *map(str, more)])
        return Outcome(raised.value.code, *capsys.readouterr())

    return run
