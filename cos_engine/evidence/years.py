"""The year of each plot or stand, and how its volume grew from then to the storm."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats
from ..base.cells import dates_of, number_readings
from ..base.errors import refusal
from ..base.labels import one_each, text_of
from ..base.messages import Message, Remark
from ..inputs.plots import PlotData

GROWTH_RATE = 2.5  # percent a year, as is usual in Central Europe
MOST_YEARS = 40  # from the storm; what lies further is a code or a slip


def years_of(cells: Iterable[object]) -> Floats:
    """Read years, or the years of dates, with NaN where a cell holds neither.

    >>> years_of([2019, "2021", "13.6.2020", "2025-01-01", "spring", 0]).tolist()
    [2019.0, 2021.0, 2020.0, 2025.0, nan, nan]
    """
    texts = list(map(text_of, cells))
    dates = dates_of(texts)
    of_dates = np.where(np.isnat(dates), np.nan, dates.astype("M8[Y]").astype(float) + 1970)
    readings = np.array([number_readings(text)[0] for text in texts], dtype=float)
    return np.where((readings >= 1900) & (readings <= 2200), readings, of_dates)


@dataclass(frozen=True)
class Growth:
    """The storm's year, which is NaN if none was given, and the percent that is added each year."""

    storm_year: float
    rate: float

    @classmethod
    def of(cls, storm_year: object, rate: float) -> Growth:
        if not 0 <= rate <= 30:
            raise refusal("The growth rate must be from 0 to 30% a year.")
        return cls(float(years_of([storm_year])[0]), rate)

    def applied(
        self, data: PlotData, years: Iterable[object] | None, subject: str
    ) -> tuple[PlotData, list[Message]]:
        """Grow plots or stands to the storm. ``years`` has a value for each that the user gave."""
        if years is None:
            return data, []
        if np.isnan(self.storm_year):
            raise refusal("Enter the year of the storm, to which the volumes are to be grown.")
        given = one_each(years, data.input_count, "years")
        ages = self.storm_year - years_of(given[at] for at in data.positions)
        is_known = np.abs(ages) <= MOST_YEARS
        if not is_known.any():
            raise refusal(
                "No year lies within {most} years of the storm. Choose a field of years, such as "
                "2021, or of dates, and check the storm's year.",
                most=MOST_YEARS,
                subject=subject,
            )
        usual = float(np.round(np.median(ages[is_known])))
        factors = (1 + self.rate / 100) ** np.where(is_known, ages, usual)
        warnings = Remark(
            f"{subject}.no_year",
            "1 plot or stand has no likely year, and was taken to be from {year}: {names}",
            "{count} plots or stands have no likely year, and were taken to be from {year}: "
            "{names}",
        ).about(data.names, ~is_known, year=round(self.storm_year - usual))
        species = {name: factors * each for name, each in data.species.items()}
        volumes, mean = factors * data.volumes, float(factors.mean())
        return replace(data, volumes=volumes, species=species, growth=mean), warnings
