"""Model files: JSON with all that prediction needs.

A released format never changes. Raise VERSION, migrate older files in `read`, and keep a file of
each version in tests/data, with the numbers that it must give.

Format 3 has these keys. Lengths are metres, and indices count from 0. Format 2 lacks ``register``,
``growth``, ``has_species`` and ``stand_error``. Format 1 also lacks ``ranks``,
``measures``, ``species``, ``shrinkage`` and ``portable``.

    format, version   "blowdown-model" and 3
    warnings, ranks   those of the fit, in the language of that time; "grave", "note" or ""
    options           the fields of `Options`; ``priors`` is null for the automatic ones
    grid              ``left``, ``top`` and ``cell`` of the model's cells. The nugget is a variance
                      per cell, so a raster of another cell size supplies only the mean heights.
    plots             lists with an item for each usable plot, and then for each stand:
        positions       its place among the ``input_count`` plots that were given; not for stands
        names           what messages call it
        outlines        its parts, rings and points, as in a GeoJSON multipolygon
        volumes         per hectare; ``species`` has pairs of a name and such a list
        predictors      its mean height, then its mean of each further raster
        measures        the three measures of structure, or none
        regions         its index into ``region_names``, which is empty for one slope
        observation     the one that it belongs to; merged plots share one, and -1 marks a plot
                        that others make up
        has_species     whether its species are known and not only filled in; null if all are
        register        no list, but the fields of `RegisterUse`; null without stands
        growth          no list, but the mean factor by which the volumes were grown, or null
    posterior         stage 1. Loading repeats stage 2 and the species' fits, and needs no Stan.
        ranges          the few ranges that the nodes lie on
        range_index, spatial_variance, nugget, shrinkage, weights
                        each node's range, σ², τ², λ and weight
        stand_error     each node's e, which is then the draws' last column too; null without stands
        dof             the degrees of freedom of each node's Student t; null for Gaussians
        draws           equally likely rows of σ², τ² and range, for the parameters' summaries
        diagnostics     Stan's ``r_hat``, ``effective_size`` and ``divergences``, or null
    portable          in place of the last three; see portable.py
    checksum          the SHA-256 of `json.dumps` of the values from ``options`` to here as a list,
                      with sorted keys and every integer read as a float
    metadata          anything. Under ``qgis`` the plugin keeps the ``crs`` as WKT (if absent, that
                      of the raster), the ``unit``, the ``record`` of inputs for the report, and a
                      ``description``. A portable model has only the unit and the description.
"""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np

from ..base import limits
from ..base.drafts import not_written, replacing
from ..base.errors import BlowdownError, refusal
from ..base.messages import Message, Rank, ranked, tr, warning
from ..base.progress import Progress
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines
from ..inputs.options import has_structure
from ..inputs.plots import PlotData
from ..stages.fitting import Fit, fit_plots
from . import portable
from .plausibility import about_volumes
from .stored_values import (
    CELL_SIZES,
    Stored,
    evidence_of,
    floats,
    ints,
    options_of,
    posterior_as_stored,
    posterior_of,
    require,
    texts,
)

FORMAT = "blowdown-model"
VERSION = 3
MOST_BYTES = 200_000_000
_SEALED = ("options", "grid", "plots", "posterior")
_RANKS = ("grave", "", "note")  # as files spell each `Rank`
_FAULTS = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def write(
    path: Path, fit: Fit, warnings: list[Message], metadata: dict[str, Any], without_plots: bool
) -> None:
    """Save a fit as JSON with a checksum. A file ``without_plots`` holds a portable model."""
    if without_plots and not fit.is_portable:  # warnings name plots
        grave = warning(
            "model.had_grave_warning",
            "The fit of this model gave a grave warning. Ask those who made it.",
            Rank.GRAVE,
        )
        warnings = [grave] if ranked(warnings)[0] else []
    document = {
        "format": FORMAT,
        "version": VERSION,
        "metadata": metadata,
        "warnings": warnings,
        "ranks": [_RANKS[getattr(each, "rank", Rank.PLAIN)] for each in warnings],
        "options": asdict(fit.options),
    }
    if without_plots or fit.is_portable:
        document["portable"] = portable.as_stored(fit)
    else:
        posterior = posterior_as_stored(fit.posterior)
        document.update(grid=asdict(fit.grid), plots=_plots_as_stored(fit), posterior=posterior)
    try:
        text = json.dumps({**document, "checksum": _checksum(document)}, default=_for_json)
    except (TypeError, ValueError) as error:
        raise not_written(path, error) from error
    with replacing(path) as unfinished:
        unfinished.write_text(text, encoding="utf-8")


