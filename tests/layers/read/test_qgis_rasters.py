import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProviderRegistry,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterRange,
)
from scipy.ndimage import map_coordinates

import qgis_scene as scene
from qgis_scene import CELL, HEIGHTS, LEFT, SIDE, TOP, assert_same

FEET = "+proj=utm +zone=33 +datum=WGS84 +units=us-ft"


def resampled(path, geotransform, shape):
    row, column = np.mgrid[: shape[0], : shape[1]] + 0.5
    x = geotransform[0] + column * geotransform[1] + row * geotransform[2]
    y = geotransform[3] + column * geotransform[4] + row * geotransform[5]
    places = [(TOP - y) / CELL - 0.5, (x - LEFT) / CELL - 0.5]
    return scene.raster(
        path, map_coordinates(HEIGHTS, places, order=1, mode="nearest"), geotransform
    )


def with_gap(fill, dtype=np.float32):
    """No data under the left quarter of the last blowdown."""
    values = HEIGHTS.astype(dtype)
    values[200:235, 200:215] = fill
    return values


def assert_gap_is_no_data(ran):
    last = ran.rows()[-1]
    assert last["chm_cover"] == pytest.approx(0.75)
    assert last["chm_mean"] == pytest.approx(HEIGHTS[200:235, 215:260].mean(), abs=0.6)
    assert last["loss_flag"] == "partly covered"


def test_a_clean_run_has_no_warnings_and_exact_means(clean):
    assert clean.warnings == []
    assert clean.column("chm_mean")[-1] == pytest.approx(HEIGHTS[200:235, 200:260].mean())


def test_layers_in_three_crss_give_the_same(estimate, clean):
    ran = estimate(
        PLOTS=scene.memory(scene.PLOTS, moved_to="EPSG:4326"),
        BLOWDOWNS=scene.memory(scene.BLOWDOWNS, moved_to="EPSG:3857"),
    )
    assert_same(ran, clean, 0.001)
    assert ran.layer().crs().authid() == "EPSG:3857"


@pytest.mark.parametrize("in_file", [None, "EPSG:4326"])
def test_a_crs_assigned_in_qgis_only_counts(estimate, clean, tmp_path, in_file):
    layer = QgsRasterLayer(scene.raster(tmp_path / "h.tif", crs=in_file), "heights")
    layer.setCrs(QgsCoordinateReferenceSystem(scene.CRS))
    assert_same(estimate(CHM=layer), clean, 1e-9)


@pytest.mark.parametrize("crs", [FEET, "EPSG:3857", "EPSG:4326"])
def test_other_units_give_ground_distances_and_hectares(estimate, inputs, clean, tmp_path, crs):
    gdal.Warp(
        str(tmp_path / "h.tif"), inputs["CHM"], dstSRS=crs, resampleAlg="bilinear", dstNodata=-9999
    )
    ran = estimate(CHM=str(tmp_path / "h.tif"))
    assert ran.column("loss_area") == pytest.approx(clean.column("loss_area"), rel=0.002)
    assert_same(ran, clean)
    assert ran.warnings == []


def test_one_layer_without_a_crs_is_named(refusal, tmp_path):
    assert "“bare”: It has no CRS" in refusal(CHM=scene.raster(tmp_path / "bare.tif", crs=None))
    assert "“lost”: It has no CRS" in refusal(PLOTS=scene.memory(scene.PLOTS, "lost", crs=None))
    assert "“lost”: It has no CRS" in refusal(BLOWDOWNS=scene.memory(scene.BLOWDOWNS, "lost", None))


def test_all_layers_without_a_crs_are_read_as_metres(estimate, clean, tmp_path):
    ran = estimate(
        CHM=scene.raster(tmp_path / "h.tif", crs=None),
        PLOTS=scene.memory(scene.PLOTS, crs=None),
        BLOWDOWNS=scene.memory(scene.BLOWDOWNS, crs=None),
    )
    assert_same(ran, clean, 1e-9)
    assert ran.warnings == ["No layer has a CRS, so all coordinates were read as metres."]


def test_metres_labelled_as_degrees_are_refused(refusal, tmp_path):
    assert "do not fit its CRS" in refusal(CHM=scene.raster(tmp_path / "h.tif", crs="EPSG:4326"))


def test_south_up_gives_the_same(estimate, clean, tmp_path):
    south_up = (LEFT, CELL, 0, TOP - SIDE * CELL, 0, CELL)
    assert_same(
        estimate(CHM=scene.raster(tmp_path / "h.tif", HEIGHTS[::-1], south_up)), clean, 1e-6
    )


@pytest.mark.parametrize(
    ("geotransform", "shape"),
    [
        ((LEFT, 1, 0, TOP, 0, -3), (200, 600)),
        ((LEFT - 330, 1.6, 1.2, TOP - 210, 1.2, -1.6), (450, 450)),
    ],
    ids=["oblong", "rotated"],
)
def test_oblong_and_rotated_cells_give_the_same(estimate, clean, tmp_path, geotransform, shape):
    assert_same(estimate(CHM=resampled(tmp_path / "h.tif", geotransform, shape)), clean)


