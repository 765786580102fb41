"""The charts that show how far to trust a run, and those that compare two methods."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..cos_engine import CrossValidation
from ..cos_engine.frontend import Floats, Progress, rounded, variogram
from ..layers.language import tr
from ..layers.write.outcome import Outcome
from . import canvas
from .canvas import BLUE, GREY, ORANGE

SMALL = 0.25  # hectares; the paper's limit between small and large polygons
MOST_POINTS = 3000
SIZE = (4.2, 3.2)


def cross_validation(scores: CrossValidation, unit: str) -> str:
    figure = canvas.new_figure(*SIZE)
    axes = figure.subplots()
    inside = (scores.lower <= scores.observed) & (scores.observed <= scores.upper)
    outside = np.isfinite(scores.observed) & ~inside
    for chosen, colour, marker, text in (
        (inside, BLUE, "o", tr("within its 95% interval")),
        (outside, ORANGE, "D", tr("outside it")),
    ):
        observed = scores.observed[chosen]
        axes.vlines(observed, scores.lower[chosen], scores.upper[chosen], colour, alpha=0.3, lw=0.8)
        axes.plot(observed, scores.median[chosen], marker, color=colour, markersize=3, label=text)
    ends = [np.nanmin(scores.observed), np.nanmax(scores.observed)]
    axes.plot(ends, ends, color=GREY, linewidth=1, zorder=0)
    canvas.label(
        axes, tr("Measured ({unit}/ha)", unit=unit), tr("Predicted ({unit}/ha)", unit=unit)
    )
    canvas.legend(axes)
    return canvas.embedded(figure)


def receipts(lots: Any, unit: str, level: float) -> str:
    """``lots`` are a loss's receipts. Lots differ in size by thousands, hence the scales."""
    figure = canvas.new_figure(*SIZE)
    axes = figure.subplots()
    hauled, median, (lower, upper) = lots.volumes, lots.median, lots.interval(level / 100)
    inside = (lower <= hauled) & (hauled <= upper)
    is_wide = median.min() > 0 and hauled.max() > 100 * hauled.min()
    for chosen, colour, marker, text in (
        (inside, BLUE, "o", tr("within its interval")),
        (~inside, ORANGE, "D", tr("outside it")),
    ):
        axes.hlines(hauled[chosen], lower[chosen], upper[chosen], colour, alpha=0.3, lw=0.8)
        axes.plot(median[chosen], hauled[chosen], marker, color=colour, markersize=3, label=text)
    ends = [is_wide * min(hauled.min(), median.min()) / 2, max(hauled.max(), upper.max())]
    axes.plot(ends, ends, color=GREY, linewidth=1, zorder=0)
    if is_wide:
        axes.set(xscale="log", yscale="log", xlim=(ends[0], 1.2 * ends[1]))
    canvas.label(
        axes, tr("Predicted without receipts ({unit})", unit=unit), tr("Hauled ({unit})", unit=unit)
    )
    canvas.legend(axes)
    return canvas.embedded(figure)


def volume_by_height(run: Outcome) -> str:
    facts, loss = run.fitted.facts, run.loss
    figure = canvas.new_figure(*SIZE)
    axes, below = figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": (4, 1)})
    heights, known = facts.plot_heights, np.isfinite(loss.median)
    axes.plot(heights, facts.plot_volumes, "o", color=BLUE, markersize=3, label=tr("plots"))
    ends = np.array([heights.min(), heights.max()])
    line = np.polyval(np.polyfit(heights, facts.plot_volumes, 1), ends)
    axes.plot(ends, line, color=GREY, linewidth=1, label=tr("plain regression"))
    span = (min(ends[0], loss.height[known].min()), max(ends[1], loss.height[known].max()))
    below.hist(loss.height[known], 40, range=span, weights=loss.area[known], color=ORANGE)
    for each in (axes, below):
        each.axvspan(*ends, color=BLUE, alpha=0.06, linewidth=0)
    canvas.label(axes, "", f"{run.fitted.unit}/ha")
    canvas.label(below, tr("Mean canopy height (m)"), tr("Fallen (ha)"))
    canvas.legend(axes)
    return canvas.embedded(figure)


