"""Stage 1 by quadrature: no compiler and no random numbers.

The axes are the log range, the logit of σ²'s share of a plot's variance v, and log v. Each is
explored on a grid that follows the posterior, however narrow, and then replaced by the Gauss rule
of the density found there: a few dozen nodes that predict as well as thousands. With the canopy's
structure, λ is one more axis, of three values. Among many plots the grids rest on a sketch, and the
nodes are fewer and weighted anew.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import gammaincinv, ndtr, ndtri

from ..base.arrays import Floats, Ints, chunks
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..inputs.options import Priors
from .posterior import Observations, Posterior, Rotation
from .stage1_density import MOST_MASS, Density, normalised, zoom

DRAWS = 2000
LEAST_WEIGHT = 1e-6
SIDE_BY_SIDE = range(150, 2000)  # plots: fewer are not worth a thread, more would fill the memory
VALUES_AT_ONCE = 2000  # of the design matrix: small problems take many ranges in one call

T = TypeVar("T")
Rotator = Callable[[float, Progress], Rotation]


@dataclass(frozen=True)
class Resolution:
    """How fine the quadrature is: the Gauss nodes on each axis, and the grids that explore them."""

    ranges: int = 9  # at most
    shares: int = 7
    scales: int = 3
    points: int = 64
    range_step: float = 0.75  # of the first grid, in log metres
    light: tuple[float, ...] = (0.002, 0.025, 0.08, 0.25)  # the mass below which 1, 2, … shares do
    # Among many plots, the spread below which 2, 3, … shares do.
    narrow: tuple[float, ...] = (0.04, 0.08, 0.13)


FOR_PREDICTION = Resolution(points=32, range_step=1.0)  # too coarse only for the parameters' draws
FOR_SPHERICAL = Resolution(
    ranges=21, range_step=0.3
)  # it bends wherever the range passes a distance


class _ShareGrids(Density):
    """The density at some ranges, each on a grid of σ²'s shares that follows its posterior."""

    def __init__(
        self,
        observations: Observations,
        priors: Priors | None,
        rule: Resolution,
        rotations: list[Rotation],
    ) -> None:
        """Start from a wide grid, and narrow it until no step holds much of the posterior."""
        super().__init__(observations, priors, rotations)
        self._rule = rule
        reach = 12.0 if priors is None else 24.0
        logits = np.tile(np.linspace(-reach, reach, rule.points), (len(self.shrinkages), 1))
        for _ in range(7):
            self.logits, self.scales = logits, self.at(logits)
            self.weights, total = normalised(self.scales.log_density)
            closer = zoom(logits, self.scales.log_density)
            narrower = np.ptp(closer, axis=1) < 0.9 * np.ptp(logits, axis=1)
            coarse = narrower & (self.weights.max(axis=1) >= MOST_MASS)
            if not coarse.any():
                break
            logits = np.where(coarse[:, None], closer, logits)
        by_row = total + np.log(self.logits[:, 1] - self.logits[:, 0])
        self.of_range, self.log_evidence = normalised(by_row.reshape(-1, self._per_range))

    def nodes(self, range_weights: Floats) -> Floats:
        """Replace the grids by Gauss nodes. Return σ², τ², λ and weight, as (4, ranges, nodes)."""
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
        nodes = _with_scales(self, logits, mass[:, None] * weights, self._rule)
        return nodes.reshape(4, len(range_weights), -1)

    def few_shares(self, range_weight: float) -> tuple[Floats, Floats]:
        """Return a few logits of the share and their weights, for a grid at a single range.

        Each logit costs a Cholesky factor, so all λ use the same ones.
        """
        grid = np.arctan(np.exp(self.logits / 2)).ravel()
        order, mass = np.argsort(grid), (self.of_range.T * self.weights).ravel()
        spread = _spread(grid, mass) * np.sqrt(range_weight)
        count = 2 + int(np.searchsorted(self._rule.narrow, spread))
        angles, weights = gauss_rule(grid[order], mass[order], count)
        return 2 * np.log(np.tan(angles)), range_weight * weights

    def quantiles(self, rows: Ints, of_share: Floats, of_scale: Floats) -> Floats:
        """Return σ² and τ² as (draws, 2), at probabilities of the share and then of v."""
        # The same probability picks λ, and what is left of it the share.
        chances, each = self.of_range[rows], np.arange(len(rows))
        pick = np.minimum(
            (chances.cumsum(axis=1) < of_share[:, None]).sum(axis=1), self._per_range - 1
        )
        of_share = 1 - (chances.cumsum(axis=1)[each, pick] - of_share) / chances[each, pick]
        rows = rows * self._per_range + pick
        position = _grid_positions(self.weights[rows], of_share)
        logits = self.logits[rows, 0] + position * (self.logits[rows, 1] - self.logits[rows, 0])
        share = np.clip(position.round().astype(int), 0, self._rule.points - 1)
        grid = self.scales.log_scales[rows, share]
        if self._priors is None:
            scales = np.exp(grid[:, 0]) * self._dof / _chi_squared(self._dof, of_scale)
        else:
            steps = _grid_positions(self.scales.weights[rows, share], of_scale)
            scales = np.exp(grid[:, 0] + steps * (grid[:, 1] - grid[:, 0]))
        return np.column_stack(self.variances(logits, rows)) * scales[:, None]


