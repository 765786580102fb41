"""Offers the Processing models that ship with the plugin, in the user's language."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm

from ...layers.language import tr, translate

FILES = sorted((Path(__file__).resolve().parents[2] / "models").glob("*.model3"))


class ShippedModel(QgsProcessingModelAlgorithm):
    """A shipped model. Its id follows the file's name, so that it is the same in every language."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self._file = file
        self.fromFile(str(file))
        self.setHelpContent({key: translate(text) for key, text in self.helpContent().items()})
        for definition in self.parameterDefinitions():
            definition.setDescription(translate(definition.description()))
        for name, step in self.childAlgorithms().items():
            for source in step.parameterSources().get("MESSAGE", []):
                source.setStaticValue(translate(source.staticValue()))
                self.childAlgorithm(name).addParameterSources("MESSAGE", [source])

    def name(self) -> str:
        return f"{self._file.stem}model"

    def displayName(self) -> str:
        return tr("{name} (model)", name=translate(super().displayName()))

    def group(self) -> str:
        return ""

    def groupId(self) -> str:
        return ""

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._file)
