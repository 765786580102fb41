"""From a fitted model and polygons to their loss, harvest and value, their totals and flags."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from ..base import limits
from ..base.arrays import Floats, Ints, sums_by
from ..base.labels import MISSING, classify, key_of, one_each
from ..base.messages import Message, Rank, Remark
from ..base.progress import Progress
from ..inputs.assumptions import Assumptions
from ..loss.ground import HECTARE, Ground, Rows
from ..loss.parts import species_losses, value_losses
from ..loss.posterior import LossPosterior
from ..loss.product import Product, quotient
from ..stages.fitting import Fit, fit_others
from ..stages.mixture import Mixture
from ..stages.stage3_prediction import costs
from . import portable, salvage
from .blowdowns import Blowdowns
from .estimates import Distribution, Estimate, Loss, LotPredictions, Species, Totals
from .warnings import about_blowdowns, about_receipts, flag, flag_texts

TOTAL = "Total"
NO_GROUP = "(no value)"


def ground_of(
    fits: list[Fit],
    blowdowns: Blowdowns,
    group: Ints,
    rows: int,
    assumed: Assumptions,
    progress: Progress,
) -> Ground:
    """Measure the polygons that get an estimate. ``group`` holds each one's row of the totals."""
    usable, receipts = blowdowns.usable, assumed.receipts
    lot = started = np.full(len(group), MISSING)
    is_left = np.ones(len(group), bool)
    if receipts:
        lot, started = receipts.lot, salvage.started_together(receipts.of, usable)
        is_left = ~receipts.of.is_finished[receipts.of.lot]
    own = np.flatnonzero((blowdowns.rows >= 0) & (group < rows - 1))
    places, shape = (group[own], blowdowns.rows[own]), (rows - 1, len(usable))
    return Ground(
        fits,
        blowdowns.outlines.take(usable),
        blowdowns.design,
        assumed.damage.take(usable),
        design_of_parts=partial(blowdowns.design_of_parts, fits[0]),
        owned=csr_matrix((blowdowns.fractions[own], places), shape),
        lot=lot[usable],
        started=started[usable],
        is_left=is_left[usable],
        progress=progress,
    )


def predict_loss(
    fit: Fit,
    blowdowns: Blowdowns,
    groups: Iterable[object] | None,
    assumed: Assumptions,
    warnings: list[Message],
    progress: Progress,
) -> Loss:
    """Ask the posterior for every figure, and line the answers up with the user's polygons."""
    usable, count, damage = blowdowns.usable, blowdowns.outlines.count, assumed.damage
    names, group, group_warnings = read_groups(groups, count)
    has_prices = assumed.prices is not None and len(assumed.prices) > 1
    geometry, algebra = costs(fit, blowdowns.outlines)
    has_receipts = bool(assumed.receipts and assumed.receipts.names)
    measuring, splitting, predicting, observing, solving = progress.split(
        geometry,
        algebra * len(fit.species) / 8,
        algebra * (1 + has_prices),
        algebra * has_receipts,
        algebra / 10,
    )

    priced = _priced(fit, assumed.prices, measuring.held(0)) if has_prices else []
    species = {name: each for name, each in fit.species.items() if each}
    lots, is_spruce = assumed.receipts and assumed.receipts.of, salvage.are_spruce(fit.species)
    wants_spruce = lots and lots.is_tracked and is_spruce.any()
    spruce = _priced(fit, is_spruce, measuring.held(0)) if wants_spruce else []
    fits = [fit, *species.values(), *priced, *spruce]
    ground = ground_of(fits, blowdowns, group, len(names), assumed, measuring)
    of_species = dict(zip(species, ground.other_groups(len(species), splitting)))
    standing = ground.predict(predicting, len(priced) + len(spruce))
    spruce_means = standing.pop()[0].mean() if spruce else None
    posterior, end = LossPosterior(ground, assumed, observing), observing.held(1)
    losses = [posterior.loss(rows, end) for rows in (ground.patches, ground.groups)]
    values = value_losses(ground, losses, standing[0]) if priced else (None, None)

    rows, hectares = blowdowns.rows, blowdowns.fractions * blowdowns.outlines.areas / HECTARE
    overlapping = np.append(ground.partition.overlapping, False)[rows]
    flags, shares = flag(fit, blowdowns, overlapping, damage.missing), damage.mean
    shares[rows >= 0] = posterior.shares()[rows[rows >= 0]]
    predictions, doubts = _lot_predictions(posterior, assumed)
    doubts += about_blowdowns(fit, blowdowns, damage, flags)
    summed = _of_rows(losses[1], ground.groups, ground)
    budget = posterior.budget(losses[1])
    area = ground.groups.patches @ (ground.patches.hectares * ground.fractions)
    by_species = _species(ground, of_species, losses[1], summed)
    stock = np.append(posterior.stock(solving), np.nan)[rows]
    expected = lots and _expected(posterior, blowdowns, spruce_means, assumed.harvest_factor, end)
    # Too many polygons get no draws, and what follows can use the posterior's memory.
    for_draws = posterior if len(usable) <= limits.DRAWN_POLYGONS.most else None
    del ground, posterior

    per_hectare = Distribution(losses[0].distribution(), rows, 1.0 * (damage.mean > 0), fit.floor)
    proceeds = _proceeds(per_hectare.times(hectares), values[0], assumed)
    by_group = partial(_by_group, group, len(names))
    hauled = left = figures = None
    if lots and expected:
        hauled, left, figures, more = salvage.so_far(lots, expected, proceeds["harvest"], by_group)
        doubts += more
    totals = Totals(
        summed,
        names=names,
        count=by_group(np.ones(count)).astype(np.int64),
        area=area,
        skipped_area=by_group(hectares * (rows < 0)),
        **_proceeds(summed, values[1], assumed),
        species=by_species,
        hauled=hauled,
        left=left,
        budget=budget,
    )
    return Loss(
        per_hectare.times(hectares),
        per_hectare=Estimate(per_hectare),
        totals=totals,
        area=hectares,
        height=blowdowns.sampled.means[:, 0],
        cover=blowdowns.sampled.covers[:, 0],
        group=group,
        flags=flag_texts(flags),
        warnings=[*warnings, *doubts, *group_warnings],
        stock=np.maximum(stock, fit.floor),
        damage=100 * shares if damage.is_given else None,
        **proceeds,
        receipts=predictions,
        salvage=figures,
        _assumed=assumed,
        _posterior=for_draws,
    )