def test_cells_larger_than_a_plot_give_a_warning(estimate, tmp_path):
    coarse = HEIGHTS.reshape(20, 15, 20, 15).mean(axis=(1, 3))
    ran = estimate(CHM=scene.raster(tmp_path / "h.tif", coarse, (LEFT, 30, 0, TOP, 0, -30)))
    assert ran.results["TOTAL"] > 0
    assert any("too narrow" in warning for warning in ran.warnings)


def test_integers_with_a_scale_and_offset_give_the_same(estimate, clean, tmp_path):
    stored = ((HEIGHTS + 5) * 100).round().astype(np.uint16)
    ran = estimate(CHM=scene.raster(tmp_path / "h.tif", stored, scale=(0.01, -5)))
    assert_same(ran, clean, 1e-4)
    assert ran.column("chm_mean") == pytest.approx(clean.column("chm_mean"))


@pytest.mark.parametrize(
    ("fill", "dtype", "tag"),
    [
        (np.nan, np.float32, None),
        (np.inf, np.float32, None),
        (-9999, np.float32, None),
        (-999, np.float32, None),
        (9999, np.float32, None),
        (-3.4028235e38, np.float32, None),
        (-32768, np.int16, None),
        (65535, np.uint16, None),
        (255, np.uint8, None),
        (255, np.float32, None),
        (102, np.uint8, None),
        (32766, np.int16, None),
        (-1.1, np.float32, -1.1),
        (0, np.uint8, 0),
    ],
)
def test_every_kind_of_fill_is_no_data(estimate, tmp_path, fill, dtype, tag):
    path = scene.raster(tmp_path / "h.tif", with_gap(fill, dtype), nodata=tag)
    assert_gap_is_no_data(estimate(CHM=path))


def test_nodata_set_in_the_layers_properties_counts(estimate, tmp_path):
    layer = QgsRasterLayer(scene.raster(tmp_path / "h.tif", with_gap(77.7)), "heights")
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(77.7, 77.7)])
    assert_gap_is_no_data(estimate(CHM=layer))


def test_nodata_switched_off_in_the_layers_properties_is_data(estimate, tmp_path):
    layer = QgsRasterLayer(scene.raster(tmp_path / "h.tif", with_gap(0), nodata=0), "heights")
    layer.dataProvider().setUseSourceNoDataValue(1, False)
    assert estimate(CHM=layer).column("chm_cover")[-1] == 1


def test_a_mask_band_counts(estimate, tmp_path):
    path = scene.raster(tmp_path / "h.tif", with_gap(0))
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.uint8(255) * (with_gap(0) > 0))
    del dataset
    assert_gap_is_no_data(estimate(CHM=path))


@pytest.mark.parametrize("dtype", [np.float32, np.uint8, np.uint16])
def test_an_alpha_band_counts(estimate, tmp_path, dtype):
    path = scene.raster(tmp_path / "h.tif", np.stack([with_gap(0), with_gap(0) > 0]).astype(dtype))
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.GetRasterBand(2).SetColorInterpretation(gdal.GCI_AlphaBand)
    del dataset
    assert_gap_is_no_data(estimate(CHM=path))


@pytest.mark.parametrize("own", [True, False], ids=["the band's own", "the file's"])
def test_a_mask_taken_from_band_2_counts(estimate, tmp_path, own):
    scene.raster(tmp_path / "h.tif", np.stack([with_gap(0), np.float32(255) * (with_gap(0) > 0)]))
    source = '<SimpleSource><SourceFilename relativeToVRT="1">h.tif</SourceFilename><SourceBand>'
    cells, valid = (f"{source}{band}</SourceBand></SimpleSource>" for band in (1, 2))
    mask = f'<MaskBand><VRTRasterBand dataType="Byte">{valid}</VRTRasterBand></MaskBand>'
    (tmp_path / "h.vrt").write_text(
        f'<VRTDataset rasterXSize="{SIDE}" rasterYSize="{SIDE}"><SRS>{scene.CRS}</SRS>'
        f"<GeoTransform>{str(scene.UPRIGHT)[1:-1]}</GeoTransform>"
        f'<VRTRasterBand dataType="Float32" band="1">{cells}{mask * own}</VRTRasterBand>'
        f"{mask * (not own)}</VRTDataset>"
    )
    assert_gap_is_no_data(estimate(CHM=str(tmp_path / "h.vrt")))


def test_the_chosen_band_is_read(estimate, refusal, clean, tmp_path):
    path = scene.raster(tmp_path / "h.tif", np.stack([HEIGHTS[::-1], HEIGHTS]))
    assert_same(estimate(CHM=path, BAND=2), clean, 1e-9)
    assert "no band 3" in refusal(CHM=path, BAND=3)


