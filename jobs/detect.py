"""Blowdowns from two rasters: the ground whose canopy lost some metres."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry

from ..cos_engine import BlowdownError, Cancelled, Raster
from ..cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    geotransform,
    height_drops,
    limits,
    model_grid,
    not_written,
    rounded,
)
from ..layers.language import tr
from ..layers.read.features import layer_error
from ..layers.read.frames import Frame
from ..layers.read.rasters import RasterSource
from ..layers.write.columns import Column
from ..layers.write.output import Output
from .inputs import Inputs, read_rasters

TRIED = np.array([1, 2 / 3, 3 / 2])  # times the least drop
CREATION = ["TILED=YES", "NBITS=1", "SPARSE_OK=YES", "BIGTIFF=IF_SAFER"]
TOO_TALL = 80.0  # metres


@dataclass(frozen=True)
class Detected:
    output: Output
    summary: list[str]
    warnings: list[str]


def detect(
    inputs: Inputs, later: RasterSource, drop: float, least_area: float, progress: Progress
) -> Detected:
    """Patches and holes under ``least_area`` go. A terrain and a unit apply to both rasters."""
    frame = Frame.for_heights(inputs.heights, inputs.context)
    frame.check([later])
    if not frame.meets(later):
        raise layer_error(later.name, tr("It does not overlap the heights before the storm."))
    before, after = (
        read_rasters(replace(inputs, heights=it), frame)[0] for it in (inputs.heights, later)
    )
    cell_area = model_grid(before).cell ** 2
    comparing, *sieving, outlining = progress.split(12, 1, 1, 1, 2)
    with tempfile.TemporaryDirectory(prefix="blowdown-") as folder:
        masks = [_mask(Path(folder) / f"{at}.tif", before) for at in range(len(TRIED))]
        try:
            warnings = _compare(before, after, drop, masks, comparing)
            least = int(np.ceil(least_area / cell_area - 1e-6))
            areas = [_sieve(*each, least) * cell_area / 10_000 for each in zip(masks, sieving)]
            shapes = _outline(masks[0], outlining)
        finally:
            masks.clear()  # closes the files
    if not shapes:
        message = tr(
            "No patch of {area} m² or more lost {drop} m of height.",
            area=rounded(least_area),
            drop=rounded(drop),
        )
        raise BlowdownError(" ".join([message, *warnings]))
    names = ("chosen", "lower", "higher")
    summary = [
        tr(
            "{chosen} ha lost {chosen_drop} m or more. With {lower_drop} m it would be {lower} ha, "
            "and with {higher_drop} m {higher} ha: an estimate's interval does not cover that "
            "choice.",
            **dict(zip(names, map(rounded, areas))),
            **{f"{name}_drop": rounded(each) for name, each in zip(names, drop * TRIED)},
        ),
        tr(
            "Scattered damage is missed, and a felling looks just like a storm. "
            "Check the outlines against photographs."
        ),
    ]
    ids = Column("area_id", "", range(1, len(shapes) + 1), int)
    return Detected(Output.shapes(shapes, inputs.heights.crs, [ids]), summary, warnings)


def _mask(path: Path, like: Raster) -> Any:
    rows, columns = like.shape
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, options=CREATION)
    if dataset is None:
        raise not_written(path, gdal.GetLastErrorMsg())
    dataset.SetGeoTransform(geotransform(like))
    return dataset


def _compare(
    before: Raster, after: Raster, drop: float, masks: list[Any], progress: Progress
) -> list[str]:
    """Fill the masks, and say what looks wrong."""
    counts = np.zeros(5, dtype=np.int64)
    for (column, row), heights, drops in height_drops(before, after, progress):
        for mask, least in zip(masks, drop * TRIED):
            cells = (drops >= least - 1e-4).tobytes()  # single precision must not decide
            _check(mask.WriteRaster(int(column), int(row), *drops.shape[::-1], cells))
        forest = heights >= drop
        kinds = (
            forest,
            drops >= drop,
            drops <= -drop,
            forest & np.isnan(drops),
            heights > TOO_TALL,
        )
        counts += [np.count_nonzero(each) for each in kinds]
    forest, fallen, risen, unseen, too_tall = counts
    warnings: list[str] = []
    if risen > fallen:
        message = tr(
            "More ground gained height than lost it. Check that the two rasters are not swapped."
        )
        warnings.append(Message("heights.swapped", message, Rank.GRAVE))
    if too_tall > 0.05 * forest:
        message = tr(
            "Many heights are over {height} m. If they are decimetres or centimetres, choose that "
            "unit; if they are surface models, choose the terrain model.",
            height=rounded(TOO_TALL),
        )
        warnings.append(Message("heights.too_high", message, Rank.GRAVE))
    if unseen > 0.01 * forest:
        message = tr(
            "The heights after the storm have no data on {percent}% of the forest, where no "
            "blowdown can be found.",
            percent=rounded(100 * unseen / forest, 2),
        )
        warnings.append(message)
    return warnings


def _sieve(mask: Any, progress: Progress, least: int) -> int:
    """Returns the cells that are left."""
    band = mask.GetRasterBand(1)
    if least > 1:
        _run(lambda report: gdal.SieveFilter(band, None, band, least, 4, callback=report), progress)
    return int(band.GetHistogram(0.5, 1.5, 1, approx_ok=False)[0])


def _outline(mask: Any, progress: Progress) -> list[QgsGeometry]:
    band, store = mask.GetRasterBand(1), ogr.GetDriverByName("Memory").CreateDataSource("")
    layer, shapes = store.CreateLayer("blowdowns"), []
    _run(lambda report: gdal.Polygonize(band, band, layer, -1, callback=report), progress)
    limits.POLYGONS.check(layer.GetFeatureCount())
    for feature in layer:
        shapes.append(QgsGeometry())
        shapes[-1].fromWkb(bytes(feature.GetGeometryRef().ExportToWkb()))
    return shapes


def _run(work: Callable[[Any], int], progress: Progress) -> None:
    """An exception must not pass through GDAL, so a cancel stops it and is raised afterwards."""

    def report(done: float, *_: object) -> int:
        try:
            progress(done)
        except Cancelled:
            return 0
        return 1

    try:
        failure = work(report)
    except RuntimeError:  # other plugins may have switched on GDAL's exceptions
        failure = gdal.CE_Failure
    progress(1)
    _check(failure)


def _check(failure: int) -> None:
    if failure:
        raise not_written(tempfile.gettempdir(), gdal.GetLastErrorMsg())
