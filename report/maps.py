"""Draws maps of the polygons. In the report, their legends are part of the page."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path

from ..cos_engine.frontend import read_polygons, rounded
from ..layers.language import tr
from ..layers.style.themes import Theme
from ..layers.write.outcome import Outcome
from . import canvas, xlsx

WIDTH = 4.6  # inches
DOT = 0.05  # inches; a smaller polygon is drawn as a dot
CAPTION = 0.55  # inches, for a title and a legend above a map
NO_ESTIMATE, PLOTS = "#b5b5b5", "#111111"


class Maps:
    """Draws a run's polygons and plots in several themes, all with the same extent."""

    def __init__(self, run: Outcome) -> None:
        self._outlines, _ = read_polygons(run.geometries)
        self._plots = run.fitted.facts.plot_centres[: run.fitted.facts.plot_count]
        boxes = self._outlines.part_boxes
        estimated = boxes[np.isfinite(run.loss.median)[self._outlines.owners]]
        low, high = estimated[:, :2].min(axis=0), estimated[:, 2:].max(axis=0)
        width, height = 1.12 * (high - low)
        self.shape = float(np.clip(height / width, 0.4, 0.9))  # height over width
        self._metres = max(width, height / self.shape)  # across
        self._corner = (low + high) / 2 - self._metres / 2 * np.array([1, self.shape])

    def draw(self, theme: Theme) -> str:
        """Return the bare map as a data URL."""
        return canvas.embedded(self._figure(theme))

    def with_legend(self, theme: Theme, width: int) -> xlsx.Picture:
        """Return the map below its title and its legend, so many pixels wide."""
        figure, keys = self._figure(theme, CAPTION), list(zip(theme.labels, theme.colours))
        keys += [(tr("no estimate"), NO_ESTIMATE)] * bool(np.isnan(theme.values).any())
        handles: list[Any] = [Patch(color=colour, label=label) for label, colour in keys]
        if len(self._plots):
            handles.append(Line2D([], [], color=PLOTS, marker="+", ls="", label=tr("plots")))
        look = {"frameon": False, "handlelength": 0.8, "handletextpad": 0.4, "columnspacing": 1}
        look.update(fontsize=canvas.TEXT - 0.5, title_fontsize=canvas.TEXT + 0.5)
        figure.legend(handles=handles, title=theme.title, loc="upper center", ncol=5, **look)
        height = round(width * figure.get_figheight() / WIDTH)
        return xlsx.Picture(canvas.as_png(figure), width, height)

    def _figure(self, theme: Theme, above: float = 0) -> Any:
        """Draw the map in a theme's colours, with dots for tiny polygons and some inches above."""
        height = WIDTH * self.shape
        figure = canvas.new_figure(WIDTH, height + above, margins=False)
        axes = figure.add_axes((0, 0, 1, height / (height + above)))
        axes.set_axis_off()
        outlines = self._outlines
        classes = np.searchsorted(theme.limits, theme.values, side="right")
        classes[~np.isfinite(theme.values)] = -1
        colours = np.array([*theme.colours, NO_ESTIMATE])[classes[outlines.owners]]

        boxes = outlines.part_boxes
        is_small = np.sqrt(outlines.areas)[outlines.owners] < DOT / WIDTH * self._metres
        drawn = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) > DOT / WIDTH * self._metres
        paths = [_path(outlines.part(part)) for part in np.flatnonzero(drawn)]
        look = {"edgecolors": "#3a3a3a", "linewidths": 0.2}
        axes.add_collection(PathCollection(paths, facecolors=colours[drawn], **look))
        dots = np.flatnonzero(is_small | ~drawn)
        dots = dots[np.argsort(outlines.areas[outlines.owners[dots]])]  # the larger on top
        centres = (boxes[dots, :2] + boxes[dots, 2:]) / 2
        axes.scatter(*centres.T, s=(72 * DOT) ** 2, c=colours[dots], **look)
        axes.scatter(*self._plots.T, s=11, marker="+", c=PLOTS, linewidths=0.5)

        left, bottom = self._corner
        axes.set_xlim(left, left + self._metres)
        axes.set_ylim(bottom, bottom + self._metres * self.shape)
        self._scale_bar(axes)
        return figure

    def _scale_bar(self, axes: Any) -> None:
        power = 10 ** np.floor(np.log10(self._metres / 5))
        length = max(step * power for step in (1, 2, 5) if step * power <= self._metres / 5)
        x, y = self._corner + 0.025 * self._metres
        axes.plot([x, x + length], [y, y], color=canvas.INK, linewidth=1.5, solid_capstyle="butt")
        text = f"{rounded(length / 1000)} km" if length >= 1000 else f"{rounded(length)} m"
        axes.text(x + length + 0.012 * self._metres, y, text, fontsize=canvas.TEXT, va="center")
        axes.text(
            0.98, 0.97, "↑ N", fontsize=canvas.TEXT, ha="right", va="top", transform=axes.transAxes
        )


def _path(rings: list[np.ndarray]) -> Path:
    """Make a polygon's path, with its holes turned against its shell so that they stay empty."""

    def turned(ring: np.ndarray, is_shell: bool) -> np.ndarray:
        x, y = (ring - ring[0]).T
        return ring if (x[:-1] @ y[1:] > x[1:] @ y[:-1]) == is_shell else ring[::-1]

    paths = [Path(turned(ring, index == 0), closed=True) for index, ring in enumerate(rings)]
    return Path.make_compound_path(*paths)
