"""The error budget, as one small bar above its legend."""

from __future__ import annotations

import html

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from ...cos_engine.frontend import number

COLOURS = ("#3b82c4", "#e08a1e", "#8f6bbd", "#4c9a5f")


class Budget(QWidget):
    def __init__(self) -> None:
        super().__init__()
        column, self._bar = QVBoxLayout(self), QHBoxLayout()
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(self._bar)
        column.addWidget(self.legend)
        for colour in COLOURS:
            part = QFrame(styleSheet=f"background: {colour}")
            part.setFixedHeight(8)
            self._bar.addWidget(part)

    def plot(self, shares: list[tuple[str, float]]) -> None:
        entries = []
        for at, (colour, (title, share)) in enumerate(zip(COLOURS, [*shares, ("", 0.0)])):
            self._bar.setStretch(at, round(1000 * share))
            self._bar.itemAt(at).widget().setVisible(share >= 0.005)
            if share >= 0.005:
                text = html.escape(f" {title} {number(100 * share)}%").replace(" ", "&nbsp;")
                entries.append(f'<span style="color: {colour}">■</span>{text}')
        self.legend.setText("&nbsp;&nbsp; ".join(entries))
