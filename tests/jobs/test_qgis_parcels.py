from dataclasses import replace

import pytest
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer

from blowdown.cos_engine.frontend import Progress
from blowdown.jobs.estimate import estimate_loss
from blowdown.jobs.inputs import Inputs
from blowdown.jobs.parcels import estimate_by_parcel
from blowdown.layers.read.features import Source
from blowdown.layers.read.rasters import RasterSource
from qgis_scene import box, memory
from qgis_writing import SETTINGS


def test_a_polygon_cut_by_narrow_parcels_keeps_the_interval_of_its_total(inputs):
    storm = memory([{"wkt": box(100, 100, 240, 100), "damage": "20-100", "owner": "A"}])
    parcels = [{"wkt": box(100 + 5 * at, 0, 5, 600), "owner": f"O{at}"} for at in range(48)]
    given = Inputs(
        replace(SETTINGS, damage_field="damage"),
        QgsCoordinateTransformContext(),
        RasterSource.of(QgsRasterLayer(inputs["CHM"], "heights")),
        plots=Source.of(inputs["PLOTS"]),
        blowdowns=Source.of(storm),
    )
    whole = estimate_loss(given, Progress())
    cut = estimate_by_parcel(given, Source.of(memory(parcels)), Progress())
    _, lower, upper = whole.total
    assert len(cut.names) == 48
    assert cut.total == pytest.approx(whole.total, abs=0.02 * (upper - lower))