def integrate(
    observations: Observations,
    priors: Priors | None,
    progress: Progress = SILENT,
    *,
    rule: Resolution = Resolution(),
    draws: int = DRAWS,
) -> Posterior:
    """Return the posterior of σ², τ² and the range as weighted nodes, with ``draws`` from it.

    The ranges are explored first. A few are then chosen by a Gauss rule, and each of those gets its
    own nodes for the variances.
    """

    def grids_at(ranges: Floats, rotation: Rotator, step: Progress) -> Iterator[_ShareGrids]:
        def grids_for(span: slice, here: Progress = SILENT) -> _ShareGrids:
            here.pulse()
            return _ShareGrids(
                observations, priors, rule, [rotation(at, here) for at in ranges[span]]
            )

        at_once = 1 if observations.are_many else VALUES_AT_ONCE // observations.design.size
        return _for_each(grids_for, list(chunks(len(ranges), at_once)), observations, step)

    exploring, placing = progress.split(5, 4 if observations.are_many else 2)
    fine, mass, drawn = _explore(observations, priors, rule, grids_at, draws, exploring)
    # A narrow posterior needs fewer ranges, and each costs plots² for every polygon.
    spread = _spread(fine, mass)
    share = min(0.23 + 0.4 * spread if observations.are_many else (1 + 1.2 * spread) / 3, 1)
    log_ranges, range_weights = gauss_rule(fine, mass, int(np.ceil(rule.ranges * share)))
    wanted = range_weights > LEAST_WEIGHT
    ranges, left = np.exp(log_ranges[wanted]), range_weights[wanted]

    if observations.are_many:
        sketching, solving = placing.split(1, 3)
        sketches = list(grids_at(ranges, observations.rotation, sketching))
        index, nodes, errors = _exact_nodes(
            observations, priors, rule, list(zip(ranges, left, sketches)), solving
        )
        drawn = _corrected_draws(drawn, errors)
    else:
        found = []
        for each in grids_at(ranges, observations.kept_rotation, placing):
            found.append(each.nodes(left[: len(each.of_range)]))
            left = left[len(each.of_range) :]
        index, nodes = np.arange(len(ranges)), np.concatenate(found, axis=1)

    spatial, nugget, shrinkage, weights = nodes
    kept = weights >= np.minimum(LEAST_WEIGHT, weights.max(axis=1, keepdims=True))
    return Posterior(
        ranges,
        index[np.nonzero(kept)[0]].astype(np.int64),
        spatial[kept],
        nugget[kept],
        shrinkage[kept],
        weights[kept] / weights[kept].sum(),
        float(observations.dof) if priors is None else np.inf,
        drawn,
    )