def read(path: Path, progress: Progress) -> tuple[Fit, list[Message], dict[str, Any]]:
    """Return the fit, the warnings and the metadata in a model file, or say why it is refused."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            text = file.read(MOST_BYTES)
    except OSError as error:
        raise refusal(
            "“{path}” could not be read: {reason}", path=path, reason=error.strerror
        ) from error
    damaged = tr("The model file “{path}” is cut short or damaged. Fit the model again.", path=path)
    foreign = tr("“{path}” is not a Blowdown model file. Choose one made by “Fit”.", path=path)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        ours = FORMAT in text[:200] or f'{{"format": "{FORMAT}"'.startswith(text)
        raise BlowdownError(damaged if ours else foreign, details=str(error)) from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise BlowdownError(foreign)
    try:
        if document["version"] > VERSION:
            raise refusal(
                "The model file “{path}” comes from a newer Blowdown (format {version}). "
                "Update the plugin to open it.",
                path=path,
                version=document["version"],
            )
        if document["checksum"] != _checksum(document):
            raise ValueError("the checksum does not match")
        if document["version"] == 1:
            _update_format_1(document)
        with np.errstate(all="ignore"):
            fit = _fit_of(document, progress)
        return fit, _warnings(document, fit), dict(document["metadata"])
    except (*_FAULTS, np.linalg.LinAlgError) as error:
        raise BlowdownError(damaged, details=repr(error)) from error


def _update_format_1(document: Stored) -> None:
    """Bring a document of format 1, which had no structure, species or ranks, up to format 2."""
    document["plots"].update(measures=[[] for _ in document["plots"]["volumes"]], species=[])
    # Its plots were never checked for grave faults.
    document["ranks"], document["is_unchecked"] = [""] * len(document["warnings"]), True
    document["posterior"]["shrinkage"] = [0.0 for _ in document["posterior"]["weights"]]


def _plots_as_stored(fit: Fit) -> Stored:
    outlines = list(map(fit.plots.outlines.parts, range(fit.plots.outlines.count)))
    as_lists = {"outlines": outlines, "species": list(fit.plots.species.items())}
    register = fit.plots.register and asdict(fit.plots.register)
    own = {each.name: getattr(fit.plots, each.name) for each in fields(fit.plots)}
    return {**own, **as_lists, "register": register, "observation": fit.layout.observation}


def _fit_of(document: Stored, progress: Progress) -> Fit:
    """Check every value in a document and rebuild its fit, without running stage 1 again."""
    options = options_of(document["options"])
    if "portable" in document:
        return portable.fit_of(document["portable"], options)
    plots, corner = document["plots"], [document["grid"][name] for name in ("left", "top")]
    cell = float(floats(document["grid"]["cell"], (), *CELL_SIZES))
    grid = Grid(*floats(corner, (2,), -1e9, 1e9).tolist(), cell)  # type: ignore[call-arg]
    names, regions = texts(plots["names"], limits.PLOTS.most), texts(plots["region_names"], 200)
    count, given = len(names), int(floats(plots["input_count"], (), 0, limits.PLOTS.most))
    rings = [
        [[floats(ring, (-1, 2)) for ring in part] for part in plot] for plot in plots["outlines"]
    ]
    require(all(len(ring) > 3 for plot in rings for part in plot for ring in part), "ring")
    outlines = Outlines.of(rings)
    sides = (outlines.part_boxes[:, 2:] - outlines.part_boxes[:, :2]) / cell + 1
    require(outlines.count == count and outlines.areas.min() > 1e-9 * cell**2, "outlines")
    (register, growth), has_species = evidence_of(plots), plots.get("has_species")
    room = 20 if register else 1  # a long, thin stand has a large box
    boxed = sides.prod(axis=1).sum() / room
    require(boxed < 4 * limits.PLOT_CELLS.most and sides.max() < 1e4 * room, "size")
    require(outlines.areas.sum() < 4 * limits.PLOT_CELLS.most * cell**2, "area")
    require(np.abs(grid.to_cells(outlines.xy)).max() < 1e9, "place")
    species = texts([name for name, _ in plots["species"]], limits.SPECIES.most + 1)
    plot_data = PlotData(
        ints(plots["positions"], count - (register.stands if register else 0), 0, given - 1),
        given,
        names,
        outlines,
        floats(plots["volumes"], (count,)),
        floats(plots["predictors"], (count, -1)),
        ints(plots["regions"], count, 0, max(len(regions), 1) - 1),
        regions,
        floats(plots["measures"], (count, 3 * has_structure(options))),
        {name: floats(each[1], (count,)) for name, each in zip(species, plots["species"])},
        None if has_species is None else floats(has_species, (count,)) > 0,
        register,
        growth,
    )
    observation = ints(plots["observation"], count, -1, count)
    posterior = posterior_of(document["posterior"])
    require(np.bincount(observation + 1)[1:].all() and len(posterior.draws), "observations")
    require(bool(register) == (posterior.stand_error is not None), "stand errors")
    require(not register or (count <= 1000 and len(posterior.weights) <= 1000), "register")
    fit = fit_plots(plot_data, grid, options, progress, saved=(observation, posterior))
    require(all(np.isfinite(each.solved).all() for each in fit.conditionals), "posterior")
    return fit


def _warnings(document: Stored, fit: Fit) -> list[Message]:
    """Return a file's warnings with their ranks, and the grave ones that format 1 never sought."""
    ranks = dict(zip(_RANKS, Rank))
    stored = zip(texts(document["warnings"], 1000), [*document["ranks"], *[""] * 1000])
    found = [Message("model.saved", text, ranks.get(rank, Rank.PLAIN)) for text, rank in stored]
    if document.get("is_unchecked") and not fit.is_portable:
        return list(dict.fromkeys([*ranked(about_volumes(fit.plots))[0], *found]))
    return found


def _checksum(document: Stored) -> str:
    """Hash the model's values and not their spelling, so that a file may be reformatted."""
    sealed = ("options", "portable") if "portable" in document else _SEALED
    values = json.dumps([document[key] for key in sealed], default=_for_json)
    text = json.dumps(json.loads(values, parse_int=float), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _for_json(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    raise TypeError(f"JSON cannot hold {type(value).__name__}")
