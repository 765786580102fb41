"""A made-up storm with a known truth, to try things on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy.fft
from scipy import ndimage
from scipy.spatial import Voronoi, cKDTree
from shapely.geometry import MultiPoint, Point, Polygon, box
from shapely.ops import unary_union
from shapely.prepared import prep

from . import fractions
from .arrays import Floats
from .grid import Grid
from .outlines import Outlines
from .raster import Raster, means
from .repair import read_polygons

CELL = 2.0
ROWS, COLUMNS = 1000, 1500
LEFT, TOP = 412_000.0, 5_172_000.0  # believable in UTM zone 33N
RADIUS = 15.0
PLOT_COUNT = 48
BLOWDOWN_COUNT = 150


@dataclass(frozen=True, eq=False)
class Storm:
    heights: Raster  # before the storm
    before: Floats  # (rows, columns) the same heights, in metres
    after: Floats
    origin: tuple[float, float]
    cell_size: float
    plots: list[Point]
    radius: float
    volumes: Floats  # m³/ha
    blowdowns: list[Polygon]
    districts: list[str]  # of each blowdown
    true_loss: Floats  # m³ in each blowdown
    parcels: list[Polygon]
    owners: list[str]  # of each parcel


def example_storm(seed: int = 3) -> Storm:
    """Three by two kilometres of mountain forest, with 48 plots and some 150 blowdowns."""
    random = np.random.default_rng(seed)
    before = _canopy(random)
    # Volume follows height, up to site effects that are alike nearby and single trees' noise.
    stock = 15 + 24 * before + 70 * gaussian_field(random, before.shape, 450 / CELL)
    stock += random.normal(0, 650, before.shape)
    heights, truth = (Raster(values, (LEFT, TOP), CELL) for values in (before, stock))

    blowdowns = _blowdowns(random, heights)
    outlines, _ = read_polygons(blowdowns)
    centres = _plot_centres(random, heights, blowdowns)
    parcels = _parcels(random)
    thirds = [int(3 * (polygon.centroid.x - LEFT) / (COLUMNS * CELL)) for polygon in blowdowns]
    return Storm(
        heights,
        before,
        np.where(_fallen(blowdowns), random.gamma(2.0, 0.5, before.shape).round(1), before),
        (LEFT, TOP),
        CELL,
        [Point(*centre) for centre in centres.tolist()],
        RADIUS,
        np.maximum(means(truth, Outlines.circles(centres, RADIUS))[0], 0).round(),
        blowdowns,
        [("West", "Middle", "East")[third] for third in thirds],
        means(truth, outlines)[0] * outlines.areas / 10_000,
        parcels,
        [f"Owner {'ABCDEF'[index % 6]}" for index in range(len(parcels))],
    )


def gaussian_field(random: np.random.Generator, shape: tuple[int, ...], range_: float) -> Floats:
    """Unit variance and correlation exp(-3 d / range), with d in cells, by circulant embedding."""
    rows, columns = (scipy.fft.next_fast_len(side + int(2 * range_), real=True) for side in shape)
    dy, dx = (np.minimum(np.arange(n), n - np.arange(n)) for n in (rows, columns))
    spectrum = scipy.fft.rfft2(np.exp(-3 / range_ * np.hypot(dy[:, None], dx))).real
    noise = scipy.fft.rfft2(random.standard_normal((rows, columns)))
    field = scipy.fft.irfft2(noise * np.sqrt(np.maximum(spectrum, 0)), (rows, columns))
    return field[: shape[0], : shape[1]]


def _smooth(random: np.random.Generator, size: float) -> Floats:
    """Noise of unit variance with features ``size`` cells across."""
    coarse = random.standard_normal((int(ROWS / size) + 3, int(COLUMNS / size) + 3))
    fine = ndimage.gaussian_filter(
        ndimage.zoom(coarse, size, order=1)[:ROWS, :COLUMNS], min(size / 3, 4)
    )
    return fine / fine.std()


def _canopy(random: np.random.Generator) -> Floats:
    """Stands of different ages, with crowns and gaps, on both sides of a valley of meadows."""
    row, column = np.mgrid[:ROWS, :COLUMNS]
    wobbly = np.stack([row + 9 * _smooth(random, 40), column + 9 * _smooth(random, 40)], axis=-1)
    seeds = random.uniform(0, (ROWS, COLUMNS), (170, 2))
    stand = cKDTree(seeds).query(wobbly[::2, ::2])[1].repeat(2, axis=0).repeat(2, axis=1)
    height = (7 + 28 * random.beta(2.6, 1.7, len(seeds)))[stand] + 1.5 * _smooth(random, 25)
    height *= np.clip(1 + 0.13 * _smooth(random, 2), 0, None)
    height *= np.clip(2.3 + _smooth(random, 6), 0.05, 1)
    valley = ROWS * (0.56 + 0.1 * np.sin(column / 210 + 1))
    meadow = np.abs(row - valley) < 42 + 16 * _smooth(random, 60)
    return np.where(meadow, 0.2, np.clip(height, 0, 48)).round(1)


def _blowdowns(random: np.random.Generator, heights: Raster) -> list[Polygon]:
    """Ragged patches, drawn out along the wind, in a few gusts' tracks and in tall stands."""
    gusts = random.uniform((300, 250), (COLUMNS * CELL - 300, ROWS * CELL - 250), (9, 2))
    inland = box(LEFT, TOP - ROWS * CELL, LEFT + COLUMNS * CELL, TOP).buffer(-20)
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    waves = np.arange(2, 12)[:, None]
    wind = np.array([[np.cos(0.6), np.sin(0.6)], [-np.sin(0.6), np.cos(0.6)]])
    tried = []
    for area in np.sort(np.clip(random.lognormal(7.0, 1.45, 3 * BLOWDOWN_COUNT), 40, 50_000))[::-1]:
        ripples = random.normal(0, 0.3, waves.shape) / waves**0.9
        radii = np.exp(
            (ripples * np.cos(waves * angles + random.uniform(0, 7, waves.shape))).sum(0)
        )
        ring = (radii * [np.cos(angles), np.sin(angles)]).T * (1.35, 0.75) @ wind
        centre = gusts[random.integers(len(gusts))] + random.normal(0, (260, 120)) @ wind
        ring = ring * np.sqrt(area / Polygon(ring).area) + centre * (1, -1) + (LEFT, TOP)
        tried.append(Polygon(ring.round(2)))
    mean_heights, _ = means(heights, read_polygons(tried)[0])
    kept: list[Polygon] = []
    for polygon, height in zip(tried, mean_heights):
        if height > 17 and polygon.is_valid and inland.contains(polygon):
            near = prep(polygon.buffer(8))
            if not any(map(near.intersects, kept)):
                kept.append(polygon)
    return [kept[index] for index in random.permutation(len(kept))[:BLOWDOWN_COUNT]]


