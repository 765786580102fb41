"""A stand map of the small forest, and its model done the plain, dense way."""

from functools import cache

import numpy as np
import oracle
from scenes import CELL, LEFT, TOP, forest, rectangle
from scipy.signal import fftconvolve
from scipy.special import expit
from shapely.geometry import Point
from shapely.ops import unary_union

from blowdown import cos_engine


@cache
def stand_map():
    """Return 30 stands of unequal size that fill the raster, and volumes that are 12% too high."""
    random, scene = np.random.default_rng(3), forest()
    stands = []
    for bottom in range(0, 360, 72):
        edges = np.linspace(0, 480, 7) + np.r_[0, random.uniform(-25, 25, 5), 0]
        stands += [rectangle(a, bottom, b, bottom + 72) for a, b in zip(edges, edges[1:])]
    heights = weights_of(stands).reshape(30, -1) @ scene.heights.ravel()
    return stands, 1.12 * (40 + 25 * heights) * random.normal(1, 0.15, 30)


def stands(**changes):
    polygons, volumes = stand_map()
    return cos_engine.Stands(**{"polygons": polygons, "volumes": volumes, **changes})


def fit(plots=0, register=None, **keywords):
    """Fit the stand map, beside the forest's first few plots."""
    scene = forest()
    some = scene.plots[:plots], scene.volumes[:plots]
    return cos_engine.fit(scene.raster, *some, stands=register or stands(), **keywords)


fitted = cache(fit)


def weights_of(shapes):
    found = np.zeros((len(shapes), *forest().heights.shape))
    for weights, shape in zip(found, shapes):
        for (column, row), share in oracle.cover(shape, LEFT, TOP, CELL).items():
            if share > 1e-9:
                weights[row, column] = share
    return found / found.sum(axis=(1, 2), keepdims=True)


def dense(plots, targets, points=(8, 9, 9, 12), bias=25.0):
    """Return the posterior of the targets' volumes per hectare, and then of their total's.

    The bias and the intercept's prior are terms of one dense covariance here, and not coefficients.
    """
    scene, (polygons, volumes) = forest(), stand_map()
    observed, y = [*scene.plots[:plots], *polygons], np.append(scene.volumes[:plots], volumes)
    usual = Point(LEFT + 101, TOP - 101).buffer(np.sqrt(500 / np.pi), 64)
    weights, n = weights_of([*observed, *targets, usual]), len(y)
    flat = weights.reshape(len(weights), -1)
    heights = (flat @ scene.heights.ravel())[:-1]
    scales = np.sqrt(np.maximum(heights / heights[:n].mean(), 0.25))
    areas = np.array([each.area for each in targets])
    rows = np.vstack([np.eye(len(heights)), np.append(np.zeros(n), areas / areas.sum())])
    x, scaled = (rows @ heights)[:, None], rows * scales
    m = np.zeros(len(rows))
    m[plots:n] = y.mean() * scales[plots:n] ** 2
    fixed = (np.log1p(bias / 100) / 1.96) ** 2 * np.outer(m, m) + (0.5 * y.mean()) ** 2

    def middles(low, high, count):
        return low + (high - low) * (np.arange(count) + 0.5) / count

    left, bottom, right, top = unary_union(observed).bounds
    span = np.log([np.sqrt(500 / np.pi), np.hypot(right - left, top - bottom)])
    axes = middles(-5, 5, points[1]), middles(-4, 4, points[2]), middles(0, 1, points[3])
    logit, normal, place = (each.ravel() for each in np.meshgrid(*axes))
    v, e = (0.25 * y.mean() * np.exp(0.35 * normal)) ** 2, 0.05 * 10**place
    lags = CELL * np.hypot(*np.mgrid[-89:90, -119:120])
    d, found = flat @ flat.T, []
    for range_ in np.exp(middles(*span, points[0])):
        smooth = fftconvolve(weights, oracle.rho(lags, range_)[None], "same", axes=(1, 2))
        c = flat @ smooth.reshape(flat.shape).T
        spatial, nugget = (scaled @ (it / it[-1, -1])[:-1, :-1] @ scaled.T for it in (c, d))
        joint = np.multiply.outer(v * expit(logit), spatial) + fixed
        joint += np.multiply.outer(v * expit(-logit), nugget)
        joint += np.multiply.outer(e**2, np.diag(m**2))
        inverse, k = np.linalg.inv(joint[:, :n, :n]), joint[:, n:, :n]
        information = (inverse @ x[:n, 0]) @ x[:n]
        residual = y - (inverse @ y) @ x[:n] / information * x[:n, 0]
        solved, gain = (inverse @ residual[..., None])[..., 0], k @ inverse
        logs = np.linalg.slogdet(inverse)[1] - np.log(information[:, 0]) - solved @ y - normal**2
        rest = x[n:, 0] - gain @ x[:n, 0]
        mean = gain @ y + rest * ((inverse @ y) @ x[:n] / information)
        variance = np.diagonal(joint, axis1=1, axis2=2)[:, n:] - (gain * k).sum(axis=2)
        sds = np.sqrt(variance + rest**2 / information)
        logs = logs / 2 + np.log(expit(logit) * expit(-logit))
        found.append((logs, np.column_stack([v, e, 0 * e + range_]), mean, sds))
    logs, *rest = map(np.concatenate, zip(*found))
    kept = logs > logs.max() - 12
    chances = np.exp(logs[kept] - logs.max())
    return oracle.Posterior(chances / chances.sum(), *(each[kept] for each in rest))
