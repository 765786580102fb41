"""The tally sheet that a crew takes to the planned plots, and brings back as a tree list.

It is one table with a page of rows for each plot, so that it survives being saved as CSV.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsPointXY

from ...cos_engine.frontend import Progress, is_missing, key_of, listing, text_of
from ...layers.compat import WkbType
from ...layers.language import tr, tr_later, translate
from ...layers.read import texts
from ...layers.read.coordinates import coordinates
from ...layers.read.features import Source
from ...layers.refusals import layer_refusal
from ...layers.write.columns import Column, as_fields
from ...report import xlsx

ROWS = 40  # for each plot's trees
DEGREES = "EPSG:4326"
# Each column's heading, and how it begins in German, since any QGIS must read any sheet.
HEADINGS = {
    "plot": (tr_later("Plot"), "Probefläche"),
    "tree": (tr_later("Tree"), "Baum"),
    "species": (tr_later("Species"), "Baumart"),
    "dbh": (tr_later("DBH (cm; 0 if the plot is bare)"), "BHD"),
    "height": (tr_later("Height (m)"), "Höhe"),
    "remark": (tr_later("Remark"), "Bemerkung"),
    "date": (tr_later("Date"), "Datum"),
    "radius": (tr_later("Plot radius (m)"), "Probekreisradius"),
    "latitude": (tr_later("Centre's latitude"), "Breite der Mitte"),
    "longitude": (tr_later("Centre's longitude"), "Länge der Mitte"),
    "x": (tr_later("Centre's X"), "X der Mitte"),
    "y": (tr_later("Centre's Y"), "Y der Mitte"),
}


def write(
    path: Path, names: Sequence[str], centres: Sequence[QgsPointXY], radius: float, is_placed: bool
) -> None:
    """Write an empty sheet. The centres are in degrees if they are placed, or else have no CRS."""

    def column(key: str, values: Sequence[object], decimals: int | None = None) -> xlsx.Column:
        return xlsx.Column(translate(HEADINGS[key][0]), values, decimals, 11)

    def in_first_rows(key: str, values: Sequence[float], decimals: int) -> xlsx.Column:
        cells = [math.nan if row else each for each in values for row in range(ROWS)]
        return column(key, cells, decimals)

    x, y = zip(*centres)
    place = {"latitude": y, "longitude": x} if is_placed else {"x": x, "y": y}
    columns = [
        column("plot", [name for name in names for _ in range(ROWS)]),
        column("tree", [*range(1, ROWS + 1)] * len(names), 0),
        *(
            column(key, [""] * (ROWS * len(names)))
            for key in ("species", "dbh", "height", "remark", "date")
        ),
        in_first_rows("radius", [radius] * len(names), 2),
        *(in_first_rows(key, values, 7 if is_placed else 2) for key, values in place.items()),
    ]
    sheet = xlsx.Sheet(tr("Tally sheet"), columns, rows_a_page=ROWS)
    xlsx.write(path, [sheet], Progress())


def fields_in(header: Sequence[str]) -> dict[str, str]:
    """Return a tally sheet's fields by the keys of their headings; none for another table."""

    def stem(heading: str) -> str:
        return heading.partition("(")[0].replace("’", "'")

    found = {
        key: name
        for key, (english, german) in HEADINGS.items()
        for name in header
        if any(texts.is_named(stem(name), stem(it)) for it in (english, translate(english), german))
    }
    has_centres = found.keys() >= {"latitude", "longitude"} or found.keys() >= {"x", "y"}
    return found if has_centres and "plot" in found else {}


def plots_in(sheet: Source, fields: dict[str, str]) -> Source:
    """Return a sheet's plots as points, with the fields “plot” and “radius”."""
    axes = ("longitude", "latitude") if fields.keys() >= {"longitude", "latitude"} else ("x", "y")
    names, *cells = _by_plot(sheet, fields, [*axes, "radius"])
    if lacking := [name for name, x, y in zip(names, *cells[:2]) if not len(x) == len(y) == 1]:
        raise layer_refusal(
            sheet.name,
            "These plots have no centre, or several: {names}. Check their names, and write each "
            "centre in its plot's first row.",
            names=listing(lacking),
        )
    *xy, written = ([next(iter(each), None) for each in column] for column in cells)
    x, y = (coordinates(values, fields[key], names)[0] for key, values in zip(axes, xy))
    radii = texts.numbers(written, fields.get("radius", ""), names)
    own = as_fields([Column("plot", "", (), str), Column("radius", "", ())])
    features = [QgsFeature(own, at) for at in range(1, len(names) + 1)]
    for feature, name, radius, *centre in zip(features, names, radii, x, y):
        feature.setAttributes([name, None if math.isnan(radius) else radius])
        if math.isfinite(sum(centre)):
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*centre)))
    crs = QgsCoordinateReferenceSystem(DEGREES * (axes[0] == "longitude"))
    source = Source(sheet.name, "", crs, own, WkbType.Point, len(names), lambda: features)
    return replace(source, name_field="plot", own_fields=frozenset({"radius"}))


def dates_of(sheet: Source, fields: dict[str, str], plots: Sequence[object]) -> Column:
    """Return the first date that the crew has written for each of these plots."""
    names, dates = _by_plot(sheet, fields, ["date"])
    first = {key_of(name): text_of(each[0]) for name, each in zip(names, dates) if each}
    return Column("date", tr("Date"), [first.get(key_of(it), "") for it in plots], str)


def _by_plot(sheet: Source, fields: dict[str, str], keys: list[str]) -> list[list[Any]]:
    """Return the plots' names, and then for each key the distinct values in each plot's rows."""
    present = [key for key in keys if key in fields]
    _, (plots, *columns) = sheet.columns([fields[key] for key in ("plot", *present)])
    names: dict[str, str] = {}
    found: dict[tuple[str, str], dict[object, None]] = {}
    for plot, *cells in zip(plots, *columns):
        if not is_missing(plot):
            names.setdefault(key_of(plot), text_of(plot))
            for key, cell in zip(present, cells):
                if not is_missing(cell):
                    found.setdefault((key, key_of(plot)), {})[cell] = None
    return [[*names.values()], *([[*found.get((key, it), ())] for it in names] for key in keys)]
