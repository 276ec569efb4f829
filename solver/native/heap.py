"""A priority queue for kernels."""

from solver.native.kernels import kernel
from solver.native.structs import Struct, Table, ints


class Heap(Struct):
    """Rows of (key, tie, item). The least key comes first, and among equal keys the least tie."""

    rows: Table
    length: int = 0


def new_heap(capacity: int) -> Heap:
    return Heap(rows=ints(capacity, 3))


@kernel
def push(heap: Heap, key: int, tie: int, item: int) -> None:
    rows, place = heap.rows, heap.length
    heap.length += 1
    while place:
        above = (place - 1) >> 1
        if rows[above, 0] < key or (rows[above, 0] == key and rows[above, 1] <= tie):
            break
        for column in range(3):
            rows[place, column] = rows[above, column]
        place = above
    rows[place, 0], rows[place, 1], rows[place, 2] = key, tie, item


@kernel
def pop(heap: Heap) -> int:
    """Remove the first row, and return its item."""
    rows, place = heap.rows, 0
    first = rows[0, 2]
    heap.length -= 1
    key, tie, item = rows[heap.length, 0], rows[heap.length, 1], rows[heap.length, 2]
    while 2 * place + 1 < heap.length:
        below = 2 * place + 1
        if below + 1 < heap.length:
            gap = rows[below + 1, 0] - rows[below, 0]
            if gap < 0 or (gap == 0 and rows[below + 1, 1] < rows[below, 1]):
                below += 1
        if key < rows[below, 0] or (key == rows[below, 0] and tie <= rows[below, 1]):
            break
        for column in range(3):
            rows[place, column] = rows[below, column]
        place = below
    rows[place, 0], rows[place, 1], rows[place, 2] = key, tie, item
    return first
