"""A made-up storm with a known truth, to try things on."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import scipy.fft
from scipy.ndimage import maximum_filter
from scipy.sparse import csr_matrix
from scipy.spatial import Voronoi, cKDTree
from scipy.special import ndtr
from shapely.geometry import MultiPoint, Point, Polygon, box

from .base.arrays import Bools, Floats
from .evidence.stands import Stands
from .geometry import area_fractions
from .geometry.grid import Grid
from .geometry.neighbours import share_area
from .geometry.outlines import Outlines
from .geometry.repair import read_polygons
from .inputs.damage import read_damage
from .inputs.raster import Raster
from .inputs.raster_means import means
from .loss.damage import draw_shares

CELL = 2.0
ROWS, COLUMNS = 1000, 1500
LEFT, TOP = 412_000.0, 5_172_000.0  # believable in UTM zone 33N
WIDTH, LENGTH = COLUMNS * CELL, ROWS * CELL  # metres
ORIGIN, FRAME = (LEFT, TOP), box(LEFT, TOP - LENGTH, LEFT + WIDTH, TOP)
RADIUS = 15.0
PLOT_COUNT = 48
BLOWDOWN_COUNT = 150
DAMAGE_CLASSES = "1=0-20; 2=20-60; 3=60-100"
HARVEST_FACTOR = 0.8
STORM_YEAR, PLAN_YEAR = 2025, 2020


@dataclass(frozen=True, eq=False)
class Storm:
    """The inputs of a made-up storm, and the true loss that an estimate can be held against."""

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
    species: dict[str, Floats]  # each one's part of the volumes
    stands: Stands  # of a plan of 2020, which is 12% too low for its time; the storm is in 2025
    damage: list[int] | None = None  # each blowdown's class, if not every tree fell
    lots: list[str | None] | None = None  # of the blowdowns that are cleared
    hauled: Floats | None = None  # a lot's receipt, at its first blowdown


def example_storm(seed: int = 7, *, partial: bool = False) -> Storm:
    """Make 3 × 2 km of mountain forest, with 48 plots and up to 150 blowdowns.

    With ``partial``, only a share of each blowdown fell, and a few lots have been hauled.
    """
    rng = np.random.default_rng(seed)
    trees, undergrowth, is_meadow, stand_centres = _trees(rng)
    before = np.maximum(_crowns(trees), undergrowth).round(1)
    # A stem's volume follows its height, up to its girth and site effects that are alike nearby.
    site = gaussian_field(rng, (ROWS // 5, COLUMNS // 5), 900 / (5 * CELL))
    form = 6.5e-4 * (1 + 0.08 * _enlarged(site, 5)) * rng.lognormal(0, 0.3, before.shape)
    stock = (form * trees**2.5 / CELL**2) * 10_000 + 4 * undergrowth
    heights, truth, meadow = (Raster(each, ORIGIN, CELL) for each in (before, stock, is_meadow))

    blowdowns = _blowdowns(rng, heights, meadow)
    outlines, _ = read_polygons(blowdowns)
    fallen = _cover(outlines, np.ones(outlines.count)) > 0.5
    after = before.copy()
    after[fallen] = rng.gamma(2.0, 0.5, fallen.sum()).round(1)
    centres = _plot_centres(rng, heights, fallen, meadow)
    parcels = _cells_around(rng.uniform(FRAME.bounds[:2], FRAME.bounds[2:], (24, 2)))
    thirds = [int(3 * (polygon.centroid.x - LEFT) / WIDTH) for polygon in blowdowns]
    volumes = np.maximum(means(truth, Outlines.circles(centres, RADIUS))[0], 0).round()
    storm = Storm(
        heights,
        before,
        after,
        ORIGIN,
        CELL,
        [Point(*centre) for centre in centres.tolist()],
        RADIUS,
        volumes,
        blowdowns,
        [("West", "Middle", "East")[third] for third in thirds],
        np.maximum(means(truth, outlines)[0], 0) * outlines.areas / 10_000,
        parcels,
        [f"Owner {'ABCDEF'[index % 6]}" for index in range(len(parcels))],
        _species(rng, centres, volumes),
        _stand_map(np.random.default_rng([seed, 1]), stand_centres, truth),
    )
    return _partly_thrown(rng, storm) if partial else storm


def _stand_map(rng: np.random.Generator, centres: Floats, truth: Raster) -> Stands:
    """Write the stands' true volumes into a plan, as an assessor who guesses low would have."""
    polygons = _cells_around(centres)
    volumes = means(truth, read_polygons(polygons)[0])[0] / 1.025 ** (STORM_YEAR - PLAN_YEAR)
    volumes = (volumes * 0.88 * rng.normal(1, 0.15, len(volumes))).clip(0).round(-1)
    species = _species(rng, centres, volumes)
    return Stands(polygons, volumes, years=[PLAN_YEAR] * len(volumes), species=species)


