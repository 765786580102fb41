"""Goes through the example's year in QGIS, and leaves a GeoPackage and a map in demo/."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from . import headless
from .checkout import ROOT

FOLDER = ROOT / "demo"


def steps(inputs: Any, sources: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the title and the inputs of each step of the year, as more and more is known."""
    settings = replace(inputs.settings, species_fields="", prices="", storm_year="2025")
    settings = replace(settings, stand_volume_field="volume", stand_year_field="year")
    inputs = replace(inputs, settings=settings, plots=None, stands=sources["STAND_MAP"])
    yield "Day 1: the stand map", inputs
    inputs = replace(inputs, plots=sources["FIRST_PLOTS"])
    yield "Week 2: and ten plots", inputs
    settings = replace(settings, load_volume_field="volume", load_lot_field="lot", lot_field="lot")
    settings = replace(settings, finished_field="finished")
    yield (
        "Spring: and four finished lots",
        replace(inputs, settings=settings, loads=sources["LOAD_BOOK"]),
    )


def main() -> None:
    """Make the example, estimate its loss, save the styled layer and a map, and print totals."""
    headless.start()
    import processing
    from qgis.core import QgsLayoutExporter, QgsProject

    from blowdown.cos_engine.frontend import Progress
    from blowdown.jobs.estimate import estimate_loss
    from blowdown.jobs.example import storm as example
    from blowdown.jobs.inputs import Inputs
    from blowdown.layers.read.features import Source
    from blowdown.layers.read.rasters import RasterSource
    from blowdown.layers.style import layout, styles
    from blowdown.layers.write import writeback

    shutil.rmtree(FOLDER, ignore_errors=True)
    made = processing.run("blowdown:example", {"FOLDER": str(FOLDER)})
    storm = example.Example(FOLDER, made["TRUE_TOTAL"])
    project, layers = QgsProject.instance(), storm.layers()
    for key in ("CHM", "BLOWDOWNS", "PLOTS"):
        project.addMapLayer(layers[key], False)
        project.layerTreeRoot().insertLayer(0, layers[key])
    blowdowns = layers["BLOWDOWNS"]
    inputs = Inputs(
        storm.settings,
        project.transformContext(),
        RasterSource.of(layers["CHM"]),
        plots=Source.of(layers["PLOTS"]),
        blowdowns=Source.of(blowdowns),
    )
    sources = {key: Source.of(layers[key]) for key in ("STAND_MAP", "FIRST_PLOTS", "LOAD_BOOK")}
    print(f"The made-up storm's true loss is {made['TRUE_TOTAL']:,.0f} m³.\n")
    for title, known in steps(inputs, sources):
        print(f"{title:32}{estimate_loss(known, Progress()).headline}")
    print("\nWith a full inventory of 48 plots in their place:")
    outcome = estimate_loss(inputs, Progress())
    list(writeback.write(blowdowns, outcome))
    styles.show_loss(blowdowns, outcome)
    blowdowns.saveStyleToDatabase("Blowdown", "", True, "")
    exporter = QgsLayoutExporter(layout.add_layout(project, blowdowns, outcome))
    exporter.renderPageToImage(0, dpi=130).save(str(FOLDER / "map.png"))

    for name, *figures in outcome.total_rows:
        print(f"{name:10}", *(f"{figure:>15}" for figure in figures))
    print(f"\n{outcome.headline}")
    print("The polygons are in demo/blowdowns.gpkg, and the map is demo/map.png.")
    project.clear()


if __name__ == "__main__":
    main()