def test_a_mosaic_of_terabytes_is_read_only_where_it_is_needed(estimate, inputs, clean, tmp_path):
    bounds = (LEFT - 2e6, TOP - 2e5, LEFT + 2e6, TOP + 2e5)
    path = str(tmp_path / "mosaic.vrt")
    gdal.BuildVRT(path, [inputs["CHM"]], outputBounds=bounds, VRTNodata=-9999).FlushCache()
    assert_same(estimate(CHM=path), clean, 1e-6)


def test_a_mosaic_that_lost_its_tile_is_refused(refusal, tmp_path):
    tile, path = scene.raster(tmp_path / "tile.tif"), str(tmp_path / "mosaic.vrt")
    gdal.BuildVRT(path, [tile]).FlushCache()
    (tmp_path / "tile.tif").unlink()
    assert "“mosaic”: Its cells could not be read" in refusal(CHM=path)


def test_a_truncated_file_is_refused(refusal, inputs, tmp_path):
    path = tmp_path / "cut.tif"
    gdal.Translate(str(path), inputs["CHM"]).FlushCache()
    path.write_bytes(path.read_bytes()[:200_000])
    assert "“cut”: Its cells could not be read" in refusal(CHM=str(path))


def test_a_virtual_raster_of_surface_minus_terrain_gives_the_same(estimate, tmp_path):
    formula = QgsRasterDataProvider.VirtualRasterParameters()
    parts = []
    for name, values in (
        ("dsm", with_gap(-9999) + np.where(with_gap(0) > 0, 800, 0)),
        ("dtm", 0 * HEIGHTS + 800),
    ):
        part = QgsRasterDataProvider.VirtualRasterInputLayers()
        part.name, part.provider = name, "gdal"
        part.uri = scene.raster(tmp_path / f"{name}.tif", values.astype(float), nodata=-9999)
        parts.append(part)
    like = QgsRasterLayer(parts[0].uri)
    formula.crs, formula.extent, formula.width, formula.height = (
        like.crs(),
        like.extent(),
        SIDE,
        SIDE,
    )
    formula.formula, formula.rInputLayers = '"dsm@1" - "dtm@1"', parts
    uri = QgsRasterDataProvider.encodeVirtualRasterProviderUri(formula)
    ran = estimate(CHM=QgsRasterLayer(uri, "difference", "virtualraster"))
    assert_same(ran, estimate(CHM=scene.raster(tmp_path / "h.tif", with_gap(np.nan))), 1e-3)


def test_a_terrain_model_gives_a_warning(estimate, tmp_path):
    (warning,) = estimate(CHM=scene.raster(tmp_path / "h.tif", HEIGHTS + 900)).warnings
    assert "terrain" in warning


def test_heights_from_after_the_storm_give_a_warning(estimate, tmp_path):
    after = HEIGHTS.copy()
    after[195:240, 45:265] = after[48:92, 38:212] = 1.0
    ran = estimate(CHM=scene.raster(tmp_path / "h.tif", after))
    assert any("after the storm" in warning for warning in ran.warnings)


@pytest.mark.parametrize(("height", "warning"), [(74, "twice as tall"), (0, "no trees")])
def test_impossible_heights_under_one_polygon_give_a_warning(estimate, tmp_path, height, warning):
    values = HEIGHTS.copy()
    values[124:140, 99:115] = height
    (given,) = estimate(CHM=scene.raster(tmp_path / "h.tif", values)).warnings
    assert warning in given and given.endswith(": 13")


def test_a_photograph_gives_a_warning(estimate, tmp_path):
    path = scene.raster(tmp_path / "photo.tif", np.stack([3 * HEIGHTS] * 3).astype(np.uint8))
    assert any("colour picture" in warning for warning in estimate(CHM=path).warnings)


def test_a_web_map_is_refused(refusal, tmp_path):
    assert "wms" in QgsProviderRegistry.instance().providerList()
    tiles = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "tiles", "wms")
    assert "“tiles”: It is a web map, a picture that has no heights" in refusal(CHM=tiles)


def test_a_predictor_may_lie_on_any_grid_in_any_crs(estimate, tmp_path):
    east = np.tile(np.arange(SIDE, dtype=np.float32), (SIDE, 1))
    same_grid, other = scene.raster(tmp_path / "east.tif", east), str(tmp_path / "degrees.tif")
    gdal.Warp(
        other,
        same_grid,
        dstSRS="EPSG:4326",
        width=190,
        height=170,
        resampleAlg="bilinear",
        dstNodata=-9999,
    )
    ran = estimate(PREDICTORS=[other])
    assert_same(ran, estimate(PREDICTORS=[same_grid]))
    assert scene.gap(ran.rows(), estimate().rows()) > 0.05


def test_collinear_predictors_are_refused(refusal, tmp_path):
    message = refusal(PREDICTORS=[scene.raster(tmp_path / "twice.tif", 2 * HEIGHTS + 1)])
    assert "collinear" in message and "Remove" in message


def test_equal_heights_are_refused(refusal, tmp_path):
    assert "same canopy height" in refusal(CHM=scene.raster(tmp_path / "h.tif", 0 * HEIGHTS + 20))