def _lot_predictions(posterior: LossPosterior, assumed: Assumptions) -> tuple[Any, list[Message]]:
    """Return the lots' harvest as predicted without receipts, and any warning about them."""
    ground, receipts, factor = posterior.ground, assumed.receipts, assumed.harvest_factor
    if not (receipts and receipts.names):
        return None, []
    before = posterior.given_plots(ground.lots)
    harvest = _of_rows(before, ground.lots, ground).times(factor)
    doubts = about_receipts(
        receipts, receipts.volumes / factor / ground.lots.hectares.clip(1e-9), before
    )
    return LotPredictions(harvest, receipts.names, receipts.volumes, receipts.lot), doubts


def _of_rows(product: Product, rows: Rows, ground: Ground) -> Distribution:
    """Return the loss of whole rows. Those of a group without ground are NaN."""
    has_fallen = rows.patches @ ground.damage.mean[ground.partition.polygon] > 0
    whole = ground.groups if rows is ground.left else rows
    places = np.where(whole.hectares > 0, np.arange(len(rows)), -1)
    return Distribution(
        product.distribution(), places, rows.hectares * has_fallen, ground.fit.floor
    )


def _proceeds(loss: Distribution, value: Product | None, assumed: Assumptions) -> dict[str, Any]:
    """Return the harvest and the value of a loss. Prices by species give a ``value`` of its own."""
    harvest, worth = loss.times(assumed.harvest_factor), None
    if value is not None:
        worth = Estimate(replace(harvest, mixture=value.distribution()))
    elif assumed.prices is not None:
        # With several prices there is no fit only if all that grows here has the price 0.
        worth = Estimate(harvest.times(float(assumed.prices.min())))
    return {"harvest": Estimate(harvest), "value": worth}


def _expected(
    posterior: LossPosterior,
    blowdowns: Blowdowns,
    spruce: Floats | None,
    factor: float,
    progress: Progress,
) -> salvage.Expected:
    """Ask the posterior what the salvage needs. ``spruce`` is its mean volume in each patch."""
    ground, rows = posterior.ground, blowdowns.rows

    def harvest(some: Rows) -> Distribution:
        return _of_rows(posterior.loss(some, progress), some, ground).times(factor)

    if spruce is not None:
        shares = quotient(spruce, ground.given_plots(ground.patches).mean()).clip(0, 1)
        spruce = np.append(shares, np.nan)[rows]
    losses = np.append(ground.moments(ground.patches)[0][ground.partition.in_total], np.nan)[rows]
    started = harvest(ground.started) if len(ground.started) else None
    return salvage.Expected(
        blowdowns.usable, losses * blowdowns.fractions, spruce, harvest(ground.left), started
    )


def _priced(fit: Fit, prices: Any, progress: Progress) -> list[Fit]:
    """Fit a weighted sum of the species as one more quantity, so that it has their covariance."""
    if fit.is_portable:
        return [portable.priced(fit, prices)]
    values = prices @ np.array(list(fit.plots.species.values()))
    return [each for each in fit_others(fit, [values], progress) if each]


def _species(
    ground: Ground, volumes: dict[str, Mixture], whole: Product, totals: Distribution
) -> dict[str, Species]:
    """Return each species' loss and its part of the totals. One without ``volumes`` has none."""
    losses = dict.fromkeys(ground.fit.species, totals.times(0))
    for name, each in zip(volumes, species_losses(ground, whole, [*volumes.values()])):
        losses[name] = replace(totals, mixture=each.distribution())
    means = np.array([np.maximum(Estimate(each).mean, 0) for each in losses.values()])
    shares = quotient(means, means.sum(axis=0))
    return {
        name: Species(losses[name], share, share * Estimate(totals).median)
        for name, share in zip(losses, shares)
    }


def _by_group(group: Ints, rows: int, values: Floats) -> Floats:
    sums = sums_by(group, values, rows)
    sums[-1] = values.sum()
    return sums


def read_groups(
    values: Iterable[object] | None, count: int
) -> tuple[list[str], Ints, list[Message]]:
    """Return the names of the totals' rows, each polygon's row, and warnings."""
    if values is None:
        return [TOTAL], np.zeros(count, dtype=np.int64), []
    classes = classify(one_each(values, count, "groups"), are_names=True)
    reserved = {key_of(TOTAL), key_of(NO_GROUP)}
    taken = reserved | set(map(key_of, classes.names))
    names = []
    for name in classes.names:
        if key_of(name) in reserved:
            while key_of(name) in taken:
                name += " (group)"
        names.append(name)
    group = np.where(classes.index == MISSING, len(names), classes.index)
    if MISSING in classes.index:
        names.append(NO_GROUP)
    warnings = Remark(
        "groups.respelt",
        "1 group is spelt in several ways, which were counted as one: {names}",
        "{count} groups are spelt in several ways, which were counted as one each: {names}",
        Rank.NOTE,
    ).about(classes.respelt)
    return [*names, TOTAL], group, warnings
