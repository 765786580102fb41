"""The dialog's page of results."""

from __future__ import annotations

from functools import partial

from qgis.PyQt.QtCore import QLocale, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QWidget,
)

from ..cos_engine.frontend import ranked
from ..layers.language import tr
from ..layers.read import texts
from ..layers.write.outcome import Outcome
from . import widgets

GRAVE_LOOK = "QTextBrowser { background: #b3261e; color: white; border-radius: 4px; }"
WARNING_LOOK = "QTextBrowser { background: #fff4d6; color: #4a3600; border-radius: 4px; }"


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        widgets.load("results", self)
        self.warnings.setStyleSheet(WARNING_LOOK)
        self.grave.setStyleSheet(GRAVE_LOOK)
        for box, lines in ((self.grave, 9), (self.warnings, 7), (self.notes, 5)):
            box.document().documentLayout().documentSizeChanged.connect(partial(_fit, box, lines))
        self.notes_button.toggled.connect(self._unfold)
        self.copy_button.clicked.connect(lambda: self._copy(everything=True))
        for table in (self.totals, self.parameters):
            table.verticalHeader().hide()
            copy = QAction(self.copy_button.text(), table)
            copy.setShortcut(QKeySequence.StandardKey.Copy)
            copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            copy.triggered.connect(lambda: self._copy(everything=False))
            table.addAction(copy)

    def present(self, outcome: Outcome) -> None:
        total, interval = outcome.headline_parts
        self.total.setText(total)
        self.interval.setText(interval)
        self.status.clear()
        self.warn(outcome.warnings)
        _fill(self.totals, outcome.total_rows)
        last = self.totals.rowCount() - 1
        for column in range(self.totals.columnCount()):
            font = self.totals.font()
            font.setBold(True)
            self.totals.item(last, column).setFont(font)
        self.totals_note.setVisible(last > 0)
        _fill(self.parameters, outcome.fitted.parameter_rows(outcome.level))
        self.diagnostics.setText(outcome.fitted.diagnostics)

    def warn(self, warnings: list[str], is_outdated: bool = False) -> None:
        grave, plain, notes = ranked(warnings)
        for box, lines in ((self.grave, grave), (self.warnings, plain)):
            box.setPlainText("\n".join(f"⚠ {line}" for line in lines))
            box.setVisible(bool(lines))
        self.notes.setPlainText("\n".join(notes))
        self.notes_button.setText(tr("Notes ({count})", count=len(notes)))
        self.notes_button.setVisible(bool(notes))
        self.notes_button.setChecked(False)
        self._unfold(False)
        for widget in (self.total, self.interval):
            widget.setStyleSheet("color: gray; text-decoration: line-through" * is_outdated)
        for widget in (self.totals, self.copy_button):  # a copy would lose the mark
            widget.setEnabled(not is_outdated)

    def _unfold(self, is_open: bool) -> None:
        self.notes.setVisible(is_open)
        self.notes_button.setArrowType(
            Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow
        )

    def _copy(self, everything: bool) -> None:
        """With tabs and without thousands separators, as spreadsheets take it."""
        table = self.totals if self.tables.currentIndex() == 0 else self.parameters
        selected = [] if everything else table.selectedIndexes()
        rows = sorted({cell.row() for cell in selected}) or range(table.rowCount())
        columns = sorted({cell.column() for cell in selected}) or range(table.columnCount())

        def text(row: int, column: int) -> str:
            shown = table.item(row, column).text()
            return shown.replace(QLocale().groupSeparator(), "") if column else texts.inert(shown)

        lines = [[text(row, column) for column in columns] for row in rows]
        if not selected:
            lines.insert(0, [texts.inert(table.horizontalHeaderItem(at).text()) for at in columns])
        QApplication.clipboard().setText("\n".join(map("\t".join, lines)))


def _fit(box: QTextBrowser, most_lines: int, *_: object) -> None:
    most = most_lines * box.fontMetrics().lineSpacing()
    box.setFixedHeight(min(int(box.document().size().height()) + 2, most))


def _fill(table: QTableWidget, lines: list[list[str]]) -> None:
    header, *rows = lines
    table.clear()
    table.setColumnCount(len(header))
    table.setRowCount(len(rows))
    table.setHorizontalHeaderLabels(header)
    for row, line in enumerate([header, *rows], -1):
        for column, text in enumerate(line):
            item = table.horizontalHeaderItem(column) if row < 0 else QTableWidgetItem(text)
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            if row >= 0:
                table.setItem(row, column, item)
    table.resizeColumnsToContents()
    table.horizontalHeader().setMinimumSectionSize(70)
    table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
