import gzip
import os
import zipfile
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsRasterLayer

import qgis_scene as scene
from qgis_scene import CELL, HEIGHTS, LEFT, TOP, assert_same, run

CORNERS = [(row, column) for row in (0, 100, 200) for column in (0, 100, 200)]


def tile(path, row, column, values=HEIGHTS, size=100, cell=CELL, **how):
    path.parent.mkdir(parents=True, exist_ok=True)
    grid = (LEFT + column * CELL, cell, 0, TOP - row * CELL, 0, -cell)
    return scene.raster(path, values[row : row + size, column : column + size], grid, **how)


def tiles(folder, **how):
    return [tile(folder / f"{row}/{column}.tif", row, column, **how) for row, column in CORNERS]


def xyz(path, row, column, order):
    rows, columns = np.mgrid[row : row + 100, column : column + 100]
    x, y = LEFT + (columns + 0.5) * CELL, TOP - (rows + 0.5) * CELL
    points = order(np.dstack([x, y, HEIGHTS[rows, columns]]))
    np.savetxt(path, points.reshape(-1, 3), "%.2f")


def cells(ran):
    return gdal.Open(ran.results["OUTPUT"]).ReadAsArray()


def test_an_untidy_folder_gives_the_same_as_one_raster(estimate, clean, tmp_path):
    folder = tmp_path / "Höhen & <Kacheln>"
    tiles(folder, size=110)
    tile(folder / "z empty.tif", 0, 0, np.full_like(HEIGHTS, -1), nodata=-1)
    tile(folder / "z nan.tif", 50, 50, np.full_like(HEIGHTS, np.nan))
    tile(folder / "z undeclared.TIF", 150, 50, np.full_like(HEIGHTS, -9999))
    for name in ("readme.txt", "index.csv", "._0.tif", "terms.pdf"):
        (folder / name).write_text("Tiles of 2018")
    ran = run("mosaic", FOLDER=str(folder))
    assert ran.warnings == [] and ran.log.lines == ["12 tiles make a raster of 300 × 300 cells."]
    assert Path(ran.results["OUTPUT"]).stat().st_size < 10_000
    assert np.array_equal(cells(ran), HEIGHTS)
    assert_same(estimate(CHM=ran.results["OUTPUT"]), clean, 1e-9)


def test_formats_number_types_and_row_orders_can_be_mixed(tmp_path):
    paths = [Path(each) for each in tiles(tmp_path)]
    tile(paths[0], 0, 0, (HEIGHTS * 100).round().astype(np.int16), scale=(0.01, 0))
    gdal.Translate(str(paths[1].with_suffix(".asc")), str(paths[1]), format="AAIGrid")
    orders = (lambda it: it, lambda it: it[::-1], lambda it: it[::-1].swapaxes(0, 1))
    for at, order in enumerate(orders, 2):
        xyz(paths[at].with_suffix(".xyz"), *CORNERS[at], order)
    for path in (*paths[1:5], paths[8]):
        path.unlink()
    ran = run("mosaic", FOLDER=str(tmp_path))
    wanted = HEIGHTS.copy()
    wanted[200:, 200:] = -9999
    assert cells(ran) == pytest.approx(wanted, abs=1e-4)
    assert [each[:19] for each in ran.warnings] == ["3 tiles name no CRS"]
    assert QgsRasterLayer(ran.results["OUTPUT"]).crs().authid() == scene.CRS


def test_many_tiles_from_the_south_make_a_mosaic_from_the_south(
    estimate, clean, tmp_path, monkeypatch
):
    monkeypatch.setattr("blowdown.jobs.mosaic.FEW_ROWS", 0)
    tile(tmp_path / "first.tif", 0, 0)
    for row, column in CORNERS[1:]:
        xyz(tmp_path / f"{row}_{column}.xyz", row, column, lambda it: it[::-1])
    ran = run("mosaic", FOLDER=str(tmp_path))
    assert np.array_equal(cells(ran)[::-1], HEIGHTS)
    assert_same(estimate(CHM=ran.results["OUTPUT"]), clean, 1e-6)


