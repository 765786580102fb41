import csv
import math

import numpy as np
import pytest

from blowdown.cos_engine import BlowdownError, plot_volumes
from blowdown.cos_engine.frontend import Rank
from blowdown.cos_engine.trees.species import kind_of

NAN = math.nan
EQUATIONS = ("pollanschuetz", "laasasenaho")


def each_alone(dbh, height, species=None, **terms):
    """Every tree is a plot, and stands for one tree per hectare."""
    ids = range(len(dbh))
    names = None if species is None else [species] * len(dbh)
    return plot_volumes(ids, ids, dbh, height, names, weight=1, **terms)


def read(folder, name):
    with open(folder / name, encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {key: [row[key] or None for row in rows] for key in rows[0]}


def floats(values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(
    ("species", "volumes"),
    {
        "spruce": (0.82890, 2.67056, 0.01775, 0.04796),
        "fir": (0.92006, 2.97660, 0.01908, 0.05079),
        "larch": (0.80216, 2.57436, 0.01751, 0.04520),
        "beech": (0.82873, 2.84417, 0.01618, 0.04184),
        "oak": (0.82085, 2.58556, 0.01883, 0.04650),
        "Scots pine": (0.78106, 2.60604),
        "black pine": (0.92981, 3.23519),
        "stone pine": (0.84979, 2.77223),
        "hornbeam": (0.74351, 2.69836),
        "ash": (0.76420, 2.60549),
        "maple": (0.76012, 2.42525),
        "lime": (0.76012, 2.42525),
        "elm": (0.73143, 2.38228),
        "birch": (0.63507, 1.64309),
    }.items(),
)
def test_pollanschuetz_gives_the_check_values(species, volumes):
    sums = each_alone([30, 50, 7, 10], [25, 32, 8, 11], species, equation="pollanschuetz")
    assert sums.volume[: len(volumes)] == pytest.approx(volumes, abs=6e-6)
    assert sums.warnings == []


@pytest.mark.parametrize(
    ("species", "volumes"),
    {"pine": (0.27369, 0.81315), "spruce": (0.27964, 0.82458), "birch": (0.25905, 0.77037)}.items(),
)
def test_laasasenaho_gives_the_check_values(species, volumes):
    sums = each_alone([20, 30], [18, 25], species, equation="laasasenaho")
    assert sums.volume == pytest.approx(volumes, abs=6e-6)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("species", ["Fi", "Ei", "Bi", "Ki", "Hbu", "Lä", "Zirbe"])
def test_trees_outside_the_range_are_counted_and_keep_a_stems_form(equation, species):
    d, h = np.meshgrid([0.5, 2, 4.9, 11, 40, 120, 250], [1.3, 1.31, 2, 5, 30, 60])
    sums = each_alone(d.ravel(), h.ravel(), species, equation=equation)
    form = sums.volume / (math.pi * (d / 200) ** 2 * h).ravel()
    assert form.min() > 0.249 and form.max() < 1.001
    assert any("outside their equation's range" in line for line in sums.log + sums.warnings)


@pytest.mark.parametrize(
    ("kind", "names"),
    {
        "spruce": "Picea abies;picea sp.;P. abies;PICABI;FI;Fi.;Gemeine Fichte;Rottanne;spruce",
        "fir": "Abies alba Mill.;ABAL;Weißtanne;Weisstanne;Wei\ufffdtanne;silver fir;Ta",
        "larch": "Lärche;Laerche;L\ufffdrche;LÄ;Lae;European larch;LADE",
        "pine": "Pinus sylvestris;Pinus rigida;Waldföhre;Kiefer;Scots pine;PISY;Kie",
        "black_pine": "Pinus nigra;Schwarz-Kiefer;SKi",
        "douglas_fir": "Douglas-fir;Douglasie;Dgl;PSME",
        "beech": "Rotbuche;Buche (Fagus sylvatica);Bu;FASY",
        "hornbeam": "Hainbuche;Carpinus betulus;Weißbuche;HBu",
        "oak": "Quercus robur;Traubeneiche;sessile oak;QURO;Ei",
        "ash": "Esche;Es;common ash",
        "rowan": "Eberesche;mountain ash",
        "maple": "Acer pseudoplatanus;Bergahorn;BAh",
        "": "Eucalyptus;10;PIsp;x;Firmiana;",
    }.items(),
)
def test_species_are_known_by_many_names(kind, names):
    assert {name: kind_of(name) for name in names.split(";")} == dict.fromkeys(
        names.split(";"), kind
    )


def test_species_add_up_and_an_unknown_one_gets_the_form_factor():
    species = ["Fi", "Picea abies", "Dgl", "Tree of life"]
    sums = plot_volumes("a", "aaaa", 30, 25, species, weight=1, equation="pollanschuetz")
    parts = {name: values[0] for name, values in sums.species.items()}
    wanted = {"spruce": 2 * 0.8289, "douglas_fir": 0.8289, "tree_of_life": 0.88357}
    assert parts == pytest.approx(wanted, abs=1e-4)
    assert sums.volume == pytest.approx([sum(parts.values())])
    assert "Fi, Picea abies (2): Pollanschütz, spruce" in sums.log
    assert sums.warnings == [
        "1 species is not known, and got form factor 0.5 × basal area × height: Tree of life"
    ]


@pytest.mark.parametrize(
    ("species", "form"),
    {
        "Erle": 0.43301,
        "Aspe": 0.40935,
        "Weide": 0.44713,
        "Kirsche": 0.44713,
        "Robinie": 0.46897,
    }.items(),
)
def test_further_broadleaves_get_the_austrian_stand_ins(species, form):
    """The form factors at 30 cm and 25 m are worked out from the coefficients, term by term."""
    sums = each_alone([30], [25], species, equation="pollanschuetz")
    assert sums.volume == pytest.approx([form * math.pi * 0.15**2 * 25], rel=1e-4)


def test_a_great_many_species_are_summed_as_other():
    sums = plot_volumes("a", "a" * 80, 30, 25, range(80), radius=10)
    assert len(sums.species) == 51
    assert sum(sums.species.values()) == pytest.approx(sums.volume)


@pytest.mark.parametrize(
    ("design", "stems", "radius"),
    [
        ({"radius": [10]}, [31.831, 31.831], 10),
        ({"circles": {30: 12.62, 7: 6}}, [88.419, 19.986], 12.62),
        ({"baf": 4}, [127.324, 56.588], (20 * 18 + 2 * 30 * 25) / (18 + 2 * 25) / 4),
        ({"weight": [3, 5], "radius": 9}, [3, 5], 9),
    ],
)
def test_each_design_weights_its_trees(design, stems, radius):
    sums = plot_volumes("a", "aa", [20, 30], [18, 25], factor=[None, 2], **design)
    stems = np.array(stems) * [1, 2]
    found = (*sums.stems, *sums.basal_area, *sums.volume, *sums.radius, *sums.trees)
    wanted = (stems.sum(), stems @ [0.031416, 0.070686], stems @ [0.282743, 0.883573], radius, 2)
    assert found == pytest.approx(wanted, rel=1e-4)


def test_missing_heights_follow_each_species_curve():
    d = np.tile([20, 40, *range(10, 70, 5)], 2).astype(float)
    a, b = np.repeat([[1.5, 1.0], [0.17, 0.22]], 14, axis=1)
    true = 1.3 + d**2 / (a + b * d) ** 2
    ids, h = range(28), np.where(np.arange(28) % 14 < 2, NAN, true)
    species = ["Fi"] * 14 + ["Bu"] * 14
    sums = plot_volumes(ids, ids, d, h, species, weight=1, equation=lambda d, h: h)
    assert sums.volume == pytest.approx(true)
    assert sums.volume[:2] == pytest.approx([17.960, 24.525], abs=1e-3)
    assert "4 heights were filled in, from curves through 24 measured ones." in sums.log


def test_the_curve_is_scaled_to_each_plots_own_heights():
    d = np.tile(np.arange(10.0, 60, 5), 2)
    true = 1.3 + d**2 / (1.5 + 0.17 * d) ** 2 * np.repeat([0.8, 1.2], 10)
    h = np.where(d == 30, NAN, true)
    sums = plot_volumes("ab", "a" * 10 + "b" * 10, d, h, weight=1, equation=lambda d, h: h)
    assert sums.volume == pytest.approx(true.reshape(2, -1).sum(axis=1))


@pytest.mark.parametrize("heights", [(20, 20), (30, 10), (5, 40)])
@pytest.mark.parametrize("diameters", [(20, 20), (20, 22)])
def test_a_curve_through_few_odd_heights_stays_sane(diameters, heights):
    sums = each_alone([*diameters, 5, 100], [*heights, NAN, NAN], equation=lambda d, h: h)
    assert 1.3 < sums.volume[2] <= sums.volume[3] * (1 + 1e-9) < 70
    assert "through 2 measured" in sums.warnings[0]


def test_a_trees_own_volume_wins_and_needs_no_height():
    assert each_alone([30, 30], [25, NAN], volume=[NAN, 0.7]).volume == pytest.approx(
        [0.883573, 0.7]
    )
    assert each_alone([30], None, volume=0.7).volume == [0.7]


def test_what_is_wrong_is_named():
    d, h = [30, 9999, 30, None, 354, 30, 3, None], [25, 25, 250, 20, 25, 25, 4, None]
    sums = plot_volumes("abc", "aaaaaxab", d, h, circles={7: 10}, names="12345678")
    assert [each.rpartition(": ")[2] for each in sums.warnings if ": " in each] == [
        *"x23475",
        "b, c",
    ]
    assert (sums.trees.tolist(), sums.volume[1:].tolist()) == ([3, 0, 0], [0, 0])


def test_a_tree_with_only_a_species_or_a_code_is_named():
    sums = plot_volumes("a", "aaa", [30, None, -9999], [25, None, None], ["Fi", "Fi", ""], baf=4)
    assert sums.warnings == ["2 trees have no diameter and were left out: 1, 2"]


@pytest.mark.parametrize(("scale", "unit"), [(10, "mm"), (0.01, "m")])
@pytest.mark.parametrize("terms", [{"height": [18, 25, 30]}, {"height": None, "volume": 0.001}])
def test_diameters_in_another_unit_are_called_out(scale, unit, terms):
    first = each_alone(np.array([20, 30, 45]) * scale, **terms).warnings[0]
    assert first.rank == Rank.GRAVE and f"in {unit}:" in first


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"plots": "aA"}, "more than once"),
        ({"plots": "xy"}, "No tree belongs"),
        ({"radius": None}, "need a radius"),
        ({"height": None}, "measured heights"),
        ({"height": 250}, "in metres"),
        ({"dbh": [1, 2, 3]}, "“dbh” must be"),
        ({"dbh": 0}, "No tree has a diameter"),
        ({"baf": 0}, "above 0"),
        ({"baf": 4, "weight": 1}, "only one"),
        ({"circles": {7: 12, 30: 6}}, "grow with"),
        ({"equation": "denzin"}, "one of"),
        ({"equation": lambda d, h: d * NAN}, "no volume for these trees: 0, 1"),
        ({"form_factor": 50}, "between 0 and 1"),
    ],
)
def test_what_cannot_work_is_refused(changes, cause):
    usual = {"plots": "ab", "tree_plots": "ab", "dbh": 30, "height": 25, "radius": 10}
    with pytest.raises(BlowdownError, match=cause):
        plot_volumes(**{**usual, **changes})


