"""What needs GDAL but no QGIS, so that it also runs on the oldest GDAL (make test-gdal33)."""

import ast
import sqlite3
import struct
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from osgeo import gdal, ogr, osr

from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.mosaic import write_mosaic
from blowdown.layers.gdal_files import check_geotiff, gdal_options, write_geotiff
from blowdown.layers.needed_files import is_part_of
from blowdown.layers.read.workbooks import sheets_of
from blowdown.layers.write import databases, files
from blowdown.scripts.checkout import PACKAGES, ROOT

HEIGHTS = (20 + np.add.outer(np.arange(40), np.arange(80)) / 16).astype(np.float32)
LEFT, TOP = 500_000, 5_200_000


def wkt(name, *options):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(name)
    return crs.ExportToWkt(list(options))


def tile(path, column, crs=None):
    path.parent.mkdir(exist_ok=True)
    grid = (LEFT + column, 1, 0, TOP, 0, -1)
    write_geotiff(path, HEIGHTS[:, column : column + 40], grid, crs or wkt("EPSG:25832"), -9999)
    return path


def mosaic(folder):
    _, warnings = write_mosaic(folder, folder / "all.vrt", Progress(None))
    return gdal.Open(str(folder / "all.vrt")).ReadAsArray(), [each.code for each in warnings]


def table(path, driver, name="plots", count=3):
    dataset = ogr.GetDriverByName(driver).CreateDataSource(str(path))
    layer = dataset.CreateLayer(name, osr.SpatialReference(wkt("EPSG:25832")), ogr.wkbPoint)
    layer.CreateField(ogr.FieldDefn("volume", ogr.OFTReal))
    for at in range(count):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["volume"] = at + 0.5
        if feature.GetGeomFieldCount():  # a workbook has none
            feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({LEFT + at} {TOP})"))
        layer.CreateFeature(feature)


def xls(path, rows):
    """A sheet in Excel 3's format, which is a plain list of records."""
    records = [(0x209, struct.pack("<3H", 0, 16, 0)), (0x42, struct.pack("<H", 1252))]
    records.append((0x200, struct.pack("<5H", 0, len(rows), 0, len(rows[0]), 0)))
    for (row, column), cell in np.ndenumerate(np.array(rows, object)):
        if isinstance(cell, str):
            records.append((0x204, struct.pack("<4H", row, column, 0, len(cell)) + cell.encode()))
        else:
            records.append((0x203, struct.pack("<3Hd", row, column, 0, cell)))
    packed = (struct.pack("<2H", kind, len(data)) + data for kind, data in [*records, (10, b"")])
    path.write_bytes(b"".join(packed))


def test_gdal_has_every_function_constant_and_method_that_is_used():
    """This also covers the modules that cannot be imported without QGIS."""
    modules = {"gdal": gdal, "ogr": ogr, "osr": osr}
    classes = [it for each in modules.values() for it in vars(each).values() if type(it) is type]
    methods = {name for each in classes for name in dir(each)}
    texts = [file.read_text("utf-8") for each in PACKAGES for file in (ROOT / each).rglob("*.py")]
    trees = [ast.parse(text) for text in texts if "osgeo" in text or "gdal_files" in text]
    assert len(trees) > 10
    called = set()
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in modules:
            assert hasattr(modules[node.value.id], node.attr), ast.unparse(node)
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            called |= {node.func.attr} if ast.unparse(node.func.value) not in modules else set()
    unknown = {name for name in called - methods if name[0].isupper()}
    assert unknown <= {"Parse", "ParserCreate", "ProviderOptions", "TemporaryDirectory", "ZipFile"}


@pytest.mark.parametrize(
    "crs", [("EPSG:25832",), ("EPSG:25832+7837",), ("EPSG:25832", "FORMAT=WKT1_ESRI")]
)
def test_tiles_of_one_crs_are_joined_whatever_its_wording_and_vertical_datum(tmp_path, crs):
    tile(tmp_path / "a.tif", 0)
    tile(tmp_path / "b.tif", 40, wkt(*crs))
    cells, warnings = mosaic(tmp_path)
    assert np.array_equal(cells, HEIGHTS) and warnings == []
    assert is_part_of(str(tmp_path / "b.tif"), str(tmp_path / "all.vrt"))


