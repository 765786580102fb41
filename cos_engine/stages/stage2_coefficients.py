"""Stage 2: given a node of stage 1, the coefficients are Gaussian, and so is any target.

With V = σ²C + τ²D at the plots, and k = σ²c + τ²d between a target and the plots:

    β ~ N(β̂, M)      M⁻¹ = X'V⁻¹X + the prior's precision      β̂ = M X'V⁻¹y
    mean = x'β̂ + k'V⁻¹(y - Xβ̂)
    variance = σ²C(B, B) + τ²D(B, B) - k'V⁻¹k + r'Mr      with r = x - X'V⁻¹k
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from ..base import blas
from ..base.arrays import Bools, Floats, Ints, runs
from ..base.progress import SILENT, Progress
from ..inputs.options import Priors
from .mixture import Mixture
from .posterior import LEAST_SHRINKAGE, Observations, Posterior, Rotation

MOST_FACTORS = 5  # per range; model files of format 1 may have more shares


@dataclass(frozen=True)
class Targets:
    """Supports that are to be predicted, by their design and their covariances with the plots."""

    design: Floats  # (targets, coefficients)
    correlation: Floats  # (ranges, targets, plots) c
    overlap: csr_matrix  # (targets, plots) d
    own: Floats  # (targets, ranges) C(B, B)
    nugget: Floats  # (targets,) D(B, B)

    @cached_property
    def sharing(self) -> tuple[Ints, csr_matrix]:
        """Return the targets that share cells with plots, and their rows of d."""
        rows = np.flatnonzero(np.diff(self.overlap.indptr))
        return rows, self.overlap[rows]


@dataclass(frozen=True)
class Conditional:
    """Stage 2 for the nodes that share one basis. Vectors over the plots are in that basis."""

    index: int  # of the range
    nodes: slice
    spatial_variance: Floats  # (nodes,)
    nugget: Floats  # (nodes,)
    basis: Any  # (plots, plots) U; see `Rotation`
    precision: Floats  # (nodes, plots) the diagonal of V⁻¹
    coefficients: Floats  # (nodes, coefficients) β̂
    coefficient_root: Floats  # (nodes, coefficients, coefficients) R with RR' = M
    solved: Floats  # (nodes, 1 + coefficients, plots) V⁻¹(y - Xβ̂), then V⁻¹X

    def project(self, targets: Targets) -> Projection:
        """Return the targets' means and variances under each node, and the terms in them."""
        spatial, nugget = self.spatial_variance[:, None], self.nugget[:, None]
        nodes, width, plots = self.solved.shape
        solved = self.solved.reshape(nodes * width, plots)
        rotated = blas.product(targets.correlation[self.index], self.basis)
        products = blas.product(solved, rotated.T).reshape(nodes, width, -1) * spatial[:, None]
        explained = spatial**2 * blas.product(self.precision, (rotated * rotated).T)

        (sharing, overlap), shared = targets.sharing, np.empty((0, plots))
        if len(sharing):
            is_matrix = isinstance(self.basis, np.ndarray)
            shared = (overlap if is_matrix else overlap.toarray()) @ self.basis
            through_cells = blas.product(solved, shared.T).reshape(nodes, width, -1)
            products[:, :, sharing] += through_cells * nugget[:, None]
            explained[:, sharing] += nugget * (
                2 * spatial * blas.product(self.precision, (rotated[sharing] * shared).T)
                + nugget * blas.product(self.precision, (shared * shared).T)
            )
        mean = self.coefficients @ targets.design.T + products[:, 0]
        leverage = self.coefficient_root.transpose(0, 2, 1) @ (targets.design.T - products[:, 1:])
        prior = spatial * targets.own[:, self.index] + nugget * targets.nugget
        variance = prior - explained + np.einsum("npt,npt->nt", leverage, leverage)
        return Projection(mean, np.maximum(variance, 0.0), rotated, leverage, sharing, shared)

    def covariance(self, prior: Floats, many: Projection, other: Projection, one: int) -> Floats:
        """Return the covariances (nodes, targets) of many targets with one other, given the plots.

        ``prior`` is C between them, and they must share no cell with that other one. The nugget
        counts only where some of the many share cells with observations, as they do with stands.
        """
        spatial = self.spatial_variance[:, None]
        explained = (self.precision * other.rotated[one]) @ many.rotated.T
        through_beta = (other.leverage[:, None, :, one] @ many.leverage)[:, 0]
        found = spatial * prior - spatial**2 * explained + through_beta
        if len(many.sharing):
            nugget, shared = self.nugget[:, None], other.shared[other.sharing == one].sum(axis=0)
            found -= spatial * nugget * ((self.precision * shared) @ many.rotated.T)
            solved = self.precision * (spatial * other.rotated[one] + nugget * shared)
            found[:, many.sharing] -= nugget * (solved @ many.shared.T)
        return found

    def with_coefficient(self, targets: Targets, column: int) -> Floats:
        """Return the covariances (nodes, targets) with a coefficient, scaled to variance 1."""
        root = self.coefficient_root[:, column]
        unit = root / np.linalg.norm(root, axis=1, keepdims=True)
        return (unit[:, None] @ self.project(targets).leverage)[:, 0]

    def kriging_weights(self, targets: Targets) -> tuple[Floats, Floats]:
        """Return λ (nodes, plots, targets) and γ (nodes, coefficients, targets).

        Given the plots, any support's covariance with a target is that before, less k'λ, plus x'γ.
        """
        found = self.project(targets)
        rotated = self.spatial_variance[:, None, None] * found.rotated
        rotated[:, found.sharing] += self.nugget[:, None, None] * found.shared
        on_design = self.coefficient_root @ found.leverage
        solved = rotated * self.precision[:, None] + on_design.swapaxes(1, 2) @ self.solved[:, 1:]
        return np.array([(each @ self.basis.T).T for each in solved]), on_design

    def holds(self, nodes: Ints) -> Bools:
        return (nodes >= self.nodes.start) & (nodes < self.nodes.stop)

    def take(self, nodes: Ints) -> Conditional:
        """Return only some of the nodes, which are counted from the first one here."""
        per_node = ("spatial_variance", "nugget", "precision", "coefficients", "coefficient_root")
        return replace(self, **{name: getattr(self, name)[nodes] for name in (*per_node, "solved")})


