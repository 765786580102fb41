"""Plans new plots from layers, and hands them to the field crew."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry, QgsPointXY

from ..cos_engine import Plan
from ..cos_engine.frontend import Progress, number, refusal, rounded
from ..layers.language import tr
from ..layers.read.features import Source
from ..layers.write import gpx
from ..layers.write.columns import Column
from ..layers.write.outcome import Fitted
from ..layers.write.output import Output
from .crew import tally
from .inputs import errors_naming, geometries_in_frame, read_polygons, read_regions


@dataclass(frozen=True)
class PlanRequest:
    """How many new plots are wanted, how large they are, and where they may lie."""

    count: int
    radius: float
    min_height: float | None
    level: float
    allowed: Source | None = None
    regions: Source | None = None
    region_field: str = ""
    assumed: Mapping[str, Any] = field(default_factory=dict)  # see `inputs.assumptions_of`


@dataclass(frozen=True)
class Proposal:
    """The planned plots, best first, and what measuring them would do to the total's interval."""

    plan: Plan
    fitted: Fitted
    request: PlanRequest

    @property
    def margins(self) -> np.ndarray:
        """The total's margin of error in percent: today, and then with each further plot."""
        return self._percent(np.append(self.plan.width, self.plan.widths))

    def needed(self, margin: float) -> int | None:
        """Count the further plots that bring the total to ± so many percent; None if none do."""
        enough = np.flatnonzero(self.margins <= margin)
        return int(enough[0]) if len(enough) else None

    def answer(self, margin: float) -> str:
        """Say how many more plots bring the total to ± so many percent, or why none will."""
        needed, words = self.needed(margin), {"goal": rounded(margin)}
        if needed == 0:
            now = number(self.margins[0], 1)
            return tr("No more plots are needed: the total is at ±{now}% already.", now=now)
        if needed == 1:
            return tr("1 more plot should bring the total to ±{goal}%.", **words)
        if needed:
            return tr(
                "{count} more plots should bring the total to ±{goal}%.", count=needed, **words
            )
        least = self._percent(self.plan.least_width)
        if least > margin:
            return tr(
                "No number of plots will give ±{goal}%: the fallen stands' own variation, damage "
                "ranges, growth and a shared error leave at least ±{least}%.",
                least=rounded(least, 2),
                **words,
            )
        tried = {"count": len(self.plan.widths), "best": number(self.margins[-1], 1), **words}
        if len(self.plan.widths) < self.request.count:
            return tr(
                "No number of plots will give ±{goal}%: there is room for {count}, "
                "which would give ±{best}%.",
                **tried,
            )
        return tr("Even {count} more plots would not give ±{goal}%, only ±{best}%.", **tried)

    def output(self, count: int | None = None) -> Output:
        """Return the first ``count`` plots as points in the raster's CRS."""
        plan, frame, unit = self.plan, self.fitted.frame, self.fitted.unit
        centres = plan.centres[:count]
        ranks = np.arange(1, len(centres) + 1)
        width = tr(
            "Expected width of the total's {level}% interval ({unit})",
            level=rounded(self.request.level, 4),
            unit=unit,
        )
        columns = [
            Column("rank", tr("Rank"), ranks, int),
            Column("total_ciw", width, plan.widths[:count]),
            Column("chm_mean", tr("Mean canopy height (m)"), plan.height[:count]),
            Column("radius", tr("Plot radius (m)"), np.full(len(ranks), self.request.radius)),
            Column("name", tr("Name"), [_waypoint_name(rank) for rank in ranks], str),
        ]
        points = [QgsGeometry.fromPointXY(each) for each in self._points(count, frame.heights.crs)]
        return Output.shapes(points, frame.heights.crs, columns)

    def write_gpx(self, path: Path, count: int | None = None) -> None:
        """Write the first ``count`` plots as waypoints for a GPS receiver."""
        if not self.fitted.frame.crs.isValid():
            raise refusal("GPX needs a CRS. Assign one to the layers, and run again.")
        points, waypoints = self._points(count, QgsCoordinateReferenceSystem("EPSG:4326")), []
        for rank, (point, height) in enumerate(zip(points, self.plan.height), 1):
            sizes = {"radius": rounded(self.request.radius), "height": number(height)}
            about = tr("Radius {radius} m, canopy {height} m", **sizes)
            waypoints.append((point.x(), point.y(), _waypoint_name(rank), about))
        gpx.write(path, waypoints)

    def write_tally(self, path: Path, count: int | None = None) -> None:
        """Write the sheet on which the crew enters the trees of the first ``count`` plots."""
        is_placed = self.fitted.frame.crs.isValid()
        points = self._points(count, QgsCoordinateReferenceSystem(tally.DEGREES * is_placed))
        names = [_waypoint_name(rank) for rank in range(1, len(points) + 1)]
        tally.write(path, names, points, self.request.radius, is_placed)

    def _points(self, count: int | None, crs: QgsCoordinateReferenceSystem) -> list[QgsPointXY]:
        frame = self.fitted.frame
        points = [QgsPointXY(x, y) for x, y in self.plan.centres[:count].tolist()]
        for source, target in ((frame.crs, frame.heights.crs), (frame.heights.crs, crs)):
            step = QgsCoordinateTransform(source, target, frame.context)
            points = list(map(step.transform, points))
        return points

    def _percent(self, widths: Any) -> Any:
        return 50 * widths / max(abs(self.plan.total), 1e-300)


def propose(
    fitted: Fitted, blowdowns: Sequence[bytes | None], request: PlanRequest, progress: Progress
) -> Proposal:
    """Plan the plots that most narrow the interval of the blowdowns' total loss."""
    reading, allowed = progress.held(0), None
    if request.allowed is not None:
        allowed = geometries_in_frame(read_polygons(request.allowed, reading), fitted.frame)
    with errors_naming(regions=request.regions):
        plan = fitted.model.plan_plots(
            blowdowns,
            request.count,
            request.radius,
            min_height=request.min_height,
            allowed=allowed,
            regions=read_regions(request.regions, request.region_field, fitted, reading),
            level=request.level / 100,
            progress=progress,
            **request.assumed,
        )
    return Proposal(plan, fitted, request)


def _waypoint_name(rank: int) -> str:
    return f"P{rank:02d}"
