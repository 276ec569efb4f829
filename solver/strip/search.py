"""Strips under `method="auto"`: searches for packings and for bounds take turns until they meet."""

import itertools
import random
from collections.abc import Callable, Generator, Iterator
from functools import partial

import numpy as np

from solver.bounds import bars
from solver.bounds.scaled_volume import lower_bounds
from solver.bounds.schedules import can_schedule, lower, new_schedules
from solver.bounds.stacks import next_stack
from solver.heuristics import beam, skyline
from solver.heuristics.shelves import shelves
from solver.heuristics.stacking import stacked
from solver.native.structs import Ints
from solver.opp.oracle import decide, new_oracle, packed_layout
from solver.opp.question import FITS, REFUTED
from solver.run import Run, Search
from solver.strip.heights import Capped, persist, probe
from solver.task import Boxes, Layout

_Packer = Callable[[Boxes, int], Iterator[Layout | None]]

_MOST_FOR_ORACLE = 100
_FEWEST_FOR_PILES = 50
_PILES = 100
_PACKING_SHARES = (0.5, 0.85, 0.97, 1.0, 0.0)
_TURNS_BEFORE_BARS = 4
_PRICE_LISTS = 30
_SCHEDULE_STEP = 1_500_000


def searches(run: Run, workers: int) -> list[Search]:
    """Each kind of search is dealt to one worker. Workers left over look for packings."""
    boxes, draw = run.task.boxes, random.Random(run.seed)
    packers: list[_Packer] = [beam.fill]
    if boxes.axes == 2 and boxes.most[boxes.kind].sum() <= skyline.MOST_SHAPES:
        packers.insert(0, skyline.fit)

    def packing(packer: _Packer) -> Search:
        attempt = partial(_pack, run, packer, random.Random(draw.random()))
        return probe(run, attempt, _PACKING_SHARES, 3 + boxes.types // 20)

    strands = [*map(packing, packers), _relaxations(run)]
    if run.task.room <= _MOST_FOR_ORACLE:
        strands.append(_decisions(run))
    if run.task.room >= _FEWEST_FOR_PILES:
        strands.append(_piles(run))
    hands = [strands[worker::workers] for worker in range(workers)]
    spare = itertools.cycle(packers)
    return [_work(run, hand, packing(next(spare)), first=hand is hands[0]) for hand in hands]


def _work(run: Run, strands: list[Search], last: Search, first: bool) -> Search:
    """Open with shelves and the plainest bounds. If the strands all end, go on with `last`."""
    boxes = run.task.boxes
    run.tighten(int(np.minimum.reduceat(boxes.size[:, -1], boxes.first_shape[:-1]).max()))
    run.tighten(next(lower_bounds(boxes, boxes.axes - 1)))
    for layout in itertools.islice(shelves(boxes, bins=False), None if first else 1):
        run.offer(layout)
        yield
    while strands:
        for strand in list(strands):
            if next(strand, strand) is strand:
                strands.remove(strand)
            yield
    yield from last


def _pack(run: Run, packer: _Packer, draw: random.Random, height: int) -> Search:
    capped = Capped(run.task.boxes, height)
    for layout in packer(capped.boxes, draw.getrandbits(30)):
        if layout is not None:
            run.offer(capped.in_strip(layout))
        yield


def _piles(run: Run) -> Search:
    boxes = run.task.boxes
    capped = Capped(boxes, min(2 * run.needed + 2, int(boxes.container[-1])))
    for layout in beam.pile_up(capped.boxes, run.seed, _PILES):
        if layout is not None:
            run.offer(capped.in_strip(layout))
        yield


def _decisions(run: Run) -> Search:
    """Ask the fit oracle about the height just under the best, until it is refuted."""
    while not run.settled:
        yield from persist(run, partial(_decide, run), run.needed, None)


def _decide(run: Run, height: int) -> Search:
    capped = Capped(run.task.boxes, height)
    oracle = new_oracle(capped.boxes, run.task.room, run.seed)
    run.count(opp_calls=1)
    verdict = yield from decide(oracle, np.repeat(np.arange(capped.boxes.types), capped.boxes.most))
    if verdict == FITS:
        run.offer(capped.in_strip(packed_layout(oracle)))
    elif verdict == REFUTED:
        run.tighten(height + 1)


def _relaxations(run: Run) -> Search:
    """Ever stronger bounds: conservative scales, bars, stacks and schedules."""
    boxes = run.task.boxes
    scales = lower_bounds(boxes, boxes.axes - 1)
    while bounds := list(itertools.islice(scales, 1 + 50_000 // (200 + boxes.size.size))):
        run.tighten(max(bounds))
        yield
    if len(boxes.size) > bars.MOST_SHAPES:
        return
    yield from itertools.repeat(None, _TURNS_BEFORE_BARS)
    program = bars.BarProgram(boxes)
    lists = [(yield from _best_prices(run, program, boxes.most))]
    run.tighten(next_stack(boxes, run.bound))
    if can_schedule(boxes, run.needed):
        draw = random.Random(run.seed)
        for _ in range(_PRICE_LISTS):
            half = boxes.most * [draw.random() < 0.5 for _ in boxes.most]
            if half.any():
                lists.append((yield from _best_prices(run, program, half)))
        yield from _schedules(run, lists)


def _best_prices(
    run: Run, program: bars.BarProgram, copies: Ints
) -> Generator[None, None, bars.Prices]:
    boxes = run.task.boxes
    for turn, prices in enumerate(program.prices(copies)):
        run.tighten(bars.price_bound(boxes, prices))
        if turn % (1 + 100 // (10 + len(boxes.size))) == 0:
            yield
    return prices


def _schedules(run: Run, lists: list[bars.Prices]) -> Search:
    """Raise the bound to the lowest schedule in growing strides, and try to stack those found."""
    boxes, stride = run.task.boxes, (run.needed - run.bound) // 32
    while not run.settled:
        search = new_schedules(boxes, min(run.bound + stride, run.needed), lists)
        over = found = False
        while not over:
            height = search.height = min(search.height, run.needed)
            over = lower(search, _SCHEDULE_STEP)
            if search.height < height:
                found = True
                if boxes.axes == 2 and (
                    layout := stacked(boxes, search.found_shape, search.found_end)
                ):
                    run.offer(layout)
            yield
        run.tighten(search.height + 1)
        if found:
            return
        stride = 2 * stride + 1
