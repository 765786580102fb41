"""Receipts, against draws that are weighed by the receipts' true likelihood."""

import numpy as np
import pytest
from scenes import CELL, LEFT, TOP, assert_same, disagreement, forest, rectangle, summary
from shapely.affinity import translate
from simulation import (
    DAMAGE,
    POLYGONS,
    SUMS,
    fitted,
    likelihood,
    predicted,
    quantiles,
    shares,
    simulated,
    stock,
)

from blowdown.cos_engine import BlowdownError, Model, Raster
from blowdown.cos_engine.frontend import Rank
from blowdown.cos_engine.loss import ground
from blowdown.studies.storms import one_storm

LOTS = [None, "x", "x", *[None] * 17]


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [("height", False, 0, 20), ("structure", True, 12, 25), ("height", True, 0, 0)]
)
def test_receipts_give_what_weighing_the_draws_gives(case):
    draws, finished = simulated(*case), [[1, 2], [8], [14]]
    lots = np.array([np.isin(range(20), each) for each in finished], dtype=float)
    hauled = np.full(20, np.nan)
    hauled[[1, 8, 14]] = volumes = 0.8 * (1.12 if case[3] else 1.06) * lots @ draws.mean(axis=0)
    weights = likelihood(0.8 * draws @ lots.T, volumes)
    assumed = {"damage": DAMAGE if case[1] else None, "growth": case[2], "shared_error": case[3]}
    loss = predicted(case[0], hauled=hauled, lots=LOTS, harvest_factor=0.8, **assumed)

    assert loss.warnings == []
    found, wanted = summary(loss), quantiles(draws, weights)
    assert disagreement(*(np.delete(each, [1, 2], axis=1) for each in (found, wanted))) < 0.05
    # How two ranges divide their lot's receipt is taken as Gaussian, which it is not.
    assert disagreement(found[:, 1:3], wanted[:, 1:3]) < (0.07 if case[1] else 0.05)
    assert disagreement(loss.totals, quantiles(draws @ SUMS.T, weights)) < 0.05
    left = 0.8 * draws @ (SUMS * (lots.sum(axis=0) == 0)).T
    assert disagreement(loss.totals.left, quantiles(left, weights)) < 0.05
    assert disagreement(loss.totals, quantiles(loss.draws(10_000) @ SUMS.T)) < 0.05
    stocks = quantiles(stock(case[0], *case[2:]), weights) / loss.area
    assert np.all(np.abs(loss.stock - stocks[0]) < 0.05 * (stocks[2] - stocks[1]))
    assert loss.totals.hauled[-1] == pytest.approx(volumes.sum())
    np.testing.assert_allclose(loss.totals.mean, SUMS @ loss.mean, rtol=1e-6)


@pytest.mark.parametrize("error", [pytest.param(0, marks=pytest.mark.slow), 20])
@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
def test_a_receipt_within_a_wide_range_tells_the_damage_more_than_the_stock(share, error):
    stocks, fallen = stock(error=error)[:, :8], 0.2 + 0.8 * shares()[:, :8]
    receipt = share * np.median(stocks[:, 0])
    weights = likelihood((fallen * stocks)[:, :1], receipt)
    assumed = {"damage": ["20-100"] * 8, "hauled": [receipt, *[None] * 7], "shared_error": error}
    loss = fitted().predict(POLYGONS[:8], **assumed)

    assert disagreement(loss, quantiles(fallen * stocks, weights)) < 0.05
    median, lower, upper = quantiles(stocks, weights) / loss.area
    assert np.all(np.abs(loss.stock - median) < 0.05 * (upper - lower))
    np.testing.assert_allclose(loss.damage, 100 * weights @ fallen / weights.sum(), atol=1)


@pytest.mark.parametrize("damage", [None, [*DAMAGE, 100]], ids=["all fell", "ranges"])
def test_a_loose_receipt_on_a_tiny_polygon_changes_next_to_nothing(damage):
    polygons = [*POLYGONS, rectangle(400, 150, 402, 152)]
    assumed = {"damage": damage, "shared_error": 20, "hauled_error": 100}
    before = fitted().predict(polygons, **assumed)
    after = fitted().predict(polygons, hauled=[*[None] * 20, before.mean[-1]], **assumed)
    for level in (0.5, 0.95):
        old, new = (np.ptp(each.totals.interval(level)) for each in (before, after))
        assert 0.96 * old < new < 1.005 * old
    assert after.totals.budget == pytest.approx(before.totals.budget, abs=0.02)


def test_the_budget_gives_the_shared_error_what_knowing_it_would_remove():
    hauled = np.where(np.arange(20) == 14, 1.1 * predicted().median, np.nan)
    draws = stock(error=20)
    weights = likelihood(draws[:, [14]], hauled[14])
    factor, total = draws[:, 0] / stock()[:, 0], draws.sum(axis=1)
    covariance = np.cov(factor, total, aweights=weights)
    explained = covariance[0, 1] ** 2 / covariance[0, 0] / covariance[1, 1]
    assert predicted(hauled=hauled).totals.budget["shared"] == pytest.approx(explained, abs=0.05)


