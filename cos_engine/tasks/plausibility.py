"""Warnings about plots and rasters that can be fitted, but look wrong.

None changes a number. studies/false_alarms.py measures how often they fire on honest inventories.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import identity

from ..base.arrays import Floats, residuals_of
from ..base.messages import Message, Rank, Remark, number, rounded, tr_later, warning
from ..base.progress import Progress
from ..inputs.heights import TALLEST_STAND, cells_near
from ..inputs.plots import PlotData
from ..inputs.predictors import sample
from ..inputs.raster import Raster, model_grid
from ..stages.fitting import Fit
from ..stages.stage2_coefficients import coefficients
from .blowdowns import Blowdowns

TALLEST_CANOPY = 130.0  # no stand averages this in metres, and few do in feet
PRIOR_MISFIT = 2.0  # the factor between the scatter that the model expects and that of the plots
LEAST_SURPRISE = 0.015  # the share of a plot's variance that its neighbours must leave unexplained


def about_heights(plots: PlotData, heights: Raster, top: float) -> list[Message]:
    """Warn of a raster that seems to be a surface model or in another unit, or is too coarse."""
    found, cell = [], model_grid(heights).cell
    height = float(np.median(plots.predictors[:, 0]))
    if height > TALLEST_CANOPY:
        is_raised = _lowest(cells_near(heights, plots.outlines)) > top / 2
        found.append(
            warning(
                "heights.too_high",
                "The raster's values at the plots are about {height}, too high for trees in "
                "metres. If it is a surface model, choose its terrain model too. If they are "
                "decimetres or centimetres, choose that unit.",
                Rank.GRAVE if is_raised else Rank.PLAIN,
                height=rounded(height),
            )
        )
    elif cell <= 10 and _seems_raised(plots, top):
        lowest = _lowest(cells_near(heights, plots.outlines))
        if lowest > max(0.1 * top, 5):
            found.append(
                warning(
                    "heights.surface_model",
                    "No cell around the plots is near the ground: the lowest are {height} high. "
                    "If the raster is a surface model, choose its terrain model too.",
                    height=rounded(lowest, 2),
                )
            )
    if cell**2 > np.median(plots.outlines.areas):
        found.append(
            warning(
                "heights.coarse",
                "The raster's cells ({size} m) are larger than a plot, so the intervals of small "
                "polygons are too narrow. Use a finer raster if there is one.",
                size=rounded(cell),
            )
        )
    return found


def about_ground(fit: Fit, heights: Raster, read: Blowdowns) -> list[Message]:
    """Warn if the ground around the blowdowns is not at 0, which no plot there can make up for.

    Either the lowest cells lie level as the ground does, or none is near the ground although the
    stands, lowered by so much, would still be as tall as the plots.
    """
    blowdowns, typical = read.outlines.take(read.usable), read.sampled.means[read.usable, 0].mean()
    cells = cells_near(heights, blowdowns, enough=lambda found: abs(_lowest(found)) < 1.5)
    if (cell := model_grid(heights).cell) > 10 or not len(cells):
        return []
    lowest = _lowest(cells)
    is_level = abs(lowest) > 2 and np.mean(cells < lowest + 0.5) > 0.02
    is_raised = max(cell, 3.5) < lowest < typical - fit.heights[1]  # a wide cell is seldom a gap
    if not (is_level or is_raised):
        return []
    return [
        warning(
            "heights.off_the_ground",
            "No cell around the blowdowns is near the ground: the lowest are {height} high, which "
            "shifts every figure. If the raster is a surface model, choose its terrain model too, "
            "and check that both use the same height system.",
            Rank.GRAVE if abs(lowest) > 5 and (is_level or cell <= 3) else Rank.PLAIN,
            height=rounded(lowest, 2),
        )
    ]


def _lowest(cells: Floats) -> float:
    """Return the least height, but for a few stray cells."""
    return float(np.quantile(cells, 0.0005))


def _seems_raised(plots: PlotData, top: float) -> bool:
    """Return whether the trees are very tall, or volume hardly follows height from zero up."""
    odd, _ = plots.outliers
    heights, volumes = plots.predictors[~odd, 0], plots.volumes[~odd]
    slope, intercept = np.polyfit(heights, volumes, 1)  # its `cov` would overflow a small stack
    scatter = np.var(volumes - slope * heights) / (len(heights) - 2)
    error = np.sqrt(scatter * np.mean(heights**2) / heights.var())
    starts_late = intercept < -max(2 * error, 0.15 * slope * heights.mean())
    is_loose = np.corrcoef(heights, volumes)[0, 1] < 0.4
    return bool(55 < top < 100 or starts_late or is_loose)


def about_volumes(plots: PlotData) -> list[Message]:
    """Warn of outliers, of regions and species with one plot, and of unrelated heights."""
    heights, volumes = plots.predictors[:, 0], plots.volumes
    odd, suggested = plots.outliers
    odd = odd & ~plots.is_stand  # those that cannot fit were left out
    matters = abs(np.sum(volumes[odd] - suggested[odd])) > 0.05 * abs(suggested.sum())
    found = Remark(
        "plots.unlikely_volume",
        "1 plot has a volume far from what its height suggests, and was kept: {names}",
        "{count} plots have volumes far from what their heights suggest, and were kept: {names}",
        Rank.GRAVE if matters else Rank.PLAIN,
    ).about(plots.names, odd)
    found += Remark(
        "plots.alone_in_region",
        "1 region has only one plot; check its spelling: {names}",
        "{count} regions have only one plot each; check their spelling: {names}",
    ).about(plots.region_names, np.bincount(plots.regions) == 1)
    found += Remark(
        "species.hardly_found",
        "1 species is on only one plot, so there may be far more of it than shown: {names}",
        "{count} species are on one plot each, so there may be far more of them than shown: "
        "{names}",
        Rank.NOTE,
    ).about(list(plots.species), [np.count_nonzero(it) == 1 for it in plots.species.values()])
    if _is_unrelated(plots.design[~odd], heights[~odd], volumes[~odd]):
        message = warning(
            "heights.unrelated",
            "The heights explain next to nothing of the plots' volumes. Check that the raster "
            "holds this forest's canopy heights, and that the plots lie where they should.",
            Rank.GRAVE,
        )
        found.append(message)
    return found


def are_stands(areas: Floats) -> bool:
    """Tell whether areas, in square metres, are too large or too unequal to be those of plots."""
    small, usual, large = np.quantile(areas, [0.1, 0.5, 0.9]) / 10_000
    return bool(usual > 1.2 or (usual > 0.25 and large > 2.5 * small))


def about_stands(plots: PlotData) -> list[Message]:
    areas = plots.outlines.areas[~plots.is_stand]
    if not (len(areas) and are_stands(areas)):
        return []
    return [
        warning(
            "plots.stands",
            "The plots are about {area} ha each, and look like stands. The volumes of a stand map "
            "are often old, and all off in one direction, which the intervals leave out. Give "
            "them as a stand map, not as plots.",
            area=rounded(float(np.median(areas)) / 10_000, 2),
        )
    ]


def about_register(fit: Fit) -> list[Message]:
    """Warn if the plots find the register further off than its stated bias allows."""
    register = fit.observations.register
    if register is None or not len(fit.plots.positions):
        return []
    # The plots' own verdict is what the posterior has gained over the prior.
    bias = coefficients(fit.conditionals, fit.posterior).take(slice(register.column, None))
    prior = max(register.bias_sd, 1e-6) ** 2
    mean, left = bias.mean()[0] / register.mean, bias.variance()[0] / register.mean**2 / prior
    if abs(mean) < 3 * np.sqrt(prior * max(1 - left, 0.1)):
        return []
    return [
        warning(
            "stands.unlike_the_plots",
            "The stand map and the plots differ by more than the map's bias allows. Check that "
            "both hold standing volume in one unit, and their years. If so, raise that bias.",
        )
    ]


def _is_unrelated(design: Floats, heights: Floats, volumes: Floats) -> bool:
    """Return whether the volumes' correlation with the predictors is low, and surely below 0.5.

    The bounds are by Fisher's z. Heights that vary little cannot explain much, so it must also be
    below what they would explain if 1% more height meant 0.8% more volume, as it does at least.
    """
    count, width = design.shape
    if count < width + 6 or not np.ptp(volumes):
        return False
    ranks = [np.searchsorted(np.sort(each), each) for each in (heights, volumes)]
    found = max(np.corrcoef(heights, volumes)[0, 1], np.corrcoef(ranks)[0, 1])
    if width > 2:
        rest = residuals_of(design, volumes)
        found = np.sqrt(max(1 - rest.var() / volumes.var() * (count - 1) / (count - width), 0))
    scatter = max(volumes.std() / max(abs(volumes.mean()), 1e-300), 0.4)
    expected = min(0.8 * heights.std() / max(abs(heights.mean()), 1e-300) / scatter, 0.9)
    bounds = np.tanh(np.arctanh([0.5, expected]) - np.array([1.28, 2.33]) / np.sqrt(count - 3))
    return bool(found < min(0.33, *bounds))


def about_cubic_metres(plots: PlotData) -> list[Message]:
    """Warn if the volumes are too low or too high to be m³/ha of stands of their height.

    Closed stands of mean height h metres hold about 7 h^1.4 m³/ha, give or take a half.
    """
    heights, volumes = plots.predictors[:, 0], plots.volumes
    grown = (heights > 10) & (volumes > 0)
    if grown.sum() < max(len(grown) / 3, 3) or heights.max() > TALLEST_STAND * 0.8:
        return []
    usual = 7 * np.minimum(heights[grown], 28) ** 1.4
    factor = float(np.median(usual / volumes[grown]))
    if 1 / 7 <= factor <= 3.5:
        return []
    values = {
        "volume": rounded(float(np.median(volumes[grown])), 2),
        "height": rounded(float(np.median(heights[grown])), 2),
        "factor": rounded(max(factor, 1 / factor), 1),
        "plots": rounded(10_000 / float(np.median(plots.outlines.areas))),
    }
    if factor > 3.5:
        text = tr_later(
            "The volumes (about {volume} m³/ha) are some {factor} times too low for trees "
            "{height} m tall. If they are per plot, multiply them by {plots} to get them per "
            "hectare. Otherwise check their unit, and that of the heights."
        )
    else:
        text = tr_later(
            "The volumes (about {volume} m³/ha) are some {factor} times too high for trees "
            "{height} m tall. Check that they are cubic metres per hectare."
        )
    return [warning("plots.volume_unit", text, Rank.GRAVE, **values)]


def about_smoothness(fit: Fit, progress: Progress) -> list[Message]:
    """Warn if the Matérn kernel leaves less variance than the covariances have digits for."""
    if fit.options.kernel != "matern32" or fit.plots.register:
        return []
    observed, left = fit.observations, []
    some = np.arange(0, len(observed.values), len(observed.values) // 200 + 1)
    alone = identity(len(observed.values), format="csr")[some].toarray()
    shared, nuggets = observed.overlap[some].toarray(), observed.overlap.diagonal()[some]
    for given in fit.conditionals:  # the harmonic mean of the eigenvalues of D⁻¹V, over their mean
        progress.pulse()
        rotated = (alone @ given.basis) * (shared @ given.basis)
        own = observed.correlation(fit.posterior.ranges[given.index]).diagonal()[some]
        mean = given.spatial_variance * np.mean(own / nuggets) + given.nugget
        left.append(1 / (given.precision @ rotated.mean(axis=0) * mean))
    if np.concatenate(left) @ fit.posterior.weights > LEAST_SURPRISE:
        return []
    return [
        warning(
            "model.too_smooth",
            "The plots are so dense and so alike that the Matérn kernel's intervals may be "
            "inexact. Use the exponential kernel.",
        )
    ]


def about_priors(fit: Fit, progress: Progress) -> list[Message]:
    """Warn if priors with units overrule the plots, as those for m³/ha do with basal area."""
    if fit.options.priors is None:
        return []
    observed, posterior = fit.observations, fit.posterior
    basis, _ = np.linalg.qr(observed.design)
    residuals = observed.values - basis @ (observed.values @ basis)

    def beside_trend(matrix: Floats) -> float:
        progress.pulse()
        return float(matrix.diagonal().sum() - np.sum(basis * (matrix @ basis)))

    spatial = np.array([beside_trend(observed.correlation(each)) for each in posterior.ranges])
    squares = posterior.spatial_variance * spatial[posterior.range_index]
    squares += posterior.nugget * beside_trend(observed.overlap)
    dof = len(basis) - basis.shape[1]
    expected = np.sqrt(squares / dof) @ posterior.weights
    found = np.sqrt(residuals @ residuals / dof)
    if found / PRIOR_MISFIT < expected < found * PRIOR_MISFIT:
        return []
    return [
        warning(
            "model.unsuited_priors",
            "The priors do not suit these plots: they scatter by {found} about their "
            "regression, where the model expects {expected}. Use the automatic priors, which "
            "need no units.",
            Rank.GRAVE,
            found=rounded(found, 2),
            expected=rounded(expected, 2),
        )
    ]


def about_new_raster(plots: PlotData, heights: Raster) -> list[Message] | None:
    """Warn if a raster's heights at the plots are unlike those that the model was fitted on.

    Return None if the raster has no plot on it to tell by.
    """
    sampled = sample([heights], plots.outlines)
    now, then = sampled.means[sampled.usable, 0], plots.predictors[sampled.usable, 0]
    if not len(now):
        return None
    if np.abs(now - then).mean() <= 0.2 * np.abs(plots.predictors[:, 0]).mean():
        return []
    return [
        warning(
            "heights.unlike_the_fit",
            "This raster is not like the one that the model was fitted on: the plots are {now} "
            "high on it, and were {then}. Check its units and date, or fit the model again.",
            Rank.GRAVE,
            now=number(now.mean(), 1),
            then=number(then.mean(), 1),
        )
    ]
