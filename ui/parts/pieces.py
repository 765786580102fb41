"""The project's one lasting layer of blowdowns that are cut by parcels."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsApplication, QgsDataProvider, QgsFeature, QgsProject, QgsVectorLayer

from ...cos_engine.frontend import listing, replacing
from ...layers.language import tr, unused_name
from ...layers.needed_files import are_one_file
from ...layers.refusals import layer_refusal
from ...layers.style import styles
from ...layers.write import databases
from ...layers.write.files import replacing_layers
from ...layers.write.layer_files import closed, file_of, table_of
from ...layers.write.output import Output, save_together
from ...layers.write.safeguards import reloading
from . import files

ENTRY = ("blowdown", "pieces")  # the layer's id; a property would be pasted along with its style
FIELDS = ("blowdown", "piece_fields")  # the names of those that were written
TABLE = "blowdown_pieces"


def holds_pieces(layer: object) -> bool:
    """Tell whether a layer shows the pieces of this project or of any other."""
    is_file = isinstance(layer, QgsVectorLayer) and layer.providerType() == "ogr"
    return is_file and table_of(layer) == TABLE


def layer_in(project: QgsProject) -> QgsVectorLayer | None:
    """Return the project's layer of pieces, unless it is gone or has been given other data."""
    layer = project.mapLayer(project.readEntry(*ENTRY)[0])
    return layer if holds_pieces(layer) else None


def write(project: QgsProject, output: Output) -> Generator[float, None, QgsVectorLayer]:
    """Replace the pieces in their file, or else in a new one, and return their layer.

    Other tables and styles in the file stay.
    """
    yield 0.0
    layer = layer_in(project)
    own = file_of(layer) if layer is not None and layer.isValid() else None
    stored = layer.dataProvider().fields().names() if own and layer is not None else []
    path, readers = own or _new_file(project), _readers(project, own)
    if edited := [each.name() for each in readers if each.isEditable()]:
        raise layer_refusal(edited[0], "It is being edited. End those edits, and run again.")
    ours = {"fid", *project.readListEntry(*FIELDS)[0], *output.fields.names()}
    if layer is not None and (added := [it for it in stored if it not in ours]):
        raise layer_refusal(
            layer.name(),
            "It has fields of your own, which would be lost: {names}. Delete them, or remove the "
            "layer from the project so that its file stays as it is.",
            names=listing(added),
        )
    with ExitStack() as afterwards, replacing_layers(path, only_tables=True) as draft:
        save_together(str(draft), {TABLE: output}, project.transformContext())
        for each in readers:
            if holds_pieces(each):
                each.removeSelection()  # the same ids may soon be those of other pieces
            afterwards.enter_context(reloading(each))
            afterwards.enter_context(closed(each))
    project.writeEntry(*FIELDS, output.fields.names())
    if layer is None:
        name = unused_name(tr("Timber loss by parcel"), project.mapLayersByName)
        layer = QgsVectorLayer(f"{path}|layername={TABLE}", name)
        project.writeEntry(*ENTRY, layer.id())
        styles.add_on_top(layer)
    elif own is None:
        _point_at(path, layer)
    for each in filter(holds_pieces, [layer, *readers]):
        each.setCrs(output.crs)
        each.updateExtents(True)
    return layer


def bring_home(project: QgsProject) -> None:
    """Move the file of a project that was unsaved from QGIS's profile to the project's folder."""
    layer, profile = layer_in(project), QgsApplication.qgisSettingsDirPath()
    old = file_of(layer) if layer is not None and layer.isValid() else None
    if not old or not are_one_file(str(old.parent), profile):
        return
    path, readers = _new_file(project), _readers(project, old)
    if are_one_file(str(path.parent), profile) or any(each.isEditable() for each in readers):
        return
    with replacing(path) as draft:
        databases.copy(old, draft)
    for each in readers:
        _point_at(path, each)


def blowdowns_of(pieces: Iterable[QgsFeature], blowdowns: QgsVectorLayer) -> list[QgsFeature]:
    """Find the polygon that each piece lies in. Where several overlap, its attributes decide."""
    found = {}
    for piece in filter(QgsFeature.hasGeometry, pieces):
        inside = piece.geometry().pointOnSurface()
        near = blowdowns.getFeatures(inside.boundingBox().buffered(1e-6))
        around = [each for each in near if each.geometry().distance(inside) == 0]
        if around:
            whole = max(around, key=lambda each: _likeness(piece, each))
            found[whole.id()] = whole
    return list(found.values())


def _likeness(piece: QgsFeature, polygon: QgsFeature) -> int:
    """Count the polygon's values that the piece has too, under the name that cutting gave them."""
    theirs = dict(zip(piece.fields().names(), piece.attributes()))
    own = zip(polygon.fields().names(), polygon.attributes())
    return sum(theirs.get(f"source_{name}", theirs.get(name)) == value for name, value in own)


def _new_file(project: QgsProject) -> Path:
    return files.new_file(f"{project.baseName() or 'blowdown'}_pieces", ".gpkg")


def _readers(project: QgsProject, path: Path | None) -> list[QgsVectorLayer]:
    """Return the project's layers that have the file open."""
    layers = (it for it in project.mapLayers().values() if isinstance(it, QgsVectorLayer))
    held = ((it, file_of(it)) for it in layers if it.isValid())
    return [it for it, file in held if path and file and are_one_file(str(file), str(path))]


def _point_at(path: Path, layer: QgsVectorLayer) -> None:
    """Let a layer read the same table, with the same filter, from another file."""
    _, bar, rest = layer.source().partition("|")
    crs, options = layer.crs(), QgsDataProvider.ProviderOptions()
    layer.setDataSource(f"{path}{bar}{rest}", layer.name(), "ogr", options)
    layer.setCrs(crs)
