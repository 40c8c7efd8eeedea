"""A bar chart, drawn as SVG on the server."""

from collections.abc import Sequence
from typing import NamedTuple

from demarc.core.blocks import Fragment

_WIDTH, _HEIGHT, _LABELS = 1000, 150, 8


class Bar(NamedTuple):
    label: str
    value: float
    text: str
    missing: bool = False


def bar_chart(title: str, bars: Sequence[Bar], note: str = "") -> Fragment:
    """A bar that is `missing` is drawn full height in the warning color."""
    tallest = max(bars, key=lambda bar: bar.value, default=None)
    top, step = max(tallest.value, 1) if tallest else 1, _WIDTH / max(len(bars), 6)
    every = -(-len(bars) // _LABELS) or 1
    drawn = []
    for at, bar in enumerate(bars):
        height = _HEIGHT if bar.missing else round(max(bar.value, 0) / top * _HEIGHT)
        drawn.append(
            {
                "bar": bar,
                "x": round(at * step + step * 0.1),
                "y": _HEIGHT - height,
                "width": max(1, round(step * 0.8)),
                "height": height,
                "middle": round(at * step + step / 2),
                "labelled": at % every == (every > 1),
            }
        )
    return Fragment(
        "blocks/chart.html",
        {
            "title": title,
            "bars": drawn,
            "tallest": tallest if every > 1 else None,
            "few": every == 1,
            "note": note,
        },
    )
