"""Turns a folder of harvester files into a row per stem, which can serve as a load."""

from __future__ import annotations

import hashlib
import math
import os
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsPointXY

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Message, Progress, Rank, Remark, number, real_path
from ..layers.compat import WkbType
from ..layers.language import tr
from ..layers.read.features import OnDemand
from ..layers.read.stanford import Fault, Stem, read_file, time_of_export
from ..layers.write.columns import Column, as_fields
from ..layers.write.output import Output

FAR = 0.001  # degrees, about 100 m: further than a crane reaches
_LITTER = re.compile(r"\._|\.ds_store$|\.blowdown-|thumbs\.db$|desktop\.ini$", re.IGNORECASE)

FAULTS = {
    Fault.CUT: Remark(
        "harvester.cut_short",
        "1 file is cut short or damaged. Its whole stems before that place count, and the rest is "
        "missing. Copy it again: {names}",
        "{count} files are cut short or damaged. Their whole stems before that place count, and "
        "the rest is missing. Copy them again: {names}",
    ),
    Fault.OTHER_KIND: Remark(
        "harvester.other_kind",
        "1 file is no .hpr file of StanForD 2010, and was left out: {names}",
        "{count} files are no .hpr files of StanForD 2010, and were left out: {names}",
    ),
    Fault.DTD: Remark(
        "harvester.dtd",
        "1 file has a document type (DTD), which no harvester writes, and was left out: {names}",
        "{count} files have a document type (DTD), which no harvester writes, and were left out: "
        "{names}",
    ),
    Fault.UNREADABLE: Remark(
        "harvester.unreadable",
        "1 file or folder cannot be opened, and was left out: {names}",
        "{count} files or folders cannot be opened, and were left out: {names}",
    ),
}
NO_KEYS = Remark(
    "harvester.no_keys",
    "1 file lacks the machine's or the stems' keys. Its stems are also told apart by their time, "
    "or else their position or volume: {names}",
    "{count} files lack the machine's or the stems' keys. Their stems are also told apart by their "
    "time, or else their position or volume: {names}",
)
REUSED_KEYS = Remark(
    "harvester.reused_keys",
    "1 stem has the keys of another that was cut at another time or place. Both count: {names}",
    "{count} stems have the keys of others that were cut at another time or place. All count: "
    "{names}",
)
CHANGED = Remark(
    "harvester.changed",
    "1 stem is recorded with different volumes. The latest record with a volume counts: {names}",
    "{count} stems are recorded with different volumes. The latest record with a volume counts: "
    "{names}",
)
NO_VOLUME = Remark(
    "harvester.no_volume",
    "1 stem has logs without a usable volume under bark. Its volume is too low or empty: {names}",
    "{count} stems have logs without a usable volume under bark. Their volumes are too low or "
    "empty: {names}",
)
NO_POSITION = Remark(
    "harvester.no_position",
    "1 stem has no usable position, so its row has no point: {names}",
    "{count} stems have no usable position, so their rows have no point: {names}",
)
NO_LOGS = Remark(
    "harvester.no_logs",
    "1 stem was felled but not cut into logs, so its volume is 0: {names}",
    "{count} stems were felled but not cut into logs, so their volume is 0: {names}",
    Rank.NOTE,
)
NO_DATE = Remark(
    "harvester.no_date",
    "1 stem has no date: {names}",
    "{count} stems have no date: {names}",
    Rank.NOTE,
)


@dataclass(frozen=True)
class Harvest:
    """The stems of a folder by their ids, with a line for the log and the warnings."""

    stems: dict[str, Stem]
    summary: str
    warnings: list[Message]

    def output(self) -> Output:
        """Return a row per stem. Each point is made only when it is written."""
        stems = list(self.stems.values())
        volumes = np.array([[it.volume for it in stems], [it.volume_ob for it in stems]]).round(6)
        columns = [
            Column("stem_id", tr("Stem"), list(self.stems), str),
            Column("date", tr("Date"), [it.date for it in stems], str),
            Column("species", tr("Species"), [it.species for it in stems], str),
            Column("volume", tr("Volume under bark (m³)"), volumes[0]),
            Column("volume_ob", tr("Volume over bark (m³)"), volumes[1]),
        ]
        crs = QgsCoordinateReferenceSystem("EPSG:4326")
        return Output(columns, as_fields(columns), WkbType.Point, crs, OnDemand(stems, _point))