def _for_each(
    work: Callable[..., T], items: list[Any], observations: Observations, progress: Progress
) -> Iterator[T]:
    """Map ``work`` over items, on threads if the number of plots makes that worthwhile.

    Without threads, ``work`` gets each item's progress as a second argument.
    """
    if len(observations.values) in SIDE_BY_SIDE:
        return mapped(work, items, len(items), progress)
    return map(work, items, progress.split(*[1] * len(items)))


def _with_scales(density: Density, logits: Floats, weights: Floats, rule: Resolution) -> Floats:
    """Add the nodes of v to some shares. Return σ², τ², λ and weight: (4, rows, shares, scales)."""
    scales = density.at(logits)
    log_scales, scale_weights = gauss_rule(scales.log_scales, scales.weights, rule.scales)
    variances = [each[..., None] * np.exp(log_scales) for each in density.variances(logits)]
    weights = weights[..., None] * scale_weights
    shrinkages = np.broadcast_to(density.shrinkages[:, None, None], weights.shape)
    return np.stack([*variances, shrinkages, weights])


def _exact_nodes(
    observations: Observations,
    priors: Priors | None,
    rule: Resolution,
    sketches: list[tuple[float, float, _ShareGrids]],
    progress: Progress,
) -> tuple[Ints, Floats, Floats]:
    """Choose nodes by the sketches, and weigh each anew by its exact density.

    This is importance sampling. Return each node's place among the ranges; the nodes, as
    `_ShareGrids.nodes` does; and for `_corrected_draws` each one's log range, σ² / τ², weight and
    the sketch's error in the log density.
    """
    chosen = [
        (index, range_, sketch, *share)
        for index, (range_, weight, sketch) in enumerate(sketches)
        for share in zip(*sketch.few_shares(weight))
    ]

    def weighed_exactly(
        node: tuple[Any, ...], step: Progress = SILENT
    ) -> tuple[Floats, list[float]]:
        _, range_, sketch, logit, weight = node
        logits = np.full((len(sketch.shrinkages), 1), logit)
        ratio = np.divide(*sketch.variances(logits))[0, 0]
        exact = Density(observations, priors, [observations.factored(range_, ratio, step)])
        of_shrinkage, total = normalised(exact.at(logits).log_density.T)
        error = total[0] - normalised(sketch.at(logits).log_density.T)[1][0]
        nodes = _with_scales(exact, logits, of_shrinkage.T, rule).reshape(4, -1)
        return nodes, [np.log(range_), ratio, weight, error]

    nodes, errors = zip(*_for_each(weighed_exactly, chosen, observations, progress))
    found, table = np.stack(nodes, axis=1), np.transpose(errors)
    found[3] *= (table[2] * normalised(table[3])[0])[:, None]
    return np.array([each[0] for each in chosen]), found, table


def _corrected_draws(draws: Floats, errors: Floats) -> Floats:
    """Resample a sketch's draws by its error, taken as a low polynomial through the nodes'."""
    if not len(draws):
        return draws
    log_ranges, ratios, weights, error = errors
    unit = np.exp(weights @ np.log(ratios))

    def terms(log_range: Floats, ratio: Floats) -> Floats:
        x = np.clip(log_range, log_ranges.min() - 0.5, log_ranges.max() + 0.5)
        return np.column_stack([x**0, x, x * x, np.arctan(np.sqrt(ratio / unit))])

    root = np.sqrt(weights)
    fitted = np.linalg.lstsq(terms(log_ranges, ratios) * root[:, None], error * root, None)[0]
    mass, _ = normalised(terms(np.log(draws[:, 2]), draws[:, 0] / draws[:, 1]) @ fitted)
    return draws[np.searchsorted(np.cumsum(mass), (np.arange(len(mass)) + 0.5) / len(mass))]


