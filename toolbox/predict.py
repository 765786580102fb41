"""blowdown:predict"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..layers.language import tr
from .base import parameters
from .base.algorithm import Algorithm

if TYPE_CHECKING:
    from .base.call import Call


class Predict(Algorithm):
    def displayName(self) -> str:
        return tr("Estimate timber loss with a saved model")

    def shortHelpString(self) -> str:
        return tr(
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

    def work(self, call: Call) -> None:
        from .base import delivery

        delivery.estimate(call)
