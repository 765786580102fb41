"""Leaves a database or a temporary layer as it was when saving fails part-way.

Databases have transactions. Anything else has its values put back.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRequest,
    QgsTransaction,
    QgsVectorDataProvider,
    QgsVectorLayer,
)

from ...cos_engine import BlowdownError
from ..attributes import python_value
from ..refusals import layer_refusal

STATEMENT_SECONDS = 10  # how long a database may wait for a lock


class Guard:
    """A way to undo the changes that are being written to a layer."""

    def keep(self) -> None:
        """Make the changes final."""

    def undo(self) -> None:
        raise NotImplementedError


@contextmanager
def for_layer(layer: QgsVectorLayer, ids: list[int], names: Sequence[str]) -> Iterator[None]:
    """Undo all changes to these features' named fields, and any new fields, if the block fails."""
    with reloading(layer):
        has_own = layer.dataProvider().transaction() is not None  # from the project's groups
        can_begin = QgsTransaction.supportsTransaction(layer) and not has_own
        guard = _Transaction(layer) if can_begin else _Values(layer, ids, names)
        try:
            yield
            guard.keep()
        except BaseException:
            guard.undo()
            raise


@contextmanager
def reloading(layer: QgsVectorLayer) -> Iterator[None]:
    """Make a layer read its data anew after the block, and keep its selection."""
    selected = layer.selectedFeatureIds()
    try:
        yield
    finally:
        layer.dataProvider().clearErrors()
        layer.reload()
        layer.updateFields()
        layer.selectByIds(selected)
        layer.triggerRepaint()


def stored_values(
    provider: QgsVectorDataProvider, ids: list[int], places: list[int]
) -> dict[int, dict[int, Any]]:
    request = QgsFeatureRequest().setFilterFids(ids).setSubsetOfAttributes(places)
    request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
    rows = ((feature.id(), feature.attributes()) for feature in provider.getFeatures(request))
    return {fid: {place: python_value(values[place]) for place in places} for fid, values in rows}


def not_saved(layer: QgsVectorLayer, reason: str) -> BlowdownError:
    return layer_refusal(
        layer.name(),
        "It could not be saved. It may be locked or read-only, or the disk may be full.",
        reason,
    )


class _Transaction(Guard):
    """Guards a database or a GeoPackage by a transaction."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._layer = layer
        self._fields = layer.dataProvider().fields().names()
        # QGIS 3.22 has no transaction for a GeoPackage that is filtered or only open for reading.
        self._filter = layer.subsetString() if layer.providerType() == "ogr" else ""
        if self._filter:
            layer.setSubsetString("")
        self._is_open = layer.dataProvider().enterUpdateMode()
        self._transaction = QgsTransaction.create({layer})
        begun, reason = self._transaction.begin(STATEMENT_SECONDS) if self._transaction else (0, "")
        if not begun:
            self._close()
            raise not_saved(layer, reason)

    def keep(self) -> None:
        committed, reason = self._transaction.commit()
        if not committed:
            raise not_saved(self._layer, reason)
        self._close()

    def undo(self) -> None:
        self._transaction.rollback()  # if that fails, closing discards the changes all the same
        self._close()
        layer = self._layer
        layer.reload()
        if layer.dataProvider().fields().names() != self._fields:
            # The provider still lists the fields that were rolled back.
            crs, options = layer.crs(), QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), layer.providerType(), options)
            layer.setCrs(crs)

    def _close(self) -> None:
        self._transaction = None  # deleting it releases the layer
        if self._is_open:
            self._layer.dataProvider().leaveUpdateMode()
        if self._filter:
            self._layer.setSubsetString(self._filter)


class _Values(Guard):
    """Guards any other layer by remembering its old values and its list of fields."""

    def __init__(self, layer: QgsVectorLayer, ids: list[int], names: Sequence[str]) -> None:
        self._name, self._provider = layer.name(), layer.dataProvider()
        self._fields = self._provider.fields().names()
        self._places = [at for at, name in enumerate(self._fields) if name.lower() in names]
        self._values = stored_values(self._provider, ids, self._places) if self._places else {}

    def undo(self) -> None:
        """Write the old values back, and delete the fields that were added."""
        provider = self._provider
        restored = (
            not self._values
            or provider.changeAttributeValues(self._values)
            or stored_values(provider, list(self._values), self._places) == self._values
        )
        new = [at for at, name in enumerate(provider.fields().names()) if name not in self._fields]
        if (new and not provider.deleteAttributes(new)) or not restored:
            raise layer_refusal(
                self._name,
                "It could neither be saved nor be put back. Do not use its result fields "
                "until a run has succeeded.",
                details=" ".join(provider.errors()),
            )
