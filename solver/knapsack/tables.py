"""Upper bounds for the types from any one on, as one-dimensional knapsacks under a pool of scales.

The pool starts with the volume and takes in each scale that refutes a set, like cutting planes.
Weights and capacities are both rounded down to a coarse grid, which only admits more sets.
"""

import numpy as np

from solver.bounds.products import Products, weigh
from solver.bounds.scales import FULL
from solver.native.kernels import entry, kernel
from solver.native.structs import Cube, Floats, Ints, Struct, Table, ints

MOST_SCALES = 48
_MOST_CELLS = 1 << 22


class Tables(Struct):
    """`best[scale, t, r]` is the most value that optional boxes of types from t add within weight r.

    r counts in units of 2**shift. `capacity` is what the boxes that must be packed leave.
    `order` lists the scales, those that pruned lately first.
    """

    products: Products
    scales: int = 0
    shift: int
    choice: Table
    weight: Table
    capacity: Ints
    best: Cube
    order: Ints
    credit: Floats
    work: int = 0


def new_tables(products: Products, grid: int) -> Tables:
    """Tables with about `grid` steps of weight, or fewer if there are many types."""
    boxes = products.boxes
    rows = boxes.types + 1
    bits = max(min(grid, _MOST_CELLS // (8 * rows)), 2).bit_length() - 1
    scales = max(1, min(MOST_SCALES, _MOST_CELLS // (rows << bits)))
    return Tables(
        products=products,
        shift=FULL.bit_length() - 1 - bits,
        choice=ints(scales, boxes.axes),
        weight=ints(boxes.types, scales),
        capacity=ints(scales),
        best=np.empty((scales, rows, (1 << bits) + 1), np.int64),
        order=np.arange(scales),
        credit=np.zeros(scales),
    )


@entry
def add_scale(tables: Tables, choice: Ints) -> int:
    """Take a scale into the pool, in place of the least useful one if it is full. Return its slot."""
    boxes, slot = tables.products.boxes, tables.scales
    if slot == len(tables.capacity):
        slot = 0
        for other in range(tables.scales):
            tables.credit[other] *= 0.95
            if tables.credit[other] < tables.credit[slot]:
                slot = other
    else:
        tables.scales += 1
    total = 0.0
    for other in range(tables.scales):
        total += tables.credit[other]
    tables.credit[slot] = total / tables.scales
    for axis in range(boxes.axes):
        tables.choice[slot, axis] = choice[axis]
    tables.capacity[slot] = FULL
    best = tables.best[slot]
    for step in range(best.shape[1]):
        best[boxes.types, step] = 0
    for kind in range(boxes.types - 1, -1, -1):
        weight = tables.weight[kind, slot] = weigh(tables.products, choice, kind)
        tables.capacity[slot] -= weight * boxes.least[kind]
        source, left, bundle = best[kind + 1], boxes.most[kind] - boxes.least[kind], 1
        if not left:
            _add_bundle(best[kind], source, 0, 0)
        while left:
            bundle = min(bundle, left)
            _add_bundle(
                best[kind], source, weight * bundle >> tables.shift, boxes.value[kind] * bundle
            )
            source, left, bundle = best[kind], left - bundle, 2 * bundle
            tables.work += 30 + len(source) // 2
    return slot


@kernel
def _add_bundle(target: Ints, source: Ints, weight: int, value: int) -> None:
    for step in range(len(target) - 1, weight - 1, -1):
        target[step] = max(source[step], source[step - weight] + value)
    for step in range(min(weight, len(target))):
        target[step] = source[step]
