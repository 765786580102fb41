"""Slips that show only in a tree list as a whole, and honest lists that resemble them."""

import numpy as np
import pytest

from blowdown.cos_engine import BlowdownError, plot_volumes
from blowdown.cos_engine.frontend import Rank
from blowdown.studies import tree_lists as study
from blowdown.studies.tree_lists import rows_of

ROWS = np.arange(120)
DBH = np.random.default_rng(3).lognormal(np.log(31), 0.3, 120).round(1)
HEIGHT = (1.3 + (DBH / (1.5 + 0.17 * DBH)) ** 2).round(1)
CLEAN = {
    "plots": range(6),
    "tree_plots": ROWS // 20,
    "dbh": DBH,
    "height": HEIGHT,
    "species": np.full(120, "Fi"),
    "fields": {"Baum-Nr.": ROWS % 20},
    "radius": 12.62,
}
VOLUMES = (0.5 * (DBH / 2) ** 2 * HEIGHT / 12.62**2).reshape(6, 20).sum(axis=1)
numbered_or_not = pytest.mark.parametrize("clean", [CLEAN, {**CLEAN, "fields": {}}])


def codes(trees, **changes):
    return [each.code for each in plot_volumes(**{**trees, **changes}).warnings]


def assert_cured(trees, code, cures):
    sums = plot_volumes(**trees)
    assert [each.code for each in sums.warnings if each.rank == Rank.GRAVE] == [code]
    assert sums.cures == cures
    cured = plot_volumes(**trees, **cures)
    assert cured.volume == pytest.approx(VOLUMES) and cured.warnings == []


def with_field(trees, name, cells):
    return {**trees, "fields": {**trees["fields"], name: np.array(cells, dtype=object)}}


def two_visits(clean):
    trees = rows_of(clean, np.tile(ROWS, 2))
    return {**trees, "dbh": np.append(DBH, DBH - 2 - ROWS % 3 / 2)}


@pytest.mark.parametrize(
    ("unit", "per_cm"),
    {"mm": 10, "m": 0.01, "in": 1 / 2.54, "girth_cm": np.pi, "girth_m": np.pi / 100}.items(),
)
def test_the_diameters_unit_is_named_and_converted(unit, per_cm):
    assert_cured({**CLEAN, "dbh": DBH * per_cm}, "trees.diameter_unit", {"dbh_unit": unit})


def test_feet_are_named_and_converted_and_decimetres_refused():
    trees = {**CLEAN, "height": HEIGHT / 0.3048}
    assert_cured(trees, "trees.height_unit", {"height_unit": "ft"})
    cures = {"dbh_unit": "in", "height_unit": "ft"}
    assert_cured({**trees, "dbh": DBH / 2.54}, "trees.diameter_unit", cures)
    with pytest.raises(BlowdownError, match="heights in decimetres"):
        codes(CLEAN, height=HEIGHT * 10)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"radius": 4}, "trees.unlikely_density"),
        ({"radius": 50}, "trees.unlikely_density"),
        ({"dbh": HEIGHT, "height": DBH}, "trees.fields_exchanged"),
        ({"dbh": np.where(ROWS < 20, np.pi, 1) * DBH}, "plots.other_unit"),
        ({"dbh": np.where(ROWS < 60, np.pi, 1) * DBH}, "plots.other_unit"),
        ({"dbh": np.where(DBH > 45, np.pi, 1) * DBH}, "trees.some_girths"),
        ({"volume": DBH**2 * HEIGHT / 26}, "trees.volume_unit"),
        ({"dbh": DBH / 2.54, "baf": 2}, "trees.diameter_unit"),
        ({"dbh": DBH / 2.54, "circles": {0: 4, 15: 12.62}}, "trees.diameter_unit"),
    ],
)
def test_a_forest_that_cannot_exist_is_named(changes, code):
    assert code in codes(CLEAN, **changes)


@pytest.mark.parametrize("code", [99, 999, 88, 9.9])
@pytest.mark.parametrize("measured", [ROWS % 3 > 0, ROWS % 5 == 0])
def test_a_repeated_height_far_from_the_curve_is_a_code(code, measured):
    sums = plot_volumes(**{**CLEAN, "height": np.where(measured, HEIGHT, code)})
    assert sums.volume == pytest.approx(VOLUMES, rel=2e-3)
    assert [each.code for each in sums.warnings] == ["trees.height_code"]


@pytest.mark.parametrize(
    "changes", [{}, {"species": None, "height": np.where(ROWS < 40, 0, HEIGHT)}]
)
@pytest.mark.parametrize("nothing", [np.nan, 0, 999, -999])
def test_plots_whose_trees_have_no_diameters_have_no_value(nothing, changes):
    sums = plot_volumes(**{**CLEAN, "dbh": np.where(ROWS < 40, nothing, DBH), **changes})
    assert sums.volume == pytest.approx([np.nan, np.nan, *VOLUMES[2:]], nan_ok=True)
    assert (sums.warnings[-1].code, sums.warnings[-1].features) == ("plots.unmeasured", ("0", "1"))


@pytest.mark.parametrize(
    ("remark", "volume"), [("keine Bäume", 0), ("NA", 0), ("not measured", np.nan)]
)
def test_a_row_without_sizes_marks_a_bare_or_an_unmeasured_plot(remark, volume):
    sums = plot_volumes("ab", "ab", [None, 30], [None, 25], [remark, "Fi"], baf=4)
    assert sums.volume == pytest.approx([volume, 50], nan_ok=True)


