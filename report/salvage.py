"""Says where the salvage stands, and which lots to clear next."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPointXY

from ..cos_engine.frontend import Progress, number, refusal, rounded
from ..layers.compat import WkbType, from_wkb
from ..layers.language import tr
from ..layers.style.themes import state_words
from ..layers.write import gpx
from ..layers.write.columns import Column, median_and_bounds
from ..layers.write.outcome import Outcome, Rows
from ..layers.write.output import Output

DEGREES = "EPSG:4326"
MOST_DAYS = 400  # of a chart


@dataclass(frozen=True)
class History:
    """The hauled volume over time, beside the harvest that is expected in all."""

    days: list[str]  # ISO dates
    hauled: list[float]  # by the end of each
    harvest: list[float]  # its median and its bounds
    unit: str
    interval_title: str


def history(run: Outcome) -> History | None:
    salvage = run.loss.salvage
    if salvage is None or not len(salvage.days):
        return None
    some = np.unique(np.linspace(0, len(salvage.days) - 1, MOST_DAYS).round().astype(int))
    harvest = [float(each[-1]) for each in median_and_bounds(run.loss.totals.harvest, run.level)]
    days, hauled = salvage.days[some].astype(str).tolist(), salvage.hauled_by_day[some].tolist()
    return History(days, hauled, harvest, run.harvest_unit, run.interval_title)


def standing(run: Outcome) -> list[tuple[str, np.ndarray]]:
    """Split each group's fallen timber into rounded parts that add up to it, and end with it.

    Medians do not add up, and receipts differ from the estimate, so the last part is the rest.
    """
    salvage, shown, harvested = run.loss.salvage, run.shown, run.harvest_unit
    if salvage is None:
        return []
    fallen = shown["loss"].values
    parts = [
        (tr("Hauled ({unit})", unit=harvested), shown["hauled"].values),
        (tr("Still lying ({unit})", unit=harvested), shown["left"].values),
    ]
    is_unbooked = np.bincount(salvage.lot, salvage.hauled)[salvage.lot] == 0
    is_unbooked &= np.array(salvage.state) == "finished"
    if (gone := np.nan_to_num(run.loss.harvest.median) * is_unbooked).any():
        sums = np.append(np.bincount(run.loss.group, gone, len(fallen))[:-1], gone.sum())
        parts.append((tr("Finished without loads"), shown["loss"].rounded(sums)))
    rest = tr("Bark, tops and the rest")
    if (run.settings.harvest_factor or 1) >= 1:
        rest = tr("Difference from receipts and rounding")
    parts.append((rest, (fallen - sum(values for _, values in parts)).round(6)))
    return [*parts, (tr("Fallen ({unit})", unit=run.unit), fallen)]


def standing_rows(run: Outcome) -> Rows:
    """Return the grand total's `standing` as a table for people; empty without any salvage."""
    rows = [[title, rounded(values[-1], 10)] for title, values in standing(run)]
    return [["", tr("Volume")], *rows] if rows else []


