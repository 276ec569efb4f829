"""An instance as the searches see it: small integers in arrays, and the way back."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from packlib import InputError, Instance, Packing, Placement, Problem
from solver.native.structs import Ints, Struct, Table

MAX_BOXES = 1_000_000
"""The most boxes that one packing may hold."""
_MAX_SUM = 1 << 61
_MAX_VALUE = 1 << 60

Size = tuple[int, ...]


class Boxes(Struct):
    """Box types by falling volume. Each fits the container alone, in each of its shapes.

    A *shape* is a size that a type may be placed with: those of type t are the rows
    `first_shape[t]` to `first_shape[t + 1] - 1` of `size`, and `kind` leads from a shape back to
    its type. A packing holds from `least` to `most` copies of a type.
    """

    axes: int
    types: int
    container: Ints
    size: Table
    kind: Ints
    first_shape: Ints
    value: Ints
    least: Ints
    most: Ints


class Layout(NamedTuple):
    """A packing in a task's terms: for each box its shape, its lowest corner, and maybe its bin."""

    shape: Ints
    position: Table
    bin: Ints | None = None


class UnfitBoxError(Exception):
    """A box type that must be packed fits the container in none of its turns."""


@dataclass(slots=True)
class _Type:
    shapes: tuple[Size, ...]
    value: int
    least: int = 0
    most: int = 0
    origins: list[int] = field(default_factory=list)


class Task:
    """An instance with equal types merged, useless boxes dropped and common factors divided out.

    Dividing is sound because any packing can be pushed towards the origin until each coordinate
    is a sum of sizes. For the same reason a side shrinks to the sum of all sizes; that is also the
    height that a strip's container gets. `unit[axis]` is the instance's length of a step of 1.

    Values count in `value_unit`s. When their sum would pass 64 bits they are rounded up, so that
    bounds stay true; `exact_values` then decide which of two packings is the better.
    `room` is the most boxes that a packing holds, and `turning` is whether a type has two shapes.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = instance.problem
        types = _merged_types(instance)
        shapes = [shape for kind in types for shape in kind.shapes]
        self.turning = len(shapes) > len(types)
        self.unit = [math.gcd(*[shape[axis] for shape in shapes]) or 1 for axis in _axes(instance)]
        sides = [self._side(types, axis) for axis in _axes(instance)]
        self.room = sum(kind.most for kind in types)
        if self.problem is Problem.KNAPSACK and self.room > 256:
            self.room = _room(types, math.prod(sides) * math.prod(self.unit))
        _check_limits(self.room, sides)

        self.exact_values = [kind.value for kind in types]
        total = sum(kind.value * kind.most for kind in types)
        self.value_unit = math.gcd(*self.exact_values) or 1
        if total // self.value_unit > _MAX_VALUE:
            self.value_unit = total // _MAX_VALUE + 1
        self._origins = [kind.origins for kind in types]
        self._shapes = shapes
        turns = [len(kind.shapes) for kind in types]
        self.boxes = Boxes(
            axes=len(sides),
            types=len(types),
            container=_array(sides),
            size=_array(
                [
                    size // unit
                    for shape in shapes
                    for size, unit in zip(shape, self.unit, strict=True)
                ]
            ).reshape(-1, len(sides)),
            kind=_array([index for index, count in enumerate(turns) for _ in range(count)]),
            first_shape=_array([0, *turns]).cumsum(),
            value=_array([-(-value // self.value_unit) for value in self.exact_values]),
            least=_array([kind.least for kind in types]),
            most=_array([kind.most for kind in types]),
        )

    def _side(self, types: list[_Type], axis: int) -> int:
        total = sum(max([shape[axis] for shape in kind.shapes]) * kind.most for kind in types)
        return max(min(total, self.instance.container[axis] or total) // self.unit[axis], 1)

    def objective(self, layout: Layout) -> int:
        """The value, height or number of bins in the instance's own terms; 0 for feasibility."""
        if not len(layout.shape) or self.problem is Problem.FEASIBILITY:
            return 0
        if self.problem is Problem.KNAPSACK:
            return sum([self.exact_values[kind] for kind in self.boxes.kind[layout.shape].tolist()])
        if self.problem is Problem.STRIP:
            tops = layout.position[:, -1] + self.boxes.size[layout.shape, -1]
            return int(tops.max()) * self.unit[-1]
        return 1 if layout.bin is None else len(np.unique(layout.bin))

    def packing(self, layout: Layout) -> Packing:
        """The layout in the instance's own types and units, with its bins numbered from 0."""
        kinds = self.boxes.kind[layout.shape].tolist()
        copies = dict.fromkeys(kinds, 0)
        for kind in kinds:
            copies[kind] += 1
        origins = {kind: iter(self._share_out(kind, count)) for kind, count in copies.items()}
        bins = [0] * len(kinds)
        if layout.bin is not None:
            bins = np.unique(layout.bin, return_inverse=True)[1].tolist()
        corners = layout.position.tolist()
        if max(self.unit) > 1:
            corners = [[x * unit for x, unit in zip(at, self.unit, strict=True)] for at in corners]
        return Packing(
            Placement(next(origins[kind]), tuple(corner), self._shapes[shape], container)
            for kind, shape, corner, container in zip(
                kinds, layout.shape.tolist(), corners, bins, strict=True
            )
        )

    def _share_out(self, kind: int, count: int) -> list[int]:
        """Which of the instance's types the `count` copies of a merged type are."""
        origins, boxes = self._origins[kind], self.instance.boxes
        if len(origins) == 1:
            return origins * count
        chosen = [index for index in origins for _ in range(boxes[index].min_count)]
        for index in origins:
            spare = boxes[index].count - boxes[index].min_count
            chosen += [index] * min(spare, count - len(chosen))
        return chosen


