"""Draws the charts that show how far to trust a run, and those that compare two methods."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..cos_engine import CrossValidation
from ..cos_engine.frontend import Progress, rounded, variogram
from ..layers.language import tr
from ..layers.write.columns import median_and_bounds
from ..layers.write.outcome import Outcome
from . import canvas
from .canvas import BLUE, GREY, ORANGE

SMALL = 0.25  # hectares; the paper's limit between small and large polygons
MOST_POINTS = 3000
COMPARED = ("loss_med", "loss_ciw")
SIZE = (4.2, 3.2)


def cross_validation(scores: CrossValidation, unit: str) -> str:
    """Draw each plot's prediction from the other plots against its measured volume."""
    axes = _new_axes()
    predicted = (scores.median, scores.lower, scores.upper)
    _against_truth(axes, scores.observed, predicted, tr("within its 95% interval"), upright=True)
    ends = [np.nanmin(scores.observed), np.nanmax(scores.observed)]
    axes.plot(ends, ends, color=GREY, linewidth=1, zorder=0)
    x, y = tr("Measured ({unit}/ha)", unit=unit), tr("Predicted ({unit}/ha)", unit=unit)
    return canvas.finished(axes, x, y)


def receipts(lots: Any, unit: str, level: float) -> str:
    """Draw each lot's receipt against its prediction, on log scales if the lots differ much."""
    axes, hauled = _new_axes(), lots.volumes
    median, _, upper = predicted = median_and_bounds(lots, level)
    _against_truth(axes, hauled, predicted, tr("within its interval"), upright=False)
    is_wide = median.min() > 0 and hauled.max() > 100 * hauled.min()
    ends = [is_wide * min(hauled.min(), median.min()) / 2, max(hauled.max(), upper.max())]
    axes.plot(ends, ends, color=GREY, linewidth=1, zorder=0)
    if is_wide:
        axes.set(xscale="log", yscale="log", xlim=(ends[0], 1.2 * ends[1]))
    x, y = tr("Predicted without receipts ({unit})", unit=unit), tr("Hauled ({unit})", unit=unit)
    return canvas.finished(axes, x, y)


def _new_axes() -> Any:
    return canvas.new_figure(*SIZE).subplots()


def _against_truth(
    axes: Any, truth: np.ndarray, predicted: tuple[np.ndarray, ...], title: str, *, upright: bool
) -> None:
    """Plot medians and their intervals against the truth. ``title`` names those that hold it."""
    median, lower, upper = predicted
    inside = (lower <= truth) & (truth <= upper)
    lines, (x, y) = (axes.vlines, (truth, median)) if upright else (axes.hlines, (median, truth))
    for chosen, colour, marker, text in (
        (inside, BLUE, "o", title),
        (np.isfinite(truth) & ~inside, ORANGE, "D", tr("outside it")),
    ):
        lines(truth[chosen], lower[chosen], upper[chosen], colour, alpha=0.3, lw=0.8)
        axes.plot(x[chosen], y[chosen], marker, color=colour, markersize=3, label=text)


def volume_by_height(run: Outcome) -> str:
    """Draw the plots' volumes against height, above a histogram of the blowdowns' heights."""
    facts, loss = run.fitted.facts, run.loss
    figure = canvas.new_figure(*SIZE)
    axes, below = figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": (4, 1)})
    heights, known = facts.plot_heights, np.isfinite(loss.median)
    for some, colour, title in (
        (slice(facts.plot_count, None), GREY, tr("stands")),
        (slice(facts.plot_count), BLUE, tr("plots")),
    ):
        if len(heights[some]):
            volumes = facts.plot_volumes[some]
            axes.plot(heights[some], volumes, "o", color=colour, markersize=3, label=title)
    ends = np.array([heights.min(), heights.max()])
    line = np.polyval(np.polyfit(heights, facts.plot_volumes, 1), ends)
    axes.plot(ends, line, color=GREY, linewidth=1, label=tr("plain regression"))
    span = (min(ends[0], loss.height[known].min()), max(ends[1], loss.height[known].max()))
    below.hist(loss.height[known], 40, range=span, weights=loss.area[known], color=ORANGE)
    for each in (axes, below):
        each.axvspan(*ends, color=BLUE, alpha=0.06, linewidth=0)
    canvas.label(below, tr("Mean canopy height (m)"), tr("Fallen (ha)"))
    return canvas.finished(axes, "", f"{run.unit}/ha")


