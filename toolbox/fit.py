"""The algorithm blowdown:fit, “Fit and save a model”."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
)

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Fit(Algorithm):
    title = tr_later("Fit and save a model")
    help_text = tr_later(
        "Fits the model to field plots, a stand map or both, and saves it, to estimate further "
        "blowdowns, map the growing stock or plan more plots.\n"
        "The file holds the plots' positions and volumes, but no raster. A portable one "
        "holds nothing of any plot, and works on a raster anywhere."
    )

    def definitions(self) -> list[Any]:
        """Take the plots and the heights, and where and in which form to save the model."""
        return [
            *parameters.model(),
            parameters.option("level"),
            QgsProcessingParameterBoolean(
                "PORTABLE", tr("Leave out the plots, to pass it on"), False, True
            ),
            QgsProcessingParameterString(
                "DESCRIPTION", tr("Description: who measured, where and when"), optional=True
            ),
            QgsProcessingParameterFileDestination(
                "MODEL", tr("Model file"), parameters.model_filter()
            ),
            *parameters.summaries(),
        ]

    def work(self, call: Call) -> None:
        from ..jobs.fit import model_of, save_model
        from .base import delivery

        inputs = call.arguments.inputs
        fitting, summarising = call.start(5, call.wants("PLOT_EFFECTS"))
        fitted = model_of(inputs, fitting)
        call.warn(fitted.model.warnings)
        portable, description = call.arguments["PORTABLE"], call.arguments["DESCRIPTION"]
        save_model(fitted, call.draft("MODEL"), portable, description or "")
        for name, median, lower, upper in fitted.parameter_rows(inputs.settings.level)[1:]:
            call.say(f"{name}: {median} ({lower} … {upper})")
        delivery.write_summaries(call, fitted, inputs.settings.level, summarising)
