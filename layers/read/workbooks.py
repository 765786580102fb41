"""Reads a workbook's cells, each with its own type. GDAL knows only the types of whole columns.

A number comes as a number, a percent as text such as "40%", and a date as ISO text.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile, is_zipfile

from osgeo import gdal

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import number_readings, refusal, text_of
from ..gdal_files import gdal_options, open_dataset

Row = list[Any]
Sheets = Iterator[tuple[str, Iterator[Row]]]
WIDEST, LONGEST = 2**14, 2**24  # columns and rows: no spreadsheet has more
# The number formats that XLSX does not spell out, as far as they change a cell's meaning.
_FORMATS = {
    **dict.fromkeys((9, 10), "%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), 45, 46, 47), "h"),
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general|standard')
_DAMAGE = (OSError, EOFError, BadZipFile, zlib.error, expat.ExpatError, LookupError, ValueError)


def sheets_of(path: Path) -> Sheets:
    """Yield each sheet's name and its rows, which must be read before the next sheet is."""
    try:
        if not is_zipfile(path):
            yield from _xls(path)
            return
        with ZipFile(path) as book:
            for name, rows in _ods(book) if "content.xml" in book.namelist() else _xlsx(book):
                yield name, _guarded(path, rows)
    except _DAMAGE as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, reason: object) -> BlowdownError:
    return refusal(
        "“{path}” cannot be read as a table. Save it again as CSV or XLSX.",
        path=path,
        details=str(reason),
    )


def _guarded(path: Path, rows: Iterator[Row]) -> Iterator[Row]:
    try:
        yield from rows
    except _DAMAGE as error:
        raise unreadable(path, error) from error


def _events(book: ZipFile, part: str) -> Iterator[tuple[str, Any]]:
    """Yield each tag's name with its attributes as it opens, and with None as it closes.

    Text comes with an empty name. Namespaces' prefixes are cut off the tags.
    """
    found: list[tuple[str, Any]] = []
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, given: found.append((tag.rpartition(":")[2], given))
    parser.EndElementHandler = lambda tag: found.append((tag.rpartition(":")[2], None))
    parser.CharacterDataHandler = lambda text: found.append(("", text))
    with book.open(part) as file:
        while True:
            parser.Parse(block := file.read(2**15), not block)
            yield from found
            found.clear()
            if not block:
                return


def _tags(book: ZipFile, part: str, name: str) -> list[dict[str, str]]:
    return [given for tag, given in _events(book, part) if tag == name and given is not None]


def _xlsx(book: ZipFile) -> Sheets:
    parts, kinds = {}, {}
    for link in _tags(book, "xl/_rels/workbook.xml.rels", "Relationship"):
        part = link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}"
        parts[link["Id"]] = kinds[link["Type"].rpartition("/")[2]] = part
    there = {kind: part for kind, part in kinds.items() if part in book.namelist()}
    texts = list(_texts(_events(book, there["sharedStrings"]))) if "sharedStrings" in there else []
    formats = _formats(_events(book, there["styles"])) if "styles" in there else {}
    options = _tags(book, "xl/workbook.xml", "workbookPr")
    is_1904 = any(each.get("date1904") in ("1", "true") for each in options)
    epoch = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)
    for sheet in _tags(book, "xl/workbook.xml", "sheet"):
        part = next((parts[value] for key, value in sheet.items() if key.endswith(":id")), "")
        yield (
            sheet["name"],
            _xlsx_rows(_events(book, part), texts, formats, epoch) if part else iter(()),
        )


def _texts(events: Iterable[tuple[str, Any]]) -> Iterator[str]:
    """Yield a workbook's shared texts, without their aids to pronunciation."""
    text, is_text, is_aid = "", False, False
    for tag, given in events:
        if tag == "t":
            is_text = given is not None
        elif tag == "rPh":
            is_aid = given is not None
        elif not tag and is_text and not is_aid:
            text += given
        elif tag == "si" and given is None:
            yield text.replace("_x000D_", "")
            text = ""


def _formats(events: Iterable[tuple[str, Any]]) -> dict[str, str]:
    """Return "%", "d" for a date or "h" for a time, for each style that makes a number one."""
    known, are_cells = dict(_FORMATS), False
    styles: list[str] = []
    for tag, given in events:
        if tag == "cellXfs":
            are_cells = given is not None
        elif tag == "numFmt" and given and not styles:
            code = _LITERALS.sub("", given["formatCode"].lower()).replace("y", "d")
            known[int(given["numFmtId"])] = next((each for each in "%dh" if each in code), "")
        elif tag == "xf" and are_cells and given is not None:
            styles.append(known.get(int(given.get("numFmtId", 0)), ""))
    return {str(place): kind for place, kind in enumerate(styles)}


