"""The dialog's inputs."""

from __future__ import annotations

from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.gui import (
    QgsMapLayerComboBox,
    QgsProjectionSelectionWidget,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QMenu, QWidget

from ..layers.compat import LINE, NO_GEOMETRY, POINT, LayerFilter, LayerFilters
from ..layers.language import tr
from ..layers.read import rasters, texts
from ..layers.read.features import Source, layer_error
from ..layers.read.frames import WKT
from ..layers.settings import MODEL, OPTIONS, Settings
from ..report import statement_data
from . import guesses, widgets
from .choices import Choices
from .parts import keyboard
from .parts.pairs import DamageClasses, Prices
from .parts.species import Species
from .parts.years import Years
from .sources import SavedModel, Sources
from .task import Worker

LAYERS = {"chm": guesses.HEIGHTS, "blowdowns": guesses.BLOWDOWNS, "plots": guesses.PLOTS}
FIELDS = {
    "volume_field": guesses.VOLUME,
    "radius_field": guesses.RADIUS,
    "x_field": guesses.X,
    "y_field": guesses.Y,
}
PLOT_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "plots" and not how.many]
POLYGON_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "blowdowns"]
BORROWED_ERROR = 25.0  # percent


class Form(QWidget):
    changed = pyqtSignal()

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        # Before the boxes are made, so as to hear of it before they do.
        project.layersWillBeRemoved["QStringList"].connect(self._drop_layers)
        widgets.load("form", self)
        self._project, self.reader = project, Worker(self)
        self.model_file, self._model_problem = "", ""
        self.saved: SavedModel | None = None  # once the model's file is read
        self._is_proposed = False  # whether the shared error came with that model
        self._followed: dict[str, QgsMapLayer | None] = dict.fromkeys([*LAYERS, "parcels"])
        self._split = ""  # the volume field that the species were chosen for
        self.chm.setFilters(LayerFilter.RasterLayer)
        self.terrain.setFilters(LayerFilter.RasterLayer)
        self.terrain.setAllowEmptyLayer(True, tr("none"))
        self.plots.setFilters(
            LayerFilters(LayerFilter.PointLayer | LayerFilter.PolygonLayer | LayerFilter.NoGeometry)
        )
        self.blowdowns.setFilters(LayerFilter.VectorLayer)  # no other filter admits collections
        self.parcels.setFilters(LayerFilter.PolygonLayer)
        self.parcels.setAllowEmptyLayer(True, tr("the blowdowns"))
        self.parcels.setCurrentIndex(0)
        not_set = QgsProjectionSelectionWidget.CrsOption.CrsNotSet
        self.plot_crs.setOptionVisible(not_set, True)
        self.plot_crs.setNotSetText(tr("that of the canopy heights"))
        self.predictors.setDefaultText(tr("none"))
        self._add_options()
        self._offer_sources()
        self._usual_unit = Settings.unit  # for the volume field; empty once the user has typed one
        self.volume_field.currentIndexChanged.connect(self._follow_unit)
        self.unit.textEdited.connect(self._unit_typed)
        self.terrain.layerChanged.connect(self._update)
        self.parcels.layerChanged.connect(self._follow_layers)
        for name in LAYERS:
            getattr(self, name).layerChanged.connect(self._follow_layers)
            getattr(self, name).activated.connect(partial(self._picked, name))
        self.selected_only.toggled.connect(self._update)
        self.choose(Choices.read(project))

    def choose(self, choices: Choices | None) -> None:
        """Show these choices. Layers that they do not name, or that are gone, are guessed."""
        given = choices or Choices()
        layer = self._project.mapLayer
        self._chosen = {name: getattr(given, name) for name in LAYERS}
        self.guess_layers()
        self._use("parcels", layer(given.parcels))
        has_plots = layer(given.plots) is not None
        self._list_fields(given.settings if has_plots else None)
        values = asdict(given.settings)
        if layer(given.blowdowns) is None:
            values.update(dict.fromkeys([*POLYGON_FIELDS, "damage_classes"], ""))
        if given.parcels:
            values["group_field"] = given.settings.group_field * (layer(given.parcels) is not None)
        for name, value in values.items():
            if OPTIONS[name].layer != "plots":
                widgets.set_value(getattr(self, name), value)
        self.years.set_values(given.plots_year, given.storm_year, given.yearly_growth)
        self._read_model(given.model_file)
        self._usual_unit = guesses.unit(self.volume_field.currentField())
        if not has_plots and given.settings.unit == Settings.unit:
            self.unit.setText(self._usual_unit)
        self._use("terrain", layer(given.terrain))
        self._say("")
        self.list_predictors(given.predictors)
        self.plot_crs.setCrs(QgsCoordinateReferenceSystem.fromWkt(given.plot_crs))
        self.selected_only.setChecked(given.selected_only)
        self.destination.setCurrentIndex(int(given.new_layer))
        self._update()

    def guess_layers(self) -> None:
        """Fill the boxes in which the user has not chosen a layer that is still there."""
        vectors = [
            it for it in self._project.mapLayers().values() if isinstance(it, QgsVectorLayer)
        ]
        others = [it for it in vectors if it.geometryType() in (POINT, LINE, NO_GEOMETRY)]
        copies = [it for it in vectors if it.customProperty(statement_data.COVERAGE)]
        self.blowdowns.setExceptedLayerList(others + copies)
        for box in (self.plots, self.parcels):
            box.setExceptedLayerList(copies)
        for name, clues in LAYERS.items():
            box = getattr(self, name)
            layer = self._project.mapLayer(self._chosen[name])
            if layer is None:
                layer = _guess(box, clues, self.polygons if box is self.plots else None)
            if layer is not box.currentLayer():
                box.setLayer(layer)
        self._follow_layers()

    def guess_parcels(self) -> None:
        if self.parcels.currentLayer() is None:
            layers = map(self.parcels.layer, range(1, self.parcels.count()))
            named = (it for it in layers if guesses.name([it.name()], guesses.PARCELS))
            self._use("parcels", next((it for it in named if it is not self.polygons), None))
        if self.parcels.currentLayer() is None:
            self._say(tr("Choose the layer of parcels beside “Totals by”, then the owners' field."))
        self.parcels.setFocus()

    def find_blowdowns(self) -> None:
        def found(heights: QgsMapLayer | None, polygons: QgsMapLayer) -> None:
            self._use("chm", heights)
            self._use("blowdowns", polygons)
            self.selected_only.setChecked(False)

        layers = self.chm.currentLayer(), self.terrain.currentLayer()
        self.sources.two_rasters(*layers, self.settings, found)

    def settle(self) -> Choices:
        """Keep the present choices in the project, and stop guessing."""
        choices = self.choices
        choices.write(self._project)
        self._chosen = {name: getattr(choices, name) for name in LAYERS}
        return choices

    @property
    def choices(self) -> Choices:
        values = {
            name: widgets.value_of(getattr(self, name), how.default)
            for name, how in OPTIONS.items()
        }
        chm, plots, blowdowns, terrain, parcels = (
            each.currentLayer().id() if each.currentLayer() is not None else ""
            for each in (self.chm, self.plots, self.blowdowns, self.terrain, self.parcels)
        )
        return Choices(
            Settings(**values),
            chm,
            list(self.predictors.checkedItemsData()),
            plots,
            self.plot_crs.crs().toWkt(WKT),
            blowdowns,
            self.selected_only.isChecked(),
            self.destination.currentIndex() == 1,
            terrain,
            self.model_file,
            parcels,
            *self.years.values,
        )

    @property
    def settings(self) -> Settings:
        """Without what is hidden, since it does not apply to these plots."""
        settings, kind = self.choices.settings, self._plot_geometry
        if self.model_file:
            usual = {name: how.default for name, how in OPTIONS.items() if how.step == MODEL}
            settings = replace(settings, **usual)
        if not settings.hauled_field:
            settings = replace(settings, lot_field="", hauled_error=Settings.hauled_error)
        if kind != NO_GEOMETRY:
            settings = replace(settings, x_field="", y_field="")
        if kind not in (POINT, NO_GEOMETRY):
            settings = replace(settings, plot_radius=None, radius_field="")
        return settings if self._has_regions else replace(settings, region_field="")

    @property
    def polygons(self) -> QgsVectorLayer | None:
        return self.blowdowns.currentLayer()

    def order(self) -> Choices:
        """What a run is to follow: the choices without what is hidden."""
        self.damage_classes.follow(self.polygons, self.damage_field.currentField(), anew=True)
        self._update()
        return replace(self.settle(), settings=self.settings)

    def obstacle(self) -> str:
        """Why it is too early to run; empty if it is not."""
        heights, plots, polygons = self.chm.currentLayer(), self.plots.currentLayer(), self.polygons
        if heights is None and plots is None and not self.model_file:
            return tr(
                "Add your canopy heights, field plots and blowdowns to the project, "
                "or try the example."
            )
        if heights is None:
            return tr("Add a raster of canopy heights from before the storm to the project.")
        if polygons is None:
            return tr("Add a layer with the polygons of fallen forest to the project.")
        if self.model_file and self.saved is None:
            return self._model_problem or f"{tr('Reading the model')}…"
        if not self.model_file and (plots is None or plots is polygons):
            return tr("Choose the layer of field plots.")
        settings = self.settings
        if problem := rasters.unfit(heights, settings.band):
            return str(layer_error(heights.name(), problem))
        for layer in (None if self.model_file else plots, polygons, self.parcels.currentLayer()):
            if layer is not None and not layer.isValid():
                return str(
                    layer_error(layer.name(), tr("It cannot be opened. Repair its data source."))
                )
        is_table, has_points = (self._plot_geometry == kind for kind in (NO_GEOMETRY, POINT))
        needs = (
            (
                self.terrain.currentLayer() is heights,
                tr("Choose the surface model as the canopy heights, and the terrain model below."),
            ),
            (
                not (settings.volume_field or self.model_file),
                tr("Choose the field with the plots' volume per hectare."),
            ),
            (
                is_table and not (settings.x_field and settings.y_field),
                tr("Choose the fields that hold the plots' X and Y."),
            ),
            (
                (is_table or has_points) and not (settings.plot_radius or settings.radius_field),
                tr("Enter the plot radius, or choose the field that holds it."),
            ),
            (
                self._has_regions and not settings.region_field,
                tr("Choose the blowdowns' regions too, under “Statistical model”."),
            ),
            (
                self.parcels.currentLayer() is not None and not settings.group_field,
                tr("Choose the parcels' field to total by, such as the owner."),
            ),
            (
                self.damage_classes.is_unanswered,
                tr("Say what percent fell in each damage class, under “What fell”."),
            ),
            (
                self.years.growth not in (None, settings.growth),
                tr("No forest grows that much. Check the years and the rate, under “What fell”."),
            ),
            (
                self.selected_only.isChecked() and not polygons.selectedFeatureCount(),
                tr("Nothing is selected. Select features, or use the whole layer."),
            ),
        )
        return next((reason for is_lacking, reason in needs if is_lacking), "")

    def list_predictors(self, checked: list[str] | None = None) -> None:
        """Offer the project's other rasters. The checked ones keep their order."""
        checked = self.predictors.checkedItemsData() if checked is None else checked
        others = [
            layer
            for layer in self._project.mapLayers().values()
            if isinstance(layer, QgsRasterLayer) and layer is not self.chm.currentLayer()
        ]
        place = {layer_id: at for at, layer_id in enumerate(checked)}
        self.predictors.clear()
        for layer in sorted(
            others, key=lambda each: (place.get(each.id(), len(place)), each.name())
        ):
            state = Qt.CheckState.Checked if layer.id() in place else Qt.CheckState.Unchecked
            self.predictors.addItemWithCheckState(layer.name(), state, layer.id())

    @property
    def _plot_geometry(self) -> Any:
        """None for a saved model."""
        layer = self.plots.currentLayer()
        return None if self.model_file else POINT if layer is None else layer.geometryType()

    @property
    def _has_regions(self) -> bool:
        return self.saved.has_regions if self.saved else bool(self.plot_region_field.currentField())

    def _add_options(self) -> None:
        self._folds = {
            "fell": tr("What fell"),
            "value": tr("Species and value"),
            "receipts": tr("Receipts for hauled timber"),
            "title": tr("Title and author"),
        }
        widgets.add_folds(self, self._folds, before=self.result_options)
        self.years = Years()
        special = {
            "damage_classes": DamageClasses(),
            "species_fields": Species(),
            "prices": Prices(),
        }
        widgets.add_options(self, self._update, special, {"growth": (tr("Growth"), self.years)})
        keyboard.accept_both_marks(self)
        self.years.changed.connect(self._follow_years)
        self.growth.valueChanged.connect(self._growth_typed)
        self.volume_field.activated.connect(self._guess_species)
        self.species_fields.poolingAsked.connect(
            lambda: self.species_fields.pool(*self._plots_and_volume())
        )
        for name in ("currency", "title", "author"):
            getattr(self, name).textChanged.connect(self._update)

    def _follow_years(self) -> None:
        self.growth.blockSignals(True)
        self.growth.setValue(self.years.growth or 0)
        self.growth.blockSignals(False)
        self._update()

    def _growth_typed(self) -> None:
        self.years.set_values(0, *self.years.values[1:])
        self._update()

    def _plots_and_volume(self) -> tuple[Source, str]:
        return Source.of(self.plots.currentLayer()), self.volume_field.currentField()

    def _guess_species(self) -> None:
        if self.plots.currentLayer() is None:
            self.species_fields.setValue("")
        elif self._split != self.volume_field.currentField():
            self.species_fields.guess(*self._plots_and_volume())
        self._split = self.volume_field.currentField()

    def _read_model(self, path: str) -> None:
        """One that was chosen earlier."""

        def failed(problem: str) -> None:
            self._model_problem = problem
            self._update()

        self.reader.cancel()
        self._is_proposed = False
        self._show_model(path, None)
        if path:
            work, then = partial(SavedModel.at, path), partial(self._show_model, path)
            self.reader.in_background(tr("Reading the model"), work, then, failed)

    def _use_model(self, path: str = "", saved: SavedModel | None = None) -> None:
        """Or the plots again."""
        self.reader.cancel()
        if self._is_proposed and self.shared_error.value() == BORROWED_ERROR:
            widgets.set_value(self.shared_error, None)
            self._say("")
        self._is_proposed = bool(saved and saved.is_portable and not self.settings.shared_error)
        if self._is_proposed:
            self.shared_error.setValue(BORROWED_ERROR)
            self._say(
                tr(
                    "This model comes from other plots, so the shared error is now 25%. "
                    "You can change it under “What fell”."
                )
            )
        self._show_model(path, saved)

    def _show_model(self, path: str, saved: SavedModel | None) -> None:
        self.model_file, self.saved, self._model_problem = path, saved, ""
        self.model_name.setText(Path(path).name)
        self.description.setText(saved.description if saved else "")
        self._update()

    def _picked(self, name: str) -> None:
        self._chosen[name] = getattr(self.choices, name)

    def _offer_sources(self) -> None:
        self.sources = sources = Sources(self._project, self)
        sources.said.connect(self._say)
        for name in ("chm", "terrain", "predictors"):
            then = partial(self._use, name)
            getattr(self, f"{name}_tiles").clicked.connect(lambda _, it=then: sources.tiles(it))
        menu, then = QMenu(self), partial(self._use, "plots")
        menu.addAction(tr("a table of plots…"), lambda: sources.table(then))
        menu.addAction(
            tr("a tree list…"), lambda: sources.tree_list(self.plots.currentLayer(), then)
        )
        menu.addAction(tr("a saved model…"), lambda: sources.model(self._use_model))
        self._back_to_plots = menu.addAction(tr("the project's plots"), lambda: self._use_model())
        self.plot_files.setMenu(menu)
        self.find_button.clicked.connect(self.find_blowdowns)

    def _use(self, name: str, layer: QgsMapLayer | None) -> None:
        """As if the user had picked it."""
        if name == "plots":
            self._use_model()
        if name in ("terrain", "parcels"):
            box = getattr(self, name)
            box.setLayer(layer)
            box.setCurrentIndex(max(box.currentIndex(), 0))  # or it shows no words for no layer
            self._follow_layers()
        elif layer is not None and name == "predictors":
            self.list_predictors([*self.choices.predictors, layer.id()])
        elif layer is not None:
            self._chosen[name] = layer.id()
            self.guess_layers()

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    @pyqtSlot("QStringList")
    def _drop_layers(self, removed: list[str]) -> None:
        """When its layer goes, an optional box would move on to any other."""
        for name in ("terrain", "parcels"):
            if getattr(self.choices, name) in removed:
                self._use(name, None)

    def _follow_unit(self) -> None:
        if field := self._usual_unit and self.volume_field.currentField():
            is_usual, self._usual_unit = self.unit.text() == self._usual_unit, guesses.unit(field)
            if is_usual:
                self.unit.setText(self._usual_unit)

    def _unit_typed(self) -> None:
        self._usual_unit = ""

    def _follow_layers(self) -> None:
        """As layers come and go, the boxes announce changes that are none, and miss others."""
        before = self._followed
        now = self._followed = {name: getattr(self, name).currentLayer() for name in before}
        for name, how in OPTIONS.items():
            old, new = (_layer_for(name, each) for each in (before, now))
            if new is not old and not how.many:
                getattr(self, name).setLayer(new)
                if name in POLYGON_FIELDS:  # a field of the same name may mean something else
                    is_parcel = new is not None and new is now["parcels"]
                    names = new.fields().names() if is_parcel and name == "group_field" else []
                    widgets.set_value(getattr(self, name), guesses.name(names, guesses.OWNER))
        if now["chm"] is not before["chm"]:
            self.list_predictors()
        if now["plots"] is not before["plots"]:
            self._list_fields()
        if now["blowdowns"] is not before["blowdowns"]:
            if before["blowdowns"] is not None and not sip.isdeleted(before["blowdowns"]):
                before["blowdowns"].selectionChanged.disconnect(self._update)
            if now["blowdowns"] is not None:
                now["blowdowns"].selectionChanged.connect(self._update)
        self._update()

    def _list_fields(self, given: Settings | None = None) -> None:
        """Offer the plots' real header, and choose the given fields in it, or else guess."""
        layer, fields = self.plots.currentLayer(), QgsFields()
        if layer is not None:
            fields = guesses.header(layer, given.plot_fields if given else ())
        for name in PLOT_FIELDS:
            box, chosen = getattr(self, name), guesses.name(fields.names(), FIELDS.get(name, {}))
            if layer is not None and fields.names() != layer.fields().names():
                box.setFields(fields)
            elif box.layer() is not layer:
                box.setLayer(layer)
            if given:
                chosen = getattr(given, name)
                alike = (each for each in fields.names() if chosen and texts.is_named(each, chosen))
                chosen = chosen if chosen in fields.names() else next(alike, "")
            widgets.set_value(box, chosen)
        self.species_fields.offer(fields.names())
        self._split = self.volume_field.currentField() if given else ""
        self.species_fields.setValue(given.species_fields if given else "")
        self._guess_species()

    def _update(self) -> None:
        """Show only the rows that apply."""
        self.damage_classes.follow(self.polygons, self.damage_field.currentField())
        self.prices.offer(self.saved.species if self.saved else self.settings.species)
        kind, choices, settings = self._plot_geometry, self.choices, self.settings
        has_plots = not self.model_file
        rows = {
            "coordinates": kind == NO_GEOMETRY,
            "plot_crs": kind == NO_GEOMETRY,
            "radius": kind in (POINT, NO_GEOMETRY),
            "volume_field": has_plots,
            "description": self.description.text(),
            "destination": not choices.parcels,
            **{
                name: how.applies(choices.settings) and (has_plots or how.step != MODEL)
                for name, how in OPTIONS.items()
                if how.fold
            },
            "region_field": self._has_regions,
            "damage_classes": self.damage_classes.cells,
        }
        for name, applies in rows.items():
            widgets.show_row(self, name, applies)
        self.plots.setVisible(has_plots)
        self.model_name.setVisible(not has_plots)
        self._back_to_plots.setVisible(not has_plots)
        self.plots_label.setText(tr("Field plots") if has_plots else tr("Saved model"))
        self.chm_label.setText(tr("Surface model") if choices.terrain else tr("Canopy heights"))
        used = {how.fold for name, how in OPTIONS.items() if getattr(settings, name) != how.default}
        for name, title in self._folds.items():
            marked = tr("{title} (in use)", title=title) if name in used else title
            getattr(self, f"{name}_options").setTitle(marked)
        self.changed.emit()


def _layer_for(option: str, layers: dict[str, Any]) -> Any:
    if option == "group_field" and layers["parcels"] is not None:
        return layers["parcels"]
    return layers.get(OPTIONS[option].layer)


def _guess(box: QgsMapLayerComboBox, clues: guesses.Clues, but: object = None) -> Any:
    layers = [layer for layer in map(box.layer, range(box.count())) if layer is not but]
    usable = [
        each
        for each in layers
        if not isinstance(each, QgsRasterLayer) or not rasters.unfit(each, 1)
    ]
    return guesses.layer(usable or layers, clues)
