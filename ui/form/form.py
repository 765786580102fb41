"""The page of inputs, which shows a set of choices and reads them back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsVectorLayer
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QHBoxLayout, QMenu, QPushButton, QToolButton, QWidget

from ...layers.language import tr
from ...layers.read.frames import WKT
from ...layers.settings import OPTIONS, POLYGON_FIELDS, Settings
from ..parts import keyboard, pieces, widgets
from ..parts.pairs import DamageClasses, Prices
from ..parts.species import Species
from ..parts.years import Years
from . import guesses
from .choices import Choices
from .field_boxes import FieldBoxes
from .layer_boxes import FILTERS, LayerBoxes, Layers
from .marks import toggle_finished
from .readiness import why_not_ready
from .relevance import folds_in_use, rows_that_apply, without_hidden
from .saved_model import ModelChoice
from .sources import Sources


class Form(QWidget):
    """The widgets of all inputs. Each is an attribute, under the name of its option or layer."""

    changed = pyqtSignal()

    def __init__(self, project: QgsProject) -> None:
        """Build the page, and show the choices that are kept in the project."""
        super().__init__()
        # Before the boxes are made, so as to hear of it before they do.
        project.layersWillBeRemoved["QStringList"].connect(self._before_removal)
        widgets.load("form", self)
        self._project = project
        self._kept: Choices | None = None  # those that the project holds
        self._shows_statistics = self._is_being_filled = False
        self._asks_for_stands = False  # whether their row is shown although none are chosen
        self.plot_crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.plot_crs.setNotSetText(tr("that of the canopy heights"))
        self._add_options()
        self.fields = FieldBoxes({name: getattr(self, name) for name in OPTIONS}, self.plots)
        boxes = {name: getattr(self, name) for name in FILTERS}
        self.layers = LayerBoxes(project, boxes, self.predictors, self._follow, self._update)
        self.model = ModelChoice(self.shared_error, self._say, self._update)
        self.sources = Sources(self, self.layers, self.model, self._say)
        self._offer_sources()
        self.recall()

    def recall(self) -> None:
        """Show the choices that are kept in the project."""
        self._kept = Choices.read(self._project)
        self.model_options.setCollapsed(True)
        self.choose(self._kept)

    def save(self) -> None:
        """Keep a saved model's path relative to the place that the project is being saved in."""
        if self._kept and self._kept.model_file:
            self._kept.write(self._project)

    def show_statistics(self, is_on: bool) -> None:
        """Show the statistician's fold, or hide it unless one of its options is in use."""
        self._shows_statistics = is_on
        self.model_options.setCollapsed(True)
        self._update()

    def choose(self, choices: Choices | None) -> None:
        """Show these choices. Layers that they do not name, or that are gone, are guessed."""
        with self._being_filled():
            self._fill(choices or Choices())
        self._update()

    def _fill(self, given: Choices) -> None:
        layer = self._project.mapLayer
        self._asks_for_stands = False
        self.layers.prefer(given)
        self.layers.use("stands", stands := layer(given.stands))
        self.layers.guess()
        self.layers.use("parcels", layer(given.parcels))
        self.layers.use("loads", loads := layer(given.loads))
        self.fields.list_load_fields(loads, given.settings)
        if stands is not None:
            self.fields.list_stand_fields(stands, given.settings)
        has_plots = layer(given.plots) is not None
        self.fields.list_plot_fields(given.settings if has_plots else None)
        values = asdict(given.settings)
        if layer(given.blowdowns) is None:
            values.update(dict.fromkeys([*POLYGON_FIELDS, "damage_classes"], ""))
        for name, value in values.items():
            if OPTIONS[name].layer not in ("plots", "loads", "stands") and name != "storm_year":
                widgets.set_value(getattr(self, name), value)
        self.years.set_values(given.plots_year, given.storm_year, given.yearly_growth)
        self.model.restore(given.model_file)
        self.fields.guess_unit(show=not has_plots and given.settings.unit == Settings.unit)
        self.layers.use("terrain", layer(given.terrain))
        self._say("")
        self.layers.list_predictors(given.predictors)
        self.plot_crs.setCrs(QgsCoordinateReferenceSystem.fromWkt(given.plot_crs))
        self.selected_only.setChecked(given.selected_only)
        self.destination.setCurrentIndex(int(given.new_layer))

    @property
    def choices(self) -> Choices:
        """Everything that the widgets hold, the hidden ones included."""
        values = {
            name: widgets.value_of(getattr(self, name), how.default)
            for name, how in OPTIONS.items()
        }
        plots_year, storm_year, yearly_growth = self.years.values
        if values["plot_year_field"] or values["stand_year_field"]:
            values["storm_year"] = str(storm_year)
        else:
            del values["storm_year"], values["growth_rate"]
        return Choices(
            Settings(**values),
            predictors=self.predictors.checkedItemsData(),
            plot_crs=self.plot_crs.crs().toWkt(WKT),
            selected_only=self.selected_only.isChecked(),
            new_layer=self.destination.currentIndex() == 1,
            model_file=self.model.chosen.path,
            plots_year=plots_year,
            storm_year=storm_year,
            yearly_growth=yearly_growth,
            **self.layers.ids,
        )

    @property
    def settings(self) -> Settings:
        """The settings as a run takes them: a hidden option has its default."""
        return without_hidden(self.choices.settings, self.layers.current, self.model.chosen)

    @property
    def polygons(self) -> QgsVectorLayer | None:
        return self.blowdowns.currentLayer()

    def keep_choices(self) -> Choices:
        """Keep the present choices in the project, and stop guessing other layers."""
        choices = self._kept = self.choices
        if choices != Choices.read(self._project):  # or it would ask to be saved for nothing
            choices.write(self._project)
        self.layers.prefer(choices)
        return choices

    def choices_for_run(self) -> Choices:
        """Read the damage classes afresh, keep the choices, and return those that apply."""
        self.damage_classes.follow(self.polygons, self.damage_field.currentField(), anew=True)
        self._update()
        return replace(self.keep_choices(), settings=self.settings)

    def why_not_ready(self) -> str:
        lacks_percents = self.damage_classes.is_unanswered
        return why_not_ready(self.choices, self.layers.current, self.model.chosen, lacks_percents)

    def guess_parcels(self) -> None:
        if not self.layers.guess_parcels():
            self._say(tr("Choose the layer of parcels under “Owners and totals”."))
        self.owners_options.setCollapsed(False)
        self.parcels.setFocus()

    def ask_for_stands(self) -> None:
        self.model.use()
        self._asks_for_stands = not self.layers.use_stands()
        self._update()
        self.stands.setFocus()

    def mark_finished(self) -> str:
        """Mark the selected polygons as finished, or unmark them, and say what was done."""
        names = self.polygons.fields().names() if self.polygons is not None else []
        field = self.finished_field.currentField() or guesses.name(names, guesses.FINISHED)
        field, done = toggle_finished(self.polygons, field, pieces.layer_in(self._project))
        widgets.set_value(self.finished_field, field)
        return done

    def find_blowdowns(self) -> None:
        self.sources.two_rasters(self.settings, lambda: self.selected_only.setChecked(False))

    def _add_options(self) -> None:
        """Add the folds and the options' widgets that the Designer file does not have."""
        self._folds = {
            "stands": tr("Stand map"),
            "fell": tr("What fell"),
            "value": tr("Species and value"),
            "owners": tr("Owners and totals"),
            "receipts": tr("Salvage"),
            "title": tr("Title and author"),
        }
        widgets.add_folds(self, self._folds, before=self.output_options)
        for name in ("heights", "output", "model"):
            self._folds[name] = getattr(self, f"{name}_options").title()
        self._add_owners()
        self.years = Years()
        self.storm_year, self.growth_rate = self.years.storm, self.years.rate
        own = {"damage_classes": DamageClasses(), "prices": Prices()}
        own.update(species_fields=Species(), stand_species_fields=Species())
        self.mark_button = QPushButton(tr("Mark the selected polygons as finished"))
        self.mark_button.setAutoDefault(False)
        above = {
            "growth": (tr("Growth"), self.years),
            "load_volume_field": (tr("Load book"), self._load_book_row()),
            "hauled_error": ("", self.mark_button),
        }
        widgets.add_options(self, self._update, own, above)
        widgets.let_shrink(self)
        keyboard.accept_both_marks(self)
        self.years.fill_in(self.growth)
        for signal in (self.years.changed, self.growth.valueChanged, self.selected_only.toggled):
            signal.connect(self._update)

    def _add_owners(self) -> None:
        """Add the two ways to get totals: by a layer of parcels, or by a field of the blowdowns."""
        self.parcels, self.group_field = QgsMapLayerComboBox(), QgsFieldComboBox()
        self.parcels.setToolTip(
            tr("The blowdowns are cut along the parcels' borders, for a total for each owner")
        )
        self.group_field.setToolTip(
            tr("A total for each value of this field, such as the owner or the district")
        )
        for name, title in (("parcels", tr("Parcels")), ("group_field", tr("Totals by"))):
            label, line = widgets.add_row(self, "owners", title)
            setattr(self, f"{name}_label", label)
            getattr(self, name).setAccessibleName(title)
            line.addWidget(getattr(self, name))

    def _load_book_row(self) -> QWidget:
        row = QWidget()
        self.loads, self.load_files = QgsMapLayerComboBox(), QToolButton(text=tr("Open…"))
        self.loads.setAccessibleName(tr("Load book"))
        self.loads.setToolTip(tr("A row for each lorry, pile or stem. Each run reads it again."))
        self.load_files.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        line = QHBoxLayout(row)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(self.loads, 1)
        line.addWidget(self.load_files)
        return row

    def _offer_sources(self) -> None:
        for name in ("chm", "terrain", "predictors"):
            getattr(self, f"{name}_tiles").clicked.connect(lambda _, n=name: self.sources.tiles(n))
        menu = QMenu(self)
        menu.addAction(tr("A spreadsheet of plots…"), self.sources.table)
        menu.addAction(
            tr("A tree list…"), lambda: self.sources.tree_list(self.settings.plot_radius)
        )
        menu.addAction(tr("A stand map"), self.ask_for_stands)
        menu.addAction(tr("A saved model…"), self.sources.saved_model)
        menu.addAction(
            tr("A filled-in tally sheet…"), lambda: self.sources.tree_list(None, ask=True)
        )
        self._back_to_plots = menu.addAction(tr("The project's plots"), lambda: self.model.use())
        self.plot_files.setMenu(menu)
        menu = QMenu(self)
        menu.addAction(tr("A spreadsheet of loads…"), self.sources.load_book)
        menu.addAction(tr("A folder of harvester files…"), self.sources.harvester_files)
        self.load_files.setMenu(menu)
        self.find_button.clicked.connect(self.find_blowdowns)

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    @pyqtSlot("QStringList")
    def _before_removal(self, ids: list[str]) -> None:
        self.layers.drop(ids)

    @contextmanager
    def _being_filled(self) -> Iterator[None]:
        """Put off updates while many widgets are set, each of which would ask for one."""
        before, self._is_being_filled = self._is_being_filled, True
        try:
            yield
        finally:
            self._is_being_filled = before

    def _follow(self, before: Layers, now: Layers) -> None:
        with self._being_filled():  # the boxes of layers ask for an update afterwards
            self.fields.follow(before, now)

    def _update(self) -> None:
        """Show only the rows that apply, word their labels to suit, and announce the change."""
        model = self.model.chosen
        self.damage_classes.follow(self.polygons, self.damage_field.currentField())
        if self._is_being_filled:
            return
        species = self.settings.stand_species or self.settings.species
        self.prices.offer(model.facts.species if model.facts else species)
        choices, settings = self.choices, self.settings
        self.model_name.setText(Path(model.path).name)
        self.description.setText(model.description)
        rows = rows_that_apply(choices.settings, self.layers.current, model)
        rows.update(damage_classes=self.damage_classes.cells, destination=not choices.parcels)
        has_stands = rows["stand_volume_field"]
        rows.update(stands=has_stands or (self._asks_for_stands and not model.path))
        rows.update(stands_options=has_stands)
        for name, applies in rows.items():
            widgets.show_row(self, name, applies)
        row = self.volume_field_row if rows["volume_field"] else self.stand_volume_field_row
        for widget in (self.unit, self.unit_label) if row.indexOf(self.unit) < 0 else ():
            row.addWidget(widget)  # the unit stands beside the first volume
        self.years.name_for(is_stand_map=bool(has_stands and not rows["volume_field"]))
        for widget in (self.years.plots, self.growth):  # beside years, they would count twice
            widget.setEnabled(not settings.has_years or bool(settings.growth))
        self.mark_button.setEnabled(self.polygons is not None)
        self.plots.setVisible(not model.path)
        self._back_to_plots.setVisible(bool(model.path))
        self.plots_label.setText(tr("Saved model") if model.path else tr("Field plots"))
        self.chm_label.setText(tr("Surface model") if choices.terrain else tr("Canopy heights"))
        used = folds_in_use(replace(choices, settings=settings))
        for name, title in self._folds.items():
            marked = tr("{title} (in use)", title=title) if name in used else title
            getattr(self, f"{name}_options").setTitle(marked)
        is_open = not self.model_options.isCollapsed()  # then it must not vanish under the cursor
        self.model_options.setVisible(self._shows_statistics or is_open or "model" in used)
        self.changed.emit()
