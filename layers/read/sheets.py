"""Reads text files and workbooks as offices save them, finding encoding, separator and header."""

from __future__ import annotations

import codecs
import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from osgeo import gdal

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import refusal, text_of
from ..gdal_files import gdal_options, open_dataset
from . import texts

TEXTS, WORKBOOKS = (".csv", ".tsv", ".txt", ".tab", ".dat"), (".xlsx", ".xlsm", ".ods", ".xls")
FIRST_ROWS = 100  # the header is among them
Rows = Callable[[], Iterator[list[str]]]


@dataclass(frozen=True)
class Sheet:
    """A table in a text file or in a workbook, whose header has been found."""

    name: str  # empty for a text file
    header: list[str]
    skipped: int  # rows above the header
    has_numbers: bool
    grid: Rows
    encoding: str = ""
    separator: str = ""

    def has(self, fields: Sequence[str]) -> bool:
        return texts.has_all(self.header, fields)

    def rows(self) -> Iterator[list[str]]:
        """Yield the rows below the header, each padded or cut to the header's width."""
        width = len(self.header)
        for row in islice(self.grid(), self.skipped + 1, None):
            if len(row) != width:
                if any(map(texts.is_number, row[width:])):
                    raise refusal(
                        "A row has more cells than the header, perhaps from decimal commas: {row}. "
                        "Save the table with semicolons between its cells.",
                        row=self.separator.join(row),
                    )
                row = (row + [""] * width)[:width]
            yield row


@dataclass(frozen=True)
class TableFile:
    """A text file or a workbook that is read without QGIS."""

    path: Path
    sheet: str | int = 0  # the one that the layer shows, by name or place
    encoding: str = ""  # of a text file that is not Unicode

    @classmethod
    def at(cls, path: str, sheet: str | int = 0, encoding: str = "") -> TableFile | None:
        is_table = Path(path).suffix.lower() in (*TEXTS, *WORKBOOKS) and Path(path).is_file()
        return cls(Path(path), sheet, encoding) if is_table else None

    def sheets(self, wanted: Sequence[str] = ()) -> Iterator[Sheet]:
        """Yield the sheets, the layer's own first. The ``wanted`` fields help to find headers."""
        if self.path.suffix.lower() in TEXTS:
            yield _text(self.path, _encoding(self.path, self.encoding), wanted)
            return
        with _workbook(self.path) as book:
            names = [book.GetLayer(at).GetName() for at in range(book.GetLayerCount())]
        for _, name in sorted(enumerate(names), key=lambda both: self.sheet not in both):
            yield _sheet(name, partial(_cells, self.path, name), wanted)

    def fitting(self, wanted: Sequence[str], taken: str | None = None) -> list[Sheet]:
        """Return the sheets that best fit the wanted fields: the layer's own, if none is better.

        A sheet with numbers beats a legend, which has only the names. The ``taken`` one never fits.
        """
        sheets = self.sheets(wanted)
        own = next(sheets)

        def fit(sheet: Sheet) -> int:
            has_data = sheet.has_numbers or (sheet is own and bool(self.sheet))
            return (sheet.has(wanted) and sheet.name != taken) * (1 + has_data)

        others = [] if fit(own) == 2 else [each for each in sheets if fit(each) > fit(own)]
        return [each for each in others if fit(each) == max(map(fit, others))] or [own]


def _text(path: Path, encoding: str, wanted: Sequence[str]) -> Sheet:
    def split(separator: str) -> Sheet:
        return _sheet("", partial(_lines, path, encoding, separator), wanted, encoding, separator)

    likeliest, *others = _separators(path, encoding)
    sheet = split(likeliest)
    for separator in () if sheet.has(wanted) else others:
        with suppress(BlowdownError):
            if (other := split(separator)).has(wanted):
                return other
    return sheet


