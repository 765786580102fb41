from functools import cache

import numpy as np
import pytest
from scenes import CELL, LEFT, RADIUS, TOP, assert_same, forest, placed, rectangle, smooth, summary
from shapely.affinity import translate
from shapely.geometry import LineString, MultiPoint, Point, Polygon
from shapely.ops import unary_union

from blowdown.cos_engine import BlowdownError, Model, Options, Priors, Raster
from blowdown.cos_engine.frontend import Rank
from blowdown.studies.false_alarms import simulated_run

SPARE = placed(Point(260, 130).buffer(RADIUS))


def refusal(scene, **keywords):
    with pytest.raises(BlowdownError) as caught:
        scene.fit(**keywords)
    assert caught.value.subject == "plots"
    return str(caught.value)


def test_a_clean_run_has_no_warning(loss):
    assert loss.warnings == []


@pytest.mark.parametrize("radius", [RADIUS, [RADIUS] * 24])
def test_points_with_a_radius_are_circles(scene, loss, radius):
    assert_same(scene.but(plots=scene.centres).loss(radius=radius), loss, 0.003)


def test_wkb_and_heights_in_the_coordinates_give_the_same(scene, loss):
    plots = [Point(centre.x, centre.y, 800).wkb for centre in scene.centres]
    blowdowns = [polygon.wkb for polygon in scene.blowdowns]
    assert_same(scene.but(plots=plots, blowdowns=blowdowns).loss(radius=RADIUS), loss, 0.003)


def test_a_multipoint_is_one_plot_whose_circles_count_their_ground_once(scene):
    points = [placed(Point(x, 130)) for x in (260, 266, 290)]
    union = unary_union([point.buffer(RADIUS) for point in points])
    as_points = scene.with_plots([MultiPoint(points)], [640]).loss(radius=RADIUS)
    assert_same(as_points, scene.with_plots([union], [640]).loss(), 0.003)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plot", "volume", "reason"),
    [
        (SPARE, np.nan, "no volume"),
        (SPARE, None, "no volume"),
        (SPARE, np.inf, "no volume"),
        (None, 500, "no position"),
        (Point(), 500, "no position"),
        (Point(np.inf, 5), 500, "no position"),
        (placed(LineString([(0, 0), (9, 9)])), 500, "no area"),
        (translate(SPARE, 5000), 500, "less than half"),
    ],
)
def test_unusable_plots_are_left_out_counted_and_named(scene, loss, plot, volume, reason):
    names = [*range(24), "P40", "P41"]
    found = scene.with_plots([plot, plot], [volume, volume]).loss(names=names)
    assert_same(found, loss, 1e-9)
    [warning] = found.warnings
    assert warning.startswith("2 plots") and reason in warning and warning.endswith("P40, P41")


def test_a_plot_partly_off_the_raster_is_kept_and_named(scene):
    [warning] = scene.with_plots([rectangle(-5, 100, 15, 120)], [600]).fit().warnings
    assert "partly covered" in warning and warning.endswith("24")


@pytest.mark.parametrize("odd", [[0], [23], [1, 5, 20]])
def test_volumes_ten_times_what_their_heights_suggest_are_kept_and_named(scene, loss, odd):
    volumes = scene.volumes.copy()
    volumes[odd] *= 10
    found = scene.but(volumes=volumes).loss()
    [warning] = found.warnings
    assert warning.endswith("kept: " + ", ".join(map(str, odd)))
    assert found.totals.median[-1] > loss.totals.median[-1]


def test_a_volume_of_zero_is_an_observation_and_no_result_is_negative(scene):
    bare = scene.heights.copy()
    bare[65:70], clearing = 0, rectangle(230, 82, 246, 98)
    scene = scene.but(heights=bare).with_plots([clearing], [0])
    model = scene.fit()
    loss = model.predict([rectangle(300, 85, 310, 95), clearing])
    assert model.warnings == []
    assert summary(loss)[1, 0] == 0 < summary(loss)[2, 0]
    assert summary(loss)[:, 1] == pytest.approx(0, abs=1e-3)
    assert loss.exceeds(-1).tolist() == [1, 1]


def test_where_plots_are_negative_nothing_is_floored(scene, loss):
    found = scene.but(volumes=scene.volumes - 2000).loss()
    np.testing.assert_allclose(summary(found)[:2, 0], summary(loss)[:2, 0] - 2000 * loss.area[0])


def test_too_few_plots_are_refused_with_the_reason_why_others_were_left_out(scene):
    message = refusal(scene.but(plots=scene.plots[:5], volumes=[*scene.volumes[:4], None]))
    assert "too few" in message and "at least 5" in message and "no volume" in message
    assert scene.but(plots=scene.plots[:5], volumes=scene.volumes[:5]).fit()


def test_no_plots_at_all_are_refused(scene):
    assert "No plot" in refusal(scene.but(plots=[], volumes=[]))


def test_plots_that_all_miss_the_raster_point_to_the_crs(scene):
    assert "CRS" in refusal(scene.but(plots=[translate(plot, 1e5) for plot in scene.plots]))


@pytest.mark.parametrize("value", [0.0, 300.0])
def test_equal_volumes_or_heights_are_refused(scene, value):
    assert "same volume" in refusal(scene.but(volumes=np.full(24, value)))
    assert "same canopy height" in refusal(scene.but(heights=scene.heights * 0 + value))


def test_volumes_computed_from_the_heights_are_refused(scene, model):
    assert "follow exactly" in refusal(scene.but(volumes=25 * model.predict(scene.plots).height))


