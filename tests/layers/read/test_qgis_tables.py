"""Plots in tables as offices save them."""

import pytest
from osgeo import ogr
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QUrl

import qgis_scene as scene
from blowdown.layers.read.non_data_rows import non_data_rows, sum_label
from qgis_scene import PLOTS, assert_same

FIELDS = {"X_FIELD": "x", "Y_FIELD": "y"}
HEADER = ["plot_id", "x", "y", "volume"]
ROWS = [[row["plot_id"], *map(float, row["wkt"][6:-1].split()), row["volume"]] for row in PLOTS]
SUM = round(sum(row[3] for row in ROWS), 1)
UNITS = ["", "m", "m", "m³/ha"]
LAYOUTS = {
    "clean": [HEADER, *ROWS],
    "title": [["Inventory, 2018"], [], ["Radius", 10], [], HEADER, *ROWS],
    "empty rows": [[], [], HEADER, *ROWS[:5], [], *ROWS[5:], [], []],
    "two headers": [["Plot", "Position", "", "Stand"], HEADER, *ROWS],
    "units": [HEADER, UNITS, *ROWS],
    "dashes": [HEADER, ["", "-", "-", "-"], *ROWS],
    "sums": [HEADER, *ROWS, [], ["Summe", "", "", SUM], ["Mean", 1, 2, 3], ["Made by the office"]],
    "bare sum": [HEADER, *ROWS, ["", "", "", SUM]],
    "indented": [[], *(["", *row] for row in [HEADER, UNITS, *ROWS, ["Total:", "", "", SUM]])],
    "all text": [HEADER, *([str(cell).replace(".", ",") for cell in row] for row in ROWS)],
}


def text_file(path, rows, separator=";", encoding="utf-8"):
    lines = (separator.join(map(str, row)) for row in rows)
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode(encoding))
    return str(path)


def workbook(path, **sheets):
    """GDAL writes no header for fields that are called Field1 and so on."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, rows in sheets.items():
        layer = book.CreateLayer(name)
        for at in range(max(map(len, rows))):
            layer.CreateField(ogr.FieldDefn(f"Field{at + 1}"))
        for row in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            for at, cell in enumerate(row):
                if cell != "":
                    feature.SetField(at, str(cell))
            layer.CreateFeature(feature)
    return str(path)


def delimited(path, options):
    uri = f"{QUrl.fromLocalFile(path).toEncoded().data().decode()}?type=csv&{options}"
    return QgsVectorLayer(uri, "table", "delimitedtext")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_any_layout_of_a_table_gives_the_same(estimate, clean, tmp_path, layout, ending):
    path, rows = tmp_path / f"plots.{ending}", LAYOUTS[layout]
    plots = text_file(path, rows) if ending == "csv" else workbook(path, plots=rows)
    ran = estimate(PLOTS=plots, **FIELDS)
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == []


@pytest.mark.parametrize(
    ("name", "separator", "encoding"),
    [
        ("plots.txt", "\t", "utf-16"),
        ("plots.csv", ",", "utf-16-be"),
        ("plots.TXT", " ", "cp1252"),
        ("plots.csv", "|", "utf-8-sig"),
    ],
)
def test_any_encoding_and_separator_gives_the_same(
    estimate, clean, tmp_path, name, separator, encoding
):
    rows = LAYOUTS["clean" if separator == " " else "indented"]
    plots = text_file(tmp_path / name, rows, separator, encoding)
    assert_same(estimate(PLOTS=plots, **FIELDS), clean, 1e-9)


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_the_sheet_with_the_chosen_fields_is_read(estimate, clean, tmp_path, ending):
    legend = [[name, "as it says"] for name in HEADER]
    plots = workbook(tmp_path / f"book.{ending}", legend=legend, plots=LAYOUTS["title"])
    assert_same(estimate(PLOTS=plots, **FIELDS), clean, 1e-9)


def test_of_two_fitting_sheets_the_layers_own_is_read(estimate, refusal, clean, tmp_path):
    years = {"old": LAYOUTS["title"][:-9], "new": LAYOUTS["title"]}
    book = workbook(tmp_path / "book.xlsx", notes=[["Read me"]], **years)
    assert "Several sheets have the chosen fields: old, new" in refusal(PLOTS=book, **FIELDS)
    for sheet in ("layername=new", "layerid=2"):
        assert_same(estimate(PLOTS=QgsVectorLayer(f"{book}|{sheet}"), **FIELDS), clean, 1e-9)


@pytest.mark.parametrize("layout", ["units", "sums"])
@pytest.mark.parametrize("options", ["geomType=none", f"xField=x&yField=y&crs={scene.CRS}"])
def test_a_delimited_text_layer_gives_the_same(estimate, clean, tmp_path, layout, options):
    layer = delimited(text_file(tmp_path / "t.csv", LAYOUTS[layout]), f"delimiter=;&{options}")
    ran = estimate(PLOTS=layer, **FIELDS)
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == []


def test_a_remark_may_run_over_lines(estimate, clean, tmp_path):
    rows = [[*HEADER, "note"], [*ROWS[0], '"steep; ""wet""\nsee 2; 3"'], *ROWS[1:]]
    assert_same(estimate(PLOTS=text_file(tmp_path / "t.csv", rows), **FIELDS), clean, 1e-9)


def test_a_tables_filter_holds(estimate, clean, tmp_path):
    layer = QgsVectorLayer(text_file(tmp_path / "t.csv", [HEADER, [9, *ROWS[0][1:3], 5], *ROWS]))
    assert layer.setSubsetString("plot_id <> '9'")
    assert_same(estimate(PLOTS=layer, **FIELDS), clean, 1e-9)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (LAYOUTS["all text"], "more cells than the header"),
        ([HEADER, [1, 2, 3, '"4'], *ROWS], "Line 2 of “t.csv” opens a quotation mark"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(refusal, tmp_path, rows, cause):
    assert cause in refusal(PLOTS=text_file(tmp_path / "t.csv", rows, ","), **FIELDS)


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        ("a,1,total|b,2,part|c,3,part|d,,total", []),
        ("a,1,part|b,2,part|c,4,part|d,3,total", []),
        ("Max,1,|Min,2,|Mittel,4,|N,7,", []),
        ("a,,|b,2,x|c,3,x|d,5,", []),
        ("a,1,x|a,2,x|a Ergebnis,3,|b,5,x|b,6,x|b Ergebnis,11,|Gesamtergebnis,14,", [2, 5, 6]),
        ("a,Fi,20|a,Fi,31|a,Summe,51|b,Bu,20|b,Fi,9|b,Bu,29", [2]),
        ("a,N|b,S|c,N", []),
        (",[cm],in m|a,1,2|b,2,3", [0]),
        ("1,Fi,30|1,Fi,35|1,Ta,41|Mittel,,35.3|2,Fi,20|2,Fi,22", [3]),
        ("Nord,1,30|Nord,2,35|Nord,3,40|Mittel,4,35|Ost,5,20", []),
    ],
)
def test_only_sums_and_units_are_passed_over(rows, found):
    rows = [row.split(",") for row in rows.split("|")]
    assert sorted(non_data_rows(rows, list(map(sum_label, rows)))) == found
