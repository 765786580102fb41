"""Printing the statements of 200 owners, into one file and into one for each."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from qgis.core import QgsVectorLayer

from . import cases, scenes
from .rows import noted

OWNERS, PARCEL = 200, (100.0, 250.0)  # metres


def statements(folder: Path, owners: int = OWNERS, share: float = 1) -> Iterator[str]:
    """Each owner has parcels all over the valley, which calls for many detail maps."""
    scene, path = scenes.VALLEY.scene(), folder / "parcels.gpkg"
    blowdowns = QgsVectorLayer(str(scene.blowdowns))
    points = (it for each in blowdowns.getFeatures() for it in each.geometry().vertices())
    cells = np.unique([(it.x() // PARCEL[0], it.y() // PARCEL[1]) for it in points], axis=0)
    cells = cells[: round(share * len(cells))]
    rings = (cells[:, None] + np.array([[0, 0], [0, 1], [1, 1], [1, 0]])) * PARCEL
    scenes.write_polygons(path, rings, [f"Owner {at % owners}" for at in range(len(rings))])
    given = {"GROUP_FIELD": None, "PARCELS": path, "OWNER_FIELD": "region", "PRICES": "85"}
    papers = {"STATEMENTS": str(folder / "all.pdf"), "STATEMENT_FOLDER": str(folder / "each")}
    started = time.process_time()
    run = cases.estimate(scene, **given, **papers)
    yield noted(
        f"Statements of {owners} owners",
        f"{run.seconds:.1f} s with the estimate ({time.process_time() - started:.1f} s of CPU), "
        f"{len(rings):,} parcels; target 60 s",
    )
