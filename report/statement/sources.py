"""Names the files that a run was made from, with their dates, as any owner may read them."""

from __future__ import annotations

import datetime
import os
import re
from collections.abc import Iterator

from qgis.PyQt.QtCore import QUrl

from ...cos_engine.frontend import number
from ...layers.language import format_date, tr
from ...layers.write.outcome import Outcome
from ..editions import layer_titles


def sources(run: Outcome) -> Iterator[str]:
    """Describe each input. A layer's name and its filter are left out, as they may name owners."""
    titles = layer_titles()
    facts = run.fitted.facts
    for key, count in (("PLOTS", facts.plot_count), ("STANDS", facts.stand_count)):
        titles[key] += f" ({number(count)})" * bool(count)
        titles[tr("{name} of the model", name=key)] = titles[key]
    owners = {word for name in run.loss.totals.names[:-1] for word in _words(name)}
    for key, text in run.record:
        if key not in titles:
            continue
        if not (path := _file_in(text)):
            yield tr("{source}: no file, and so no date", source=titles[key])
            continue
        name = os.path.basename(path)
        date = datetime.date.fromtimestamp(os.path.getmtime(path)).isoformat()
        yield tr(
            "{source}: {file}, last changed on {date}",
            source=titles[key],
            file=tr("a file") if owners & _words(name) else name,
            date=format_date(date),
        )


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{3,}", text.casefold()))


def _file_in(recorded: str) -> str:
    """Find the file in a line of the record, which is a path or “layer (source; CRS)”."""
    for start in (0, *(each.end() for each in re.finditer(r" \(", recorded))):
        for end in re.finditer(r"[|?;]|$", recorded[start:]):
            path = recorded[start : start + end.start()]
            path = QUrl(path).toLocalFile() if path.startswith("file:") else path
            if os.path.isfile(path):
                return path
    return ""
