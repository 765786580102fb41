"""A printable map of the results, as an ordinary layout."""

from __future__ import annotations

from itertools import compress, count
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsExpression,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemManualTable,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsPrintLayout,
    QgsProject,
    QgsScaleBarSettings,
    QgsSingleSymbolRenderer,
    QgsTableCell,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, QLocale, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ...cos_engine.frontend import ranked, rounded
from ..compat import KILOMETRES, METRES, POINT, set_label_font, set_legend_font
from ..language import tr
from ..write.outcome import Outcome

# A4 across, in millimetres.
MAP = (10.0, 28.0, 182.0, 166.0)
SIDE, SIDE_WIDTH = 197.0, 90.0
MOST_GROUPS = 11
LONGEST_NAME = 15
WARNINGS_HEIGHT = 90.0  # the most that they take from the map
GREY, RED = "#555555", "#b3261e"


def add_layout(
    project: QgsProject,
    layer: QgsVectorLayer,
    outcome: Outcome,
    source: QgsVectorLayer | None = None,
) -> QgsPrintLayout:
    """``layer`` holds the outcome's results, for the polygons of ``source`` if that is another.

    The project's other visible layers lie around it.
    """
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    title = tr("Timber loss")
    names = (title if number == 1 else f"{title} {number}" for number in count(1))
    layout.setName(next(name for name in names if not project.layoutManager().layoutByName(name)))

    _label(layout, "title", title, (10, 8, 62, 10), 20, bold=True)
    scope = f" ({tr('selected features only')})" if outcome.table.source.selection else ""
    _label(layout, "headline", outcome.headline + scope, (10, 19, 277, 7), 12)
    today = QLocale().toString(QDate.currentDate(), tr("d MMMM yyyy"))
    date = _label(layout, "date", today, (242, 11, 45, 6), 10, colour=GREY)
    date.setHAlign(Qt.AlignmentFlag.AlignRight)
    credit = tr("Estimated with Blowdown, by the method of Zhang et al. (2024).")
    _label(layout, "credit", credit, (10, 196, 277, 5), 7, colour=GREY)

    _out_of_date_mark(layout, layer, source, outcome)
    box = _warnings(layout, outcome)
    view = _map(layout, project, layer, outcome, box)
    _scale_bar(layout, view, box)
    _north_arrow(layout, view, box)
    _legend(layout, view, layer)
    _totals(layout, outcome)
    project.layoutManager().addLayout(layout)
    return layout


def _place(layout: QgsPrintLayout, item: Any, name: str, box: tuple[float, ...]) -> None:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(*box[:2]))
    item.attemptResize(QgsLayoutSize(*box[2:]))


