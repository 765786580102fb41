"""Canopy heights and further predictors. Only `Raster` is public; the rest serves the plugin."""

from .inputs.heights import AboveGround, height_drops
from .inputs.raster import Raster, Reprojected, geotransform

__all__ = ["AboveGround", "Raster", "Reprojected", "geotransform", "height_drops"]
