"""Flags and warnings: inputs that can be used, but look wrong.

docs/troubleshooting.md says what to do about each.
"""

from __future__ import annotations

import numpy as np
from scipy.special import stdtrit

from ..base.arrays import Bools, Floats
from ..base.messages import Remark, number, rounded, tr, tr_later
from ..inputs.plots import Survey
from ..inputs.predictors import sample
from ..inputs.raster import Raster
from ..stages.fitting import Fit
from .blowdowns import Blowdowns

# Flags are data that users filter on, so they are English in every language.
NO_GEOMETRY = tr_later("no geometry")
NO_AREA = tr_later("no area")
NO_DATA = tr_later("no data")
PARTLY_COVERED = tr_later("partly covered")
REPAIRED = tr_later("repaired")
OVERLAPS = tr_later("overlaps another")
EXTRAPOLATED = tr_later("height outside the plots' range")
FLAGS = (NO_GEOMETRY, NO_AREA, NO_DATA, PARTLY_COVERED, REPAIRED, OVERLAPS, EXTRAPOLATED)
FLAG_SEPARATOR = "; "

FAR = 20_000.0  # metres, or the plots' own span if that is more
BARE = 0.001  # of the tallest plot
TALLEST_CANOPY = 130.0  # no stand averages this in metres, and few do in feet
FALSE_ALARM = 0.01  # the chance that Gaussian residuals hold a statistical outlier
# Real volumes have heavier tails: one giant tree can double a plot's. A slipped digit does more.
OUTLYING_FACTOR = 3.5
PRIOR_MISFIT = 2.0  # the factor between the scatter that the model expects and that of the plots


def flag(survey: Survey, blowdowns: Blowdowns, overlapping: Bools) -> dict[str, Bools]:
    heights, known = blowdowns.sampled.means[:, 0], survey.predictors[:, 0]
    usable = blowdowns.sampled.usable & blowdowns.has_area
    slack = 1e-6 * np.ptp(known)
    outside = (heights < known.min() - slack) | (heights > known.max() + slack)
    return {
        NO_GEOMETRY: ~blowdowns.has_geometry,
        NO_AREA: blowdowns.has_geometry & ~blowdowns.has_area,
        NO_DATA: blowdowns.has_area & ~usable,
        PARTLY_COVERED: usable & blowdowns.sampled.partial,
        REPAIRED: blowdowns.repaired,
        OVERLAPS: overlapping,
        EXTRAPOLATED: usable & outside,
    }


def flag_texts(flags: dict[str, Bools]) -> list[str]:
    codes = sum(mask.astype(np.int64) << bit for bit, mask in enumerate(flags.values()))
    texts = {
        code: FLAG_SEPARATOR.join(name for bit, name in enumerate(flags) if code >> bit & 1)
        for code in np.unique(codes).tolist()
    }
    return [texts[code] for code in np.asarray(codes).tolist()]


def about_blowdowns(survey: Survey, blowdowns: Blowdowns, flags: dict[str, Bools]) -> list[str]:
    names = blowdowns.names
    found = _about_heights(survey, blowdowns, flags[EXTRAPOLATED])
    found = found or _about_single_heights(survey, blowdowns)
    found += _about_distance(survey, blowdowns)
    found += Remark(
        "1 polygon has no geometry or no area and got no estimate: {names}",
        "{count} polygons have no geometry or no area and got no estimate: {names}",
    ).about(names, flags[NO_GEOMETRY] | flags[NO_AREA])
    found += Remark(
        "1 polygon ({area} ha) has raster data on less than half its area "
        "and is missing from the totals: {names}",
        "{count} polygons ({area} ha) have raster data on less than half their area "
        "and are missing from the totals: {names}",
    ).about(
        names, flags[NO_DATA], area=rounded(blowdowns.outlines.areas[flags[NO_DATA]].sum() / 10_000)
    )
    found += Remark(
        "1 polygon is only partly covered by raster data: {names}",
        "{count} polygons are only partly covered by raster data: {names}",
    ).about(names, flags[PARTLY_COVERED])
    found += Remark(
        "1 polygon had an invalid outline and was repaired: {names}",
        "{count} polygons had invalid outlines and were repaired: {names}",
    ).about(names, flags[REPAIRED])
    found += Remark(
        "1 polygon overlaps another; the totals count that ground once: {names}",
        "{count} polygons overlap; the totals count that ground once: {names}",
    ).about(names, flags[OVERLAPS])
    return found


