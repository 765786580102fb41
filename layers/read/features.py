"""Reads vector layers away from the main thread."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...cos_engine import BlowdownError
from ...cos_engine.frontend import (
    Message,
    Progress,
    Rank,
    limits,
    listing,
    number,
    text_of,
    warning,
)
from .. import result_fields
from ..attributes import plain_value, python_value
from ..compat import FIELD_TYPES, LINE, NO_GEOMETRY, POINT, WkbType, new_field
from ..language import tr
from ..origins import origin_of, source_parts
from ..refusals import layer_error, layer_refusal
from . import texts
from .non_data_rows import non_data_rows, sum_label, sum_labels
from .sheets import WORKBOOKS, Sheet, TableFile

_NAMES_A_FEATURE = re.compile(
    r"(^|[ _-]|plot|area)(id|nr|no|number|nummer|name|code)$|^plot$", re.I
)


@dataclass(frozen=True)
class Source:
    """All that a background task may know of a vector layer. Make it on the main thread."""

    name: str
    origin: str  # where it comes from, for the report
    crs: QgsCoordinateReferenceSystem
    fields: QgsFields
    wkb_type: Any
    count: int  # negative if the provider does not know
    features: Callable[[], Iterable[QgsFeature]]
    selection: bool = False
    own_fields: frozenset[str] = frozenset()  # results of an earlier run
    count_is_exact: bool = False  # databases and services may only estimate it
    file: TableFile | None = None  # if the layer is no more and no less than a table in a file
    is_alone: bool = False  # whether its file is known to have no other layer
    sheet: Sheet | None = None  # if that file is read in the layer's place
    sheets: Sequence[Sheet] = ()  # all with the wanted fields, of which the first is read
    is_undecided: bool = False  # whether none of several such sheets is the layer's own
    skips_non_data_rows: bool = False  # such as those of units and sums
    cut_from: Sequence[int] | None = None  # for pieces of polygons, the row of each one's whole
    name_field: str = ""  # what names the features, if it is not to be guessed

    @classmethod
    def of(cls, layer: QgsVectorLayer, *, selection: bool = False) -> Source:
        snapshot, request = QgsVectorLayerFeatureSource(layer), QgsFeatureRequest()
        if selection:
            request.setFilterFids(layer.selectedFeatureIds())
        count = layer.selectedFeatureCount() if selection else layer.featureCount()
        shape = (layer.crs(), layer.fields(), layer.wkbType(), count)
        source = cls(layer.name(), "", *shape, lambda: snapshot.getFeatures(request), selection)
        return source.completed_from(layer, is_part=selection)

    def completed_from(self, layer: QgsVectorLayer, *, is_part: bool) -> Source:
        """Add what only the layer behind the features can tell, such as its file."""
        is_ogr = layer.providerType() == "ogr"
        # QGIS gives a layer of geometry collections no CRS, although its data have one.
        has_crs = layer.geometryType() == NO_GEOMETRY or layer.isSpatial() or layer.crs().isValid()
        return replace(
            self,
            origin=origin_of(layer),
            crs=layer.crs() if has_crs else layer.dataProvider().crs(),
            own_fields=result_fields.written_fields(layer),
            count_is_exact=is_ogr and layer.storageType() != "CSV",
            file=None if is_part else _file_of(layer),
            is_alone=is_ogr and layer.dataProvider().subLayerCount() == 1,
        )

    @classmethod
    def of_file(cls, file: TableFile) -> Source:
        """Stand in for a table that QGIS cannot open. `with_real_header` gives it its fields."""
        nowhere = (QgsCoordinateReferenceSystem(), QgsFields(), WkbType.NoGeometry)
        return cls(file.path.stem, str(file.path), *nowhere, -1, list, file=file)

    def with_real_header(
        self, wanted: Sequence[str] = (), but: Source | None = None, *, afresh: bool = False
    ) -> Source:
        """Read the layer as a list of plots, trees or loads, from the sheet with the wanted fields.

        Titles above the header, and rows of units or sums, are passed over. ``but`` is another
        list, whose sheet is avoided if the workbook has a second one that fits. With ``afresh``,
        the file is read even if QGIS has understood it, since QGIS remembers an older version.
        """
        source, names = replace(self, skips_non_data_rows=True), self.fields.names()
        if self.file is None:
            return source
        is_shared = but is not None and but.file is not None and but.file.path == self.file.path
        is_workbook = self.file.path.suffix.lower() in WORKBOOKS
        # Where QGIS has found the fields and their types, it has understood the file. But it
        # makes text of all a workbook's column for one cell's sake.
        is_text = [
            field.type() == FIELD_TYPES[str]
            for field in self.fields
            if not is_workbook or texts.has_all(wanted, [field.name()])
        ]
        is_untyped = any(is_text) if is_workbook else all(is_text)
        is_understood = wanted and texts.has_all(names, wanted) and not (is_untyped or is_shared)
        is_understood = is_understood and not afresh
        if is_understood and (self.is_alone or not is_workbook):
            return source
        taken = [each.name for each in but.sheets] if but and is_shared else []
        sheets, is_own = self.file.fitting(wanted, taken)
        header = sheets[0].header
        is_header = sum(not texts.is_number(name) for name in header) * 2 > len(header)
        fits = sheets[0].has(wanted) if wanted else is_header and len(header) > 1
        if not fits and names and texts.has_all(names, wanted):  # by options of the layer's own
            return source
        source = replace(source, sheets=sheets, is_undecided=not is_own and len(sheets) > 1)
        return source if is_understood and is_own else source._reading(sheets[0])

    def with_sheets(self, take_all: bool, subject: str = "plots") -> tuple[Source, list[Message]]:
        """Join all sheets that have the wanted fields, or else warn of those that are left out."""
        if len(self.sheets) < 2:
            return self, []
        first, *others = self.sheets
        names = listing(each.name for each in self.sheets)
        if take_all:
            whole = self._reading(first.joined(others))
            return replace(whole, origin=f"{whole.origin.partition('|')[0]}: {names}"), []
        if self.is_undecided:
            raise layer_refusal(
                self.name,
                "Several sheets have the chosen fields: {names}. Add the right one as a layer, "
                "or choose to read all sheets.",
                names=names,
            )
        message = warning(
            f"{subject}.other_sheets",
            "Only the sheet “{first}” of “{name}” was read, but the same fields are in: {names}. "
            "If the list goes on there, choose to read all sheets.",
            first=first.name,
            name=self.name,
            names=listing(each.name for each in others),
        )
        return self, [message]

    def _reading(self, sheet: Sheet) -> Source:
        """Return a source that reads a sheet in the layer's place."""
        fields = QgsFields()
        dates = {each.name(): each for each in self.fields if sheet.name and each.isDateOrTime()}
        for name in sheet.header:
            fields.append(dates.get(name) or new_field(name, str))

        def features() -> Iterator[QgsFeature]:
            for at, row in enumerate(sheet.rows(), 1):
                feature = QgsFeature(fields, at)
                feature.setAttributes([None if cell == "" else cell for cell in row])
                yield feature

        source = replace(self, fields=fields, features=features, sheet=sheet, count_is_exact=False)
        if self.file and sheet.name:
            return replace(source, origin=f"{self.file.path}|layername={sheet.name}", count=-1)
        return source

    @property
    def geometry_type(self) -> Any:
        return QgsWkbTypes.geometryType(self.wkb_type)

    def check_polygons(self) -> None:
        if self.geometry_type in (POINT, LINE, NO_GEOMETRY):
            raise layer_refusal(self.name, "It holds no polygons. Choose a polygon layer.")

    def index_of(self, field: str) -> int:
        """Find a field, also if its name has lost its umlauts, or refuse the layer."""
        index = self.fields.lookupField(field)
        alike = [at for at, name in enumerate(self.fields.names()) if texts.is_named(name, field)]
        if index < 0 and len(alike) != 1:
            raise layer_refusal(
                self.name,
                "It has no field “{field}”. Choose one of: {names}.",
                field=field,
                names=listing(self.fields.names()),
            )
        return index if index >= 0 else alike[0]

    def read(self, limit: limits.Limit, progress: Progress = Progress()) -> Table:
        """Read all features, in the order of their ids and with unsaved ones last."""
        limit.check(self.count)
        features: list[QgsFeature] = []
        for feature in self.features():
            features.append(feature)
            if len(features) % 512 == 0:
                progress(len(features) / max(self.count, len(features)))
                limit.check(len(features))
        limit.check(len(features))
        features.sort(key=lambda feature: (feature.id() < 0, abs(feature.id())))
        table = Table(self, features)
        if self.skips_non_data_rows:
            rows = [list(map(python_value, feature.attributes())) for feature in features]
            found = non_data_rows(rows, list(map(sum_label, rows)))
            # What has a place on the map is a plot, unless a text file gave its sums one.
            is_mapped = self.count_is_exact or not self.origin.startswith("file:")
            features = [
                feature
                for at, feature in enumerate(features)
                if at not in found or (is_mapped and feature.hasGeometry())
            ]
            table = Table(replace(self, count=self.count - len(rows) + len(features)), features)
        if not features:
            empty = tr("It has no features. Choose another layer, or remove its filter.")
            unselected = tr("Nothing is selected. Select features, or use the whole layer.")
            raise layer_error(
                self.name, " ".join(table.warnings) or (unselected if self.selection else empty)
            )
        return _with_typed_fields(table) if self.sheet and self.sheet.name else table

    def columns(
        self, fields: Sequence[str], progress: Progress = Progress(), further: Sequence[int] = ()
    ) -> tuple[list[int], list[list[object]]]:
        """Read some fields of a long list. Returns the rows' numbers, and a list per field.

        ``further`` are the places of more fields, which have no say in which rows hold data.
        """
        places = [*map(self.index_of, fields), *further]
        cells = self.sheet.rows() if self.sheet else (it.attributes() for it in self.features())
        columns: list[list[object]] = [[] for _ in places]
        labels: list[int] = []
        seen: list[dict[object, object]] = [{} for _ in places]  # most cells recur: keep them once
        while chunk := list(islice(cells, 512)):
            at = len(labels)
            progress(at / (self.count if self.count > at else at + 500_000))
            parts = list(zip(*chunk))
            if not self.sheet:
                parts = [tuple(map(plain_value, part)) for part in parts]
            labels += sum_labels(parts)
            for column, known, place in zip(columns, seen, places):
                if len(known) > 2**16:
                    known.clear()
                column += map(known.setdefault, parts[place], parts[place])
        if self.count_is_exact and len(labels) < self.count:
            raise BlowdownError(_incomplete(self, len(labels)))
        seen.clear()
        found = non_data_rows(_Rows(columns[: len(fields)]), labels)
        progress(1)
        first = self.sheet.skipped + 2 if self.sheet else 1 + bool(self.file)
        numbers = (self.sheet and self.sheet.row_numbers) or range(first, first + len(labels))
        if not found:
            return list(numbers), columns
        kept = [at not in found for at in range(len(labels))]
        return list(compress(numbers, kept)), [list(compress(each, kept)) for each in columns]


