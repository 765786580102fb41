"""Stage 1's result, p(σ², τ², range | y), whichever sampler gave it."""

from __future__ import annotations

from dataclasses import dataclass

from .arrays import Floats, Ints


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
    weights: Floats  # (nodes,) summing to 1
    dof: float
    # (draws, 3) equally likely σ², τ² and range. The nodes integrate well but are too few to
    # give the parameters' own quantiles.
    draws: Floats
    diagnostics: Diagnostics | None = None
