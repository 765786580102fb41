"""The canopy's structure: three measures per cell, and their place in the model.

Mean height cannot tell a few giants from a dense stand of middling trees.

With h = max(height, 0), and a window of max(3, 2 ⌊2.5 m / side⌋ + 1) cells along each side:

    squared height   h²
    envelope         the greatest h in the window
    treetops         the window's mean of h^2.5 over its tops. A top equals its envelope, and is
                     shared with the other tops in its own window.

Each is regressed on the predictors over the plots. What is left, divided by √3 times its standard
deviation (at least 3% of the measure's mean), is z. Residuals are scaled by s = √max(mean height /
the plots' mean height, ¼). A total weighs each polygon's residual by its area times s, so the
pieces of a cut polygon add up nearly, but not exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, offsets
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

    def _measures(self, values: Floats, shapes: Sequence[tuple[int, ...]]) -> np.ndarray:
        """Return each cell's squared height, envelope and treetops, as an array (3, cells).

        All rows of all windows lie end to end, since few long steps leave the interpreter to the
        other threads. What wraps around a row's end reaches only a window's margin.
        """
        (across, down), widths = self._half.tolist(), [width for _, width in shapes]
        ends = offsets([height * width for height, width in shapes])
        size = (2 * across + 1) * (2 * down + 1)
        counter, found = np.min_scalar_type(size), np.zeros((3, len(values)), dtype=np.float32)

        def around(join: np.ufunc, cells: np.ndarray, into: np.ndarray) -> np.ndarray:
            """Join the cells around each cell, except in the windows' first and last rows."""
            rows = _join_runs(join, cells, 2 * across + 1, 1)
            for start, stop, width in zip(ends.tolist(), ends[1:].tolist(), widths):
                reach = down * width + across
                inner = into[start + reach : stop - reach]
                _join_runs(join, rows[start : stop - 2 * across], 2 * down + 1, width, inner)
            return into

        known, heights = np.isfinite(values), values.astype(np.float32)
        if np.fmax(heights, 0, out=heights).max() == SPOILT:
            heights[~known] = 0
        np.square(heights, out=found[0])
        is_top = (heights == around(np.maximum, heights, found[1])) & (heights > 0)

        # Treetops are few, so the rows above and below them are reached by their places.
        top = np.flatnonzero(is_top)
        steps = np.repeat(widths, np.diff(np.searchsorted(top, ends)))
        places = [top + row * steps for row in range(-down, down + 1)]
        in_rows = _join_runs(np.add, is_top.astype(counter), 2 * across + 1, 1)
        worth = heights[top] ** 2.5 / sum(in_rows[each - across] for each in places)
        spread = np.zeros_like(heights)
        for each in places:
            spread[each] += worth
        _join_runs(np.add, spread, 2 * across + 1, 1, found[2, across:-across])
        if known.all():
            found[2] /= size
        else:
            found[2] /= around(np.add, known.astype(counter), np.ones_like(known, counter)).clip(1)
        return found


def _join_runs(
    join: np.ufunc, cells: np.ndarray, length: int, step: int, into: np.ndarray | None = None
) -> np.ndarray:
    """Add up, or otherwise ``join``, each run of an odd ``length`` of cells ``step`` apart.

    The joined stretches double in each round, so a long run takes few rounds.
    """
    size, done = len(cells) - (length - 1) * step, 1
    result = cells[:size]
    for power in range(1, length.bit_length()):
        shift = step << (power - 1)
        cells = join(cells[:-shift], cells[shift:])
        if length >> power & 1:
            result = join(result, cells[done * step : done * step + size], out=into)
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
        return np.sqrt(np.maximum(self.relative_heights(design), LEAST_HEIGHT))

    def relative_heights(self, design: Floats) -> Floats:
        if self.mean_height <= 0:  # no heights, then
            return np.ones(len(design))
        return design[:, self.slopes].sum(axis=1) / self.mean_height
