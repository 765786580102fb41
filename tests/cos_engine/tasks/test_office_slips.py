"""Slips in damage, receipts, prices, plots and borrowed models that gave believable numbers."""

import numpy as np
import pytest
from scenes import CELL, LEFT, TOP, assert_same, forest, rectangle
from shapely.geometry import box
from shapely.ops import unary_union
from simulation import POLYGONS, fitted, predicted

from blowdown import cos_engine
from blowdown.cos_engine import BlowdownError, Model, Raster
from blowdown.cos_engine.frontend import Rank
from blowdown.studies.rare_species import one_storm


def codes(result):
    return [each.code for each in result.warnings]


def with_damage(values, **more):
    return fitted().predict(POLYGONS[: len(values)], damage=values, **more)


@pytest.mark.parametrize(
    "classes",
    [
        range(1, 7),
        range(11),
        [2, 7, 9],
        [11, 12, 13, 14],
        [1, 2, 3, 99],
        [1, 2, "20-60"],
        ["06"],
        [1, 2, 2.5],
        [1, 2, 3, 40, 80],
    ],
)
def test_small_whole_numbers_are_refused_as_classes_wherever_they_end(classes):
    with pytest.raises(BlowdownError, match="looks like a class"):
        with_damage(list(classes))


@pytest.mark.parametrize(
    "percents",
    [
        [10, 10],
        [5, 10, 15],
        [0, 5, 100],
        [8, 12, 35],
        [0.4, 3.7, 55.2],
        [2, 40, 70],
        [1, 2, 5, 10, 20],
    ],
)
def test_small_percents_are_not_taken_for_classes_or_shares(percents):
    np.testing.assert_allclose(with_damage(percents).damage, percents)


@pytest.mark.parametrize(
    "mix", [["0.4", "1", "20-60"], [0.4, 0.8, 60], ["0,5", "80%"], [1, "0-20"]]
)
def test_shares_among_percents_are_refused_as_a_mix(mix):
    with pytest.raises(BlowdownError, match=r"mixes percents with shares.*polygon 0"):
        with_damage(mix)


@pytest.mark.parametrize("code", ["NA", "n/a", "k.A.", "-", -999, -9999.0, 999, "#N/A"])
@pytest.mark.parametrize("others", [[40, 100], [0.4, 0.9]])
def test_a_code_for_no_damage_value_is_as_an_empty_one(code, others):
    found = with_damage([code, *others])
    assert_same(found, with_damage([None, *others]), 1e-9)
    assert "blowdowns.no_damage" in codes(found)


def test_a_listed_class_counts_even_if_it_reads_as_no_value():
    found = with_damage(["none", "all"], damage_classes="none=0; all=100")
    assert found.damage.tolist() == [0, 100]


def test_a_stand_with_its_nests_cut_out_is_no_background():
    nests = [rectangle(x, 120, x + 20, 140) for x in (40, 100, 160)]
    polygons = [rectangle(20, 100, 200, 170).difference(unary_union(nests)), *nests]
    assert codes(fitted().predict(polygons, damage=[30, 100, 100, 100])) == []
    for damage in (None, [40] * 4, [None, 80, 80, 80]):
        assert "blowdowns.background" in codes(fitted().predict(polygons, damage=damage))


LOTS = np.arange(20) // 2


@pytest.mark.parametrize("lots", [LOTS, None])
@pytest.mark.parametrize("finished", [2, 8])
def test_a_receipt_on_each_polygon_of_its_lot_is_named_as_that(lots, finished):
    hauled = np.bincount(LOTS, predicted().median)[LOTS].round()
    hauled[:4], hauled[4 + finished :] = np.nan, np.nan
    [warning] = predicted(hauled=hauled, lots=lots, harvest_factor=1).warnings
    assert (warning.code, warning.rank) == ("lots.repeated_receipt", Rank.GRAVE)
    assert len(warning.features) == finished // (1 if lots is None else 2)


def test_a_receipt_that_is_split_evenly_among_its_polygons_is_no_slip():
    hauled = np.bincount(LOTS, predicted().median)[LOTS] / 2
    assert predicted(hauled=hauled, lots=LOTS, harvest_factor=1).warnings == []


@pytest.mark.parametrize("price", ["1.250", "1,250", "12.500", "85 kr"])
def test_a_price_with_two_readings_or_none_is_refused(price):
    with pytest.raises(BlowdownError, match="no possible value of a price"):
        predicted(prices=price)


@pytest.mark.parametrize(
    ("price", "value"), [("1 250", 1250), ("1.250,50", 1250.5), ("0.125", 0.125), (1.125, 1.125)]
)
def test_a_price_with_one_reading_is_taken(price, value):
    loss = predicted(prices=price)
    np.testing.assert_allclose(loss.value.median, value * loss.median)


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"prices": 80}, "assumed.standing_prices"),
        ({"hauled": [np.nan, 40, *[np.nan] * 18]}, "assumed.standing_receipts"),
    ],
)
def test_a_harvest_factor_that_is_not_given_is_1_with_a_warning(given, code):
    silent, told = predicted(**given), predicted(**given, harvest_factor=1)
    assert_same(silent, told, 1e-12)
    assert (codes(silent), codes(told)) == ([code], [])


@pytest.mark.parametrize(("raised", "is_named"), [(0, False), (8, True), (3, True), (-3, True)])
def test_a_borrowed_model_names_a_surface_that_is_off_the_ground(tmp_path, raised, is_named):
    fitted().save(tmp_path / "model.json", portable=True)
    heights = forest().heights.copy()
    heights[40:44] = 0  # a road
    model = Model.load(tmp_path / "model.json").on(Raster(heights + raised, (LEFT, TOP), CELL))
    assert ("heights.off_the_ground" in codes(model.predict(POLYGONS))) == is_named


def test_an_even_forest_is_not_blamed_on_its_heights():
    """Its heights vary by 6%, and explain a tenth of the volumes' variance."""
    blamed = 0
    for seed in range(30):
        random = np.random.default_rng(seed)
        heights = random.normal(30, 1.8, (5, 8))
        volumes = heights.ravel() * random.normal(1, 0.18, 40)
        plots = [box(20 * c, -20 * r - 20, 20 * c + 20, -20 * r) for r, c in np.ndindex(5, 8)]
        model = cos_engine.fit(Raster(heights, (0, 0), 20), plots, volumes)
        blamed += "heights.unrelated" in codes(model)
    assert blamed == 0


@pytest.mark.parametrize(("sides", "is_named"), [((40, 88), True), ((60, 60), False)])
def test_large_and_unequal_plots_are_named_as_stands(sides, is_named):
    corners = [(x, y) for x in range(5, 400, 90) for y in range(0, 360, 90)]
    sides = np.linspace(*sides, len(corners))
    stands = [rectangle(x, y, x + side, y + side) for (x, y), side in zip(corners, sides)]
    model = forest().but(plots=stands, volumes=forest().volumes[:20]).fit()
    assert ("plots.stands" in codes(model)) == is_named


@pytest.mark.slow
def test_the_interval_of_a_species_on_a_few_plots_holds():
    storms = filter(None, (one_storm(seed, only=(2, 3)) for seed in range(100)))
    assert np.mean([holds for _, holds in storms]) >= 0.88
