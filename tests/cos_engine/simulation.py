"""Twenty polygons with damage ranges, and a plain simulation of their loss."""

from functools import cache

import numpy as np
from scenes import forest, rectangle
from scipy.special import ndtr

from blowdown.cos_engine import Options

DRAWS = 200_000
POLYGONS = [rectangle(x, y, x + 30, y + 22) for x in range(10, 460, 90) for y in (8, 100, 190, 280)]
POLYGONS[0] = rectangle(45, 130, 180, 185)  # most of its group
GROUPS = np.array(list("aaaabbbbbbbbcccccccd"))
RANGES = np.resize([(20, 60), (0, 20), (60, 100), (40, 40), (100, 100)], (20, 2))
DAMAGE = [f"{low}-{high}" for low, high in RANGES]
SUMS = np.array([*(name == GROUPS for name in "abcd"), GROUPS != ""], dtype=float)


@cache
def fitted(canopy="height"):
    return forest().fit(options=Options(canopy=canopy))


@cache
def standing(canopy):
    return fitted(canopy).predict(POLYGONS).draws(DRAWS)


@cache
def shares():
    random = np.random.default_rng(5)
    normal = 0.51 * random.normal(size=(DRAWS, 1)) + 0.86 * random.normal(size=(DRAWS, 20))
    return ndtr(normal)


def stock(canopy="height", growth=0.0, error=0.0):
    """(draws, polygons) of F × V."""
    sd = np.hypot(np.log(1 + error / 100) / 1.96, np.log(1 + growth / 100) / 4)
    normal = np.random.default_rng(6).normal(size=(DRAWS, 1))
    return (1 + growth / 100) * np.exp(sd * normal) * standing(canopy)


def simulated(canopy="height", ranges=True, growth=0.0, error=0.0):
    """(draws, polygons) of F × d × V."""
    fallen = (RANGES[:, 0] + np.ptp(RANGES, axis=1) * shares()) / 100 if ranges else 1
    return fallen * stock(canopy, growth, error)


def quantiles(draws, weights=None, level=0.95):
    if weights is None:
        return np.maximum(np.quantile(draws, (0.5, 0.5 - level / 2, 0.5 + level / 2), axis=0), 0)
    kept = weights > 1e-6 * weights.max()
    columns, weights = np.ascontiguousarray(draws[kept].T), weights[kept] / weights[kept].sum()
    wanted, found = (0.5, 0.5 - level / 2, 0.5 + level / 2), []
    for column in columns:
        order = np.argsort(column)
        found.append(column[order[np.searchsorted(np.cumsum(weights[order]), wanted)]])
    return np.maximum(np.transpose(found), 0)


def likelihood(harvests, receipts):
    """Of each draw of the lots' harvests, whose receipts err by 15% of them."""
    sds = np.abs(harvests) * 15 / 196
    logs = np.sum(-(((receipts - harvests) / sds) ** 2) / 2 - np.log(sds), axis=1)
    weights = np.exp(logs - logs.max())
    assert weights.sum() ** 2 / (weights**2).sum() > 3000
    return weights


def predicted(canopy="height", **assumed):
    return fitted(canopy).predict(POLYGONS, groups=GROUPS, **assumed)


@cache
def mixed():
    scene = forest()
    spruce = np.clip(
        np.linspace(0.1, 0.8, 24) + np.random.default_rng(2).normal(0, 0.1, 24), 0, 0.85
    )
    parts = {"spruce": spruce, "beech": 0.85 - spruce, "yew": 0 * spruce}
    species = {name: share * scene.volumes for name, share in parts.items()}
    return scene.fit(species=species), species
