"""The dialog that answers “how many more plots, and where?”."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QDialog, QFileDialog, QWidget

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import limits, number
from ..cos_engine.model import fit_of
from ..jobs import plan_plots
from ..jobs.inputs import assumptions_of
from ..layers.compat import LayerFilter
from ..layers.language import tr
from ..layers.read.features import Source
from ..layers.style import styles
from ..layers.write.columns import claim
from ..layers.write.outcome import Outcome
from . import placing, widgets
from .parts import keyboard
from .parts.curve import Curve
from .task import Worker

USUAL_GOAL = 5.0
USUAL_COUNT = 10
USUAL_AREA = 500.0  # m², for a model that has no plots to go by


class PlanDialog(QDialog):
    """Plans as many plots as there may be, once: the best ten are the first ten of those."""

    def __init__(self, outcome: Outcome, project: QgsProject, parent: QWidget) -> None:
        super().__init__(parent)
        widgets.load("plan", self)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        room = QApplication.primaryScreen().availableSize().height() - 40
        self.resize(self.width(), min(self.height(), room))
        self._outcome, self._project = outcome, project
        self.proposal: plan_plots.Proposal | None = None
        self._added = ""  # the id of the layer that the next one replaces
        self.worker, self.curve = Worker(self), Curve()
        self.curve_place.addWidget(self.curve)

        fit = fit_of(outcome.fitted.model)
        areas = [USUAL_AREA] if fit.is_portable else fit.survey.outlines.areas
        self.radius.setValue(float(np.sqrt(np.median(areas) / np.pi)))
        self.min_height.setValue(self.min_height.minimum())
        self.goal.setValue(USUAL_GOAL)
        for box in (self.radius, self.min_height, self.goal):
            box.setClearValue(box.value())
            box.setMinimumHeight(box.fontMetrics().height() + 13)  # dark themes cut commas off
        for box in (self.allowed, self.regions):
            box.setFilters(LayerFilter.PolygonLayer)
            box.setAllowEmptyLayer(True)
            box.setCurrentIndex(0)
        keyboard.accept_both_marks(self)
        widgets.show_row(self, "zones", outcome.fitted.has_regions)

        for signal, slot in (
            (self.regions.layerChanged, self.region_field.setLayer),
            (self.plan_button.clicked, self._plan),
            (self.cancel_button.clicked, lambda: self.worker.cancel()),
            (self.close_button.clicked, self.reject),
            (self.add_button.clicked, self._add_to_map),
            (self.gpx_button.clicked, self._save_gpx),
            (self.goal.valueChanged, self._answer),
            (self.count.valueChanged, self._refresh),
            (self.worker.busyChanged, self._refresh),
            (self.worker.progressed, self.progress.setValue),
        ):
            signal.connect(slot)
        self._plan()

    def reject(self) -> None:
        self.worker.cancel(wait=True)  # the next task may read the same rasters
        super().reject()

    def _plan(self) -> None:
        allowed, regions = (
            None if box.currentLayer() is None else Source.of(box.currentLayer())
            for box in (self.allowed, self.regions)
        )
        is_set = self.min_height.value() > self.min_height.minimum()
        terms = plan_plots.Terms(
            limits.PLANNED_PLOTS.most,
            self.radius.value(),
            self.min_height.value() if is_set else None,
            self._outcome.level,
            allowed,
            regions,
            self.region_field.currentField(),
            assumptions_of(self._outcome.settings, self._outcome.table),
        )
        self.proposal = None
        self.answer.clear()
        work = partial(plan_plots.propose, self._outcome.fitted, self._outcome.geometries, terms)
        self.worker.in_background(
            tr("Planning more plots"), work, self._planned, self.answer.setText
        )

    def _planned(self, proposal: plan_plots.Proposal) -> None:
        self.proposal = proposal
        self.count.setMaximum(len(proposal.plan.widths))
        self._answer()

    def _answer(self) -> None:
        if self.proposal:
            self.answer.setText(self.proposal.answer(self.goal.value()))
            self.count.setValue(self.proposal.needed(self.goal.value()) or USUAL_COUNT)
        self._refresh()

    def _refresh(self) -> None:
        self.working.setVisible(self.worker.is_busy)
        self.plan_button.setEnabled(not self.worker.is_busy)
        for widget in (self.count, self.add_button, self.gpx_button):
            widget.setEnabled(self.proposal is not None)
        warnings = _warnings(self.proposal) if self.proposal else []
        if self.proposal and self._outcome.loss.receipts:
            warnings.append(tr("The plan leaves out the receipts, so its intervals are wider."))
        self.warnings.setText("\n".join(f"⚠ {line}" for line in warnings))
        self.warnings.setVisible(bool(warnings))
        margins = self.proposal.margins.tolist() if self.proposal else []
        self.curve.plot(margins, self.goal.value(), self.count.value())

    def _add_to_map(self) -> None:
        if self.proposal:
            output = self.proposal.output(self.count.value())
            try:
                layer = output.layer(tr("Planned plots"))
            except BlowdownError as error:
                self.answer.setText(str(error))
                return
            claim(layer, output.columns)
            styles.show_plan(layer)
            if self._project.mapLayer(self._added) is not None:
                self._project.removeMapLayer(self._added)
            placing.add_on_top(self._project, layer)
            self._added = layer.id()

    def _save_gpx(self) -> None:
        suggestion = Path(self._project.homePath() or Path.home()) / f"{tr('Planned plots')}.gpx"
        name, _ = QFileDialog.getSaveFileName(
            self, tr("Save the waypoints"), str(suggestion), tr("GPX files (*.gpx)")
        )
        if name and self.proposal:
            try:
                path = Path(name if Path(name).suffix else f"{name}.gpx")
                self.proposal.write_gpx(path, self.count.value())
            except BlowdownError as error:
                self.answer.setText(str(error))


def _warnings(proposal: plan_plots.Proposal) -> list[str]:
    """The user has asked for no number of plots, so it is no fault if there is room for fewer."""
    room = tr(
        "There is room for only {found} of the {count} plots.",
        found=number(len(proposal.plan.widths)),
        count=number(proposal.terms.count),
    )
    return [each for each in proposal.plan.warnings if each != room]