def _about_heights(survey: Survey, blowdowns: Blowdowns, outside: Bools) -> list[str]:
    """A few polygons outside the plots' heights are usual. Most of the area outside is not."""
    heights = blowdowns.sampled.means[blowdowns.usable, 0]
    areas = blowdowns.outlines.areas[blowdowns.usable]
    order = np.argsort(heights)
    typical = heights[order][np.searchsorted(np.cumsum(areas[order]), areas.sum() / 2)]
    known = survey.predictors[:, 0]
    values = {"height": rounded(typical), "low": rounded(known.min()), "high": rounded(known.max())}
    # The tenth percentile, since one plot in a clearing must not silence this.
    if survey.volumes.min() >= 0 and known.min() > -1 and typical < np.percentile(known, 10) / 2:
        return [
            tr(
                "The blowdowns are far lower ({height}) than the plots ({low} to {high}). If the "
                "raster was flown after the storm, the loss is far too low: use one from before.",
                **values,
            )
        ]
    if areas[outside[blowdowns.usable]].sum() > areas.sum() / 2:
        return [
            tr(
                "Most of the blowdown area (height {height}) is unlike any plot ({low} to {high}), "
                "so its volume is extrapolated. Check the raster's units, or add such plots.",
                **values,
            )
        ]
    return []


def _about_single_heights(survey: Survey, blowdowns: Blowdowns) -> list[str]:
    """Spikes, and tiles that were filled with zero, hide among ordinary polygons."""
    known, heights = survey.predictors[:, 0], blowdowns.sampled.means[blowdowns.usable, 0]
    names, found = [blowdowns.names[index] for index in blowdowns.usable], []
    if known.min() < -1:  # not heights, then
        return []
    found += Remark(
        "1 polygon is over twice as tall as any plot; check the raster there: {names}",
        "{count} polygons are over twice as tall as any plot; check the raster there: {names}",
    ).about(names, heights > 2 * known.max())
    found += Remark(
        "1 polygon has no trees on the raster; check whether 0 means no data: {names}",
        "{count} polygons have no trees on the raster; check whether 0 means no data: {names}",
    ).about(names, heights < BARE * known.max())
    return found


def _about_distance(survey: Survey, blowdowns: Blowdowns) -> list[str]:
    """The model takes forest far beyond the plots to be like theirs, which nothing shows."""
    outlines, plots = blowdowns.outlines, survey.outlines.xy
    low, high = plots.min(axis=0), plots.max(axis=0)
    boxes = outlines.part_boxes
    gaps = np.hypot(*np.maximum(np.maximum(low - boxes[:, 2:], boxes[:, :2] - high), 0).T)
    nearest = np.full(outlines.count, np.inf)
    np.minimum.at(nearest, outlines.owners, gaps)
    nearest, areas = nearest[blowdowns.usable], outlines.areas[blowdowns.usable]
    is_far = nearest > max(FAR, np.hypot(*(high - low)))
    if areas[is_far].sum() <= areas.sum() / 2:
        return []
    return [
        tr(
            "Most of the blowdown area lies {distance} km or more from the plots. The intervals "
            "hold only if the forest there is like theirs. Measure some plots there.",
            distance=rounded(nearest[is_far].min() / 1000, 2),
        )
    ]


