"""Writes waypoints for a GPS receiver."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable
from pathlib import Path

from ...cos_engine.frontend import replacing

Waypoint = tuple[float, float, str, str]  # the longitude, the latitude, a name and a description
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="Blowdown">\n'
)


def write(path: Path, waypoints: Iterable[Waypoint]) -> None:
    lines = (
        f'<wpt lat="{latitude:.7f}" lon="{longitude:.7f}">'
        f"<name>{_escaped(name)}</name><desc>{_escaped(about)}</desc></wpt>\n"
        for longitude, latitude, name, about in waypoints
    )
    with replacing(path) as unfinished:
        unfinished.write_text(f"{_HEAD}{''.join(lines)}</gpx>\n", "utf-8")


def _escaped(text: str) -> str:
    return html.escape(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text), False)
