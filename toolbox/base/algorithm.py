"""Holds what all of Blowdown's algorithms have in common."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ...layers import requirements
from ...layers.language import tr, translate
from . import tables

if TYPE_CHECKING:
    from .call import Call
else:
    Call = Any  # for the algorithms' annotations, since the class itself imports the engine

ICON = str(Path(__file__).resolve().parents[2] / "icon.svg")


def _without_traceback(step: Callable[..., Any]) -> Callable[..., Any]:
    """Make a step raise its refusals anew, without a traceback that leads to layers or files.

    QGIS keeps a refusal's traceback for ever, and with it all that its frames refer to.
    """

    @wraps(step)
    def taken(*arguments: Any, **keywords: Any) -> Any:
        try:
            return step(*arguments, **keywords)
        except QgsProcessingException as error:
            message = str(error)
            _clear_frames(error)
        del arguments, keywords
        raise QgsProcessingException(message)

    return taken


def _clear_frames(error: BaseException | None) -> None:
    """Clear the frames of an error and its causes, which from Python 3.12 form a cycle."""
    while error is not None:
        traceback.clear_frames(error.__traceback__)
        error = error.__context__


class WithIcon:
    """Gives the provider and the algorithms the plugin's icon."""

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON


class Algorithm(WithIcon, QgsProcessingAlgorithm):
    """The base of the algorithms, whose ids are their class names in lower case.

    A subclass gives its title, its help and its `definitions`, and does its `work`.
    """

    title: str  # in English, as is the help
    help_text: str

    def definitions(self) -> list[Any]:
        """Return the parameters, and the outputs that are not files."""
        raise NotImplementedError

    def work(self, call: Call) -> None:
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return translate(self.title)

    def shortHelpString(self) -> str:
        return translate(self.help_text)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def tags(self) -> list[str]:
        return tr("forest,storm,windthrow,timber,volume,canopy").split(",")

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        return tables.dialog_for(self)

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for definition in self.definitions():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """Keep QGIS from opening a grid that is cut short. `prepareAlgorithm` refuses it."""
        if _about_cut_grids(parameters):
            return True, ""
        return super().checkParameterValues(parameters, context)

    @_without_traceback
    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        """Load the engine and read the arguments, which Processing calls on the main thread."""
        if problem := requirements.load_engine() or _about_cut_grids(parameters):
            raise QgsProcessingException(problem)
        from .arguments import Arguments

        with _plain_errors(feedback):
            self._arguments = Arguments(self, parameters, context)
        return True

    @_without_traceback
    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        """Do the work on a large stack, and put its files in place only if all goes well."""
        from .call import Call

        call = Call(self, self._arguments, parameters, context, feedback)
        del self._arguments  # they refer back to the algorithm, and would keep files open with it
        with _plain_errors(feedback):
            try:
                with call.drafts:
                    call.stack.run(partial(self.work, call))
                    call.stop_if_cancelled()
            finally:
                call.conclude()
        feedback.setProgress(100)
        return call.results


def _about_cut_grids(parameters: dict[str, Any]) -> str:
    """Name an ASCII grid that is cut short, which QGIS would take hours to open."""
    for value in parameters.values():
        for path in value if isinstance(value, list) else [value]:
            if isinstance(path, str) and path.lower().endswith(".asc"):
                from ...layers.cut_files import is_cut_short

                if is_cut_short(Path(path)):
                    return tr("“{path}” is cut short. Copy it again.", path=path)
    return ""


@contextmanager
def _plain_errors(feedback: QgsProcessingFeedback) -> Iterator[None]:
    """Turn expected errors into Processing's own, which it shows without a traceback."""
    from ...cos_engine import BlowdownError, Cancelled

    try:
        yield
    except BlowdownError as error:
        if error.details:
            feedback.pushDebugInfo(error.details)
        raise QgsProcessingException(str(error)) from None
    except Cancelled:
        raise QgsProcessingException(tr("Cancelled.")) from None
    except MemoryError:
        message = tr("There is not enough memory. Use fewer features or a coarser raster.")
        raise QgsProcessingException(message) from None
