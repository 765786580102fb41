"""Typing numbers, and moving on with the Tab key."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cmp_to_key
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QValidator
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QTabBar,
    QTextEdit,
    QWidget,
)

STOPS = (
    *(QAbstractButton, QAbstractItemView, QAbstractSpinBox),
    *(QComboBox, QLineEdit, QTabBar, QTextEdit),
)


def accept_both_marks(parent: QWidget) -> None:
    """Let spin boxes take a comma or a point as the decimal mark. Qt may read 12,6 as 126."""
    for box in parent.findChildren(QDoubleSpinBox):
        box.findChild(QLineEdit).setValidator(_DecimalMarks(box))


def tab(window: QWidget, forward: bool) -> bool:
    """Move the focus in reading order. Qt's is the order in which the widgets were made."""
    stops, now = list(_stops(window))[:: 1 if forward else -1], window.focusWidget()
    here = (at for at, each in enumerate(stops) if each is now or each.isAncestorOf(now))
    if stops:
        reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
        stops[(next(here, -1) + 1) % len(stops)].setFocus(reason)
    return bool(stops)


def _stops(parent: QWidget) -> Iterator[QWidget]:
    """Yield the visible widgets that can take the focus, in reading order."""
    children = [it for it in parent.children() if it.isWidgetType() and not it.isWindow()]
    for child in sorted(filter(QWidget.isVisible, children), key=cmp_to_key(_reading_order)):
        if not isinstance(child, STOPS):
            yield from _stops(child)
        elif child.isEnabled() and child.focusPolicy() != Qt.FocusPolicy.NoFocus:
            yield child


def _reading_order(first: QWidget, second: QWidget) -> int:
    one, other = first.geometry(), second.geometry()
    is_one_row = one.top() < other.center().y() and other.top() < one.center().y()
    return one.left() - other.left() if is_one_row else one.top() - other.top()


class _DecimalMarks(QValidator):
    def __init__(self, box: QDoubleSpinBox) -> None:
        super().__init__(box)
        self._usual = box.findChild(QLineEdit).validator()

    def validate(self, text: str, position: int) -> Any:
        box = self.parent()
        if text != box.specialValueText():
            text = re.sub("[.,]", box.locale().decimalPoint(), text)
        return self._usual.validate(text, position)
