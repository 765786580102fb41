"""Handles the log, the progress and the outputs of one run of an algorithm."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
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
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorFileWriter,
)
from qgis.PyQt import sip

from ...cos_engine import BlowdownError, Cancelled
from ...cos_engine.frontend import Message, Progress, not_written, ranked, refusal
from ...layers import requirements
from ...layers.compat import FIELD_TYPES, is_null
from ...layers.language import tr
from ...layers.threads import LargeStack
from ...layers.write import databases, files, source_features
from ...layers.write.columns import mark_as_results
from ...layers.write.output import Output
from .arguments import Arguments
from .drafts import Drafts
from .places import Place, as_sink

Look = Callable[[QgsMapLayer], object]
Method = TypeVar("Method", bound=Callable[..., Any])
SHAPEFILE_TEXT = 254  # bytes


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
        self._grave: list[Message] = []
        self._permille = -1
        self.stack = LargeStack()
        self.arguments = arguments
        self.drafts = Drafts(arguments.places)
        self.results: dict[str, Any] = {}

    def start(self, *costs: float) -> list[Progress]:
        """Refuse outputs that cannot work before any time is spent, and split the progress."""
        for definition in self._algorithm.destinationParameterDefinitions():
            place = self._place(definition.name())
            if place and definition.type() != "folderDestination":
                self.drafts.reserve(definition.name(), place)
        if self.wants("EDITION") and os.path.lexists(path := self.file("EDITION")):
            raise refusal(
                "“{path}” exists already, and an edition replaces no file. Choose a new name.",
                path=path,
            )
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
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self._context.expressionContext())[0]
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
        is_raster = self._definition(name).type() == "rasterDestination"
        read = algorithm.parameterAsOutputLayer if is_raster else algorithm.parameterAsFileOutput
        path = self.results[name] = read(*where)
        return Path(path)

    @_in_processings_thread
    def draft(self, name: str) -> Path:
        """Return where to write an output file that is to appear only with the run's others."""
        self.drafts.reserve(name, place := Place.of(self.file(name)))
        return self.drafts.of(place)

    @_in_processings_thread
    def write(
        self, name: str, output: Output, progress: Progress = Progress(), look: Look | None = None
    ) -> None:
        """Write an output and check that all arrived. ``look`` styles it once loaded."""
        destination, place = self.destination(name), self._place(name)
        extension = place.extension if place else ".gpkg"
        output = _suited_to_format(output, extension, destination)
        given = self._parameters.get(name)
        is_defined = isinstance(given, QgsProcessingOutputLayerDefinition)
        target = QgsProcessingOutputLayerDefinition(given if is_defined else destination)
        # Rows that are appended, and the tables of other formats, are left to QGIS.
        is_database = extension in databases.ENDINGS
        if not place or target.useRemapping() or (place.table and not is_database):
            self.results[name] = self._fill(name, target, destination, output, progress)
        else:
            project, target.destinationProject = target.destinationProject, None
            self.results[name] = self._write_draft(name, target, place, output, progress)
            if project is not None:
                title = target.destinationName or self._definition(name).description()
                hint = QgsProcessingUtils.LayerHint.Vector
                details = QgsProcessingContext.LayerDetails(title, project, name, hint)
                self._context.addLayerToLoadOnCompletion(self.results[name], details)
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

    def stop_if_cancelled(self) -> None:
        if self._feedback.isCanceled():
            raise Cancelled

    def _definition(self, name: str) -> Any:
        return self._algorithm.parameterDefinition(name)

    def _place(self, name: str) -> Place | None:
        """Return where an output goes. QGIS makes a GeoPackage if it does not know the ending."""
        definition = self._definition(name)
        place = Place.of_output(self.destination(name), definition.defaultFileExtension())
        if place and definition.type() == "sink" and not place.table:
            if place.extension in (".shp", ".dbf", ".tab"):  # GDAL spells these in lower case
                return Place.of(place.path.with_suffix(place.extension))
            is_known = QgsVectorFileWriter.driverForExtension(place.extension)
            return place if is_known else Place.of(f"{place.path}.gpkg")
        return place

    def _write_draft(
        self, name: str, target: Any, place: Place, output: Output, progress: Progress
    ) -> str:
        """Write an output into the draft of its file, and return what it will be opened as."""
        if is_bare_dbf := output.features is None and place.extension in (".shp", ".dbf"):
            place = Place.of(place.path.with_suffix(".dbf"))
            if os.path.exists(shapes := place.path.with_suffix(".shp")):
                raise refusal(
                    "“{path}” holds an input or another output, which would be lost. "
                    "Choose another place.",
                    path=shapes,
                )
            self.drafts.reserve(name, place)
        draft = Place.of(self.drafts.of(place), place.table)
        is_whole_database = place.extension in databases.ENDINGS and not place.table
        if is_whole_database and len(databases.tables_in(place.path)) > 1:  # the others will stay
            place, draft = (replace(each, table=place.path.stem) for each in (place, draft))
        # Asked for a shapefile without shapes, QGIS writes only its table.
        asked = (Place.of(draft.path.with_suffix(".shp")) if is_bare_dbf else draft).source
        written = self._fill(name, target, asked, output, progress)
        if not (place.table or is_bare_dbf):  # QGIS may have added an ending of its own
            draft = Place.of(written.partition("|")[0])
            if draft.path.name != place.path.name:
                self.drafts.reserve(name, place := Place.of(place.path.with_name(draft.path.name)))
        files.check_rows(draft.path, len(output), draft.table)
        return place.source

    def _fill(
        self, name: str, target: Any, destination: str, output: Output, progress: Progress
    ) -> str:
        """Send an output's features to a sink, and return the name that QGIS gives it."""
        target.sink = QgsProperty.fromValue(as_sink(destination, output.features is not None))
        shape = (output.fields, output.wkb_type, output.crs)
        try:
            sink, result = self._algorithm.parameterAsSink(
                {name: target} if destination else self._parameters, name, self._context, *shape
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
        return result

    def _report_progress(self, fraction: float) -> None:
        if int(1000 * fraction) != self._permille:
            self._permille = int(1000 * fraction)
            self.stack.call_in_waiting_thread(self._feedback.setProgress, 100 * fraction)
        self.stop_if_cancelled()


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
