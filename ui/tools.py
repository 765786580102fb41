"""Ways into Processing: algorithms filled in from the form."""

from __future__ import annotations

from dataclasses import asdict
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
)
from qgis.PyQt.QtWidgets import QMenu, QMessageBox, QWidget
from qgis.utils import isPluginLoaded

from ..layers.language import tr

if TYPE_CHECKING:
    from .form import Form


def menu(form: Form, parent: QWidget) -> QMenu:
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
            form.changed.connect(lambda it=action: it.setEnabled(not form.model_file))
    return tools


def parameters(form: Form) -> dict[str, Any]:
    """The form's choices as Processing takes them."""
    choices = form.choices
    crs = QgsCoordinateReferenceSystem.fromWkt(choices.plot_crs)
    values = {
        **{name.upper(): value for name, value in asdict(form.settings).items()},
        "CHM": choices.chm,
        "TERRAIN": choices.terrain,
        "PREDICTORS": choices.predictors or None,
        "PLOTS": choices.plots,
        "MODEL": choices.model_file,
        "GROUP_FIELD": "" if choices.parcels else choices.settings.group_field,
        "SPECIES_FIELDS": form.settings.species or None,
        "PLOT_CRS": crs if crs.isValid() else None,
        "BLOWDOWNS": QgsProcessingFeatureSourceDefinition(choices.blowdowns, choices.selected_only),
    }
    return {name: value for name, value in values.items() if value is not None and value != ""}


def _open_algorithm(name: str, outputs: tuple[str, ...], form: Form) -> None:
    name = "predict" if form.model_file else name
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"blowdown:{name}")
    values = {**parameters(form), **dict.fromkeys(outputs, QgsProcessing.TEMPORARY_OUTPUT)}
    if name == "fit":  # a temporary file would not be much of a saving
        folder = Path(QgsProject.instance().homePath() or Path.home())
        paths = (folder / f"blowdown_model_{number}.json" for number in count(1))
        values["MODEL"] = str(next(path for path in paths if not path.exists()))
    _open(algorithm, values, form)


def _open(algorithm: Any, values: dict[str, Any], parent: QWidget) -> None:
    if not isPluginLoaded("processing"):
        message = tr("Switch on the Processing plugin first, under Plugins ▸ Manage and Install.")
        QMessageBox.information(parent, "Blowdown", message)
        return
    from qgis import processing

    processing.execAlgorithmDialog(algorithm, values)