def residual_variogram(run: Outcome, progress: Progress) -> str:
    """Draw the variogram of the plots' residuals against that of the model."""
    found = variogram(run.fitted.model, run.level / 100, progress)
    axes = _new_axes()
    median, lower, upper = found.fitted
    band = run.interval_title
    axes.plot(found.distances, median, color=BLUE, linewidth=1.5, label=tr("model"))
    axes.fill_between(found.distances, lower, upper, color=BLUE, alpha=0.15, lw=0, label=band)
    sizes = 8 + 50 * np.sqrt(found.pairs / found.pairs.max())
    axes.scatter(found.distances, found.observed, sizes, canvas.INK, label=tr("pairs"))
    axes.set_xscale("log")
    axes.set_ylim(0, 1.4 * max(upper.max(), found.observed.max()))
    return canvas.finished(axes, tr("Distance (m)"), tr("Semivariance of the residuals"))


def one_against_other(cos: Outcome, block: Outcome) -> str:
    """Draw each polygon's loss by Block against that by change of support, by size class."""
    figure = canvas.new_figure(2 * SIZE[0], 3.8)
    x, y = (np.stack(median_and_bounds(run.loss, run.level)) for run in (cos, block))
    for axes, chosen in _by_size(figure.subplots(1, 2), cos):
        some = np.flatnonzero(chosen)[:: chosen.sum() // MOST_POINTS + 1]
        axes.hlines(y[0, some], x[1, some], x[2, some], BLUE, alpha=0.4, linewidth=0.6)
        axes.vlines(x[0, some], y[1, some], y[2, some], ORANGE, alpha=0.4, linewidth=0.6)
        axes.plot(x[0, some], y[0, some], "o", color=canvas.INK, markersize=1.8)
        axes.axline((0, 0), slope=1, color=GREY, linewidth=1, zorder=0)
        canvas.label(axes, f"{tr('Change of support')} ({cos.unit})", f"{tr('Block')} ({cos.unit})")
    return canvas.embedded(figure)


def histograms(cos: Outcome, block: Outcome) -> str:
    """Draw both methods' medians and interval widths, for small and for large polygons."""
    figure = canvas.new_figure(2 * SIZE[0], 5.0)
    rows = (both for both in zip(cos.columns, block.columns) if both[0].name in COMPARED)
    for pair, columns in zip(figure.subplots(2, 2), rows):
        first, second = (column.values for column in columns)
        for axes, chosen in _by_size(pair, cos):
            edges = np.histogram_bin_edges(np.append(first[chosen], second[chosen]), 30)
            axes.hist(first[chosen], edges, color=BLUE, alpha=0.5, label=tr("Change of support"))
            axes.hist(second[chosen], edges, color=ORANGE, histtype="step", label=tr("Block"))
            canvas.label(axes, columns[0].alias, tr("Polygons"))
    figure.axes[0].legend(fontsize=canvas.TEXT, frameon=False)
    return canvas.embedded(figure)


def _by_size(pair: Any, run: Outcome) -> Any:
    """Title a pair of axes, and match them with the masks of the small and the large polygons."""
    known, is_small, area = np.isfinite(run.loss.median), run.loss.area <= SMALL, rounded(SMALL)
    pair[0].set_title(tr("Small polygons (up to {area} ha)", area=area), fontsize=canvas.TEXT)
    pair[1].set_title(tr("Large polygons (over {area} ha)", area=area), fontsize=canvas.TEXT)
    return zip(pair, (known & is_small, known & ~is_small))
