"""Makes a layout atlas with a statement per group, and prints it. Use it on the main thread."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsLayoutExporter,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutMultiFrame,
    QgsLayoutRenderContext,
    QgsLayoutTable,
    QgsLayoutTableColumn,
    QgsLayoutTableStyle,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsSingleBandGrayRenderer,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QFile, QIODevice, QMarginsF, QSizeF, Qt
from qgis.PyQt.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from ..cos_engine.frontend import not_written, refusal, replacing
from ..layers.language import tr
from ..layers.style import items, styles, themes
from ..layers.style.items import GREY
from ..layers.threads import Steps
from ..layers.write import explanation
from ..layers.write.outcome import Outcome
from . import redaction, statement_data
from .accounts import about_parts
from .statement_data import KEY, TextLayer

# A4 upright, in millimetres.
LEFT, WIDTH, TOP, BOTTOM = 18.0, 177.0, 12.0, 285.0
SHORT_LIST = 7  # rows; a longer list starts on a page of its own
TEXT = 8.0  # points


def add_atlas(project: QgsProject, layer: QgsVectorLayer, outcome: Outcome) -> QgsPrintLayout:
    """Add the statements of the results in ``layer`` to the project, as an atlas.

    Of the project's layers, the maps show only the visible rasters, as any other may tell of other
    owners.
    """
    tree = project.layerTreeRoot()
    shown = [each for each in tree.layerOrder() if each in tree.checkedLayers()]
    rasters = [each for each in shown if isinstance(each, QgsRasterLayer)]
    return _atlas(project, outcome, f"{tr('Statements')}: {layer.name()}", rasters)


def write(path: Path, outcome: Outcome) -> Steps:
    """Write the statements as a PDF without the user's project, with the heights under the maps."""
    project, heights = QgsProject(), outcome.fitted.frame.heights
    try:
        project.setTransformContext(outcome.fitted.frame.context)
        canopy = QgsRasterLayer(heights.origin, heights.name)
        if canopy.isValid():
            canopy.setCrs(heights.crs)
            project.addMapLayer(canopy)
        yield from export(
            _atlas(project, outcome, tr("Statements"), [canopy] * canopy.isValid()), path
        )
    finally:
        sip.delete(project)


def export(layout: QgsPrintLayout, path: Path) -> Steps:
    """Print an atlas to a PDF, a page per step. If it is closed early, ``path`` stays as it was."""
    with replacing(Path(path)) as unfinished:
        file = QFile(str(unfinished))
        if not file.open(QIODevice.OpenModeFlag.WriteOnly):
            raise not_written(path, file.errorString())
        try:
            yield from _print(layout, file)
            if not file.flush() or file.error() != QFile.FileError.NoError:
                raise not_written(path, file.errorString())
        finally:
            file.close()


def _print(layout: QgsPrintLayout, file: QFile) -> Steps:
    """Render the atlas page by page, since QGIS's own export would block the main thread."""
    atlas, pages, context = layout.atlas(), layout.pageCollection(), layout.renderContext()
    if not (atlas.beginRender() and atlas.count()):
        raise refusal("The atlas has no pages. Make the statements again.")
    context.setFlag(QgsLayoutRenderContext.Flag.FlagAntialiasing)
    context.setTextRenderFormat(Qgis.TextRenderFormat.AlwaysText)
    writer, painter, exporter = QPdfWriter(file), QPainter(), QgsLayoutExporter(layout)
    writer.setResolution(round(context.dpi()))
    writer.setTitle(tr("Statements"))
    try:
        for group in range(atlas.count()):
            if not atlas.seekTo(group):
                raise refusal("The atlas has no pages. Make the statements again.")
            for page in filter(pages.shouldExportPage, range(pages.pageCount())):
                yield (group + page / pages.pageCount()) / atlas.count()
                size = QSizeF(pages.page(page).rect().size())
                writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter))
                writer.setPageMargins(QMarginsF())
                if not (writer.newPage() if painter.isActive() else painter.begin(writer)):
                    raise not_written(file.fileName(), file.errorString())
                exporter.renderPage(painter, page)
    finally:
        if painter.isActive():
            painter.end()
        if not sip.isdeleted(layout):
            atlas.endRender()


