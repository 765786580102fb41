"""Stage 1 with a stand register, by the same Gauss rules over other axes.

A register's own error e is a third variance, and one basis can make only two diagonal. So here a
basis belongs to a range and a spatial share, and within it v, e and λ are cheap.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.special import expit

from ..base import blas
from ..base.arrays import Floats
from ..base.progress import Progress
from ..base.threads import mapped
from .posterior import LEAST_SHRINKAGE, SHRINKAGES, Observations, Posterior, Rotation
from .register import OWN_ERRORS, PLOT_SD, PLOT_SD_SPREAD, Register
from .stage1_density import normalised, zoom
from .stage1_quadrature import gauss_rule

RANGE_STEP = 1.0  # of the exploring grid, in log metres
LOGITS = np.array([-8.0, -5, -3, -1.5, 0, 1.5, 3.5, 6])  # of the spatial share, on that grid
RANGES, SHARES, SCALES = 6, 3, 3  # Gauss nodes
POINTS = 16  # on each axis of the grid of v and e
LEAST_WEIGHT = 1e-4


class _Density:
    """The log posterior of λ, log v and log e in one basis, with β and the bias integrated out."""

    def __init__(
        self, observed: Observations, register: Register, rotation: Rotation, of_model: Floats
    ) -> None:
        """``of_model`` is the diagonal of σ² C + τ² D in that basis, for v = 1."""
        data = np.vstack([observed.design.T, observed.values]) @ rotation.basis
        self._pairs = (data[:, None] * data).reshape(len(data) ** 2, -1).T
        self._priors = np.diag(register.prior_precisions(len(data)))
        self._measures = np.arange(len(data) - 1 - observed.shrunk, len(data) - 1)
        self._shrinkages = np.maximum(SHRINKAGES if observed.shrunk else [0.0], LEAST_SHRINKAGE)
        self._of_model, self._of_stands = of_model, register.mean**2 * rotation.stand_errors
        self.centre = 2 * np.log(PLOT_SD * register.level)  # of the prior of log v

    def at(self, log_scales: Floats, log_errors: Floats) -> Floats:
        """Return it up to a constant, as (shrinkages, scales, errors)."""
        scales, measures = np.exp(log_scales), self._measures
        variances = scales[:, None, None] * self._of_model
        variances = variances + np.exp(2 * log_errors)[:, None] * self._of_stands
        # The Cholesky factor of [X y]'V⁻¹[X y] and the priors holds all that is left to find.
        products = blas.product(1 / variances.reshape(-1, len(self._pairs)), self._pairs)
        products = products.reshape(*variances.shape[:2], *self._priors.shape) + self._priors
        products = np.repeat(products[None], len(self._shrinkages), axis=0)
        of_measures = np.outer(self._shrinkages, scales)[..., None]
        products[..., measures, measures] += 1 / of_measures[..., None]
        diagonal = np.diagonal(np.linalg.cholesky(products), axis1=3, axis2=4)
        logs = -np.log(diagonal[..., :-1]).sum(axis=3) - diagonal[..., -1] ** 2 / 2
        logs -= (np.log(variances).sum(axis=2) + len(measures) * np.log(of_measures)) / 2
        return logs - ((log_scales[:, None] - self.centre) / (2 * PLOT_SD_SPREAD)) ** 2 / 2


@dataclass(frozen=True)
class _Variances:
    """The posterior of λ, log v and log e at one range and share, on a grid that follows it."""

    spatial: float  # σ² / v
    nugget: float  # τ² / v
    log_scales: Floats  # (points,) log v
    log_errors: Floats  # (points,) log e
    weights: Floats  # (shrinkages, points, points)
    log_evidence: float

    @classmethod
    def at(
        cls, observed: Observations, register: Register, range_: float, logit: float, *, keep: bool
    ) -> _Variances:
        """Start from a grid that spans the priors, and narrow it until it is fine enough."""
        spatial = expit(logit) / register.plot_correlation(range_)
        nugget = expit(-logit) / register.plot_overlap
        rotation = observed.factored(range_, spatial / nugget, keep=keep)
        density = _Density(observed, register, rotation, spatial * rotation.eigenvalues + nugget)
        log_scales = density.centre + 2 * PLOT_SD_SPREAD * np.linspace(-7, 8, POINTS)
        edges = bounds = np.log(OWN_ERRORS)
        for _ in range(6):
            # The bounds of e are hard, so its points are the middles of equal steps between them.
            log_errors = edges[0] + np.ptp(edges) * (np.arange(POINTS) + 0.5) / POINTS
            logs = density.at(log_scales, log_errors)
            flat, total = normalised(logs.ravel())
            weights, steps = flat.reshape(logs.shape), (np.ptp(log_scales), np.ptp(edges))
            total += rotation.log_determinant + np.log(steps).sum()
            found = cls(spatial, nugget, log_scales, log_errors, weights, float(total))
            closer = zoom(log_scales, logs.max(axis=(0, 2)))
            wider = zoom(log_errors, logs.max(axis=(0, 1)))[[0, -1]]
            wider = np.clip(wider + np.array([-0.5, 0.5]) * steps[1] / POINTS, *bounds)
            if np.ptp(closer) > 0.7 * steps[0] and np.ptp(wider) > 0.7 * steps[1]:
                break
            log_scales, edges = closer, wider
        return found

    def nodes(self, weight: float) -> Floats:
        """Return a row of σ², τ², λ, e and the weight for each node. Little weight makes few."""
        found = []
        for shrinkage, joint in zip(SHRINKAGES, self.weights):
            mass, of_scale = weight * joint.sum(), joint.sum(axis=1) / joint.sum()
            count = min(1 + np.searchsorted([0.003, 0.02], mass), SCALES)
            # Given v, log e is nearly Gaussian about a line.
            grids = np.meshgrid(self.log_scales, self.log_errors, indexing="ij")
            points, chances = np.reshape(grids, (2, -1)), joint.ravel() / joint.sum()
            means = points @ chances
            (a, b), (_, c) = np.cov(points, aweights=chances, ddof=0) + 1e-12 * np.eye(2)
            sd = np.sqrt(max(c - b * b / a, 0))
            steps = [-sd, sd] if sd > 0.1 and count > 1 else [0.0]
            for log_scale, part in zip(*gauss_rule(self.log_scales, of_scale, count)):
                scale, middle = np.exp(log_scale), means[1] + b / a * (log_scale - means[0])
                variances = [self.spatial * scale, self.nugget * scale, shrinkage]
                found += [
                    [*variances, np.exp(middle + it), mass * part / len(steps)] for it in steps
                ]
        return np.array(found)

    def draws(self, chances: Floats) -> Floats:
        """Return v and e as (2, draws), at three probabilities for each draw."""
        joint = self.weights.sum(axis=0)
        place = np.searchsorted(np.cumsum(joint), chances[0]).clip(max=joint.size - 1)
        axes = zip((self.log_scales, self.log_errors), np.divmod(place, POINTS), chances[1:] - 0.5)
        return np.exp([grid[at] + within * (grid[1] - grid[0]) for grid, at, within in axes])


def integrate(
    observed: Observations, register: Register, progress: Progress, draws: int
) -> Posterior:
    """Return the posterior of σ², τ², e and the range as weighted nodes, with ``draws`` from it.

    A spline through a coarse grid of ranges and shares chooses a few of them, which are then
    weighed by their exact density.
    """

    def grids(places: list[tuple[float, float]], step: Progress, keep: bool) -> list[_Variances]:
        def at(place: tuple[float, float]) -> _Variances:
            return _Variances.at(observed, register, np.exp(place[0]), place[1], keep=keep)

        return list(mapped(at, places, len(places), step))

    exploring, placing = progress.split(4, 1)
    low, high = np.log(observed.range_bounds)
    knots = np.linspace(low, high, max(int(np.ceil((high - low) / RANGE_STEP)), 3) + 1)
    explored = grids([(at, logit) for at in knots for logit in LOGITS], exploring, False)
    evidence = np.reshape([each.log_evidence for each in explored], (len(knots), -1))
    spline = RectBivariateSpline(knots, LOGITS, evidence)
    fine, logits = low + (high - low) * (np.arange(256) + 0.5) / 256, np.linspace(-8, 6, 141)
    prior = np.log(expit(logits) * expit(-logits))
    mass = normalised((spline(fine, logits) + prior).ravel())[0].reshape(len(fine), -1)

    # Predictions vary smoothly with this angle, whose sine and cosine scale the two terms.
    angles, places, weights = np.arctan(np.exp(logits / 2)), [], []
    for at, weight in zip(*gauss_rule(fine, mass.sum(axis=1), RANGES)):
        of_share, count = normalised(spline(at, logits)[0] + prior)[0], SHARES - (weight < 0.03)
        for angle, part in zip(*gauss_rule(angles, of_share, count)) if weight > 1e-3 else ():
            places.append((at, 2 * np.log(np.tan(angle))))
            weights.append(weight * part)
    chosen = grids(places, placing, True)
    errors = [each.log_evidence - spline(*place)[0, 0] for each, place in zip(chosen, places)]
    exact, _ = normalised(np.log(weights) + errors)
    found = [each.nodes(weight) for each, weight in zip(chosen, exact)]
    nodes, at = np.vstack(found), np.repeat(np.array(places)[:, 0], list(map(len, found)))
    kept = nodes[:, 4] > LEAST_WEIGHT
    log_ranges, index = np.unique(at[kept], return_inverse=True)
    spatial, nugget, shrinkage, error, weight = nodes[kept].T.copy()
    return Posterior(
        np.exp(log_ranges),
        index.astype(np.int64),
        spatial,
        nugget,
        shrinkage,
        weight / weight.sum(),
        np.inf,
        _draws(register, knots, explored, (fine, logits, mass), draws),
        stand_error=error,
    )


def _draws(
    register: Register,
    knots: Floats,
    explored: list[_Variances],
    density: tuple[Floats, Floats, Floats],
    count: int,
) -> Floats:
    """Return evenly spread draws of σ², τ², the range and e, as (count, 4).

    The ``density`` is the mass at some log ranges and logits. Each draw takes v and e from the
    nearest of the explored places.
    """
    fine, logits, mass = density
    steps = np.arange(count) + 0.5
    place = np.searchsorted(np.cumsum(mass), steps / max(count, 1)).clip(max=mass.size - 1)
    log_range, logit = fine[place // len(logits)], logits[place % len(logits)]
    nearest = [
        np.abs(it[:, None] - at).argmin(1) for it, at in ((log_range, knots), (logit, LOGITS))
    ]
    chances = steps / 1.2207440846057596 ** np.array([[1], [2], [3]]) % 1  # of low discrepancy
    found, grid = np.empty((2, count)), nearest[0] * len(LOGITS) + nearest[1]
    for at in np.unique(grid):
        found[:, grid == at] = explored[at].draws(chances[:, grid == at])
    some = fine[::15]
    own = np.interp(log_range, some, list(map(register.plot_correlation, np.exp(some))))
    spatial, nugget = expit(logit) / own, expit(-logit) / register.plot_overlap
    return np.column_stack([spatial * found[0], nugget * found[0], np.exp(log_range), found[1]])
