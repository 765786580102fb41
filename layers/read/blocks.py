"""Gives each tree its plot, where the crew wrote a plot's id only once beside its block of rows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...cos_engine.frontend import Message, Rank, is_missing, refusal, text_of, warning

_DITTO = {'"', "''", "„", "“", "”", "〃", '-"-', "ditto", "dito", "dto", "dto.", "do.", "idem"}


def plot_of_each(
    ids: list[object], rows: Sequence[int], numbers: Sequence[object] = ()
) -> tuple[list[object], list[Message]]:
    """Fill the gaps among the plots' ids, given the rows' numbers in the file and the trees' own.

    A block starts where the trees' numbers start anew, or after an empty row. Where neither
    shows, the ids must stand in all blocks' first rows, or in their last.

    >>> plot_of_each([None, "A", None, None, "B"], range(5), [1, 2, 3, 1, 2])[0]
    ['A', 'A', 'A', 'B', 'B']
    """
    blanks = {it for it in set(ids) if is_missing(it) or text_of(it).lower() in _DITTO}
    given = np.array([at for at, it in enumerate(ids) if it not in blanks] if blanks else [])
    labels, everywhere = [ids[at] for at in given], np.arange(len(ids))
    if not labels or any(one == other for one, other in zip(labels, labels[1:])):
        return ids, []
    counts = np.array([int(it) if it.isdecimal() else np.nan for it in map(text_of, numbers)])
    for is_new in (np.diff(counts.astype(float)) < 0, np.diff(rows) > 1):
        block = np.append(0, np.cumsum(is_new))
        if len(block) < len(ids) or not block[-1]:
            continue
        named = np.bincount(block[given], minlength=block[-1] + 1)
        # Numbers may also start anew for each species, or go on after a plot with a single tree.
        is_usual = named.all() and np.append(True, is_new)[given].all()
        if np.mean(named == 1) >= 0.8 and not is_usual:
            own = np.searchsorted(given, everywhere, side="right") - 1
            own = np.where((own >= 0) & (block[given[own]] == block), own, own + 1)
            filled = [labels[at] if named[it] else None for at, it in zip(own, block)]
            message = warning(
                "trees.plot_from_block",
                "Each plot's id stands once, but not always beside its first tree. The plots were "
                "told apart by the trees' numbers or by empty rows. Check their counts of trees.",
            )
            return filled, [message]
    if 2 * len(given) > len(ids):
        return ids, []
    if given[0] == 0:
        own = np.searchsorted(given, everywhere, side="right") - 1
        message = warning(
            "trees.plot_from_above",
            "Trees without a plot id were taken to be of the plot above them.",
            Rank.NOTE,
        )
        unsure = warning(
            "trees.plot_at_both_ends",
            "The list's first and last rows both have a plot id. If the ids stand beside each "
            "plot's last tree, the trees are on the wrong plots: write the ids in all rows.",
        )
        return [labels[at] for at in own], [message] + [unsure] * int(given[-1] == len(ids) - 1)
    if given[-1] == len(ids) - 1:
        message = warning(
            "trees.plot_from_below",
            "Each plot's id seems to stand beside its last tree. Trees without one were taken to "
            "be of the plot below them. Check the plots' counts of trees.",
        )
        return [labels[at] for at in np.searchsorted(given, everywhere)], [message]
    raise refusal(
        "Each plot's id stands once, but not beside its first tree, so the trees' plots are not "
        "known. Write the id in each plot's first row, or in all its rows.",
        subject="trees",
    )
