"""Handles the log, the progress and the outputs of one run of an algorithm."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

from qgis.core import (
    QgsFeatureSink,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ...cos_engine import BlowdownError, Cancelled
from ...cos_engine.frontend import Message, Progress, not_written, number, ranked, refusal
from ...layers import requirements
from ...layers.compat import FIELD_TYPES, is_null
from ...layers.language import tr
from ...layers.read import texts
from ...layers.threads import LargeStack
from ...layers.write import source_features
from ...layers.write.columns import Column, mark_as_results
from ...layers.write.output import Output
from .arguments import Arguments
from .places import Place, as_sink

Look = Callable[[QgsMapLayer], object]
Method = TypeVar("Method", bound=Callable[..., Any])
SHAPEFILE_TEXT = 254  # bytes
# Their drivers can drop features, or fail as the file is closed, without a word.
COUNTED = (".gpkg", ".sqlite", ".shp", ".geojson", ".fgb", ".kml", ".gml", ".xlsx", ".ods")


def _in_processings_thread(method: Method) -> Method:
    """Make a method run in the thread in which Processing called, which owns context and log."""

    @wraps(method)
    def passed_on(call: Call, *arguments: Any, **keywords: Any) -> Any:
        return call.stack.call_in_waiting_thread(method, call, *arguments, **keywords)

    return cast(Method, passed_on)


class Call:
    """One run of an algorithm, through which it reads arguments, logs and writes outputs."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        arguments: Arguments,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        """Begin a run. Make it in the thread in which Processing has called the algorithm."""
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._feedback = feedback
        self._new_files: list[Path] = []
        self._grave: list[Message] = []
        self._permille = -1
        self.stack = LargeStack()
        self.arguments = arguments
        self.results: dict[str, Any] = {}

    def start(self, *costs: float) -> list[Progress]:
        """Refuse outputs that cannot work before any time is spent, and split the progress."""
        taken = set(self.arguments.places)
        for definition in self._algorithm.destinationParameterDefinitions():
            destination = self.destination(definition.name())
            if place := Place.of_output(destination, definition.defaultFileExtension()):
                if any(map(place.overwrites, taken)):
                    raise refusal(
                        "“{path}” holds an input or another output, which would be lost. "
                        "Choose another place.",
                        path=destination,
                    )
                taken.add(place)
        if self.wants("REPORT") and (problem := requirements.missing(requirements.REPORT)):
            raise BlowdownError(problem)
        return Progress(self._report_progress).split(*costs)

    def wants(self, name: str) -> bool:
        return bool(self.destination(name))

    @_in_processings_thread
    def destination(self, name: str) -> str:
        """Return an output's destination as it was given, which may stand for a temporary one."""
        value = self._parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink.valueAsString(self._context.expressionContext())[0]
        return "" if is_null(value) else str(value)

    @_in_processings_thread
    def say(self, *lines: str) -> None:
        for text in filter(None, lines):
            self._feedback.pushInfo(text)

    @_in_processings_thread
    def warn(self, warnings: Iterable[Message]) -> None:
        """Log the notes and the plain warnings now, and keep the grave ones for `conclude`."""
        grave, plain, notes = ranked(warnings)
        self._grave += grave
        for message in (*notes, *plain):
            self._feedback.pushWarning(message)

    def conclude(self) -> None:
        """End the log with the grave warnings, right below the headline."""
        if self._grave:
            self._feedback.reportError(tr("Do not use this result as it is:"), False)
        for message in self._grave:
            self._feedback.pushWarning(message)

    @_in_processings_thread
    def file(self, name: str) -> Path:
        """Return where an output file, raster or folder goes, and enter it in the results."""
        algorithm, where = self._algorithm, (self._parameters, name, self._context)
        is_raster = algorithm.parameterDefinition(name).type() == "rasterDestination"
        read = algorithm.parameterAsOutputLayer if is_raster else algorithm.parameterAsFileOutput
        path = self.results[name] = read(*where)
        self._note_if_new(Path(path))
        return Path(path)

    @_in_processings_thread
    def write(
        self, name: str, output: Output, progress: Progress = Progress(), look: Look | None = None
    ) -> None:
        """Write an output and check that all arrived. ``look`` styles it once loaded."""
        destination = self.destination(name)
        usual = self._algorithm.parameterDefinition(name).defaultFileExtension()
        place = Place.of_output(destination, usual)
        extension = place.extension if place else ".gpkg"
        output = _suited_to_format(output, extension, destination)
        if place:
            self._note_if_new(Path(place.file))
        target = self._parameters.get(name)
        if (plain := as_sink(destination, output.features is not None)) != destination:
            is_defined = isinstance(target, QgsProcessingOutputLayerDefinition)
            target = QgsProcessingOutputLayerDefinition(target if is_defined else plain)
            target.sink = QgsProperty.fromValue(plain)
        shape = (output.fields, output.wkb_type, output.crs)
        try:
            sink, self.results[name] = self._algorithm.parameterAsSink(
                {name: target}, name, self._context, *shape
            )
        except QgsProcessingException as error:
            raise not_written(destination, str(error)) from error
        if sink is None:
            raise BlowdownError(self._algorithm.invalidSinkError(self._parameters, name))
        try:
            for done, batch in output.batches():
                if not sink.addFeatures(batch, QgsFeatureSink.Flag.FastInsert):
                    raise not_written(destination, sink.lastError())
                progress(done)
            if not sink.flushBuffer():
                raise not_written(destination, sink.lastError())
        finally:
            del sink  # closes the file, also while a traceback holds on to this frame
        if place and extension in COUNTED:
            _check_count(self.results[name], len(output))
        self.warn(output.warnings)
        columns = output.columns
        if (temporary := self._context.getMapLayer(self.results[name])) is not None:
            mark_as_results(temporary, columns)
        self.when_loaded(self.results[name], lambda layer: mark_as_results(layer, columns), look)

    @_in_processings_thread
    def load(self, path: str, title: str, name: str, look: Look) -> None:
        """Add a file to the project once the run has ended."""
        self.results[name] = path
        if self._context.project() is not None:
            details = QgsProcessingContext.LayerDetails(title, self._context.project(), name)
            details.forceName = True
            self._context.addLayerToLoadOnCompletion(path, details)
            self.when_loaded(path, look)

    @_in_processings_thread
    def when_loaded(self, destination: str, *looks: Look | None) -> None:
        if self._context.willLoadLayerOnCompletion(destination):
            stylist = _Stylist([look for look in looks if look])
            self._context.layerToLoadOnCompletionDetails(destination).setPostProcessor(stylist)
            sip.transferto(stylist, stylist)  # it must outlive this call; the context deletes it

    def discard(self) -> None:
        """Remove the files of a run that did not finish."""
        for path in filter(Path.is_file, self._new_files):
            with suppress(OSError):
                if not (path.suffix == ".shp" and QgsVectorFileWriter.deleteShapeFile(str(path))):
                    path.unlink()

    def _note_if_new(self, path: Path) -> None:
        if not os.path.exists(path) and os.path.isabs(path):
            self._new_files.append(path)

    def _report_progress(self, fraction: float) -> None:
        if int(1000 * fraction) != self._permille:
            self._permille = int(1000 * fraction)
            self.stack.call_in_waiting_thread(self._feedback.setProgress, 100 * fraction)
        if self._feedback.isCanceled():
            raise Cancelled


