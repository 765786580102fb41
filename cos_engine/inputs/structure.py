"""The canopy's structure: three measures per cell, and their place in the model.

Mean height cannot tell a few giants from a dense stand of middling trees. docs/method.md has the
definitions.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from .heights import DerivedRaster
from .raster import SPOILT, Raster, cell_sides

HALF_WINDOW = 2.5  # metres
LEAST_SPREAD = 0.03  # of a measure's mean
LEAST_HEIGHT = 0.25  # of the plots' mean, for the scale


class HeightsWithStructure(DerivedRaster):
    """Heights whose means come with those of the squared height, the envelope and the treetops."""

    def __init__(self, source: Raster) -> None:
        super().__init__(source)
        self._half = np.maximum(np.floor(HALF_WINDOW / cell_sides(source) + 1e-6), 1).astype(int)
        self._margin, self._measure_count = 3 * self._half, 3

    def _measure(self, window: Floats, into: np.ndarray) -> None:
        """Write each cell's squared height, envelope and treetops ``into`` (3, cells).

        The rows are laid end to end, which is several times faster.

        What wraps around a row's end reaches only the margin. Each filter drops as many cells at
        both ends as lie between a window's corner and its centre.
        """
        values, columns = window.ravel(), window.shape[1]
        across, down = self._half.tolist()
        reach, size = down * columns + across, (2 * across + 1) * (2 * down + 1)

        def filtered(join: np.ufunc, cells: np.ndarray) -> np.ndarray:
            return _join_runs(
                join, _join_runs(join, cells, 2 * across + 1, 1), 2 * down + 1, columns
            )

        def inside(cells: np.ndarray, times: int) -> np.ndarray:
            return cells[times * reach : -times * reach]

        def counted(cells: np.ndarray) -> np.ndarray:
            """Count the true cells around each cell, but give at least 1, as it is a divisor."""
            found = filtered(np.add, cells.view(np.uint8).astype(np.min_scalar_type(size)))
            return found + (found == 0)

        known, heights = np.isfinite(values), values.astype(np.float32)
        with_data = size if known.all() else counted(inside(known, 2))
        if np.fmax(heights, 0, out=heights).max() == SPOILT:
            heights[~known] = 0
        envelope = filtered(np.maximum, heights)
        is_top = (inside(heights, 1) == envelope) & inside(known, 1)
        tops = counted(is_top)
        top = np.flatnonzero(inside(is_top, 1))
        worth = np.zeros(len(tops), dtype=np.float32)
        worth[top] = inside(heights, 2)[top] ** 2.5 / tops[top]
        found = into[:, 3 * reach : -3 * reach]
        np.square(inside(heights, 3), out=found[0])
        found[1] = inside(envelope, 2)
        np.divide(filtered(np.add, worth), with_data, out=found[2])


def _join_runs(join: np.ufunc, cells: np.ndarray, length: int, step: int) -> np.ndarray:
    """Add up, or otherwise ``join``, each run of an odd ``length`` of cells ``step`` apart.

    The joined stretches double in each round, so a long run takes few rounds.
    """
    size, done = len(cells) - (length - 1) * step, 1
    result = cells[:size]
    for power in range(1, length.bit_length()):
        shift = step << (power - 1)
        cells = join(cells[:-shift], cells[shift:])
        if length >> power & 1:
            result = join(result, cells[done * step : done * step + size])
            done += 1 << power
    return result


@dataclass(frozen=True)
class Structure:
    """The regression of the measures of structure on the other predictors, over the plots.

    What it leaves of the measures, once scaled, is z.
    """

    regression: Floats  # (coefficients, measures)
    divisors: Floats  # (measures,); infinite for one that drops out
    slopes: slice  # the design's columns that add up to the mean height
    mean_height: float

    @classmethod
    def of(cls, design: Floats, measures: Floats, regions: int) -> Structure:
        sizes = np.linalg.norm(design, axis=0)
        regression = np.linalg.lstsq(design / sizes, measures, rcond=None)[0] / sizes[:, None]
        spread = (measures - design @ regression).std(axis=0)
        divisors = np.maximum(spread, LEAST_SPREAD * measures.mean(axis=0)) * np.sqrt(3)
        slopes = slice(1, 1 + max(regions, 1))
        mean_height = float(design[:, slopes].sum(axis=1).mean())
        return cls(regression, np.where(divisors > 0, divisors, np.inf), slopes, mean_height)

    def extended(self, design: Floats, measures: Floats) -> Floats:
        """Return the design matrix with the columns of z appended."""
        return np.hstack([design, (measures - design @ self.regression) / self.divisors])

    def scales(self, design: Floats) -> Floats:
        """Return the factor s on each row's residual, by which tall stands vary more."""
        if self.mean_height <= 0:  # no heights, then
            return np.ones(len(design))
        heights = design[:, self.slopes].sum(axis=1)
        return np.sqrt(np.maximum(heights / self.mean_height, LEAST_HEIGHT))
