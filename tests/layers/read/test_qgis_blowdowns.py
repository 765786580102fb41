import csv
import sys

import pytest
from qgis.core import QgsFeature, QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QDate

import qgis_scene as scene
from blowdown.layers import result_fields
from blowdown.toolbox.base.places import Place
from qgis_scene import BLOWDOWNS, HEIGHTS, assert_same, at, box, changed, memory, polygon


def of(*shapes, kind=None):
    return memory([{"wkt": wkt, "owner": "A"} for wkt in shapes], kind=kind)


def test_the_fields_are_those_of_the_interface(clean):
    assert clean.layer().fields().names() == ["area_id", "owner", "region", *result_fields.ALWAYS]
    assert all(len(name) <= 10 for name in result_fields.ALWAYS)
    assert clean.layer().fields().field("vha_med").alias() == "Loss per hectare, median (m³/ha)"
    assert list(clean.rows("TOTALS")[0]) == [
        *("name", "count", "loss_area", "skip_area"),
        *("loss_med", "loss_lo", "loss_hi", "loss_ciw", "loss_mean"),
    ]
    assert clean.column("name", "TOTALS") == ["Huber", "Maier", "Total"]
    assert clean.column("count", "TOTALS") == [3, 2, 5]
    assert clean.column("area_id") == [11, 12, 13, 14, 15]
    total = clean.rows("TOTALS")[-1]
    assert [clean.results[name] for name in ("TOTAL", "TOTAL_LO", "TOTAL_HI")] == [
        total[name] for name in scene.STATISTICS
    ]


def test_specks_slivers_and_holes_get_exact_fractions(estimate):
    ring = box(100, 100, 40, 40)[:-1] + ", " + box(110, 110, 20, 20)[8:]
    ran = estimate(BLOWDOWNS=of(box(20.5, 20.5, 1, 1), box(301, 300, 1, 60), ring))
    assert ran.column("loss_area") == pytest.approx([0.0001, 0.006, 0.12])
    holed = (HEIGHTS[50:70, 50:70].sum() - HEIGHTS[55:65, 55:65].sum()) / 300
    assert ran.column("chm_mean") == pytest.approx(
        [HEIGHTS[10, 10], HEIGHTS[150:180, 150].mean(), holed]
    )


def test_the_means_of_a_polygons_quarters_add_up(estimate):
    whole = estimate(BLOWDOWNS=of(box(81, 101, 60, 50)))
    quarters = estimate(BLOWDOWNS=of(*(box(x, y, 30, 25) for x in (81, 111) for y in (101, 126))))
    assert sum(quarters.column("loss_mean")) == pytest.approx(
        whole.column("loss_mean")[0], rel=1e-4
    )
    assert scene.gap(quarters.rows("TOTALS")[-1:], whole.rows()) < 0.005


def test_a_bow_tie_keeps_both_wings_and_is_flagged(estimate):
    ran = estimate(BLOWDOWNS=of(polygon((100, 100), (160, 140), (160, 100), (100, 140))))
    assert ran.column("loss_area") == pytest.approx([0.12])
    assert ran.column("loss_flag") == ["repaired"]


def test_polygons_without_an_estimate_are_null_and_the_rest_finishes(estimate, clean):
    odd = [None, polygon((9, 9), (20, 20), (31, 31)), box(5000, 0, 100, 100)]
    rows = [{"wkt": wkt, "area_id": number, "owner": "Huber"} for number, wkt in enumerate(odd)]
    ran = estimate(BLOWDOWNS=memory(BLOWDOWNS + rows))
    assert ran.column("loss_med")[5:] == [None] * 3
    assert ran.column("loss_flag")[5:] == ["no geometry", "no area", "no data"]
    assert ran.column("skip_area", "TOTALS") == pytest.approx([1, 0, 1])
    assert scene.gap(ran.rows("TOTALS"), clean.rows("TOTALS")) < 1e-6


