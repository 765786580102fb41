"""Ways into Processing: algorithms filled in from the form."""

from dataclasses import asdict
from itertools import count
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingFeatureSourceDefinition,
)
from qgis.PyQt.QtWidgets import QMenu, QMessageBox, QWidget
from qgis.utils import isPluginLoaded

from ..layers.language import tr
from .form.form import Form
from .parts import files


def menu(form: Form, parent: QWidget) -> QMenu:
    """Return the menu of algorithms that open with the form's choices filled in."""
    tools = QMenu(parent)
    for text, algorithm, outputs in (
        (tr("Cross-validate…"), "crossvalidate", ()),
        (tr("Compare with the Block method…"), "compare", ()),
        (tr("Joint draws and spatial effects…"), "estimate", ("DRAWS", "PLOT_EFFECTS")),
        (tr("Fit and save a model…"), "fit", ()),
    ):
        action = tools.addAction(text)
        action.triggered.connect(lambda _, a=algorithm, o=outputs: _open_algorithm(a, o, form))
        if not outputs:  # it needs plots
            form.changed.connect(lambda it=action: it.setEnabled(not form.model.chosen.path))
    return tools


def parameters(form: Form) -> dict[str, Any]:
    """Return the form's choices as Processing takes them, without the empty ones."""
    choices = form.choices
    values = {
        **{name.upper(): value for name, value in asdict(form.settings).items()},
        "CHM": choices.chm,
        "TERRAIN": choices.terrain,
        "PREDICTORS": choices.predictors,
        "PLOTS": choices.plots,
        "STANDS": choices.stands,
        "STAND_SPECIES_FIELDS": form.settings.stand_species,
        "LOADS": choices.loads,
        "MODEL": choices.model_file,
        "PARCELS": choices.parcels,
        "SPECIES_FIELDS": form.settings.species,
        "PLOT_CRS": choices.plot_crs and QgsCoordinateReferenceSystem.fromWkt(choices.plot_crs),
        "BLOWDOWNS": QgsProcessingFeatureSourceDefinition(choices.blowdowns, choices.selected_only),
    }
    return {name: value for name, value in values.items() if value not in (None, "", [])}


def _open_algorithm(name: str, outputs: tuple[str, ...], form: Form) -> None:
    """Open an algorithm's own dialog, with the form's choices and these temporary outputs."""
    if not isPluginLoaded("processing"):
        message = tr("Switch on the Processing plugin first, under Plugins ▸ Manage and Install.")
        QMessageBox.information(form, "Blowdown", message)
        return
    from qgis import processing

    name = "predict" if form.model.chosen.path else name
    values = {**parameters(form), **dict.fromkeys(outputs, QgsProcessing.TEMPORARY_OUTPUT)}
    if name == "fit":  # a temporary file would not be much of a saving
        paths = (files.home() / f"blowdown_model_{number}.json" for number in count(1))
        values["MODEL"] = str(next(path for path in paths if not path.exists()))
    processing.execAlgorithmDialog(f"blowdown:{name}", values)
