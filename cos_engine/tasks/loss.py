"""From a fitted model and polygons to their loss, harvest and value, their totals and flags."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import vstack

from ..base import limits
from ..base.arrays import Bools, Floats, Ints, sums_by
from ..base.messages import Message
from ..base.progress import Progress
from ..geometry import overlaps
from ..geometry.outlines import Outlines
from ..inputs.assumptions import Receipts, SharedFactor
from ..inputs.damage import Damage
from ..stages import stage3_draws
from ..stages.fitting import Fit, fit_others
from ..stages.mixture import Mixture
from ..stages.multipliers import draw_shares
from ..stages.stage3_prediction import PredictionSupports, UnmeasuredGround, costs
from . import portable
from .blowdowns import Blowdowns
from .estimates import Distribution, Estimate, Hauled, Loss, Species, Totals
from .fallen import Fallen, mean_shares
from .hauling import Hauling, Lots
from .sums import HECTARE, Sums, read_groups
from .warnings import about_blowdowns, flag, flag_texts


@dataclass(frozen=True)
class Assumptions:
    damage: Damage | None
    factor: SharedFactor
    harvest_factor: float
    prices: Floats | None  # one, or one per species
    receipts: Receipts | None


@dataclass(frozen=True)
class _Placed:
    """Turns mixtures per hectare into estimates for all polygons, or for all groups."""

    rows: Ints
    hectares: Floats  # 0 where nothing fell
    floor: float

    def of(self, mixture: Mixture, times: float = 1.0) -> Distribution:
        return Distribution(mixture, self.rows, self.hectares * times, self.floor)


@dataclass(frozen=True)
class _Quantities:
    """The volume, each species and the value: fits of their own, on one geometry."""

    volume: Fallen | Hauling
    species: dict[str, Mixture]  # of the groups
    value: tuple[Mixture, Mixture] | None  # of the polygons and the groups, if prices differ
    overlapping: Bools


def predict_loss(
    fit: Fit,
    blowdowns: Blowdowns,
    groups: Iterable[object] | None,
    assumed: Assumptions,
    warnings: list[Message],
    progress: Progress,
) -> Loss:
    usable, count = blowdowns.usable, blowdowns.outlines.count
    names, group, group_warnings = read_groups(groups, count)
    damage, polygons = assumed.damage or Damage.whole(count), blowdowns.outlines.take(usable)
    predicting, solving = progress.split(40, 1)
    found = _predict(fit, blowdowns, group[usable], len(names), assumed, predicting)
    volume, stock = found.volume, found.volume.stock(solving)

    rows, hectares = np.full(count, -1), blowdowns.outlines.areas / HECTARE
    rows[usable] = np.arange(len(usable))
    placed, each = _Placed(rows, hectares * (damage.mean > 0), fit.floor), volume.of_polygons
    sizes = (np.ones(count), np.where(rows < 0, hectares, 0.0))
    counts, skipped = (_by_group(group, values, len(names)) for values in sizes)
    flags = flag(fit, blowdowns, np.append(found.overlapping, False)[rows], damage.missing)
    hauling, receipts = volume if isinstance(volume, Hauling) else None, None
    if hauling and (given := assumed.receipts):
        warnings = [*warnings, *hauling.warnings()]
        before, areas = hauling.predicted()
        of_lots = _Placed(np.arange(len(areas)), areas, fit.floor).of(
            before, assumed.harvest_factor
        )
        receipts = Hauled(of_lots, given.names, given.volumes, given.lot)
    if len(usable) > limits.DRAWN_POLYGONS.most:
        hauling = None  # there will be no draws, and it holds much memory
    return Loss(
        placed.of(each),
        Estimate(Distribution(each, rows, 1.0 * (damage.mean > 0), fit.floor)),
        _totals(fit, found, assumed, names, counts.astype(np.int64), skipped),
        hectares,
        blowdowns.sampled.means[:, 0],
        blowdowns.sampled.covers[:, 0],
        group,
        flag_texts(flags),
        [*warnings, *about_blowdowns(fit, blowdowns, flags), *group_warnings],
        np.maximum(np.append(stock, np.nan)[rows], fit.floor),
        100 * damage.mean if assumed.damage else None,
        Estimate(placed.of(each, assumed.harvest_factor)),
        _value(placed, each, found.value[0] if found.value else None, assumed),
        receipts,
        partial(
            _draw, fit, polygons, blowdowns.design, damage.take(usable), assumed.factor, hauling
        ),
    )


def _predict(
    fit: Fit, blowdowns: Blowdowns, group: Ints, rows: int, assumed: Assumptions, progress: Progress
) -> _Quantities:
    usable, receipts, lots = blowdowns.usable, assumed.receipts, None
    damage = (assumed.damage or Damage.whole(blowdowns.outlines.count)).take(usable)
    dividing, fitting, forecasting = progress.split(2, 0.5, 40)
    division = overlaps.divide(blowdowns.outlines.take(usable), group, dividing)
    groups = Sums.of_groups(division, group, rows, np.ones(len(usable), dtype=bool))
    if receipts and receipts.names:
        lots = Lots.of(replace(receipts, lot=receipts.lot[usable]), division, group, rows)
    members = [each.patches for each in (groups, *(lots.sums.values() if lots else ()))]

    design = blowdowns.design[division.polygon]
    unknowns = UnmeasuredGround.of(fit, division.patches, design, fitting.held(0))
    unknowns = unknowns.weighted(mean_shares(damage, division))
    species = {name: each for name, each in fit.species.items() if each}
    priced = _priced(fit, assumed.prices, fitting)
    geometry, algebra = costs(fit, unknowns)
    measuring, predicting, conditioning, pricing = forecasting.split(
        geometry, algebra, 2 * algebra * bool(lots), algebra * len(priced)
    )
    fits, end = [fit, *species.values(), *priced], pricing.held(1)
    forecast, *others = PredictionSupports.of(fits, unknowns, vstack(members, "csr"), measuring)
    others = [replace(each, sums=groups.patches) for each in others]

    patches, summed = forecast.per_hectare(predicting)
    fallen = Fallen(division, damage, assumed.factor, groups, patches, summed.take(slice(rows)))
    volume: Fallen | Hauling = fallen
    if lots:
        volume = Hauling(forecast, fallen, summed, lots, assumed.harvest_factor, conditioning)
    value = None
    if priced:
        patches, summed = others[-1].per_hectare(pricing)
        value = volume.other(replace(fallen, patches=patches, sums=summed))
    parts = {name: volume.part(other.of_sums(end)) for name, other in zip(species, others)}
    return _Quantities(volume, parts, value, division.overlapping)


def _totals(
    fit: Fit,
    found: _Quantities,
    assumed: Assumptions,
    names: list[str],
    counts: Ints,
    skipped: Floats,
) -> Totals:
    volume, harvest = found.volume, assumed.harvest_factor
    fallen = volume.fallen if isinstance(volume, Hauling) else volume
    hectares, total = fallen.groups.hectares(fallen.division), volume.of_groups
    rows = np.where(hectares > 0, np.arange(len(names)), -1)
    placed = _Placed(rows, hectares * (fallen.groups.polygons @ fallen.damage.mean > 0), fit.floor)
    hauled = left = None
    if isinstance(volume, Hauling):
        rest, open_area = volume.left()
        hauled, left = (
            volume.hauled,
            Estimate(_Placed(rows, open_area, fit.floor).of(rest, harvest)),
        )
    elif assumed.receipts:
        hauled, left = np.zeros(len(names)), Estimate(placed.of(total, harvest))
    budget = volume.budget()
    return Totals(
        placed.of(total),
        names,
        counts,
        hectares,
        skipped,
        Estimate(placed.of(total, harvest)),
        _value(placed, total, found.value[1] if found.value else None, assumed),
        _species(fit, found.species, total, placed),
        hauled,
        left,
        dict(zip(("plots", "damage", "shared"), (budget / max(budget.sum(), 1e-300)).tolist())),
    )


def _value(
    placed: _Placed, loss: Mixture, own: Mixture | None, assumed: Assumptions
) -> Estimate | None:
    if assumed.prices is None:
        return None
    if own is not None:
        return Estimate(placed.of(own, assumed.harvest_factor))
    # With several prices there is no fit only if all that grows here has the price 0.
    return Estimate(placed.of(loss, assumed.harvest_factor * float(assumed.prices.min())))


def _priced(fit: Fit, prices: Floats | None, progress: Progress) -> list[Fit]:
    """The value per hectare, fitted as one more quantity so that it has the species' covariance."""
    if prices is None or len(prices) == 1:
        return []
    if fit.is_portable:
        return [portable.priced(fit, prices)]
    values = prices @ np.array(list(fit.survey.species.values()))
    return [each for each in fit_others(fit, [values], progress) if each]