def test_parts_far_apart_cost_no_more_than_their_cells(estimate):
    parts = f"MULTIPOLYGON({box(100, 100, 50, 50)[7:]}, {box(50_100, 50_100, 10, 10)[7:]})"
    assert estimate(BLOWDOWNS=of(parts)).column("chm_cover") == pytest.approx([25 / 26])


def test_duplicated_ground_is_flagged_and_counted_once(estimate, clean):
    ran = estimate(BLOWDOWNS=memory([*BLOWDOWNS, {**BLOWDOWNS[0], "area_id": 16}]))
    assert [flag == "overlaps another" for flag in ran.column("loss_flag")] == [1, 0, 0, 0, 0, 1]
    assert scene.gap(ran.rows("TOTALS"), clean.rows("TOTALS")) < 1e-3
    assert ran.warnings == ["2 polygons overlap; the totals count that ground once: 11, 16"]


def test_a_null_group_and_a_group_called_total_have_their_own_rows(estimate):
    ran = estimate(BLOWDOWNS=memory(changed(changed(BLOWDOWNS, 0, owner=None), 1, owner="Total")))
    assert ran.column("name", "TOTALS") == [
        "Huber",
        "Maier",
        "Total (group)",
        "(no value)",
        "Total",
    ]


def test_dates_can_be_groups(estimate):
    layer = QgsVectorLayer(f"Polygon?crs={scene.CRS}&field=owner:date", "storm", "memory")
    feature = QgsFeature(next(of(BLOWDOWNS[0]["wkt"]).getFeatures()))
    feature.setAttributes([QDate(2018, 10, 30)])
    layer.dataProvider().addFeature(feature)
    assert estimate(BLOWDOWNS=layer).column("name", "TOTALS") == ["2018-10-30", "Total"]


def test_an_empty_layer_or_selection_gets_a_plain_message(refusal):
    layer = QgsProject.instance().addMapLayer(memory(BLOWDOWNS, "storm"))
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert "“storm”: Nothing is selected" in refusal(BLOWDOWNS=selection)
    layer.setSubsetString("area_id < 0")
    assert "“storm”: It has no features" in refusal(BLOWDOWNS=layer)


def test_a_selection_is_all_that_is_estimated(estimate, clean):
    layer = QgsProject.instance().addMapLayer(memory(BLOWDOWNS))
    layer.selectByExpression("owner = 'Maier'")
    ran = estimate(BLOWDOWNS=QgsProcessingFeatureSourceDefinition(layer.id(), True))
    assert ran.column("area_id") == [12, 14]
    assert scene.gap(ran.rows("TOTALS")[-1:], clean.rows("TOTALS")[1:2]) < 1e-3


def test_points_and_polygons_off_the_raster_are_refused(refusal, inputs):
    assert "no polygons" in refusal(BLOWDOWNS=inputs["PLOTS"])
    assert "CRS is right" in refusal(BLOWDOWNS=of(box(9000, 9000, 50, 50)))


CORNERS = [at(300, 100), at(420, 120), at(350, 180), at(300, 100)]


@pytest.mark.parametrize(
    "wkt",
    [
        f"PolygonZ(({', '.join(f'{xy} 900' for xy in CORNERS)}))",
        f"MultiPolygonZM((({', '.join(f'{xy} 900 1' for xy in CORNERS)})))",
        f"CurvePolygon(CompoundCurve(({', '.join(CORNERS)})))",
        f"MultiSurface(Polygon(({', '.join(CORNERS)})))",
        f"Triangle(({', '.join(CORNERS)}))",
        f"GeometryCollection(Polygon(({', '.join(CORNERS)})), Point({CORNERS[0]}))",
    ],
    ids=lambda wkt: wkt.split("(")[0],
)
def test_any_kind_of_surface_gives_the_same(estimate, clean, wkt):
    assert scene.gap(estimate(BLOWDOWNS=of(wkt)).rows(), clean.rows()[1:2]) < 1e-3


