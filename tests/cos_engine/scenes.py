"""A small made forest for the tests, and the meaning of "the same result"."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import ndimage
from shapely.affinity import translate
from shapely.geometry import MultiPolygon, Point, Polygon, box

from blowdown import cos_engine

LEFT, TOP, CELL = 500_000.0, 5_200_000.0, 4.0
ROWS, COLUMNS = 90, 120
BOTTOM = TOP - ROWS * CELL
RADIUS = 9.0


def placed(geometry):
    """From metres east and north of the raster's bottom-left corner, to the map."""
    return translate(geometry, LEFT, BOTTOM)


def rectangle(x0, y0, x1, y1):
    return placed(box(x0, y0, x1, y1))


def blob(random, x, y, size):
    """A ragged polygon that is always valid."""
    angles = (np.arange(12) + random.uniform(0, 0.9, 12)) * np.pi / 6
    radii = size * random.uniform(0.4, 1, 12)
    return Polygon(np.column_stack([x + radii * np.cos(angles), y + radii * np.sin(angles)]))


def smooth(random, size, shape=(ROWS, COLUMNS)):
    field = ndimage.gaussian_filter(random.standard_normal(shape), size)
    return field / field.std()


@dataclass(frozen=True)
class Scene:
    heights: np.ndarray
    plots: list
    volumes: np.ndarray
    blowdowns: list
    groups: list

    @property
    def raster(self):
        return cos_engine.Raster(self.heights, (LEFT, TOP), CELL)

    @property
    def centres(self):
        return [plot.centroid for plot in self.plots]

    @property
    def plot_regions(self):
        return [side_of(plot) for plot in self.plots]

    @property
    def blowdown_regions(self):
        return [side_of(polygon) for polygon in self.blowdowns]

    def fit(self, raster=None, **keywords):
        return cos_engine.fit(raster or self.raster, self.plots, self.volumes, **keywords)

    def loss(self, raster=None, **keywords):
        return self.fit(raster, **keywords).predict(self.blowdowns, groups=self.groups)

    def but(self, **changes):
        return replace(self, **changes)

    def with_plots(self, plots, volumes):
        return self.but(plots=[*self.plots, *plots], volumes=np.append(self.volumes, volumes))


def side_of(geometry):
    return "West" if geometry.centroid.x < LEFT + 240 else "East"


@cache
def forest(seed=0):
    """480 × 360 m with 24 round plots, and blowdowns of every awkward shape. None overlap."""
    random = np.random.default_rng(seed)
    heights = np.clip(22 + 6 * smooth(random, 7) + random.normal(0, 2, (ROWS, COLUMNS)), 0, None)
    stock = 40 + 25 * heights + 70 * smooth(random, 9) + random.normal(0, 200, heights.shape)
    xy = np.array([(x, y) for x in range(40, 480, 80) for y in range(45, 360, 90)], dtype=float)
    xy += random.uniform(-22, 22, xy.shape)
    x, y = np.meshgrid((np.arange(COLUMNS) + 0.5) * CELL, (ROWS - 0.5 - np.arange(ROWS)) * CELL)
    volumes = np.array([stock[np.hypot(x - a, y - b) < RADIUS].mean() for a, b in xy])
    blowdowns = [
        blob(random, 90, 95, 42),
        box(161.2, 181.1, 162.7, 182.6),  # within one cell
        Polygon([(200, 20), (201, 20), (225, 75), (224, 75)]),  # a sliver
        box(300, 200, 352, 250).difference(box(312, 211, 339, 238)),
        MultiPolygon([blob(random, 30, 330, 14), blob(random, 450, 30, 14)]),
        box(352, 200, 371, 231),  # beside the one with the hole
        blob(random, *(xy[6] + (0, 12)), 13),  # across a plot's edge
    ]
    return Scene(
        heights,
        [placed(Point(*centre).buffer(RADIUS)) for centre in xy.tolist()],
        volumes,
        [placed(polygon) for polygon in blowdowns],
        ["a", "a", "b", "b", "a", "b", "c"],
    )


def summary(estimate, level=0.95):
    """(3, items): medians, lower and upper bounds."""
    return np.array([estimate.median, *estimate.interval(level)])


def disagreement(found, expected):
    """The largest error of a median or bound, as a share of the expected interval's width."""
    found, expected = (
        summary(each) if isinstance(each, cos_engine.Estimate) else np.asarray(each)
        for each in (found, expected)
    )
    assert found.shape == expected.shape
    return float(np.max(np.abs(found - expected) / (expected[2] - expected[1])))


def assert_same(found, expected, within=0.02):
    assert disagreement(found, expected) < within
    assert disagreement(found.totals, expected.totals) < within
