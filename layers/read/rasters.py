"""Opens raster layers for the engine, to be read by window with all kinds of no data as NaN."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsRasterBlockFeedback,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRectangle,
)
from qgis.PyQt import sip

from ...cos_engine import BlowdownError, Raster
from ..cut_files import is_cut_short
from ..gdal_files import FILLS, HEIGHT_FILLS, open_dataset
from ..language import tr
from ..origins import origin_of
from ..refusals import layer_error, layer_refusal

LOWEST_HEIGHT = -99.0
HUGE = 1e30
MOST_CACHED = 256 * 2**20  # bytes; GDAL by itself would keep a twentieth of the memory
MOST_COUNTED = 500 * 2**20  # bytes of ASCII grids that are checked for their last rows
_WEB_MAPS = ("WMS", "WMTS", "MBTiles")
_COLOURS = ("Red", "Green", "Blue")


@dataclass(frozen=True)
class RasterSource:
    """All that a background task may know of a raster layer. Make it on the main thread."""

    name: str
    origin: str
    crs: QgsCoordinateReferenceSystem
    extent: QgsRectangle
    provider: QgsRasterDataProvider  # a clone
    band: int
    holds_heights: bool
    is_byte: bool
    uses_nodata: bool
    user_nodata: list[tuple[float, float]]
    unit: float = 1.0  # metres

    @classmethod
    def of(cls, layer: QgsRasterLayer, band: int = 1, *, heights: bool = True) -> RasterSource:
        """Take one band of a layer, or refuse the layer. Further predictors are not ``heights``."""
        if problem := why_unusable(layer, band):
            raise layer_error(layer.name(), problem)
        provider = layer.dataProvider()
        clone = provider.clone()
        sip.transferback(clone)  # or newer QGIS never frees it, nor closes its file
        return cls(
            layer.name(),
            origin_of(layer),
            layer.crs(),
            layer.extent(),
            clone,
            band,
            heights,
            provider.sourceDataType(band) == Qgis.DataType.Byte,
            provider.useSourceNoDataValue(band),
            [(each.min(), each.max()) for each in provider.userNoDataValues(band)],
        )

    @property
    def is_picture(self) -> bool:
        """Whether the band is one colour of a photograph."""
        return self.is_byte and self.provider.colorInterpretationName(self.band) in _COLOURS

    def dataset(self) -> Any:
        """Open the layer's file anew with GDAL; None if it is not a file that GDAL reads."""
        is_file = self.provider.name() == "gdal"
        return open_dataset(self.provider.dataSourceUri(), gdal.OF_RASTER) if is_file else None

    def open(self) -> Raster:
        # QGIS's provider would resample a rotated or south-up file, so GDAL reads what it can.
        dataset = self.dataset()
        if dataset and (geotransform := dataset.GetGeoTransform(can_return_null=True)):
            if dataset.GetDriver().ShortName in _WEB_MAPS and self.is_byte:
                raise layer_error(self.name, _no_heights())
            self._refuse_cut_grids(dataset)
            shape = (dataset.RasterYSize, dataset.RasterXSize)
            return Raster.windowed(_GdalReader(self, dataset), shape, geotransform)
        reader = _ProviderReader(self)
        return Raster.windowed(reader, reader.shape, reader.geotransform)

    def _refuse_cut_grids(self, dataset: Any) -> None:
        """Refuse an ASCII grid that is cut short, also as a tile, before GDAL searches its rows."""
        driver, size = dataset.GetDriver().ShortName, 0
        for path in map(Path, dataset.GetFileList() or () if driver in ("AAIGrid", "VRT") else ()):
            if (driver == "AAIGrid" or path.suffix.lower() in (".asc", ".txt")) and path.is_file():
                if is_cut_short(path, ".asc"):
                    raise layer_refusal(
                        self.name, "“{path}” is cut short. Copy it again.", path=path
                    )
                if (size := size + path.stat().st_size) > MOST_COUNTED:
                    return

    def cleaned(self, stored: np.ndarray, scale: float = 1.0, offset: float = 0.0) -> np.ndarray:
        """Apply scale, offset and unit to stored values, and turn fill values into NaN."""
        is_plain = (scale, offset, self.unit) == (1.0, 0.0, 1.0)
        values = stored if is_plain else stored.astype(float) * scale + offset
        with np.errstate(invalid="ignore"):
            # Every fill is far from zero, so most cells need no closer look.
            odd = (stored >= 255) | (stored <= LOWEST_HEIGHT)
            if odd.any():
                raw, meant = stored[odd].astype(float), values[odd]
                values[odd] = np.where(self._are_fills(raw, meant), np.nan, meant)
            for low, high in self.user_nodata:
                # The slack is that of single precision; NaN is an open end.
                outside = (values < low - 2e-7 * abs(low)) | (values > high + 2e-7 * abs(high))
                values[~outside] = np.nan
        return values if self.unit == 1 else values * self.unit

    def _are_fills(self, stored: np.ndarray, meant: np.ndarray) -> np.ndarray:
        filled = np.isin(stored, HEIGHT_FILLS if self.holds_heights else FILLS)
        filled |= np.abs(stored) >= HUGE
        if self.holds_heights:
            filled |= meant * self.unit <= LOWEST_HEIGHT
            filled |= self.is_byte and meant > 100
        return filled

    def unreadable(self, details: str) -> BlowdownError:
        return layer_refusal(
            self.name,
            "Its cells could not be read. Check that its files are there and whole.",
            details,
        )