def _axes(instance: Instance) -> range:
    return range(instance.axes)


def _array(numbers: list[int]) -> Ints:
    return np.array(numbers, np.int64)


def _merged_types(instance: Instance) -> list[_Type]:
    is_knapsack = instance.problem is Problem.KNAPSACK
    sides = instance.container
    merged: dict[tuple[tuple[Size, ...], int], _Type] = {}
    for index, box in enumerate(instance.boxes):
        least = box.min_count if is_knapsack else box.count
        value = box.value if is_knapsack else 0
        most = box.count if value else least
        shapes = [shape for shape in box.turned_sizes() if _fits(shape, sides)]
        if least and not shapes:
            name = f" ({box.name})" if box.name else ""
            turns = " in any allowed turn" if len(box.orientations) > 1 else ""
            raise UnfitBoxError(f"box type {index}{name} does not fit the container{turns}")
        if most and shapes:
            key = (tuple(sorted(shapes)), value)
            kind = merged.get(key) or merged.setdefault(key, _Type(*key))
            kind.least += least
            kind.most += most
            kind.origins.append(index)
    for kind in merged.values():
        if kind.most > max(kind.least, 1):
            kind.most = max(kind.least, min(kind.most, _most_copies(kind.shapes, sides)))
    return sorted(merged.values(), key=lambda kind: (-math.prod(kind.shapes[0]), -kind.value))


def _fits(shape: Size, sides: tuple[int | None, ...]) -> bool:
    return all(side is None or size <= side for size, side in zip(shape, sides, strict=True))


def _most_copies(shapes: tuple[Size, ...], container: tuple[int | None, ...]) -> int:
    """A limit on the copies of one type in a container.

    A box of size w covers a multiple of w on each axis, so the copies of one shape cannot
    outnumber the grid points that are multiples on every axis.
    """
    sides = [side for side in container if side is not None]
    grids = sum(
        math.prod([side // size for size, side in zip(shape, sides, strict=True)])
        for shape in shapes
    )
    return min(grids, math.prod(sides) // math.prod(shapes[0]))


def _room(types: list[_Type], volume: int) -> int:
    """How many boxes the volume holds, smallest first; at least as many as must be packed."""
    room = 0
    for kind in reversed(types):
        copies = min(kind.most, volume // math.prod(kind.shapes[0]))
        room += copies
        volume -= copies * math.prod(kind.shapes[0])
    return max(room, sum(kind.least for kind in types))


def _check_limits(room: int, sides: list[int]) -> None:
    if room > MAX_BOXES:
        raise InputError(
            f"a packing could hold {room:,} boxes; the solver places at most {MAX_BOXES:,}"
        )
    limit = _MAX_SUM // max(room, 256)
    if max(sides) > limit:
        raise InputError(
            f"a side of the container is {max(sides):,} times the common factor of the sizes; "
            f"with this many boxes the solver's limit is {limit:,}"
        )
