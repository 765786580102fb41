"""Plots that repeat each other. The model cannot hold two values for one piece of ground."""

from __future__ import annotations

import numpy as np
from scipy.linalg import solve_triangular
from scipy.sparse import csr_matrix, diags
from scipy.sparse.csgraph import connected_components

from ..base.arrays import Ints, runs
from ..base.messages import Message, Rank, Remark, tr_later

LEFT_OUT = -1
SAME_GROUND = 0.9  # D_ij / √(D_ii D_jj) above which two plots are one
LEAST_NEW_GROUND = 0.01  # the share of a plot's D that smaller plots must leave unexplained


def assign(overlap: csr_matrix) -> Ints:
    """Return the observation that each plot belongs to, or LEFT_OUT, given the plots' D.

    Plots on nearly the same ground are merged. A plot that smaller ones make up is left out.
    """
    observation = np.arange(overlap.shape[0])
    inverse = 1 / np.sqrt(overlap.diagonal())
    if (overlap @ inverse * inverse).max() < 1 + SAME_GROUND:  # then each has new ground enough
        return observation
    while True:
        mix = averaging(observation)
        merged = (mix @ overlap @ mix.T).tocsr()
        unit = diags(1 / np.sqrt(merged.diagonal()))
        similarity = (unit @ merged @ unit).tocsr()
        count, same = connected_components(similarity > SAME_GROUND, directed=False)
        if count == merged.shape[0]:
            break
        observation = same[observation]

    kept = np.ones(count, dtype=bool)
    _, cluster = connected_components(similarity, directed=False)
    order = np.lexsort((-merged.diagonal(), cluster))  # within a cluster, small plots first
    for span in runs(cluster[order]):
        members = order[span]
        if len(members) > 2:
            kept[np.delete(members, _independent(similarity[members][:, members].toarray()))] = (
                False
            )
    return np.where(kept, np.cumsum(kept) - 1, LEFT_OUT)[observation]


def averaging(observation: Ints) -> csr_matrix:
    """Return the matrix (observations, plots) that averages the plots of each observation."""
    plots = np.flatnonzero(observation != LEFT_OUT)
    rows = observation[plots]
    sizes = np.bincount(rows)
    return csr_matrix((1 / sizes[rows], (rows, plots)), shape=(len(sizes), len(observation)))


def warnings(observation: Ints, names: list[str]) -> list[Message]:
    left_out = observation == LEFT_OUT
    merged = ~left_out & (np.bincount(observation[~left_out])[observation] > 1)
    text = tr_later(
        "{count} plots cover nearly the same ground as another and were merged: {names}"
    )
    return Remark("plots.merged", text, text).about(names, merged) + Remark(
        "plots.made_of_others",
        "1 plot is made up of other plots and was left out: {names}",
        "{count} plots are made up of other plots and were left out: {names}",
        Rank.NOTE,
    ).about(names, left_out)


def _independent(similarity: np.ndarray) -> list[int]:
    """Return the plots that have ground of their own, beyond that of the plots before them.

    This is a Cholesky factorisation that passes over each row which the earlier ones explain.
    """
    factor = np.zeros_like(similarity)
    factor[0, 0] = 1.0
    kept = [0]
    for row in range(1, len(similarity)):
        size = len(kept)
        known = solve_triangular(
            factor[:size, :size], similarity[kept, row], lower=True, check_finite=False
        )
        rest = 1 - known @ known
        if rest > LEAST_NEW_GROUND:
            factor[size, :size], factor[size, size] = known, np.sqrt(rest)
            kept.append(row)
    return kept
