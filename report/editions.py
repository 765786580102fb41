"""Keeps the figures that were handed in as numbered editions, and tells what changed since.

An edition of format 1 is a GeoPackage with these tables:

    totals        the fields of TOTALS, and ``printed``, the figure on the statement
    polygons      each outline, its name as ``id``, its group as ``name``, ``printed`` and results
    species       the fields of SPECIES, if there are species
    assumptions   ``text``: the assumptions, what the interval covers, and the warnings
    inputs        ``name`` and ``value`` of each layer and option, and a ``checksum`` of those given
    edition       one row: ``format``, ``number``, ``date``, ``unit``, ``title``, ``author``,
                  ``level``, ``headline`` and the version of ``blowdown``

An unsaved project remembers its editions' name, folder and last number in the entry
``blowdown/editions``, so that the series goes on under “Save As”.
"""

from __future__ import annotations

import datetime
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsGeometry, QgsProject

from .. import cos_engine
from ..cos_engine import BlowdownError
from ..cos_engine.frontend import Message, limits, refusal, rounded, text_of, warning
from ..layers.compat import WkbType
from ..layers.gdal_files import gdal_options, open_dataset
from ..layers.language import format_date, tr, translate, unused_name
from ..layers.read.features import Source
from ..layers.refusals import layer_refusal
from ..layers.settings import OPTIONS
from ..layers.write import explanation
from ..layers.write.columns import Column
from ..layers.write.outcome import Edition, Outcome
from ..layers.write.output import Output, save_together
from ..layers.write.source_features import as_polygons
from .accounts import Accounts

ENTRY = ("blowdown", "editions")
FORMAT = 1


@dataclass(frozen=True)
class Editions:
    """A project's editions. Each is a GeoPackage of its own, which is written once."""

    stem: str  # of the files' names; empty while an unsaved project has none
    home: str  # the project's folder
    elsewhere: str = ""  # the folder of those that were made before the project was saved
    last: int = 0  # the highest number that the project knows of

    @classmethod
    def of(cls, project: QgsProject) -> Editions:
        found = cls(project.baseName(), project.absolutePath())
        with suppress(KeyError, TypeError, ValueError):
            stored = json.loads(project.readEntry(*ENTRY)[0])
            return cls(str(stored["stem"]), found.home, stored["elsewhere"], int(stored["last"]))
        return found

    def paths(self) -> dict[int, Path]:
        """Return the editions' files by their numbers."""
        pattern = re.compile(rf"{re.escape(self.stem)}_edition_(\d+)\.gpkg", re.I)
        folders = filter(None, (self.elsewhere, self.home))
        files = (path for each in folders for path in Path(each).glob("*_edition_*"))
        return {int(found[1]): path for path in files if (found := pattern.fullmatch(path.name))}

    def compare(self, run: Outcome) -> Outcome:
        """Give a run the edition before it, and its own number if it has been kept already."""
        paths = self.paths()
        numbers, warnings = sorted(paths), list[Message]()
        if self.last > max(paths, default=0):
            message = warning(
                "editions.missing",
                "Edition {number} is not beside the project, so nothing is compared with it. Keep "
                "the file “{name}” in the project's folder.",
                number=self.last,
                name=self._name(self.last),
            )
            warnings.append(message)
        try:
            latest = read(paths[numbers.pop()]) if numbers else None
            if latest and not warnings and _is_same(run, latest):
                run = replace(run, edition=latest)
                latest = read(paths[numbers.pop()]) if numbers else None
        except BlowdownError as error:
            latest, warnings = None, [Message("editions.unreadable", str(error))]
        return replace(run, previous=latest, warnings=run.warnings + warnings)

    def numbered(self, run: Outcome, folder: Path) -> tuple[Editions, Outcome, Path | None]:
        """Give a run the next number, unless it has one. Return also where it is to be kept.

        A project that is not saved keeps its editions in ``folder``.
        """
        own = [each for each in run.warnings if each.subject != "editions"]
        run = self.compare(replace(run, edition=None, warnings=own))
        if run.edition:
            return self, run, None
        after = replace(self, elsewhere=self.elsewhere or ("" if self.home else str(folder)))
        if not after.stem:
            stem = unused_name("blowdown", lambda it: replace(after, stem=it).paths(), "_")
            after = replace(after, stem=stem)
        after = replace(after, last=max([after.last, *after.paths()]) + 1)
        edition = Edition({}, after.last, datetime.date.today().isoformat(), run.unit)
        path = Path(after.home or after.elsewhere) / after._name(after.last)
        return after, replace(run, edition=edition, warnings=own), path

    def remember(self, project: QgsProject) -> None:
        stored = {"stem": self.stem, "elsewhere": self.elsewhere, "last": self.last}
        project.writeEntry(*ENTRY, json.dumps(stored))

    def _name(self, number: int) -> str:
        return f"{self.stem}_edition_{number}.gpkg"


