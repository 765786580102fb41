"""Single trees: heights from curves, and stem volumes from equations.

Diameters d are at breast height in cm, heights h in m and volumes in m³.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Bools, Floats, Ints, sums_by
from .species import CONIFERS

BREAST_HEIGHT = 1.3
FEW_HEIGHTS = 10  # a species with fewer takes the curve of all
FORM_FACTORS = (0.25, 1.0)  # no stem is more hollow-sided, and none is fuller than a cylinder

# Pollanschütz (1974), Allgemeine Forstzeitung 85: 341-343.
POLLANSCHUETZ = {
    "spruce": (0.46818, -0.013919, -28.213, 0.37474, -0.28875, 28.279, 0),
    "fir": (0.580223, -0.0307373, -17.1507, 0.089869, -0.080557, 19.661, -2.45844),
    "larch": (0.609443, -0.0455748, -18.6631, -0.248736, 0.126594, 36.9783, -14.204),
    "pine": (0.435949, -0.0149083, 5.21091, 0, 0.028702, 0, 0),
    "beech": (0.686253, -0.0371508, -31.0674, -0.386321, 0.219462, 49.6163, -22.3719),
    "oak": (0.115631, 0, 65.9961, 1.20321, -0.930406, -215.758, 168.477),
    "black_pine": (0.53438, -0.00763, 0, 0, 0, 0, 2.2414),
    "stone_pine": (0.525744, -0.0334896, 7.38943, -0.10646, 0, 0, 3.34479),
    "hornbeam": (0.32473, 0.02432, 0, 0.23972, 0, -9.9388, 0),
    "ash": (0.48122, -0.01489, -10.83056, 0, 0, 9.3936, 0),
    "maple": (0.50101, -0.03521, -8.07176, 0, 0.03521, 0, 0),
    "lime": (0.50101, -0.03521, -8.07176, 0, 0.03521, 0, 0),
    "elm": (0.44215, -0.02446, 0, 0, 0, 0, 2.87714),
    "birch": (0.42831, -0.06643, 0, 0, 0, 8.4307, 0),
    "alder": (0.42937, 0, -4.10259, 0, 0, 16.7578, -5.16631),
    "poplar": (0.4115, -0.00989, -28.27478, 0.35599, -0.21986, 21.4913, 0),
    "willow": (0.54008, -0.02716, -25.11447, 0.08327, 0, 9.3988, 0),
}
# The stand-ins are those of the Austrian growth model Prognaus. Other broadleaves count as willow.
LIKE_BEECH = ("chestnut", "robinia", "rowan")
# Schieler (1988), for the same formula up to 10.5 cm.
SCHIELER = {
    "spruce": (0.563443, -0.12731, -8.55022, 0, 0, 7.6331, 0),
    "fir": (0.560673, 0.15468, -0.65583, 0.03321, 0, 0, 0),
    "larch": (0.48727, 0, -2.04291, 0, 0, 5.9995, 0),
    "beech": (0.5173, 0, -13.62144, 0, 0, 9.9888, 0),
    "oak": (0.417118, 0.21941, 13.32594, 0, 0, 0, 0),
    "alder": (0.387399, 0, 7.17123, 0.04407, 0, 0, 0),
}
# Laasasenaho (1982), Commun. Inst. For. Fenn. 108, with the ranges of d and h. Birch takes
# pine's upper limits, since its own are not known.
LAASASENAHO = {
    "pine": ((0.036089, 2.01395, 0.99676, 2.07025, -1.07209), (0.9, 50.6), (3, 28.3)),
    "spruce": ((0.022927, 1.91505, 0.99146, 2.82541, -1.53547), (1.5, 61.9), (3, 32.7)),
    "birch": ((0.011197, 2.10253, 0.986, 3.98519, -2.659), (0.9, 50.6), (4, 28.3)),
}
AUTHORS = {"pollanschuetz": "Pollanschütz", "laasasenaho": "Laasasenaho"}


def basal_area(d: Floats) -> Floats:
    """Return the area of a stem's cross-section at breast height, in m²."""
    return np.pi / 4 * (d / 100) ** 2


def stand_in(equation: str, kind: str) -> str:
    """Return the species whose coefficients a known kind of tree gets."""
    if equation == "pollanschuetz":
        other = "spruce" if kind in CONIFERS else "beech" if kind in LIKE_BEECH else "willow"
        return kind if kind in POLLANSCHUETZ else other
    if kind.endswith("pine") or kind == "larch":
        return "pine"
    return "spruce" if kind in CONIFERS else "birch"


def form_factors(equation: str, species: str, d: Floats, h: Floats) -> tuple[Floats, Bools]:
    """Return volume over basal area × height, and which trees lie outside the equation's range.

    Those get the form of the nearest tree within it, since the formulas run wild out there.
    """
    if equation == "pollanschuetz":
        near_d, near_h = np.maximum(d, 5), np.maximum(h, 3)
        large = POLLANSCHUETZ[species]
        form = np.where(
            d > 10.5,
            _pollanschuetz(large, near_d / 10, near_h * 10.0),
            _pollanschuetz(SCHIELER.get(species, large), near_d / 10, near_h * 10.0),
        )
    else:
        (a, b, c, e, g), diameters, heights = LAASASENAHO[species]
        near_d, near_h = np.clip(d, *diameters), np.clip(h, *heights)
        litres = a * near_d**b * c**near_d * near_h**e * (near_h - BREAST_HEIGHT) ** g
        form = litres / 1000 / (basal_area(near_d) * near_h)
    sound = np.clip(form, *FORM_FACTORS)
    return sound, (near_d != d) | (near_h != h) | (sound != form)


def curve_heights(d: Floats, h: Floats, species: Ints, plot: Ints) -> Floats:
    """Predict every tree's height by its species' Näslund curve, scaled to its plot's heights.

    h = 1.3 + d² / (a + b d)². ``h`` is NaN where it is not known; so is the result if all are.
    """
    known = h > BREAST_HEIGHT + 0.5  # nearer to it, the straight line's d / √(h − 1.3) explodes
    if known.sum() < 2:
        return np.full(len(d), np.nan)
    above = h - BREAST_HEIGHT
    curve = _naeslund(d[known], above[known], d)
    for each in np.flatnonzero(np.bincount(species[known]) >= FEW_HEIGHTS):
        own = species == each
        curve[own] = _naeslund(d[own & known], above[own & known], d[own])
    measured, expected = (sums_by(plot[known], it[known], plot.max() + 1) for it in (above, curve))
    scale = np.divide(measured, expected, out=np.ones(len(measured)), where=expected > 0)
    return BREAST_HEIGHT + curve * np.clip(scale, 0.5, 2)[plot]  # one snag must not fell a plot


def _naeslund(d: Floats, above: Floats, wanted: Floats) -> Floats:
    """Fit Näslund's curve to heights above breast height, and return it at the ``wanted`` d.

    The curve is made to rise, and to level off.
    """
    y, spread = d / np.sqrt(above), d - d.mean()
    b = (spread * y).sum() / (spread**2).sum() if np.ptp(d) else 0.0
    b = np.clip(b, 1 / np.sqrt(min(4 * above.max(), 80)), y.mean() / d.mean())
    return (wanted / (y.mean() + b * (wanted - d.mean()))) ** 2


def _pollanschuetz(b: tuple[float, ...], d: Floats, h: Floats) -> Floats:
    """Return Pollanschütz's form factor. Here both d and h are in decimetres."""
    slender = (b[2] + b[5] / d + b[6] / d**2) / h
    return b[0] + b[1] * np.log(d) ** 2 + b[3] / d + b[4] / d**2 + slender
