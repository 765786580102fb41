"""What a tree list's further columns say: each tree's number, its state and its visit's date.

Nobody chooses these columns. They are known by their names and cells, in the languages of
Europe's inventories. The lists of words are model-labelled.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice

import numpy as np

from ..base.arrays import Floats
from ..base.cells import is_missing
from ..base.labels import factorize, slug, text_of

MOST_STATES = 20_000  # a column with more values holds measurements or keys


def _words(text: str) -> frozenset[str]:
    return frozenset(map(slug, text.split()))


_TREE = (
    "tree|stem|baum|stamm|arbre|tige|arbol|arvore|albero|pianta|puu|trad|tre|strom|drzew[oa]|boom"
)
_COUNTER = "id|nr|nro|no|num|number|nummer|numero|tag|cislo"
_NUMBERS = re.compile(
    rf"({_TREE}|lfd)_?({_COUNTER})?|({_COUNTER}|n)_?(de_|d_)?({_TREE})|{_COUNTER}|bnr"
)
_PARTS = re.compile(rf"(subp(lot)?|quadrat|teilflache|kreis)_?({_COUNTER})?")

_DEAD = _words(
    "dead died snag deadwood mortality felled harvested logged "
    "tot toter totholz abgestorben dürr duerr dürrling dürrständer gefällt gefaellt geerntet "
    "entnommen genutzt ausgeschieden mort morte abattu exploité récolté chandelle muerto muerta "
    "cortado talado morto morta tagliato abbattuto död dött død dødt avverkad avverkat kuollut "
    "kelo kaadettu dood geveld gekapt martwy martwe posusz ścięte souš souše suchý mrtvý mrtev "
    "odmrlo posekano sušica torr torrt elhalt kivágott uscat surnud сухостой"
)
# These may be said of a height or a tag, and so count only in a column about the trees' state.
_GONE = _words(
    "missing absent gone lost cut removed stump notfound fehlt fehlend verschwunden entfernt stock "
    "stubben nichtgefunden nichtauffindbar nichtmehrvorhanden manquant disparu coupé souche sec "
    "seco secco desaparecido tocón mancante ceppaia saknas stubbe puuttuu kanto"
)
_ALIVE = _words(
    "alive live living lebend lebt lebendig vivant vif vivo viva levande levende elävä levend "
    "żywy żywe živý živ živo"
)
_NOT_THE_TREE = re.compile(
    r"(?<![a-z])(top|tip|branch|limb|crown|leader|fork|bark|side|half|part|near|next|beside|not(?!e)|no|almost"
    r"|origin|ast|aste|wipfel|krone|spitze|rinde|zwiesel|halb|teil|neben|nicht|kein|fast|cime"
    r"|houppier|non|rama|copa)(e?s|ly|ially|weise)?(?![a-z])"
)
_STATE = re.compile(r"status|state|zustand|etat|estado|stato|^stav$|^stan$|^tila$|live_?dead")
_REMARKS = re.compile(r"remar[kq]|note|comment|^bem|^anm|bemerk|anmerk|observ|condition|fate|vital")
_DECAY = re.compile(r"decay_?c|zersetz|decomp")
_YES, _NO = _words("1 x y yes j ja true t wahr oui si"), _words("0 n no nein false f falsch non")
_LIVING_LETTERS, _DEAD_LETTERS = set("alv"), set("dtmfgcr")

_VISITS = re.compile(
    r"year|yr$|jahr|dat(e|um|a|o)|visit|census|cycle|zyklus|period|survey|invent|aufnahme|erhebung"
    r"|messung|campa|annee|^an[on]o?$|^ar$|vuosi|^rok|fecha|occasion|round|turnus"
)
_OTHER_TIMES = re.compile(
    r"plant|pflanz|birth|born|germ|keim|establ|begrund|(^|_)(age|alter)|edit|modif|creat|updat"
    r"|ander|ingrow|einwuchs|death|dead|fell|absterb"
)
_YEAR = r"(?:19|20)\d\d"
_ISO = re.compile(rf"({_YEAR})[-/.]?(\d\d?)[-/.]?(\d\d?)(?:[T ].*)?")
_LOCAL = re.compile(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?({_YEAR}|\d\d)(?: .*)?")
_ORDINALS = {
    word: place
    for place, words in enumerate(
        (
            "i first erst erste old alt before vorher",
            "ii second zweite new neu after nachher",
            "iii",
            "iv",
        )
    )
    for word in words.split()
}


def number_fields(names: Iterable[str]) -> list[str]:
    """Return the columns that together tell a plot's trees apart, the trees' own number first.

    >>> number_fields(["subplot", "Baum-Nr.", "Baumart", "n"])
    ['Baum-Nr.', 'subplot']
    """
    slugs = {name: slug(name) for name in names}
    own = sorted((it for it in slugs if _NUMBERS.fullmatch(slugs[it])), key=lambda it: len(it) < 3)
    return own and own + [name for name in slugs if _PARTS.fullmatch(slugs[name])]


def is_about_state(name: str) -> bool:
    """Tell whether a column's name says that it may hold the trees' state."""
    name = slug(name)
    return bool(_STATE.search(name) or _REMARKS.search(name) or _says_dead(name) or name in _ALIVE)


def dead_values(name: str, cells: Sequence[object]) -> list[object]:
    """Return those of a column's values that call a tree dead, felled or missing.

    >>> dead_values("Bemerkung", ["tot (Käfer)", "Wipfel dürr", "fehlt", "Nummer fehlt"])
    ['tot (Käfer)', 'fehlt']
    """
    name = slug(name)
    named, is_state = set(name.split("_")) - {"is", "tree", "baum"}, bool(_STATE.search(name))
    is_flag = bool(named) and (named <= _DEAD | _GONE or named <= _ALIVE)
    if _DECAY.search(name):  # only dead wood has such a class
        return [cell for cell in set(cells) if not is_missing(cell) and text_of(cell) != "0"]
    distinct = dict.fromkeys(cells)
    if _NOT_THE_TREE.search(name) or len(distinct) > MOST_STATES:
        return []
    texts = {
        cell: slug(text_of(cell)) or text_of(cell)
        for cell in distinct
        if (is_flag or is_state or (isinstance(cell, str) and max(cell, default="") > "9"))
        and not is_missing(cell)
    }
    used = set(texts.values())
    has_letters = used & _LIVING_LETTERS and used <= _LIVING_LETTERS | _DEAD_LETTERS
    if is_flag and used <= _YES | _NO:
        dead = _NO if named <= _ALIVE else _YES
    elif name == "statuscd":  # of the US inventory
        dead = frozenset("023")
    elif has_letters and (is_state or "vital" in name):
        dead = frozenset(_DEAD_LETTERS)
    else:
        dead = frozenset(filter(_says_dead, used)) | {"†"}
        if is_about_state(name) or dead & used or used & _ALIVE:
            dead |= {it for it in used if re.sub(r"tree|baum|_|\d", "", it) in _GONE}
    return [cell for cell, text in texts.items() if text in dead]


def _says_dead(text: str) -> bool:
    words = text.split("_")
    return len(words) < 6 and not _DEAD.isdisjoint(words) and not _NOT_THE_TREE.search(text)


def state_codes(name: str, cells: Sequence[object]) -> list[str]:
    """Return the codes in a column of the trees' state, whose meaning only the crew knows."""
    if not _STATE.search(slug(name)) or _NOT_THE_TREE.search(slug(name)):
        return []
    codes = sorted({text_of(cell) for cell in set(cells) if not is_missing(cell)})
    return codes if len(codes) > 1 and all(len(code) < 3 for code in codes) else []


