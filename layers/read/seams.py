"""Compares tiles where they meet: for collars that hide a neighbour, and for steps in height."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain, product
from typing import Any

import numpy as np

from ...cos_engine.frontend import Message, Progress, Rank, listing
from ..gdal_files import open_dataset
from ..language import tr
from .tiles import AS_TILE, Tile, are_fills, read_cells

FEW_CELLS, FEW_TILES = 100_000_000, 500  # up to here, every seam is read
MOST_COMPARED = 40  # pairs of tiles in a larger folder, chosen by their corners
LEAST_STEP = 3.0  # in the heights' unit
LEAST_CELLS = 8  # along a seam
UNITS = np.array([1 / 0.3048, 10, 100, 1000])
SIDES = ((0, 0), (0, 1), (1, 0), (1, 1))  # the axis and its end: west, east, south and north


def compared(tiles: list[Tile], progress: Progress) -> tuple[list[Tile], list[str], list[Message]]:
    """Return the tiles without their collars, the names of those that had one, and the warnings."""
    seams = _Seams(tiles, progress)
    collared = seams.cut_collars()
    return seams.tiles, collared, seams.about_steps()


class _Seams:
    """The pairs of tiles that touch or overlap."""

    def __init__(self, tiles: list[Tile], progress: Progress) -> None:
        self.tiles, self._progress = list(tiles), progress
        self._open = lru_cache(64)(lambda it: open_dataset(it, *AS_TILE))
        self._cell, boxes = np.array(tiles[0].cell), np.array([tile.box for tile in tiles])
        self._pairs: list[tuple[int, int]] = []
        self._overlapping: dict[int, list[int]] = {}
        for at, box in enumerate(boxes):
            progress.pulse()
            low, high = np.maximum(box[:2], boxes[:at, :2]), np.minimum(box[2:], boxes[:at, 2:])
            across, along = ((high - low) / self._cell).T
            for other in np.flatnonzero((across > -0.5) & (along > -0.5)).tolist():
                if max(across[other], along[other]) > 3:
                    self._pairs.append((other, at))
                if min(across[other], along[other]) > 0.5:
                    self._overlapping.setdefault(at, []).append(other)
                    self._overlapping.setdefault(other, []).append(at)
        cells = sum(tile.shape[0] * tile.shape[1] * (1 + 9 * tile.is_text) for tile in tiles)
        self._are_few = cells <= FEW_CELLS and len(tiles) <= FEW_TILES

    def cut_collars(self) -> list[str]:
        """Take off the rims that are no data without saying so, and name their tiles.

        A rim of zeros may be bare ground. It is a collar only if a neighbour has heights there.
        A straight collar is cut off, and any other is marked as the tile's `collar`.
        """
        before = list(self.tiles)
        suspects = [at for at in self._overlapping if self._are_few or self._has_blank_corner(at)]
        found = {at: sides for at in suspects if (sides := self._hiding_sides(at))}
        widths = {
            at: min(filter(None, (self._depth(at, *each) for each in sides.items())), default=0)
            for at, sides in found.items()
        }
        values = {value for sides in found.values() for value in sides.values()}
        usual = min(filter(None, widths.values()), default=0)
        cut = {at: self._cut(at, widths.get(at) or usual, values) for at in suspects if usual}
        self.tiles = [cut.get(at, tile) for at, tile in enumerate(before)]
        left = [value for at in found for value in self._hiding_sides(at).values()]
        for value, at in product(set(left), suspects):  # where one is crooked, all may be
            parts = (box for side in SIDES for _, *box in self._covered(at, side))
            if any((self._stored(at, *box) == value).any() for box in parts):
                self.tiles[at] = replace(self.tiles[at], collar=value)
        return [new.name for old, new in zip(before, self.tiles) if new is not old]

    def about_steps(self) -> list[Message]:
        """Name the tiles whose heights step against their neighbours'."""
        odd = [pair for pair in self._pairs_to_compare() if self._disagree(*pair)]
        if not self._are_few:  # their other seams tell which tile of a pair is the odd one
            suspects = set(chain(*odd))
            odd = [it for it in self._pairs if suspects.intersection(it) and self._disagree(*it)]
        counts, names = Counter(chain(*odd)), []
        while odd:  # a tile that differs from several neighbours is the odd one
            (at, times), *_ = Counter(chain(*odd)).most_common(1)
            pair = next(pair for pair in odd if at in pair)
            blamed = [at] if times > 1 else [it for it in pair if counts[it] > 1] or pair
            names.append(" / ".join(self.tiles[it].name for it in blamed))
            odd = [pair for pair in odd if at not in pair]
        message = tr(
            "The heights step where these tiles meet or overlap others: {names}. The folder may "
            "mix units, ellipsoidal and sea-level heights, or surface and terrain. Convert the odd "
            "tiles, or put each kind into a folder of its own.",
            names=listing(names),
        )
        return [Message("tiles.seams", message, Rank.GRAVE, names)] if names else []

    def _stored(self, at: int, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Read a tile's cells in a box, as [x, y] from the south-west, with NaN for no data."""
        self._progress.pulse()
        tile = self.tiles[at]
        size = np.array(tile.shape[::-1], dtype=np.int64)
        count = np.clip(((high - low) / tile.cell).round(), 1, size)
        start = np.clip(((low - tile.box[:2]) / tile.cell).round(), 0, size - count)
        wanted = np.maximum(((high - low) / self._cell).round(), 1)  # cells may differ a little
        if not tile.is_south_up:
            start[1] = size[1] - start[1] - count[1]
        window = [int(each) for each in (*(start + tile.start), *count, *wanted)]
        band = (dataset := self._open(tile.path)) and dataset.GetRasterBand(1)
        stored = read_cells(band, *window) if band else None
        if stored is None:
            raise tile.cut_short()
        is_known = stored != tile.stored_nodata
        if tile.has_mask:
            is_known &= read_cells(band.GetMaskBand(), *window) != 0
        return np.where(is_known, stored, np.nan)[:: 1 if tile.is_south_up else -1].T

    def _heights(self, at: int, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        tile, stored = self.tiles[at], self._stored(at, low, high).astype(float)
        stored[are_fills(stored, tile.kind) | (stored == tile.collar)] = np.nan
        return stored * tile.scale + tile.offset

    def _rim(self, at: int, side: tuple[int, int], depth: int = 1) -> np.ndarray:
        """Return the lower and the upper corner of a tile's outermost cells on one side."""
        (axis, end), box = side, np.reshape(self.tiles[at].box, (2, 2))
        box[1 - end, axis] = box[end, axis] + (1 - 2 * end) * depth * self._cell[axis]
        return box

    def _covered(self, at: int, side: tuple[int, int]) -> Iterator[tuple[int, Any, Any]]:
        """Yield each neighbour that lies under a part of a tile's rim, with that part's corners."""
        rim = self._rim(at, side)
        for other in self._overlapping[at]:
            box = self.tiles[other].box
            low, high = np.maximum(rim[0], box[:2]), np.minimum(rim[1], box[2:])
            shared = (high - low) / self._cell
            if shared.min() > 0.5:
                yield other, low, high

    def _has_blank_corner(self, at: int) -> bool:
        tile = self.tiles[at]
        outermost = tile.corners[:, 0, 0]
        return bool(np.any(_may_be_blank(outermost, tile) & (outermost != tile.stored_nodata)))

    def _hiding_sides(self, at: int) -> dict[tuple[int, int], float]:
        """Find the sides on which a tile has one blank value where neighbours have heights."""
        tile, found = self.tiles[at], {}
        for side in SIDES:
            parts = list(self._covered(at, side))
            if not parts:
                continue
            own = np.concatenate([self._stored(at, *box).ravel() for _, *box in parts])
            if not _may_be_blank(own, tile).any():
                continue
            theirs = np.concatenate([self._heights(*part).ravel() for part in parts])
            is_shared = np.isfinite(own) & (theirs > 2)
            own, theirs = own[is_shared], theirs[is_shared]
            gaps = np.abs(own.astype(float) * tile.scale + tile.offset - theirs)
            blanks = Counter(own[_may_be_blank(own, tile) & (gaps > 2)].tolist())
            for value, times in blanks.most_common(1):
                rest = gaps[own != value]
                # Another flight may have gaps here and there, but then its heights differ too.
                is_sure = times >= LEAST_CELLS and times >= 0.9 * len(own)
                if is_sure or np.sum(rest > 0.02) <= 0.1 * len(rest):
                    found[side] = value
        return found

    def _depth(self, at: int, side: tuple[int, int], value: float) -> int:
        """Count the rows of one value on a side of a tile; 0 if it has no others."""
        (axis, end), most = side, self.tiles[at].shape[1 - side[0]]
        stored = self._stored(at, *self._rim(at, side, min(most, 1024)))
        is_value = stored == value
        is_blank = (is_value | np.isnan(stored)).all(axis=1 - axis) & is_value.any(axis=1 - axis)
        return int(np.argmin(is_blank[::-1] if end else is_blank))

    def _cut(self, at: int, width: int, values: set[float]) -> Tile:
        """Cut off a tile's blank sides where neighbours lie under them, or a whole blank frame."""
        tile, blank = self.tiles[at], []
        if not 0 < 2 * width < min(tile.shape):
            return tile
        for side in SIDES:
            stored = self._stored(at, *self._rim(at, side, width))
            is_value = np.isin(stored, list(values))
            blank.append(is_value.any() and (is_value | np.isnan(stored)).all())
        west, east, south, north = cuts = [
            width * bool(all(blank) or (is_blank and any(self._covered(at, side))))
            for side, is_blank in zip(SIDES, blank)
        ]
        box = tile.box + np.array([west, south, -east, -north]) * np.tile(self._cell, 2)
        shape = (tile.shape[0] - south - north, tile.shape[1] - west - east)
        start = (west, south if tile.is_south_up else north)
        return (
            replace(tile, box=tuple(box.tolist()), shape=shape, start=start) if any(cuts) else tile
        )

    def _pairs_to_compare(self) -> list[tuple[int, int]]:
        """Return all pairs of a small folder, or of a large one those whose corners differ most."""
        if self._are_few or not self._pairs:
            return self._pairs
        levels = np.array([_corner_levels(tile) for tile in self.tiles])
        boxes, (first, second) = np.array([it.box for it in self.tiles]), np.transpose(self._pairs)
        shift = (boxes[second, :2] - boxes[first, :2]) / (boxes[first, 2:] - boxes[first, :2])
        east, north = (np.sign(shift) * (np.abs(shift) > 0.5)).T[..., None]
        # The corners are north-west, north-east, south-west and south-east.
        corner = np.arange(4)
        faces = (east * (2 * (corner % 2) - 1) >= 0) & (north * (1 - 2 * (corner // 2)) >= 0)
        opposite = corner ^ (east != 0) ^ 2 * (north != 0)
        steps = np.where(faces, levels[second[:, None], opposite] - levels[first], np.nan)
        least, most = np.fmin.reduce(steps, axis=1), np.fmax.reduce(steps, axis=1)
        sure = np.nan_to_num(np.maximum(least, -most), nan=LEAST_STEP)
        chosen = np.argsort(-sure, kind="stable")[:MOST_COMPARED]
        return [self._pairs[at] for at in sorted(chosen) if sure[at] >= LEAST_STEP]

    def _disagree(self, *pair: int) -> bool:
        """Tell whether two tiles differ where they overlap, or step along their seam."""
        boxes = np.array([self.tiles[at].box for at in pair])
        low, high = boxes[:, :2].max(axis=0), boxes[:, 2:].min(axis=0)
        shared = (high - low) / self._cell
        axis = int(np.argmin(shared))
        if shared[axis] > 0.5:
            excess = np.maximum(shared - (512 if shared.min() > 512 else 8192), 0) // 2 * self._cell
            one, other = (self._heights(at, low + excess, high - excess) for at in pair)
            gaps = (one - other)[np.isfinite(one + other)]
            rough = min(_spread(np.diff(each, axis=1 - axis)) for each in (one, other))
            # Heights as rough as this are not in metres, and a few years' growth is many units.
            growth = 0.1 * min(np.nanmean(one), np.nanmean(other)) if rough > 20 else 0
            return len(gaps) >= LEAST_CELLS and _is_sure(gaps, max(2 * rough, growth))
        if shared[axis] < -0.5 or min(self.tiles[at].shape[1 - axis] for at in pair) < 2:
            return False
        low[axis] = high[axis]
        two = 2 * self._cell * (np.arange(2) == axis)
        first, second = np.array(pair)[np.argsort(boxes[:, axis])]
        strips = (self._heights(first, low - two, high), self._heights(second, low, high + two))
        lines = np.concatenate([np.moveaxis(each, axis, 0) for each in strips])
        return is_step(lines[:, np.isfinite(lines).all(axis=0)])


def is_step(lines: np.ndarray) -> bool:
    """Tell whether one surface goes on across a seam, but at another height or in another unit.

    ``lines`` are four rows of cells along the seam, two on either side. A forest's edge may run
    along a seam too, but its sides are unlike, and their ups and downs do not go together.
    """
    if lines.shape[1] < LEAST_CELLS:
        return False
    before, across, after = np.diff(lines, axis=0)
    slope = (before.mean() + after.mean()) / 2
    usual = max(abs(before.mean()), abs(after.mean()), min(_spread(before), _spread(after)))
    if not _is_sure(across - slope, 2 * usual):
        return False
    ups = np.diff(lines[1:3])
    ups -= ups.mean(axis=1, keepdims=True)
    together = ups[0] @ ups[1] > max(0.3, 3 / len(ups[0]) ** 0.5) * np.prod(
        np.linalg.norm(ups, axis=1)
    )
    clarity = abs(across.mean() - slope) / (_spread(across) + 0.1)
    clarity -= 100 / len(across)  # along a few cells, even a forest's edge may be level
    if (together or clarity > 6) and _goes_on(lines, 2 if clarity > 10 else 1):
        return True
    small, large = sorted(lines[1:3].mean(axis=1))
    misfit = np.abs(large / max(small, 1) / UNITS - 1).min()
    if small < 1 or misfit > 0.25:
        return False
    alike = lines / np.repeat(lines[1:3].mean(axis=1), 2)[:, None] * small
    is_exact = misfit < 0.05 and _spread(alike[2] - alike[1]) < 0.05 * small  # as high ground is
    return bool(is_exact or (_goes_on(alike) and (together or large > 40 > small)))


def _goes_on(lines: np.ndarray, slack: float = 1) -> bool:
    """Tell whether the surface is as rough on one side of a seam as on the other, and across it."""
    before, across, after = (_spread(each) + 0.1 for each in np.diff(lines, axis=0))
    smooth, rough = sorted((before, after))
    return across < 1.6 * slack * rough and rough < 2.5 * slack * smooth


def _spread(values: np.ndarray) -> float:
    known = values[np.isfinite(values)]
    return float(np.abs(known - np.median(known)).mean()) if len(known) else 0.0


def _is_sure(gaps: np.ndarray, least: float) -> bool:
    """Tell whether the mean of some differences is large, and no matter of chance."""
    return bool(abs(gaps.mean()) > max(LEAST_STEP, least) + 4 * gaps.std() / len(gaps) ** 0.5)


def _may_be_blank(stored: np.ndarray, tile: Tile) -> np.ndarray:
    return (stored <= 0) | are_fills(stored, tile.kind)


def _corner_levels(tile: Tile) -> np.ndarray:
    stored = tile.corners.reshape(4, -1)
    known = np.isfinite(stored) & (stored != tile.stored_nodata) & ~are_fills(stored, tile.kind)
    counts = known.sum(axis=1)
    means = np.where(known, stored, 0).sum(axis=1) / np.where(counts, counts, np.nan)
    return means * tile.scale + tile.offset
