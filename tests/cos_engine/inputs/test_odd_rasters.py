import numpy as np
import pytest
from scenes import BOTTOM, CELL, LEFT, TOP, assert_same, disagreement, rectangle, summary
from shapely.affinity import rotate, translate
from shapely.ops import unary_union

from blowdown import cos_engine
from blowdown.cos_engine import BlowdownError, Raster
from blowdown.cos_engine.frontend import ranked
from blowdown.cos_engine.tasks.warnings import NO_DATA, PARTLY_COVERED


def windowed(values, geotransform):
    return Raster.windowed(lambda rows, columns: values[rows, columns], values.shape, geotransform)


def assert_same_for_large_polygons(found, loss):
    large = loss.area > 0.025
    assert disagreement(summary(found)[:, large], summary(loss)[:, large]) < 0.02
    assert disagreement(found.totals, loss.totals) < 0.02


def test_a_south_up_raster_gives_the_same(scene, loss):
    raster = windowed(scene.heights[::-1], (LEFT, CELL, 0, BOTTOM, 0, CELL))
    assert_same(scene.loss(raster), loss, 1e-6)


def test_oblong_cells_give_the_same(scene, loss):
    raster = windowed(scene.heights.repeat(2, axis=1), (LEFT, CELL / 2, 0, TOP, 0, -CELL))
    assert_same_for_large_polygons(scene.loss(raster), loss)


def test_a_rotated_raster_gives_the_same(scene, loss):
    a, b = CELL * np.cos(0.5), CELL * np.sin(0.5)
    plots, blowdowns = (
        [rotate(each, 0.5, (LEFT, TOP), use_radians=True) for each in some]
        for some in (scene.plots, scene.blowdowns)
    )
    raster = windowed(scene.heights, (LEFT, a, b, TOP, b, -a))
    assert_same_for_large_polygons(scene.but(plots=plots, blowdowns=blowdowns).loss(raster), loss)


def test_finer_cells_give_the_same_total(scene, loss):
    raster = Raster(scene.heights.repeat(4, axis=0).repeat(4, axis=1), (LEFT, TOP), CELL / 4)
    assert (
        disagreement(summary(scene.loss(raster).totals)[:, -1], summary(loss.totals)[:, -1]) < 0.02
    )


def test_integer_cells_give_the_same(scene, loss):
    decimetres = Raster((scene.heights * 5).round().astype(np.uint8), (LEFT, TOP), CELL)
    assert_same(scene.loss(decimetres), loss)


@pytest.mark.parametrize("kind", ["nan", "inf", "tagged", "masked"])
def test_every_kind_of_no_data_counts_in_the_cover(scene, model, kind):
    gap = np.broadcast_to(np.arange(120) >= 100, scene.heights.shape)
    raster = Raster(
        np.ma.array(scene.heights, mask=gap)
        if kind == "masked"
        else np.where(gap, {"nan": np.nan, "inf": -np.inf, "tagged": -9999}[kind], scene.heights),
        (LEFT, TOP),
        CELL,
        nodata=-9999 if kind == "tagged" else None,
    )
    spans = [(360, 400), (370, 410), (390, 430), (304, 404)]
    loss = model.on(raster).predict(
        [rectangle(a, 40 * i, b, 40 * i + 20) for i, (a, b) in enumerate(spans)]
    )
    np.testing.assert_allclose(loss.cover, [1, 0.75, 0.25, 0.96])
    assert loss.height[0] == pytest.approx(scene.heights[85:, 90:100].mean())
    assert np.isnan(loss.median).tolist() == [False, False, True, False]
    assert [PARTLY_COVERED in flag for flag in loss.flags] == [False, True, False, False]
    assert loss.flags[2] == NO_DATA


def test_only_the_windows_needed_are_read_from_a_vast_raster(scene, loss):
    margin, cells = 1_000_000, []

    def read(rows, columns):
        row, column = np.ogrid[rows, columns]
        cells.append(row.size * column.size)
        return scene.heights[(row - margin) % 90, (column - margin) % 120]

    corner = (LEFT - margin * CELL, CELL, 0, TOP + margin * CELL, 0, -CELL)
    raster = Raster.windowed(read, (2 * margin, 2 * margin), corner)
    assert_same(scene.loss(raster), loss, 1e-4)
    far_apart = scene.blowdowns[0].union(translate(scene.blowdowns[0], 48_000, 36_000))
    assert np.isfinite(scene.fit(raster).predict([far_apart]).median[0])
    assert sum(cells) < 200_000


