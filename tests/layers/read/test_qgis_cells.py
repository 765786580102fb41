"""Workbooks whose cells have types, lists on several sheets, and coordinates in any notation."""

import zipfile

import pytest
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransform, QgsPointXY, QgsProject, QgsVectorLayer
from test_qgis_tables import FIELDS, HEADER, ROWS, SUM, UNITS, text_file, workbook

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.frontend import limits
from blowdown.layers.read.coordinates import coordinates
from blowdown.layers.read.features import Source
from blowdown.layers.read.workbooks import sheets_of
from qgis_scene import assert_same, memory

LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(path, parts):
    with zipfile.ZipFile(path, "w") as file:
        for name, text in parts.items():
            file.writestr(name, text)
    return path


def xlsx(path, rows):
    """Rows are XML, or lists of numbers and texts. Styles 1 to 3 are a percent, a date, a unit."""
    cell, number = {str: '<c t="inlineStr"><is><t>{}</t></is></c>'}, "<c><v>{}</v></c>"
    rows = (
        row
        if isinstance(row, str)
        else f"<row>{''.join(cell.get(type(it), number).format(it) for it in row)}</row>"
        for row in rows
    )
    targets = {"worksheet": "/xl/sheet.xml", "styles": "styles.xml", "sharedStrings": "texts.xml"}
    links = (
        f'<Relationship Id="{k}" Type="{LINKS}/{k}" Target="{v}"/>' for k, v in targets.items()
    )
    parts = {
        "xl/workbook.xml": f'<w xmlns:r="{LINKS}"><sheet name="plots" r:id="worksheet"/></w>',
        "xl/_rels/workbook.xml.rels": f"<all>{''.join(links)}</all>",
        "xl/styles.xml": '<s><numFmt numFmtId="164" formatCode="[Red]0 &quot;d%&quot;"/><cellXfs>'
        '<xf/><xf numFmtId="9"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></s>',
        "xl/texts.xml": "<sst><si><r><t>1.</t></r><r><t>10</t></r><rPh><t>x</t></rPh></si></sst>",
        "xl/sheet.xml": f"<sheetData>{''.join(rows)}</sheetData>",
    }
    return zipped(path, parts)


def ods(path, rows):
    """Cells are XML, numbers or texts. Each text has a comment."""
    note = "<office:annotation><text:p>Checked in 2018</text:p></office:annotation>"
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    text = f"<table:table-cell>{note}<text:p>{{}}</text:p></table:table-cell>"
    cells = (
        [it if "<" in str(it) else (text if type(it) is str else number).format(it) for it in row]
        for row in rows
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in cells)
    end = '<table:table-row table:number-rows-repeated="1048000"/>'
    return zipped(path, {"content.xml": f'<table:table table:name="a">{body}{end}</table:table>'})


def cells_of(path):
    return [row for _, rows in sheets_of(path) for row in rows]


def test_each_cell_keeps_its_type(tmp_path):
    wanted = [[], ["", 1.125, "40%", "2023-06-02", 7, "1.10"]]
    styled = "".join(f'<c s="{at}"><v>{it}</v></c>' for at, it in enumerate((0.4, 45079, 7), 1))
    row = f'<row r="2"><c r="B2"><v>1.125</v></c>{styled}<c t="s"><v>0</v></c><c r="ZZ2"/></row>'
    assert cells_of(xlsx(tmp_path / "a.xlsx", [row])) == wanted
    percent = '<table:table-cell office:value-type="percentage" office:value="0.4"/>'
    date = '<table:table-cell office:value-type="date" office:date-value="2023-06-02"/>'
    assert cells_of(ods(tmp_path / "a.ods", [[], ["", 1.125, percent, date, 7, "1.10"]])) == wanted


def test_a_workbook_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(BlowdownError, match="cannot be read as a table"):
        cells_of(xlsx(tmp_path / "a.xlsx", ["<row><c>"]))


@pytest.mark.parametrize("book", [xlsx, ods])
def test_numbers_with_three_decimals_are_not_ambiguous(estimate, tmp_path, book):
    volumes = [312.456, *(round(row[3]) for row in ROWS[1:])]
    rows = [[*row[:3], volume] for row, volume in zip(ROWS, volumes)]
    path = book(tmp_path / f"a.{book.__name__}", [["Inventory"], HEADER, *rows])
    plots = memory([{**row, "volume": float(it)} for row, it in zip(scene.PLOTS, volumes)])
    assert_same(estimate(PLOTS=str(path), **FIELDS), estimate(PLOTS=plots), 1e-9)


