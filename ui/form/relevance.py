"""Which of the form's rows apply to the chosen plots, model and settings."""

from dataclasses import replace

from ...layers.compat import NO_GEOMETRY, POINT
from ...layers.settings import (
    LOAD_FIELDS,
    MODEL,
    OPTIONS,
    PARCEL_FIELDS,
    PLOT_FIELDS,
    Settings,
    options,
)
from .choices import Choices
from .layer_boxes import Layers
from .saved_model import SavedModel

OF_STANDS = [name for name in OPTIONS if name.startswith("stand_")]
# The options that a run ignores while a row is hidden, by the name of that row.
IGNORED_WITHOUT = {
    "fitting": options(MODEL),
    "volume_field": [*PLOT_FIELDS, "species_fields"],
    "stand_volume_field": OF_STANDS,
    "coordinates": ["x_field", "y_field"],
    "radius": ["plot_radius", "radius_field"],
    "load_volume_field": [*LOAD_FIELDS, "all_load_sheets"],
    "hauled_field": ["hauled_field"],
    "lot_field": ["lot_field", "hauled_error"],
    "region_field": ["region_field"],
    "group_field": ["group_field"],
}


def rows_that_apply(settings: Settings, layers: Layers, model: SavedModel) -> dict[str, object]:
    """Return a truth value for each row that can be hidden."""
    heights, plots, loads, parcels = (layers[it] for it in ("chm", "plots", "loads", "parcels"))
    has_stands = layers["stands"] is not None and not model.path
    has_plots = not model.path and (plots is not None or not has_stands)
    kind = None if not has_plots else POINT if plots is None else plots.geometryType()
    return {
        "coordinates": kind == NO_GEOMETRY,
        "plot_crs": kind == NO_GEOMETRY,
        "radius": kind in (POINT, NO_GEOMETRY),
        "fitting": not model.path,
        "volume_field": has_plots,
        "model_name": model.path,
        "description": model.description,
        **{
            name: how.applies(settings) and not (model.path and how.step == MODEL)
            for name, how in OPTIONS.items()
            if how.fold and name not in ("storm_year", "growth_rate")  # these always stay in view
        },
        **dict.fromkeys(["plot_year_field", "species_fields", "plot_region_field"], has_plots),
        **dict.fromkeys(OF_STANDS, has_stands),
        **dict.fromkeys(LOAD_FIELDS, loads is not None),
        "all_load_sheets": loads is not None and settings.all_load_sheets,  # a question sets it
        "all_sheets": not model.path and settings.all_sheets,  # and this too
        "band": heights is not None and heights.bandCount() > 1,
        **dict.fromkeys(PARCEL_FIELDS, parcels is not None),
        "group_field": parcels is None,
        "hauled_field": loads is None,
        "region_field": model.facts.region_names if model.facts else settings.plot_region_field,
    }


def folds_in_use(choices: Choices) -> set[str]:
    """Name the folds in which something that acts on a run differs from a fresh form."""
    settings, fresh = choices.settings, Settings.fresh()
    used = {
        how.fold
        for name, how in OPTIONS.items()
        if getattr(settings, name) not in (how.default, getattr(fresh, name))
        and how.applies(settings)
        and name != "unit"  # which is in plain view
    }
    others = {
        "heights": choices.terrain or choices.predictors,
        "owners": choices.parcels or settings.group_field,
        "output": choices.new_layer and not choices.parcels,
    }
    return used | {fold for fold, is_used in others.items() if is_used}


def without_hidden(settings: Settings, layers: Layers, model: SavedModel) -> Settings:
    """Return the settings with the default in place of each value that does not apply."""
    rows = rows_that_apply(settings, layers, model)
    hidden = (name for row, names in IGNORED_WITHOUT.items() if not rows[row] for name in names)
    return replace(settings, **{name: OPTIONS[name].default for name in hidden})
