"""Which layers and fields a forester probably means, going by their names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np
from qgis.core import (
    QgsCsException,
    QgsDistanceArea,
    QgsFeatureRequest,
    QgsFields,
    QgsMapLayer,
    QgsVectorLayer,
)

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import are_stands, kind_in, kind_of
from ...layers.compat import POINT, POLYGON
from ...layers.read import texts
from ...layers.read.features import Source

Clues = dict[str, float]  # patterns, and what each counts for

HEIGHTS = {
    r"chm|canopy|ndsm|ndom|vhm|kronen|bestandesh|baumh|vegetationsh": 3.0,
    r"height|höhe|hoehe": 1.0,
    r"before|pre|vor": 1.0,
    r"after|post|nach": -2.0,
    r"(?<!n)d[tse]m|dgm|(?<!n)dom|ortho|shade|schummer|stock|vorrat": -3.0,
    r"terrain|gelände|surface|oberfl": -1.0,
}
PLOTS = {
    r"plot|invent|sample|probe|aufnahme": 3.0,
    r"plann|geplant": -6.0,
    r"tree|b[aä]um|klupp": -2.0,
    r"\bloads?\b|fuhr|\bstems|stämme": -4.0,
}
BLOWDOWNS = {
    r"blowdown|wind|storm|sturm|damage|schad|fallen|wurf|kalamit": 3.0,
    r"plot|probe|parcel|parzell|flurst": -3.0,
    r"stand|register|einrichtung": -1.0,
}
STANDS = {r"stand(s|\b|_)|bestand|bestände|register|einrichtung|operat\b|compartment": 1.0}
STAND_YEAR = {
    r"dat(e|um)|year|jahr|stichtag": 2.0,
    r"(treestand|vol|vorrat).*(dat|year|jahr)|stichtag": 1.0,
    r"basic|birth|plant|begründ|origin|^age|alter|fell|nutz|creat|change|updat|edit|grow|zuw": -3.0,
}
AFTER = {**HEIGHTS, r"before|pre|vor": -1.0, r"after|post|nach": 2.0}
PARCELS = {r"parcel|parzell|flurst|grundst|cadast|katast|owner|eigent|besitz": 1.0}
PARCEL_FIELDS = {
    "owner_field": {
        r"owner|eigent|besitz": 2.0,
        r"type|kind|art$|typ$|(^|[\W_])(id|nr|no)$": -1.0,
        r"ad+ress|anschrift|share|anteil": -3.0,
    },
    "parcel_field": {
        r"^(gnr|gst|flst)|flurst|parzell|grundst|parcel": 2.0,
        r"id$|kennz": -1.0,
        r"area|fl[aä]e?che|[\W_](fl|ha|m2)$|owner|eigent|share|anteil|ad+ress|art$|type": -3.0,
    },
    "share_field": {
        r"^((mit)?(eigent|besitz|owner)\w*\W?)?(anteile?|share|fraction|quote)($|[\W_])": 1.0,
        r"wald|forest|nadel|laub|conifer|schad|damage": -3.0,
    },
    "address_field": {r"ad+ress|anschrift": 1.0, r"mail": -3.0},
}
VOLUME = {
    r"vol|vorrat|stock|vfm|efm|^v_?ha|m3|m³": 3.0,
    r"agb|biomass|basal|^ba_|grundfl": 2.0,
    r"^(vol|volumen?|vorrat)([ _/]?(m3|m³)?[ _/]?ha)?$": 1.0,
    r"growth|saw|pulp": -1.0,
    r"dead|totholz|^tot_|err|_s[de]$|increment|zuwachs": -3.0,
    r"^(vha_(med|lo|hi|ciw)|area|fl[aä]e?che)": -5.0,
}
_AMOUNT = r"(v|vol|volumen?|vorrat|stock|[ve]fm|m3|m³)"
# A stand map often has each stand's whole volume too.
STAND_VOLUME = {**VOLUME, rf"^({_AMOUNT}[\W_]*)+((je|pro|per)[\W_]*)?ha\W?$": 2.0}
RADIUS = {r"radius|^rad$|^r(_m)?$": 1.0}
X = {r"^x|_x$|east|^lon|rechts|^rw$|^ost": 1.0}
Y = {r"^y(?!ear)|_y$|north|^lat|hoch|^hw$|^nord": 1.0}
PLOT_TABLE = [VOLUME, X, Y]

LOT = {
    r"(^|[\W_])(lot|los|partie)(s|[\W_]?(nr|no|id|nummer|number|name))?($|[\W_])": 3.0,
    r"polter|hieb|schlag|polygon|blowdown|(schad|wind)\w*fl": 1.0,
    r"^(area|fl[aä]e?che)[\W_]?(id|nr|no|name)": 1.0,
}
FINISHED = {r"finish|fertig|erledigt|^done|cleared|ger[aä]e?umt|abgeschl|aufgearb": 1.0}
LOAD_FIELDS = {
    "load_volume_field": {
        r"vol|m3|m³|menge|masse|festmeter|quantity|(^|[\W_])e?fm(o|\b|_)": 3.0,
        r"_ob$|over bark|m\.? ?r\.?$|price|preis|€|eur|sum|total|gesamt|kumul|cumul": -2.0,
    },
    "load_lot_field": LOT,
    "load_id_field": {
        r"ticket|schein|beleg|docket|^stem_id$|^ls\b|(load|fuhre?n?)[\W_]?(id|nr|no)": 3.0,
        r"^(lfd\W*)?(id|nr|no|nummer|number)\.?$": 1.0,
        r"dat(e|um)": -3.0,
    },
    "load_date_field": {r"dat(e|um)|^(day|tag)$": 1.0},
}
LOAD_TABLE = [LOAD_FIELDS["load_volume_field"], LOT]

PLOT_ID = {
    r"plot|probe|punkt|fl[aä]e?che|stp|point": 2.0,
    r"(^|[ _-]|plot)(id|nr|no|nummer|name)\.?$": 1.0,
    r"tree|baum|stamm|radius|grund|area|size": -3.0,
}
DBH = {
    r"dbh|bhd|^d_?1[._,]?30?|diam|durchm|^d([ _]?cm)?$": 1.0,
    r"threshold|limit|mean|mittel": -1.0,
}
TREE_FIELDS = {
    "TREE_PLOT_FIELD": PLOT_ID,
    "DBH_FIELD": DBH,
    "HEIGHT_FIELD": {r"height|h[oö]e?he|^h(t|_m)?$": 2.0, r"measured|crown|krone|see": -1.0},
    "SPECIES_FIELD": {r"species|baumart|^(art|ba|sp)$": 2.0, r"code|nr|id$": -1.0},
}
PLOT_FIELDS = {"PLOT_ID_FIELD": PLOT_ID, "RADIUS_FIELD": RADIUS}
UNITS = {
    r"m3|m³|[ve]fm": "m³",
    r"agb|biomass|carbon|kohlenst|tonn|(^|[\W_])(t|mg)([\W_]|ha|$)": "t",
    r"basal|grundfl|m2|m²|^(ba|g)([\W_]|ha|$)": "m²",
}


def layer(layers: Iterable[QgsMapLayer], clues: Clues) -> QgsMapLayer | None:
    """Return the layer whose name fits best. For plots, points and a volume field count too."""

    def score(each: QgsMapLayer) -> float:
        found = _score(each.name(), clues)
        if clues is PLOTS:
            has_volume = bool(name(each.fields().names(), VOLUME))
            found += (each.geometryType() == POINT) + 2 * has_volume
        return found

    return max(layers, key=score, default=None)


def may_be_plots(layer: QgsVectorLayer) -> bool:
    """Tell whether a layer is named as plots are, or has a volume and is no stand map."""
    is_named = _score(layer.name(), PLOTS)
    has_volume = is_named == 0 and name(layer.fields().names(), VOLUME)
    return bool(is_named > 0 or has_volume) and not is_stand_map(layer)


def stand_species(among: Sequence[str]) -> list[str]:
    """Return the fields that hold a species' share, or else its volume, or else just its name."""
    # “ges” is short for an ash, but here it means “gesamt”.
    among = [it for it in among if not re.search(r";|(^|[\W_])ges($|[\W_])", it.lower())]
    for clue in (r"share|anteil|^ant|pct|proz|%", r"vol|vorrat|vfm"):
        fitting = (each for each in among if re.search(clue, each.lower()))
        if found := [each for each in fitting if kind_in(each)]:
            return found
    found = list(filter(kind_of, among))
    return found if len(found) > 1 else []  # one alone may be so named by chance


