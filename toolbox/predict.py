"""The algorithm blowdown:predict, “Estimate timber loss with a saved model”."""

from __future__ import annotations

from typing import Any

from ..layers.language import tr_later
from .base import parameters
from .estimate import Estimate


class Predict(Estimate):
    title = tr_later("Estimate timber loss with a saved model")
    help_text = tr_later(
        "Gives the same results as “Estimate timber loss”, from a model file instead of the "
        "plots: for newly mapped blowdowns, or on another tile of the canopy heights, at any "
        "cell size.\n"
        "The heights must be of the same kind as those that the model was fitted on. Give "
        "any further predictors in the same order."
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.saved_model(),
            *parameters.prediction(),
            parameters.option("seed"),
            *parameters.losses(),
            *parameters.draws(),
        ]
