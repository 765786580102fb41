"""From a list of trees to each plot's volume per hectare."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from .base.arrays import Bools, Floats, Ints, sums_by
from .base.errors import BlowdownError, refusal
from .base.labels import MISSING, chosen, text_of
from .base.messages import Message, Remark, listing, number, rounded, tr, warning
from .base.progress import Callback, Progress
from .trees import tree_list, tree_rows, tree_sizes, tree_volumes
from .trees.tree_list import TALLEST, THICKEST, Species, column
from .trees.tree_sizes import DBH_UNITS, HEIGHT_UNITS
from .trees.tree_volumes import AUTHORS, BREAST_HEIGHT, basal_area

MOST_SPECIES = 50  # the rest are summed as "other"


@dataclass(frozen=True, eq=False)
class PlotVolumes:
    """The sums over each plot's trees. Every array has one value per plot.

    A plot whose trees were not measured has NaN.
    """

    volume: Floats  # m³/ha
    basal_area: Floats  # m²/ha
    stems: Floats  # per hectare
    trees: Ints  # that were counted
    radius: Floats  # m, to fit the model with
    species: dict[str, Floats]  # m³/ha, the largest first; they add up to ``volume``
    log: list[str]  # which equations were used, and how many heights were filled
    warnings: list[Message]
    cures: dict[str, Any] = field(default_factory=dict)  # the keywords that the warnings advise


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
    dbh_unit: str = "cm",
    height_unit: str = "m",
    fields: Mapping[str, Iterable[object]] | None = None,
    latest_visit: bool = False,
    living_only: bool = False,
    repeats_once: bool = False,
    all_visited: bool = True,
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

    ``dbh_unit`` may be "mm", "dm", "m", "in", "girth_cm", "girth_mm", "girth_m" or "girth_in";
    ``height_unit`` may be "dm", "cm" or "ft". ``fields`` are the list's further columns by name,
    in which the trees' numbers, states and dates are looked for. Earlier visits, dead trees and
    repeated rows are named in warnings, unless ``latest_visit``, ``living_only`` or
    ``repeats_once`` leaves them out. A plot without any row has the volume 0. Unless
    ``all_visited`` it has none, and nor has one with only the blank rows of a form.

    >>> sums = plot_volumes(["A", "B"], ["A", "A", "B"], [30, 50, 40], [25, 32, 30], baf=4)
    >>> sums.volume.round(1).tolist(), sums.basal_area.round(1).tolist()
    ([114.0, 60.0], [8.0, 4.0])
    """
    plots, tree_plots, step = list(plots), list(tree_plots), Progress(progress)
    step(0)
    count, plot_names = len(tree_plots), [text_of(each) or "–" for each in plots]
    names = range(count) if names is None else names
    kinds = tree_list.species_of([None] * count if species is None else list(species))
    further = {str(name): list(cells) for name, cells in (fields or {}).items()}
    if any(len(each) != count for each in (kinds.index, names, *further.values())):
        raise refusal("“species”, “names” and “fields” need one value for each tree.")
    for unit, known in ((dbh_unit, DBH_UNITS), (height_unit, HEIGHT_UNITS)):
        if unit not in known:
            raise refusal("“{unit}” is none of the units {names}.", unit=unit, names=listing(known))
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

    asked = {"latest_visit": latest_visit, "living_only": living_only, "repeats_once": repeats_once}
    leave_out = [cure for cure, is_asked in asked.items() if is_asked]
    review = tree_rows.review(plot, plot_names, [d, h, v, kinds.index], further, leave_out)
    step(0.7)
    # A row with nothing but a plot's id marks an empty plot.
    is_tree = (plot != MISSING) & ((abs(d) > 0) | (h > 0) | (v > 0) | kinds.is_named)
    # Several such rows are a form that nobody filled in, unless one has the diameter 0.
    rows, marked = (
        np.bincount(plot[it] + 1, minlength=len(plots) + 1)[1:] for it in (..., is_tree | (d == 0))
    )
    unvisited = (marked == 0) & (rows != 1) & (not all_visited)
    listed = np.bincount(plot[is_tree], minlength=len(plots)) > 0
    is_tree &= review.kept
    warnings = [*tree_list.about_merged_ids(plot_names, plot), *review.warnings]
    coded_d, coded_h = tree_sizes.coded(d, h), tree_sizes.coded(h, d)
    coded_d &= coded_d.sum() > 1  # a single one may be a veteran
    for values, is_code, remark in zip((d, h), (coded_d, coded_h), _CODES):
        codes = listing(map(text_of, np.unique(values[is_code])))
        warnings += remark.about(chosen(names, is_tree & is_code), codes=codes)
        values[is_code | (values <= 0)] = np.nan
    d, h, v[v < 0] = d * DBH_UNITS[dbh_unit][0], h * HEIGHT_UNITS[height_unit][0], np.nan

    radii = column(radius, len(plots), "radius")
    design = (radii, plot_names, circles, baf)
    weights = None if weight is None else column(weight, count, "weight")

    def weigh(which: Any, sizes: Floats) -> Floats:
        own = _weights(sizes, plot[which], *design, None if weights is None else weights[which])
        return np.where((own >= 0) & (factors[which] >= 0), own * factors[which], np.nan)

    stems, judged = weigh(slice(None), d), is_tree & review.sound & (d > 0)
    unlikely, units = tree_sizes.about_sizes(
        [each[judged] for each in (d, h, v, plot)],
        partial(weigh, judged),
        plot_names,
        (dbh_unit, height_unit),
        is_temperate=np.array(kinds.is_known)[kinds.index].mean() > 0.5,
    )
    warnings = unlikely + warnings
    warnings += Remark(
        "trees.unknown_plot",
        "The trees of 1 plot that is not among the plots were left out: {names}",
        "The trees of {count} plots that are not among the plots were left out: {names}",
    ).about(strangers)
    too_thick = is_tree & (d > THICKEST)
    odd_height = is_tree & ((h > TALLEST) | (h < BREAST_HEIGHT))
    unsized = is_tree & np.isnan(d) & np.isnan(v + stems)
    weightless = is_tree & ~too_thick & (d > 0) & np.isnan(stems)
    kept = is_tree & ~(too_thick | unsized | weightless)
    lacking = too_thick | (unsized & ~(h < 2)) | (weightless & (circles is None))
    trees = np.bincount(plot[kept], minlength=len(plots)).astype(np.int64)
    kinds_of_rows = (lacking, lacking & (h > 5), ~is_tree)
    unmeasured = _are_unmeasured(trees, *(plot[review.sound & each] for each in kinds_of_rows))
    unmeasured &= all_visited | listed
    d[too_thick], h[odd_height] = np.nan, np.nan
    for remark, which in zip(_FAULTS, (too_thick, odd_height, unsized, weightless)):
        warnings += remark.about(chosen(names, which))

    log = [*review.log, tr("{count} trees were counted.", count=number(kept.sum()))]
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
        sums = sums_by(plot[which], np.nan_to_num(stems[which] * values[which]), len(plots))
        return np.where(unmeasured | unvisited, np.nan, sums)

    warnings += Remark(
        "plots.unmeasured",
        "1 plot has trees that were not measured, and so no volume: {names}",
        "{count} plots have trees that were not measured, and so no volume: {names}",
    ).about(plot_names, unmeasured)
    warnings += Remark(
        "plots.no_trees",
        "1 plot has no trees in the list, and so a volume of 0: {names}",
        "{count} plots have no trees in the list, and so a volume of 0: {names}",
    ).about(plot_names, ~listed & ~unmeasured & all_visited)
    warnings += Remark(
        "plots.no_trees",
        "1 plot has no trees in the list, and counts as not visited. If it is bare, give it a row "
        "with the diameter 0: {names}",
        "{count} plots have no trees in the list, and count as not visited. Give any that is bare "
        "a row with the diameter 0: {names}",
    ).about(plot_names, unvisited)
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
    cures = {**units, **dict.fromkeys(review.cures, True)}
    return PlotVolumes(per_plot(v), areas, numbers, trees, radii, parts, log, warnings, cures)


