"""The dialog's page of results."""

from __future__ import annotations

import html
import textwrap
from collections.abc import Sequence
from functools import partial

from qgis.PyQt.QtCore import QLocale, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QHeaderView,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QWidget,
)

from ..cos_engine.frontend import Message, ranked
from ..layers.language import tr
from ..layers.read import texts
from ..report.painted import draw_history
from ..report.salvage import History
from .last_run import Summary
from .parts import widgets
from .parts.budget import Budget
from .parts.curve import Chart

GRAVE_LOOK = "QTextBrowser { background: #b3261e; color: white; border-radius: 4px; }"
WARNING_LOOK = "QTextBrowser { background: #fff4d6; color: #4a3600; border-radius: 4px; }"


class Results(QWidget):
    """Shows the total, the warnings, the error budget and the tables of a run."""

    def __init__(self) -> None:
        """Build the page, with boxes of warnings that fit their text and tables that copy."""
        super().__init__()
        widgets.load("results", self)
        self.budget = Budget()
        self.budget_place.addWidget(self.budget)
        self._titles = {
            name: self.tables.tabText(self.tables.indexOf(getattr(self, f"{name}_page")))
            for name in ("standing", "totals", "species", "parameters")
        }
        self._shows_statistics = False
        self.history = Chart()
        self.standing_row.addWidget(self.history, 1)
        self.standing.setMaximumWidth(300)
        self.warnings.setStyleSheet(WARNING_LOOK)
        self.grave.setStyleSheet(GRAVE_LOOK)
        for box, lines in ((self.grave, 9), (self.warnings, 7), (self.notes, 5)):
            box.document().documentLayout().documentSizeChanged.connect(partial(_fit, box, lines))
        self.notes_button.toggled.connect(self._unfold)
        self.copy_button.clicked.connect(lambda: self._copy(everything=True))
        for table in (self.totals, self.standing, self.species, self.parameters):
            table.verticalHeader().hide()
            table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
            table.setWordWrap(False)
            # Or its empty rows would push what follows out of view.
            table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            table.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # names often begin alike
            copy = QAction(self.copy_button.text(), table)
            copy.setShortcut(QKeySequence.StandardKey.Copy)
            copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            copy.triggered.connect(lambda: self._copy(everything=False))
            table.addAction(copy)

    def present(self, summary: Summary) -> None:
        """Show a run's figures and tables. Species and salvage have tabs only if it has any."""
        for name in ("total", "interval", "figures", "edition", "diagnostics", "advice"):
            getattr(self, name).setText(getattr(summary, name))
        self.figures.setVisible(bool(summary.figures))
        self.edition.setVisible(bool(summary.edition))
        self.budget.plot(summary.budget)
        self.status.clear()
        self.tables.clear()
        for name, title in self._titles.items():
            if len(rows := getattr(summary, name)) > 1:
                in_view = summary.in_view if name == "totals" else range(len(rows[0]))
                _fill(getattr(self, name), rows, in_view, name in ("totals", "standing"))
                self.tables.addTab(getattr(self, f"{name}_page"), title)
        self.show_statistics(self._shows_statistics)
        self.history.setVisible(bool(summary.history))
        if summary.history:
            self.history.display(partial(draw_history, history=History(**summary.history)))
        self.totals_note.setVisible(len(summary.totals) > 2)

    def show_statistics(self, is_on: bool) -> None:
        """Show or hide the tab of the model's parameters, which is the last."""
        self._shows_statistics = is_on
        at = self.tables.indexOf(self.parameters_page)
        if not is_on:
            self.tables.removeTab(at)
        elif at < 0:
            self.tables.addTab(self.parameters_page, self._titles["parameters"])

    @property
    def hidden_height(self) -> int:
        """How much taller the page would have to be to need no scrolling."""
        view = self.scroll.viewport()
        return self.content.layout().minimumHeightForWidth(view.width()) - view.height()

    def warn(self, warnings: list[Message], is_outdated: bool = False) -> None:
        """Show the warnings by their rank, and strike out the figures if they are out of date."""
        grave, plain, notes = ranked(warnings)
        for box, lines in ((self.grave, grave), (self.warnings, plain)):
            box.setPlainText("\n".join(f"⚠ {line}" for line in lines))
            box.setVisible(bool(lines))
        self.notes.setPlainText("\n".join(notes))
        self.notes_button.setText(tr("Notes ({count})", count=len(notes)))
        self.notes_button.setVisible(bool(notes))
        self.notes_button.setChecked(False)
        self._unfold(False)
        for widget in (self.total, self.interval, self.figures, self.edition):
            widget.setStyleSheet("color: gray; text-decoration: line-through" * is_outdated)
        for widget in (self.totals, self.standing, self.history, self.species, self.copy_button):
            widget.setEnabled(not is_outdated)  # a copy would lose the mark

    def _unfold(self, is_open: bool) -> None:
        self.notes.setVisible(is_open)
        arrow = Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow
        self.notes_button.setArrowType(arrow)

    def _copy(self, everything: bool) -> None:
        """Copy the table or its selection for a spreadsheet: tabs, and no thousands separators."""
        table = self.tables.currentWidget().findChild(QTableWidget)
        selected = [] if everything else table.selectedIndexes()
        rows = sorted({cell.row() for cell in selected}) or range(table.rowCount())
        columns = sorted({cell.column() for cell in selected}) or range(table.columnCount())

        def text(row: int, column: int) -> str:
            shown = table.item(row, column).text()
            return (
                shown.replace(QLocale().groupSeparator(), "")
                if column
                else texts.escape_formula(shown)
            )

        lines = [[text(row, column) for column in columns] for row in rows]
        if not selected:
            titles = (table.horizontalHeaderItem(at).text() for at in columns)
            lines.insert(0, [texts.escape_formula(title.replace("\n", " ")) for title in titles])
        QApplication.clipboard().setText("\n".join(map("\t".join, lines)))


def _fit(box: QTextBrowser, most_lines: int, *_: object) -> None:
    """Make a box as tall as its text, up to so many lines."""
    most = most_lines * box.fontMetrics().lineSpacing()
    box.setFixedHeight(min(int(box.document().size().height()) + 2, most))


def _fill(
    table: QTableWidget, lines: list[list[str]], in_view: Sequence[int], ends_in_sum: bool
) -> None:
    """Fill a table from lines of text, the first being the header, and fit some columns in view.

    The others are there to be copied. The first column takes the room that is left.
    """
    header, *rows = lines
    bold = table.font()
    bold.setBold(True)
    table.clear()
    table.setColumnCount(len(header))
    table.setRowCount(len(rows))
    width = 12 if len(in_view) > 4 else 99
    wrap = partial(textwrap.fill, width=width, break_long_words=False, break_on_hyphens=False)
    table.setHorizontalHeaderLabels(list(map(wrap, header)))
    for row, line in enumerate([header, *rows], -1):
        for column, text in enumerate(line):
            item = table.horizontalHeaderItem(column) if row < 0 else QTableWidgetItem(text)
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            if ends_in_sum and row == len(rows) - 1:
                item.setFont(bold)
            if row >= 0:
                item.setToolTip("" if column else f"<p>{html.escape(text)}</p>")
                table.setItem(row, column, item)
    titles = table.horizontalHeader()
    titles.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
    table.resizeColumnsToContents()
    for column in range(len(header)):
        table.setColumnHidden(column, column not in in_view)
    titles.setMinimumSectionSize(60)
    titles.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    lines_height = min(len(rows), 5) * table.verticalHeader().defaultSectionSize()
    table.setMinimumHeight(titles.sizeHint().height() + lines_height + 20)
