"""Joint draws of all polygons, sampled through the three stages."""

from __future__ import annotations

from functools import lru_cache, partial

import numpy as np
from scipy.sparse import identity

from ..base.arrays import Floats, Ints
from ..base.progress import Progress
from ..base.threads import awaited
from ..covariance import supports
from ..geometry.outlines import Outlines
from .fitting import Fit
from .posterior import Posterior
from .stage2_coefficients import stand_variances
from .stage3_prediction import UnmeasuredGround


def pick(posterior: Posterior, count: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """Draw from stage 1. Return each draw's node, and the factor on its standard deviations."""
    nodes = rng.choice(len(posterior.weights), size=count, p=posterior.weights)
    if np.isinf(posterior.dof):
        return nodes, np.ones(count)
    return nodes, np.sqrt(posterior.dof / rng.chisquare(posterior.dof, count))


def draw(
    fit: Fit,
    polygons: Outlines,
    design: Floats,
    picked: tuple[Ints, Floats],
    rng: np.random.Generator,
    progress: Progress,
) -> Floats:
    """Draw the polygons' volumes per hectare at the ``picked`` nodes, as (draws, polygons).

    Stage 2 draws β. Stage 3 draws u = ω + ε at plots and polygons from the prior and corrects it by
    the data, y_B = x'β + u_B + k'V⁻¹(y - Xβ - u_P). That needs one factorisation per range, where
    drawing from the conditional would need one per node.
    """
    nodes, sd_factors = picked
    measuring, pairing, drawing = progress.split(1, 2, 3)
    unmeasured = UnmeasuredGround.of(fit, polygons, design)
    areas = unmeasured.supports(
        fit, identity(polygons.count, "d", "csr"), measuring, overlapping=True
    )
    targets = fit.targets(areas, unmeasured.design, supports.TIGHT_OPENING, pairing.held(0))
    distances = supports.MutualDistances.of(areas, pairing)
    observed, posterior = fit.observations, fit.posterior
    overlap = targets.overlap.toarray()
    pairing(1)
    among = observed.overlap.toarray(), supports.mutual_overlaps(areas).toarray()
    noise_root = awaited(partial(_root, among[0], overlap, among[1]), drawing.held(0))

    @lru_cache(maxsize=1)
    def field_root(index: int) -> Floats:
        among_polygons = distances.correlation(fit.table[:, index], areas.own[:, index])
        among_plots = observed.correlation(posterior.ranges[index])
        return _root(among_plots, targets.correlation[index], among_polygons)

    plots = len(observed.values)
    result = np.empty((len(nodes), polygons.count))
    for given in fit.conditionals:
        (step := drawing.held(given.index / len(posterior.ranges))).pulse()
        rows = np.flatnonzero(given.holds(nodes))
        if not len(rows):
            continue
        node, factor = nodes[rows] - given.nodes.start, sd_factors[rows, None]
        spatial, nugget = given.spatial_variance[node, None], given.nugget[node, None]

        normal = rng.standard_normal((len(rows), design.shape[1], 1))
        beta = given.coefficients[node] + factor * (given.coefficient_root[node] @ normal)[:, :, 0]

        correlation = targets.correlation[given.index]
        root = awaited(partial(field_root, given.index), step)
        field, noise = rng.standard_normal((2, len(rows), len(root)))
        prior = factor * (
            np.sqrt(spatial) * (field @ root.T) + np.sqrt(nugget) * (noise @ noise_root.T)
        )
        misfit = observed.values - beta @ observed.design.T - prior[:, :plots]
        if observed.register:
            sds = np.sqrt(stand_variances(observed, posterior)[nodes[rows], None])
            misfit -= sds * observed.register.sizes * rng.standard_normal(misfit.shape)
        solved = (misfit @ given.basis * given.precision[node]) @ given.basis.T
        correction = spatial * (solved @ correlation.T) + nugget * (solved @ overlap.T)
        result[rows] = (
            unmeasured.known(fit) + beta @ unmeasured.design.T + prior[:, plots:] + correction
        )
    return result


def _root(among_plots: Floats, between: Floats, among_polygons: Floats) -> Floats:
    """Return R such that RR' is the joint matrix of plots and polygons, even a singular one."""
    matrix = np.block([[among_plots, between.T], [between, among_polygons]])
    try:
        return np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        scale = np.sqrt(np.maximum(matrix.diagonal(), 1e-300))
        values, vectors = np.linalg.eigh(matrix / scale / scale[:, None])
        return scale[:, None] * vectors * np.sqrt(np.maximum(values, 0.0))
