"""Canopy heights from point clouds. All but the first test need a QGIS with PDAL."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException

import qgis_scene as scene
from blowdown.cos_engine import Cancelled
from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.canopy import write_canopy

needs_pdal = pytest.mark.skipif(not shutil.which("pdal"), reason="this QGIS has no PDAL")
LEFT, BOTTOM, SIDE = 500_000, 5_200_000, 80


def forest(per_cell=5):
    """Points on a steep, curved slope: x, y, z, the class, and the true height above the ground."""
    random = np.random.default_rng(1)
    x, y = random.uniform(0, SIDE, (2, int(per_cell * SIDE**2))).round(2).clip(0, SIDE - 0.01)
    x, y = x + 0.01 * (x % 1 == 0), y + 0.01 * (y % 1 == 0)  # on an edge, rounding would decide
    is_ground = random.random(len(x)) < 0.1
    height = np.where(is_ground, 0, random.uniform(5, 15, len(x)) + x / 8).round(2)
    z = 900 + 0.7 * x + 3 * np.sin(y / 15) + height
    return np.column_stack([x + LEFT, y + BOTTOM, z, np.where(is_ground, 2, 5), height])


def write(path, points, crs=scene.CRS):
    path.parent.mkdir(exist_ok=True, parents=True)
    text = path.with_suffix(".csv")
    np.savetxt(text, points[:, :4], "%.2f", ",", header="X,Y,Z,Classification", comments="")
    kind = "writers.copc" if ".copc" in path.name else "writers.las"
    stages = [str(text), {"type": kind, "filename": str(path), "a_srs": crs, "offset_y": "auto"}]
    subprocess.run(["pdal", "pipeline", "--stdin"], input=json.dumps(stages), text=True, check=True)
    text.unlink()
    return path.parent


def canopy(folder, size=1.0):
    path = folder.with_suffix(".tif")
    ran = scene.run("canopy", FOLDER=str(folder), CELL_SIZE=size, OUTPUT=str(path))
    dataset = gdal.Open(str(path))
    values = np.frombuffer(dataset.ReadRaster(), "f4").reshape(dataset.RasterYSize, -1)
    return np.where(values == -9999, np.nan, values), dataset, ran.warnings


def highest(points):
    found = np.full((SIDE, SIDE), np.nan)
    column, row = (points[:, :2] - (LEFT, BOTTOM)).astype(int).T
    np.fmax.at(found, (SIDE - 1 - row, column), points[:, 4])
    return found


def test_without_pdal_it_says_where_to_get_it(tmp_path):
    if shutil.which("pdal"):
        pytest.skip("this QGIS has PDAL")
    (tmp_path / "a.laz").touch()
    with pytest.raises(QgsProcessingException, match="standalone installers"):
        canopy(tmp_path)


@needs_pdal
def test_tiles_join_without_seams_and_noise_is_dropped(tmp_path):
    points = forest()
    noise = np.vstack(
        [
            points[::200] * (1, 1, 1, 0, 1) + (0, 0, z, kind, 0)
            for z, kind in ((90, 18), (-60, 7), (80, 7))
        ]
    )
    every = np.vstack([points, noise])
    whole, dataset, warnings = canopy(write(tmp_path / "whole" / "all.laz", every))
    assert warnings == [] and dataset.GetGeoTransform() == (LEFT, 1, 0, BOTTOM + SIDE, 0, -1)
    assert dataset.GetSpatialRef().GetAuthorityCode(None) == "32633"
    inner = np.s_[5:-5, 5:-5]
    assert np.array_equal(np.isnan(whole), np.isnan(highest(points)))
    assert np.nanquantile(np.abs(whole - highest(points))[inner], 0.95) < 0.1

    quarter = (every[:, 0] > LEFT + 40.4) + 2 * (every[:, 1] > BOTTOM + 33.7)  # cuts through cells
    for at, name in enumerate(("a.las", "Süd/b.LAZ", "c.copc.laz", "d.laz")):
        write(tmp_path / "tiles" / name, every[quarter == at])
    joined, _, warnings = canopy(tmp_path / "tiles")
    assert warnings == []
    np.testing.assert_allclose(joined, whole, atol=0.03)


@needs_pdal
@pytest.mark.parametrize("classes", [(2, 5), (1, 1)], ids=["with ground", "unclassified"])
def test_a_normalised_cloud_is_taken_as_it_is(tmp_path, classes):
    points = forest()
    points[:, 2], points[:, 3] = points[:, 4], np.where(points[:, 3] == 2, *classes)
    heights, _, [note] = canopy(write(tmp_path / "clouds" / "a.laz", points))
    np.testing.assert_allclose(heights, highest(points), atol=0.011)
    assert "above the ground already" in note


@needs_pdal
def test_clouds_that_give_no_heights_are_named(tmp_path):
    folder = write(tmp_path / "clouds" / "raw.laz", forest() * (1, 1, 1, 0, 1))
    with pytest.raises(QgsProcessingException, match=r"no ground points.*raw\.laz"):
        canopy(folder)
    write(folder / "thin.laz", forest(0.8))
    (folder / "cut.laz").write_bytes((folder / "raw.laz").read_bytes()[:20_000])
    cut, raw, thin = canopy(folder)[2]
    assert cut.endswith("cut.laz") and raw.endswith("raw.laz") and thin.endswith("2.5 m: thin.laz")
    assert len(canopy(folder, 2.5)[2]) == 2
    write(folder / "west.laz", forest(0.8), "EPSG:32632")
    with pytest.raises(QgsProcessingException, match=r"another CRS.*west\.laz"):
        canopy(folder)


@needs_pdal
def test_a_cancel_leaves_no_file(tmp_path):
    def cancel(share):
        if share > 0.1:
            raise Cancelled

    folder = write(tmp_path / "clouds" / "a.laz", forest())
    with pytest.raises(Cancelled):
        write_canopy(folder, tmp_path / "chm.tif", 1, Progress(cancel))
    assert list(tmp_path.iterdir()) == [folder]


@needs_pdal
def test_real_clouds(data, tmp_path):
    def alone(name, size):
        (tmp_path / name).mkdir()
        shutil.copy(data / "point_clouds" / f"{name}.laz", tmp_path / name)
        return canopy(tmp_path / name, size)

    heights, _, warnings = alone("las_chablais3", 0.5)
    assert np.nanmean(heights) == pytest.approx(11.554, abs=0.5) and warnings == []
    assert "too few points" in alone("Topography", 1)[2][0]
    heights, _, [note] = alone("MixedConifer", 1)
    assert "already" in note and np.nanmax(heights) == pytest.approx(32.07)
