"""Stage 1 by Stan's NUTS sampler, on the program in stan/marginal.stan.

Stan gets the decomposed plots at ranges 16% apart, and interpolates the log likelihood between
them. The tests run it on CmdStan 2.27; the compiler of 2.37 accepts it too.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..base import limits
from ..base.arrays import Floats
from ..base.errors import refusal
from ..base.messages import Message, number, tr, warning
from ..base.paths import scratch_folder
from ..base.progress import Progress
from ..inputs.options import Options
from . import cmdstan
from .posterior import LEAST_SHRINKAGE, SHRINKAGES, Diagnostics, Observations, Posterior

KNOT_STEP = 0.15  # in the log range
RANGES = 24  # the draws' ranges are rounded to this many for stages 2 and 3
MOST_NODES = 4000
MOST_R_HAT = 1.01
LEAST_EFFECTIVE_SIZE = 400


def sample(observations: Observations, options: Options, progress: Progress) -> Posterior:
    """Sample the posterior of σ², τ² and the range with Stan, and return it as nodes."""
    limits.STAN_PLOTS.check(len(observations.values))
    compiling, preparing, sampling = progress.split(2, 1, 4)
    executable = cmdstan.compiled(compiling)
    with scratch_folder() as folder:
        fit = cmdstan.run(
            executable,
            folder,
            sampling,
            data=_data(observations, options, preparing),
            chains=options.chains,
            iter_warmup=options.warmup,
            iter_sampling=options.samples,
            seed=options.seed % 2**31,
            adapt_delta=0.9,
            metric="dense_e",
            inits=1.0,
        )
        draws = list(map(fit.stan_variable, ("spatial_variance", "nugget", "range", "shrinkage")))
        return _nodes(np.column_stack(draws), _diagnostics(fit))


def warnings(diagnostics: Diagnostics | None) -> list[Message]:
    """Warn if Stan's diagnostics suggest that its chains have not converged."""
    if diagnostics is None or (
        diagnostics.r_hat < MOST_R_HAT
        and diagnostics.effective_size >= LEAST_EFFECTIVE_SIZE
        and not diagnostics.divergences
    ):
        return []
    return [
        warning(
            "model.not_converged",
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


def _data(observations: Observations, options: Options, progress: Progress) -> dict[str, Any]:
    """Return the Stan program's data: the priors, and the plots decomposed at a grid of ranges."""
    low, high = np.log(observations.range_bounds)
    steps = max(int(np.ceil((high - low) / KNOT_STEP)), 1)
    knots = low + (high - low) / steps * np.arange(-1, steps + 2)
    design, values, priors = observations.design, observations.values, options.priors
    shrinkages = SHRINKAGES if observations.shrunk else SHRINKAGES[:1]
    flat = design[:, : design.shape[1] - observations.shrunk]
    fitted = np.linalg.lstsq(flat, values, rcond=None)[0]
    to_residuals = np.concatenate([-fitted, np.zeros(observations.shrunk), [1.0]])
    rotated, eigenvalues, mean_correlation = [], [], []
    for done, knot in enumerate(knots):
        progress(done / len(knots))
        rotation = observations.rotation(np.exp(knot))
        rotated.append(rotation.basis.T @ np.column_stack([design, values]))
        eigenvalues.append(rotation.eigenvalues)
        mean_correlation.append(rotation.mean_correlation)
    return {
        "n": design.shape[0],
        "p": design.shape[1],
        "shrunk": observations.shrunk,
        "choices": len(shrinkages),
        "shrinkages": np.maximum(shrinkages, LEAST_SHRINKAGE),
        "least_log_range": low,
        "most_log_range": high,
        "knots": len(knots),
        "Xy": np.array(rotated),
        "eigenvalues": np.array(eigenvalues),
        "mean_correlation": mean_correlation,
        "mean_overlap": observations.mean_overlap,
        "beta_precision": 1 / ((priors and priors.coefficient_variance) or np.inf),
        "automatic": int(priors is None),
        "spatial_prior": list(priors.spatial_variance if priors else (1, 1)),
        "nugget_prior": list(priors.nugget if priors else (1, 1)),
        "residuals": np.array(rotated) @ to_residuals,
    }


def _diagnostics(fit: Any) -> Diagnostics:
    """Read the worst R-hat, the least effective sample size and the number of divergences.

    They are taken on the sampler's own scales, as the variances' heavy tails would make them noise.
    """
    try:
        summary = fit.summary(sig_figs=6).loc[["log_scale", "free_share", "probit_place"]]
    except (OSError, RuntimeError, ValueError) as error:
        raise refusal(
            "Stan failed while sampling. Try the built-in sampler.", details=str(error)
        ) from error
    size = summary["ESS_bulk" if "ESS_bulk" in summary else "N_Eff"]
    divergent = fit.draws(inc_warmup=False)[:, :, fit.column_names.index("divergent__")]
    return Diagnostics(
        float(np.max(summary["R_hat"].values)), float(np.min(size.values)), int(divergent.sum())
    )


def _nodes(draws: Floats, diagnostics: Diagnostics) -> Posterior:
    """Make draws of σ², τ², the range and λ into nodes of equal weight that share a few ranges."""
    ordered = draws[np.argsort(draws[:, 2])][:: int(np.ceil(len(draws) / MOST_NODES))]
    log_ranges = np.log(ordered[:, 2])
    edges = np.linspace(log_ranges[0], log_ranges[-1], RANGES + 1)[1:-1]
    _, index = np.unique(np.searchsorted(edges, log_ranges), return_inverse=True)
    ranges = np.exp(np.bincount(index, log_ranges) / np.bincount(index))
    weights = np.full(len(ordered), 1 / len(ordered))
    nodes = ordered[:, 0], ordered[:, 1], ordered[:, 3].round(9)  # σ², τ² and λ
    return Posterior(ranges, index, *nodes, weights, np.inf, draws[:, :3], diagnostics)
