"""The form's layers, guessed until the user chooses them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsCheckableComboBox, QgsMapLayerComboBox
from qgis.PyQt import sip

from ...layers.compat import LINE, NO_GEOMETRY, POINT, LayerFilter, LayerFilters
from ...layers.language import tr
from ...layers.read import rasters
from ..parts import pieces, widgets
from ..parts.task import Notify
from . import guesses
from .choices import Choices

Layers = dict[str, Any]  # the layer in each box, or None, by the box's name

GUESSED = {"chm": guesses.HEIGHTS, "blowdowns": guesses.BLOWDOWNS, "plots": guesses.PLOTS}
OF_STATEMENTS = "blowdown/statements"  # marks the hidden layers that release 2 left in projects
OPTIONAL = ("terrain", "parcels", "loads", "stands")
NONE = "-"  # in place of a layer's id, where the user has chosen to have none
FILTERS = {
    "chm": LayerFilter.RasterLayer,
    "blowdowns": LayerFilter.VectorLayer,  # no other filter admits collections
    "plots": LayerFilter.PointLayer | LayerFilter.PolygonLayer | LayerFilter.NoGeometry,
    "terrain": LayerFilter.RasterLayer,
    "parcels": LayerFilter.PolygonLayer,
    "loads": LayerFilter.PointLayer | LayerFilter.NoGeometry,
    "stands": LayerFilter.PolygonLayer,
}


class LayerBoxes:
    """Keeps the boxes of layers in step with the project."""

    def __init__(
        self,
        project: QgsProject,
        boxes: dict[str, QgsMapLayerComboBox],
        predictors: QgsCheckableComboBox,
        follow: Callable[[Layers, Layers], None],
        changed: Notify,
    ) -> None:
        """At each change, ``follow`` gets the layers before and after, then ``changed`` is run."""
        self._project, self._boxes, self._predictors = project, boxes, predictors
        self._follow, self._changed = follow, changed
        self._preferred = dict.fromkeys(boxes, "")  # the ids of the layers that the user chose
        self._announced: Layers = dict.fromkeys(boxes)
        predictors.setDefaultText(tr("none"))
        for name in OPTIONAL:
            boxes[name].setAllowEmptyLayer(True, tr("none"))
        for name, box in boxes.items():
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(12)  # or a long name would widen the whole form
            box.setFilters(LayerFilters(FILTERS[name]))
            if name in OPTIONAL:
                box.setCurrentIndex(0)
            box.layerChanged.connect(self._announce)
            box.activated.connect(partial(self._picked, name))

    @property
    def current(self) -> Layers:
        return {name: box.currentLayer() for name, box in self._boxes.items()}

    @property
    def ids(self) -> dict[str, Any]:
        return {name: "" if it is None else it.id() for name, it in self.current.items()}

    def prefer(self, choices: Choices) -> None:
        """From now on, put the layers of these choices before any guess."""
        self._preferred = {name: getattr(choices, name) for name in self._boxes}
        if choices.stands and not choices.plots:
            self._preferred["plots"] = NONE

    def use(self, name: str, layer: QgsMapLayer | None) -> None:
        """Put a layer into the box of that name, as if the user had picked it."""
        if name in OPTIONAL:
            box = self._boxes[name]
            box.setLayer(layer)
            box.setCurrentIndex(max(box.currentIndex(), 0))  # or it shows no words for no layer
            self._announce()
        elif layer is not None and name == "predictors":
            self.list_predictors([*self._predictors.checkedItemsData(), layer.id()])
        elif layer is not None:
            self._preferred[name] = layer.id()
            self.guess()

    def drop(self, ids: list[str]) -> None:
        """Empty the optional boxes whose layer is about to go, or they would take any other."""
        for name in OPTIONAL:
            if self.ids[name] in ids:
                self.use(name, None)

    def guess(self) -> None:
        """Fill the boxes in which the user has not chosen a layer that is still there."""
        boxes, vectors = self._boxes, self.all_of(QgsVectorLayer)
        others = [it for it in vectors if it.geometryType() in (POINT, LINE, NO_GEOMETRY)]
        copies = [it for it in vectors if it.customProperty(OF_STATEMENTS)]
        copies += filter(pieces.holds_pieces, vectors)
        boxes["blowdowns"].setExceptedLayerList(others + copies)
        for name in ("plots", "parcels", "loads", "stands"):
            boxes[name].setExceptedLayerList(copies)
        for name, clues in GUESSED.items():
            layer = self._project.mapLayer(self._preferred[name])
            if layer is None or (name == "plots" and layer is self.current["stands"]):
                listed = self._likely_plots() if name == "plots" else self._listed(name)
                fit = [it for it in listed if name != "chm" or not rasters.why_unusable(it, 1)]
                layer = guesses.layer(fit or listed, clues)
            if name == "plots" and boxes[name].allowEmptyLayer() != bool(self.ids["stands"]):
                boxes[name].setAllowEmptyLayer(bool(self.ids["stands"]), tr("none"))
            if layer is not boxes[name].currentLayer():
                boxes[name].setLayer(layer)
            if layer is None and boxes[name].allowEmptyLayer():
                boxes[name].setCurrentIndex(0)
        self._announce()

    def use_stands(self, layer: QgsMapLayer | None = None) -> bool:
        """Choose this stand map, or else the likeliest. Return whether there is one."""
        layer = self._likely_stand_map() if layer is None else layer
        if layer is not None:
            self._preferred["stands"] = layer.id()
            self.use("stands", layer)
            self.guess()
        return layer is not None

    def guess_parcels(self) -> bool:
        """Choose a layer that is named like parcels, if none is chosen. Return whether one is."""
        if not self.ids["parcels"]:
            listed = self._listed("parcels")
            named = (it for it in listed if guesses.name([it.name()], guesses.PARCELS))
            self.use("parcels", next(named, None))
        return bool(self.ids["parcels"])

    def list_predictors(self, checked: list[str] | None = None) -> None:
        """Offer the project's other rasters. The checked ones keep their order."""
        checked = self._predictors.checkedItemsData() if checked is None else checked
        others = [it for it in self.all_of(QgsRasterLayer) if it is not self.current["chm"]]
        names = {it.id(): it.name() for it in sorted(others, key=QgsMapLayer.name)}
        widgets.list_ticks(self._predictors, names, [it for it in checked if it in names])

    def all_of(self, kind: type) -> list[Any]:
        """Return the project's layers of one kind."""
        return [it for it in self._project.mapLayers().values() if isinstance(it, kind)]

    def _likely_plots(self) -> list[Any]:
        """Return the layers that may be plots. Where none is likely to, choose any stand map."""
        listed = self._listed("plots")
        likely = list(filter(guesses.may_be_plots, listed))
        if not (likely or self._preferred["stands"] or self.ids["stands"]):
            self.use("stands", self._likely_stand_map())
        if self.ids["stands"]:
            return [] if self._preferred["plots"] == NONE else likely
        return [it for it in listed if not guesses.is_stand_map(it)]

    def _likely_stand_map(self) -> QgsMapLayer | None:
        listed = self._listed("stands")
        listed = [it for it in listed if guesses.name(it.fields().names(), guesses.VOLUME)]
        return guesses.layer(filter(guesses.is_stand_map, listed), guesses.STANDS)

    def _listed(self, name: str) -> list[Any]:
        """Return the layers that a box offers, less those that are in use as something else."""
        box, taken = self._boxes[name], {"blowdowns", "loads", "stands"} - {name}
        others = (None, *(self.current[it] for it in taken))
        return [it for it in map(box.layer, range(box.count())) if it not in others]

    def _picked(self, name: str, *_: object) -> None:
        """Remember the user's pick. A stand map among the plots goes to its own row, at first."""
        layer = self.current[name]
        if name == "plots" and layer is not None and layer is self.current["stands"]:
            self._preferred["stands"] = NONE
            self.use("stands", None)
        elif name == "plots" and layer is not None and guesses.is_stand_map(layer):
            self.use_stands(layer)
            return
        self._preferred[name] = self.ids[name] or NONE
        if name in ("plots", "stands"):
            self.guess()

    def _announce(self) -> None:
        """Pass on what has really changed. The boxes signal false changes, and miss true ones."""
        before = self._announced
        now = self._announced = self.current
        self._follow(before, now)
        if now["chm"] is not before["chm"]:
            self.list_predictors()
        if now["blowdowns"] is not before["blowdowns"]:
            if before["blowdowns"] is not None and not sip.isdeleted(before["blowdowns"]):
                before["blowdowns"].selectionChanged.disconnect(self._changed)
            if now["blowdowns"] is not None:
                now["blowdowns"].selectionChanged.connect(self._changed)
        self._changed()
