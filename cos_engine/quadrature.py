"""Stage 1 by quadrature: no compiler and no random numbers.

The axes are the log range, the logit of σ²'s share of a plot's variance v, and log v. Each is
explored on a grid that follows the posterior, however narrow, and then replaced by the Gauss rule
of the density found there: a few dozen nodes that predict as well as thousands.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import expit, gammaincinv

from .arrays import Floats
from .observations import Observations, Rotation
from .options import Priors
from .posterior import Posterior
from .progress import SILENT, Progress

RANGE_STEP = 0.75  # of the first grid, in log metres
MOST_MASS = 0.25  # a grid is refined until no step holds more of the posterior
NEGLIGIBLE = 16.0  # log density below the peak
DRAWS = 2000
LEAST_WEIGHT = 1e-6


@dataclass(frozen=True)
class Rule:
    """Gauss nodes per axis, and the points of the grid that explores the share."""

    ranges: int = 9  # at most
    shares: int = 7
    scales: int = 3
    points: int = 64  # half as many predict as well, but give coarse draws


@dataclass(frozen=True)
class _Scales:
    """p(y, share | range) up to a constant, and p(v | share, range, y), at some shares."""

    log_density: Floats  # (shares,)
    log_scales: Floats  # (shares, points); one point where v is integrated out
    weights: Floats  # (shares, points)


class _Slice:
    """The posterior at one range."""

    def __init__(
        self, observations: Observations, priors: Priors | None, rule: Rule, rotation: Rotation
    ) -> None:
        self._priors, self._rule = priors, rule
        self._units = (rotation.mean_correlation, observations.mean_overlap)
        self._eigenvalues = rotation.eigenvalues
        self._data = rotation.basis.T @ np.column_stack([observations.design, observations.values])
        self._dof = self._data.shape[0] - self._data.shape[1] + 1

        reach = 12.0 if priors is None else 24.0
        self.logits = np.linspace(-reach, reach, rule.points)
        for _ in range(6):
            self.scales = self.at(self.logits)
            self.weights, total = _normalised(self.scales.log_density)
            self.log_evidence = float(total + np.log(self.logits[1] - self.logits[0]))
            if self.weights.max() < MOST_MASS:
                break
            closer = _zoom(self.logits, self.scales.log_density)
            if np.ptp(closer) > 0.9 * np.ptp(self.logits):
                break
            self.logits = closer
        else:
            self.scales = self.at(self.logits)
            self.weights, _ = _normalised(self.scales.log_density)

    def variances(self, logits: Floats, scales: Floats | float = 1.0) -> tuple[Floats, Floats]:
        """σ² and τ², from v = σ² mean(diag C) + τ² mean(diag D)."""
        return scales * expit(logits) / self._units[0], scales * expit(-logits) / self._units[1]

    def at(self, logits: Floats) -> _Scales:
        spatial, nugget = self.variances(logits)
        variances = spatial[:, None] * self._eigenvalues + nugget[:, None]
        # The Cholesky factor of [X y]'V⁻¹[X y] holds both |X'V⁻¹X| and the residual sum.
        factor = np.linalg.cholesky((self._data.T / variances[:, None, :]) @ self._data)
        log_diagonal = np.log(np.diagonal(factor, axis1=1, axis2=2))
        log_density = -np.log(variances).sum(axis=1) / 2 - log_diagonal[:, :-1].sum(axis=1)
        log_residual = 2 * log_diagonal[:, -1:]
        if self._priors is None:
            log_density += np.log(expit(logits) * expit(-logits)) - self._dof * log_diagonal[:, -1]
            return _Scales(
                log_density, log_residual - np.log(self._dof), np.ones_like(log_residual)
            )

        density = _ScaleDensity(self._priors, factor, spatial, nugget, self._dof)
        log_scales = density.centre + np.linspace(-6, 18, 32)
        for _ in range(5):
            along = density(log_scales)
            weights, total = _normalised(along)
            if weights.max() < 1.5 * MOST_MASS:
                break
            log_scales, grid = _zoom(log_scales, along), log_scales
        else:
            log_scales = grid
        steps = log_scales[:, 1] - log_scales[:, 0]
        return _Scales(log_density + total + np.log(steps), log_scales, weights)

    def nodes(self) -> Floats:
        """(3, nodes): σ², τ² and weight."""
        rule = self._rule
        # Predictions vary smoothly with this angle, whose sine and cosine scale the two terms.
        angles, weights = gauss_rule(np.arctan(np.exp(self.logits / 2)), self.weights, rule.shares)
        logits = 2 * np.log(np.tan(angles))
        scales = self.at(logits)
        log_scales, scale_weights = gauss_rule(scales.log_scales, scales.weights, rule.scales)
        variances = self.variances(logits[:, None], np.exp(log_scales))
        return np.stack([*variances, weights[:, None] * scale_weights]).reshape(3, -1)

    def quantiles(self, of_share: Floats, of_scale: Floats) -> tuple[Floats, Floats]:
        """σ² and τ² at the given probabilities of the share, and of v given the share."""
        position = _invert(self.weights[None, :], of_share)
        logits = self.logits[0] + position * (self.logits[1] - self.logits[0])
        row = np.clip(position.round().astype(int), 0, len(self.logits) - 1)
        grid = self.scales.log_scales[row]
        if self._priors is None:
            scales = np.exp(grid[:, 0]) * self._dof / (2 * gammaincinv(self._dof / 2, of_scale))
        else:
            steps = _invert(self.scales.weights[row], of_scale)
            scales = np.exp(grid[:, 0] + steps * (grid[:, 1] - grid[:, 0]))
        return self.variances(logits, scales)


class _ScaleDensity:
    """The terms of the log posterior that depend on v, under inverse-gamma priors.

    A normal prior on β adds the factor N(β̂; 0, v (X'V⁻¹X)⁻¹ + s² I) to the flat one's result.
    """

    def __init__(
        self, priors: Priors, factor: Floats, spatial: Floats, nugget: Floats, dof: int
    ) -> None:
        (shape_s, scale_s), (shape_n, scale_n) = priors.spatial_variance, priors.nugget
        self._power = dof / 2 + shape_s + shape_n
        self._rate = (factor[:, -1, -1] ** 2 / 2 + scale_s / spatial + scale_n / nugget)[:, None]
        self._constant = -(shape_s * np.log(spatial) + shape_n * np.log(nugget))[:, None]
        self.centre = np.log(self._rate / self._power)
        self._prior = priors.coefficient_variance
        if self._prior is not None:
            _, singular, right = np.linalg.svd(factor[:, :-1, :-1])
            self._errors = (1 / singular**2)[:, :, None]
            self._estimates = (right @ factor[:, -1, :-1, None]) ** 2 * self._errors

    def __call__(self, log_scales: Floats) -> Floats:
        scales = np.exp(log_scales)
        density = self._constant - self._power * log_scales - self._rate / scales
        if self._prior is not None:
            spread = self._errors * scales[:, None, :] + self._prior
            density -= (np.log(spread) + self._estimates / spread).sum(axis=1) / 2
        return density


def integrate(
    observations: Observations,
    priors: Priors | None,
    progress: Progress = SILENT,
    *,
    rule: Rule = Rule(),
    draws: int = DRAWS,
) -> Posterior:
    exploring, settling = progress.split(5, 2)
    slices, fine, mass = _explore(observations, priors, rule, exploring)
    # A narrow posterior needs fewer ranges, and each costs plots² for every polygon.
    spread = float(np.sqrt(mass @ (fine - mass @ fine) ** 2))
    count = int(np.ceil(rule.ranges * min((1 + 1.2 * spread) / 3, 1)))
    log_ranges, range_weights = gauss_rule(fine, mass, count)
    wanted = range_weights > LEAST_WEIGHT
    ranges = np.exp(log_ranges[wanted])

    columns = []
    for index, (range_, weight) in enumerate(zip(ranges, range_weights[wanted])):
        settling(index / len(ranges))
        nodes = _Slice(observations, priors, rule, observations.kept_rotation(range_)).nodes()
        kept = nodes[2] >= min(LEAST_WEIGHT / weight, nodes[2].max())
        nodes[2] *= weight
        columns.append(np.vstack([nodes, np.full(nodes.shape[1], index)])[:, kept])
    spatial, nugget, weights, range_index = np.hstack(columns)
    plots, coefficients = observations.design.shape
    dof = float(plots - coefficients) if priors is None else np.inf
    sample = _draws(slices, fine, mass, draws)
    return Posterior(
        ranges, range_index.astype(np.int64), spatial, nugget, weights / weights.sum(), dof, sample
    )


def _explore(
    observations: Observations, priors: Priors | None, rule: Rule, progress: Progress
) -> tuple[dict[float, _Slice], Floats, Floats]:
    """The slices looked at, by log range, and the posterior mass on a fine grid of log ranges."""
    low, high = np.log(observations.range_bounds)
    wanted = np.linspace(low, high, max(int(np.ceil((high - low) / RANGE_STEP)), 4) + 1)
    expected = len(wanted) + 4
    fine = low + (high - low) * (np.arange(1024) + 0.5) / 1024
    slices: dict[float, _Slice] = {}
    for _ in range(6):
        for log_range in wanted.tolist():
            progress(len(slices) / expected)
            rotation = observations.rotation(np.exp(log_range))
            slices[log_range] = _Slice(observations, priors, rule, rotation)
        knots = np.array(sorted(slices))
        evidence = np.array([slices[knot].log_evidence for knot in knots])
        # A prior that is uniform in φ = 3 / range has the density 1 / range in the log range.
        mass, _ = _normalised(CubicSpline(knots, evidence)(fine) - (0 if priors is None else fine))
        crowded = np.bincount(np.searchsorted(knots, fine) - 1, mass, len(knots) - 1) > MOST_MASS
        wanted = ((knots[:-1] + knots[1:]) / 2)[crowded]
        if not len(wanted):
            break
    return slices, fine, mass


def _draws(slices: dict[float, _Slice], fine: Floats, mass: Floats, count: int) -> Floats:
    """Evenly spread quasi-random draws. Each takes its variances from the nearest slice."""
    draws = np.empty((count, 3))
    if count:
        steps = np.arange(count) + 0.5
        plastic = 1.324717957244746  # its powers make a sequence of low discrepancy in a square
        of_share, of_scale = steps / plastic % 1, steps / plastic**2 % 1
        log_ranges = np.interp(steps / count, np.cumsum(mass) - mass / 2, fine)
        knots = np.array(list(slices))
        nearest = np.abs(log_ranges[:, None] - knots).argmin(axis=1)
        for index in np.unique(nearest):
            own = nearest == index
            draws[own, :2] = np.transpose(
                slices[knots[index]].quantiles(of_share[own], of_scale[own])
            )
        draws[:, 2] = np.exp(log_ranges)
    return draws


def gauss_rule(points: Floats, weights: Floats, count: int) -> tuple[Floats, Floats]:
    """The ``count`` nodes and weights that share a discrete distribution's first 2·count moments.

    Along the last axis, by Lanczos's recurrence and Golub and Welsch's eigenvalue problem.

    >>> nodes, weights = gauss_rule(np.array([-1.0, 0, 1]), np.array([0.125, 0.75, 0.125]), 2)
    >>> nodes.round(6).tolist(), weights.round(6).tolist()
    ([-0.5, 0.5], [0.5, 0.5])
    """
    if points.shape[-1] <= count:
        return points, weights
    jacobi = np.zeros((*points.shape[:-1], count + 1, count + 1))
    previous, current, norm = np.zeros_like(points), np.sqrt(weights), np.zeros(1)
    for step in range(count):
        centre = (points * current * current).sum(axis=-1, keepdims=True)
        following = (points - centre) * current - norm * previous
        norm = np.sqrt((following * following).sum(axis=-1, keepdims=True))
        jacobi[..., step, step], jacobi[..., step + 1, step] = centre[..., 0], norm[..., 0]
        previous, current = current, following / np.maximum(norm, 1e-150)
    nodes, vectors = np.linalg.eigh(jacobi[..., :count, :count])
    return np.clip(nodes, points[..., :1], points[..., -1:]), vectors[..., 0, :] ** 2


def _normalised(log_density: Floats) -> tuple[Floats, Floats]:
    """Weights that sum to 1 along the last axis, and the log of their former sum."""
    peak = log_density.max(axis=-1, keepdims=True)
    weights = np.exp(np.maximum(log_density - peak, -200.0))
    total = weights.sum(axis=-1, keepdims=True)
    return weights / total, (peak + np.log(total))[..., 0]


def _zoom(grid: Floats, log_density: Floats) -> Floats:
    """As many points again, spread over just the stretch of each row that holds any mass."""
    matters = log_density > log_density.max(axis=-1, keepdims=True) - NEGLIGIBLE
    size = grid.shape[-1]
    first = np.maximum(matters.argmax(axis=-1) - 1, 0)[..., None]
    last = np.minimum(size - matters[..., ::-1].argmax(axis=-1), size - 1)[..., None]
    step = grid[..., 1:2] - grid[..., :1]
    return grid[..., :1] + step * (first + (last - first) * np.linspace(0, 1, size))


def _invert(weights: Floats, probabilities: Floats) -> Floats:
    """Fractional grid positions at which rows of weights add up to the probabilities."""
    weights = np.broadcast_to(weights, (len(probabilities), weights.shape[1]))
    totals = np.cumsum(weights, axis=1)
    point = np.minimum((totals < probabilities[:, None]).sum(axis=1), weights.shape[1] - 1)
    rows = np.arange(len(point))
    return point + 0.5 - (totals[rows, point] - probabilities) / weights[rows, point]
