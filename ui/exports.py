"""The report, workbook, statements, layout and model file of a run, each made at a click."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from qgis.core import QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ..cos_engine.frontend import refusal
from ..jobs.fit import save_model
from ..layers import requirements
from ..layers.language import tr
from ..layers.needed_files import are_one_file, is_part_of
from ..layers.origins import source_parts
from ..layers.settings import Settings
from ..layers.style import layout
from ..layers.write.outcome import Outcome
from ..report import editions, salvage, workbook
from ..report.statement import folder, printing, template
from .keeper import Keeper
from .letterhead import Letterhead
from .parts.files import ask_to_save
from .parts.questions import SaveModel
from .parts.task import Then, Worker
from .results import Results


class Exports:
    """Each export asks where to save, is made by the worker, and reports in the page's status."""

    def __init__(self, iface: QgisInterface, worker: Worker, keeper: Keeper, page: Results) -> None:
        self._iface, self._worker, self._keeper, self._status = iface, worker, keeper, page.status
        self.letterhead = Letterhead(page.statements_button, iface, worker, page.status.setText)

    def report(self, outcome: Outcome) -> None:
        if problem := requirements.missing(requirements.REPORT):
            self._worker.fail(problem)
            return
        from ..report import page

        if path := self._ask(tr("Save the report"), tr("Timber loss"), tr("HTML files (*.html)")):
            saved = self._opening(path, tr("The report is saved as {path}.", path=path))
            work = partial(page.write, path, outcome)
            self._worker.in_background(tr("Writing the report"), work, saved)

    def workbook(self, outcome: Outcome) -> None:
        if path := self._ask(tr("Save the workbook"), tr("Timber loss"), tr("Workbooks (*.xlsx)")):
            saved = self._opening(path, tr("The workbook is saved as {path}.", path=path))
            work = partial(workbook.write, path, outcome)
            self._worker.in_background(tr("Writing the workbook"), work, saved)

    def statements(self, outcome: Outcome) -> None:
        """Keep an edition, and save the statements as one PDF, with one per owner beside it."""
        path = self._ask(tr("Save the statements"), tr("Statements"), tr("PDF files (*.pdf)"))
        if path:
            steps = self._statements(outcome, path)
            self._worker.in_steps(
                tr("Writing the statements"), steps, lambda said: self._opening(path, said)(None)
            )

    def _statements(self, outcome: Outcome, path: Path) -> Generator[float, None, str]:
        """Make the statements, and say where all is. A new edition stays only if they are made."""
        project = self._keeper.project
        series, outcome, kept = editions.Editions.of(project).numbered(outcome, path.parent)
        beside = path.with_name(tr("{name} by owner", name=path.stem))
        with ExitStack() as unless_made:
            if kept:
                editions.write(kept, outcome)
                unless_made.callback(kept.unlink)
            with ExitStack() as drafts:
                each = None
                if outcome.settings.group_field or beside.is_dir():
                    each = drafts.enter_context(folder.replacing_statements(beside, outcome))
                yield from printing.write(path, outcome, each, template.remembered())
            unless_made.pop_all()
        series.remember(project)
        self._keeper.renumber(outcome)
        said = (
            tr("The statements are saved as {path}.", path=path),
            bool(each) * tr("Each owner's is in {path}.", path=beside),
            bool(kept) * tr("Their figures are kept in {path}.", path=kept),
        )
        return " ".join(filter(None, said))

    def waypoints(self, outcome: Outcome) -> None:
        title, kind = tr("Save the waypoints"), tr("GPX files (*.gpx)")
        if path := self._ask(title, tr("What to clear next"), kind):
            said = tr("The waypoints are saved as {path}.", path=path)
            work = partial(salvage.write_gpx, path, outcome)
            self._worker.in_background(title, work, lambda _: self._status.setText(said))

    def layout(self, outcome: Outcome) -> None:
        if (layer := self._keeper.shown) is not None:
            project, source = self._keeper.project, self._keeper.source
            made = layout.add_layout(project, layer, outcome, source, editions.lines(outcome))
            self._iface.openLayoutDesigner(made)

    def model(self, outcome: Outcome) -> None:
        """Ask whether the model's file is to hold the plots, and save it."""
        fitted = outcome.fitted
        asked = SaveModel(self._status.window(), fitted.description, not fitted.facts.is_portable)

        def save(portable: bool, description: str) -> None:
            kind = f"{tr('Model file')} (*.json)"
            if path := self._ask(tr("Save the model"), "blowdown_model", kind):
                self._worker.in_background(
                    tr("Save the model"),
                    lambda _: save_model(fitted, path, portable, description),
                    lambda _: self._status.setText(tr("The model is saved as {path}.", path=path)),
                )

        asked.accepted.connect(lambda: save(asked.portable.isChecked(), asked.description.text()))
        asked.open()

    def _ask(self, title: str, stem: str, kind: str) -> Path | None:
        last = self._keeper.last
        with self._worker.reporting_errors():
            model_file = last.choices.model_file if last else ""
            return spare_inputs(ask_to_save(self._status.window(), title, stem, kind), model_file)
        return None

    def _opening(self, path: Path, message: str) -> Then:
        """Return a callback that shows the message, and opens the file in its own program."""

        def saved(_: object) -> None:
            self._status.setText(message)
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

        return saved


def spare_inputs(path: Path | None, model_file: str = "") -> Path | None:
    """Return where the user wants to save, unless that is the model file or a layer needs it."""
    sources = (source_parts(each) for each in QgsProject.instance().mapLayers().values())
    for file in filter(None, [model_file, *(each.get("path") for each in sources)]):
        if path and (are_one_file(str(path), file) or is_part_of(str(path), file)):
            raise refusal(
                "“{path}” holds data of this project, which would be lost. Choose another place.",
                path=path,
            )
    return path


def with_title(outcome: Outcome, now: Settings) -> Outcome:
    """Give an outcome the present title, date and author, which need no new run."""
    typed = {name: getattr(now, name) for name in ("title", "storm_date", "author")}
    settings = replace(outcome.settings, **typed)
    if settings == outcome.settings:
        return outcome
    record = [line for line in outcome.record if line[0].lower() not in typed]
    return replace(outcome, settings=settings, record=record)