@pytest.mark.parametrize("factor", [0, 2])
def test_a_constant_or_collinear_predictor_is_refused(scene, factor):
    predictor = Raster(scene.heights * factor + 3, (LEFT, TOP), CELL)
    assert "collinear" in refusal(scene, predictors=[predictor])


def test_a_predictor_with_a_large_offset_gives_the_same(scene):
    values = smooth(np.random.default_rng(1), 5)
    plain, offset = (
        scene.loss(predictors=[Raster(values + c, (LEFT, TOP), CELL)]) for c in (0, 2e4)
    )
    assert_same(offset, plain, 1e-3)


@pytest.mark.parametrize("radius", [None, 0, -5, np.nan, [RADIUS] * 23 + [None]])
def test_points_without_a_radius_are_refused(scene, radius):
    assert "need a radius" in refusal(scene.but(plots=scene.centres), radius=radius)


def test_an_invalid_plot_outline_is_repaired_and_named(scene):
    bow_tie = placed(Polygon([(250, 120), (270, 140), (270, 120), (250, 140)]))
    [warning] = scene.with_plots([bow_tie], [600]).fit().warnings
    assert "repaired" in warning


def test_arguments_of_the_wrong_length_or_kind_are_refused(scene):
    with pytest.raises(BlowdownError, match="23 values for 24"):
        scene.but(volumes=scene.volumes[1:]).fit()
    with pytest.raises(BlowdownError, match="must hold numbers"):
        scene.but(volumes=["312,5"] * 24).fit()
    with pytest.raises(BlowdownError, match="neither a shapely geometry"):
        scene.but(plots=[(1, 2)] * 24).fit()


@pytest.mark.parametrize("factor", [0.001, 1000])
def test_priors_that_do_not_suit_the_units_get_a_warning(scene, factor):
    model = scene.but(volumes=scene.volumes * factor).fit(options=Options(priors=Priors()))
    [warning] = model.warnings
    assert "priors" in warning


@cache
def many_plots(count=60):
    """A scene with plots enough to tell a fifth of them from chance."""
    random, scene = np.random.default_rng(3), forest()
    xy = [(24 + 48 * (at % 10), 30 + 60 * (at // 10)) for at in range(count)]
    plots = [placed(Point(*centre).buffer(RADIUS)) for centre in xy]
    heights = scene.fit().predict(plots).height
    return scene.but(plots=plots, volumes=(28 * heights * random.lognormal(0, 0.18, count)).round())


@pytest.mark.slow
@pytest.mark.parametrize("codes", [[9999], [999], [99999, 9998], [32767], [7777]])
def test_codes_for_not_measured_are_left_out_and_named(codes):
    scene = many_plots()
    coded = np.arange(60) % 5 == 0
    volumes = scene.volumes.copy()
    volumes[coded] = np.resize(codes, 12)
    found = scene.but(volumes=volumes).loss()
    assert_same(found, scene.but(volumes=np.where(coded, np.nan, volumes)).loss(), 1e-9)
    [warning] = found.warnings
    assert warning.startswith("12 plots have a code") and "0, 5, 10" in warning


def test_a_measured_999_is_kept():
    scene = many_plots()
    assert scene.but(volumes=[999, *scene.volumes[1:]]).fit().warnings == []


@pytest.mark.slow
@pytest.mark.parametrize("factor", [0, 0.001, 0.1, 10])
@pytest.mark.parametrize("count", [6, 24])
def test_up_to_two_fifths_of_wrong_volumes_are_found_and_the_warning_is_grave(factor, count):
    scene = many_plots()
    stocked = np.flatnonzero(scene.volumes > 400)  # a low stand may well have next to nothing
    wrong = np.isin(np.arange(60), np.random.default_rng(count).permutation(stocked)[:count])
    [warning] = scene.but(volumes=np.where(wrong, factor, 1) * scene.volumes).fit().warnings
    assert warning.rank == Rank.GRAVE and warning.startswith(f"{count} plots have volumes far")
    assert ", ".join(map(str, np.flatnonzero(wrong)[:6])) in warning


@pytest.mark.parametrize("method", ["cos", "block"])
@pytest.mark.parametrize(("rows", "cure"), [(2, "per species"), (20, "tree list")])
def test_several_rows_for_most_plots_are_refused(scene, method, rows, cure):
    volumes = np.tile(scene.volumes, rows) * np.repeat(np.arange(1, rows + 1) / rows, 24)
    parts = scene.but(plots=scene.plots * rows, volumes=volumes)
    message = refusal(parts, options=Options(method=method))
    assert f"{24 * rows} rows for 24 plots" in message and cure in message


@pytest.mark.slow
def test_honest_inventories_get_no_warning():
    assert [simulated_run(seed) for seed in range(5)] == [[]] * 5


def test_a_smooth_kernel_on_dense_plots_without_noise_gets_a_warning(scene):
    xy = np.array([(x, y) for x in range(100, 260, 16) for y in range(100, 260, 16)], dtype=float)
    plots = [rectangle(x, y, x + 12, y + 12) for x, y in xy]
    volumes = 25 * scene.fit().predict(plots).height + 80 * np.sin(xy / 90).sum(axis=1)
    [warning] = (
        scene.but(plots=plots, volumes=volumes).fit(options=Options(kernel="matern32")).warnings
    )
    assert "Matérn" in warning
    assert scene.fit(options=Options(kernel="matern32")).warnings == []


def test_warnings_keep_their_rank_in_a_model_file(scene, tmp_path):
    model = scene.but(volumes=scene.volumes * np.where(np.arange(24) < 3, 10, 1)).fit()
    model.save(tmp_path / "model.json")
    assert [each.rank for each in Model.load(tmp_path / "model.json").warnings] == [Rank.GRAVE]
