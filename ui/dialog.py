"""The main dialog: from the form, through the task, to the layer and the results."""

from __future__ import annotations

import html
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QDialog, QFileDialog

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Grave, listing
from ..jobs import example
from ..jobs.estimate import estimate_loss
from ..layers import requirements
from ..layers.language import tr
from ..layers.settings import Settings
from ..layers.style import layout, styles
from ..layers.write import writeback
from ..layers.write.outcome import Outcome
from ..layers.write.output import Output
from . import placing, tools, widgets
from .choices import Choices
from .form import Form
from .plan import PlanDialog
from .results import Results
from .task import Worker, explained
from .watch import Watch

PROBLEM_LOOK = "QLabel { background: #fde7e4; color: #7a1b10; border-radius: 4px; padding: 8px; }"


class Dialog(QDialog):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(iface.mainWindow())
        widgets.load("dialog", self)
        self.setWindowIcon(QIcon(str(Path(__file__).parent.parent / "icon.svg")))
        self._iface, self._project = iface, QgsProject.instance()
        self.form, self.results, self.worker = Form(self._project), Results(), Worker(self)
        self.input_page.setWidget(self.form)
        self.pages.addTab(self.results, tr("Results"))
        self.outcome: Outcome | None = None
        self._in_use: set[str] = set()  # the ids of the layers that the current work needs
        self._source_id = self._shown_id = ""  # where the polygons came from, and where they went
        self._watches: list[Watch] = []
        self._is_outdated = False
        self._problem = ""
        self._problem_with = Choices()  # it is shown until these change
        self._hint = self._hint_for = ""  # shown while the example's blowdowns are chosen
        self._layers_changed = QTimer(self, singleShot=True, timeout=self._follow_project)

        self.tools_button.setMenu(tools.menu(self.form, self))
        for signal, slot in (
            (self.run_button.clicked, self._run),
            (self.close_button.clicked, self.reject),
            (self.cancel_button.clicked, self._cancel),
            (self.example_button.clicked, self._try_example),
            (self.new_layer_button.clicked, self._add_as_new_layer),
            (self.overwrite_button.clicked, self._overwrite),
            (self.results.report_button.clicked, self._save_report),
            (self.results.layout_button.clicked, self._open_layout),
            (self.results.plan_button.clicked, self._plan),
            (self.form.changed, self._inputs_changed),
            (self.worker.busyChanged, self._refresh),
            (self.worker.progressed, self.progress.setValue),
            *self._project_signals(),
        ):
            signal.connect(slot)
        self._refresh()

    def reject(self) -> None:
        self._cancel()
        if not self.form.obstacle():
            self.form.settle()
        super().reject()

    def shut_down(self) -> None:
        """The plugin is being unloaded."""
        for worker in self.findChildren(Worker):
            worker.cancel(wait=True)
        for signal, slot in self._project_signals():
            signal.disconnect(slot)
        self._unwatch()
        self.outcome = None
        self.hide()
        self.deleteLater()

    # Running

    def _run(self) -> None:
        try:
            inputs = self.form.inputs()
        except BlowdownError as error:
            self._complain(explained(error))
            return
        choices = self.form.settle()
        self._in_use = {
            choices.chm,
            choices.terrain,
            choices.plots,
            choices.blowdowns,
            *choices.predictors,
        }
        self._source_id, self._shown_id, self.outcome, self._problem = (
            choices.blowdowns,
            "",
            None,
            "",
        )
        self._is_outdated = False
        self._unwatch()
        layer = self._project.mapLayer(choices.blowdowns)
        ids = layer.selectedFeatureIds() if choices.selected_only else None
        self._watch(layer, inputs.settings, ids)
        work, then = partial(estimate_loss, inputs), partial(self._estimated, choices.new_layer)
        self.worker.in_background(tr("Estimating timber loss"), work, then, self._complain)

    def _estimated(self, new_layer: bool, outcome: Outcome) -> None:
        self.outcome = outcome
        self.results.present(outcome)
        self._warn()
        self._refresh()
        self.pages.setCurrentWidget(self.results)
        layer = self._project.mapLayer(self._source_id)
        if new_layer or layer is None or not layer.isSpatial():  # QGIS draws no collections
            self._add_as_new_layer()
        elif names := writeback.clashes(layer, outcome.columns):
            question = tr(
                "The layer “{name}” has fields that Blowdown did not write, "
                "but whose names it needs: {names}. Nothing has been written yet.",
                name=layer.name(),
                names=listing(names),
            )
            self._complain(question)
        else:
            self._write(layer, outcome, overwrite=False)

    def _overwrite(self) -> None:
        layer = self._project.mapLayer(self._source_id)
        if layer is not None and self.outcome:
            self._write(layer, self.outcome, overwrite=True)

    def _write(self, layer: QgsVectorLayer, outcome: Outcome, overwrite: bool) -> None:
        ids = [each.id() for each in outcome.table.features]
        is_part = outcome.table.source.selection and min(ids) >= 0  # unsaved ones may get new ids
        counted = ids if is_part else None

        def written(_: object) -> None:
            self._watch(layer, outcome.settings, counted, "loss_med", "loss_lo", "loss_hi")
            status = tr("The results are saved in the layer “{name}”.", name=layer.name())
            if layer.isEditable():
                status = tr(
                    "The results are among your unsaved edits of “{name}”.", name=layer.name()
                )
                layer.updatedFields.connect(self._layers_changed.start)  # as by an undo
            self._show(layer, outcome, status)

        def failed(reason: str) -> None:
            self._watch(layer, outcome.settings, counted)
            self._complain(f"{reason} {tr('The results were not written to the layer.')}")

        self._in_use, self._problem = {layer.id()}, ""
        self._unwatch()
        steps = placing.undrawn(self._iface, writeback.write(layer, outcome, overwrite=overwrite))
        self.worker.in_steps(tr("Writing the results"), steps, written, failed)

    def _add_as_new_layer(self) -> None:
        outcome = self.outcome
        if outcome is None:
            return

        output = Output.extending(outcome.table, outcome.columns).for_format()

        def made(layer: QgsVectorLayer) -> None:
            placing.add_on_top(self._project, layer)
            self._watch(layer, outcome.settings, None, "loss_med", "loss_lo", "loss_hi")
            self._warn(*output.warnings)
            status = tr(
                "The results are in the temporary layer “{name}”. Save it to keep them.",
                name=layer.name(),
            )
            self._show(layer, outcome, status)

        self._in_use, self._problem = set(), ""
        self.worker.in_steps(
            tr("Writing the results"), placing.new_layer(output), made, self._complain
        )

    def _show(self, layer: QgsVectorLayer, outcome: Outcome, status: str) -> None:
        self._shown_id = layer.id()
        self.results.status.setText(status)
        self._refresh()
        try:
            placing.show(self._iface, layer, outcome)
        except Exception as error:  # the numbers are safe by now, and matter more
            self._complain(f"{tr('The layer could not be styled.')} {explained(error)}")

    def _cancel(self) -> None:
        self.worker.cancel()

    # Totals that no longer belong to the polygons

    def _watch(
        self, layer: QgsVectorLayer, settings: Settings, ids: list[int] | None, *results: str
    ) -> None:
        fields = (*settings.polygon_fields, *results)
        self._watches.append(Watch(layer, fields, ids, self._outdate))

    def _unwatch(self) -> None:
        while self._watches:
            self._watches.pop().stop()

    def _outdate(self) -> None:
        self._unwatch()
        self._is_outdated = True
        self._warn()

    def _warn(self, *further: str) -> None:
        """The report and the layout take their warnings from the outcome too."""
        if self.outcome is None:
            return
        message = tr(
            "Out of date: the polygons or their results have changed since this run. Run again."
        )
        warnings = [*[Grave(message)] * self._is_outdated, *self.outcome.warnings]
        if self._is_outdated and message not in self.outcome.warnings:
            self.outcome = replace(self.outcome, warnings=warnings)
        self.results.warn([*warnings, *further], self._is_outdated)

    # Other buttons

    def _try_example(self) -> None:
        def made(storm: example.Example) -> None:
            layers = placing.add_example(self._iface, storm)
            settings = Settings.fresh(
                volume_field="volume", radius_field="radius", group_field="district"
            )
            ids = {key.lower(): layers[key].id() for key in ("CHM", "PLOTS", "BLOWDOWNS")}
            self.form.choose(Choices(settings, **ids))  # type: ignore[arg-type]
            self.pages.setCurrentWidget(self.input_page)
            self._hint = f"{tr('The example is ready: press Run.')} {storm.truth}"
            self._hint_for = ids["blowdowns"]
            self._refresh()

        folder = Path(QgsApplication.qgisSettingsDirPath()) / "blowdown_example"
        self._start(tr("Making an example storm"), partial(example.write_example, folder), made)

    def _save_report(self) -> None:
        if problem := requirements.missing(requirements.REPORT):
            self._complain(problem)
            return
        from ..report import page

        suggestion = Path(self._project.homePath() or Path.home()) / f"{tr('Timber loss')}.html"
        name, _ = QFileDialog.getSaveFileName(
            self, tr("Save the report"), str(suggestion), tr("HTML files (*.html)")
        )
        outcome = self.outcome
        if name and outcome:
            path = Path(name if Path(name).suffix else f"{name}.html")

            def saved(_: object) -> None:
                self.results.status.setText(tr("The report is saved as {path}.", path=path))
                QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

            self._start(tr("Writing the report"), partial(page.write, path, outcome), saved)

    def _open_layout(self) -> None:
        layer = self._project.mapLayer(self._shown_id)
        if layer is not None and self.outcome:
            source = self._project.mapLayer(self._source_id)
            made = layout.add_layout(self._project, layer, self.outcome, source)
            self._iface.openLayoutDesigner(made)

    def _plan(self) -> None:
        if self.outcome:
            PlanDialog(self.outcome, self._project, self).open()

    def _start(self, title: str, work: Callable[..., object], then: Callable[..., None]) -> None:
        self._in_use, self._problem = set(), ""
        self.worker.in_background(title, work, then, self._complain)

    # Following the form and the project

    def _project_signals(self) -> list[tuple[Any, Callable[..., None]]]:
        return [
            (self._project.layersWillBeRemoved["QStringList"], self._before_removal),
            (self._project.layersRemoved, self._after_layer_change),
            (self._project.layersAdded, self._after_layer_change),
            (self._project.cleared, self._forget),
            (self._project.readProject, self._recall),
        ]

    def _before_removal(self, ids: list[str]) -> None:
        if self.worker.is_busy and self._in_use.intersection(ids):
            self._cancel()
            self._complain(tr("The run was stopped, since one of its layers was removed."))

    def _after_layer_change(self) -> None:
        self.form.list_predictors()
        self._layers_changed.start(0)

    def _follow_project(self) -> None:
        self.form.guess_layers()
        layer = self._project.mapLayer(self._shown_id)
        if layer is not None and layer.fields().lookupField("loss_med") < 0:
            styles.hide_loss(layer)
            self.results.status.setText(tr("The results were taken out of the layer again."))
            self._shown_id = ""
            self._outdate()
        self._refresh()

    def _forget(self) -> None:
        for worker in self.findChildren(Worker):
            worker.cancel()
        for planner in self.findChildren(PlanDialog):
            planner.reject()
        self._unwatch()
        self.outcome, self._problem = None, ""
        self._recall()

    def _recall(self) -> None:
        self.form.choose(Choices.read(self._project))

    def _inputs_changed(self) -> None:
        is_settled = self.outcome is None or self._shown_id  # or the problem is a question
        if is_settled and self.form.choices != self._problem_with:
            self._problem = ""
        self._refresh()

    def _complain(self, problem: str) -> None:
        self._problem, self._problem_with = problem, self.form.choices
        self._refresh()

    def _refresh(self) -> None:
        is_busy, obstacle = self.worker.is_busy, self.form.obstacle()
        self.working.setVisible(is_busy)
        self.run_button.setEnabled(not is_busy and not obstacle)
        self.run_button.setToolTip(html.escape(obstacle))
        for widget in (self.form, self.example_button, self.results.report_button):
            widget.setEnabled(not is_busy)
        self.tools_button.setEnabled(not is_busy and not obstacle)
        self.results.plan_button.setEnabled(not is_busy)
        is_shown = self._project.mapLayer(self._shown_id) is not None
        self.results.layout_button.setEnabled(is_shown and not is_busy)
        self.pages.setTabEnabled(1, self.outcome is not None)

        is_example = self.outcome is None and self.form.choices.blowdowns == self._hint_for
        advice = obstacle or (self._hint if is_example else "")
        self.message.setText(self._problem or ("" if is_busy else advice))
        self.message.setStyleSheet(PROBLEM_LOOK if self._problem else "")
        self.message.setVisible(bool(self.message.text()))
        is_homeless = self.outcome is not None and not is_shown and not is_busy
        self.new_layer_button.setVisible(is_homeless)
        self.overwrite_button.setVisible(is_homeless and self._can_overwrite())

    def _can_overwrite(self) -> bool:
        layer = self._project.mapLayer(self._source_id)
        if layer is None or self.outcome is None:
            return False
        columns = self.outcome.columns
        return bool(writeback.clashes(layer, columns)) and writeback.can_overwrite(layer, columns)
