import numpy as np
import pytest
from scenes import disagreement
from shapely.ops import unary_union
from simulation import likelihood, quantiles

from blowdown import cos_engine
from blowdown.cos_engine.example import DAMAGE_CLASSES


@pytest.fixture(scope="module")
def storm():
    return cos_engine.example_storm()


@pytest.mark.slow
def test_the_example_runs_without_warnings_and_its_intervals_hold_the_truth(storm):
    model = cos_engine.fit(storm.heights, storm.plots, storm.volumes, radius=storm.radius)
    loss = model.predict(storm.blowdowns, groups=storm.districts)
    assert loss.warnings == [] and sum(map(bool, loss.flags)) < 3  # a crown taller than any plot
    lower, upper = loss.totals.interval(0.8)
    assert lower[-1] < storm.true_loss.sum() < upper[-1]
    lower, upper = loss.interval()
    assert np.mean((lower < storm.true_loss) & (storm.true_loss < upper)) > 0.9


@pytest.mark.slow
def test_plots_stand_clear_of_the_blowdowns_and_parcels_cover_them(storm):
    fallen = unary_union(storm.blowdowns)
    assert min(fallen.distance(plot) for plot in storm.plots) > storm.radius
    assert fallen.difference(unary_union(storm.parcels)).area < 1e-3


@pytest.mark.slow
def test_the_canopy_fell_on_as_much_ground_as_the_blowdowns_cover(storm):
    fallen = np.sum(storm.before - storm.after > 5) * storm.cell_size**2
    assert fallen == pytest.approx(sum(polygon.area for polygon in storm.blowdowns), rel=0.03)


@pytest.mark.slow
def test_the_crowns_structure_narrows_the_interval_and_cuts_the_error(storm):
    given = (storm.heights, storm.plots, storm.volumes)
    plain, better = (
        cos_engine.fit(*given, radius=storm.radius, options=cos_engine.Options(canopy=canopy))
        for canopy in ("height", "structure")
    )
    assert better.cross_validate().rmspe < 0.8 * plain.cross_validate().rmspe
    lower, upper = better.predict(storm.blowdowns).totals.interval()
    assert lower < storm.true_loss.sum() < upper
    assert upper - lower < 0.8 * np.ptp(plain.predict(storm.blowdowns).totals.interval())


@pytest.mark.slow
def test_partly_thrown_its_loss_follows_the_classes_and_the_receipts(storm):
    partly = cos_engine.example_storm(partial=True)
    shares = partly.true_loss / storm.true_loss
    assert (1 + np.searchsorted([0.2, 0.6], shares)).tolist() == partly.damage
    given = {"species": partly.species, "options": cos_engine.Options(canopy="structure")}
    model = cos_engine.fit(partly.heights, partly.plots, partly.volumes, radius=15, **given)
    assumed = {"damage": partly.damage, "damage_classes": DAMAGE_CLASSES, "harvest_factor": 0.8}
    before = model.predict(partly.blowdowns, **assumed, shared_error=20)
    lower, upper = before.totals.interval()
    assert lower < partly.true_loss.sum() < upper and before.warnings == []
    # Its receipts happen to be high, so they are held against the draws and not the truth.
    after = model.predict(partly.blowdowns, **assumed, hauled=partly.hauled, lots=partly.lots)
    draws, lots = before.draws(50_000), after.receipts.lot[:, None] == np.arange(4)
    weights = likelihood(0.8 * draws @ lots, after.receipts.volumes)
    assert disagreement(after.totals, quantiles(draws.sum(axis=1, keepdims=True), weights)) < 0.03
    assert after.warnings == []
