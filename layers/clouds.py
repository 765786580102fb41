"""What a point cloud holds, and the highest point above the ground in each of its cells.

PDAL does all the reading, of one tile at a time. Near its edges, a tile's ground is joined by that
of its neighbours, so that the heights show no seams.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ..cos_engine.frontend import Progress
from . import pdal
from .gdal_files import check, open_dataset

ENDINGS = (".las", ".laz")  # COPC is LAZ
GROUND, NOISE = 2, (7, 18)  # the classes of the LAS standard
RIM = 30.0  # metres of a neighbour's ground
FLAT = 1.0  # metres from 0, within which the ground of a normalised cloud lies
NODATA = -9999.0
_WITHOUT_NOISE = [{"type": "filters.range", "limits": f"Classification![{n}:{n}]"} for n in NOISE]


@dataclass(frozen=True)
class Cloud:
    """A file of points, without its noise. Lengths are in the unit of its CRS."""

    path: Path
    name: str
    crs: str  # WKT; empty if it has none
    box: np.ndarray  # the least x and y, and the greatest
    count: int
    has_ground: bool
    is_normalised: bool  # whether its heights are above the ground already
    rim: Path  # a file of its ground points near its edges

    @classmethod
    def survey(cls, path: Path, name: str, rim: Path, progress: Progress) -> Cloud | None:
        """Read a file once, and write its ``rim``. Return None if it has no points."""
        header = pdal.summary(path, progress)
        if not header["num_points"]:
            return None
        sides = np.array([header["bounds"][key] for key in ("minx", "miny", "maxx", "maxy")])
        inner = sides + RIM * np.array([1, 1, -1, -1])
        stages = [
            _reader(path),
            *_WITHOUT_NOISE,
            {"type": "filters.stats", "dimensions": "X,Y,Z"},
            {"type": "filters.range", "limits": f"Classification[{GROUND}:{GROUND}]"},
            {"type": "filters.stats", "dimensions": "Z"},
            *[{**_crop(inner), "outside": True}] * bool(np.all(inner[:2] < inner[2:])),
            {"type": "writers.las", "filename": str(rim), "forward": "scale,offset"},
        ]
        found = pdal.run(stages, rim.parent, progress)["filters.stats"]
        (x, y, z), [ground] = sorted((each["statistic"] for each in found), key=len, reverse=True)
        if not z["count"]:
            return None
        box = np.array([x["minimum"], y["minimum"], x["maximum"], y["maximum"]])
        if ground["count"]:
            is_normalised = abs(ground["average"]) + 3 * ground["stddev"] < FLAT
        else:
            is_normalised = -5 * FLAT < z["minimum"] < 2 * FLAT and z["average"] < 60
        crs = header.get("srs", {}).get("horizontal", "")
        return cls(path, name, crs, box, z["count"], ground["count"] > 0, is_normalised, rim)

    def cells(self, size: float) -> np.ndarray:
        """Return its first column and row from the south-west, and those past its last."""
        return np.floor(self.box / size).astype(np.int64) + np.array([0, 0, 1, 1])

    def heights(self, others: Sequence[Cloud], size: float, progress: Progress) -> np.ndarray:
        """Return the highest point above the ground in each of its `cells`, or NaN, north first."""
        left, bottom, right, top = self.cells(size).tolist()
        stages, height = [_reader(self.path), *_WITHOUT_NOISE], "Z"
        if not self.is_normalised:
            around = self.box + RIM * np.array([-1, -1, 1, 1])
            rims = [_reader(each.rim) for each in others if self._borders(each, around)]
            stages[1:1] = [*rims, {"type": "filters.merge"}, _crop(around)]
            stages.append({"type": "filters.hag_delaunay", "allow_extrapolation": True})
            stages.append(_crop(self.box + 1e-4 * np.array([-1, -1, 1, 1])))
            height = "HeightAboveGround"
        file = self.rim.with_name("heights.tif")
        grid = {"origin_x": left * size, "origin_y": bottom * size, "resolution": size}
        grid.update(width=right - left, height=top - bottom, nodata=NODATA)
        how = {"output_type": "max", "binmode": True, "dimension": height, "data_type": "float"}
        stages.append({"type": "writers.gdal", "filename": str(file), **grid, **how})
        pdal.run(stages, file.parent, progress)
        check(dataset := open_dataset(file, gdal.OF_RASTER))
        values = np.frombuffer(dataset.ReadRaster(), np.float32).reshape(top - bottom, -1)
        return np.where(values == NODATA, np.nan, values.clip(0))

    def _borders(self, other: Cloud, around: np.ndarray) -> bool:
        is_near = np.all((other.box[:2] < around[2:]) & (around[:2] < other.box[2:]))
        return bool(is_near and other is not self and other.has_ground and not other.is_normalised)


def _reader(path: Path) -> dict[str, Any]:
    return {"type": "readers.las", "filename": str(path), "nosrs": True}


def _crop(box: np.ndarray) -> dict[str, Any]:
    left, bottom, right, top = box.tolist()
    return {"type": "filters.crop", "bounds": f"([{left}, {right}], [{bottom}, {top}])"}
