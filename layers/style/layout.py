"""Makes a printable map of the results, as an ordinary layout."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsExpression,
    QgsLayoutItemLegend,
    QgsLayoutItemManualTable,
    QgsLayoutItemMap,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsPrintLayout,
    QgsProject,
    QgsSingleSymbolRenderer,
    QgsTableCell,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ...cos_engine.frontend import ranked
from ..compat import POINT, set_legend_font
from ..language import tr
from ..write import explanation
from ..write.outcome import Outcome
from . import items
from .items import GREY, RED

# A4 across, in millimetres.
MAP = (10.0, 28.0, 182.0, 166.0)
SIDE, SIDE_WIDTH = 197.0, 90.0
GROUPS_HEIGHT, LETTER = 65.0, 1.7  # of the table's groups; the width of a bold letter in it
WARNINGS_HEIGHT = 90.0  # the most that they take from the map


def add_layout(
    project: QgsProject,
    layer: QgsVectorLayer,
    outcome: Outcome,
    source: QgsVectorLayer | None = None,
    edition: Sequence[str] = (),
) -> QgsPrintLayout:
    """Add a layout with the results in ``layer``, among the project's other visible layers.

    ``source`` is the layer of the polygons, if the results went to another. The first line of
    ``edition`` goes beside the headline.
    """
    title = tr("Timber loss")
    layout = items.new_layout(project, title)

    label = partial(items.add_label, layout)
    label("title", title, (10, 8, 62, 10), 20, bold=True)
    scope = f" ({tr('selected features only')})" if outcome.table.source.selection else ""
    label("headline", outcome.headline + scope, (10, 19, 277, 7), 12)
    date = label("date", items.today(), (242, 11, 45, 6), 10, colour=GREY)
    date.setHAlign(Qt.AlignmentFlag.AlignRight)
    credit = tr("Estimated with Blowdown, by the method of Zhang et al. (2024).")
    label("credit", credit, (SIDE, 198, SIDE_WIDTH, 7), 7, colour=GREY)
    covered = explanation.coverage(outcome)
    label("coverage", covered, (10, 195, MAP[2], 12), 7, colour=GREY)
    size = 10 if items.text_height(outcome.byline, 277, 10, False) < 10 else 7
    label("storm and author", outcome.byline, (10, 2.5, 277, 7), size, colour=GREY)
    if edition:
        change = label("edition", edition[0], (157, 20, 130, 6), 9, colour=GREY)
        change.setHAlign(Qt.AlignmentFlag.AlignRight)

    _out_of_date_mark(layout, layer, source, outcome)
    box = _warnings(layout, outcome)
    view = _map(layout, layer, outcome, box)
    items.add_scale_bar(layout, view, box, in_km=view.extent().width() > 8000)
    items.add_north_arrow(layout, view, box)
    _legend(layout, view, layer)
    _totals(layout, outcome)
    project.layoutManager().addLayout(layout)
    return layout


def _out_of_date_mark(
    layout: QgsPrintLayout, layer: QgsVectorLayer, source: QgsVectorLayer | None, outcome: Outcome
) -> None:
    """Add a label that appears once the polygons or their results have changed.

    It is an expression, so that it still works in a reopened project, and without the plugin.
    """
    fields = outcome.settings.polygon_fields
    is_part = outcome.table.source.selection
    tests = [f"try({_is_unchanged(layer, fields, is_part, 'loss_med', 'loss_hi')}, false)"]
    if source is not None and source is not layer and not is_part:
        tests.append(f"try({_is_unchanged(source, fields, False)}, true)")  # it may be removed
    message = tr(
        "Out of date: the polygons or their results have changed since these totals were made. "
        "Run again, and make a new layout."
    )
    label = items.add_label(layout, "out of date", "", (74, 7, 166, 11), 11, bold=True, colour=RED)
    label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
    label.setText(f"[% if({' AND '.join(tests)}, '', {items.quoted(message)}) %]")


def _is_unchanged(layer: QgsVectorLayer, fields: list[str], is_part: bool, *results: str) -> str:
    """Make an expression that is true while the layer's checksum stays what it is now.

    The checksum ignores ids, order and last digits, which saving may change.
    """
    terms = [
        "round(ln(area($geometry)), 6)",
        *(f"round({edge}($geometry), 6)" for edge in ("x_min", "y_min")),
        *(f"attribute({items.quoted(name)})" for name in fields),
        *(f'round("{name}", 2)' for name in results),
    ]
    digits = f"regexp_replace(md5(concat({', 0, '.join(terms)})), '[a-f]', '')"
    counted = '"loss_med" IS NOT NULL' if is_part else "true"
    checksum = f"aggregate({items.quoted(layer.id())}, 'sum', to_int(left({digits}, 9)), {counted})"
    now = QgsExpression(checksum).evaluate(layer.createExpressionContext())
    return f"{checksum} = {QgsExpression.quotedValue(now)}"


def _warnings(layout: QgsPrintLayout, outcome: Outcome) -> items.Box:
    """Put grave warnings above the map and plain ones below it, and return the box that is left."""
    left, top, width, height = MAP
    texts = [items.bullets(lines) for lines in ranked(outcome.warnings)[:2]]
    for size in (8.5, 7.5, 6.5, 5.5, 4.5):
        above, below = (
            items.text_height(text, width - 4, size, text is texts[0]) for text in texts
        )
        if above + below < WARNINGS_HEIGHT:
            break
    head, foot = (left, top, width, above - 1), (left, top + height - below + 1, width, below - 1)
    for name, text, box, colour, ground in (
        ("grave warnings", texts[0], head, "#7a1b10", "#fde7e4"),
        ("warnings", texts[1], foot, "black", "#fff4d6"),
    ):
        if text:
            label = items.add_label(layout, name, text, box, size, bold=box is head, colour=colour)
            label.setMargin(1.2)
            label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
            label.setBackgroundEnabled(True)
            label.setBackgroundColor(QColor(ground))
    return left, top + above, width, height - above - below


def _map(
    layout: QgsPrintLayout, layer: QgsVectorLayer, outcome: Outcome, box: items.Box
) -> QgsLayoutItemMap:
    """Add a map of the project's visible layers, zoomed to the polygons with an estimate."""
    project, crs = layout.project(), outcome.fitted.frame.crs  # true metres, for the scale bar
    tree = project.layerTreeRoot()
    shown = [each for each in tree.layerOrder() if each in tree.checkedLayers() or each is layer]
    # Without the polygons far off the raster, which would shrink the rest to a speck.
    features = compress(outcome.table.features, np.isfinite(outcome.loss.median))
    extent = items.extent_of(feature.geometry() for feature in features)
    extent = QgsCoordinateTransform(layer.crs(), crs, project).transformBoundingBox(extent)
    extent.scale(1.08)
    view = items.add_map(layout, shown, crs, extent, box)
    view.zoomToExtent(extent)
    return view


