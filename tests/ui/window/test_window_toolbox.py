"""Processing's own dialog lists a table's real header."""

import pytest
from qgis import processing
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QComboBox
from test_qgis_tables import HEADER, LAYOUTS, text_file, workbook


def box_of(window, field):
    tip = window.algorithm().parameterDefinition(field).toolTip()
    return next(each for each in window.findChildren(QComboBox) if each.toolTip() == tip)


def listed(box):
    return [box.itemText(at) for at in range(box.count())]


@pytest.mark.parametrize("name", ["plots.txt", "plots.csv", "plots.xlsx"])
@pytest.mark.parametrize(
    ("algorithm", "table", "field", "other"),
    [
        ("estimate", "PLOTS", "VOLUME_FIELD", "GROUP_FIELD"),
        ("plotvolumes", "TREES", "DBH_FIELD", "PLOT_ID_FIELD"),
    ],
)
def test_a_field_below_a_title_can_be_chosen(user, tmp_path, name, algorithm, table, field, other):
    QgsProject.instance().clear()
    path = tmp_path / name
    if path.suffix == ".xlsx":
        workbook(path, plots=LAYOUTS["title"])
    else:
        text_file(path, LAYOUTS["title"], "\t", "utf-16" if path.suffix == ".txt" else "cp1252")
    values = {table: str(path), field: "volume"}
    window = processing.createAlgorithmDialog(f"blowdown:{algorithm}", values)
    assert listed(box_of(window, field)) == ["", *HEADER]
    assert box_of(window, field).currentText() == "volume"
    assert "volume" not in listed(box_of(window, other))
    window.close()


def test_the_layer_that_is_chosen_at_first_shows_its_real_header(user, tmp_path):
    QgsProject.instance().clear()
    book = workbook(tmp_path / "plots.xlsx", plots=LAYOUTS["title"])
    QgsProject.instance().addMapLayer(QgsVectorLayer(book, "plots"))
    window = processing.createAlgorithmDialog("blowdown:plotvolumes")
    assert listed(box_of(window, "DBH_FIELD")) == ["", *HEADER]
    window.close()
