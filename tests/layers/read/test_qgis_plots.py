import math

import pytest
from osgeo import gdal
from qgis.core import QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QUrl

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.layers.read import texts
from qgis_scene import PLOTS, assert_same, changed, memory

REGIONS = {"PLOT_REGION_FIELD": "region", "REGION_FIELD": "region"}


def xy(row):
    return row["wkt"][6:-1].split()


def as_table(rows=PLOTS):
    return [
        {
            "plot_id": row["plot_id"],
            "x": float(xy(row)[0]),
            "y": float(xy(row)[1]),
            "volume": row["volume"],
        }
        for row in rows
    ]


def german_csv(folder):
    """As a German spreadsheet saves it, empty rows and all."""
    lines = ["Nr;Rechtswert;Hochwert;Vorrat m³/ha;Radius;Gebiet"]
    for row in PLOTS:
        cells = (row["plot_id"], *xy(row), row["volume"], row["radius"], row["region"])
        lines.append(";".join(map(str, cells)).replace(".", ","))
    path = folder / "Probeflächen Süd.csv"
    path.write_bytes("\r\n".join([*lines, ";;;;;", ";;;;;", ""]).encode("cp1252"))
    return path


@pytest.mark.parametrize(
    ("column", "numbers"),
    [
        (["312,5", " 312.5", "312"], [312.5, 312.5, 312]),
        (["1.250,5", "1 250,5", "1\xa0250", "1'250.5"], [1250.5, 1250.5, 1250, 1250.5]),
        (["1,250.5", "1,250"], [1250.5, 1250]),
        (["312,5", "1.250"], [312.5, 1250]),
        (["312.456", "871.002"], [312.456, 871.002]),
        (["0,250", "1,250"], [0.25, 1.25]),
        (["3,1E+02", "+5", "−1", ".5", "'12", "１２"], [310, 5, -1, 0.5, 12, 12]),
        (["", "NA", "-", "k. A.", None], [math.nan] * 5),
    ],
)
def test_numbers_are_read_as_people_write_them(column, numbers):
    assert texts.numbers(column, "v", "abcdef") == pytest.approx(numbers, nan_ok=True)


@pytest.mark.parametrize(
    "column", [["1,250"], ["1,250", "312"], ["1.250", "312"], ["1,250", "3,5", "4.5"]]
)
def test_a_number_with_two_readings_is_refused(column):
    with pytest.raises(BlowdownError, match=r"Plot a .* ambiguous"):
        texts.numbers(column, "v", "abc")


