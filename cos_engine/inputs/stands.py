"""A stand register: which of its stands can be used, and which of those are worth using."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, sums_by
from ..base.errors import BlowdownError, refusal
from ..base.labels import MISSING, chosen, classify, names_of, one_each
from ..base.messages import Message, Rank, Remark, number, tr, tr_later, warning
from ..base.progress import Progress
from ..geometry import neighbours
from ..geometry.outlines import Outlines, to_shape
from ..geometry.repair import Geometry, read_polygons
from .heights import treetops
from .plots import PlotData, RegisterUse, modelled_heights, numbers, with_species
from .predictors import sample
from .raster import Raster, extent, model_grid
from .volumes import are_codes, misfit_stands

MOST_STANDS, MOST_FALLEN = 400, 300  # that are used, and that are chosen for their fallen area
EXAMINED = 500  # of each kind; the heights are read over no more stands than twice that
# The model's cells are widened until the stands cover no more, but stay well below a plot's size.
MOST_CELLS, WIDEST_CELL = 4_000_000, 6.0


@dataclass(frozen=True, eq=False)
class Stands:
    """A stand register. Each of its columns has a value for each of its polygons.

    Of a large register 400 stands are used: first those with the most ground in ``blowdowns``, and
    then others of all heights.
    """

    polygons: Sequence[Geometry]
    volumes: ArrayLike  # per hectare
    bias: float = 25.0  # percent, a 95% bound on what the register is off by as a whole
    years: Sequence[object] | None = None  # or dates, at which the volumes held
    species: Mapping[str, ArrayLike] | None = None  # volumes, or shares of 1, 10 or 100
    regions: Sequence[object] | None = None
    names: Sequence[object] | None = None
    blowdowns: Sequence[Geometry] = ()


def read_stands(
    rasters: Sequence[Raster], stands: Stands, structure: bool, progress: Progress
) -> tuple[PlotData, Raster, float, list[Message]]:
    """Read a register as `read_plots` reads plots, and keep the stands that are to be used."""
    count = len(stands.polygons)
    limits.STANDS.check(count)
    if not 0 <= stands.bias <= 200:
        raise refusal("The stand map's bias must be from 0 to 200%.")
    reading, ranking, sampling = progress.split(count / 500, len(stands.blowdowns) / 500, 20)
    labels, values = names_of(stands.names, count), numbers(stands.volumes, count, "volumes")
    outlines, _ = read_polygons(stands.polygons, reading)
    regions = [0] * count if stands.regions is None else one_each(stands.regions, count, "regions")
    faults = {
        NO_GROUND: ~(outlines.areas > 1),
        NO_VOLUME: ~(values >= 0) | np.isinf(values) | are_codes(values),
        NO_REGION: classify(regions, are_names=True).index == MISSING,
        NO_HEIGHTS: ~_meet(outlines, np.array(extent(rasters[0]))),
    }
    fine = np.flatnonzero(~np.any(list(faults.values()), axis=0))
    faults[REPEATED] = _repeats(outlines, values, fine)
    fine = fine[~faults[REPEATED][fine]]
    _check_per_hectare(outlines.areas[fine], values[fine])

    fallen = np.zeros(count)
    if len(fine) > MOST_STANDS:
        fallen[fine] = _fallen_areas(outlines.take(fine), stands.blowdowns, ranking)
    hit = np.argsort(-fallen, kind="stable")[: min(EXAMINED, np.count_nonzero(fallen))]
    examined = np.append(hit, _evenly(np.setdiff1d(fine, hit), 2 * EXAMINED - len(hit)))
    some = outlines.take(examined)
    top = treetops(rasters[0], probes(some), values[examined], sampling.held(0))
    heights = modelled_heights(rasters[0], top, structure)
    sampled = sample([heights, *rasters[1:]], some, sampling)
    faults[NO_HEIGHTS][examined] = ~sampled.usable
    examined, sampled = examined[sampled.usable], sampled.take(sampled.usable)
    faults[MISFIT] = np.zeros(count, bool)
    faults[MISFIT][examined] = misfit_stands(sampled.means[:, 0], values[examined])

    warnings, kept = list[Message](), np.ones(count, bool)
    for remark, is_faulty in faults.items():
        is_grave = remark is MISFIT and is_faulty.sum() > len(examined) / 4
        worded = replace(remark, rank=Rank.PLAIN) if is_grave else remark
        warnings += worded.about(labels, kept & is_faulty)
        kept &= ~is_faulty
    if not kept[examined].any():
        hint = tr("Check the field of volumes, and that the raster covers the stands.")
        message = " ".join([tr("No stand can be used."), *warnings, hint])
        raise BlowdownError(message, subject="stands")

    places = np.flatnonzero(kept[examined])
    cell = model_grid(rasters[0]).cell
    ranked = _by_worth(fallen[examined[places]], sampled.means[places, 0])
    covered = np.cumsum(outlines.areas[examined[places[ranked]]])
    within = covered <= 2 * MOST_CELLS * max(WIDEST_CELL, cell) ** 2
    if not within.any():
        raise refusal("The stands are too large. Check the layer and its CRS.", subject="stands")
    places = places[ranked[within]]
    places = places[np.argsort(examined[places])]
    used, is_used = examined[places], np.isin(np.arange(count), examined[places])
    wanted = np.ceil(np.sqrt(covered[within][-1] / MOST_CELLS) / cell)
    coarsening = int(max(min(wanted, WIDEST_CELL // cell), 1))
    classes = classify(chosen(regions, is_used), are_names=True)
    data = PlotData(
        used,
        count,
        chosen(labels, is_used),
        outlines.take(used),
        values[used],
        sampled.means[places],
        classes.index,
        [] if stands.regions is None else classes.names,
        sampled.measures[places],
        register=RegisterUse(len(used), stands.bias, coarsening, float(values[used].mean())),
    )
    if len(used) < kept.sum():
        message = warning(
            "stands.sampled",
            "Of the {count} stands, {used} were used: those with the most fallen area, and others "
            "of all heights.",
            Rank.NOTE,
            count=number(kept.sum()),
            used=number(len(used)),
        )
        warnings.append(message)
    data, whole = _with_species(data, stands.species or {})
    if whole > 1:
        text = tr_later("The stands' species were read as shares of {whole}, not as volumes.")
        warnings.append(warning("species.shares", text, Rank.NOTE, whole=whole))
    return data, heights, top, warnings


NO_GROUND = Remark(
    "stands.no_ground",
    "1 stand has no area and was left out: {names}",
    "{count} stands have no area and were left out: {names}",
    Rank.NOTE,
)
NO_VOLUME = Remark(
    "stands.no_volume",
    "1 stand has no volume and was left out: {names}",
    "{count} stands have no volume and were left out: {names}",
    Rank.NOTE,
)
NO_REGION = Remark(
    "stands.no_region",
    "1 stand has no region and was left out: {names}",
    "{count} stands have no region and were left out: {names}",
)
NO_HEIGHTS = Remark(
    "stands.no_heights",
    "1 stand has raster data on less than half its area and was left out: {names}",
    "{count} stands have raster data on less than half their area and were left out: {names}",
    Rank.NOTE,
)
REPEATED = Remark(
    "stands.repeated",
    "1 stand has the outline of an earlier one and was left out: {names}",
    "{count} stands have the outlines of earlier ones and were left out: {names}",
    Rank.NOTE,
)
MISFIT = Remark(
    "stands.misfit",
    "1 stand has a volume that cannot fit its heights, as after a felling, and was left out: "
    "{names}",
    "{count} stands have volumes that cannot fit their heights, as after a felling, and were left "
    "out: {names}",
    Rank.NOTE,
)


def probes(stands: Outlines) -> Outlines:
    """Return a small circle at each stand's centre, which is enough to find its treetops."""
    return Outlines.circles(stands.centroids().reshape(-1, 2), 12.0)