def _atlas(
    project: QgsProject, run: Outcome, name: str, rasters: Sequence[QgsRasterLayer]
) -> QgsPrintLayout:
    """Lay out a statement from top to bottom, and add it to the project as an atlas."""
    groups, figures, polygons = statement_data.attach(project, run)
    layout = items.new_layout(project, name)
    layout.pageCollection().page(0).setPageSize("A4", QgsLayoutItemPage.Orientation.Portrait)
    layout.renderContext().setDpi(150)
    atlas = layout.atlas()
    atlas.setCoverageLayer(groups.layer)
    atlas.setPageNameExpression('"name"')
    atlas.setEnabled(True)

    names, totals, changes, own_warnings = (each.values for each in groups.texts)
    grave, plain = redaction.warnings_for_owners(run)
    flow = _PageFlow(layout, names)
    scope = tr("selected features only") * run.table.source.selection
    title = " · ".join(filter(None, [tr("Statement of timber loss"), run.settings.title, scope]))
    flow.text("title", title, 10, bold=True, colour="#2f7d46")
    flow.field("name", names, 17, bold=True)
    flow.field("total", totals, 12, bold=True)
    if any(changes):
        flow.field("edition", changes, 9)
    flow.text("coverage", explanation.coverage(run), colour=GREY)
    flow.text("grave warnings", items.bullets(grave), 9, bold=True, colour=items.RED)
    is_short = polygons.rows <= SHORT_LIST
    rows = figures.rows + polygons.rows * is_short
    _map(layout, run, polygons.layer, rasters, flow.room(max(130 - 5 * rows, 65), 9))
    if run.loss.salvage:
        key = tr("Orange polygons are still lying, yellow ones are started, and blue ones hauled.")
        flow.text("key", key, 7, colour=GREY)
    if figures.rows > 1:
        flow.table("figures", figures)
    if is_short:
        flow.table("polygons", polygons)
    flow.text("assumptions heading", tr("What was assumed"), 9, bold=True, below=0)
    flow.text("assumptions", items.bullets(explanation.assumptions(run)))
    if plain or any(own_warnings):
        heading, common = tr("Warnings"), items.bullets(plain)
        label = flow.field("warnings", [f"{heading}\n{common}\n{each}" for each in own_warnings])
        if plain:
            label.setText(f'{heading}\n{items.escape_expressions(common)}\n[% "warnings" %]')
        else:
            heading = f"""[% if("warnings" <> '', {items.quoted(heading)}, '') %]"""
            label.setText(f'{heading}\n[% "warnings" %]')
    made = tr("Estimated with Blowdown, by the method of Zhang et al. (2024).")
    flow.text("notes", " ".join([*about_parts(run), made]), 7, colour=GREY)
    signer = ", ".join(filter(None, [run.settings.author, items.today()]))
    flow.text("signature", f"\n\n{'_' * 50}\n{tr('Signature')}: {signer}")
    if not is_short:
        flow.new_page()
        flow.table("polygons", polygons, runs_on=True)
    project.layoutManager().addLayout(layout)
    atlas.updateFeatures()
    atlas.first()
    return layout


def _map(
    layout: QgsPrintLayout,
    run: Outcome,
    polygons: QgsVectorLayer,
    rasters: Sequence[QgsRasterLayer],
    box: items.Box,
) -> None:
    """Add the map that shows only the current group's polygons, on the rasters."""
    rules = (
        (styles.fill(colour), f""""{KEY}" = @atlas_featureid AND "state" = '{state}'""")
        for state, colour in themes.STATE_COLOURS.items()
    )
    polygons.setRenderer(styles.by_rules(*rules))
    styles.show_labels(polygons, "text_0", 1, 7)
    extent = layout.atlas().coverageLayer().extent()
    view = items.add_map(layout, [polygons, *rasters], run.fitted.frame.crs, extent, box)
    # Heights are drawn from black to white, unless the user has given them a style.
    grey = (it for it in rasters if isinstance(it.renderer(), QgsSingleBandGrayRenderer))
    view.setKeepLayerStyles(True)
    view.setLayerStyleOverrides({layer.id(): styles.pale_style(layer) for layer in grey})
    view.setAtlasDriven(True)
    view.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
    view.setAtlasMargin(0.2)
    items.add_scale_bar(layout, view, (box[0] - 2, box[1] + 10.5, *box[2:]))  # below the map
    items.add_north_arrow(layout, view, box)


