"""Keeps the form's plots when a tree list brings new ones."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from ...cos_engine.frontend import limits
from ...jobs.crew.more_plots import add_plots
from ...layers.compat import NO_GEOMETRY, POINT
from ...layers.language import tr
from ...layers.read.features import Source, Table
from ...layers.read.frames import Frame
from ...layers.read.plots import read_plots
from ...layers.read.rasters import RasterSource
from ...layers.settings import Settings
from ...layers.style import styles
from ...layers.write.output import Output
from ..parts import files
from . import guesses

STANDING = ("m³", "m3", "vfm", "fm")  # the units of what a tree list gives


class EarlierPlots:
    """The plots that the form holds when this is made. There may be none."""

    def __init__(self, form: Any) -> None:
        self._form, self._settings, self._crs = form, form.settings, form.plot_crs.crs()
        self._layer = form.layers.current["plots"] if self._settings.volume_field else None

    def add_to_chosen(self) -> str:
        """Save these and the form's present plots as one layer, choose it, and say what it holds.

        If none of these is left to be kept, present plots that are temporary are saved alone.
        """
        form, lines = self._form, [self._join()]
        if (new := form.layers.current["plots"]).providerType() == "memory":
            output = Output.extending(Source.of(new).read(limits.PLOTS), [])
            path = self._choose(output, new.name(), form.settings)
            lines.append(tr("The new plots are saved as {path}.", path=path))
        if form.settings.growth:
            warning = tr(
                "⚠ The “Growth in all” is added to the new plots too. If they are fresh, set it to "
                "0 under “What fell”, and choose a field of years for the older volumes."
            )
            lines.insert(0, warning)
        return "\n".join(filter(None, lines))

    def _join(self) -> str:
        form, earlier, settings = self._form, self._layer, self._settings
        new = form.layers.current["plots"]
        if earlier is None or earlier is new or guesses.is_stand_map(earlier):
            return ""
        if settings.unit.lower() not in STANDING:
            return tr(
                "⚠ The plots of “{name}” are in {unit}, and are not used with the new ones.",
                name=earlier.name(),
                unit=settings.unit,
            )
        year, storm_year, _ = form.years.values
        if settings.stand_volume_field and not settings.stand_year_field:
            year = 0  # the stands need the one growth
        tables = self._read(earlier, settings), self._read(new, form.settings)
        context = QgsProject.instance().transformContext()
        joined = add_plots(*tables, settings, context, year, storm_year)
        if not joined.keeps_any:
            return ""
        name, lines = tr("All plots ({count})", count=len(joined.output)), [joined.summary]
        path = self._choose(joined.output, name, joined.settings)
        if joined.settings.plot_year_field != settings.plot_year_field:
            form.years.plots.setCurrentIndex(0)  # and with it the growth in all
            lines.append(
                tr(
                    "Each plot now grows from its own year, in the field “{field}”.",
                    field=joined.settings.plot_year_field,
                )
            )
        return " ".join([*lines, tr("All are saved as {path}.", path=path)])

    def _choose(self, output: Output, name: str, fields: Settings) -> Path:
        """Save plots beside the project, and choose them in place of the present ones."""
        form, project = self._form, QgsProject.instance()
        present, path = form.layers.current["plots"], files.new_file("plots", ".gpkg")
        output.save(str(path), project.transformContext())
        layer = QgsVectorLayer(str(path), name)
        if layer.geometryType() == POINT:
            styles.show_points(layer, styles.PLOTS)
        elif layer.isSpatial():
            styles.show_outlines(layer, styles.PLOTS)
        styles.add_on_top(layer)
        form.layers.use("plots", layer)
        form.fields.list_plot_fields(fields)
        if present.isTemporary():
            project.removeMapLayer(present)
        return path

    def _read(self, layer: QgsVectorLayer, settings: Settings) -> Table:
        """Read a layer of plots, and give the rows of a bare table their points."""
        source = Source.of(layer).with_real_header(settings.plot_fields)
        heights = self._form.layers.current["chm"]
        if source.geometry_type != NO_GEOMETRY or heights is None:
            return source.read(limits.PLOTS)
        context = QgsProject.instance().transformContext()
        frame = Frame.for_heights(RasterSource.of(heights, settings.band), context)
        return read_plots(source, self._crs, settings, frame, ()).table
