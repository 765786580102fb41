"""The crew's plots: from the planner's tally sheet back to the earlier plots."""

import math

import pytest
from qgis.core import QgsGeometry, QgsProcessingException, QgsVectorLayer
from qgis.PyQt.QtCore import QCoreApplication

import qgis_scene as scene
from blowdown.layers import language
from qgis_scene import PLOTS, memory, run
from tally_sheets import TREES, VOLUME, filled


@pytest.fixture(scope="module")
def planned(inputs, model_file, tmp_path_factory):
    """Four plots, whose sheet is German, while the QGIS that reads it is not."""
    path, translator = tmp_path_factory.mktemp("tally") / "empty.xlsx", language.install("de")
    given = {name: inputs[name] for name in ("CHM", "BLOWDOWNS")}
    try:
        return run("planplots", **given, MODEL=model_file, COUNT=4, PLOT_RADIUS=10, TALLY=str(path))
    finally:
        QCoreApplication.removeTranslator(translator)


@pytest.fixture
def summed(planned, tmp_path):
    def ran(plots=None, **more):
        plots = plots or {0: TREES, 1: [("", 0)], 3: TREES * 2}
        sheet = filled(planned.results["TALLY"], tmp_path / f"{len(plots)}.xlsx", plots)
        return run("plotvolumes", TREES=sheet, **more)

    return ran


def test_the_sheet_is_read_as_it_is_and_a_blank_plot_has_no_volume(planned, summed):
    ran = summed()
    assert ran.column("plot") == planned.column("name")
    assert ran.column("volume") == pytest.approx([VOLUME, 0, None, 2 * VOLUME])
    assert ran.column("date") == ["2026-03-09", "2026-03-09", "", "2026-03-09"]
    assert [each.rpartition(": ")[2] for each in ran.warnings] == ["P03"]
    on_layer = summed(PLOTS=planned.layer(), PLOT_ID_FIELD="name", RADIUS_FIELD="radius")
    assert [on_layer.column(it) for it in ("volume", "date")] == [
        ran.column(it) for it in ("volume", "date")
    ]


def test_new_plots_join_the_earlier_ones_in_their_fields_and_crs(planned, summed, estimate):
    rows = [{"wkt": it["wkt"], "Vfm": it["volume"], "V_Fi": it["volume"] / 2} for it in PLOTS]
    fields = {"EARLIER_VOLUME_FIELD": "Vfm", "EARLIER_SPECIES_FIELDS": ["V_Fi"]}
    fields["EARLIER_YEAR_FIELD"] = "Jahr"
    first = summed(
        {0: TREES, 3: TREES}, EARLIER=memory([{**it, "Jahr": 2019} for it in rows]), **fields
    )
    ran = summed({1: TREES, 2: [("", 0)], 3: TREES * 2}, EARLIER=first.layer(), **fields)
    wanted = [*(it["volume"] for it in PLOTS), VOLUME, VOLUME, 0, 2 * VOLUME]
    assert ran.column("Vfm") == pytest.approx(wanted)
    assert ran.column("V_Fi")[-1] == pytest.approx(700)
    for one, other in zip([*ran.layer().getFeatures()][-4:], planned.layer().getFeatures()):
        assert one.geometry().distance(other.geometry()) < 0.02
    assert ran.column("Jahr") == ["2019"] * len(PLOTS) + ["2026-03-09"] * 4
    years = {"PLOT_YEAR_FIELD": "Jahr", "STORM_YEAR": "2026"}
    used = estimate(PLOTS=first.layer(), VOLUME_FIELD="Vfm", RADIUS_FIELD="radius", **years)
    assert any(each.endswith("P02, P03") for each in used.warnings)


def test_among_polygons_the_new_plots_are_circles(summed):
    squares = [{**it, "wkt": QgsGeometry.fromWkt(it["wkt"]).buffer(9, 1).asWkt()} for it in PLOTS]
    earlier = memory(squares, kind="Polygon", moved_to="EPSG:4326")
    ran = summed(EARLIER=earlier)
    shapes = [each.geometry().asWkt() for each in ran.layer().getFeatures()]
    back = memory([{"wkt": shapes[-1], "n": 1}], "", "EPSG:4326", "MultiPolygon", scene.CRS)
    assert next(back.getFeatures()).geometry().area() == pytest.approx(100 * math.pi, rel=0.005)


def test_a_sheet_saved_as_csv_without_its_blank_rows_gives_the_same(tmp_path):
    path = tmp_path / "sheet.csv"
    rows = ["Plot;DBH;Height (m);Plot radius (m);Centre's X;Centre's Y", "A;40;25;10;5,5;7"]
    path.write_text("\n".join([*rows, "B;;;10;50;7", "C;0;;10;90;7"]), "utf-8")
    assert run("plotvolumes", TREES=str(path)).column("volume") == pytest.approx([50, None, 0])
    path.write_text("\n".join([*rows, "Z;30;25;;;"]), "utf-8")
    with pytest.raises(QgsProcessingException, match="no centre, or several: Z"):
        run("plotvolumes", TREES=str(path))


def test_another_list_needs_its_plots_and_fields():
    trees = QgsVectorLayer("None?field=plot:string&field=dbh:double", "trees", "memory")
    with pytest.raises(QgsProcessingException, match="not the planner's tally sheet"):
        run("plotvolumes", TREES=trees)
