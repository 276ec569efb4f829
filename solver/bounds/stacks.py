"""A packing pushed down as far as it goes is as high as some stack of its boxes."""

from solver.task import Boxes

_MOST_BITS = 1 << 27


def next_stack(boxes: Boxes, height: int) -> int:
    """The least sum of box heights from `height` on, or `height` itself if that takes too long.

    It lets each shape be used as often as its type. More sums can only lower the answer.
    """
    sizes, counts = boxes.size[:, -1].tolist(), boxes.most[boxes.kind].tolist()
    limit = height + max(sizes)
    if limit * sum(count.bit_length() for count in counts) > _MOST_BITS:
        return height
    sums, mask = 1, (1 << limit) - 1
    for size, left in zip(sizes, counts, strict=True):
        copies = 1
        while left and copies * size < limit:
            sums |= sums << copies * size & mask
            left -= copies
            copies = min(2 * copies, left)
    higher = sums >> height
    return height + (higher & -higher).bit_length() - 1 if higher else height
