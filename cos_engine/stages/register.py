"""The two errors that a stand register adds to the observations' covariance, and its priors.

    V = σ² C + τ² D + diag((e m)²) + b² g g'        g = ȳ h / h̄        m = max(g, ȳ / 4)

Both g and m are 0 for a plot. Each stand errs by a share e of its own, which stage 1 learns. All
stands err together by a share with the standard deviation b. That bias is one more coefficient, of
a column in the design that is 0 for all that is predicted too, so stage 2 lets plots correct it.

Unlike m, g has no floor. Volume bends upwards with height, and the bias would be fitted to that
bend: on a real register the stands alone then claimed to be 68% too high.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints, residuals_of

PLOT_AREA = 500.0  # square metres, of the plot whose variance v and spatial share have the priors
PLOT_SD, PLOT_SD_SPREAD = 0.25, 0.35  # the median of √v as a share of the level, and its log's sd
OWN_ERRORS = (0.05, 0.5)  # the bounds of e, between which its log is uniform
INTERCEPT_SD = 0.5  # as a share of the level


@dataclass(frozen=True)
class Register:
    """What stages 1 and 2 need to know of the stands among the observations."""

    sizes: Floats  # (n,) m / ȳ
    heights: Floats  # (n,) g / ȳ
    column: int  # of the design, which holds those
    bias_sd: float  # b
    mean: float  # ȳ
    level: float  # the unit of the priors: ȳ, or more for a species that varies much
    is_known: Bools  # (n,) whether an observation has this quantity; not all may have species
    plot_correlation: Callable[[float], float]  # C of the priors' plot with itself, by range
    plot_overlap: float  # and its D

    def take(self, chosen: Ints) -> Register:
        some = {name: getattr(self, name)[chosen] for name in ("sizes", "heights", "is_known")}
        return replace(self, **some)

    def prior_precisions(self, width: int) -> Floats:
        """Return the coefficients' prior precisions. Only the intercept and the bias have any."""
        precisions = np.zeros(width)
        precisions[0] = (INTERCEPT_SD * self.level) ** -2
        precisions[self.column] = (max(self.bias_sd, 1e-6) * self.mean) ** -2
        return precisions

    def for_other(self, values: Floats, volumes: Floats, design: Floats, known: Bools) -> Register:
        """Return the register for a species or a value, whose priors widen with its scatter."""
        rests = residuals_of(
            design[known, : self.column], np.column_stack([values, volumes])[known]
        )
        ratio, mean = np.divide(*rests.std(axis=0)), float(np.abs(values[known]).mean())
        return replace(self, mean=mean, level=max(mean, ratio * self.level), is_known=known)
