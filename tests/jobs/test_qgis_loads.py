"""The load book through the toolbox: its files, its fields, and what is made of it."""

import zipfile
from dataclasses import replace

import pytest
from osgeo import gdal
from qgis.core import QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtGui import QImage

import qgis_scene as scene
from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.estimate import estimate_loss
from blowdown.layers.read.features import Source
from blowdown.layers.style.themes import STATE_COLOURS
from blowdown.layers.write import writeback
from blowdown.report import salvage, xlsx
from qgis_scene import BLOWDOWNS, PLOTS, assert_same, at, box, memory
from qgis_writing import inputs_of, outcome_of

LOTS = ["Süd 1", "B & <C>", "Süd 1", None, None]
STORM = [
    {**row, "lot": lot, "done": "ja" if lot == "Süd 1" else ""} for row, lot in zip(BLOWDOWNS, LOTS)
]
HEADER = ["ticket", "day", "lot", "m3"]
BOOK = [
    ["t1", "2025-03-03", "Süd 1", 100.5],
    ["t2", "2025-03-04", "Süd 1", 60.0],
    ["t3", "2025-04-14", "B & <C>", 40.25],
]
FIELDS = {"LOAD_VOLUME_FIELD": "m3", "LOAD_LOT_FIELD": "lot", "LOAD_ID_FIELD": "ticket"}
FIELDS.update(LOAD_DATE_FIELD="day", LOT_FIELD="lot", FINISHED_FIELD="done", HARVEST_FACTOR=0.8)


def table(rows=BOOK):
    return memory([dict(zip(HEADER, row)) for row in rows], "book")


def csv(path, rows=BOOK, above=""):
    lines = (";".join(str(it).replace(".", ",") for it in row) for row in [HEADER, *rows])
    path.write_text(above + "\r\n".join(lines), "cp1252")
    return str(path)


def workbook(path, **sheets):
    def columns(rows):
        return map(xlsx.Column, HEADER, zip(*rows), (None, None, None, 2))

    xlsx.write(path, [xlsx.Sheet(name, [*columns(it)]) for name, it in sheets.items()], Progress())
    return str(path)


@pytest.fixture(scope="module")
def salvaged(estimate):
    return lambda loads, **more: estimate(
        **{"BLOWDOWNS": memory(STORM), **FIELDS, **more}, LOADS=loads
    )


@pytest.fixture(scope="module")
def usual(salvaged):
    return salvaged(table())


def test_only_the_finished_lot_is_a_receipt_and_all_loads_are_hauled(estimate, usual):
    receipts = memory(scene.changed(STORM, 0, hauled=160.5))
    plain = estimate(BLOWDOWNS=receipts, HAULED_FIELD="hauled", LOT_FIELD="lot", HARVEST_FACTOR=0.8)
    assert_same(usual, plain, 1e-9)
    assert usual.warnings == [] and "haul_vol" not in plain.rows()[0]
    assert usual.column("haul_state") == ["finished", "started", "finished", "open", "open"]
    assert sum(usual.column("haul_vol")) == pytest.approx(200.75)
    harvest = usual.column("harv_med")
    assert usual.column("haul_left") == pytest.approx([0, harvest[1] - 40.25, 0, *harvest[3:]])
    total, before = usual.rows("TOTALS")[-1], plain.rows("TOTALS")[-1]
    assert total["hauled"] == pytest.approx(200.75)
    assert total["left_lo"] == pytest.approx(before["left_lo"] - 40.25)


def test_the_offices_files_are_read_as_they_are(salvaged, usual, tmp_path):
    summed = [*BOOK, ["", "", "", ""], ["Summe", "", "", 200.75]]
    for path in (
        csv(tmp_path / "a.csv", summed, "Abfuhr\r\n\r\n"),
        workbook(tmp_path / "a.xlsx", a=BOOK),
    ):
        ran = salvaged(path)
        assert ran.rows("TOTALS") == usual.rows("TOTALS") and ran.warnings == []


