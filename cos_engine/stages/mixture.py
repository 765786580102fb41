"""Mixtures of Gaussian or Student t distributions, and their exact quantiles."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache, lru_cache

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from ..base.arrays import Floats, Ints, chunks
from ..base.progress import SILENT, Progress

_AT_ONCE = 40_000  # components, few enough to stay in the processor's cache
_TABLE_STEPS = 8192
_SQUEEZE = 4.0
_NO_SCALE = 1e-150  # stands in for zero, which makes a component a step


@dataclass(frozen=True)
class Mixture:
    """A mixture distribution in each row. All rows share their weights and degrees of freedom."""

    locations: Floats  # (rows, components)
    scales: Floats  # (rows, components)
    weights: Floats  # (components,)
    dof: float  # infinite for Gaussians
    near_enough: float = 5e-3  # the error, as a share of the tail, from which one more step will do
    _quantiles: dict[float, Floats] = field(default_factory=dict, repr=False, compare=False)

    def __len__(self) -> int:
        return len(self.locations)

    def mean(self) -> Floats:
        means = [self._mixed(self.locations[rows]) for rows in self._blocks()]
        return np.concatenate([np.empty(0), *means])

    def variance(self) -> Floats:
        mean, found = self.mean(), np.empty(len(self))
        for rows in self._blocks():
            locations, scales = self._rows(rows)
            found[rows] = self._mixed(
                self.inflation * scales**2 + (locations - mean[rows, None]) ** 2
            )
        return found

    @property
    def inflation(self) -> float:
        """The ratio of a component's variance to its squared scale."""
        return 1 / (1 - 2 / max(self.dof, 2.5))

    def take(self, rows: Ints | slice) -> Mixture:
        return Mixture(self.locations[rows], self.scales[rows], self.weights, self.dof)

    def cdf(self, values: Floats, rows: Ints | None = None) -> Floats:
        """Return the probability that each row's quantity, or those rows', is at most its value."""
        values = np.clip(values, -1 / _NO_SCALE, 1 / _NO_SCALE)
        found = [
            self._evaluate(*self._rows(some if rows is None else rows[some]), values[some])[0]
            for some in chunks(len(values), _AT_ONCE // len(self.weights))
        ]
        return np.concatenate([np.empty(0), *found])

    def quantile(self, probability: float, progress: Progress = SILENT) -> Floats:
        """Return each row's quantile. It is computed once for each probability.

        >>> two = Mixture(np.array([[0.0, 4]]), np.array([[1.0, 1]]), np.array([0.5, 0.5]), np.inf)
        >>> two.quantile(0.5).round(6).tolist()
        [2.0]
        """
        key = round(probability, 12)
        if key not in self._quantiles:
            found = np.empty(len(self))
            for rows in self._blocks():
                progress(rows.start / len(self))
                found[rows] = self._solve(*self._rows(rows), probability)
            self._quantiles[key] = found
        return self._quantiles[key]

    def crps(self, observed: Floats) -> Floats:
        """Return each row's continuous ranked probability score, ∫ (F(x) - 1{x ≥ observed})² dx.

        The integral is by Gauss-Legendre on each side of the observed value.
        """
        points, weights = _half_line_rule()
        reach = (self.scales + np.abs(self.locations - observed[:, None])) @ self.weights
        score = np.zeros(len(self))
        for rows in chunks(len(self), _AT_ONCE // len(self.weights) // len(points)):
            locations, scales = (np.repeat(each, len(points), axis=0) for each in self._rows(rows))
            for side, target in ((-1, 0.0), (1, 1.0)):
                x = observed[rows, None] + side * reach[rows, None] * points
                cdf = self._evaluate(locations, scales, x.ravel())[0].reshape(x.shape)
                score[rows] += reach[rows] * ((cdf - target) ** 2 @ weights)
        return score

    def _blocks(self) -> list[slice]:
        return list(chunks(len(self), _AT_ONCE // len(self.weights)))

    def _mixed(self, values: Floats) -> Floats:
        """Return ``values @ weights``, without waking BLAS's threads for so little."""
        return np.einsum("rc,c->r", values, self.weights)

    def _rows(self, rows: slice | Ints) -> tuple[Floats, Floats]:
        scales = np.maximum(self.scales[rows].astype(float), _NO_SCALE)
        return self.locations[rows].astype(float), scales

    def _evaluate(self, locations: Floats, scales: Floats, x: Floats) -> tuple[Floats, Floats]:
        """Return the distribution function and the density at one value per row."""
        table, slopes = _cdf_table(self.dof)
        offset = x[:, None] - locations
        inverse = 1 / (_SQUEEZE * scales + np.abs(offset))
        position = (offset * inverse + 1) * (_TABLE_STEPS / 2)
        step = position.astype(np.intp)
        slope = slopes.take(step)
        cdf = table.take(step) + slope * (position - step)
        density = slope * (scales * inverse) * inverse
        return self._mixed(cdf), self._mixed(density) * (_SQUEEZE * _TABLE_STEPS / 2)

    def _solve(self, locations: Floats, scales: Floats, probability: float) -> Floats:
        """Find each row's quantile by Newton's method, with bisection where that overshoots.

        The quantile lies between the least and the greatest of the components' own.
        """
        standard = ndtri(probability) if np.isinf(self.dof) else stdtrit(self.dof, probability)
        own = locations + standard * scales
        low, high = own.min(axis=1), own.max(axis=1)
        mean = self._mixed(locations)
        spread = np.sqrt(self._mixed(scales**2 + (locations - mean[:, None]) ** 2))
        x = np.clip(mean + standard * spread, low, high)
        rows = np.flatnonzero(high > low)
        for _ in range(200):
            if not len(rows):
                break
            some = (locations, scales) if len(rows) == len(x) else (locations[rows], scales[rows])
            cdf, density = self._evaluate(*some, x[rows])
            error = cdf - probability
            low[rows] = np.where(error < 0, x[rows], low[rows])
            high[rows] = np.where(error < 0, high[rows], x[rows])
            newton = x[rows] - error / np.maximum(density, 1e-300)
            inside = (newton >= low[rows]) & (newton <= high[rows])
            x[rows] = np.where(inside, newton, (low[rows] + high[rows]) / 2)
            # From this close, the step just taken leaves an error of about its square.
            done = inside & (np.abs(error) < self.near_enough * min(probability, 1 - probability))
            rows = rows[~done & (high[rows] - low[rows] > 1e-12 * (spread + np.abs(mean))[rows])]
        return x


@lru_cache(maxsize=32)
def _cdf_table(dof: float) -> tuple[Floats, Floats]:
    """Tabulate the standard distribution function over u = z / (4 + |z|), and its steps.

    Interpolating it errs by under 1e-7, and is twenty times faster than Student's t itself.
    """
    u = np.linspace(-1, 0, _TABLE_STEPS // 2 + 1)[1:]
    z = _SQUEEZE * u / (1 + u)
    lower = np.append(0.0, ndtr(z) if np.isinf(dof) else stdtr(dof, z))
    table = np.concatenate([lower, 1 - lower[-2::-1]])
    return table, np.diff(table, append=1.0)


@cache
def _half_line_rule() -> tuple[Floats, Floats]:
    """Return points and weights to integrate a function of width about 1 from 0 to infinity."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    angles = (nodes + 1) * np.pi / 4
    return np.tan(angles), weights * np.pi / 4 / np.cos(angles) ** 2