@pytest.mark.parametrize(
    "text", ["312 m³", "3-5", "1.2.3", "12 5", "inf", "1_0", "<5", "(3)", True]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(BlowdownError, match="not a number"):
        texts.numbers([text], "v", "a")


def test_volume_and_radius_as_text_give_the_same(estimate, clean):
    rows = [
        {**row, "volume": f" {row['volume']}".replace(".", ",."[at % 2]), "radius": "10,0"}
        for at, row in enumerate(PLOTS)
    ]
    assert_same(estimate(PLOTS=memory(rows), PLOT_RADIUS=None, RADIUS_FIELD="radius"), clean, 1e-9)


def test_an_ambiguous_volume_names_layer_plot_and_cure(refusal):
    rows = changed([{**row, "volume": f"{row['volume']:.0f}"} for row in PLOTS], 3, volume="1,250")
    message = refusal(PLOTS=memory(rows, "inventory"))
    assert all(part in message for part in ("inventory", "Plot 104", "1,250", "ambiguous", "Write"))


def test_the_radius_field_wins_and_the_number_fills_its_gaps(estimate, clean):
    assert_same(estimate(PLOT_RADIUS=30, RADIUS_FIELD="radius"), clean, 1e-9)
    gappy = memory(changed(PLOTS, 2, radius=None))
    assert_same(estimate(PLOTS=gappy, RADIUS_FIELD="radius"), clean, 1e-9)


@pytest.mark.parametrize(
    "options",
    [
        None,
        "delimiter=;&geomType=none",
        "delimiter=;&geomType=none&encoding=windows-1252&decimalPoint=,",
        f"delimiter=;&decimalPoint=,&xField=Rechtswert&yField=Hochwert&crs={scene.CRS}",
    ],
    ids=["dragged in", "text", "text with settings", "points"],
)
def test_a_german_csv_gives_the_same(estimate, tmp_path, options):
    path = german_csv(tmp_path)
    layer = QgsVectorLayer(str(path), "csv")
    if options:
        uri = f"{QUrl.fromLocalFile(str(path)).toEncoded().data().decode()}?type=csv&{options}"
        layer = QgsVectorLayer(uri, "csv", "delimitedtext")
    ran = estimate(
        PLOTS=layer,
        X_FIELD="Rechtswert",
        Y_FIELD="Hochwert",
        VOLUME_FIELD="Vorrat m³/ha",
        RADIUS_FIELD="Radius",
        PLOT_REGION_FIELD="Gebiet",
        REGION_FIELD="region",
    )
    assert_same(ran, estimate(**REGIONS), 1e-9)
    assert ran.warnings == []


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_spreadsheet_gives_the_same(estimate, clean, tmp_path, ending):
    scene.saved(memory(as_table()), tmp_path / "table.gpkg")
    path = str(tmp_path / f"Aufnahme Mühlwald.{ending}")
    gdal.VectorTranslate(path, str(tmp_path / "table.gpkg"), format=ending.upper()).FlushCache()
    assert_same(estimate(PLOTS=path, X_FIELD="x", Y_FIELD="y"), clean, 1e-9)


def test_a_table_in_degrees_needs_its_crs(estimate, refusal, clean):
    points = [
        each.geometry().asPoint() for each in memory(PLOTS, moved_to="EPSG:4326").getFeatures()
    ]
    table = memory([{**row, "x": p.x(), "y": p.y()} for row, p in zip(as_table(), points)])
    assert_same(estimate(PLOTS=table, X_FIELD="x", Y_FIELD="y", PLOT_CRS="EPSG:4326"), clean, 1e-4)
    assert "seem to be degrees" in refusal(PLOTS=table, X_FIELD="x", Y_FIELD="y")
    assert "swapped" in refusal(PLOTS=table, X_FIELD="y", Y_FIELD="x", PLOT_CRS="EPSG:4326")


def test_swapped_coordinates_are_recognised(refusal):
    assert "swapped" in refusal(PLOTS=memory(as_table()), X_FIELD="y", Y_FIELD="x")
    swapped = [{**row, "wkt": "POINT({1} {0})".format(*xy(row))} for row in PLOTS]
    assert "swapped" in refusal(PLOTS=memory(swapped))


def test_a_table_without_coordinate_fields_is_refused(refusal):
    assert "X and Y" in refusal(PLOTS=memory(as_table()))


def test_unusable_plots_are_left_out_counted_and_named(estimate, clean):
    spot = f"POINT({scene.at(20, 300)})"
    extra = [
        {"wkt": spot, "plot_id": 1, "volume": None},
        {"wkt": spot, "plot_id": 2, "volume": None},
        {"wkt": None, "plot_id": 3, "volume": 400.0},
        {"wkt": f"POINT({scene.at(-500, 0)})", "plot_id": 4, "volume": 400.0},
        {"wkt": spot, "plot_id": 5, "volume": -9999.0},
        {"wkt": spot, "plot_id": 6, "volume": -1.0},
    ]
    ran = estimate(PLOTS=memory(PLOTS + extra))
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == [
        "2 plots have a negative volume, a code for none, and were left out: 5, 6",
        "2 plots have no volume and were left out: 1, 2",
        "1 plot has no position or no area and was left out: 3",
        "1 plot has raster data on less than half its area and was left out: 4",
    ]


def test_a_volume_ten_times_too_large_is_kept_and_named(estimate, clean):
    ran = estimate(PLOTS=memory(changed(PLOTS, 7, volume=10 * PLOTS[7]["volume"])))
    (warning,) = ran.warnings
    assert warning.endswith("kept: 108")
    assert ran.results["TOTAL_HI"] > 1.2 * clean.results["TOTAL_HI"]


def test_a_volume_of_zero_is_an_observation(estimate, clean):
    rows = [{**row, "volume": 0.0} if at % 2 else row for at, row in enumerate(PLOTS)]
    ran = estimate(PLOTS=memory(rows))
    assert ran.results["TOTAL"] < 0.7 * clean.results["TOTAL"]
    assert min(ran.column("loss_lo")) == 0


@pytest.mark.parametrize("apart", [0, 0.001])
def test_two_plots_on_one_spot_are_merged(estimate, clean, apart):
    x, y = map(float, xy(PLOTS[0]))
    twin = {**PLOTS[0], "wkt": f"POINT({x + apart} {y})", "plot_id": 999}
    ran = estimate(PLOTS=memory([*PLOTS, twin]))
    assert_same(ran, clean)
    assert "merged: 101, 999" in ran.warnings[0]


@pytest.mark.parametrize(
    ("rows", "changes", "cause"),
    [
        (PLOTS[:4], {}, "too few usable plots: 4"),
        ([{**row, "volume": 300.0} for row in PLOTS], {}, "same volume"),
        (PLOTS, {"PLOT_RADIUS": None}, "Points need a radius"),
        (PLOTS, {"VOLUME_FIELD": "stock"}, "no field “stock”"),
        (PLOTS, {"VOLUME_FIELD": "region"}, "not a number"),
        (PLOTS, {"VOLUME_FIELD": "plot_id"}, "only numbers the plots"),
        ([{**row, "wkt": "LINESTRING(0 0, 1 1)"} for row in PLOTS], {}, "holds lines"),
        ([{**row, "volume": -1.0} for row in PLOTS], {}, "negative volume"),
    ],
)
def test_plots_that_cannot_work_are_refused_by_name(refusal, rows, changes, cause):
    message = refusal(PLOTS=memory(rows, "inventory"), **changes)
    assert message.startswith("Layer “inventory”") and cause in message


def test_a_region_without_plots_is_refused(refusal):
    storm = memory(changed(scene.BLOWDOWNS, 0, region="West"), "storm")
    assert "“storm”: No plots lie in these regions: West" in refusal(BLOWDOWNS=storm, **REGIONS)


def test_a_region_without_plots_in_a_fold_is_refused(refusal):
    message = refusal("crossvalidate", PLOT_REGION_FIELD="region", FOLD_FIELD="region")
    assert "Without fold Nord" in message and "other folds" in message


def test_regions_are_one_however_they_are_spelt(estimate):
    wanted = estimate(**REGIONS)
    spellings = (str.upper, str.lower, "{} ".format)
    respelt = [{**row, "region": spellings[at % 3](row["region"])} for at, row in enumerate(PLOTS)]
    assert_same(estimate(PLOTS=memory(respelt), **REGIONS), wanted, 1e-9)
    numbered = [{**row, "region": 1 + (row["region"] == "Süd")} for row in PLOTS]
    as_text = [{**row, "region": "12"[row["region"] == "Süd"]} for row in scene.BLOWDOWNS]
    assert_same(
        estimate(PLOTS=memory(numbered), BLOWDOWNS=memory(as_text), **REGIONS), wanted, 1e-9
    )


@pytest.mark.parametrize(
    "shape",
    [
        lambda x, y: f"PointZ({x} {y} 900)",
        lambda x, y: f"PointZM({x} {y} 900 1)",
        lambda x, y: f"MultiPoint(({x} {y}))",
        lambda x, y: QgsGeometry.fromWkt(f"POINT({x} {y})")
        .buffer(10, 24)
        .asWkt()
        .replace(" (", "("),
        lambda x, y: f"CurvePolygon(CircularString({x - 10} {y}, {x + 10} {y}, {x - 10} {y}))",
    ],
    ids=["z", "zm", "multipoint", "polygon", "circle"],
)
def test_any_geometry_of_a_plot_gives_the_same(estimate, clean, shape):
    rows = [{**row, "wkt": shape(*map(float, xy(row)))} for row in PLOTS]
    assert_same(estimate(PLOTS=memory(rows)), clean)


def test_too_many_plots_are_refused_with_the_limit(refusal):
    assert "8,001 plots, and the limit is 8,000" in refusal(PLOTS=memory([PLOTS[0]] * 8001))


def test_a_misspelt_region_is_named(estimate):
    ran = estimate(PLOTS=memory(changed(PLOTS, 0, region="Nord.")), **REGIONS)
    assert ran.warnings == ["1 region has only one plot; check its spelling: Nord."]


def test_volumes_per_plot_get_a_warning_with_the_factor(estimate):
    plots = scene.memory([{**row, "volume": row["volume"] * 0.0314} for row in scene.PLOTS])
    (warning,) = estimate(PLOTS=plots).warnings
    assert "too low" in warning and "multiply them by 31.8" in warning
    assert estimate(PLOTS=plots, UNIT="m²").warnings == []


def test_a_radius_field_that_holds_a_basal_area_is_named(estimate):
    plots = scene.memory([{**row, "radius": row["volume"] / 16 - 12} for row in scene.PLOTS])
    assert any(
        "basal area" in each for each in estimate(PLOTS=plots, RADIUS_FIELD="radius").warnings
    )
