"""QGIS in and out: reading rasters, plots and polygons; writing fields, styles and layouts.

`compat`, `language`, `requirements` and `settings` load with QGIS, so they import no engine.
"""
