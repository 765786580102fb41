"""Putting the report together: one HTML file that needs no other."""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import Any

import jinja2

from .. import cos_engine
from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Progress, number, ranked, replacing, rounded
from ..cos_engine.model import error_by_height, fit_of
from ..layers.language import tr
from ..layers.style import themes
from ..layers.write.outcome import Outcome
from . import figures, maps, tables

FOLDS = 10
MAPPED = ("vha_med", "vha_ciw", "loss_prob")


def write(path: Path, run: Outcome, progress: Progress, block: Outcome | None = None) -> None:
    """With ``block``, the same polygons by the Block method, the two are compared as well."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(Path(__file__).parent)),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    text = environment.get_template("page.html").render(tr=tr, **_contents(run, block, progress))
    with replacing(path) as unfinished:
        unfinished.write_text(text, encoding="utf-8")


def _contents(run: Outcome, block: Outcome | None, progress: Progress) -> dict[str, Any]:
    validating, mapping, charting, comparing = progress.split(3, 3, 2, 3 * (block is not None))
    contents = _validation(run, validating)
    drawer, shown = (
        maps.Maps(run),
        [theme for theme in themes.of_loss(run) if theme.field in MAPPED],
    )
    contents["maps"] = []
    for done, theme in enumerate(shown):
        mapping(done / len(shown))
        contents["maps"].append((theme, drawer.draw(theme)))
    for done, figure in enumerate((figures.volume_by_height, figures.residual_variogram)):
        charting(done / 2)
        contents[figure.__name__] = figure(run)
    contents["comparison"] = None
    if block is not None:
        comparing(0)
        pictures = (figures.one_against_other(run, block), figures.histograms(run, block))
        contents["comparison"] = (tables.both_totals(run, block), *pictures)
    plot_volumes, by_nearest = tables.plot_volumes(run)
    skipped = run.loss.totals.skipped_area[-1]
    progress(1)
    return {
        **contents,
        "run": run,
        **dict(zip(("grave", "plain", "notes"), ranked(run.warnings))),
        "unit": run.fitted.unit,
        "level": rounded(run.level, 4),
        "count": number(len(run.names)),
        "skipped": rounded(skipped) if skipped > 0 else "",
        "no_estimate": maps.NO_ESTIMATE if skipped > 0 else "",
        "flagged": tables.flagged(run),
        "blowdown_sizes": tables.blowdown_sizes(run),
        "plot_volumes": plot_volumes,
        "by_nearest": by_nearest,
        "parameters": run.fitted.parameter_rows(run.level),
        "version": cos_engine.__version__,
        "date": datetime.date.today().isoformat(),
    }


def _validation(run: Outcome, progress: Progress) -> dict[str, Any]:
    """Too few plots to leave any out must not cost the user the rest of the report."""
    try:
        checked = run.fitted.model.cross_validate(FOLDS, builtin=True, progress=progress)
    except BlowdownError as error:
        return {"scores": None, "not_validated": str(error)}
    unit = run.fitted.unit
    return {
        "scores": tables.scores(checked, unit),
        "cross_validation": figures.cross_validation(checked, unit),
        "coverage": number(100 * checked.coverage),
        "structure": _about_structure(run, checked.rmspe, progress.held(1)),
    }


def _about_structure(run: Outcome, error: float, progress: Progress) -> str:
    model = run.fitted.model
    if not fit_of(model).observations.shrunk:
        return ""
    plain = error_by_height(model, FOLDS, progress)
    words = {"error": rounded(error), "plain": rounded(plain), "unit": f"{run.fitted.unit}/ha"}
    if error < 0.97 * plain:
        return tr(
            "The canopy's structure helped here: plots that the model had not seen were missed "
            "by {error} {unit}, against {plain} with mean height alone.",
            **words,
        )
    return tr(
        "The canopy's structure did not help here: plots that the model had not seen were missed "
        "by {error} {unit}, against {plain} with mean height alone.",
        **words,
    )
