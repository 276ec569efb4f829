"""The decorators that turn an annotated function into a compiled, cached kernel.

A kernel is compiled once, for the types in its annotations. It releases the GIL, and runs without
Numba's reference counting, which costs ten times the call itself. So it cannot allocate: its
buffers come in structs. With `NUMBA_DISABLE_JIT=1` kernels are plain Python, for debuggers.

All use of Numba's private interfaces is in this package.
"""

import inspect
import logging
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from numba.core import config
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from solver.native.sources import fingerprint
from solver.native.structs import native_type

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_entries: list["_Kernel"] = []


@cache
def _announce_compilation() -> None:
    logging.getLogger("solver").warning(
        "Compiling the solver for this machine. This takes about a minute, and happens only once."
    )


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = (
            self._cache_file._source_stamp,
            fingerprint(function.__module__),
            config.BOUNDSCHECK,
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        compiled = super().load_overload(signature, context)
        if compiled is None:
            _announce_compilation()
        return compiled


class _Kernel(CPUDispatcher):
    """Numba would compile again for each constant argument; this compiles one signature."""

    def prepare(self) -> None:
        with global_compiler_lock:
            if not self.overloads:
                annotations = inspect.get_annotations(self.py_func)
                result = native_type(annotations.pop("return"))
                try:
                    self._cache = _Cache(self.py_func)
                except RuntimeError:  # there is no folder to write to
                    _announce_compilation()
                self.compile(result(*map(native_type, annotations.values())))
                self.disable_compile()

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        self.prepare()
        return super().get_call_template(arguments, keywords)

    def _compile_for_args(self, *arguments: Any, **keywords: Any) -> "_Kernel":
        self.prepare()
        return self


def _compiled(function: Function, **options: bool) -> Function:
    if config.DISABLE_JIT:
        return function
    return cast(Function, _Kernel(function, locals={}, targetoptions=_OPTIONS | options))


def kernel(function: Function) -> Function:
    """A kernel that other kernels call."""
    return _compiled(function)


def entry(function: Function) -> Function:
    """A kernel that a search calls from Python: `prepare_entries` readies it beforehand."""
    compiled = _compiled(function)
    if isinstance(compiled, _Kernel):
        _entries.append(compiled)
    return compiled


def prepare_entries() -> None:
    """Compile, or load from the cache, the entries of all the modules imported so far."""
    while _entries:
        _entries[-1].prepare()
        _entries.pop()
