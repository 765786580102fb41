"""What stage 1 takes and gives: y ~ N(Xβ, σ² C(range) + τ² D), and p(σ², τ², range | y)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.linalg import solve_triangular

from ..base.arrays import Floats, Ints
from ..inputs.structure import Structure

SHRINKAGES = (0.0, 0.1, 0.5)  # λ, each as likely as the others
LEAST_SHRINKAGE = 1e-12  # stands in for 0 where it is divided by


@dataclass(frozen=True)
class Rotation:
    """A basis U with U'DU = I and U'CU diagonal, in which any (σ², τ²) costs O(n)."""

    basis: Floats  # (n, n)
    eigenvalues: Floats  # (n,)
    mean_correlation: float  # of C's diagonal


@dataclass(frozen=True)
class Observations:
    values: Floats  # (n,) y, per hectare
    design: Floats  # (n, coefficients) X
    overlap: Floats  # (n, n) D
    correlation: Callable[[float], Floats]  # C for a range
    range_bounds: tuple[float, float]  # metres
    shrunk: int = 0  # the design's last columns, z, whose coefficients have the variance λv
    remembered: dict[float, Rotation] | None = None  # shared by fits to other values
    _kept: dict[float, Rotation] = field(default_factory=dict, init=False, compare=False)

    def take(self, chosen: Ints) -> Observations:
        return Observations(
            self.values[chosen],
            self.design[chosen],
            self.overlap[chosen][:, chosen],
            lambda range_: self.correlation(range_).take(chosen, 0).take(chosen, 1),
            self.range_bounds,
            self.shrunk,
        )

    def structured(self, structure: Structure, measures: Floats) -> Observations:
        scales = structure.scales(self.design)
        return Observations(
            self.values,
            structure.extended(self.design, measures),
            self.overlap * scales * scales[:, None],
            lambda range_: self.correlation(range_) * scales * scales[:, None],
            self.range_bounds,
            measures.shape[1],
        )

    @property
    def dof(self) -> int:
        return len(self.values) - self.design.shape[1] + self.shrunk

    @cached_property
    def mean_overlap(self) -> float:
        return float(self.overlap.diagonal().mean())

    @cached_property
    def _whitener(self) -> Floats:
        """W with W'DW = I; only its diagonal where no plots share a cell."""
        if np.count_nonzero(self.overlap) == len(self.values):
            return 1 / np.sqrt(self.overlap.diagonal())
        factor = np.linalg.cholesky(self.overlap)  # `inv` would overflow a small thread's stack
        return solve_triangular(factor, np.eye(len(factor)), lower=True).T

    def kept_rotation(self, range_: float) -> Rotation:
        """For the posterior's own ranges, which stages 1 and 2 both need."""
        if range_ not in self._kept:
            self._kept[range_] = self.rotation(range_)
        return self._kept[range_]

    def rotation(self, range_: float) -> Rotation:
        if self.remembered is None:
            return self._rotation(range_)
        if range_ not in self.remembered:
            self.remembered[range_] = self._rotation(range_)
        return self.remembered[range_]

    def _rotation(self, range_: float) -> Rotation:
        # scipy's generalised eigh would do this in one call, but it holds the GIL and freezes QGIS.
        correlation, whitener = self.correlation(range_), self._whitener
        if whitener.ndim == 1:
            eigenvalues, vectors = np.linalg.eigh(correlation * whitener * whitener[:, None])
            basis = whitener[:, None] * vectors
        else:
            eigenvalues, vectors = np.linalg.eigh(whitener.T @ correlation @ whitener)
            basis = whitener @ vectors
        return Rotation(
            basis, np.maximum(eigenvalues, 0.0), float(correlation.trace()) / len(basis)
        )


@dataclass(frozen=True)
class Diagnostics:
    """The worst of Stan's figures over its three parameters."""

    r_hat: float
    effective_size: float
    divergences: int


@dataclass(frozen=True)
class Posterior:
    """Weighted nodes on a few ranges, since each range costs a decomposition.

    With finite ``dof`` a node's two variances share an unknown factor, dof / χ²(dof), that was
    integrated out: whatever is Gaussian given a node is then Student's t.
    """

    ranges: Floats  # (ranges,) metres
    range_index: Ints  # (nodes,) ascending
    spatial_variance: Floats  # (nodes,) σ²
    nugget: Floats  # (nodes,) τ², per cell
    shrinkage: Floats  # (nodes,) λ
    weights: Floats  # (nodes,) summing to 1
    dof: float
    # (draws, 3) equally likely σ², τ² and range. The nodes integrate well but are too few to
    # give the parameters' own quantiles.
    draws: Floats
    diagnostics: Diagnostics | None = None
