"""Work that must not freeze QGIS: in a background task, or in short steps on the main thread."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDeadlineTimer, QObject, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QProgressBar, QProgressDialog

from ...cos_engine import BlowdownError, Cancelled
from ...cos_engine.frontend import Progress
from ...layers.language import tr
from ...layers.threads import LargeStack

AT_ONCE = 300  # milliseconds
UNLOAD_SECONDS = 30

Work = Callable[[Progress], Any]
Then = Callable[[Any], None]  # takes the result of some work
Say = Callable[[str], None]  # shows a message to the user
Notify = Callable[[], None]


class Worker(QObject):
    """Does one piece of work at a time. Its signals and callbacks come on the main thread."""

    busyChanged = pyqtSignal(bool)
    progressed = pyqtSignal(int)  # percent

    def __init__(self, parent: QObject, fail: Say) -> None:
        """``fail`` gets the message of a failure, unless the work has its own ``otherwise``."""
        super().__init__(parent)
        self.fail = fail
        self.layers: Collection[str] = ()  # the ids of those that the present work needs
        self._task: _Task | None = None
        self._steps: Generator[float, None, Any] | None = None
        self._callbacks: Any = None  # for the present work's success and for its failure
        self._window: QProgressDialog | None = None
        self._timer = QTimer(self, timeout=self._step)

    @property
    def is_busy(self) -> bool:
        return self._callbacks is not None

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        """Report a refusal inside the block as a failure of the work itself is reported."""
        try:
            yield
        except BlowdownError as error:
            self.fail(explained(error))

    def in_background(
        self, title: str, work: Work, then: Then, layers: Collection[str] = ()
    ) -> None:
        """Do the work in another thread, where it may touch no layer, project or widget."""
        self._task = _Task(title, work, self._end)
        self._task.progressChanged.connect(self._task_progressed)
        self._begin(then, self.fail, layers)
        QgsApplication.taskManager().addTask(self._task)

    def in_steps(
        self,
        title: str,
        steps: Generator[float, None, Any],
        then: Then,
        otherwise: Say | None = None,
        layers: Collection[str] = (),
    ) -> None:
        """Do the work on the main thread, as a generator that yields its share done.

        It must clean up after itself when it is closed. Nothing else may touch what is half done,
        so short work is finished at once, and longer work goes on behind a modal window.
        """
        self._steps = steps
        self._begin(then, otherwise or self.fail, layers)
        patience = QDeadlineTimer(AT_ONCE)
        while self._steps is steps and not patience.hasExpired():
            self._step()
        if self._steps is steps:
            self.show_window(title, Qt.WindowModality.ApplicationModal)
            self._timer.start(0)

    def show_window(self, title: str, modality: Qt.WindowModality) -> None:
        """Show the progress and a Cancel button in a modal window, until the work ends."""
        self._window = window = QProgressDialog(title, tr("Cancel"), 0, 100, self.parent())
        window.setWindowTitle("Blowdown")
        window.setWindowModality(modality)
        window.canceled.connect(self.cancel)
        self.progressed.connect(window.findChild(QProgressBar).setValue)  # its own would re-enter
        window.show()

    def cancel(self, *, wait: bool = False) -> None:
        """Stop the work: undo steps at once, or let a task go and never use its result."""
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

    def _begin(self, then: Then, otherwise: Say, layers: Collection[str]) -> None:
        self._callbacks, self.layers = (then, otherwise), layers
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
            self.progressed.emit(percent)

    def _task_progressed(self) -> None:
        if self._task is not None:
            self.progressed.emit(int(self._task.progress()))

    def _end(self, result: Any, error: Exception | None) -> None:
        """Become idle, then pass on the result, or the error as a message."""
        self._timer.stop()
        if self._window is not None:
            self._window.hide()
            self._window.deleteLater()
        then, otherwise = self._callbacks
        self._task = self._steps = self._window = self._callbacks = None
        self.busyChanged.emit(False)
        if error is None:
            then(result)
        else:
            otherwise(explained(error))


def explained(error: Exception) -> str:
    """Return an error's message for the user, and log what only an expert wants to read."""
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


class _Task(QgsTask):
    """Runs work under QGIS's task manager, and calls ``ended`` with its result and its error."""

    def __init__(self, title: str, work: Work, ended: Callable[..., None]) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self._work = work
        self._ended: Callable[..., None] | None = ended
        self._outcome: tuple[Any, Exception | None] = (None, Cancelled())
        self._running = threading.Lock()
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
        ended, self._ended = self._ended, None
        del self._work, self._outcome  # they hold files open
        if ended is not None:
            ended(*outcome)

    def abandon(self, wait: bool) -> None:
        """Cancel the task and drop its callback. If asked, wait until it has stopped."""
        self._ended = None
        if not sip.isdeleted(self):
            self.cancel()
        if wait and self._running.acquire(timeout=UNLOAD_SECONDS):
            self._running.release()

    def _report(self, fraction: float) -> None:
        if self.isCanceled():
            raise Cancelled
        self.setProgress(int(100 * fraction))


_unfinished: set[_Task] = set()  # QGIS crashes if Python collects a task that is still running