def to_clear(
    run: Outcome, progress: Progress = Progress(), most: int | None = None
) -> list[Column]:
    """List the unfinished lots, with the most timber still lying first.

    A lot's position lies within that of its polygons which holds most.
    """
    loss, salvage, unit = run.loss, run.loss.salvage, run.harvest_unit
    if salvage is None:
        raise refusal(
            "What to clear next needs a load book, or a field that marks the finished polygons."
        )

    def sums(values: np.ndarray) -> np.ndarray:
        return np.bincount(salvage.lot, np.nan_to_num(values), len(salvage.lot_names))

    lying = np.where(sums(np.isfinite(salvage.left)) > 0, sums(salvage.left), np.nan)
    order = np.lexsort((-salvage.left, salvage.lot))
    members = np.split(order, np.flatnonzero(np.diff(salvage.lot[order])) + 1)
    lots = np.argsort(-lying, kind="stable")
    lots = lots[np.array([salvage.state[members[at][0]] != "finished" for at in lots])][:most]
    largest, words = [members[at][0] for at in lots], state_words()
    columns = [
        Column("rank", tr("Rank"), np.arange(1, len(lots) + 1), int),
        Column("lot", tr("Lot"), [salvage.lot_names[at] for at in lots], str),
        Column("haul_state", tr("State"), [words[salvage.state[at]] for at in largest], str),
        Column("haul_left", tr("Still lying ({unit})", unit=unit), lying[lots]),
    ]
    if salvage.spruce_left is not None:
        title = tr("Of it spruce ({unit})", unit=unit)
        columns.append(Column("spruce", title, (sums(salvage.spruce_left) + 0 * lying)[lots]))
    columns += [
        Column("haul_vol", tr("Hauled ({unit})", unit=unit), sums(salvage.hauled)[lots]),
        Column("loss_area", tr("Area (ha)"), sums(loss.area)[lots]),
    ]
    if len(names := run.group_names) > 1:
        owners = [
            "; ".join(dict.fromkeys(names[it] for it in loss.group[members[at]])) for at in lots
        ]
        columns.append(Column("owner", run.settings.group_field, owners, str))
    x, y = _positions(run, largest, progress).T
    if not run.fitted.frame.crs.isValid():
        return [*columns, Column("x", "X", x), Column("y", "Y", y)]
    return [
        *columns,
        Column("latitude", tr("Latitude"), y),
        Column("longitude", tr("Longitude"), x),
    ]


def as_points(run: Outcome, progress: Progress) -> Output:
    """Make a layer of the lots that are to be cleared."""
    columns, is_placed = to_clear(run, progress), run.fitted.frame.crs.isValid()
    xy = np.column_stack([each.values for each in columns[-2:]])[:, :: -1 if is_placed else 1]
    points = [
        QgsGeometry.fromPointXY(QgsPointXY(*at)) if np.isfinite(at).all() else QgsGeometry()
        for at in xy
    ]
    crs = QgsCoordinateReferenceSystem(DEGREES * is_placed)
    return replace(Output.shapes(points, crs, columns), wkb_type=WkbType.Point)


def write_gpx(path: Path, run: Outcome, progress: Progress) -> None:
    """Write the lots that are to be cleared as waypoints, named by their rank and their lot."""
    if not run.fitted.frame.crs.isValid():
        raise refusal("GPX needs a CRS. Assign one to the layers, and run again.")
    rank, lot, *told, latitude, longitude = to_clear(run, progress)
    header, *rows = as_rows(told)
    names = (f"{at} {name}" for at, name in zip(rank.values, lot.values))
    texts = ("; ".join(map(": ".join, zip(header, row))) for row in rows)
    waypoints = zip(longitude.values, latitude.values, names, texts)
    gpx.write(path, (each for each in waypoints if np.isfinite(each[0])))


def decimals_of(column: Column) -> int | None:
    """Return how many decimals a column of `to_clear` is shown with, or None for texts."""
    if column.kind is str:
        return None
    is_small = column.kind is float and not np.nanmax(column.values, initial=0) > 100
    return {"loss_area": 2, "latitude": 5, "longitude": 5}.get(column.name, int(is_small))


def as_rows(columns: list[Column]) -> Rows:
    cells = (
        each.values if decimals is None else [number(value, decimals) for value in each.values]
        for each, decimals in zip(columns, map(decimals_of, columns))
    )
    return [[each.alias for each in columns], *map(list, zip(*cells))]


def _positions(run: Outcome, polygons: list[int], progress: Progress) -> np.ndarray:
    """Return a point within each of these polygons, in degrees if there is a CRS."""
    xy, geometries = np.full((len(polygons), 2), np.nan), run.geometries
    for row, at in enumerate(polygons):
        if row % 512 == 0:
            progress(row / len(polygons))
        if not (shape := from_wkb(geometries[at])).isEmpty():
            point = shape.pointOnSurface()
            xy[row] = [*(shape.boundingBox().center() if point.isEmpty() else point.asPoint())]
    known = np.isfinite(xy[:, 0])
    xy[known] = run.fitted.frame.points_in(xy[known], QgsCoordinateReferenceSystem(DEGREES))
    return xy
