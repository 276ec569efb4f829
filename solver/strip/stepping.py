"""The paper's search for strips (section 7.1): one tree search that steps down through heights."""

from collections.abc import Generator

import numpy as np

from solver.bounds.scaled_volume import lower_bounds
from solver.opp.classes.oracle import ASKED, SEARCHING, Oracle, await_answer
from solver.opp.classes.search import FITS, container_shrank
from solver.run import Run, Search
from solver.task import Boxes

_ROUNDS = 50
_MOST_BITS = 1 << 30
_TALLEST = 1 << 22


def _normal_heights(boxes: Boxes, limit: int) -> Generator[None, None, int | None]:
    """The sums of box heights up to `limit`, as the bits of a number; None if that takes too long.

    A packing pushed down as far as it goes has such a height (Christofides and Whitlock).
    """
    if limit > _TALLEST or limit * int(boxes.least[boxes.kind].sum()) > _MOST_BITS:
        return None
    sums, mask = 1, (2 << limit) - 1
    for kind, copies in enumerate(boxes.least.tolist()):
        heights = set(
            boxes.size[boxes.first_shape[kind] : boxes.first_shape[kind + 1], -1].tolist()
        )
        for _ in range(copies):
            without = sums
            for height in heights:
                sums |= without << height & mask
            yield
    return sums


def solve_strip(run: Run, oracle: Oracle) -> Search:
    """Ask for a packing at the highest normal height under the best one, until there is none.

    While the heuristic answers, each height is a new question. Once the tree search has begun, it
    goes on from the node where it found the last packing.
    """
    boxes = run.task.boxes
    run.tighten(int(np.minimum.reduceat(boxes.size[:, -1], boxes.first_shape[:-1]).max()))
    if oracle.rules.volume_criterion:
        for bound in lower_bounds(boxes, boxes.axes - 1):
            run.tighten(bound)
            yield
    oracle.rounds = _ROUNDS
    normal = None
    while not run.settled:
        height = run.needed
        if normal is None:
            normal = yield from _normal_heights(boxes, height)
        if normal is not None:
            height = (normal & ((2 << height) - 1)).bit_length() - 1
        if height < run.bound:
            run.close()
            return
        oracle.container[-1] = height
        if oracle.stage == SEARCHING:
            container_shrank(oracle.search)
        else:
            oracle.stage = ASKED
        if (yield from await_answer(run, oracle)) != FITS:
            return
