"""The load book: which loads count, which are receipts, and what is still lying."""

import numpy as np
import pytest
from scenes import blob, disagreement, rectangle, summary
from shapely.geometry import MultiPolygon, Point, box
from simulation import (
    DAMAGE,
    POLYGONS,
    SUMS,
    fitted,
    likelihood,
    predicted,
    quantiles,
    simulated,
)

from blowdown.cos_engine import BlowdownError, Loads
from blowdown.cos_engine.base.cells import dates_of
from blowdown.cos_engine.frontend import Rank, read_polygons
from blowdown.cos_engine.geometry.nearest import nearest_polygons

LOTS = [None, "A", "A", "B", "B", "B", None, None, "007", *[None] * 11]
FINISHED = [each == "A" for each in LOTS]


def salvaged(volumes, lots, finished=FINISHED, **columns):
    loads = Loads(volumes, lots, **columns)
    return predicted(lots=LOTS, loads=loads, finished=finished, harvest_factor=0.8)


def said(loss):
    return {each.code: each for each in loss.warnings}


@pytest.fixture(scope="module")
def harvest():
    """The median harvest of the lots A, B and 007."""
    median = predicted(harvest_factor=0.8).harvest.median
    return median[1:3].sum(), median[3:6].sum(), median[8]


def test_loads_with_damage_and_growth_give_what_weighing_the_draws_gives():
    draws = 0.8 * simulated("height", True, 12, 25)
    of_a, of_b = draws[:, 1:3].sum(axis=1), draws[:, 3:6].sum(axis=1)
    a, b, c = 1.1 * of_a.mean(), 0.4 * of_b.mean(), 0.3 * draws[:, 8].mean()
    loads = Loads([a / 4, b / 2, 3 * a / 4, b / 2, c], ["A", "b", "A", "B ", 7])
    assumed = {"damage": DAMAGE, "growth": 12, "shared_error": 25, "harvest_factor": 0.8}
    loss = predicted(lots=LOTS, loads=loads, finished=FINISHED, **assumed)
    weights, salvage = likelihood(of_a[:, None], a), loss.salvage

    assert loss.warnings == []
    assert salvage.state[:9] == [
        "open",
        *["finished"] * 2,
        *["started"] * 3,
        "open",
        "open",
        "started",
    ]
    assert disagreement(loss.totals.harvest, quantiles(draws @ SUMS.T, weights)) < 0.05
    lying = (draws - salvage.hauled) @ (SUMS * ~np.array(FINISHED)).T
    assert disagreement(loss.totals.left, quantiles(lying.clip(0), weights)) < 0.05
    median, lower, upper = quantiles(of_b[:, None] - b, weights)[:, 0]
    assert abs(salvage.left[3:6].sum() - median) < 0.05 * (upper - lower)
    np.testing.assert_allclose(salvage.hauled[3:6] / b, draws[:, 3:6].mean(0) / of_b.mean(), 0.02)
    np.testing.assert_allclose(loss.totals.hauled, SUMS @ salvage.hauled)
    assert loss.totals.hauled[-1] == pytest.approx(a + b + c)
    np.testing.assert_allclose(
        salvage.left[[0, 1, 8]], loss.harvest.median[[0, 1, 8]] * [1, 0, 1] - [0, 0, c]
    )


def test_a_finished_lots_loads_are_its_receipt(harvest):
    by_loads = salvaged([harvest[0] / 2] * 2, "AA")
    hauled = [harvest[0] if at == 1 else None for at in range(20)]
    by_field = predicted(lots=LOTS, hauled=hauled, harvest_factor=0.8)
    for of in (lambda it: it, lambda it: it.totals, lambda it: it.totals.left):
        np.testing.assert_allclose(summary(of(by_loads)), summary(of(by_field)), rtol=1e-9)
    assert by_field.salvage.state == by_loads.salvage.state


@pytest.mark.parametrize("finished", [None, [at == 1 for at in range(20)]], ids=["none", "half"])
def test_the_loads_of_a_started_lot_change_no_estimate(harvest, finished):
    loss, plain = salvaged([harvest[0] / 2], "A", finished), predicted(harvest_factor=0.8)
    np.testing.assert_allclose(summary(loss.totals), summary(plain.totals), rtol=1e-9)
    lying = summary(plain.totals.harvest)[:, -1] - harvest[0] / 2
    np.testing.assert_allclose(summary(loss.totals.left)[:, -1], lying)
    assert loss.totals.left.exceeds(lying[0])[-1] == pytest.approx(0.5, abs=1e-4)
    assert loss.receipts is None and loss.warnings == []


