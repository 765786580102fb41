"""Bringing in what foresters are handed: tiles, tables, tree lists, models, loads and more."""

from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer, QUrl, QUrlQuery
from qgis.PyQt.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget
from qgis.utils import isPluginLoaded

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import Message, Progress, ranked
from ...jobs.canopy import clouds_in, write_canopy
from ...jobs.crew import tally
from ...jobs.detect import Detected, detect
from ...jobs.harvester import read_harvest
from ...jobs.inputs import Inputs
from ...jobs.mosaic import write_mosaic
from ...layers.compat import POINT
from ...layers.language import tr
from ...layers.read.rasters import RasterSource
from ...layers.read.sheets import TEXTS, WORKBOOKS, Sheet, TableFile
from ...layers.settings import Settings
from ...layers.style import styles
from ..parts import files
from ..parts.questions import FindBlowdowns
from ..parts.task import Notify, Say, Then, Work, Worker
from . import guesses
from .earlier_plots import EarlierPlots
from .layer_boxes import LayerBoxes
from .saved_model import ModelChoice, SavedModel

MOST_DRAWN = 100_000_000  # cells; a mosaic has no overviews


class Sources:
    """Each way of bringing in data asks for what it needs, and chooses the result in the form."""

    def __init__(self, form: QWidget, layers: LayerBoxes, model: ModelChoice, say: Say) -> None:
        self._form, self._layers, self._model, self._say = form, layers, model, say
        self._project, self.worker = QgsProject.instance(), Worker(form, say)

    def tiles(self, box: str) -> None:
        """Make one raster of a folder of tiles or point clouds, and choose it in the named box."""
        title = tr("Folder of tiles")
        if not (name := QFileDialog.getExistingDirectory(self._form, title, str(files.home()))):
            return
        folder, stem = Path(name), Path(name).name or "mosaic"
        path = files.new_file(stem, ".vrt")
        work = partial(write_mosaic, folder, path)
        if box == "chm" and clouds_in(folder):
            question = tr("The folder holds point clouds. Make canopy heights with cells of (m):")
            size, is_ok = QInputDialog.getDouble(self._form, title, question, 1.0, 0.1, 50, 1)
            if not is_ok:
                return
            path = files.new_file(stem, ".tif")
            work = partial(write_canopy, folder, path, size)

        def joined(result: tuple[str, list[Message]]) -> None:
            self._say("\n".join(result[1]))
            layer = self._project.addMapLayer(QgsRasterLayer(str(path), stem), False)
            node = self._project.layerTreeRoot().addLayer(layer)  # beneath the polygons
            node.setItemVisibilityChecked(layer.width() * layer.height() < MOST_DRAWN)
            self._layers.use(box, layer)

        self._wait_for(tr("Joining the tiles"), work, joined)

    def saved_model(self) -> None:
        if name := files.ask_to_open(self._form, tr("Saved model"), f"{tr('Model file')} (*.json)"):
            self._wait_for(tr("Reading the model"), partial(SavedModel.read, name), self._model.use)

    def two_rasters(self, settings: Settings, then: Notify) -> None:
        """Find blowdowns between two rasters, and choose them and the earlier raster."""
        heights, terrain = (self._layers.current[name] for name in ("chm", "terrain"))
        asked = FindBlowdowns(self._form)
        asked.before.setLayer(heights)
        rasters = map(asked.after.layer, range(asked.after.count()))
        others = (each for each in rasters if each is not heights and each is not terrain)
        asked.after.setLayer(guesses.layer(others, guesses.AFTER))

        def found(before: str, detected: Detected) -> None:
            layer = detected.output.layer(tr("Found blowdowns"))
            styles.show_outlines(layer, "#c2410c")
            styles.add_on_top(layer)
            self._layers.use("chm", self._project.mapLayer(before))
            self._layers.use("blowdowns", layer)
            then()
            grave, plain, notes = ranked(detected.warnings)
            warnings = (f"⚠ {line}" for line in (*grave, *plain))
            self._say("\n".join([*warnings, *detected.summary, *notes, _advice_to_save(layer)]))

        def find() -> None:
            before = asked.before.currentLayer()
            with self.worker.reporting_errors():
                inputs = Inputs(
                    settings,
                    self._project.transformContext(),
                    RasterSource.of(before, settings.band),
                    terrain=None if terrain is None else RasterSource.of(terrain),
                )
                after = RasterSource.of(asked.after.currentLayer(), settings.band)
                work = partial(detect, inputs, after, asked.drop.value(), asked.area.value())
                self._wait_for(asked.windowTitle(), work, partial(found, before.id()))

        asked.accepted.connect(find)
        asked.setModal(True)  # its layers must stay
        asked.show()

    def table(self) -> None:
        layer = self._ask_for_table(tr("Table of plots"), guesses.PLOT_TABLE)
        if layer is not None:
            self._use_plots(layer)

    def load_book(self) -> None:
        layer = self._ask_for_table(tr("Load book"), guesses.LOAD_TABLE)
        if layer is not None:
            self._layers.use("loads", layer)
            self._layers.guess()  # which may have taken it for the plots

    def harvester_files(self) -> None:
        """Save the stems in a folder of harvester files as a layer, and choose it as the loads."""
        title = tr("Folder of harvester files")
        if not (name := QFileDialog.getExistingDirectory(self._form, title, str(files.home()))):
            return
        path, context = files.new_file("stems", ".gpkg"), self._project.transformContext()

        def work(progress: Progress) -> list[str]:
            harvest = read_harvest(Path(name), progress)
            harvest.output().save(str(path), context)
            grave, plain, _ = ranked(harvest.warnings)
            return [*(f"⚠ {line}" for line in (*grave, *plain)), harvest.summary]

        def saved(lines: list[str]) -> None:
            layer = QgsVectorLayer(str(path), tr("Harvested stems"))
            styles.show_points(layer, "#6b4a2b", 1.2)
            styles.add_on_top(layer)
            self._layers.use("loads", layer)
            self._say("\n".join(lines))

        self._wait_for(tr("Reading the harvester files"), work, saved)

    def tree_list(self, radius: float | None, ask: bool = False) -> None:
        """Open the algorithm that sums trees to plot volumes, and add its output to the plots.

        Unless told to ``ask`` for a file, this takes any tree list that the project has.
        """
        if not isPluginLoaded("processing"):
            self._say(
                tr("Switch on the Processing plugin first, under Plugins ▸ Manage and Install.")
            )
            return
        plots, tables = self._layers.current["plots"], self._layers.all_of(QgsVectorLayer)
        lists = (it for it in tables if guesses.name(guesses.header(it).names(), guesses.DBH))
        trees, earlier = None if ask else next(lists, None), EarlierPlots(self._form)
        if trees is None and (trees := self._ask_for_table(tr("Tree list"), [guesses.DBH])) is None:
            return
        values = {"TREES": trees.id(), **guesses.fields(trees, guesses.TREE_FIELDS)}
        if radius:
            values["PLOT_RADIUS"] = radius
        if plots is not None and plots is not trees:
            values.update(PLOTS=plots.id(), **guesses.fields(plots, guesses.PLOT_FIELDS))
        if tally.fields_in(guesses.header(trees).names()):
            values = {"TREES": trees.id()}
        made, advice = self._sum_up_trees(values)
        if made:
            layer = self._layer_made(made)
            if layer is None:
                layer = self._project.addMapLayer(QgsVectorLayer(made, tr("Plot volumes")))
            if layer is not None:
                self._use_plots(layer)
                if layer.geometryType() == POINT:  # a chance colour may pass for a class of loss
                    styles.show_points(layer, styles.PLOTS)
                    layer.emitStyleChanged()
                try:
                    said = earlier.add_to_chosen()
                except BlowdownError as error:
                    alone = tr("Only the new plots are chosen, without the earlier ones.")
                    said = f"⚠ {alone} {error}"
                    if layer.isTemporary():
                        said += f"\n{_advice_to_save(layer)}"
                self._say("\n".join(filter(None, [f"⚠ {advice}" * bool(advice), said])))

    def _sum_up_trees(self, values: dict[str, Any], at_once: bool = False) -> tuple[str, str]:
        """Show the algorithm's window, and offer to run again with what its warnings advise.

        Returns the last output, and the advice that was not taken.
        """
        from qgis import processing

        window = processing.createAlgorithmDialog("blowdown:plotvolumes", values)
        made = advice = ""
        again: dict[str, Any] = {}

        def finished(succeeded: bool, results: dict[str, Any]) -> None:
            nonlocal made, advice
            if not succeeded or "CURES" not in results:
                return
            made, cures = results["OUTPUT"], json.loads(results["CURES"])
            advice = _advice(window.algorithm(), cures) if cures else ""
            if advice and _is_taken(window, advice):
                again.update(window.createProcessingParameters(), **cures)
                QTimer.singleShot(0, window.reject)

        window.algorithmFinished.connect(finished)
        if at_once:
            QTimer.singleShot(0, window.runButton().click)
        window.exec()
        window.close()
        if not again:
            return made, advice
        if (layer := self._layer_made(made)) is not None:
            self._project.removeMapLayer(layer)
        return self._sum_up_trees(again, at_once=True)

    def _layer_made(self, output: str) -> QgsVectorLayer | None:
        layers = self._layers.all_of(QgsVectorLayer)
        return next(
            (it for it in layers if output in (it.id(), it.source().partition("|")[0])), None
        )

    def _use_plots(self, layer: QgsVectorLayer) -> None:
        self._model.use()
        self._layers.use("plots", layer)

    def _wait_for(self, title: str, work: Work, then: Then) -> None:
        self._say("")
        self.worker.in_background(title, work, then)
        self.worker.show_window(title, Qt.WindowModality.WindowModal)

    def _ask_for_table(self, title: str, clues: list[guesses.Clues]) -> QgsVectorLayer | None:
        """Add a table file to the project. Ask which sheet, unless the clues leave only one."""
        endings = " ".join(f"*{each}" for each in (*TEXTS, *WORKBOOKS))
        if not (name := files.ask_to_open(self._form, title, f"{tr('Tables')} ({endings})")):
            return None
        self._say("")
        with self.worker.reporting_errors():
            file = TableFile.at(name)
            sheets = list(file.sheets()) if file else []
            sheets = [each for each in sheets if guesses.names(each.header, clues)] or sheets
            if len(sheets) > 1:
                names = [each.name for each in sheets]
                chosen, is_ok = QInputDialog.getItem(
                    self._form, title, tr("Sheet"), names, 0, False
                )
                if not is_ok:
                    return None
                sheets = [sheets[names.index(chosen)]]
            layer = layer_of(Path(name), *sheets)
            if layer.isValid():
                return self._project.addMapLayer(layer)
            self._say(
                tr("“{path}” cannot be read as a table. Save it again as CSV or XLSX.", path=name)
            )
        return None


