"""Questions about one height of a strip, and the choice of the heights to ask about."""

import itertools
from collections.abc import Callable, Generator, Sequence

import numpy as np

from solver.run import Run, Search
from solver.task import Boxes, Layout

Attempt = Callable[[int], Search]
"""Works on one height, and reports to the run if it finds a packing or a proof."""


class Capped:
    """The boxes in a strip cut off at a height, which leaves each type at least one shape."""

    def __init__(self, boxes: Boxes, height: int) -> None:
        self._shapes = np.flatnonzero(boxes.size[:, -1] <= height)
        kind = boxes.kind[self._shapes]
        self.boxes = Boxes(
            axes=boxes.axes,
            types=boxes.types,
            container=np.append(boxes.container[:-1], height),
            size=boxes.size[self._shapes],
            kind=kind,
            first_shape=kind.searchsorted(np.arange(boxes.types + 1)),
            value=boxes.value,
            least=boxes.least,
            most=boxes.most,
        )

    def in_strip(self, layout: Layout) -> Layout:
        return Layout(self._shapes[layout.shape], layout.position)


def persist(
    run: Run, attempt: Attempt, height: int, steps: int | None
) -> Generator[None, None, bool]:
    """Work on a height until somebody decides it, which gives True, or for at most `steps`."""
    if run.bound <= height <= run.needed:
        for _ in itertools.islice(attempt(height), steps):
            if not run.bound <= height <= run.needed:
                break
            yield
    yield
    return not run.bound <= height <= run.needed


def probe(run: Run, attempt: Attempt, shares: Sequence[float], steps: int) -> Search:
    """Ask about the heights at these shares of the way from the bound to just under the best.

    A share is used again for as long as it gets answers. Then all get more time.
    """
    while not run.settled:
        tried = set()
        for share in shares:
            decided = True
            while decided and not run.settled:
                height = run.bound + round(share * (run.needed - run.bound))
                decided = height not in tried and (yield from persist(run, attempt, height, steps))
                tried.add(height)
        steps += steps // 2 + 1
