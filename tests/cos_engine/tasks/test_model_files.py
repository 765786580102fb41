import json
from pathlib import Path

import numpy as np
import pytest
from scenes import CELL, LEFT, TOP, assert_same, disagreement, smooth, summary
from shapely.affinity import translate
from shapely.geometry import box

from blowdown.cos_engine import BlowdownError, Model, Options, Priors, Raster
from blowdown.cos_engine.tasks import model_file

KEPT = Path(__file__).parents[2] / "data"


@pytest.fixture
def path(model, tmp_path):
    model.save(tmp_path / "Modell für Süd.json")
    return tmp_path / "Modell für Süd.json"


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [Options(), Options(Priors(), "matern32", taper=300), Options(Priors(None), method="block")],
)
def test_a_loaded_model_gives_the_same_numbers(scene, tmp_path, options):
    scene = scene.with_plots([scene.plots[0], scene.blowdowns[3]], [500, 600])
    scene = scene.but(volumes=np.where(np.arange(26) == 4, np.nan, scene.volumes))
    predictors = [Raster(smooth(np.random.default_rng(1), 4), (LEFT, TOP), CELL)]
    model = scene.fit(regions=scene.plot_regions, predictors=predictors, options=options)
    model.metadata["crew"] = {"name": "Müller", "days": [1, 2]}
    model.save(tmp_path / "model.json")
    loaded = Model.load(tmp_path / "model.json").on(scene.raster, predictors)
    found, wanted = (
        each.predict(scene.blowdowns[:3], groups="aab", regions=scene.blowdown_regions[:3])
        for each in (loaded, model)
    )
    assert_same(found, wanted, 1e-9)
    assert found.warnings == wanted.warnings != []
    assert (loaded.options, loaded.metadata) == (options, model.metadata)
    assert loaded.parameters()["range"] == model.parameters()["range"]
    np.testing.assert_allclose(loaded.cross_validate(3).median, model.cross_validate(3).median)


def test_a_tile_without_the_plots_at_another_cell_size_gives_the_same(scene, model, path):
    tile = scene.heights[25:42, 73:95].repeat(3, axis=0).repeat(3, axis=1)
    loaded = Model.load(path).on(Raster(tile, (LEFT + 73 * CELL, TOP - 25 * CELL), CELL / 3))
    polygons = [scene.blowdowns[3], scene.blowdowns[5]]
    assert_same(loaded.predict(polygons), model.predict(polygons), 1e-5)
    assert loaded.warnings == []


def test_far_from_every_plot_only_the_regression_is_left(scene, loss, path):
    def moved(by):
        loaded = Model.load(path).on(Raster(scene.heights, (LEFT + by, TOP), CELL))
        return loaded.predict([translate(each, by) for each in scene.blowdowns])

    near, far = moved(-40_000), moved(400_000)
    assert_same(near, far, 1e-3)
    assert np.ptp(far.interval(), axis=0)[6] > np.ptp(loss.interval(), axis=0)[6]


def test_a_raster_in_other_units_gets_a_warning_with_or_without_the_plots_on_it(scene, path):
    feet = Model.load(path).on(Raster(scene.heights / 0.3048, (LEFT, TOP), CELL))
    assert "not like the one" in feet.warnings[0]
    assert feet.on(scene.raster).warnings == []
    elsewhere = feet.on(Raster(scene.heights / 0.3048, (LEFT + 9000, TOP), CELL))
    [warning] = elsewhere.predict([translate(scene.blowdowns[0], 9000)]).warnings
    assert "units" in warning


def test_a_loaded_model_needs_a_raster_and_its_predictors(scene, path):
    with pytest.raises(BlowdownError, match="no raster yet"):
        Model.load(path).predict(scene.blowdowns)
    with pytest.raises(BlowdownError, match="0 further predictors"):
        Model.load(path).on(scene.raster, [scene.raster])


def test_a_file_of_version_1_still_gives_its_numbers():
    wanted = json.loads((KEPT / "model-1-expected.json").read_text())
    heights = Raster(wanted["heights"], wanted["origin"], wanted["cell_size"])
    model = Model.load(KEPT / "model-1.json").on(heights)
    loss = model.predict([box(*each) for each in wanted["boxes"]], regions=wanted["regions"])
    assert disagreement(np.hstack([summary(loss), summary(loss.totals)]), wanted["loss"]) < 0.005


