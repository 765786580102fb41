import json
import re

import numpy as np
import pytest
from scenes import CELL, LEFT, TOP, assert_same, disagreement
from shapely.affinity import translate

from blowdown.cos_engine import BlowdownError, Model, Options, Priors, Raster
from blowdown.cos_engine.frontend import map_stock
from blowdown.studies import damaged_files

FAR = 4000 * 100.0
NAMES = [f"Plot-{index}" for index in range(24)]


def saved(scene, path, portable, options=Options(canopy="structure")):
    spruce = np.linspace(0.2, 0.9, 24) * scene.volumes
    model = scene.fit(options=options, names=NAMES, species={"spruce": spruce})
    model.save(path, portable=portable)
    return model


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "split"),
    [
        (Options(), 1),
        (Options(canopy="structure"), 1),
        (Options(canopy="structure"), 2),
        (Options(Priors(), "matern32"), 2),
    ],
)
def test_it_predicts_as_the_full_model_does_far_from_every_plot(scene, tmp_path, options, split):
    full = saved(scene, tmp_path / "model.json", True, options)
    Model.load(tmp_path / "model.json").save(tmp_path / "again.json")
    heights = Raster(
        scene.heights.repeat(split, 0).repeat(split, 1), (LEFT + FAR, TOP), CELL / split
    )
    polygons = [translate(each, FAR) for each in scene.blowdowns]
    priced = {"prices": "spruce=90; 80", "harvest_factor": 1}
    found, wanted = (
        model.on(heights).predict(polygons, groups=scene.groups, **priced)
        for model in (Model.load(tmp_path / "again.json"), full)
    )
    assert_same(found, wanted, 1e-4)
    assert disagreement(found.totals.species["spruce"], wanted.totals.species["spruce"]) < 1e-4
    assert options.priors or disagreement(found.totals.value, wanted.totals.value) < 0.1
    assert all("25%" in loss.warnings[-1] for loss in (found, wanted))


@pytest.mark.slow
def test_it_gives_draws_a_map_a_plan_and_learns_from_receipts(scene, tmp_path):
    saved(scene, tmp_path / "model.json", True)
    model = Model.load(tmp_path / "model.json").on(scene.raster)
    loss = model.predict(scene.blowdowns, shared_error=25)
    assert loss.warnings == [] and model.parameters()["height"].lower > 0
    total = np.quantile(loss.draws(20_000).sum(axis=1), [[0.5], [0.025], [0.975]])
    assert disagreement(total, loss.totals) < 0.03
    assert np.isfinite(next(map_stock(model, 40.0)[1]).median).all()
    assert np.all(np.diff(model.plan_plots(scene.blowdowns, 3, 9).widths) < 0)
    hauled = np.where(np.isin(range(7), [0, 3]), 1.2 * loss.median, np.nan)
    after = model.predict(scene.blowdowns, shared_error=25, hauled=hauled).totals
    assert after.median == pytest.approx(1.2 * loss.totals.median, rel=0.06)
    assert np.ptp(after.interval()) < 0.6 * np.ptp(loss.totals.interval())
    with pytest.raises(BlowdownError, match="no plots"):
        model.cross_validate()


def test_the_file_holds_nothing_of_any_plot(scene, tmp_path):
    scene = scene.but(volumes=scene.volumes * np.where(np.arange(24) == 3, 10, 1))
    assert "Plot-3" in saved(scene, tmp_path / "model.json", True).warnings[0]
    text = (tmp_path / "model.json").read_text()
    assert "Plot-" not in text
    sealed = json.dumps(json.loads(text)["portable"])
    numbers = np.array(re.findall(r"-?\d+\.?\d*(?:e-?\d+)?", sealed), dtype=float)
    secrets = [*scene.volumes, *(xy for each in scene.centres for xy in each.coords[0]), LEFT, TOP]
    assert np.abs(numbers[:, None] - secrets).min() > 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("portable", [False, True])
def test_a_strangers_file_gives_a_result_or_a_plain_refusal(tmp_path, portable):
    assert set(damaged_files.outcomes(tmp_path / "model.json", portable, 10)) == {
        "finite",
        "refused",
    }