def _meet(outlines: Outlines, box: Floats) -> Bools:
    parts = neighbours.share_area(outlines.part_boxes, box)
    return np.bincount(outlines.owners[parts], minlength=outlines.count) > 0


def _evenly(items: Ints, most: int) -> Ints:
    """Return at most so many of the items, at equal steps from the first to the last."""
    return items[np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(np.int64)]


def _repeats(outlines: Outlines, volumes: Floats, among: Ints) -> Bools:
    """Find the stands that repeat an earlier outline. Refuse several volumes for most stands."""
    found = np.zeros(outlines.count, bool)
    if not len(among):
        return found
    traits = np.column_stack([outlines.take(among).centroids(), outlines.areas[among]]).round(1)
    _, firsts, stand = np.unique(traits, axis=0, return_index=True, return_inverse=True)
    first = among[firsts[stand.ravel()]]
    if len(np.unique(first[volumes[among] != volumes[first]])) > len(firsts) / 5:
        raise refusal(
            "There are {rows} rows for {count} stands, where each stand needs one. Add up the "
            "volumes of each stand's species or storeys, or filter the layer to one year.",
            rows=number(len(among)),
            count=number(len(firsts)),
            subject="stands",
        )
    found[among] = among != first
    return found


def _check_per_hectare(areas: Floats, volumes: Floats) -> None:
    """Refuse volumes that rise in proportion to the stands' areas."""
    x, y = np.log(areas[volumes > 0]), np.log(volumes[volumes > 0])
    if len(x) < 8 or x.std() < 0.3:
        return
    slope = np.cov(x, y)[0, 1] / x.var(ddof=1)
    error = np.std(y - slope * x, ddof=2) / x.std() / np.sqrt(len(x))
    if slope > max(0.7, 0.2 + 3 * error):
        raise refusal(
            "The volumes rise with the stands' areas, so they seem to be those of whole stands. "
            "Choose the field with the volume per hectare.",
            subject="stands",
        )


