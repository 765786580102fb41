"""Copies a shapefile's table of attributes with the results added.

The bytes of the user's own fields pass through unread, whatever their encoding.
"""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..language import tr
from ..threads import Steps
from .columns import Column

ROWS_AT_ONCE = 1000
_NUMBER, _TEXT = (b"N", 24, 15), (b"C", 80, 0)  # type, width and decimals, as GDAL makes them
_FIELD = struct.Struct("<11sc4xBB14x")
_SIZES = struct.Struct("<IHH")  # of the records, the header's bytes and a record's, from byte 4


class _Field(NamedTuple):
    start: int  # within a record
    kind: bytes
    width: int
    decimals: int

    def encoded(self, value: Any) -> bytes:
        """Return a value as it is stored. A number loses decimals before it would overflow."""
        if self.kind == b"C":
            stored = (value or "").encode().ljust(self.width)
        elif value is None:
            stored = b"*" * self.width
        else:
            stored = b"%*.*f" % (self.width, self.decimals, value)
            stored = stored[: max(self.width, stored.find(b"."))] if self.decimals else stored
        if len(stored) > self.width:
            raise ValueError(tr("A result is too long for its field."))
        return stored


def copy(path: Path, draft: Path, ids: list[int], columns: Sequence[Column]) -> Steps:
    """Copy a .dbf file, giving the columns' values to the records with these ids."""
    rows = {fid: row for row, fid in enumerate(ids)}
    with path.open("rb") as source, draft.open("wb") as target:
        start = source.read(32)
        count, header_size, size = _SIZES.unpack_from(start, 4)
        header, fields, padding = _extended(start + source.read(header_size - 32), columns)
        target.write(header)
        values = []
        for column in columns:
            values.append((fields[column.name], column.attributes()))
            yield 0.0
        for fid in range(count):
            record = bytearray(source.read(size) + padding)
            if len(record) < size + len(padding):
                break
            if (row := rows.pop(fid, None)) is not None:
                for field, each in values:
                    record[field.start : field.start + field.width] = field.encoded(each[row])
            target.write(record)
            if fid % ROWS_AT_ONCE == 0:
                yield fid / count
        if rows or target.tell() < len(header) + count * (size + len(padding)):
            raise ValueError(tr("Its .dbf file is cut short."))
        target.write(b"\x1a")


def _extended(
    header: bytes, columns: Sequence[Column]
) -> tuple[bytes, Mapping[str, _Field], bytes]:
    """Add the missing fields to a header. Also return all fields, and the new ones' empty cells."""
    count, _, size = _SIZES.unpack_from(header, 4)
    fields: dict[str, _Field] = {}
    end, start = 32, 1  # each record begins with the mark of deletion
    while end + 32 <= len(header) and header[end] != 0x0D:
        name, kind, width, decimals = _FIELD.unpack_from(header, end)
        key = name.partition(b"\0")[0].decode("latin-1").strip().lower()
        fields.setdefault(key, _Field(start, kind, width, decimals))
        end, start = end + 32, start + width
    if start > size:
        raise ValueError(tr("Its .dbf file is cut short."))
    added, padding = b"", b""
    for column in columns:
        if column.name not in fields:
            kind, width, decimals = _TEXT if column.kind is str else _NUMBER
            field = fields[column.name] = _Field(
                size + len(padding), kind, min(column.length, 254) or width, decimals
            )
            added += _FIELD.pack(column.name.encode(), *field[1:])
            padding += field.encoded(None)
    sizes = _SIZES.pack(count, len(header) + len(added), size + len(padding))
    return header[:4] + sizes + header[12:end] + added + header[end:], fields, padding
