"""From a fitted model and polygons to their loss, harvest and value, their totals and flags."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import vstack

from ..base import limits
from ..base.arrays import Floats, Ints, sums_by
from ..base.progress import Progress
from ..geometry import overlaps
from ..geometry.outlines import Outlines
from ..inputs.assumptions import Factor, Receipts
from ..inputs.damage import Damage
from ..stages import stage3_draws
from ..stages.fitting import Fit, fit_others
from ..stages.mixture import Mixture
from ..stages.multipliers import draw_shares, share_of
from ..stages.stage3_prediction import Forecast, Unknowns, costs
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
    factor: Factor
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


def predict_loss(
    fit: Fit,
    blowdowns: Blowdowns,
    groups: Iterable[object] | None,
    assumed: Assumptions,
    warnings: list[str],
    progress: Progress,
) -> Loss:
    usable, count, receipts = blowdowns.usable, blowdowns.outlines.count, assumed.receipts
    has_receipts = receipts is not None and bool(receipts.names)
    dividing, fitting, forecasting, conditioning, solving = progress.split(
        2, 0.5, 40, 20 * has_receipts, 1
    )
    names, group, group_warnings = read_groups(groups, count)
    given = assumed.damage or Damage.whole(count)
    polygons, damage, factor = blowdowns.outlines.take(usable), given.take(usable), assumed.factor
    division = overlaps.divide(polygons, group[usable], dividing)
    sums, lots = Sums.of_groups(division, group[usable], len(names), np.ones(len(usable))), None
    if receipts is not None and has_receipts:
        lots = Lots.of(
            replace(receipts, lot=receipts.lot[usable]), division, group[usable], len(names)
        )

    # The volume, each species and the value are fits of their own, on one geometry.
    unknowns = Unknowns.of(
        fit, division.patches, blowdowns.design[division.polygon], fitting.held(0)
    )
    unknowns = unknowns.weighted(mean_shares(damage, division))
    species = {name: each for name, each in fit.species.items() if each}
    priced = _priced(fit, assumed.prices, fitting)
    members = vstack(
        [each.patches for each in (sums, *(lots.sums.values() if lots else ()))], "csr"
    )
    measuring, per_polygon = costs(fit, unknowns)
    measuring_step, predicting, pricing = forecasting.split(
        measuring, per_polygon, per_polygon * len(priced)
    )
    forecast, *others = Forecast.of(
        [fit, *species.values(), *priced], unknowns, members, measuring_step
    )
    others = [replace(each, sums=sums.patches) for each in others]
    patches, summed = forecast.per_hectare(predicting)
    fallen = Fallen(division, damage, sums, patches, summed.take(slice(len(names))))
    stock = fallen.polygons.quantile(0.5, solving) / mean_shares(damage, division)[: len(usable)]

    rows, hectares = np.full(count, -1), blowdowns.outlines.areas / HECTARE
    rows[usable] = np.arange(len(usable))
    counted, ends = sums.hectares(division), solving.held(1)
    total_rows = np.where(counted > 0, np.arange(len(names)), -1)
    by_polygon = _Placed(rows, hectares * (given.mean > 0), fit.floor)
    by_group = _Placed(total_rows, counted * (sums.polygons @ damage.mean > 0), fit.floor)
    harvest, hauling, hauled, left, predicted = assumed.harvest_factor, None, None, None, None
    if lots is not None and receipts is not None:
        settling, each_step, summing = conditioning.split(1, 8, 1)
        hauling = Hauling(forecast, fallen, summed, lots, factor, harvest, settling)
        each, total = hauling.of_polygons(each_step), hauling.of_groups(summing)
        budget, hauled, warnings = (
            hauling.budget(total),
            hauling.hauled,
            [*warnings, *hauling.warnings()],
        )
        rest, open_area = hauling.left(summing.held(1))
        left = Estimate(_Placed(total_rows, open_area, fit.floor).of(rest, harvest))
        before, lot_area = hauling.predicted()
        of_lots = _Placed(np.arange(len(lot_area)), lot_area, fit.floor).of(before, harvest)
        predicted = Hauled(of_lots, receipts.names, receipts.volumes, receipts.lot)
        stock = _stock_given(each, damage, stock * factor.median)
    else:
        each, total = fallen.of_polygons(factor, ends), fallen.of_groups(factor)
        budget, stock = fallen.budget(factor), stock * factor.median
        if receipts is not None:
            hauled, left = np.zeros(len(names)), Estimate(by_group.of(total, harvest))

    def part_of_total(part: Mixture) -> Mixture:
        return share_of(total, fallen.sums, part) if hauling else fallen.of_groups(factor, part)

    parts = {name: other.of_sums(ends) for name, other in zip(species, others)}
    values: list[Estimate | None] = [None, None]
    if priced:
        worth = Fallen(division, damage, sums, *others[-1].per_hectare(pricing))
        of_each = (
            share_of(each, fallen.polygons, worth.polygons)
            if hauling
            else worth.of_polygons(factor, ends)
        )
        values = [
            Estimate(by_polygon.of(of_each, harvest)),
            Estimate(
                by_group.of(
                    part_of_total(worth.sums) if hauling else worth.of_groups(factor), harvest
                )
            ),
        ]
    elif assumed.prices is not None:
        price = harvest * float(assumed.prices[0])
        values = [Estimate(by_polygon.of(each, price)), Estimate(by_group.of(total, price))]
    totals = Totals(
        by_group.of(total),
        names,
        _by_group(group, np.ones(count), len(names)).astype(np.int64),
        counted,
        _by_group(group, np.where(rows < 0, hectares, 0.0), len(names)),
        Estimate(by_group.of(total, harvest)),
        values[1],
        _species(fit, {name: part_of_total(part) for name, part in parts.items()}, total, by_group),
        hauled,
        left,
        dict(zip(("plots", "damage", "shared"), (budget / max(budget.sum(), 1e-300)).tolist())),
    )
    flags = flag(fit, blowdowns, np.append(division.overlapping, False)[rows], given.missing)
    drawn = hauling if len(usable) <= limits.DRAWN_POLYGONS.most else None  # it holds much memory
    return Loss(
        by_polygon.of(each),
        Estimate(Distribution(each, rows, 1.0 * (given.mean > 0), fit.floor)),
        totals,
        hectares,
        blowdowns.sampled.means[:, 0],
        blowdowns.sampled.covers[:, 0],
        group,
        flag_texts(flags),
        [*warnings, *about_blowdowns(fit, blowdowns, flags), *group_warnings],
        np.maximum(np.append(stock, np.nan)[rows], fit.floor),
        100 * given.mean if assumed.damage else None,
        Estimate(by_polygon.of(each, harvest)),
        values[0],
        predicted,
        partial(_draw, fit, polygons, blowdowns.design, damage, factor, drawn),
    )


def _priced(fit: Fit, prices: Floats | None, progress: Progress) -> list[Fit]:
    """The value per hectare, fitted as one more quantity so that it has the species' covariance."""
    if prices is None or len(prices) == 1:
        return []
    if fit.is_portable:
        return [portable.priced(fit, prices)]
    values = prices @ np.array(list(fit.survey.species.values()))
    return [each for each in fit_others(fit, [values], progress) if each]


def _stock_given(each: Mixture, damage: Damage, before: Floats) -> Floats:
    """What the loss given the receipts says of the standing volume, where anything fell."""
    fell = damage.mean > 0
    return np.where(fell, each.mean() / np.where(fell, damage.mean, 1), before)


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
    factor: Factor,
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
