"""Plots as SVG within a page. Loading matplotlib for them would cost a build a second."""

import math
from collections.abc import Iterator
from html import escape

import numpy as np

from ..geometry.curves import Reals
from ..model.results import Plot, Series

_COLOURS = (
    "#1f77b4", "#e8710a", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#7f7f7f",
    "#a3a400", "#17becf",
)  # fmt: skip
_CORNER, _SIZE = np.array([64.0, 26.0]), np.array([344.0, 210.0])  # of the axes, in pixels
_WIDTH = 420
_LINE = 15
_LETTER = 6.2
_MOST_LABELS = 12
_DOTS = {"points": 3.5, "dots": 8, "marked": 5}


def inline_svg(plot: Plot) -> str:
    curves = [np.column_stack([x.x, x.y]).astype(float) for x in plot.series]
    low, span = _window(curves, plot.equal_axes)

    def pixels(points: Reals) -> Reals:
        return _CORNER + _SIZE * ((points - low) / span * [1, -1] + [0, 1])

    (left, top) = _CORNER
    (right, foot) = _CORNER + _SIZE
    marks = [f'<path d="M{left} {top}V{foot}H{right}" fill="none" stroke="currentColor"/>']
    for value in _ticks(low[0], span[0]):
        x = pixels(np.array([value, 0]))[0]
        marks += [_grid(f"M{x:.1f} {top}V{foot}"), _text(f"{value:.7g}", x, foot + 14)]
    for value in _ticks(low[1], span[1]):
        y = pixels(np.array([0, value]))[1]
        marks += [_grid(f"M{left} {y:.1f}H{right}"), _text(f"{value:.7g}", left - 4, y + 4, "end")]
    marks += [
        _text(plot.title, _WIDTH / 2, 16, more='font-weight="600"'),
        _text(plot.x_label, (left + right) / 2, foot + 30),
        _text(plot.y_label, -(top + foot) / 2, 11, more='transform="rotate(-90)"'),
    ]
    keyed = sum(bool(series.label) for series in plot.series) <= _MOST_LABELS
    colour = -1
    x = 8.0
    y = foot + 34 + _LINE
    for series, points in zip(plot.series, curves, strict=True):
        colour += series.style != "dashed"  # a dashed curve is another case of the one before it
        marks += _drawn(series, pixels(points), colour)
        if series.label and keyed:
            needed = 32 + _LETTER * len(series.label)
            x, y = (8.0, y + _LINE) if x + needed > _WIDTH and x > 8 else (x, y)
            marks += _drawn(series, np.array([[x + 2, y - 4], [x + 16, y - 4]]), colour)
            marks.append(_text(series.label, x + 22, y, "start"))
            x += needed
    box = f'viewBox="0 0 {_WIDTH} {y + 6:g}" font-size="11" fill="currentColor"'
    return f'<svg role="img" aria-label="{escape(plot.title)}" {box}>{"".join(marks)}</svg>'


def _window(curves: list[Reals], equal_axes: bool) -> tuple[Reals, Reals]:
    """The lowest values that are shown, and how far the axes reach from there."""
    points = np.concatenate([np.empty((0, 2)), *curves])
    points = points[np.isfinite(points).all(axis=1)]
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 2))
    # Rounding noise on a constant should not fill the picture.
    span = np.maximum(1.08 * (high - low), 2e-3 * np.abs(high) + 2e-6)
    span = _SIZE * (span / _SIZE).max() if equal_axes else span
    return (low + high - span) / 2, span


def _ticks(low: float, span: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10(span / 7))
    step = next(x * decade for x in (1, 2, 5, 10) if span / (x * decade) <= 7.001)
    return [x * step for x in range(math.ceil(low / step), math.floor((low + span) / step) + 1)]


def _drawn(series: Series, points: Reals, colour: int) -> Iterator[str]:
    """A value that is not a number breaks the line."""
    known = np.isfinite(points).all(axis=1)
    starts = ~np.roll(known, 1) | (np.arange(len(points)) == 0)
    places = [f"{x:.1f} {y:.1f}" for x, y in points[known].tolist()]
    pen = f'fill="none" stroke="{_COLOURS[colour % len(_COLOURS)]}" stroke-linecap="round"'
    if series.style not in ("points", "dots"):
        line = "".join("LM"[new] + x for new, x in zip(starts[known].tolist(), places, strict=True))
        dashes = ' stroke-dasharray="5 4"' if series.style == "dashed" else ""
        yield f'<path d="{line}" {pen} stroke-width="1.4" stroke-linejoin="round"{dashes}/>'
    if size := _DOTS.get(series.style):
        yield f'<path d="{"".join(f"M{x}h0" for x in places)}" {pen} stroke-width="{size}"/>'


def _grid(path: str) -> str:
    return f'<path d="{path}" stroke="currentColor" opacity="0.13"/>'


def _text(text: str, x: float, y: float, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(text)}</text>'
