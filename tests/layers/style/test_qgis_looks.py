"""Styles, map tips and the print layout."""

import pytest
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsLayoutExporter,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsRenderContext,
)
from qgis.PyQt.QtCore import QSize

import qgis_scene as scene
from blowdown.cos_engine.base.progress import SILENT
from blowdown.jobs import plan_plots
from blowdown.layers.style import layout, styles
from qgis_scene import BLOWDOWNS, LEFT, TOP, box, memory
from qgis_writing import outcome_of, write

OURS = ["Blowdown: interval width", "Blowdown: loss per hectare", "Blowdown: loss per polygon"]
OFF_THE_RASTER = {"wkt": box(700, 0, 50, 50), "area_id": 16, "owner": "Huber"}


def styled(inputs, layer, **settings):
    QgsProject.instance().addMapLayer(layer)
    outcome = outcome_of(inputs, layer, **settings)
    write(layer, outcome)
    styles.show_loss(layer, outcome)
    return outcome


def legend_of_each(layer):
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()[1:]}
    renderer.startRender(context, layer.fields())
    found = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        (label,) = (
            labels[key] for key in renderer.legendKeysForFeature(feature, context) if key in labels
        )
        found.append(label)
    renderer.stopRender(context)
    return found


def load_output(name, parameters):
    import processing

    processing.runAndLoadResults(f"blowdown:{name}", {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"})
    (layer,) = QgsProject.instance().mapLayers().values()
    return layer


def test_every_polygon_is_in_the_class_that_its_label_promises(inputs):
    layer = memory([*BLOWDOWNS, OFF_THE_RASTER])
    styled(inputs, layer)
    assert layer.styleManager().currentStyle() == "Blowdown: loss per hectare"
    for name, field, unit in zip(
        OURS, ("vha_ciw", "vha_med", "loss_med"), ("m³/ha", "m³/ha", "m³")
    ):
        layer.styleManager().setCurrentStyle(name)
        *labels, last = legend_of_each(layer)
        assert last == "no estimate"
        for label, row in zip(labels, scene.records(layer)):
            words = label.replace(",", "").split()
            ends = [float(word) for word in words if word[0].isdigit()]
            low, high = [0, *ends] if words[0] == "under" else [*ends, float("inf")][:2]
            assert low <= row[field] < high and unit in words


def test_the_users_style_stays_and_a_second_run_doubles_none(inputs):
    layer = memory(BLOWDOWNS)
    styles.show_outlines(layer, "#123456")
    styled(inputs, layer, threshold=100)
    manager = layer.styleManager()
    assert "Blowdown: chance above the threshold" in manager.styles()
    styled(inputs, layer, level=80)
    assert sorted(manager.styles()) == [*OURS, "default"]
    manager.setCurrentStyle(OURS[0])
    assert "80%" in layer.attributeAlias(layer.fields().indexOf("loss_lo"))
    manager.setCurrentStyle("default")
    assert layer.renderer().symbol().symbolLayer(0).strokeColor().name() == "#123456"
    assert "95%" not in layer.attributeAlias(layer.fields().indexOf("loss_lo"))


@pytest.mark.parametrize("rows", [BLOWDOWNS[:1], [BLOWDOWNS[0]] * 3], ids=["one", "equal"])
def test_values_without_spread_still_get_a_style(inputs, rows):
    layer = memory(rows)
    styled(inputs, layer)
    assert all(label.endswith("m³/ha") for label in legend_of_each(layer))


def test_a_run_on_a_selection_leaves_the_others_in_their_classes(inputs):
    layer = memory(BLOWDOWNS)
    styled(inputs, layer)
    labels = legend_of_each(layer)
    layer.selectByIds([1])
    styled(inputs, layer, selection=True)
    assert legend_of_each(layer) == labels and len(set(labels)) > 1


def test_a_speck_is_visible_with_the_whole_valley_in_view(inputs):
    layer = memory([{"wkt": box(300, 300, 6.3, 6.3), "owner": "A"}])
    styled(inputs, layer)
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(200, 200))
    settings.setExtent(QgsRectangle(LEFT - 5000, TOP - 5000, LEFT + 5000, TOP + 5000))
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    assert (
        sum(image.pixelColor(x, y).name() != "#ffffff" for x in range(200) for y in range(200)) > 25
    )


def test_the_map_tip_gives_loss_and_interval(inputs):
    layer = memory([BLOWDOWNS[0], OFF_THE_RASTER])
    styled(inputs, layer)
    context, tips = layer.createExpressionContext(), []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        tips.append(QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context))
    median, lower, upper = (round(scene.records(layer)[0][name]) for name in scene.STATISTICS)
    assert f"<b>{median} m³</b><br>95% interval {lower} to {upper}<br>" in tips[0]
    assert "no data" in tips[1] and "[%" not in tips[1]


