"""Gives all charts and maps their look, and puts them into the page.

They are made in a background task, so they use neither pyplot nor matplotlib's global settings.
"""

from __future__ import annotations

import base64
import io
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from ..cos_engine.frontend import rounded

BLUE, ORANGE, GREY, INK = "#1f63b0", "#d9730d", "#9aa0a6", "#222222"
TEXT = 8.5  # points
DPI = 170


def new_figure(width: float, height: float, *, margins: bool = True) -> Figure:
    """Make an empty figure, whose size is given in inches."""
    return Figure(figsize=(width, height), dpi=DPI, facecolor="white", constrained_layout=margins)


def label(axes: Any, x: str, y: str) -> None:
    """Label and style the axes. Call this after setting the scales, which resets the ticks."""
    axes.set_xlabel(x, fontsize=TEXT, color=INK)
    axes.set_ylabel(y, fontsize=TEXT, color=INK)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    axes.tick_params(labelsize=TEXT - 0.5, colors=INK)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: rounded(round(value, 9), 6)))
        axis.set_minor_formatter(FuncFormatter(lambda value, _: ""))


def finished(axes: Any, x: str, y: str) -> str:
    """Label a chart, add its legend, and return it as `embedded` does."""
    label(axes, x, y)
    axes.legend(fontsize=TEXT - 0.5, frameon=False, loc="upper left")
    return embedded(axes.figure)


def embedded(figure: Figure) -> str:
    """Return a figure as a data URL, which holds the PNG itself."""
    return as_url(as_png(figure))


def as_png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=DPI, facecolor="white")
    return picture.getvalue()


def as_url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()
