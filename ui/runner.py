"""Starting a run in the background, and repeating that of a reopened project."""

from collections.abc import Callable

from ..layers.language import tr
from ..layers.write.outcome import Outcome
from .form.choices import Choices
from .keeper import Keeper
from .parts.task import Worker

Use = Callable[[Outcome], None]


def run(worker: Worker, keeper: Keeper, choices: Choices, then: Use) -> None:
    """Estimate the loss, watching the polygons meanwhile, and keep and pass on the outcome."""

    def estimated(outcome: Outcome) -> None:
        keeper.keep(choices, ids, outcome)
        then(outcome)

    with worker.reporting_errors():
        work = choices.job(keeper.project)
        polygons = keeper.project.mapLayer(choices.blowdowns)
        ids = polygons.selectedFeatureIds() if choices.selected_only else None
        keeper.forget()
        keeper.watch(polygons, choices.settings, ids)
        if choices.parcels:
            keeper.watch(keeper.project.mapLayer(choices.parcels), choices.settings, None)
        worker.in_background(tr("Estimating timber loss"), work, estimated, choices.layers)


def with_outcome(worker: Worker, keeper: Keeper, use: Use) -> None:
    """Hand the last run's outcome to ``use``.

    A reopened project has only the summary. A run has no random noise, so it is then repeated.
    """

    def repeated(outcome: Outcome) -> None:
        if keeper.restore(outcome):
            with_outcome(worker, keeper, use)
        else:
            worker.fail(tr("The inputs no longer give these results. Run again."))

    if keeper.outcome:
        use(keeper.outcome)
    elif last := keeper.last:
        with worker.reporting_errors():
            work = last.choices.job(keeper.project, last.selection)
            worker.in_background(tr("Estimating timber loss"), work, repeated, last.choices.layers)
