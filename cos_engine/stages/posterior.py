"""What stage 1 takes and gives: y ~ N(Xβ, σ² C(range) + τ² D), and p(σ², τ², range | y)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix

from ..base import blas
from ..base.arrays import Floats, Ints, scaled
from ..base.progress import SILENT, Progress
from ..base.threads import awaited
from ..inputs.structure import Structure
from .many_plots import (
    MANY_PLOTS,
    InverseCholesky,
    Sketch,
    eigenpairs,
    inverse_root,
    neighbourhoods,
    whitener,
)
from .register import Register

SHRINKAGES = (0.0, 0.1, 0.5)  # λ, each as likely as the others
LEAST_SHRINKAGE = 1e-12  # stands in for 0 where it is divided by


@dataclass(frozen=True)
class Rotation:
    """A basis U with U'DU = I and U'CU diagonal, in which any (σ², τ²) costs O(n)."""

    basis: Any  # (n, n), or what stands for it among many plots
    eigenvalues: Floats  # (n,)
    mean_correlation: float  # of C's diagonal
    log_determinant: float = 0.0  # of an `InverseCholesky`; that of the others is constant
    stand_errors: Floats | float = 0.0  # the diagonal of U' diag(m / ȳ)² U, with a register


@dataclass(frozen=True)
class Observations:
    """The data of stage 1: the plots' values and design, and their matrices C and D."""

    values: Floats  # (n,) y, per hectare
    design: Floats  # (n, coefficients) X
    centres: Floats  # (n, 2)
    overlap: csr_matrix  # (n, n) D
    correlation: Callable[[float], Floats]  # C for a range, as a new array
    range_bounds: tuple[float, float]  # metres
    shrunk: int = 0  # the design's last columns, z, whose coefficients have the variance λv
    remembered: dict[object, Rotation] | None = None  # shared by fits to other values
    register: Register | None = None
    _kept: dict[object, Rotation] = field(default_factory=dict, init=False, compare=False)

    def take(self, chosen: Ints) -> Observations:
        return Observations(
            self.values[chosen],
            self.design[chosen],
            self.centres[chosen],
            self.overlap[chosen][:, chosen],
            lambda range_: self.correlation(range_)[np.ix_(chosen, chosen)],
            self.range_bounds,
            self.shrunk,
            register=self.register and self.register.take(chosen),
        )

    def structured(self, structure: Structure, measures: Floats) -> Observations:
        """Return these observations with the canopy's measures in the design, and scaled by s."""
        scales = structure.scales(self.design)

        def correlation(range_: float) -> Floats:
            matrix = self.correlation(range_)
            matrix *= scales
            matrix *= scales[:, None]
            return matrix

        return Observations(
            self.values,
            structure.extended(self.design, measures),
            self.centres,
            scaled(self.overlap, scales, scales),
            correlation,
            self.range_bounds,
            measures.shape[1],
        )

    def with_register(self, register: Register) -> Observations:
        """Return these observations with a register's errors, and its bias in the design."""
        design = np.insert(self.design, register.column, register.heights, axis=1)
        return replace(self, design=design, register=register)

    @property
    def dof(self) -> int:
        return len(self.values) - self.design.shape[1] + self.shrunk

    @cached_property
    def mean_overlap(self) -> float:
        """Return D of the plot whose variance is v: the mean one, or that of the priors."""
        register = self.register
        return register.plot_overlap if register else float(self.overlap.diagonal().mean())

    @property
    def are_many(self) -> bool:
        return len(self.values) >= MANY_PLOTS and not self.register

    @cached_property
    def _whitener(self) -> Floats:
        return whitener(self.overlap)

    @cached_property
    def _neighbourhoods(self) -> tuple[list[Ints], list[Floats]]:
        groups = neighbourhoods(self.centres)
        return groups, [whitener(self.overlap[plots][:, plots]) for plots in groups]

    def rotation(self, range_: float, progress: Progress = SILENT) -> Rotation:
        """Return the basis with which stage 1 explores a range; among many plots, a sketch."""
        remembered = {} if self.remembered is None else self.remembered
        if range_ not in remembered:
            remembered[range_] = (
                self._sketched(range_, progress) if self.are_many else self._exact(range_)
            )
        return remembered[range_]

    def kept_rotation(self, range_: float, progress: Progress = SILENT) -> Rotation:
        """Return the exact basis at one of the posterior's ranges, which stages 1 and 2 share."""
        if range_ not in self._kept:
            exact = partial(self._exact, range_)
            self._kept[range_] = (
                awaited(exact, progress) if self.are_many else self.rotation(range_)
            )
        return self._kept[range_]

    def factored(
        self, range_: float, ratio: float, progress: Progress = SILENT, *, keep: bool = True
    ) -> Rotation:
        """Return a basis that makes V diagonal only where σ² / τ² has this ratio.

        One that is not kept for stage 2 may still be remembered for fits to other values.
        """
        key, others = (range_, f"{ratio:.8e}"), {} if self.remembered is None else self.remembered
        store = self._kept if keep else others
        if key not in store and self.register:
            store[key] = self._with_stand_errors(self.register, range_, ratio)
        elif key not in store:
            store[key] = self._factored(range_, ratio, progress)
        return store[key]

    def _with_stand_errors(self, register: Register, range_: float, ratio: float) -> Rotation:
        """Diagonalise K = σ² C + τ² D, with v = 1, together with the stands' own errors M.

        Either may be singular, so U'(K + M)U = I. U ignores the observations that are not known.
        """
        known, own = np.flatnonzero(register.is_known), register.plot_correlation(range_)
        size, sizes = ratio * own + register.plot_overlap, register.sizes[known]
        matrix = (ratio * self.correlation(range_) + self.overlap.toarray())[np.ix_(known, known)]
        white = inverse_root(matrix / size + np.diag(sizes**2))
        errors, vectors = blas.eigh(blas.product(white * sizes, (white * sizes).T))
        errors, basis = errors.clip(0, 1), np.zeros((len(self.values), len(known)))
        basis[known] = blas.product(white.T, vectors)
        eigenvalues = ((1 - errors) * size - 1) / ratio  # so that σ² e + τ² = v U'KU
        return Rotation(basis, eigenvalues, own, np.log(white.diagonal()).sum(), errors)

    def _factored(self, range_: float, ratio: float, progress: Progress) -> Rotation:
        matrix, overlap = self.correlation(range_), self.overlap.tocoo()
        mean_correlation = matrix.diagonal().mean()
        size = ratio * mean_correlation + self.mean_overlap
        matrix *= ratio / size
        matrix[overlap.row, overlap.col] += overlap.data / size
        basis = InverseCholesky.of(matrix, progress)
        eigenvalues = np.full(len(matrix), (size - 1) / ratio)  # so that σ² e + τ² = τ² size
        return Rotation(basis, eigenvalues, mean_correlation, basis.log_determinant)

    def _sketched(self, range_: float, progress: Progress) -> Rotation:
        correlation = self.correlation(range_)
        values, basis = Sketch.of(correlation, *self._neighbourhoods, progress)
        return Rotation(basis, np.maximum(values, 0.0), correlation.diagonal().mean())

    def _exact(self, range_: float) -> Rotation:
        correlation = self.correlation(range_)
        values, basis = eigenpairs(correlation, self._whitener)
        return Rotation(basis, np.maximum(values, 0.0), correlation.diagonal().mean())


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
    stand_error: Floats | None = None  # (nodes,) e, with a register; the draws then end with it
