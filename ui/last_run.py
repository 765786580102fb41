"""What the results page shows of a run, and how the project keeps that."""

from __future__ import annotations

import json
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
from qgis.core import QgsProject

from ..cos_engine.frontend import Message, Rank, ranked
from ..layers.write import explanation
from ..layers.write.outcome import Outcome
from ..report import editions, salvage
from .form.choices import Choices

ENTRY = ("blowdown", "results")
OUT_OF_DATE = "results.out_of_date"
VERSION = 1  # results of another version are not shown, since a run makes them again
IN_VIEW = (0, 2, 3, 4, 5)  # of `Outcome.total_rows`: the group, its area, its loss and the bounds


@dataclass(frozen=True)
class Summary:
    """The texts and tables of the page of results. The first row of each table is its header."""

    total: str
    interval: str
    figures: str
    totals: list[list[str]]
    species: list[list[str]]
    parameters: list[list[str]]
    diagnostics: str
    budget: list[tuple[str, float]]
    advice: str
    ranks: list[list[str]]  # the grave warnings, the plain ones and the notes
    edition: str = ""
    standing: list[list[str]] = field(default_factory=list)
    history: dict[str, Any] | None = None  # the fields of a `salvage.History`
    in_view: Sequence[int] = IN_VIEW  # the columns of the totals that the page shows

    @classmethod
    def of(cls, run: Outcome) -> Summary:
        sentences = explanation.basis(run), explanation.advice(run), explanation.coverage(run)
        return cls(
            *run.headline_parts,
            "      ".join(run.figure_lines),
            run.total_rows,
            run.species_rows if run.loss.totals.species else [],
            run.fitted.parameter_rows(run.level),
            run.fitted.diagnostics,
            explanation.budget(run),
            " ".join(filter(None, sentences)),
            list(ranked([each for each in run.warnings if each.code != OUT_OF_DATE])),
            "\n".join(editions.lines(run)),
            salvage.standing_rows(run),
            asdict(history) if (history := salvage.history(run)) else None,
            [*IN_VIEW, *(at for at, it in enumerate(run.figures, IN_VIEW[-1] + 1) if it.is_money)],
        )

    @property
    def warnings(self) -> list[Message]:
        return [
            Message("results.saved", it, rank)
            for rank, lines in zip(Rank, self.ranks)
            for it in lines
        ]


@dataclass
class LastRun:
    """What a project keeps of a run: enough to show it again, and to repeat it."""

    choices: Choices
    selection: list[int] | None
    summary: Summary
    numbers: list[float]  # by which a repeated run is known to be the same
    names: int  # a checksum of the groups' names, for the same purpose
    shown_in: str = ""  # the id of the layer that holds the results
    is_outdated: bool = False
    watched: list[dict[str, Any]] = field(default_factory=list)  # see `Watch.state`

    @classmethod
    def read(cls, project: QgsProject) -> LastRun | None:
        try:
            stored = dict(json.loads(project.readEntry(*ENTRY)[0]))
            choices = Choices.of(stored.pop("choices"), project)
            summary = Summary(**stored.pop("summary"))
            return (
                cls(choices, summary=summary, **stored)
                if stored.pop("version") == VERSION
                else None
            )
        except (KeyError, TypeError, ValueError):
            return None

    def write(self, project: QgsProject) -> None:
        stored = {"version": VERSION, **asdict(self), "choices": self.choices.stored(project)}
        project.writeEntry(*ENTRY, json.dumps(stored))

    def is_same(self, run: Outcome) -> bool:
        """Return whether a run gives these figures, but for another computer's last digits."""
        numbers, names = fingerprint(run)
        is_alike = (names, len(numbers)) == (self.names, len(self.numbers))
        return is_alike and np.allclose(numbers, self.numbers, rtol=1e-6, atol=1e-6)


def fingerprint(run: Outcome) -> tuple[list[float], int]:
    """Return all numbers of the totals and the species, and a checksum of the groups' names."""
    own = replace(run, previous=None)  # which may have been handed in since
    # Stored runs may lack the two columns that were added later, and follow from the others.
    totals = (each for each in own.totals if each.name != "loss_part")
    species = (each for each in own.species if each.name != "val_part")
    values = [each.values for each in (*totals, *species) if each.kind is not str]
    names = json.dumps(list(run.loss.totals.names)).encode()
    return np.nan_to_num(np.concatenate(values).astype(float)).tolist(), zlib.crc32(names)
