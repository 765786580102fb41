"""Work that must not freeze QGIS: in a background task, or in short steps on the main thread."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable, Generator
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDeadlineTimer, QObject, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QProgressBar, QProgressDialog

from ..cos_engine import BlowdownError, Cancelled
from ..cos_engine.frontend import Progress
from ..layers.language import tr
from ..layers.threads import LargeStack

AT_ONCE = 300  # milliseconds
UNLOAD_SECONDS = 30


class Worker(QObject):
    """Does one thing at a time. Its signals and the callbacks all come on the main thread."""

    busyChanged = pyqtSignal(bool)
    progressed = pyqtSignal(int)  # percent

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        self._steps: Generator[float, None, Any] | None = None
        self._then: Callable[[Any], None] = _ignore
        self._otherwise: Callable[[str], None] = _ignore
        self._window: QProgressDialog | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._step)

    @property
    def is_busy(self) -> bool:
        return self._task is not None or self._steps is not None

    def in_background(
        self,
        title: str,
        work: Callable[[Progress], Any],
        then: Callable[[Any], None],
        otherwise: Callable[[str], None],
    ) -> None:
        """``work`` may touch no layer, project or widget. ``otherwise`` gets a message."""
        self._task = _Task(title, work, self._end)
        self._task.progressChanged.connect(self._task_progressed)
        self._begin(then, otherwise)
        QgsApplication.taskManager().addTask(self._task)

    def in_steps(
        self,
        title: str,
        steps: Generator[float, None, Any],
        then: Callable[[Any], None],
        otherwise: Callable[[str], None],
    ) -> None:
        """``steps`` yields its share done, and must clean up after itself when it is closed.

        Nothing else may touch what is half done. So short work is finished at once, and longer
        work goes on behind a modal window, while QGIS repaints.
        """
        self._steps = steps
        self._begin(then, otherwise)
        patience = QDeadlineTimer(AT_ONCE)
        while self._steps is steps and not patience.hasExpired():
            self._step()
        if self._steps is steps:
            self._window = QProgressDialog(title, tr("Cancel"), 0, 100, self.parent())
            self._window.setWindowTitle("Blowdown")
            self._window.setWindowModality(Qt.WindowModality.ApplicationModal)
            self._window.canceled.connect(self.cancel)
            self._window.show()
            self._timer.start(0)

    def cancel(self, *, wait: bool = False) -> None:
        """Steps are undone at once. A task is let go, and its result is never used."""
        task, steps = self._task, self._steps
        if task is not None:
            task.abandon(wait)
            self._end(None, Cancelled())
        elif steps is not None and not steps.gi_running:  # type: ignore[attr-defined]
            try:
                steps.close()
            except Exception as error:
                self._end(None, error)
            else:
                self._end(None, Cancelled())

    def _begin(self, then: Callable[[Any], None], otherwise: Callable[[str], None]) -> None:
        self._then, self._otherwise = then, otherwise
        self.progressed.emit(0)
        self.busyChanged.emit(True)

    def _step(self) -> None:
        if self._steps is None:
            return
        try:
            percent = int(100 * next(self._steps))
        except StopIteration as end:
            self._end(end.value, None)
        except Exception as error:
            self._end(None, error)
        else:
            if self._window is not None:
                self._window.findChild(QProgressBar).setValue(percent)  # its own would re-enter
            self.progressed.emit(percent)

    def _task_progressed(self) -> None:
        if self._task is not None:
            self.progressed.emit(int(self._task.progress()))

    def _end(self, result: Any, error: Exception | None) -> None:
        self._timer.stop()
        if self._window is not None:
            self._window.hide()
            self._window.deleteLater()
        self._window = None
        self._task = self._steps = None
        then, otherwise = self._then, self._otherwise
        self._then = self._otherwise = _ignore
        self.busyChanged.emit(False)
        if error is None:
            then(result)
        else:
            otherwise(explained(error))


def explained(error: Exception) -> str:
    """A message for the user. What only an expert wants to read goes to the log."""
    if isinstance(error, Cancelled):
        return tr("Cancelled.")
    if isinstance(error, MemoryError):
        return tr("There is not enough memory. Use fewer features or a coarser raster.")
    if isinstance(error, BlowdownError):
        message, details = str(error), error.details
    else:
        message = tr(
            "An unexpected error stopped the work. The log messages panel has the details."
        )
        details = "".join(traceback.format_exception(type(error), error, error.__traceback__))
    if details:
        QgsMessageLog.logMessage(f"{message}\n{details}", "Blowdown", Qgis.MessageLevel.Warning)
    return message


def _ignore(_: object) -> None:
    """Stands in for a callback that is not wanted any more."""


class _Task(QgsTask):
    def __init__(
        self,
        title: str,
        work: Callable[[Progress], Any],
        ended: Callable[[Any, Exception | None], None],
    ) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self._work = work
        self._ended: Callable[[Any, Exception | None], None] | None = ended
        self._outcome: tuple[Any, Exception | None] = (None, Cancelled())
        self._running = threading.Lock()
        self._percent = -1
        _unfinished.add(self)

    def run(self) -> bool:
        with self._running:
            try:
                self._report(0)
                work = partial(self._work, Progress(self._report))
                self._outcome = (LargeStack().run(work), None)
            except Exception as error:
                self._outcome = (None, error)
        return True  # or QGIS would announce a failure on top of the dialog's message

    def finished(self, result: bool) -> None:
        _unfinished.discard(self)
        outcome = (None, Cancelled()) if self.isCanceled() else self._outcome
        ended = self._ended
        del self._work, self._outcome  # they hold files open
        self._ended = None
        if ended is not None:
            ended(*outcome)

    def abandon(self, wait: bool) -> None:
        self._ended = None
        if not sip.isdeleted(self):
            self.cancel()
        if wait and self._running.acquire(timeout=UNLOAD_SECONDS):
            self._running.release()

    def _report(self, fraction: float) -> None:
        if self.isCanceled():
            raise Cancelled
        if int(100 * fraction) != self._percent:
            self._percent = int(100 * fraction)
            self.setProgress(self._percent)


_unfinished: set[_Task] = set()  # QGIS crashes if Python collects a task that is still running
