"""Puts a statement's sections and the template's wording on the template's pages."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from qgis.core import (
    Qgis,
    QgsExpressionContextUtils,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutRenderContext,
    QgsPrintLayout,
)
from qgis.PyQt.QtCore import QRectF, QSizeF, Qt
from qgis.PyQt.QtGui import QFontInfo, QPainter, QTextDocumentFragment

from ...layers.compat import label_font
from ...layers.language import tr
from ...layers.style.items import GREY
from . import blocks, template
from .blocks import DPI, Block, Style

FOOT = 90  # the room for the two lines below each page


@dataclass(frozen=True)
class Page:
    number: int  # from 1, in each statement
    words: dict[str, str]
    blocks: list[Block]


class Paper:
    """A loaded template, on which statements are set and drawn."""

    def __init__(self, layout: QgsPrintLayout) -> None:
        self._layout, pages, context = layout, layout.pageCollection(), layout.renderContext()
        context.setDpi(DPI)
        context.setFlag(QgsLayoutRenderContext.Flag.FlagAntialiasing)
        context.setTextRenderFormat(Qgis.TextRenderFormat.AlwaysText)
        self._flow = [(label, _style_of(label)) for label in template.flowing(layout)]
        for item in (*template.frames(layout), *(label for label, _ in self._flow)):
            item.setVisibility(False)
        self._labels = [it for it in layout.items() if isinstance(it, QgsLayoutItemLabel)]
        self._sheets = (0, min(pages.pageCount() - 1, 1))
        rooms = (template.body(layout, at).translated(-pages.page(at).pos()) for at in self._sheets)
        self._rooms = [QRectF(*(10 * it for it in room.getRect())) for room in rooms]
        self._heights = [each.height() - FOOT for each in self._rooms]
        self.room = (min(each.width() for each in self._rooms), min(self._heights))
        self.style = next(
            Style(how.family) for it, how in self._flow if it.id() in template.SECTIONS
        )

    def pages(self, words: dict[str, str], section: Callable[[str], list[Block]]) -> list[Page]:
        """Set one statement, given its variables and its sections."""
        self._fill_in({**words, "page": "", "pages": ""})
        pages = blocks.paginated(list(self._blocks(section)), *self._heights)
        return [
            Page(at, {**words, "page": str(at), "pages": str(len(pages))}, each)
            for at, each in enumerate(pages, 1)
        ]

    def size(self, page: Page) -> QSizeF:
        """Return a page's size in millimetres."""
        return self._layout.pageCollection().page(self._sheets[page.number > 1]).rect().size()

    def draw(self, painter: QPainter, page: Page) -> None:
        self._fill_in(page.words)
        painter.save()
        QgsLayoutExporter(self._layout).renderPage(painter, self._sheets[page.number > 1])
        painter.restore()
        room = self._rooms[page.number > 1]
        top = room.top()
        for block in page.blocks:
            if block.draw:
                painter.save()
                painter.translate(room.left(), top)
                block.draw(painter)
                painter.restore()
            top += block.height
        self._draw_foot(painter, page.words, room)

    def _draw_foot(self, painter: QPainter, words: dict[str, str], room: QRectF) -> None:
        """Say on each page whose it is, so that no template can leave that out."""
        style, width = replace(self.style, points=7, colour=GREY), self.room[0]
        count = tr("Page {page} of {pages}", page=words["page"], pages=words["pages"])
        date = "" if words["date"] in words["edition"] else words["date"]
        about = " · ".join(filter(None, (words["storm"], words["edition"], date, words["author"])))
        lines = []
        for text, most in ((words["owner"], width), (about, width - style.width(count) - 30)):
            first, *rest = style.wrapped(" ".join(text.split()), most - 30)
            lines.append(first + " …" * bool(rest))
        top = room.bottom() - 2 * style.leading
        style.draw(painter, lines, room.left(), top, width)
        replace(style, align=blocks.RIGHT).draw(painter, ["", count], room.left(), top, width)

    def _blocks(self, section: Callable[[str], list[Block]]) -> Iterator[Block]:
        for label, style in self._flow:
            if label.id() in template.SECTIONS:
                yield from section(label.id())
                continue
            text = label.currentText()
            if label.mode() == QgsLayoutItemLabel.Mode.ModeHtml:
                text = QTextDocumentFragment.fromHtml(text).toPlainText()
            yield from blocks.paragraph(text, style, self.room[0])

    def _fill_in(self, words: dict[str, str]) -> None:
        """Set the variables of each label. In one that shows HTML, users' text must stay text."""
        for label in self._labels:
            is_html = label.mode() == QgsLayoutItemLabel.Mode.ModeHtml
            values = {name: html.escape(it) if is_html else it for name, it in words.items()}
            QgsExpressionContextUtils.setLayoutItemVariables(label, values)


def _style_of(label: QgsLayoutItemLabel) -> Style:
    font, colour = label_font(label)
    sides = {
        Qt.AlignmentFlag.AlignHCenter: blocks.CENTRE,
        Qt.AlignmentFlag.AlignRight: blocks.RIGHT,
    }
    align = sides.get(label.hAlign(), blocks.LEFT)
    points = QFontInfo(font).pointSizeF() if font.pointSizeF() <= 0 else font.pointSizeF()
    return Style(font.family(), points, font.bold(), font.italic(), colour.name(), align)
