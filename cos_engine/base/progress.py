"""Progress reports, which are also the points where work can be cancelled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Optional

Callback = Optional[Callable[[float], object]]


@dataclass(frozen=True)
class Progress:
    """A reporter for one step of a job. The step spans the shares ``start`` to ``end`` of it."""

    callback: Callback = None
    start: float = 0.0
    end: float = 1.0

    def __call__(self, fraction: float) -> None:
        if self.callback is not None:
            self.callback(self.start + (self.end - self.start) * min(fraction, 1.0))

    def split(self, *costs: float) -> list[Progress]:
        """Divide this step into consecutive ones, each as long as its share of the costs."""
        unit = (self.end - self.start) / (sum(costs) or 1.0)
        marks = [self.start + unit * done for done in accumulate(costs, initial=0.0)]
        return [Progress(self.callback, *span) for span in zip(marks, marks[1:])]

    def pulse(self) -> None:
        """Allow a cancel without claiming progress."""
        self(0.0)

    def held(self, fraction: float) -> Progress:
        """Return a step of no length, in which a loop can be cancelled without moving the bar."""
        mark = self.start + (self.end - self.start) * fraction
        return Progress(self.callback, mark, mark)


SILENT = Progress()
