"""Species and value, which are fits of their own."""

import numpy as np
import pytest
from scenes import disagreement, forest, summary
from simulation import (
    DAMAGE,
    GROUPS,
    POLYGONS,
    SUMS,
    mixed,
    predicted,
)

from blowdown.cos_engine import BlowdownError, Model


def test_each_species_is_a_fit_of_its_own_and_the_parts_add_up(tmp_path):
    (model, species), assumed = mixed(), {"groups": GROUPS, "damage": [60] * 20, "growth": 5}
    model.save(tmp_path / "model.json")
    totals = (
        Model.load(tmp_path / "model.json").on(forest().raster).predict(POLYGONS, **assumed).totals
    )
    assert list(totals.species) == ["spruce", "beech", "yew", "(other)"]
    for name in ("spruce", "beech"):
        alone = forest().but(volumes=species[name]).fit().predict(POLYGONS, **assumed)
        assert disagreement(totals.species[name], alone.totals) < 0.005
    assert not summary(totals.species["yew"]).any()
    np.testing.assert_allclose(sum(each.part for each in totals.species.values()), totals.median)


def test_species_that_exceed_the_volume_are_refused(scene):
    with pytest.raises(BlowdownError, match="add up to more"):
        scene.fit(species={"a": scene.volumes, "b": 0.05 * scene.volumes})


def test_the_value_is_a_price_times_the_harvest_or_a_fit_of_its_own():
    model, species = mixed()
    loss = model.predict(POLYGONS, harvest_factor=0.8, prices="85,5")
    np.testing.assert_allclose(summary(loss.value), 0.8 * 85.5 * summary(loss))
    np.testing.assert_allclose(summary(loss.totals.harvest), 0.8 * summary(loss.totals))
    assumed = {"damage": DAMAGE, "harvest_factor": 0.8}
    loss = model.predict(POLYGONS, prices="Spruce=90; beech=50; yew=1", **assumed)
    worth = forest().but(volumes=90 * species["spruce"] + 50 * species["beech"]).fit()
    wanted = worth.predict(POLYGONS, **assumed)
    assert disagreement(loss.value, wanted.harvest) < 0.005
    assert disagreement(loss.totals.value, wanted.totals.harvest) < 0.01
    assert loss.warnings[0].endswith("leaves it out: (other)")
    for prices in ("oak=3", "85 €", "-4"):
        with pytest.raises(BlowdownError, match="price"):
            model.predict(POLYGONS, prices=prices)


def test_receipts_narrow_species_and_value_and_their_means_add_up():
    assumed = {"prices": "spruce=90; 50", "shared_error": 30, "groups": GROUPS}
    hauled = np.where(np.arange(20) % 4, np.nan, np.linspace(0.8, 1.4, 20) * predicted().median)
    before, after = (mixed()[0].predict(POLYGONS, hauled=h, **assumed) for h in (None, hauled))
    for part in (lambda totals: totals.value, lambda totals: totals.species["beech"]):
        old, new = (np.ptp(part(each.totals).interval(), axis=0) for each in (before, after))
        assert new[-1] < 0.8 * old[-1]
    means = np.array([each.mean for each in after.totals.species.values()])
    np.testing.assert_allclose(means.sum(axis=0), after.totals.mean, rtol=1e-6)
    np.testing.assert_allclose(means[:, :-1].sum(axis=1), means[:, -1], rtol=1e-6)
    np.testing.assert_allclose(after.totals.value.mean, SUMS @ after.value.mean, rtol=1e-6)
