import numpy as np
import pytest
from scenes import assert_same

from blowdown.cos_engine import BlowdownError


def loss_with(scene, plot_regions, blowdown_regions):
    return scene.fit(regions=plot_regions).predict(scene.blowdowns, regions=blowdown_regions)


def respelt(regions, spellings):
    return [spellings[name][at % len(spellings[name])] for at, name in enumerate(regions)]


@pytest.mark.parametrize(
    "spellings",
    [
        {"West": ["Laas", "laas ", "LAAS"], "East": ["Plöcken", "PLÖCKEN", "Plo\u0308cken"]},
        {"West": [1, "1", 1.0], "East": [np.int64(2), " 2", np.float32(2)]},
    ],
)
def test_spellings_of_a_region_are_one_region(scene, spellings):
    clean = (scene.plot_regions, scene.blowdown_regions)
    found = loss_with(scene, *(respelt(each, spellings) for each in clean))
    assert_same(found, loss_with(scene, *clean), 1e-6)


def test_one_region_is_one_slope(scene, model):
    assert_same(loss_with(scene, ["a"] * 24, ["a"] * 7), model.predict(scene.blowdowns), 1e-9)


def test_a_plot_without_a_region_is_left_out_and_named(scene):
    [warning] = scene.fit(regions=[None, *scene.plot_regions[1:]]).warnings
    assert "no region" in warning and warning.endswith("0")


@pytest.mark.parametrize(("stranger", "named"), [("North", "North"), (None, "(empty)")])
def test_a_blowdown_in_a_region_without_plots_is_refused(scene, stranger, named):
    with pytest.raises(BlowdownError) as caught:
        loss_with(scene, scene.plot_regions, [stranger, *scene.blowdown_regions[1:]])
    assert named in str(caught.value) and "East, West" in str(caught.value)


def test_a_model_with_regions_needs_them_for_the_blowdowns(scene):
    with pytest.raises(BlowdownError, match="slope per region"):
        loss_with(scene, scene.plot_regions, None)


def test_a_region_for_every_plot_is_refused(scene):
    with pytest.raises(BlowdownError, match="fewer regions"):
        scene.fit(regions=range(24))
