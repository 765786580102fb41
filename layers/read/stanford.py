"""Reads the stems of a harvester's production file (StanForD 2010, `.hpr`) as a stream.

Only keys, dates, species, positions and volumes are read. All else, and with it the name of every
operator, owner and contact, is skipped.
"""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timezone
from enum import Enum, auto
from pathlib import Path

from qgis.PyQt.QtCore import QFile, QIODevice, QXmlStreamReader

from ...cos_engine.frontend import Progress, text_of

NAMESPACE = "urn:skogforsk:stanford2010"
WITH_LOGS = ("SingleTreeProcessedStem", "MultiTreeProcessedStem")
SOLID = ("m3sub", "m3sob", "m3subEstimated", "m3sobEstimated")
RECEIVERS = ("Crane tip position when felling the tree", "Base machine position")  # the best first
LARGEST_LOG = 100.0  # m³; anything more is a code
_FRACTION = re.compile(r"\.\d+")  # of a second, of which Python 3.9 reads only some lengths


class Fault(Enum):
    """Why a file was not read to its end."""

    CUT = auto()
    OTHER_KIND = auto()
    DTD = auto()
    UNREADABLE = auto()


class Stem:
    """A tree as a harvester recorded it. What is not known is NaN or empty.

    The volumes are solid m³ under and over bark, and 0 if no logs were cut. The date is that of the
    machine's clock, as YYYY-MM-DD, and the time is in seconds since 1970.
    """

    __slots__ = (
        *("machine", "site", "key", "species", "date", "time", "longitude", "latitude"),
        *("volume", "volume_ob", "logs", "unmeasured_logs"),
    )

    def __init__(self) -> None:
        self.machine = self.site = self.key = self.species = self.date = ""
        self.time = self.longitude = self.latitude = math.nan
        self.volume = self.volume_ob = 0.0
        self.logs = self.unmeasured_logs = 0


class _Refused(Exception):
    """The file is not read at all, for the `Fault` that is the argument."""


def time_of_export(path: Path) -> float:
    """Return when the machine wrote a file, in seconds since 1970, or 0 if it does not say."""
    times = [0.0]
    with suppress(_Refused), _opened(path) as xml:
        if next(_children(xml), "") == "HarvestedProductionHeader":
            dates = _texts(xml, "CreationDate", "ModificationDate")
            times += [time for date, time in map(_moment, dates) if date]
    return max(times)


def read_file(path: Path, progress: Progress) -> tuple[list[Stem], Fault | None]:
    """Return a file's stems and its fault, if any. A cut file gives the stems that are whole."""
    stems: list[Stem] = []
    try:
        with _opened(path) as xml:
            for name in _children(xml):
                if name == "Machine":
                    stems += _machine(xml, progress)
                else:
                    xml.skipCurrentElement()
            while not xml.atEnd():  # a second document may have been pasted behind the first
                xml.readNext()
            return stems, Fault.CUT if xml.hasError() else None
    except _Refused as refused:
        return [], refused.args[0]


@contextmanager
def _opened(path: Path) -> Iterator[QXmlStreamReader]:
    """Yield a reader at the root. A DTD is refused, since Qt would expand its entities."""
    file = QFile(str(path))
    if not (path.is_file() and file.open(QIODevice.OpenModeFlag.ReadOnly)):
        raise _Refused(Fault.UNREADABLE)
    try:
        xml = QXmlStreamReader(file)
        while not (xml.atEnd() or xml.isStartElement()):
            if xml.readNext() == QXmlStreamReader.TokenType.DTD:
                raise _Refused(Fault.DTD)
        if xml.error() == QXmlStreamReader.Error.PrematureEndOfDocumentError:
            raise _Refused(Fault.CUT)
        if xml.hasError() or (xml.namespaceUri(), xml.name()) != (NAMESPACE, "HarvestedProduction"):
            raise _Refused(Fault.OTHER_KIND)
        yield xml
    finally:
        file.close()


def _children(xml: QXmlStreamReader) -> Iterator[str]:
    """Yield the name of each child of the current element. The caller must read or skip it."""
    while xml.readNextStartElement():
        yield xml.name()


def _texts(xml: QXmlStreamReader, *names: str) -> list[str]:
    """Read the current element to its end, and return the texts of the children of these names."""
    texts = dict.fromkeys(names, "")
    for name in _children(xml):
        if name in texts:
            texts[name] = text_of(xml.readElementText())
        else:
            xml.skipCurrentElement()
    return list(texts.values())


