"""What all of Blowdown's algorithms have in common."""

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


def _letting_go(step: Callable[..., Any]) -> Callable[..., Any]:
    """QGIS keeps a refusal's traceback for ever, so that must not lead to layers or open files."""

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
    """From Python 3.12, they form a cycle that lasts until the next collection."""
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
    """A subclass gives its `definitions` and does its `work`. Its id is its name in lower case."""

    title: str  # in English, as is the help
    help_text: str

    def definitions(self) -> list[Any]:
        """The parameters, and the outputs that are not files."""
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
        return tables.dialog_for(self, parent)

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for definition in self.definitions():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    @_letting_go
    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        """On the main thread: take what is needed of the layers."""
        if problem := requirements.load_engine():
            raise QgsProcessingException(problem)
        from .arguments import Arguments

        with _plain_errors(feedback):
            self._arguments = Arguments(self, parameters, context)
        return True

    @_letting_go
    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        from .call import Call

        call = Call(self, self._arguments, parameters, context, feedback)
        del self._arguments  # they refer back to the algorithm, and would keep files open with it
        with _plain_errors(feedback):
            try:
                call.stack.run(partial(self.work, call))
            except BaseException:
                call.discard()
                raise
            finally:
                call.conclude()
        feedback.setProgress(100)
        return call.results


@contextmanager
def _plain_errors(feedback: QgsProcessingFeedback) -> Iterator[None]:
    """Processing shows its own kind of exception without a traceback."""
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
