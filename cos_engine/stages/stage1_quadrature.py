"""Stage 1 by quadrature: no compiler and no random numbers.

The axes are the log range, the logit of σ²'s share of a plot's variance v, and log v. Each is
explored on a grid that follows the posterior, however narrow, and then replaced by the Gauss rule
of the density found there: a few dozen nodes that predict as well as thousands. With the canopy's
structure, λ is one more axis, of three values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import expit, gammaincinv

from ..base.arrays import Floats, Ints, chunks
from ..base.progress import SILENT, Progress
from ..inputs.options import Priors
from .posterior import LEAST_SHRINKAGE, SHRINKAGES, Observations, Posterior, Rotation

MOST_MASS = 0.25  # a grid is refined until no step holds more of the posterior
NEGLIGIBLE = 16.0  # log density below the peak
DRAWS = 2000
LEAST_WEIGHT = 1e-6
VALUES_AT_ONCE = 2000  # of the design matrix: small problems take many ranges in one call

Rotator = Callable[[float], Rotation]


@dataclass(frozen=True)
class Rule:
    """Gauss nodes per axis, and the grids that explore the share and the range."""

    ranges: int = 9  # at most
    shares: int = 7
    scales: int = 3
    points: int = 64
    range_step: float = 0.75  # of the first grid, in log metres
    light: tuple[float, ...] = (0.002, 0.025, 0.08, 0.25)  # the mass below which 1, 2, … shares do


FOR_PREDICTION = Rule(points=32, range_step=1.0)  # too coarse only for the parameters' draws
FOR_SPHERICAL = Rule(ranges=21, range_step=0.3)  # it bends wherever the range passes a distance


@dataclass(frozen=True)
class _Scales:
    """p(y, share | range) up to a constant, and p(v | share, range, y), at some shares."""

    log_density: Floats  # (ranges, shares)
    log_scales: Floats  # (ranges, shares, points); one point where v is integrated out
    weights: Floats  # (ranges, shares, points)


class _Slices:
    """The posterior at some ranges, with a row for each λ at each, and a grid of shares per row."""

    def __init__(
        self,
        observations: Observations,
        priors: Priors | None,
        rule: Rule,
        rotations: list[Rotation],
    ) -> None:
        self._priors, self._rule, self._shrunk = priors, rule, observations.shrunk
        self._per_range = len(SHRINKAGES) if self._shrunk else 1
        self.shrinkages = np.tile(SHRINKAGES[: self._per_range], len(rotations))
        rotations = [each for each in rotations for _ in range(self._per_range)]
        self._mean_correlation = np.array([each.mean_correlation for each in rotations])
        self._mean_overlap = observations.mean_overlap
        self._eigenvalues = np.array([each.eigenvalues for each in rotations])
        data = np.vstack([observations.design.T, observations.values])
        self._data = np.array([data @ each.basis for each in rotations])
        self._dof = observations.dof

        reach = 12.0 if priors is None else 24.0
        logits = np.tile(np.linspace(-reach, reach, rule.points), (len(rotations), 1))
        for _ in range(7):
            self.logits, self.scales = logits, self.at(logits)
            self.weights, total = _normalised(self.scales.log_density)
            closer = _zoom(logits, self.scales.log_density)
            narrower = np.ptp(closer, axis=1) < 0.9 * np.ptp(logits, axis=1)
            coarse = narrower & (self.weights.max(axis=1) >= MOST_MASS)
            if not coarse.any():
                break
            logits = np.where(coarse[:, None], closer, logits)
        by_row = total + np.log(self.logits[:, 1] - self.logits[:, 0])
        self.of_range, self.log_evidence = _normalised(by_row.reshape(-1, self._per_range))

    def variances(self, logits: Floats, rows: Ints | slice = slice(None)) -> tuple[Floats, Floats]:
        """σ² and τ² for v = σ² mean(diag C) + τ² mean(diag D) = 1, with ranges along axis 0."""
        spatial = (expit(logits).T / self._mean_correlation[rows]).T
        return spatial, expit(-logits) / self._mean_overlap

    def at(self, logits: Floats) -> _Scales:
        spatial, nugget = self.variances(logits)
        variances = spatial[..., None] * self._eigenvalues[:, None] + nugget[..., None]
        # The Cholesky factor of [X y]'V⁻¹[X y] holds both |X'V⁻¹X| and the residual sum.
        weighted = self._data[:, None] * (1 / variances)[:, :, None]
        ranges, shares, width, plots = weighted.shape
        products = weighted.reshape(ranges, -1, plots) @ self._data.transpose(0, 2, 1)
        products = products.reshape(ranges, shares, width, width)
        shrinkages = np.maximum(self.shrinkages, LEAST_SHRINKAGE)[:, None]
        for column in range(width - 1 - self._shrunk, width - 1):
            products[..., column, column] += 1 / shrinkages
        factor = np.linalg.cholesky(products)
        log_diagonal = np.log(np.diagonal(factor, axis1=2, axis2=3))
        log_density = -np.log(variances).sum(axis=2) / 2 - log_diagonal[..., :-1].sum(axis=2)
        log_density -= self._shrunk / 2 * np.log(shrinkages)
        if self._priors is None:
            log_density += (
                np.log(expit(logits) * expit(-logits)) - self._dof * log_diagonal[..., -1]
            )
            log_scale = 2 * log_diagonal[..., -1:] - np.log(self._dof)
            return _Scales(log_density, log_scale, np.ones_like(log_scale))

        density = _ScaleDensity(self._priors, factor, spatial, nugget, self._dof)
        closer = density.centre + np.linspace(-6, 18, 32)
        for _ in range(5):
            log_scales, along = closer, density(closer)
            weights, total = _normalised(along)
            if weights.max() < 1.5 * MOST_MASS:
                break
            closer = _zoom(log_scales, along)
        steps = log_scales[..., 1] - log_scales[..., 0]
        return _Scales(log_density + total + np.log(steps), log_scales, weights)

    def nodes(self, range_weights: Floats) -> Floats:
        """(4, ranges, nodes): σ², τ², λ and the weight."""
        # Predictions vary smoothly with this angle, whose sine and cosine scale the two terms.
        grid = np.arctan(np.exp(self.logits / 2))
        angles, weights = gauss_rule(grid, self.weights, self._rule.shares)
        mass = (range_weights[:, None] * self.of_range).ravel()
        # Three times the rows must not cost three times the nodes, so light rows get fewer.
        for count, most in enumerate(self._rule.light if self._shrunk else (), 1):
            light = (mass < most) & (weights[:, count] > 0)
            weights[light] = 0.0
            found = gauss_rule(grid[light], self.weights[light], count)
            angles[light, :count], weights[light, :count] = found
        logits = 2 * np.log(np.tan(angles))
        scales = self.at(logits)
        log_scales, scale_weights = gauss_rule(scales.log_scales, scales.weights, self._rule.scales)
        variances = [each[..., None] * np.exp(log_scales) for each in self.variances(logits)]
        weights = (mass[:, None] * weights)[..., None] * scale_weights
        shrinkages = np.broadcast_to(self.shrinkages[:, None, None], weights.shape)
        return np.stack([*variances, shrinkages, weights]).reshape(4, len(range_weights), -1)

    def quantiles(self, rows: Ints, of_share: Floats, of_scale: Floats) -> Floats:
        """(draws, 2): σ² and τ² at given probabilities of the share, and of v given the share."""
        # The same probability picks λ, and what is left of it the share.
        chances, each = self.of_range[rows], np.arange(len(rows))
        pick = np.minimum(
            (chances.cumsum(axis=1) < of_share[:, None]).sum(axis=1), self._per_range - 1
        )
        of_share = 1 - (chances.cumsum(axis=1)[each, pick] - of_share) / chances[each, pick]
        rows = rows * self._per_range + pick
        position = _invert(self.weights[rows], of_share)
        logits = self.logits[rows, 0] + position * (self.logits[rows, 1] - self.logits[rows, 0])
        share = np.clip(position.round().astype(int), 0, self._rule.points - 1)
        grid = self.scales.log_scales[rows, share]
        if self._priors is None:
            scales = np.exp(grid[:, 0]) * self._dof / (2 * gammaincinv(self._dof / 2, of_scale))
        else:
            steps = _invert(self.scales.weights[rows, share], of_scale)
            scales = np.exp(grid[:, 0] + steps * (grid[:, 1] - grid[:, 0]))
        return np.column_stack(self.variances(logits, rows)) * scales[:, None]


class _ScaleDensity:
    """The terms of the log posterior that depend on v, under inverse-gamma priors.

    A normal prior on β adds the factor N(β̂; 0, v (X'V⁻¹X)⁻¹ + s² I) to the flat one's result.
    """

    def __init__(
        self, priors: Priors, factor: Floats, spatial: Floats, nugget: Floats, dof: int
    ) -> None:
        (shape_s, scale_s), (shape_n, scale_n) = priors.spatial_variance, priors.nugget
        self._power = dof / 2 + shape_s + shape_n
        rate = factor[..., -1, -1] ** 2 / 2 + scale_s / spatial + scale_n / nugget
        self._rate = rate[..., None]
        self._constant = -(shape_s * np.log(spatial) + shape_n * np.log(nugget))[..., None]
        self.centre = np.log(self._rate / self._power)
        self._prior = priors.coefficient_variance
        if self._prior is not None:
            _, singular, right = np.linalg.svd(factor[..., :-1, :-1])
            self._errors = (1 / singular**2)[..., None]
            self._estimates = (right @ factor[..., -1, :-1, None]) ** 2 * self._errors

    def __call__(self, log_scales: Floats) -> Floats:
        scales = np.exp(log_scales)
        density = self._constant - self._power * log_scales - self._rate / scales
        if self._prior is not None:
            spread = self._errors * scales[..., None, :] + self._prior
            density -= (np.log(spread) + self._estimates / spread).sum(axis=-2) / 2
        return density


def integrate(
    observations: Observations,
    priors: Priors | None,
    progress: Progress = SILENT,
    *,
    rule: Rule = Rule(),
    draws: int = DRAWS,
) -> Posterior:
    def slices_at(ranges: Floats, rotation: Rotator, step: Progress) -> Iterator[_Slices]:
        for span in chunks(len(ranges), VALUES_AT_ONCE // observations.design.size):
            step(span.start / len(ranges))
            yield _Slices(observations, priors, rule, list(map(rotation, ranges[span])))

    exploring, settling = progress.split(5, 2)
    explored = _explore(observations, priors, rule, slices_at, exploring)
    fine, mass = explored.fine, explored.mass
    # A narrow posterior needs fewer ranges, and each costs plots² for every polygon.
    spread = float(np.sqrt(mass @ (fine - mass @ fine) ** 2))
    count = int(np.ceil(rule.ranges * min((1 + 1.2 * spread) / 3, 1)))
    log_ranges, range_weights = gauss_rule(fine, mass, count)
    wanted = range_weights > LEAST_WEIGHT
    ranges = np.exp(log_ranges[wanted])

    nodes, left = [], range_weights[wanted]
    for each in slices_at(ranges, observations.kept_rotation, settling):
        nodes.append(each.nodes(left[: len(each.of_range)]))
        left = left[len(each.of_range) :]
    spatial, nugget, shrinkage, weights = np.concatenate(nodes, axis=1)
    kept = weights >= np.minimum(LEAST_WEIGHT, weights.max(axis=1, keepdims=True))
    return Posterior(
        ranges,
        np.nonzero(kept)[0].astype(np.int64),
        spatial[kept],
        nugget[kept],
        shrinkage[kept],
        weights[kept] / weights[kept].sum(),
        float(observations.dof) if priors is None else np.inf,
        _draws(explored, draws),
    )


@dataclass(frozen=True)
class _Explored:
    knots: Floats  # the log ranges looked at, in the order of the slices
    slices: list[_Slices]
    fine: Floats  # a fine grid of log ranges
    mass: Floats  # the posterior on it


def _explore(
    observations: Observations,
    priors: Priors | None,
    rule: Rule,
    slices_at: Callable[[Floats, Rotator, Progress], Iterator[_Slices]],
    progress: Progress,
) -> _Explored:
    """Halve the steps between ranges wherever they hold much of the posterior."""
    low, high = np.log(observations.range_bounds)
    wanted = np.linspace(low, high, max(int(np.ceil((high - low) / rule.range_step)), 4) + 1)
    fine = low + (high - low) * (np.arange(1024) + 0.5) / 1024
    knots = np.empty(0)
    slices: list[_Slices] = []
    for step in progress.split(len(wanted), 2, 2, 1, 0, 0):
        slices += slices_at(np.exp(wanted), observations.rotation, step)
        knots = np.append(knots, wanted)
        order = np.argsort(knots)
        edges, evidence = knots[order], np.concatenate([s.log_evidence for s in slices])[order]
        # A prior that is uniform in φ = 3 / range has the density 1 / range in the log range.
        mass, _ = _normalised(CubicSpline(edges, evidence)(fine) - (0 if priors is None else fine))
        crowded = np.bincount(np.searchsorted(edges, fine) - 1, mass, len(edges) - 1) > MOST_MASS
        wanted = ((edges[:-1] + edges[1:]) / 2)[crowded]
        if not len(wanted):
            break
    return _Explored(knots, slices, fine, mass)


def _draws(explored: _Explored, count: int) -> Floats:
    """Evenly spread quasi-random draws. Each takes its variances from the nearest slice."""
    draws = np.empty((count, 3))
    if count:
        steps, mass = np.arange(count) + 0.5, explored.mass
        plastic = 1.324717957244746  # its powers make a sequence of low discrepancy in a square
        of_share, of_scale = steps / plastic % 1, steps / plastic**2 % 1
        log_ranges = np.interp(steps / count, np.cumsum(mass) - mass / 2, explored.fine)
        row = np.abs(log_ranges[:, None] - explored.knots).argmin(axis=1)
        for slices in explored.slices:
            own = (row >= 0) & (row < len(slices.of_range))
            draws[own, :2] = slices.quantiles(row[own], of_share[own], of_scale[own])
            row -= len(slices.of_range)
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
    totals = np.cumsum(weights, axis=1)
    point = np.minimum((totals < probabilities[:, None]).sum(axis=1), weights.shape[1] - 1)
    rows = np.arange(len(point))
    return point + 0.5 - (totals[rows, point] - probabilities) / weights[rows, point]
