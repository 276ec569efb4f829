"""The fingerprint of a module's source together with all that it imports from this package.

Numba stamps a cached function with its own file's date, so it keeps stale code when a callee, a
struct or a constant in another file changes. Stamping with this fingerprint rules that out.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGE = "solver"
_ROOT = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(rf"^\s*from ({_PACKAGE}[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _source(module: str) -> str | None:
    path = _ROOT.joinpath(*module.split("."))
    for file in (path.with_suffix(".py"), path / "__init__.py"):
        if file.is_file():
            return file.read_text(encoding="utf-8")
    return None


@cache
def imports(module: str) -> frozenset[str]:
    """The modules of this package that `module` imports directly."""
    found = set()
    for origin, names in _IMPORT.findall(_source(module) or ""):
        found.add(origin)
        if _ROOT.joinpath(*origin.split(".")).is_dir():
            found.update(f"{origin}.{name}" for name in re.findall(r"\w+", names))
    return frozenset(name for name in found if _source(name) is not None)


@cache
def fingerprint(module: str) -> str:
    """A hash that changes whenever `module`, or anything it reaches by imports, does."""
    reached, waiting = {module}, [module]
    while waiting:
        fresh = imports(waiting.pop()) - reached
        reached |= fresh
        waiting.extend(fresh)
    text = "\0".join(_source(name) or "" for name in sorted(reached))
    return hashlib.sha256(text.encode()).hexdigest()