def after_previous(run: Outcome, *, is_kept: bool) -> Outcome:
    """Make a run the edition after the one that it was compared with.

    Only one that is kept gets a number, since others could not be found again by it.
    """
    number = (run.previous.number if run.previous else 0) + 1 if is_kept else 0
    return replace(run, edition=Edition({}, number, datetime.date.today().isoformat(), run.unit))


def title(edition: Edition) -> str:
    if edition.number:
        return tr("Edition {number}", number=edition.number)
    return tr("Edition of {date}", date=format_date(edition.date))


def write(path: Path, run: Outcome) -> None:
    """Write a numbered run's totals, polygons, assumptions and inputs into a new GeoPackage."""
    edition, accounts, names = run.edition or Edition({}), Accounts(run), run.loss.totals.names
    about = {"format": FORMAT, "number": edition.number, "date": edition.date, "unit": run.unit}
    about.update(title=run.settings.title, author=run.settings.author, level=str(run.level))
    about.update(headline=run.headline, blowdown=cos_engine.__version__)
    record, checksums = dict(run.record), run.checksums
    inputs = [*run.record, *((name, "") for name in checksums if name not in record)]
    texts = [*explanation.assumptions(run), explanation.coverage(run), *run.warnings]
    shapes = [as_polygons(QgsGeometry(each.geometry())) for each in run.table.features]
    polygons = [
        Column("id", "", run.names, str),
        Column("name", "", [names[at] for at in run.loss.group], str),
        Column("printed", "", accounts.loss.polygons),
        *run.columns,
    ]
    tables = {
        "totals": Output.table([*run.totals, Column("printed", "", accounts.loss.groups)]),
        "polygons": replace(
            Output.shapes(shapes, run.table.source.crs, polygons), wkb_type=WkbType.MultiPolygon
        ),
        "assumptions": Output.table([Column("text", "", texts, str)]),
        "inputs": Output.table(
            [
                Column("name", "", [name for name, _ in inputs], str),
                Column("value", "", [value for _, value in inputs], str),
                Column("checksum", "", [checksums.get(name, "") for name, _ in inputs], str),
            ]
        ),
        "edition": Output.table([Column(key, "", [it], type(it)) for key, it in about.items()]),
    }
    if run.loss.totals.species:
        tables["species"] = Output.table(run.species)
    save_together(str(path), tables, run.fitted.frame.context)


def read(path: Path) -> Edition:
    """Read an edition's file, and leave it untouched."""
    tables = _tables(path, "edition", "totals", "inputs")
    try:
        [about] = tables["edition"]
        is_unreadable = about["format"] > FORMAT
        losses, printed = (
            {row["name"]: float(np.float64(row[field])) for row in tables["totals"]}
            for field in ("loss_med", "printed")
        )
        checksums = {row["name"]: row["checksum"] for row in tables["inputs"] if row["checksum"]}
        edition = Edition(losses, about["number"], about["date"], about["unit"], checksums, printed)
    except (KeyError, TypeError, ValueError):
        is_unreadable = True
    if is_unreadable:
        raise refusal(
            "The edition “{name}” is damaged or from a newer Blowdown, so nothing can be compared "
            "with it. Restore it from a backup, or update the plugin.",
            name=path.name,
        )
    return edition