@pytest.mark.parametrize("share", [0, 0.0001, 0.01, 0.5, 0.9999])
def test_a_truncated_file_is_refused_as_such(path, share):
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(BlowdownError, match="cut short"):
        Model.load(path)


@pytest.mark.parametrize(
    "content",
    [b'{"type": "FeatureCollection"}', b"[1]", b"II*\x00\xff\xfe", b"[" * 100_000],
    ids=["GeoJSON", "list", "TIFF", "nested"],
)
def test_a_foreign_file_is_refused_as_such(path, content):
    path.write_bytes(content)
    with pytest.raises(BlowdownError, match="not a Blowdown model"):
        Model.load(path)


def edited(path, keys, change):
    document = json.loads(path.read_text(encoding="utf-8"))
    *outer, last = keys.split(".")
    holder = document[outer[0]] if outer else document
    holder[last] = change(holder[last])
    path.write_text(json.dumps(document))
    return path


def test_a_newer_file_is_refused_as_such(path):
    with pytest.raises(BlowdownError, match="newer Blowdown"):
        Model.load(edited(path, "version", lambda version: version + 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "change"),
    [
        ("version", str),
        ("plots", lambda _: None),
        ("grid.cell", lambda _: 0),
        ("options.kernel", lambda _: "gaussian"),
        ("plots.volumes", lambda values: values[1:]),
        ("plots.volumes", lambda values: [None, *values[1:]]),
        ("plots.volumes", lambda values: [values[0] + 100, *values[1:]]),
        ("plots.regions", lambda values: [-1, *values[1:]]),
        ("plots.observation", lambda values: [99, *values[1:]]),
        ("plots.outlines", lambda values: [[], *values[1:]]),
        ("posterior.weights", lambda values: [2 * value for value in values]),
        ("posterior.nugget", lambda values: [-value for value in values]),
        ("posterior.ranges", lambda values: values[1:]),
    ],
)
def test_a_damaged_file_is_refused(path, keys, change):
    with pytest.raises(BlowdownError, match="damaged"):
        Model.load(edited(path, keys, change))


def test_a_sealed_file_whose_plots_lie_on_one_spot_is_refused(path):
    edited(path, "plots.outlines", lambda values: values[:1] * len(values))
    checksum = model_file._checksum(json.loads(path.read_text()))
    with pytest.raises(BlowdownError, match="damaged"):
        Model.load(edited(path, "checksum", lambda _: checksum))


def test_reformatting_a_file_or_editing_its_metadata_does_no_harm(path):
    document = {**json.loads(path.read_text(encoding="utf-8")), "metadata": {"note": "x"}}
    path.write_text(json.dumps(document, indent=1, sort_keys=True), encoding="utf-8-sig")
    assert Model.load(path).metadata == {"note": "x"}


def test_a_failed_save_says_why_and_leaves_the_old_file(scene, path):
    model, before = scene.fit(), path.read_bytes()
    with pytest.raises(BlowdownError, match="could not be written"):
        model.save(path.parent / "nowhere" / "model.json")
    model.metadata["odd"] = object()
    with pytest.raises(BlowdownError, match="could not be written"):
        model.save(path)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]
    with pytest.raises(BlowdownError, match="could not be read"):
        Model.load(path.parent / "missing.json")


@pytest.mark.parametrize("name", ["model-2", "model-2-portable"])
def test_a_file_of_format_2_gives_the_numbers_that_it_gave(name):
    ground = json.loads((KEPT / "model-1-expected.json").read_text())
    heights = Raster(ground["heights"], ground["origin"], ground["cell_size"])
    model = Model.load(KEPT / f"{name}.json").on(heights)
    totals = model.predict([box(*each) for each in ground["boxes"]]).totals
    wanted = json.loads((KEPT / "model-2-expected.json").read_text())[name]
    assert disagreement(np.hstack([summary(totals), summary(totals.species["a"])]), wanted) < 0.005
