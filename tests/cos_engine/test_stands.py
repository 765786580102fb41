"""A stand register as evidence, alone and beside plots."""

from pathlib import Path

import numpy as np
import pytest
import register
from register import fit, fitted, stand_map, stands
from scenes import assert_same, disagreement, forest, rectangle, summary
from shapely.geometry import Point, box
from simulation import DAMAGE, GROUPS, POLYGONS, RANGES, SUMS, quantiles, shares

from blowdown import cos_engine
from blowdown.cos_engine import BlowdownError, Model, Options, Priors
from blowdown.cos_engine.base.progress import SILENT
from blowdown.cos_engine.evidence import stands as reading


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.slow
@pytest.mark.parametrize("plots", [0, 10])
def test_it_agrees_with_a_dense_implementation(scene, plots):
    loss = fitted(plots).predict(scene.blowdowns)
    found = np.hstack([summary(loss.per_hectare), summary(loss.totals) / loss.area.sum()])
    expected = register.dense(plots, scene.blowdowns, (6, 7, 7, 9)).summary()
    assert disagreement(found, np.maximum(expected, 0)) < 0.01
    assert not loss.warnings


def test_the_budget_shows_what_knowing_the_bias_would_remove():
    losses = [model.predict(POLYGONS).totals for model in (fitted(), fit(0, stands(bias=0)))]
    whole, rest = (each._of.mixture.variance()[0] for each in losses)
    assert losses[0].budget["register"] == pytest.approx(1 - rest / whole, abs=0.01)
    assert sum(losses[0].budget.values()) == pytest.approx(1)
    assert fitted(10).predict(POLYGONS).totals.budget["register"] < losses[0].budget["register"]


def test_young_stands_and_a_bent_curve_are_not_taken_for_a_bias():
    heights = np.repeat(np.linspace(0.5, 30, 40), 10) * np.ones((10, 1))
    strips = [box(100 * at, -100, 100 * at + 100, 0) for at in range(40)]
    volumes = 2 * heights[0, ::10] ** 1.7 * np.random.default_rng(1).normal(1, 0.1, 40)
    raster = cos_engine.Raster(heights, (0, 0), 10)
    model = cos_engine.fit(raster, stands=cos_engine.Stands(strips, volumes))
    assert model.parameters()["stand_bias"].median == pytest.approx(0, abs=1e-4)
    assert model.predict(strips).totals.median[0] == pytest.approx(volumes.sum(), rel=0.05)


def test_plots_correct_the_bias_and_narrow_the_total():
    assert fitted().parameters()["stand_bias"].median == pytest.approx(0, abs=1e-6)
    assert 3 < fitted(10).parameters()["stand_bias"].median < 12
    alone, both = (summary(fitted(plots).predict(POLYGONS).totals)[:, 0] for plots in (0, 10))
    assert both[0] < alone[0]
    assert both[2] - both[1] < 0.6 * (alone[2] - alone[1])
    doubled = stands(volumes=2 * stand_map()[1])
    assert "stands.unlike_the_plots" in codes(fit(10, doubled))


@pytest.mark.slow
def test_damage_and_receipts_follow_a_plain_simulation():
    fallen = (RANGES[:, 0] + np.ptp(RANGES, axis=1) * shares()) / 100
    draws = fitted().predict(POLYGONS).draws(len(fallen)) * fallen
    assumed = {"groups": GROUPS, "damage": DAMAGE, "shared_error": 0, "harvest_factor": 1}
    before = fitted().predict(POLYGONS, **assumed)
    assert disagreement(before.totals, quantiles(draws @ SUMS.T)) < 0.03
    hauled = np.where(np.isin(range(20), [3, 9]), 0.85 * draws.mean(axis=0), np.nan)
    after = fitted().predict(POLYGONS, hauled=hauled, **assumed)
    noise = (15 / 196) ** 2 * np.mean(draws**2, axis=0)  # by the expected squared loss
    weights = np.exp(-np.nansum((draws - hauled) ** 2 / noise, axis=1) / 2)
    assert disagreement(after.totals, quantiles(draws @ SUMS.T, weights)) < 0.05
    assert disagreement(after, quantiles(draws, weights)) < 0.05
    unbiased = fit(0, stands(bias=0)).predict(POLYGONS, hauled=hauled / 0.85, **assumed)
    biased = fitted().predict(POLYGONS, hauled=hauled / 0.85, **assumed)
    rest, whole = (each.totals._of.mixture.variance()[-1] for each in (unbiased, biased))
    assert biased.totals.budget["register"] == pytest.approx(1 - rest / whole, abs=0.02)


