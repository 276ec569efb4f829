"""One set of boxes and a container, as the exact engines are asked about them."""

from solver.native.kernels import kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.task import Boxes

OPEN = 0
FITS = 1
REFUTED = 2


class Question(Struct):
    """Boxes one by one, largest first, and room for the answer.

    Box b may take the sizes in rows `first_shape[b]` to `first_shape[b + 1] - 1` of `size`.
    `twin[b]` is 1 if it has the same ones as box b - 1. It stands for box `origin[b]` of the set
    that was loaded, and the answer goes in that row: its `turn` (a number among its own shapes)
    and its `position`.
    """

    axes: int
    count: int = 0
    turning: bool = False
    container: Ints
    size: Table
    first_shape: Ints
    twin: Ints
    origin: Ints
    turn: Ints
    position: Table


def new_question(axes: int, capacity: int, turns: int) -> Question:
    return Question(
        axes=axes,
        container=ints(axes),
        size=ints(capacity * turns, axes),
        first_shape=ints(capacity + 1),
        twin=ints(capacity + 1),
        origin=ints(capacity),
        turn=ints(capacity),
        position=ints(capacity, axes),
    )


@kernel
def load(question: Question, boxes: Boxes, kinds: Ints, count: int) -> None:
    """Ask about one box of each of the first `count` `kinds`."""
    row = 0
    for box in range(count):
        question.first_shape[box] = row
        question.origin[box] = box
        question.turn[box] = 0
        for shape in range(boxes.first_shape[kinds[box]], boxes.first_shape[kinds[box] + 1]):
            for axis in range(boxes.axes):
                question.size[row, axis] = boxes.size[shape, axis]
            row += 1
    question.first_shape[count] = row
    question.count = count
    question.turning = row > count
    for axis in range(boxes.axes):
        question.container[axis] = boxes.container[axis]
    mark_twins(question)


@kernel
def mark_twins(question: Question) -> None:
    first = question.first_shape
    question.twin[question.count] = 0
    for box in range(1, question.count):
        turns = first[box + 1] - first[box]
        same = turns == first[box] - first[box - 1]
        for row in range(first[box], first[box + 1] if same else 0):
            for axis in range(question.axes):
                same &= question.size[row, axis] == question.size[row - turns, axis]
        question.twin[box] = same


@kernel
def least_size(question: Question, box: int, axis: int) -> int:
    """The box's size on an axis in the turn that makes it smallest."""
    least = question.size[question.first_shape[box], axis]
    for row in range(question.first_shape[box] + 1, question.first_shape[box + 1]):
        least = min(least, question.size[row, axis])
    return least