def why_unusable(layer: QgsRasterLayer, band: int) -> str:
    """Say why a layer's band cannot give values; empty if it can."""
    provider = layer.dataProvider()
    if layer.providerType() in ("wms", "arcgismapserver"):
        return _no_heights()
    if not layer.isValid() or provider is None:
        return tr("It cannot be opened. Repair its data source.")
    if not 1 <= band <= layer.bandCount():
        return tr(
            "It has no band {band}. Choose one from 1 to {count}.",
            band=band,
            count=layer.bandCount(),
        )
    colours = (Qgis.DataType.ARGB32, Qgis.DataType.ARGB32_Premultiplied)
    return _no_heights() if provider.dataType(band) in colours or not provider.xSize() else ""


def _no_heights() -> str:
    return tr("It is a web map, a picture that has no heights. Choose a raster file of values.")


class _GdalReader:
    """Reads windows of a file with GDAL, heeding its scale, no-data value and masks."""

    def __init__(self, source: RasterSource, dataset: Any) -> None:
        self._source = source
        self._use_dataset(dataset)

    def _use_dataset(self, dataset: Any) -> None:
        self._dataset, self._cached_before = dataset, gdal.GetCacheUsed()
        self._band = band = dataset.GetRasterBand(self._source.band)
        self._scale, self._offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
        self._mask_bands = self._masks(band)
        self._nodata = band.GetNoDataValue() if self._source.uses_nodata else None
        self._is_single = band.DataType == gdal.GDT_Float32  # and so is read as it is
        if self._is_single and self._nodata is not None:
            with np.errstate(over="ignore"):
                self._nodata = np.float32(self._nodata)

    def __call__(self, rows: slice, columns: slice) -> np.ndarray:
        if gdal.GetCacheUsed() - self._cached_before > MOST_CACHED:
            # Only closing a mosaic frees what was cached of its tiles.
            self._use_dataset(self._source.dataset() or self._dataset)
        stored = self._read(self._band, rows, columns)
        if self._nodata is not None:
            np.copyto(stored, np.nan, where=stored == self._nodata)
        for mask in self._mask_bands:
            stored[~(self._read(mask, rows, columns) > 0)] = np.nan
        return self._source.cleaned(stored, self._scale, self._offset)

    def _masks(self, band: Any) -> list[Any]:
        """List a band's masks. GDAL itself would overlook an alpha band of floats."""
        bands = map(self._dataset.GetRasterBand, range(1, self._dataset.RasterCount + 1))
        alphas = [each for each in bands if each.GetColorInterpretation() == gdal.GCI_AlphaBand]
        masks = [each for each in alphas if each.GetBand() != band.GetBand()]
        if not band.GetMaskFlags() & (gdal.GMF_ALL_VALID | gdal.GMF_NODATA | gdal.GMF_ALPHA):
            masks.append(band.GetMaskBand())
        return masks

    def _read(self, band: Any, rows: slice, columns: slice) -> np.ndarray:
        height, width = rows.stop - rows.start, columns.stop - columns.start
        kind, dtype = (gdal.GDT_Float32, "f4") if self._is_single else (gdal.GDT_Float64, "f8")
        gdal.ErrorReset()
        try:
            data = band.ReadRaster(columns.start, rows.start, width, height, buf_type=kind)
        except RuntimeError as error:
            raise self._source.unreadable(str(error)) from error
        if data is None or gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise self._source.unreadable(gdal.GetLastErrorMsg())
        return np.require(np.frombuffer(data, dtype), requirements="W").reshape(height, width)


class _ProviderReader:
    """Reads windows of virtual rasters, databases and services, which apply their own scale."""

    def __init__(self, source: RasterSource) -> None:
        self._source = source
        extent, provider = source.extent, source.provider
        self.shape = (provider.ySize(), provider.xSize())
        width, height = extent.width() / self.shape[1], extent.height() / self.shape[0]
        self.geotransform = (extent.xMinimum(), width, 0.0, extent.yMaximum(), 0.0, -height)

    def __call__(self, rows: slice, columns: slice) -> np.ndarray:
        """Read a window's cells, with NaN where the provider has no data."""
        left, width, _, top, _, height = self.geotransform
        window = QgsRectangle(
            left + columns.start * width,
            top + rows.stop * height,
            left + columns.stop * width,
            top + rows.start * height,
        )
        shape = (rows.stop - rows.start, columns.stop - columns.start)
        feedback = QgsRasterBlockFeedback()
        block = self._source.provider.block(self._source.band, window, shape[1], shape[0], feedback)
        if feedback.errors() or not block.isValid() or not block.convert(Qgis.DataType.Float64):
            raise self._source.unreadable(" ".join(feedback.errors()))
        values = np.frombuffer(block.data().data(), np.float64).reshape(shape).copy()
        if block.hasNoDataValue():
            values[np.isclose(values, block.noDataValue(), rtol=2e-7, atol=0)] = np.nan
        elif block.hasNoData():
            values.ravel()[[block.isNoData(cell) for cell in range(values.size)]] = np.nan
        return self._source.cleaned(values)
