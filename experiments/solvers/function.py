"""Any Python function as a solver."""

import inspect
import pkgutil
from collections.abc import Callable
from typing import Any

from experiments.settings import Settings
from experiments.solvers.answer import Answer, UnreadableError, read_claims
from packlib import InputError, Instance, Packing

_FIELDS = {"stats", *Answer.__dataclass_fields__}


class Function:
    """Calls `function(instance, ...)` with those of time_limit, workers and seed that it takes."""

    def __init__(self, settings: Settings) -> None:
        config = settings.solver
        self._function = _resolve("solver.function", config["function"])
        signature = inspect.signature(self._function)
        parameters = signature.parameters
        takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
        limits = {k: v for k, v in settings.limits.items() if takes_all or k in parameters}
        self._arguments = {**limits, **config["options"]}
        try:
            signature.bind("instance", **self._arguments)
        except TypeError as error:
            raise InputError(f"{config['function']} cannot take the call: {error}") from None
        if config["warm_up"] is not None:
            _resolve("solver.warm_up", config["warm_up"])()

    def __call__(self, instance: Instance) -> Answer:
        result = self._function(instance, **self._arguments)
        if result is None or isinstance(result, Packing):
            return Answer(packing=result)
        if isinstance(result, dict):
            claims = result
        elif hasattr(result, "packing"):
            claims = {name: getattr(result, name) for name in dir(result) if name in _FIELDS}
        else:
            kind = type(result).__name__
            raise UnreadableError(f"returned a {kind}, not a Packing, an Answer or None")
        packing = claims.get("packing")
        if packing is not None and not isinstance(packing, Packing):
            raise UnreadableError(f"its packing is a {type(packing).__name__}, not a Packing")
        return read_claims(instance, packing, claims)


def _resolve(key: str, path: Any) -> Callable[..., Any]:
    if not isinstance(path, str):
        raise InputError(f"name a function, as in {key}=package.module:function")
    try:
        function: Callable[..., Any] = pkgutil.resolve_name(path)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(f"cannot import {path}: {error}") from error
    if not callable(function):
        raise InputError(f"{path} is not a function")
    return function
