"""From a list of trees to each plot's volume per hectare."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .base.arrays import Floats, Ints, sums_by
from .base.errors import BlowdownError, refusal
from .base.labels import MISSING, chosen, text_of
from .base.messages import Message, Remark, listing, number, rounded, tr, warning
from .base.progress import Callback, Progress
from .inputs import tree_list
from .inputs.tree_list import TALLEST, THICKEST, Species, column
from .tasks import tree_volumes
from .tasks.tree_volumes import AUTHORS, BREAST_HEIGHT, basal_area

MOST_SPECIES = 50  # the rest are summed as "other"


@dataclass(frozen=True, eq=False)
class PlotVolumes:
    """The sums over each plot's trees. Every array has one value per plot."""

    volume: Floats  # m³/ha
    basal_area: Floats  # m²/ha
    stems: Floats  # per hectare
    trees: Ints  # that were counted
    radius: Floats  # m, to fit the model with
    species: dict[str, Floats]  # m³/ha, the largest first; they add up to ``volume``
    log: list[str]  # which equations were used, and how many heights were filled
    warnings: list[Message]


def plot_volumes(
    plots: Iterable[object],
    tree_plots: Iterable[object],
    dbh: Any,
    height: Any = None,
    species: Iterable[object] | None = None,
    *,
    radius: Any = None,
    circles: Mapping[float, float] | None = None,
    baf: float | None = None,
    weight: Any = None,
    factor: Any = None,
    volume: Any = None,
    equation: str | Callable[[Floats, Floats], Any] = "form_factor",
    form_factor: float = 0.5,
    names: Sequence[object] | None = None,
    progress: Callback = None,
) -> PlotVolumes:
    """Sum up trees by plot. ``plots`` are the plots' ids, and ``tree_plots`` each tree's plot.

    Per tree: ``dbh`` in cm; ``height`` in m, with gaps as NaN; ``volume`` in m³, which wins where
    it is given; a ``factor`` on its weight; its name in messages, or else its position.

    The design is a fixed ``radius`` in m, one for all plots or one each, unless one of these is
    given: concentric ``circles`` as {from dbh: radius}, the basal area factor ``baf`` of an angle
    count, or each tree's ``weight`` in trees per hectare.

    ``equation`` is "form_factor", "pollanschuetz", "laasasenaho", or a function of the arrays of
    all trees' dbh and height, in which the trees that need no volume are NaN.

    >>> sums = plot_volumes(["A", "B"], ["A", "A", "B"], [30, 50, 40], [25, 32, 30], baf=4)
    >>> sums.volume.round(1).tolist(), sums.basal_area.round(1).tolist()
    ([114.0, 60.0], [8.0, 4.0])
    """
    plots, tree_plots, step = list(plots), list(tree_plots), Progress(progress)
    step(0)
    count, plot_names = len(tree_plots), [text_of(each) or "–" for each in plots]
    names = range(count) if names is None else names
    kinds = tree_list.species_of([None] * count if species is None else list(species))
    if not len(kinds.index) == len(names) == count:
        raise refusal("“species” and “names” need one value for each tree.")
    step(0.25)
    plot = tree_list.plots_of(plots, tree_plots)
    step(0.5)
    d, h = column(dbh, count, "dbh"), column(height, count, "height")
    v, factors = column(volume, count, "volume"), column(factor, count, "factor", 1.0)
    if not (d > 0).any():
        raise refusal("No tree has a diameter.", subject="trees")
    strangers = list(dict.fromkeys(text_of(each) or "–" for each in chosen(tree_plots, plot < 0)))
    if np.all(plot == MISSING):
        raise refusal(
            "No tree belongs to any of the plots. The trees name {theirs}; the plots are {names}. "
            "Choose the two fields that hold the same ids.",
            theirs=listing(strangers),
            names=listing(plot_names),
            subject="trees",
        )

    warnings = tree_list.about_units(d, h)
    warnings += Remark(
        "trees.unknown_plot",
        "The trees of 1 plot that is not among the plots were left out: {names}",
        "The trees of {count} plots that are not among the plots were left out: {names}",
    ).about(strangers)
    is_named = np.array([each != ["–"] for each in kinds.spellings])[kinds.index]
    # A row with nothing but a plot's id marks an empty plot.
    is_tree = (plot != MISSING) & ((abs(d) > 0) | (h > 0) | (v > 0) | is_named)
    too_thick = is_tree & (d > THICKEST)
    odd_height = is_tree & ((h > TALLEST) | ((h > 0) & (h < BREAST_HEIGHT)))
    d[(d <= 0) | too_thick], h[(h <= 0) | odd_height], v[v < 0] = np.nan, np.nan, np.nan

    radii = column(radius, len(plots), "radius")
    stems = _weights(d, plot, radii, plot_names, circles, baf, weight)
    stems = np.where((stems >= 0) & (factors >= 0), stems * factors, np.nan)
    unsized = is_tree & ~too_thick & np.isnan(d) & np.isnan(v + stems)
    weightless = is_tree & (d > 0) & np.isnan(stems)
    kept = is_tree & ~(too_thick | unsized | weightless)
    for remark, which in zip(_FAULTS, (too_thick, odd_height, unsized, weightless)):
        warnings += remark.about(chosen(names, which))

    log = [tr("{count} trees were counted.", count=number(kept.sum()))]
    wanted, measured, sized = kept & np.isnan(v), h.copy(), kept & (d > 0)
    if (gaps := wanted & np.isnan(h)).any():
        curves = tree_volumes.curve_heights(d[sized], h[sized], kinds.index[sized], plot[sized])
        h[gaps] = curves[gaps[sized]]
        known = np.isfinite(measured[sized]).sum()
        if np.isfinite(curves).all():
            message = warning(
                "trees.few_heights",
                "{count} heights were filled in, from curves through {known} measured ones.",
                count=number(gaps.sum()),
                known=number(known),
            )
            (log if known >= tree_volumes.FEW_HEIGHTS else warnings).append(message)
    if given := (kept & ~wanted).sum():
        log.append(tr("{count} trees have a volume of their own.", count=number(given)))
    step(0.9)  # the last, so that an equation may go on to report its own
    if wanted.any():
        sizes = (np.where(wanted, each, np.nan) for each in (d, h))
        v[wanted] = _volumes(equation, form_factor, kinds, names, log, warnings, *sizes)[wanted]
    warnings += _DOUBTFUL.about(chosen(names, kept & _are_doubtful(d, measured, v)))

    def per_plot(values: Floats, which: Any = kept) -> Floats:
        return sums_by(plot[which], np.nan_to_num(stems[which] * values[which]), len(plots))

    trees = np.bincount(plot[kept], minlength=len(plots)).astype(np.int64)
    listed = np.bincount(plot[is_tree], minlength=len(plots)) > 0
    warnings += Remark(
        "plots.no_trees",
        "1 plot has no trees in the list, and so a volume of 0: {names}",
        "{count} plots have no trees in the list, and so a volume of 0: {names}",
    ).about(plot_names, ~listed)
    if circles is not None:
        radii[:] = max(circles.values())
    elif baf is not None and (shares := (stems * v)[sized]).sum() > 0:
        radii[:] = np.average(d[sized], weights=shares) / (2 * np.sqrt(baf))

    parts: dict[str, Floats] = {}
    if species is not None:
        totals = sums_by(kinds.index[kept], (stems * v)[kept], len(kinds.keys))
        order = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
        rest = [("other", order[MOST_SPECIES:])] * (len(order) > MOST_SPECIES)
        for key, some in [*((kinds.keys[at], at) for at in order[:MOST_SPECIES]), *rest]:
            parts[key] = parts.get(key, 0.0) + per_plot(v, kept & np.isin(kinds.index, some))
    areas, numbers = per_plot(basal_area(d)), per_plot(np.ones(count))
    return PlotVolumes(per_plot(v), areas, numbers, trees, radii, parts, log, warnings)