def residual_variogram(run: Outcome, progress: Progress) -> str:
    found = variogram(run.fitted.model, run.level / 100, progress)
    figure = canvas.new_figure(*SIZE)
    axes = figure.subplots()
    median, lower, upper = found.fitted
    band = tr("{level}% interval", level=rounded(run.level, 4))
    axes.plot(found.distances, median, color=BLUE, linewidth=1.5, label=tr("model"))
    axes.fill_between(found.distances, lower, upper, color=BLUE, alpha=0.15, lw=0, label=band)
    sizes = 8 + 50 * np.sqrt(found.pairs / found.pairs.max())
    axes.scatter(found.distances, found.observed, sizes, canvas.INK, label=tr("pairs of plots"))
    axes.set_xscale("log")
    axes.set_ylim(0, 1.4 * max(upper.max(), found.observed.max()))
    canvas.label(axes, tr("Distance (m)"), tr("Semivariance of the residuals"))
    canvas.legend(axes)
    return canvas.embedded(figure)


def one_against_other(cos: Outcome, block: Outcome) -> str:
    """Small and large polygons apart, since they differ by thousands."""
    figure = canvas.new_figure(2 * SIZE[0], 3.8)
    unit = cos.fitted.unit
    x, y = (
        np.stack([run.loss.median, *run.loss.interval(run.level / 100)]) for run in (cos, block)
    )
    for axes, (title, chosen) in zip(figure.subplots(1, 2), _sizes(cos)):
        some = np.flatnonzero(chosen)[:: chosen.sum() // MOST_POINTS + 1]
        axes.hlines(y[0, some], x[1, some], x[2, some], BLUE, alpha=0.4, linewidth=0.6)
        axes.vlines(x[0, some], y[1, some], y[2, some], ORANGE, alpha=0.4, linewidth=0.6)
        axes.plot(x[0, some], y[0, some], "o", color=canvas.INK, markersize=1.8)
        axes.axline((0, 0), slope=1, color=GREY, linewidth=1, zorder=0)
        axes.set_title(title, fontsize=canvas.TEXT)
        canvas.label(axes, f"{tr('Change of support')} ({unit})", f"{tr('Block')} ({unit})")
    return canvas.embedded(figure)


def histograms(cos: Outcome, block: Outcome) -> str:
    figure = canvas.new_figure(2 * SIZE[0], 5.0)
    words = {"quantity": tr("Loss"), "unit": cos.fitted.unit, "level": rounded(cos.level, 4)}
    rows = (
        (tr("{quantity}, median ({unit})", **words), [run.loss.median for run in (cos, block)]),
        (
            tr("{quantity}, width of the {level}% interval ({unit})", **words),
            [_widths(run) for run in (cos, block)],
        ),
    )
    for pair, (quantity, values) in zip(figure.subplots(2, 2), rows):
        for axes, (title, chosen) in zip(pair, _sizes(cos)):
            edges = np.histogram_bin_edges(np.concatenate([each[chosen] for each in values]), 30)
            axes.hist(
                values[0][chosen], edges, color=BLUE, alpha=0.5, label=tr("Change of support")
            )
            axes.hist(values[1][chosen], edges, color=ORANGE, histtype="step", label=tr("Block"))
            axes.set_title(title, fontsize=canvas.TEXT)
            canvas.label(axes, quantity, tr("Polygons"))
    figure.axes[0].legend(fontsize=canvas.TEXT, frameon=False)
    return canvas.embedded(figure)


def _sizes(run: Outcome) -> list[tuple[str, np.ndarray]]:
    known, is_small = np.isfinite(run.loss.median), run.loss.area <= SMALL
    return [
        (tr("Small polygons (up to {area} ha)", area=rounded(SMALL)), known & is_small),
        (tr("Large polygons (over {area} ha)", area=rounded(SMALL)), known & ~is_small),
    ]


def _widths(run: Outcome) -> Floats:
    lower, upper = run.loss.interval(run.level / 100)
    return upper - lower
