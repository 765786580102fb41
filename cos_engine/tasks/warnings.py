"""Flags and warnings about polygons that can be estimated, but look wrong."""

from __future__ import annotations

import numpy as np
from shapely.prepared import prep

from ..base.arrays import Bools, Floats, sums_by
from ..base.messages import Message, Rank, Remark, rounded, tr, tr_later, warning
from ..geometry.outlines import to_shape
from ..inputs.damage import Damage
from ..inputs.lots import Receipts
from ..loss.product import Product
from ..stages.fitting import Fit
from .blowdowns import Blowdowns

# Flags are data that users filter on, so they are English in every language.
NO_GEOMETRY = tr_later("no geometry")
NO_AREA = tr_later("no area")
NO_DATA = tr_later("no data")
PARTLY_COVERED = tr_later("partly covered")
REPAIRED = tr_later("repaired")
OVERLAPS = tr_later("overlaps another")
EXTRAPOLATED = tr_later("height outside the plots' range")
NO_DAMAGE = tr_later("no damage share")
FLAGS = (NO_GEOMETRY, NO_AREA, NO_DATA, PARTLY_COVERED, REPAIRED, OVERLAPS, EXTRAPOLATED, NO_DAMAGE)
FLAG_SEPARATOR = "; "

SURPRISE = 3.5  # standard deviations, of a receipt
BARE = 0.001  # of the tallest plot


def flag(fit: Fit, blowdowns: Blowdowns, overlapping: Bools, no_damage: Bools) -> dict[str, Bools]:
    """Return, for each flag, which polygons it applies to."""
    heights, known = blowdowns.sampled.means[:, 0], fit.heights
    usable = blowdowns.rows >= 0
    slack = 1e-6 * np.ptp(known)
    outside = (heights < known.min() - slack) | (heights > known.max() + slack)
    return {
        NO_GEOMETRY: ~blowdowns.has_geometry,
        NO_AREA: blowdowns.has_geometry & ~blowdowns.has_area,
        NO_DATA: blowdowns.has_area & ~usable,
        PARTLY_COVERED: usable & (blowdowns.sampled.partial | ~blowdowns.sampled.usable),
        REPAIRED: blowdowns.repaired,
        OVERLAPS: overlapping,
        EXTRAPOLATED: usable & outside,
        NO_DAMAGE: usable & no_damage,
    }


def flag_texts(flags: dict[str, Bools]) -> list[str]:
    """Join each polygon's flags into one text."""
    codes = sum(mask.astype(np.int64) << bit for bit, mask in enumerate(flags.values()))
    texts = {
        code: FLAG_SEPARATOR.join(name for bit, name in enumerate(flags) if code >> bit & 1)
        for code in np.unique(codes).tolist()
    }
    return [texts[code] for code in np.asarray(codes).tolist()]


def about_blowdowns(
    fit: Fit, blowdowns: Blowdowns, damage: Damage, flags: dict[str, Bools]
) -> list[Message]:
    """Warn of the flagged polygons, of odd heights, and of a polygon that is only background."""
    names, areas = blowdowns.names, blowdowns.outlines.areas
    missing = areas[flags[NO_DATA]].sum()
    found = _about_heights(fit, blowdowns, flags[EXTRAPOLATED])
    found = found or _about_single_heights(fit, blowdowns)
    found += _about_background(blowdowns, damage)
    spoilt = Remark(
        "blowdowns.impossible_heights",
        "Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells "
        "in 1 polygon: {names}",
        "Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells "
        "in {count} polygons: {names}",
    )
    found += blowdowns.sampled.about_spoilt(spoilt, names)
    found += Remark(
        "blowdowns.no_ground",
        "1 polygon has no geometry or no area and got no estimate: {names}",
        "{count} polygons have no geometry or no area and got no estimate: {names}",
    ).about(names, flags[NO_GEOMETRY] | flags[NO_AREA])
    found += Remark(
        "blowdowns.no_heights",
        "1 polygon ({area} ha) has raster data on less than half its area "
        "and is missing from the totals: {names}",
        "{count} polygons ({area} ha) have raster data on less than half their area "
        "and are missing from the totals: {names}",
        Rank.GRAVE if missing > 0.1 * areas.sum() else Rank.PLAIN,
    ).about(names, flags[NO_DATA], area=rounded(missing / 10_000))
    found += Remark(
        "blowdowns.partly_covered",
        "1 polygon is only partly covered by raster data: {names}",
        "{count} polygons are only partly covered by raster data: {names}",
        Rank.NOTE,
    ).about(names, flags[PARTLY_COVERED])
    found += Remark(
        "blowdowns.repaired",
        "1 polygon had an invalid outline and was repaired: {names}",
        "{count} polygons had invalid outlines and were repaired: {names}",
        Rank.NOTE,
    ).about(names, flags[REPAIRED])
    found += Remark(
        "blowdowns.overlap",
        "1 polygon overlaps another; the totals count that ground once: {names}",
        "{count} polygons overlap; the totals count that ground once: {names}",
        Rank.NOTE,
    ).about(names, flags[OVERLAPS])
    return found + Remark(
        "blowdowns.no_damage",
        "1 polygon has no damage share, and counts as wholly fallen: {names}",
        "{count} polygons have no damage share, and count as wholly fallen: {names}",
        Rank.GRAVE if damage.missing.all() else Rank.PLAIN,
    ).about(names, flags[NO_DAMAGE])


