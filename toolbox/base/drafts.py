"""Keeps the output files of a run as drafts until all of them are whole."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

from ...cos_engine.frontend import not_written, refusal
from ...layers.gdal_files import companions, is_held_open
from ...layers.write import databases, files
from .places import Place


class Drafts(ExitStack):
    """Leaving this context puts all drafts in place, or after an error removes them."""

    def __init__(self, inputs: Iterable[Place]) -> None:
        super().__init__()
        self._inputs = set(inputs)
        self._outputs: dict[str, list[Place]] = {}  # by the parameter's name
        self._drafts: dict[str, Path] = {}  # by the file that each will replace

    def reserve(self, name: str, place: Place) -> None:
        """Refuse an output that would replace what the run needs or writes, or a file in use."""
        # A database in use takes a transaction, and its journal belongs to all of its tables.
        is_database = place.extension in databases.ENDINGS
        own = [place, *map(Place.of, [] if is_database else companions(place.path))]
        others = [it for other, places in self._outputs.items() if other != name for it in places]
        for each in own:
            if any(map(each.overwrites, others)) or each.is_needed_by(self._inputs):
                raise refusal(
                    "“{path}” holds an input or another output, which would be lost. "
                    "Choose another place.",
                    path=each.source,
                )
            if not is_database and os.path.isfile(each.file) and is_held_open(each.path):
                raise not_written(each.path, PermissionError())
        self._outputs[name] = own

    def of(self, place: Place) -> Path:
        """Return the draft of a file. The outputs that are tables of one database share it."""
        if place.file not in self._drafts:
            replacing = files.replacing_layers(place.path, only_tables=bool(place.table))
            self._drafts[place.file] = self.enter_context(replacing)
        return self._drafts[place.file]
