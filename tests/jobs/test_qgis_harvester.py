"""Harvester files become stems: each once, under a lasting id, and none lost in silence."""

import csv
import gzip
import math
from collections import Counter

import pytest
from qgis.core import QgsProcessingException

from blowdown.cos_engine import BlowdownError, Cancelled
from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.harvester import read_harvest
from blowdown.scripts.made_hpr import CRANE, PERSON, log, position, stem, write
from qgis_scene import run

LATER = "2026-03-13T16:00:00Z"


def read(folder):
    """The stems by id, and what each warning is about by its finding."""
    harvest = read_harvest(folder, Progress())
    return harvest.stems, {it.code.split(".")[1]: it.features for it in harvest.warnings}


def volumes(stems):
    return [each.volume for each in stems.values()]


@pytest.mark.parametrize("name", ["deere_v36.hpr", "komatsu_v21.hpr", "komatsu_v33.hpr.gz"])
def test_real_files_agree_with_a_separate_script(data, tmp_path, name):
    def expected(table):
        lines = (data / "harvester" / table).read_text("utf-8").splitlines()
        return [row for row in csv.DictReader(lines) if row["file"] == name]

    content = (data / "harvester" / name).read_bytes()
    for copy in ("a.hpr", "b.hpr"):
        (tmp_path / copy).write_bytes(gzip.decompress(content) if "gz" in name else content)
    ran, (whole,) = run("harvester", FOLDER=str(tmp_path)), expected("expected.csv")
    assert len(ran.rows()) == int(whole["stems"])
    points = [it for it in ran.layer().getFeatures() if it.hasGeometry()]
    assert len(points) == int(whole["stems_with_coordinates"])
    dates = ran.column("date")
    assert (min(dates), max(dates)) == (whole["first_date"], whole["last_date"])
    for field, column in (("volume", "m3_under_bark"), ("volume_ob", "m3_over_bark")):
        sums = Counter()
        for row in ran.rows():
            sums[row["species"]] += row[field]
        wanted = {it["species_group"]: float(it[column]) for it in expected("expected_species.csv")}
        assert +sums == pytest.approx(wanted, rel=1e-3)
        assert sum(sums.values()) == pytest.approx(float(whole[column]), rel=1e-3)


def test_a_stem_counts_once_and_keeps_its_id_as_the_weeks_pass(tmp_path):
    first = write(tmp_path / "z.hpr", [stem(1), stem(2)])
    assert list(read(tmp_path)[0]) == ["f55ff16f-1-1", "f55ff16f-1-2"]  # users have stored these
    write(tmp_path / "week 2" / "a.HPR", map(stem, (3, 2, 1)), written=LATER)
    stems, said = read(tmp_path)
    assert list(stems) == [f"f55ff16f-1-{key}" for key in (1, 2, 3)] and not said
    first.unlink()
    assert set(read(tmp_path)[0]) == set(stems)


def test_other_machines_and_sites_may_use_the_same_stem_keys(tmp_path):
    write(tmp_path / "a.hpr", [stem(1), stem(1, site=2)])
    write(tmp_path / "b.hpr", [stem(1)], machine="b2")
    stems, said = read(tmp_path)
    assert len(stems) == 3 and not said


def test_the_latest_export_wins_but_loses_nothing_by_what_it_lacks(tmp_path):
    write(tmp_path / "z.hpr", [stem(1), stem(2), stem(3)])
    changed = [stem(1, log() * 2), stem(2, log("")), stem(3, where="", date="")]
    write(tmp_path / "a.hpr", changed, written=LATER)
    stems, said = read(tmp_path)
    assert volumes(stems) == [1, 0.5, 0.5]
    assert said == {"changed": tuple(stems)[:2]}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"date": "2026-03-09T08:00:00Z"}),
        ({"date": ""}, {"date": "", "where": position(12.8)}),
    ],
)
def test_keys_that_start_again_merge_no_trees(tmp_path, one, other):
    write(tmp_path / "z.hpr", [stem(1, **one)])
    (first,) = read(tmp_path)[0]
    for name in ("a.hpr", "b.hpr"):
        write(tmp_path / name, [stem(1, log(2), **other)], written=LATER)
    stems, said = read(tmp_path)
    assert volumes(stems) == [0.5, 2] and stems[first].volume == 0.5
    assert said["reused_keys"] == tuple(stems)[1:]


def test_a_time_in_another_zone_is_the_same_time(tmp_path):
    write(tmp_path / "a.hpr", [stem(1, date="2026-03-01T23:30:00.5Z")])
    write(tmp_path / "b.hpr", [stem(1, date="2026-03-02T00:30:00.5000000+01:00")], written=LATER)
    assert [each.date for each in read(tmp_path)[0].values()] == ["2026-03-02"]


@pytest.mark.parametrize("machine", ["", "00000000-0000-0000-0000-000000000000", "xxx"])
def test_machines_with_blanked_keys_are_told_apart_by_their_stems(tmp_path, machine):
    one = [stem(1), stem(2, date=""), stem(3, date="", where="")]
    other = [stem(1, date=LATER), stem(2, log(), position(12.7001), ""), stem(3, log(2), "", "")]
    write(tmp_path / "b.hpr", one, machine)
    before = read(tmp_path)[0]
    write(tmp_path / "c.hpr", one, machine)
    write(tmp_path / "a.hpr", other, machine)
    stems, said = read(tmp_path)
    assert len(stems) == 6 and list(stems)[3:] == list(before)
    assert said["no_keys"] == ("a.hpr", "b.hpr", "c.hpr")