def _explore(
    observations: Observations,
    priors: Priors | None,
    rule: Resolution,
    grids_at: Callable[[Floats, Rotator, Progress], Iterator[_ShareGrids]],
    draws: int,
    progress: Progress,
) -> tuple[Floats, Floats, Floats]:
    """Find the posterior of the range, halving the steps wherever they hold much of it.

    Return a fine grid of log ranges, the posterior's mass on it, and draws of σ², τ² and the range.
    """
    low, high = np.log(observations.range_bounds)
    wanted = np.linspace(low, high, max(int(np.ceil((high - low) / rule.range_step)), 4) + 1)
    fine = low + (high - low) * (np.arange(1024) + 0.5) / 1024
    knots = np.empty(0)
    grids: list[_ShareGrids] = []
    for step in progress.split(len(wanted), 2, 2, 1, 0, 0):
        grids += grids_at(np.exp(wanted), observations.rotation, step)
        knots = np.append(knots, wanted)
        order = np.argsort(knots)
        edges, evidence = knots[order], np.concatenate([s.log_evidence for s in grids])[order]
        # A prior that is uniform in φ = 3 / range has the density 1 / range in the log range.
        mass, _ = normalised(CubicSpline(edges, evidence)(fine) - (0 if priors is None else fine))
        crowded = np.bincount(np.searchsorted(edges, fine) - 1, mass, len(edges) - 1) > MOST_MASS
        wanted = ((edges[:-1] + edges[1:]) / 2)[crowded]
        if not len(wanted):
            break
    return fine, mass, _draws(knots, grids, fine, mass, draws)


def _draws(
    knots: Floats, explored: list[_ShareGrids], fine: Floats, mass: Floats, count: int
) -> Floats:
    """Return evenly spread, quasi-random draws of σ², τ² and the range, as (count, 3).

    Each takes its variances from the nearest of the ``explored`` log ranges, the ``knots``.
    """
    draws = np.empty((count, 3))
    if count:
        steps = np.arange(count) + 0.5
        plastic = 1.324717957244746  # its powers make a sequence of low discrepancy in a square
        of_share, of_scale = steps / plastic % 1, steps / plastic**2 % 1
        log_ranges = np.interp(steps / count, np.cumsum(mass) - mass / 2, fine)
        row = np.abs(log_ranges[:, None] - knots).argmin(axis=1)
        for grids in explored:
            own = (row >= 0) & (row < len(grids.of_range))
            draws[own, :2] = grids.quantiles(row[own], of_share[own], of_scale[own])
            row -= len(grids.of_range)
        draws[:, 2] = np.exp(log_ranges)
    return draws


def gauss_rule(points: Floats, weights: Floats, count: int) -> tuple[Floats, Floats]:
    """Return ``count`` nodes and weights with a discrete distribution's first 2·count moments.

    It works along the last axis, by Lanczos's recurrence and Golub and Welsch's eigenvalue problem.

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


def _chi_squared(dof: float, probabilities: Floats) -> Floats:
    """Return quantiles of χ² to five digits. Their log is nearly straight in the normal's."""
    knots = np.linspace(-5, 5, 201)
    logs = np.log(2 * gammaincinv(dof / 2, ndtr(knots)))
    return np.exp(np.interp(ndtri(probabilities), knots, logs))


def _spread(points: Floats, weights: Floats) -> float:
    return float(np.sqrt(weights @ (points - weights @ points) ** 2))


def _grid_positions(weights: Floats, probabilities: Floats) -> Floats:
    """Return the fractional position at which each row of weights adds up to its probability."""
    totals = np.cumsum(weights, axis=1)
    point = np.minimum((totals < probabilities[:, None]).sum(axis=1), weights.shape[1] - 1)
    rows = np.arange(len(point))
    return point + 0.5 - (totals[rows, point] - probabilities) / weights[rows, point]
