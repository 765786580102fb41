"""Writes just enough of the .xlsx format for sheets of texts and numbers under a fixed header."""

from __future__ import annotations

import html
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..cos_engine.frontend import Progress, not_written, number, replacing
from ..layers.language import tr

MOST_ROWS, LONGEST_TEXT, MOST_DECIMALS = 1_048_575, 32_767, 7
WIDEST = 90  # characters
ROW_HEIGHT = 17  # pixels, the least that spreadsheets give a row
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# What XML cannot hold, and what would be read as the format's own escape for that.
_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FITTED = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
_ROOMY = ' ht="25" customHeight="1"'  # points, for handwriting
_TEXT = MOST_DECIMALS + 1  # a style's place: one per count of decimals, then this; then all bold
_STYLES = _TEXT + 1


@dataclass(frozen=True)
class Column:
    """A column of a sheet, which holds either numbers or texts."""

    title: str
    values: Any  # NaN and "" are empty cells
    decimals: Any = None  # for all rows, or an array with those of each; None for texts
    room: int = 8  # the least width, in characters

    @property
    def width(self) -> int:
        """Room for the title in three lines, and for the values. Very long texts wrap."""
        if self.decimals is None:
            needed = min(max(map(len, self.values), default=0), WIDEST)
        else:
            largest = np.nanmax(np.abs(np.append(self.values, 0)))
            needed = len(f"{largest:,.0f}") + int(np.max(self.decimals, initial=0)) + 1
        words = max(map(len, self.title.split()), default=0)
        return round(1.15 * max(needed, words, len(self.title) / 2.4, self.room)) + 1


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int  # pixels on the screen
    height: int


@dataclass(frozen=True)
class Sheet:
    """A named sheet of columns that are equally long."""

    name: str
    columns: Sequence[Column]
    sums: int = 0  # the rows at the end that are bold
    pictures: Sequence[Picture] = ()  # below each other, to the right of the columns
    rows_a_page: int = 0  # makes it a form, which is printed with its lines and its header

    def __len__(self) -> int:
        return len(self.columns[0].values)


def write(path: Path, sheets: Sequence[Sheet], progress: Progress) -> None:
    if max(map(len, sheets)) > MOST_ROWS:
        reason = tr("A sheet holds at most {count} rows.", count=number(MOST_ROWS))
        raise not_written(path, reason)
    packed = zipfile.ZIP_DEFLATED
    with replacing(path) as unfinished, zipfile.ZipFile(unfinished, "w", packed) as archive:
        for name, text in _package_files(sheets).items():
            archive.writestr(name, _HEAD + text)
        for at, (sheet, step) in enumerate(zip(sheets, progress.split(*map(len, sheets))), 1):
            with archive.open(f"xl/worksheets/sheet{at}.xml", "w") as file:
                for text in _sheet(sheet, step):
                    file.write(text.encode())
            if sheet.pictures:
                for name, content in _drawing_files(at, sheet).items():
                    archive.writestr(name, content)