def test_further_sheets_are_named_or_read(salvaged, usual, tmp_path):
    path = workbook(tmp_path / "book.xlsx", March=BOOK[:2], April=[BOOK[2], ["t4", "", "Z", 1.0]])
    assert "April" in salvaged(path).warnings[0]
    ran = salvaged(path, ALL_LOAD_SHEETS=True)
    assert ran.rows("TOTALS") == usual.rows("TOTALS") and "3 (April)" in ran.warnings[0]


def test_a_layer_of_the_project_is_read_again(salvaged, tmp_path):
    layer = QgsVectorLayer(workbook(tmp_path / "book.xlsx", a=BOOK[:2]))
    assert layer.featureCount() == 2
    workbook(tmp_path / "book.xlsx", a=BOOK)
    assert salvaged(layer).rows("TOTALS")[-1]["hauled"] == pytest.approx(200.75)


def test_a_bad_row_is_named_by_its_number_in_the_file(salvaged, refusal, tmp_path):
    path = csv(
        tmp_path / "a.csv", [*BOOK, ["t4", "", "Süd 1", ""], ["t5", "", "Süd 9", 7]], "Abfuhr\n"
    )
    empty, unknown = salvaged(path).warnings
    assert empty.endswith(": 6") and unknown.endswith(": 7") and "Süd 9" in unknown
    path = csv(tmp_path / "b.csv", [BOOK[0], ["t2", "", "Süd 1", "viel"], BOOK[2]])
    assert "Row 3 has “viel”" in refusal(BLOWDOWNS=memory(STORM), LOADS=path, **FIELDS)


def test_loads_name_the_polygons_if_there_are_no_lots(salvaged):
    rows = [["t1", "", "12", 5.0], ["t2", "", "14", 6.0]]
    assert salvaged(table(rows), LOT_FIELD=None, FINISHED_FIELD=None).column("haul_vol") == [
        0,
        5,
        0,
        6,
        0,
    ]
    named = salvaged(
        table([["t1", "", "huber", 5.0]]), LOT_FIELD=None, FINISHED_FIELD=None, NAME_FIELD="owner"
    )
    assert [state == "started" for state in named.column("haul_state")] == [
        row["owner"] == "Huber" for row in STORM
    ]


def test_stems_in_another_crs_find_their_polygons(salvaged):
    stems = [((100, 120), 1.0), ((81 - 29, 120), 2.0), ((81 - 31, 120), 0.25), ((350, 130), 4.0)]
    points = [{"wkt": f"POINT({at(*xy)})", "m3": volume} for xy, volume in stems]
    unused = dict.fromkeys(["LOAD_LOT_FIELD", "LOAD_ID_FIELD", "LOAD_DATE_FIELD", "FINISHED_FIELD"])
    ran = salvaged(memory(points, moved_to="EPSG:4326"), **unused, LOT_FIELD=None)
    assert ran.column("haul_vol") == [3, 4, 0, 0, 0]
    assert "within 30 m" in ran.warnings[0] and ran.warnings[0].endswith(": 3")


def test_pairs_that_cannot_work_are_refused(refusal):
    given = {"BLOWDOWNS": memory(STORM), "LOADS": table(), **FIELDS}
    assert "twice" in refusal(**given, HAULED_FIELD="area_id")
    assert "no positions" in refusal(**{**given, "LOAD_LOT_FIELD": None})
    assert "loads' volumes" in refusal(**{**given, "LOAD_VOLUME_FIELD": None})
    assert "needs a load book" in refusal(TO_CLEAR="memory:")


def test_a_saved_model_takes_loads_too(inputs, model_file, usual):
    ran = scene.predict(inputs, model_file, BLOWDOWNS=memory(STORM), LOADS=table(), **FIELDS)
    assert_same(ran, usual, 1e-6)


