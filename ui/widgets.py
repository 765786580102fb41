"""Forms from Qt Designer's files, and the widgets that follow from the options' declarations."""

from __future__ import annotations

from collections.abc import Callable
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
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..layers.language import translate
from ..layers.settings import OPTIONS, Option


def load(name: str, widget: QWidget) -> None:
    """By path, which works on Qt 5 and Qt 6. Each named widget becomes an attribute."""
    uic.loadUi(str(Path(__file__).with_name(f"{name}.ui")), widget)


def show_row(form: QWidget, name: str, visible: object) -> None:
    for part in (name, f"{name}_label", f"{name}_advice"):
        if part in vars(form):
            getattr(form, part).setVisible(bool(visible))


def add_folds(form: QWidget, titles: dict[str, str], before: QWidget) -> None:
    """Like those in the form's file. All of them can then be opened from the keyboard."""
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


def add_row(form: QWidget, fold: str, text: str) -> tuple[QLabel, QLayout]:
    grid, line = getattr(form, f"{fold}_fold"), QHBoxLayout()
    label = QLabel(text, minimumHeight=form.unit.sizeHint().height())
    grid.addWidget(label, grid.rowCount(), 0, Qt.AlignmentFlag.AlignTop)
    grid.addLayout(line, grid.rowCount() - 1, 1)
    return label, line


def add_options(
    form: QWidget,
    changed: Callable[[], None],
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
            widget = special[name] if name in special else _widget(how)
            vars(form).update({name: widget, f"{name}_label": label})
            widget.setToolTip(translate(how.tip))
            widget.setAccessibleName(translate(how.title))
            line.addWidget(widget)
            if how.advises:
                grid, advice = (
                    getattr(form, f"{fold}_fold"),
                    QLabel(widget.toolTip(), wordWrap=True),
                )
                advice.setStyleSheet("font-style: italic")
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
        elif not isinstance(widget, QLineEdit):
            widget.valueChanged.connect(changed)


def value_of(widget: QWidget, default: object) -> Any:
    if isinstance(widget, QgsFieldComboBox):
        return widget.currentField()
    if isinstance(widget, QgsRasterBandComboBox):
        return max(widget.currentBand(), 1)
    if isinstance(widget, QComboBox):
        return widget.currentIndex()
    if isinstance(widget, QLineEdit):
        return widget.text().strip() or default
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
    else:
        widget.setValue(widget.minimum() if value is None else value)


def _widget(how: Option) -> QWidget:
    if how.layer:
        return QgsRasterBandComboBox() if how.layer == "chm" else QgsFieldComboBox()
    if how.choices or isinstance(how.default, str):
        return QComboBox() if how.choices else QLineEdit()
    if isinstance(how.default, int):
        return QSpinBox(minimum=how.least, maximum=how.most or 2**31 - 1)
    box = QgsDoubleSpinBox(decimals=how.decimals, suffix=how.suffix)
    box.setRange(how.least - (how.default is None) / 10**how.decimals, how.most or 1e15)
    box.setSpecialValueText(translate(how.unset))
    return box


def _keep_field(box: QgsFieldComboBox) -> None:
    """QGIS forgets the chosen field whenever the list changes, as when results are written."""
    model = box.model()
    model.modelAboutToBeReset.connect(lambda: box.setProperty("kept", box.currentField()))
    model.modelReset.connect(lambda: set_value(box, box.property("kept") or ""))
