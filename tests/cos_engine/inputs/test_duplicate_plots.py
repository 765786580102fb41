import numpy as np
import pytest
from scenes import assert_same, rectangle, summary
from shapely.affinity import translate
from shapely.ops import unary_union

QUARTERS = [rectangle(x, y, x + 11, y + 11) for x in (251, 262) for y in (121, 132)]


@pytest.mark.slow
@pytest.mark.parametrize("apart", [0, 0.001])
def test_two_plots_on_one_spot_are_merged_into_their_mean(scene, loss, apart):
    volumes = scene.volumes.copy()
    volumes[3] -= 50
    twice = scene.but(volumes=volumes).with_plots(
        [translate(scene.plots[3], apart)], [scene.volumes[3] + 50]
    )
    found = twice.loss()
    assert_same(found, loss, 1e-3)
    [warning] = found.warnings
    assert "merged: 3, 24" in warning
    assert twice.fit().predict([scene.plots[3]]).per_hectare.median == pytest.approx(
        scene.volumes[3], abs=0.5
    )


def test_a_layer_that_holds_every_plot_twice_gives_the_same(scene, loss):
    assert_same(scene.with_plots(scene.plots, scene.volumes).loss(), loss, 1e-3)


def test_plots_that_share_half_their_ground_both_count(scene):
    assert scene.with_plots([translate(scene.plots[3], 7)], [600]).fit().warnings == []


def test_a_plot_made_up_of_its_subplots_is_left_out(scene):
    subplots = scene.with_plots(QUARTERS, [560, 600, 640, 700])
    found = subplots.with_plots([unary_union(QUARTERS)], [650]).loss()
    assert_same(found, subplots.loss(), 0.005)
    [warning] = found.warnings
    assert "made up of other plots" in warning and warning.endswith("28")


def test_a_polygon_that_is_a_set_of_plots_gets_their_mean_with_no_width(scene):
    model = scene.with_plots(QUARTERS, [560, 600, 640, 700]).fit()
    loss = model.predict([unary_union(QUARTERS), unary_union(scene.plots[:3])])
    wanted = np.tile([625, scene.volumes[:3].mean()], (3, 1))
    np.testing.assert_allclose(summary(loss.per_hectare), wanted, atol=0.01)
    assert loss.exceeds(loss.mean[0] * 0.999)[0] == 1 and loss.exceeds(loss.mean[0] * 1.001)[0] == 0
