"""The checks that turn a solver's claims into an outcome."""

from dataclasses import replace
from typing import NamedTuple

import packlib
from experiments.records import Outcome, Record, Status, is_proof
from experiments.solvers.answer import Answer
from packlib import Instance, Problem, VerificationError


class Witness(NamedTuple):
    """A packing that passed `verify`: its objective, and words for where it is."""

    objective: int | None
    source: str


def check(instance: Instance, answer: Answer, time_limit: float) -> Outcome:
    """Verify the packing, and hold the claims against it and against each other."""
    outcome = Outcome(
        status=Status.UNKNOWN,
        bound=None if instance.problem is Problem.FEASIBILITY else answer.bound,
        okp_nodes=answer.okp_nodes,
        opp_calls=answer.opp_calls,
        opp_nodes=answer.opp_nodes,
        seconds=answer.seconds,
    )
    if answer.packing is not None:
        try:
            objective = packlib.verify(instance, answer.packing)
        except VerificationError as error:
            return replace(outcome, status=Status.WRONG, note=str(error))
        outcome = replace(outcome, objective=objective, packed_boxes=len(answer.packing.placements))
        if answer.status == Status.OPTIMAL and outcome.bound is None:
            outcome = replace(outcome, bound=objective)
    if fault := _contradiction(instance.problem, answer, outcome):
        return replace(outcome, status=Status.WRONG, note=fault)

    status = _status(answer, outcome)
    seconds = answer.seconds or 0.0
    if is_proof(instance.problem, status) and seconds > 1.05 * time_limit + 0.5:
        note = f"answered {status} after {seconds:.1f} s, past the limit of {time_limit:g} s"
        return replace(outcome, status=Status.TIMEOUT, note=note)
    return replace(outcome, status=status)


def held_against(record: Record, witness: Witness | None) -> Record:
    """`record`, marked wrong if the witness disproves its bound or its "infeasible"."""
    if witness is None or record.status == Status.WRONG:
        return record
    if record.status == Status.INFEASIBLE:
        note = f"claims infeasible, but {witness.source} has a packing"
    elif is_better(record.problem, witness.objective, record.bound):
        note = f"claims the bound {record.bound}, but {witness.source} packs {witness.objective}"
    else:
        return record
    return replace(record, status=Status.WRONG, note=note)


def is_better(problem: str, objective: int | None, other: int | None) -> bool:
    if objective is None or other is None:
        return False
    return objective > other if problem == Problem.KNAPSACK else objective < other


def _contradiction(problem: Problem, answer: Answer, outcome: Outcome) -> str | None:
    objective, bound = outcome.objective, outcome.bound
    if answer.packing is None:
        needs_one = answer.status in (Status.OPTIMAL, Status.FEASIBLE)
        return f"claims {answer.status} without a packing" if needs_one else None
    if answer.status == Status.INFEASIBLE:
        return "claims infeasible, but returns a packing"
    if objective is not None and answer.objective not in (None, objective):
        return f"claims the objective {answer.objective} for a packing of {objective}"
    if is_better(problem, objective, bound):
        return f"claims the bound {bound}, but packs {objective} itself"
    if answer.status == Status.OPTIMAL and bound != objective:
        return f"claims optimal with the objective {objective} and the bound {bound}"
    return None


def _status(answer: Answer, outcome: Outcome) -> Status:
    if answer.packing is None:
        return Status.INFEASIBLE if answer.status == Status.INFEASIBLE else Status.UNKNOWN
    is_closed = outcome.objective is not None and outcome.objective == outcome.bound
    return Status.OPTIMAL if is_closed else Status.FEASIBLE
