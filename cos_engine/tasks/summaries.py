"""Posterior summaries of the parameters, and the variogram that they imply."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Floats, chunks, expand
from ..base.progress import SILENT, Progress
from ..stages.fitting import Fit
from ..stages.mixture import Mixture
from ..stages.stage2_coefficients import Targets, coefficients
from ..stages.stage3_prediction import targets_at_once
from .estimates import Distribution, Estimate, median_and_bounds

MOST_PAIRS = 500_000  # in the variogram
DISTANCE_CLASSES = 12


@dataclass(frozen=True)
class Parameter:
    """A median and the bounds of a credible interval."""

    median: float
    lower: float
    upper: float


def parameters(fit: Fit, level: float) -> dict[str, Parameter]:
    """Summarise the posterior of each coefficient, of σ², of τ² and of the range, by name."""
    slopes = [f"height[{region}]" for region in fit.plots.region_names] or ["height"]
    further = [f"predictor[{index}]" for index in range(1, fit.plots.predictors.shape[1])]
    beta = median_and_bounds(coefficients(fit.conditionals, fit.posterior), level)
    rows = beta.T[: 1 + len(slopes + further)].tolist()  # without those of the structure
    rows += np.quantile(fit.posterior.draws, [0.5, (1 - level) / 2, (1 + level) / 2], 0).T.tolist()
    names = ["intercept", *slopes, *further, "spatial_variance", "nugget", "range"]
    if fit.plots.register:
        names += ["stand_error", "stand_bias"]
        bias = beta[:, fit.bias_column] / fit.plots.register.mean
        rows[-1:] = (100 * np.array([rows[-1], bias])).tolist()
    return {name: Parameter(*row) for name, row in zip(names, rows)}


def plot_effects(fit: Fit, progress: Progress) -> Estimate:
    """Estimate ω at the plots, as a prediction with no trend and no nugget."""
    observed, posterior = fit.observations, fit.posterior
    count = len(observed.values)
    locations, scales = np.empty((2, count, len(posterior.weights)))
    for given, step in zip(fit.conditionals, progress.split(*[1] * len(fit.conditionals))):
        # C is large with thousands of plots, so hold it for one range at a time.
        correlation = observed.correlation(posterior.ranges[given.index])
        for rows in chunks(count, targets_at_once(fit) * 4):
            step(rows.start / count)
            size, ranges = rows.stop - rows.start, given.index + 1
            targets = Targets(
                np.zeros_like(observed.design[rows]),
                np.broadcast_to(correlation[rows], (ranges, size, count)),
                csr_matrix((size, count)),
                np.broadcast_to(correlation.diagonal()[rows, None], (size, ranges)),
                np.zeros(size),
            )
            effects = given.project(targets)
            locations[rows, given.nodes] = effects.mean.T
            scales[rows, given.nodes] = np.sqrt(effects.variance.T)
    mixture = Mixture(locations, scales, posterior.weights, posterior.dof)
    return Estimate(Distribution(mixture, fit.observation_of_input))


@dataclass(frozen=True)
class Variogram:
    """Half the squared difference of two plots' residuals, by class of distance."""

    distances: Floats  # (classes,) metres
    pairs: Floats
    observed: Floats
    fitted: Floats  # (3, classes) the model's median, lower and upper bound for the same pairs


def variogram(fit: Fit, level: float, progress: Progress = SILENT) -> Variogram:
    """Compare the variogram of the plots' residuals with the one that the posterior implies."""
    observed, plots, draws = fit.observations, fit.plots.outlines, fit.posterior.draws
    centres = fit.layout.mix @ plots.centroids()
    # Of thousands of plots, every so many are paired with those after them.
    firsts = np.arange(0, len(centres), len(centres) ** 2 // (2 * MOST_PAIRS) + 1)
    i, j = expand(firsts + 1, len(centres) - 1 - firsts)
    i = firsts[i]
    distance = np.maximum(np.hypot(*(centres[i] - centres[j]).T), 0.01)
    first = np.quantile(distance, min(10 / len(i), 0.2))
    edges = np.geomspace(first, distance.max(), DISTANCE_CLASSES)[:-1]
    _, group = np.unique(np.searchsorted(edges, distance), return_inverse=True)
    pairs = np.bincount(group)

    def by_class(values: Floats) -> Floats:
        return np.bincount(group, values) / pairs

    def semivariance(matrix: Floats) -> Floats:
        progress.pulse()
        own, between = matrix.diagonal(), np.asarray(matrix[i, j]).ravel()
        return by_class((own[i] + own[j]) / 2 - between)

    knots = np.geomspace(draws[:, 2].min(), draws[:, 2].max() * 1.001, 24)
    at_knots = np.array([semivariance(observed.correlation(range_)) for range_ in knots])
    spatial = np.array([np.interp(np.log(draws[:, 2]), np.log(knots), each) for each in at_knots.T])
    curves = draws[:, 0] * spatial + draws[:, 1] * semivariance(observed.overlap)[:, None]
    if register := observed.register:
        own = (register.mean * register.sizes) ** 2
        curves += draws[:, 3] ** 2 * by_class((own[i] + own[j]) / 2)[:, None]
    beta = coefficients(fit.conditionals, fit.posterior).mean()
    residuals = observed.values - observed.design @ beta
    return Variogram(
        by_class(distance),
        pairs.astype(float),
        by_class((residuals[i] - residuals[j]) ** 2 / 2),
        np.quantile(curves, [0.5, (1 - level) / 2, (1 + level) / 2], axis=1),
    )
