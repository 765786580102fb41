"""Cutting the blowdowns by parcels, and sharing the pieces among their owners."""

import numpy as np
import pytest
from qgis.core import QgsGeometry

import qgis_scene as scene
from qgis_scene import BLOWDOWNS, PLOTS, box, memory

WEST, EAST = box(0, 0, 110, 600), box(110, 0, 490, 600)


@pytest.fixture(scope="module")
def owned(estimate):
    def ran(*parcels, **more):
        keys = ("wkt", "who", "share")
        rows = [{**dict(zip(keys, it)), "gnr": f"{at}/1"} for at, it in enumerate(parcels, 7)]
        return estimate(GROUP_FIELD=None, PARCELS=memory(rows), OWNER_FIELD="who", **more)

    return ran


def by_owner(ran, field="loss_mean"):
    return {row["name"]: row[field] for row in ran.rows("TOTALS")}


def assert_same_total(cut, whole):
    assert scene.gap(cut.rows("TOTALS")[-1:], whole.rows("TOTALS")[-1:]) < 0.02


@pytest.mark.parametrize("canopy", [0, 1])
def test_a_polygon_cut_by_narrow_parcels_keeps_its_total_and_interval(estimate, owned, canopy):
    storm = memory([{"wkt": box(100, 100, 240, 100), "damage": "20-100", "owner": "A"}])
    given = {"BLOWDOWNS": storm, "DAMAGE_FIELD": "damage", "CANOPY": canopy}
    cut = owned(*((box(100 + 5 * at, 0, 5, 600), f"O{at}") for at in range(48)), **given)
    assert len(cut.rows()) == 48 and cut.warnings == []
    assert_same_total(cut, estimate(**given))
    *parts, whole = cut.column("loss_part", "TOTALS")
    assert sum(parts) == pytest.approx(whole) and whole == cut.results["TOTAL"]


def test_a_dissolved_storm_with_many_vertices_gives_what_its_parts_give(owned):
    round_ones = [
        QgsGeometry.fromWkt(f"POINT({scene.at(x, 200)})").buffer(50, 600) for x in (100, 300)
    ]
    parts, one = (
        owned(
            (WEST, "A"), (EAST, "B"), BLOWDOWNS=memory([{"wkt": it.asWkt(), "n": 1} for it in some])
        )
        for some in (round_ones, [QgsGeometry.unaryUnion(round_ones)])
    )
    assert scene.gap(one.rows("TOTALS"), parts.rows("TOTALS")) < 0.02
    assert by_owner(one, "loss_area")["Total"] == pytest.approx(2 * np.pi * 0.25, rel=1e-4)
    assert len(one.rows()) == 2 and one.warnings == []


@pytest.mark.parametrize(
    "shares", [("1/4", "3/4"), ("0,25", "0.75"), ("25 %", "75%"), (25, 75), ("1/4", None)]
)
def test_co_owners_get_their_fractions(owned, clean, shares):
    alone = by_owner(owned((WEST, "A"), (EAST, "B")))
    ran = owned(
        (WEST, "A", None), (EAST, "B", shares[0]), (EAST, "C", shares[1]), SHARE_FIELD="share"
    )
    assert by_owner(ran) == pytest.approx({**alone, "B": alone["B"] / 4, "C": 3 * alone["B"] / 4})
    assert sum(ran.column("loss_mean")) == pytest.approx(alone["Total"])
    assert len(ran.warnings) == (None in shares)
    assert_same_total(ran, clean)


def test_without_shares_co_owners_get_equal_ones_and_a_copied_row_is_no_co_owner(owned):
    ran = owned((WEST, "A"), (WEST, "a"), (EAST, "B"), (EAST, "C"))
    assert by_owner(ran)["B"] == pytest.approx(by_owner(ran)["C"])
    assert len(ran.warnings) == 1 and ran.warnings[0].endswith("equal ones: 9/1")


def test_shares_that_make_no_whole_are_named(owned, clean):
    ran = owned((WEST, "A", "1/2"), (EAST, "B", "1"), (EAST, "C", "1"), SHARE_FIELD="share")
    found = by_owner(ran)
    assert (found["A"], found["B"]) == pytest.approx((found["(no value)"], found["C"]))
    assert "less than the whole" in ran.warnings[0] and "more than" in ran.warnings[1]
    assert_same_total(ran, clean)