def _sheet(sheet: Sheet, progress: Progress) -> Iterator[str]:
    """Yield a sheet's XML row by row, with the header and the first column frozen."""
    columns, count = sheet.columns, len(sheet)
    letters = [chr(64 + at // 26).strip("@") + chr(65 + at % 26) for at in range(len(columns))]
    widths = "".join(
        f'<col min="{at}" max="{at}" width="{column.width}" customWidth="1"/>'
        for at, column in enumerate(columns, 1)
    )
    yield (
        f"{_HEAD}<worksheet {_MAIN}>{_FITTED * bool(sheet.rows_a_page)}"
        f'<dimension ref="A1:{letters[-1]}{count + 1}"/><sheetViews>'
        '<sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" '
        f'activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>{widths}</cols>'
        '<sheetData><row r="1" ht="48" customHeight="1">'
    )
    yield from (_cell(f"{at}1", each.title, None, True) for at, each in zip(letters, columns))
    cells_of = (zip(it.values, np.broadcast_to(it.decimals, count).tolist()) for it in columns)
    for row, values in enumerate(zip(*cells_of), 2):
        if row % 512 == 2:
            progress(row / (count + 2))
        cells = (
            _cell(f"{at}{row}", value, decimals, row > count + 1 - sheet.sums)
            for at, (value, decimals) in zip(letters, values)
        )
        yield f'</row><row r="{row}"{_ROOMY * bool(sheet.rows_a_page)}>{"".join(cells)}'
    drawing = f'<drawing xmlns:r="{_LINKS}" r:id="rId1"/>' if sheet.pictures else ""
    yield f"</row></sheetData>{_pages(sheet)}{drawing}</worksheet>"


def _pages(sheet: Sheet) -> str:
    """Return the XML that prints a form on A4, a page wide and with its lines."""
    if not (step := sheet.rows_a_page):
        return ""
    ends = range(step + 1, len(sheet) + 2, step)
    breaks = "".join(f'<brk id="{row}" max="16383" man="1"/>' for row in ends)
    return (
        '<printOptions gridLines="1"/><pageMargins left="0.5" right="0.5" top="0.4" bottom="0.4" '
        'header="0" footer="0"/><pageSetup paperSize="9" fitToHeight="0"/>'
        f'<rowBreaks count="{len(ends)}" manualBreakCount="{len(ends)}">{breaks}</rowBreaks>'
    )


def _cell(place: str, value: Any, decimals: int | None, bold: bool) -> str:
    if decimals is not None:
        if not math.isfinite(value):
            return ""
        decimals = min(decimals, MOST_DECIMALS)
        digits = f"{round(float(value), decimals) + 0.0:.{decimals}f}"
        return f'<c r="{place}" s="{decimals + _STYLES * bold}"><v>{digits}</v></c>'
    if not value:
        return ""
    text = _UNFIT.sub(lambda found: f"_x{ord(found[0]):04X}_", value[:LONGEST_TEXT])
    return (
        f'<c r="{place}" s="{_TEXT + _STYLES * bold}" t="inlineStr">'
        f'<is><t xml:space="preserve">{html.escape(text, False)}</t></is></c>'
    )


def _package_files(sheets: Sequence[Sheet]) -> dict[str, str]:
    """Return the XML files that a workbook needs beside its sheets, by their names."""
    parts = [("worksheet", f"worksheets/sheet{at + 1}.xml") for at in range(len(sheets))]
    parts.append(("styles", "styles.xml"))
    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="application/'
        f'vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, name in (("sheet.main", "workbook.xml"), *parts)
    )
    types += "".join(
        f'<Override PartName="/xl/drawings/drawing{at}.xml" ContentType="application/'
        'vnd.openxmlformats-officedocument.drawing+xml"/>'
        for at, sheet in enumerate(sheets, 1)
        if sheet.pictures
    )
    headers = "".join(
        f'<definedName name="_xlnm.Print_Titles" localSheetId="{at}">'
        f"'{html.escape(sheet.name)}'!$1:$1</definedName>"
        for at, sheet in enumerate(sheets)
        if sheet.rows_a_page
    )
    headers = headers and f"<definedNames>{headers}</definedNames>"
    names = "".join(
        f'<sheet name="{html.escape(sheet.name)}" sheetId="{at}" r:id="rId{at}"/>'
        for at, sheet in enumerate(sheets, 1)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default '
        'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="png" ContentType="image/png"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": _links(parts),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><bookViews><workbookView/>'
        f"</bookViews><sheets>{names}</sheets>{headers}</workbook>",
        "xl/styles.xml": _styles(),
    }


def _drawing_files(at: int, sheet: Sheet) -> dict[str, str | bytes]:
    """Return the files that put a sheet's pictures on it, one column further to the right."""
    images, anchors, row = {}, "", 1
    for place, picture in enumerate(sheet.pictures, 1):
        images[f"media/image{at}_{place}.png"] = picture.png
        size = f'cx="{picture.width * 9525}" cy="{picture.height * 9525}"'  # at 96 pixels an inch
        anchors += (
            f"<oneCellAnchor><from><col>{len(sheet.columns) + 1}</col><colOff>0</colOff>"
            f"<row>{row}</row><rowOff>0</rowOff></from><ext {size}/><pic><nvPicPr>"
            f'<cNvPr id="{place}" name="Picture {place}"/><cNvPicPr/></nvPicPr><blipFill>'
            f'<a:blip r:embed="rId{place}"/><a:stretch><a:fillRect/></a:stretch></blipFill><spPr>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></spPr></pic><clientData/>'
            "</oneCellAnchor>"
        )
        row += picture.height // ROW_HEIGHT + 1
    texts = {
        f"worksheets/_rels/sheet{at}.xml.rels": _links(
            [("drawing", f"../drawings/drawing{at}.xml")]
        ),
        f"drawings/_rels/drawing{at}.xml.rels": _links([("image", f"../{it}") for it in images]),
        f"drawings/drawing{at}.xml": (
            f'<wsDr xmlns="{_SCHEMAS}/drawingml/2006/spreadsheetDrawing" xmlns:r="{_LINKS}" '
            f'xmlns:a="{_SCHEMAS}/drawingml/2006/main">{anchors}</wsDr>'
        ),
    }
    return {
        **{f"xl/{name}": _HEAD + text for name, text in texts.items()},
        **{f"xl/{name}": png for name, png in images.items()},
    }


def _links(targets: Sequence[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{at}" Type="{_LINKS}/{kind}" Target="{name}"/>'
        for at, (kind, name) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _styles() -> str:
    """Return the styles' XML. Texts get the format “text” (49), so that edits keep them texts."""
    formats = "".join(
        f'<numFmt numFmtId="{164 + at}" formatCode="{("#,##0." + "0" * at).rstrip(".")}"/>'
        for at in range(_TEXT)
    )
    looks = "".join(
        f'<xf numFmtId="{kind}" fontId="{font}" fillId="0" borderId="0" xfId="0" '
        'applyNumberFormat="1" applyFont="1" applyAlignment="1">'
        f'<alignment vertical="top" wrapText="{int(kind == 49)}"/></xf>'
        for font in (0, 1)
        for kind in (*range(164, 164 + _TEXT), 49)
    )
    font = '<sz val="11"/><name val="Calibri"/></font>'
    return (
        f"<styleSheet {_MAIN}><numFmts>{formats}</numFmts><fonts><font>{font}<font><b/>{font}"
        '</fonts><fills><fill><patternFill patternType="none"/></fill><fill><patternFill '
        'patternType="gray125"/></fill></fills><borders><border/></borders><cellStyleXfs><xf/>'
        f'</cellStyleXfs><cellXfs>{looks}</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" '
        'builtinId="0"/></cellStyles></styleSheet>'
    )
