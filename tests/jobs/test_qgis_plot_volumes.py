import json
import math

import pytest
from qgis.core import QgsProcessingException
from test_qgis_tables import delimited, text_file, workbook

import qgis_scene as scene
from qgis_scene import memory, run

HEADER = ["Fläche", "Art", "BHD", "Höhe", "n", "Rand"]
TREES = [
    [101, "Fichte", 30, 25, 10, ""],
    [101, "Lärche", 50, 32, 20, 1.5],
    [102, "Bu", 30.0, 25, 30, ""],
    [102, "Fi", 7, 8, 40.5, ""],
]
PLOTS = scene.PLOTS[:2]
PER_HECTARE = 10_000 / (math.pi * scene.RADIUS**2)
VOLUMES = [(0.82890 + 2.57436) * PER_HECTARE, (0.82873 + 0.01775) * PER_HECTARE]
SUMS = ["Summe", "", 117, 90, "", ""]


@pytest.fixture
def summed(tmp_path):
    def ran(**changes):
        usual = {
            "TREES": text_file(tmp_path / "clean.csv", [HEADER, *TREES]),
            "TREE_PLOT_FIELD": "Fläche",
            "DBH_FIELD": "BHD",
            "HEIGHT_FIELD": "Höhe",
            "SPECIES_FIELD": "Art",
            "PLOTS": memory(PLOTS),
            "PLOT_ID_FIELD": "plot_id",
            "RADIUS_FIELD": "radius",
            "EQUATION": 1,
        }
        return run("plotvolumes", **{**usual, **changes})

    return ran


def test_the_plots_keep_their_place_and_fields_and_gain_the_sums(summed):
    ran = summed()
    first, second = ran.rows()
    assert list(first) == [
        *("plot_id", "volume_1", "region", "volume", "basal_area", "stems", "trees", "radius"),
        *("vol_larch", "vol_spruce", "vol_beech"),
    ]
    assert [first["volume"], second["volume"]] == pytest.approx(VOLUMES, rel=1e-4)
    assert (first["trees"], first["radius"], second["vol_larch"]) == (2, scene.RADIUS, 0)
    places = [
        [it.geometry().asWkt() for it in of.getFeatures()] for of in (ran.layer(), memory(PLOTS))
    ]
    assert places[0] == places[1]
    assert "Lärche (1): Pollanschütz, larch" in ran.log.lines
    assert len(ran.warnings) == 1 and "volume_1" in ran.warnings[0]


@pytest.mark.parametrize(
    ("name", "encoding"), [("t.txt", "utf-16"), ("t.csv", "cp1252"), ("t.xlsx", ""), ("t.ods", "")]
)
def test_an_office_table_of_trees_gives_the_same(summed, tmp_path, name, encoding):
    cells = [[str(cell).replace(".", ",") for cell in row] for row in TREES]
    rows = [["Kluppliste 2018"], [], HEADER, ["", "", "cm", "m", "Stk/ha", ""], *cells, [], SUMS]
    if encoding:
        trees = text_file(tmp_path / name, rows, "\t", encoding)
    else:
        trees = workbook(tmp_path / name, notes=[["Read me"]], trees=rows)
    ran, clean = summed(TREES=trees), summed()
    assert (ran.rows(), ran.warnings) == (clean.rows(), clean.warnings)


def test_trees_and_plots_may_be_sheets_of_one_workbook(summed, tmp_path):
    plots = [["Fläche", "radius"], [101, 10], [102, 10]]
    book = workbook(tmp_path / "book.xlsx", trees=[HEADER, *TREES], plots=plots)
    ran = summed(TREES=book, PLOTS=book, PLOT_ID_FIELD="Fläche", RADIUS_FIELD=None, PLOT_RADIUS=10)
    assert ran.column("volume") == pytest.approx(VOLUMES, rel=1e-4)


def test_a_layer_of_trees_gives_the_same(summed, tmp_path):
    rows = [dict(zip(HEADER[:4], [row[0], row[1], *map(float, row[2:4])])) for row in TREES]
    trees = scene.saved(memory(rows), tmp_path / "trees.gpkg")
    assert summed(TREES=trees).rows() == summed().rows()


def test_a_plots_id_may_stand_beside_its_first_tree_only(summed, tmp_path):
    rows = [["" if at % 2 else row[0], *row[1:]] for at, row in enumerate(TREES)]
    ran = summed(TREES=text_file(tmp_path / "t.csv", [HEADER, *rows]))
    assert ran.rows() == summed().rows() and "plot above them" in ran.warnings[0]


