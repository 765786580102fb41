"""The sizes past which work is refused before it starts. docs/reference.md lists them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .errors import refusal
from .messages import number, tr_later


@dataclass(frozen=True)
class Limit:
    """The most that is allowed of something, the input that it concerns, and the refusal's text."""

    most: int
    subject: str
    message: str

    def check(self, count: float, **values: Any) -> None:
        if count > self.most:
            raise refusal(
                self.message,
                count=number(count),
                limit=number(self.most),
                **values,
                subject=self.subject,
            )


PLOTS = Limit(
    8_000,
    "plots",
    tr_later("There are {count} plots, and the limit is {limit}. Keep those nearest the storm."),
)
STANDS = Limit(
    500_000,
    "stands",
    tr_later("There are {count} stands, and the limit is {limit}. Keep those nearest the storm."),
)
PLOTS_WITH_STANDS = Limit(
    600,
    "plots",
    tr_later(
        "There are {count} plots, and beside a stand map the limit is {limit}. So many plots need "
        "no stand map: leave it out."
    ),
)
PLOT_CELLS = Limit(
    30_000_000,
    "plots",
    tr_later(
        "The plots cover {count} raster cells, and the limit is {limit}. "
        "Check that the radius is in metres, or use a coarser raster."
    ),
)
STAN_PLOTS = Limit(
    400,
    "plots",
    tr_later("There are {count} plots, and Stan's limit is {limit}. Use the built-in sampler."),
)
COEFFICIENTS = Limit(
    200,
    "plots",
    tr_later("The model has {count} coefficients, and the limit is {limit}. Use fewer regions."),
)
POLYGONS = Limit(
    1_000_000,
    "blowdowns",
    tr_later("There are {count} polygons, and the limit is {limit}. Run them in parts."),
)
POLYGON_CELLS = Limit(
    1_000_000_000,
    "blowdowns",
    tr_later(
        "Polygon {name} covers {count} raster cells, and the limit is {limit}. "
        "Check its outline, or use a coarser raster."
    ),
)
DRAWN_POLYGONS = Limit(
    3_000,
    "blowdowns",
    tr_later("Joint draws are limited to {limit} polygons, and there are {count}. Select fewer."),
)
DRAWN_VALUES = Limit(
    30_000_000,
    "",
    tr_later("The draws would hold {count} values, and the limit is {limit}. Ask for fewer."),
)
MAP_CELLS = Limit(
    100_000_000,
    "",
    tr_later(
        "The map would have {count} cells, and the limit is {limit}. "
        "Choose larger cells or a smaller extent."
    ),
)
PLANNED_PLOTS = Limit(
    200, "", tr_later("At most {limit} plots can be planned at once, not {count}.")
)
LOTS = Limit(
    20_000,
    "blowdowns",
    tr_later("There are {count} receipts, and the limit is {limit}. Join them into larger lots."),
)
SPECIES = Limit(
    30,
    "plots",
    tr_later("There are {count} species, and the limit is {limit}. Leave out the rare ones."),
)