def test_marks_also_tell_which_hauled_volumes_are_receipts(harvest):
    hauled = [{1: harvest[0], 3: harvest[1] / 2}.get(at) for at in range(20)]
    loss = predicted(lots=LOTS, hauled=hauled, finished=FINISHED, harvest_factor=0.8)
    same = salvaged([harvest[0], harvest[1] / 2], "AB")
    np.testing.assert_allclose(summary(loss.totals.left), summary(same.totals.left))
    assert loss.receipts.names == ["A"] and loss.salvage.state == same.salvage.state


def test_a_lot_that_yielded_too_much_is_named_and_takes_nothing_from_others(harvest):
    loss = salvaged([5 * harvest[1], 0.9 * harvest[2]], ["B", "007"], None)
    assert said(loss)["lots.overdrawn"].features == ("B",)
    assert np.all(loss.salvage.left[3:6] == 0)
    assert loss.totals.left.median[-1] == pytest.approx(loss.salvage.left.sum(), rel=0.02)
    alone = fitted().predict(POLYGONS[3:6], lots="BBB", loads=Loads([5 * harvest[1]], "B"))
    assert np.all(summary(alone.totals.left) == 0)


def test_a_finished_lot_without_loads_is_named_and_no_longer_lies(harvest):
    loss, plain = salvaged([], []), predicted(harvest_factor=0.8)
    assert said(loss)["lots.finished_without_loads"].features == ("A",)
    assert loss.receipts is None and loss.totals.hauled[-1] == 0
    lying = plain.totals.harvest.mean[-1] - plain.harvest.mean[1:3].sum()
    assert loss.totals.left.mean[-1] == pytest.approx(lying)


def test_no_load_is_dropped_in_silence():
    rows = {
        2: (10, "B", "t1", "2025-03-01"),
        3: (10, "B", "T1", "2025-03-01"),  # entered twice
        4: (11, "B", "t2", "2.3.2025"),
        5: (12, "B", "t2", "soon"),
        6: (None, "B", "t3", None),
        7: (3.5, "Z", "t4", None),
        8: (2, "", "t5", None),
        9: (-1, "B", "", "1.3.2025"),
        10: (10, "B", "", "3.3.2025"),
        11: (10, "B", "-", "3.3.2025"),
    }
    volumes, lots, ids, dates = zip(*rows.values())
    loss = salvaged(volumes, lots, None, ids=ids, dates=dates, rows=list(rows))
    found = {code: each.features for code, each in said(loss).items() if "loads." in code}
    assert found == {
        "loads.no_volume": ("6",),
        "loads.repeated": ("3",),
        "loads.reused_id": ("t2 (4, 5)",),
        "loads.unknown_lot": ("7",),
        "loads.nowhere": ("8",),
        "loads.negative": ("9",),
        "loads.no_date": ("5",),
    }
    assert "3.5" in said(loss)["loads.unknown_lot"] and "Z" in said(loss)["loads.unknown_lot"]
    assert loss.totals.hauled[-1] == pytest.approx(52)
    assert loss.salvage.days.astype(str).tolist() == ["2025-03-01", "2025-03-02", "2025-03-03"]
    assert loss.salvage.hauled_by_day.tolist() == [9, 20, 52]


def test_a_slipped_decimal_mark_or_year_is_named_among_lorries_but_not_among_stems():
    random, dates = np.random.default_rng(1), ["1.3.2025"] * 29 + ["1.3.2091"]
    lorries, stems = random.uniform(1.2, 1.6, 30), random.lognormal(-3, 1, 2000)
    lorries[7] *= 10
    found = said(salvaged(lorries, "B" * 30, None, dates=dates))
    assert (found["loads.outlier"].features, found["loads.no_date"].features) == (("7",), ("29",))
    assert "loads.outlier" not in said(salvaged(stems, "B" * 2000, None))