@pytest.mark.slow
def test_the_angle_counts_give_the_published_volumes(data):
    plots, trees = (read(data / "angle_count", name) for name in ("plots.csv", "trees.csv"))
    given = (plots["plot_id"], trees["plot_id"], trees["dbh_cm"])
    terms = {"species": trees["species"], "baf": 4, "factor": trees["edge_factor"]}
    published = floats(plots["volume_published_m3_ha"])
    sums = plot_volumes(*given, volume=trees["volume_m3"], **terms)
    assert sums.volume == pytest.approx(published, rel=1e-4)
    assert sums.trees.tolist() == floats(plots["n_trees"]).tolist()

    measured = np.where(floats(trees["height_measured"]), floats(trees["height_m"]), NAN)
    sums = plot_volumes(*given, measured, equation="pollanschuetz", **terms)
    assert 0.9 < sums.volume.sum() / published.sum() < 1  # the German definition takes in more
    assert [each[:21] for each in sums.warnings] == ["9 plots have no trees"]


@pytest.mark.slow
def test_the_nested_circles_give_the_published_basal_areas(data):
    plots, trees = (read(data / "nested_circles", name) for name in ("plots.csv", "trees.csv"))
    given = (trees[name] for name in ("plot_id", "dbh_cm", "height_m", "species"))
    circles = {0: 4.14528, 12.7: 14.6304}
    sums = plot_volumes(plots["plot_id"], *given, circles=circles, equation="pollanschuetz")
    assert sums.basal_area == pytest.approx(floats(plots["ba_published"]), rel=1e-4)
    assert [each[:19] for each in sums.warnings] == ["1 plot has no trees"]
