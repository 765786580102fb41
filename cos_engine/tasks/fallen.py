"""The distribution of what fell, in polygons and in groups, before any receipt."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, identity

from ..base.arrays import Floats
from ..base.progress import Progress
from ..geometry.overlaps import OverlapPartition
from ..inputs.assumptions import SharedFactor
from ..inputs.damage import Damage
from ..stages.mixture import Mixture
from ..stages.multipliers import Scatter, multiplied
from .sums import HECTARE, Sums

LEAST_SHARE = 1e-7  # stands in for 0, so that the standing volume can be divided out again


def mean_shares(damage: Damage, division: OverlapPartition) -> Floats:
    """Per patch."""
    return np.maximum(damage.mean, LEAST_SHARE)[division.polygon]


@dataclass(frozen=True)
class Fallen:
    """``patches`` and ``sums`` are one quantity per hectare, times the mean damage shares."""

    division: OverlapPartition
    damage: Damage
    factor: SharedFactor
    groups: Sums
    patches: Mixture
    sums: Mixture  # of the groups

    @cached_property
    def polygons(self) -> Mixture:
        return self.patches.take(slice(len(self.damage.low)))

    @cached_property
    def scatter(self) -> tuple[Floats, Floats]:
        """Per patch, the mean and the mean square of sd(share) × volume."""
        division = self.division
        if not self.damage.sd.any():
            return np.zeros(len(self.patches)), np.zeros(len(self.patches))
        unit = self.damage.sd[division.polygon] / mean_shares(self.damage, division)
        unit, mean = unit * division.patches.areas / HECTARE, self.patches.mean()
        return unit * mean, unit**2 * (mean**2 + self.patches.variance())

    def scatter_of(self, patches: csr_matrix, hectares: Floats, known: float = 0.0) -> Scatter:
        """Per hectare, for sums of patches."""
        found = Scatter.of(patches, *self.scatter, known)
        return Scatter(found.variance / np.maximum(hectares, 1e-100) ** 2, found.uniform)

    @cached_property
    def of_polygons(self) -> Mixture:
        count = len(self.damage.low)
        each = identity(len(self.patches), format="csr")[:count]
        scatter = self.scatter_of(each, self.division.patches.areas[:count] / HECTARE)
        return multiplied(self.polygons, scatter, self.factor)

    @cached_property
    def of_groups(self) -> Mixture:
        return self.part(self.sums)

    def part(self, sums: Mixture) -> Mixture:
        """The groups' loss of a part, which the damage ranges move in proportion to the whole."""
        scatter = self.scatter_of(self.groups.patches, self.groups.hectares(self.division))
        ratio = _square(sums) / np.maximum(_square(self.sums), 1e-300)
        return multiplied(sums, Scatter(scatter.variance * ratio, scatter.uniform), self.factor)

    def other(self, quantity: Fallen) -> tuple[Mixture, Mixture]:
        """The loss of another quantity, in the polygons and in the groups."""
        return quantity.of_polygons, quantity.of_groups

    def stock(self, progress: Progress) -> Floats:
        """Each polygon's median standing volume per hectare, at the storm."""
        shares = np.maximum(self.damage.mean, LEAST_SHARE)
        return self.polygons.quantile(0.5, progress) / shares * self.factor.median

    def budget(self) -> Floats:
        """The variances of the grand total's logarithm, roughly: from V, from d, and from F."""
        total, hectares = self.sums.take(slice(-1, None)), self.groups.hectares(self.division)
        damage = self.scatter_of(self.groups.patches[-1], hectares[-1:]).variance
        parts = np.append(total.variance(), damage) / max(_square(total)[0], 1e-300)
        return np.append(parts, np.expm1(self.factor.sd**2))


def _square(mixture: Mixture) -> Floats:
    return mixture.mean() ** 2 + mixture.variance()
