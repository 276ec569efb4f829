"""The solvers that the harness can drive. Each becomes a function from instance to `Answer`."""

import importlib
import sys
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from importlib.util import find_spec

from experiments.settings import Settings
from experiments.solvers.answer import Answer, UnsupportedError
from packlib import InputError, Instance

Solve = Callable[[Instance], Answer]

_PEERS = {"cpsat": "ortools", "packingsolver": "packingsolver"}


def prepare(settings: Settings) -> Solve:
    """Import and compile whatever the solver needs, outside every timing."""
    kind = settings.solver["kind"]
    if kind == "packlib":
        return _packlib(settings)
    if kind in _PEERS:
        return _peer(kind, settings)
    if kind == "command":
        from experiments.solvers.command import Command

        return Command(settings)
    if kind == "callable":
        from experiments.solvers.function import Function

        return Function(settings)
    raise InputError(f"solver.kind must be packlib, {', '.join(_PEERS)}, command or callable")


def _packlib(settings: Settings) -> Solve:
    import solver

    method, options = settings.solver["method"], settings.solver["options"]
    solver.warm_up(method, certify=bool(options.get("certify")))

    def solve(instance: Instance) -> Answer:
        try:
            result = solver.solve(instance, method=method, **settings.limits, **options)
        except InputError as error:
            raise UnsupportedError(str(error)) from error
        counts = asdict(result.stats)
        return Answer(
            packing=result.packing,
            status=str(result.status),
            objective=result.objective,
            bound=result.bound,
            certificate=result.certificate,
            **{key: counts[key] for key in ("okp_nodes", "opp_calls", "opp_nodes", "seconds")},
        )

    return solve


def _peer(kind: str, settings: Settings) -> Solve:
    if not find_spec(_PEERS[kind]):
        is_old = kind == "packingsolver" and sys.version_info < (3, 12)
        python = " under Python 3.12 or later" if is_old else ""
        raise InputError(f"it is an optional extra: pip install 'packlib[{kind}]'{python}")
    return partial(importlib.import_module(f"{__name__}.{kind}").solve, **settings.limits)