def _species(rng: np.random.Generator, centres: Floats, volumes: Floats) -> dict[str, Floats]:
    """Split the plots' volumes into spruce, some larch, and beech that increases to the west."""
    west = 1 - (centres[:, 0] - LEFT) / WIDTH
    parts = rng.gamma([np.full(len(west), 9.0), 1 + 6 * west, np.full(len(west), 1.2)])
    _, beech, larch = (volumes * parts / parts.sum(axis=0)).round()
    return {"spruce": volumes - beech - larch, "beech": beech, "larch": larch}


def _partly_thrown(rng: np.random.Generator, storm: Storm) -> Storm:
    """Give each blowdown a damage class and a true share within it, and haul four lots."""
    count = len(storm.blowdowns)
    classes = rng.choice([1, 2, 3], count, p=[0.1, 0.25, 0.65]).tolist()
    damage = read_damage(classes, DAMAGE_CLASSES, [""] * count)
    [shares] = draw_shares(damage, 1, rng)
    losses, hauled = shares * storm.true_loss, np.full(count, np.nan)
    lots: list[str | None] = [None] * count
    for number, lot in enumerate(np.argsort(-losses)[2:14].reshape(4, 3).tolist(), 1):
        hauled[min(lot)] = round(HARVEST_FACTOR * losses[lot].sum() * rng.normal(1, 0.05))
        for index in lot:
            lots[index] = f"Lot {number}"
    spared = ndtr(_smooth(rng, 3)) > _cover(read_polygons(storm.blowdowns)[0], shares)
    after = np.where(spared, storm.before, storm.after)
    return replace(storm, after=after, true_loss=losses, damage=classes, lots=lots, hauled=hauled)


def gaussian_field(rng: np.random.Generator, shape: tuple[int, ...], range_: float) -> Floats:
    """Draw a field of unit variance and correlation exp(-3 d / range), with d in cells.

    The method is circulant embedding.
    """
    rows, columns = (scipy.fft.next_fast_len(side + int(2 * range_), real=True) for side in shape)
    dy, dx = (np.minimum(np.arange(n), n - np.arange(n)) for n in (rows, columns))
    spectrum = scipy.fft.rfft2(np.exp(-3 / range_ * np.hypot(dy[:, None], dx))).real
    noise = scipy.fft.rfft2(rng.standard_normal((rows, columns)))
    field = scipy.fft.irfft2(noise * np.sqrt(np.maximum(spectrum, 0)), (rows, columns))
    return field[: shape[0], : shape[1]]


def _enlarged(values: np.ndarray, factor: int) -> np.ndarray:
    return values.repeat(factor, axis=0).repeat(factor, axis=1)


def _smooth(rng: np.random.Generator, size: float, step: int = 1) -> Floats:
    """Draw noise of unit variance with bumps ``size`` cells across, at every ``step``-th cell."""

    def bumps(cells: int) -> csr_matrix:
        position = np.arange(0, cells, step) / size
        knot = position.astype(int)[:, None] + np.arange(4)
        height = np.exp(-2 * (knot - 1 - position[:, None]) ** 2)
        height /= np.linalg.norm(height, axis=1, keepdims=True)
        return csr_matrix((height.ravel(), knot.ravel(), 4 * np.arange(len(position) + 1)))

    down, across = bumps(ROWS), bumps(COLUMNS)
    return down @ (across @ rng.standard_normal((across.shape[1], down.shape[1]))).T


def _trees(rng: np.random.Generator) -> tuple[Floats, Floats, Bools, Floats]:
    """Draw stands of different ages and densities, and a valley of meadows between them.

    Return three rasters: the height of the tree whose stem stands in each cell or else 0, the
    height of the undergrowth, and where the meadows are. Last come the stands' centres.
    """
    row, column = np.mgrid[:ROWS:2, :COLUMNS:2]
    wobbly = np.stack([axis + 9 * _smooth(rng, 40, 2) for axis in (row, column)], axis=-1)
    seeds = rng.uniform(0, (ROWS, COLUMNS), (170, 2))
    stand = cKDTree(seeds).query(wobbly)[1]
    valley = ROWS * (0.56 + 0.1 * np.sin(column / 210 + 1))
    meadow = np.abs(row - valley) < 42 + 13 * _smooth(rng, 60, 2) + 2 * _smooth(rng, 6, 2)
    height = (10 + 26 * rng.beta(2.6, 1.7, 170))[stand] + 1.5 * _smooth(rng, 25, 2)
    stocking = rng.uniform(0.5, 1.1, 170)[stand] + 0.12 * _smooth(rng, 8, 2)
    undergrowth = height * (rng.uniform(0.2, 0.6, 170)[stand] + 0.05 * _smooth(rng, 3, 2))
    height, stocking, undergrowth = (
        _enlarged(np.where(meadow, 0, each), 2) for each in (height, stocking, undergrowth)
    )
    luck = rng.random(height.shape)  # stems keep their distance
    stems = (luck == maximum_filter(luck, 3)) & (rng.random(height.shape) < stocking)
    trees = stems * height * np.clip(rng.normal(1, 0.12, height.shape), 0.5, 1.25)
    centres = seeds[:, ::-1] * (CELL, -CELL) + ORIGIN
    return trees, np.maximum(undergrowth, 0.2), _enlarged(meadow, 2), centres


