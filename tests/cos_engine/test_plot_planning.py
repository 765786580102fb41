from itertools import combinations

import numpy as np
import oracle
import pytest
from realdata import fit_gail
from scenes import CELL, LEFT, RADIUS, TOP, placed, rectangle, smooth
from shapely.geometry import Point
from shapely.ops import unary_union

from blowdown.cos_engine import BlowdownError, Options, Priors, Raster
from blowdown.studies import planner
from blowdown.studies.datasets import read_features

HALVES = ([rectangle(0, 0, 240, 360), rectangle(240, 0, 480, 300)], ["West", "East"])


def circles(plan, radius=RADIUS):
    return [Point(*centre).buffer(radius, 64) for centre in plan.centres.tolist()]


def width(loss, level=0.95):
    lower, upper = loss.totals.interval(level)
    return upper[-1] - lower[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "regions"),
    [(Options(), None), (Options(Priors()), HALVES), (Options(method="block"), HALVES)],
    ids=["automatic", "published, regions", "block, regions"],
)
def test_planned_plots_meet_every_condition(scene, options, regions):
    heights, values = scene.heights.copy(), smooth(np.random.default_rng(1), 5)
    heights[65:70, 35:], values[42:47, :35] = np.nan, np.nan
    model = scene.but(heights=heights).fit(
        predictors=[Raster(values, (LEFT, TOP), CELL)],
        regions=regions and scene.plot_regions,
        options=options,
    )
    land = [
        rectangle(-50, -50, 130, 400),
        rectangle(130, 60, 470, 340) - rectangle(270, 150, 300, 300),
    ]
    plan = model.plan_plots(
        scene.blowdowns, 30, RADIUS, min_height=20, allowed=[*land, None], regions=regions
    )
    new, taken = circles(plan), unary_union(scene.plots + scene.blowdowns)
    assert len(new) == 30 and plan.warnings == []
    assert all(unary_union(land).contains(plot) for plot in new)
    assert not any(plot.intersects(taken) for plot in new)
    assert not any(one.intersects(other) for one, other in combinations(new, 2))
    assert not regions or all(unary_union(regions[0]).contains(plot.centroid) for plot in new)
    assert all(rectangle(0, 0, 480, 360).contains(plot) for plot in new)
    cells = oracle.Cells.of(new, LEFT, TOP, CELL)
    assert cells.mean_of(np.isnan(heights + values)).max() < 2e-4
    np.testing.assert_allclose(plan.height, cells.mean_of(np.nan_to_num(heights)), rtol=1e-3)
    assert plan.height.min() >= 20
    assert (
        np.all(np.diff([plan.width, *plan.widths]) < 0) and 0 < plan.least_width < plan.widths[-1]
    )


@pytest.mark.parametrize(("method", "level"), [("cos", 0.8), ("block", 0.95)])
def test_a_plan_starts_from_the_total_that_predict_gives(scene, method, level):
    model = scene.fit(options=Options(method=method))
    polygons = [*scene.blowdowns, scene.blowdowns[0].buffer(5), scene.plots[0].buffer(4), None]
    plan, loss = model.plan_plots(polygons, 1, RADIUS, level=level), model.predict(polygons)
    assert plan.total == pytest.approx(loss.totals.median[-1], rel=1e-3)
    assert plan.width == pytest.approx(width(loss, level), rel=0.005)


@pytest.mark.slow
def test_the_choices_and_the_promise_follow_the_brute_force_variances(scene, model):
    """Each allowed patch has room for one plot, so a plan of all of them is a ranking."""
    spots = [(150, 90), (330, 180), (390, 270), (20, 180), (240, 270), (400, 90), (60, 178)]
    patches = [placed(Point(*spot).buffer(RADIUS + 0.5)) for spot in spots]
    plan = model.plan_plots(scene.blowdowns, len(spots), RADIUS, min_height=0, allowed=patches)
    new, n = circles(plan), len(scene.plots)
    assert len(new) == len(spots)

    cells = oracle.Cells.of([*scene.plots, *new, unary_union(scene.blowdowns)], LEFT, TOP, CELL)
    design = np.column_stack([np.ones(len(cells.weights)), cells.mean_of(scene.heights)])
    nodes = model._fit.posterior
    correlation = np.array([cells.correlation(each) for each in nodes.ranges])[nodes.range_index]
    joint = nodes.spatial_variance[:, None, None] * correlation + 1e9 * design @ design.T
    joint += nodes.nugget[:, None, None] * cells.overlap()

    def variances(added):
        seen = [*range(n), *(n + at for at in added)]
        with_total = joint[:, seen, -1:]
        explained = with_total * np.linalg.solve(joint[:, seen][:, :, seen], with_total)
        return joint[:, -1, -1] - explained.sum(axis=(1, 2))

    for step in range(len(new)):
        before = variances(range(step))
        gains = [
            (before - variances([*range(step), at])) @ nodes.weights for at in range(step, len(new))
        ]
        assert gains[0] > 0.95 * max(gains)
        shrunk = np.sqrt([variances(range(step + 1)), variances([])]) @ nodes.weights
        assert plan.widths[step] / plan.width == pytest.approx(shrunk[0] / shrunk[1], abs=0.005)


