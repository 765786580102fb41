"""Makes the items of print layouts. Boxes are left, top, width and height, in millimetres."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsGeometry,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsScaleBarSettings,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QDate, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ..compat import KILOMETRES, METRES, set_label_font
from ..language import format_date, unused_name

Box = tuple[float, ...]
GREY, RED = "#555555", "#b3261e"


def new_layout(project: QgsProject, title: str) -> QgsPrintLayout:
    """Make a layout with a name that the project does not have yet."""
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(unused_name(title, project.layoutManager().layoutByName))
    return layout


def today() -> str:
    return format_date(QDate.currentDate().toString(Qt.DateFormat.ISODate))


def escape_expressions(text: str) -> str:
    """Escape users' text for labels, legends and map tips, which would run expressions in it."""
    return text.replace("[%", "[% '[' %]%").replace("$CURRENT_DATE", "[% '$' %]CURRENT_DATE")


def quoted(text: str) -> str:
    """Quote a text for a label's expression, which a bare percent sign could end."""
    return QgsExpression.quotedString(text).replace("%", "' || char(37) || '")


def place(layout: QgsPrintLayout, item: Any, name: str, box: Box) -> None:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(*box))


def font_of(size: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def text_format(size: float, bold: bool = False) -> QgsTextFormat:
    made = QgsTextFormat.fromQFont(font_of(size, bold))
    made.setNamedStyle("Bold" if bold else "")
    return made


def add_label(
    layout: QgsPrintLayout,
    name: str,
    text: str,
    box: Box,
    size: float,
    *,
    bold: bool = False,
    colour: str = "black",
) -> QgsLayoutItemLabel:
    """Add a label that shows its text as it is, in a font of ``size`` points."""
    label = QgsLayoutItemLabel(layout)
    label.setText(escape_expressions(text))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    set_label_font(label, font_of(size, bold), QColor(colour))
    place(layout, label, name, box)
    return label


def text_height(text: str, width: float, size: float, bold: bool) -> float:
    """Measure the height of wrapped text with its margins, in millimetres."""
    font = font_of(size, bold)
    font.setPixelSize(100)
    pixel = size * 25.4 / 72 / 100
    room = QRectF(0, 0, 0.97 * width / pixel, 0)
    needed = QFontMetricsF(font).boundingRect(room, Qt.TextFlag.TextWordWrap, text)
    return 1.05 * needed.height() * pixel + 4 if text else 0.0


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"• {line}" for line in lines)


def extent_of(shapes: Iterable[QgsGeometry]) -> QgsRectangle:
    """Return the box around the shapes, or a unit square if there are none."""
    extent, *others = [each.boundingBox() for each in shapes] or [QgsRectangle(0, 0, 1, 1)]
    for box in others:
        extent.combineExtentWith(box)
    return extent


def add_map(
    layout: QgsPrintLayout, layers: list[Any], crs: Any, extent: QgsRectangle, box: Box
) -> QgsLayoutItemMap:
    """Add a framed map that keeps to these layers."""
    view = QgsLayoutItemMap(layout)
    view.setFrameEnabled(True)
    view.setCrs(crs)
    view.setLayers(layers)
    view.setKeepLayerSet(True)
    view.setRect(0, 0, *box[2:])
    view.setExtent(extent)  # a map without an extent cannot be resized
    place(layout, view, "map", box)
    return view


def frame_table(table: Any, name: str, box: Box, margin: float, colour: str, line: float) -> None:
    """Give a table its cells' margin and its horizontal lines, and a frame that shows it."""
    table.setVerticalGrid(False)
    table.setGridColor(QColor(colour))
    table.setGridStrokeWidth(line)
    table.setCellMargin(margin)
    frame = QgsLayoutFrame(table.layout(), table)
    place(table.layout(), frame, name, box)
    table.addFrame(frame)


def add_scale_bar(
    layout: QgsPrintLayout, view: QgsLayoutItemMap, box: Box, *, in_km: bool = False
) -> None:
    """Add a scale bar in the lower left corner of the box."""
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    bar.applyDefaultSize(KILOMETRES if in_km else METRES)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(25)
    bar.setMaximumBarWidth(55)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(text_format(8))
    bar.setBackgroundEnabled(True)
    bar.setBackgroundColor(QColor(255, 255, 255, 210))
    place(layout, bar, "scale bar", (box[0] + 2, box[1] + box[3] - 10, 60, 8))
    bar.resizeToMinimumWidth()


def add_north_arrow(layout: QgsPrintLayout, view: QgsLayoutItemMap, box: Box) -> None:
    arrow = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    arrow.setLinkedMap(view)
    place(layout, arrow, "north arrow", (box[0] + box[2] - 13, box[1] + 3, 10, 12))