def about_survey(survey: Survey, cell: float) -> list[str]:
    found = []
    height = float(np.median(survey.predictors[:, 0]))
    if height > TALLEST_CANOPY:
        found.append(
            tr(
                "The raster's values at the plots are about {height}, too high for trees in "
                "metres. If it is a terrain or surface model, use a canopy height model instead.",
                height=rounded(height),
            )
        )
    if cell**2 > np.median(survey.outlines.areas):
        found.append(
            tr(
                "The raster's cells ({size} m) are larger than a plot, so the intervals of small "
                "polygons are too narrow. Use a finer raster if there is one.",
                size=rounded(cell),
            )
        )
    found += Remark(
        "1 region has only one plot; check its spelling: {names}",
        "{count} regions have only one plot each; check their spelling: {names}",
    ).about(survey.region_names, np.bincount(survey.regions) == 1)
    found += Remark(
        "1 plot has a volume far from what its height suggests, and was kept: {names}",
        "{count} plots have volumes far from what their heights suggest, and were kept: {names}",
    ).about(survey.names, _outliers(survey.design, survey.volumes))
    return found


def about_priors(fit: Fit) -> list[str]:
    """Priors with units can overrule the plots, as those for m³/ha do with basal area."""
    if fit.options.priors is None:
        return []
    observed, posterior = fit.observations, fit.posterior
    basis, _ = np.linalg.qr(observed.design)
    residuals = observed.values - basis @ (observed.values @ basis)

    def beside_trend(matrix: Floats) -> float:
        return float(matrix.trace() - np.sum(basis * (matrix @ basis)))

    spatial = np.array([beside_trend(observed.correlation(each)) for each in posterior.ranges])
    squares = posterior.spatial_variance * spatial[posterior.range_index]
    squares += posterior.nugget * beside_trend(observed.overlap)
    dof = len(basis) - basis.shape[1]
    expected, found = (
        np.sqrt(squares / dof) @ posterior.weights,
        np.sqrt(residuals @ residuals / dof),
    )
    if found / PRIOR_MISFIT < expected < found * PRIOR_MISFIT:
        return []
    return [
        tr(
            "The priors do not suit these plots: they scatter by {found} about their regression, "
            "where the model expects {expected}. Use the automatic priors, which need no units.",
            found=rounded(found, 2),
            expected=rounded(expected, 2),
        )
    ]


def about_new_raster(survey: Survey, heights: Raster) -> list[str]:
    """Compare a raster with the one that the model was fitted on, where it covers the plots."""
    sampled = sample([heights], survey.outlines)
    now, then = sampled.means[sampled.usable, 0], survey.predictors[sampled.usable, 0]
    if not len(now) or np.abs(now - then).mean() <= 0.2 * np.abs(survey.predictors[:, 0]).mean():
        return []
    return [
        tr(
            "This raster is not like the one that the model was fitted on: the plots are {now} "
            "high on it, and were {then}. Check its units and date, or fit the model again.",
            now=number(now.mean(), 1),
            then=number(then.mean(), 1),
        )
    ]


def _outliers(matrix: Floats, values: Floats) -> Bools:
    """Values far from the others' regression, both in standard errors and as a factor.

    Rosner's (1983) procedure, on externally studentised residuals: the worst are set aside one
    at a time, and the last that is significant decides, so that outliers cannot mask each other.
    """
    kept = np.ones(len(values), dtype=bool)
    ordinary = kept.copy()
    for _ in range(min(max(len(values) // 6, 1), 100)):
        dof = int(kept.sum()) - matrix.shape[1] - 1
        if dof < 2:
            break
        basis, _ = np.linalg.qr(matrix[kept])
        residuals = values[kept] - basis @ (values[kept] @ basis)
        removed = residuals**2 / np.maximum(1 - (basis**2).sum(axis=1), 1e-6)
        worst = int(np.argmax(removed))
        kept[np.flatnonzero(kept)[worst]] = False
        bound = stdtrit(dof, FALSE_ALARM / 2 / len(values)) ** 2
        if removed[worst] * dof > bound * (residuals @ residuals - removed[worst]):
            ordinary = kept.copy()
    suggested = matrix @ np.linalg.lstsq(matrix[ordinary], values[ordinary], rcond=None)[0]
    alike = (values < OUTLYING_FACTOR * suggested) & (suggested < OUTLYING_FACTOR * values)
    return ~ordinary & ~alike
