"""Runs the main job on the example through QGIS, and leaves a GeoPackage and a map in demo/."""

from __future__ import annotations

import shutil

from . import headless
from .checkout import ROOT

FOLDER = ROOT / "demo"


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
    outcome = estimate_loss(inputs, Progress())
    list(writeback.write(blowdowns, outcome))
    styles.show_loss(blowdowns, outcome)
    blowdowns.saveStyleToDatabase("Blowdown", "", True, "")
    exporter = QgsLayoutExporter(layout.add_layout(project, blowdowns, outcome))
    exporter.renderPageToImage(0, dpi=130).save(str(FOLDER / "map.png"))

    for name, *figures in outcome.total_rows:
        print(f"{name:10}", *(f"{figure:>15}" for figure in figures))
    print(f"\n{outcome.headline}\nThe made-up storm's true loss is {made['TRUE_TOTAL']:,.0f} m³.")
    print("The polygons are in demo/blowdowns.gpkg, and the map is demo/map.png.")
    project.clear()


if __name__ == "__main__":
    main()
