from qgis.core import QgsProject

import qgis_scene as scene
from qgis_writing import geojson

project = QgsProject.instance()


def test_a_layer_of_collections_gets_its_results_as_polygons(user, run, layers, tmp_path):
    rows = [{**row, "wkt": f"GEOMETRYCOLLECTION({row['wkt']})"} for row in scene.BLOWDOWNS]
    project.removeMapLayer(layers[2])
    dialog = user.open_dialog()
    project.addMapLayer(geojson(tmp_path, rows))
    user.wait_until(dialog.run_button.isEnabled, 5)
    assert dialog.form.blowdowns.count() == 1 and run(dialog) == ""
    (made,) = project.mapLayersByName("Timber loss")
    assert made.isSpatial() and [bool(row["loss_med"]) for row in scene.records(made)] == [True] * 5
