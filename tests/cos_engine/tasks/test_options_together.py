"""Every option at once, on awkward polygons."""

import contextlib
import warnings

import numpy as np
import pytest
from scenes import disagreement, rectangle, summary
from shapely.affinity import translate

from blowdown.cos_engine import BlowdownError, Options
from blowdown.cos_engine.loss import ground

OPTIONS = [Options(canopy="structure"), Options(method="block"), Options(kernel="spherical")]


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 8])
def test_results_are_finite_ordered_and_add_up(scene, seed, monkeypatch):
    random = np.random.default_rng(seed)
    if seed % 2:
        monkeypatch.setattr(ground, "POOLS", 2)
        monkeypatch.setattr(ground, "MOST_LOTS", 0)
    first, off = scene.blowdowns[0], rectangle(900, 0, 950, 50)
    polygons = [*scene.blowdowns, first, translate(first, 20), None, off, scene.plots[2]]
    count, species = len(polygons), {"a": random.uniform(0, 1, 24) * scene.volumes}
    model = scene.fit(options=OPTIONS[seed % 3], species=species)
    assumed = {
        "groups": random.choice(["a", "b", "c", None], count),
        "damage": random.choice(["0", "0-20", "20-60", "100", None], count),
        "growth": random.choice([0, 12]),
        "shared_error": random.choice([None, 0, 30]),
        "prices": "a=90; 40",
    }
    before = model.predict(polygons, **assumed).median
    hauled = np.where(random.random(count) < seed / 8, np.nan_to_num(before) + 0.1, np.nan)
    lots = random.choice(["x", "y", None, None], count)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        loss = model.predict(polygons, hauled=hauled, lots=lots, **assumed)
        totals = loss.totals
        for each in (loss, loss.value, totals, totals.left, totals.value, totals.species["a"]):
            median, lower, upper = summary(each)
            known = np.isfinite(before) if len(median) == count else totals.area > 0
            assert np.all((lower <= median)[known] & (median <= upper)[known])
        assert sum(each.part[-1] for each in totals.species.values()) == pytest.approx(
            totals.median[-1]
        )
        assert sum(totals.budget.values()) == pytest.approx(1)
        with contextlib.suppress(BlowdownError):  # pooled lots
            assert np.isfinite(loss.draws(20)[:, np.isfinite(before)]).all()


@pytest.mark.slow
def test_a_receipt_for_a_polygon_under_another_counts_as_if_it_lay_on_top(scene, model):
    polygons = [*scene.blowdowns, scene.blowdowns[0]]
    receipt = 1.15 * model.predict(polygons).median[0]
    on_top, under = (
        model.predict(polygons, hauled=np.where(np.arange(8) == at, receipt, np.nan))
        for at in (0, 7)
    )
    assert disagreement(under.totals, on_top.totals) < 0.05