def pooled(monkeypatch, **assumed):
    """The loss from three pools of lots, and from each lot alone."""
    wanted = predicted(**assumed)
    monkeypatch.setattr(ground, "POOLS", 3)
    monkeypatch.setattr(ground, "MOST_LOTS", 0)
    return predicted(**assumed), wanted


def test_pooled_lots_give_nearly_the_same(monkeypatch):
    hauled = np.where(np.arange(20) < 12, simulated("height", False, 0, 20)[7], np.nan)
    found, wanted = pooled(monkeypatch, hauled=hauled)
    assert_same(found, wanted, 0.15)
    assert np.all(np.ptp(found.interval(), axis=0) > 0.97 * np.ptp(wanted.interval(), axis=0))
    with pytest.raises(BlowdownError, match="Joint draws cannot"):
        found.draws(10)


def test_groups_learn_from_their_own_pooled_lots_even_from_parts_of_them(monkeypatch):
    hauled = np.where(np.arange(20) < 14, simulated("height", True, 0, 20)[7], np.nan)
    lots = [*LOTS[:3], "y", "y", *LOTS[5:]]  # the second lies in two groups
    found, wanted = pooled(monkeypatch, hauled=hauled, damage=DAMAGE, lots=lots)
    assert disagreement(found.totals, wanted.totals) < 0.15
    widths = [np.ptp(each.totals.interval(), axis=0) for each in (found, wanted)]
    assert np.all(widths[0] > 0.97 * widths[1])
    np.testing.assert_allclose(found.totals.mean, SUMS @ found.mean, rtol=1e-6)


def test_a_receipt_from_where_nothing_fell_is_named_and_not_used():
    damage = [0, *DAMAGE[1:]]
    loss = predicted(damage=damage, hauled=[50, *[None] * 19])
    assert [(each.code, each.features) for each in loss.warnings] == [("lots.nothing_fell", ("0",))]
    np.testing.assert_allclose(summary(loss), summary(predicted(damage=damage)))


@pytest.mark.parametrize(
    ("factors", "named"), [([1, 0.3, 1, 1, 1], "4"), ([9] * 5, "0, 4, 8, 12, 16")]
)
def test_receipts_far_from_their_prediction_are_named(factors, named):
    hauled = np.full(20, np.nan)
    hauled[::4] = predicted().median[::4] * factors
    [warning] = predicted(hauled=hauled, harvest_factor=1).warnings
    assert warning.rank == Rank.GRAVE and warning.endswith(f": {named}")


def test_a_field_without_receipts_changes_nothing():
    loss = predicted(hauled=[0, *[None] * 19])
    assert_same(loss, predicted(), 1e-12)
    np.testing.assert_allclose(summary(loss.totals.left), summary(loss.totals))


@pytest.mark.slow
def test_on_simulated_storms_the_intervals_hold_and_narrow_as_receipts_come():
    found = np.mean([one_storm(seed, 40, 60, (0, 4, 40)) for seed in range(10)], axis=0)
    assert found[:, 2].min() >= 0.8
    np.testing.assert_allclose(found[2, 3:6], (0.5, 0.8, 0.95), atol=0.06)
    widths = found[:, -1]
    assert widths[2] < 0.4 * widths[1] < 0.4 * 0.7 * widths[0]


def test_far_from_its_plots_a_model_and_its_portable_copy_have_one_budget(tmp_path):
    fitted().save(tmp_path / "model.json", portable=True)
    heights = Raster(forest().heights, (LEFT + 200_000, TOP), CELL)
    polygons = [translate(each, 200_000) for each in POLYGONS]
    hauled = np.where(np.arange(20) % 4, np.nan, 1.1 * predicted(damage=DAMAGE).median)
    full, portable = (
        model.on(heights).predict(polygons, damage=DAMAGE, hauled=hauled)
        for model in (fitted(), Model.load(tmp_path / "model.json"))
    )
    assert_same(portable, full, 1e-3)
    assert portable.totals.budget == pytest.approx(full.totals.budget, abs=1e-3)


@pytest.mark.slow
def test_the_shared_factor_stays_continuous_where_the_plots_leave_little_doubt():
    scene = forest()
    exact = scene.fit()._fit.plots.predictors[:, 0] * 25 + np.random.default_rng(1).normal(0, 2, 24)
    model = scene.but(volumes=exact).fit()
    before = model.predict(POLYGONS, shared_error=20)
    hauled = np.where(np.arange(20) == 5, 1.05 * before.median, np.nan)
    draws = before.draws(100_000)
    weights = likelihood(draws[:, [5]], hauled[5])
    after = model.predict(POLYGONS, hauled=hauled).totals
    for level in (0.2, 0.5, 0.9):
        wanted = quantiles(draws.sum(axis=1, keepdims=True), weights, level)
        assert np.ptp(after.interval(level)) == pytest.approx(np.ptp(wanted[1:]), rel=0.05)
