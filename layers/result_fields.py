"""Knows which of a layer's fields hold results, and what their values mean."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from .figures import FURTHER_FIGURES
from .settings import Settings

OWNERSHIP = "blowdown/fields"  # a layer's property that lists the fields that were written
MEANING = "blowdown/meaning"  # and one that holds the level, threshold and unit of their values
ALWAYS = (
    *("loss_med", "loss_lo", "loss_hi", "loss_ciw", "loss_mean"),
    *("vha_med", "vha_lo", "vha_hi", "vha_ciw"),
    *("loss_area", "chm_mean", "chm_cover", "loss_flag"),
)
PROBABILITY = "loss_prob"
ENDINGS = ("med", "lo", "hi")  # of the fields with a median and its bounds
OPTIONAL = (
    *("stock_vha", "dmg_pct"),
    *(f"{it.prefix}_{end}" for it in FURTHER_FIGURES if it.per_polygon for end in ENDINGS),
    PROBABILITY,
)


def written_fields(layer: QgsVectorLayer) -> frozenset[str]:
    """Name the layer's fields that hold an earlier run's results, in lower case.

    The project remembers them. Outside it, only the full set shows that they are not the user's.
    """
    names = [name.lower() for name in layer.fields().names()]
    ours = set(str(layer.customProperty(OWNERSHIP, "")).split())
    if set(ALWAYS) <= set(names):
        ours.update(ALWAYS)
        ours.update(set(OPTIONAL) & set(names[names.index("chm_cover") : names.index("loss_flag")]))
    return frozenset(ours.intersection(names))


def meaning_of(level: float, threshold: float | None, unit: str) -> str:
    return f"{level:g}; {'' if threshold is None else format(threshold, 'g')}; {unit}"


def meaning(layer: QgsVectorLayer) -> str:
    """Return the level, threshold and unit of a layer's results, or else those of the defaults."""
    usual = meaning_of(Settings.level, Settings.threshold, Settings.unit)
    return str(layer.customProperty(MEANING, usual))
