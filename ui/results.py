"""The dialog's page of results."""

from __future__ import annotations

from qgis.PyQt.QtCore import QLocale, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ..layers.read import texts
from ..layers.write.outcome import Outcome
from . import widgets

WARNING_LOOK = "QTextBrowser { background: #fff4d6; color: #4a3600; border-radius: 4px; }"


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        widgets.load("results", self)
        self.warnings.setStyleSheet(WARNING_LOOK)
        self.warnings.document().documentLayout().documentSizeChanged.connect(self._fit_warnings)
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

    def warn(self, warnings: list[str]) -> None:
        self.warnings.setPlainText("\n".join(f"⚠ {warning}" for warning in warnings))
        self.warnings.setVisible(bool(warnings))

    def _fit_warnings(self) -> None:
        most = 7 * self.warnings.fontMetrics().lineSpacing()
        self.warnings.setFixedHeight(min(int(self.warnings.document().size().height()) + 2, most))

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