def _fallen_areas(stands: Outlines, blowdowns: Sequence[Geometry], progress: Progress) -> Floats:
    """Return each stand's area within the blowdowns, or 0 if many others may well have more."""
    reading, cutting = progress.split(1, 1)
    fallen, _ = read_polygons(blowdowns, reading)
    own, other = neighbours.meeting(stands.part_boxes, fallen.part_boxes, cutting.held(0))
    boxes = np.array([stands.part_boxes[own], fallen.part_boxes[other]])
    common = (boxes[:, :, 2:].min(axis=0) - boxes[:, :, :2].max(axis=0)).prod(axis=1)
    stand = stands.owners[own]
    most = sums_by(stand, np.minimum(common, fallen.part_areas[other]), stands.count)
    likely = np.argsort(-np.minimum(most, stands.areas), kind="stable")[: 3 * EXAMINED]
    pairs = np.unique(np.column_stack([stand, other])[np.isin(stand, likely)], axis=0)
    shape, found = lru_cache(1)(stands.shape), np.zeros(stands.count)
    part = lru_cache(256)(lambda at: to_shape([fallen.part(at)]))
    for done, (at, near) in enumerate(pairs.tolist()):
        cutting(done / len(pairs))
        found[at] += shape(at).intersection(part(near)).area
    return found


def _by_worth(fallen: Floats, heights: Floats) -> Ints:
    """Return the stands to use, those that are least needed last."""
    first = np.argsort(-fallen, kind="stable")[: min(MOST_FALLEN, np.count_nonzero(fallen))]
    others = np.setdiff1d(np.arange(len(fallen)), first)
    spread = _evenly(others[np.argsort(heights[others], kind="stable")], MOST_STANDS - len(first))
    # Any first few of these span the heights too.
    return np.append(first, spread[np.argsort(np.arange(len(spread)) * 0.618 % 1)])


def _with_species(stands: PlotData, given: Mapping[str, ArrayLike]) -> tuple[PlotData, float]:
    """Add the species' volumes. If they were shares, also return of what: 1, 10 or 100."""
    if not given:
        return stands, 0
    parts = np.array([numbers(each, stands.input_count, name) for name, each in given.items()])
    sums = np.nansum(parts[:, stands.positions], axis=0)
    is_stocked = (sums > 0) & (stands.volumes > 0)
    if whole := _whole_of_shares(sums[is_stocked], stands.volumes[is_stocked]):
        parts[:, stands.positions] *= stands.volumes / np.maximum(whole, sums)
    is_blank = np.isnan(parts[:, stands.positions]).all(axis=0)
    # Where the others are split in full, a stand that has nothing is not known to be "(other)".
    is_split = np.nansum(parts[:, stands.positions], axis=0) > 0.9 * stands.volumes
    if is_split[is_stocked].sum() > 0.9 * is_stocked.sum():
        is_blank = sums == 0
    return with_species(stands, dict(zip(given, parts)), ~is_blank | (stands.volumes == 0)), whole


def _whole_of_shares(sums: Floats, volumes: Floats) -> float:
    """Tell from the stands' sums of some fields whether they are shares: of what whole, or else 0.

    >>> volumes = np.array([80.0, 310, 420])
    >>> [_whole_of_shares(np.array(it), volumes) for it in ([1, 0.5, 1], [100, 60, 100], volumes)]
    [1, 100, 0]
    """
    if not len(sums) or np.median(np.abs(sums / volumes - 1)) < 0.05:
        return 0
    high = np.quantile(sums, 0.95)
    is_percent = np.any(sums > 1.1 * volumes) or np.mean(np.abs(sums - 100) < 1.5) > 0.1
    return 1 if high < 1.05 else 10 if high < 10.5 else 100 if high < 105 and is_percent else 0
