"""How well a model predicts plots that it has not seen."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral

import numpy as np

from .base import blas
from .base.arrays import Floats, Ints
from .base.errors import BlowdownError, refusal
from .base.labels import MISSING, chosen, classify, one_each
from .base.messages import Message, listing, tr
from .base.progress import Progress
from .inputs.options import Options, has_structure
from .inputs.predictors import check_estimable
from .inputs.structure import Structure
from .stages import stage1_stan
from .stages.fitting import Fit, stage_one
from .stages.mixture import Mixture
from .stages.posterior import Observations
from .stages.stage2_coefficients import Targets, condition
from .stages.stage3_prediction import predictive
from .tasks.estimates import median_and_bounds

REMEMBERED_VALUES = 30_000_000


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """How each plot was predicted by a model fitted without it, and the scores of all.

    Arrays have one value per plot given to `fit`, NaN if it was left out. Nothing is floored.
    """

    observed: Floats
    median: Floats
    lower: Floats  # of the 95% interval
    upper: Floats
    plot_crps: Floats
    regression: Floats  # what least squares on the mean height alone predicts
    coverage: float  # the share of the plots inside their interval
    rmspe: float
    mpe: float  # the median absolute error
    crps: float
    regression_rmspe: float
    warnings: list[Message]


def cross_validate(
    fit: Fit, folds: int | Iterable[object], options: Options, progress: Progress
) -> CrossValidation:
    """Predict each fold's plots from all the others, and score the predictions."""
    names, fold = _folds(fit, folds, options.seed)
    count, register = len(fold), fit.observations.register
    fold = np.append(fold, np.full(fit.plots.is_stand.sum(), MISSING))  # stands are never left out
    # All folds explore the same ranges.
    remembered = lru_cache(maxsize=REMEMBERED_VALUES // len(fold) ** 2)(fit.plain.correlation)
    observed = replace(fit.plain, correlation=lambda range_: remembered(range_).copy())
    values = observed.values
    measures, regions = fit.layout.mix @ fit.plots.measures, len(fit.plots.region_names)
    for index, name in enumerate(names):
        rest = fold != index
        try:
            check_estimable(observed.design[rest], values[rest], fit.plots.region_names)
        except BlowdownError as error:
            message = tr("Without fold {name}: {problem}", name=name, problem=error)
            raise BlowdownError(
                f"{message} {tr('Or choose other folds.')}", subject="plots"
            ) from error

    line = np.column_stack([np.ones(len(fold)), fit.layout.mix @ fit.plots.predictors[:, 0]])
    columns = np.empty((5, count))
    warnings: list[Message] = []
    for index, step in enumerate(progress.split(*[1] * len(names))):
        held, rest = np.flatnonzero(fold == index), np.flatnonzero(fold != index)
        seen = observed
        if has_structure(options) or register:
            used = measures if has_structure(options) else measures[:, :0]
            seen = observed.structured(Structure.of(seen.design[rest], used[rest], regions), used)
        if register:
            seen = seen.with_register(register)
        with blas.suited_to(len(rest)):
            mixture, doubts = _predict(seen, held, rest, options, step)
        warnings = warnings or doubts
        columns[:3, held] = median_and_bounds(mixture, 0.95)
        columns[3, held] = mixture.crps(values[held])
        columns[4, held] = line[held] @ np.linalg.lstsq(line[rest], values[rest], None)[0]

    values, (median, lower, upper, crps, regression) = values[:count], columns
    # A plot that was left out has the observation -1, and so gets the NaN at the end.
    per_plot = (np.append(each, np.nan)[fit.observation_of_input] for each in (values, *columns))
    return CrossValidation(  # type: ignore[misc]
        *per_plot,  # type: ignore[arg-type]
        coverage=float(np.mean((lower <= values) & (values <= upper))),
        rmspe=float(np.sqrt(np.mean((median - values) ** 2))),
        mpe=float(np.median(np.abs(median - values))),
        crps=float(crps.mean()),
        regression_rmspe=float(np.sqrt(np.mean((regression - values) ** 2))),
        warnings=warnings,
    )


def _predict(
    observed: Observations, held: Ints, rest: Ints, options: Options, progress: Progress
) -> tuple[Mixture, list[Message]]:
    """Refit all three stages on the rest, and predict the plots held out."""
    training = observed.take(rest)
    sampling, conditioning = progress.split(20, 1)
    posterior = stage_one(training, options, sampling, summarise=False)
    rows = np.stack([observed.correlation(range_)[held] for range_ in posterior.ranges])
    targets = Targets(
        observed.design[held],
        rows[:, :, rest],
        observed.overlap[held][:, rest],
        rows[:, np.arange(len(held)), held].T,
        observed.overlap.diagonal()[held],
    )
    conditionals = condition(training, posterior, options.priors, conditioning)
    mixture = Mixture(*predictive(conditionals, targets), posterior.weights, posterior.dof)
    return mixture, stage1_stan.warnings(posterior.diagnostics)


def _folds(fit: Fit, folds: int | Iterable[object], seed: int) -> tuple[list[str], Ints]:
    """Return the folds' names, and each observed plot's fold. Merged plots take their first's."""
    count = len(fit.observations.values) - int(fit.plots.is_stand.sum())
    if not count:
        raise refusal("Only field plots can test a model: a stand map's bias would go unseen.")
    if isinstance(folds, (int, Integral)):
        if folds == 1 or folds < 0:
            raise refusal("Use at least 2 folds, or 0 to leave out one plot at a time.")
        size = min(int(folds) or count, count)
        names = [str(index + 1) for index in range(size)]
        return names, np.random.default_rng(seed).permutation(count) % size

    values = one_each(folds, fit.plots.input_count, "folds")
    firsts = fit.layout.mix.indices[fit.layout.mix.indptr[:count]]
    classes = classify(values[position] for position in fit.plots.positions[firsts])
    if without := chosen([fit.plots.names[plot] for plot in firsts], classes.index == MISSING):
        raise refusal(
            "These plots have no fold: {names}. Give each one.",
            names=listing(without),
            subject="plots",
        )
    if len(classes.names) < 2:
        raise refusal(
            "All plots are in the same fold. Choose a field with at least two values.",
            subject="plots",
        )
    return classes.names, classes.index
