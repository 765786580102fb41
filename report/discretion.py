"""What a paper must not give away: the user's folders, and one owner's affairs to another."""

from __future__ import annotations

import re

import numpy as np

from ..cos_engine.frontend import ranked, text_of
from ..layers.language import tr
from ..layers.write.outcome import Outcome

_FOLDERS = re.compile(
    r"""(?:^|(?<=[\s(“„'"=:]))(?:file:|[A-Za-z]:|~|\.\.?)?[/\\](?!\s)[^|?”“]*[/\\]"""
    r"|(?:^|(?<=[(“„]))[^()“”„;|?]*[/\\](?=[^/\\()]+\.[A-Za-z]{2})"  # of a relative path
)


def without_folders(text: str) -> str:
    r"""
    >>> without_folders(r"chm (C:\Users\O'Neil\My maps (old)\chm.tif; EPSG:32633)")
    'chm (chm.tif; EPSG:32633)'
    >>> without_folders("plots (file:///home/me/plots.csv?type=csv)")
    'plots (plots.csv?type=csv)'
    >>> without_folders("me/model.json"), without_folders("1 (Matérn 3/2), in m³/ha")
    ('model.json', '1 (Matérn 3/2), in m³/ha')
    """
    return _FOLDERS.sub("", text)


def record(run: Outcome) -> list[tuple[str, str]]:
    typed = ("TITLE", "AUTHOR", "CURRENCY")
    return [(name, text if name in typed else without_folders(text)) for name, text in run.record]


def warnings(run: Outcome) -> list[list[str]]:
    """The grave ones, the plain ones and the notes."""
    return [list(map(without_folders, some)) for some in ranked(run.warnings)]


def warnings_for_all(run: Outcome) -> tuple[list[str], list[str]]:
    """The grave and the plain ones that any owner may read, and a word on the others."""
    lots = run.table.optional_column(run.settings.lot_field) or ()
    whole = (name[: cut.start()] for name in run.names for cut in re.finditer(" / ", name))
    named = (*run.names, *whole, *lots, *run.loss.totals.names)  # a piece is “polygon / parcel”
    names = {_key(text_of(name)) for name in named}
    largest = f" {run.names[int(np.argmax(run.loss.area))]} ("  # may be taken for a background

    def is_general(text: str) -> bool:
        """A warning about some polygons, lots or groups ends with a colon and their names."""
        starts = [found.end() for found in re.finditer(": ", text)]
        ends = [*(found.start() for found in re.finditer(", ", text)), len(text)]
        lists = any(
            _key(text[start:end]) in names for start in starts for end in ends if end > start
        )
        return text in run.fitted.model.warnings or not (lists or largest in text)

    grave, plain, _ = ranked(run.warnings)
    others = (
        tr(
            "A grave warning concerns some polygons of this storm, and may bear on these figures. "
            "Ask the author before you use them."
        ),
        tr("Further warnings concern single polygons of this storm. The author has them."),
    )
    found = [
        list(dict.fromkeys(without_folders(each) if is_general(each) else other for each in some))
        for some, other in zip((grave, plain), others)
    ]
    return found[0], found[1]


def _key(name: str) -> str:
    return "".join(name.casefold().split())
