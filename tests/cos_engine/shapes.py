"""Seeded geometries of the kinds that break tools, in metres from a grid's top-left corner."""

import numpy as np
from hypothesis import strategies
from scenes import blob
from shapely.affinity import rotate, translate
from shapely.geometry import MultiPolygon, box

seeds = strategies.integers(0, 2**32 - 1)


def _sliver(random):
    return rotate(box(0, 0, 60, random.uniform(0.01, 1)), random.uniform(0, 180))


def _holed(random):
    return blob(random, 0, 0, 40).difference(blob(random, 0, 0, 13))


def _distant_parts(random):
    far = 10 ** random.uniform(2, 4.7)
    return MultiPolygon([blob(random, 0, 0, 15), blob(random, far, -far / 3, 10)])


def _on_cell_borders(random):
    return box(0, 0, *3.0 * random.integers(1, 12, 2))


KINDS = {
    "ragged": lambda random: blob(random, 0, 0, random.uniform(5, 45)),
    "tiny": lambda random: blob(random, 0, 0, random.uniform(0.05, 1.5)),
    "sliver": _sliver,
    "holed": _holed,
    "distant parts": _distant_parts,
    "on cell borders": _on_cell_borders,
}


def shape(kind, random, reach=60):
    """Within ``reach`` metres of the origin, so that several often overlap."""
    shift = random.uniform(-reach, reach, 2)
    return translate(KINDS[kind](random), *(3 * np.round(shift / 3) if "cell" in kind else shift))
