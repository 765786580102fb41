"""Which layers and fields a forester probably means, going by their names."""

from __future__ import annotations

import re
from collections.abc import Iterable

from qgis.core import QgsMapLayer, QgsVectorLayer

from ..layers.compat import POINT

Clues = dict[str, float]  # patterns, and what each counts for

HEIGHTS = {
    r"chm|canopy|ndsm|ndom|vhm|kronen|bestandesh|baumh|vegetationsh": 3.0,
    r"height|höhe|hoehe": 1.0,
    r"before|pre|vor": 1.0,
    r"after|post|nach": -2.0,
    r"(?<!n)d[tse]m|dgm|(?<!n)dom|ortho|shade|schummer|stock|vorrat": -3.0,
}
PLOTS = {r"plot|invent|sample|probe|aufnahme": 3.0, r"plann|geplant": -6.0}
BLOWDOWNS = {
    r"blowdown|wind|storm|sturm|damage|schad|fallen|wurf|kalamit": 3.0,
    r"plot|probe|parcel|parzell|flurst": -3.0,
}
VOLUME = {
    r"vol|vorrat|stock|vfm|efm|^v_?ha|m3|m³": 3.0,
    r"agb|biomass|basal|^ba_|grundfl": 2.0,
    r"^(vol|volumen?|vorrat)([ _/]?(m3|m³)?[ _/]?ha)?$": 1.0,
    r"dead|totholz|^tot_|err|_s[de]$|increment|zuwachs": -3.0,
    r"^(vha_(med|lo|hi|ciw)|area|fl[aä]e?che)": -5.0,
}
RADIUS = {r"radius|^rad$|^r(_m)?$": 1.0}
X = {r"^x|_x$|east|^lon|rechts|^rw$|^ost": 1.0}
Y = {r"^y(?!ear)|_y$|north|^lat|hoch|^hw$|^nord": 1.0}


def layer(layers: Iterable[QgsMapLayer], clues: Clues) -> QgsMapLayer | None:
    def score(each: QgsMapLayer) -> float:
        found = _score(each.name(), clues)
        if clues is PLOTS:
            found += (each.geometryType() == POINT) + 2 * bool(field(each, VOLUME))
        return found

    return max(layers, key=score, default=None)


def field(source: QgsVectorLayer | None, clues: Clues) -> str:
    """Empty unless a name speaks for it: a wrong field would give a believable wrong result."""
    names = [] if source is None else source.fields().names()
    best = max(names, key=lambda name: _score(name, clues), default="")
    return best if _score(best, clues) > 0 else ""


def _score(name: str, clues: Clues) -> float:
    return sum(
        worth for pattern, worth in clues.items() if re.search(pattern, name.strip().lower())
    )
