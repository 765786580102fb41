"""Finds the rows of a tree list that should not count: earlier visits, dead trees and repeats."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import gammaln

from ..base.arrays import Bools, Floats, Ints, run_starts
from ..base.labels import text_of
from ..base.messages import Message, Rank, listing, number, tr, tr_later, warning
from . import tree_fields

GRAVE_SHARE = 0.03  # of the basal area
ONE_VISIT = 0.06  # years: a crew may need some days for a plot
EARLIEST_VISIT = 1985  # a list whose years end sooner tells when its trees were planted
CHANCE = 0.001  # that an honest list seems to repeat itself
# For each keyword that leaves such rows out: the code, the warning, and the line of the log.
FINDINGS = {
    "latest_visit": (
        "trees.several_visits",
        tr_later(
            "The field “{field}” shows several visits to the same plots, whose trees were added "
            "up. Choose to take the latest visit only. Plots: {names}"
        ),
        tr_later("Rows of earlier visits, by the field “{field}”, were left out: {count}"),
    ),
    "living_only": (
        "trees.dead",
        tr_later(
            "The field “{field}” calls {count} of the trees dead, felled or missing ({values}), "
            "but they were counted. Choose to take living trees only. Plots: {names}"
        ),
        tr_later("Trees that the field “{field}” calls {values} were left out: {count}"),
    ),
    "repeats_once": (
        "trees.repeated_rows",
        tr_later(
            "{count} of the rows repeat earlier ones, as if pasted twice, and were counted again. "
            "Choose to count repeated rows once. Plots: {names}"
        ),
        tr_later("Rows that repeat earlier ones were left out: {count}"),
    ),
}


@dataclass
class Review:
    """Which rows count, and what there is to say of the others."""

    kept: Bools
    sound: Bools  # those that would count after all cures
    log: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    cures: list[str] = field(default_factory=list)  # keys of `FINDINGS`


def review(
    plot: Ints,
    plot_names: list[str],
    measures: Sequence[Floats | Ints],
    fields: Mapping[str, Sequence[object]],
    leave_out: Collection[str],
) -> Review:
    """Leave out the kinds of rows that ``leave_out`` names, and warn of the other kinds.

    ``measures`` are the arrays in which a repeated row is the same: the diameters first, and the
    species last.
    """
    d = np.where(measures[0] > 0, measures[0], 0.0)
    found, areas = Review(plot >= 0, plot >= 0), np.minimum(d, 3 * np.median(d[d > 0])) ** 2

    def plots_with(rows: Bools) -> list[str]:
        return [plot_names[at] for at in np.unique(plot[rows])]

    def note(cure: str, rows: Bools, **words: object) -> None:
        code, problem, done = FINDINGS[cure]
        if not (rows := rows & found.kept).any():
            return
        names = plots_with(rows)
        words.update(count=number(rows.sum()), names=listing(names))
        is_grave = areas[rows].sum() > GRAVE_SHARE * areas[found.kept].sum()
        found.sound &= ~rows
        if cure in leave_out:
            found.kept &= ~rows
            found.log.append(tr(done, **words))
        else:
            rank = Rank.GRAVE if is_grave else Rank.PLAIN
            found.warnings.append(Message(code, tr(problem, **words), rank, names))
            found.cures.append(cure)

    fields = dict(fields)
    undated = [it for it in fields if tree_fields.visit_times(it, fields[it][:200]) is None]
    counters = [_codes(fields.pop(name)) for name in tree_fields.number_fields(undated)]
    tree = _hashed(plot, *counters) if counters else None
    name, visit = _visits(fields, plot, d, tree)
    note("latest_visit", visit > 0, field=name)

    for name, cells in fields.items():
        if values := tree_fields.dead_values(name, cells):
            is_dead = np.fromiter(map(set(values).__contains__, cells), bool, len(cells))
            # A word that marks whole plots may as well be the name of a place or a person.
            if tree_fields.is_about_state(name) or np.isin(plot[~is_dead], plot[is_dead]).any():
                note("living_only", is_dead, field=name, values=listing(map(text_of, values)))
        elif codes := tree_fields.state_codes(name, cells):
            if len(np.unique(_hashed(plot, _codes(cells)))) > len(np.unique(plot)):
                message = warning(
                    "trees.state_codes",
                    "The field “{field}” has the codes {codes}, and all these trees were counted. "
                    "If a code means dead, felled or missing, filter the layer to the others.",
                    field=name,
                    codes=listing(codes),
                )
                found.warnings.append(message)

    rows = np.flatnonzero(found.kept & (d > 0))
    group = np.unique(_hashed(plot[rows], visit[rows]), return_inverse=True)[1]
    trees = None if tree is None else _hashed(tree[rows], group)
    repeated = np.zeros(len(d), dtype=bool)
    if len(rows):
        repeated[rows] = _repeats(
            _hashed(group, *(it[rows] for it in measures)), group, trees, d[rows]
        )
    note("repeats_once", repeated)
    if trees is None:  # a tree's place in its plot's block of rows stands for its number
        place = _occurrences(np.cumsum(np.append(0, np.diff(group) != 0))[: len(rows)])[0]
        trees = _hashed(group, place, measures[-1][rows])
    if _were_remeasured(trees[~repeated[rows]], d[rows][~repeated[rows]]):
        message = warning(
            "trees.remeasured",
            "Most trees seem to occur again on their plot, with slightly different diameters. "
            "The list seems to hold several visits, which were added up. Add a field with each "
            "row's year, or filter the layer to one visit.",
            Rank.GRAVE,
        )
        found.warnings.append(message)
    return found


def _visits(
    fields: Mapping[str, Sequence[object]], plot: Ints, d: Floats, tree: Ints | None
) -> tuple[str, Ints]:
    """Return the column that tells a plot's visits apart, and each row's visit: 0 for the latest.

    A year may also be that of planting. So the trees' numbers must recur, or else the visits
    must be far apart and alike in the number and size of their trees.
    """
    for name, cells in fields.items():
        if (times := tree_fields.visit_times(name, cells)) is None:
            continue
        last = np.full(plot.max() + 2, -np.inf)
        np.fmax.at(last, plot, times)
        gap = np.where(plot >= 0, np.nan_to_num(last[plot] - times), 0)
        if not (earlier := gap > ONE_VISIT).any():
            continue
        visit = np.where(earlier, np.ceil(gap - 0.5).clip(1), 0).astype(np.int64)
        latest = ~earlier & np.isin(plot, plot[earlier])
        if tree is not None and len(np.intersect1d(tree[latest], tree[earlier])) > latest.sum() / 3:
            return name, visit
        if 1800 < last.max() < EARLIEST_VISIT:
            continue
        then, now = d[earlier & (d > 0)], d[latest & (d > 0)]
        if len(then) and len(now) and np.median(gap[earlier]) > (0.25 if tree is None else 0.9):
            before = len(then) / len(np.unique(_hashed(plot[earlier], visit[earlier])))
            after = len(now) / len(np.unique(plot[latest]))
            if (
                min(before, after) > max(2, before / 4, after / 4)
                and now.mean() > 0.9 * then.mean()
            ):
                return name, visit
    return "", np.zeros(len(plot), dtype=np.int64)


def _repeats(key: Ints, group: Ints, tree: Ints | None, d: Floats) -> Bools:
    """Return which rows repeat others. Those with equal measures in a ``group`` share a ``key``.

    Rounded diameters are often equal by chance. So a row is a repeat only if the tree's number
    recurs too, or if it is part of a pattern that chance does not make.
    """
    place, count = _occurrences(key)
    if count.max() == 1:
        return place > 0
    is_numbered = False
    if tree is not None:
        twins = count > 1
        twins[twins] = _occurrences(_hashed(key[twins], tree[twins]))[0] > 0
        forks = np.sum(~twins) - len(np.unique(tree))  # stems that share their tree's number
        if twins.sum() > 5 * forks:
            return twins
        is_numbered = not forks
    found = _in_multiples(group, place, count)
    if (rest := np.flatnonzero(~found)).size > 3:
        found[rest] = _in_runs(key[rest], group[rest])
    # Trees with numbers of their own need the proof of many diameters.
    return found & (not is_numbered or len(np.unique(d[found])) >= 15)


def _in_multiples(group: Ints, place: Ints, count: Ints) -> Bools:
    """Return the copies on plots whose every row is there twice, or thrice, in any order."""
    firsts = np.flatnonzero(place == 0)
    firsts = firsts[np.argsort(group[firsts], kind="stable")]
    times = np.gcd.reduceat(count[firsts], run_starts(group[firsts]))
    kinds, honest = np.bincount(group[firsts]), firsts[times[group[firsts]] == 1]
    chance = np.clip((np.sum(count[honest] > 1) + 5) / (len(honest) + 10), 0.05, 0.5)
    surprise = -np.log(chance) * kinds * ((times > 1) & (kinds > 1))
    is_copied = surprise > np.log(len(times) / CHANCE)
    some, plots = np.sum(surprise > 0), len(times)
    ways = gammaln(plots + 1) - gammaln(some + 1) - gammaln(plots - some + 1)
    if 2 * some >= np.sum(kinds > 1) and surprise.sum() > ways - np.log(CHANCE):
        is_copied = times > 1
    return is_copied[group] & (place >= count // times[group])


def _in_runs(key: Ints, group: Ints) -> Bools:
    """Return the rows that follow each other just as earlier rows do, for too long to be chance."""
    triples = _hashed(key[:-2], key[1:-1], key[2:])
    _, first, index = np.unique(triples, return_index=True, return_inverse=True)
    lag = np.arange(len(triples)) - first[index]
    found = np.zeros(len(key), dtype=bool)
    if not lag.any():
        return found
    count, starts = _occurrences(key)[1], run_starts(lag)
    ends = np.append(starts[1:], len(lag)) + 2
    alone = ~np.isin(key, key[:-2][lag > 0])
    by_chance = np.clip(3 * (np.sum(count[alone] > 1) + 1) / (alone.sum() + 1), 0.1, 2)
    chance = np.minimum((np.maximum(count - 2, 0) + by_chance) / np.bincount(group)[group], 1)
    # In a sorted list, equal rows follow each other, and so prove nothing.
    surprise = np.append(0, np.cumsum(-np.log(chance) * np.append(True, key[1:] != key[:-1])))
    is_copied = surprise[ends] - surprise[starts] > np.log(20 * len(key) / CHANCE)
    for start, end in np.column_stack([starts, ends])[is_copied & (lag[starts] > 0)]:
        found[start:end] = True
    return found


def _were_remeasured(tree: Ints, d: Floats) -> bool:
    """Tell whether many numbers recur with diameters that grew, or shrank, by a little.

    The stems of a forked tree share a number too, but follow each other, the thickest first.
    """
    order = np.argsort(tree, kind="stable")
    again = np.flatnonzero(np.diff(tree[order]) == 0)
    first, second = order[again], order[again + 1]
    if len(again) < max(12, len(tree) / 5):
        return False
    growth = np.log(d[second] / d[first])
    grew, shrank = np.sum(growth > 0), np.sum(growth < 0) * (np.median(second - first) > 1)
    is_one_way = max(grew, shrank) > max(0.9 * np.count_nonzero(growth), 11)
    return bool(is_one_way and np.median(np.abs(growth)) < 0.3)


def _occurrences(key: Ints) -> tuple[Ints, Ints]:
    """Return how many equal keys precede each one, and how many there are in all.

    >>> [each.tolist() for each in _occurrences(np.array([7, 3, 7]))]
    [[0, 0, 1], [2, 1, 2]]
    """
    order = np.argsort(key, kind="stable")
    starts = run_starts(key[order])
    sizes = np.diff(np.append(starts, len(key)))
    place, count = np.empty((2, len(key)), dtype=np.int64)
    place[order], count[order] = np.arange(len(key)) - starts.repeat(sizes), sizes.repeat(sizes)
    return place, count


def _codes(cells: Sequence[object]) -> Ints:
    return np.fromiter(map(hash, cells), np.int64, len(cells))


def _hashed(*columns: Floats | Ints) -> Ints:
    """Return a number for each row that is equal only where all the columns are."""
    key = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        bits = column.view(np.uint64) if column.dtype == float else column.astype(np.uint64)
        key = (key ^ bits ^ (bits >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    return key.view(np.int64)
