"""Makes a statement's table: a line per parcel, or per polygon, that adds up across and down."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from ...cos_engine.frontend import number, rounded
from ...layers.language import tr
from ...layers.style.themes import state_words
from ...layers.write.outcome import Outcome, Rows
from ...layers.write.shown import apportioned
from ...layers.write.species import species_title
from .. import tables
from ..accounts import AREA_DECIMALS, Account, Accounts

Line = list[int]  # the rows of the results that lie on one parcel


class Lines:
    """The lines of each group's table."""

    def __init__(self, run: Outcome, accounts: Accounts) -> None:
        self._run, self._accounts, self._states = run, accounts, tables.states(run)
        self.holdings = run.holdings or [None] * len(run.names)
        self.names = [it.number if it else name for it, name in zip(self.holdings, run.names)]
        self._sections = tables.subtotal_names(run) if run.settings.subtotal_field else None
        self._species = accounts.by_species(accounts.loss) if run.loss.totals.species else None

    def parcels(self, rows: Sequence[int]) -> list[Line]:
        """Sort rows by parcel, in the order of their numbers. Two parcels may have one number."""
        found = defaultdict(list)
        for row in rows:
            found[(it.number, it.outline) if (it := self.holdings[row]) else row].append(row)
        lines = list(found.values())
        return (
            sorted(lines, key=lambda it: _natural(self.names[it[0]]))
            if self._run.holdings
            else lines
        )

    def table(self, group: int, rows: Sequence[int]) -> tuple[Rows, list[int], range]:
        """Return a group's table, which of its rows are sums, and which columns are species."""
        sections = defaultdict(list)
        for row in rows:
            sections[self._sections[row] if self._sections else ""].append(row)
        lines: list[Line] = []
        plan: list[tuple[str, range, bool]] = []  # each row's title, its lines, and if it is a sum
        for name in sorted(sections, key=_natural):
            start = len(lines)
            lines += self.parcels(sections[name])
            own = range(start, len(lines))
            plan += [(name, range(0), False)] * bool(name)
            plan += [(self.names[lines[at][0]], range(at, at + 1), False) for at in own]
            plan += [(tr("Subtotal"), own, True)] * bool(name)
        plan.append((tr("Total"), range(len(lines)), True))

        def described(title: str, word: Callable[[Line], str]) -> list[str]:
            return [
                title,
                *("" if is_sum or not it else word(lines[it[0]]) for _, it, is_sum in plan),
            ]

        def added(title: str, values: np.ndarray, account: Account) -> list[str]:
            return [
                title,
                *(account.text(_sum(values[it]), group) if it else "" for _, it, _ in plan),
            ]

        def parts(account: Account) -> np.ndarray:
            return np.array([_sum(account.polygons[line]) for line in lines])

        run, accounts = self._run, self._accounts
        columns = [[tr("Parcel") if run.holdings else tr("Polygon"), *(it[0] for it in plan)]]
        if run.holdings:
            columns.append(described(tr("Parcel area (ha)"), partial(self._held, False)))
        if self.has_shares(rows):
            columns.append(described(tr("Share"), partial(self._held, True)))
        columns.append(added(tr("Damaged area (ha)"), parts(accounts.area), accounts.area))
        if run.loss.damage is not None:
            columns.append(described(tr("Damage (%)"), self._damage))
        first = len(columns)
        if self._species is not None:
            split = crossed(
                parts(accounts.loss), self._species[group], accounts.loss.decimals[group]
            )
            for name, values in zip(run.loss.totals.species, split.T):
                columns.append(added(f"{species_title(name)} ({run.unit})", values, accounts.loss))
        species = range(first, len(columns))
        for each in accounts.by_polygon:
            columns.append(
                [*added(each.figure.title, parts(each), each)[:-1], each.shown.texts(group)[0]]
            )
        if self._states:
            columns.append(described(tr("Salvage"), self._state))
        spans = [False, *(not it for _, it, _ in plan)]
        table = [list(row[:1] if is_span else row) for row, is_span in zip(zip(*columns), spans)]
        return table, [at for at, (_, _, is_sum) in enumerate(plan, 1) if is_sum], species

    def has_shares(self, rows: Sequence[int]) -> bool:
        return any(it.fraction < 1 - 1e-9 for row in rows if (it := self.holdings[row]))

    def _held(self, as_share: bool, line: Line) -> str:
        """Write a parcel's whole area, or the owner's share of it."""
        if (holding := self.holdings[line[0]]) is None:
            return ""
        if not as_share:
            return number(holding.hectares, AREA_DECIMALS)
        near = Fraction(holding.fraction).limit_denominator(1000)
        is_exact = abs(near - holding.fraction) < 1e-9
        return (
            f"{near.numerator}/{near.denominator}"
            if is_exact
            else f"{rounded(100 * holding.fraction, 4)}%"
        )

    def _damage(self, line: Line) -> str:
        loss = self._run.loss
        areas = np.nan_to_num(loss.area[line]) + 1e-12
        return "" if loss.damage is None else number(np.average(loss.damage[line], weights=areas))

    def _state(self, line: Line) -> str:
        first, *others = {self._states[row] for row in line}
        return state_words()["started"] if others else first


def crossed(lines: np.ndarray, columns: np.ndarray, decimals: int) -> np.ndarray:
    """Split each line by what the columns are owed so far, so that all adds up both ways.

    >>> crossed(np.array([1.0, 1.0, 1.0, 3.0]), np.array([4.0, 2.0]), 0).tolist()
    [[1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [2.0, 1.0]]
    """
    split, given = np.full((len(lines), len(columns)), np.nan), np.zeros(len(columns))
    known, index = np.flatnonzero(np.isfinite(lines)), np.zeros(len(columns), np.int64)
    for at, done in zip(known[:-1], np.cumsum(lines[known]) / (np.nansum(lines) or 1)):
        split[at] = apportioned(lines[at : at + 1], done * columns - given, index, decimals)
        given += split[at]
    split[known[-1:]] = columns - given
    return split


def _sum(values: np.ndarray) -> float:
    return float(np.nansum(values)) if np.isfinite(values).any() else np.nan


def _natural(name: str) -> list[str]:
    """Return a key that puts 9/2 before 10/1."""
    return [it.zfill(20) if it.isdigit() else it for it in re.split(r"(\d+)", name.casefold())]