_FAULTS = (
    Remark(
        "trees.too_thick",
        "1 tree is thicker than trees grow and was left out: {names}",
        "{count} trees are thicker than trees grow and were left out: {names}",
    ),
    Remark(
        "trees.impossible_height",
        "1 tree is taller than trees grow, or below breast height. Its height was not used: "
        "{names}",
        "{count} trees are taller than trees grow, or below breast height. Their heights were not "
        "used: {names}",
    ),
    Remark(
        "trees.no_diameter",
        "1 tree has no diameter and was left out: {names}",
        "{count} trees have no diameter and were left out: {names}",
    ),
    Remark(
        "trees.no_weight",
        "1 tree has no weight, or is too thin for any circle, and was left out: {names}",
        "{count} trees have no weight, or are too thin for any circle, and were left out: {names}",
    ),
)
_DOUBTFUL = Remark(
    "trees.unlikely_size",
    "1 tree has an unlikely diameter, height or volume. Check it; it was kept: {names}",
    "{count} trees have an unlikely diameter, height or volume. Check them; they were kept: "
    "{names}",
)


def _weights(
    d: Floats,
    plot: Ints,
    radii: Floats,
    plot_names: list[str],
    circles: Mapping[float, float] | None,
    baf: float | None,
    weight: Any,
) -> Floats:
    """Return the number of trees per hectare that each tree stands for, by the plots' design."""
    if sum(each is not None for each in (circles, baf, weight)) > 1:
        raise refusal("Give only one of “circles”, “baf” and “weight”.")
    if weight is not None:
        return column(weight, len(d), "weight")
    if baf is not None:
        if not 0 < baf < np.inf:
            raise refusal("The basal area factor must be above 0.")
        return baf / basal_area(d)
    if circles is not None:
        return 10_000 / (np.pi * tree_list.circle_radii(circles, d) ** 2)
    if lacking := [plot_names[at] for at in np.unique(plot[plot >= 0]) if not 0 < radii[at] < 200]:
        raise refusal(
            "These plots need a radius in metres: {names}. Enter one, or choose its field.",
            names=listing(lacking),
            subject="plots",
        )
    return 10_000 / (np.pi * np.where(plot >= 0, radii[plot], np.nan) ** 2)


