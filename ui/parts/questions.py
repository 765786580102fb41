"""Small windows that ask a few things before some work."""

from __future__ import annotations

from qgis.gui import QgsDoubleSpinBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from ...layers.compat import LayerFilter
from ...layers.language import tr
from . import keyboard


class Question(QDialog):
    """A window with rows to fill in, a note, a button for the action and one to cancel."""

    def __init__(self, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent, windowTitle=title, minimumWidth=620)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        column, self.rows, buttons = QVBoxLayout(self), QFormLayout(), QDialogButtonBox()
        self.note = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.note.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.button = buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column.addLayout(self.rows)
        column.addWidget(self.note, 1)
        column.addWidget(buttons)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return keyboard.tab(self, forward)


class FindBlowdowns(Question):
    """Asks for the rasters before and after the storm, and for the least drop and area."""

    def __init__(self, parent: QWidget) -> None:
        """Add the rows, with 8 m and 100 m² as the usual drop and area."""
        super().__init__(parent, tr("Find blowdowns from two rasters"), tr("Find"))
        self.before, self.after = QgsMapLayerComboBox(), QgsMapLayerComboBox()
        self.drop = QgsDoubleSpinBox(decimals=1, minimum=0.1, maximum=200)
        self.area = QgsDoubleSpinBox(decimals=0, maximum=1e9)
        self.rows.addRow(tr("Canopy heights before the storm"), self.before)
        self.rows.addRow(tr("Canopy heights after the storm"), self.after)
        self.rows.addRow(tr("Least drop in height (m)"), self.drop)
        self.rows.addRow(tr("Least area of a blowdown or a hole (m²)"), self.area)
        for box, usual in ((self.drop, 8), (self.area, 100)):
            box.setValue(usual)
            box.setClearValue(usual)
        for box in (self.before, self.after):
            box.setFilters(LayerFilter.RasterLayer)
            box.layerChanged.connect(self._check)
        keyboard.accept_both_marks(self)
        self._check()

    def _check(self) -> None:
        before, after = self.before.currentLayer(), self.after.currentLayer()
        self.button.setEnabled(after is not None and before is not None and after is not before)
        self.note.setText(
            tr(
                "Outlines the ground whose canopy is lower after the storm than before it. The "
                "choices under “Heights and plots” apply to both rasters."
            )
            if self.button.isEnabled()
            else tr("Choose two rasters of the project: one from before the storm, one from after.")
        )


class SaveModel(Question):
    """Asks whether a model's file is to hold the plots, and for its description."""

    def __init__(self, parent: QWidget, description: str, has_plots: bool) -> None:
        super().__init__(parent, tr("Save the model"), tr("Save…"))
        self.portable = QRadioButton(tr("Portable: without the plots, to pass it on"))
        self.full = QRadioButton(tr("Full: with the plots, for this forest"), enabled=has_plots)
        self.description = QLineEdit(description, maxLength=1500)
        self.description.setPlaceholderText(tr("who measured, where and when"))
        self.rows.addRow(self.full)
        self.rows.addRow(self.portable)
        self.rows.addRow(tr("Description"), self.description)
        self.portable.toggled.connect(self._explain)
        (self.full if has_plots else self.portable).setChecked(True)
        self._explain()

    def _explain(self) -> None:
        self.note.setText(
            tr("The file holds nothing of any plot, and works on a raster anywhere.")
            if self.portable.isChecked()
            else "⚠ "
            + tr(
                "The file holds the plots' positions and volumes. Give it only to those who may "
                "know them."
            )
        )
