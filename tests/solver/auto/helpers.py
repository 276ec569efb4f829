import math
import random

import numpy as np

from packlib import BoxType, Instance, verify
from solver import components
from solver.driver import drive
from solver.knapsack.search import searches
from solver.opp.oracle import decide, new_oracle, packed_layout
from solver.opp.question import FITS
from solver.run import Run
from solver.task import Task, UnfitBoxError

COMPONENTS = {name: bit for name, bit in vars(components).items() if name.isupper()}


def all_but(*names):
    return sum(bit for name, bit in COMPONENTS.items() if name not in names)


def fits(instance, off):
    """The oracle's verdict on all boxes, with its packing verified."""
    try:
        task = Task(instance)
    except UnfitBoxError:
        return False
    oracle = new_oracle(task.boxes, task.room, 0, off=off)
    steps = decide(oracle, np.repeat(np.arange(task.boxes.types), task.boxes.most))
    for _ in steps:
        pass
    if oracle.refuted:
        return False
    assert verdict_of(decide(oracle, oracle.kinds.copy())) == FITS
    verify(instance, task.packing(packed_layout(oracle)))
    return True


def verdict_of(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def solve_without(instance, off, workers=1):
    run = Run(Task(instance))
    if run.task.boxes.types:
        drive(run, searches(run, workers, off), math.inf)
    return run.result()


def cut_up(seed, container, pieces, grow=0, turning=False):
    """Pieces of a container, cut straight or as a pinwheel, so they fit. `grow` reshapes a few."""
    draw, parts = random.Random(seed), [list(container)]
    for _ in range(20 * pieces):
        part = max(draw.sample(parts, min(2, len(parts))), key=math.prod)
        x, y = draw.sample(range(len(part)), 2)
        if len(parts) >= pieces or part[x] < 2:
            continue
        parts.remove(part)
        if min(part[x], part[y]) > 2 and draw.random() < 0.3:
            (a, b), (c, d) = (sorted(draw.sample(range(1, part[axis]), 2)) for axis in (x, y))
            sizes = [(b, c), (part[x] - b, d), (part[x] - a, part[y] - d), (a, part[y] - c)]
            sizes.append((b - a, d - c))
        else:
            cut = part[x] // 2 if draw.random() < 0.4 else draw.randint(1, part[x] - 1)
            sizes = [(cut, part[y]), (part[x] - cut, part[y])]
        for size in sizes:
            parts.append(list(part))
            parts[-1][x], parts[-1][y] = size
    for part in draw.sample(parts, grow):
        x, y = draw.sample(range(len(part)), 2)
        volume = part[x] * part[y]
        part[x] = min(part[x] + 1, container[x])
        part[y] = max(volume // part[x], 1)
    turns = [range(len(container)), [1, 0, *range(2, len(container))]] if turning else None
    return Instance(
        "cut", "feasibility", container, [BoxType(p, orientations=turns) for p in parts]
    )