def _machine(xml: QXmlStreamReader, progress: Progress) -> list[Stem]:
    stems: list[Stem] = []
    machine, species, file = "", {}, xml.device()
    size = file.size()
    for name in _children(xml):
        if name == "Stem":
            if len(stems) % 64 == 0:
                progress(file.pos() / size)
            stem = _stem(xml)
            if not xml.hasError():
                stems.append(stem)
        elif name == "MachineKey":
            machine = xml.readElementText().strip()
        elif name == "SpeciesGroupDefinition":
            key, called = _texts(xml, "SpeciesGroupKey", "SpeciesGroupName")
            species[key] = called
        else:
            xml.skipCurrentElement()
    for stem in stems:
        stem.machine, stem.species = machine, species.get(stem.species, "")
    return stems


def _stem(xml: QXmlStreamReader) -> Stem:
    """Read a stem, whose species is as yet the key of one."""
    stem, positions = Stem(), {}
    for name in _children(xml):
        if name == "StemKey":
            stem.key = xml.readElementText().strip()
        elif name == "ObjectKey":
            stem.site = sys.intern(xml.readElementText().strip())
        elif name == "SpeciesGroupKey":
            stem.species = sys.intern(xml.readElementText().strip())
        elif name == "HarvestDate":
            stem.date, stem.time = _moment(xml.readElementText())
        elif name == "StemCoordinates":
            receiver = xml.attributes().value("receiverPosition")
            if position := _position(xml):
                positions[receiver] = position
        elif name in WITH_LOGS:
            for part in _children(xml):
                if part == "Log":
                    _add_log(xml, stem)
                else:
                    xml.skipCurrentElement()
        else:
            xml.skipCurrentElement()
    if positions:
        best = next(each for each in (*RECEIVERS, *positions) if each in positions)
        stem.longitude, stem.latitude = positions[best]
    if stem.unmeasured_logs == stem.logs > 0:
        stem.volume = math.nan
    return stem


def _add_log(xml: QXmlStreamReader, stem: Stem) -> None:
    """Add the volumes that the machine measured or, as in a bunch of trees, estimated."""
    volumes = {}
    while xml.readNextStartElement():
        if xml.name() == "LogVolume":
            attribute = xml.attributes().value
            kind = attribute("logVolumeCategory")
            if kind in SOLID and attribute("logMeasurementCategory") in ("Machine", ""):
                if 0 <= (volume := _number(xml.readElementText())) <= LARGEST_LOG:
                    volumes[kind] = volume
                if "m3sub" in volumes and "m3sob" in volumes:
                    xml.skipCurrentElement()  # the rest of the log
                    break
                continue
        xml.skipCurrentElement()
    under_bark = volumes.get("m3sub", volumes.get("m3subEstimated"))
    stem.logs += 1
    stem.unmeasured_logs += under_bark is None
    stem.volume += under_bark or 0.0
    stem.volume_ob += volumes.get("m3sob", volumes.get("m3sobEstimated", math.nan))


def _position(xml: QXmlStreamReader) -> tuple[float, float] | None:
    """Return the longitude and the latitude. A receiver without a fix writes 0 for both."""
    is_wgs84 = xml.attributes().value("coordinateReferenceSystem") in ("WGS84", "")
    degrees = {"Longitude": math.nan, "Latitude": math.nan}
    for name in _children(xml):
        if name in degrees:
            side = xml.attributes().value(f"{name.lower()}Category")
            value = _number(xml.readElementText())
            degrees[name] = -abs(value) if side in ("South", "West") else value
        else:
            xml.skipCurrentElement()
    x, y = degrees.values()
    return (x, y) if is_wgs84 and abs(x) <= 180 and abs(y) <= 90 and (x or y) else None


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _moment(text: str) -> tuple[str, float]:
    """Return the local date and the seconds since 1970. A clock that was never set gives neither.

    >>> _moment("2024-03-15T00:43:05.34+01:00"), _moment("0001-01-01T01:00:00Z")
    (('2024-03-15', 1710459785.0), ('', nan))
    """
    with suppress(ValueError):
        moment = datetime.fromisoformat(_FRACTION.sub("", text.strip()).replace("Z", "+00:00"))
        if moment.year > 2000:
            zoned = moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)
            return sys.intern(moment.date().isoformat()), zoned.timestamp()
    return "", math.nan
