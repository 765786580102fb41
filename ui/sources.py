"""From what foresters are handed to layers that the form can choose."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, Qt, QUrl, QUrlQuery, pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QInputDialog, QProgressBar, QProgressDialog, QWidget
from qgis.utils import isPluginLoaded

from ..cos_engine import BlowdownError, Model
from ..cos_engine.frontend import Progress, ranked
from ..cos_engine.model import fit_of
from ..jobs.detect import Detected, detect
from ..jobs.inputs import Inputs
from ..jobs.mosaic import write_mosaic
from ..layers.compat import POINT
from ..layers.language import tr
from ..layers.read.rasters import RasterSource
from ..layers.read.sheets import TEXTS, WORKBOOKS, Sheet, TableFile
from ..layers.settings import Settings
from ..layers.style import styles
from . import guesses, placing
from .parts.questions import Finding
from .task import Worker, explained

MOST_DRAWN = 100_000_000  # cells; a mosaic has no overviews


@dataclass(frozen=True)
class SavedModel:
    """What the form needs to know of one."""

    description: str
    species: list[str]
    is_portable: bool
    has_regions: bool

    @classmethod
    def at(cls, path: str, progress: Progress) -> SavedModel:
        model = Model.load(path, progress=progress)
        fit, saved = fit_of(model), model.metadata.get("qgis")
        description = str(saved.get("description", "")) if isinstance(saved, dict) else ""
        regions = bool(fit.survey.region_names)
        return cls(description[:2000], list(fit.species), fit.is_portable, regions)


class Sources(QObject):
    """Each way asks for what it needs, adds a layer to the project and hands it to ``then``."""

    said = pyqtSignal(str)

    def __init__(self, project: QgsProject, form: QWidget) -> None:
        super().__init__(form)
        self._project, self._form, self.worker = project, form, Worker(form)

    def tiles(self, then: Callable[[Any], None]) -> None:
        title = tr("Folder of tiles")
        if not (name := QFileDialog.getExistingDirectory(self._form, title, self._home)):
            return
        folder, stem = Path(name), Path(name).name or "mosaic"
        home = Path(self._project.homePath() or QgsApplication.qgisSettingsDirPath())
        paths = (home / (f"{stem}_{n}.vrt" if n > 1 else f"{stem}.vrt") for n in count(1))
        path = next(path for path in paths if not path.exists())

        def joined(result: tuple[str, list[str]]) -> None:
            self.said.emit("\n".join(result[1]))
            layer = self._project.addMapLayer(QgsRasterLayer(str(path), stem), False)
            node = self._project.layerTreeRoot().addLayer(layer)  # beneath the polygons
            node.setItemVisibilityChecked(layer.width() * layer.height() < MOST_DRAWN)
            then(layer)

        self._wait_for(tr("Joining the tiles"), partial(write_mosaic, folder, path), joined)

    def model(self, then: Callable[[str, SavedModel], None]) -> None:
        title, kinds = tr("Saved model"), f"{tr('Model file')} (*.json);;{tr('All files')} (*)"
        name, _ = QFileDialog.getOpenFileName(self._form, title, self._home, kinds)
        if name:
            self._wait_for(
                tr("Reading the model"), partial(SavedModel.at, name), partial(then, name)
            )

    def two_rasters(
        self,
        heights: QgsRasterLayer | None,
        terrain: QgsRasterLayer | None,
        settings: Settings,
        then: Callable[[Any, Any], None],
    ) -> None:
        """``then`` gets the heights before the storm, and the blowdowns."""
        asked = Finding(self._form)
        asked.before.setLayer(heights)
        rasters = map(asked.after.layer, range(asked.after.count()))
        others = (each for each in rasters if each is not heights and each is not terrain)
        asked.after.setLayer(guesses.layer(others, guesses.AFTER))

        def found(before: str, detected: Detected) -> None:
            layer = detected.output.layer(tr("Found blowdowns"))
            styles.show_outlines(layer, "#c2410c")
            placing.add_on_top(self._project, layer)
            then(self._project.mapLayer(before), layer)
            grave, plain, notes = ranked(detected.warnings)
            warnings = (f"⚠ {line}" for line in (*grave, *plain))
            self.said.emit("\n".join([*warnings, *detected.summary, *notes, _keep(layer)]))

        def find() -> None:
            before = asked.before.currentLayer()
            try:
                inputs = Inputs(
                    settings,
                    self._project.transformContext(),
                    RasterSource.of(before, settings.band),
                    terrain=None if terrain is None else RasterSource.of(terrain),
                )
                after = RasterSource.of(asked.after.currentLayer(), settings.band)
            except BlowdownError as error:
                self.said.emit(explained(error))
                return
            work = partial(detect, inputs, after, asked.drop.value(), asked.area.value())
            self._wait_for(asked.windowTitle(), work, partial(found, before.id()))

        asked.accepted.connect(find)
        asked.setModal(True)  # its layers must stay
        asked.show()

    def table(self, then: Callable[[Any], None]) -> None:
        layer = self._ask_for_table(tr("Table of plots"), guesses.PLOT_TABLE)
        if layer is not None:
            then(layer)

    def tree_list(self, plots: QgsVectorLayer | None, then: Callable[[Any], None]) -> None:
        if not isPluginLoaded("processing"):
            self.said.emit(
                tr("Switch on the Processing plugin first, under Plugins ▸ Manage and Install.")
            )
            return
        from qgis import processing

        layers = [it for it in self._project.mapLayers().values() if isinstance(it, QgsVectorLayer)]
        headers = {each: guesses.header(each).names() for each in layers}
        trees = next((it for it in layers if guesses.name(headers[it], guesses.DBH)), None)
        if trees is None and (trees := self._ask_for_table(tr("Tree list"), [guesses.DBH])) is None:
            return
        values = {"TREES": trees.id(), **guesses.fields(trees, guesses.TREE_FIELDS)}
        if plots is not None and plots is not trees:
            values.update(PLOTS=plots.id(), **guesses.fields(plots, guesses.PLOT_FIELDS))
        made = processing.execAlgorithmDialog("blowdown:plotvolumes", values).get("OUTPUT")
        if made:
            layers = self._project.mapLayers().values()
            new = (it for it in layers if made in (it.id(), it.source().partition("|")[0]))
            layer = next(new, None)
            if layer is None:
                layer = self._project.addMapLayer(QgsVectorLayer(made, tr("Plot volumes")))
            if layer is not None:
                then(layer)
                if layer.geometryType() == POINT:  # a chance colour may pass for a class of loss
                    styles.show_points(layer, styles.PLOTS)
                    layer.emitStyleChanged()
                if layer.isTemporary():
                    self.said.emit(_keep(layer))

    def _wait_for(self, title: str, work: Callable[..., Any], then: Callable[[Any], None]) -> None:
        window = QProgressDialog(title, tr("Cancel"), 0, 100, self._form)
        window.setWindowModality(Qt.WindowModality.WindowModal)
        window.canceled.connect(self.worker.cancel)
        self.worker.progressed.connect(window.findChild(QProgressBar).setValue)
        window.show()

        def ended(message: str) -> None:
            window.hide()
            window.deleteLater()
            self.said.emit(message)

        def done(result: Any) -> None:
            ended("")
            then(result)

        self.worker.in_background(title, work, done, ended)

    @property
    def _home(self) -> str:
        return self._project.homePath() or str(Path.home())

    def _ask_for_table(self, title: str, clues: list[guesses.Clues]) -> QgsVectorLayer | None:
        endings = " ".join(f"*{each}" for each in (*TEXTS, *WORKBOOKS))
        kinds = f"{tr('Tables')} ({endings});;{tr('All files')} (*)"
        name, _ = QFileDialog.getOpenFileName(self._form, title, self._home, kinds)
        if not name:
            return None
        self.said.emit("")
        try:
            file = TableFile.at(name)
            sheets = list(file.sheets()) if file else []
        except BlowdownError as error:
            self.said.emit(explained(error))
            return None
        sheets = [each for each in sheets if guesses.names(each.header, clues)] or sheets
        if len(sheets) > 1:
            names = [each.name for each in sheets]
            chosen, is_chosen = QInputDialog.getItem(
                self._form, title, tr("Sheet"), names, 0, False
            )
            if not is_chosen:
                return None
            sheets = [sheets[names.index(chosen)]]
        layer = layer_of(Path(name), *sheets)
        if not layer.isValid():
            message = tr(
                "“{path}” cannot be read as a table. Save it again as CSV or XLSX.", path=name
            )
            self.said.emit(message)
            return None
        return self._project.addMapLayer(layer)


def _keep(layer: QgsVectorLayer) -> str:
    return tr("The layer “{name}” is temporary. Save it to keep it.", name=layer.name())


def layer_of(path: Path, sheet: Sheet | None = None) -> QgsVectorLayer:
    """A layer of the file itself, so that the project follows corrections to it."""
    if sheet is None or sheet.name:
        return QgsVectorLayer(f"{path}|layername={sheet.name}" if sheet else str(path), path.stem)
    url, query = QUrl.fromLocalFile(str(path)), QUrlQuery()
    encoding = sheet.encoding.replace("-sig", "").replace("cp", "windows-").replace("16-", "16")
    options = {"type": "csv", "geomType": "none", "detectTypes": "no", "encoding": encoding}
    options.update(delimiter=sheet.separator.replace("\t", "\\t"), skipLines=str(sheet.skipped))
    query.setQueryItems(list(options.items()))
    url.setQuery(query)
    return QgsVectorLayer(url.toEncoded().data().decode(), path.stem, "delimitedtext")