def _crowns(trees: Floats) -> Floats:
    """Return the canopy's height. A crown is a cone on its tree's upper half, wider if taller."""
    padded = np.pad(trees.astype(np.float32), 2)
    canopy, radius = np.zeros(trees.shape, np.float32), 1.6 + 0.11 * padded
    for down, across in np.ndindex(5, 5):
        near = (slice(down, down + ROWS), slice(across, across + COLUMNS))
        out = np.float32(CELL * np.hypot(down - 2, across - 2)) / radius[near]
        np.maximum(canopy, padded[near] * (1 - 0.4 * out) * (out < 1), out=canopy)
    return canopy.astype(float)


def _blowdowns(rng: np.random.Generator, heights: Raster, meadow: Raster) -> list[Polygon]:
    """Draw ragged patches, stretched along the wind, in tall stands in a few gusts' tracks."""
    gusts = rng.uniform((300, 250), (WIDTH - 300, LENGTH - 250), (9, 2))
    inland = FRAME.buffer(-20)
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    waves = np.arange(2, 12)[:, None]
    wind = np.array([[np.cos(0.6), np.sin(0.6)], [-np.sin(0.6), np.cos(0.6)]])
    tried = []
    for area in np.sort(np.clip(rng.lognormal(7.0, 1.45, 4 * BLOWDOWN_COUNT), 40, 50_000))[::-1]:
        ripples = rng.normal(0, 0.3, waves.shape) / waves**0.9
        radii = np.exp((ripples * np.cos(waves * angles + rng.uniform(0, 7, waves.shape))).sum(0))
        ring = (radii * [np.cos(angles), np.sin(angles)]).T * (1.35, 0.75) @ wind
        centre = gusts[rng.integers(len(gusts))] + rng.normal(0, (260, 120)) @ wind
        ring = ring * np.sqrt(area / Polygon(ring).area) + centre * (1, -1) + ORIGIN
        tried.append(Polygon(ring.round(2)))
    outlines, _ = read_polygons(tried)
    tall = means(heights, outlines)[0] > 15
    wooded = means(meadow, outlines)[0] < 0.01
    boxes = outlines.part_boxes + 8 * np.array([-1, -1, 1, 1])
    kept: list[int] = []
    for index in np.flatnonzero(tall & wooded).tolist():
        polygon, near = tried[index], share_area(boxes[kept], boxes[index])
        apart = all(polygon.distance(tried[kept[other]]) > 8 for other in np.flatnonzero(near))
        if apart and polygon.is_valid and inland.contains(polygon):
            kept.append(index)
    return [tried[index] for index in rng.permutation(kept)[:BLOWDOWN_COUNT]]


def _plot_centres(
    rng: np.random.Generator, heights: Raster, fallen: Bools, meadow: Raster
) -> Floats:
    """Place plots in forest that still stands, near the blowdowns, as a crew would."""
    tried = rng.uniform(30, (WIDTH - 30, LENGTH - 30), (1200, 2)).round(1)
    distances, _ = cKDTree(np.argwhere(fallen)[:, ::-1] * CELL).query(
        tried, distance_upper_bound=150
    )
    tried = tried[(distances > RADIUS + 8) & np.isfinite(distances)] * (1, -1) + ORIGIN
    circles = Outlines.circles(tried, RADIUS)
    wooded = means(meadow, circles)[0] == 0
    kept = np.empty((0, 2))
    for centre in tried[wooded & (means(heights, circles)[0] > 8)]:
        if np.all(np.hypot(*(kept - centre).T) > 70):
            kept = np.vstack([kept, centre])
    return kept[:PLOT_COUNT]


def _cover(blowdowns: Outlines, weights: Floats) -> Floats:
    """Return a raster of the share of each cell that the blowdowns cover, times their weights."""

    cut, _ = area_fractions.on_cells(blowdowns, Grid(LEFT, TOP, CELL).to_cells)
    cover = np.zeros((ROWS + area_fractions.LARGEST, COLUMNS + area_fractions.LARGEST))
    for cells in area_fractions.cells(cut):
        np.add.at(cover, (cells.row, cells.column), cells.share * weights[cut.owners[cells.piece]])
    return cover[:ROWS, :COLUMNS]


def _cells_around(seeds: Floats) -> list[Polygon]:
    """Divide the landscape into the polygons that are nearest to each of some points."""
    far = seeds.mean(axis=0) + 50_000 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    cells = Voronoi(np.vstack([seeds, far]))
    corners = (cells.vertices[cells.regions[region]] for region in cells.point_region[: len(seeds)])
    return [MultiPoint(xy.tolist()).convex_hull.intersection(FRAME) for xy in corners]
