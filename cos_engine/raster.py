"""Canopy heights and further predictors."""

from .inputs.raster import Raster, Reprojected

__all__ = ["Raster", "Reprojected"]
