"""One run of an algorithm: its log, its progress and its outputs."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsVectorFileWriter,
)
from qgis.PyQt import sip

from ...cos_engine import BlowdownError, Cancelled
from ...cos_engine.frontend import SILENT, Progress, not_written
from ...layers import requirements
from ...layers.compat import is_null
from ...layers.language import tr
from ...layers.read import texts
from ...layers.write.columns import Column, claim
from ...layers.write.output import Output
from .arguments import Arguments
from .places import Place

Look = Callable[[QgsMapLayer], object]


class Call:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        arguments: Arguments,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._feedback = feedback
        self._new_files: list[Path] = []
        self.arguments = arguments
        self.results: dict[str, Any] = {}

    def start(self, *costs: float) -> list[Progress]:
        """Refuse outputs that cannot work, before any time is spent; then the steps' progress."""
        taken = set(self.arguments.places)
        for definition in self._algorithm.destinationParameterDefinitions():
            destination = self.destination(definition.name())
            if place := Place.of_output(destination, definition.defaultFileExtension()):
                if any(map(place.overwrites, taken)):
                    message = tr(
                        "“{path}” holds an input or another output, which would be lost. "
                        "Choose another place.",
                        path=destination,
                    )
                    raise BlowdownError(message)
                taken.add(place)
        if self.wants("REPORT") and (problem := requirements.missing(requirements.REPORT)):
            raise BlowdownError(problem)
        return Progress(self._report_progress).split(*costs)

    def wants(self, name: str) -> bool:
        return bool(self.destination(name))

    def destination(self, name: str) -> str:
        """As the user gave it, so possibly a placeholder for a temporary one."""
        value = self._parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink.valueAsString(self._context.expressionContext())[0]
        return "" if is_null(value) else str(value)

    def say(self, text: str) -> None:
        if text:
            self._feedback.pushInfo(text)

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self._feedback.pushWarning(warning)

    def file(self, name: str) -> Path:
        """Where an output file or folder goes."""
        path = self._algorithm.parameterAsFileOutput(self._parameters, name, self._context)
        return self._noted(name, path)

    def raster_file(self, name: str) -> Path:
        path = self._algorithm.parameterAsOutputLayer(self._parameters, name, self._context)
        return self._noted(name, path)

    def write(
        self, name: str, output: Output, progress: Progress = SILENT, look: Look | None = None
    ) -> None:
        destination = self.destination(name)
        if destination.lower().endswith(".csv"):
            output = replace(output, columns=list(map(_for_spreadsheets, output.columns)))
        self._watch(Path(destination))
        flags = QgsFeatureSink.SinkFlags()
        if output.repeats_fid:
            flags |= QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        shape = (output.fields, output.wkb_type, output.crs, flags)
        try:
            sink, self.results[name] = self._algorithm.parameterAsSink(
                self._parameters, name, self._context, *shape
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
        self.warn(output.warnings)
        columns = output.columns
        if (temporary := self._context.getMapLayer(self.results[name])) is not None:
            claim(temporary, columns)
        self.when_loaded(self.results[name], lambda layer: claim(layer, columns), look)

    def load(self, path: str, title: str, name: str, look: Look) -> None:
        """Add a file to the project once the run has ended."""
        self.results[name] = path
        if self._context.project() is not None:
            details = QgsProcessingContext.LayerDetails(title, self._context.project(), name)
            details.forceName = True
            self._context.addLayerToLoadOnCompletion(path, details)
            self.when_loaded(path, look)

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

    def _noted(self, name: str, path: str) -> Path:
        self.results[name] = path
        self._watch(Path(path))
        return Path(path)

    def _watch(self, path: Path) -> None:
        if not os.path.exists(path) and os.path.isabs(path):
            self._new_files.append(path)

    def _report_progress(self, fraction: float) -> None:
        self._feedback.setProgress(100 * fraction)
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


def _for_spreadsheets(column: Column) -> Column:
    if column.kind is not str:
        return column
    return replace(column, values=[texts.inert(value) for value in column.values])
