"""Finds blowdowns in two rasters, as the ground whose canopy lost some metres."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry

from ..cos_engine import BlowdownError, Cancelled, Raster
from ..cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    limits,
    not_written,
    rounded,
    scratch_folder,
    warning,
)
from ..cos_engine.raster import geotransform, height_drops
from ..layers.compat import from_wkb
from ..layers.gdal_files import check, new_geotiff
from ..layers.language import tr
from ..layers.read.frames import Frame
from ..layers.read.rasters import RasterSource
from ..layers.refusals import layer_refusal
from ..layers.write.columns import Column
from ..layers.write.output import Output
from .inputs import Inputs, read_rasters

DROP_FACTORS = np.array([1, 2 / 3, 3 / 2])  # times the least drop
CREATION = ["NBITS=1", "SPARSE_OK=YES", "BIGTIFF=IF_SAFER"]
TOO_TALL = 80.0  # metres


@dataclass(frozen=True)
class Detected:
    """The blowdowns that were found, with lines for the log and the warnings."""

    output: Output
    summary: list[str]
    warnings: list[Message]


def detect(
    inputs: Inputs, later: RasterSource, drop: float, least_area: float, progress: Progress
) -> Detected:
    """Outline the ground that lost ``drop`` metres or more between the heights and ``later``.

    Patches and holes under ``least_area`` square metres are removed. A terrain model and a unit of
    height apply to both rasters.
    """
    frame = Frame.for_heights(inputs.heights, inputs.context)
    frame.check([later])
    if not frame.meets(later):
        raise layer_refusal(later.name, "It does not overlap the heights before the storm.")
    before, after = (
        read_rasters(replace(inputs, heights=it), frame)[0] for it in (inputs.heights, later)
    )
    cell_area = _cell_area(before, frame)
    comparing, *sieving, outlining = progress.split(12, 1, 1, 1, 2)
    with scratch_folder() as folder:
        layout = ((*before.shape[::-1], 1), gdal.GDT_Byte, CREATION, geotransform(before))
        masks: list[Any] = []
        try:
            masks += (new_geotiff(folder / f"{at}.tif", *layout) for at in range(len(DROP_FACTORS)))
            warnings = list(_about_counts(*_compare(before, after, drop, masks, comparing)))
            least = int(np.ceil(least_area / cell_area - 1e-6))
            areas = [_sieve(*each, least) * cell_area / 10_000 for each in zip(masks, sieving)]
            shapes = _outline(masks[0], outlining)
        except OSError as error:
            raise not_written(folder.parent, error) from error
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
            **{f"{name}_drop": rounded(each) for name, each in zip(names, drop * DROP_FACTORS)},
        ),
        tr(
            "Scattered damage is missed, and a felling looks just like a storm. "
            "Check the outlines against photographs."
        ),
    ]
    ids = Column("area_id", "", range(1, len(shapes) + 1), int)
    return Detected(Output.shapes(shapes, inputs.heights.crs, [ids]), summary, warnings)


def _cell_area(raster: Raster, frame: Frame) -> float:
    """Return a cell's square metres in the middle of the heights, whose CRS may be in degrees."""
    grid = np.reshape(geotransform(raster), (2, 3))
    cells = np.array(raster.shape[::-1]) // 2 + np.array([[0, 0], [64, 0], [0, 64]])
    corners = frame.points(grid[:, 0] + cells @ grid[:, 1:].T, frame.heights.crs)
    (a, b), (c, d) = (corners[1:] - corners[0]) / 64
    return float(abs(a * d - b * c))


def _compare(
    before: Raster, after: Raster, drop: float, masks: list[Any], progress: Progress
) -> np.ndarray:
    """Fill a mask for each drop that is tried, and count the cells that `_about_counts` judges."""
    counts = np.zeros(5, dtype=np.int64)
    for (column, row), heights, drops in height_drops(before, after, progress):
        for mask, least in zip(masks, drop * DROP_FACTORS):
            cells = (drops >= least - 1e-4).tobytes()  # single precision must not decide
            check(not mask.WriteRaster(int(column), int(row), *drops.shape[::-1], cells))
        forest, tall = heights >= drop, heights > TOO_TALL
        kinds = (forest, drops >= drop, drops <= -drop, forest & np.isnan(drops), tall)
        counts += [np.count_nonzero(each) for each in kinds]
    return counts


def _about_counts(
    forest: int, fallen: int, risen: int, unseen: int, tall: int
) -> Iterator[Message]:
    """Warn of what the numbers of cells of each kind show to be wrong with the rasters."""
    if risen > fallen:
        yield warning(
            "heights.swapped",
            "More ground gained height than lost it. Check that the two rasters are not swapped.",
            Rank.GRAVE,
        )
    if tall > 0.05 * forest:
        yield warning(
            "heights.too_high",
            "Many heights are over {height} m. If they are decimetres or centimetres, choose that "
            "unit; if they are surface models, choose the terrain model.",
            Rank.GRAVE,
            height=rounded(TOO_TALL),
        )
    if unseen > 0.01 * forest:
        yield warning(
            "heights.gaps_after",
            "The heights after the storm have no data on {percent}% of the forest, where no "
            "blowdown can be found.",
            percent=rounded(100 * unseen / forest, 2),
        )


def _sieve(mask: Any, progress: Progress, least: int) -> int:
    """Remove a mask's patches and holes of under ``least`` cells, and count the cells that stay."""
    band = mask.GetRasterBand(1)
    if least > 1:
        _run_gdal(
            lambda report: gdal.SieveFilter(band, None, band, least, 4, callback=report), progress
        )
    return int(band.GetHistogram(0.5, 1.5, 1, approx_ok=False)[0])


def _outline(mask: Any, progress: Progress) -> list[QgsGeometry]:
    band, store = mask.GetRasterBand(1), ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = store.CreateLayer("blowdowns")
    _run_gdal(lambda report: gdal.Polygonize(band, band, layer, -1, callback=report), progress)
    limits.POLYGONS.check(layer.GetFeatureCount())
    return [from_wkb(bytes(feature.GetGeometryRef().ExportToWkb())) for feature in layer]


def _run_gdal(work: Callable[[Any], int], progress: Progress) -> None:
    """Call a GDAL function with progress. A cancel is raised afterwards, never through GDAL."""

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
    check(not failure)