def test_parcels_that_overlap_in_part_count_once_and_are_named(owned):
    ran = owned((WEST, "A"), (box(100, 0, 500, 600), "B"))
    assert by_owner(ran) == pytest.approx(by_owner(owned((WEST, "A"), (EAST, "B"))))
    assert ran.warnings[0].endswith("the other: 8/1")


def test_a_parcel_without_an_owner_is_named_only_if_timber_lies_on_it(owned):
    ran = owned((EAST, "B"), (WEST, ""), (box(301, 170, 5, 5), ""))  # beside a triangle
    assert len(ran.warnings) == 1 and ran.warnings[0].endswith("“(no owner)”: 8/1")


def test_namesakes_are_told_by_their_addresses(owned):
    assert (
        owned((WEST, "A", "Town, 4"), (EAST, "A", "town 4"), ADDRESS_FIELD="share").warnings == []
    )
    [said] = owned((WEST, "A", "Town 4"), (EAST, "A", "Town 77"), ADDRESS_FIELD="share").warnings
    assert "several addresses" in said and said.endswith(": A")


def test_ground_on_no_parcel_is_listed(owned, clean):
    ran = owned((EAST, "B"))
    assert "on no parcel" in ran.warnings[0] and ran.warnings[0].endswith(": 11, 14")
    assert list(by_owner(ran)) == ["B", "(no value)", "Total"]
    assert_same_total(ran, clean)


def test_a_receipt_and_the_species_values_follow_the_pieces(estimate, owned):
    given = {
        "BLOWDOWNS": memory(scene.changed(BLOWDOWNS, 0, hauled=150.0)),
        "PLOTS": memory(
            [{**row, "vol_fir": row["volume"] * (0.3 + at / 60)} for at, row in enumerate(PLOTS)]
        ),
        "HAULED_FIELD": "hauled",
        "HARVEST_FACTOR": 0.8,
        "SPECIES": "memory:",
        "SPECIES_FIELDS": ["vol_fir"],
        "PRICES": "vol_fir=90; 30",
    }
    ran = owned((WEST, "A"), (WEST, "C"), (EAST, "B"), **given)
    assert_same_total(ran, estimate(**given))
    hauled = by_owner(ran, "hauled")
    assert hauled["Total"] == pytest.approx(150) and hauled["A"] == pytest.approx(hauled["C"])
    fir, other = ran.rows("SPECIES")[-2:]
    assert fir["val_part"] + other["val_part"] == pytest.approx(by_owner(ran, "val_med")["Total"])
    assert fir["val_part"] / other["val_part"] == pytest.approx(3 * fir["share"] / other["share"])


def test_what_cannot_work_with_parcels_is_refused(estimate, refusal):
    parcels = memory([{"wkt": WEST, "who": "A", "share": "half"}])
    assert "subtotals" in refusal(PARCELS=parcels, OWNER_FIELD="who")
    assert "parcels were not used" in str(estimate(PARCELS=parcels).log.lines)
    assert "parcels' owners" in refusal(PARCELS=parcels, SHARE_FIELD="share")
    assert "“half”" in refusal(
        PARCELS=parcels, OWNER_FIELD="who", SHARE_FIELD="share", GROUP_FIELD=None
    )


@pytest.mark.parametrize("canopy", [0, 1])
def test_pieces_with_few_heights_follow_their_polygon(estimate, owned, tmp_path, canopy):
    heights = scene.HEIGHTS.copy()
    heights[50:90, 50:70] = np.nan  # all that the first polygon has east of 100 m, but a metre
    storm = [box(40, 100, 101, 60), box(100, 165, 50, 14)]
    given = {"CHM": scene.raster(tmp_path / "gap.tif", heights), "CANOPY": canopy}
    given["BLOWDOWNS"] = memory([{"wkt": it, "owner": "A"} for it in storm])
    parcels = [(WEST, "A"), (WEST, "C"), (box(110, 0, 25, 600), "B"), (box(135, 0, 99, 600), "D")]
    cut, whole = owned(*parcels, **given), estimate(**given)
    assert_same_total(cut, whole)
    assert by_owner(cut)["Total"] == pytest.approx(by_owner(whole)["Total"], rel=1e-3)
    assert cut.column("loss_flag").count("partly covered") == 4
    assert cut.column("loss_flag").count("no data") == 4
