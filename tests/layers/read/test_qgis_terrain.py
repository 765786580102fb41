import numpy as np
import pytest
from osgeo import gdal

import qgis_scene as scene
from qgis_scene import HEIGHTS, LEFT, TOP, assert_same


def ground(cell, count, shift=0.0):
    """A steep slope with a twist, which bilinear reading gets exactly."""
    y, x = cell * (np.mgrid[:count, :count] + 0.5) - shift
    return 900 + 0.5 * x - 0.3 * y + 4e-4 * x * y


@pytest.fixture
def pair(tmp_path):
    def written(factor=1.0, cell=5.0):
        count, corner = int(640 / cell), (LEFT - 17, cell, 0, TOP + 17, 0, -cell)
        return {
            "CHM": scene.raster(tmp_path / "dsm.tif", factor * (HEIGHTS + ground(2, 300))),
            "TERRAIN": scene.raster(tmp_path / "dtm.tif", factor * ground(cell, count, 17), corner),
        }

    return written


@pytest.mark.parametrize("cell", [1.0, 10.0])
def test_surface_and_terrain_on_different_grids_give_their_difference(estimate, clean, pair, cell):
    ran = estimate(**pair(cell=cell))
    assert_same(ran, clean, 1e-4)
    assert ran.warnings == []


def test_the_terrain_may_be_in_another_crs(estimate, clean, pair, tmp_path):
    rasters, other = pair(), str(tmp_path / "degrees.tif")
    how = {"dstSRS": "EPSG:4326", "resampleAlg": "bilinear", "errorThreshold": 0}
    gdal.Warp(other, rasters["TERRAIN"], dstNodata=-9999, **how)
    assert_same(estimate(CHM=rasters["CHM"], TERRAIN=other), clean)


@pytest.mark.parametrize(("unit", "factor"), [(1, 10), (2, 100), (3, 1 / 0.3048)])
def test_other_units_become_metres(estimate, clean, pair, unit, factor):
    ran = estimate(**pair(factor), HEIGHT_UNIT=unit)
    assert_same(ran, clean, 1e-4)
    assert ran.column("chm_mean") == pytest.approx(clean.column("chm_mean"), abs=1e-3)
    assert ran.warnings == []


def test_a_gap_in_the_terrain_is_no_data(estimate, pair, tmp_path):
    terrain = ground(2, 300)
    terrain[200:235, 200:215] = -9999
    ran = estimate(CHM=pair()["CHM"], TERRAIN=scene.raster(tmp_path / "gap.tif", terrain))
    assert ran.column("chm_cover")[-1] == pytest.approx(0.75)


def test_a_terrain_elsewhere_is_refused(refusal, tmp_path):
    far = scene.raster(tmp_path / "far.tif", HEIGHTS, (LEFT + 9000, 2, 0, TOP, 0, -2))
    assert "“far”: It lies nowhere under" in refusal(TERRAIN=far)


def test_a_terrain_under_canopy_heights_is_called_out(estimate, pair):
    assert any("below the terrain" in each for each in estimate(TERRAIN=pair()["TERRAIN"]).warnings)
