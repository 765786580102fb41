"""What the user must still supply before a run can start."""

from ...layers.language import tr
from ...layers.read import rasters
from ...layers.refusals import layer_error
from ..parts.years import total_growth
from .choices import Choices
from .layer_boxes import Layers
from .relevance import rows_that_apply
from .saved_model import SavedModel


def why_not_ready(choices: Choices, layers: Layers, model: SavedModel, lacks_percents: bool) -> str:
    """Return the first thing that is missing, as advice to the user, or "" if a run can start.

    ``lacks_percents`` says that the damage field holds classes which have no percents yet.
    """
    settings, heights = choices.settings, layers["chm"]
    plots, stands, polygons = layers["plots"], layers["stands"], layers["blowdowns"]
    if heights is None and plots is None and stands is None and not model.path:
        return tr(
            "Add your canopy heights, field plots and blowdowns to the project, or try the example."
        )
    if heights is None:
        return tr("Add a raster of canopy heights from before the storm to the project.")
    if polygons is None:
        return tr("Add a layer with the polygons of fallen forest to the project.")
    if model.path and model.facts is None:
        return model.problem or f"{tr('Reading the model')}…"
    evidence = [] if model.path else [it for it in (plots, stands) if it is not None]
    if not model.path and (not evidence or polygons in evidence):
        return tr("Choose the layer of field plots, or a stand map in its place.")
    if problem := rasters.why_unusable(heights, settings.band):
        return str(layer_error(heights.name(), problem))
    for layer in (*evidence, polygons, layers["parcels"], layers["loads"]):
        if layer is not None and not layer.isValid():
            problem = tr("It cannot be opened. Repair its data source.")
            return str(layer_error(layer.name(), problem))
    rows = rows_that_apply(settings, layers, model)
    growth = total_growth(choices.plots_year, choices.storm_year, choices.yearly_growth)
    if layers["terrain"] is heights:
        return tr("Choose the surface model as the canopy heights, and the terrain model below.")
    if rows["volume_field"] and not settings.volume_field:
        return tr("Choose the field with the plots' volume per hectare.")
    if rows["stand_volume_field"] and not settings.stand_volume_field:
        return tr("Choose the field with the stands' volume per hectare.")
    if rows["fitting"] and settings.has_years and settings.growth:
        return tr(
            "The volumes have years of their own, so a growth in all would count twice. Set it to "
            "0, under “What fell”."
        )
    if rows["coordinates"] and not (settings.x_field and settings.y_field):
        return tr("Choose the fields that hold the plots' X and Y.")
    if rows["radius"] and not (settings.plot_radius or settings.radius_field):
        return tr("Enter the plot radius, or choose the field that holds it.")
    if rows["region_field"] and not settings.region_field:
        return tr("Choose the blowdowns' regions too, under “Heights and plots”.")
    if choices.parcels and not settings.owner_field:
        return tr("Choose the parcels' field that names the owners, under “Owners and totals”.")
    if choices.loads and not settings.load_volume_field:
        return tr("Choose the field with the loads' volumes, under “Salvage”.")
    if choices.loads and not (settings.load_lot_field or layers["loads"].isSpatial()):
        return tr("Choose the field that names the loads' lots, under “Salvage”.")
    if lacks_percents:
        return tr("Say what percent fell in each damage class, under “What fell”.")
    if growth not in (None, settings.growth):
        return tr("No forest grows that much. Check the years and the rate, under “What fell”.")
    if choices.selected_only and not polygons.selectedFeatureCount():
        return tr("Nothing is selected. Select features, or use the whole layer.")
    return ""