@pytest.mark.parametrize("crs", ["EPSG:31258", "EPSG:25832+7837", "EPSG:3035"])
def test_one_crs_in_two_wordings_is_one(tmp_path, crs):
    tile(tmp_path / "tiles" / "a.tif", 0, 0, crs=crs)
    source = tile(tmp_path / "b.tif", 0, 100, crs=crs.partition("+")[0])
    gdal.Translate(str(tmp_path / "tiles" / "b.asc"), source, format="AAIGrid")
    assert run("mosaic", FOLDER=str(tmp_path / "tiles")).warnings == []


def test_a_masked_cell_does_not_cover_a_neighbours(tmp_path):
    tiles(tmp_path)
    dataset = gdal.Open(tile(tmp_path / "z.tif", 50, 50, 0 * HEIGHTS), gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().Fill(0)
    del dataset
    ran = run("mosaic", FOLDER=str(tmp_path))
    assert np.array_equal(cells(ran), HEIGHTS) and ran.warnings == []


def test_a_mosaic_among_its_tiles_moves_with_them(tmp_path):
    tiles(tmp_path / "here")
    for _ in range(2):
        run("mosaic", FOLDER=str(tmp_path / "here"), OUTPUT=str(tmp_path / "here" / "all.vrt"))
    moved = (tmp_path / "here").rename(tmp_path / "there")
    assert np.array_equal(gdal.Open(str(moved / "all.vrt")).ReadAsArray(), HEIGHTS)


@pytest.mark.parametrize(
    ("how", "unit", "cause"),
    [
        ({"crs": "EPSG:32632"}, "m", "different CRSs.*zone 32N .odd.tif"),
        ({"cell": 1}, "metre", "different cell sizes.*1 × 1 .odd.tif"),
        ({}, "foot", "different units.*ft .odd.tif"),
    ],
)
def test_tiles_that_do_not_belong_together_are_refused_by_name(tmp_path, how, unit, cause):
    usual, odd = tiles(tmp_path)[0], tile(tmp_path / "odd.tif", 0, 0, **how)
    for path, name in ((usual, "m"), (odd, unit)):
        dataset = gdal.Open(path, gdal.GA_Update)
        dataset.GetRasterBand(1).SetUnitType(name)
        del dataset
    with pytest.raises(QgsProcessingException, match=cause):
        run("mosaic", FOLDER=str(tmp_path))


@pytest.mark.parametrize("factor", [3.28, 10, 100])
def test_a_tile_in_another_unit_shows_at_its_seams(tmp_path, factor):
    tile(Path(tiles(tmp_path)[4]), 100, 100, HEIGHTS * factor)
    (warning,) = run("mosaic", FOLDER=str(tmp_path)).warnings
    assert "100/100.tif" in warning and "mix units" in warning


def test_surface_and_terrain_in_one_folder_are_called_out(tmp_path):
    tiles(tmp_path / "surface", values=HEIGHTS + 900)
    tiles(tmp_path / "terrain", values=0 * HEIGHTS + 900)
    (warning,) = run("mosaic", FOLDER=str(tmp_path)).warnings
    assert "surface and terrain" in warning


@pytest.mark.parametrize("scale", [1, 100])
def test_a_clearing_that_ends_at_a_seam_is_no_fault(tmp_path, scale):
    tile(Path(tiles(tmp_path, values=HEIGHTS * scale)[4]), 100, 100, 0 * HEIGHTS + 0.2 * scale)
    assert run("mosaic", FOLDER=str(tmp_path)).warnings == []


def test_what_is_left_out_is_named(tmp_path):
    with pytest.raises(QgsProcessingException, match="holds no height tiles"):
        run("mosaic", FOLDER=str(tmp_path))
    tiles(tmp_path)
    (tmp_path / "cut.tif").write_bytes(b"II*\0")
    scene.raster(tmp_path / "photo.tif", np.ones((3, 9, 9), np.uint8))
    warnings = run("mosaic", FOLDER=str(tmp_path)).warnings
    assert [each.rpartition(": ")[2] for each in warnings] == ["photo.tif", "cut.tif"]
    with pytest.raises(QgsProcessingException, match="ending"):
        run("mosaic", FOLDER=str(tmp_path), OUTPUT=str(tmp_path / "all.tif"))


ROUGH = (HEIGHTS + np.random.default_rng(2).normal(0, 2, HEIGHTS.shape)).clip(0).astype("f4")
ROUGH[:130, 90:120] = 0  # a clearing across seams
STEEP = (900 + 1.5 * np.arange(300) + 30 * np.sin(np.arange(300) / 20)[:, None]).astype("f4")


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(
    ("values", "factor", "step", "size"),
    [
        (ROUGH, 1, 47, 100),
        (ROUGH, 1, 47, 105),
        (ROUGH + STEEP, 1, -47, 100),
        (STEEP, 1, 5, 100),
        (STEEP, 0.3048, 0, 100),
        (ROUGH, 3.28, 0, 100),
    ],
)
def test_a_tile_that_steps_is_named_alone(
    tmp_path, monkeypatch, is_large, values, factor, step, size
):
    if is_large:
        monkeypatch.setattr("blowdown.layers.read.seams.FEW_TILES", 0)
    tiles(tmp_path, values=values, size=size)
    assert run("mosaic", FOLDER=str(tmp_path)).warnings == []
    tile(tmp_path / "200/100.tif", 200, 100, values * factor + step, size)
    (warning,) = run("mosaic", FOLDER=str(tmp_path)).warnings
    assert "others: 200/100.tif. " in warning and warning.rank == 0


def test_a_run_on_a_mosaic_names_the_tile_that_steps_again(estimate, tmp_path):
    tiles(tmp_path / "tiles")
    tile(tmp_path / "tiles/200/200.tif", 200, 200, HEIGHTS + 47)
    mosaic = run("mosaic", FOLDER=str(tmp_path / "tiles"), OUTPUT=str(tmp_path / "all.vrt"))
    warnings = estimate(CHM=mosaic.results["OUTPUT"]).warnings
    assert any("edges of: 200/200.tif." in each for each in warnings)


def test_a_forests_edge_along_a_seam_on_steep_ground_is_no_step(tmp_path):
    tiles(tmp_path, values=STEEP + ROUGH * (np.arange(300) >= 200))
    assert run("mosaic", FOLDER=str(tmp_path)).warnings == []


@pytest.mark.parametrize("nodata", [None, -9999])
@pytest.mark.parametrize("blank", [0, -32768, -1])
@pytest.mark.parametrize("is_slanting", [False, True])
def test_an_undeclared_collar_hides_no_heights(tmp_path, blank, nodata, is_slanting):
    wanted = ROUGH.copy()
    wanted[150:160, 95:140] = -9999
    for row, column in CORNERS:
        values = np.pad(wanted[row : row + 100, column : column + 100], 6, constant_values=blank)
        if is_slanting and column:
            values[6:50, :6] = wanted[row : row + 44, column - 6 : column]
        grid = (LEFT + (column - 6) * CELL, CELL, 0, TOP - (row - 6) * CELL, 0, -CELL)
        scene.raster(tmp_path / f"{row}_{column}.tif", values, grid, nodata=nodata)
    ran = run("mosaic", FOLDER=str(tmp_path), OUTPUT=str(tmp_path / "all.vrt"))
    found, is_known = cells(ran), wanted >= 0
    left, _, _, top, _, _ = gdal.Open(ran.results["OUTPUT"]).GetGeoTransform()
    found = found[int((top - TOP) / CELL) :, int((LEFT - left) / CELL) :][:300, :300]
    assert np.array_equal(found[is_known], wanted[is_known]) and ran.warnings == []
    assert is_slanting or np.array_equal(found, wanted)


def test_a_later_tiles_clearing_still_lies_on_top(tmp_path):
    tiles(tmp_path)
    tile(tmp_path / "z.tif", 50, 50, ROUGH * (np.arange(300) % 30 > 0))
    assert (cells(run("mosaic", FOLDER=str(tmp_path)))[50:150, 60] == 0).all()


def points(path, order, head="", separator=" ", mark="."):
    """Write the first tile without some cells, and return the heights that are left."""
    rows, columns = np.mgrid[:100, :100]
    is_kept = (rows + columns > 20) & (rows * columns % 7 != 3)
    cloud = np.dstack(
        [LEFT + (columns + 0.5) * CELL, TOP - (rows + 0.5) * CELL, HEIGHTS[:100, :100]]
    )
    kept = order(np.dstack([cloud, is_kept])).reshape(-1, 4)
    lines = (separator.join(f"{it:.2f}" for it in row[:3]) for row in kept if row[3])
    text = (head + "\r\n".join(lines).replace(".", mark)).encode()
    path.write_bytes(gzip.compress(text) if path.suffix == ".gz" else text)
    return np.where(is_kept, HEIGHTS[:100, :100], -9999)


@pytest.mark.parametrize(
    ("name", "order", "how"),
    [
        ("a.xyz", lambda it: it.swapaxes(0, 1), {}),
        ("a.txt", lambda it: it[::-1].swapaxes(0, 1), {"head": "X\tY\tZ\r\n", "separator": "\t"}),
        ("a.csv", lambda it: it[:, ::-1], {"separator": ";", "mark": ","}),
        ("a.xyz.gz", lambda it: it.swapaxes(0, 1), {"separator": ","}),
        ("a", lambda it: np.random.default_rng(1).permutation(it.reshape(-1, 4)), {}),
    ],
)
def test_points_on_a_grid_may_come_in_any_order_and_with_gaps(tmp_path, name, order, how):
    wanted = np.hstack([points(tmp_path / name, order, **how), HEIGHTS[:100, 100:200]])
    tile(tmp_path / "b.tif", 0, 100)
    for _ in range(2):
        ran = run("mosaic", FOLDER=str(tmp_path), OUTPUT=str(tmp_path / "all.vrt"))
        assert cells(ran) == pytest.approx(wanted, abs=1e-4)
        assert [each.code for each in ran.warnings] == ["tiles.no_crs"]
    (tmp_path / name).unlink()
    run("mosaic", FOLDER=str(tmp_path), OUTPUT=str(tmp_path / "all.vrt"))
    assert sorted(os.listdir(tmp_path)) == ["all.vrt", "b.tif"]


def test_any_file_that_may_hold_heights_is_used_or_named(tmp_path):
    folder = tmp_path / "tiles"
    first = tile(folder / "a.tif", 0, 0)
    (folder / "linked").symlink_to(Path(tile(tmp_path / "far" / "b.tif", 0, 100)).parent)
    (tmp_path / "far" / "back").symlink_to(folder)
    gdal.Translate(str(folder / "c.bil"), first, format="EHdr")
    np.savetxt(folder / "cloud.txt", np.random.default_rng(1).uniform(0, 99, (999, 3)), "%.2f")
    for name in ("a", "d"):
        with zipfile.ZipFile(folder / f"download_{name}.zip", "w") as archive:
            archive.write(first, f"{name}.tif")
    (folder / "LICENSE").write_text("Free to use since 2018")
    ran = run("mosaic", FOLDER=str(folder))
    assert cells(ran).shape == (100, 200)
    assert [set(it.features) for it in ran.warnings] == [{"c.bil", "cloud.txt", "download_d.zip"}]


@pytest.mark.parametrize("at_a_lines_end", [False, True])
@pytest.mark.parametrize("name", ["a.asc", "a.txt", "a.xyz", "a.tif"])
def test_a_tile_that_is_cut_short_is_refused(refusal, tmp_path, name, at_a_lines_end):
    path, whole = tmp_path / "tiles" / name, tile(tmp_path / "whole.tif", 0, 0)
    tile(tmp_path / "tiles" / "b.tif", 0, 100)
    gdal.Translate(str(path), whole, **({"format": "AAIGrid"} if name == "a.txt" else {}))
    mosaic = run("mosaic", FOLDER=str(path.parent), OUTPUT=str(tmp_path / "all.vrt"))
    data = path.read_bytes()
    start = data[: int(0.605 * len(data))]
    path.write_bytes(start[: start.rindex(b"\n") + 1] if at_a_lines_end else start)
    with pytest.raises(QgsProcessingException, match=f"cut short or damaged: {name}"):
        run("mosaic", FOLDER=str(path.parent))
    if name in ("a.asc", "a.txt"):
        for heights in (mosaic.results["OUTPUT"], str(path)):
            assert "is cut short" in refusal(CHM=heights)


def test_tiles_whose_cells_differ_a_little_are_compared_too(tmp_path):
    tile(tmp_path / "a.tif", 0, 0, size=300)
    tile(tmp_path / "b.tif", 0, 0, HEIGHTS + 47, size=250, cell=1.002 * CELL)
    assert [each.code for each in run("mosaic", FOLDER=str(tmp_path)).warnings] == ["tiles.seams"]
