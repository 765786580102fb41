"""The form's fields, which follow its layers and are guessed from their names."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFields
from qgis.gui import QgsMapLayerComboBox

from ...layers.read import texts
from ...layers.read.features import Source
from ...layers.settings import (
    LOAD_FIELDS,
    OPTIONS,
    PARCEL_FIELDS,
    PLOT_FIELDS,
    POLYGON_FIELDS,
    STAND_FIELDS,
    Settings,
)
from ..parts import widgets
from . import guesses
from .layer_boxes import Layers

CLUES = {
    "volume_field": guesses.VOLUME,
    "radius_field": guesses.RADIUS,
    "x_field": guesses.X,
    "y_field": guesses.Y,
    "stand_volume_field": guesses.STAND_VOLUME,
    "stand_year_field": guesses.STAND_YEAR,
    **guesses.LOAD_FIELDS,
    **guesses.PARCEL_FIELDS,
}


class FieldBoxes:
    """Fills the boxes of fields, and makes the species and the unit follow the volume's field."""

    def __init__(self, boxes: dict[str, Any], plots: QgsMapLayerComboBox) -> None:
        """``boxes`` are the options' widgets, by the options' names."""
        self._boxes, self._plots, self._unit = boxes, plots, boxes["unit"]
        self._volume = boxes["volume_field"]
        self._species = species = boxes["species_fields"]
        self._stand_species = boxes["stand_species_fields"]
        self._stand_species.pool_button.hide()
        self._split_field = ""  # the volume field that the species were chosen for
        self._guessed_unit = Settings.unit  # empty once the user has typed one
        self._volume.currentIndexChanged.connect(self._follow_unit)
        self._volume.activated.connect(self._guess_species)
        self._unit.textEdited.connect(self._unit_typed)
        species.pool_button.clicked.connect(lambda: species.pool(*self._plots_and_volume()))

    def follow(self, before: Layers, now: Layers) -> None:
        """Offer the fields or bands of each layer that has taken another's place."""
        for name, how in OPTIONS.items():
            if how.layer and now[how.layer] is not before[how.layer] and not how.many:
                self._boxes[name].setLayer(now[how.layer])
                if name in POLYGON_FIELDS:  # a field of the same name may mean something else
                    widgets.set_value(self._boxes[name], "")
        if (parcels := now["parcels"]) is not before["parcels"] and parcels is not None:
            self._offer(PARCEL_FIELDS, parcels, parcels.fields(), None)
        if now["plots"] is not before["plots"]:
            self.list_plot_fields()
        if now["stands"] is not before["stands"]:
            self.list_stand_fields(now["stands"])
        if now["loads"] is not before["loads"]:
            self.list_load_fields(now["loads"])
        has_changed = any(now[it] is not before[it] for it in ("loads", "blowdowns"))
        if has_changed and now["loads"] is not None and now["blowdowns"] is not None:
            self._guess_salvage(now["blowdowns"])

    def list_load_fields(self, layer: Any, given: Settings | None = None) -> None:
        """Offer the load book's real header, and choose the given fields in it, or else guess."""
        wanted, fields = given.load_fields if given else (), QgsFields()
        if layer is not None:
            fields = guesses.header(layer, wanted, guesses.LOAD_TABLE)
        self._offer(LOAD_FIELDS, layer, fields, given)

    def list_stand_fields(self, layer: Any, given: Settings | None = None) -> None:
        """Offer the stand map's fields, and choose the given ones, or else guess."""
        fields, species = QgsFields() if layer is None else layer.fields(), self._stand_species
        self._offer(STAND_FIELDS, layer, fields, given)
        species.offer(fields.names())
        guessed = ";".join(guesses.stand_species(fields.names()))
        species.setValue(given.stand_species_fields if given else guessed)

    def list_plot_fields(self, given: Settings | None = None) -> None:
        """Offer the plots' real header, and choose the given fields in it, or else guess."""
        layer, fields = self._plots.currentLayer(), QgsFields()
        if layer is not None:
            fields = guesses.header(layer, given.plot_fields if given else ())
        self._offer(PLOT_FIELDS, layer, fields, given)
        self._species.offer(fields.names())
        self._split_field = self._volume.currentField() if given else ""
        self._species.setValue(given.species_fields if given else "")
        self._guess_species()

    def guess_unit(self, show: bool) -> None:
        """Guess the unit from the name of the volume's field, and put it in its box if asked."""
        self._guessed_unit = guesses.unit(self._volume.currentField())
        if show:
            self._unit.setText(self._guessed_unit)

    def _offer(
        self, options: list[str], layer: Any, fields: QgsFields, given: Settings | None
    ) -> None:
        """List a table's fields in these options' boxes, and choose the given or the guessed."""
        for name in options:
            box, chosen = self._boxes[name], guesses.name(fields.names(), CLUES.get(name, {}))
            if layer is not None and fields.names() != layer.fields().names():
                box.setFields(fields)
            elif box.layer() is not layer:
                box.setLayer(layer)
            if given:
                chosen = getattr(given, name)
                alike = (each for each in fields.names() if chosen and texts.is_named(each, chosen))
                chosen = chosen if chosen in fields.names() else next(alike, "")
            widgets.set_value(box, chosen)

    def _guess_salvage(self, polygons: Any) -> None:
        """Choose the polygons' fields of lots and of marks, unless the user has."""
        guessed = {
            "lot_field": guesses.lot_field(polygons, self._boxes["load_lot_field"].currentField()),
            "finished_field": guesses.name(polygons.fields().names(), guesses.FINISHED),
        }
        for name, field in guessed.items():
            widgets.set_value(self._boxes[name], self._boxes[name].currentField() or field)

    def _follow_unit(self) -> None:
        if self._guessed_unit and self._volume.currentField():
            self.guess_unit(show=self._unit.text() == self._guessed_unit)

    def _unit_typed(self) -> None:
        self._guessed_unit = ""

    def _plots_and_volume(self) -> tuple[Source, str]:
        return Source.of(self._plots.currentLayer()), self._volume.currentField()

    def _guess_species(self) -> None:
        if self._plots.currentLayer() is None:
            self._species.setValue("")
        elif self._split_field != self._volume.currentField():
            self._species.guess(*self._plots_and_volume())
        self._split_field = self._volume.currentField()