_CODES = (
    Remark(
        "trees.diameter_code",
        "The diameter {codes} of 1 tree was taken as a code for “not measured”: {names}",
        "The diameter {codes} of {count} trees was taken as a code for “not measured”: {names}",
    ),
    Remark(
        "trees.height_code",
        "The height {codes} of 1 tree was taken as a code for “not measured”, and replaced by the "
        "curve's: {names}",
        "The height {codes} of {count} trees was taken as a code for “not measured”, and replaced "
        "by the curve's: {names}",
    ),
)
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


def _are_unmeasured(trees: Ints, lacking: Ints, tall: Ints, blank: Ints) -> Bools:
    """Return which plots have trees, but too few that count to give a volume.

    Given are each plot's counted trees, and the plots of the trees that lack a size, of those
    among them that are no saplings, and of the blank rows. One blank row marks an empty plot, and
    a printed form has them on all plots.
    """
    lacking, tall, blank = (np.bincount(it, minlength=len(trees)) for it in (lacking, tall, blank))
    is_form = 2 * np.count_nonzero(blank[trees > 0]) > np.count_nonzero(trees)
    return (tall > trees) | ((trees == 0) & ((lacking > 0) | ((blank > 1) & (not is_form))))


def _weights(
    d: Floats,
    plot: Ints,
    radii: Floats,
    plot_names: list[str],
    circles: Mapping[float, float] | None,
    baf: float | None,
    weight: Floats | None,
) -> Floats:
    """Return the number of trees per hectare that each tree stands for, by the plots' design."""
    if sum(each is not None for each in (circles, baf, weight)) > 1:
        raise refusal("Give only one of “circles”, “baf” and “weight”.")
    if weight is not None:
        return weight
    if baf is not None:
        if not 0 < baf < np.inf:
            raise refusal("The basal area factor must be above 0.")
        return baf / basal_area(d)
    if circles is not None:
        return 10_000 / (np.pi * tree_list.circle_radii(circles, d) ** 2)
    has_trees = np.bincount(plot[plot >= 0], minlength=len(radii)) > 0
    if lacking := chosen(plot_names, has_trees & ~((radii > 0) & (radii < 200))):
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
