"""The choices that define a model. The defaults need no thought and no units."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from ..base.errors import refusal
from ..base.messages import listing
from ..covariance.kernels import SHAPES, Kernel

DEFAULT_SEED = 2024


@dataclass(frozen=True)
class Priors:
    """Priors from the families of Zhang et al. (2024), with their numbers as the defaults.

    β ~ N(0, coefficient_variance · I), or flat if that is None. σ² and τ² are inverse gamma,
    given as (shape, scale). φ = 3 / range is uniform between two bounds, per kilometre.
    ``taper``, in metres, applies unless the options name another.
    """

    coefficient_variance: float | None = 1000.0
    spatial_variance: tuple[float, float] = (2.0, 20_000.0)
    nugget: tuple[float, float] = (2.0, 10_000.0)
    decay_per_km: tuple[float, float] = (0.006, 30.0)
    taper: float = 1800.0

    def __post_init__(self) -> None:
        numbers = [*self.spatial_variance, *self.nugget, *self.decay_per_km]
        if self.coefficient_variance is not None:
            numbers.append(self.coefficient_variance)
        if not all(0 < value < math.inf for value in numbers):
            raise refusal("Every number in the priors must be above zero.")
        if self.decay_per_km[0] >= self.decay_per_km[1]:
            raise refusal("The lower bound of the decay must be below the upper one.")
        _check_taper(self.taper)


@dataclass(frozen=True)
class Options:
    """The choices that define a model and the way it is fitted.

    ``priors=None`` means the automatic priors, and ``taper=None`` the taper of the priors.
    """

    priors: Priors | None = None
    kernel: Literal["exponential", "matern32", "spherical"] = "exponential"
    taper: float | None = None
    method: Literal["cos", "block"] = "cos"
    sampler: Literal["builtin", "stan"] = "builtin"
    seed: int = DEFAULT_SEED
    chains: int = 4
    warmup: int = 500
    samples: int = 500
    canopy: Literal["height", "structure"] = "height"

    def __post_init__(self) -> None:
        """Refuse unknown choices and impossible numbers."""
        for value, allowed in (
            (self.kernel, list(SHAPES)),
            (self.method, ["cos", "block"]),
            (self.sampler, ["builtin", "stan"]),
            (self.canopy, ["height", "structure"]),
        ):
            if value not in allowed:
                raise refusal(
                    "“{value}” is not one of {names}.", value=value, names=listing(allowed)
                )
        _check_taper(self.taper or 0.0)
        if self.chains < 1 or min(self.warmup, self.samples) < 10 or self.seed < 0:
            raise refusal(
                "Use at least 1 chain, 10 iterations of each kind, and a seed of at least 0."
            )


def has_structure(options: Options) -> bool:
    """Return whether the canopy's structure is used. It needs the automatic priors and COS."""
    return options.canopy == "structure" and options.priors is None and options.method == "cos"


def kernel_of(options: Options) -> Kernel:
    usual = options.priors.taper if options.priors else 0.0
    taper = usual if options.taper is None else options.taper
    return Kernel(options.kernel, 0.0 if options.method == "block" else taper)


def _check_taper(taper: float) -> None:
    if not 0 <= taper < math.inf:
        raise refusal("The taper must be a distance in metres, or 0 for none.")