def _xlsx_rows(
    events: Iterable[tuple[str, Any]], texts: list[str], formats: dict[str, str], epoch: datetime
) -> Iterator[Row]:
    row: Row = []
    text, is_value, cell, column, number, done = "", False, {}, 0, 0, 0
    for tag, given in events:
        if not tag:
            text += given * is_value
        elif tag in ("v", "t"):
            is_value = given is not None
        elif tag == "c" and given is not None:
            text, cell = "", given
            column = _column(given["r"].rstrip("0123456789")) if "r" in given else column + 1
        elif tag == "c" and text:
            kind = cell.get("t", "n")
            if kind == "n":
                value = _typed(float(text), formats.get(cell.get("s", "0"), ""), epoch)
            else:
                value = texts[int(text)] if kind == "s" else text
            row += [*[""] * (min(column, WIDEST) - 1 - len(row)), value]
        elif tag == "row" and given is not None:
            row, column, number = [], 0, min(int(given.get("r", number + 1)), LONGEST)
        elif tag == "row" and row:
            yield from ([] for _ in range(done + 1, number))
            yield row
            done = number


def _column(letters: str) -> int:
    return (26 * _column(letters[:-1]) if letters[1:] else 0) + ord(letters[-1]) - ord("A") + 1


def _typed(value: float, kind: str = "", epoch: datetime = datetime.min) -> object:
    """Return a number as the type that its format gives it, to the 15 digits that are shown."""
    if kind == "%":
        return f"{100 * value:.13g}%"
    if kind == "d" and 0 < value < 2e6:
        moment = epoch + timedelta(seconds=round(value * 86_400))
        return moment.isoformat().removesuffix("T00:00:00")
    if kind == "h":  # degrees, minutes and seconds are often kept as a time
        minutes, seconds = divmod(round(abs(value) * 86_400, 4), 60)
        return f"{'-' * (value < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:07.4f}"
    return int(value) if value.is_integer() and abs(value) < 1e15 else float(f"{value:.15g}")


def _ods(book: ZipFile) -> Sheets:
    for name, rows in groupby(_ods_rows(_events(book, "content.xml")), lambda pair: pair[0]):
        yield name, (row for _, row in rows)


def _ods_rows(events: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, Row]]:
    """Yield each row with its sheet's name. Comments and drawings are no part of a cell."""
    row: Row = []
    name, text, cell = "", "", {}
    aside = paragraphs = column = times = blank = 0
    for tag, given in events:
        if tag in ("annotation", "frame", "shapes", "custom-shape", "tracked-changes", "dde-links"):
            aside += -1 if given is None else 1
        elif aside:
            continue
        elif tag == "p":
            paragraphs += -1 if given is None else 1
            text += "\n" * bool(text and given is not None)
        elif not tag or (tag in ("s", "tab", "line-break") and given is not None):
            text += (" " if tag else given) * bool(paragraphs)
        elif tag in ("table-cell", "covered-table-cell") and given is not None:
            text, cell = "", given
        elif tag in ("table-cell", "covered-table-cell"):
            count = min(int(cell.get("table:number-columns-repeated", 1)), WIDEST)
            if tag == "table-cell" and (value := _ods_value(cell, text)) != "":
                row += [""] * (column - len(row)) + [value] * count
            column += count
        elif tag == "table-row" and given is not None:
            row, column = [], 0
            times = min(int(given.get("table:number-rows-repeated", 1)), LONGEST)
        elif tag == "table-row":
            for at in range(blank + times if row else 0):
                yield name, row if at >= blank else []
            blank = 0 if row else blank + times
        elif tag == "table" and given is not None:
            name, blank = given.get("table:name", ""), 0


def _ods_value(cell: dict[str, str], text: str) -> object:
    kind = cell.get("office:value-type")
    if kind in ("float", "currency", "percentage") and not text.startswith(("#", "Err:")):
        return _typed(float(cell["office:value"]), "%" * (kind == "percentage"))
    return cell.get("office:date-value") or cell.get("office:boolean-value") or text


def _xls(path: Path) -> Sheets:
    """Read the old binary format with GDAL, which hands every cell over as text.

    It writes numbers in one style, so a column that has no other style holds real numbers.
    """
    with gdal_options({"OGR_XLS_HEADERS": "DISABLE", "OGR_XLS_FIELD_TYPES": "STRING"}):
        book = open_dataset(path, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
        if book is None:
            raise unreadable(path, gdal.GetLastErrorMsg())
        sheets = {}
        for layer in map(book.GetLayer, range(book.GetLayerCount())):
            places = range(layer.GetLayerDefn().GetFieldCount())
            sheets[layer.GetName()] = [list(map(it.GetFieldAsString, places)) for it in layer]
    for name, rows in sheets.items():
        yield name, map(list, zip(*map(_xls_column, zip(*rows))))


def _xls_column(cells: tuple[str, ...]) -> Iterable[object]:
    readings = {cell: number_readings(cell) for cell in cells if cell[-1:].isdigit()}
    numbers = {cell: pair[0] for cell, pair in readings.items() if pair != (None, None)}
    typed = {cell: _typed(it) for cell, it in numbers.items() if it is not None}
    if any(text_of(typed.get(cell)) != cell for cell in numbers):
        return cells
    return [typed.get(cell, cell) for cell in cells]