def _volumes(
    equation: str | Callable[[Floats, Floats], Any],
    form_factor: float,
    kinds: Species,
    names: Sequence[object],
    log: list[str],
    warnings: list[Message],
    d: Floats,
    h: Floats,
) -> Floats:
    """Return the volumes of the trees whose ``d`` is not NaN. Add to the log and the warnings."""
    if not 0 < form_factor <= 1:
        raise refusal("The form factor must lie between 0 and 1.")
    wanted, cylinders = np.isfinite(d), basal_area(d) * h
    general = tr("form factor {factor} × basal area × height", factor=rounded(form_factor))
    volumes = form_factor * cylinders
    if callable(equation):
        own = column(equation(d.copy(), h.copy()), len(d), "equation")
        volumes = np.where(own >= 0, own, np.where(own < 0, np.nan_to_num(volumes), np.nan))
        log.append(tr("Volumes are by your own equation."))
        warnings += Remark(
            "trees.negative_volume",
            "Your equation gives 1 tree a negative volume. It got {equation}, or 0 without a "
            "height: {names}",
            "Your equation gives {count} trees a negative volume. They got {equation}, or 0 "
            "without a height: {names}",
        ).about(chosen(names, wanted & (own < 0)), equation=general)
    elif equation == "form_factor":
        log.append(tr("Volumes are by {equation}, for all species.", equation=general))
    elif equation in AUTHORS:
        counts, outside = np.bincount(kinds.index[wanted]), 0
        for at in sorted(np.flatnonzero(counts), key=lambda at: -counts[at]):
            used = general
            if kinds.is_known[at]:
                some = wanted & (kinds.index == at)
                species = tree_volumes.stand_in(equation, kinds.keys[at])
                forms, beyond = tree_volumes.form_factors(equation, species, d[some], h[some])
                volumes[some], outside = forms * cylinders[some], outside + beyond.sum()
                used = f"{AUTHORS[equation]}, {species.replace('_', ' ')}"
            if len(log) < 2 * MOST_SPECIES:
                log.append(f"{listing(kinds.spellings[at])} ({number(counts[at])}): {used}")
        unknown = [
            kinds.spellings[at][0] for at in np.flatnonzero(counts) if not kinds.is_known[at]
        ]
        warnings += Remark(
            "species.unknown",
            "1 species is not known, and got {equation}: {names}",
            "{count} species are not known, and got {equation}: {names}",
        ).about(unknown, equation=general)
        if outside:
            message = warning(
                "trees.outside_equation",
                "{count} trees lie outside their equation's range, and got the form of the "
                "nearest tree within it.",
                count=number(outside),
            )
            (warnings if outside > wanted.sum() / 2 else log).append(message)
    else:
        choices = listing(["form_factor", *AUTHORS])
        raise refusal("“equation” must be a function, or one of: {names}", names=choices)
    if (lacking := wanted & np.isnan(volumes)).any():
        which = listing(chosen(names, lacking))
        problem = tr("The equation gives no volume for these trees: {names}.", names=which)
        if np.isnan(h[lacking]).any():
            problem += " " + tr("It needs the measured heights of some trees at least.")
        raise BlowdownError(problem, subject="trees")
    return volumes


def _are_doubtful(d: Floats, h: Floats, v: Floats) -> Any:
    """Return which trees look as if a decimal point had slipped.

    That makes a giant, a needle, a barrel, or more wood than fits in the stem.
    """
    cylinder = basal_area(d) * np.where(np.isnan(h), 60, h)
    is_misshapen = ((h > 15) & (h > 4 * d)) | ((d > 150) & (d > 8 * h))
    return (d > 300) | (h > 80) | is_misshapen | (v > 2 * cylinder + 0.01)