def is_stand_map(layer: QgsVectorLayer) -> bool:
    """Tell whether a layer's polygons are named as stands are, or are too large to be plots."""
    if layer.geometryType() != POLYGON:
        return False
    if _score(layer.name(), STANDS) > 0 >= _score(layer.name(), PLOTS):
        return True
    earth = QgsDistanceArea()
    earth.setSourceCrs(layer.crs(), layer.transformContext())
    if layer.crs().isValid():
        earth.setEllipsoid("WGS84")
    first = layer.getFeatures(QgsFeatureRequest().setNoAttributes().setLimit(100))
    try:
        areas = [earth.measureArea(each.geometry()) for each in first]
    except QgsCsException:
        return False
    return bool(areas) and are_stands(np.array(areas))


def header(
    table: QgsVectorLayer, wanted: Sequence[str] = (), clues: Sequence[Clues] = PLOT_TABLE
) -> QgsFields:
    """Return a table's fields as a run reads them: in a workbook, from the likeliest sheet."""
    source = Source.of(table)
    try:
        if source.file and not wanted:
            found = (names(each.header, clues) for each in source.file.sheets())
            wanted = next(filter(None, found), ())
        return source.with_real_header(wanted).fields
    except BlowdownError:  # the run will say why
        return source.fields


def fields(table: QgsVectorLayer, clues: dict[str, Clues]) -> dict[str, str]:
    """Return the table's likeliest field for each key of the clues, where it has one."""
    among = header(table).names()
    return {key: found for key, each in clues.items() if (found := name(among, each))}


def lot_field(polygons: QgsVectorLayer, of_loads: str) -> str:
    """Return the polygons' field of lots: that which is named as the loads' is, or like lots."""
    among = polygons.fields().names()
    alike = (each for each in among if of_loads and texts.matches_spelling(each, of_loads))
    return next(alike, name(among, LOT))


def names(among: Sequence[str], clues: Iterable[Clues]) -> list[str]:
    """Return the likeliest name for each set of clues, or no names if any set finds none."""
    found = [name(among, each) for each in clues]
    return found if all(found) else []


def name(among: Sequence[str], clues: Clues) -> str:
    """Return the likeliest name, or "" if none fits: a wrong field gives a believable result."""
    best = max(among, key=lambda each: _score(each, clues), default="")
    return best if _score(best, clues) > 0 else ""


def unit(field: str) -> str:
    return next((it for clue, it in UNITS.items() if re.search(clue, field.lower())), "m³")


def _score(name: str, clues: Clues) -> float:
    return sum(
        worth for pattern, worth in clues.items() if re.search(pattern, name.strip().lower())
    )