def _advice(algorithm: Any, cures: dict[str, Any]) -> str:
    """Word the parameters' values that a run advises as the algorithm's window does."""
    lines = [tr("The plots' volumes may be wrong without these choices:")]
    for name, value in cures.items():
        parameter = algorithm.parameterDefinition(name)
        entry = "" if value is True else f": {parameter.options()[value]}"
        lines.append(f"• {parameter.description()}{entry}")
    return "\n".join(lines)


def _is_taken(window: QWidget, advice: str) -> bool:
    box = QMessageBox(QMessageBox.Icon.Warning, tr("Tree list"), advice, parent=window)
    box.setInformativeText(tr("The log says why. Your file stays as it is."))
    again = box.addButton(tr("Apply and run again"), QMessageBox.ButtonRole.AcceptRole)
    box.addButton(tr("Keep the result"), QMessageBox.ButtonRole.RejectRole)
    box.exec()
    is_taken = box.clickedButton() is again
    box.deleteLater()
    return is_taken


def _advice_to_save(layer: QgsVectorLayer) -> str:
    return tr("The layer “{name}” is temporary. Save it to keep it.", name=layer.name())


def layer_of(path: Path, sheet: Sheet | None = None) -> QgsVectorLayer:
    """Return a layer of the file itself, so that the project follows corrections to it."""
    if sheet is None or sheet.name:
        return QgsVectorLayer(f"{path}|layername={sheet.name}" if sheet else str(path), path.stem)
    url, query = QUrl.fromLocalFile(str(path)), QUrlQuery()
    encoding = sheet.encoding.replace("-sig", "").replace("cp", "windows-").replace("16-", "16")
    options = {"type": "csv", "geomType": "none", "detectTypes": "no", "encoding": encoding}
    options.update(delimiter=sheet.separator.replace("\t", "\\t"), skipLines=str(sheet.skipped))
    query.setQueryItems(list(options.items()))
    url.setQuery(query)
    return QgsVectorLayer(url.toEncoded().data().decode(), path.stem, "delimitedtext")