def _sheet(name: str, grid: Rows, wanted: Sequence[str], *how: str) -> Sheet:
    """Find the header: the row with the wanted names, or else the most names, above numbers."""
    first = [list(map(text_of, row)) for row in islice(grid(), FIRST_ROWS)] or [[]]
    numbers = [any(map(texts.is_number, row)) for row in first]
    filled = [
        at for at, row in enumerate(first) if not texts.is_blank(row) and not texts.are_units(row)
    ]
    leads_numbers = {at: numbers[below] for at, below in zip(filled, filled[1:])}

    def likelihood(at: int) -> tuple[bool, int, bool]:
        names = {cell for cell in first[at] if cell and not texts.is_number(cell)}
        is_last = leads_numbers.get(at, False) and not numbers[at]
        return texts.has_all(first[at], wanted), len(names), is_last

    at = max(filled or range(len(first)), key=likelihood)
    header: list[str] = []
    for place, cell in enumerate(first[at], 1):
        is_taken = cell.lower() in map(str.lower, header)
        header.append(f"{cell or 'field'}_{place}" if is_taken or not cell else cell)
    return Sheet(name, header, at, any(numbers[at + 1 :]), grid, *how)


def _encoding(path: Path, otherwise: str) -> str:
    """Recognise UTF-16 and UTF-8. Other text has the encoding ``otherwise``, or Windows-1252."""
    with _opened(path, "latin-1") as file:
        start = file.read(4096)
    if start[:2] in ("\xff\xfe", "\xfe\xff"):
        return "utf-16"
    if start.count("\0") > len(start) / 4:
        return "utf-16-be" if start[0] == "\0" else "utf-16-le"
    try:
        with path.open(encoding="utf-8") as file:
            while file.read(2**20):
                continue
    except UnicodeError:
        try:
            name = codecs.lookup(otherwise).name
        except LookupError:
            return "cp1252"
        return "cp1252" if name.startswith("utf") else name
    return "utf-8-sig"


def _separators(path: Path, encoding: str) -> list[str]:
    """List separators, the likeliest first. Commas also stand in numbers, so they lose ties."""
    with _opened(path, encoding) as file:
        lines = [line.strip(" \r\n") for line in islice(file, FIRST_ROWS)]
    counts = {each: sum(each in line for line in lines[-len(lines) // 2 :]) for each in "\t;|,"}
    counts[" "] = all(" " in line for line in lines if line) and not any(counts.values())
    most = max(counts.values())
    return sorted(counts, key=lambda each: counts[each] < 0.8 * most)


def _lines(path: Path, encoding: str, separator: str) -> Iterator[list[str]]:
    """Yield the rows of a text file, and refuse one in which a quotation mark is left open."""
    with _opened(path, encoding) as file:
        lines = (line.replace("\0", "") for line in file if not line.startswith("```"))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        last = 0
        try:
            for row in reader:
                if reader.line_num > last + 1 and _swallows_rows(row, separator):
                    raise csv.Error
                last = reader.line_num
                yield row
        except csv.Error as error:
            raise refusal(
                "Line {line} of “{path}” opens a quotation mark that is not closed. Correct it.",
                line=last + 1,
                path=path.name,
            ) from error


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Tell whether a cell of several lines holds rows of the table rather than a remark."""
    inner = (line.split(separator) for cell in row for line in cell.splitlines()[1:])
    return any(len(cells) >= len(row) > 1 and any(map(texts.is_number, cells)) for cells in inner)


def _cells(path: Path, name: str) -> Iterator[list[str]]:
    with _workbook(path) as book:
        layer = book.GetLayerByName(name)
        layer.GetFeatureCount()  # reads the sheet, while the options hold
    columns = range(layer.GetLayerDefn().GetFieldCount())
    for feature in layer:
        yield [feature.GetFieldAsString(at) for at in columns]


@contextmanager
def _opened(path: Path, encoding: str) -> Iterator[TextIO]:
    try:
        with path.open(encoding=encoding, errors="replace", newline="") as file:
            yield file
    except OSError as error:
        raise _unreadable(path, error) from error


@contextmanager
def _workbook(path: Path) -> Iterator[gdal.Dataset]:
    """Open a workbook with every row as data, and every cell as text."""
    options = {
        f"OGR_{driver}_{key}": value
        for driver in ("XLSX", "ODS", "XLS")
        for key, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
    }
    with gdal_options(options):
        book = open_dataset(path, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
        if book is None or not book.GetLayerCount():
            raise _unreadable(path, gdal.GetLastErrorMsg())
        yield book


def _unreadable(path: Path, reason: object) -> BlowdownError:
    return refusal(
        "“{path}” cannot be read as a table. Save it again as CSV or XLSX.",
        path=path,
        details=str(reason),
    )
