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
_FIGURES = [[f"{it.prefix}_{end}" for end in ENDINGS] for it in FURTHER_FIGURES if it.per_polygon]
STATE = "haul_state"
_FIGURES.append(["haul_vol", "haul_left", STATE])
OPTIONAL = ("stock_vha", "dmg_pct", *(name for names in _FIGURES for name in names), PROBABILITY)
_BY_BLOCK = (
    *(f"blk_{end}" for end in (*ENDINGS, "ciw", "mean")),
    *(f"bvha_{end}" for end in (*ENDINGS, "ciw")),
)
NOT_ALWAYS = (*OPTIONAL, *_BY_BLOCK, "blk_prob")  # a run that does not give them outdates them
# No user has a whole one of these sets by chance. Each comes with fields that it may have too.
_SETS = (
    (ALWAYS, [PROBABILITY]),
    *(((*ALWAYS, *names), []) for names in _FIGURES),
    (_BY_BLOCK, ["blk_prob"]),
    ([*(f"cv_{end}" for end in ENDINGS), "crps"], []),
    ([f"omega_{end}" for end in (*ENDINGS, "ciw", "mean")], []),
)


def written_fields(layer: QgsVectorLayer) -> frozenset[str]:
    """Name the layer's fields that hold an earlier run's results, in lower case.

    The project remembers them. Outside it, only a full set shows that they are not the user's.
    """
    names = [name.lower() for name in layer.fields().names()]
    ours = set(str(layer.customProperty(OWNERSHIP, "")).split())
    for needed, further in _SETS:
        if set(needed) <= set(names):
            ours.update(needed, set(further) & set(names[names.index(needed[0]) :]))
    if set(ALWAYS) <= set(names):
        ours.update(set(OPTIONAL) & set(names[names.index("chm_cover") : names.index("loss_flag")]))
    return frozenset(ours.intersection(names))


def meaning_of(level: float, threshold: float | None, unit: str) -> str:
    return f"{level:g}; {'' if threshold is None else format(threshold, 'g')}; {unit}"


def meaning(layer: QgsVectorLayer) -> str:
    """Return the level, threshold and unit of a layer's results, or else those of the defaults."""
    usual = meaning_of(Settings.level, Settings.threshold, Settings.unit)
    return str(layer.customProperty(MEANING, usual))
