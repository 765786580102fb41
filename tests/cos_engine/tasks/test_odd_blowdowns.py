import numpy as np
import pytest
from scenes import assert_same, disagreement, placed, rectangle, summary
from shapely.geometry import GeometryCollection, LineString, MultiPolygon, Point, Polygon
from shapely.ops import unary_union

from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.tasks.warnings import (
    EXTRAPOLATED,
    NO_AREA,
    NO_DATA,
    NO_GEOMETRY,
    OVERLAPS,
    REPAIRED,
)

A, B = rectangle(230, 100, 280, 140), rectangle(260, 120, 310, 160)


def test_invalid_outlines_are_repaired_with_all_their_area_and_flagged(model):
    wings = [[(200, 100), (220, 120), (200, 140)], [(240, 100), (220, 120), (240, 140)]]
    bow_tie = placed(Polygon([(200, 100), (240, 140), (240, 100), (200, 140)]))
    for broken, meant in (
        (bow_tie, placed(MultiPolygon([Polygon(wing) for wing in wings]))),
        (MultiPolygon([A, B]), A.union(B)),
    ):
        found = model.predict([broken], names=["B7"])
        assert found.area[0] == pytest.approx(meant.area / 10_000)
        assert_same(found, model.predict([meant]), 1e-3)
        assert found.flags == [REPAIRED]
        assert found.warnings[0].endswith("repaired: B7")


def test_a_collection_counts_its_polygons_once(model):
    found = model.predict([GeometryCollection([A, B, placed(Point(5, 5))])])
    assert_same(found, model.predict([A.union(B)]), 1e-3)


def test_polygons_without_an_estimate_are_flagged_and_the_rest_finishes(scene, model, loss):
    odd = {
        NO_GEOMETRY: [None],
        NO_AREA: [Polygon(), placed(LineString([(0, 0), (9, 9)])), placed(Point(5, 5))],
        NO_DATA: [rectangle(900, 0, 1000, 50), rectangle(-90, 200, 10, 250)],
    }
    extra = [geometry for kind in odd.values() for geometry in kind]
    found = model.predict(extra + scene.blowdowns, groups=list("aaaazb") + scene.groups)
    assert found.flags[:6] == [flag for flag, kind in odd.items() for _ in kind]
    assert np.isnan([*summary(found), found.mean, found.exceeds(1)])[:, :6].all()
    assert disagreement(summary(found)[:, 6:], loss) < 1e-9
    totals = found.totals
    assert totals.names == ["a", "b", "c", "z", "Total"]
    assert totals.count.tolist() == [7, 4, 1, 1, 13]
    np.testing.assert_allclose(totals.skipped_area, [0, 0.5, 0, 0.5, 1])
    assert np.isnan(totals.median[3])
    assert disagreement(summary(totals)[:, [0, 1, 2, 4]], loss.totals) < 1e-6
    assert [warning[:10] for warning in found.warnings] == ["4 polygons", "2 polygons"]


def test_a_duplicated_polygon_is_flagged_and_counted_once(model):
    found, once = model.predict([A, A]), model.predict([A])
    assert found.flags == [OVERLAPS] * 2
    assert disagreement(found, summary(once).repeat(2, axis=1)) < 1e-3
    assert disagreement(found.totals, once) < 1e-3
    assert found.totals.area[0] == pytest.approx(0.2)


def test_each_group_and_the_grand_total_count_shared_ground_once(model):
    found = model.predict([A, B, B], groups=["x", "y", "y"])
    np.testing.assert_allclose(found.totals.area, [0.2, 0.2, 0.36])
    assert disagreement(summary(found.totals)[:, :2], summary(found)[:, :2]) < 1e-3

    # Shared ground goes to the first polygon, and the rest of the second keeps its mean height.
    parts = model.predict([A, B.difference(A)])
    shift = (found.height[1] - parts.height[1]) * model.parameters()["height"].median * 0.16
    assert disagreement(summary(found.totals)[:, 2:], summary(parts.totals) + shift) < 0.02


def test_polygons_that_only_touch_do_not_overlap(model):
    assert model.predict([A, B.difference(A)]).warnings == []


def test_means_add_up_to_the_totals_but_bounds_do_not(loss):
    np.testing.assert_allclose(
        loss.totals.mean, [*np.bincount(loss.group, loss.mean), loss.mean.sum()]
    )
    (lower, upper), (lowest, highest) = loss.interval(), loss.totals.interval()
    assert highest[-1] - lowest[-1] < 0.8 * (upper - lower).sum()


def test_a_group_is_predicted_as_the_union_of_its_polygons(scene, model, loss):
    unions = [
        unary_union([each for each, group in zip(scene.blowdowns, scene.groups) if group in names])
        for names in ("a", "b", "c", "abc")
    ]
    assert disagreement(loss.totals, model.predict(unions)) < 0.003


def test_no_group_and_a_group_called_total_get_rows_of_their_own(scene, model):
    found = model.predict(scene.blowdowns, groups=[None, "Total", np.nan, 10, 2, "", "(no value)"])
    names = ["2", "10", "(no value) (group)", "Total (group)", "(no value)", "Total"]
    assert found.totals.names == names
    assert found.totals.count.tolist() == [1, 1, 1, 1, 3, 7]


def test_groups_that_differ_only_in_case_are_one_with_a_warning(model, scene):
    found = model.predict(scene.blowdowns[:3], groups=["O'Neil", "o'neil ", "{<b>}"])
    assert found.totals.names == ["O'Neil", "{<b>}", "Total"]
    assert found.warnings[0].endswith("O'Neil")


def test_a_height_outside_the_plots_range_is_flagged(scene):
    heights = scene.heights.copy()
    heights[55:65, 57:70] = 60
    found = scene.but(heights=heights).fit().predict([A, scene.blowdowns[0]])
    assert found.flags == [EXTRAPOLATED, ""]


@pytest.mark.parametrize(
    ("polygons", "message"),
    [([], "no polygons"), ([None], "No polygon"), ([rectangle(900, 0, 950, 50)], "CRS")],
)
def test_nothing_to_estimate_is_a_plain_message(model, polygons, message):
    with pytest.raises(BlowdownError, match=message) as caught:
        model.predict(polygons)
    assert caught.value.subject == "blowdowns"