def test_processing_loads_its_outputs_styled(inputs, model_file):
    assert load_output("estimate", inputs).styleManager().currentStyle() == OURS[1]
    QgsProject.instance().clear()
    stock = load_output("map", {"MODEL": model_file, "CHM": inputs["CHM"], "CELL_SIZE": 60})
    assert stock.renderer().type() == "singlebandpseudocolor" and stock.renderer().usesBands() == [
        1
    ]
    stock.styleManager().setCurrentStyle(OURS[0])
    assert stock.renderer().usesBands() == [2]
    QgsProject.instance().clear()
    plan = load_output("planplots", {**inputs, "MODEL": model_file, "COUNT": 2})
    assert plan.labelsEnabled() and plan.labeling().settings().fieldName == "rank"


def test_the_layout_shows_the_polygons_and_keeps_names_as_text(inputs, tmp_path):
    name = "[% 1+1 %]<b>"
    layer = memory(
        [*scene.changed(BLOWDOWNS, 0, owner=name), {**OFF_THE_RASTER, "wkt": box(9e4, 0, 9, 9)}]
    )
    outcome = styled(inputs, layer)
    project = QgsProject.instance()
    made, again = (layout.add_layout(project, layer, outcome) for _ in range(2))
    assert made.name() != again.name()
    assert all(made.itemById(each) for each in ("legend", "scale bar", "north arrow", "date"))
    assert made.itemById("headline").currentText() == outcome.headline
    extent = made.itemById("map").extent()
    assert extent.contains(memory(BLOWDOWNS).extent()) and extent.width() < 700
    assert name in [row[0].content() for row in made.multiFrames()[0].tableContents()]
    exporter = QgsLayoutExporter(made)
    assert exporter.exportToPdf(str(tmp_path / "map.pdf"), exporter.PdfExportSettings()) == 0
    assert (tmp_path / "map.pdf").stat().st_size > 10_000


def test_the_planner_says_how_many_plots_a_goal_takes(inputs):
    outcome = outcome_of(inputs, memory(BLOWDOWNS))
    proposal = plan_plots.propose(
        outcome.fitted, outcome.geometries, plan_plots.PlanRequest(20, 10, None, 95), SILENT
    )
    margins = proposal.margins
    median, lower, upper = outcome.total
    assert margins[0] == pytest.approx(50 * (upper - lower) / median, rel=0.01)
    assert proposal.answer(50).startswith("No more plots")
    assert proposal.answer((margins[6] + margins[7]) / 2).startswith("7 more plots")
    assert proposal.answer(0.99 * margins[-1]).startswith("Even 20 more plots")
    assert proposal.answer(0.01).startswith("No number of plots")


@pytest.mark.parametrize("hauled", [[300.0, 0.0, None, 400.0], ["300,5", "0", "-", "400"]])
def test_a_style_tells_finished_polygons_from_open_ones(inputs, hauled):
    lots = ["O'Neil", None, "o'neil ", None, "B", None]
    rows = zip([*BLOWDOWNS, OFF_THE_RASTER], [*hauled, None, None], lots)
    layer = memory([{**row, "hauled": volume, "lot": lot} for row, volume, lot in rows])
    styled(inputs, layer, hauled_field="hauled", lot_field="lot")
    assert layer.styleManager().setCurrentStyle("Blowdown: hauled and still lying")
    done, lying = "hauled", "still lying"
    assert legend_of_each(layer) == [done, lying, done, done, lying, "no estimate"]
    styled(inputs, layer)
    assert sorted(layer.styleManager().styles()) == [*OURS, "default"]


def test_the_tip_and_the_layout_keep_title_author_and_currency_as_text(inputs):
    layer, odd = memory(BLOWDOWNS), "[% 6*7 %]<b>{0}"
    outcome = styled(inputs, layer, title=odd, author="$CURRENT_DATE", prices="80", currency=odd)
    context = layer.createExpressionContext()
    context.setFeature(next(layer.getFeatures()))
    tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
    assert f"{scene.records(layer)[0]['val_med']:,.0f} [% 6*7 %]&lt;b&gt;{{0}}" in tip
    assert layer.attributeAlias(layer.fields().indexOf("val_med")) == f"Value, median ({odd})"
    made = layout.add_layout(QgsProject.instance(), layer, outcome)
    assert made.itemById("storm and author").currentText() == f"{odd} · $CURRENT_DATE"
    assert "does not cover" in made.itemById("coverage").currentText()
