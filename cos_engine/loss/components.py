"""What receipts say of the unknowns that all rows share: the node, the scale u, and F.

A component is one node of stage 1 with one scale u of its variances. Given a component, the
receipts have the likelihood y / F ~ N(m, u Σ + B), where B holds the damage ranges and the noise.
F stays continuous: each component has a mean and a variance of it.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from ..base.arrays import Floats
from ..base.progress import Progress
from ..inputs.assumptions import SharedFactor
from ..stages.many_plots import inverse_root
from ..stages.posterior import Posterior
from ..stages.stage1_quadrature import gauss_rule

LEAST_WEIGHT = 1e-4  # of a node; lighter ones are dropped


@dataclass(frozen=True)
class Components:
    """The components, weighed by the receipts. Vectors over the receipts are in a node's basis."""

    weights: Floats  # (nodes, scales), summing to 1
    variance_scales: Floats  # (scales,) u
    factor_means: Floats  # (nodes, scales)
    factor_variances: Floats  # (nodes, scales)
    bases: Floats  # (nodes, receipts, receipts) in which K = u Σ + B is diagonal, whatever u
    precisions: Floats  # (nodes, scales, receipts) the diagonal of K⁻¹
    received: Floats  # (nodes, 1, receipts) y
    expected: Floats  # (nodes, 1, receipts) m

    @property
    def factor_mean(self) -> float:
        return float(np.sum(self.weights * self.factor_means))

    @property
    def factor_median(self) -> float:
        square = np.sum(self.weights * (self.factor_means**2 + self.factor_variances))
        return self.factor_mean**2 / float(np.sqrt(square))  # as F is nearly lognormal

    def surprise(self) -> Floats:
        """Return the mean of K⁻¹(y / F − m). Times its covariances, it is any quantity's shift."""
        misfits = self.received / self.factor_means[..., None] - self.expected
        solved = np.einsum("ns,nsk->nk", self.weights, self.precisions * misfits)
        return np.einsum("nlk,nk->l", self.bases, solved)

    def explained(self, covariances: Floats) -> float:
        """Return the mean of k'K⁻¹k, the variance that a quantity with these covariances loses."""
        squares = (covariances @ self.bases) ** 2
        return float(np.einsum("ns,nsk,nk->", self.weights, self.precisions, squares))


def weigh(
    posterior: Posterior,
    factor: SharedFactor,
    received: Floats,
    moments: Iterable[tuple[Floats, Floats]],
    fixed: Floats,
    progress: Progress,
) -> Components:
    """Weigh the components by the receipts y, given each node's m and Σ, and the ``fixed`` B."""
    whitener, shape = inverse_root(fixed), (len(posterior.weights), 1, len(received))
    bases, (eigenvalues, expected) = np.empty((shape[0], *fixed.shape)), np.empty((2, *shape))
    for node, (mean, covariance) in enumerate(moments):
        progress(node / len(bases))
        values, vectors = np.linalg.eigh(whitener @ (covariance + covariance.T) @ whitener.T / 2)
        bases[node], eigenvalues[node] = whitener.T @ vectors, np.maximum(values, 0)
        expected[node] = mean @ bases[node]
    received = (received @ bases)[:, None]

    def given(log_scales: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return each component's log density, its diagonal of K⁻¹, and its moments of F."""
        precisions = 1 / (np.exp(log_scales)[:, None] * eigenvalues + 1)
        logs, mean, variance = _integrate_factor(factor, received, expected, precisions)
        logs += np.log(posterior.weights)[:, None] + np.log(precisions).sum(axis=2) / 2
        if np.isfinite(posterior.dof):  # then u is dof / χ²(dof) given the plots
            logs -= posterior.dof / 2 * (log_scales + np.exp(-log_scales))
        return logs, precisions, mean, variance

    # The scales are a Gauss rule of u's posterior, which a fine grid explores first.
    log_scales = log_widths = np.zeros(1)
    if reach := np.sqrt(2 / posterior.dof):
        grid = np.linspace(-5 * reach - 0.5, 7 * reach + 1.5, 61)
        logs, count = logsumexp(given(grid)[0], axis=0), 5 if posterior.dof < 20 else 3
        log_scales, weights = gauss_rule(grid, np.exp(logs - logsumexp(logs)), count)
        log_widths = np.log(weights + 1e-300) - np.interp(log_scales, grid, logs)
    logs, precisions, means, variances = given(log_scales)
    weights = np.exp(logs + log_widths - logsumexp(logs + log_widths))
    weights *= weights.sum(axis=1, keepdims=True) > LEAST_WEIGHT
    weights, scales = weights / weights.sum(), np.exp(log_scales)
    return Components(weights, scales, means, variances, bases, precisions, received, expected)


def _integrate_factor(
    factor: SharedFactor, received: Floats, expected: Floats, precisions: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return the log of the receipts' likelihood with F integrated out, and F's mean and variance.

    The last axis of each array runs over the observed rows, in a basis where K is diagonal. Each
    component has a grid of log F of its own, which closes in on its posterior round by round.
    """
    yy, ym, mm = (
        np.sum(precisions * each, axis=-1, keepdims=True)
        for each in (received**2, received * expected, expected**2)
    )
    centre, sd = np.log(factor.median), max(factor.sd, 1e-9)
    # It starts between the prior and the F that fits the receipts best, by their precisions.
    best = np.log(yy / np.maximum(ym, 1e-4 * yy)) - centre
    offset = best / (1 + yy / np.maximum(sd * ym, 1e-100) ** 2)
    step = sd * (1 + 3 * np.abs(best)) / 2
    for _ in range(5):
        grid = offset + step * np.arange(-12, 13)
        values = np.exp(centre + grid)
        logs = -(yy / values**2 - 2 * ym / values + mm + (grid / sd) ** 2) / 2
        logs += np.log(step) - precisions.shape[-1] * grid  # y / F has the Jacobian 1 / F
        peak = logs.max(axis=-1, keepdims=True)
        weights = np.exp(logs - peak)
        whole = weights.sum(axis=-1, keepdims=True)
        weights /= whole
        offset = np.sum(weights * grid, axis=-1, keepdims=True)
        spread = np.sqrt(np.sum(weights * (grid - offset) ** 2, axis=-1, keepdims=True))
        step = np.maximum(spread / 2, step / 4)
    mean = np.sum(weights * values, axis=-1)
    variance = np.sum(weights * (values - mean[..., None]) ** 2, axis=-1)
    return (peak + np.log(whole))[..., 0], mean, variance
