"""The algorithm blowdown:estimate, “Estimate timber loss”."""

from __future__ import annotations

from typing import Any

from ..layers.language import tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class Estimate(Algorithm):
    title = tr_later("Estimate timber loss")
    help_text = tr_later(
        "Estimates the timber in each polygon of fallen forest, and in total, with credible "
        "intervals.\n"
        "It needs canopy heights from before the storm, and a few dozen field plots with "
        "their volume per hectare, or a stand map, or both. Plots that are points need a radius. "
        "The layers may be in different CRSs.\n"
        "The output has the loss per polygon (loss_med, from loss_lo to loss_hi) and per "
        "hectare (vha_med). Take totals from the table of totals: the polygons' bounds do "
        "not add up to them.\n"
        "The method is the Bayesian change-of-support model of Zhang, Finley, Nothdurft and "
        "Banerjee (2024). The advanced parameters can stay as they are."
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.model(),
            *parameters.prediction(),
            *parameters.losses(),
            *parameters.draws(),
            *parameters.summaries(),
        ]

    def work(self, call: Call) -> None:
        from .base import delivery

        delivery.estimate(call)
