"""A stand register: reading it, and leaving out the stands that cannot be used."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.arrays import Bools, Floats, Ints
from ..base.errors import BlowdownError, refusal
from ..base.labels import MISSING, chosen, classify, names_of, one_each
from ..base.messages import Message, Rank, Remark, number, tr, warning
from ..base.progress import Progress
from ..geometry import neighbours
from ..geometry.outlines import Outlines
from ..geometry.repair import Geometry, read_polygons
from ..inputs.heights import treetops
from ..inputs.plots import PlotData, RegisterUse, modelled_heights, numbers
from ..inputs.predictors import sample
from ..inputs.raster import Raster, extent, model_grid
from ..inputs.volumes import are_codes, misfit_stands
from . import selection
from .species import with_stand_species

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

    examined, fallen = selection.to_examine(outlines, fine, stands.blowdowns, ranking)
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
    areas, cell = outlines.areas[examined[places]], model_grid(rasters[0]).cell
    best, coarsening = selection.to_use(
        fallen[examined[places]], sampled.means[places, 0], areas, cell
    )
    places = places[best][np.argsort(examined[places[best]])]
    used, is_used = examined[places], np.isin(np.arange(count), examined[places])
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
    data, about_shares = with_stand_species(data, stands.species or {})
    return data, heights, top, warnings + about_shares


def probes(stands: Outlines) -> Outlines:
    """Return a small circle at each stand's centre, which is enough to find its treetops."""
    return Outlines.circles(stands.centroids().reshape(-1, 2), 12.0)


def _meet(outlines: Outlines, box: Floats) -> Bools:
    parts = neighbours.share_area(outlines.part_boxes, box)
    return np.bincount(outlines.owners[parts], minlength=outlines.count) > 0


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
