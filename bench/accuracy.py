"""How far the engine's medians and bounds are from brute force, on a sample of a large storm.

It recomputes 30 polygons, 5 groups and the total. The sample has the largest polygons, the smallest
and those nearest a plot. The tolerance is 2% of the interval's width; ``ten-gails`` is off by 0.1%,
``national`` by 0.2% and ``large`` by less than 0.1%.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from qgis.core import QgsRasterLayer, QgsVectorLayer
from scipy.spatial import cKDTree

from blowdown import cos_engine
from blowdown.cos_engine.base.arrays import Floats, Ints
from blowdown.cos_engine.geometry.outlines import Outlines
from blowdown.cos_engine.geometry.repair import read_polygons
from blowdown.layers.read.rasters import RasterSource

from .bruteforce import BruteForce
from .rows import noted
from .scenes import RADIUS, Recipe

PROBABILITIES = [0.025, 0.5, 0.975]
TARGET = 0.02  # of the interval's width


def accuracy(work: str, recipe: Recipe) -> Iterator[str]:
    scene = recipe.scene()
    heights = RasterSource.of(QgsRasterLayer(str(scene.chm))).open()
    model = cos_engine.fit(heights, *_read(scene.plots, "volume"), radius=RADIUS)
    geometries, groups = _read(scene.blowdowns, "region")
    loss = model.predict(geometries, groups=groups)
    polygons, brute_force = read_polygons(geometries)[0], BruteForce(model._fit)

    def error(found: Floats, members: Ints) -> float:
        area = loss.area[members].sum()
        height = loss.height[members] @ loss.area[members] / area
        wanted = area * brute_force.quantiles(polygons.take(members), height, PROBABILITIES)
        return np.abs(found - np.maximum(wanted, 0)).max() / np.ptp(wanted)

    each, totals = (
        np.column_stack([of.quantile(p) for p in PROBABILITIES]) for of in (loss, loss.totals)
    )
    sample = _sample(polygons, model._fit.plots.outlines)
    some_groups = np.unique(loss.group[sample])[:5]
    errors = {
        f"polygons ({len(sample)})": max(error(each[i], np.array([i])) for i in sample),
        f"groups ({len(some_groups)})": max(
            error(totals[group], np.flatnonzero(loss.group == group)) for group in some_groups
        ),
        "total": error(totals[-1], np.arange(polygons.count)),
    }
    verdict = "  missed" if max(errors.values()) > TARGET else ""
    text = ", ".join(f"{name} {value:.2%}" for name, value in errors.items())
    yield noted(work, f"worst error, of the interval's width: {text}{verdict}")

    found = model.parameters()["range"]
    lower, median, upper = brute_force.range_quantiles(PROBABILITIES)
    yield noted(
        "",
        f"range {found.median:.0f} m ({found.lower:.0f} to {found.upper:.0f}); "
        f"on a dense grid {median:.0f} m ({lower:.0f} to {upper:.0f})",
    )


def _sample(polygons: Outlines, plots: Outlines) -> Ints:
    """The largest, the smallest, those nearest a plot, and any."""
    distance = cKDTree(plots.xy).query(polygons.xy[polygons.ring_starts[:-1]])[0]
    by_size = np.argsort(polygons.areas)
    any_ = np.random.default_rng(0).permutation(polygons.count)[:16]
    return np.unique([*by_size[:2], *by_size[-2:], *np.argsort(distance)[:10], *any_])


def _read(path: Path, field: str) -> tuple[list[bytes], list]:
    layer = QgsVectorLayer(str(path))
    features = list(layer.getFeatures())
    return [bytes(each.geometry().asWkb()) for each in features], [each[field] for each in features]