@numbered_or_not
@pytest.mark.parametrize(
    "rows", [np.tile(ROWS, 2), np.tile(ROWS, 3), ROWS.repeat(2), np.append(ROWS, ROWS[33:47])]
)
def test_repeated_rows_are_named_and_counted_once(clean, rows):
    assert_cured(rows_of(clean, rows), "trees.repeated_rows", {"repeats_once": True})


def test_trees_that_are_equal_by_chance_stay_when_repeats_go():
    trees = {**CLEAN, "dbh": 2 * (DBH / 2).round(), "height": np.full(120, 24), "fields": {}}
    assert codes(trees) == []
    once = plot_volumes(**rows_of(trees, np.tile(ROWS, 2)), repeats_once=True)
    assert once.volume == pytest.approx(plot_volumes(**trees).volume)


def test_stems_that_share_a_number_are_no_repeats_or_visits():
    trees = {**CLEAN, "dbh": DBH.round(-1), "height": np.full(120, 24)}
    assert codes(with_field(trees, "Baum-Nr.", ROWS // 2)) == []


@numbered_or_not
@pytest.mark.parametrize(
    ("name", "now", "then"),
    [
        ("year", 2023, 2013),
        ("Datum", "02.06.2023", "14.05.2013"),
        ("when", "2022-11-05T10:00:00", "2022-03-01"),
        ("date", "6/2/23", "5/14/13"),
        ("Inventur", "BWI 4", "BWI 3"),
        ("census", "II", "I"),
    ],
)
def test_the_latest_visit_is_found(clean, name, now, then):
    trees = with_field(two_visits(clean), name, [now] * 120 + [then] * 120)
    assert_cured(trees, "trees.several_visits", {"latest_visit": True})


@numbered_or_not
def test_visits_without_a_date_are_named(clean):
    assert codes(two_visits(clean)) == ["trees.remeasured"]


@pytest.mark.parametrize(
    ("name", "living", "dead"),
    [
        ("state", "alive", "felled"),
        ("Zustand", "stehend", "fehlt"),
        ("état", "vivant", "mort"),
        ("note", None, "standing dead"),
        ("status", "L", "D"),
        ("tot", "", "x"),
        ("alive", 1, 0),
        ("STATUSCD", 1, 2),
    ],
)
def test_dead_trees_are_named_and_left_out(name, living, dead):
    trees = rows_of(CLEAN, np.append(ROWS, ROWS[::5]))
    trees = with_field(trees, "Baum-Nr.", range(144))
    trees["dbh"][120:] += 0.05
    trees = with_field(trees, name, [living] * 120 + [dead] * 24)
    assert_cured(trees, "trees.dead", {"living_only": True})


def test_codes_for_the_trees_state_are_named():
    assert codes(with_field(CLEAN, "status", 1 + ROWS % 2)) == ["trees.state_codes"]


@numbered_or_not
@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("year", 2018 + ROWS // 20),
        ("year", np.where(DBH > 33, 1950, 1985)),
        ("date", np.where(ROWS % 20 < 9, "31.12.2022", "02.01.2023")),
        ("date", np.where(ROWS % 20 < 9, "6/4/2023", "6/5/2023")),
        ("note", np.where(ROWS % 4, "", "dead top")),
        ("crown", np.where(ROWS % 4, "green", "dead")),
        ("height_source", np.where(ROWS % 4, "measured", "missing")),
        ("state", np.where(ROWS < 60, "RI", "MA")),
    ],
)
def test_other_columns_raise_no_alarm(clean, name, cells):
    assert codes(with_field(clean, name, cells)) == []


def test_a_plot_whose_id_became_anothers_as_a_number_is_named():
    assert "plots.merged_ids" in codes(CLEAN, plots=["1.1", "1.10"], tree_plots=[1.1] * 120)
    sums = plot_volumes(["1.1", "1.10"], ["1.10", "1.1", "1.1"], 30, 25, baf=4)
    assert sums.trees.tolist() == [2, 1] and sums.warnings == []


@pytest.mark.slow
def test_honest_lists_seldom_get_a_warning():
    runs = [study.warnings_of(each) for _, lists in study.honest_lists(30) for each in lists]
    assert np.mean([bool(run) for run in runs]) < 0.01


@pytest.mark.parametrize(
    ("name", "living", "dead"),
    [
        ("notes", "", "not found"),
        ("Anm", "", "Stock"),
        ("Vitalität", "L", "T"),
        ("decay_cl", "", 3),
    ],
)
def test_dead_trees_are_found_in_remarks_and_classes(name, living, dead):
    trees = with_field(CLEAN, name, [dead if row % 5 == 0 else living for row in ROWS])
    assert codes(trees) == ["trees.dead"]


def test_dates_under_the_german_for_day_are_no_tags():
    trees = with_field(two_visits(CLEAN), "Tag", ["2023-05-02"] * 120 + ["2013-09-14"] * 120)
    assert_cured(trees, "trees.several_visits", {"latest_visit": True})


def test_a_crews_name_and_years_of_planting_are_no_slips():
    assert codes(with_field(CLEAN, "crew", np.where(ROWS < 40, "Mort", "Anna"))) == []
    assert codes(with_field(CLEAN, "year", np.where(ROWS % 2, 1940, 1965))) == []
