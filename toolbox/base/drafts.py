"""Keeps the output files of a run as drafts until all of them are whole."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ...cos_engine.frontend import WAIT_SECONDS, check_place, is_held_open, not_written, refusal
from ...layers.gdal_files import companions
from ...layers.write import databases, files
from .places import Place


class Drafts(ExitStack):
    """Leaving this context puts all drafts in place, or after an error removes them."""

    def __init__(self, inputs: Iterable[Place]) -> None:
        super().__init__()
        self._inputs = set(inputs)
        self._outputs: dict[str, list[Place]] = {}  # by the parameter's name
        self._drafts: dict[str, Path] = {}  # by the file that each will replace

    def __exit__(self, *error: Any) -> Any:
        """Look at all places again before any is changed, as the user may have opened a file."""
        if error[0] is None:
            for places in self._outputs.values():
                if places[0].file in self._drafts:
                    self.callback(_check_free, places)
        return super().__exit__(*error)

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
        _check_free(own)
        self._outputs[name] = own

    def of(self, place: Place) -> Path:
        """Return the draft of a file. The outputs that are tables of one database share it."""
        if place.file not in self._drafts:
            replacing = files.replacing_layers(place.path, only_tables=bool(place.table))
            self._drafts[place.file] = self.enter_context(replacing)
        return self._drafts[place.file]


def _check_free(places: list[Place]) -> None:
    """Refuse an output, given with its companions, that could not be put in place now."""
    check_place(places[0].path)
    if places[0].extension not in databases.ENDINGS:
        for each in places:
            if os.path.isfile(each.file) and is_held_open(each.path, WAIT_SECONDS):
                raise not_written(each.path, PermissionError())
