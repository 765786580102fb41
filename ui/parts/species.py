"""The choice of the plots' fields that split the volume."""

from __future__ import annotations

import numpy as np
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import QSignalBlocker, pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QToolButton, QWidget

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import limits
from ...layers.language import tr
from ...layers.read import texts
from ...layers.read.features import Source
from . import widgets

PREFIX = "vol_"
RARE = 0.05  # of the volume


class Species(QWidget):
    """A list of fields to tick, and a button that pools the rare species."""

    valueChanged = pyqtSignal()

    def __init__(self) -> None:
        """Build the list empty; `offer` and `setValue` fill it."""
        super().__init__()
        self._names: list[str] = []
        self.box, self.pool_button = QgsCheckableComboBox(), QToolButton(text=tr("Pool rare ones"))
        self.box.setDefaultText(tr("none"))
        self.box.setMinimumContentsLength(8)
        policy = self.box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        self.box.setSizeAdjustPolicy(policy)
        self.pool_button.setToolTip(tr("Species with under 5% of the volume count as “(other)”"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.box, 1)
        row.addWidget(self.pool_button)
        self.box.checkedItemsChanged.connect(self._changed)

    def offer(self, names: list[str]) -> None:
        usable = (name for name in names if ";" not in name)
        self._names = sorted(usable, key=lambda name: not name.lower().startswith(PREFIX))

    def value(self) -> str:
        return ";".join(self.box.checkedItems())

    def setValue(self, text: str) -> None:
        """Tick these fields. One that the plots have lost stays, so that the run will name it."""
        chosen = [name for name in text.split(";") if name]
        with QSignalBlocker(self.box):
            widgets.list_ticks(self.box, {name: name for name in self._names}, chosen)
            self.box.setEditText(", ".join(chosen) or self.box.defaultText())
        self._changed()

    def guess(self, plots: Source, volume: str) -> None:
        """Tick the ``vol_`` fields if they add up to the volume, as those of a tree list do."""
        names = [it for it in self._names if it.lower().startswith(PREFIX) and it != volume]
        shares = _shares(plots, volume, names, must_add_up=True) if len(names) > 1 else {}
        least = RARE if len(shares) > limits.SPECIES.most else 0
        self.setValue(";".join(name for name, share in shares.items() if share > least))

    def pool(self, plots: Source, volume: str) -> None:
        """Untick the species with a small share of the volume, which then count as “(other)”."""
        names = self.box.checkedItems()
        shares = _shares(plots, volume, names, must_add_up=False)
        self.setValue(";".join(name for name in names if shares.get(name, 1) >= RARE))

    def _changed(self, *_: object) -> None:
        self.pool_button.setEnabled(bool(self.value()))
        self.valueChanged.emit()


def _shares(plots: Source, volume: str, names: list[str], must_add_up: bool) -> dict[str, float]:
    """Return each field's share of the volume, or no shares if the numbers do not allow it."""
    fields = [volume, *names]
    if not volume or plots.count > limits.PLOTS.most:
        return {}
    try:
        rows, columns = plots.with_real_header(fields).columns(fields)
        values = np.array([texts.numbers(*each, rows) for each in zip(columns, fields)])
    except BlowdownError:
        return {}
    whole, *parts = values[:, values[0] >= 0]
    is_whole = np.abs(np.sum(parts, axis=0) - whole).sum() <= 0.01 * whole.sum()
    if not whole.sum() or (must_add_up and not (is_whole and np.min(parts) >= 0)):
        return {}
    return {name: np.nansum(part) / whole.sum() for name, part in zip(names, parts)}
