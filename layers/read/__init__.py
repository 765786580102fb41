"""From layers to what the engine takes: features, plots and rasters, in true metres."""