def visit_times(name: str, cells: Sequence[object]) -> Floats | None:
    """Return the time of each row's visit in years, or its number; None for another column.

    A row without one has that of the row above.

    >>> visit_times("Datum", ["31.12.2013", "", "2.7.2023"]).round(1).tolist()
    [2014.0, 2014.0, 2023.5]
    """
    is_named = bool(_VISITS.search(slug(name)))
    start = [text for text in map(text_of, islice(cells, 200)) if not is_missing(text)]
    if _OTHER_TIMES.search(slug(name)) or not (is_named or start):
        return None
    if not all(
        np.isfinite(_time(text, is_named, True)) or _LOCAL.fullmatch(text) for text in start
    ):
        return None
    distinct, index = factorize(cells)
    texts = [text_of(cell) for cell in distinct]
    # Of day first and month first, the true order reads more dates, and closer together.
    readings = [
        np.array([_time(text, is_named, order) for text in texts]) for order in (True, False)
    ]
    times = min(readings, key=lambda it: (np.isnan(it).sum(), np.std(np.nan_to_num(it) % 1)))[index]
    return times[np.maximum.accumulate(np.where(np.isnan(times), 0, np.arange(len(times))))]


def _time(text: str, is_named: bool, is_day_first: bool) -> float:
    """Read a date or a year; in a column that is named for visits, any number too."""
    if is_missing(text):
        return np.nan
    if re.fullmatch(rf"{_YEAR}([/-]\d\d(\d\d)?)?|\D+ {_YEAR}|\d\d?\W+[^\W\d]+\W+{_YEAR}", text):
        return float(re.findall(_YEAR, text)[0])
    if match := _ISO.fullmatch(text) or _LOCAL.fullmatch(text):
        year, month, day = map(int, match.groups())
        if match.re is _LOCAL:
            year, month, day = (day, month, year) if is_day_first else (day, year, month)
            year += 0 if year > 99 else 2000 if year < 70 else 1900
        with suppress(ValueError):
            return 1 + date(year, month, day).toordinal() / 365.2425
    elif is_named and (digits := re.search(r"\d+", text)):
        is_serial = 20_000 < int(digits[0]) < 80_000  # a spreadsheet's count of days
        return 1900 + int(digits[0]) / 365.2425 if is_serial else float(digits[0])
    return _ORDINALS.get(text.lower(), np.nan) if is_named else np.nan
