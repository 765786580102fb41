"""Scaling the residual of some ground by s, so that cov(B, B') becomes s(B) s(B') cov(B, B')."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, expand, scaled
from .pieces import Pieces
from .quadtrees import WEIGHT
from .supports import Supports


def scaled_pieces(pieces: Pieces, scales: Floats) -> Pieces:
    """Scale each polygon's pieces, so that a total can mix scales. The trees change in place."""
    own = scales[pieces.owners]

    # Children are stored before their parents, in blocks, so the scales pass down block by block.
    edges = pieces.below.edges
    passed = np.ones(edges[-1])
    spans = map(slice, edges[-2::-1], edges[::-1])
    blocks = [(pieces.below.nodes.part(span), passed[span]) for span in spans]
    for block, here in [(pieces.roots, own), *blocks]:
        block.moments[WEIGHT] *= here
        parent, child = expand(block.first_child, block.children)
        passed[child] = here[parent]
    return replace(
        pieces,
        own=pieces.own * own[:, None] ** 2,
        nugget=pieces.nugget * own**2,
        contacts=scaled(pieces.contacts, own, own),
        cells=scaled(pieces.cells, own),
    )


def scaled_supports(supports: Supports, scales: Floats) -> Supports:
    return replace(
        supports,
        scale=supports.scale * scales,
        own=supports.own * scales[:, None] ** 2,
        nugget=supports.nugget * scales**2,
        cells=scaled(supports.cells, scales),
    )
