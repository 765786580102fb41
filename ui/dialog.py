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
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QApplication, QDialog

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Message, Rank, listing
from ..cos_engine.model import fit_of
from ..jobs import example
from ..layers.language import tr, translate
from ..layers.settings import Settings
from ..layers.style import styles
from ..layers.write import explanation, writeback
from ..layers.write.outcome import Outcome
from ..layers.write.output import Output
from . import last_run, placing, tools, widgets
from .choices import Choices
from .form import BORROWED_ERROR, Form
from .last_run import LastRun
from .papers import Papers
from .parts import keyboard
from .parts.guide import Guide
from .parts.questions import Question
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
        self.papers = papers = Papers(iface, self.worker, self)
        self.last: LastRun | None = None
        self.outcome: Outcome | None = None  # of that run; in a reopened project, made on demand
        self._in_use: set[str] = set()  # the ids of the layers that the current work needs
        self._watches: list[Watch] = []
        self._problem = ""
        self._problem_with = Choices()  # it is shown until these change
        self._hint = self._hint_for = ""  # shown while the example's blowdowns are chosen
        self._example: Choices | None = None  # while its plots are chosen
        self._layers_changed = QTimer(self, singleShot=True, timeout=self._follow_project)

        self.tools_button.setMenu(tools.menu(self.form, self))
        for signal, slot in (
            (self.run_button.clicked, self._run),
            (self.close_button.clicked, self.reject),
            (self.cancel_button.clicked, self._cancel),
            (self.example_button.clicked, self._try_example),
            (self.help_button.clicked, lambda: Guide(self).show()),
            (self.borrow_button.clicked, self._borrow),
            (self.overwrite_button.clicked, self._overwrite),
            (papers.said, self.results.status.setText),
            (papers.failed, self._complain),
            (self.form.changed, self._inputs_changed),
            (self.worker.busyChanged, self._refresh),
            (self.worker.progressed, self.progress.setValue),
            *self._project_signals(),
        ):
            signal.connect(slot)
        self._uses = {
            self.new_layer_button: self._add_as_new_layer,
            self.results.report_button: papers.report,
            self.results.workbook_button: papers.workbook,
            self.results.statements_button: lambda it: papers.statements(it, lambda: self._shown),
            self.results.layout_button: lambda it: papers.layout(it, self._shown, self._source),
            self.results.model_button: papers.model,
            self.results.plan_button: lambda it: PlanDialog(it, self._project, self).open(),
        }
        for button, use in self._uses.items():
            button.clicked.connect(partial(self._with_outcome, use))
        self._recall_results()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return keyboard.tab(self, forward)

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
        self._keep_results()
        self._unwatch()
        self.outcome = self.last = None
        self.hide()
        self.deleteLater()

    @property
    def _source(self) -> QgsVectorLayer | None:
        """Where the last run's polygons came from."""
        return self._project.mapLayer(self.last.choices.blowdowns if self.last else "")

    @property
    def _shown(self) -> QgsVectorLayer | None:
        """And where its results went."""
        return self._project.mapLayer(self.last.shown_in if self.last else "")

    # Running

    def _run(self) -> None:
        choices = self.form.order()
        try:
            work = choices.job(self._project)
        except BlowdownError as error:
            self._complain(explained(error))
            return
        self._in_use, self._problem = choices.layers, ""
        self.outcome = self.last = None
        self._unwatch()
        layer = self._project.mapLayer(choices.blowdowns)
        ids = layer.selectedFeatureIds() if choices.selected_only else None
        self._watch(layer, choices.settings, ids)
        if choices.parcels:
            self._watch(self._project.mapLayer(choices.parcels), choices.settings, None)
        then = partial(self._estimated, choices, ids)
        self.worker.in_background(tr("Estimating timber loss"), work, then, self._complain)

    def _borrow(self) -> None:
        self.form.shared_error.setValue(BORROWED_ERROR)
        self.run_button.click()

    def _estimated(self, choices: Choices, ids: list[int] | None, outcome: Outcome) -> None:
        self.outcome, self.last = outcome, LastRun.of(choices, ids, outcome)
        self.last.is_outdated = not self._watches  # by an edit during the run
        self._present(self.last)
        self._make_room()
        layer, new_layer = self._source, choices.new_layer or choices.parcels
        if new_layer or layer is None or not layer.isSpatial():  # QGIS draws no collections
            self._add_as_new_layer(outcome)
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

    def _present(self, last: LastRun) -> None:
        self.results.present(last.summary)
        self._warn()
        self._refresh()
        self.pages.setCurrentWidget(self.results)

    def _make_room(self) -> None:
        """For all of the results, as far as the screen allows."""
        frame = self.frameGeometry()
        monitor = QApplication.screenAt(frame.center()) or QApplication.primaryScreen()
        screen = monitor.availableGeometry()
        lacking = self.results.hidden_height + 3 * self.fontMetrics().height()  # and the status
        more = min(lacking, screen.height() - frame.height())
        if more > 0:
            self.resize(self.width(), self.height() + more)
            self.move(frame.x(), min(frame.y(), screen.bottom() - frame.height() - more + 1))

    def _overwrite(self) -> None:
        layer = self._source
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

    def _add_as_new_layer(self, outcome: Outcome) -> None:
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
        if self.last:
            self.last.shown_in, self.last.watched = layer.id(), []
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
        if self.last:
            self.last.is_outdated = True
        self._warn()

    def _warn(self, *further: str) -> None:
        """The report and the layout take their warnings from the outcome too."""
        if self.last is None:
            return
        message = tr(
            "Out of date: the polygons or their results have changed since this run. Run again."
        )
        mark = [Message("results.out_of_date", message, Rank.GRAVE)] * self.last.is_outdated
        if mark and self.outcome and message not in self.outcome.warnings:
            self.outcome = replace(self.outcome, warnings=[*mark, *self.outcome.warnings])
        self.results.warn([*mark, *self.last.summary.warnings, *further], self.last.is_outdated)

    # Results that are saved with the project

    def _keep_results(self) -> None:
        if self.last:
            states = (each.state() for each in self._watches)
            self.last.watched = self.last.watched or list(filter(None, states))
            self.last.write(self._project)
        elif LastRun.read(self._project):
            self._project.removeEntry(*last_run.ENTRY)

    def _recall_results(self) -> None:
        self._unwatch()
        self.outcome, self.last = None, LastRun.read(self._project)
        try:
            if last := self.last:
                self._watch_again(last)
                self._present(last)
                self.results.status.setText(tr("These results were saved with the project."))
        except (AttributeError, LookupError, TypeError, ValueError):  # edited by hand
            self._unwatch()
            self.last = None
        self._refresh()

    def _watch_again(self, last: LastRun) -> None:
        shown = self._shown
        if shown is not None and shown is not self._source and not shown.featureCount():
            last.watched = [each for each in last.watched if each["layer"] != last.shown_in]
            last.shown_in = ""  # a temporary layer has lost its features
        for state in last.watched:
            if (layer := self._project.mapLayer(state["layer"])) is not None:
                self._watches.append(Watch(layer, state["fields"], state["ids"], self._outdate))
                last.is_outdated |= self._watches[-1].state() != state

    def _with_outcome(self, use: Callable[[Outcome], object], *_: object) -> None:
        """A run has no random noise, so a reopened project's can be made again."""
        last, self._problem = self.last, ""
        if self.outcome:
            self._in_use = set()
            self._refresh()
            use(_titled(self.outcome, self.form.settings))
        elif last:

            def repeated(outcome: Outcome) -> None:
                if last.is_same(outcome):
                    self.outcome = outcome
                    self._warn()
                    self._with_outcome(use)
                else:
                    self._outdate()
                    self._complain(tr("The inputs no longer give these results. Run again."))

            try:
                work = last.choices.job(self._project, last.selection)
            except BlowdownError as error:
                self._complain(explained(error))
                return
            self._in_use = last.choices.layers
            self.worker.in_background(tr("Estimating timber loss"), work, repeated, self._complain)

    # The example

    def _try_example(self) -> None:
        def made(storm: example.Example) -> None:
            layers = placing.add_example(self._iface, storm)
            ids = {key.lower(): layers[key].id() for key in ("CHM", "PLOTS", "BLOWDOWNS")}
            choices, self._example = Choices(storm.settings, **ids), None  # type: ignore[arg-type]
            self.form.choose(choices)
            self._example = choices
            self.pages.setCurrentWidget(self.input_page)
            self._hint = f"{tr('The example is ready: press Run.')} {storm.truth}"
            self._hint_for = ids["blowdowns"]
            self._refresh()

        folder = Path(QgsApplication.qgisSettingsDirPath()) / "blowdown_example"
        self._in_use, self._problem = set(), ""
        work = partial(example.write_example, folder)
        self.worker.in_background(tr("Making an example storm"), work, made, self._complain)

    def _leave_example(self) -> None:
        """Its made-up prices must not value anybody's real timber."""
        choices = self.form.choices
        if self._example and (choices.model_file or choices.plots != self._example.plots):
            made_up, self._example = self._example.settings, None
            for name in ("prices", "currency", "harvest_factor"):
                if name == "prices" or getattr(choices.settings, name) == getattr(made_up, name):
                    widgets.set_value(getattr(self.form, name), getattr(Settings, name))

    # Following the form and the project

    def _project_signals(self) -> list[tuple[Any, Callable[..., None]]]:
        return [
            (self._project.layersWillBeRemoved["QStringList"], self._before_removal),
            (self._project.layersRemoved, self._after_layer_change),
            (self._project.layersAdded, self._after_layer_change),
            (self._project.cleared, self._forget),
            (self._project.readProject, self._recall),
            (self._project.writeProject, self._keep_results),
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
        layer = self._shown
        if (
            self.last
            and layer is not None
            and layer.isValid()
            and layer.fields().lookupField("loss_med") < 0
        ):
            styles.hide_loss(layer)
            self.results.status.setText(tr("The results were taken out of the layer again."))
            self.last.shown_in = ""
            self._outdate()
        self._refresh()

    def _forget(self) -> None:
        for worker in self.findChildren(Worker):
            worker.cancel()
        for window in self.findChildren(QDialog):
            if isinstance(window, (PlanDialog, Question)):
                window.reject()
        self._problem = ""
        self._recall()

    def _recall(self) -> None:
        self.form.choose(Choices.read(self._project))
        self._recall_results()

    def _inputs_changed(self) -> None:
        self._leave_example()
        is_settled = self.outcome is None or self._shown is not None  # or the problem is a question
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
        for widget in (self.form, self.example_button, *self._uses):
            widget.setEnabled(not is_busy)
        self.tools_button.setEnabled(not is_busy and not obstacle)
        is_shown = self._shown is not None
        for button in (self.results.layout_button, self.results.statements_button):
            button.setEnabled(is_shown and not is_busy)
        self.pages.setTabEnabled(1, self.last is not None)
        is_asked = bool(self.outcome and _is_borrowed(self.outcome))
        self.borrow_button.setVisible(is_asked and not is_busy and not obstacle)

        is_example = self.last is None and self.form.choices.blowdowns == self._hint_for
        advice = obstacle or (self._hint if is_example else "")
        self.message.setText(self._problem or ("" if is_busy else advice))
        self.message.setStyleSheet(PROBLEM_LOOK if self._problem else "")
        self.message.setVisible(bool(self.message.text()))
        is_homeless = self.last is not None and not is_shown and not is_busy
        self.new_layer_button.setVisible(is_homeless)
        self.overwrite_button.setVisible(is_homeless and self._can_overwrite())

    def _can_overwrite(self) -> bool:
        layer = self._source
        if layer is None or self.outcome is None or not self.last or self.last.choices.parcels:
            return False
        columns = self.outcome.columns
        return bool(writeback.clashes(layer, columns)) and writeback.can_overwrite(layer, columns)


def _titled(outcome: Outcome, now: Settings) -> Outcome:
    """A title and an author change no number, and so need no new run."""
    settings = replace(outcome.settings, title=now.title, author=now.author)
    if settings == outcome.settings:
        return outcome
    record = [line for line in outcome.record if line[0] not in ("TITLE", "AUTHOR")]
    return replace(outcome, settings=settings, record=record)


def _is_borrowed(outcome: Outcome) -> bool:
    """Whether the engine has advised a shared error, for a model from another forest."""
    distant = translate(
        "Most of the blowdown area lies {distance} km or more from the plots. The intervals "
        "hold only if the forest there is like theirs. Measure some plots there, or enter a "
        "shared error: 25% is the advice for a borrowed model."
    ).rpartition("}")[2]
    return not explanation.shared_error(outcome) and (
        fit_of(outcome.fitted.model).is_portable
        or any(each.endswith(distant) for each in outcome.warnings)
    )
