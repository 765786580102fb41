"""Growth as a forester knows it: two years and a yearly rate."""

from __future__ import annotations

import datetime

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import QSignalBlocker, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from ...layers.language import tr

FIRST_YEAR = 1980
USUAL_RATE = 2.5


class Years(QWidget):
    """Boxes for the year of the plots, the year of the storm and the growth per year."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        """Offer the years from this one back to 1980, with the plots' year not set."""
        super().__init__()
        self.plots, self.storm = QComboBox(), QComboBox()
        self.rate = QgsDoubleSpinBox(decimals=1, suffix=" %", maximum=30, singleStep=0.5)
        self.rate.setClearValue(USUAL_RATE)
        self.rate.setToolTip(tr("Central European stands add about 2.5% a year"))
        self.plots.addItem(tr("not set"), 0)
        for year in range(datetime.date.today().year, FIRST_YEAR - 1, -1):
            self.plots.addItem(str(year), year)
            self.storm.addItem(str(year), year)
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        titles = (tr("Year of the plots"), tr("Year of the storm"), tr("Growth per year"))
        for at, (title, box) in enumerate(zip(titles, (self.plots, self.storm, self.rate))):
            box.setAccessibleName(title)
            grid.addWidget(QLabel(title), 0, at)
            grid.addWidget(box, 1, at)
            signal = box.valueChanged if box is self.rate else box.currentIndexChanged
            signal.connect(self.changed)

    @property
    def values(self) -> tuple[int, int, float]:
        """The plots' year (0 if it is not set), the storm's year, and the percent per year."""
        return self.plots.currentData(), self.storm.currentData(), self.rate.value()

    def name_for(self, is_stand_map: bool) -> None:
        """Call the first year that of the stands, or that of the plots."""
        title = tr("Year of the stands") if is_stand_map else tr("Year of the plots")
        self._grid.itemAtPosition(0, 0).widget().setText(title)
        self.plots.setAccessibleName(title)

    def fill_in(self, total: QgsDoubleSpinBox) -> None:
        """Keep the box of the whole growth in step. A number typed there unsets the plots' year."""

        def follow() -> None:
            with QSignalBlocker(total):
                total.setValue(total_growth(*self.values) or 0)

        self.changed.connect(follow)
        total.valueChanged.connect(lambda: self.set_values(0, *self.values[1:]))

    def set_values(self, plots: int, storm: int, rate: float) -> None:
        """Show these values without announcing a change."""
        with QSignalBlocker(self):
            for box, year in ((self.plots, plots), (self.storm, storm)):
                box.setCurrentIndex(max(box.findData(year), 0))
            self.rate.setValue(rate)


def total_growth(plots_year: int, storm_year: int, rate: float) -> float | None:
    """Return the percent grown from one year to the other, or None if the plots' is not set."""
    if not plots_year:
        return None
    return round(100 * ((1 + rate / 100) ** (storm_year - plots_year) - 1), 1)
