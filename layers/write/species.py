"""What a field of a species' volume is called on papers."""

from __future__ import annotations

from ...cos_engine.frontend import OTHER
from ..language import tr


def species_title(name: str) -> str:
    """In the user's language, for the fields that a tree list gives.

    >>> species_title("vol_norway_spruce")
    'Norway spruce'
    """
    known = {
        "vol_spruce": tr("Spruce"),
        "vol_fir": tr("Fir"),
        "vol_larch": tr("Larch"),
        "vol_pine": tr("Pine"),
        "vol_black_pine": tr("Black pine"),
        "vol_stone_pine": tr("Stone pine"),
        "vol_douglas_fir": tr("Douglas fir"),
        "vol_yew": tr("Yew"),
        "vol_hemlock": tr("Hemlock"),
        "vol_other_conifer": tr("Other conifer"),
        "vol_beech": tr("Beech"),
        "vol_oak": tr("Oak"),
        "vol_hornbeam": tr("Hornbeam"),
        "vol_ash": tr("Ash"),
        "vol_maple": tr("Maple"),
        "vol_lime": tr("Lime"),
        "vol_elm": tr("Elm"),
        "vol_birch": tr("Birch"),
        "vol_alder": tr("Alder"),
        "vol_poplar": tr("Poplar"),
        "vol_willow": tr("Willow"),
        "vol_cherry": tr("Cherry"),
        "vol_rowan": tr("Rowan"),
        "vol_chestnut": tr("Chestnut"),
        "vol_robinia": tr("Robinia"),
        "vol_other_broadleaf": tr("Other broadleaf"),
        "vol_other": tr("Other"),
        OTHER: tr("(other)"),
    }
    title = known.get(name) or name.removeprefix("vol_").replace("_", " ")
    return title[:1].upper() + title[1:]
