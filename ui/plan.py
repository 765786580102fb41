"""The dialog that answers “how many more plots, and where?”."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QDialog, QWidget

from ..cos_engine.frontend import limits
from ..jobs import plan_plots
from ..jobs.inputs import assumptions_of
from ..layers.compat import LayerFilter
from ..layers.language import tr
from ..layers.read.features import Source
from ..layers.style import styles
from ..layers.write.columns import mark_as_results
from ..layers.write.outcome import Outcome
from .exports import spare_inputs
from .parts import files, keyboard, widgets
from .parts.curve import Curve
from .parts.task import Worker

USUAL_GOAL = 5.0
USUAL_COUNT = 10
USUAL_AREA = 500.0  # m², for a model that has no plots to go by


class PlanDialog(QDialog):
    """Plans the greatest number of plots once, since the best ten are the first ten of those."""

    def __init__(self, outcome: Outcome, parent: QWidget) -> None:
        """Build the window with plots of the inventory's size, and start planning at once."""
        super().__init__(parent)
        widgets.load("plan", self)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        room = QApplication.primaryScreen().availableSize().height() - 40
        self.resize(self.width(), min(self.height(), room))
        self._outcome = outcome
        self.proposal: plan_plots.Proposal | None = None
        self._added = ""  # the id of the layer that the next one replaces
        self.worker, self.curve = Worker(self, self.answer.setText), Curve()
        self.curve_place.addWidget(self.curve)

        facts = outcome.fitted.facts
        areas = facts.plot_areas[: facts.plot_count] if facts.plot_count else [USUAL_AREA]
        self.radius.setValue(float(np.sqrt(np.median(areas) / np.pi)))
        widgets.set_value(self.min_height, None)
        if facts.stand_count or facts.is_portable:
            self.min_height.setSpecialValueText(tr("that of a low stand"))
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
            (self.cancel_button.clicked, self.worker.cancel),
            (self.close_button.clicked, self.reject),
            (self.add_button.clicked, self._add_to_map),
            (self.gpx_button.clicked, self._save_gpx),
            (self.tally_button.clicked, self._save_tally),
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
        """Plan anew in the background, with the radius, height and ground that are chosen."""
        allowed, regions = (
            None if box.currentLayer() is None else Source.of(box.currentLayer())
            for box in (self.allowed, self.regions)
        )
        request = plan_plots.PlanRequest(
            limits.PLANNED_PLOTS.most,
            self.radius.value(),
            widgets.value_of(self.min_height, None),
            self._outcome.level,
            allowed,
            regions,
            self.region_field.currentField(),
            assumptions_of(self._outcome.settings, self._outcome.table),
        )
        self.proposal = None
        self.answer.clear()
        work = partial(plan_plots.propose, self._outcome.fitted, self._outcome.geometries, request)
        self.worker.in_background(tr("Planning more plots"), work, self._planned)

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
        for widget in (self.count, self.add_button, self.gpx_button, self.tally_button):
            widget.setEnabled(self.proposal is not None)
        warnings = list(self._warnings(self.proposal)) if self.proposal else []
        self.warnings.setText("\n".join(f"⚠ {line}" for line in warnings))
        self.warnings.setVisible(bool(warnings))
        margins = self.proposal.margins.tolist() if self.proposal else []
        self.curve.plot(margins, self.goal.value(), self.count.value())

    def _warnings(self, proposal: plan_plots.Proposal) -> Iterator[str]:
        """Yield the plan's warnings. No number of plots was asked for, so any room will do."""
        yield from (each for each in proposal.plan.warnings if each.code != "plan.no_room")
        if self._outcome.loss.receipts:
            yield tr("The plan leaves out the receipts, so its intervals are wider.")

    def _add_to_map(self) -> None:
        """Put the chosen number of plots on the map, in place of those that were added before."""
        if self.proposal:
            with self.worker.reporting_errors():
                output = self.proposal.output(self.count.value())
                layer = output.layer(tr("Planned plots"))
                mark_as_results(layer, output.columns)
                styles.show_plan(layer)
                QgsProject.instance().removeMapLayer(self._added)
                styles.add_on_top(layer)
                self._added = layer.id()

    def _save_gpx(self) -> None:
        title, kind = tr("Save the waypoints"), tr("GPX files (*.gpx)")
        self._save(plan_plots.Proposal.write_gpx, title, tr("Planned plots"), kind)

    def _save_tally(self) -> None:
        title, kind = tr("Save the tally sheet"), tr("Workbooks (*.xlsx)")
        self._save(plan_plots.Proposal.write_tally, title, tr("Tally sheet"), kind)

    def _save(self, write: Callable[..., None], title: str, stem: str, kind: str) -> None:
        if (path := files.ask_to_save(self, title, stem, kind)) and self.proposal:
            with self.worker.reporting_errors():
                spare_inputs(path)
                write(self.proposal, path, self.count.value())