@pytest.mark.parametrize(
    ("design", "stems"),
    [
        ({"DESIGN": 1, "CIRCLES": "7=6; 30 = 12,62"}, [2 * 19.986, 19.986 + 88.419]),
        ({"DESIGN": 2, "BAF": 2}, [28.294 + 10.186, 28.294 + 519.69]),
        ({"DESIGN": 3, "WEIGHT_FIELD": "n", "FACTOR_FIELD": "Rand"}, [40, 70.5]),
    ],
)
def test_each_design_has_its_parameter(summed, design, stems):
    assert summed(**design).column("stems") == pytest.approx(stems, rel=1e-4)


def test_an_expression_may_use_diameter_height_and_fields(summed):
    expression = 'if("Art" = \'Lärche\', 2, 1) * @dbh^2 * @height / 30000 + "n" / 1e4'
    wanted = [(0.751 + 16 / 3 + 0.002), (0.753 + 392 / 30_000 + 0.00405)]
    ran = summed(EQUATION=3, EXPRESSION=expression)
    assert ran.column("volume") == pytest.approx([each * PER_HECTARE for each in wanted])
    tariff = summed(EQUATION=3, EXPRESSION="@dbh^2 / 1000", HEIGHT_FIELD=None)
    assert tariff.column("volume")[0] == pytest.approx(3.4 * PER_HECTARE)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"DESIGN": 1}, "Enter the circles"),
        ({"DESIGN": 1, "CIRCLES": "7=6; 30"}, "are no circles"),
        ({"BAF": 4}, "but the design is a fixed radius"),
        ({"RADIUS_FIELD": None}, "Enter the plot radius"),
        ({"DBH_FIELD": "Art"}, r"“clean.*Tree in row 2 \(plot 101\) has “Fichte”"),
        ({"DBH_FIELD": "dbh"}, "no field “dbh”. Choose one of: Fläche, Art"),
        ({"HEIGHT_FIELD": None}, "needs the measured heights"),
        ({"PLOT_ID_FIELD": "region"}, "more than once: Nord"),
        ({"EQUATION": 3, "EXPRESSION": "@dbh *"}, "Enter an expression"),
        ({"EQUATION": 3, "EXPRESSION": "@diameter"}, "no volume for these trees"),
        ({"EQUATION": 3, "EXPRESSION": '"Art" * 2'}, "fails for the tree in row 2"),
    ],
)
def test_what_cannot_work_is_refused(summed, changes, cause):
    with pytest.raises(QgsProcessingException, match=cause):
        summed(**changes)


def real(folder, plots, **terms):
    fields = {"TREE_PLOT_FIELD": "plot_id", "DBH_FIELD": "dbh_cm", "HEIGHT_FIELD": "height_m"}
    fields.update(SPECIES_FIELD="species", PLOT_ID_FIELD="plot_id")
    files = {"TREES": str(folder / "trees.csv"), "PLOTS": str(folder / plots)}
    return run("plotvolumes", **files, **fields, **terms)


def test_the_angle_counts_and_nested_circles_give_the_published_figures(data):
    terms = {"DESIGN": 2, "BAF": 4, "FACTOR_FIELD": "edge_factor", "TREE_VOLUME_FIELD": "volume_m3"}
    ran = real(data / "angle_count", "plots.csv", **terms)
    published = list(map(float, ran.column("volume_published_m3_ha")))
    assert ran.column("volume") == pytest.approx(published, rel=1e-4)
    ran = real(data / "nested_circles", "plots.csv", DESIGN=1, CIRCLES="0=4.14528; 12.7=14.6304")
    published = list(map(float, ran.column("ba_published")))
    assert ran.column("basal_area") == pytest.approx(published, rel=1e-4)


def test_quatre_montagnes_goes_from_its_trees_to_a_validated_model(data, tmp_path):
    folder, plots = data / "quatre_montagnes", str(tmp_path / "plots.gpkg")
    ran = real(folder, "plots.gpkg", RADIUS_FIELD="radius_m", EQUATION=1, OUTPUT=plots)
    assert sum(abs(row["basal_area"] / row["ba_m2_ha"] - 1) < 0.01 for row in ran.rows()) == 93
    assert "1,185 heights were filled in, from curves through 4,314 measured ones." in ran.log.lines
    assert ran.warnings == []
    given = {"CHM": str(folder / "chm.tif"), "VOLUME_FIELD": "volume", "RADIUS_FIELD": "radius"}
    scores = run("crossvalidate", **given, PLOTS=plots, FOLD_FIELD="cluster").results
    assert scores["COVERAGE"] > 0.85
    assert scores["RMSPE"] < 0.35 * sum(ran.column("volume")) / 96


