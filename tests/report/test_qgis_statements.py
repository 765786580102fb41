"""The owners' statements: their lines, maps, files and template, as Poppler reads them."""

import re
import subprocess
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from qgis.core import (
    QgsGeometry,
    QgsLayoutItemPicture,
    QgsPrintLayout,
    QgsProject,
    QgsReadWriteContext,
)
from qgis.PyQt.QtCore import QCoreApplication, QPointF
from qgis.PyQt.QtGui import QColor, QImage

from blowdown.layers import language
from blowdown.layers.style import items
from blowdown.report.statement import folder, printing, template, views
from blowdown.report.statement.blocks import Style
from blowdown.report.statement.lines import crossed
from qgis_scene import BLOWDOWNS, PLOTS, box, memory, saved
from qgis_writing import outcome_of

PARCELS = [
    {"wkt": wkt, "who": who, "gnr": number, "share": share, "address": f"Street of {who}\nTown"}
    for wkt, who, number, share in (
        (box(0, 0, 100, 300), "Huber", "10/1", "1"),
        (box(100, 0, 100, 300), "Huber", "9/2", "1/3"),
        (box(100, 0, 100, 300), "Maier", "9/2", "2/3"),
        (box(500, 500, 90, 90), "Huber", "801", "1"),
        (box(300, 0, 100, 300), "Maier", "777", "1"),
        (box(50, 300, 20, 20), "Huber", "802", "1"),  # these two get only slivers
        (box(70, 300, 20, 20), "Gruber", "803", "1"),
    )
]
STORM = [
    {"wkt": box(50, 50, 100, 60), "cause": "Wind"},
    {"wkt": box(60, 200, 80, 30), "cause": "Snow"},
    {"wkt": box(520, 520, 5, 5), "cause": "Wind"},
    {"wkt": box(55, 290, 30, 10.01), "cause": "Wind"},
    {"wkt": box(350, 100, 90, 50), "cause": "Wind"},  # partly on no parcel
]


def text_of(path):
    return subprocess.check_output(["pdftotext", "-layout", str(path), "-"], text=True)


@pytest.fixture(scope="module")
def each(estimate, tmp_path_factory):
    place = tmp_path_factory.mktemp("private")
    plots = [{**it, "spruce": 0.7 * it["volume"], "beech": 0.3 * it["volume"]} for it in PLOTS]
    ran = estimate(
        PLOTS=memory(plots), SPECIES_FIELDS=["spruce", "beech"], UNIT="Vfm", HARVEST_FACTOR=0.8,
        PRICES="85", BLOWDOWNS=saved(memory(STORM, "Maier's"), place / "storm.gpkg"),
        GROUP_FIELD=None, SUBTOTAL_FIELD="cause", TITLE="Vaia", STORM_DATE="2018-10-29",
        PARCELS=saved(memory(PARCELS), place / "for_maier.gpkg"), OWNER_FIELD="who",
        SHARE_FIELD="share", ADDRESS_FIELD="address", STATEMENT_FOLDER=str(place / "each"),
    )  # fmt: skip
    return Path(ran.results["STATEMENT_FOLDER"])


def test_each_owner_gets_a_file_with_nothing_of_another(each):
    assert sorted(it.name for it in each.iterdir()) == ["Huber.pdf", "Maier.pdf"]
    text = text_of(each / "Huber.pdf")
    everything = text + subprocess.check_output(["pdfinfo", each / "Huber.pdf"], text=True)
    assert not re.search(r"maier|\b(777|802)\b|no value|no owner|private", everything, re.I)
    for words in ("Street of Huber", "Vaia, 29 October 2018", "Page 1 of", "Harvest (Efm)", "1/3"):
        assert words in text
    assert "Edition of " in text
    assert "storm.gpkg, last changed on" in text and "detail map" in text


def test_the_lines_add_up_across_and_down_as_printed(each):
    text = text_of(each / "Huber.pdf")
    rows = re.findall(r"^ *(9/2|10/1|801|Subtotal|Total) .*?((?: +[\d,.]+){6})$", text, re.M)
    names = [name for name, _ in rows]
    assert names == ["9/2", "10/1", "Subtotal", "9/2", "10/1", "801", "Subtotal", "Total"]
    table = np.array([cells.replace(",", "").split() for _, cells in rows], float)
    for parts, whole in (([0, 1], 2), ([3, 4, 5], 6), ([2, 6], 7)):
        assert table[parts].sum(axis=0) == pytest.approx(table[whole], abs=1e-9)
    assert table[:, 1] + table[:, 2] == pytest.approx(table[:, 3], abs=1e-9)
    assert f"{rows[-1][1].split()[3]} Vfm on {table[-1, 0]:.4f} ha" in text


def test_species_add_up_both_ways_and_stay_near_their_shares():
    rng = np.random.default_rng(2)
    lines = np.append(rng.integers(0, 5, 300), np.nan)
    columns = rng.multinomial(np.nansum(lines), rng.dirichlet(np.ones(8))).astype(float)
    split = crossed(lines, columns, 0)[:-1]
    assert (split.sum(axis=1) == lines[:-1]).all() and (split.sum(axis=0) == columns).all()
    owed = np.outer(lines[:-1].cumsum(), columns / columns.sum())
    assert split.min() >= 0 and np.abs(split.cumsum(axis=0) - owed).max() < 1.5


