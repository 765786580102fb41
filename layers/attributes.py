"""Gives features' attributes as Python values, and sums features up to notice changes."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence

from qgis.core import QgsFeature
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ..cos_engine.frontend import text_of
from .compat import is_null


def python_value(value: object) -> object:
    """Return an attribute as a Python value: None for null, and ISO text for dates and times."""
    if type(value) in (str, int, float):
        return value
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    return None if is_null(value) else value


def plain_value(value: object) -> object:
    """Return an attribute as a number, a text, a truth value or None."""
    if type(value) in (str, int, float, bool):
        return value
    return None if (value := python_value(value)) is None else str(value)


def checksum(features: Iterable[QgsFeature], places: Sequence[int]) -> int:
    """Sum up the features' shapes and some of their fields, in any order, without last digits."""
    found = 0
    for feature in features:
        shape, values = feature.geometry(), (python_value(feature.attribute(at)) for at in places)
        box = shape.boundingBox()
        traits = [f"{shape.area():.6g}", f"{box.xMinimum():.6f}", f"{box.yMinimum():.6f}"]
        traits += [text_of(round(it, 2) if isinstance(it, float) else it) for it in values]
        found += zlib.crc32(ascii(traits).encode())
    return found
