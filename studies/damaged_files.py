"""Does a model file with any one value changed give a result, or else a plain refusal?

Of 160 files, 107 are refused, and the rest give finite intervals.
"""

from __future__ import annotations

import contextlib
import copy
import json
import random
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from blowdown.cos_engine import BlowdownError, Model, Options
from blowdown.cos_engine.tasks import model_file

from .made_forest import scenes

ROUNDS = 80
ODD_NUMBERS = [-1, 0, 1e308, 10**400, float("nan"), 1e-300, 7]
ODD_VALUES: list[Any] = [None, True, *ODD_NUMBERS, "", "<b>", [], {}, [[]], "\ud800"]


def spoilt(document: Any, chance: random.Random) -> Any:
    """Return a copy with one value changed, deleted or repeated, anywhere in it."""
    document = parent = copy.deepcopy(document)
    while True:
        key = chance.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        value: Any = parent[key]
        if not (isinstance(value, (dict, list)) and value and chance.random() < 0.85):
            break
        parent = value
    if (kind := chance.random()) < 0.15:
        del parent[key]
    elif kind < 0.45 and isinstance(value, (int, float, list)):
        factors: list[Any] = [2, -1, 1000] if isinstance(value, list) else [-1, 1e-9, 1e3, 1e9]
        parent[key] = value * chance.choice(factors)
    else:
        parent[key] = chance.choice(ODD_VALUES)
    return document


def outcomes(path: Path, portable: bool, rounds: int) -> Counter[str]:
    """Count the spoilt files that are "refused", "finite" and "not finite". Other errors pass."""
    scene, chance, found = scenes.forest(), random.Random(1), Counter[str]()
    species = {"spruce": np.linspace(0.2, 0.9, 24) * scene.volumes}
    scene.fit(options=Options(canopy="structure"), species=species).save(path, portable=portable)
    whole = json.loads(path.read_text())
    for _ in range(rounds):
        document = spoilt(whole, chance)
        with contextlib.suppress(KeyError, TypeError):  # whoever edits a file can seal it too
            document["checksum"] = model_file._checksum(document)
        path.write_text(json.dumps(document))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                loss = Model.load(path).on(scene.raster).predict(scene.blowdowns[:2])
                found["finite" if np.isfinite(loss.totals.interval()).all() else "not finite"] += 1
        except BlowdownError:
            found["refused"] += 1
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, portable in (("full", False), ("portable", True)):
            found = outcomes(Path(folder) / "model.json", portable, ROUNDS)
            print(
                f"Of {ROUNDS} {name} files, {found['refused']} were refused, {found['finite']} "
                f"gave finite intervals and {found['not finite']} gave others."
            )


if __name__ == "__main__":
    main()
