"""One run of a Processing algorithm: its time, its memory and how its progress moved."""

from __future__ import annotations

import gc
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsRasterLayer, QgsVectorLayer


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the whole process at its peak, QGIS and the layers included
    longest_gap: float  # seconds without a look at Cancel
    unevenness: float  # the most that the bar was ahead of or behind the clock, as a share


class _Watcher(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.marks = [(time.perf_counter(), 0.0)]

    def isCanceled(self) -> bool:
        self.marks.append((time.perf_counter(), self.progress() / 100))
        return False


def run(algorithm: str, **parameters: Any) -> Run:
    """From cold: layers are opened afresh, before the clock starts, and no table is remembered."""
    import processing

    parameters = {name: _opened(value) for name, value in parameters.items()}
    _forget()
    context, watcher = QgsProcessingContext(), _Watcher()
    results = processing.run(algorithm, parameters, context=context, feedback=watcher)
    times, shares = np.array([*watcher.marks, (time.perf_counter(), 1.0)]).T
    del results
    seconds = times[-1] - times[0]
    unevenness = np.abs(shares - (times - times[0]) / seconds).max()
    return Run(seconds, _peak_megabytes(), np.diff(times).max(), unevenness)


def in_turn(works: Sequence[Callable[[], Run]], rounds: int) -> list[Run]:
    """Each work's median run. Taking turns spreads the machine's changes of pace over all."""
    runs = [[work() for work in works] for _ in range(rounds)]
    return [sorted(own, key=lambda run: run.seconds)[rounds // 2] for own in zip(*runs)]


def _opened(value: object) -> object:
    if not isinstance(value, Path):
        return value
    kind = QgsVectorLayer if value.suffix == ".gpkg" else QgsRasterLayer
    return kind(str(value), value.stem)


def _forget() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("blowdown.cos_engine"):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")  # Linux: count the peak of memory from now


def _peak_megabytes() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
