"""Reads an algorithm's parameters into the same settings and sources that the dialog makes."""

from __future__ import annotations

import dataclasses
import re
from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProperty,
    QgsVectorLayer,
)

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import refusal, typed_number
from ...jobs.inputs import Inputs
from ...layers.compat import FIELD_TYPES, is_null
from ...layers.origins import source_parts
from ...layers.read.features import Source
from ...layers.read.rasters import RasterSource
from ...layers.read.sheets import TableFile
from ...layers.settings import Settings
from .places import Place
from .tables import LISTS, fields_of, path_in

ID_FIELDS = {"TREES": "TREE_PLOT_FIELD", "PLOTS": "PLOT_ID_FIELD", "LOADS": "LOAD_LOT_FIELD"}
MAY_BE_THOUSANDS = ("THRESHOLD", "TAPER", "MIN_AREA")


class Arguments:
    """The values of an algorithm's parameters, all read at once on the main thread."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        """Read all inputs, and find the real header of each list of plots or trees."""
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self.places: set[Place] = set()  # that inputs come from
        self._values = {
            each.name(): self._read(each.name(), each.type())
            for each in algorithm.parameterDefinitions()
            if not each.isDestination()
        }
        self.variables = QgsExpressionContext(context.expressionContext())
        for name in filter(self.__getitem__, LISTS):
            fields: list[str] = []
            for each in filter(lambda it: self[it.name()], fields_of(algorithm, name)):
                chosen = self[each.name()]
                fields += chosen.split(";") if each.allowMultiple() else [chosen]
            other = self["TREES"] if name == "PLOTS" else None
            self._values[name] = self[name].with_real_header(fields, other, afresh=name == "LOADS")

    def __getitem__(self, name: str) -> Any:
        """Return a parameter's value; None if it is not set, or if there is no such parameter."""
        return self._values.get(name)

    def filled(self, kind: Any) -> Any:
        """Make a dataclass from those parameters that are set and have its fields' names."""
        given = {each.name: self[each.name.upper()] for each in dataclasses.fields(kind)}
        return kind(**{name: value for name, value in given.items() if value is not None})

    @property
    def inputs(self) -> Inputs:
        return Inputs(
            self.filled(Settings),
            self._context.transformContext(),
            self["CHM"],
            self["PREDICTORS"] or (),
            self["PLOTS"],
            self["PLOT_CRS"] or QgsCoordinateReferenceSystem(),
            self["MODEL"] or "",
            self["BLOWDOWNS"],
            self["TERRAIN"],
            self["LOADS"],
            self["PREVIOUS"],
            self["PARCELS"],
            self["STANDS"],
        )

    def _read(self, name: str, kind: str) -> Any:
        """Read one parameter by its type, and refuse what QGIS would misread in silence."""
        algorithm, where = self._algorithm, (self._parameters, name, self._context)
        definition = algorithm.parameterDefinition(name)
        value = self._parameters.get(name)
        if isinstance(value, QgsProperty):
            value = value.value(self._context.expressionContext())[0]
        if (is_null(value) or value == "") and is_null(definition.defaultValue()):
            return None
        if kind == "raster":
            return self._heights(name)
        if kind == "multilayer":
            return self._predictors(name, value)
        if kind == "source":
            return self._source(name)
        if kind == "number" and isinstance(value, str) and value.strip():
            return _number(value, definition)
        if kind == "number" and definition.dataType() == definition.Type.Double:
            return algorithm.parameterAsDouble(*where)
        if kind in ("number", "band", "enum"):
            return algorithm.parameterAsInt(*where)
        if kind == "field" and definition.allowMultiple():
            return ";".join(algorithm.parameterAsFields(*where)) or None
        if kind == "boolean":
            return algorithm.parameterAsBoolean(*where)
        if kind == "crs":
            crs = algorithm.parameterAsCrs(*where)
            if isinstance(value, str) and not crs.isValid():
                raise refusal("“{value}” is not a CRS that QGIS knows.", value=value)
            return crs
        if kind == "extent":
            extent = algorithm.parameterAsExtent(*where)
            return None if extent.isNull() else (extent, algorithm.parameterAsExtentCrs(*where))
        text = algorithm.parameterAsString(*where) or None
        if kind == "file" and text:
            self.places.add(Place.of(text))
        return text

    def _heights(self, name: str) -> RasterSource:
        layer = self._algorithm.parameterAsRasterLayer(self._parameters, name, self._context)
        if layer is None:
            raise BlowdownError(self._algorithm.invalidRasterError(self._parameters, name))
        self._note_place(layer)
        return RasterSource.of(
            layer, self._read("BAND", "band") or 1 if name.startswith("CHM") else 1
        )

    def _predictors(self, name: str, value: Any) -> list[RasterSource]:
        layers = self._algorithm.parameterAsLayerList(self._parameters, name, self._context)
        if isinstance(value, list) and len(layers) < len(value):  # QGIS drops them in silence
            raise BlowdownError(self._algorithm.invalidRasterError(self._parameters, name))
        for layer in layers:
            self._note_place(layer)
        return [RasterSource.of(layer, heights=False) for layer in layers]

    def _source(self, name: str) -> Source:
        """Read a vector input. A list of plots or trees may be a file that QGIS cannot open."""
        source = self._algorithm.parameterAsSource(self._parameters, name, self._context)
        given: Any = self._parameters.get(name)
        if source is None and name in LISTS and (file := TableFile.at(path_in(given))):
            self.places.add(Place.of(str(file.path)))
            return Source.of_file(file)
        if source is None:
            raise BlowdownError(self._algorithm.invalidSourceError(self._parameters, name))
        is_defined = isinstance(given, QgsProcessingFeatureSourceDefinition)
        whole = {name: given.source if is_defined else given}
        layer = self._algorithm.parameterAsVectorLayer(whole, name, self._context)
        is_part = is_defined and (
            given.selectedFeaturesOnly
            or given.featureLimit >= 0
            or getattr(given, "filterExpression", "")  # from QGIS 3.32
        )
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        found = Source(
            source.sourceName(),
            "",
            source.sourceCrs(),
            source.fields(),
            source.wkbType(),
            source.featureCount(),
            lambda: source.getFeatures(QgsFeatureRequest(), unchecked),
            is_defined and given.selectedFeaturesOnly,
        )
        if layer is None:
            return found
        self._note_place(layer)
        if name in ID_FIELDS and not is_part and (as_text := self._with_ids_as_text(name, layer)):
            return as_text
        return found.completed_from(layer, is_part=bool(is_part))

    def _with_ids_as_text(self, name: str, layer: QgsVectorLayer) -> Source | None:
        """Read a text file anew if QGIS took its plots' ids for decimals, making 1.1 of 1.10."""
        if not self._algorithm.parameterDefinition(ID_FIELDS[name]):
            return None
        at = layer.fields().lookupField(self._read(ID_FIELDS[name], "string") or "")
        if at < 0 or layer.fields().at(at).type() != FIELD_TYPES[float]:
            return None
        if layer.providerType() != "delimitedtext":
            return None
        uri = re.sub(r"&detectTypes=\w+", "", layer.source()) + "&detectTypes=no"
        plain = QgsVectorLayer(uri, layer.name(), "delimitedtext")
        plain.setCrs(layer.crs())
        plain.setSubsetString(layer.subsetString())
        is_same = plain.fields().names() == layer.fields().names()
        return (
            Source.of(plain) if is_same and plain.featureCount() == layer.featureCount() else None
        )

    def _note_place(self, layer: QgsMapLayer) -> None:
        """Keep outputs off a layer's file, and off those of the layers that are joined to it."""
        layers = [layer]
        for each in layers:
            joined = (join.joinLayer() for join in getattr(each, "vectorJoins", list)())
            layers += [it for it in joined if it is not None and it not in layers]
            if (parts := source_parts(each)).get("path"):
                self.places.add(Place.of(parts["path"], parts.get("layerName") or ""))


def _number(text: str, definition: Any) -> float:
    """Read a typed number within its bounds. QGIS would take “12,6” for 0 or for the default.

    Scripts pass numbers as text, so a point is decimal wherever thousands are not to be expected.
    """
    name, is_whole = definition.name(), definition.dataType() != definition.Type.Double
    given: object = text
    if not is_whole and name not in MAY_BE_THOUSANDS:
        with suppress(ValueError):
            given = float(text)
    value = typed_number(given, name)
    if not definition.minimum() <= value <= definition.maximum():
        raise refusal("“{value}” is no possible value of {name}.", value=text, name=name)
    return round(value) if is_whole else value