def test_what_to_clear_next_has_the_most_timber_first(salvaged, tmp_path):
    mixed = memory(
        [{**row, "vol_fichte": (0.2 + row["volume"] / 2000) * row["volume"]} for row in PLOTS]
    )
    files = {"GPX": str(tmp_path / "next.gpx"), "WORKBOOK": str(tmp_path / "book.xlsx")}
    ran = salvaged(table(), PLOTS=mixed, SPECIES_FIELDS=["vol_fichte"], TO_CLEAR="memory:", **files)
    wanted = sorted((it for it in ran.rows() if it["haul_left"]), key=lambda it: -it["haul_left"])
    lots = ran.rows("TO_CLEAR")
    assert [it["lot"] for it in lots] == [it["lot"] or str(it["area_id"]) for it in wanted]
    for lot, polygon in zip(lots, wanted):
        assert (lot["haul_left"], lot["owner"]) == (polygon["haul_left"], polygon["owner"])
        assert 0.4 < lot["spruce"] / lot["haul_left"] < 0.6
    waypoints = QgsVectorLayer(f"{files['GPX']}|layername=waypoints")
    assert [it["name"] for it in waypoints.getFeatures()] == [
        f"{it['rank']} {it['lot']}" for it in lots
    ]
    shapes = {
        it["area_id"]: it.geometry() for it in memory(STORM, moved_to="EPSG:4326").getFeatures()
    }
    for layer in (waypoints, ran.layer("TO_CLEAR")):
        for point, polygon in zip(layer.getFeatures(), wanted):
            assert shapes[polygon["area_id"]].contains(QgsGeometry(point.geometry()))

    book = gdal.OpenEx(files["WORKBOOK"])
    assert book.GetLayerByName("What to clear next").GetFeatureCount() == 3
    for row in book.GetLayerByName("Where we stand"):
        _, *parts, fallen = row.items().values()
        assert sum(parts) == pytest.approx(fallen)
    with zipfile.ZipFile(files["WORKBOOK"]) as archive:
        _, by_state = (archive.read(it) for it in archive.namelist() if it.endswith(".png"))
    image = QImage.fromData(by_state)
    below = range(image.height() // 5, image.height(), 5)  # the legend
    colours = {image.pixelColor(x, y).name() for x in range(0, image.width(), 5) for y in below}
    assert colours >= set(STATE_COLOURS.values())


def settings(**more):
    return {name.lower(): value for name, value in {**FIELDS, **more}.items()}


def test_where_we_stand_sets_apart_lots_that_are_finished_without_loads(inputs):
    given = inputs_of(inputs, memory(STORM), **settings())
    run = estimate_loss(replace(given, loads=Source.of(table(BOOK[2:]))), Progress())
    parts = {title: values[-1] for title, values in salvage.standing(run)}
    assert parts["Finished without loads"] == pytest.approx(
        run.loss.harvest.median[[0, 2]].sum(), rel=0.05
    )
    assert sum(parts.values()) == pytest.approx(2 * parts["Fallen (m³)"])
    assert parts["Bark, tops and the rest"] == pytest.approx(0.2 * parts["Fallen (m³)"], rel=0.1)


def test_parcels_change_neither_what_is_hauled_nor_what_lies(inputs, usual):
    parcels = memory(
        [{"wkt": box(0, 0, 110, 600), "who": "A"}, {"wkt": box(110, 0, 490, 600), "who": "B"}]
    )
    given = inputs_of(inputs, memory(STORM), **settings(OWNER_FIELD="who", GROUP_FIELD=""))
    run = estimate_loss(
        replace(given, loads=Source.of(table()), parcels=Source.of(parcels)), Progress()
    )
    total = usual.rows("TOTALS")[-1]
    assert run.loss.totals.hauled[-1] == pytest.approx(total["hauled"]) and run.warnings == []
    assert abs(run.loss.totals.left.median[-1] - total["left_med"]) < 0.02 * (
        total["left_hi"] - total["left_lo"]
    )


def test_a_run_without_loads_empties_their_fields(inputs, tmp_path):
    layer = scene.saved(memory(STORM), tmp_path / "storm.shp")
    list(writeback.write(layer, outcome_of(inputs, layer, finished_field="done")))
    assert scene.records(layer)[0]["haul_state"] == "finished"
    list(writeback.write(layer, outcome_of(inputs, layer)))
    assert not any(it["haul_state"] or it["haul_left"] for it in scene.records(layer))
