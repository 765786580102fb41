"""Reads layers into what the engine takes: features, plots and rasters, in true metres."""