def test_lots_are_matched_loosely_where_that_leaves_no_doubt():
    loads = Loads([1, 2, 4, 0.5], ["lot1", "LOT 02", "1.10", "11.0"])
    loss = fitted().predict(POLYGONS[:3], lots=["Lot 1", "Lot 2", "1.10"], loads=loads)
    assert loss.salvage.hauled.tolist() == [1, 2, 4]


def test_to_match_few_of_the_loads_is_grave():
    assert said(salvaged([10, 10], "BZ", None))["loads.unknown_lot"].rank == Rank.GRAVE


def test_a_load_without_a_lot_belongs_to_the_nearest_blowdown_within_30_m():
    polygons = [rectangle(100, 100, 140, 140), rectangle(180, 100, 220, 140)]
    x, y = polygons[0].bounds[0], polygons[0].centroid.y
    positions = [(x + step, y) for step in (20, 59, 61, 149.9, 150.1, 20)] + [(np.nan, np.nan)]
    loads = Loads([1, 2, 4, 8, 0.5, 0.25, 0.125], [*[None] * 5, "b", None], positions)
    loss = fitted().predict(polygons, names="ab", loads=loads, harvest_factor=1)
    assert loss.salvage.hauled.tolist() == [3, 12.25]
    assert said(loss)["loads.nowhere"].features == ("4", "6")


def test_the_nearest_polygon_is_the_one_that_shapely_finds():
    random = np.random.default_rng(3)
    shapes = [blob(random, *random.uniform(0, 900, 2), size) for size in (8, 30, 60, 200, 15, 90)]
    left, _, _, top = shapes[3].bounds
    ring = box(left - 500, top, left, top + 500).difference(
        Point(left - 250, top + 250).buffer(150)
    )
    shapes += [MultiPolygon([ring, box(left, top + 600, left + 5, top + 605)])]
    corners = np.array([each.bounds for each in shapes])
    xy = random.uniform(corners[:, :2].min(0) - 50, corners[:, 2:].max(0) + 50, (1500, 2))
    distances = np.array([[each.distance(Point(*at)) for each in shapes] for at in xy])
    wanted = np.where(distances.min(axis=1) <= 30, distances.argmin(axis=1), -1)
    assert len(set(wanted)) > 6
    assert nearest_polygons(read_polygons(shapes)[0], xy, 30).tolist() == wanted.tolist()


def test_a_polygon_without_an_estimate_keeps_its_loads():
    polygons = [POLYGONS[0], rectangle(-900, 0, -850, 50)]
    loads = Loads([5, 70], "ab")
    loss = fitted().predict(polygons, names="ab", loads=loads, finished="0x", harvest_factor=1)
    assert loss.totals.hauled[-1] == 75 and "lots.without_estimate" in said(loss)
    assert loss.totals.left.median[-1] == pytest.approx(loss.median[0] - 5)


def test_the_spruce_that_is_lying_is_that_of_its_own_fit(scene):
    east = np.array([each.centroid.x for each in scene.plots])
    spruce = scene.volumes * (0.1 + 0.8 * (east - east.min()) / np.ptp(east))
    model = scene.fit(species={"Fichte": spruce})
    salvage = model.predict(POLYGONS, finished=[0] * 20).salvage
    totals = model.predict(POLYGONS, groups=range(20)).totals
    shares = (totals.species["Fichte"].mean / totals.mean)[:-1]
    assert np.ptp(shares) > 0.3
    np.testing.assert_allclose(salvage.spruce_left / salvage.left, shares, rtol=1e-3)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"hauled": [1] * 20, "loads": Loads([1], "A")}, "twice"),
        ({"finished": ["half", *[""] * 19]}, "Polygon 0 has “half”"),
        ({"loads": Loads([1, -2], "AA")}, "less than 0: A"),
        ({"loads": Loads([1, 2], "A")}, "1 values for 2"),
    ],
)
def test_what_cannot_work_is_refused(given, reason):
    with pytest.raises(BlowdownError, match=reason):
        predicted(lots=LOTS, **given)


@pytest.mark.parametrize(
    "cells",
    [
        ["3/1/2025", "3/2/2025"],
        ["1/3/25", "2/3/25"],
        [20250301, "2025/3/2"],
        ["1. März 2025", "Mar 2, 2025"],
    ],
)
def test_dates_are_read_in_any_style_and_as_they_lie_closest(cells):
    assert dates_of(cells).astype(str).tolist() == ["2025-03-01", "2025-03-02"]
