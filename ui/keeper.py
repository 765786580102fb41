"""Making a run, keeping its results, and marking them when they no longer fit the polygons."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from qgis.core import QgsProject, QgsVectorLayer

from ..cos_engine.frontend import Message, Rank
from ..layers.language import tr, tr_later
from ..layers.settings import Settings
from ..layers.style import styles
from ..layers.write.outcome import Outcome
from .form.choices import Choices
from .last_run import ENTRY, OUT_OF_DATE, LastRun, Summary, fingerprint
from .parts.task import Notify, Worker
from .results import Results
from .watch import FileWatch, Watch

ESTIMATING = tr_later("Estimating timber loss")
Use = Callable[[Outcome], None]


class Keeper:
    """Holds the last run, shows it on the page of results, and saves it with the project."""

    def __init__(self, project: QgsProject, worker: Worker, page: Results, changed: Notify) -> None:
        self.project, self._worker, self._page, self._changed = project, worker, page, changed
        self._watches: list[Watch] = []
        self._meanwhile: list[Watch] = []  # of the inputs of a run that has not ended
        self._former_watches: list[Watch] = []
        self.last: LastRun | None = None
        self.former: LastRun | None = None  # the run before it
        self.is_held_back = False  # whether the last run awaits leave to replace the former
        self.outcome: Outcome | None = None  # of that run; in a reopened project, made on demand

    @property
    def source(self) -> QgsVectorLayer | None:
        """The layer that the last run's polygons came from."""
        return self.project.mapLayer(self.last.choices.blowdowns if self.last else "")

    @property
    def shown(self) -> QgsVectorLayer | None:
        """The layer that the last run's results went to."""
        return self.project.mapLayer(self.last.shown_in if self.last else "")

    def run(self, choices: Choices, then: Use) -> None:
        """Estimate the loss, and keep and pass on the outcome. Until then the last run holds."""
        edits: list[bool] = []

        def estimated(outcome: Outcome) -> None:
            for each in self._meanwhile:
                each.look()
            self.keep(choices, ids, outcome, is_outdated=bool(edits))
            then(outcome)

        with self._worker.reporting_errors():
            work, polygons = choices.job(self.project), self.project.mapLayer(choices.blowdowns)
            ids = polygons.selectedFeatureIds() if choices.selected_only else None
            _stop(self._meanwhile)
            self._meanwhile = self._on_inputs(choices, ids, lambda: edits.append(True))
            self._worker.in_background(tr(ESTIMATING), work, estimated, choices.layers)

    def keep(
        self, choices: Choices, ids: list[int] | None, outcome: Outcome, is_outdated: bool = False
    ) -> None:
        """Show the outcome of a run that has just ended. ``ids`` are the selected polygons'.

        The run that is on the layer is still watched, until the new one takes its place there.
        """
        if not self.is_held_back:
            _stop(self._former_watches)
            self.former, self._former_watches, self._watches = self.last, self._watches, []
        _stop(self._watches)
        _stop(self._meanwhile)
        self.outcome, self.is_held_back = outcome, False
        self.last = LastRun(choices, ids, Summary.of(outcome), *fingerprint(outcome))
        self.last.is_outdated = is_outdated
        self._watches = self._on_inputs(choices, ids, partial(self._outdate, self.last))
        self._page.present(self.last.summary)
        self.warn()

    def renumber(self, outcome: Outcome) -> None:
        """Take note that the last run has become an edition."""
        if self.last:
            self.outcome, self.last.summary = outcome, Summary.of(outcome)
            self._page.present(self.last.summary)
            self.warn()

    def outdate(self) -> None:
        self._outdate(self.last)

    def go_back(self) -> None:
        """Drop the run that was held back, and show the one that is still on the layer."""
        former, watches, self._former_watches = self.former, self._former_watches, []
        self.forget()
        self.last, self._watches = former, watches
        if former:
            self._page.present(former.summary)
            self.warn()

    def with_outcome(self, use: Use) -> None:
        """Hand the last run's outcome to ``use``.

        A reopened project has only the summary. A run has no random noise, so it is then repeated.
        """

        def repeated(outcome: Outcome) -> None:
            if self.last and self.last.is_same(outcome):
                self.outcome = outcome
                self.warn()
                use(self.outcome)
            else:
                self.outdate()
                self._worker.fail(tr("The inputs no longer give these results. Run again."))

        if self.outcome:
            use(self.outcome)
        elif last := self.last:
            with self._worker.reporting_errors():
                work, layers = last.choices.job(self.project, last.selection), last.choices.layers
                self._worker.in_background(tr(ESTIMATING), work, repeated, layers)

    def forget(self) -> None:
        for watches in (self._watches, self._former_watches, self._meanwhile):
            _stop(watches)
        self.outcome = self.last = self.former = None
        self.is_held_back = False

    def show_in(self, layer_id: str, status: str) -> None:
        """Note which layer holds the results now, if any, and tell the user."""
        _stop(self._former_watches)
        self.is_held_back = False
        if self.last:
            self.last.shown_in, self.last.watched = layer_id, []
        self._page.status.setText(status)
        self._changed()

    def watch(
        self, layer: QgsVectorLayer, settings: Settings, ids: list[int] | None, *results: str
    ) -> None:
        """Outdate the run at an edit of these features' shapes, input fields or ``results``."""
        changed = partial(self._outdate, self.last)
        self._watches.append(Watch(layer, (*settings.polygon_fields, *results), ids, changed))

    def unwatch(self, layer: QgsVectorLayer) -> None:
        _stop([each for each in self._watches if each.layer is layer])
        self._watches[:] = [each for each in self._watches if each.layer is not layer]
        _stop(self._former_watches)

    def notice_undo(self) -> None:
        """Outdate the run and take its style away, if its fields have left the layer."""
        layer = self.shown
        if layer is not None and layer.isValid() and layer.fields().lookupField("loss_med") < 0:
            styles.hide_loss(layer)
            self.outdate()
            self.show_in("", tr("The results were taken out of the layer again."))

    def warn(self, further: Iterable[Message] = ()) -> None:
        """Show the run's warnings. An outdated outcome gets the mark too, for what is exported."""
        if self.last:
            text = tr(
                "Out of date: the polygons, the loads or the results have changed. Run again."
            )
            mark = [Message(OUT_OF_DATE, text, Rank.GRAVE)] * self.last.is_outdated
            if mark and self.outcome and mark[0] not in self.outcome.warnings:
                self.outcome = replace(self.outcome, warnings=[*mark, *self.outcome.warnings])
            self._page.warn([*mark, *self.last.summary.warnings, *further], self.last.is_outdated)

    def save(self) -> None:
        """Write the last run into the project, with what is needed to notice later edits."""
        last, watches = self.last, self._watches
        if self.is_held_back:
            last, watches = self.former, self._former_watches
        if last:
            last.watched = last.watched or list(filter(None, (each.state() for each in watches)))
            last.write(self.project)
        elif LastRun.read(self.project):
            self.project.removeEntry(*ENTRY)

    def recall(self) -> None:
        """Show the run that was saved with the project, if there is one."""
        self.forget()
        self.last = LastRun.read(self.project)
        try:
            if self.last:
                self._watch_again(self.last)
                self._page.present(self.last.summary)
                self.warn()
                self._page.status.setText(tr("These results were saved with the project."))
        except (AttributeError, LookupError, TypeError, ValueError):  # edited by hand
            self.forget()

    def _watch_again(self, last: LastRun) -> None:
        """Watch a saved run's layers, and outdate it if they changed while it was closed."""
        shown = self.shown
        if shown is not None and shown is not self.source and not shown.featureCount():
            last.watched = [each for each in last.watched if each["layer"] != last.shown_in]
            last.shown_in = ""  # a temporary layer has lost its features
        for state in last.watched:
            if (layer := self.project.mapLayer(state["layer"])) is not None:
                changed = partial(self._outdate, last)
                self._watches.append(
                    FileWatch(layer, state["fields"], changed)
                    if state["layer"] == last.choices.loads
                    else Watch(layer, state["fields"], state["ids"], changed)
                )
                last.is_outdated |= self._watches[-1].state() != state

    def _on_inputs(self, choices: Choices, ids: list[int] | None, changed: Notify) -> list[Watch]:
        """Watch a run's polygons, or those with these ``ids``, and its parcels and loads."""
        inputs = (
            (self.project.mapLayer(choices.blowdowns), choices.settings.polygon_fields, ids),
            (self.project.mapLayer(choices.parcels), choices.settings.parcel_fields, None),
        )
        found = [Watch(*each, changed) for each in inputs if each[0] is not None]
        if (loads := self.project.mapLayer(choices.loads)) is not None:
            found.append(FileWatch(loads, choices.settings.load_fields, changed))
        return found

    def _outdate(self, run: LastRun | None) -> None:
        if run:
            run.is_outdated = True
        if run is self.last:
            _stop(self._watches)
            self.warn()


def _stop(watches: list[Watch]) -> None:
    while watches:
        watches.pop().stop()
