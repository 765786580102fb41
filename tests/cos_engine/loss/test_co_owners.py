"""Polygons that several owners share, against a plain simulation."""

import numpy as np
import pytest
from scenes import disagreement, rectangle, summary
from simulation import DAMAGE, GROUPS, POLYGONS, fitted, likelihood, quantiles, simulated

from blowdown.cos_engine import BlowdownError, Loads

# Each row's polygon, owner and fraction. The large first polygon has three owners.
SHARED = {
    0: {"a": 1 / 2, "b": 1 / 3, "e": 1 / 6},
    5: {"b": 0.25, "c": 0.75},
    8: {"b": 0.5, "e": 0.5},
}
AT, OWNERS, FRACTIONS = map(
    np.array,
    zip(*((at, *each) for at in range(20) for each in SHARED.get(at, {GROUPS[at]: 1}).items())),
)
OWNED = np.array([np.bincount(AT, FRACTIONS * (name == OWNERS)) for name in "abcde"] + [[1] * 20])


def predicted(rows=AT, canopy="height", **more):
    shared = {"groups": OWNERS, "fractions": FRACTIONS, "cut_from": AT} if rows is AT else {}
    polygons, damage = [POLYGONS[at] for at in rows], [DAMAGE[at] for at in rows]
    return fitted(canopy).predict(polygons, damage=damage, harvest_factor=1, **shared, **more)


def test_co_owners_get_their_fractions_and_the_total_stays():
    loss, whole = predicted(), predicted(range(20))
    np.testing.assert_allclose(summary(loss), summary(whole)[:, AT] * FRACTIONS, rtol=1e-4)
    np.testing.assert_allclose(summary(loss.totals)[:, -1], summary(whole.totals)[:, -1], rtol=1e-4)
    np.testing.assert_allclose(loss.totals.area, OWNED @ whole.area)
    np.testing.assert_allclose(loss.totals.mean, OWNED @ whole.mean, rtol=1e-6)
    assert loss.exceeds(whole.median[0] / 3)[1] == pytest.approx(0.5, abs=1e-3)
    assert disagreement(loss.totals, quantiles(simulated() @ OWNED.T)) < 0.05
    assert loss.warnings == [] and not any("overlaps" in each for each in loss.flags)


@pytest.mark.parametrize("finished", [0, 8])
def test_co_owners_with_loads_give_what_weighing_the_draws_gives(finished):
    draws = simulated("height", True, 0, 20)
    receipt, started = 1.15 * draws[:, finished].mean(), 0.5 * draws[:, 5].mean()
    loss = predicted(
        lots=AT, loads=Loads([receipt, started], [finished, 5]), finished=finished == AT
    )
    weights = likelihood(draws[:, [finished]], receipt)
    hauled = np.bincount([finished, 5], [receipt, started], 20)
    assert disagreement(loss.totals, quantiles(draws @ OWNED.T, weights)) < 0.05
    np.testing.assert_allclose(loss.totals.hauled, OWNED @ hauled)
    lying = (draws - hauled) * (np.arange(20) != finished)
    assert disagreement(loss.totals.left, quantiles(lying @ OWNED.T, weights)) < 0.05


def test_ground_that_overlaps_on_a_shared_parcel_counts_once():
    one, other = rectangle(100, 100, 160, 140), rectangle(130, 100, 190, 140)
    loss = fitted().predict([one, one, other, other], groups="abab", fractions=[0.25, 0.75] * 2)
    whole = fitted().predict([one, other]).totals
    np.testing.assert_allclose(summary(loss.totals), summary(whole) * [0.25, 0.75, 1], rtol=1e-3)


@pytest.mark.parametrize("fractions", [[0.5, 0.4, 1], [1, 0.5, 0.5], [0, 1, 1]])
def test_fractions_must_make_whole_polygons(fractions):
    with pytest.raises(BlowdownError, match="add up to 1"):
        fitted().predict([POLYGONS[0], *POLYGONS[:2]], fractions=fractions)