def _about_heights(fit: Fit, blowdowns: Blowdowns, outside: Bools) -> list[Message]:
    """Warn if most of the blowdown area is unlike the plots in height. A few polygons often are."""
    heights = blowdowns.sampled.means[blowdowns.usable, 0]
    areas = blowdowns.outlines.areas[blowdowns.usable]
    order = np.argsort(heights)
    typical = heights[order][np.searchsorted(np.cumsum(areas[order]), areas.sum() / 2)]
    known = fit.heights
    values = {"height": rounded(typical), "low": rounded(known.min()), "high": rounded(known.max())}
    # The tenth percentile, since one plot in a clearing must not silence this.
    if fit.floor == 0 and known.min() > -1 and typical < known[1] / 2:
        return [
            warning(
                "heights.after_the_storm",
                "The blowdowns are far lower ({height}) than the plots ({low} to {high}). "
                "If the raster was flown after the storm, the loss is far too low: use one "
                "from before.",
                Rank.GRAVE,
                **values,
            )
        ]
    if areas[outside[blowdowns.usable]].sum() > areas.sum() / 2:
        return [
            warning(
                "heights.extrapolated",
                "Most of the blowdown area (height {height}) is unlike any plot ({low} to {high}), "
                "so its volume is extrapolated. Check the raster's units, or add such plots.",
                **values,
            )
        ]
    return []


def _about_single_heights(fit: Fit, blowdowns: Blowdowns) -> list[Message]:
    """Name polygons far taller than any plot, or bare, as on spikes or tiles filled with zero."""
    known, heights = fit.heights, blowdowns.sampled.means[blowdowns.usable, 0]
    names = [blowdowns.names[index] for index in blowdowns.usable]
    if known.min() < -1:  # not heights, then
        return []
    too_tall = Remark(
        "blowdowns.too_tall",
        "1 polygon is over twice as tall as any plot; check the raster there: {names}",
        "{count} polygons are over twice as tall as any plot; check the raster there: {names}",
        Rank.GRAVE,
    ).about(names, heights > 2 * known.max())
    return too_tall + Remark(
        "blowdowns.no_trees",
        "1 polygon has no trees on the raster; check whether 0 means no data: {names}",
        "{count} polygons have no trees on the raster; check whether 0 means no data: {names}",
    ).about(names, heights < BARE * known.max())