def _species(
    fit: Fit, parts: dict[str, Mixture], total: Mixture, placed: _Placed
) -> dict[str, Species]:
    found = {
        name: Estimate(placed.of(parts.get(name, total), name in parts)) for name in fit.species
    }
    means = {name: np.maximum(each.mean, 0) for name, each in found.items()}
    whole = np.maximum(np.sum(list(means.values()), axis=0), 1e-300)
    return {
        name: Species(
            each._of, share := means[name] / whole, share * Estimate(placed.of(total)).median
        )
        for name, each in found.items()
    }


def _draw(
    fit: Fit,
    polygons: Outlines,
    design: Floats,
    damage: Damage,
    factor: SharedFactor,
    hauling: Hauling | None,
    count: int,
    seed: int,
    progress: Progress,
) -> Floats:
    """(count, polygons), per hectare."""
    rng = np.random.default_rng(seed)
    if hauling is None:
        picked = stage3_draws.pick(fit.posterior, count, rng)
    else:
        picks, stretch = hauling.pick(count, rng)
        picked = picks[0], stretch
    draws = stage3_draws.draw(fit, polygons, design, picked, rng, progress)
    draws *= draw_shares(damage, count, rng)
    if hauling is not None:
        return hauling.corrected(draws, picks, rng)
    return draws * factor.median * np.exp(factor.sd * rng.standard_normal((count, 1)))


def _by_group(group: Ints, values: Floats, rows: int) -> Floats:
    sums = sums_by(group, values, rows)
    sums[-1] = values.sum()
    return sums
