"""What is made of a run's results, each at a click."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ..cos_engine import BlowdownError
from ..cos_engine.model import fit_of
from ..jobs.fit import save_model
from ..layers import requirements
from ..layers.language import tr
from ..layers.style import layout
from ..layers.write.outcome import Outcome
from .parts.questions import Saving
from .task import Worker, explained


class Papers(QObject):
    said = pyqtSignal(str)
    failed = pyqtSignal(str)

    def __init__(self, iface: QgisInterface, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self._iface, self._worker, self._project = iface, worker, QgsProject.instance()

    def report(self, outcome: Outcome) -> None:
        if problem := requirements.missing(requirements.REPORT):
            self.failed.emit(problem)
            return
        from ..report import page

        if path := self._ask(tr("Save the report"), tr("Timber loss"), tr("HTML files (*.html)")):
            saved = self._opening(path, tr("The report is saved as {path}.", path=path))
            work = partial(page.write, path, outcome)
            self._worker.in_background(tr("Writing the report"), work, saved, self.failed.emit)

    def workbook(self, outcome: Outcome) -> None:
        from ..report import workbook

        if path := self._ask(tr("Save the workbook"), tr("Timber loss"), tr("Workbooks (*.xlsx)")):
            saved = self._opening(path, tr("The workbook is saved as {path}.", path=path))
            work = partial(workbook.write, path, outcome)
            self._worker.in_background(tr("Writing the workbook"), work, saved, self.failed.emit)

    def statements(self, outcome: Outcome, layer: Callable[[], QgsVectorLayer | None]) -> None:
        from ..report import statements

        path = self._ask(tr("Save the statements"), tr("Statements"), tr("PDF files (*.pdf)"))
        if not path or layer() is None:
            return
        try:
            atlas = statements.add_atlas(self._project, layer(), outcome)
        except BlowdownError as error:
            self.failed.emit(explained(error))
            return
        message = tr(
            "The statements are saved as {path}. To change them, open the layout “{name}”.",
            path=path,
            name=atlas.name(),
        )
        steps, saved = statements.export(atlas, path), self._opening(path, message)
        self._worker.in_steps(tr("Writing the statements"), steps, saved, self.failed.emit)

    def layout(self, outcome: Outcome, layer: QgsVectorLayer | None, source: Any) -> None:
        if layer is not None:
            self._iface.openLayoutDesigner(layout.add_layout(self._project, layer, outcome, source))

    def model(self, outcome: Outcome) -> None:
        fitted = outcome.fitted
        asked = Saving(self.parent(), fitted.description, not fit_of(fitted.model).is_portable)

        def save(portable: bool, description: str) -> None:
            kind = f"{tr('Model file')} (*.json)"
            if path := self._ask(tr("Save the model"), "blowdown_model", kind):
                self._worker.in_background(
                    tr("Save the model"),
                    lambda _: save_model(fitted, path, portable, description),
                    lambda _: self.said.emit(tr("The model is saved as {path}.", path=path)),
                    self.failed.emit,
                )

        asked.accepted.connect(lambda: save(asked.portable.isChecked(), asked.description.text()))
        asked.open()

    def _ask(self, title: str, stem: str, kind: str) -> Path | None:
        """``kind`` ends with the file's pattern in brackets."""
        ending = kind.rpartition("*")[2].rstrip(")")
        suggestion = Path(self._project.homePath() or Path.home()) / f"{stem}{ending}"
        name, _ = QFileDialog.getSaveFileName(self.parent(), title, str(suggestion), kind)
        return Path(name if Path(name).suffix else name + ending) if name else None

    def _opening(self, path: Path, message: str) -> Callable[[object], None]:
        def saved(_: object) -> None:
            self.said.emit(message)
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

        return saved
