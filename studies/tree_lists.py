"""How often the checks of whole tree lists fire on honest ones, and how often they catch slips.

There are 400 lists of each kind. The real ones are three data sets, whole and as subsets of three
plots or more, half of them rounded and without the trees' numbers. The simulated ones have fixed
radii, nested circles or angle counts, and diameters in steps of up to 4 cm. Warnings about single
trees' sizes, bare plots and few heights are not counted.

The eight false alarms are grave, and suggest another unit: three in young stands, four in open oak
woodland and one in a eucalypt plantation. In subsets of ten real plots or more, the checks catch
girths in 97 to 100% of runs, inches in 94 to 100%, and mm, feet and rows pasted twice in all.
"""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from blowdown.cos_engine import BlowdownError, plot_volumes
from blowdown.cos_engine.frontend import Message, Rank

from . import DATA
from .tables import print_table

TreeList = dict[str, Any]  # the keywords of `plot_volumes`
REAL: dict[str, TreeList] = {
    "quatre_montagnes": {"radius": 15},
    "angle_count": {"baf": 4},
    "nested_circles": {"circles": {0: 4.14528, 12.7: 14.6304}},
}
# Each kind's species, and its ranges of mean diameter (cm), height per diameter and basal area.
FORESTS = {
    "Managed stands": ("Fi", (18, 55), (0.55, 0.95), (18, 60)),
    "Young stands": ("Bu", (2, 12), (0.8, 1.6), (1, 25)),
    "Thinned and bare plots": ("Ki", (25, 50), (0.5, 0.8), (5, 15)),
    "Open oak woodland": ("Ei", (30, 70), (0.18, 0.35), (4, 18)),
    "Eucalypt plantations": ("Eucalyptus", (11, 20), (1.2, 1.7), (14, 34)),
    "Tropical forest, to 70 m": ("Shorea", (22, 40), (0.8, 1.1), (25, 55)),
}
# These are true of the rows that they name, and say nothing of the whole list.
OF_ROWS = ("plots.no_trees", "trees.few_heights", "trees.unlikely_size", "trees.impossible_height")


