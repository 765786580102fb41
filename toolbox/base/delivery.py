"""Writes the outputs that several algorithms give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...cos_engine.frontend import Progress, limits
from ...jobs.estimate import estimate_loss
from ...jobs.inputs import errors_naming_inputs
from ...layers.language import tr
from ...layers.style import styles
from ...layers.write import explanation, output
from ...layers.write.columns import Column, statistics
from ...layers.write.outcome import Fitted, Outcome
from ...layers.write.output import Output
from ...report import editions, salvage, workbook
from ...report.statement import folder, printing, template
from . import main_thread
from .call import Call


def estimate(call: Call) -> None:
    """Estimate the loss, from plots or a saved model, and write every output that was asked for."""
    inputs, draw_count = call.arguments.inputs, call.arguments["DRAW_COUNT"]
    wants_draws = call.wants("DRAWS")
    running, drawing, reporting, writing, writing_draws = call.start(
        10, 10 * wants_draws, sum(paper_costs(call)), 1, 20 * wants_draws
    )
    if wants_draws and inputs.blowdowns:
        with errors_naming_inputs(inputs):
            limits.DRAWN_POLYGONS.check(inputs.blowdowns.count)
            limits.DRAWN_VALUES.check(inputs.blowdowns.count * draw_count)
    if _wants_statements(call):
        main_thread.run(printing.check(_template(call)), running.held(0))
    outcome = estimate_loss(inputs, running)
    call.warn(outcome.warnings)
    if wants_draws:
        draws = outcome.loss.draws(draw_count, seed=inputs.settings.seed, progress=drawing)
    write_papers(call, outcome, reporting)
    write_losses(call, outcome, writing)
    write_summaries(call, outcome.fitted, outcome.level, writing.held(1))
    if wants_draws:
        call.write("DRAWS", output.of_draws(outcome, draws), writing_draws)
    call.say(outcome.headline)


def paper_costs(call: Call) -> list[int]:
    return [20 * call.wants("REPORT"), 2 * call.wants("WORKBOOK"), 40 * _wants_statements(call)]


def _wants_statements(call: Call) -> bool:
    return call.wants("STATEMENTS") or call.wants("STATEMENT_FOLDER")


def _template(call: Call) -> str:
    return call.arguments["TEMPLATE"] or template.remembered()


def write_papers(
    call: Call, outcome: Outcome, progress: Progress, block: Outcome | None = None
) -> None:
    """Write the edition, report, workbook and statements, as far as they were asked for."""
    reporting, tabling, stating = progress.split(*paper_costs(call))
    if call.wants("EDITION") or _wants_statements(call):
        outcome = editions.after_previous(outcome, is_kept=call.wants("EDITION"))
    if call.wants("EDITION"):
        editions.write(call.draft("EDITION"), outcome)
    call.say(*editions.lines(outcome))
    if call.wants("REPORT"):
        from ...report import page

        page.write(call.draft("REPORT"), outcome, reporting, block)
    if call.wants("WORKBOOK"):
        workbook.write(call.draft("WORKBOOK"), outcome, tabling)
    if _wants_statements(call):
        path, each = call.draft("STATEMENTS") if call.wants("STATEMENTS") else None, None
        if call.wants("STATEMENT_FOLDER"):
            drafts = folder.replacing_statements(call.file("STATEMENT_FOLDER"), outcome)
            each = call.drafts.enter_context(drafts)
        if file := _template(call):
            call.say(tr("Statements are made with the template {path}.", path=file))
        main_thread.run(printing.write(path, outcome, each, file), stating)


def write_losses(
    call: Call,
    outcome: Outcome,
    progress: Progress,
    further: Sequence[Column] = (),
    further_totals: Sequence[Column] = (),
) -> None:
    """Write the polygons, the totals and the further tables, with any further columns."""
    polygons = Output.extending(outcome.table, [*outcome.columns, *further])
    call.write("OUTPUT", polygons, progress, partial(styles.show_loss, outcome=outcome))
    if call.wants("TOTALS"):
        call.write("TOTALS", Output.table([*outcome.totals, *further_totals]))
    if call.wants("SPECIES"):
        call.write("SPECIES", Output.table(outcome.species))
    if call.wants("TO_CLEAR"):
        call.write("TO_CLEAR", salvage.as_points(outcome, progress.held(1)))
    if call.wants("GPX"):
        salvage.write_gpx(call.draft("GPX"), outcome, progress.held(1))
    if call.arguments["PARCELS"] and outcome.holdings is None:
        call.say(tr("The parcels were not used. Choose the field with their owners."))
    call.say(*explanation.assumptions(outcome), explanation.coverage(outcome))
    call.results.update(zip(("TOTAL", "TOTAL_LO", "TOTAL_HI"), outcome.total))


def write_summaries(call: Call, fitted: Fitted, level: float, progress: Progress) -> None:
    """Write the model's parameters and the plots' spatial effects, if they were asked for."""
    call.say(fitted.diagnostics)
    if call.wants("PARAMETERS"):
        call.write("PARAMETERS", Output.table(fitted.parameters(level)))
    if call.wants("PLOT_EFFECTS") and fitted.plots:
        effects, unit = fitted.model.plot_effects(progress=progress), f"{fitted.unit}/ha"
        columns = [
            replace(each, values=fitted.plots.per_row(each.values))
            for each in statistics(effects, "omega", tr("Spatial effect"), unit, level)
        ]
        call.write("PLOT_EFFECTS", Output.extending(fitted.plots.table, columns))
