"""The pieces of ground, the rows that add them up, and what the plots alone say of each row."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix, diags, identity, vstack

from ..base.arrays import Bools, Floats, Ints, chunks, offsets, scaled, z_order
from ..base.labels import MISSING
from ..base.progress import SILENT, Progress
from ..base.threads import mapped
from ..geometry import overlaps
from ..geometry.outlines import Outlines
from ..inputs.damage import Damage
from ..stages.fitting import FEW_PLOTS, Fit
from ..stages.mixture import Mixture
from ..stages.stage3_prediction import (
    PredictionSupports,
    UnmeasuredGround,
    per_hectare,
    targets_at_once,
)

HECTARE = 10_000.0
LEAST_SHARE = 1e-7  # stands in for 0, so that the standing volume can be divided out again
# Beyond so many lots, or pairs of them with polygons, neighbouring lots are observed as one sum.
MOST_LOTS, MOST_PAIRS = 600, 400_000
POOLS = 32


@dataclass(frozen=True)
class Rows:
    """Sums of patches, each patch weighted by its mean damage share."""

    patches: csr_matrix  # (rows, patches) 1 where a patch counts
    hectares: Floats
    index: Ints  # each row's place among the ground's supports

    def __len__(self) -> int:
        return len(self.index)

    def take(self, chosen: Ints | slice) -> Rows:
        return Rows(self.patches[chosen], self.hectares[chosen], self.index[chosen])


class Ground:
    """The polygons as patches, and all the rows that a run can ask for.

    The patches are the polygons, followed by what is left of those that overlap others. So a row
    can count shared ground once: to the highest damage, or else to the first polygon. Last come
    copies of the patches that several groups own, each weighted by its group's fraction. ``owned``
    (groups, polygons) holds those fractions, and has no row for the grand total, which is added.
    ``lot`` holds its receipt, and ``started`` its place among further lots that need a row; either
    may be MISSING. ``is_left`` tells whether its salvage is unfinished.
    The first of ``fits`` is of the volume; the others are of further quantities on the same plots.
    """

    def __init__(
        self,
        fits: Sequence[Fit],
        polygons: Outlines,
        design: Floats,
        damage: Damage,
        *,
        design_of_parts: Callable[[Outlines, Ints], Floats],
        owned: csr_matrix,
        lot: Ints,
        started: Ints,
        is_left: Bools,
        progress: Progress,
    ) -> None:
        """Resolve the overlaps, lay out the rows, and measure every patch and row once."""
        dividing, measuring = progress.split(1, 12)
        self.fit, self.outlines, self.design, self.damage = fits[0], polygons, design, damage
        turns = np.argsort(np.lexsort([-damage.low, -damage.mean]))
        partition = overlaps.divide(polygons, _first_owners(owned), turns, dividing)
        rests = np.arange(polygons.count, partition.patches.count)
        design = design[partition.polygon]
        # Where the damage differs, a nest of fallen trees may well be taller than its stand.
        if len(rests) and (np.ptp(damage.low) or np.ptp(damage.high)):
            design[rests] = design_of_parts(partition.patches.take(rests), partition.polygon[rests])
        groups, sources, self.fractions = _groups(partition, owned)
        if len(sources) > partition.patches.count:
            patches, design = partition.patches.take(sources), design[sources]
            partition = replace(partition, patches=patches, polygon=partition.polygon[sources])
        self.partition = partition
        self.lot = lot[partition.polygon]  # per patch
        self.mean_shares = np.maximum(damage.mean, LEAST_SHARE)[partition.polygon]

        hectares, count = partition.patches.areas / HECTARE, partition.patches.count
        self.patches = Rows(identity(count, format="csr"), hectares, np.arange(count))
        lots = _lots(partition, lot)
        self.pooling = _pooling(lot, polygons)  # (pools, lots)
        self.is_pooled = self.pooling.shape[0] < self.pooling.shape[1]
        sums = {"groups": groups, "lots": lots, "started": _lots(partition, started)}
        if not is_left.all():
            sums["left"] = among(groups, is_left[partition.polygon])
        if self.is_pooled:
            sums.update(pools=self.pooling @ lots, finished=among(groups, self.lot != MISSING))
        edges = count + offsets([each.shape[0] for each in sums.values()])
        rows = {
            name: Rows(patches, patches @ hectares, np.arange(*span))
            for (name, patches), *span in zip(sums.items(), edges, edges[1:])
        }
        self.groups, self.lots, self.started = rows["groups"], rows["lots"], rows["started"]
        self.left = rows.get("left", self.groups)  # each group's unfinished ground
        self.finished = rows.get("finished")  # and that with a receipt, if lots are pooled
        self.observed = rows.get("pools", self.lots)

        unmeasured = UnmeasuredGround.of(
            self.fit, partition.patches, design, measuring.held(0)
        ).weighted(self.mean_shares * self.fractions)
        self.supports, *others = PredictionSupports.of(
            fits, unmeasured, vstack(list(sums.values()), "csr"), measuring
        )
        self._others = [replace(each, sums=groups) for each in others]

    def predict(self, progress: Progress, further: int = 0) -> list[list[Mixture]]:
        """Predict all rows from the plots, and return the patches and groups of the last fits."""
        last = self._with_bases(self._others[len(self._others) - further :], progress.held(0))
        self._predicted, *others = per_hectare([self.supports, *last], progress)
        return others

    def other_groups(self, count: int, progress: Progress) -> list[Mixture]:
        """Predict the groups by each of the first ``count`` further fits.

        Some at a time share the geometry's work, as far as there is memory for their bases.
        """
        spans, found = list(chunks(count, 2 if len(self.fit.plots.names) < FEW_PLOTS else 1)), []
        for span, step in zip(spans, progress.split(*[1] * len(spans))):
            some = self._with_bases(self._others[span], step.held(0))
            found += [groups for _, groups in per_hectare(some, step, sums_only=True)]
            del some
        return found

    def given_plots(self, rows: Rows) -> Mixture:
        """Return each row's volume per hectare at the mean damage shares, as `predict` found it."""
        patches, sums = self._predicted
        if rows is self.patches:
            return patches
        is_sum = np.all(rows.index >= len(patches))
        return sums.take(rows.index - len(patches)) if is_sum else patches.take(rows.index)

    def moments(self, rows: Rows) -> tuple[Floats, Floats]:
        """Return the means and variances of whole rows, not per hectare, given the plots alone."""
        volumes = self.given_plots(rows)
        return volumes.mean() * rows.hectares, volumes.variance() * rows.hectares**2

    def overlaps_with(self, rows: Rows) -> csr_matrix:
        """Return D (patches, rows) for whole volumes. Only patches of one polygon share cells."""
        polygon = self.partition.polygon
        own = self.supports.areas.nugget[self.patches.index] * self.patches.hectares**2
        roots = own / self.fractions / np.sqrt(np.maximum(own[polygon], 1e-300))
        loadings = scaled(memberships(polygon, len(polygon)).T, roots)
        found = loadings @ (rows.patches @ loadings).T
        # A row's own D also has the cells that its patches share with each other.
        whole = self.supports.areas.nugget[rows.index] * rows.hectares**2
        return scaled(found, columns=whole / (rows.patches @ found).diagonal().clip(1e-300))

    def chunks(self, rows: Rows) -> list[slice]:
        """Cut rows into parts that are small enough to be related to the plots at once."""
        return list(chunks(len(rows), min(targets_at_once(self.fit), 1000)))

    @staticmethod
    def _with_bases(some: list[PredictionSupports], progress: Progress) -> list[PredictionSupports]:
        if len(some) == 1:
            return [replace(some[0], fit=some[0].fit.with_bases(progress))]
        fits = mapped(lambda each: each.fit.with_bases(SILENT), some, len(some), progress)
        return [replace(each, fit=fit) for each, fit in zip(some, fits)]


