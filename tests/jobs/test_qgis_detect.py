import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException

import qgis_scene as scene
from blowdown.cos_engine.inputs import heights
from qgis_scene import HEIGHTS

AFTER = HEIGHTS.copy()
AFTER[20:70, 30:130] -= 9  # 2 ha
AFTER[40:43, 50:53] += 9  # a hole under 100 m²
AFTER[100:125, 100:200] -= 6  # 1 ha, found only with a lower threshold
AFTER[200:225, 60:110] = 0  # 0.5 ha
AFTER[280:283, 10:13] = 0  # a speck


@pytest.fixture
def detect(tmp_path):
    def run(before=HEIGHTS, after=AFTER, **given):
        rasters = {"CHM": before, "CHM_AFTER": after}
        paths = {key: scene.raster(tmp_path / f"{key}.tif", it) for key, it in rasters.items()}
        return scene.run("detect", **{**paths, **given})

    return run


def areas(ran):
    return sorted(round(each.geometry().area()) for each in ran.layer().getFeatures())


@pytest.mark.parametrize("side", [768, 64])
def test_it_outlines_what_lost_height_and_says_what_the_threshold_does(detect, monkeypatch, side):
    monkeypatch.setattr(heights, "READ_SIDE", side)
    ran = detect()
    assert areas(ran) == [5000, 20_000] and ran.warnings == []
    assert (
        "2.5 ha lost 8 m or more. With 5.33 m it would be 3.5 ha, and with 12 m 0.5 ha"
        in ran.log.lines[-2]
    )
    assert "felling" in ran.log.lines[-1] and "Scattered" in ran.log.lines[-1]


@pytest.mark.parametrize("key", ["CHM", "CHM_AFTER"])
def test_either_raster_may_be_in_degrees(detect, estimate, tmp_path, key):
    plain, other = (
        scene.raster(tmp_path / "a.tif", HEIGHTS if key == "CHM" else AFTER),
        tmp_path / "b.tif",
    )
    gdal.Warp(str(other), plain, dstSRS="EPSG:4326", resampleAlg="bilinear", dstNodata=-9999)
    ran = detect(**{key: str(other)})
    found = estimate(BLOWDOWNS=ran.layer(), GROUP_FIELD=None).column("loss_area")
    assert sorted(found) == pytest.approx([0.5, 2], rel=0.06)
    assert float(ran.log.lines[-2].split()[0]) == pytest.approx(sum(found), rel=0.005)


def test_surfaces_in_decimetres_need_their_terrain_and_unit(detect, tmp_path):
    terrain = scene.raster(tmp_path / "terrain.tif", np.full_like(HEIGHTS, 5000))
    ran = detect(10 * HEIGHTS + 5000, 10 * AFTER + 5000, TERRAIN=terrain, HEIGHT_UNIT=1)
    assert areas(ran) == [5000, 20_000] and ran.warnings == []
    with pytest.raises(QgsProcessingException, match="decimetres"):
        detect(10 * HEIGHTS, 10 * AFTER)


def test_swapped_rasters_and_gaps_are_named(detect):
    with pytest.raises(QgsProcessingException, match="swapped"):
        detect(AFTER, HEIGHTS)
    [warning] = detect(after=np.where(np.arange(300) < 270, AFTER, np.nan)).warnings
    assert "no data on 10%" in warning
