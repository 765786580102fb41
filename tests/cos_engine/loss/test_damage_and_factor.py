"""Damage shares and the shared factor, against plain simulation."""

import numpy as np
import pytest
from scenes import disagreement, rectangle, summary
from simulation import (
    DAMAGE,
    POLYGONS,
    SUMS,
    fitted,
    predicted,
    quantiles,
    simulated,
)

from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.inputs.damage import read_damage
from blowdown.cos_engine.loss import product


@pytest.mark.slow
@pytest.mark.parametrize("most", [1e9, 0], ids=["as they are", "pooled"])
@pytest.mark.parametrize(
    "case", [("height", True, 0, 0), ("height", False, 10, 20), ("structure", True, 12, 25)]
)
def test_polygons_and_totals_are_as_simulated(case, most, monkeypatch):
    monkeypatch.setattr(product, "MOST_COMPONENTS", most)
    canopy, ranges, growth, error = case
    loss = predicted(canopy, damage=DAMAGE if ranges else None, growth=growth, shared_error=error)
    draws = simulated(*case)
    assert disagreement(loss, quantiles(draws)) < 0.015
    assert disagreement(loss.totals, quantiles(draws @ SUMS.T)) < 0.025
    np.testing.assert_allclose(loss.totals.mean, SUMS @ loss.mean, rtol=1e-6)
    np.testing.assert_allclose(loss.exceeds(15), (draws > 15).mean(axis=0), atol=0.02)
    assert disagreement(summary(loss.totals)[:, [3]], summary(loss)[:, [19]]) < 0.002


@pytest.mark.slow
def test_draws_the_plan_and_the_budget_have_all_three_effects():
    assumed = {"damage": DAMAGE, "growth": 10, "shared_error": 20}
    loss = predicted(**assumed)
    assert disagreement(loss.totals, quantiles(loss.draws(40_000) @ SUMS.T)) < 0.03
    plan = fitted().plan_plots(POLYGONS, 3, 9, **assumed)
    assert plan.width == pytest.approx(np.ptp(loss.totals.interval(), axis=0)[-1], rel=0.01)
    assert plan.least_width < plan.widths[-1] < plan.width and "hardly help" in plan.warnings[-1]
    whole, plain = (
        np.log(simulated("height", True, *f).sum(axis=1)).var() for f in ((10, 20), (0, 0))
    )
    assert loss.totals.budget["shared"] == pytest.approx(1 - plain / whole, abs=0.03)
    assert sum(loss.totals.budget.values()) == pytest.approx(1)
    np.testing.assert_allclose(loss.stock, 1.1 * predicted().per_hectare.median, rtol=1e-4)


def test_an_exact_share_scales_and_none_is_nothing():
    loss, whole = predicted(damage=[0, *["40,5 %"] * 18, 0]), predicted()
    np.testing.assert_allclose(summary(loss)[:, 1:-1], 0.405 * summary(whole)[:, 1:-1], rtol=1e-4)
    assert not summary(loss)[:, 0].any() and not summary(loss.totals)[:, 3].any()
    assert loss.exceeds(0)[0] == 0
    np.testing.assert_allclose(loss.stock, whole.per_hectare.median, rtol=1e-4)


@pytest.mark.parametrize("damage", [(30, 80), ("20-100", 60), ("0-20", None)])
@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_shared_ground_takes_the_highest_damage_in_any_order(damage, order):
    light, heavy = rectangle(20, 110, 70, 130), rectangle(45, 110, 95, 130)
    found, wanted = (
        fitted().predict([other, heavy][order], damage=damage[order], groups="ab"[order]).totals
        for other in (light, light.difference(heavy))
    )
    assert summary(found)[:, -1] == pytest.approx(summary(wanted)[:, -1], rel=0.002)
    assert found.median[0] > 1.5 * wanted.median[0]  # a group alone has all of its own ground


@pytest.mark.parametrize(
    ("values", "classes", "bounds"),
    [
        (["40", "40 %", "40,5", 7.5], "", [(40, 40), (40, 40), (40.5, 40.5), (7.5, 7.5)]),
        (["20-60", "20–60 %", "20 to 60", ">60", "<20"], "", [(20, 60)] * 3 + [(60, 100), (0, 20)]),
        (
            [0.4, 1, "0,2-0,6", ">0.6", None],
            "",
            [(40, 40), (100, 100), (20, 60), (60, 100), (100, 100)],
        ),
        (["1 %", "0.5"], "", [(1, 1), (0.5, 0.5)]),
        (
            [1.0, "2", " Heavy", "50%"],
            "1=0-20; 2=40;heavy=>60",
            [(0, 20), (40, 40), (60, 100), (50, 50)],
        ),
    ],
)
def test_damage_is_read_as_surveyors_type_it(values, classes, bounds):
    damage = read_damage(values, classes, list("abcde")[: len(values)])
    np.testing.assert_allclose(100 * np.array([damage.low, damage.high]).T, bounds)


@pytest.mark.parametrize(
    ("values", "classes", "message"),
    [
        ([1, 1, 3], "", "looks like a class"),
        ([40, "heavy", 40], "", "looks like a class"),
        ([40, 140, 40], "", r"polygon b\) is no percent"),
        ([40, -1, 40], "", r"polygon b\) is no percent"),
        ([40, "60-20", 40], "", r"polygon b\) is no percent"),
        ([1, 4, 1], "1=0-20", r"polygon b\) is not among"),
        ([1, 1, 1], "1=lots", "no damage class"),
        ([1, 1, 1], "1=5; 1=9", "twice"),
    ],
)
def test_damage_that_cannot_be_read_is_refused(values, classes, message):
    with pytest.raises(BlowdownError, match=message):
        read_damage(values, classes, list("abc"))


def test_an_empty_damage_is_flagged_and_counted():
    loss = predicted(damage=[None, *DAMAGE[1:]])
    assert loss.flags[0] == "no damage share" and loss.damage[0] == 100
    assert [each for each in loss.warnings if "damage" in each] == loss.warnings[-1:]


@pytest.mark.parametrize("receipt", [None, 0.3])
def test_the_pieces_of_a_polygon_err_in_their_damage_together(receipt):
    strips = [rectangle(20 + 3 * at, 100, 23 + 3 * at, 180) for at in range(48)]
    others, expected = POLYGONS[-2:], fitted().predict(strips).totals.median[0]

    def loss(pieces, **more):
        lots, hauled = ["cut"] * len(pieces) + [None] * 2, np.full(len(pieces) + 2, np.nan)
        hauled[0] = receipt * expected if receipt else np.nan
        assumed = {"damage": ["20-100"] * len(lots), "groups": lots, "lots": lots, "hauled": hauled}
        return fitted().predict([*pieces, *others], **assumed, **more)

    whole, cut = loss([rectangle(20, 100, 164, 180)]), loss(strips, cut_from=[7] * 48 + [None] * 2)
    assert disagreement(cut.totals, whole.totals) < 0.01
    np.testing.assert_allclose(cut.damage[:48], whole.damage[0], rtol=0.01)
    drawn = cut.draws(10_000)[:, :48].sum(axis=1, keepdims=True)
    assert disagreement(quantiles(drawn), summary(whole)[:, :1]) < 0.05