def test_every_tiny_piece_can_be_seen_on_a_detail_map():
    corners = np.random.default_rng(3).uniform(0, 5000, (60, 2))
    shapes = (QgsGeometry.fromWkt(box(*corner, 8, 8)) for corner in corners)
    pieces = [views.Piece.of(at, str(at), "open", it) for at, it in enumerate(shapes)]
    close = views.details(pieces, views.overview(pieces, [], (1750, 880)), range(60), (860, 550))
    seen = [(view, piece) for view, some in close for piece in some]
    assert len(seen) == 60
    assert all(
        view.extent.contains(it.box) and 8 / view.scale >= views.VISIBLE for view, it in seen
    )


def test_numbers_at_one_spot_do_not_collide():
    taken, style = [], Style("", 7)
    tags = [
        views.tagged("1234/5", QPointF(400, 250 + at), style, (860, 550), taken, 12)
        for at in range(12)
    ]
    assert all(tags) and not any(a.box.intersects(b.box) for a, b in combinations(tags, 2))


def test_names_are_safe_and_no_earlier_file_is_lost_or_left_among_the_new(inputs, tmp_path):
    def write(*names, fails=False):
        run = outcome_of(
            inputs, memory([{**it, "owner": name} for it, name in zip(BLOWDOWNS, names)])
        )
        with folder.replacing_statements(tmp_path, run) as drafts:
            list(printing.write(None, run, drafts))
            assert not fails
        return {it.name for it in tmp_path.iterdir()}

    (tmp_path / "notes.pdf").write_text("mine")
    first = {"_NUL.pdf", "a b.pdf", "A B 2.pdf", "Notes 2.pdf", "ü" * 80 + ".pdf"}
    found = write("NUL", "../a/b", "A:B", "Notes", "ü" * 250)
    assert found == {*first, "notes.pdf"}
    with pytest.raises(AssertionError):
        write("Huber", fails=True)
    assert {it.name for it in tmp_path.iterdir()} == found
    (aside,) = write("Huber") - {"Huber.pdf", "notes.pdf"}
    assert {it.name for it in (tmp_path / aside).iterdir()} == first
    assert (tmp_path / "notes.pdf").read_text() == "mine"


def letterhead(place):
    """A template as QGIS begins it, with a logo and a label."""
    logo, layout = QImage(60, 30, QImage.Format.Format_RGB32), QgsPrintLayout(QgsProject.instance())
    logo.fill(QColor("green"))
    logo.save(str(place / "logo.png"))
    layout.initializeDefaults()
    picture = QgsLayoutItemPicture(layout)
    picture.setPicturePath(str(place / "logo.png"))
    items.place(layout, picture, "", (230, 10, 40, 20))
    items.add_label(layout, "", "", (20, 10, 150, 20), 14).setText("Forstamt, for [% @owner %]")
    assert layout.saveAsTemplate(str(place / "office.qpt"), QgsReadWriteContext())
    return str(place / "office.qpt")


def test_a_plain_letterhead_gives_whole_statements(estimate, tmp_path):
    estimate(TEMPLATE=letterhead(tmp_path), STATEMENTS=str(tmp_path / "all.pdf"))
    text = text_of(tmp_path / "all.pdf")
    assert all(page.split()[0] == "Forstamt," for page in text.split("\f")[:-1])
    assert "Forstamt, for Maier" in text and text.count("Place, date and signature") == 2


def test_edited_wording_and_the_logo_are_kept_for_later_runs(estimate, tmp_path):
    layout = template.load(QgsProject.instance(), letterhead(tmp_path))
    layout.itemById("closing").setText("Signed by [% @owner %]")
    try:
        template.keep(layout)
        (tmp_path / "logo.png").unlink()
        estimate(STATEMENTS=str(tmp_path / "all.pdf"))
    finally:
        template.remember("")
    text = text_of(tmp_path / "all.pdf")
    assert "Signed by Huber" in text and "Forstamt" in text and "Place, date" not in text
    images = subprocess.check_output(["pdfimages", "-list", tmp_path / "all.pdf"], text=True)
    assert re.search(r"image +60 +30 ", images)


def test_a_template_that_cannot_be_used_is_refused_plainly(refusal, tmp_path):
    def said(path):
        return refusal(TEMPLATE=str(path), STATEMENT_FOLDER=str(tmp_path / "each"))

    path = Path(letterhead(tmp_path))
    whole = path.read_text("utf-8")
    (tmp_path / "logo.png").unlink()
    assert "logo.png”, which is missing" in said(path)
    path.write_text(whole.replace('size="150,20,mm"', 'size="250,180,mm"'), "utf-8")
    assert "leaves no room" in said(path)
    for text in ("", "<qgis/>", whole[: len(whole) // 2]):
        path.write_text(text, "utf-8")
        assert "is damaged, or is no layout template" in said(path)
    assert "is missing or cannot be read" in said(tmp_path / "gone.qpt")
    assert not (tmp_path / "each").exists()


def test_wording_that_was_not_edited_follows_the_language(tmp_path):
    layout, path = template.load(QgsProject.instance(), ""), str(tmp_path / "kept.qpt")
    layout.itemById("closing").setText("Unser Wortlaut")
    layout.saveAsTemplate(path, QgsReadWriteContext())
    translator = language.install("de")
    try:
        layout = template.load(QgsProject.instance(), path)
    finally:
        QCoreApplication.removeTranslator(translator)
    assert layout.itemById("title").text().strip() == "Schadensnachweis"
    assert layout.itemById("closing").text() == "Unser Wortlaut"
