"""The algorithm blowdown:crossvalidate, “Cross-validate the model”."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class CrossValidate(Algorithm):
    title = tr_later("Cross-validate the model")
    help_text = tr_later(
        "Leaves out some plots at a time, fits the model to the rest and predicts them. "
        "About 95% of the plots should lie within their 95% interval.\n"
        "Folds are random, or come from a field. Use a field where the plots lie in "
        "clusters, since random folds then flatter the model.\n"
        "RMSPE is the root mean squared error, MPE the median absolute error, and CRPS a "
        "score of the whole predicted distribution. For all three, lower is better."
    )

    def definitions(self) -> list[Any]:
        """Take the plots, the heights and the folds, and give the predictions and the scores."""
        return [
            *parameters.model(),
            parameters.number(
                "FOLDS", tr("Number of folds (0 to leave out one plot at a time)"), 10
            ),
            parameters.field("FOLD_FIELD", tr("Field with each plot's fold, instead"), "PLOTS"),
            parameters.sink(
                "OUTPUT", tr("Cross-validated plots"), parameters.Types.TypeVectorAnyGeometry
            ),
            QgsProcessingOutputNumber(
                "COVERAGE", tr("Share of the plots within their 95% interval")
            ),
            *(QgsProcessingOutputNumber(score, score) for score in ("RMSPE", "MPE", "CRPS")),
        ]

    def work(self, call: Call) -> None:
        from ..jobs import crossvalidate

        arguments = call.arguments
        folds = arguments["FOLD_FIELD"] or arguments["FOLDS"]
        scores, output = crossvalidate.cross_validate(arguments.inputs, folds, *call.start(1))
        call.warn(scores.warnings)
        call.write("OUTPUT", output)
        call.say(crossvalidate.summary(scores))
        call.results.update(
            COVERAGE=scores.coverage, RMSPE=scores.rmspe, MPE=scores.mpe, CRPS=scores.crps
        )