def test_cells_larger_than_a_plot_give_a_result_and_a_warning(scene):
    coarse = scene.heights.reshape(18, 5, 24, 5).mean(axis=(1, 3))
    loss = scene.loss(Raster(coarse, (LEFT, TOP), 5 * CELL))
    assert np.isfinite(loss.median).all()
    assert any("larger than a plot" in warning for warning in loss.warnings)


def test_by_the_block_method_a_cell_without_data_takes_the_polygons_own_height(scene):
    model = scene.fit(options=cos_engine.Options(method="block"))
    even = np.full(scene.heights.shape, 24.0)
    gappy = np.where(np.arange(120) >= 100, np.nan, even)
    found, wanted = (
        model.on(Raster(values, (LEFT, TOP), CELL)).predict([rectangle(330, 80, 450, 100)])
        for values in (gappy, even)
    )
    assert_same(found, wanted, 1e-6)


def test_a_terrain_model_gets_a_warning(scene):
    [warning] = scene.but(heights=scene.heights + 900).fit().warnings
    assert "terrain" in warning


def test_a_raster_flown_after_the_storm_gets_a_warning(scene):
    after = scene.heights.copy()
    after[65:70] = 1.0
    [warning] = scene.but(heights=after).fit().predict([rectangle(0, 80, 300, 100)]).warnings
    assert "after the storm" in warning


@pytest.mark.parametrize(("values", "cell"), [([1.0, 2.0], 1), ([[1.0]], 0), ([[1.0]], np.nan)])
def test_a_raster_without_rows_or_cell_size_is_refused(values, cell):
    with pytest.raises(BlowdownError, match="cell size"):
        cos_engine.Raster(values, (0, 0), cell)


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1, 100])
@pytest.mark.parametrize("kind", ["code", "codes", "spikes", "pits"])
def test_heights_that_no_tree_has_are_no_data_in_any_unit(scene, kind, unit):
    row, column = np.indices(scene.heights.shape)
    spoilt = column % 9 < 2 if "code" in kind else (7 * row + 13 * column) % 53 == 0
    values = {"code": 255, "codes": 101 + row % 3, "spikes": 120 + 3 * column, "pits": -40}[kind]
    found, wanted = (
        scene.but(heights=unit * np.where(spoilt, fill, scene.heights.round())).loss()
        for fill in (values, np.nan)
    )
    known = np.isfinite(wanted.median)
    np.testing.assert_allclose(found.median[known], wanted.median[known])
    assert sum("no tree has" in each for each in found.warnings) == 2


@pytest.mark.parametrize("unit", [1, 10])
def test_the_crown_of_a_giant_among_low_plots_is_data(scene, unit):
    heights = scene.heights.copy()
    row, column = np.ogrid[-3:4, -3:4]
    heights[62:69, 19:26] = np.maximum(84 - 4 * np.hypot(row, column), 0)
    loss = scene.but(heights=unit * heights).fit().predict([rectangle(76, 84, 104, 112)])
    assert loss.cover[0] == 1


@pytest.mark.parametrize("ground", [12, 45])
def test_a_surface_model_over_low_ground_gets_a_warning(scene, ground):
    [warning] = scene.but(heights=scene.heights + ground).fit().warnings
    assert "near the ground" in warning


def test_another_forests_raster_gets_a_grave_warning(scene):
    [warning] = ranked(scene.but(heights=50 - scene.heights).fit().warnings)[0]
    assert "next to nothing" in warning


def test_the_background_of_a_polygonised_mask_is_named(scene, model):
    rest = rectangle(0, 0, 480, 360).difference(unary_union(scene.blowdowns))
    [warning] = ranked(model.predict([*scene.blowdowns, rest]).warnings)[0]
    assert warning.startswith("Polygon 7 ") and "background" in warning
    ring = rectangle(100, 100, 200, 200).centroid.buffer(60)
    core = ring.centroid.buffer(20)
    assert model.predict([ring.difference(core), core]).warnings == []