def of_totals(source: Source) -> Edition:
    """Read an earlier run's table of totals, or the edition that holds it."""
    path, losses = Path(source.origin.partition("|")[0]), {}
    if path.suffix.lower() == ".gpkg" and _tables(path, "edition"):
        return read(path)
    if min(map(source.fields.lookupField, ("name", "loss_med"))) >= 0:
        table = source.read(limits.POLYGONS)
        losses = dict(zip(map(text_of, table.column("name")), table.numbers("loss_med", "loads")))
    if "Total" not in losses:
        raise layer_refusal(source.name, "It is not the table of totals of an earlier run.")
    return Edition(losses)


def _tables(path: Path, *names: str) -> dict[str, list[dict[str, Any]]]:
    """Return the rows of those of the named tables that a GeoPackage has."""
    with gdal_options({}):
        dataset = open_dataset(path, gdal.OF_VECTOR)
        layers = {name: dataset and dataset.GetLayerByName(name) for name in names}
        return {name: [row.items() for row in it] for name, it in layers.items() if it is not None}


def printed_before(run: Outcome) -> np.ndarray:
    """Return the earlier loss of each row of the totals as it was printed, or rounded alike."""
    previous = run.previous or Edition({})
    if previous.printed:
        return run.earlier(previous.printed)
    shown = run.shown["loss"]
    return shown.values - shown.rounded(run.loss.totals.median - run.earlier(previous.losses))


def lines(run: Outcome, group: int = -1) -> list[str]:
    """Say which edition a run is, how a group's loss has changed, and which inputs have."""
    own, previous = run.edition, run.previous
    parts = [title(own)] if own else []
    if previous:
        now, before = run.shown["loss"].values[group], printed_before(run)[group]
        since = tr("the earlier run")
        if previous.number:
            words = {"number": previous.number, "date": format_date(previous.date)}
            since = tr("edition {number} of {date}", **words)
        if np.isfinite(change := now - before):
            figure = "±+−"[int(np.sign(change))] + rounded(round(abs(change), 6), 8)
            words = {"change": figure, "unit": run.unit, "since": since}
            parts.append(tr("{change} {unit} since {since}", **words))
        else:
            parts.append(tr("no figure in {since}", since=since))
    text = "; ".join(parts)
    found = [text[:1].upper() + text[1:]] * bool(text)
    if previous and previous.checksums:
        changed = ", ".join(_changed_inputs(run, previous)) or tr("nothing")
        found.append(tr("Changed since then: {inputs}.", inputs=changed))
    return found


def layer_titles() -> dict[str, str]:
    """Return what each input is called, by its parameter's name."""
    return {
        "CHM": tr("Canopy heights"),
        "TERRAIN": tr("Terrain model"),
        "PREDICTORS": tr("Further predictors"),
        "PLOTS": tr("Field plots"),
        "STANDS": tr("Stand map"),
        "MODEL": tr("Saved model"),
        "BLOWDOWNS": tr("Blowdowns"),
        "PARCELS": tr("Parcels"),
        "LOADS": tr("Load book"),
    }


def _changed_inputs(run: Outcome, previous: Edition) -> Iterator[str]:
    """Name the layers and the options that differ from those of an edition."""
    layers = layer_titles()
    options = {name.upper(): translate(how.label or how.title) for name, how in OPTIONS.items()}
    options.update(FINISHED_FIELD=tr("Finished polygons"), LOT_FIELD=tr("Lots"))
    changed = [
        it for it in (*layers, *options) if run.checksums.get(it) != previous.checksums.get(it)
    ]
    # A layer that has come or gone implies its fields, and so does a changed load book.
    lasting = (run.checksums.keys() & previous.checksums.keys()) - {"LOADS"}
    whole = {name.lower() for name in changed if name not in lasting}
    implied = {name.upper() for name, how in OPTIONS.items() if how.layer in whole}
    changed = [name for name in changed if name not in implied]
    yield from dict.fromkeys({**layers, **options}[name] for name in changed)


def _is_same(run: Outcome, edition: Edition) -> bool:
    """Tell whether a run has an edition's inputs and figures, but for the last digits."""
    totals = run.loss.totals
    return (
        list(edition.losses) == totals.names
        and np.allclose(list(edition.losses.values()), totals.median, 1e-6, 1e-6, equal_nan=True)
        and run.checksums == edition.checksums
    )