def block_list(path, place, numbered=True):
    """Three plots of 4, 5 and 6 trees, with each id once, at a place in its block."""
    rows = [
        [plot * (tree == range(count)[place]), 30 + tree + count / 10, 25, tree + 1]
        for plot, count in zip("abc", (4, 5, 6))
        for tree in range(count)
    ]
    trees = [row[: 3 + numbered] for row in [["Fläche", "BHD", "Höhe", "Nr"], *rows]]
    plots = memory([{"plot_id": each, "radius": 10} for each in "abc"])
    return {"TREES": text_file(path, trees), "PLOTS": plots, "SPECIES_FIELD": None, "EQUATION": 0}


@pytest.mark.parametrize(("place", "numbered"), [(-1, True), (-1, False), (2, True)])
def test_an_id_in_another_row_of_its_block_is_named(summed, tmp_path, place, numbered):
    ran = summed(**block_list(tmp_path / "t.csv", place, numbered))
    assert ran.column("trees") == [4, 5, 6]
    assert len(ran.warnings) == 1 and "Each plot's id" in ran.warnings[0]


def test_ids_in_the_middle_of_blocks_that_do_not_show_are_refused(summed, tmp_path):
    with pytest.raises(QgsProcessingException, match="not beside its first tree"):
        summed(**block_list(tmp_path / "t.csv", 2, numbered=False))


def test_ids_that_qgis_reads_as_one_number_stay_apart(summed, tmp_path):
    rows = [[id, *row[1:]] for id, row in zip(["1.1", "1.1", "1.10", "1.10"], TREES)]
    trees = delimited(text_file(tmp_path / "t.csv", [HEADER, *rows], ","), "geomType=none")
    rows = [["plot_id", "x", "y", "radius"], ["1.1", 0, 0, 10], ["1.10", 9, 9, 10]]
    plots = delimited(text_file(tmp_path / "p.csv", rows, ","), "xField=x&yField=y&crs=EPSG:3035")
    ran = summed(TREES=trees, PLOTS=plots)
    assert ran.column("plot_id") == ["1.1", "1.10"] and ran.layer().isSpatial()
    assert ran.column("volume") == pytest.approx(VOLUMES, rel=1e-4)


def test_the_parameters_that_a_run_advises_cure_all_its_slips(summed, tmp_path):
    header = [*HEADER[:4], "Nr", "Zustand", "Jahr"]
    now = [[*row[:2], row[2] * 10, row[3], at, "lebend", 2023] for at, row in enumerate(TREES)]
    then = [[*row[:2], row[2] - 20, *row[3:6], 2013] for row in now]
    dead = [101, "Fi", 400, 28, 9, "tot", 2023]
    first = [header, *then[:2], *now[:2], header, *now[:2], dead]
    book = workbook(tmp_path / "t.xlsx", a=first, b=[header, *then[2:], *now[2:]])
    ran = summed(TREES=book)
    cures = json.loads(ran.results["CURES"])
    switches = ("LATEST_VISIT", "LIVING_ONLY", "REPEATS_ONCE", "ALL_SHEETS")
    assert cures == {"DBH_UNIT": 1, **dict.fromkeys(switches, True)} and ran.log.errors
    ran = summed(TREES=book, **cures)
    assert ran.column("volume") == pytest.approx(VOLUMES, rel=1e-4)
    assert (ran.results["CURES"], ran.warnings) == ("{}", summed().warnings)


def test_a_factor_may_be_a_percent(summed, tmp_path):
    rows = [HEADER, *([*row[:5], "150 %" * bool(row[5])] for row in TREES)]
    trees = text_file(tmp_path / "t.csv", rows)
    assert summed(TREES=trees, FACTOR_FIELD="Rand").rows() == summed(FACTOR_FIELD="Rand").rows()


def test_a_plot_that_was_not_visited_has_no_value_and_a_bare_one_has_0():
    trees = scene.memory([{"plot": "A", "d": 30.0, "h": 25.0}, {"plot": "B", "d": None, "h": None}])
    given = {"TREES": trees, "TREE_PLOT_FIELD": "plot", "DBH_FIELD": "d", "HEIGHT_FIELD": "h"}
    given.update(PLOTS=scene.memory([{"plot": it} for it in "ABC"]), PLOT_ID_FIELD="plot")
    for empty, last, named in ((None, 0, "B, C"), (1, None, "C")):
        ran = scene.run("plotvolumes", **given, PLOT_RADIUS=10, EMPTY_PLOTS=empty)
        assert ran.column("volume")[1:] == [0, last]
        assert [each.rpartition(": ")[2] for each in ran.warnings] == [named]
