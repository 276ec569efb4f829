"""Finds a conservative scale under which a set of boxes outweighs the container.

Each axis has a menu of dual feasible functions, and a scale picks one from each. Floating point
guides the choice; the verdict is taken in integers.
"""

import numpy as np

from solver.bounds.scales import COUNTING, FULL, IDENTITY, STEPS, THRESHOLD, scaled
from solver.native.arrays import copy, fill
from solver.native.kernels import entry, kernel
from solver.native.structs import Floats, FloatTable, Ints, Struct, Table, ints
from solver.task import Boxes

MENU = 64
_STEPS = 12
"""Items 1 to 12 of each menu are u(1) to u(12), and item 0 is the identity."""
_STARTS = 5


class Products(Struct):
    """The menus, with `share[shape * axes + axis, item]` for each function's value at each size.

    `choice` is the scale last found: an item for each axis.
    """

    boxes: Boxes
    function: Table
    parameter: Table
    share: FloatTable
    choice: Ints
    trial: Ints
    totals: Floats
    lightest: Floats
    work: int = 0


def new_products(boxes: Boxes) -> Products:
    products = Products(
        boxes=boxes,
        function=ints(boxes.axes, MENU),
        parameter=ints(boxes.axes, MENU),
        share=np.empty((boxes.size.size, MENU)),
        choice=ints(boxes.axes),
        trial=ints(boxes.axes),
        totals=np.empty(MENU),
        lightest=np.empty(MENU),
    )
    _write_menus(products)
    return products


@entry
def _write_menus(products: Products) -> None:
    """Take the parameters from the sizes that occur, so that the unit of measure plays no part."""
    boxes = products.boxes
    shapes = len(boxes.size)
    for axis in range(boxes.axes):
        side, items = boxes.container[axis], _STEPS + 1
        for item in range(MENU):
            products.function[axis, item] = STEPS if 0 < item <= _STEPS else IDENTITY
            products.parameter[axis, item] = item
        for step in range(shapes):
            size = boxes.size[step * 7919 % shapes, axis]
            function = THRESHOLD if 2 * size > side else COUNTING
            parameter = min(size, side - size + 1)
            known = parameter < 2 or 2 * parameter > side
            for item in range(items):
                known |= (
                    products.function[axis, item] == function
                    and products.parameter[axis, item] == parameter
                )
            if items < MENU and not known:
                products.function[axis, items] = function
                products.parameter[axis, items] = parameter
                items += 1
        for shape in range(shapes):
            row = products.share[shape * boxes.axes + axis]
            for item in range(MENU):
                if item < items:
                    row[item] = _apply(products, FULL, axis, item, shape) / FULL
                else:
                    row[item] = 0.0


@kernel
def _apply(products: Products, weight: int, axis: int, item: int, shape: int) -> int:
    return scaled(
        weight,
        products.function[axis, item],
        products.parameter[axis, item],
        products.boxes.size[shape, axis],
        products.boxes.container[axis],
    )


@kernel
def weigh(products: Products, choice: Ints, kind: int) -> int:
    """A type's weight under a scale: that of its lightest turn, which holds for all."""
    boxes, lightest = products.boxes, FULL * 2
    for shape in range(boxes.first_shape[kind], boxes.first_shape[kind + 1]):
        weight = FULL
        for axis in range(boxes.axes):
            weight = _apply(products, weight, axis, choice[axis], shape)
        lightest = min(lightest, weight)
    return lightest


@kernel
def outweighs(products: Products, kinds: Ints, count: int) -> bool:
    """Whether some scale, left in `choice`, refutes the boxes of the first `count` `kinds`."""
    axes, trial, heaviest = products.boxes.axes, products.trial, 0.0
    for start in range(_STARTS):
        fill(trial, start, axes)
        total, settled, axis = 0.0, 0, start % axes
        while settled < axes:
            reached = _choose_on_axis(products, kinds, count, axis)
            settled = 1 if reached > total + 1e-12 else settled + 1
            total, axis = max(total, reached), (axis + 1) % axes
        if total > heaviest:
            heaviest = total
            copy(products.choice, trial, axes)
    if heaviest <= 1.0:
        return False
    weight = 0
    for box in range(count):
        weight += weigh(products, products.choice, kinds[box])
    return weight > FULL


@kernel
def _choose_on_axis(products: Products, kinds: Ints, count: int, axis: int) -> float:
    """Pick the axis's best function for the others' present ones. Return the set's weight."""
    boxes, totals, lightest = products.boxes, products.totals, products.lightest
    for item in range(MENU):
        totals[item] = 0.0
    for box in range(count):
        kind = kinds[box]
        first, end = boxes.first_shape[kind], boxes.first_shape[kind + 1]
        for shape in range(first, end if box == 0 or kind != kinds[box - 1] else 0):
            factor = 1.0
            for other in range(boxes.axes):
                if other != axis:
                    factor *= products.share[shape * boxes.axes + other, products.trial[other]]
            row = products.share[shape * boxes.axes + axis]
            for item in range(MENU):
                weight = factor * row[item]
                lightest[item] = (
                    weight if shape == first or weight < lightest[item] else lightest[item]
                )
        for item in range(MENU):
            totals[item] += lightest[item]
    products.work += 60 + 25 * count
    best = 0
    for item in range(MENU):
        if totals[item] > totals[best]:
            best = item
    products.trial[axis] = best
    return totals[best]
