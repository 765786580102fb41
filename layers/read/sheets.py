"""Reads text files and workbooks as offices save them, finding encoding, separator and header."""

from __future__ import annotations

import codecs
import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, TextIO

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import refusal, text_of
from ..language import unused_name
from . import texts
from .non_data_rows import non_data_rows, sum_label
from .workbooks import Row, sheets_of, unreadable

TEXTS, WORKBOOKS = (".csv", ".tsv", ".txt", ".tab", ".dat"), (".xlsx", ".xlsm", ".ods", ".xls")
FIRST_ROWS = 100  # the header is among them
Rows = Callable[[], Iterator[Row]]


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
    row_numbers: Sequence[int] = ()  # of joined sheets: each row's number in its own sheet

    def has(self, fields: Sequence[str]) -> bool:
        return texts.has_all(self.header, fields)

    def rows(self) -> Iterator[Row]:
        """Yield the rows below the header, each padded or cut to the header's width."""
        width = len(self.header)
        for row in islice(self.grid(), self.skipped + 1, None):
            if len(row) != width:
                if self.separator and any(map(texts.is_number, row[width:])):
                    raise refusal(
                        "A row has more cells than the header, perhaps from decimal commas: {row}. "
                        "Save the table with semicolons between its cells.",
                        row=self.separator.join(row),
                    )
                row = (row + [""] * width)[:width]
            yield [""] * width if row == self.header else row  # pasted along with more rows

    def joined(self, others: Sequence[Sheet]) -> Sheet:
        """Append the data of other sheets, column to column by name, and each row's sheet."""
        header = list(self.header)
        for sheet in others:
            header += [name for name in sheet.header if not texts.has_all(header, [name])]
        grid: list[Row] = [[*header, unused_name("sheet", lambda it: texts.has_all(header, [it]))]]
        numbers = []
        for sheet in (self, *others):
            rows, own = list(sheet.rows()), list(enumerate(sheet.header))
            found = non_data_rows(rows, list(map(sum_label, rows)))
            places = [
                next((at for at, it in own if texts.is_named(it, name)), -1) for name in header
            ]
            for at, row in enumerate(rows):
                if at not in found:
                    grid.append(
                        [*("" if place < 0 else row[place] for place in places), sheet.name]
                    )
                    numbers.append(at + sheet.skipped + 2)
        return Sheet(self.name, grid[0], 0, True, grid.__iter__, row_numbers=numbers)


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
        starts = {name: list(islice(rows, FIRST_ROWS)) for name, rows in sheets_of(self.path)}
        if not starts:
            raise unreadable(self.path, "")
        for _, name in sorted(enumerate(starts), key=lambda both: self.sheet not in both):
            yield _sheet(name, starts[name], partial(_cells, self.path, name), wanted)

    def fitting(self, wanted: Sequence[str], taken: Sequence[str] = ()) -> tuple[list[Sheet], bool]:
        """Return the sheets that best fit the wanted fields, and whether the layer's own leads.

        It does if none is better. A sheet with numbers beats a legend, which has only the names.
        The ``taken`` ones never fit.
        """
        own, *others = self.sheets(wanted)

        def fit(sheet: Sheet) -> int:
            has_data = sheet.has_numbers or (sheet is own and bool(self.sheet))
            return (sheet.has(wanted) and sheet.name not in taken) * (1 + has_data)

        best = max(map(fit, (own, *others)))
        if fit(own) < best:
            return [each for each in others if fit(each) == best], False
        # An id alone is also in the sheets of trees, deadwood or soils.
        fields = wanted if len(wanted) > 2 else own.header
        return [own, *(each for each in others if fit(each) == 2 and each.has(fields))], True


def _text(path: Path, encoding: str, wanted: Sequence[str]) -> Sheet:
    def split(separator: str) -> Sheet:
        grid = partial(_lines, path, encoding, separator)
        return _sheet("", list(islice(grid(), FIRST_ROWS)), grid, wanted, encoding, separator)

    likeliest, *others = _separators(path, encoding)
    sheet = split(likeliest)
    for separator in () if sheet.has(wanted) else others:
        with suppress(BlowdownError):
            if (other := split(separator)).has(wanted):
                return other
    return sheet


def _sheet(name: str, start: list[Row], grid: Rows, wanted: Sequence[str], *how: Any) -> Sheet:
    """Find the header: the row with the wanted names, or else the most names, above numbers."""
    width = max(map(len, start), default=0) if name else 0
    first = [list(map(text_of, row)) + [""] * (width - len(row)) for row in start] or [[]]
    numbers = [any(map(texts.is_number, row)) for row in first]
    filled = [
        at for at, row in enumerate(first) if not texts.is_blank(row) and not texts.are_units(row)
    ]
    leads_numbers = {at: numbers[below] for at, below in zip(filled, filled[1:])}
    for above, at in zip(filled, filled[1:]):
        if at == above + 1 and not numbers[above] and not numbers[at]:
            first[at] = _below_merged_cells(first[above], first[at], wanted)

    def likelihood(at: int) -> tuple[bool, int, bool]:
        is_last = leads_numbers.get(at, False) and not numbers[at]
        return texts.has_all(first[at], wanted), _count_names(first[at]), is_last

    at = max(filled or range(len(first)), key=likelihood)
    header: list[str] = []
    for place, cell in enumerate(first[at], 1):
        is_taken = cell.lower() in map(str.lower, header)
        header.append(f"{cell or 'field'}_{place}" if is_taken or not cell else cell)
    return Sheet(name, header, at, any(numbers[at + 1 :]), grid, *how)


def _below_merged_cells(upper: list[str], lower: list[str], wanted: Sequence[str]) -> list[str]:
    """Complete a header's lower row with the names that stand above its gaps and units.

    >>> _below_merged_cells(["plot", "position", "", "volume"], ["", "x", "y", "m³/ha"], ["volume"])
    ['plot', 'x', 'y', 'volume']
    """
    both = [
        above if above and (not cell or _is_unit_of(above, cell, wanted)) else cell
        for above, cell in zip_longest(upper, lower, fillvalue="")
    ]
    return both if _count_names(both) > _count_names(upper) > 1 else lower


def _is_unit_of(name: str, cell: str, wanted: Sequence[str]) -> bool:
    return texts.are_units([cell]) and cell not in wanted and (len(cell) > 1 or name in wanted)


def _count_names(row: list[str]) -> int:
    return len({cell for cell in row if cell and not texts.is_number(cell)})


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


def _cells(path: Path, name: str) -> Iterator[Row]:
    for other, rows in sheets_of(path):
        if other == name:
            yield from rows
            return


@contextmanager
def _opened(path: Path, encoding: str) -> Iterator[TextIO]:
    try:
        with path.open(encoding=encoding, errors="replace", newline="") as file:
            yield file
    except OSError as error:
        raise unreadable(path, error) from error
