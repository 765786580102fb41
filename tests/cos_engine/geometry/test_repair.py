import pytest
from shapely.geometry import GeometryCollection, Point, Polygon, box

from blowdown.cos_engine.geometry import repair


@pytest.mark.parametrize(
    ("ring", "area"),
    [
        ([(0, 0), (2, 2), (2, 0), (0, 2)], 2),  # a bow-tie
        ([(0, 0), (4, 0), (4, 3), (1, 3), (1, 1), (3, 1), (3, 4), (0, 4)], 15),  # a loop within
        ([(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 2), (2, 2), (2, 1)], 14),  # a hole by a pinch
        ([(0, 0), (2, 0), (5, 0), (2, 0), (2, 2), (0, 2)], 4),  # a spike
        ([(0, 0), (2, 0), (2, 2), (0, 2)] * 2, 4),  # twice around
        ([(0, 0), (1, 1), (2, 2)], 0),
    ],
)
def test_repair_needs_no_make_valid_and_loses_no_ground(ring, area):
    outlines, _ = repair.read_polygons([Polygon(ring)])
    assert outlines.areas[0] == pytest.approx(area) and outlines.shape(0).is_valid


def test_a_collection_is_repaired_only_if_its_polygons_overlap():
    shapes = [GeometryCollection([Point(9, 9), box(0, 0, 2, 2), box(x, 0, 5, 2)]) for x in (3, 1)]
    outlines, repaired = repair.read_polygons(shapes)
    assert (outlines.areas.tolist(), repaired.tolist()) == ([8, 10], [False, True])
