"""Styles the results, the plots and the rasters on the map."""

from __future__ import annotations

import html
import textwrap
from typing import Any

import numpy as np
from qgis.core import (
    QgsCentroidFillSymbolLayer,
    QgsColorRampShader,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QLocale
from qgis.PyQt.QtGui import QColor

from ...cos_engine.results import FLAGS
from ..attributes import python_value
from ..language import tr, translate
from ..write import explanation
from ..write.columns import mark_as_results
from ..write.outcome import Outcome
from . import items, themes
from .themes import Theme

_BEING_REPLACED = "Blowdown: former run"
OUTLINE, PLOTS = "#3a3a3a", "#1f63b0"
DOT = 1.7  # millimetres; a polygon that would be smaller on the map is drawn as a dot


def add_on_top(layer: QgsVectorLayer) -> None:
    QgsProject.instance().addMapLayer(layer, False)
    QgsProject.instance().layerTreeRoot().insertLayer(0, layer)


def show_loss(layer: QgsVectorLayer, outcome: Outcome) -> None:
    """Add a named style per theme, and activate the first. The layer's own styles stay."""
    manager, names = layer.styleManager(), themes.style_names()
    start = manager.currentStyle()
    if start in names:  # labels and the like that the user added to it are to stay
        manager.renameStyle(start, _BEING_REPLACED)
        start = _BEING_REPLACED
    for name in names:
        manager.removeStyle(name)
    for name in (*manager.styles(), start):  # each has aliases, which may name another level
        manager.setCurrentStyle(name)
        mark_as_results(layer, outcome.columns, outcome.meaning)
    of_loss, of_salvage = _themes(layer, outcome), themes.of_salvage(outcome)
    has_loads = outcome.settings.load_volume_field  # then the state matters most
    first, *others = of_salvage + of_loss if has_loads else of_loss + of_salvage
    manager.addStyleFromLayer(first.name)
    manager.setCurrentStyle(first.name)  # which is slow, so the others are copies of this one
    layer.setMapTipTemplate(_map_tip(outcome))
    for theme in others:
        layer.setRenderer(_classes(theme))
        manager.addStyleFromLayer(theme.name)
    layer.setRenderer(_classes(first))
    manager.removeStyle(_BEING_REPLACED)
    layer.triggerRepaint()
    layer.emitStyleChanged()


def hide_loss(layer: QgsVectorLayer) -> None:
    """Go back to a style of the user's."""
    manager, names = layer.styleManager(), themes.style_names()
    others = [name for name in manager.styles() if name not in names]
    if others and manager.currentStyle() in names:
        manager.setCurrentStyle(others[0])
        layer.triggerRepaint()


def show_points(layer: QgsVectorLayer, colour: str, size: float = 2.4) -> None:
    properties = {"color": colour, "outline_color": "white", "outline_width": "0.3"}
    symbol = QgsMarkerSymbol.createSimple({**properties, "size": str(size)})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    layer.triggerRepaint()


def show_labels(layer: QgsVectorLayer, field: str, distance: float, size: float = 10) -> None:
    halo, text, settings = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    halo.setSize(size / 10)
    text.setBuffer(halo)
    text.setSize(size)
    settings.setFormat(text)
    settings.fieldName, settings.dist = field, distance
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def show_plan(layer: QgsVectorLayer) -> None:
    show_points(layer, "#d0268c", 3.6)
    show_labels(layer, "rank", 1.8)


def show_outlines(layer: QgsVectorLayer, colour: str) -> None:
    symbol = QgsFillSymbol.createSimple(
        {"style": "no", "color_border": colour, "width_border": "0.4"}
    )
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def show_band(
    layer: QgsRasterLayer, band: int, limits: list[float], colours: list[str], unit: str
) -> None:
    """Colour a raster's band in classes, of which the first and the last are open-ended."""
    classes = zip([*limits, float("inf")], colours, themes.labels(limits, unit))
    ramp = QgsColorRampShader(limits[0], limits[-1], None, QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(top, QColor(shade), text) for top, shade, text in classes]
    )
    shader = QgsRasterShader(limits[0], limits[-1])
    shader.setRasterShaderFunction(ramp)
    layer.setRenderer(QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader))
    layer.triggerRepaint()