class _Stylist(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, looks: list[Look]) -> None:
        super().__init__()
        self._looks = looks

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        for look in self._looks:
            look(layer)


def _suited_to_format(output: Output, extension: str, destination: str) -> Output:
    """Adapt an output to a file format, or refuse a format that would cut its texts."""
    if extension == ".csv":
        return replace(output, columns=list(map(_for_spreadsheets, output.columns)))
    if extension == ".shp":
        for place, field in enumerate(output.fields):
            is_text = field.type() == FIELD_TYPES[str]
            if is_text and source_features.longest_text(output.values(place)) > SHAPEFILE_TEXT:
                reason = tr(
                    "A shapefile would cut off the long texts in “{field}”. Choose a GeoPackage.",
                    field=field.name(),
                )
                raise not_written(destination, reason)
    return output.for_format(extension)


def _check_count(source: str, count: int) -> None:
    """Open a written file again, and refuse it if rows are missing."""
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(source, "", "ogr", options)
    found = layer.featureCount() if layer.isValid() else 0
    if 0 <= found < count:
        reason = tr(
            "Only {found} of the {count} rows arrived. Check that the disk has room, "
            "or choose a GeoPackage.",
            found=number(found),
            count=number(count),
        )
        raise not_written(source, reason)


def _for_spreadsheets(column: Column) -> Column:
    if column.kind is not str:
        return column
    return replace(column, values=[texts.escape_formula(value) for value in column.values])
