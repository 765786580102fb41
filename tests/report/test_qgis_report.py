import base64
from html.parser import HTMLParser
from pathlib import Path

import pytest
from qgis.PyQt.QtGui import QImage

import qgis_scene as scene
from qgis_scene import BLOWDOWNS, PLOTS, changed, memory

AWKWARD = ["<b>x</b>", "$x_$", "O'Neil", "=1+1", "{{ 7*7 }}"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.sources = set(), [], []
        self.feed(Path(path).read_text("utf-8"))
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name == "src"]

    def handle_data(self, data):
        if data.strip():
            self.texts.append(data.strip())

    def row(self, after, first, cells):
        start = self.texts.index(first, self.texts.index(after))
        return self.texts[start + 1 : start + 1 + cells]


@pytest.fixture
def report(inputs, tmp_path):
    def made(name="estimate", **changes):
        ran = scene.run(name, **{**inputs, **changes}, REPORT=str(tmp_path / "report.html"))
        return Page(ran.results["REPORT"]), ran

    return made


def test_the_report_is_one_file_with_the_runs_own_numbers(report):
    page, ran = report(PLOTS=memory(changed(PLOTS, 0, volume=None)), THRESHOLD=100, KERNEL=1)
    assert not page.tags & {"script", "link", "iframe"}
    pictures = [
        base64.b64decode(source.split("data:image/png;base64,")[1]) for source in page.sources
    ]
    assert len(pictures) == 6 and all(QImage.fromData(each).width() > 600 for each in pictures)
    totals = [f"{round(ran.results[name], -1):,.0f}" for name in ("TOTAL", "TOTAL_LO", "TOTAL_HI")]
    assert page.row("owner", "Total", 5)[2:] == totals
    assert ran.warnings and set(ran.warnings) <= set(page.texts)
    assert page.row("To repeat it", "KERNEL", 1) == ["1 (Matérn 3/2)"]
    assert "doi:10.1016/j.jag.2024.104224" in page.text


def test_gails_plots_and_sizes_are_those_of_the_papers_first_table(report, gail):
    page, _ = report(**gail)
    assert page.row("Sizes of the blowdowns (ha)", "Frohn", 2) == ["273", "0.230"]
    assert page.row("Volumes of the plots (m³/ha)", "Frohn", 1) == ["21"]


def test_users_text_stays_text(report):
    storm = [
        {**row, "owner": name, "region": AWKWARD[at % 2]}
        for at, (row, name) in enumerate(zip(BLOWDOWNS, AWKWARD))
    ]
    plots = [
        {**row, "region": AWKWARD[at % 2], "plot_id": f"<i>{at}"} for at, row in enumerate(PLOTS)
    ]
    page, _ = report(
        BLOWDOWNS=memory(storm, "<script>alert(1)</script>"),
        PLOTS=memory(changed(plots, 5, volume=None)),
        PLOT_REGION_FIELD="region",
        REGION_FIELD="region",
    )
    assert set(AWKWARD) <= set(page.texts)
    assert not page.tags & {"b", "script"}
    assert "left out: <i>5" in page.text


def test_compare_adds_the_papers_figures_even_with_five_plots_and_one_polygon(report):
    page, ran = report(
        "compare", PLOTS=memory(PLOTS[::5]), BLOWDOWNS=memory(BLOWDOWNS[:1]), GROUP_FIELD=None
    )
    assert "could not be cross-validated" in page.text and len(page.sources) == 6
    total = f"{ran.column('blk_med', 'TOTALS')[-1]:,.0f}"
    assert page.row("Change of support against Block", "Total", 3)[2] == total


def test_the_first_screen_is_in_plain_words_and_no_folder_is_named(report, model_file, inputs):
    page, _ = report("predict", MODEL=model_file, TITLE="<b>Storm", AUTHOR="Forest office")
    first = page.text.split("How far to trust it")[0]
    for words in ("<b>Storm", "Forest office", "Every tree", "does not cover", "24 plots was"):
        assert words in first
    assert page.row("Damage (%)", "15", 3) == ["Huber", "0.8400", "100"]
    assert page.row("To repeat it", "MODEL", 1) == ["model.json"]
    assert page.row("To repeat it", "VOLUME_FIELD of the model", 1) == ["volume"]
    assert not any(Path(each).parent.name in page.text for each in (model_file, inputs["CHM"]))


def test_a_portable_model_with_receipts_has_a_report(report, inputs, tmp_path):
    path = str(tmp_path / "model.json")
    scene.run("fit", **inputs, CANOPY=1, PORTABLE=True, DESCRIPTION="State forest", MODEL=path)
    storm = memory(changed(BLOWDOWNS, 0, hauled=150.0))
    page, ran = report("predict", MODEL=path, BLOWDOWNS=storm, HAULED_FIELD="hauled", PRICES="80")
    for words in ("State forest", "holds no plots", "Receipts against the prediction"):
        assert words in page.text
    assert "Given the plots, the receipts and the model" in page.text
    total = ran.rows("TOTALS")[-1]
    assert page.row("Estimate", "Hauled (m³)", 1) == ["150"]
    assert page.row("Estimate", "Still lying (m³)", 1) == [f"{total['left_med']:,.0f}"]
