"""The workbook and the statements, as GDAL and Poppler read them."""

import re
import subprocess
import threading
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
)
from qgis.PyQt.QtCore import QCoreApplication

import qgis_scene as scene
from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.frontend import Message, Rank
from blowdown.layers.write import explanation
from blowdown.layers.write.shown import apportioned
from blowdown.report import redaction
from blowdown.report.statement import printing
from qgis_scene import BLOWDOWNS, PLOTS, box, memory
from qgis_writing import outcome_of

OWNERS = ["=1+1", "[% 6*7 %]<b>&"]
MIXED = [
    {**row, "vol_spruce": share * row["volume"], "vol_beech": (1 - share) * row["volume"]}
    for row, share in zip(PLOTS, np.linspace(0.3, 0.8, 24).tolist())
]
STORM = [
    {"wkt": wkt, "area_id": f"{'ab'[at % 2]}-{at}", "owner": OWNERS[at % 2], "damage": "40-80"}
    for at, wkt in enumerate([*(row["wkt"] for row in BLOWDOWNS), box(900, 0, 30, 30)])
]
STORM[0]["hauled"] = 80.0
STORM.append({**STORM[2], "area_id": "a-over", "wkt": box(206.3, 251.7, 25, 25)})


def sheets(path):
    book = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    found = {}
    for layer in map(book.GetLayer, range(book.GetLayerCount())):
        found[layer.GetName()] = [feature.items() for feature in layer]
    return found


def pages(path):
    text = subprocess.check_output(["pdftotext", "-layout", str(path), "-"], text=True)
    return text.split("\f")[:-1]


def added(rows, title):
    return pytest.approx(sum(row[title] or 0 for row in rows), abs=1e-9)