def _font(size: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def _text_format(size: float, bold: bool = False) -> QgsTextFormat:
    text_format = QgsTextFormat.fromQFont(_font(size, bold))
    text_format.setNamedStyle("Bold" if bold else "")
    return text_format


def _label(
    layout: QgsPrintLayout,
    name: str,
    text: str,
    box: tuple[float, ...],
    size: float,
    *,
    bold: bool = False,
    colour: str = "black",
) -> QgsLayoutItemLabel:
    """Labels evaluate expressions, which users' text must not open."""
    label = QgsLayoutItemLabel(layout)
    label.setText(text.replace("[%", "[% '[' %]%"))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    set_label_font(label, _font(size, bold), QColor(colour))
    _place(layout, label, name, box)
    return label


def _out_of_date_mark(
    layout: QgsPrintLayout, layer: QgsVectorLayer, source: QgsVectorLayer | None, outcome: Outcome
) -> None:
    """An expression, so that it still works in a reopened project, and without the plugin."""
    fields = outcome.settings.polygon_fields
    is_part = outcome.table.source.selection
    tests = [f"try({_is_unchanged(layer, fields, is_part, 'loss_med', 'loss_hi')}, false)"]
    if source is not None and source is not layer and not is_part:
        tests.append(f"try({_is_unchanged(source, fields, False)}, true)")  # it may be removed
    message = tr(
        "Out of date: the polygons or their results have changed since these totals were made. "
        "Run again, and make a new layout."
    )
    label = _label(layout, "out of date", "", (74, 7, 166, 11), 11, bold=True, colour=RED)
    label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
    label.setText(f"[% if({' AND '.join(tests)}, '', {_quoted(message)}) %]")


def _is_unchanged(layer: QgsVectorLayer, fields: list[str], is_part: bool, *results: str) -> str:
    """Compares a checksum that saving keeps: it knows no ids, no order and no last digits."""
    terms = [
        "round(ln(area($geometry)), 6)",
        *(f"round({edge}($geometry), 6)" for edge in ("x_min", "y_min")),
        *(f"attribute({_quoted(name)})" for name in fields),
        *(f'round("{name}", 2)' for name in results),
    ]
    digits = f"regexp_replace(md5(concat({', 0, '.join(terms)})), '[a-f]', '')"
    counted = '"loss_med" IS NOT NULL' if is_part else "true"
    checksum = f"aggregate({_quoted(layer.id())}, 'sum', to_int(left({digits}, 9)), {counted})"
    now = QgsExpression(checksum).evaluate(layer.createExpressionContext())
    return f"{checksum} = {QgsExpression.quotedValue(now)}"


def _quoted(text: str) -> str:
    """A percent sign could end the label's expression."""
    return QgsExpression.quotedString(text).replace("%", "' || char(37) || '")


def _warnings(layout: QgsPrintLayout, outcome: Outcome) -> tuple[float, ...]:
    """The grave ones below the headline, the plain ones at the foot. Returns the map's box."""
    left, top, width, height = MAP
    texts = ["\n".join(f"• {line}" for line in lines) for lines in ranked(outcome.warnings)[:2]]
    for size in (8.5, 7.5, 6.5, 5.5, 4.5):
        above, below = (_height(text, width - 4, size, text is texts[0]) for text in texts)
        if above + below < WARNINGS_HEIGHT:
            break
    for name, text, box, colour, ground in (
        ("grave warnings", texts[0], (left, top, width, above - 1), "#7a1b10", "#fde7e4"),
        (
            "warnings",
            texts[1],
            (left, top + height - below + 1, width, below - 1),
            "black",
            "#fff4d6",
        ),
    ):
        if text:
            label = _label(layout, name, text, box, size, bold=text is texts[0], colour=colour)
            label.setMargin(1.2)
            label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
            label.setBackgroundEnabled(True)
            label.setBackgroundColor(QColor(ground))
    return left, top + above, width, height - above - below


def _height(text: str, width: float, size: float, bold: bool) -> float:
    """Of wrapped text with its margins, in millimetres."""
    font = _font(size, bold)
    font.setPixelSize(100)
    pixel = size * 25.4 / 72 / 100
    room = QRectF(0, 0, 0.97 * width / pixel, 0)
    needed = QFontMetricsF(font).boundingRect(room, Qt.TextFlag.TextWordWrap, text)
    return 1.05 * needed.height() * pixel + 4 if text else 0.0


def _map(
    layout: QgsPrintLayout,
    project: QgsProject,
    layer: QgsVectorLayer,
    outcome: Outcome,
    place: tuple[float, ...],
) -> QgsLayoutItemMap:
    view = QgsLayoutItemMap(layout)
    view.setFrameEnabled(True)
    crs = outcome.fitted.frame.crs  # in true metres, for the scale bar's sake
    view.setCrs(crs)
    tree = project.layerTreeRoot()
    shown = tree.checkedLayers()
    view.setLayers([each for each in tree.layerOrder() if each in shown or each is layer])
    view.setKeepLayerSet(True)

    # Without the polygons far off the raster, which would shrink the rest to a speck.
    features = compress(outcome.table.features, np.isfinite(outcome.loss.median))
    extent, *others = (feature.geometry().boundingBox() for feature in features)
    for box in others:
        extent.combineExtentWith(box)
    extent = QgsCoordinateTransform(layer.crs(), crs, project).transformBoundingBox(extent)
    extent.scale(1.08)
    view.setRect(0, 0, *place[2:])
    view.setExtent(extent)  # a map without an extent cannot be resized
    _place(layout, view, "map", place)
    view.zoomToExtent(extent)
    return view


def _scale_bar(layout: QgsPrintLayout, view: QgsLayoutItemMap, box: tuple[float, ...]) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    is_large = view.extent().width() > 8000
    bar.applyDefaultSize(KILOMETRES if is_large else METRES)
    bar.setUnitLabel("km" if is_large else "m")
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(25)
    bar.setMaximumBarWidth(55)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(_text_format(8))
    bar.setBackgroundEnabled(True)
    bar.setBackgroundColor(QColor(255, 255, 255, 210))
    _place(layout, bar, "scale bar", (box[0] + 2, box[1] + box[3] - 10, 60, 8))
    bar.resizeToMinimumWidth()


def _north_arrow(layout: QgsPrintLayout, view: QgsLayoutItemMap, box: tuple[float, ...]) -> None:
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    arrow.setLinkedMap(view)
    _place(layout, arrow, "north arrow", (box[0] + box[2] - 13, box[1] + 3, 10, 12))


def _legend(layout: QgsPrintLayout, view: QgsLayoutItemMap, layer: QgsVectorLayer) -> None:
    """It follows the layer's style. With a style override, QGIS 3.22 crashes at the next run."""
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
    set_legend_font(legend, QgsLegendStyle.Style.SymbolLabel, _font(9))
    legend.setBoxSpace(0)
    _place(layout, legend, "legend", (SIDE, MAP[1], SIDE_WIDTH, 60))


def _has_one_marker(layer: QgsVectorLayer) -> bool:
    return layer.geometryType() == POINT and isinstance(layer.renderer(), QgsSingleSymbolRenderer)


def _totals(layout: QgsPrintLayout, outcome: Outcome) -> None:
    top = MAP[1] + 76
    heading = tr("Totals ({unit})", unit=outcome.fitted.unit)
    _label(layout, "totals heading", heading, (SIDE, top, SIDE_WIDTH, 6), 11, bold=True)
    _, *groups, total = outcome.total_rows
    note = tr("The groups' bounds do not add up to the total's.") if groups else ""
    if len(groups) > MOST_GROUPS:
        largest = sorted(range(len(groups)), key=lambda row: -outcome.loss.totals.area[row])
        groups = [groups[row] for row in largest[:MOST_GROUPS]]
        note = tr("The {count} largest groups; the report has all.", count=MOST_GROUPS)
    interval = tr("{level}% interval", level=rounded(outcome.level, 4))
    lines = [["", "ha", tr("Loss"), interval]]
    for name, _, area, median, lower, upper, *_ in [*groups, total]:
        short = name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"
        lines.append([short, area, median, f"{lower} – {upper}"])

    table = QgsLayoutItemManualTable.create(layout)
    layout.addMultiFrame(table)
    ends = (0, len(lines) - 1)
    table.setTableContents(
        [
            [_cell(text, at > 0, row in ends) for at, text in enumerate(line)]
            for row, line in enumerate(lines)
        ]
    )
    table.setColumnWidths([23, 11, 17, 29])
    table.setVerticalGrid(False)
    table.setGridColor(QColor("#bbbbbb"))
    table.setGridStrokeWidth(0.15)
    table.setCellMargin(1.2)
    frame = QgsLayoutFrame(layout, table)
    frame.setId("totals")
    frame.attemptMove(QgsLayoutPoint(SIDE, top + 7))
    frame.attemptResize(QgsLayoutSize(SIDE_WIDTH, 78))
    table.addFrame(frame)
    _label(layout, "note", note, (SIDE, MAP[1] + MAP[3] - 4, SIDE_WIDTH, 8), 7, colour=GREY)


def _cell(text: str, is_number: bool, bold: bool) -> QgsTableCell:
    cell = QgsTableCell(text)
    cell.setTextFormat(_text_format(7.5, bold))
    if is_number:
        cell.setHorizontalAlignment(Qt.AlignmentFlag.AlignRight)
    return cell
