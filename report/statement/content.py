"""Says what each owner's statement holds, section by section."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...cos_engine.frontend import listing, refusal, rounded
from ...cos_engine.results import NO_GROUP
from ...layers.compat import from_wkb
from ...layers.language import format_date, tr
from ...layers.style.items import GREY, RED, today
from ...layers.write import explanation
from ...layers.write.outcome import Outcome
from ...layers.write.source_features import as_polygons
from .. import editions, redaction, tables
from ..accounts import AREA_DECIMALS, Accounts, about_parts
from . import blocks, maps
from .blocks import Block, Style
from .lines import Lines
from .sources import sources
from .views import Piece, Size

MAP_HEIGHT = 880


def owners(run: Outcome) -> dict[int, str]:
    """Return the name of each group that gets a statement, by its place among the totals."""
    names, areas = run.loss.totals.names, run.loss.totals.area + run.loss.totals.skipped_area
    is_grazed = (areas > 0) & (areas.round(AREA_DECIMALS) == 0) & bool(run.holdings)
    found = {
        at: name
        for at, name in enumerate(run.group_names[: max(len(names) - 1, 1)])
        if names[at] != NO_GROUP and not is_grazed[at]
    }
    if not found:
        raise refusal(
            "No blowdown has an owner, so there are no statements. Check the owners' field."
        )
    return found


class Content:
    """A run's statements, for pages that have room of the given size."""

    def __init__(self, run: Outcome, backdrop: maps.Backdrop, style: Style, room: Size) -> None:
        self._run, self._backdrop, self._style = run, backdrop, style
        self._width, self._height = room
        self._accounts = Accounts(run)
        self._lines, self._shapes, self._names = (
            Lines(run, self._accounts),
            run.geometries,
            run.group_names,
        )
        self._figures = tables.figures(run, self._accounts, range(len(self._names)))
        self._grave, self._plain = redaction.warnings_for_owners(run)
        self._sources = self._list(tr("Sources"), list(sources(run)))
        assumed = [*explanation.assumptions(run), explanation.coverage(run)]
        self._assumptions = self._list(tr("What was assumed"), assumed)
        made = tr("Estimated with Blowdown, by the method of Zhang et al. (2024).")
        self._notes = self._note(" ".join([*about_parts(replace(run, holdings=None)), made]))

    def words(self, group: int) -> dict[str, str]:
        """Return the variables that a template's labels may use."""
        run, settings = self._run, self._run.settings
        held = (self._lines.holdings[row] for row in self._rows(group))
        date = re.fullmatch(r"\d{4}-\d\d-\d\d", settings.storm_date) and format_date(
            settings.storm_date
        )
        return {
            "owner": self._names[group],
            "address": next((each.address for each in held if each and each.address), ""),
            "storm": settings.title,
            "storm_date": date or settings.storm_date,
            "edition": editions.title(run.edition) if run.edition else "",
            "author": settings.author,
            "date": today(),
            "loss": f"{run.shown['loss'].texts(group)[0]} {run.unit}",
        }

    def section(self, name: str, group: int) -> list[Block]:
        return {
            "summary": self._summary,
            "parcels": self._parcels,
            "maps": self._maps,
            "sources": lambda _: self._sources,
            "assumptions": self._small_print,
        }[name](group)

    def _rows(self, group: int) -> list[int]:
        return np.flatnonzero((self._run.loss.group == group) & ~self._accounts.is_sliver).tolist()

    def _summary(self, group: int) -> list[Block]:
        run, accounts, style, width = self._run, self._accounts, self._style, self._width
        _, lower, upper = figures = accounts.loss.shown.texts(group)
        area = accounts.area.text(accounts.area.groups[group], group)
        headline, meaning = tr("no estimate"), []
        if np.isfinite(accounts.loss.groups[group]):
            headline = "; ".join(run.in_words(run.unit, area, *figures))
            meaning = [
                tr(
                    "The loss is an estimate: under the assumptions below, the true figure lies "
                    "between {lower} and {upper} {unit} with a probability of {level}%.",
                    lower=lower, upper=upper, unit=run.unit, level=rounded(run.level, 4),
                )
            ]  # fmt: skip
        if run.harvest_unit != run.unit:
            units = {"standing": run.unit, "harvested": run.harvest_unit}
            meaning.append(
                tr(
                    "“{standing}” is the volume as it stood, and “{harvested}” "
                    "what can be harvested of it.",
                    **units,
                )
            )
        edition = " ".join(f"{it.rstrip('.')}." for it in editions.lines(run, group))
        count = (len(self._figures) - 1) // len(self._names)
        rows = [
            [tr("Quantity"), *self._figures[0][1:]],
            *self._figures[1 + group * count :][:count],
        ]
        return [
            *blocks.paragraph(headline, replace(style, points=11.5, is_bold=True), width),
            *blocks.paragraph(" ".join(meaning), style, width),
            *blocks.paragraph(edition, style, width),
            *blocks.paragraph(
                tr("selected features only") * run.table.source.selection, style, width
            ),
            *blocks.bullets(self._grave, replace(style, is_bold=True, colour=RED), width),
            *(blocks.table(rows, replace(style, points=8), width) if count > 1 else ()),
        ]

    def _parcels(self, group: int) -> list[Block]:
        """Set the table. Where it is too wide, the species get one of their own."""
        own, style, width = self._rows(group), replace(self._style, points=7.5), self._width
        rows, sums, species = self._lines.table(group, own)
        parts, notes = [rows], []
        if species and sum(blocks.least_widths(rows, style)) > width:
            parts = [
                [[*row[: species.start], *row[species.stop :]] for row in rows],
                [[row[0], *row[species.start : species.stop + 1]] for row in rows],
            ]
        if self._lines.has_shares(own):
            notes.append(
                tr(
                    "The parcel area is that of the whole parcel. The damaged area, the "
                    "volumes and the value are this owner's share."
                )
            )
        if species:
            notes.append(
                tr(
                    "The species are estimated for the statement as a whole, and each line is "
                    "split in the same proportions."
                )
            )
        return [
            *self._heading(tr("Loss by parcel") if self._run.holdings else tr("Loss by polygon")),
            *(block for each in parts for block in blocks.table(each, style, width, sums)),
            *self._note(" ".join(notes)),
        ]

    def _maps(self, group: int) -> list[Block]:
        run, lines = self._run, self._lines
        parcels, salvage = lines.parcels(self._rows(group)), run.loss.salvage
        is_known = np.isfinite(run.loss.median) | np.isnan(self._accounts.loss.groups[group])
        pieces = [
            Piece.of(at, lines.names[row], salvage.state[row] if salvage else "open", part)
            for at, rows in enumerate(parcels)
            for row in rows
            if is_known[row]  # the others may lie anywhere
            for part in as_polygons(from_wkb(self._shapes[row])).asGeometryCollection()
            if not part.isEmpty()
        ]
        if not pieces:
            return []
        held = (lines.holdings[parcels[at][0]] for at in sorted({each.parcel for each in pieces}))
        outlines = [from_wkb(each.outline) for each in held if each and each.outline]
        size = (self._width, min(MAP_HEIGHT, 0.7 * self._height))
        drawn = maps.maps(pieces, outlines, self._backdrop, self._style, size)
        key = [
            tr("Orange polygons are still lying, yellow ones are started, and blue ones hauled.")
            if salvage
            else tr("The damage is orange."),
            tr("Black lines are the parcels' borders.") * bool(outlines),
            tr("Each lettered frame has a detail map.") * (len(drawn) > 1),
        ]
        note = [replace(it, stays_with_next=True) for it in self._note(" ".join(filter(None, key)))]
        return [*self._heading(tr("Maps")), *note, *drawn]

    def _small_print(self, group: int) -> list[Block]:
        """Set the assumptions, warnings and notes, which a signature below is not parted from."""
        found = [*self._assumptions, *self._warnings(group), *self._notes]
        return [replace(each, stays_with_next=True) for each in found]

    def _warnings(self, group: int) -> list[Block]:
        run, texts = self._run, list(self._plain)
        if skipped := run.loss.totals.skipped_area[group]:
            texts.append(
                tr(
                    "A further {area} ha have no estimate and are not in the total.",
                    area=rounded(skipped),
                )
            )
        for flag, rows in tables.rows_by_flag(run, self._rows(group)).items():
            names = listing(dict.fromkeys(self._lines.names[row] for row in rows))
            texts.append(tr("Flagged “{flag}”: {names}", flag=flag, names=names))
        return self._list(tr("Warnings"), texts)

    def _heading(self, text: str) -> list[Block]:
        style = replace(self._style, points=10, is_bold=True)
        return blocks.paragraph(text, style, self._width, is_heading=True)

    def _list(self, title: str, texts: list[str]) -> list[Block]:
        listed = blocks.bullets(texts, replace(self._style, points=8), self._width)
        return listed and [*self._heading(title), *listed]

    def _note(self, text: str) -> list[Block]:
        return blocks.paragraph(text, replace(self._style, points=7, colour=GREY), self._width)
