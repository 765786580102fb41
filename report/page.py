"""Puts the report together, as one HTML file that needs no other."""

from __future__ import annotations

import datetime
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from scipy.special import bdtr

from .. import cos_engine
from ..cos_engine import BlowdownError, CrossValidation
from ..cos_engine.frontend import Progress, error_by_height, number, replacing, rounded
from ..layers.language import tr
from ..layers.style import themes
from ..layers.write import explanation
from ..layers.write.outcome import Outcome
from . import canvas, charts, editions, maps, painted, redaction, salvage, tables
from .accounts import Accounts, about_parts

FOLDS = 10
MOST_LISTED = 300  # polygons
MOST_TO_CLEAR = 15  # lots
MAPPED = ("vha_med", "vha_ciw", "loss_prob")


def write(path: Path, run: Outcome, progress: Progress, block: Outcome | None = None) -> None:
    """Write the report. Given ``block``, the same run by the Block method, it compares the two."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(str(Path(__file__).parent)),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(tr=tr, number=number, rounded=rounded, about_parts=about_parts)
    environment.globals.update(explanation=explanation, redaction=redaction, tables=tables)
    text = environment.get_template("page.html").render(_contents(run, block, progress))
    with replacing(path) as unfinished:
        unfinished.write_text(text, encoding="utf-8")


def _contents(run: Outcome, block: Outcome | None, progress: Progress) -> dict[str, Any]:
    """Compute the pictures and whatever else takes long, or is shown more than once."""
    validating, mapping, charting, comparing = progress.split(3, 3, 2, 3 * (block is not None))
    has_plots, accounts = not run.fitted.facts.is_portable, Accounts(run)
    contents = {**_validation(run, validating), "maps": list(_maps(run, mapping))}
    if has_plots:
        contents["volume_by_height"] = charts.volume_by_height(run)
        contents["residual_variogram"] = charts.residual_variogram(run, charting.held(0.5))
        contents["plot_volumes"], contents["by_nearest"] = tables.plot_volumes(run)
    contents["comparison"] = None
    if block is not None:
        comparing(0)
        pictures = (charts.one_against_other(run, block), charts.histograms(run, block))
        contents["comparison"] = (tables.both_totals(run, block), *pictures)
    if run.loss.salvage:
        contents["to_clear"] = salvage.as_rows(salvage.to_clear(run, most=MOST_TO_CLEAR))
        history = salvage.history(run)
        contents["history"] = history and canvas.as_url(painted.history_as_png(history))
    progress(1)
    return {
        **contents,
        # A template's macros live on until the next collection, and the run holds files open.
        "run": weakref.proxy(run),
        **dict(zip(("grave", "plain", "notes"), redaction.ranked_warnings(run))),
        "has_plots": has_plots,
        "figures": tables.figures(run, accounts, [-1]),
        "polygons": tables.greatest_losses(run, accounts, MOST_LISTED),
        "receipts": run.loss.receipts
        and charts.receipts(run.loss.receipts, run.harvest_unit, run.level),
        "standing": salvage.standing_rows(run),
        "changes": editions.lines(run),
        "no_estimate": maps.NO_ESTIMATE,
        "flagged": tables.flagged(run),
        "version": cos_engine.__version__,
        "date": datetime.date.today().isoformat(),
    }


def _maps(run: Outcome, progress: Progress) -> Iterator[tuple[themes.Theme, str]]:
    """Draw the main map first, and last the one of the salvage, if any is hauled."""
    wanted = [theme for theme in themes.of_loss(run) if theme.field in MAPPED]
    wanted += themes.of_salvage(run)
    drawer = maps.Maps(run)
    for done, theme in enumerate(wanted):
        progress(done / len(wanted))
        yield theme, drawer.draw(theme)


def _validation(run: Outcome, progress: Progress) -> dict[str, Any]:
    """Cross-validate the model for the report. If that is impossible, the verdict says why."""
    if run.fitted.facts.is_portable:
        verdict = tr(
            "This model was fitted elsewhere and holds no plots, so it could not be tested on any."
        )
        return {"scores": None, "verdict": verdict}
    if not run.fitted.facts.plot_count:
        verdict = tr("Only field plots can test a model: a stand map's bias would go unseen.")
        return {"scores": None, "verdict": verdict}
    try:
        checked = run.fitted.model.cross_validate(FOLDS, builtin=True, progress=progress)
    except BlowdownError as error:
        verdict = tr("The model could not be cross-validated.")
        return {"scores": None, "verdict": f"{verdict} {error}"}
    unit = run.unit
    structure = _about_structure(run, checked.rmspe, progress.held(1))
    return {
        "scores": tables.scores(checked, unit),
        "cross_validation": charts.cross_validation(checked, unit),
        "coverage": checked.coverage,
        "verdict": f"{_in_plain_words(checked, unit)} {structure}".strip(),
    }


def _in_plain_words(checked: CrossValidation, unit: str) -> str:
    """Say how far off the plots' predictions were, and whether their intervals held."""
    count = int(np.isfinite(checked.observed).sum())
    text = tr(
        "Each of the {count} plots was predicted as if it had not been measured. The usual miss "
        "was {error} {unit}, where the plots average {mean}; totals are known better than single "
        "plots. {coverage}% of the plots lay within their 95% interval.",
        count=number(count),
        error=rounded(checked.rmspe),
        unit=f"{unit}/ha",
        mean=rounded(float(np.nanmean(checked.observed))),
        coverage=number(100 * checked.coverage),
    )
    if bdtr(round(count * checked.coverage), count, 0.95) < 0.025:  # hardly by chance
        return f"{text} {tr('That is too few, so the intervals are probably too narrow.')}"
    return f"{text} {tr('That is about as it should be.')}"


def _about_structure(run: Outcome, error: float, progress: Progress) -> str:
    """Say whether the canopy's structure gave a smaller error than mean height alone."""
    if not run.fitted.facts.uses_measures or run.fitted.facts.stand_count:  # whose refits are slow
        return ""
    plain = error_by_height(run.fitted.model, FOLDS, progress)
    words = {"error": rounded(error), "plain": rounded(plain), "unit": f"{run.unit}/ha"}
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
