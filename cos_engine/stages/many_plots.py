"""Two stand-ins for the eigenvectors of C, which take minutes with thousands of plots.

Stage 1 explores with a `Sketch`, which nearly diagonalises C. It then picks a few nodes, and stages
2 and 3 solve each of those exactly, by an `InverseCholesky`. Both are used as the matrix that they
stand for, in ``rows @ basis``.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_triangular
from scipy.sparse import csr_matrix

from ..base import blas
from ..base.arrays import Floats, Ints, chunks, offsets
from ..base.progress import Progress

MANY_PLOTS = 500
JOINED = 0.2  # the share of the neighbourhoods' patterns that keep their covariances
BLOCK = 256
FEW_ROWS = 64  # more are solved in single precision
_CRUMB = 1e-18  # keeps denormal numbers away, which are a hundred times slower


def neighbourhoods(centres: Floats) -> list[Ints]:
    """Divide the plots into compact groups, parted at wide gaps so that clusters stay whole."""
    found, most = [np.arange(len(centres))], min(len(centres) // 4, 400)
    while len(max(found, key=len)) > most:
        found.sort(key=len)
        plots = found.pop()
        along = centres[plots, np.ptp(centres[plots], axis=0).argmax()]
        order, first = np.argsort(along, kind="stable"), 2 * len(plots) // 5
        gaps = np.diff(along[order])[first:-first]
        found += np.split(plots[order], [first + 1 + gaps.argmax()])
    return found


def whitener(overlap: csr_matrix) -> Floats:
    """Return W with W'DW = I, or only its diagonal if no plots share a cell."""
    if overlap.count_nonzero() == overlap.shape[0]:
        return 1 / np.sqrt(overlap.diagonal())
    return inverse_root(overlap.toarray()).T


def eigenpairs(correlation: Floats, white: Floats) -> tuple[Floats, Floats]:
    """Return ascending values and U with U'DU = I and U'CU = diag(values), given D's `whitener`."""
    # scipy's generalised eigh would do this in one call, but it holds the GIL and freezes QGIS.
    if white.ndim == 1:
        values, vectors = blas.eigh(correlation * white * white[:, None])
        return values, white[:, None] * vectors
    values, vectors = blas.eigh(blas.product(blas.product(white.T, correlation), white))
    return values, blas.product(white, vectors)


@dataclass(frozen=True)
class Sketch:
    """A basis that nearly diagonalises C, made of each neighbourhood's own eigenvectors.

    The smoothest of them are rotated once more, together. That leaves out only what the rough
    patterns have in common with other neighbourhoods.
    """

    groups: list[Ints]
    bases: list[Floats]
    joined: Ints  # columns of the bases side by side
    vectors: Floats
    __array_ufunc__ = None  # so that numpy leaves `@` to this class

    @classmethod
    def of(
        cls, correlation: Floats, groups: list[Ints], whiteners: list[Floats], progress: Progress
    ) -> tuple[Floats, Sketch]:
        """Return the approximate eigenvalues of C, and the sketch that stands for its vectors."""
        values, bases, smooth = [], [], []
        for plots, white in zip(groups, whiteners):
            progress.pulse()
            own, basis = eigenpairs(correlation[np.ix_(plots, plots)], white)
            values.append(own)
            bases.append(basis)
            smooth.append(basis[:, -int(JOINED * len(plots)) :])
        ends = offsets([len(plots) for plots in groups])[1:]
        joined = np.concatenate([end + np.arange(-s.shape[1], 0) for end, s in zip(ends, smooth)])
        for _ in range(2):  # from the left, and from the right
            progress.pulse()
            correlation = np.vstack(
                [blas.product(s.T, correlation[at]) for s, at in zip(smooth, groups)]
            ).T
        eigenvalues = np.concatenate(values)
        eigenvalues[joined], vectors = blas.eigh(correlation)
        return eigenvalues, cls(groups, bases, joined, vectors)

    def __rmatmul__(self, rows: Floats) -> Floats:
        rotated = np.hstack([rows[:, at] @ basis for at, basis in zip(self.groups, self.bases)])
        rotated[:, self.joined] = rotated[:, self.joined] @ self.vectors
        return rotated


@dataclass(frozen=True)
class InverseCholesky:
    """The matrix U = L⁻ᵀ for the Cholesky factor L of V, so that U'VU = I, or its transpose.

    It is kept as the steps of a forward substitution, in an eighth of the memory of C and U.
    """

    steps: list[np.ndarray]  # per block of L's rows: its diagonal's inverse times [-left of it, I]
    is_transposed: bool = False
    __array_ufunc__ = None

    @classmethod
    def of(cls, matrix: Floats, progress: Progress) -> InverseCholesky:
        """Factorise a matrix whose diagonal is about 1. The matrix is overwritten."""
        steps = []
        for block in chunks(len(matrix), min(2 ** int(np.log2(len(matrix) / 4)), BLOCK)):
            progress(block.start / len(matrix))
            left, below = matrix[block, : block.start], matrix[block.start :]
            panel = below[:, block] + _CRUMB - blas.product(below[:, : block.start], left.T)
            inverse = inverse_root(panel[: len(left)])
            below[:, block] = blas.product(panel, inverse.T)
            step = np.hstack([blas.product(-inverse, left), inverse])
            steps.append(np.where(np.abs(step) > _CRUMB, step, 0).astype(np.float32))
        return cls(steps)

    @property
    def T(self) -> InverseCholesky:
        return replace(self, is_transposed=not self.is_transposed)

    @property
    def log_determinant(self) -> float:
        diagonal = [step[:, -len(step) :].diagonal() for step in self.steps]
        return float(np.log(np.concatenate(diagonal), dtype=float).sum())

    def __rmatmul__(self, rows: Floats) -> Floats:
        flat = np.atleast_2d(rows)
        found = np.add(flat, _CRUMB, dtype=np.float32 if len(flat) > FEW_ROWS else float)
        for step in self.steps[:: -1 if self.is_transposed else 1]:
            block = slice(step.shape[1] - len(step), step.shape[1])
            if self.is_transposed:
                moved, found[:, block] = blas.product(found[:, block], step), 0
                found[:, : block.stop] += moved
            else:
                found[:, block] = blas.product(found[:, : block.stop], step.T)
        return found.astype(float).reshape(rows.shape)


def inverse_root(matrix: Floats) -> Floats:
    """Return L⁻¹ for a matrix's Cholesky factor L. numpy's `inv` would overflow a small stack."""
    return solve_triangular(blas.cholesky(matrix), np.eye(len(matrix)), lower=True)