def _plot_centres(random: np.random.Generator, heights: Raster, blowdowns: list[Polygon]) -> Floats:
    """In forest that still stands, near the blowdowns, as a crew would choose after the storm."""
    fallen = unary_union(blowdowns)
    too_close, near = prep(fallen.buffer(RADIUS + 5, 4)), prep(fallen.buffer(150, 4))
    tried = random.uniform(30, (COLUMNS * CELL - 30, ROWS * CELL - 30), (800, 2))
    tried = (tried * (1, -1) + (LEFT, TOP)).round(1)
    kept: list[Floats] = []
    for centre, height in zip(tried, means(heights, Outlines.circles(tried, RADIUS))[0]):
        point = Point(*centre)
        apart = all(np.hypot(*(centre - other)) > 70 for other in kept)
        if height > 8 and apart and near.contains(point) and not too_close.contains(point):
            kept.append(centre)
    return np.array(kept[:PLOT_COUNT])


def _fallen(blowdowns: list[Polygon]) -> np.ndarray:
    cut = fractions.cut(read_polygons(blowdowns)[0].mapped(Grid(LEFT, TOP, CELL).to_cells))
    cover = np.zeros((ROWS + fractions.LARGEST, COLUMNS + fractions.LARGEST))
    for stacks in fractions.batches(cut):
        for stack in stacks:
            for (column, row), window in zip(stack.corners, stack.cover):
                cover[row : row + len(window), column : column + len(window)] += window
    return cover[:ROWS, :COLUMNS] > 0.5


def _parcels(random: np.random.Generator) -> list[Polygon]:
    frame = box(LEFT, TOP - ROWS * CELL, LEFT + COLUMNS * CELL, TOP)
    seeds = random.uniform(frame.bounds[:2], frame.bounds[2:], (24, 2))
    far = seeds.mean(axis=0) + 50_000 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    cells = Voronoi(np.vstack([seeds, far]))
    corners = (cells.vertices[cells.regions[region]] for region in cells.point_region[: len(seeds)])
    return [MultiPoint(xy.tolist()).convex_hull.intersection(frame) for xy in corners]
