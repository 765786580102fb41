"""The posterior of the loss on any row, given the plots and the receipts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..base.errors import BlowdownError
from ..base.messages import number, tr
from ..base.progress import SILENT, Progress
from ..inputs.assumptions import SharedFactor
from ..stages import stage3_draws
from ..stages.mixture import Mixture
from .damage import DamageErrors, DamageVariance, draw_shares
from .finished_lots import OwnReceipts
from .ground import Ground, Rows
from .product import Product, mean_square, with_moments
from .receipts import ReceiptUpdate


class LossPosterior:
    """The posterior of the loss on any row of the ground, given the plots and the receipts.

    ``receipts`` holds one for each of the ground's lots, as a loss, and may be empty.
    ``receipt_error`` is their relative standard deviation.
    """

    def __init__(
        self,
        ground: Ground,
        factor: SharedFactor,
        receipts: Floats = np.empty(0),
        receipt_error: float = 0.0,
        progress: Progress = SILENT,
    ) -> None:
        self.ground, self.factor, self._errors = ground, factor, DamageErrors.of(ground)
        self._update: ReceiptUpdate | None = None
        if len(receipts):
            weighing, updating = progress.split(1, 8)
            update = ReceiptUpdate(ground, self._errors, factor, receipts, receipt_error, weighing)
            self._observe(update, updating)

    def given_plots(self, rows: Rows, volume: Mixture | None = None) -> Product:
        """Return the rows' loss per hectare before any receipt, or that of another ``volume``."""
        volume = volume or self.ground.given_plots(rows)
        damage = _per_hectare(self._errors.variance(rows.patches), rows)
        return Product(volume, damage, self.factor.median, np.full(len(rows), self.factor.sd))

    def loss(self, rows: Rows, progress: Progress = SILENT) -> Product:
        """Return the rows' loss per hectare."""
        if self._update is None:
            return self.given_plots(rows)
        ground, lots = self.ground, self._lots
        after = self._patches if rows is ground.patches else self._update.updated(rows, progress)
        # Own receipts narrow or widen each row by its parts of the lots.
        parts = (rows.patches @ self._update.correction_shares).power(2)
        change = parts @ (lots.variance - self._lots_before.variance)
        if rows is ground.groups and ground.is_pooled:
            change = self._group_variance_change
        variance = np.maximum(after.variance + change, parts @ lots.variance / 4)
        # A share's range moves a loss in proportion to the volume that is now expected to stand.
        mean_before, variance_before = ground.moments(rows)
        growth = _ratio(after.standing**2 + variance_before, mean_before**2 + variance_before)
        skewed = (rows.patches @ self._update.lot_shares).power(2) @ lots.skewed
        per_area = _ratio(np.ones(len(rows)), rows.hectares)
        return Product.matching(
            after.shape,
            mean=rows.patches @ self._patches.mean * per_area,
            variance=variance * per_area**2,
            damage=after.open_damage.times(growth * per_area**2),
            from_factor=after.from_factor * per_area**2,
            from_receipts=skewed * per_area**2,
        )

    def parts(self, groups: Product, parts: list[Mixture]) -> list[Product]:
        """Return the groups' loss of each species, given its volume by a fit of its own."""
        means = np.array([part.mean() for part in parts])
        shares = _ratio(means, means.sum(axis=0))
        # The grand total's shares follow the groups', whose weights the receipts have changed.
        weights = (groups.mean() * self.ground.groups.hectares)[:-1]
        if parts and weights.sum():
            shares[:, -1] = shares[:, :-1] @ weights / weights.sum()
        return [self._part(self.ground.groups, groups, *each) for each in zip(parts, shares)]

    def value(
        self, patches: Product, groups: Product, of_patches: Mixture, of_groups: Mixture
    ) -> tuple[Product, Product]:
        """Return the patches' and the groups' loss in a quantity with a fit of its own."""
        ground = self.ground
        if self._update is None:  # then its own patches tell how the shares' errors add up
            errors = DamageErrors.of(ground, of_patches)
            return tuple(  # type: ignore[return-value]
                replace(whole, volume=own, damage=_per_hectare(errors.variance(rows.patches), rows))
                for rows, whole, own in (
                    (ground.patches, patches, of_patches),
                    (ground.groups, groups, of_groups),
                )
            )
        prices = _ratio(of_patches.mean(), ground.given_plots(ground.patches).mean())
        means = self._patches.mean
        by_group = _ratio(ground.groups.patches @ (prices * means), ground.groups.patches @ means)
        return (
            self._part(ground.patches, patches, of_patches, prices),
            self._part(ground.groups, groups, of_groups, by_group),
        )

    def stock(self, progress: Progress) -> Floats:
        """Return each patch's median standing volume per hectare, at the storm."""
        patches = self.ground.patches
        before = self.ground.given_plots(patches)
        stock = before.quantile(0.5, progress) * self.factor.median
        if self._update is not None:
            mean = _ratio(self._patches.standing, patches.hectares)
            # The median of F lies below its mean.
            stock += mean * self._update.factor_median / self._update.factor_mean
            stock -= before.mean() * self.factor.median
        return stock / self.ground.mean_shares

    def shares(self) -> Floats:
        """Return the mean share that fell of each polygon."""
        damage = self.ground.damage
        if self._update is None:
            return damage.mean
        # The Gaussian update, and then what each lot's own receipt adds to it.
        lots, surveyed = self.ground.lots.patches, self._errors.loadings
        errors = self._errors.on_shares(self.ground.observed.patches, self._update.surprise())
        variance = np.maximum(self._errors.variance(lots).variance, 1e-300)
        unexplained = self._lots.damage_error * variance**0.5 - lots @ surveyed @ errors
        errors += self._errors.on_shares(lots, unexplained / variance, within_rows=True)
        return np.clip(damage.mean + damage.sd * errors[damage.surveyed], damage.low, damage.high)

    def hauled(self) -> Floats:
        """Return the receipts as losses per patch, each shared out by the expected losses."""
        if self._update is None:
            return np.zeros(len(self.ground.patches))
        return self._update.lot_shares.multiply(self.ground.lots.patches.T) @ self._update.volumes

    def draws(self, count: int, seed: int, progress: Progress) -> Floats:
        """Draw the polygons' losses per hectare jointly, as an array (count, polygons)."""
        ground, update, rng = self.ground, self._update, np.random.default_rng(seed)
        if ground.is_pooled:
            message = tr(
                "Joint draws cannot follow {count} receipts in so many polygons. "
                "Join them into larger lots, or select fewer polygons.",
                count=number(len(ground.lots)),
            )
            raise BlowdownError(message)
        if update is None:
            picked = stage3_draws.pick(ground.fit.posterior, count, rng)
        else:
            components = update.pick(count, rng)
            picked = components[0], np.sqrt(update.variance_scales[components[1]])
        draws = stage3_draws.draw(ground.fit, ground.outlines, ground.design, picked, rng, progress)
        draws *= draw_shares(ground.damage, count, rng)
        if update is None:
            return (
                draws
                * self.factor.median
                * np.exp(self.factor.sd * rng.standard_normal((count, 1)))
            )

        # What is left of an overlapped polygon is taken to be like the whole of it.
        polygons, hectares = slice(ground.outlines.count), ground.patches.hectares
        losses = update.corrected(draws[:, ground.partition.polygon] * hectares, components, rng)
        lots = losses @ ground.lots.patches.T - self._lots_before.mean
        stretch = np.sqrt(self._lots.variance / np.maximum(self._lots_before.variance, 1e-300))
        losses += (
            self._lots.mean - self._lots_before.mean + (stretch - 1) * lots
        ) @ update.correction_shares.T
        return losses[:, polygons] / hectares[polygons]

    def _part(self, rows: Rows, whole: Product, part: Mixture, share: Floats) -> Product:
        """Return the loss of a ``share`` of the whole, whose volume given the plots is ``part``.

        What it has in common with the whole follows the receipts. Its share stays as uncertain.
        """
        if self._update is not None:
            before, after = self.ground.given_plots(rows), whole.volume
            common = np.minimum(share**2, _ratio(part.variance(), before.variance()))
            own = part.variance() - common * before.variance()
            variance = common * after.variance() + own * _ratio(
                mean_square(after), mean_square(before)
            )
            part = with_moments(part, share * after.mean(), variance)
        ratio = _ratio(mean_square(part), mean_square(whole.volume))
        return replace(whole, volume=part, damage=whole.damage.times(ratio))

    def _observe(self, update: ReceiptUpdate, progress: Progress) -> None:
        """Update all patches by all receipts, and then each finished lot by its own."""
        ground, end = self.ground, progress.held(1)
        patches, own = update.updated(ground.patches, progress), OwnReceipts(ground, update)
        self._lots_before = before = update.updated(ground.lots, end)
        self._update, self._lots = update, own.lots(before)
        mean = patches.mean + update.correction_shares @ (self._lots.mean - before.mean)
        standing = patches.standing + update.lot_shares @ (self._lots.standing - before.standing)
        if ground.finished is not None:
            # Pooled lots tell their group more together than one by one. Its lots share that out.
            sums, variance = own.sums(ground.finished, self._lots)
            self._group_variance_change = variance - update.updated(ground.finished, end).variance
            groups = ground.finished.patches[: max(len(ground.groups) - 1, 1)]
            doubts = update.correction_shares @ self._lots.variance
            gaps = sums[: groups.shape[0]] - groups @ mean
            mean += doubts * (groups.T @ (gaps / np.maximum(groups @ doubts, 1e-300)))
        self._patches = replace(patches, mean=mean, standing=standing)


def _ratio(values: Floats, divisors: Floats) -> Floats:
    return np.divide(values, divisors, out=np.zeros(values.shape), where=divisors != 0)


def _per_hectare(damage: DamageVariance, rows: Rows) -> DamageVariance:
    return damage.times(1 / np.maximum(rows.hectares, 1e-100) ** 2)
