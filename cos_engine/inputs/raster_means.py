"""A raster's exact means over polygons and squares."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy.sparse import csr_matrix

from ..base.arrays import Floats, Ints, chunks, expand, offsets, run_of, run_starts, sums_by
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..geometry import area_fractions
from ..geometry.area_fractions import Cover, Runs
from ..geometry.outlines import Outlines
from .raster import READ_SIDE, SPOILT, Raster

T = TypeVar("T")
# Per polygon: the mean, the share with data, the spoilt cells, and a row of further measures.
Means = tuple[Floats, Floats, Floats, Floats]
CELLS_PER_STEP = 40  # that can be read in the time of one step of a cover
CELLS_PER_READ = 60_000  # that cost as much as one more read


@dataclass(frozen=True)
class _CellsUnderPieces:
    """The cells of a raster under some pieces of polygons, in windows that are laid end to end."""

    owners: Ints  # (pieces,)
    runs: Runs  # whose columns count through all windows
    values: Floats  # (cells + 1,)
    measures: np.ndarray  # (measures, cells + 1)


def means(raster: Raster, outlines: Outlines, progress: Progress = SILENT) -> Means:
    """Return each polygon's area-weighted mean over the cells with data, among its `Means`."""
    cutting, reading = progress.split(1, 12)
    pieces, areas = _on_raster(raster, outlines, cutting)
    totals = np.zeros((3 + raster._measure_count, outlines.count))
    for owners, sums in _in_batches(_sums, raster, pieces, reading):
        np.add.at(totals.T, owners, sums.T)
    return _averages(totals, areas)


def cells_under(raster: Raster, outlines: Outlines, progress: Progress = SILENT) -> list[Floats]:
    """Return the values of the cells that each polygon touches, ascending."""

    def touched(under: _CellsUnderPieces) -> tuple[Ints, list[Floats]]:
        run, cell = expand(under.runs.column, under.runs.length)
        ends = np.searchsorted(under.runs.piece[run], np.arange(1, len(under.owners)))
        return under.owners, np.split(under.values[cell], ends)

    found = [[np.empty(0)] for _ in range(outlines.count)]
    pieces, _ = _on_raster(raster, outlines, SILENT)
    for owners, values in _in_batches(touched, raster, pieces, progress.held(0)):
        for owner, cells in zip(owners, values):
            found[owner].append(cells[np.isfinite(cells)])
    return [np.sort(np.concatenate(each)) for each in found]


def _on_raster(raster: Raster, outlines: Outlines, progress: Progress) -> tuple[Outlines, Floats]:
    rows, columns = raster.shape
    return area_fractions.on_cells(outlines, raster._to_cells, (0, 0, columns, rows), progress)


