"""The algorithm blowdown:compare, “Compare with the Block method”."""

from __future__ import annotations

from typing import Any

from ..layers.language import tr, tr_later
from ..layers.settings import OPTIONS
from .base import parameters
from .base.algorithm import Algorithm, Call


class Compare(Algorithm):
    title = tr_later("Compare with the Block method")
    help_text = tr_later(
        "Estimates the loss twice: by change of support, and by the older Block method, "
        "which treats each plot as a point and the forest as cells of a plot's size.\n"
        "The usual fields hold the results by change of support. Those of the Block method "
        "start with blk_ (per polygon and total) and bvha_ (per hectare). The report sets "
        "the two side by side."
    )

    def definitions(self) -> list[Any]:
        return [
            *parameters.model(but="method"),
            *parameters.prediction(),
            *parameters.losses(report_is_usual=True),
        ]

    def work(self, call: Call) -> None:
        """Estimate by both methods, and write the Block method's fields after the usual ones."""
        from ..jobs.estimate import compare_methods
        from ..layers.write.columns import chance, statistics
        from .base import delivery

        running, reporting, writing = call.start(20, sum(delivery.paper_costs(call)), 1)
        cos, block = compare_methods(call.arguments.inputs, running)
        call.warn([*cos.warnings, *block.warnings])
        delivery.write_papers(call, cos, reporting, block)
        unit, level, loss = block.unit, block.level, block.loss
        title, per_hectare = tr("Loss by Block"), tr("Loss per hectare by Block")
        columns = [
            *statistics(loss, "blk", title, unit, level),
            *statistics(loss.per_hectare, "bvha", per_hectare, f"{unit}/ha", level, mean=False),
            *chance(loss, "blk_prob", title, unit, block.settings.threshold),
        ]
        totals = statistics(loss.totals, "blk", title, unit, level)
        delivery.write_losses(call, cos, writing, columns, totals)
        for method, outcome in zip(OPTIONS["method"].entries, (cos, block)):
            call.say(f"{method}: {outcome.headline} {outcome.fitted.diagnostics}".strip())