def _themes(layer: QgsVectorLayer, outcome: Outcome) -> list[Theme]:
    """Choose classes for the layer, which after a run on a selection holds earlier results too."""
    own = themes.of_loss(outcome)
    if layer.featureCount() <= len(outcome.names):
        return own
    names = [theme.field for theme in own]
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    rows = [
        [python_value(feature[name]) for name in names] for feature in layer.getFeatures(request)
    ]
    return themes.of_loss(outcome, dict(zip(names, np.array(rows, float).T)))


def _classes(theme: Theme) -> QgsRuleBasedRenderer:
    """Draw a theme by rules, since a graduated renderer hides polygons without an estimate."""
    field, rules = theme.field, [(None, "FALSE", theme.title)]  # a heading
    for index, (label, colour) in enumerate(zip(theme.labels, theme.colours)):
        terms = [f"{field} >= {limit!r}" for limit in theme.limits[max(index - 1, 0) : index]]
        terms += [f"{field} < {limit!r}" for limit in theme.limits[index : index + 1]]
        rules.append((fill(colour), " AND ".join(terms) or f"{field} IS NOT NULL", label))
    return by_rules(*rules, (fill("#8c8c8c", "diagonal_x", "square"), "ELSE", tr("no estimate")))


def by_rules(*rules: Any) -> QgsRuleBasedRenderer:
    """Make a renderer from rules, each a symbol, a condition and perhaps a label."""
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, *texts in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, *texts))
    return QgsRuleBasedRenderer(root)


def fill(colour: str, pattern: str = "solid", dot_shape: str = "circle") -> QgsFillSymbol:
    """Make a fill symbol that shows as a dot where the polygon would be too small to see."""
    border = {"color": colour, "outline_color": OUTLINE, "outline_width": "0.12"}
    dot = QgsMarkerSymbol.createSimple({**border, "name": dot_shape, "size": "0"})
    side = 'sqrt(coalesce("loss_area", 0) * 10000) * 1000 / @map_scale'
    dot.setDataDefinedSize(QgsProperty.fromExpression(f"if({side} < {0.8 * DOT:.2f}, {DOT}, 0)"))
    centre = QgsCentroidFillSymbolLayer()
    centre.setSubSymbol(dot)
    symbol = QgsFillSymbol.createSimple({**border, "style": pattern})
    symbol.appendSymbolLayer(centre)
    return symbol


def _map_tip(outcome: Outcome) -> str:
    """Make the HTML of the map tip, whose expressions read a polygon's result fields."""
    unit = outcome.unit
    locale = QgsExpression.quotedString("en" if QLocale().name() == "C" else QLocale().name())

    def value(field: str, decimals: str = 'if("loss_med" < 100, 1, 0)') -> str:
        return f"[% coalesce(format_number(\"{field}\", {decimals}, {locale}), '–') %]"

    area = value("loss_area", 'if("loss_area" < 0.1, 3, 2)')
    figures = (value("vha_med", "0"), value("loss_lo"), value("loss_hi"))
    density, interval = outcome.in_words(f"{unit}/ha", area, *figures)
    words = {"&": "&amp;", "<": "&lt;"} | {flag: html.escape(translate(flag)) for flag in FLAGS}
    flags = "coalesce(\"loss_flag\", '')"
    for old, new in words.items():
        flags = f"replace({flags}, {', '.join(map(QgsExpression.quotedString, (old, new)))})"
    lines = [f"<b>{value('loss_med')} {unit}</b>", interval, density]
    if outcome.loss.damage is not None:
        lines.append(f"{tr('Damage')}: {value('dmg_pct', '0')}%")
    for each in outcome.figures:
        if each.per_polygon:
            field = f"{each.prefix}_med"
            amount = value(field, "0") if each.is_money else value(field)
            lines.append(f"{each.name}: {amount} {_as_text(each.symbol)}")
    lines += [
        f"{each.alias}: {value(each.name)}"
        for each in outcome.columns
        if each.name in ("haul_vol", "haul_left")
    ]
    notes = (*textwrap.wrap(outcome.byline, 60), *textwrap.wrap(explanation.coverage(outcome), 60))
    lines += [f"<i>[% {flags} %]</i>", f"<small>{'<br>'.join(map(_as_text, notes))}</small>"]
    return f'<div style="font-family: sans-serif; white-space: nowrap">{"<br>".join(lines)}</div>'


def _as_text(text: str) -> str:
    return items.escape_expressions(html.escape(text))
