"""Ground whose residual counts s times, so that cov(B, B') becomes s(B) s(B') cov(B, B')."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, expand, scaled
from .pieces import Pieces
from .quadtrees import WEIGHT
from .supports import Supports


def scaled_pieces(pieces: Pieces, scales: Floats) -> Pieces:
    """By polygon, so that a total can mix scales. The trees are changed in place."""
    own = scales[pieces.owners]
    pieces.roots.moments[WEIGHT] *= own
    # Children are stored before their parents, in blocks, so the scales pass down block by block.
    edges = pieces.below.edges
    passed = np.ones(edges[-1])
    parent, child = expand(pieces.roots.first_child, pieces.roots.children)
    passed[child] = own[parent]
    for span in map(slice, edges[-2::-1], edges[::-1]):
        block, here = pieces.below.blobs.part(span), passed[span]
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
