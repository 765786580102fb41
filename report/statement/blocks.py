"""Sets paragraphs and tables as blocks, and breaks those into pages.

A layout's own items cannot grow with an owner's parcels, and are too slow for hundreds of owners.
Lengths are in tenths of a millimetre, which are the PDF's pixels.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ...layers.write.outcome import Rows

DPI = 254
PAD, GAP = 10, 30  # beside a cell's text, and below a paragraph or a table
WIDEST_NAME = 420  # of a table's first column, whose texts then wrap
SHORT_LIST = 14  # blocks at the start of a list, which stay on one page
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0


@dataclass(frozen=True)
class Style:
    """How a text looks."""

    family: str
    points: float = 8.5
    is_bold: bool = False
    is_italic: bool = False
    colour: str = "black"
    align: float = LEFT

    @property
    def leading(self) -> float:
        return 1.25 * self.points * DPI / 72

    def width(self, text: str) -> float:
        return _measured(self, text)

    def wrapped(self, text: str, width: float) -> list[str]:
        """Break a text into lines between its words, and within those that are too long."""
        return list(_wrapped(self, text, width))

    def draw(
        self, painter: QPainter, lines: Iterable[str], x: float, y: float, width: float
    ) -> None:
        painter.setFont(_font(self))
        painter.setPen(QColor(self.colour))
        for at, line in enumerate(lines):
            left = x + (self.align and self.align * (width - self.width(line)))
            painter.drawText(QPointF(left, y + (at + 0.78) * self.leading), line)


@dataclass(frozen=True)
class Block:
    """A strip across the page, which is drawn with its upper left corner at the origin."""

    height: float
    draw: Callable[[QPainter], None] | None = None  # None for a gap
    stays_with_next: bool = False
    header: Block | None = None  # stands above it where it begins a page


@lru_cache(64)
def _font(style: Style) -> QFont:
    font = QFont(style.family)
    font.setPixelSize(max(round(style.points * DPI / 72), 1))
    font.setBold(style.is_bold)
    font.setItalic(style.is_italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(4096)
def _measured(style: Style, text: str) -> float:
    return QFontMetricsF(_font(style)).horizontalAdvance(text)


def _wrapped(style: Style, text: str, width: float) -> Iterator[str]:
    for given in text.splitlines() or [""]:
        line = ""
        for word in [given] if style.width(given) <= width else given.split(" "):
            if line and style.width(f"{line} {word}") > width:
                yield line
                line = ""
            line = f"{line} {word}" if line else word
            while len(line) > 1 and style.width(line) > width:
                end = next(n for n in range(2, len(line) + 1) if style.width(line[:n]) > width) - 1
                yield line[:end]
                line = line[end:]
        yield line


def paragraph(text: str, style: Style, width: float, *, is_heading: bool = False) -> list[Block]:
    """Set a text, which stays on one page if it can."""
    lines = style.wrapped(text, width) if text.strip() else []
    blocks = [_line(line, style, 0, width) for line in lines]
    return blocks and [*blocks, Block(GAP / (3 if is_heading else 1.5), stays_with_next=is_heading)]


def bullets(texts: Iterable[str], style: Style, width: float) -> list[Block]:
    blocks = []
    for text in texts:
        first, *others = style.wrapped(text, width - GAP)
        blocks += [replace(_line("•", style, 0, GAP), height=0), _line(first, style, GAP, width)]
        blocks += [*(_line(line, style, GAP, width) for line in others), Block(0)]
        blocks[-1] = replace(blocks[-1], stays_with_next=len(blocks) < SHORT_LIST)
    return blocks and [*blocks, Block(GAP)]


def _line(text: str, style: Style, indent: float, width: float) -> Block:
    draw = partial(style.draw, lines=[text], x=indent, y=0, width=width - indent)
    return Block(style.leading, draw, stays_with_next=True)


def least_widths(rows: Rows, style: Style) -> list[float]:
    """Measure the columns, whose titles may wrap between words. A row of one cell spans them."""
    bold, (titles, *others) = replace(style, is_bold=True), rows
    columns = zip(titles, *(row for row in others if len(row) > 1))
    widths = [max(map(bold.width, {*title.split(" "), *cells})) for title, *cells in columns]
    return [min(each, WIDEST_NAME) + 2 * PAD + 1 for each in widths]


def table(rows: Rows, style: Style, width: float, sums: Collection[int] = ()) -> list[Block]:
    """Set a table, with the rows in ``sums`` stressed. Columns that do not fit go on below."""
    widths = least_widths(rows, style)
    count = max(2, sum(sum(widths[: at + 1]) <= width for at in range(len(widths))))
    spare = (width - sum(widths[:count])) / count
    bold, fitted = replace(style, is_bold=True), [each + spare for each in widths[:count]]
    header = _row(rows[0], bold, fitted, "#e3e3e3")
    blocks = [replace(header, stays_with_next=True)]
    for at, row in enumerate(rows[1:], 1):
        if len(row) == 1:
            block = _row(row, bold, [width])
        else:
            block = _row(row, bold, fitted, "#e6f0e6") if at in sums else _row(row, style, fitted)
        stays = len(row) == 1 or at + 1 in sums
        blocks.append(replace(block, stays_with_next=stays, header=header))
    rest = [[row[0], *row[count:]] for row in rows]
    return [*blocks, Block(GAP), *(table(rest, style, width, sums) if len(rest[0]) > 1 else ())]


def _row(cells: Sequence[str], style: Style, widths: Sequence[float], shade: str = "") -> Block:
    lines = [style.wrapped(cell, width - 2 * PAD) for cell, width in zip(cells, widths)]
    height, right = style.leading * max(map(len, lines)) + PAD, replace(style, align=RIGHT)

    def draw(painter: QPainter) -> None:
        if shade:
            painter.fillRect(QRectF(0, 0, sum(widths), height), QColor(shade))
        painter.fillRect(QRectF(0, height - 1, sum(widths), 1), QColor("#bbbbbb"))
        for at, (some, width) in enumerate(zip(lines, widths)):
            left = sum(widths[:at]) + PAD
            (right if at else style).draw(painter, some, left, PAD / 2, width - 2 * PAD)

    return Block(height, draw)


def paginated(blocks: Sequence[Block], first: float, further: float) -> list[list[Block]]:
    """Fill pages of the given heights. Blocks that stay together are parted only if they must."""
    needs = [0.0] * (len(blocks) + 1)
    for at, block in reversed(list(enumerate(blocks))):
        needs[at] = block.height + block.stays_with_next * needs[at + 1]
    pages, room, is_chained = [list[Block]()], first, False
    for block, need in zip(blocks, needs):
        if block.draw and (block.height if is_chained or need > further else need) > room:
            pages.append([block.header] if block.header else [])
            room = further - sum(each.height for each in pages[-1])
        pages[-1].append(block)
        room, is_chained = room - block.height, block.stays_with_next
    return pages
