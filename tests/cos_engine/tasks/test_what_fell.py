"""Damage shares, the shared factor, species, value and receipts, against plain simulation."""

from functools import cache

import numpy as np
import pytest
from scenes import assert_same, disagreement, forest, rectangle, summary
from scipy.special import ndtr

from blowdown.cos_engine import BlowdownError, Model, Options
from blowdown.cos_engine.frontend import Rank, read_damage
from blowdown.cos_engine.stages import multipliers, receipts
from blowdown.cos_engine.tasks import sums
from blowdown.studies.storms import one_storm

DRAWS = 200_000
POLYGONS = [rectangle(x, y, x + 30, y + 22) for x in range(10, 460, 90) for y in (8, 100, 190, 280)]
POLYGONS[0] = rectangle(45, 130, 180, 185)  # most of its group
GROUPS = np.array(list("aaaabbbbbbbbcccccccd"))
RANGES = np.resize([(20, 60), (0, 20), (60, 100), (40, 40), (100, 100)], (20, 2))
DAMAGE = [f"{low}-{high}" for low, high in RANGES]
SUMS = np.array([*(name == GROUPS for name in "abcd"), GROUPS != ""], dtype=float)


@cache
def fitted(canopy="height"):
    return forest().fit(options=Options(canopy=canopy))


@cache
def simulated(canopy="height", ranges=True, growth=0.0, error=0.0, in_lots=()):
    """(draws, polygons) of F × d × V. Within a lot, a range counts only by its variance."""
    random = np.random.default_rng(5)
    normal = 0.51 * random.normal(size=(DRAWS, 1)) + 0.86 * random.normal(size=(DRAWS, 20))
    places = np.where(np.isin(range(20), in_lots), 0.5 + normal / np.sqrt(12), ndtr(normal))
    shares = (RANGES[:, 0] + np.ptp(RANGES, axis=1) * places) / 100 if ranges else 1
    sd = np.hypot(np.log(1 + error / 100) / 1.96, np.log(1 + growth / 100) / 4)
    factor = (1 + growth / 100) * np.exp(sd * random.normal(size=(DRAWS, 1)))
    return factor * shares * fitted(canopy).predict(POLYGONS).draws(DRAWS)


def quantiles(draws, weights=None):
    order = np.argsort(draws, axis=0)
    weights = np.ones(len(draws)) if weights is None else weights
    totals = np.cumsum(weights[order], axis=0) / weights.sum()
    places = [(totals < p).sum(axis=0) for p in (0.5, 0.025, 0.975)]
    return np.maximum(
        np.take_along_axis(np.take_along_axis(draws, order, 0), np.array(places), 0), 0
    )


def predicted(canopy="height", **assumed):
    return fitted(canopy).predict(POLYGONS, groups=GROUPS, **assumed)


@pytest.mark.parametrize("most", [1e9, 0], ids=["as they are", "pooled"])
@pytest.mark.parametrize(
    "case", [("height", True, 0, 0), ("height", False, 10, 20), ("structure", True, 12, 25)]
)
def test_polygons_and_totals_are_as_simulated(case, most, monkeypatch):
    monkeypatch.setattr(multipliers, "MOST_COMPONENTS", most)
    canopy, ranges, growth, error = case
    loss = predicted(canopy, damage=DAMAGE if ranges else None, growth=growth, shared_error=error)
    draws = simulated(*case)
    assert disagreement(loss, quantiles(draws)) < 0.015
    assert disagreement(loss.totals, quantiles(draws @ SUMS.T)) < 0.025
    np.testing.assert_allclose(loss.totals.mean, SUMS @ loss.mean, rtol=1e-6)
    np.testing.assert_allclose(loss.exceeds(15), (draws > 15).mean(axis=0), atol=0.02)
    assert disagreement(summary(loss.totals)[:, [3]], summary(loss)[:, [19]]) < 0.002