def test_stems_without_keys_stay_apart(tmp_path):
    for name in ("a.hpr", "b.hpr"):
        write(tmp_path / name, [stem("")] * 3)
    assert len(read(tmp_path)[0]) == 3


def test_logs_without_a_usable_volume_are_named(tmp_path):
    bunch = stem(1, log(ending="Estimated"), kind="MultiTreeProcessedStem")
    bad = [log(by="Operator"), log(""), log(-1), log("INF"), log(9999)]
    felled = stem(2, "", kind="SingleTreeFelledStem")
    odd = [stem(at, logs) for at, logs in enumerate([log() + log(""), *bad], 3)]
    write(tmp_path / "a.hpr", [bunch, felled, *odd])
    stems, said = read(tmp_path)
    assert volumes(stems) == pytest.approx([0.5, 0, 0.5, *[math.nan] * 5], nan_ok=True)
    assert said == {"no_logs": tuple(stems)[1:2], "no_volume": tuple(stems)[2:]}


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_the_best_position_is_taken_with_its_sign(tmp_path, ending):
    places = [
        ("", None),
        (position(1, 2) + position(3, 4, CRANE), (3, 4)),
        (position(3, 4, CRANE) + position(1, 2), (3, 4)),
        (position(1, 2) + position(0, 0, CRANE), (1, 2)),
        (position(5, 6, "Crane tip position when processing the tree"), (5, 6)),
        (position(72, 38, sides="West South"), (-72, -38)),
        (position(-72, -38, sides="West South"), (-72, -38)),
        (position(0, 51), (0, 51)),
        (position(0, 0), None),
        (position(404923, 5167000), None),
        (position(1, ""), None),
    ]
    write(tmp_path / "in/a.hpr", [stem(at, where=it) for at, (it, _) in enumerate(places)])
    ran = run("harvester", FOLDER=str(tmp_path / "in"), OUTPUT=str(tmp_path / f"stems.{ending}"))
    found = [it.geometry() for it in ran.layer().getFeatures()]
    assert [tuple(it.asPoint()) if it else None for it in found] == [it for _, it in places]
    assert ran.layer().crs().authid() == "EPSG:4326"
    assert [it[:31] for it in ran.warnings] == ["4 stems have no usable position"]


def test_a_file_cut_anywhere_is_named_and_gives_its_whole_stems(tmp_path):
    write(tmp_path / "good.hpr", [stem(9)])
    whole = write(tmp_path / "cut.hpr", [stem(1, log() * 2), stem(2, log() * 2)]).read_bytes()
    for part in [*(whole[:end] for end in range(0, len(whole) - 1, 13)), whole[:-2]]:
        (tmp_path / "cut.hpr").write_bytes(part)
        stems, said = read(tmp_path)
        assert said == {"cut_short": ("cut.hpr",)}
        assert sorted(volumes(stems)) == [0.5, *[1] * part.count(b"</Stem>")]
    (tmp_path / "cut.hpr").write_bytes(whole * 2)
    assert read(tmp_path)[1] == {"cut_short": ("cut.hpr",)}


def test_files_of_other_kinds_are_named_in_a_warning_or_the_refusal(tmp_path):
    good = write(tmp_path / "good.hpr", [stem(1)])
    text = good.read_text("utf-8")
    forwarded = text.replace("HarvestedProduction", "ForwardedProduction")
    others = {"a.pri": "1 2 \nPRI~", "b.fpr": forwarded, "c.hpr": forwarded, "d.hpr": "1 2 \nPRI~"}
    others.update({"e.hpr": text.replace("skogforsk", "other"), "f.zip": "PK"})
    entity = text.replace("?>", '?><!DOCTYPE a [<!ENTITY v "7">]>').replace(">0.5<", ">&v;<")
    for name, content in {**others, "g.hpr": entity, "._good.hpr": "", "Thumbs.db": ""}.items():
        (tmp_path / name).write_text(content, "utf-8")
    (tmp_path / "h.hpr").symlink_to("gone")
    (tmp_path / "loop").symlink_to(tmp_path)
    stems, said = read(tmp_path)
    assert volumes(stems) == [0.5] and sorted(said.pop("other_kind")) == list(others)
    assert said == {"dtd": ("g.hpr",), "unreadable": ("h.hpr",)}
    good.unlink()
    with pytest.raises(QgsProcessingException, match=r"holds no stems.*a\.pri.*g\.hpr"):
        run("harvester", FOLDER=str(tmp_path))
    with pytest.raises(BlowdownError, match="cannot be opened"):
        read(tmp_path / "missing")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_the_declared_encoding_is_heeded(tmp_path, encoding):
    path = write(tmp_path / "a.hpr", [stem(1)])
    text = path.read_text("utf-8").replace("utf-8", encoding.removesuffix("-sig"))
    path.write_text(text, encoding)
    assert [each.species for each in read(tmp_path)[0].values()] == ["Lärche"]


def test_no_name_is_taken_even_from_a_key(tmp_path):
    write(tmp_path / "a.hpr", [stem(PERSON, where="", site=PERSON)], machine=PERSON)
    ran = run("harvester", FOLDER=str(tmp_path))
    assert ran.warnings and "nordmann" not in f"{ran.rows()} {ran.warnings}".lower()


def test_progress_moves_within_a_file_and_can_cancel_there(tmp_path):
    write(tmp_path / "a.hpr", map(stem, range(1000)))
    shares = []
    read_harvest(tmp_path, Progress(shares.append))
    assert shares == sorted(shares) and len(set(shares)) > 10 and shares[-1] == 1

    def cancel(share):
        if 0.3 < share < 0.7:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_harvest(tmp_path, Progress(cancel))
