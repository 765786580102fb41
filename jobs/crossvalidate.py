"""Cross-validation of a plot layer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..cos_engine import BlowdownError, CrossValidation
from ..cos_engine.frontend import Progress, number, rounded
from ..layers.language import tr
from ..layers.write.columns import Column, bound_columns
from ..layers.write.output import Output
from .fit import model_of
from .inputs import Inputs, naming


@dataclass(frozen=True)
class Checked:
    scores: CrossValidation
    output: Output  # the plots with their predictions
    warnings: list[str]

    @property
    def summary(self) -> str:
        return tr(
            "{coverage}% of the plots lie within their 95% interval. RMSPE {rmspe} (plain "
            "regression on height: {regression}), MPE {mpe}, CRPS {crps}.",
            coverage=number(100 * self.scores.coverage),
            rmspe=rounded(self.scores.rmspe, 4),
            regression=rounded(self.scores.regression_rmspe, 4),
            mpe=rounded(self.scores.mpe, 4),
            crps=rounded(self.scores.crps, 4),
        )


def cross_validate(inputs: Inputs, folds: int | str, progress: Progress) -> Checked:
    """``folds`` is their number, or the field that holds them."""
    fitting, folding = progress.split(1, 5)
    fitted = model_of(inputs, fitting)
    plots = fitted.plots
    if plots is None:
        raise BlowdownError(tr("Choose the layer of field plots."))
    chosen: int | Sequence[object]
    if isinstance(folds, str):
        values = plots.table.column(folds)
        chosen = [values[row] for row in plots.rows]
    else:
        chosen = folds
    with naming(inputs):
        scores = fitted.model.cross_validate(chosen, progress=folding)
    unit, values = f"{fitted.unit}/ha", (scores.median, scores.lower, scores.upper)
    columns = bound_columns(map(plots.per_row, values), "cv", tr("Prediction"), unit, 95)
    columns.append(Column("crps", f"CRPS ({unit})", plots.per_row(scores.plot_crps)))
    warnings = list(dict.fromkeys([*fitted.model.warnings, *scores.warnings]))
    return Checked(scores, Output.extending(plots.table, columns), warnings)