def _about_background(blowdowns: Blowdowns, damage: Damage) -> list[Message]:
    """Warn of a polygon that is larger than all others together, and lies around most of them.

    One that was surveyed with less damage than they is a stand with nests of fallen trees.
    """
    outlines = blowdowns.outlines
    largest = int(np.argmax(outlines.areas))
    others = np.flatnonzero(outlines.owners != largest)
    if not len(others) or 2 * outlines.areas[largest] < outlines.areas.sum():
        return []
    if damage.mean[largest] < np.delete(damage.mean, largest).max():
        return []
    part = int(np.argmax(np.where(outlines.owners == largest, outlines.part_areas, 0)))
    shell, tried = to_shape([outlines.part(part)[:1]]), others[:: len(others) // 200 + 1]
    prepared = prep(shell)
    inside = sum(prepared.contains(to_shape([outlines.part(each)])) for each in tried)
    is_frame = shell.area > 0.98 * shell.envelope.area and len(outlines.part(part)) > 1
    if 2 * inside < len(tried) or (inside < 3 and not is_frame):
        return []
    message = tr(
        "Polygon {name} ({area} ha) lies around the others, as the background of a polygonised "
        "mask does. If it is not fallen forest, the total is far too high: delete it.",
        name=blowdowns.names[largest],
        area=rounded(outlines.areas[largest] / 10_000),
    )
    return [Message("blowdowns.background", message, Rank.GRAVE, [blowdowns.names[largest]])]


def about_receipts(receipts: Receipts, losses: Floats, predicted: Product) -> list[Message]:
    """Name the receipts that are far from what the plots and the other receipts predict.

    The lots' ``losses`` by their receipts and those ``predicted`` without any are per hectare. The
    others count by their median, which a few wrong ones cannot move.
    """
    mean, count, sd = predicted.volume.mean().clip(1e-9), len(losses), predicted.factor_sds[0]
    ratios = losses / predicted.factor_median / mean
    variances = (predicted.volume.variance() + predicted.damage.variance) / mean**2
    variances += receipts.error**2
    level, usual = np.median(ratios), np.median(variances)
    bound = SURPRISE + 0.2 * np.log(count)
    repeated = _about_repeats(receipts, receipts.volumes / ratios, variances, sd, bound)
    if repeated and repeated[0].rank == Rank.GRAVE:  # then the others only seem to be off
        return repeated
    odd = np.abs(ratios - 1) > bound * np.sqrt(variances + np.expm1(sd**2))
    if count > 4:
        odd |= np.abs(ratios / level - 1) > bound * np.sqrt(variances + 2 * usual / count)
    # All together may be off, as in another unit.
    odd |= abs(np.log(level)) > SURPRISE * np.sqrt(sd**2 + np.log1p(usual * (0.2 + 1.5 / count)))
    return repeated + Remark(
        "lots.surprising_receipt",
        "1 receipt is far from its prediction, and moves every figure. Check that its lot is "
        "finished, its unit, and the harvest factor: {names}",
        "{count} receipts are far from their predictions, and move every figure. Check that "
        "their lots are finished, their unit, and the harvest factor: {names}",
        Rank.GRAVE if odd.mean() > 0.05 else Rank.PLAIN,
    ).about(receipts.names, odd)


def _about_repeats(
    receipts: Receipts, expected: Floats, variances: Floats, factor_sd: float, bound: float
) -> list[Message]:
    """Name receipts that stand on several polygons, and fit the prediction only if counted once.

    They are judged singly and all together. The ``variances`` of the ``expected`` are relative.
    """
    distinct, receipt = np.unique(receipts.volumes / receipts.copies, return_inverse=True)
    copies = sums_by(receipt, 1.0 * receipts.copies, len(distinct))
    predicted, variance = (
        sums_by(receipt, each, len(distinct)) for each in (expected, variances * expected**2)
    )
    is_repeated = copies > 1
    if not is_repeated.any():
        return []
    once, written, predicted, variance = (
        np.append(each, each[is_repeated].sum())
        for each in (distinct, distinct * copies, predicted, variance)
    )
    sds = np.sqrt(variance / predicted**2 + factor_sd**2)
    fits_once = (once * written > predicted**2) & (np.abs(once / predicted - 1) < bound * sds)
    excess = fits_once * (written / predicted - 1) / sds
    is_copied = excess > np.append(np.full(len(distinct), bound), 2.5)
    return Remark(
        "lots.repeated_receipt",
        "1 lot seems to have its whole receipt written on each of its polygons, so it counts "
        "several times and every figure is too high. Leave it on one polygon of the lot: {names}",
        "{count} lots or polygons seem to have a whole lot's receipt written on each polygon, so "
        "it counts several times and every figure is too high. Leave it on one polygon of each "
        "lot, and choose the field that names the lots: {names}",
        Rank.GRAVE if excess.max() > bound else Rank.PLAIN,
    ).about(receipts.names, (is_repeated & (is_copied[:-1] | is_copied[-1]))[receipt])
