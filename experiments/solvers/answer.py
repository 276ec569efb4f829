"""What a solver hands back to the harness."""

from dataclasses import dataclass

from packlib import Packing, PacklibError


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A solver's claims about one instance. The harness believes none of them unchecked.

    `status` is "optimal", "feasible", "infeasible" or "unknown"; left out, it follows from the
    packing and the bound. Without `seconds`, the harness times the whole call.
    """

    packing: Packing | None = None
    status: str | None = None
    objective: int | None = None
    bound: int | None = None
    okp_nodes: int | None = None
    opp_calls: int | None = None
    opp_nodes: int | None = None
    seconds: float | None = None


class UnsupportedError(PacklibError):
    """The solver has no way to state this instance."""


class UnreadableError(PacklibError):
    """What the solver returned is not an answer."""
