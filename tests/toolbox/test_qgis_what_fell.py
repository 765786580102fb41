"""Damage, species, value, receipts and portable models, through the toolbox."""

import json

import pytest
from qgis.core import QgsApplication

import qgis_scene as scene
from qgis_scene import BLOWDOWNS, HEIGHTS, PLOTS, assert_same

CLASSES = {"DAMAGE_FIELD": "damage", "DAMAGE_CLASSES": "1=0-20; 2=20-60; 3=100"}


def polygons(**columns):
    rows = [
        {**row, **{key: it[at] for key, it in columns.items()}} for at, row in enumerate(BLOWDOWNS)
    ]
    return scene.memory(rows)


@pytest.fixture(scope="module")
def mixed():
    shares = [0.3 + 0.02 * at + 0.1 * (at % 3) / 2 for at in range(24)]
    rows = [
        {**row, "vol_spruce": share * row["volume"], "vol_beech": (1 - share) * row["volume"]}
        for row, share in zip(PLOTS, shares)
    ]
    return {"PLOTS": scene.memory(rows), "SPECIES_FIELDS": ["vol_spruce", "vol_beech"]}


def test_structure_is_on_in_forms_and_off_in_scripts(estimate, clean):
    for name in ("estimate", "fit", "crossvalidate", "compare"):
        algorithm = QgsApplication.processingRegistry().algorithmById(f"blowdown:{name}")
        canopy = algorithm.parameterDefinition("CANOPY")
        assert (canopy.defaultValue(), canopy.defaultValueForGui()) == (0, 1)
    assert_same(estimate(CANOPY=0), clean, 1e-12)
    assert scene.gap(estimate(CANOPY=1).rows(), clean.rows()) > 0.005
    assert any("structure was not used" in each for each in estimate(CANOPY=1, METHOD=1).log.lines)


def test_damage_and_growth_are_in_the_fields_and_in_the_log(estimate, clean):
    ran = estimate(BLOWDOWNS=polygons(damage=[1, 2, 3, 3, 2]), GROWTH=10, **CLASSES)
    assert ran.column("dmg_pct") == pytest.approx([10, 40, 100, 100, 40])
    assert ran.column("stock_vha") == pytest.approx([1.1 * it for it in clean.column("vha_med")])
    assert ran.column("loss_med")[2] == pytest.approx(1.1 * clean.column("loss_med")[2], rel=0.003)
    assert any(
        "does not cover" in each and "a bias" in each.split("not cover")[1]
        for each in ran.log.lines
    )
    assert not {"dmg_pct", "harv_med", "val_med"} & set(clean.rows()[0])


def test_classes_without_their_meaning_are_refused(refusal):
    message = refusal(BLOWDOWNS=polygons(damage=[1, 2, 3, 3, 2]), DAMAGE_FIELD="damage")
    assert "looks like a class" in message and "Layer" in message


def test_the_comparison_and_the_planner_take_the_damage(inputs, model_file):
    given = {**inputs, "BLOWDOWNS": polygons(damage=[50] * 5), "DAMAGE_FIELD": "damage"}
    for name, field, more in (
        ("compare", "blk_med", {}),
        ("planplots", "total_ciw", {"MODEL": model_file}),
    ):
        half, whole = (scene.run(name, **each, **more).column(field) for each in (given, inputs))
        assert half == pytest.approx([each / 2 for each in whole], rel=1e-3)


def test_species_add_up_and_a_saved_model_gives_the_same(estimate, inputs, mixed, tmp_path):
    priced = {"HARVEST_FACTOR": 0.8, "PRICES": "vol_spruce=85; vol_beech=60", "SPECIES": "memory:"}
    ran = estimate(**mixed, **priced)
    rows, total = ran.rows("SPECIES"), ran.rows("TOTALS")[-1]
    assert [(row["name"], row["species"]) for row in rows[-2:]] == [
        ("Total", "vol_spruce"),
        ("Total", "vol_beech"),
    ]
    assert sum(row["loss_part"] for row in rows[-2:]) == pytest.approx(total["loss_med"])
    assert total["harv_med"] == pytest.approx(0.8 * total["loss_med"])
    worth = 0.8 * (85 * rows[-2]["loss_part"] + 60 * rows[-1]["loss_part"])
    assert total["val_med"] == pytest.approx(worth, rel=0.02)
    scene.run("fit", **{**inputs, **mixed}, MODEL=str(tmp_path / "model.json"))
    again = scene.run("predict", **inputs, **priced, MODEL=str(tmp_path / "model.json"))
    assert again.rows("SPECIES") == [pytest.approx(row) for row in rows]
    assert again.column("val_hi") == pytest.approx(ran.column("val_hi"))


def test_a_portable_model_works_in_another_crs_and_learns_from_receipts(inputs, clean, tmp_path):
    path = tmp_path / "model.json"
    scene.run("fit", **inputs, CANOPY=1, PORTABLE=True, DESCRIPTION="State forest", MODEL=str(path))
    assert set(json.loads(path.read_text())["metadata"]["qgis"]) == {"unit", "description"}
    assert "plots" not in json.loads(path.read_text())
    volumes = [str(round(1.15 * each)) for each in clean.column("loss_med")]
    rows = [{**row, "hauled": it} for row, it in zip(BLOWDOWNS, [*volumes[:2], None, None, None])]
    given = {
        "MODEL": str(path),
        "CHM": scene.raster(tmp_path / "far.tif", HEIGHTS, crs="EPSG:32718"),
        "BLOWDOWNS": scene.memory(rows, crs="EPSG:32718"),
    }
    first = scene.run("predict", **given)
    assert first.results["TOTAL"] == pytest.approx(clean.results["TOTAL"], rel=0.03)
    assert ["25%" in each for each in first.warnings] == [True]
    assert any("State forest" in each and "24 plots" in each for each in first.log.lines)
    later = scene.run("predict", **given, HAULED_FIELD="hauled", HARVEST_FACTOR=1, SHARED_ERROR=25)
    [total] = later.rows("TOTALS")
    assert later.warnings == [] and total["hauled"] == pytest.approx(sum(map(float, volumes[:2])))
    assert total["loss_med"] == pytest.approx(1.12 * clean.results["TOTAL"], rel=0.04)
    assert total["left_med"] == pytest.approx(sum(later.column("loss_med")[2:]), rel=0.01)


def test_a_saved_model_works_in_metres(inputs, clean, model_file, tmp_path):
    feet = {"CHM": scene.raster(tmp_path / "feet.tif", HEIGHTS / 0.3048), "HEIGHT_UNIT": 3}
    ran = scene.run("predict", **{**inputs, **feet}, MODEL=model_file)
    assert_same(ran, clean, 1e-4)
    assert ran.warnings == []


def test_a_number_may_be_typed_with_a_comma(estimate, refusal):
    assert_same(estimate(PLOT_RADIUS="12,6"), estimate(PLOT_RADIUS=12.6), 1e-12)
    for text in ("ten", "1,250", "-2,5"):
        assert "no possible value of SHARED_ERROR" in refusal(SHARED_ERROR=text)
