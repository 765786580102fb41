"""The main window, which connects the form, the run and the results, and shows their state."""

from __future__ import annotations

import html
from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsSettings
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QDialog

from ..layers.language import tr
from ..layers.write.outcome import Outcome
from . import tools
from .delivery import Delivery
from .example import Example
from .exports import Exports, with_title
from .form.choices import Choices
from .form.form import Form
from .keeper import Keeper, Use
from .offers import Offers
from .parts import keyboard, widgets
from .parts.guide import Guide
from .parts.questions import Question
from .parts.task import Worker
from .plan import PlanDialog
from .results import Results

STATISTICS = "blowdown/statistics"  # in the user's settings: whether the switch is on
PROBLEM_LOOK = "QLabel { background: #fde7e4; color: #7a1b10; border-radius: 4px; padding: 8px; }"
QUESTION_LOOK = "QLabel { font-weight: bold; }"


class Dialog(QDialog):
    """The pages of inputs and results, above a message and the buttons."""

    def __init__(self, iface: QgisInterface) -> None:
        """Build the window, connect its parts, and show the results that the project holds."""
        super().__init__(iface.mainWindow())
        widgets.load("dialog", self)
        self.setWindowIcon(QIcon(str(widgets.FOLDER.parent / "icon.svg")))
        project = QgsProject.instance()
        self.form, self.results = Form(project), Results()
        self.input_page.setWidget(self.form)
        self.pages.addTab(self.results, tr("Results"))
        self._problem = ""
        self._done = ""  # what the last click did, until the next run
        self._problem_with = Choices()  # it is shown until these change
        self._recheck = QTimer(self, singleShot=True, timeout=self._follow_project)
        self.worker = worker = Worker(self, self._complain)
        self.keeper = keeper = Keeper(project, worker, self.results, self._refresh)
        self._delivery = Delivery(iface, worker, keeper, self._recheck.start)
        self._example = Example(iface, worker, self.form, partial(self._turn_to, self.input_page))
        self.offers = Offers(self.offer_row, self._run_with)
        exports = Exports(iface, worker, keeper, self.results)

        self.statistics = QCheckBox(tr("Statistician's options"))
        self.statistics.setToolTip(
            tr("Shows the statistical model, its parameters, and tools such as cross-validation")
        )
        self.statistics.setChecked(QgsSettings().value(STATISTICS, False, bool))
        self.pages.setCornerWidget(self.statistics)
        self.tools_button.setMenu(tools.menu(self.form, self))
        for signal, slot in (
            (self.run_button.clicked, self._run),
            (self.statistics.toggled, self._show_statistics),
            (self.close_button.clicked, self.reject),
            (self.cancel_button.clicked, worker.cancel),
            (self.example_button.clicked, self._example.make),
            (self.help_button.clicked, lambda: Guide(self).show()),
            (self.keep_button.clicked, self._keep_earlier_results),
            (self.form.mark_button.clicked, self._mark_finished),
            (self.results.mark_button.clicked, self._mark_finished),
            (self.form.changed, self._inputs_changed),
            (worker.busyChanged, self._refresh),
            (worker.progressed, self.progress.setValue),
            *self._project_signals(),
        ):
            signal.connect(slot)
        self._uses: dict[Any, Use] = {
            self.new_layer_button: self._delivery.add_as_new_layer,
            self.overwrite_button: partial(self._delivery.write, overwrite=True),
            self.results.report_button: exports.report,
            self.results.workbook_button: exports.workbook,
            self.results.statements_button: exports.statements,
            self.results.gpx_button: exports.waypoints,
            self.results.layout_button: exports.layout,
            self.results.model_button: exports.model,
            self.results.plan_button: lambda it: PlanDialog(it, self).open(),
        }
        for button, use in self._uses.items():
            button.clicked.connect(partial(self._use_outcome, use))
        self._show_statistics(self.statistics.isChecked())
        self._recall_results()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return keyboard.tab(self, forward)

    def reject(self) -> None:
        self.worker.cancel()
        if not self.form.why_not_ready():
            self.form.keep_choices()
        super().reject()

    def shut_down(self) -> None:
        """Stop all work and let go of the project, as the plugin is being unloaded."""
        for worker in self.findChildren(Worker):
            worker.cancel(wait=True)
        for signal, slot in self._project_signals():
            signal.disconnect(slot)
        self.keeper.save()
        self.keeper.forget()
        self.hide()
        self.deleteLater()

    def _run(self) -> None:
        def estimated(outcome: Outcome) -> None:
            self._turn_to(self.results)
            self._make_room()
            self._delivery.deliver(outcome, as_new_layer=choices.new_layer and not choices.parcels)

        choices = self.form.choices_for_run()
        self.keeper.run(choices, estimated)

    def _run_with(self, option: str, value: object) -> None:
        widgets.set_value(getattr(self.form, option), value)
        self.run_button.click()

    def _show_statistics(self, is_on: bool) -> None:
        QgsSettings().setValue(STATISTICS, is_on)
        self.tools_button.setVisible(is_on)
        self.form.show_statistics(is_on)
        self.results.show_statistics(is_on)

    def _mark_finished(self) -> None:
        self._complain("")
        with self.worker.reporting_errors():
            self._done = self.form.mark_finished()
            self.keeper.outdate()
        self._refresh()

    def _keep_earlier_results(self) -> None:
        self._problem = ""
        self.keeper.go_back()
        self._turn_to(self.results if self.keeper.last else self.input_page)

    def _use_outcome(self, use: Use, *_: object) -> None:
        self._complain("")
        self.keeper.with_outcome(lambda it: use(with_title(it, self.form.settings)))

    def _turn_to(self, page: object) -> None:
        self._refresh()
        self.pages.setCurrentWidget(page)

    def _make_room(self) -> None:
        """Make the window tall enough for all of the results, as far as the screen allows."""
        frame = self.frameGeometry()
        monitor = QApplication.screenAt(frame.center()) or QApplication.primaryScreen()
        screen = monitor.availableGeometry()
        lacking = self.results.hidden_height + 3 * self.fontMetrics().height()  # and the status
        more = min(lacking, screen.height() - frame.height())
        if more > 0:
            self.resize(self.width(), self.height() + more)
            self.move(frame.x(), min(frame.y(), screen.bottom() - frame.height() - more + 1))

    # Following the project

    def _project_signals(self) -> list[tuple[Any, Any]]:
        project = self.keeper.project
        return [
            (project.layersWillBeRemoved["QStringList"], self._before_removal),
            (project.layersRemoved, self._after_layer_change),
            (project.layersAdded, self._after_layer_change),
            (project.cleared, self._project_closed),
            (project.readProject, self._project_opened),
            (project.writeProject, self._project_saving),
        ]

    def _before_removal(self, ids: list[str]) -> None:
        if self.worker.is_busy and set(ids).intersection(self.worker.layers):
            self.worker.cancel()
            self._complain(tr("The run was stopped, since one of its layers was removed."))

    def _after_layer_change(self) -> None:
        self.form.layers.list_predictors()
        self._recheck.start(0)

    def _follow_project(self) -> None:
        self.form.layers.guess()
        self.keeper.notice_undo()

    def _project_closed(self) -> None:
        for worker in self.findChildren(Worker):
            worker.cancel()
        for window in self.findChildren((PlanDialog, Question)):
            window.reject()
        self._problem = self._done = ""
        self._project_opened()

    def _project_opened(self) -> None:
        self.form.recall()
        self._recall_results()

    def _project_saving(self) -> None:
        self.form.save()
        self.keeper.save()
        if not self.worker.is_busy:
            self._delivery.bring_pieces_home()

    def _recall_results(self) -> None:
        self.keeper.recall()
        self._turn_to(self.results if self.keeper.last else self.input_page)

    # Showing the state

    def _inputs_changed(self) -> None:
        is_question = self.keeper.outcome is not None and self.keeper.shown is None
        if not is_question and self.form.choices != self._problem_with:
            self._problem = ""
        self._refresh()

    def _complain(self, problem: str) -> None:
        self._problem, self._problem_with = problem, self.form.choices
        self._refresh()

    def _refresh(self) -> None:
        """Enable and show the buttons that can be used now, and show the problem or the advice."""
        is_busy, missing = self.worker.is_busy, self.form.why_not_ready()
        has_results, outcome = self.keeper.last is not None, self.keeper.outcome
        can_run, is_shown = not is_busy and not missing, self.keeper.shown is not None
        if is_busy:
            self._problem = self._done = ""
        self.working.setVisible(is_busy)
        self.run_button.setEnabled(can_run)
        self.run_button.setToolTip(html.escape(missing))
        self.tools_button.setEnabled(can_run)
        for widget in (self.form, self.example_button, self.results.mark_button, *self._uses):
            widget.setEnabled(not is_busy)
        self.results.layout_button.setEnabled(is_shown and not is_busy)
        self.pages.setTabEnabled(1, has_results)
        is_held_back = self.keeper.is_held_back and not is_busy
        can_ask = can_run and not (self._problem or self._done)
        question = self.offers.show(outcome.warnings if outcome and can_ask else ())

        advice = missing or self._done or question or ("" if has_results else self._example.hint)
        self.message.setText("" if is_busy else self._problem or advice)
        look = QUESTION_LOOK if question else ""
        self.message.setStyleSheet(PROBLEM_LOOK if self._problem else look)
        self.message.setVisible(bool(self.message.text()))
        is_unwritten = has_results and not is_shown and not is_busy
        self.new_layer_button.setVisible(is_unwritten)
        self.keep_button.setVisible(is_held_back)
        can_overwrite = is_unwritten and self._delivery.can_overwrite()
        self.overwrite_button.setVisible(can_overwrite or is_held_back)
        self.overwrite_button.setText(
            tr("Overwrite these fields") if can_overwrite else tr("Replace them")
        )
