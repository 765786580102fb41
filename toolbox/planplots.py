"""The algorithm blowdown:planplots, “Plan more plots”."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..layers.language import tr, tr_later
from .base import parameters
from .base.algorithm import Algorithm, Call


class PlanPlots(Algorithm):
    title = tr_later("Plan more plots")
    help_text = tr_later(
        "Proposes the new field plots that most narrow the interval of the total loss, best "
        "first. They lie wholly in standing forest, clear of blowdowns, existing plots and "
        "each other.\n"
        "Each point has its rank, and total_ciw: the expected width of the total's interval "
        "once it and those before it are measured. Save them as GPX to take them into the "
        "field, with the tally sheet, which “Plot volumes from a tree list” reads back as it is."
    )

    def definitions(self) -> list[Any]:
        """Take a saved model, the blowdowns and what fell, and where the plots may lie."""
        return [
            *parameters.saved_model(),
            parameters.polygons("BLOWDOWNS", tr("Blowdowns")),
            parameters.number("COUNT", tr("Number of new plots"), 10, least=1),
            parameters.number("PLOT_RADIUS", tr("Plot radius (m)"), least=0.1, required=True),
            parameters.polygons("ALLOWED", tr("Ground where plots may lie"), optional=True),
            parameters.number(
                "MIN_HEIGHT", tr("Least mean height (m), if not that of the lowest plot")
            ),
            *parameters.regions(),
            *map(
                parameters.option,
                ("level", "damage_field", "damage_classes", "growth", "shared_error"),
            ),
            parameters.sink("OUTPUT", tr("Planned plots"), parameters.Types.TypeVectorPoint),
            parameters.file("GPX", tr("Waypoints"), tr("GPX files (*.gpx)")),
            parameters.file("TALLY", tr("Tally sheet"), tr("Excel workbooks (*.xlsx)")),
        ]

    def work(self, call: Call) -> None:
        """Load the model, plan the plots, and write them as points or waypoints."""
        from ..cos_engine.frontend import rounded
        from ..jobs import plan_plots
        from ..jobs.fit import model_of
        from ..jobs.inputs import (
            assumptions_of,
            errors_naming_inputs,
            geometries_in_frame,
            read_polygons,
        )
        from ..layers.style import styles

        inputs, arguments = call.arguments.inputs, call.arguments
        loading, reading, planning = call.start(2, 1, 20)
        given = "COUNT PLOT_RADIUS MIN_HEIGHT LEVEL ALLOWED REGIONS REGION_FIELD"
        request = plan_plots.PlanRequest(*(arguments[name] for name in given.split()))
        fitted = model_of(inputs, loading)
        with errors_naming_inputs(inputs):
            table = read_polygons(inputs.blowdowns, reading)
            blowdowns = geometries_in_frame(table, fitted.frame)
            request = replace(request, assumed=assumptions_of(inputs.settings, table))
            proposal = plan_plots.propose(fitted, blowdowns, request, planning)
        plan = proposal.plan
        call.warn([*fitted.model.warnings, *plan.warnings])
        # QGIS's own GPX writer would refuse the fields.
        if call.destination("OUTPUT").lower().endswith(".gpx"):
            proposal.write_gpx(call.draft("OUTPUT"))
        else:
            call.write("OUTPUT", proposal.output(), look=styles.show_plan)
        if call.wants("GPX"):
            proposal.write_gpx(call.draft("GPX"))
        if call.wants("TALLY"):
            proposal.write_tally(call.draft("TALLY"))
        call.say(
            tr(
                "These plots should narrow the total's interval from {now} to {then} {unit}.",
                now=rounded(plan.width),
                then=rounded(plan.widths[-1]),
                unit=fitted.unit,
            )
        )