class _PageFlow:
    """Sets items one below the other, each with room for the group that needs most."""

    def __init__(self, layout: QgsPrintLayout, names: Sequence[str]) -> None:
        self._layout, self._names = layout, names
        self._page, self._top = 0.0, TOP  # the page's top in the layout, and the place on it

    def room(self, height: float, below: float = 2) -> items.Box:
        if self._top + height > BOTTOM:
            self.new_page()
        self._top += height + below
        return LEFT, self._page + self._top - height - below, WIDTH, height

    def new_page(self) -> None:
        pages = self._layout.pageCollection()
        self._page, self._top = pages.extendByNewPage().pos().y(), TOP
        self.field("name", self._names, 11, bold=True)

    def text(
        self, name: str, text: str, size: float = TEXT, *, below: float = 1, **look: Any
    ) -> Any:
        if not text:
            return None
        height = items.text_height(text, WIDTH, size, look.get("bold", False)) - 3.5
        return items.add_label(self._layout, name, text, self.room(height, below), size, **look)

    def field(self, name: str, texts: Sequence[str], size: float = TEXT, **look: Any) -> Any:
        bold = look.get("bold", False)
        tallest = max(set(texts), key=lambda text: items.text_height(text, WIDTH, size, bold))
        label = self.text(name, tallest, size, **look)
        label.setText(f'[% "{name}" %]')
        return label

    def table(self, name: str, part: TextLayer, *, runs_on: bool = False) -> None:
        """Add the current group's rows of a layer as a table, which may run on over pages."""
        table = QgsLayoutItemAttributeTable.create(self._layout)
        self._layout.addMultiFrame(table)
        table.setVectorLayer(part.layer)
        table.setMaximumNumberOfFeatures(part.rows)
        table.setRelationId(part.layer.id())
        table.setSource(QgsLayoutItemAttributeTable.ContentSource.RelationChildren)
        row = items.text_height("X", WIDTH, TEXT, True) - 2.8  # at most, with its margins
        height = BOTTOM - self._top if runs_on else row * (part.rows + 1) + 1
        shown = [(each.name, each.alias, each.values) for each in part.texts]
        if runs_on and part.rows + 2 > height / row:  # further pages have no heading
            shown.append(("owner", "", [name[:30] for name in self._names]))
        lengths = [max(len(title), *map(len, texts)) + 2 for _, title, texts in shown]
        size = TEXT * min(1, 100 / sum(lengths))
        columns: list[QgsLayoutTableColumn] = []
        for (field, title, _), length in zip(shown, lengths):
            column = QgsLayoutTableColumn(title)
            column.setAttribute(field)
            column.setWidth((WIDTH - 1.2 * len(shown)) * length / sum(lengths))
            column.setHAlignment(
                Qt.AlignmentFlag.AlignRight if columns else Qt.AlignmentFlag.AlignLeft
            )
            columns.append(column)
        table.setColumns(columns)
        order = QgsLayoutTableColumn()
        order.setAttribute("fid")
        table.setSortColumns([order])
        table.setContentTextFormat(items.text_format(size))
        table.setHeaderTextFormat(items.text_format(size, bold=True))
        table.setHeaderMode(QgsLayoutTable.HeaderMode.AllFrames)
        if name == "polygons":
            sums = QgsLayoutTableStyle()
            sums.enabled, sums.cellBackgroundColor = True, QColor("#e6f0e6")
            table.setCellStyle(QgsLayoutTable.CellStyleGroup.LastRow, sums)
        items.frame_table(table, name, self.room(height - 0.01), 0.6, "#cccccc", 0.1)
        if runs_on:
            table.setWrapBehavior(QgsLayoutTable.WrapBehavior.WrapText)
            table.setResizeMode(QgsLayoutMultiFrame.ResizeMode.RepeatUntilFinished)
