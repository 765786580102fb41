"""The field plots: reading them, and leaving out those that cannot be used."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely.wkb
from numpy.typing import ArrayLike
from shapely.errors import ShapelyError

from ..base import limits
from ..base.arrays import Bools, Floats, Ints
from ..base.errors import BlowdownError, refusal
from ..base.labels import MISSING, chosen, classify, names_of, one_each, text_of
from ..base.messages import Message, Rank, Remark, listing, tr
from ..base.progress import Progress
from ..geometry.outlines import Outlines
from ..geometry.repair import Geometry, read_polygons
from .heights import ScreenedHeights, treetops
from .predictors import design_matrix, sample
from .raster import Raster, model_grid
from .structure import HeightsWithStructure
from .volumes import are_codes, check_one_row_each, outliers

OTHER = "(other)"  # the species that is left of the volume
SPECIES_SLACK = 0.02
_PLAIN_POINT = b"\1\1\0\0\0"  # how its WKB begins

NO_VOLUME = Remark(
    "plots.no_volume",
    "1 plot has no volume and was left out: {names}",
    "{count} plots have no volume and were left out: {names}",
)
CODED = Remark(
    "plots.coded_volume",
    "1 plot has a code for “not measured” as its volume ({codes}) and was left out: {names}",
    "{count} plots have a code for “not measured” as their volume ({codes}) and were left out: "
    "{names}",
)
SPOILT = Remark(
    "plots.impossible_heights",
    "Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells "
    "in 1 plot: {names}",
    "Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells "
    "in {count} plots: {names}",
)
NO_GROUND = Remark(
    "plots.no_ground",
    "1 plot has no position or no area and was left out: {names}",
    "{count} plots have no position or no area and were left out: {names}",
)
NO_HEIGHTS = Remark(
    "plots.no_heights",
    "1 plot has raster data on less than half its area and was left out: {names}",
    "{count} plots have raster data on less than half their area and were left out: {names}",
)
NO_REGION = Remark(
    "plots.no_region",
    "1 plot has no region and was left out: {names}",
    "{count} plots have no region and were left out: {names}",
)
PARTLY_COVERED = Remark(
    "plots.partly_covered",
    "1 plot is only partly covered by raster data: {names}",
    "{count} plots are only partly covered by raster data: {names}",
    Rank.NOTE,
)
REPAIRED = Remark(
    "plots.repaired",
    "1 plot had an invalid outline and was repaired: {names}",
    "{count} plots had invalid outlines and were repaired: {names}",
    Rank.NOTE,
)


@dataclass(frozen=True)
class RegisterUse:
    """How a stand register enters a model."""

    stands: int  # that are used
    bias: float  # percent, a 95% bound
    coarsening: int  # the raster's cells along one of the model's
    mean: float  # of the stands' volumes


@dataclass(frozen=True)
class PlotData:
    """The plots that have a volume and heights, with all that a saved model needs of them.

    The stands of a register follow the plots in every array but the ``positions``.
    """

    positions: Ints  # (plots,) in the user's input
    input_count: int
    names: list[str]
    outlines: Outlines
    volumes: Floats  # (plots,) per hectare
    predictors: Floats  # (plots, rasters); the first is the mean height
    regions: Ints  # (plots,) into region_names; all 0 without regions
    region_names: list[str]
    measures: Floats  # (plots, 3) of the canopy's structure; without it, no columns
    species: dict[str, Floats] = field(default_factory=dict)  # each one's part of the volumes
    has_species: Bools | None = None  # (plots,) if not all have; the others' are only filled in
    register: RegisterUse | None = None
    growth: float | None = None  # the mean factor by which the volumes were grown to the storm

    @property
    def is_stand(self) -> Bools:
        return np.arange(len(self.names)) >= len(self.positions)

    @property
    def knows_species(self) -> Bools:
        return np.ones(len(self.names), bool) if self.has_species is None else self.has_species

    @property
    def design(self) -> Floats:
        return design_matrix(self.predictors, self.regions, len(self.region_names))

    @cached_property
    def outliers(self) -> tuple[Bools, Floats]:
        return outliers(self.design, self.predictors[:, 0], self.volumes)


def read_plots(
    rasters: Sequence[Raster],
    plots: Sequence[Geometry],
    volumes: ArrayLike,
    radius: ArrayLike | None,
    regions: Iterable[object] | None,
    names: Iterable[object] | None,
    structure: bool,
    progress: Progress,
) -> tuple[PlotData, Raster, float, list[Message]]:
    """Read the plots and the rasters under them, and leave out plots that cannot be used.

    Return the usable plots, the heights as the model reads them, the treetops' height, and
    warnings.
    """
    count = len(plots)
    limits.PLOTS.check(count)
    labels = names_of(names, count)
    values = numbers(volumes, count, "volumes")
    coded = are_codes(values)
    has_volume = np.isfinite(values) & ~coded
    outlines, repaired = _outlines(plots, radius, labels, has_volume)
    cell = model_grid(rasters[0]).cell
    limits.PLOT_CELLS.check(outlines.areas.sum() / cell**2)
    has_ground = outlines.areas > 1e-9 * cell**2
    top = treetops(rasters[0], outlines, values, progress)
    heights = modelled_heights(rasters[0], top, structure)
    sampled = sample([heights, *rasters[1:]], outlines, progress)
    region_values = [0] * count if regions is None else one_each(regions, count, "regions")
    has_region = classify(region_values, are_names=True).index != MISSING

    kept = ~coded
    warnings = CODED.about(labels, coded, codes=listing(map(text_of, np.unique(values[coded]))))
    warnings += sampled.about_spoilt(SPOILT, labels)
    for fine, wording in (
        (has_volume, NO_VOLUME),
        (has_ground, NO_GROUND),
        (sampled.usable, NO_HEIGHTS),
        (has_region, NO_REGION),
    ):
        warnings += wording.about(labels, kept & ~fine)
        kept &= fine
    warnings += PARTLY_COVERED.about(labels, kept & sampled.partial)
    warnings += REPAIRED.about(labels, kept & repaired)
    if not kept.any():
        reasons = " ".join([tr("No plot can be used."), *warnings])
        if has_ground.any() and not sampled.usable.any():
            reasons += " " + tr(
                "Check that the plots' CRS is right and that the raster covers them."
            )
        raise BlowdownError(reasons, subject="plots")

    positions = np.flatnonzero(kept)
    classes = classify(chosen(region_values, kept), are_names=True)
    plot_data = PlotData(
        positions,
        count,
        chosen(labels, kept),
        outlines.take(positions),
        values[kept],
        sampled.means[kept],
        classes.index,
        [] if regions is None else classes.names,
        sampled.measures[kept],
    )
    check_one_row_each(plot_data.outlines, plot_data.volumes)
    return plot_data, heights, top, warnings


def with_species(
    plot_data: PlotData, given: Mapping[str, ArrayLike], known: Bools | None = None
) -> PlotData:
    """Add each species' volumes to the plots. An empty value means none of that species.

    What the species leave of the volumes becomes one more species, unless it is only rounding.
    Of a register's stands, only some may be ``known`` to be split.
    """
    limits.SPECIES.check(len(given))
    species = {
        str(name): np.nan_to_num(numbers(values, plot_data.input_count, name)[plot_data.positions])
        for name, values in given.items()
    }
    if not species:
        return plot_data
    parts, slack = np.array(list(species.values())), SPECIES_SLACK * plot_data.volumes
    rest, wrong = plot_data.volumes - parts.sum(axis=0), parts.min(axis=0) < 0
    rest *= True if known is None else known
    if wrong.any() or np.maximum(-rest, 0).sum() > slack.sum():
        raise refusal(
            "The species are negative, or add up to more than the volume, in: {names}. "
            "Choose fields that split the volume, in its unit.",
            names=listing(chosen(plot_data.names, wrong | (np.maximum(-rest, 0) > slack))),
            subject="stands" if plot_data.register else "plots",
        )
    if rest.sum() > slack.sum():
        species[OTHER] = species.get(OTHER, 0) + np.maximum(rest, 0)
    split = replace(plot_data, species=species, has_species=known)
    return split if known is None else imputed(split, split, known)


def imputed(plot_data: PlotData, model: PlotData, known: Bools | None = None) -> PlotData:
    """Split the volumes that are not ``known`` by species as those of a ``model`` are on average.

    No fit of a species rests on these values. They only stand in where a plot is in a blowdown.
    """
    known = np.zeros(len(plot_data.names), bool) if known is None else known
    whole, species = max(model.volumes @ model.knows_species, 1e-300), {}
    for name, parts in model.species.items():
        usual = plot_data.volumes * (parts @ model.knows_species) / whole
        species[name] = np.where(known, plot_data.species.get(name, 0), usual)
    return replace(plot_data, species=species, has_species=known)


def modelled_heights(heights: Raster, top: float, structure: bool) -> Raster:
    """Return the heights as the model reads them: without impossible ones, and with structure."""
    heights = heights if np.isnan(top) else ScreenedHeights(heights, top)
    return HeightsWithStructure(heights) if structure else heights


def numbers(values: ArrayLike, count: int, argument: str) -> Floats:
    try:
        found = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).ravel()
    except (TypeError, ValueError) as error:
        raise refusal(
            "“{argument}” must hold numbers.", argument=argument, details=str(error)
        ) from error
    return np.array(one_each(found, count, argument), dtype=float)


def _outlines(
    plots: Sequence[Geometry], radius: ArrayLike | None, names: list[str], needed: Bools
) -> tuple[Outlines, Bools]:
    """Return the plots' outlines, with points as circles, and which of them needed repair."""
    outlines, repaired = read_polygons(plots)
    given: Any = np.nan if radius is None else radius
    radii = numbers([given] * len(plots) if np.ndim(given) == 0 else given, len(plots), "radius")
    unit = Outlines.circles(np.zeros((1, 2)), 1.0).xy
    centres = {at: _centres(plots[at]) for at in np.flatnonzero((outlines.areas == 0) & needed)}
    points = [at for at, xy in centres.items() if len(xy)]
    if without_radius := [names[at] for at in points if not 0 < radii[at] < np.inf]:
        raise refusal(
            "Points need a radius above zero, and these have none: {names}. "
            "Give the plot radius in metres, or a field that holds it.",
            names=listing(without_radius),
            subject="plots",
        )
    outlines = outlines.replacing(
        {at: [[xy + radii[at] * unit] for xy in centres[at]] for at in points}
    )
    # A cluster of subplots is one plot; where its circles overlap, the ground counts once.
    clusters = [at for at in points if len(centres[at]) > 1]
    joined, _ = read_polygons([outlines.shape(index) for index in clusters])
    return outlines.replacing({at: joined.parts(i) for i, at in enumerate(clusters)}), repaired


def _centres(geometry: Geometry) -> Floats:
    """Return the coordinates of the points in a geometry, as (points, 2)."""
    if isinstance(geometry, bytes) and len(geometry) == 21 and geometry.startswith(_PLAIN_POINT):
        centre = np.frombuffer(geometry, "<f8", offset=5)  # ten times faster than by shapely 1.8
        return centre[None] if np.isfinite(centre).all() else np.empty((0, 2))
    try:
        shape = shapely.wkb.loads(geometry) if isinstance(geometry, bytes) else geometry
    except ShapelyError:
        shape = None
    if shape is None or shape.is_empty:
        return np.empty((0, 2))
    members = shape.geoms if shape.geom_type in ("MultiPoint", "GeometryCollection") else [shape]
    xy = [each.coords[0][:2] for each in members if each.geom_type == "Point" and not each.is_empty]
    centres = np.array(xy, dtype=float).reshape(-1, 2)
    return centres[np.isfinite(centres).all(axis=1)]