def _in_batches(
    work: Callable[[_CellsUnderPieces], T], raster: Raster, pieces: Outlines, progress: Progress
) -> Iterator[T]:
    """Read the cells under the pieces batch by batch, and yield what ``work`` makes of each.

    The pieces of a tile share one read if they lie close, and a batch is some reads.
    """
    frames = area_fractions.windows(pieces)
    if not len(frames):
        return iter(())
    tiles = area_fractions.tiles(frames)
    order = np.argsort(tiles, kind="stable")
    efforts, frames = area_fractions.efforts(pieces, frames)[order], frames[order]
    starts = _first_of_each_read(frames, run_starts(tiles[order]), raster)
    lows = np.minimum.reduceat(frames[:, :2], starts) - raster._margin
    highs = np.maximum.reduceat(frames[:, 2:], starts) + raster._margin
    edges, sizes = np.append(starts, len(order)), highs - lows

    def read(batch: slice) -> tuple[slice, list[Floats]]:
        return batch, list(map(raster._window, lows[batch], highs[batch]))

    def worked(item: tuple[slice, list[Floats]]) -> T:
        """Lay a batch's windows end to end, find its pieces' cells in them, and do the work."""
        batch, windows = item
        ours = slice(edges[batch.start], edges[batch.stop])
        cover = Cover.of(pieces, order[ours], frames[ours, :2], frames[ours, 3] - frames[ours, 1])
        runs, ends = cover.runs(), offsets([window.size for window in windows])
        window = run_of(edges[batch.start + 1 : batch.stop + 1] - ours.start).take(runs.piece)
        widths = sizes[batch, 0]
        origins = ends[:-1] - lows[batch, 1] * widths - lows[batch, 0]
        runs.column[:] += origins.take(window) + runs.row * widths.take(window)
        values = np.zeros(ends[-1] + 1)
        for each, span in zip(windows, map(slice, ends, ends[1:])):
            values[span].reshape(each.shape)[...] = each
        measures = raster._measures(values, [each.shape for each in windows])
        return work(_CellsUnderPieces(pieces.owners[order[ours]], runs, values, measures))

    cells = sizes.prod(axis=1) * (1 + raster._measure_count)
    batches = area_fractions.batches(np.add.reduceat(efforts, starts) + cells // CELLS_PER_STEP)
    return mapped(worked, map(read, batches), len(batches), progress, are_brief=True)


def _first_of_each_read(frames: Ints, tiles: Ints, raster: Raster) -> Ints:
    """Return the first piece of each tile, and also the others where they lie far apart."""

    def cost(lows: Ints, highs: Ints) -> Ints:
        cells = (highs - lows + 2 * raster._margin).prod(axis=1)
        return cells * (1 + raster._measure_count) + CELLS_PER_READ

    lows, highs = frames[:, :2], frames[:, 2:]
    together = cost(np.minimum.reduceat(lows, tiles), np.maximum.reduceat(highs, tiles))
    are_apart = np.add.reduceat(cost(lows, highs), tiles) < together
    return np.union1d(tiles, np.flatnonzero(are_apart.repeat(np.diff(tiles, append=len(lows)))))


def _sums(under: _CellsUnderPieces) -> tuple[Ints, Floats]:
    """Return each piece's polygon, and its sums in the rows that `_averages` takes."""
    count = len(under.owners)
    totals = np.zeros((3 + len(under.measures), count))

    def add(runs: Runs) -> Runs:
        """Add the runs that have data throughout to the totals, and return the others."""
        with np.errstate(invalid="ignore"):
            values, *measures = _sums_along(runs, [under.values, *under.measures])
        gaps = np.flatnonzero(~np.isfinite(values))
        sums = [values, runs.length.astype(float), *measures]
        for into, each in zip([*totals[:2], *totals[3:]], sums):
            each[gaps] = 0
            into += sums_by(runs.piece, each * runs.share, count)
        return runs.take(gaps)

    if len((broken := add(under.runs)).piece):
        missing = add(broken.cells())
        totals[2] = sums_by(missing.piece, under.values[missing.column] == SPOILT, count)
    return under.owners, totals


def _sums_along(runs: Runs, layers: list[Floats]) -> list[Floats]:
    """Return each layer's sum over each run."""
    # In order, since reduceat adds up what lies between them too.
    long = np.flatnonzero(runs.length > 1)
    long = long[np.argsort(runs.column[long], kind="stable")]
    ends = runs.column[long].repeat(2)
    ends[1::2] += runs.length[long]
    found = [layer.take(runs.column) for layer in layers]
    for sums, layer in zip(found, layers):
        sums[long] = np.add.reduceat(layer, ends)[::2]
    return found


def square_means(raster: Raster, xs: Floats, ys: Floats, progress: Progress) -> Means:
    """Return `means` for the squares between ascending ``xs`` and descending ``ys``, row by row."""
    (a, b), (c, d) = raster._axes
    side = xs[1] - xs[0]
    if not raster._is_affine or b or c or side > READ_SIDE * min(abs(a), abs(d)):
        corners = np.stack(np.meshgrid(xs[:-1], ys[:-1]), axis=-1).reshape(-1, 2)
        return means(raster, Outlines.squares(corners, side), progress)

    row_bands = _bands((ys - raster._origin[1]) / d, raster.shape[0])
    column_bands = _bands((xs - raster._origin[0]) / a, raster.shape[1])
    totals = np.zeros((3 + raster._measure_count, len(ys) - 1, len(xs) - 1))
    for done, (rows, top, down) in enumerate(row_bands):
        for columns, left, across in column_bands:
            progress(done / len(row_bands))
            low = np.array([left, top])
            high = low + np.array([across.shape[1], down.shape[1]])
            values = raster._window(low - raster._margin, high + raster._margin)
            measures = raster._measures(values.ravel(), [values.shape]).reshape(-1, *values.shape)
            measures, values = raster._inner(measures), raster._inner(values)
            known = np.isfinite(values)
            for into, cells in zip([*totals[:2], *totals[3:]], [values, known, *measures]):
                into[rows, columns] = down @ np.where(known, cells, 0) @ across.T
    return _averages(totals.reshape(len(totals), -1), side**2 / abs(a * d))


def _bands(edges: Floats, cells: int) -> list[tuple[slice, int, csr_matrix]]:
    """Group the strips between ``edges`` into bands that are small enough for one read.

    Return for each band its strips, its first cell, and the share of each cell in each strip.
    """
    low, high = np.sort(np.clip([edges[:-1], edges[1:]], 0, cells), axis=0)
    bands = []
    for strips in chunks(len(low), int(READ_SIDE / abs(edges[1] - edges[0]))):
        borders = np.arange(int(low[strips].min()), np.ceil(high[strips].max()) + 1)
        cover = np.diff(np.clip(borders, low[strips, None], high[strips, None]))
        cover[cover < 1e-8 * min(cover.max(initial=0.0), 1.0)] = 0.0  # rounding of the edges
        if cover.any():
            bands.append((strips, int(borders[0]), csr_matrix(cover)))
    return bands


def _averages(totals: Floats, areas: Floats | float) -> Means:
    """Turn rows of sums into `Means`: those of values, covers, spoilt cells and measures."""
    has_data = totals[1] > 0
    found = np.divide(totals, totals[1], out=np.full(totals.shape, np.nan), where=has_data)
    cover = np.divide(totals[1], areas, out=np.zeros(len(has_data)), where=has_data)
    return found[0], np.minimum(cover.round(9), 1.0), totals[2], found[3:].T
