"""Tree species, by the names and short forms that crews write down."""

from __future__ import annotations

import re
from functools import cache

from ..base.labels import slug

# Each kind's Latin names, its English and German names, and its short forms.
CONIFERS = {
    "spruce": (
        "Picea, Picea abies, Picea excelsa, Picea sitchensis",
        "Fichte, Rottanne",
        "Fi Gfi Sfi NS SS",
    ),
    "fir": ("Abies, Abies alba, Abies grandis", "Tanne", "Ta Wta Kta"),
    "larch": ("Larix, Larix decidua, Larix kaempferi", "Lärche", "Lä Lär Elä Jlä EL JL"),
    "pine": (
        "Pinus, Pinus sylvestris, Pinus strobus, Pinus mugo, Pinus uncinata",
        "Kiefer, Föhre, Forche, Strobe, Spirke, Latsche",
        "Ki Kie Gki Wki Fö Wfö SP LP",
    ),
    "black_pine": (
        "Pinus nigra",
        "Austrian pine, Corsican pine, Schwarzkiefer, Schwarzföhre",
        "Ski Sfö CP",
    ),
    "stone_pine": ("Pinus cembra", "arolla pine, Zirbe, Zirbelkiefer, Arve", "Zi Zir"),
    "douglas_fir": (
        "Pseudotsuga, Pseudotsuga menziesii",
        "Douglas, Douglasie, Douglastanne, Douglasfichte",
        "Dgl Dg Dou DF",
    ),
    "yew": ("Taxus, Taxus baccata", "Eibe", "Eib"),
    "hemlock": ("Tsuga", "Hemlocktanne", ""),
    "other_conifer": (
        "Thuja, Chamaecyparis, Juniperus, Cedrus, Cupressus",
        "conifer, softwood, cedar, cypress, juniper, Nadelholz, Nadelbäume, Wacholder, Zeder",
        "NH SN SNH SNB Ndh",
    ),
}
BROADLEAVES = {
    "beech": ("Fagus, Fagus sylvatica", "Buche", "Bu Rbu BE"),
    "oak": (
        "Quercus, Quercus robur, Quercus petraea, Quercus rubra, Quercus cerris, Quercus pubescens",
        "Eiche",
        "Ei Sei Stei Tei Trei Rei Zei OK",
    ),
    "hornbeam": ("Carpinus, Carpinus betulus", "Hainbuche, Weißbuche, Hagebuche", "Hbu Hb Wbu HBM"),
    "ash": ("Fraxinus, Fraxinus excelsior", "Esche", "Es Ges"),
    "maple": (
        "Acer, Acer pseudoplatanus, Acer platanoides, Acer campestre, Acer opalus",
        "sycamore, Ahorn",
        "Ah Bah Sah Fah SY",
    ),
    "lime": ("Tilia, Tilia cordata, Tilia platyphyllos", "linden, basswood, Linde", "Li Wli Sli"),
    "elm": ("Ulmus, Ulmus glabra, Ulmus minor, Ulmus laevis", "Ulme, Rüster", "Ul Bul Rü"),
    "birch": ("Betula, Betula pendula, Betula pubescens", "Birke", "Bi Sbi Mbi Gbi"),
    "alder": ("Alnus, Alnus glutinosa, Alnus incana", "Erle", "Er Erl Ser Rer Ger Wer"),
    "poplar": (
        "Populus, Populus tremula, Populus nigra, Populus alba",
        "aspen, cottonwood, Pappel, Aspe, Espe",
        "Pa Pap As Zpa",
    ),
    "willow": ("Salix, Salix caprea, Salix alba", "Weide", "Wei We Swei"),
    "cherry": ("Prunus, Prunus avium", "Kirsche", "Kir Vki Vkir Kb"),
    "rowan": (
        "Sorbus, Sorbus aucuparia, Sorbus aria, Sorbus torminalis",
        "mountain ash, whitebeam, Eberesche, Vogelbeere, Mehlbeere, Elsbeere",
        "Eb Ees Vb Vbe Mb Els",
    ),
    "chestnut": ("Castanea, Castanea sativa", "Kastanie", "Ka Eka"),
    "robinia": ("Robinia, Robinia pseudoacacia", "locust, Robinie", "Ro Rob"),
    "other_broadleaf": (
        "Corylus, Corylus avellana, Crataegus, Juglans, Carya, Malus, Pyrus, Ilex, Platanus, "
        "Aesculus, Ostrya, Nyssa, Liriodendron, Sassafras, Ailanthus",
        "broadleaf, broadleaves, hardwood, hazel, hawthorn, walnut, hickory, holly, Laubholz, "
        "Laubbäume, Hasel, Weißdorn, Nuss, Apfel, Birne, Platane, Hopfenbuche",
        "LH SL SLH SLB Lbh ALH ALN",
    ),
}


_KINDS = {**CONIFERS, **BROADLEAVES}


def kind_of(name: str) -> str:
    """Return the key of `CONIFERS` or `BROADLEAVES` that a name means; empty if it is not known.

    >>> [kind_of(name) for name in ("Picea abies (L.) Karst.", "PIAB", "Fi", "Norway spruce")]
    ['spruce', 'spruce', 'spruce', 'spruce']
    >>> [kind_of(name) for name in ("Rot-Buche", "Hainbuche", "Douglas fir", "P. nigra")]
    ['beech', 'hornbeam', 'douglas_fir', '']
    """
    names, short = _dictionaries()
    for lost in "aos":  # what a wrong encoding may have made unreadable
        words = _words(name.replace("\ufffd", lost))
        whole = "".join(words)
        if whole in short:
            return short[whole]
        endings = [whole[at:] for at in range(len(whole) - 3)]  # German joins its words
        latin = ["".join(words[:2]), *words[:1]] if words and words[0] in _GENERA else []
        pairs = [first + second for first, second in zip(words, words[1:])]
        if len(words) > 1 and len(words[0]) == 1:  # an epithet may be another tree's genus
            return ""
        for each in (whole, *latin, *endings, *pairs, *words[::-1]):
            if each in names:
                return names[each]
    return ""


def kind_in(field: str) -> str:
    """Return the kind of tree that a field's name means, or that one of its words does."""
    return next(filter(None, map(kind_of, [field, *re.split(r"[\W_]+", field)])), "")


def _words(name: str) -> list[str]:
    """Split a name into words, spelt so that ä, ae and a are the same, and so are ß, ss and s."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[aou])e|(?<=s)s", "", slug(name)))


@cache
def _dictionaries() -> tuple[dict[str, str], dict[str, str]]:
    """Return the kind of tree for each known name, and for each short form.

    A short form that is made from a Latin name and fits two kinds means neither.
    """
    names, short, codes = {}, {}, dict[str, set[str]]()
    for kind, (latin, common, forms) in _KINDS.items():
        names.update(
            {"".join(_words(each)): kind for each in f"{kind},{latin},{common}".split(",")}
        )
        short.update({"".join(_words(each)): kind for each in forms.split()})
        for genus, _, epithet in (each.partition(" ") for each in latin.split(", ")):
            cuts = ((1, None), (2, 2), (3, 3), (4, 3)) if epithet else ((2, 2), (3, 3))
            for first, second in cuts:
                code = "".join(_words(f"{genus[:first]} {(epithet or 'sp')[:second]}"))
                codes.setdefault(code, set()).add(kind)
    made = {code: min(kinds) if len(kinds) == 1 else "" for code, kinds in codes.items()}
    return names, {**made, **short}


_GENERA = {_words(name)[0] for latin, _, _ in _KINDS.values() for name in latin.split(",")}
