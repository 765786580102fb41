"""Reads lists of points on a grid, in any order and with gaps. GDAL needs them row by row."""

from __future__ import annotations

import gzip
import re
import warnings
import zlib
from pathlib import Path

import numpy as np

from ..cut_files import tail_of

MOST_CELLS = 200_000_000
_NUMBER = rb"(?:[-+]?\d+\.?\d*(?:e[-+]?\d+)?|nan)"
_ROW = re.compile(rb"^ *%b(?: +%b){2,} *$" % (_NUMBER, _NUMBER), re.I | re.M)
_NORTH_FIRST = re.compile(rb"^\W*(y\b|north|nord|lat|hoch)", re.I | re.M)


def first_rows(path: Path) -> list[list[bytes]]:
    """Return the rows of three or more numbers among a file's first lines."""
    try:
        return [row.split() for row in _ROW.findall(_spaced(_read(path, 4096)))]
    except (OSError, EOFError, zlib.error):
        return []


def is_by_rows(path: Path) -> bool:
    first, *others = first_rows(path) or [[]]
    return not others or first[1] == others[0][1]


def is_cut_short(path: Path) -> bool:
    """Tell whether a list stops within a point, or within a row after rows that were all full."""
    try:
        if path.suffix.lower() == ".gz":
            tail = _read(path)[-(2**19) :]
        else:
            with path.open("rb") as file:
                tail = tail_of(file, 2**19)
    except (EOFError, zlib.error):
        return True
    except OSError:
        return False
    lines = _spaced(tail).split(b"\n")[1:]
    rows = [row for row in map(bytes.split, lines) if row]
    if len(rows) < 3 or len(rows[-2]) < 3 or not _ROW.match(b" ".join(rows[-2])):
        return False
    is_open = bool(lines[-1].strip())  # the last line has no end
    if is_open and len(rows[-1]) < len(rows[-2]):
        return True
    rows = [row for row in rows if len(row) == len(rows[-2])]
    for axis in (0, 1):
        starts = [at for at in range(1, len(rows)) if rows[at][axis] != rows[at - 1][axis]]
        *full, last = np.diff([*starts, len(rows)]).tolist() or [0]
        if (
            len(full) > 1
            and (is_open or full[0] > 30)
            and min(full) == max(full) > last + (not is_open)
        ):
            return all(a[1 - axis] == b[1 - axis] for a, b in zip(rows[-last:], rows[starts[-2] :]))
    return False


def as_grid(path: Path) -> tuple[np.ndarray, tuple[float, ...]] | None:
    """Return a list's heights from the north, and their geotransform; None if it is no grid."""
    text = _spaced(_read(path))
    if not (first := _ROW.search(text)):
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # numpy 1 only warns of what is no number
        try:
            numbers = np.fromstring(text[first.start() :], sep=" ")
            x, y, heights = numbers.reshape(-1, len(first[0].split())).T[:3]
        except (ValueError, DeprecationWarning):
            return None
    x, y = (y, x) if _NORTH_FIRST.search(text[: first.start()]) else (x, y)
    if not np.isfinite(x + y).all():
        return None
    width, height = _step(x), _step(y)
    width, height = width or height, height or width
    if not width or (np.ptp(x) / width + 1) * (np.ptp(y) / height + 1) > MOST_CELLS:
        return None
    places = np.array([(y.max() - y) / height, (x - x.min()) / width])
    rows, columns = places.round().astype(np.int64)
    gaps = np.diff(np.sort(rows * (columns.max() + 1) + columns))
    # A cloud of points lies on a grid too, that of its last digit, but hardly two side by side.
    if np.abs(places - places.round()).max() > 0.1 or np.mean(gaps == 1) < 0.25:
        return None
    grid = np.full((rows.max() + 1, columns.max() + 1), np.nan, np.float32)
    grid[rows, columns] = heights
    return grid, (x.min() - width / 2, width, 0, y.max() + height / 2, 0, -height)


def _step(coordinates: np.ndarray) -> float:
    """Return the distance between a grid's lines, or 0 if there is only one."""
    gaps = np.diff(np.unique(coordinates))
    return float(gaps.sum() / (gaps / gaps.min()).round().sum()) if len(gaps) else 0.0


def _read(path: Path, size: int = -1) -> bytes:
    with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
        return file.read(size)


def _spaced(text: bytes) -> bytes:
    """Set off the numbers by spaces, and give them decimal points."""
    line = b"".join(text[-400:].split(b"\n")[-3:-1])
    has_decimal_commas = b"." not in line and re.search(rb"\d[ \t;]+[-\d]", line)
    table = bytes.maketrans(b"\t;|\r,", b"    ." if has_decimal_commas else b"     ")
    return text.translate(table, b'"\0\x1a\xef\xbb\xbf\xff\xfe')
