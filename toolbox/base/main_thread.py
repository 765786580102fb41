"""Lets an algorithm in a background task take steps on the main thread, as layouts need."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial
from typing import Any

from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, QThread, pyqtSignal, pyqtSlot

from ...cos_engine.frontend import Progress
from ...layers.threads import Steps, resolve


def run(steps: Steps, progress: Progress) -> None:
    """Take the steps on the main thread, which repaints between them. A cancel does not wait."""
    courier, done = _Courier(), 0.0
    try:
        while done is not None:
            answer = courier.send(partial(next, steps, None))
            progress(done)
            while wait([answer], 0.1).not_done:
                progress(done)
            done = answer.result()
    finally:
        courier.send(steps.close)
        courier.deleteLater()


class _Courier(QObject):
    """Carries calls to the main thread, and their results back."""

    _sent = pyqtSignal(object, object)

    def __init__(self) -> None:
        super().__init__()
        sip.transferto(self, self)  # it must outlive the last errand
        home = QCoreApplication.instance().thread()
        kinds, is_home = Qt.ConnectionType, QThread.currentThread() == home
        self.moveToThread(home)
        self._sent.connect(self._do, kinds.DirectConnection if is_home else kinds.QueuedConnection)

    def send(self, errand: Callable[[], Any]) -> Future[Any]:
        answer: Future[Any] = Future()
        self._sent.emit(errand, answer)
        return answer

    @pyqtSlot(object, object)
    def _do(self, errand: Callable[[], Any], answer: Future[Any]) -> None:
        resolve(answer, errand)