def read_harvest(folder: Path, progress: Progress) -> Harvest:
    """Read the `.hpr` files in a folder and its subfolders, and count each stem once.

    The files are read in the order in which the machines wrote them, so a later record of a stem
    replaces an earlier one, and a new file changes no id.
    """
    files, left_out = _find_files(folder, progress.held(0))
    named: dict[Remark, dict[str, None]] = defaultdict(dict)  # each name once, in order
    for path, fault in left_out:
        named[FAULTS[fault]][_name(path, folder)] = None
    stems: dict[str, Stem] = {}
    records = used = 0
    for (_, path, _), step in zip(files, progress.split(*(size for *_, size in files))):
        step.pulse()
        found, flaw = read_file(path, step)
        records, used = records + len(found), used + bool(found)
        if flaw:
            named[FAULTS[flaw]][_name(path, folder)] = None
        if not all(map(_has_keys, found)):
            named[NO_KEYS][_name(path, folder)] = None
        for at, stem in enumerate(found):
            if at % 4096 == 0:
                step(1)
            _enter(stem, _id_of(stem, at), stems, named)
    warnings = [it for remark, names in named.items() for it in remark.about(list(names))]
    if not stems:
        message = tr(
            "“{folder}” holds no stems in .hpr files of StanForD 2010. Unpack any ZIP files first.",
            folder=folder,
        )
        raise BlowdownError(" ".join([message, *warnings]))
    ids, all_stems = list(stems), stems.values()
    warnings += NO_VOLUME.about(ids, (it.unmeasured_logs for it in all_stems))
    warnings += NO_POSITION.about(ids, (math.isnan(it.latitude) for it in all_stems))
    warnings += NO_LOGS.about(ids, (not it.logs for it in all_stems))
    warnings += NO_DATE.about(ids, (not it.date for it in all_stems))
    summary = tr(
        "Stems: {count}, with {volume} m³ under bark. Files with stems: {files}. "
        "Repeated records, counted once: {repeats}.",
        count=number(len(stems)),
        volume=number(sum(it.volume for it in all_stems if it.volume > 0), 1),
        files=number(used),
        repeats=number(records - len(stems)),
    )
    return Harvest(stems, summary, warnings)


def _find_files(
    folder: Path, progress: Progress
) -> tuple[list[tuple[float, Path, int]], list[tuple[Path, Fault]]]:
    """Return the `.hpr` files' times, paths and sizes, the oldest first, and all other files."""
    files, left_out, seen = [], [], set()

    def unreadable(error: OSError) -> None:
        left_out.append((Path(error.filename), Fault.UNREADABLE))

    for parent, folders, names in os.walk(folder, onerror=unreadable, followlinks=True):
        seen.add(real_path(Path(parent)))
        folders[:] = [
            it
            for it in sorted(folders)
            if not _LITTER.match(it) and real_path(Path(parent, it)) not in seen
        ]
        for path in (Path(parent, it) for it in sorted(names) if not _LITTER.match(it)):
            progress.pulse()
            if path.suffix.lower() != ".hpr":
                left_out.append((path, Fault.OTHER_KIND))
                continue
            try:
                files.append((time_of_export(path), path, path.stat().st_size))
            except OSError as error:
                unreadable(error)
    return sorted(files), left_out


def _name(path: Path, folder: Path) -> str:
    return str(folder) if path == folder else path.relative_to(folder).as_posix()


def _has_keys(stem: Stem) -> bool:
    """Tell whether a stem's keys are there, and not blanked with zeros or crosses."""
    return bool(stem.key and stem.machine.strip("0xX*-{} "))


def _id_of(stem: Stem, place_in_file: int) -> str:
    """Join the keys of the machine, the site and the stem. Any that may be a name is hashed."""
    keys = (stem.site or "0", stem.key or str(place_in_file))
    parts = [_digest(stem.machine.lower()), *(it if it.isdigit() else _digest(it) for it in keys)]
    return "-".join(parts if _has_keys(stem) else [*parts, _mark(stem)])


def _mark(stem: Stem) -> str:
    """Return a digest of what best tells a stem from another that has the same keys."""
    if stem.date:
        return _digest(f"{stem.time:.0f}")
    if math.isnan(stem.latitude):
        return _digest(f"{stem.volume:.4f} {stem.volume_ob:.4f}")
    return _digest(f"{stem.longitude:.6f} {stem.latitude:.6f}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def _enter(
    stem: Stem, stem_id: str, stems: dict[str, Stem], named: dict[Remark, dict[str, None]]
) -> None:
    """Add a record to the stems. If it repeats one, it keeps from that whatever it lacks itself."""
    if stem_id in stems and _are_two_trees(stem, stems[stem_id]):
        stem_id += f"-{_mark(stem)}"
        named[REUSED_KEYS][stem_id] = None
    if earlier := stems.get(stem_id):
        if f"{stem.volume:.4f}" != f"{earlier.volume:.4f}":
            named[CHANGED][stem_id] = None
        if earlier.volume > 0 and not stem.volume > 0:
            return
        if not stem.date:
            stem.date, stem.time = earlier.date, earlier.time
        if math.isnan(stem.latitude):
            stem.longitude, stem.latitude = earlier.longitude, earlier.latitude
        stem.species = stem.species or earlier.species
    stem.key = ""  # it is in the id, and a year's stems are many
    stems[stem_id] = stem


def _are_two_trees(one: Stem, other: Stem) -> bool:
    if one.date and other.date:
        return one.time != other.time
    return math.hypot(one.longitude - other.longitude, one.latitude - other.latitude) > FAR


def _point(stem: Stem) -> QgsFeature:
    feature = QgsFeature()
    if not math.isnan(stem.latitude):
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(stem.longitude, stem.latitude)))
    return feature
