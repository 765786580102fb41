"""What a prediction returns, and the words in it."""

from .inputs.plots import OTHER
from .tasks.estimates import Estimate, Loss, Totals
from .tasks.predict import NO_GROUP
from .tasks.salvage import STATES
from .tasks.warnings import FLAG_SEPARATOR, FLAGS, OVERLAPS

__all__ = [
    "FLAGS",
    "FLAG_SEPARATOR",
    "NO_GROUP",
    "OTHER",
    "OVERLAPS",
    "STATES",
    "Estimate",
    "Loss",
    "Totals",
]
