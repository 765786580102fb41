"""What each option costs, beside the same storm without it."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr

from . import cases, scenes
from .rows import timed
from .scenes import Scene
from .timing import in_turn

SPECIES = [f"vol_{letter}" for letter in "abcde"]
# Each option's parameters, and the most times the plain run's time that it may take.
Chosen = dict[str, tuple[dict[str, Any], float]]
OPTIONS: Chosen = {
    "structure": ({"CANOPY": 1}, 1.6),
    "damage, growth, shared error": (
        {"DAMAGE_FIELD": "damage", "GROWTH": 10, "SHARED_ERROR": 20},
        1.2,
    ),
    "five species": ({"SPECIES_FIELDS": SPECIES, "SPECIES": "memory:"}, 2),
    "receipts": ({"HAULED_FIELD": "hauled"}, 2),
}
BOOK = {"LOAD_VOLUME_FIELD": "volume", "LOAD_LOT_FIELD": "lot", "LOAD_ID_FIELD": "ticket"}
BOOK.update(LOAD_DATE_FIELD="date", LOT_FIELD="lot", FINISHED_FIELD="finished")
SALVAGE = {"receipts": OPTIONS["receipts"], "ten loads for each receipt": (BOOK, 2.0)}
TOGETHER = {name: value for given, _ in OPTIONS.values() for name, value in given.items()}
TOGETHER.update(HAULED_FIELD="hauled_part", HARVEST_FACTOR=0.8)
ALL = {"all, a price per species": ({**TOGETHER, "PRICES": "vol_a=90; vol_b=70; 50"}, 2.5)}
FALLEN = {"0-20": 0.1, "20-60": 0.4, "60-100": 0.8, "100": 1.0}  # each damage's mean share


def options(work: str, scene: Scene, folder: Path, rounds: int, chosen: Chosen) -> Iterator[str]:
    """Every fiftieth polygon is a lot with a receipt or eight loads, and the next has two loads."""
    copies = (
        Path(shutil.copy(each, folder / f"full-{each.name}"))
        for each in (scene.plots, scene.blowdowns)
    )
    scene, random = Scene(scene.chm, *copies), np.random.default_rng(1)

    def species(plot: Any) -> dict[str, Any]:
        return dict(zip(SPECIES, plot["volume"] * random.dirichlet([8, 4, 2, 1, 1])))

    def salvage(polygon: Any) -> dict[str, Any]:
        volume = polygon.geometry().GetArea() / 16 * random.normal(1, 0.2)
        damage = str(random.choice(list(FALLEN)))
        receipts = {"hauled": float(volume), "hauled_part": float(0.8 * FALLEN[damage] * volume)}
        lot, place = polygon.GetFID(), polygon.GetFID() % 50
        for at, share in enumerate({0: [1 / 8] * 8, 1: [0.15] * 2}.get(place, ())):
            book.append(f"{lot}-{at},2025-03-{at + 1:02},{lot},{share * volume:.4f}")
        finished = {**receipts, "finished": "x"}
        return {"damage": damage, "lot": str(lot), **({} if place else finished)}

    _add(scene.plots, dict.fromkeys(SPECIES, ogr.OFTReal), species)
    kinds = dict.fromkeys(("damage", "lot", "finished"), ogr.OFTString)
    book, loads = ["ticket,date,lot,volume"], folder / "loads.csv"
    _add(scene.blowdowns, {**kinds, "hauled": ogr.OFTReal, "hauled_part": ogr.OFTReal}, salvage)
    loads.write_text("\n".join(book))
    works = [
        partial(cases.estimate, scene, **given, LOADS=str(loads) if given is BOOK else None)
        for given, _ in [*chosen.values(), ({}, 1)]
    ]
    *others, plain = in_turn(works, rounds)
    yield timed(work, plain)
    for (name, (_, target)), other in zip(chosen.items(), others):
        yield timed(f"  {name}", other, "without", plain.seconds, target)


def _add(path: Path, fields: dict[str, int], values_of: Any) -> None:
    source = ogr.Open(str(path), 1)
    layer = source.GetLayer(0)
    for name, kind in fields.items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    layer.StartTransaction()
    for feature in map(layer.GetFeature, [each.GetFID() for each in layer]):
        for name, value in values_of(feature).items():
            feature.SetField(name, value)
        layer.SetFeature(feature)
    layer.CommitTransaction()


def on_gail(folder: Path) -> Iterator[str]:
    for cell in (3, 1) if cases.GAIL.is_dir() else ():
        yield from options(f"Gail, {cell} m", cases.gail_scene(folder, cell), folder, 5, OPTIONS)


def on_the_national_storm(folder: Path, chosen: Chosen, rounds: int = 1) -> Iterator[str]:
    yield from options("National storm, 1 m", scenes.NATIONAL.scene(), folder, rounds, chosen)
