"""The example's files. The toolbox lists them as QGIS starts, so this imports no engine."""

from ...layers.language import tr_later

# Each output's file and title, from the bottom of the map to the top.
FILES = {
    "TREES": ("trees.csv", tr_later("Tree list")),
    "LOAD_BOOK": ("loads.csv", tr_later("Load book")),
    "DTM": ("terrain.tif", tr_later("Terrain model")),
    "DSM": ("surface.tif", tr_later("Surface model")),
    "CHM_AFTER": ("chm_after.tif", tr_later("Canopy heights after the storm")),
    "CHM": ("chm_before.tif", tr_later("Canopy heights before the storm")),
    "PARCELS": ("parcels.gpkg", tr_later("Parcels")),
    "STAND_MAP": ("stands.gpkg", tr_later("Stand map")),
    "FIRST_PLOTS": ("first_plots.gpkg", tr_later("First ten")),
    "BLOWDOWNS": ("blowdowns.gpkg", tr_later("Blowdowns")),
    "PLOTS": ("plots.gpkg", tr_later("Field plots")),
}
