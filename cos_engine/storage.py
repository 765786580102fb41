"""Model files: JSON with all that prediction needs. docs/model-file.md gives the format.

A released format never changes. Raise VERSION, migrate older files in `read`, and keep a file of
each version in tests/data.
"""

from __future__ import annotations

import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .arrays import Ints
from .errors import BlowdownError
from .fitting import Fit
from .grid import Grid
from .messages import tr
from .options import Options, Priors
from .outlines import Outlines
from .posterior import Diagnostics, Posterior
from .survey import Survey

FORMAT = "blowdown-model"
VERSION = 1


@dataclass(frozen=True)
class Stored:
    survey: Survey
    grid: Grid
    options: Options
    observation: Ints
    posterior: Posterior
    warnings: list[str]
    metadata: dict[str, Any]


def write(path: Path, fit: Fit, warnings: list[str], metadata: dict[str, Any]) -> None:
    survey, posterior = fit.survey, fit.posterior
    outlines = [survey.outlines.parts(plot) for plot in range(survey.outlines.count)]
    document = {
        "format": FORMAT,
        "version": VERSION,
        "metadata": metadata,
        "warnings": warnings,
        "options": asdict(fit.options),
        "grid": asdict(fit.grid),
        "plots": {
            "input_count": survey.input_count,
            "positions": survey.positions,
            "names": survey.names,
            "volumes": survey.volumes,
            "predictors": survey.predictors,
            "region_names": survey.region_names,
            "regions": survey.regions,
            "observation": fit.layout.observation,
            "outlines": outlines,
        },
        "posterior": {
            **asdict(posterior),
            "dof": None if np.isinf(posterior.dof) else posterior.dof,
        },
    }
    text = json.dumps(document, ensure_ascii=False, default=lambda array: array.tolist())
    unfinished = path.with_name(path.name + ".part")
    try:
        unfinished.write_text(text, encoding="utf-8")
        os.replace(unfinished, path)
    except OSError as error:
        if unfinished.is_file():
            unfinished.unlink()
        message = tr("“{path}” could not be written: {reason}", path=path, reason=error.strerror)
        raise BlowdownError(message) from error


def read(path: Path) -> Stored:
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        message = tr("“{path}” could not be read: {reason}", path=path, reason=error.strerror)
        raise BlowdownError(message) from error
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
            raise BlowdownError(
                tr(
                    "The model file “{path}” comes from a newer Blowdown (format {version}). "
                    "Update the plugin to open it.",
                    path=path,
                    version=document["version"],
                )
            )
        return _checked(_parse(document))
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        raise BlowdownError(damaged, details=repr(error)) from error


def _parse(document: dict[str, Any]) -> Stored:
    plots, nodes, options = document["plots"], document["posterior"], document["options"]
    priors = options["priors"] and Priors(
        **{
            name: tuple(it) if isinstance(it, list) else it
            for name, it in options["priors"].items()
        }
    )
    outlines = [[[_floats(ring) for ring in part] for part in plot] for plot in plots["outlines"]]
    survey = Survey(
        _ints(plots["positions"]),
        int(plots["input_count"]),
        [str(name) for name in plots["names"]],
        Outlines.of(outlines),
        _floats(plots["volumes"]),
        _floats(plots["predictors"]),
        _ints(plots["regions"]),
        [str(name) for name in plots["region_names"]],
    )
    posterior = Posterior(
        _floats(nodes["ranges"]),
        _ints(nodes["range_index"]),
        _floats(nodes["spatial_variance"]),
        _floats(nodes["nugget"]),
        _floats(nodes["weights"]),
        np.inf if nodes["dof"] is None else float(nodes["dof"]),
        _floats(nodes["draws"]),
        nodes["diagnostics"] and Diagnostics(**nodes["diagnostics"]),
    )
    return Stored(
        survey,
        Grid(*_floats([document["grid"][name] for name in ("left", "top", "cell")]).tolist()),
        Options(**{**options, "priors": priors}),
        _ints(plots["observation"]),
        posterior,
        [str(warning) for warning in document["warnings"]],
        dict(document["metadata"]),
    )


def _checked(stored: Stored) -> Stored:
    survey, posterior = stored.survey, stored.posterior
    per_plot = (survey.positions, survey.names, survey.volumes, survey.regions, stored.observation)
    per_node = np.stack([posterior.spatial_variance, posterior.nugget, posterior.weights])
    steps = np.diff(posterior.range_index, prepend=0)
    sound = (
        {len(each) for each in per_plot} == {survey.outlines.count, survey.design.shape[0]}
        and len(survey.names) == survey.outlines.count
        and survey.outlines.areas.min() > 0
        and survey.positions.max() < survey.input_count
        and min(stored.grid.cell, posterior.dof, posterior.ranges.min(), per_node.min()) > 0
        and per_node.shape[1] == len(steps)
        and np.isin(steps, (0, 1)).all()
        and len(posterior.ranges) == posterior.range_index[-1] + 1 == steps[1:].sum() + 1
        and posterior.draws.shape[1] == 3
        and abs(posterior.weights.sum() - 1) < 1e-6
    )
    if not sound:
        raise ValueError("its parts do not fit together")
    return stored


def _floats(values: Any) -> np.ndarray:
    array = np.array(values, dtype=float)
    if not np.isfinite(array).all():
        raise ValueError("a number is missing")
    return array


def _ints(values: Any) -> Ints:
    return np.array(values, dtype=np.int64)
