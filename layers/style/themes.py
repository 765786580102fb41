"""Chooses the maps' classes and colours, for the layer's styles and the report alike."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress

import numpy as np
from qgis.core import QgsColorBrewerColorRamp, QgsExpression

from ...cos_engine.frontend import rounded, text_of
from ..language import tr
from ..result_fields import PROBABILITY, STATE
from ..write.outcome import Outcome

# Cynthia Brewer's sequential schemes. They darken steadily, which any colour vision can follow.
LOSS, WIDTH, CHANCE, STOCK = "YlOrRd", "BuPu", "YlGnBu", "YlGn"
STATE_COLOURS = {"open": "#e8813a", "started": "#f3d353", "finished": "#5b9bd0"}
MOST_LIMITS = 5


@dataclass(frozen=True)
class Theme:
    """One way to colour the polygons: a field, its classes and their colours."""

    name: str  # of the layer's style
    title: str
    field: str  # or an expression
    values: np.ndarray
    limits: list[float]  # between the classes; the first and the last class are open-ended
    labels: list[str]
    colours: list[str]


def of_loss(outcome: Outcome, values: dict[str, np.ndarray] | None = None) -> list[Theme]:
    """Return the themes of the loss, the main one first. ``values`` replace the run's fields."""
    values = values or {column.name: column.values for column in outcome.columns}
    unit, level, threshold = outcome.unit, outcome.level, outcome.settings.threshold
    per_hectare, (by_area, by_polygon, by_width, by_chance, _) = f"{unit}/ha", style_names()
    width = tr("Width of the {level}% interval", level=rounded(level, 4))
    plans = [
        (by_area, tr("Loss per hectare"), "vha_med", even_limits, per_hectare, LOSS),
        (by_polygon, tr("Loss per polygon"), "loss_med", _growing_limits, unit, LOSS),
        (by_width, width, "vha_ciw", even_limits, per_hectare, WIDTH),
    ]
    found = []
    for name, title, field, classify, label_unit, scheme in plans:
        limits = classify(values[field])
        words = labels(limits, label_unit) if limits else [_only_label(values[field], label_unit)]
        shades = colours(scheme, len(words))
        found.append(Theme(name, title, field, values[field], limits, words, shades))
    if threshold is not None:
        title = tr(
            "Chance of more than {threshold} {unit}", threshold=rounded(threshold, 6), unit=unit
        )
        limits = [0.05, 0.25, 0.75, 0.95]
        words, shades = labels([100 * each for each in limits], "%"), colours(CHANCE, 5)
        found.append(
            Theme(by_chance, title, PROBABILITY, values[PROBABILITY], limits, words, shades)
        )
    return found


def of_salvage(outcome: Outcome) -> list[Theme]:
    """Return the theme that shows which lots are open, started and finished, if any is hauled."""
    salvage, states = outcome.loss.salvage, list(STATE_COLOURS)
    if not salvage:
        return []
    state = f"""nullif(array_find(array('{"', '".join(states)}'), "{STATE}"), -1)"""
    if all(column.name != STATE for column in outcome.columns):
        states.remove("started")
        state = f"if({_has_receipt(outcome)}, 1, 0)"
    state = f'if("loss_med" IS NULL, NULL, {state})'
    shown = np.array(list(map(states.index, salvage.state))) + 0 * outcome.loss.median
    limits, words = [at + 0.5 for at in range(len(states) - 1)], state_words()
    look = [words[it] for it in states], [STATE_COLOURS[it] for it in states]
    return [Theme(style_names()[-1], tr("Hauled and still lying"), state, shown, limits, *look)]


def state_words() -> dict[str, str]:
    return {"open": tr("still lying"), "started": tr("started"), "finished": tr("hauled")}


def _has_receipt(outcome: Outcome) -> str:
    """Make the expression for a hauled volume above 0, also as text, or a lot that has one."""
    receipts, settings, source = outcome.loss.receipts, outcome.settings, outcome.table.source

    def column(name: str) -> str:
        return QgsExpression.quotedColumnRef(source.fields.at(source.index_of(name)).name())

    tests = [f"regexp_match({column(settings.hauled_field)}, '[1-9]')"]
    lots = outcome.table.optional_column(settings.lot_field) or ()
    finished = compress(lots, receipts.lot >= 0 if receipts else ())
    if values := sorted({QgsExpression.quotedValue(lot) for lot in finished if text_of(lot)}):
        tests.append(f"{column(settings.lot_field)} IN ({', '.join(values)})")
    return " OR ".join(tests)


def style_names() -> list[str]:
    return [
        tr("Blowdown: loss per hectare"),
        tr("Blowdown: loss per polygon"),
        tr("Blowdown: interval width"),
        tr("Blowdown: chance above the threshold"),
        tr("Blowdown: hauled and still lying"),
    ]


def even_limits(values: np.ndarray) -> list[float]:
    """Choose round, evenly spaced limits of classes for all but the most extreme values."""
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [3, 97]) if len(known) else (0.0, 0.0)
    if high - low <= 1e-4 * abs(high):
        return []
    power = 10 ** np.floor(np.log10((high - low) / MOST_LIMITS))
    step = next(
        power * each for each in (1, 2, 2.5, 5, 10) if (high - low) / (power * each) <= MOST_LIMITS
    )
    steps = np.arange(np.floor(low / step) + 1, np.ceil(high / step))
    return [float(f"{limit:.8g}") for limit in steps * step]


def labels(limits: list[float], unit: str) -> list[str]:
    texts = [rounded(limit, 8) for limit in limits]
    return [
        tr("under {limit} {unit}", limit=texts[0], unit=unit),
        *(f"{low} – {high} {unit}" for low, high in zip(texts, texts[1:])),
        tr("{limit} {unit} or more", limit=texts[-1], unit=unit),
    ]


def colours(scheme: str, count: int) -> list[str]:
    """Pick colours from a Brewer scheme, without its palest shade, which would vanish on white."""
    ramp = QgsColorBrewerColorRamp(scheme, 9)
    shades = np.linspace(1, 8, count).round() if count > 1 else [5]
    return [ramp.color((shade + 0.5) / 9).name() for shade in shades]


def _growing_limits(values: np.ndarray) -> list[float]:
    """Choose limits from 1, 3, 10, 30 and so on, if the values span that wide a range."""
    known = values[values > 0]
    low, high = np.percentile(known, [5, 99.5]) if len(known) else (1.0, 1.0)
    if high < 30 * low:
        return even_limits(values)
    powers = range(int(np.floor(np.log10(low))), int(np.log10(high)) + 1)
    series = [float(f"{step}e{power}") for power in powers for step in (1, 3)]
    return [limit for limit in series if low < limit < high][-MOST_LIMITS:]


def _only_label(values: np.ndarray, unit: str) -> str:
    known = values[np.isfinite(values)]
    ends = [rounded(end) for end in (known.min(), known.max())] if len(known) else ["–"]
    return f"{' – '.join(dict.fromkeys(ends))} {unit}"
