"""Small tables to fill in, for the options that scripts give as ``a=1; b=2``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QRegularExpression, Qt, pyqtSignal
from qgis.PyQt.QtGui import QRegularExpressionValidator
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import look_like_classes, pairs, text_of
from ...cos_engine.results import OTHER
from ...layers.attributes import python_value
from ...layers.language import tr
from ...layers.write.species import species_title

MOST_CLASSES = 20
SCHEMES = {"20/60": ("0-20", "20-60", "60-100"), "20/40/60": ("0-20", "20-40", "40-60", "60-100")}


class _Pairs(QWidget):
    """A box of text for each name. What was typed is remembered while its name has no row."""

    valueChanged = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[str, QLineEdit] = {}
        self._typed: dict[str, str] = {}
        self._column, self._rows = QVBoxLayout(self), QGridLayout()
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addLayout(self._rows)
        self._rows.setColumnStretch(1, 1)

    def value(self) -> str:
        typed = ((name, cell.text().strip()) for name, cell in self.cells.items())
        return "; ".join(f"{name}={text}" if name else text for name, text in typed if text)

    def setValue(self, text: str) -> None:
        self._typed = {name.lower(): value for name, value in _read(text).items()}
        for name, cell in self.cells.items():
            cell.setText(self._typed.get(name.lower(), ""))

    def _lay_out(self, titles: dict[str, str]) -> None:
        """Make a row for each name, labelled with its title, unless the rows are those already."""
        if list(titles) == list(self.cells):
            return
        self.cells = {}
        while self._rows.count():
            old = self._rows.takeAt(0).widget()
            old.hide()
            old.deleteLater()
        for row, (name, title) in enumerate(titles.items()):
            widget, cell = self._new_cell()
            cell.setValidator(QRegularExpressionValidator(QRegularExpression("[^;=]*"), cell))
            cell.setText(self._typed.get(name.lower(), ""))
            cell.textChanged.connect(partial(self._note, name))
            label = QLabel(title, textFormat=Qt.TextFormat.PlainText, wordWrap=len(title) > 30)
            widget.setAccessibleName(title)
            self._rows.addWidget(label, row, 0)
            self._rows.addWidget(widget, row, 1)
            self.cells[name] = cell

    def _new_cell(self) -> tuple[QWidget, QLineEdit]:
        return (cell := QLineEdit()), cell

    def _note(self, name: str, text: str) -> None:
        self._typed[name.lower()] = text
        self.valueChanged.emit()


class Prices(_Pairs):
    """A price for each species, and one for all other timber."""

    def offer(self, species: Sequence[str]) -> None:
        titles = {name: species_title(name) for name in species if name != OTHER}
        self._lay_out({**titles, "": tr("All others") if titles else tr("All timber")})


class DamageClasses(_Pairs):
    """The percent that fell in each class, remembered for each field of each layer."""

    def __init__(self) -> None:
        super().__init__()
        self._field, self._by_field = ("", ""), dict[tuple[str, str], str]()
        self._found: list[str] = []
        self.schemes, row = dict[str, QToolButton](), QHBoxLayout()
        row.addWidget(QLabel(tr("Fill in with limits at")))
        for name in SCHEMES:
            self.schemes[name] = button = QToolButton(text=f"{name} %")
            button.clicked.connect(partial(self._fill, name))
            row.addWidget(button)
        row.addStretch()
        self._column.addLayout(row)

    @property
    def is_unanswered(self) -> bool:
        """Whether the field holds classes, and no percent has been given for any of them."""
        return look_like_classes(self._found) and not self.value()

    def follow(self, layer: QgsVectorLayer | None, field: str, anew: bool = False) -> None:
        """Show the classes of this field. With ``anew``, read them even if it is the same."""
        now = ("" if layer is None else layer.id(), field)
        if now != self._field or anew:
            self._by_field[self._field], self._field = self.value(), now
            self._found = _classes_in(layer, field) if layer is not None and field else []
            self.setValue(self._by_field.get(now, ""))

    def setValue(self, text: str) -> None:
        names = {name.lower(): name for name in (*self._found, *_read(text)) if name}
        ordered = sorted(names.values(), key=lambda it: (it.isdigit() and len(it), it.lower()))
        self._lay_out({name: name for name in ordered})
        super().setValue(text)
        for name, button in self.schemes.items():
            button.setEnabled(bool(self._ranges(name)))

    def _new_cell(self) -> tuple[QWidget, QLineEdit]:
        box = QComboBox(editable=True)
        box.addItems(["", "0", "0-20", "20-40", "20-60", "40-60", "60-100", "100"])
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setCompleter(None)  # or 20 would become 20-40
        box.lineEdit().setPlaceholderText(tr("percent, or a range such as 20-60"))
        return box, box.lineEdit()

    def _ranges(self, scheme: str) -> list[str]:
        """Return a scheme's range for each class, or none unless the classes have a clear order."""
        ranges, names = SCHEMES[scheme], list(self.cells)
        if len(names) == len(ranges) and all(len(name) == 1 for name in names):
            return list(ranges)
        numbered = {str(at): each for at, each in enumerate(("0", *ranges))}
        return [numbered[name] for name in names] if set(names) <= set(numbered) else []

    def _fill(self, scheme: str, *_: object) -> None:
        for cell, text in zip(list(self.cells.values()), self._ranges(scheme)):
            cell.setText(text)


def _read(text: str) -> dict[str, str]:
    try:
        return {name: str(value) for name, value in pairs(text).items()}
    except BlowdownError:  # a project that was edited by hand
        return {}


def _classes_in(layer: QgsVectorLayer, field: str) -> list[str]:
    """Return a field's damage classes, or none if it holds percents."""
    values = layer.uniqueValues(layer.fields().lookupField(field), MOST_CLASSES + 1)
    names = sorted({text_of(python_value(value)) for value in values} - {""})
    fitting = [name for name in names if not re.search("[;=]", name)]
    return fitting if look_like_classes(names) and len(values) <= MOST_CLASSES else []
