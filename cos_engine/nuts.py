"""Stage 1 by Stan's NUTS sampler, on the program in stan/marginal.stan."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import cmdstan, limits
from .arrays import Floats
from .messages import number, tr
from .observations import Observations
from .options import Options
from .posterior import Diagnostics, Posterior
from .progress import Progress

KNOT_STEP = 0.15  # in the log range; Stan's blend of C then errs by about 0.001
RANGES = 24  # the draws' ranges are rounded to this many for stages 2 and 3
MOST_NODES = 4000
MOST_R_HAT = 1.01
LEAST_EFFECTIVE_SIZE = 400


def sample(observations: Observations, options: Options, progress: Progress) -> Posterior:
    limits.STAN_PLOTS.check(len(observations.values))
    compiling, sampling = progress.split(1, 2)
    executable = cmdstan.compiled(compiling)
    with tempfile.TemporaryDirectory(prefix="blowdown-stan-") as folder:
        fit = cmdstan.run(
            executable,
            Path(folder),
            sampling,
            data=_data(observations, options),
            chains=options.chains,
            iter_warmup=options.warmup,
            iter_sampling=options.samples,
            seed=options.seed % 2**31,
            adapt_delta=0.9,
            inits=1.0,
        )
        draws = [fit.stan_variable(name) for name in ("spatial_variance", "nugget", "range")]
        return _nodes(np.column_stack(draws), _diagnostics(fit))


def warnings(diagnostics: Diagnostics | None) -> list[str]:
    if diagnostics is None or (
        diagnostics.r_hat < MOST_R_HAT
        and diagnostics.effective_size >= LEAST_EFFECTIVE_SIZE
        and not diagnostics.divergences
    ):
        return []
    return [
        tr(
            "Stan's chains may not have converged, so the intervals may be off. {figures} "
            "Run more iterations, or use the built-in sampler.",
            figures=describe(diagnostics),
        )
    ]


def describe(diagnostics: Diagnostics) -> str:
    return tr(
        "R-hat: {r_hat}; effective sample size: {size}; divergences: {divergences}.",
        r_hat=number(diagnostics.r_hat, 3),
        size=number(diagnostics.effective_size),
        divergences=number(diagnostics.divergences),
    )


def _data(observations: Observations, options: Options) -> dict[str, Any]:
    low, high = np.log(observations.range_bounds)
    steps = max(int(np.ceil((high - low) / KNOT_STEP)), 1)
    knots = low + (high - low) / steps * np.arange(-1, steps + 2)
    design, values, priors = observations.design, observations.values, options.priors
    residuals = values - design @ np.linalg.lstsq(design, values, rcond=None)[0]
    return {
        "n": design.shape[0],
        "p": design.shape[1],
        "y": values,
        "X": design,
        "D": _symmetric(observations.overlap),
        "least_log_range": low,
        "most_log_range": high,
        "knots": len(knots),
        "C": np.stack([_definite(observations.correlation(np.exp(knot))) for knot in knots]),
        "beta_precision": 1 / ((priors and priors.coefficient_variance) or np.inf),
        "automatic": int(priors is None),
        "spatial_prior": list(priors.spatial_variance if priors else (1, 1)),
        "nugget_prior": list(priors.nugget if priors else (1, 1)),
        "typical_variance": float(residuals.var()),
    }


def _symmetric(matrix: Floats) -> Floats:
    return (matrix + matrix.T) / 2


def _definite(correlation: Floats) -> Floats:
    """Without the tiny negative eigenvalues that binning can leave, as in the built-in stage 1."""
    values, vectors = np.linalg.eigh(correlation)
    return _symmetric(vectors * np.maximum(values, 0.0) @ vectors.T)


def _diagnostics(fit: Any) -> Diagnostics:
    """On the sampler's own log scales: the variances' heavy tails would make the figures noise."""
    summary = fit.summary(sig_figs=6).loc[["log_scale", "logit_share", "place"]]
    size = summary["ESS_bulk" if "ESS_bulk" in summary else "N_Eff"]
    return Diagnostics(
        float(summary["R_hat"].max()),
        float(size.min()),
        int(fit.method_variables()["divergent__"].sum()),
    )


def _nodes(draws: Floats, diagnostics: Diagnostics) -> Posterior:
    draws = draws[:: int(np.ceil(len(draws) / MOST_NODES))]
    ordered = draws[np.argsort(draws[:, 2])]
    log_ranges = np.log(ordered[:, 2])
    edges = np.linspace(log_ranges[0], log_ranges[-1], RANGES + 1)[1:-1]
    _, index = np.unique(np.searchsorted(edges, log_ranges), return_inverse=True)
    ranges = np.exp(np.bincount(index, log_ranges) / np.bincount(index))
    weights = np.full(len(draws), 1 / len(draws))
    return Posterior(
        ranges, index, ordered[:, 0], ordered[:, 1], weights, np.inf, draws, diagnostics
    )