def test_draws_the_plan_and_the_budget_have_all_three_effects():
    assumed = {"damage": DAMAGE, "growth": 10, "shared_error": 20}
    loss = predicted(**assumed)
    assert disagreement(loss.totals, quantiles(loss.draws(40_000) @ SUMS.T)) < 0.03
    plan = fitted().plan_plots(POLYGONS, 3, 9, **assumed)
    assert plan.width == pytest.approx(np.ptp(loss.totals.interval(), axis=0)[-1], rel=0.01)
    assert plan.least_width < plan.widths[-1] < plan.width and "hardly help" in plan.warnings[-1]
    whole, shares = (
        np.log(simulated("height", True, *f).sum(axis=1)).var() for f in ((10, 20), (0, 0))
    )
    assert loss.totals.budget["shared"] == pytest.approx(1 - shares / whole, abs=0.03)
    assert sum(loss.totals.budget.values()) == pytest.approx(1)
    np.testing.assert_allclose(loss.stock, 1.1 * predicted().per_hectare.median, rtol=1e-4)


def test_an_exact_share_scales_and_none_is_nothing():
    loss, whole = predicted(damage=[0, *["40,5 %"] * 18, 0]), predicted()
    np.testing.assert_allclose(summary(loss)[:, 1:-1], 0.405 * summary(whole)[:, 1:-1], rtol=1e-4)
    assert not summary(loss)[:, 0].any() and not summary(loss.totals)[:, 3].any()
    assert loss.exceeds(0)[0] == 0
    np.testing.assert_allclose(loss.stock, whole.per_hectare.median, rtol=1e-4)


def test_shared_ground_takes_the_share_of_the_polygon_that_it_is_counted_to():
    first, second = rectangle(20, 110, 70, 130), rectangle(45, 110, 95, 130)
    found, wanted = (
        fitted().predict([first, other], damage=[30, 80]).totals
        for other in (second, second.difference(first))
    )
    assert found.median == pytest.approx(wanted.median, rel=0.03)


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


@cache
def mixed():
    scene = forest()
    spruce = np.clip(
        np.linspace(0.1, 0.8, 24) + np.random.default_rng(2).normal(0, 0.1, 24), 0, 0.85
    )
    parts = {"spruce": spruce, "beech": 0.85 - spruce, "yew": 0 * spruce}
    species = {name: share * scene.volumes for name, share in parts.items()}
    return scene.fit(species=species), species


def test_each_species_is_a_fit_of_its_own_and_the_parts_add_up(tmp_path):
    (model, species), assumed = mixed(), {"groups": GROUPS, "damage": [60] * 20, "growth": 5}
    model.save(tmp_path / "model.json")
    totals = (
        Model.load(tmp_path / "model.json").on(forest().raster).predict(POLYGONS, **assumed).totals
    )
    assert list(totals.species) == ["spruce", "beech", "yew", "(other)"]
    for name in ("spruce", "beech"):
        alone = forest().but(volumes=species[name]).fit().predict(POLYGONS, **assumed)
        assert disagreement(totals.species[name], alone.totals) < 0.005
    assert not summary(totals.species["yew"]).any()
    np.testing.assert_allclose(sum(each.part for each in totals.species.values()), totals.median)


def test_species_that_exceed_the_volume_are_refused(scene):
    with pytest.raises(BlowdownError, match="add up to more"):
        scene.fit(species={"a": scene.volumes, "b": 0.05 * scene.volumes})


def test_the_value_is_a_price_times_the_harvest_or_a_fit_of_its_own():
    model, species = mixed()
    loss = model.predict(POLYGONS, harvest_factor=0.8, prices="85,5")
    np.testing.assert_allclose(summary(loss.value), 0.8 * 85.5 * summary(loss))
    np.testing.assert_allclose(summary(loss.totals.harvest), 0.8 * summary(loss.totals))
    assumed = {"damage": DAMAGE, "harvest_factor": 0.8}
    loss = model.predict(POLYGONS, prices="Spruce=90; beech=50; yew=1", **assumed)
    worth = forest().but(volumes=90 * species["spruce"] + 50 * species["beech"]).fit()
    wanted = worth.predict(POLYGONS, **assumed)
    assert disagreement(loss.value, wanted.harvest) < 0.005
    assert disagreement(loss.totals.value, wanted.totals.harvest) < 0.01
    assert loss.warnings[0].endswith("leaves it out: (other)")
    for prices in ("oak=3", "85 €", "-4"):
        with pytest.raises(BlowdownError, match="price"):
            model.predict(POLYGONS, prices=prices)


LOTS = [None, "x", "x", *[None] * 17]