def test_tiles_of_two_crss_are_refused_by_their_horizontal_names(tmp_path):
    tile(tmp_path / "a.tif", 0)
    tile(tmp_path / "b.tif", 40, wkt("EPSG:25833+7837"))
    with pytest.raises(BlowdownError, match=r"zone 32N \(a.tif\); ETRS89 / UTM zone 33N \(b.tif\)"):
        mosaic(tmp_path)


@pytest.mark.parametrize("ending", ["asc", "xyz", "img", "tif"])
def test_a_tile_of_any_format_is_joined_unless_it_is_cut_short(tmp_path, ending):
    path = tile(tmp_path / "tiles" / "a.tif", 0).with_name(f"b.{ending}")
    gdal.Translate(str(path), str(tile(tmp_path / "b.tif", 40)))
    assert np.array_equal(mosaic(path.parent)[0], HEIGHTS)
    if ending != "img":
        path.write_bytes(path.read_bytes()[: int(0.605 * path.stat().st_size)])
        with pytest.raises(BlowdownError, match="cut short"):
            mosaic(path.parent)


@pytest.mark.parametrize("order", [lambda it: it[::-1], lambda it: it.swapaxes(0, 1)])
def test_points_may_come_from_the_south_or_by_columns(tmp_path, order):
    rows, columns = np.mgrid[:40, :40]
    points = np.dstack([LEFT + columns + 0.5, TOP - rows - 0.5, HEIGHTS[:, :40]])
    np.savetxt(tmp_path / "a.xyz", order(points).reshape(-1, 3), "%.4f")
    tile(tmp_path / "b.tif", 40)
    cells, warnings = mosaic(tmp_path)
    assert np.array_equal(cells, HEIGHTS) and warnings == ["tiles.no_crs"]


def test_a_geotiff_that_lacks_its_end_is_noticed(tmp_path):
    path = tile(tmp_path / "a.tif", 0)
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(OSError):
        check_geotiff(path)


def test_an_old_workbook_keeps_its_first_row_and_its_numbers(tmp_path):
    rows = [["plot", "volume"], *([f"P{at}", at + 0.25] for at in range(30))]
    xls(tmp_path / "plots.xls", rows)
    assert [list(found) for _, found in sheets_of(tmp_path / "plots.xls")] == [rows]
    assert gdal.GetConfigOption("OGR_XLS_HEADERS") is None


def test_no_option_stays_set_after_two_threads_overlap():
    entered, left, options = threading.Event(), threading.Event(), {"OGR_XLS_HEADERS": "DISABLE"}

    def later():
        with gdal_options(options):
            entered.set()
            left.wait(10)
        return gdal.GetConfigOption("OGR_XLS_HEADERS")

    with ThreadPoolExecutor() as pool:
        with gdal_options(options):
            seen = pool.submit(later)
            entered.wait(10)
        left.set()
        assert seen.result() is None


@pytest.mark.parametrize(
    ("ending", "driver"),
    [("gpkg", "GPKG"), ("shp", "ESRI Shapefile"), ("fgb", "FlatGeobuf"), ("xlsx", "XLSX")],
)
def test_the_rows_of_a_written_file_are_counted(tmp_path, ending, driver):
    table(path := tmp_path / f"plots.{ending}", driver)
    files.check_rows(path, 3)
    with pytest.raises(BlowdownError, match="Only 3 of the 4 rows"):
        files.check_rows(path, 4)


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize(("ending", "driver"), [("gpkg", "GPKG"), ("sqlite", "SQLite")])
def test_a_table_is_added_to_a_database_and_replaced_there(tmp_path, ending, driver, is_open):
    table(path := tmp_path / f"forest.{ending}", driver)
    reader = sqlite3.connect(path)
    if is_open:
        reader.executescript("PRAGMA journal_mode=WAL; SELECT * FROM plots")
    assert databases.is_in_use(path) == is_open
    for count in (2, 5):
        with files.replacing_layers(path, only_tables=True) as draft:
            table(draft, driver, "loss", count)
    dataset = ogr.Open(str(path))
    assert sorted(databases.tables_in(path)) == ["loss", "plots"]
    assert [each["volume"] for each in dataset.GetLayer("loss")] == [0.5, 1.5, 2.5, 3.5, 4.5]
    assert dataset.GetLayer("plots").GetFeatureCount() == 3
    reader.close()
