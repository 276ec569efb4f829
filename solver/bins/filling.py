"""Fills one bin after another by beam search, which suits bins that hold many boxes.

Each round searches longer than the last, and values more highly the boxes that were left over
(sequential value correction). A filling is repeated for as many bins as there are boxes for it.
"""

from collections.abc import Generator, Iterator

import numpy as np

from solver.bins.covering import Pattern, layout_of, pattern_of
from solver.bins.emptying import Best
from solver.bins.refill import volumes
from solver.heuristics import beam, skyline
from solver.native.structs import Floats, Ints
from solver.task import Boxes, Layout

_STEP_WORK = 1_500_000
_UNIT = 1 << 40
_FEW_TYPES = 200
P = {"pow": 0.15, "corr": 0.1, "grow": 1.4, "cap": 60, "sky": 2, "log": 0}


def fill_bins(best: Best, seed: int) -> Iterator[int]:
    """Yields the work of each step."""
    boxes, draw = best.run.task.boxes, np.random.default_rng(abs(seed))
    volume = volumes(boxes)
    favour, steps = np.ones(boxes.types), 2.0
    while True:
        values = favour * volume ** (1 + P["pow"] * draw.random())
        left, fixed, bins = boxes.most.copy(), [], best.run.needed
        while bins > 0 and 0 < left @ volume <= bins * (1 + 1e-9):
            kinds = _candidates(left, volume, draw)
            pattern = yield from _fill(boxes, kinds, left, values, int(steps), draw, left @ volume <= 1)
            copies = np.bincount(pattern.kind, minlength=boxes.types)
            uses = int((left[pattern.kind] // copies[pattern.kind]).min())
            fixed.append((pattern, uses))
            left, bins = left - uses * copies, bins - uses
        if not left.any():
            best.offer(layout_of(boxes, fixed))
        if P["log"]:
            print(int(steps), bins, left.sum(), left @ volume)
        favour = favour**0.9 * (1 + P["corr"] * draw.random(boxes.types) * left / boxes.most)
        steps = min(steps * P["grow"], max(P["cap"], steps + 1))
        yield _STEP_WORK


def _candidates(left: Ints, volume: Floats, draw: np.random.Generator) -> Ints:
    """The types left, or of very many a sample that would fill a few bins."""
    kinds = draw.permutation(np.flatnonzero(left))
    enough = int((left * volume)[kinds].cumsum().searchsorted(3.0))
    return np.sort(kinds[: max(enough, _FEW_TYPES)])


def _fill(
    boxes: Boxes, kinds: Ints, left: Ints, values: Floats, steps: int, draw: np.random.Generator, last: bool
) -> Generator[int, None, Pattern]:
    shapes = np.flatnonzero(np.isin(boxes.kind, kinds))
    kind = kinds.searchsorted(boxes.kind[shapes])
    part = Boxes(
        axes=boxes.axes,
        types=len(kinds),
        container=boxes.container,
        size=boxes.size[shapes],
        kind=kind,
        first_shape=kind.searchsorted(np.arange(len(kinds) + 1)),
        value=(values[kinds] / values[kinds].max() * _UNIT).astype(np.int64) + 1,
        least=np.zeros_like(kinds),
        most=left[kinds],
    )
    seed, found = int(draw.integers(1 << 30)), None
    for step, layout in enumerate(beam.fill(part, seed)):
        found = layout or found
        yield _STEP_WORK
        if step >= steps and found:
            break
    assert found
    if last and boxes.axes == 2 and len(found.shape) < part.most.sum() and len(shapes) < 300:
        for _, layout in zip(range(P["sky"] * steps), skyline.fit(part, seed)):
            yield _STEP_WORK
            if layout:
                found = layout
                if P["log"]:
                    print("sky")
                break
    return pattern_of(boxes, Layout(shapes[found.shape], found.position))