@pytest.fixture(scope="module")
def ran(estimate, tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")
    return estimate(
        PLOTS=memory(MIXED),
        BLOWDOWNS=memory(STORM),
        SPECIES_FIELDS=["vol_spruce", "vol_beech"],
        DAMAGE_FIELD="damage",
        HAULED_FIELD="hauled",
        HARVEST_FACTOR=0.8,
        PRICES="vol_spruce=85",
        CURRENCY="[%1%]",
        TITLE="Storm [% 2*4 %] $CURRENT_DATE",
        AUTHOR="Forest owners",
        WORKBOOK=str(folder / "loss.xlsx"),
        STATEMENTS=str(folder / "loss.pdf"),
    )


@pytest.fixture(scope="module")
def outcome(inputs):
    return outcome_of(inputs, inputs["BLOWDOWNS"])


def test_parts_add_up_and_stay_near_their_shares():
    rng = np.random.default_rng(1)
    index, weights = rng.integers(0, 50, 2000), rng.lognormal(0, 2, 2000)
    weights[::7], weights[index == 3] = np.nan, 0
    wholes = rng.uniform(0, 900, 50).round(1)
    parts = apportioned(wholes, weights, index, 1)
    assert np.bincount(index, np.nan_to_num(parts)) == pytest.approx(wholes, abs=1e-9)
    exact = weights * (wholes / np.bincount(index, np.nan_to_num(weights)).clip(1e-9))[index]
    assert np.nanmax(abs(parts - exact)[index != 3]) < 0.1
    assert (np.isnan(parts) == np.isnan(weights)).all()


def test_the_workbook_has_the_runs_numbers_and_adds_up(ran):
    book = sheets(ran.results["WORKBOOK"])
    *groups, total = book["Totals"]
    for title, field in (
        ("Loss (m³)", "loss_med"),
        ("Value, upper 95% bound ([%1%])", "val_hi"),
        ("Still lying (m³ harvested)", "left_med"),
    ):
        for row, wanted in zip(book["Totals"], ran.rows("TOTALS")):
            width = wanted[field.split("_")[0] + "_hi"] - wanted[field.split("_")[0] + "_lo"]
            assert row[title] == pytest.approx(wanted[field], abs=width / 20)
    assert [row["Hauled (m³ harvested)"] for row in book["Totals"]] == [80, 0, 80]
    assert total["Area (ha)"] == added(groups, "Area (ha)") == added(book["Polygons"], "Area (ha)")
    assert total["Loss (m³)"] == pytest.approx(sum(row["Loss (m³)"] for row in groups), abs=10)
    for group in groups:
        for sheet in ("Polygons", "Species"):
            own = [row for row in book[sheet] if row["owner"] == group["owner"]]
            assert group["Loss (m³)"] == added(own, "Loss, part of its group's (m³)")
            assert group["Value ([%1%])"] == added(own, "Value, part of its group's ([%1%])")
        assert added(own, "Share (%)") == 100
    areas = {row["Polygon"]: row["Area (ha)"] for row in book["Polygons"]}
    assert (areas["a-4"], areas["b-5"]) == (0.84, None)
    assert areas["a-2"] + areas["a-over"] == pytest.approx(0.075, abs=1e-4)


def test_the_workbook_keeps_texts_as_texts_and_folders_to_itself(ran, inputs):
    book = sheets(ran.results["WORKBOOK"])
    assert {row["owner"] for row in book["Polygons"]} == set(OWNERS)
    assert b"<f>" not in zipfile.ZipFile(ran.results["WORKBOOK"]).read("xl/worksheets/sheet1.xml")
    texts = [text for row in book["Assumptions"] for text in row.values()]
    assert set(ran.warnings) <= set(texts) and "heights (heights.tif; EPSG:32633)" in texts


def test_a_statement_has_its_owners_figures_and_nobody_elses(ran):
    printed = pages(ran.results["STATEMENTS"])
    *groups, total = sheets(ran.results["WORKBOOK"])["Totals"]
    for own, other in (groups, groups[::-1]):
        text = " ".join(page for page in printed if own["owner"] in page)
        letter, others = "ab" if own["owner"] == OWNERS[0] else "ba"
        loss, upper = own["Loss (m³)"], own["Loss, upper 95% bound (m³)"]
        assert re.search(rf"{loss:,.0f} m³ on .* to {upper:,.0f}", text)
        assert f"{letter}-" in text and not re.search(rf"\b{others}-", text)
        assert other["owner"] not in text
        assert not any(f"{row['Value ([%1%])']:,.0f}" in text for row in (other, total))
        for words in (
            "[% 2*4 %] $CURRENT_DATE",
            "Forest owners",
            "Beech",
            "Still lying",
            "no price",
        ):
            assert words in text


def test_a_long_list_runs_on_and_an_unfinished_file_is_not_left(inputs, tmp_path):
    rows = [
        {"wkt": box(40 * (at % 13), 40 * (at // 13), 20, 20), "id": f"p{at}x", "owner": owner}
        for at, owner in enumerate(["Large"] * 150 + ["Small"])
    ]
    outcome = outcome_of(inputs, memory(rows))
    steps = printing.write(tmp_path / "all.pdf", outcome)
    next(steps), next(steps), steps.close()
    assert not list(tmp_path.glob("all*"))
    with pytest.raises(BlowdownError, match="could not be written"):
        list(printing.write(tmp_path / "nowhere" / "all.pdf", outcome))
    shares = list(printing.write(tmp_path / "all.pdf", outcome))
    printed = pages(tmp_path / "all.pdf")
    assert shares == sorted(shares)
    large, small = ([page for page in printed if name in page] for name in ("Large", "Small"))
    assert printed == large + small
    for own in (large, small):
        assert all(f"Page {at} of {len(own)}" in page for at, page in enumerate(own, 1))
    line = r"p(\d+)x +0\.0400 "
    assert re.findall(line, " ".join(large)) == list(map(str, range(150)))
    assert all("Damaged area" in page for page in large if re.search(line, page))
    assert set(re.findall(r"p(\d+)x", " ".join(small))) == {"150"}


def test_grey_heights_are_paled_under_a_statement(inputs, tmp_path):
    list(printing.write(tmp_path / "all.pdf", outcome_of(inputs, memory(BLOWDOWNS))))
    subprocess.run(["pdfimages", "-png", "all.pdf", "a"], cwd=tmp_path)
    on_map = np.frombuffer(gdal.Open(str(tmp_path / "a-000.png")).ReadRaster(), "u1")
    assert np.mean(on_map < 150) < 0.05 < np.mean(on_map < 250) - 0.5


def test_the_price_for_the_other_species_is_called_so(inputs):
    given = {"species_fields": "vol_spruce;vol_beech", "prices": "vol_spruce=85; 60"}
    outcome = outcome_of({**inputs, "PLOTS": memory(MIXED)}, memory(BLOWDOWNS), **given)
    assert "Spruce 85; All others 60." in " ".join(explanation.assumptions(outcome))


def test_the_budget_and_the_advice_name_the_receipts_once_all_is_hauled(inputs):
    storm = [{**row, "damage": "20-60", "hauled": 60.0} for row in BLOWDOWNS]
    before, after = (
        outcome_of(inputs, memory(storm), damage_field="damage", hauled_field=field)
        for field in ("", "hauled")
    )
    assert explanation.budget(before)[0][0] == "Plots and raster"
    assert "the share that fell" in explanation.coverage(before).partition("does not")[0]
    assert max(explanation.budget(after), key=lambda it: it[1])[0] == "Plots, raster and receipts"
    assert "More receipts" in explanation.advice(after)
    assert dict(explanation.budget(after))["Damage shares"] == 0
    assert "the share that fell" not in explanation.coverage(after).partition("does not")[2]


def test_the_comparison_gives_both_from_another_thread(inputs, tmp_path):
    files = {"WORKBOOK": str(tmp_path / "a.xlsx"), "STATEMENTS": str(tmp_path / "a.pdf")}
    given = {**inputs, **files, "GROUP_FIELD": None, "OUTPUT": "memory:"}
    algorithm = QgsApplication.processingRegistry().algorithmById("blowdown:compare")
    context, log, ended = QgsProcessingContext(), scene.Log(), threading.Event()
    task = QgsProcessingAlgRunnerTask(algorithm, given, context, log)
    task.executed.connect(lambda *_: ended.set())
    QgsApplication.taskManager().addTask(task)
    while not ended.wait(0.005):
        QCoreApplication.processEvents()
    assert not log.errors and "".join(pages(files["STATEMENTS"])).count("Page 1 of") == 1
    assert list(sheets(files["WORKBOOK"])) == ["Totals", "Polygons", "Assumptions"]


@pytest.mark.parametrize(
    ("message", "is_shown"),
    [
        (Message("plots.odd", "1 plot is odd: 11", features=[11]), True),  # a polygon's name too
        (Message("model.borrowed", "Enter a shared error: 25% is the advice."), True),
        (Message("layer.no_crs", "No layer has a CRS."), True),
        (Message("layer.more_layers", "It has more folders: Huber", features=["Huber"]), False),
        (Message("blowdowns.odd", "Look at the one by the mill.", features=["11"]), False),
        (Message("stands.unlike_the_plots", "The stand map and the plots differ."), True),
        (Message("stands.misfit", "1 stand is odd: Huber 3", features=["Huber 3"]), False),
        (Message("lots.odd", "Huber's receipt is odd."), False),
        (Message("sawmills.odd", "A subject of the future."), False),
        ("A bare string.", False),
    ],
)
def test_an_owner_reads_only_warnings_that_are_known_to_be_general(outcome, message, is_shown):
    further = "Further warnings concern single polygons of this storm. The author has them."
    shown = redaction.warnings_for_owners(replace(outcome, warnings=[message]))
    assert shown == [[], [message if is_shown else further]]


def test_a_withheld_grave_warning_stays_grave_in_the_statement(outcome, tmp_path):
    warnings = [Message("blowdowns.odd", f"Secret {at}", Rank.GRAVE, [at]) for at in (11, 12)]
    list(printing.write(tmp_path / "all.pdf", replace(outcome, warnings=warnings)))
    printed = pages(tmp_path / "all.pdf")
    firsts = [page for page in printed if "Page 1 of" in page]
    assert [page.count("A grave warning concerns") for page in firsts] == [1, 1]
    assert "Secret" not in "".join(printed)