def real(name: str) -> TreeList:
    with open(DATA / name / "trees.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    fields = {key: np.array([row[key] or None for row in rows]) for key in rows[0]}
    names = {"tree_plots": "plot_id", "dbh": "dbh_cm", "height": "height_m", "species": "species"}
    names.update(volume="volume_m3", factor="edge_factor")
    trees = {key: fields.pop(field) for key, field in names.items() if field in fields}
    trees.update({key: trees[key].astype(float) for key in ("dbh", "height")})
    return {"plots": np.unique(trees["tree_plots"]), "fields": fields, **trees, **REAL[name]}


def rows_of(trees: TreeList, rows: Any) -> TreeList:
    """Return a list with only some of its rows, which may repeat."""
    taken = {key: it[rows] for key, it in trees.items() if np.ndim(it) and key != "plots"}
    return {**trees, **taken, "fields": {key: it[rows] for key, it in trees["fields"].items()}}


def subset(whole: TreeList, rng: np.random.Generator, least: int = 3) -> TreeList:
    """Draw some plots; half the time as a crew would note them, rounded and without numbers."""
    count = int(np.exp(rng.uniform(np.log(least), np.log(len(whole["plots"])))))
    plots = rng.choice(whole["plots"], count, replace=False)
    trees = {**rows_of(whole, np.isin(whole["tree_plots"], plots)), "plots": plots}
    if rng.random() < 0.5:
        trees.update(dbh=np.ceil(trees["dbh"]), height=trees["height"].round(), fields={})
        trees.pop("volume", None)
    return trees


def simulated(kind: str, rng: np.random.Generator) -> TreeList:
    """Simulate 5 to 100 plots of any design, with diameters in steps of up to 4 cm."""
    species, *ranges = FORESTS[kind]
    size, slenderness, stocking = (rng.uniform(*each) for each in ranges)
    count, design = int(np.exp(rng.uniform(np.log(5), np.log(101)))), rng.integers(3)
    radius, factor = np.clip(size / 2.5, 2, 18), 1 if stocking < 16 else 4
    spread = 0.6 if kind.startswith("Tropical") else rng.uniform(0.12, 0.4)
    plots, sizes, heights = [], [], []
    for plot in range(count):
        if plot > 1 and rng.random() < (0.3 if "bare" in kind else 0.03):
            continue
        mean, area = size * rng.lognormal(0, 0.2), stocking * rng.lognormal(0, 0.3)
        stems = area / (np.pi * (mean / 200) ** 2 * np.exp(2 * spread**2))
        if design == 0:
            d = mean * rng.lognormal(2 * spread**2, spread, 1 + rng.poisson(area / factor))
        else:
            d = mean * rng.lognormal(0, spread, 1 + rng.poisson(stems * np.pi * radius**2 / 1e4))
            d = d[(d >= size) | (rng.random(len(d)) < 0.25)] if design == 1 else d
        d = np.minimum(d, 290)
        curve = slenderness * size * rng.lognormal(0, 0.1) * (d / size) ** 0.5
        plots += [plot] * len(d)
        sizes += d.tolist()
        heights += np.clip(curve * rng.lognormal(0, 0.1, len(d)), 1.5, 72).tolist()
    step = rng.choice([0.1, 1, 2, 4] if size > 15 else [0.1, 0.5, 1])
    trees: TreeList = {"plots": range(count), "tree_plots": np.array(plots), "fields": {}}
    trees["dbh"] = np.maximum(np.round(np.array(sizes) / step), 1) * step
    is_measured = (rng.random(len(plots)) < rng.choice([0.15, 1])) | (np.arange(len(plots)) < 3)
    trees["height"] = np.where(is_measured, np.round(heights, rng.integers(2)), np.nan)
    trees["species"] = np.full(len(plots), species)
    if rng.random() < 0.3:
        trees = rows_of(trees, np.lexsort((trees["dbh"], plots)))
    if rng.random() < 0.5:
        trees["fields"]["tree"] = np.arange(len(plots)) - np.searchsorted(plots, plots)
    designs = ({"baf": factor}, {"circles": {0: radius / 2, size: radius}}, {"radius": radius})
    return {**trees, **designs[design]}


def warnings_of(trees: TreeList) -> list[Message]:
    try:
        return [each for each in plot_volumes(**trees).warnings if each.code not in OF_ROWS]
    except BlowdownError as error:
        is_true = "measured heights" in str(error)  # the drawn plots have none
        return [] if is_true else [Message("refused", str(error), Rank.GRAVE)]


def honest_lists(runs: int) -> Iterator[tuple[str, list[TreeList]]]:
    rng = np.random.default_rng(1)
    for name in REAL if DATA.is_dir() else ():
        whole = real(name)
        yield name, [whole, *(subset(whole, rng) for _ in range(runs - 1))]
    for kind in FORESTS:
        yield kind, [simulated(kind, rng) for _ in range(runs)]


def scaled(dbh: float, height: float = 1) -> Callable[[TreeList], TreeList]:
    return lambda trees: {**trees, "dbh": trees["dbh"] * dbh, "height": trees["height"] * height}


def pasted(share: float) -> Callable[[TreeList], TreeList]:
    def slip(trees: TreeList) -> TreeList:
        rows = np.arange(len(trees["dbh"]))
        return rows_of(trees, np.append(rows, rows[: int(share * len(rows))]))

    return slip


SLIPS = {
    "Girths": scaled(np.pi),
    "Inches": scaled(1 / 2.54),
    "mm": scaled(10),
    "Feet": scaled(1, 1 / 0.3048),
    "Inches and feet": scaled(1 / 2.54, 1 / 0.3048),
    "Pasted twice": pasted(1),
    "A fifth pasted twice": pasted(0.2),
}


def false_alarms(runs: int) -> Iterator[list[str]]:
    for name, lists in honest_lists(runs):
        found = list(map(warnings_of, lists))
        grave = sum(any(each.rank == Rank.GRAVE for each in run) for run in found)
        codes = Counter(each.code for run in found for each in run)
        kinds = ", ".join(f"{code} {times}" for code, times in codes.most_common())
        yield [name, str(runs), str(grave), str(sum(map(bool, found))), kinds]


def slips_caught(runs: int) -> Iterator[list[str]]:
    """Make each slip in subsets of 10 real plots and more, without the trees' own volumes."""
    rng = np.random.default_rng(2)
    for name in REAL if DATA.is_dir() else ():
        whole = {**real(name), "volume": None}
        lists = [subset(whole, rng, 10) for _ in range(runs)]
        caught = (sum(bool(warnings_of(slip(it))) for it in lists) for slip in SLIPS.values())
        yield [name, *(f"{count / runs:.0%}" for count in caught)]


if __name__ == "__main__":
    print_table("False alarms", ["Lists", "Runs", "Grave", "Any", "Codes"], false_alarms(400))
    print_table("Slips that got a warning", ["Lists", *SLIPS], slips_caught(100))