def test_by_default_a_plot_in_a_clearing_does_not_make_clearings_forest(scene):
    heights = scene.heights.copy()
    heights[65:70] = 0
    model = scene.but(heights=heights).with_plots([rectangle(230, 82, 246, 98)], [0]).fit()
    with pytest.raises(BlowdownError, match="no room"):
        model.plan_plots(scene.blowdowns, 1, 5, allowed=[rectangle(300, 80, 400, 100)])


def test_a_plan_says_where_room_runs_out_and_what_it_leaves_out(scene, model):
    polygons, strip = [*scene.blowdowns, rectangle(900, 0, 950, 100)], rectangle(290, 80, 350, 100)
    plan = model.plan_plots(polygons, 10, RADIUS, min_height=0, allowed=[strip])
    assert 2 <= len(plan.centres) == len(plan.widths) <= 3
    assert "0.5 ha" in plan.warnings[0] and "of the 10 plots" in plan.warnings[1]


@pytest.mark.parametrize(
    "terms",
    [
        {"min_height": 99},
        {"allowed": []},
        {"allowed": [None]},
        {"allowed": [rectangle(-90, 0, -9, 90)]},
    ],
)
def test_no_room_is_a_plain_message(scene, model, terms):
    with pytest.raises(BlowdownError, match="no room"):
        model.plan_plots(scene.blowdowns, 3, RADIUS, **terms)


@pytest.mark.slow
def test_a_patch_of_forest_on_a_sparse_raster_is_found(scene, model):
    """The only heights beside those under the blowdown are 100 m across, on 8 × 8 km."""
    heights = np.full((2000, 2000), np.nan, dtype=np.float32)
    heights[27:40, 75:88], heights[1210:1235, 825:850] = 25, 25
    plan = model.on(Raster(heights, (LEFT, TOP), CELL)).plan_plots(scene.blowdowns[3:4], 3, 15)
    assert len(plan.centres) == 3


@pytest.mark.slow
def test_gails_raster_has_no_room_for_a_plot_of_its_size(data):
    """It has heights only close around its plots and blowdowns."""
    blowdowns = read_features(data / "gail/blowdowns.gpkg")["geometry"]
    with pytest.raises(BlowdownError, match="no room"):
        fit_gail(data).plan_plots(blowdowns, 3, 20)


def test_blowdowns_outside_all_regions_are_refused(scene):
    with pytest.raises(BlowdownError, match="outside all regions"):
        west = (HALVES[0][:1], ["West"])
        scene.fit(regions=scene.plot_regions).plan_plots(scene.blowdowns, 3, RADIUS, regions=west)


@pytest.mark.parametrize(("count", "radius"), [(0, 9), (3, 0), (3, np.nan)])
def test_no_plots_or_no_radius_are_refused(scene, model, count, radius):
    with pytest.raises(BlowdownError, match="at least one plot"):
        model.plan_plots(scene.blowdowns, count, radius)


@pytest.mark.slow
def test_planned_plots_beat_other_layouts_as_promised_and_stay_calibrated():
    outcomes = planner.run(landscape=0, storms=3, layouts=2)
    widths = planner.mean_widths(outcomes)
    assert widths["Planned"] < min(widths["Best random"], widths["Grid"])
    assert widths["Promised"] == pytest.approx(widths["Planned"], rel=0.15)
    assert np.mean([each.polygons_held for each in outcomes]) == pytest.approx(0.95, abs=0.05)
    polygons, said, seen = planner.reliability(outcomes)
    assert np.all(np.abs(said - seen) < 3 * np.sqrt(said * (1 - said) / polygons) + 1 / polygons)
