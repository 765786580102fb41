"""Model files: JSON with all that prediction needs. docs/model-file.md gives the format.

A released format never changes. Raise VERSION, migrate older files in `read`, and keep a file of
each version in tests/data.
"""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.errors import BlowdownError, not_written, replacing
from ..base.messages import Grave, Note, ranked, tr
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines
from ..inputs.options import Options, Priors
from ..inputs.plots import Survey
from ..stages.fitting import Fit
from ..stages.posterior import Diagnostics, Posterior
from .plausibility import about_volumes

FORMAT = "blowdown-model"
VERSION = 2
_SEALED = ("options", "grid", "plots", "posterior")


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
        "ranks": [{Grave: "grave", Note: "note"}.get(type(each), "") for each in warnings],
        "options": asdict(fit.options),
        "grid": asdict(fit.grid),
        "plots": {
            "input_count": survey.input_count,
            "positions": survey.positions,
            "names": survey.names,
            "volumes": survey.volumes,
            "predictors": survey.predictors,
            "measures": survey.measures,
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
    try:
        text = json.dumps({**document, "checksum": _checksum(document)}, default=_plain)
    except (TypeError, ValueError) as error:
        raise not_written(path, error) from error
    with replacing(path) as unfinished:
        unfinished.write_text(text, encoding="utf-8")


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
        if document["checksum"] != _checksum(document):
            raise ValueError("the checksum does not match")
        return _parse(_from_format_1(document) if document["version"] == 1 else document)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        raise BlowdownError(damaged, details=repr(error)) from error


def _from_format_1(document: dict[str, Any]) -> dict[str, Any]:
    """It knew only mean height."""
    document["plots"]["measures"] = [[] for _ in document["plots"]["volumes"]]
    document["posterior"]["shrinkage"] = [0.0 for _ in document["posterior"]["weights"]]
    return document


def _parse(document: dict[str, Any]) -> Stored:
    plots, nodes, options = document["plots"], document["posterior"], document["options"]
    numbers: dict[str, Any] = {
        name: tuple(it) if isinstance(it, list) else it
        for name, it in (options["priors"] or {}).items()
    }
    priors = Priors(**numbers) if numbers else None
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
        _floats(plots["measures"]),
    )
    posterior = Posterior(
        _floats(nodes["ranges"]),
        _ints(nodes["range_index"]),
        _floats(nodes["spatial_variance"]),
        _floats(nodes["nugget"]),
        _floats(nodes["shrinkage"]),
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
        _warnings(document, survey),
        dict(document["metadata"]),
    )


def _warnings(document: dict[str, Any], survey: Survey) -> list[str]:
    """A file without ranks may hold plots that were never checked for grave faults."""
    texts = [str(each) for each in document["warnings"]]
    if "ranks" not in document or len(document["ranks"]) != len(texts):
        return list(dict.fromkeys([*ranked(about_volumes(survey))[0], *texts]))
    kinds = {"grave": Grave, "note": Note}
    return [kinds.get(rank, str)(text) for text, rank in zip(texts, document["ranks"])]


def _checksum(document: dict[str, Any]) -> str:
    """Of the values and not their spelling, so that a file may be reformatted."""
    values = json.dumps([document[key] for key in _SEALED], default=_plain)
    text = json.dumps(json.loads(values, parse_int=float), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    raise TypeError(f"JSON cannot hold {type(value).__name__}")


def _floats(values: Any) -> Floats:
    return np.array(values, dtype=float)


def _ints(values: Any) -> Ints:
    return np.array(values, dtype=np.int64)
