"""Forms from Qt Designer's files, and the widgets that follow from the options' declarations."""

from __future__ import annotations

from itertools import groupby
from pathlib import Path
from typing import Any

from qgis.gui import (
    QgsCollapsibleGroupBoxBasic,
    QgsDoubleSpinBox,
    QgsFieldComboBox,
    QgsRasterBandComboBox,
)
from qgis.PyQt import uic
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...layers.language import translate
from ...layers.settings import OPTIONS, Option
from .task import Notify

FOLDER = Path(__file__).resolve().parents[1]  # of the Designer files


def load(name: str, widget: QWidget) -> None:
    """Build a widget from its Designer file. Each named child becomes an attribute."""
    uic.loadUi(str(FOLDER / f"{name}.ui"), widget)


def show_row(form: QWidget, name: str, visible: object) -> None:
    for part in (name, f"{name}_label", f"{name}_advice"):
        if part in vars(form):
            getattr(form, part).setVisible(bool(visible))


def add_folds(form: QWidget, titles: dict[str, str], before: QWidget) -> None:
    """Add empty folds like those of the Designer file, and let the keyboard open every fold."""
    for name, title in titles.items():
        box, rows = QgsCollapsibleGroupBoxBasic(title), QWidget()
        column, grid = QVBoxLayout(box), QGridLayout(rows)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(rows)
        grid.setColumnMinimumWidth(0, 170)
        grid.setColumnStretch(1, 1)
        box.setCollapsed(True)
        form.folds.insertWidget(form.folds.indexOf(before), box)
        vars(form).update({f"{name}_options": box, f"{name}_fold": grid})
    for box in form.findChildren(QgsCollapsibleGroupBoxBasic):
        arrow = box.findChild(QToolButton, "collapseButton")
        arrow.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        arrow.setAccessibleName(box.title())


def add_row(form: QWidget, fold: str, text: str) -> tuple[QLabel, QHBoxLayout]:
    """Add a row to a fold, and return its label and the layout for its widgets."""
    grid, line = getattr(form, f"{fold}_fold"), QHBoxLayout()
    label = QLabel(text, wordWrap=True, minimumHeight=form.unit.sizeHint().height())
    grid.addWidget(label, grid.rowCount(), 0, Qt.AlignmentFlag.AlignTop)
    grid.addLayout(line, grid.rowCount() - 1, 1)
    return label, line


def add_options(
    form: QWidget,
    changed: Notify,
    special: dict[str, QWidget],
    above: dict[str, tuple[str, QWidget]],
) -> None:
    """Fill the form's folds. Each option's widget and label become attributes, as in `load`.

    An option that has a widget in the form's file stays where that is. ``special`` widgets work
    like spin boxes, and ``above`` has further rows, with their labels, to put above an option's.
    """
    folded = [(name, how) for name, how in OPTIONS.items() if how.fold and name not in vars(form)]
    for (fold, text), group in groupby(folded, lambda it: (it[1].fold, it[1].label or it[1].title)):
        row = dict(group)
        for title, widget in (above[name] for name in row if name in above):
            add_row(form, fold, title)[1].addWidget(widget)
        label, line = add_row(form, fold, translate(text))
        for name, how in row.items():
            widget = special[name] if name in special else _new_widget(how)
            vars(form).update({name: widget, f"{name}_label": label})
            widget.setToolTip(translate(how.tip))
            widget.setAccessibleName(translate(how.title))
            line.addWidget(widget)
            if how.advises:
                grid = getattr(form, f"{fold}_fold")
                advice = QLabel(widget.toolTip(), wordWrap=True, styleSheet="font-style: italic")
                grid.addWidget(advice, grid.rowCount(), 1)
                setattr(form, f"{name}_advice", advice)
    for name, how in OPTIONS.items():
        widget = getattr(form, name)
        if isinstance(widget, QgsFieldComboBox):
            widget.setAllowEmptyFieldName(True)
            _keep_field(widget)
        if isinstance(widget, QgsDoubleSpinBox):
            widget.setClearValue(widget.minimum() if how.default is None else how.default)
        if isinstance(widget, QComboBox):
            widget.addItems(how.entries)
            widget.currentIndexChanged.connect(changed)
        elif isinstance(widget, QLineEdit):
            widget.textChanged.connect(changed)
        elif isinstance(widget, QCheckBox):
            widget.toggled.connect(changed)
        else:
            widget.valueChanged.connect(changed)


def let_shrink(form: QWidget) -> None:
    """Keep long names and large numbers in the boxes from making a form wider than its window."""
    for box in form.findChildren((QComboBox, QAbstractSpinBox)):
        box.setMinimumWidth(60)


def value_of(widget: QWidget, default: object) -> Any:
    """Return an option's value from its widget. A spin box's least value may stand for None."""
    if isinstance(widget, QgsFieldComboBox):
        return widget.currentField()
    if isinstance(widget, QgsRasterBandComboBox):
        return max(widget.currentBand(), 1)
    if isinstance(widget, QComboBox):
        return widget.currentIndex()
    if isinstance(widget, QLineEdit):
        return widget.text().strip() or default
    if isinstance(widget, QCheckBox):
        return widget.isChecked()
    return None if default is None and widget.value() == widget.minimum() else widget.value()


def set_value(widget: QWidget, value: Any) -> None:
    if isinstance(widget, QgsFieldComboBox):
        widget.setField(value)
        widget.setCurrentIndex(max(widget.currentIndex(), 0))
    elif isinstance(widget, QgsRasterBandComboBox):
        widget.setBand(value)
    elif isinstance(widget, QComboBox):
        widget.setCurrentIndex(value if 0 <= value < widget.count() else 0)
    elif isinstance(widget, QLineEdit):
        widget.setText(value)
    elif isinstance(widget, QCheckBox):
        widget.setChecked(value)
    else:
        widget.setValue(widget.minimum() if value is None else value)


def list_ticks(box: Any, titles: dict[str, str], ticked: list[str]) -> None:
    """Fill a box of check marks with the ticked keys, in their order, and then the others."""
    box.clear()
    for key in dict.fromkeys([*ticked, *titles]):
        state = Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked
        box.addItemWithCheckState(titles.get(key, key), state, key)


def _new_widget(how: Option) -> QWidget:
    if how.layer:
        return QgsRasterBandComboBox() if how.layer == "chm" else QgsFieldComboBox()
    if how.choices or isinstance(how.default, str):
        return QComboBox() if how.choices else QLineEdit()
    if isinstance(how.default, bool):
        return QCheckBox()
    if isinstance(how.default, int):
        return QSpinBox(minimum=how.least, maximum=how.most or 2**31 - 1)
    box = QgsDoubleSpinBox(decimals=how.decimals, suffix=how.suffix)
    box.setRange(how.least - (how.default is None) / 10**how.decimals, how.most or 1e15)
    box.setSpecialValueText(translate(how.unset))
    return box


def _keep_field(box: QgsFieldComboBox) -> None:
    """Keep a box's field when its list changes, as when results are written. QGIS would not."""
    model = box.model()
    model.modelAboutToBeReset.connect(lambda: box.setProperty("kept", box.currentField()))
    model.modelReset.connect(lambda: set_value(box, box.property("kept") or ""))