@pytest.mark.slow
def test_the_planner_foresees_what_the_first_plots_give(scene):
    plan = fitted().plan_plots(POLYGONS, 6, 9.0)
    plots = [Point(*xy).buffer(9.0) for xy in plan.centres]
    volumes = fitted().predict(plots).draws(4) / (np.pi * 81 / 10_000)
    refits = (cos_engine.fit(scene.raster, plots, each, stands=stands()) for each in volumes)
    widths = [np.ptp(each.predict(POLYGONS).totals.interval()) for each in refits]
    assert plan.widths[-1] == pytest.approx(np.mean(widths), rel=0.12)
    assert plan.widths[-1] < 0.75 * plan.width


@pytest.mark.slow
def test_a_saved_model_predicts_alike_and_a_portable_one_keeps_the_bias(scene, tmp_path):
    years, spruce = np.resize([2018, 2021], 30), np.linspace(10, 100, 30)
    known = stands(years=years, species={"spruce": spruce})
    model = fit(4, known, storm_year=2024, options=Options(canopy="structure"))
    loss = model.predict(scene.blowdowns, groups=scene.groups, prices="spruce=90; 50")
    model.save(tmp_path / "model.json")
    again = Model.load(tmp_path / "model.json").on(scene.raster)
    found = again.predict(scene.blowdowns, groups=scene.groups, prices="spruce=90; 50")
    assert_same(found, loss, 1e-6)
    assert disagreement(found.totals.value, loss.totals.value) < 1e-6
    model.save(tmp_path / "portable.json", portable=True)
    far = Model.load(tmp_path / "portable.json").on(scene.raster)
    budget = far.predict(POLYGONS, prices="spruce=90; 50").totals.budget
    assert budget["register"] > 0.1
    assert budget["shared"] > 0


