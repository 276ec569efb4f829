"""A container seen along all axes but two."""

from collections.abc import Sequence
from typing import NamedTuple

from packlib.draw import style
from packlib.draw.style import px
from packlib.draw.wording import sides_text
from packlib.model import Instance, Placement

_FONT = 15  # of a label that has room


class Window(NamedTuple):
    """What a panel shows: `across` by the vertical from `low` to `high`, in so many pixels."""

    across: int
    side: int
    low: int
    high: int
    width: float
    height: float


def panel(
    instance: Instance, placements: Sequence[Placement], colours: dict[int, str], window: Window
) -> str:
    """Its origin is the top left corner. Boxes are cut off at the window's edges."""
    frame = f'width="{px(window.width)}" height="{px(window.height)}"'
    shapes, labels, sides = [], [], []
    for placed in placements:
        if (rectangle := _rectangle(placed, window)) is not None:
            x, y, width, height = rectangle
            sides.append(min(width, height))
            shapes.append(
                f'<rect x="{px(x)}" y="{px(y)}" width="{width:.4g}" height="{height:.4g}" '
                f'fill="{colours[placed.box]}">{style.tooltip(instance, placed)}</rect>'
            )
            labels.append(_label(instance, placed, *rectangle))
    # Outlines thin out with the boxes, so that they never swallow the colours.
    typical = sorted(sides)[len(sides) // 2] if sides else 20
    outline = min(1.0, typical / 20)
    see_through = ' fill-opacity="0.6"' if instance.axes > 2 else ""
    return (
        f'<rect {frame} fill="url(#packlib-void)"/>'
        f'<g stroke="{style.INK}" stroke-width="{outline:.2g}"{see_through}>{"".join(shapes)}</g>'
        f'<g text-anchor="middle" font-size="{_FONT}" font-weight="600" pointer-events="none">'
        f"{''.join(labels)}</g>"
        f'<rect class="wall" {frame} fill="none" stroke="{style.INK}" stroke-width="1.5"/>'
    )


def _rectangle(placed: Placement, window: Window) -> tuple[float, float, float, float] | None:
    """Whole numbers are divided before they meet a float, so that they may be of any size."""
    across, side, low, high, width, height = window
    bottom, top = max(placed.position[-1], low), min(placed.position[-1] + placed.size[-1], high)
    if top <= bottom:
        return None
    is_line = len(placed.size) == 1
    left, extent = (0, side) if is_line else (placed.position[across], placed.size[across])
    span = high - low
    return (
        left / side * width,
        (high - top) / span * height,
        extent / side * width,
        (top - bottom) / span * height,
    )


def _label(
    instance: Instance, placed: Placement, x: float, y: float, width: float, height: float
) -> str:
    labels = style.labels_of(instance, placed.box)
    lying = style.fitting_label(labels, width, height, _FONT)
    standing = style.fitting_label(labels, height, width, _FONT)
    is_turned = len(standing[0]) > len(lying[0])
    label, size = standing if is_turned else lying
    if not label:
        return ""
    x, y = x + width / 2, y + height / 2
    turn = f' transform="rotate(-90 {px(x)} {px(y)})"' if is_turned else ""
    sides = sides_text(instance, placed.size)
    length, room = (height, width) if is_turned else (width, height)
    font = "" if size == _FONT else f' font-size="{px(size)}"'
    lines = [(label, 0.35 * size, font)]
    if room >= 38 and length >= len(sides) * 11 * style.LETTER + 4 and instance.axes <= 2:
        lines = [(label, -1, font), (sides, 13, ' font-size="11" font-weight="400"')]
    return "".join(
        f'<text x="{px(x)}" y="{px(y + down)}"{look}{turn}>{style.safe(content)}</text>'
        for content, down, look in lines
    )
