"""The model done the slow, plain way. It shares no code with the engine.

Area fractions come from shapely's intersections, covariances from every pair of cells, and the
posterior from a dense grid over all three covariance parameters.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.spatial.distance import cdist
from scipy.special import expit, ndtr
from scipy.stats import invgamma
from shapely.geometry import box
from shapely.prepared import prep


def cover(geometry, left, top, cell):
    """{(column, row): the share of that cell inside the geometry}"""
    found = {}
    for part in getattr(geometry, "geoms", [geometry]):
        if not part.area:
            continue
        x0, y0, x1, y1 = part.bounds
        prepared = prep(part)
        for row in range(int((top - y1) // cell), int((top - y0) // cell) + 1):
            for column in range(int((x0 - left) // cell), int((x1 - left) // cell) + 1):
                x, y = left + column * cell, top - row * cell
                square = box(x, y - cell, x + cell, y)
                if prepared.intersects(square):
                    whole = prepared.contains(square)
                    share = 1.0 if whole else part.intersection(square).area / cell**2
                    found[column, row] = found.get((column, row), 0.0) + share
    return found


def rho(distance, range_, kernel="exponential", taper=0.0):
    t = distance / range_
    if kernel == "exponential":
        value = np.exp(-3 * t)
    elif kernel == "matern32":
        a = brentq(lambda x: (1 + x) * np.exp(-x) - np.exp(-3), 1, 10)
        value = (1 + a * t) * np.exp(-a * t)
    else:
        value = np.where(t < 1, 1 - 1.5 * t + 0.5 * t**3, 0.0)
    if taper:
        value = value * np.maximum(1 - distance / taper, 0) ** 4 * (1 + 4 * distance / taper)
    return value


@dataclass
class Cells:
    """Supports as rows of weights on a common list of cells."""

    places: np.ndarray  # (cells, 2) column and row
    weights: np.ndarray  # (supports, cells)
    size: float

    @classmethod
    def of(cls, geometries, left, top, cell):
        covers = [cover(geometry, left, top, cell) for geometry in geometries]
        places = sorted(set().union(*covers))
        weights = np.array([[each.get(place, 0.0) for place in places] for each in covers])
        return cls(np.array(places, float), weights / weights.sum(axis=1, keepdims=True), cell)

    def correlation(self, range_, kernel="exponential", taper=0.0):
        if not hasattr(self, "_distances"):
            squares, self._which = cdist(self.places, self.places, "sqeuclidean"), ...
            if (self.places % 1 == 0).all() and squares.max() < squares.size:  # few, which recur
                squares, self._which = np.arange(squares.max() + 1), squares.astype(np.intp)
            self._distances = np.sqrt(squares) * self.size
        pairs = rho(self._distances, range_, kernel, taper)[self._which]
        return self.weights @ pairs @ self.weights.T

    def overlap(self):
        return self.weights @ self.weights.T

    def mean_of(self, values):
        column, row = self.places.astype(int).T
        return self.weights @ values[row, column]


@dataclass
class Posterior:
    weights: np.ndarray  # (nodes,)
    parameters: np.ndarray  # (nodes, 3) σ², τ² and range
    means: np.ndarray  # (nodes, targets)
    sds: np.ndarray

    def mean(self):
        return self.weights @ self.means

    def cdf(self, values):
        return self.weights @ ndtr((values - self.means) / self.sds)

    def quantile(self, probability):
        low, high = (self.means - 9 * self.sds).min(0), (self.means + 9 * self.sds).max(0)
        for _ in range(34):
            middle = (low + high) / 2
            below = self.cdf(middle) < probability
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return middle

    def summary(self, level=0.95):
        return [self.quantile(p) for p in (0.5, (1 - level) / 2, (1 + level) / 2)]


def posterior(values, design, correlation, overlap, bounds, priors=None, ranges=20):
    """The first rows of the design and the matrices are the plots; the rest are predicted."""
    n, p = len(values), design.shape[1]
    x, x_new = design[:n], design[n:]
    typical = np.var(values - x @ np.linalg.lstsq(x, values, rcond=None)[0])
    logit, scale = (
        each.ravel()
        for each in np.meshgrid(np.linspace(-9, 9, 28), typical * np.exp(np.linspace(-2, 5, 29)))
    )
    ridge = np.eye(p) / ((priors and priors.coefficient_variance) or np.inf)
    found = []
    for range_ in bounds[0] * (bounds[1] / bounds[0]) ** ((np.arange(ranges) + 0.5) / ranges):
        c = correlation(range_)
        spatial = scale * expit(logit) / c.diagonal()[:n].mean()
        nugget = scale * expit(-logit) / overlap.diagonal()[:n].mean()
        joint = spatial[:, None, None] * c + nugget[:, None, None] * overlap
        inverse, k = np.linalg.inv(joint[:, :n, :n]), joint[:, n:, :n]
        m = np.linalg.inv(x.T @ inverse @ x + ridge)
        beta = (m @ (x.T @ inverse @ values)[:, :, None])[:, :, 0]
        residual = values - beta @ x.T
        solved = (inverse @ residual[:, :, None])[:, :, 0]
        log_density = (
            np.linalg.slogdet(inverse)[1] + np.linalg.slogdet(m)[1] - solved @ values
        ) / 2
        if priors is None:
            log_density += np.log(expit(logit) * expit(-logit))
        else:
            for variance, (a, b) in ((spatial, priors.spatial_variance), (nugget, priors.nugget)):
                log_density += invgamma.logpdf(variance, a, scale=b) + np.log(variance)
            log_density -= np.log(range_)
        gain = k @ inverse
        r = x_new - gain @ x
        variance = np.diagonal(joint, axis1=1, axis2=2)[:, n:] - (gain * k).sum(axis=2)
        variance += ((r @ m) * r).sum(axis=2)
        mean = beta @ x_new.T + (k @ solved[:, :, None])[:, :, 0]
        parameters = np.column_stack([spatial, nugget, np.full(len(scale), range_)])
        found.append((log_density, parameters, mean, np.sqrt(np.maximum(variance, 1e-12))))
    log_density, *rest = map(np.concatenate, zip(*found))
    kept = log_density > log_density.max() - 16
    weights = np.exp(log_density[kept] - log_density.max())
    return Posterior(weights / weights.sum(), *(each[kept] for each in rest))


def range_bounds(plots, priors=None):
    if priors:
        return 3000 / priors.decay_per_km[1], 3000 / priors.decay_per_km[0]
    boxes = np.array([plot.bounds for plot in plots])
    diagonal = np.hypot(*(boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)))
    return np.sqrt(np.mean([plot.area for plot in plots]) / np.pi), diagonal
