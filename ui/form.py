"""The dialog's inputs."""

from __future__ import annotations

from dataclasses import asdict, replace
from functools import partial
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

from ..jobs.inputs import Inputs
from ..layers.compat import LINE, NO_GEOMETRY, POINT, LayerFilter, LayerFilters
from ..layers.language import tr
from ..layers.read import rasters, texts
from ..layers.read.features import Source, layer_error
from ..layers.read.frames import WKT
from ..layers.settings import OPTIONS, Settings
from . import guesses, widgets
from .choices import Choices
from .sources import Sources

LAYERS = {"chm": guesses.HEIGHTS, "blowdowns": guesses.BLOWDOWNS, "plots": guesses.PLOTS}
FIELDS = {
    "volume_field": guesses.VOLUME,
    "radius_field": guesses.RADIUS,
    "x_field": guesses.X,
    "y_field": guesses.Y,
}
PLOT_FIELDS = [name for name, how in OPTIONS.items() if how.layer == "plots"]


class Form(QWidget):
    changed = pyqtSignal()

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        # Before the boxes are made, so as to hear of it before they do.
        project.layersWillBeRemoved["QStringList"].connect(self._drop_terrain)
        widgets.load("form", self)
        self._project = project
        self.chm.setFilters(LayerFilter.RasterLayer)
        self.terrain.setFilters(LayerFilter.RasterLayer)
        self.terrain.setAllowEmptyLayer(True, tr("none: the heights are above the ground"))
        self.plots.setFilters(
            LayerFilters(LayerFilter.PointLayer | LayerFilter.PolygonLayer | LayerFilter.NoGeometry)
        )
        self.blowdowns.setFilters(LayerFilter.VectorLayer)  # no other filter admits collections
        not_set = QgsProjectionSelectionWidget.CrsOption.CrsNotSet
        self.plot_crs.setOptionVisible(not_set, True)
        self.plot_crs.setNotSetText(tr("that of the canopy heights"))
        self.predictors.setDefaultText(tr("none"))
        widgets.add_options(self, self._update)
        self._offer_sources()
        self._usual_unit = Settings.unit  # for the volume field; empty once the user has typed one
        self.volume_field.currentIndexChanged.connect(self._follow_unit)
        self.unit.textEdited.connect(self._unit_typed)
        self.terrain.layerChanged.connect(self._update)

        self._followed: dict[str, QgsMapLayer | None] = dict.fromkeys(LAYERS)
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
        has_plots = layer(given.plots) is not None
        self._list_fields(given.settings if has_plots else None)
        for name, value in asdict(given.settings).items():
            if name not in PLOT_FIELDS:
                widgets.set_value(getattr(self, name), value)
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
        self.blowdowns.setExceptedLayerList(others)
        for name, clues in LAYERS.items():
            box = getattr(self, name)
            layer = self._project.mapLayer(self._chosen[name])
            if layer is None:
                layer = _guess(box, clues, self.polygons if box is self.plots else None)
            if layer is not box.currentLayer():
                box.setLayer(layer)
        self._follow_layers()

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
        chm, plots, blowdowns, terrain = (
            each.currentLayer().id() if each.currentLayer() is not None else ""
            for each in (self.chm, self.plots, self.blowdowns, self.terrain)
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
        )

    @property
    def settings(self) -> Settings:
        """Without what is hidden, since it does not apply to these plots."""
        settings, kind = self.choices.settings, self._plot_geometry
        if kind != NO_GEOMETRY:
            settings = replace(settings, x_field="", y_field="")
        if kind not in (POINT, NO_GEOMETRY):
            settings = replace(settings, plot_radius=None, radius_field="")
        return settings if settings.plot_region_field else replace(settings, region_field="")

    @property
    def polygons(self) -> QgsVectorLayer | None:
        return self.blowdowns.currentLayer()

    def inputs(self) -> Inputs:
        settings, predictors = self.settings, map(self._project.mapLayer, self.choices.predictors)
        terrain = self.terrain.currentLayer()
        return Inputs(
            settings,
            self._project.transformContext(),
            rasters.RasterSource.of(self.chm.currentLayer(), settings.band),
            [rasters.RasterSource.of(layer, heights=False) for layer in predictors],
            Source.of(self.plots.currentLayer()).tidied(_plot_fields(settings)),
            self.plot_crs.crs(),
            blowdowns=Source.of(self.polygons, selection=self.selected_only.isChecked()),
            terrain=None if terrain is None else rasters.RasterSource.of(terrain),
        )

    def obstacle(self) -> str:
        """Why it is too early to run; empty if it is not."""
        heights, plots, polygons = self.chm.currentLayer(), self.plots.currentLayer(), self.polygons
        if heights is None and plots is None:
            return tr(
                "Add your canopy heights, field plots and blowdowns to the project, "
                "or try the example."
            )
        if heights is None:
            return tr("Add a raster of canopy heights from before the storm to the project.")
        if polygons is None:
            return tr("Add a layer with the polygons of fallen forest to the project.")
        if plots is None or plots is polygons:
            return tr("Choose the layer of field plots.")
        settings = self.settings
        if problem := rasters.unfit(heights, settings.band):
            return str(layer_error(heights.name(), problem))
        for layer in (plots, polygons):
            if not layer.isValid():
                return str(
                    layer_error(layer.name(), tr("It cannot be opened. Repair its data source."))
                )
        is_table, has_points = (self._plot_geometry == kind for kind in (NO_GEOMETRY, POINT))
        needs = (
            (
                self.terrain.currentLayer() is heights,
                tr("Choose the surface model as the canopy heights, and the terrain model below."),
            ),
            (not settings.volume_field, tr("Choose the field with the plots' volume per hectare.")),
            (
                is_table and not (settings.x_field and settings.y_field),
                tr("Choose the fields that hold the plots' X and Y."),
            ),
            (
                (is_table or has_points) and not (settings.plot_radius or settings.radius_field),
                tr("Enter the plot radius, or choose the field that holds it."),
            ),
            (
                settings.plot_region_field and not settings.region_field,
                tr("Choose the blowdowns' regions too, under “Statistical model”."),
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
        layer = self.plots.currentLayer()
        return POINT if layer is None else layer.geometryType()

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
        self.plot_files.setMenu(menu)

    def _use(self, name: str, layer: QgsMapLayer | None) -> None:
        """As if the user had picked it."""
        if name == "terrain":
            self.terrain.setLayer(layer)
        elif layer is not None and name == "predictors":
            self.list_predictors([*self.choices.predictors, layer.id()])
        elif layer is not None:
            self._chosen[name] = layer.id()
            self.guess_layers()

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    @pyqtSlot("QStringList")
    def _drop_terrain(self, removed: list[str]) -> None:
        """When its layer goes, the box would move on to any other raster."""
        if self.choices.terrain in removed:
            self.terrain.setLayer(None)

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
        now = self._followed = {name: getattr(self, name).currentLayer() for name in LAYERS}
        for name, how in OPTIONS.items():
            if now.get(how.layer) is not before.get(how.layer):
                getattr(self, name).setLayer(now[how.layer])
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
            fields = guesses.header(layer, _plot_fields(given) if given else ())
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

    def _update(self) -> None:
        """Show only the rows that apply."""
        kind, choices = self._plot_geometry, self.choices
        rows = {
            "coordinates": kind == NO_GEOMETRY,
            "plot_crs": kind == NO_GEOMETRY,
            "radius": kind in (POINT, NO_GEOMETRY),
            **{name: how.applies(choices.settings) for name, how in OPTIONS.items() if how.fold},
        }
        for name, applies in rows.items():
            widgets.show_row(self, name, applies)
        self.chm_label.setText(tr("Surface model") if choices.terrain else tr("Canopy heights"))
        self.changed.emit()


def _plot_fields(settings: Settings) -> list[str]:
    return [getattr(settings, name) for name in PLOT_FIELDS if getattr(settings, name)]


def _guess(box: QgsMapLayerComboBox, clues: guesses.Clues, but: object = None) -> Any:
    layers = [layer for layer in map(box.layer, range(box.count())) if layer is not but]
    usable = [
        each
        for each in layers
        if not isinstance(each, QgsRasterLayer) or not rasters.unfit(each, 1)
    ]
    return guesses.layer(usable or layers, clues)