def test_a_date_among_the_volumes_is_named(refusal, tmp_path):
    row = '<row><c><v>9</v></c><c r="D9" s="2"><v>45058</v></c></row>'
    path = xlsx(tmp_path / "a.xlsx", [HEADER, *ROWS[:4], row, *ROWS[4:]])
    assert "Plot 9 has the date “2023-05-12”" in refusal(PLOTS=str(path), **FIELDS)


@pytest.mark.parametrize("lower", [["", "x", "y", ""], ["", "x", "y", "m³/ha"]])
def test_a_header_of_merged_cells_gives_the_same(estimate, clean, tmp_path, lower):
    rows = [["Inventory"], ["plot_id", "position", "", "volume"], lower, *ROWS]
    for path in (xlsx(tmp_path / "a.xlsx", rows), text_file(tmp_path / "a.csv", rows)):
        assert_same(estimate(PLOTS=str(path), **FIELDS), clean, 1e-9)


def test_a_second_sheet_is_named_and_can_be_read_too(estimate, clean, tmp_path):
    west = [HEADER, *ROWS[:15], ["Summe", "", "", SUM]]
    east = [["East"], *(row[::-1] for row in [HEADER, UNITS, *ROWS[15:]])]
    book = workbook(tmp_path / "a.xlsx", west=west, east=east, crew=[["plot_id"], [101]])
    assert "the same fields are in: east. " in estimate(PLOTS=book, **FIELDS).warnings[0]
    ran = estimate(PLOTS=book, **FIELDS, ALL_SHEETS=True)
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == []


@pytest.mark.parametrize(
    ("cell", "value", "is_angle"),
    [
        *((it, 12.51, True) for it in ["12° 30′ 36″ O", "12º30'36,0''", "E012 30.600", "12:30:36"]),
        *((it, -12.51, True) for it in ["12d30m36s W", "S 12,51°", "−12°30'36\""]),
        ("-0°30'", -0.5, True),
        ("46.653N", 46.653, True),
        ("-99.9", -99.9, False),
        ("404923,5 mE", 404923.5, False),
        ("N 5168395", 5168395, False),
        ("33T 0404923", 33404923, False),
    ],
)
def test_a_coordinate_is_read_in_any_notation(cell, value, is_angle):
    assert coordinates([cell], "x", "a") == ([pytest.approx(value, abs=1e-10)], is_angle)


@pytest.mark.parametrize("cell", ["12°75'", "N 12° E", "12.5°30'", "404923 W"])
def test_what_is_no_coordinate_is_refused(cell):
    with pytest.raises(BlowdownError, match="not a number"):
        coordinates([cell], "x", "a")


def table_in(path, crs, spell):
    move = QgsCoordinateTransform(Crs(scene.CRS), Crs(crs), QgsProject.instance()).transform
    rows = ([row[0], *spell(*move(QgsPointXY(*row[1:3]))), row[3]] for row in ROWS)
    return text_file(path, [HEADER, *rows])


def test_degrees_and_minutes_give_the_same(estimate, refusal, clean, tmp_path):
    def spelt(*sides):
        return lambda *xy: (f"{it // 1:.0f}°{it % 1 * 60:.6f}'{to}" for it, to in zip(xy, sides))

    ran = estimate(PLOTS=table_in(tmp_path / "a.csv", "EPSG:4326", spelt("E", "N")), **FIELDS)
    assert_same(ran, clean, 1e-3)
    assert len(ran.warnings) == 1 and "WGS 84" in ran.warnings[0]
    west = table_in(tmp_path / "b.csv", "EPSG:4326", spelt("W", "N"))
    assert "east and west" in refusal(PLOTS=west, **FIELDS)


def test_eastings_with_their_zone_give_the_same(estimate, refusal, clean, tmp_path):
    plots = table_in(tmp_path / "a.csv", "EPSG:32632", lambda x, y: (x + 32e6, y))
    assert_same(estimate(PLOTS=plots, PLOT_CRS="EPSG:32632", **FIELDS), clean, 1e-3)
    assert "UTM zone 32 in front" in refusal(PLOTS=plots, **FIELDS)


@pytest.mark.parametrize("fields", [FIELDS, {}])
def test_a_csvt_file_that_declares_coordinates_gives_the_same(estimate, clean, tmp_path, fields):
    (tmp_path / "a.csvt").write_text("Integer,CoordX,CoordY,Real")
    plots = QgsVectorLayer(text_file(tmp_path / "a.csv", [HEADER, *ROWS], ","))
    assert_same(estimate(PLOTS=plots, **fields), clean, 1e-9)


def test_new_and_split_polygons_cost_no_other_its_name():
    ids = ["A1", "A2", "A3", None, "A2"]
    layer = memory([{"owner_id": "X", "area_id": each} for each in ids])
    assert Source.of(layer).read(limits.POLYGONS).names == ["A1", "A2", "A3", "#4", "A2 (#5)"]
