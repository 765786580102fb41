"""What a prediction assumes where it is not told, and the warning that comes with each guess.

A front end can ask its user instead, since each of these warnings has a code of its own.
"""

from __future__ import annotations

import numpy as np

from ..base.messages import Message, rounded, warning
from ..stages.fitting import Fit
from .blowdowns import Blowdowns

FAR = 20_000.0  # metres, or the plots' own span if that is more
SHARED_ERROR_WITH_RECEIPTS = 20.0


def harvest_factor(
    given: float | None, has_receipts: bool, has_prices: bool
) -> tuple[float, list[Message]]:
    """Return the harvest factor, which is 1 unless it is given, and a warning if that matters."""
    if given is not None:
        return given, []
    if has_receipts:
        return 1.0, [
            warning(
                "assumed.standing_receipts",
                "No harvest factor was given, so the receipts were taken as standing volume. If "
                "they are logs under bark, the loss is up to a fifth too low: enter a harvest "
                "factor of about 0.8, or else 1.",
            )
        ]
    message = warning(
        "assumed.standing_prices",
        "No harvest factor was given, so the prices were applied to all the standing volume. If "
        "they are for logs under bark, the value is a quarter too high: enter a harvest factor of "
        "about 0.8, or else 1.",
    )
    return 1.0, [message] * has_prices


def shared_error(
    given: float | None, has_receipts: bool, fit: Fit, blowdowns: Blowdowns
) -> tuple[float, list[Message]]:
    """Return the error that all plots share, and a warning if it is 0 for a borrowed model."""
    if given is None:
        given = SHARED_ERROR_WITH_RECEIPTS * has_receipts
    return given, [] if given else _about_borrowing(fit, blowdowns)


def _about_borrowing(fit: Fit, blowdowns: Blowdowns) -> list[Message]:
    """Warn if the plots are from another forest, which the model takes to be just like this one."""
    if fit.is_portable:
        return [
            warning(
                "model.borrowed",
                "This model comes from other plots, and the intervals hold only if this forest is "
                "just like theirs. Enter a shared error: 25% is the advice for a borrowed model.",
            )
        ]
    outlines, plots = blowdowns.outlines, fit.plots.outlines.xy
    low, high = plots.min(axis=0), plots.max(axis=0)
    boxes = outlines.part_boxes
    gaps = np.hypot(*np.maximum(np.maximum(low - boxes[:, 2:], boxes[:, :2] - high), 0).T)
    nearest = np.full(outlines.count, np.inf)
    np.minimum.at(nearest, outlines.owners, gaps)
    nearest, areas = nearest[blowdowns.usable], outlines.areas[blowdowns.usable]
    is_far = nearest > max(FAR, np.hypot(*(high - low)))
    if areas[is_far].sum() <= areas.sum() / 2:
        return []
    return [
        warning(
            "model.borrowed",
            "Most of the blowdown area lies {distance} km or more from the plots. The intervals "
            "hold only if the forest there is like theirs. Measure some plots there, or enter a "
            "shared error: 25% is the advice for a borrowed model.",
            distance=rounded(nearest[is_far].min() / 1000, 2),
        )
    ]