def with_receipts(case, finished):
    """The loss given receipts above their prediction, and the weights of the draws given them."""
    draws = simulated(*case, tuple(np.concatenate(finished)))
    lots = np.array([np.isin(range(20), each) for each in finished], dtype=float)
    volumes, hauled = (
        0.8 * (1.12 if case[3] else 1.06) * lots @ np.median(draws, axis=0),
        np.full(20, np.nan),
    )
    hauled[[each[0] for each in finished]] = volumes
    misfit = (0.8 * draws @ lots.T - volumes) / (volumes * 15 / 196)
    assumed = {"damage": DAMAGE if case[1] else None, "growth": case[2], "shared_error": case[3]}
    loss = predicted(case[0], hauled=hauled, lots=LOTS, harvest_factor=0.8, **assumed)
    return loss, draws, np.exp(-(misfit**2).sum(axis=1) / 2), lots.sum(axis=0) == 0


@pytest.mark.parametrize("unpooled", [1500, 0], ids=["few", "many"])
@pytest.mark.parametrize(
    "case", [("height", False, 0, 20), ("structure", True, 12, 25), ("height", True, 0, 0)]
)
def test_receipts_give_what_weighing_the_draws_gives(case, unpooled, monkeypatch):
    monkeypatch.setattr(receipts, "MOST_UNPOOLED", unpooled)
    loss, draws, weights, is_open = with_receipts(case, [[1, 2], [8], [14]])
    assert weights.sum() ** 2 / (weights**2).sum() > 5000 and loss.warnings == []
    assert disagreement(loss, quantiles(draws, weights)) < 0.05
    assert disagreement(loss.totals, quantiles(draws @ SUMS.T, weights)) < 0.05
    left = 0.8 * draws @ (SUMS * is_open).T
    assert disagreement(loss.totals.left, quantiles(left, weights)) < 0.05
    assert loss.totals.hauled[-1] == pytest.approx(loss.receipts.volumes.sum())
    assert disagreement(loss.totals, quantiles(loss.draws(20_000) @ SUMS.T)) < 0.05


def test_pooled_lots_give_nearly_the_same(monkeypatch):
    hauled = np.where(np.arange(20) < 12, simulated("height", False, 0, 20)[7], np.nan)
    wanted = predicted(hauled=hauled)
    monkeypatch.setattr(sums, "POOLS", 3)
    monkeypatch.setattr(sums, "MOST_LOTS", 0)
    found = predicted(hauled=hauled)
    assert_same(found, wanted, 0.15)
    assert np.all(np.ptp(found.interval(), axis=0) > 0.97 * np.ptp(wanted.interval(), axis=0))
    with pytest.raises(BlowdownError, match="Joint draws cannot"):
        found.draws(10)


def test_receipts_narrow_species_and_value():
    assumed = {"prices": "spruce=90; 50", "shared_error": 30}
    hauled = np.where(np.arange(20) % 4, np.nan, 1.1 * predicted().median)
    before, after = (
        mixed()[0].predict(POLYGONS, hauled=h, **assumed).totals for h in (None, hauled)
    )
    for old, new in (
        (before.value, after.value),
        (before.species["beech"], after.species["beech"]),
    ):
        assert np.ptp(new.interval()) < 0.8 * np.ptp(old.interval())
        assert new.mean / old.mean == pytest.approx(after.mean / before.mean)


@pytest.mark.parametrize(
    ("factors", "named"), [([1, 0.3, 1, 1, 1], "4"), ([9] * 5, "0, 4, 8, 12, 16")]
)
def test_receipts_far_from_their_prediction_are_named(factors, named):
    hauled = np.full(20, np.nan)
    hauled[::4] = predicted().median[::4] * factors
    [warning] = predicted(hauled=hauled).warnings
    assert warning.rank == Rank.GRAVE and warning.endswith(f": {named}")


def test_a_field_without_receipts_changes_nothing():
    loss = predicted(hauled=[0, *[None] * 19])
    assert_same(loss, predicted(), 1e-12)
    np.testing.assert_allclose(summary(loss.totals.left), summary(loss.totals))


def test_on_simulated_storms_the_intervals_hold_and_narrow_as_receipts_come():
    held, widths = np.mean([one_storm(seed) for seed in range(12)], axis=0).T
    assert held.min() > 0.8 and widths[2] < 0.4 * widths[1] < 0.4 * 0.7 * widths[0]