def memberships(index: Ints, count: int) -> csr_matrix:
    """Return the matrix (count, items) that has a 1 where an item has that index."""
    items = np.flatnonzero(index != MISSING)
    return csr_matrix((np.ones(len(items)), (index[items], items)), shape=(count, len(index)))


def _first_owners(owned: csr_matrix) -> Ints:
    """Return each polygon's first group, or 0 if there are no groups."""
    by_polygon = owned.tocsc()
    return np.append(by_polygon.indices, 0)[by_polygon.indptr[:-1]].astype(np.int64)


def _groups(
    partition: overlaps.OverlapPartition, owned: csr_matrix
) -> tuple[csr_matrix, Ints, Floats]:
    """Return the patches of each group and last of the grand total, with copies for co-owners.

    Also return for each patch the one that it is or copies, and its fraction.
    """
    parts, count = owned.tocoo(), partition.patches.count
    patches, copied = partition.in_group[parts.col], np.flatnonzero(parts.data < 1 - 1e-9)
    sources = np.append(np.arange(count), patches[copied])
    patches[copied] = count + np.arange(len(copied))
    rows = np.append(parts.row, np.full(owned.shape[1], owned.shape[0]))
    places, shape = (
        (rows, np.append(patches, partition.in_total)),
        (owned.shape[0] + 1, len(sources)),
    )
    fractions = np.append(np.ones(count), parts.data[copied])
    return csr_matrix((np.ones(len(rows)), places), shape), sources, fractions


def _lots(partition: overlaps.OverlapPartition, lot: Ints) -> csr_matrix:
    """Return the patches that each receipt is for.

    A receipt for one polygon is for all of it, even where the totals give ground to another.
    """
    polygons = memberships(lot, lot.max() + 1)
    is_alone = np.append(polygons.getnnz(1), 0)[lot] == 1
    patch = np.where(is_alone, np.arange(len(lot)), partition.in_total)
    return polygons @ memberships(patch, partition.patches.count).T.tocsr()


def among(rows: csr_matrix, is_kept: Bools) -> csr_matrix:
    """Return the rows with only some of their patches."""
    return rows @ diags(1.0 * is_kept)


def _pooling(lot: Ints, polygons: Outlines) -> csr_matrix:
    """Return the matrix (pools, lots): each lot alone if they are few, else with its neighbours."""
    count = lot.max() + 1
    if count <= POOLS or (count <= MOST_LOTS and count * polygons.count <= MOST_PAIRS):
        return memberships(np.arange(count), count)
    xy = polygons.take(np.unique(lot, return_index=True)[1][-count:]).centroids()
    steps = ((xy - xy.min(axis=0)) / max(np.ptp(xy, axis=0).max(), 1) * 2**20).astype(np.int64)
    rank = np.argsort(np.argsort(z_order(*steps.T), kind="stable")).astype(np.int64)
    return memberships(rank * POOLS // count, POOLS)