@dataclass(frozen=True)
class Projection:
    """Targets given the plots, under the nodes of one `Conditional`."""

    mean: Floats  # (nodes, targets)
    variance: Floats  # (nodes, targets)
    rotated: Floats  # (targets, plots) U'c
    leverage: Floats  # (nodes, coefficients, targets) R'r
    sharing: Ints  # the targets that share cells with plots
    shared: Floats  # (sharing, plots) U'd


def condition(
    observations: Observations,
    posterior: Posterior,
    priors: Priors | None,
    progress: Progress = SILENT,
) -> list[Conditional]:
    """Run stage 2: find the Gaussian posterior of the coefficients under each node in turn."""
    prior_variance = priors.coefficient_variance if priors else None
    width, register = observations.design.shape[1], observations.register
    prior_precision = np.eye(width) / (prior_variance or np.inf)
    if register:
        prior_precision += np.diag(register.prior_precisions(width))
    own_errors = stand_variances(observations, posterior)[:, None]
    conditionals = []
    for index, nodes, rotation in _bases(observations, posterior, progress):
        spatial, nugget = posterior.spatial_variance[nodes], posterior.nugget[nodes]
        design = observations.design.T @ rotation.basis
        values = observations.values @ rotation.basis
        variances = spatial[:, None] * rotation.eigenvalues + nugget[:, None]
        precision = 1 / (variances + own_errors[nodes] * rotation.stand_errors)
        weighted = precision[:, None, :] * design
        information = weighted @ design.T + prior_precision
        variance = spatial * rotation.mean_correlation + nugget * observations.mean_overlap
        shrinkage = np.maximum(posterior.shrinkage[nodes], LEAST_SHRINKAGE)
        for column in range(-observations.shrunk, 0):
            information[:, column, column] += 1 / (shrinkage * variance)
        inverse_root = _inverses(np.linalg.cholesky(information))
        root = inverse_root.transpose(0, 2, 1)
        coefficients = (root @ inverse_root @ (weighted @ values)[:, :, None])[:, :, 0]
        residuals = precision * (values - coefficients @ design)
        solved = np.concatenate([residuals[:, None, :], weighted], axis=1)
        conditionals.append(
            Conditional(
                index, nodes, spatial, nugget, rotation.basis, precision, coefficients, root, solved
            )
        )
    return conditionals


def stand_variances(observations: Observations, posterior: Posterior) -> Floats:
    """Return (e ȳ)² at each node, the variance of a middling stand's own error, or else zeros."""
    if observations.register is None or posterior.stand_error is None:
        return np.zeros(len(posterior.weights))
    return (posterior.stand_error * observations.register.mean) ** 2


def _bases(
    observations: Observations, posterior: Posterior, progress: Progress
) -> Iterator[tuple[int, slice, Rotation]]:
    """Yield each range's index, the nodes that share a basis there, and that basis.

    Among many plots, and with a register, only the nodes with the same σ² / τ² share one.
    """
    ratios = posterior.spatial_variance / posterior.nugget
    kinds = np.cumsum(np.abs(np.diff(np.log(ratios), prepend=0)) > 1e-9)
    steps = progress.split(*[1] * len(posterior.ranges))
    for index, (nodes, step) in enumerate(zip(runs(posterior.range_index), steps)):
        step.pulse()
        range_, alike = posterior.ranges[index], list(runs(kinds[nodes]))
        if observations.register or (observations.are_many and len(alike) <= MOST_FACTORS):
            for some in (slice(nodes.start + s.start, nodes.start + s.stop) for s in alike):
                yield index, some, observations.factored(range_, ratios[some.start], step.held(0))
        else:
            yield index, nodes, observations.kept_rotation(range_, step)


def _inverses(lower: Floats) -> Floats:
    """Invert a stack of lower triangles. numpy's `inv` would overflow a small thread's stack."""
    inverse = np.zeros_like(lower)
    for row in range(lower.shape[1]):
        inverse[:, row] = -(lower[:, row, None, :row] @ inverse[:, :row])[:, 0]
        inverse[:, row, row] = 1.0
        inverse[:, row] /= lower[:, row, row, None]
    return inverse


def coefficients(conditionals: list[Conditional], posterior: Posterior) -> Mixture:
    """Return the posterior of each coefficient, as a mixture over the nodes."""
    locations = np.concatenate([each.coefficients for each in conditionals]).T
    scales = np.concatenate(
        [np.linalg.norm(each.coefficient_root, axis=2) for each in conditionals]
    )
    return Mixture(locations, scales.T, posterior.weights, posterior.dof)