def _legend(layout: QgsPrintLayout, view: QgsLayoutItemMap, layer: QgsVectorLayer) -> None:
    """Add a legend that follows the layer's style. A style override would crash QGIS 3.22."""
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(view)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    QgsLegendRenderer.setNodeLegendStyle(root.addLayer(layer), QgsLegendStyle.Style.Hidden)
    # A legend would evaluate an expression in a layer's name.
    vectors = (each for each in view.layers() if isinstance(each, QgsVectorLayer))
    markers = [each for each in vectors if _has_one_marker(each) and "[%" not in each.name()]
    for other in markers[:3]:
        root.addLayer(other)
    set_legend_font(legend, QgsLegendStyle.Style.SymbolLabel, items.font_of(9))
    legend.setBoxSpace(0)
    items.place(layout, legend, "legend", (SIDE, MAP[1], SIDE_WIDTH, 60))


def _has_one_marker(layer: QgsVectorLayer) -> bool:
    return layer.geometryType() == POINT and isinstance(layer.renderer(), QgsSingleSymbolRenderer)


def _totals(layout: QgsPrintLayout, outcome: Outcome) -> None:
    """Add the table of the total and of as many of the largest groups as fit, in full."""
    top = MAP[1] + 76
    heading = tr("Totals ({unit})", unit=outcome.unit)
    items.add_label(layout, "totals heading", heading, (SIDE, top, SIDE_WIDTH, 6), 11, bold=True)
    rows = [[it[0], it[2], it[3], f"{it[4]} – {it[5]}"] for it in outcome.total_rows[1:]]
    rows.insert(0, ["", "ha", tr("Loss"), outcome.interval_title])
    _, *widths = (LETTER * max(map(len, column)) for column in zip(*rows))
    widths.insert(0, SIDE_WIDTH - 10 - sum(widths))
    header, *groups, total = (
        [textwrap.fill(it[0], int(widths[0] / LETTER)), *it[1:]] for it in rows
    )
    largest = np.argsort(-outcome.loss.totals.area[:-1], kind="stable")
    heights = np.cumsum([2.6 + 3.3 * len(groups[at][0].splitlines()) for at in largest])
    note, count = (
        tr("The groups' bounds do not add up to the total's."),
        sum(heights < GROUPS_HEIGHT),
    )
    if count < len(groups):
        groups = [groups[at] for at in largest[:count]]
        note = tr("The {count} largest groups; the report has all.", count=count)
    lines, note = [header, *groups, total], note * bool(groups)

    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    cells = [
        [_cell(text, at > 0, row in (0, len(lines) - 1)) for at, text in enumerate(line)]
        for row, line in enumerate(lines)
    ]
    table.setTableContents(cells)
    table.setColumnWidths(widths)
    items.frame_table(table, "totals", (SIDE, top + 7, SIDE_WIDTH, 78), 1.2, "#bbbbbb", 0.15)
    items.add_label(
        layout, "note", note, (SIDE, MAP[1] + MAP[3] - 4, SIDE_WIDTH, 8), 7, colour=GREY
    )


def _cell(text: str, is_number: bool, bold: bool) -> QgsTableCell:
    cell = QgsTableCell(text)
    cell.setTextFormat(items.text_format(7.5, bold))
    if is_number:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignRight)
    return cell
