"""A saved model in place of the plots."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from qgis.gui import QgsDoubleSpinBox

from ...cos_engine import Model
from ...cos_engine.frontend import ModelFacts, Progress, facts
from ...layers.language import tr
from ..parts.task import Notify, Say, Worker

BORROWED_ERROR = 25.0  # percent


@dataclass(frozen=True)
class SavedModel:
    """What the form knows of a model's file. With no path, the project's plots are used."""

    path: str = ""
    description: str = ""
    facts: ModelFacts | None = None  # once the file is read
    problem: str = ""  # why it could not be read

    @classmethod
    def read(cls, path: str, progress: Progress) -> SavedModel:
        model = Model.load(path, progress=progress)
        saved = model.metadata.get("qgis")
        description = str(saved.get("description", "")) if isinstance(saved, dict) else ""
        return cls(path, description[:2000], facts(model))


class ModelChoice:
    """Holds the chosen model, and proposes a shared error if it comes from other plots."""

    def __init__(self, error_box: QgsDoubleSpinBox, say: Say, changed: Notify) -> None:
        self._error_box, self._say, self._changed = error_box, say, changed
        self._reader = Worker(error_box, self._fail)
        self._is_proposed = False  # whether the shared error came with the model
        self.chosen = SavedModel()

    def restore(self, path: str) -> None:
        """Choose the file that a project names, and read it in the background."""
        self._reader.cancel()
        self._is_proposed = False
        self._show(SavedModel(path))
        if path:
            work = partial(SavedModel.read, path)
            self._reader.in_background(tr("Reading the model"), work, self._show)

    def use(self, model: SavedModel = SavedModel()) -> None:
        """Choose a model that the user has just picked, or by default the plots again."""
        self._reader.cancel()
        box = self._error_box
        if self._is_proposed and box.value() == BORROWED_ERROR:
            box.setValue(box.minimum())
            self._say("")
        self._is_proposed = bool(model.facts and model.facts.is_portable and box.value() <= 0)
        if self._is_proposed:
            box.setValue(BORROWED_ERROR)
            self._say(
                tr(
                    "This model comes from other plots, so the shared error is now 25%. "
                    "You can change it under “What fell”."
                )
            )
        self._show(model)

    def _fail(self, problem: str) -> None:
        self._show(SavedModel(self.chosen.path, problem=problem))

    def _show(self, model: SavedModel) -> None:
        self.chosen = model
        self._changed()