@dataclass(frozen=True)
class Table:
    """The features of a layer as they were read."""

    source: Source
    features: list[QgsFeature]

    @property
    def warnings(self) -> list[Message]:
        """A warning if features are missing, since QGIS ends a failed read in silence."""
        if not self.source.count_is_exact or len(self.features) >= self.source.count:
            return []
        return [_incomplete(self.source, len(self.features))]

    def column(self, field: str) -> list[object]:
        index = self.source.index_of(field)
        return [python_value(feature.attribute(index)) for feature in self.features]

    def numbers(self, field: str, subject: str = "plots") -> list[float]:
        return texts.numbers(self.column(field), field, self.names, subject)

    def optional_column(self, field: str) -> list[object] | None:
        return self.column(field) if field else None

    @cached_property
    def given_names(self) -> list[str]:
        """The values of the field that names the features, or else of one that tells them apart."""
        if self.source.name_field:
            return list(map(text_of, self.column(self.source.name_field)))
        names = [""] * len(self.features)
        for field in filter(_NAMES_A_FEATURE.search, self.source.fields.names()):
            values = [text_of(value) for value in self.column(field)]
            distinct, given = len(set(values) - {""}), sum(map(bool, values))
            if 4 * distinct >= 3 * given and distinct > len(set(names) - {""}):
                names = values
            if distinct == len(names):
                break
        return names if any(names) else [str(feature.id()) for feature in self.features]

    @cached_property
    def names(self) -> list[str]:
        """The features' names in messages, which differ from each other.

        A feature that was drawn or split since the field was filled costs no other its name.
        """
        names = list(self.given_names)
        taken = {""}
        for at, feature in enumerate(self.features):
            if names[at] in taken:
                is_new = feature.id() < 0
                own = tr("new {number}", number=-feature.id()) if is_new else f"#{feature.id()}"
                names[at] = f"{names[at]} ({own})" if names[at] else own
            taken.add(names[at])
        return names


