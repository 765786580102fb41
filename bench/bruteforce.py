"""The default model by plain sums and a dense grid, to check the engine at sizes that tests skip.

Of the engine it uses only area fractions and mean heights, which the tests hold to shapely's.
Two short cuts make 1,000 plots feasible. From afar a plot is four points with its second moments,
and a support more than `LATTICE` cells across is summed on cells that are a few times larger.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.signal import fftconvolve
from scipy.sparse import csr_matrix
from scipy.spatial.distance import cdist
from scipy.special import expit, stdtr

from blowdown.cos_engine.base.arrays import Floats, Ints, chunks
from blowdown.cos_engine.geometry import area_fractions, neighbours
from blowdown.cos_engine.geometry.grid import cell_keys
from blowdown.cos_engine.geometry.outlines import Outlines
from blowdown.cos_engine.stages.fitting import Fit

LATTICE = 2048
LOG_RANGE_STEP = 0.1
LOGITS = np.linspace(-12, 12, 241)
LEAST_WEIGHT = 1e-7
BIN = 0.001  # in the log of the distance
BINS = np.expm1(BIN * np.arange(14_000))  # cells


@dataclass(frozen=True)
class Cloud:
    """Weighted points, in cells."""

    xy: Floats
    weights: Floats

    @classmethod
    def of(cls, outlines: Outlines, step: int = 1) -> Cloud:
        """The centres of the squares of ``step`` cells that outlines cover, by share."""
        points, areas = [], []
        pieces = area_fractions.cut(outlines.mapped(lambda xy: xy / step))
        for cells in area_fractions.cells(pieces):
            points.append(np.column_stack([cells.column, cells.row]) + 0.5)
            areas.append(cells.share)
        weights = np.concatenate(areas)
        return cls(np.concatenate(points) * step, weights / weights.sum())

    @property
    def keys(self) -> Ints:
        return cell_keys(*np.floor(self.xy).astype(np.int64).T)

    def from_afar(self) -> Cloud:
        centre = self.weights @ self.xy
        reach = np.diag(np.sqrt(2 * self.weights @ (self.xy - centre) ** 2))
        return Cloud(centre + np.vstack([reach, -reach]), np.full(4, 0.25))

    def take(self, chosen: np.ndarray | slice) -> Cloud:
        return Cloud(self.xy[chosen], self.weights[chosen])

    def distances(self, other: Cloud) -> Floats:
        """The weight of the pairs in each of `BINS`."""
        total = np.zeros(len(BINS))
        for some in map(self.take, chunks(len(self.xy), 50_000 // len(other.xy))):
            total += _binned(cdist(some.xy, other.xy), np.outer(some.weights, other.weights))
        return total

    def own_distances(self, step: int) -> Floats:
        places = ((self.xy - self.xy.min(axis=0)) / step).round().astype(int)
        image = csr_matrix((self.weights, tuple(places.T))).toarray()
        dx, dy = (step * np.arange(1 - size, size) for size in image.shape)
        return _binned(np.hypot(dx[:, None], dy), fftconvolve(image, image[::-1, ::-1]))


@dataclass(frozen=True)
class _Slice:
    """The nodes of the grid at one range."""

    range_: float  # cells
    basis: Floats
    eigenvalues: Floats
    spatial: Floats  # (nodes,) σ² for v = 1
    nugget: Floats
    log_density: Floats


class BruteForce:
    def __init__(self, fit: Fit) -> None:
        self._grid = fit.grid
        self._values, self._design = fit.plots.volumes, fit.plots.design
        self._outlines = fit.plots.outlines.mapped(fit.grid.to_cells)
        count = self._outlines.count
        self._plots = [Cloud.of(self._outlines.take(np.array([plot]))) for plot in range(count)]
        self._afar = [plot.from_afar() for plot in self._plots]
        self._centres = np.array([plot.xy.mean(axis=0) for plot in self._afar])
        radius = np.sqrt(self._outlines.areas.mean() / np.pi)
        self._near = 3 * radius
        self._dof = count - self._design.shape[1]

        pairs = np.argwhere(np.triu(cdist(self._centres, self._centres) < self._near + radius))
        close = np.array([self._plots[i].distances(self._plots[j]) for i, j in pairs])
        points = np.concatenate([plot.xy for plot in self._afar])
        apart = cdist(points, points)
        low, high = np.log([radius, np.hypot(*np.ptp(self._outlines.xy, axis=0))])
        edges = np.linspace(low, high, int((high - low) / LOG_RANGE_STEP) + 1)
        slices: list[_Slice] = []
        for range_ in np.exp((edges[:-1] + edges[1:]) / 2):
            correlation = np.exp(-3 / range_ * apart).reshape(count, 4, count, 4).mean(axis=(1, 3))
            exact = close @ np.exp(-3 / range_ * BINS)
            correlation[tuple(pairs.T)] = correlation[tuple(pairs.T[::-1])] = exact
            slices.append(self._slice(range_, correlation))
            self._peak = max(each.log_density.max() for each in slices)
            slices = [each for each in slices if self._weights(each).max() > LEAST_WEIGHT]
        self._slices = slices

    def range_quantiles(self, probabilities: list[float]) -> Floats:
        """In metres."""
        mass = np.array([self._weights(each).sum() for each in self._slices])
        logs = np.log([each.range_ * self._grid.cell for each in self._slices])
        return np.exp(np.interp(probabilities, (np.cumsum(mass) - mass / 2) / mass.sum(), logs))

    def quantiles(self, polygons: Outlines, height: float, probabilities: list[float]) -> Floats:
        """Of the volume per hectare on polygons that share no cell, taken together."""
        correlation, own, overlap, nugget = self._covariances(polygons.mapped(self._grid.to_cells))
        components = []
        for index, each in enumerate(self._slices):
            weights = self._weights(each)
            kept = weights > LEAST_WEIGHT
            s2, t2 = each.spatial[kept, None], each.nugget[kept, None]
            precision = 1 / (s2 * each.eigenvalues + t2)
            design, values = each.basis.T @ self._design, self._values @ each.basis
            k = s2 * (correlation[:, index] @ each.basis) + t2 * (overlap @ each.basis)
            covariance = np.linalg.inv(design.T * precision[:, None, :] @ design)
            beta = np.einsum("npq,nq->np", covariance, precision * values @ design)
            residuals = values - beta @ design.T
            rest = np.array([1, height]) - precision * k @ design
            variance = s2[:, 0] * own[index] + t2[:, 0] * nugget - (precision * k * k).sum(axis=1)
            variance += np.einsum("np,npq,nq->n", rest, covariance, rest)
            variance *= (precision * residuals**2).sum(axis=1) / self._dof
            mean = beta @ np.array([1, height]) + (precision * k * residuals).sum(axis=1)
            components.append([weights[kept], mean, np.sqrt(variance)])
        weight, mean, sd = np.hstack(components)

        def excess(x: float, probability: float) -> float:
            return weight @ stdtr(self._dof, (x - mean) / sd) / weight.sum() - probability

        ends = (mean - 9 * sd).min(), (mean + 9 * sd).max()
        return np.array([brentq(excess, *ends, args=(each,)) for each in probabilities])

    def _weights(self, each: _Slice) -> Floats:
        return np.exp(each.log_density - self._peak)

    def _slice(self, range_: float, correlation: Floats) -> _Slice:
        """The benchmark's plots share no cell, so D is diagonal."""
        root = np.sqrt([plot.weights @ plot.weights for plot in self._plots])
        eigenvalues, vectors = np.linalg.eigh(correlation / root / root[:, None])
        basis = vectors / root[:, None]
        share = expit(LOGITS)
        spatial, nugget = share / correlation.diagonal().mean(), (1 - share) / np.mean(root**2)
        variances = spatial[:, None] * eigenvalues + nugget[:, None]
        data = basis.T @ np.column_stack([self._design, self._values])
        products = data.T / variances[:, None, :] @ data
        of_design = np.linalg.slogdet(products[:, :-1, :-1])[1]
        log_residual = np.linalg.slogdet(products)[1] - of_design
        likelihood = -(np.log(variances).sum(axis=1) + of_design + self._dof * log_residual) / 2
        log_density = likelihood + np.log(share * (1 - share))
        return _Slice(range_, basis, eigenvalues, spatial, nugget, log_density)

    def _covariances(self, polygons: Outlines) -> tuple[Floats, Floats, Floats, float]:
        """C with each plot and with itself, per range; D with each plot and with itself."""
        kernel = np.exp(-3 * BINS[:, None] / [each.range_ for each in self._slices])
        step = int(np.ceil(np.ptp(polygons.xy, axis=0).max() / LATTICE))
        cloud, area = Cloud.of(polygons, step), polygons.areas.sum()
        correlation = []
        for plot, afar, centre in zip(self._plots, self._afar, self._centres):
            near = cdist(cloud.xy, centre[None, :])[:, 0] < self._near
            distances = cloud.take(near).distances(plot) + cloud.take(~near).distances(afar)
            correlation.append(distances @ kernel)

        pieces = area_fractions.cut(polygons)
        nugget = sum(cells.share @ cells.share for cells in area_fractions.cells(pieces)) / area**2
        overlap = np.zeros(len(self._plots))
        windows = area_fractions.windows(pieces), area_fractions.windows(self._outlines)
        for part, plot_index in zip(*neighbours.meeting(*windows)):
            piece, plot = pieces.only(np.array([part])), self._plots[plot_index]
            cells = Cloud.of(piece)
            _, mine, theirs = np.intersect1d(cells.keys, plot.keys, return_indices=True)
            shared = cells.weights[mine] @ plot.weights[theirs]
            overlap[plot_index] += shared * piece.areas.sum() / area
        return np.array(correlation), cloud.own_distances(step) @ kernel, overlap, nugget


def _binned(distances: Floats, weights: Floats) -> Floats:
    places = (np.log1p(distances.ravel()) / BIN + 0.5).astype(np.int64)
    return np.bincount(places, weights.ravel(), len(BINS)).astype(float)
