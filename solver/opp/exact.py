"""The engines that can both pack and refute, on one reduced question."""

from solver import components
from solver.bounds.bar_prices import new_bars
from solver.bounds.sums import WORDS
from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, ints
from solver.opp.learning.model import begin, break_symmetries, finish
from solver.opp.learning.search import run_learner
from solver.opp.learning.state import Learner, new_learner
from solver.opp.question import OPEN, Question, load, new_question
from solver.opp.reduce import reduce
from solver.opp.slices import Slices, new_slices, run_with_slices, start_slices
from solver.opp.sweep.search import can_sweep, run_sweep, start_sweep
from solver.opp.sweep.state import Sweep, new_sweep
from solver.task import Boxes

FIRST_SWEEP, SECOND_SWEEP, LEARNER = range(3)
_CONFLICTS_BEFORE_SLICES = 50
_MEMORY = 1 << 21
"""The words that the learning engine has for what it learns, and the two sweeps together."""


class Exact(Struct):
    """`started` has a bit for each engine that is at work on the question."""

    question: Question
    sums: Ints
    learner: Learner
    first_sweep: Sweep
    second_sweep: Sweep
    started: int = 0
    slices: Slices
    slicing: bool = False
    off: int = 0


def new_exact(axes: int, capacity: int, turns: int) -> Exact:
    question = new_question(axes, capacity, turns)
    swept, bars = question if axes == 2 else new_question(2, 1, 1), new_bars()
    learner, sums = new_learner(question, _MEMORY), ints(WORDS)
    return Exact(
        question=question,
        sums=sums,
        learner=learner,
        slices=new_slices(learner, sums),
        first_sweep=new_sweep(swept, 0, bars, _MEMORY // 2),
        second_sweep=new_sweep(swept, 1, bars, _MEMORY // 2),
    )


@kernel
def exact_nodes(exact: Exact) -> int:
    return exact.learner.nodes + exact.first_sweep.nodes + exact.second_sweep.nodes


@kernel
def exact_work(exact: Exact) -> int:
    return exact.learner.work + exact.first_sweep.work + exact.second_sweep.work


@kernel
def pose(exact: Exact, boxes: Boxes, kinds: Ints, count: int) -> int:
    """Load and reduce a set. That alone may decide it."""
    load(exact.question, boxes, kinds, count)
    exact.started = 0
    exact.learner.work += 12 * count * count * boxes.axes
    return OPEN if exact.off & components.REDUCTION else reduce(exact.question, exact.sums)


@kernel
def applies(exact: Exact, engine: int) -> bool:
    if engine == LEARNER:
        return not exact.off & components.LEARNING
    return not exact.off & components.SWEEPS and can_sweep(exact.question)


@kernel
def promise(exact: Exact, engine: int) -> float:
    """A factor for an engine's time. The sweep that fails with fewer boxes placed mostly wins."""
    first, second = exact.first_sweep, exact.second_sweep
    both = 1 << FIRST_SWEEP | 1 << SECOND_SWEEP
    if engine >= LEARNER or exact.started & both != both or min(first.moves, second.moves) < 1000:
        return 1.0
    first_leads = first.reach / first.moves < second.reach / second.moves
    return 1.7 if first_leads == (engine == FIRST_SWEEP) else 0.4


@kernel
def run_exact(exact: Exact, engine: int, budget: int) -> int:
    """Let an engine start, or go on, for about `budget` units of work."""
    fresh = not exact.started >> engine & 1
    exact.started |= 1 << engine
    if engine == LEARNER:
        if fresh:
            begin(exact.learner)
            break_symmetries(exact.learner)
            finish(exact.learner)
            exact.slicing = start_slices(exact.slices) and not exact.off & components.SLICES
        if exact.slicing and exact.learner.conflicts >= _CONFLICTS_BEFORE_SLICES:
            return run_with_slices(exact.slices, budget)
        return run_learner(exact.learner, budget)
    sweep = exact.first_sweep if engine == FIRST_SWEEP else exact.second_sweep
    if fresh:
        start_sweep(sweep, True)
    return run_sweep(sweep, budget)