@dataclass(frozen=True)
class OnDemand(Sequence[Any]):
    """What ``make`` gives for each of the items, made when it is asked for and never held."""

    items: Sequence[Any]
    make: Callable[[Any], Any]

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, index: Any) -> Any:
        return self.make(self.items[index])


@dataclass(frozen=True)
class _Rows(Sequence[Any]):
    """The rows of some columns. A million tuples, held at once, would cost time and memory."""

    columns: list[list[object]]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, index: Any) -> Any:
        return [column[index] for column in self.columns]

    def __iter__(self) -> Iterator[Any]:
        return zip(*self.columns)


def _incomplete(source: Source, found: int) -> Message:
    return warning(
        "layer.partly_read",
        "Only {found} of the {count} features of “{name}” could be read. "
        "Run again, and check that its file is whole.",
        Rank.GRAVE,
        found=number(found),
        count=number(source.count),
        name=source.name,
    )


def _with_typed_fields(table: Table) -> Table:
    """Give a workbook's columns the type that all their cells have, for the outputs."""
    fields = QgsFields()
    for at, field in enumerate(table.source.fields):
        cells = {python_value(feature.attribute(at)) for feature in table.features} - {None}
        if not (field.isDateOrTime() and all(re.match(r"\d{4}-", str(it)) for it in cells)):
            is_text = not cells or any(isinstance(it, str) for it in cells)
            is_whole = all(isinstance(it, int) and abs(it) < 2**31 for it in cells)
            field = new_field(field.name(), str if is_text else int if is_whole else float)
        fields.append(field)
    return replace(table, source=replace(table.source, fields=fields))


def _file_of(layer: QgsVectorLayer) -> TableFile | None:
    """Return the file of a bare table; None if the layer is filtered, edited or has more fields."""
    provider = layer.dataProvider()
    if provider is None or layer.isSpatial() or layer.subsetString() or layer.isModified():
        return None
    if layer.fields().names() != provider.fields().names():
        return None
    parts = source_parts(layer)
    named = re.search(r"[?&]encoding=([^&]+)", layer.source())
    sheet = parts.get("layerName") or parts.get("layerId") or 0
    return TableFile.at(parts.get("path") or "", sheet, named[1] if named else provider.encoding())
