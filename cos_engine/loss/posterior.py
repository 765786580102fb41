"""The posterior of the loss on any row, given the plots and the receipts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..base.errors import refusal
from ..base.messages import number
from ..base.progress import SILENT, Progress
from ..inputs.assumptions import Assumptions
from ..stages import stage3_draws
from ..stages.mixture import Mixture
from .damage import DamageErrors, draw_shares
from .finished_lots import OwnReceipts
from .ground import Ground, Rows
from .product import Product, mean_square, quotient
from .receipts import ReceiptUpdate


class LossPosterior:
    """The posterior of the loss on any row of the ground, given the plots and the receipts.

    A run without receipts observes no row, and so each answer is that given the plots.
    """

    def __init__(self, ground: Ground, assumed: Assumptions, progress: Progress = SILENT) -> None:
        self.ground, self._factor, self._errors = ground, assumed.factor, DamageErrors.of(ground)
        self._update: ReceiptUpdate | None = None
        if len(ground.lots) and (receipts := assumed.receipts):
            weighing, updating = progress.split(1, 8)
            losses = receipts.volumes / assumed.harvest_factor
            update = ReceiptUpdate(
                ground, self._errors, self._factor, losses, receipts.error, weighing
            )
            self._observe(update, updating)

    def given_plots(self, rows: Rows, volume: Mixture | None = None) -> Product:
        """Return the rows' loss per hectare before any receipt, or that of another ``volume``."""
        volume, sds = volume or self.ground.given_plots(rows), np.full(len(rows), self._factor.sd)
        return Product(volume, self._errors.per_hectare(rows), self._factor.median, sds)

    def loss(self, rows: Rows, progress: Progress = SILENT) -> Product:
        """Return the rows' loss per hectare."""
        ground, update = self.ground, self._update
        if update is None:
            return self.given_plots(rows)
        after = self._patches if rows is ground.patches else update.updated(rows, progress)
        # A lot's own receipt narrows or widens each row by its part of that lot.
        parts = (rows.patches @ update.correction_shares).power(2)
        change = parts @ (self._lots.variance - self._gaussian_lots.variance)
        if rows is ground.groups and ground.is_pooled:
            change = self._change_of_groups
        variance = np.maximum(after.variance + change, parts @ self._lots.variance / 4)
        skewed = (rows.patches @ update.lot_shares).power(2) @ self._lots.skewed
        # A share's range moves a loss in proportion to the volume that is now expected to stand.
        mean_before, variance_before = ground.moments(rows)
        level = update.components.factor_mean**2
        growth = quotient(
            after.standing**2 + level * variance_before, mean_before**2 + variance_before
        )
        variance = np.maximum(
            variance + (growth - level) * after.open_damage.variance, variance / 4
        )
        per_hectare = quotient(np.ones(len(rows)), rows.hectares)
        return Product.matching(
            after.shape,
            mean=rows.patches @ self._patches.mean * per_hectare,  # so that means add up
            variance=variance * per_hectare**2,
            damage=after.open_damage.times(growth * per_hectare**2),
            from_factor=after.from_factor * per_hectare**2,
            from_receipts=skewed * per_hectare**2,
        )

    def budget(self, groups: Product) -> dict[str, float]:
        """Split the grand total's variance by its sources, given the loss of the groups."""
        parts = dict(zip(("plots", "damage", "shared"), groups.relative_variances()[:, -1]))
        if self.ground.fit.plots.register:
            square = max(
                mean_square(groups.volume)[-1] * self.ground.groups.hectares[-1] ** 2, 1e-300
            )
            parts["register"] = min(self._from_bias() / square, parts["plots"])
            parts["plots"] -= parts["register"]
        values = np.array(list(parts.values()))
        return dict(zip(parts, quotient(values, values.sum()).tolist()))

    def _from_bias(self) -> float:
        """Return what the total's variance would fall by if the register's bias were known."""
        ground, fit, update = self.ground, self.ground.fit, self._update

        def covariances(rows: Rows) -> Floats:
            targets = ground.supports.targets(rows.index)
            found = [each.with_coefficient(targets, fit.bias_column) for each in fit.conditionals]
            return np.concatenate(found) * rows.hectares

        total = ground.groups.take(slice(-1, None))
        with_total = covariances(total)[:, 0]
        if update is None:
            return float(fit.posterior.weights @ with_total**2)
        found, with_lots, variance = update.components, covariances(ground.observed), 0.0
        for node, from_volume in update.covariances(total, found.weights.sum(axis=1)):
            k = (from_volume + update.from_damage(total.patches))[0] @ found.bases[node]
            bias = with_lots[node] @ found.bases[node]
            left = np.maximum(1 - found.precisions[node] @ bias**2, 1e-9)
            shift = with_total[node] - found.precisions[node] @ (k * bias)
            variance += found.weights[node] @ ((shift * found.factor_means[node]) ** 2 / left)
        return float(variance)

    def stock(self, progress: Progress) -> Floats:
        """Return each patch's median standing volume per hectare, at the storm."""
        patches, update = self.ground.patches, self._update
        before = self.ground.given_plots(patches)
        stock = before.quantile(0.5, progress) * self._factor.median
        if update is not None:  # then the median moves as the mean does, with F at its median
            mean = (
                quotient(self._patches.standing, patches.hectares) / update.components.factor_mean
            )
            stock += mean * update.components.factor_median - before.mean() * self._factor.median
        return stock / self.ground.mean_shares

    def shares(self) -> Floats:
        """Return the mean share that fell of each polygon."""
        ground, damage, errors = self.ground, self.ground.damage, self._errors
        if self._update is None:
            return damage.mean
        # The errors of the surveyed shares, in standard deviations, come from the Gaussian update.
        found = errors.on_shares(ground.observed.patches, self._update.components.surprise())
        lots = ground.lots.patches
        variance = errors.variance(lots).variance
        unexplained = self._lots.damage_error * variance**0.5 - lots @ errors.loadings @ found
        found += errors.on_shares(lots, quotient(unexplained, variance), within_rows=True)
        return np.clip(damage.mean + damage.sd * found[damage.surveyed], damage.low, damage.high)

    def draws(self, count: int, seed: int, progress: Progress) -> Floats:
        """Draw the polygons' losses per hectare jointly, as an array (count, polygons)."""
        ground, update, rng = self.ground, self._update, np.random.default_rng(seed)
        if ground.is_pooled:
            raise refusal(
                "Joint draws cannot follow {count} receipts in so many polygons. "
                "Join them into larger lots, or select fewer polygons.",
                count=number(len(ground.lots)),
            )
        if update is None:
            picked = stage3_draws.pick(ground.fit.posterior, count, rng)
        else:
            weights = update.components.weights
            picks = np.unravel_index(
                rng.choice(weights.size, count, p=weights.ravel()), weights.shape
            )
            picked = picks[0], np.sqrt(update.components.variance_scales[picks[1]])
        draws = stage3_draws.draw(ground.fit, ground.outlines, ground.design, picked, rng, progress)
        draws *= draw_shares(ground.damage, count, rng)
        if update is None:
            logs = self._factor.sd * rng.standard_normal((count, 1))
            return draws * self._factor.median * np.exp(logs)

        # What is left of an overlapped polygon is taken to err as the whole of it does.
        polygons, hectares = slice(ground.outlines.count), ground.patches.hectares
        means, whole = ground.given_plots(ground.patches).mean(), ground.partition.polygon
        losses = update.corrected((draws[:, whole] + means - means[whole]) * hectares, picks, rng)
        gaussian, own = self._gaussian_lots, self._lots
        offsets = losses @ ground.lots.patches.T - gaussian.mean
        offsets *= np.sqrt(quotient(own.variance, gaussian.variance)) - 1
        losses += (own.mean - gaussian.mean + offsets) @ update.correction_shares.T
        return losses[:, polygons] / hectares[polygons]

    def _observe(self, update: ReceiptUpdate, progress: Progress) -> None:
        """Update all patches by all receipts, and then each finished lot by its own."""
        ground, end, own = self.ground, progress.held(1), OwnReceipts(self.ground, update)
        patches = update.updated(ground.patches, progress)
        self._update, self._gaussian_lots = update, update.updated(ground.lots, end)
        self._lots = lots = own.lots(self._gaussian_lots)
        mean = patches.mean + update.correction_shares @ (lots.mean - self._gaussian_lots.mean)
        standing = update.lot_shares @ (lots.standing - self._gaussian_lots.standing)
        if ground.finished is not None:
            # Pooled lots tell their group more together than one by one. Its lots share that out.
            sums, variance = own.sums(ground.finished, lots)
            self._change_of_groups = variance - update.updated(ground.finished, end).variance
            groups = ground.finished.patches[: max(len(ground.groups) - 1, 1)]
            doubts = update.correction_shares @ lots.variance
            gaps = sums[: groups.shape[0]] - groups @ mean
            mean += doubts * (groups.T @ quotient(gaps, groups @ doubts))
        self._patches = replace(patches, mean=mean, standing=patches.standing + standing)