def test_a_file_of_format_3_still_gives_its_numbers(scene):
    model = Model.load(Path(__file__).parents[1] / "data" / "model-3.json").on(scene.raster)
    expected = fit(3, stands(years=[2020] * 30), storm_year=2024)
    assert_same(model.predict(scene.blowdowns), expected.predict(scene.blowdowns), 0.005)
    total = summary(model.predict(scene.blowdowns).totals)[:, 0]
    assert total == pytest.approx([454.89, 362.1, 560.39], abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("whole", [1, 10, 100, None])
def test_species_come_from_shares_or_volumes_and_follow_the_stands(whole):
    polygons, volumes = stand_map()
    spruce = np.array(
        [0.9 if each.centroid.y < polygons[12].centroid.y else 0.1 for each in polygons]
    )
    parts = {"spruce": spruce, "beech": 1 - spruce}
    given = {name: each * (whole or volumes) for name, each in parts.items()}
    model = fit(0, stands(species=given)) if whole == 100 else None
    data = reading.read_stands([forest().raster], stands(species=given), False, SILENT)[0]
    assert data.species["spruce"] == pytest.approx(spruce * volumes)
    assert list(data.species) == ["spruce", "beech"]
    if model:
        halves = [rectangle(50, 10, 400, 130), rectangle(50, 230, 400, 350)]
        found = model.predict(halves, groups="ab").totals.species["spruce"].share
        assert found[:2] == pytest.approx([0.9, 0.1], abs=0.08)


@pytest.mark.slow
def test_species_that_only_the_stands_have_follow_the_level_of_the_plots():
    spruce = np.linspace(0.2, 0.9, 30)
    totals = fit(24, stands(species={"spruce": spruce})).predict(POLYGONS, prices="spruce=80; 79")
    assert totals.totals.value.mean == pytest.approx(79.5 * totals.totals.mean, rel=0.03)


def test_species_that_too_few_have_are_left_out_with_a_warning(scene):
    blank = stands(species={"pine": np.full(30, np.nan)})
    loss = fit(3, blank, species={"spruce": scene.volumes[:3]}).predict(POLYGONS)
    assert (codes(loss), loss.totals.species) == (["species.too_few"] * 2, {})


def test_stands_that_cannot_be_used_are_counted_and_change_nothing(scene):
    polygons, volumes = stand_map()
    odd = {
        "stands.no_ground": (None, 500),
        "stands.no_volume": (rectangle(0, 0, 50, 50), np.nan),
        "stands.no_heights": (rectangle(460, 0, 600, 80), 500),
        "stands.repeated": (polygons[0], volumes[0]),
        "stands.misfit": (rectangle(100, 100, 190, 170), 0),
    }
    more, values = zip(*odd.values())
    model = fit(0, stands(polygons=[*polygons, *more], volumes=[*volumes, *values]))
    assert {it.code: it.features for it in model.warnings} == {
        code: (str(30 + at),) for at, code in enumerate(odd)
    }
    assert_same(model.predict(scene.blowdowns), fitted().predict(scene.blowdowns), 1e-6)


def test_of_a_large_register_the_most_fallen_stands_are_used_and_then_all_heights(scene):
    squares = [
        rectangle(x, y, x + 12, y + 12) for x in range(0, 480, 12) for y in range(0, 360, 12)
    ]
    heights = scene.heights[::-1].reshape(30, 3, 40, 3).mean(axis=(1, 3)).T.ravel()
    volumes = 25 * heights * np.random.default_rng(0).normal(1, 0.1, 1200)
    large = cos_engine.Stands(squares, volumes, blowdowns=[rectangle(0, 0, 121, 360)])
    data, _, _, warnings = reading.read_stands([scene.raster], large, False, SILENT)
    assert [each.code for each in warnings] == ["stands.sampled"]
    assert len(data.positions) == 400
    assert data.positions[:300].tolist() == list(range(300))
    assert np.ptp(data.predictors[300:, 0]) > 0.9 * np.ptp(heights[300:])


def test_only_the_plots_are_cross_validated():
    assert np.isfinite(fitted(10).cross_validate(2).median).sum() == 10
    with pytest.raises(BlowdownError, match="Only field plots"):
        fitted().cross_validate()


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"sampler": "stan"}, "Stan"),
        ({"method": "block"}, "Block"),
        ({"priors": Priors()}, "priors"),
    ],
)
def test_options_without_a_model_of_the_register_are_refused(options, reason):
    with pytest.raises(BlowdownError, match=reason):
        fit(options=Options(**options))


def test_volumes_of_whole_stands_and_several_rows_for_each_are_refused():
    polygons, volumes = stand_map()
    sizes = np.geomspace(15, 70, 30)
    unequal = [rectangle(14 * at, 0, 14 * at + size, size) for at, size in enumerate(sizes)]
    with pytest.raises(BlowdownError, match="whole stands"):
        fit(0, stands(polygons=unequal, volumes=volumes * sizes**2 / 10_000))
    with pytest.raises(BlowdownError, match="60 rows for 30 stands"):
        fit(0, stands(polygons=polygons * 2, volumes=[*0.3 * volumes, *0.7 * volumes]))


def test_each_plot_is_grown_from_its_own_year_and_the_mean_growth_widens_the_total(scene):
    years = np.resize(["2016", "30.6.2022", 2025], 24).tolist()
    factors = 1.03 ** np.resize([8, 2, -1], 24)
    model = scene.fit(years=years, storm_year="2024-10-28", growth_rate=3)
    error = 100 * (factors.mean() ** (1.96 / 4) - 1)
    expected = scene.but(volumes=scene.volumes * factors).fit()
    assert_same(model.predict(POLYGONS), expected.predict(POLYGONS, shared_error=error), 1e-6)
    with pytest.raises(BlowdownError, match="count twice"):
        model.predict(POLYGONS, growth=5)
    with pytest.raises(BlowdownError, match="year of the storm"):
        scene.fit(years=years)
    [undated] = scene.fit(years=[None, *years[1:]], storm_year=2024).warnings
    assert (undated.code, undated.features) == ("plots.no_year", ("0",))