def test_a_virtual_layer_gives_the_same(estimate, clean):
    QgsProject.instance().addMapLayer(memory(BLOWDOWNS, "storm"))
    query = "?query=select * from storm&geometry=geometry:3:32633"
    assert_same(estimate(BLOWDOWNS=QgsVectorLayer(query, "virtual", "virtual")), clean)


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_a_second_run_on_an_output_doubles_no_field(estimate, clean, tmp_path, ending):
    first = estimate(OUTPUT=str(tmp_path / f"first.{ending}"), THRESHOLD=100, LEVEL=50)
    again = estimate(BLOWDOWNS=first.results["OUTPUT"])
    assert [
        name for name in again.layer().fields().names() if name != "fid"
    ] == clean.layer().fields().names()
    assert_same(again, clean, 1e-6)
    assert again.warnings == []


def test_a_users_field_with_a_results_name_is_kept(estimate, clean):
    ran = estimate(BLOWDOWNS=memory([{**row, "LOSS_MED": "mine"} for row in BLOWDOWNS]))
    assert ran.column("LOSS_MED_1") == ["mine"] * 5
    assert_same(ran, clean, 1e-9)
    assert "LOSS_MED_1" in ran.warnings[0]


def test_repeated_fids_still_fit_a_geopackage(estimate, tmp_path):
    split = memory([{"fid": 1, **row} for row in BLOWDOWNS])
    assert len(estimate(BLOWDOWNS=split, OUTPUT=str(tmp_path / "out.gpkg")).rows()) == 5


@pytest.mark.parametrize("output", ["{}.gpkg", "{}", "ogr:dbname='{}.gpkg' table=\"storm\" (geom)"])
def test_an_input_is_never_the_output(refusal, tmp_path, output):
    path = scene.saved(memory(BLOWDOWNS), tmp_path / "storm.gpkg").source()
    assert "would be lost" in refusal(BLOWDOWNS=path, OUTPUT=output.format(tmp_path / "storm"))
    assert list(scene.records(path)[0]) == ["fid", "area_id", "owner", "region"]


def test_outputs_share_a_geopackage_only_as_tables(refusal, tmp_path):
    both = str(tmp_path / "both.gpkg")
    assert "would be lost" in refusal(OUTPUT=both, TOTALS=both)
    path = scene.saved(memory(BLOWDOWNS), tmp_path / "storm.gpkg").source()
    beside = Place.of_output(f"ogr:dbname='{path}' table=\"loss\" (geom)", "gpkg")
    assert not beside.overwrites(Place.of(path)) and beside.overwrites(Place.of(path, "Loss"))


def test_a_formula_stays_text_in_a_csv(estimate, tmp_path):
    ran = estimate(
        BLOWDOWNS=memory(changed(BLOWDOWNS, 0, owner="=1+1")), TOTALS=str(tmp_path / "t.csv")
    )
    with open(ran.results["TOTALS"], encoding="utf-8") as file:
        assert next(csv.DictReader(file))["name"] == "'=1+1"


def test_it_runs_without_standard_streams(estimate, clean, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    bow_tie = {"wkt": polygon((10, 10), (16, 14), (16, 10), (10, 14)), "owner": "Huber"}
    ran = estimate(BLOWDOWNS=memory([*BLOWDOWNS, bow_tie]), REPORT=str(tmp_path / "r.html"))
    assert scene.gap(ran.rows()[:5], clean.rows()) < 1e-6


def test_a_truncated_shapefile_does_not_lose_polygons_in_silence(estimate, tmp_path):
    scene.saved(memory(BLOWDOWNS), tmp_path / "storm.shp")
    table = tmp_path / "storm.dbf"
    table.write_bytes(table.read_bytes()[:-700])
    ran = estimate(BLOWDOWNS=str(tmp_path / "storm.shp"))
    assert ran.warnings[0].startswith(f"Only {len(ran.rows())} of the 5 features")
