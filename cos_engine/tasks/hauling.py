"""The loss given receipts: what is hauled, what is left, and which receipts look wrong."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, diags, identity

from ..base.arrays import Floats, Ints, offsets
from ..base.errors import BlowdownError
from ..base.labels import MISSING
from ..base.messages import Message, Rank, Remark, number, tr
from ..base.progress import Progress
from ..geometry.overlaps import OverlapPartition
from ..inputs.assumptions import Receipts, SharedFactor
from ..stages.mixture import Mixture
from ..stages.multipliers import Scatter, multiplied, share_of
from ..stages.receipts import Conditioned, Ground, Own, Rows
from ..stages.stage3_prediction import PredictionSupports
from .fallen import Fallen
from .sums import HECTARE, Sums, memberships, pooling

SURPRISE = 3.5  # standard deviations


@dataclass(frozen=True)
class Lots:
    """The further sums that receipts need."""

    receipts: Receipts  # of the usable polygons
    patch: Ints  # (polygons,) the ground that each one's receipt is for
    pooling: csr_matrix
    sums: dict[str, Sums]

    @classmethod
    def of(cls, receipts: Receipts, division: OverlapPartition, group: Ints, rows: int) -> Lots:
        lots, done = memberships(receipts.lot, len(receipts.names)), receipts.lot != MISSING
        pools = pooling(lots, division.patches.take(np.arange(len(group))).centroids())
        # A receipt for one polygon is for all of it, even where the totals give ground to another.
        is_alone = np.append(lots.getnnz(1), 0)[receipts.lot] == 1
        patch = np.where(is_alone, np.arange(len(group)), division.in_total)
        sums = {
            "left": Sums.of_groups(division, group, rows, ~done),
            "lots": Sums.of(division, lots, patch),
        }
        if pools.shape[0] < pools.shape[1]:
            sums["pools"] = Sums.of(division, pools @ lots, patch)
            sums["done"] = Sums.of_groups(division, group, rows, done)
        return cls(receipts, patch, pools, sums)


class Hauling:
    """It stands in for `Fallen`. ``summed`` holds the groups and the lots' sums beforehand."""

    def __init__(
        self,
        forecast: PredictionSupports,
        fallen: Fallen,
        summed: Mixture,
        lots: Lots,
        harvest_factor: float,
        progress: Progress,
    ) -> None:
        self.fallen, self._lots = fallen, lots
        settling, conditioning, summing = progress.split(1, 8, 1)
        division, count = fallen.division, len(fallen.damage.low)
        self._sums = {"groups": fallen.groups, **lots.sums}
        edges = offsets([each.patches.shape[0] for each in self._sums.values()])
        self._rows, self._before = {}, {}
        for (name, sums), *span in zip(self._sums.items(), edges, edges[1:]):
            index = division.patches.count + np.arange(*span)
            self._rows[name] = Rows(index, sums.polygons, sums.hectares(division))
            self._before[name] = summed.take(slice(*span))
        hectares, counted = division.patches.areas / HECTARE, lots.patch
        self._rows["polygons"] = Rows(
            np.arange(count), identity(count, format="csr"), hectares[:count]
        )
        nugget = forecast.areas.nugget[counted] * hectares[counted] ** 2
        ground = Ground(nugget, *(each[counted] for each in fallen.scatter))
        self._volumes = lots.receipts.volumes / harvest_factor
        sds, many = lots.receipts.sds / harvest_factor, 1 - 6 / (len(self._volumes) + 5)
        # As noise is in proportion to a receipt, the low ones weigh more. Many together would
        # pull the level down by twice their relative variance, which narrow intervals cannot bear.
        lift = 1 + 2 * many * (sds / self._volumes) ** 2
        self._given = Conditioned(
            forecast,
            ground,
            self._rows.get("pools", self._rows["lots"]),
            lots.pooling,
            (self._volumes * lift, sds**2),
            fallen.factor,
            settling,
        )
        self.of_polygons, self.of_groups = self._of_polygons(conditioning), self._of_groups(summing)
        self._end = summing.held(1)

    def part(self, sums: Mixture) -> Mixture:
        return share_of(self.of_groups, self.fallen.sums, sums)

    def other(self, quantity: Fallen) -> tuple[Mixture, Mixture]:
        each = share_of(self.of_polygons, self.fallen.polygons, quantity.polygons)
        return each, self.part(quantity.sums)

    def stock(self, progress: Progress) -> Floats:
        """What the loss says of the standing volume, where anything fell."""
        shares = self.fallen.damage.mean
        found = self.of_polygons.mean() / np.where(shares > 0, shares, 1)
        return np.where(shares > 0, found, self.fallen.stock(progress))

    def _of_polygons(self, progress: Progress) -> Mixture:
        lot, own = self._lots.receipts.lot, None
        if "pools" in self._rows:
            # A polygon varies with its lot as its share of the lot's volume does.
            lots = self._rows["lots"].take(lot)
            covariance = self._shares[:, None] * self._variances("lots")[lot]
            own = Own(lots, memberships(lot, len(self._volumes)).T.tocsr(), covariance)
        is_open = diags(1.0 * (lot == MISSING), shape=(len(lot), len(self.fallen.patches)))
        return self._conditioned("polygons", own, is_open.tocsr(), progress)

    def _of_groups(self, progress: Progress) -> Mixture:
        own = None
        if "pools" in self._rows:
            inside = self._sums["groups"].polygons @ self._sums["lots"].polygons.T
            whole = (inside @ diags(1 / self._sums["lots"].polygons.getnnz(1))).tocsr()
            whole.data = 1.0 * (whole.data > 1 - 1e-9)
            is_nested = (whole @ np.ones(whole.shape[1])) == whole.getnnz(1)
            twice = self._variances("groups") + self._variances("done") - self._variances("left")
            own = Own(self._rows["done"], (diags(1.0 * is_nested) @ whole).tocsr(), twice / 2)
        return self._conditioned("groups", own, self._sums["left"].patches, progress)

    def left(self) -> tuple[Mixture, Floats]:
        """Per hectare, and the hectares."""
        found = self._conditioned("left", None, self._sums["left"].patches, self._end)
        return found, self._rows["left"].hectares

    @property
    def hauled(self) -> Floats:
        """Per group. A lot's receipt is shared among its polygons by their predicted loss."""
        volumes = self._shares * self._lots.receipts.volumes[self._lots.receipts.lot]
        return self._sums["groups"].polygons @ volumes

    def predicted(self) -> tuple[Mixture, Floats]:
        """The lots without any receipt, per hectare, and their hectares."""
        hectares = self._rows["lots"].hectares
        scatter = self.fallen.scatter_of(self._sums["lots"].patches, hectares)
        return multiplied(self._before["lots"], scatter, self.fallen.factor), hectares

    def budget(self) -> Floats:
        """As without receipts, but that F and the open polygons' shares are better known."""
        given, total = self._given, self.of_groups
        mean, variance = total.mean()[-1], total.variance()[-1]
        whole, weights = variance / max(mean**2, 1e-300), given.weights.sum(axis=(0, 1))
        hectares, left = self._rows["groups"].hectares[-1:], self._sums["left"].patches[-1]
        damage = self.fallen.scatter_of(left, hectares, given.known_damage).variance[0]
        damage = min(damage * (weights @ given.factors**2) / max(mean**2, 1e-300), whole)
        logs = np.log(given.factors)
        shares = np.array([self.fallen.budget()[0], weights @ (logs - weights @ logs) ** 2])
        plots, shared = (whole - damage) * shares / max(shares.sum(), 1e-300)
        return np.array([plots, damage, shared])

    def warnings(self) -> list[Message]:
        """Receipts far from their prediction, be it alone or all together."""
        hectares, before, receipts = (
            self._rows["lots"].hectares,
            self._before["lots"],
            self._lots.receipts,
        )
        scatter = self.fallen.scatter_of(self._sums["lots"].patches, hectares)
        ratio = self._volumes / hectares.clip(1e-9) / self.fallen.factor.median
        mean, variance = before.mean().clip(1e-9), before.variance() + scatter.variance
        noise = (receipts.sds / receipts.volumes) ** 2

        def far(level: float, doubt: float) -> np.ndarray:
            sd = np.sqrt(variance + mean**2 * (noise + doubt))
            bound = SURPRISE + 0.2 * np.log(len(mean))
            return np.abs(ratio / level - mean) > bound * sd

        odd = far(1.0, np.expm1(self.fallen.factor.sd**2))
        level = float(np.median(ratio / mean))
        if len(mean) > 4:
            odd |= far(level, float(np.median(variance / mean**2 + noise)) * 2 / len(mean))
        typical = np.median(variance / mean**2 + noise) * (0.2 + 1.5 / len(mean))
        odd |= abs(np.log(level)) > SURPRISE * np.sqrt(self.fallen.factor.sd**2 + np.log1p(typical))
        return Remark(
            "lots.surprising_receipt",
            "1 receipt is far from its prediction, and moves every figure. Check that its lot is "
            "finished, its unit, and the harvest factor: {names}",
            "{count} receipts are far from their predictions, and move every figure. Check that "
            "their lots are finished, their unit, and the harvest factor: {names}",
            Rank.GRAVE if odd.mean() > 0.05 else Rank.PLAIN,
        ).about(receipts.names, odd)

    def pick(self, count: int, rng: np.random.Generator) -> tuple[tuple[Ints, ...], Floats]:
        """Each draw's node, u and F, and the factor on its standard deviations."""
        if "pools" in self._rows:
            message = tr(
                "Joint draws cannot follow {count} receipts in so many polygons. "
                "Join them into larger lots, or select fewer polygons.",
                count=number(len(self._volumes)),
            )
            raise BlowdownError(message)
        weights = self._given.weights
        picks = np.unravel_index(rng.choice(weights.size, count, p=weights.ravel()), weights.shape)
        return picks, np.sqrt(self._given.stretches[picks[1]])

    def corrected(self, draws: Floats, picks: tuple[Ints, ...], rng: np.random.Generator) -> Floats:
        rows = self._rows["polygons"]
        return self._given.corrected(draws * rows.hectares, rows, picks, rng) / rows.hectares

    def _conditioned(
        self, name: str, own: Own | None, open_patches: csr_matrix, progress: Progress
    ) -> Mixture:
        """The ranges of polygons without a receipt keep their shape, which is not Gaussian."""
        rows = self._rows[name]
        scatter = self.fallen.scatter_of(open_patches, rows.hectares, self._given.known_damage)
        found = self._given.per_hectare(rows, own, scatter.variance * rows.hectares**2, progress)
        square = self._given.weights.sum(axis=(0, 1)) @ self._given.factors**2
        return multiplied(
            found, Scatter(scatter.variance * square, scatter.uniform), SharedFactor()
        )

    @property
    def _shares(self) -> Floats:
        """Each polygon's of its lot; 0 without one."""
        division, lots = self.fallen.division, self._sums["lots"].polygons
        counted = self._lots.patch
        means = self.fallen.patches.mean()[counted].clip(1e-9) * division.patches.areas[counted]
        return lots.T @ (1 / (lots @ means).clip(1e-300)) * means

    def _variances(self, name: str) -> Floats:
        """(rows, nodes)"""
        return np.square(self._before[name].scales * self._rows[name].hectares[:, None])
