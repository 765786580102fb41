"""Writing a run's results onto the user's layer, into the layer of pieces, or into a new one."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress

from qgis.core import QgsVectorLayer
from qgis.gui import QgisInterface

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import listing, ranked
from ..layers.language import tr, unused_name
from ..layers.result_fields import written_fields
from ..layers.style import styles
from ..layers.write import writeback
from ..layers.write.columns import mark_as_results
from ..layers.write.outcome import Outcome
from ..layers.write.output import Output
from .keeper import Keeper
from .last_run import LastRun
from .parts import pieces
from .parts.task import Notify, Worker, explained


class Delivery:
    """Writes results in steps that can be cancelled, and tells the keeper where they went."""

    def __init__(
        self, iface: QgisInterface, worker: Worker, keeper: Keeper, recheck: Notify
    ) -> None:
        """``recheck`` is called when a layer with unsaved results gains or loses a field."""
        self._iface, self._worker, self._keeper, self._recheck = iface, worker, keeper, recheck

    def deliver(self, outcome: Outcome, as_new_layer: bool) -> None:
        """Put the results where they belong, but ask before overwriting anything of worth."""
        is_cut = outcome.holdings is not None
        layer = pieces.layer_in(self._keeper.project) if is_cut else self._keeper.source
        if is_cut and layer is None:
            self.write(outcome)
        elif as_new_layer or layer is None or not (is_cut or layer.isSpatial()):
            self.add_as_new_layer(outcome)  # QGIS draws no collections
        elif not is_cut and (names := writeback.clashes(layer, outcome.columns)):
            question = tr(
                "The layer “{name}” has fields that Blowdown did not write, "
                "but whose names it needs: {names}. Nothing has been written yet.",
                name=layer.name(),
                names=listing(names),
            )
            self._worker.fail(question)
        elif written_fields(layer) and (doubt := _doubt(outcome, self._keeper.former)):
            self._keeper.is_held_back = True
            question = tr(
                "The layer “{name}” still holds the earlier results. Replace them?",
                name=layer.name(),
            )
            self._worker.fail(f"{doubt} {question}")
        else:
            self.write(outcome)

    def can_overwrite(self) -> bool:
        """Return whether the user's own fields stand in the way, and could take the results."""
        layer, outcome, last = self._keeper.source, self._keeper.outcome, self._keeper.last
        if layer is None or outcome is None or not last or last.choices.parcels:
            return False
        return writeback.can_overwrite(layer, outcome.columns)

    def add_as_new_layer(self, outcome: Outcome) -> None:
        """Put a temporary copy of the polygons, with the results, on top of the map."""
        output = Output.extending(outcome.table, outcome.columns).for_format()

        def steps() -> Generator[float, None, QgsVectorLayer]:
            name = unused_name(tr("Timber loss"), self._keeper.project.mapLayersByName)
            layer = output.empty_layer(name)
            yield from output.fill(layer)
            mark_as_results(layer, output.columns)
            return layer

        def made(layer: QgsVectorLayer) -> None:
            styles.add_on_top(layer)
            self._keeper.warn(output.warnings)
            status = tr(
                "The results are in the temporary layer “{name}”. Save it to keep them.",
                name=layer.name(),
            )
            self._show(layer, outcome, None, status)

        self._worker.in_steps(tr("Writing the results"), steps(), made)

    def write(self, outcome: Outcome, overwrite: bool = False) -> None:
        """Put the results in the place of any earlier ones."""
        if outcome.holdings is None:
            self._write_back(outcome, overwrite)
        else:
            self._write_pieces(outcome)

    def bring_pieces_home(self) -> None:
        """Move the pieces beside a project that is being saved. If that fails, they stay put."""
        with suppress(BlowdownError), self._map_at_rest():
            pieces.bring_home(self._keeper.project)

    def _write_pieces(self, outcome: Outcome) -> None:
        output = Output.extending(outcome.table, outcome.columns).for_format()

        def steps() -> Generator[float, None, QgsVectorLayer]:
            with self._map_at_rest():
                return (yield from pieces.write(self._keeper.project, output))

        def written(layer: QgsVectorLayer) -> None:
            self._keeper.warn(output.warnings)
            status = tr(
                "The pieces are saved in the layer “{name}”, which each run updates.",
                name=layer.name(),
            )
            self._show(layer, outcome, None, status)

        self._worker.in_steps(tr("Writing the results"), steps(), written, self._not_written)

    def _write_back(self, outcome: Outcome, overwrite: bool) -> None:
        """Write the results into the fields of the polygons' own layer, unwatched meanwhile."""
        layer: QgsVectorLayer = self._keeper.source
        ids = [each.id() for each in outcome.table.features]
        is_part = outcome.table.source.selection and min(ids) >= 0  # unsaved ones may get new ids
        counted = ids if is_part else None

        def steps() -> writeback.Steps:
            with self._map_at_rest():
                yield from writeback.write(layer, outcome, overwrite=overwrite)

        def written(_: object) -> None:
            name = layer.name()
            status = tr("The results are saved in the layer “{name}”.", name=name)
            if layer.isEditable():
                status = tr("The results are among your unsaved edits of “{name}”.", name=name)
                layer.updatedFields.connect(self._recheck)  # as by an undo
            self._show(layer, outcome, counted, status)

        def failed(reason: str) -> None:
            self._keeper.watch(layer, outcome.settings, counted)
            self._not_written(reason)

        self._keeper.unwatch(layer)
        self._worker.in_steps(tr("Writing the results"), steps(), written, failed, [layer.id()])

    def _not_written(self, reason: str) -> None:
        self._worker.fail(f"{reason} {tr('The results were not written to the layer.')}")

    @contextmanager
    def _map_at_rest(self) -> Iterator[None]:
        """Keep the map from reading what is being written."""
        canvas = self._iface.mapCanvas()
        canvas.stopRendering()
        canvas.freeze(True)
        try:
            yield
        finally:
            canvas.freeze(False)
            canvas.refresh()

    def _show(
        self, layer: QgsVectorLayer, outcome: Outcome, ids: list[int] | None, status: str
    ) -> None:
        """Watch the features that have got results, and colour the layer by them."""
        self._keeper.watch(layer, outcome.settings, ids, "loss_med", "loss_lo", "loss_hi")
        self._keeper.show_in(layer.id(), status)
        try:
            styles.show_loss(layer, outcome)
            tree, cut = self._keeper.project.layerTreeRoot(), pieces.layer_in(self._keeper.project)
            if cut is not None and (node := tree.findLayer(cut.id())) is not None:
                node.setItemVisibilityChecked(cut is layer)  # old pieces would cover new results
            if (node := tree.findLayer(layer.id())) is not None:
                node.setItemVisibilityCheckedParentRecursive(True)
                node.setExpanded(False)  # the view misses a change from no classes to several
                node.setExpanded(True)
            self._iface.setActiveLayer(layer)  # since only that one shows map tips
            if not self._iface.actionMapTips().isChecked():
                self._iface.actionMapTips().trigger()
        except Exception as error:  # the numbers are safe by now, and matter more
            self._worker.fail(f"{tr('The layer could not be styled.')} {explained(error)}")


def _doubt(outcome: Outcome, former: LastRun | None) -> str:
    """Say why a run may be worse than the one before it, or return "" if nothing suggests so."""
    if not outcome.loss.totals.median[-1]:
        return tr("This run ends at a loss of 0.")
    accepted = former.summary.ranks[0] if former else []
    is_graver = not set(ranked(outcome.warnings)[0]) <= set(accepted)
    return tr("This run has a grave warning.") if is_graver else ""
