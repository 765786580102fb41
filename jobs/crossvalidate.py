"""Cross-validates the model on a layer of plots."""

from __future__ import annotations

from ..cos_engine import CrossValidation
from ..cos_engine.frontend import Progress, number, refusal, rounded
from ..layers.language import tr
from ..layers.write.columns import Column, bound_columns
from ..layers.write.output import Output
from .fit import model_of
from .inputs import Inputs, errors_naming_inputs


def summary(scores: CrossValidation) -> str:
    return tr(
        "{coverage}% of the plots lie within their 95% interval. RMSPE {rmspe} (plain "
        "regression on height: {regression}), MPE {mpe}, CRPS {crps}.",
        coverage=number(100 * scores.coverage),
        rmspe=rounded(scores.rmspe, 4),
        regression=rounded(scores.regression_rmspe, 4),
        mpe=rounded(scores.mpe, 4),
        crps=rounded(scores.crps, 4),
    )


def cross_validate(
    inputs: Inputs, folds: int | str | list[object], progress: Progress
) -> tuple[CrossValidation, Output]:
    """Predict each plot from the others, and return the scores and the plots with predictions.

    ``folds`` is the number of folds, the name of the field that holds them, or each plot's fold.
    """
    fitting, folding = progress.split(1, 5)
    fitted = model_of(inputs, fitting)
    plots = fitted.plots
    if plots is None:
        raise refusal("Choose the layer of field plots.")
    if isinstance(folds, str):
        values = plots.table.column(folds)
        folds = [values[row] for row in plots.rows]
    with errors_naming_inputs(inputs):
        scores = fitted.model.cross_validate(folds, progress=folding)
    unit, predicted = f"{fitted.unit}/ha", (scores.median, scores.lower, scores.upper)
    columns = bound_columns(map(plots.per_row, predicted), "cv", tr("Prediction"), unit, 95)
    columns.append(Column("crps", f"CRPS ({unit})", plots.per_row(scores.plot_crps)))
    scores.warnings[:0] = fitted.model.warnings
    return scores, Output.extending(plots.table, columns)
