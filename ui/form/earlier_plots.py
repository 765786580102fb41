"""Keeps the form's plots when a tree list brings new ones."""

from __future__ import annotations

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

        This does nothing and returns "" if the present plots leave none of these to be kept.
        """
        form, project, earlier = self._form, QgsProject.instance(), self._layer
        new = form.layers.current["plots"]
        if earlier is None or earlier is new or guesses.is_stand_map(earlier):
            return ""
        if self._settings.unit.lower() not in STANDING:
            return tr(
                "⚠ The plots of “{name}” are in {unit}, and are not used with the new ones.",
                name=earlier.name(),
                unit=self._settings.unit,
            )
        tables = self._read(earlier, self._settings), self._read(new, form.settings)
        joined = add_plots(*tables, self._settings, project.transformContext())
        if not joined.keeps_any:
            return ""
        path = files.new_file("plots", ".gpkg")
        joined.output.save(str(path), project.transformContext())
        layer = QgsVectorLayer(str(path), tr("All plots ({count})", count=len(joined.output)))
        if layer.geometryType() == POINT:
            styles.show_points(layer, styles.PLOTS)
        else:
            styles.show_outlines(layer, styles.PLOTS)
        styles.add_on_top(layer)
        form.layers.use("plots", layer)
        form.fields.list_plot_fields(joined.settings)
        if new.isTemporary():
            project.removeMapLayer(new)
        return f"{joined.summary} {tr('All are saved as {path}.', path=path)}"

    def _read(self, layer: QgsVectorLayer, settings: Settings) -> Table:
        """Read a layer of plots, and give the rows of a bare table their points."""
        source = Source.of(layer).with_real_header(settings.plot_fields)
        heights = self._form.layers.current["chm"]
        if source.geometry_type != NO_GEOMETRY or heights is None:
            return source.read(limits.PLOTS)
        context = QgsProject.instance().transformContext()
        frame = Frame.for_heights(RasterSource.of(heights, settings.band), context)
        return read_plots(source, self._crs, settings, frame, ()).table
