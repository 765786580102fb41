"""Keeps the user's folders out of what is handed in, and one owner's affairs from another."""

from __future__ import annotations

import re

from ..cos_engine.frontend import Message, ranked
from ..layers.language import tr
from ..layers.write.outcome import Outcome, Record

_GENERAL_SUBJECTS = ("plots", "trees", "species", "heights", "tiles", "model", "assumed")
_FOLDERS = re.compile(
    r"""(?:^|(?<=[\s(“„'"=:]))(?:file:|[A-Za-z]:|~|\.\.?|\\\\\?)?[/\\](?!\s)[^|?”“]*[/\\]"""
    r"|(?:^|(?<=[(“„]))[^()“”„;|?]*[/\\](?=[^/\\()]+\.[A-Za-z]{2})"  # of a relative path
)


def without_folders(text: str) -> str:
    r"""Cut the folders from every path in a text, and keep the files' names.

    >>> without_folders(r"chm (C:\Users\O'Neil\My maps (old)\chm.tif; EPSG:32633)")
    'chm (chm.tif; EPSG:32633)'
    >>> without_folders("plots (file:///home/me/plots.csv?type=csv)")
    'plots (plots.csv?type=csv)'
    >>> without_folders("me/model.json"), without_folders("1 (Matérn 3/2), in m³/ha")
    ('model.json', '1 (Matérn 3/2), in m³/ha')
    """
    return _FOLDERS.sub("", text)


def record_without_folders(run: Outcome) -> Record:
    typed = ("TITLE", "STORM_DATE", "AUTHOR", "CURRENCY")
    return [(name, text if name in typed else without_folders(text)) for name, text in run.record]


def ranked_warnings(run: Outcome) -> list[list[str]]:
    """Return the grave warnings, the plain ones and the notes, without folders."""
    return [list(map(without_folders, some)) for some in ranked(run.warnings)]


def warnings_for_owners(run: Outcome) -> list[list[str]]:
    """Return the grave and the plain warnings as any owner may read them.

    One general sentence stands for all those of a rank that are withheld.
    """
    stand_ins = (
        tr(
            "A grave warning concerns some polygons of this storm, and may bear on these figures. "
            "Ask the author before you use them."
        ),
        tr("Further warnings concern single polygons of this storm. The author has them."),
    )
    return [
        list(dict.fromkeys(without_folders(it) if _is_general(it) else stand_in for it in some))
        for some, stand_in in zip(ranked(run.warnings), stand_ins)
    ]


def _is_general(message: str) -> bool:
    """Tell whether a message's data show that it is about no owner. Anything unknown may be."""
    return isinstance(message, Message) and (
        message.subject in _GENERAL_SUBJECTS
        or (message.subject in ("layer", "stands") and not message.features)
    )
