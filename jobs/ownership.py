"""Finds who owns each parcel, where one stands in the layer once for each of its owners."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..cos_engine.frontend import Message, Remark, is_missing, key_of, number_readings, text_of
from ..layers.read.features import Table
from ..layers.refusals import layer_refusal
from ..layers.settings import Settings

ROUNDING = 0.015  # by which fractions such as 0.33 may miss the whole


@dataclass(frozen=True)
class Owner:
    row: int | None  # among the parcels; None for a fraction that nobody has
    fraction: float


def owners_of_parcels(
    parcels: Table, settings: Settings
) -> tuple[dict[int, list[Owner]], dict[Remark, list[int]]]:
    """Return the owners of each piece of ground, under its first row, and the rows with faults."""
    copies: dict[str, list[int]] = defaultdict(list)
    for row, feature in enumerate(parcels.features):
        shape = feature.geometry()
        box = shape.boundingBox()
        corners = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
        middle = () if shape.isEmpty() else shape.centroid().asPoint()
        copies[" ".join(f"{it:.8g}" for it in (*corners, *middle)) + f"{shape.area():.5g}"].append(
            row
        )
    names, cells = (
        parcels.column(settings.owner_field),
        parcels.optional_column(settings.share_field),
    )

    found, faults = {}, defaultdict(list)
    for rows in copies.values():
        number = parcels.given_names[rows[0]]
        shares = _fractions([cells[row] if cells else None for row in rows], parcels, number)
        first_rows, sums = dict[str, int](), dict[int, float]()
        for row, share in zip(rows, shares):  # an owner may have come by two fractions
            first = first_rows.setdefault(key_of(names[row]), row)
            sums[first] = sums.get(first, 0) + share
        known, unknown = (
            math.fsum(it for it in sums.values() if it > 0),
            sum(map(math.isnan, sums.values())),
        )
        if unknown and len(sums) > 1:
            faults[_EQUAL].append(rows[0])
        each = max(1 - known, 0) / max(unknown, 1)
        owners = [Owner(row, each if math.isnan(it) else it) for row, it in sums.items()]
        whole = known + each * unknown
        if abs(whole - 1) > ROUNDING:
            faults[_TOO_MUCH if whole > 1 else _TOO_LITTLE].append(rows[0])
            owners, whole = [*owners, Owner(None, 1 - whole)], max(whole, 1)
        found[rows[0]] = [Owner(it.row, it.fraction / whole) for it in owners if it.fraction > 0]
        if any(not text_of(names[row]) for row in sums):
            faults[_NO_OWNER].append(rows[0])
    return found, faults


def about_namesakes(parcels: Table, rows: Iterable[int], settings: Settings) -> list[Message]:
    """Name the owners who have several addresses in these rows, and so may be several people."""
    if not settings.address_field:
        return []
    names, addresses = map(parcels.column, (settings.owner_field, settings.address_field))
    found, spelt = defaultdict(set), dict[str, str]()
    for row in sorted(rows):
        if (key := key_of(names[row])) and not is_missing(addresses[row]):
            found[key].add(re.sub(r"\W", "", key_of(addresses[row])))
            spelt.setdefault(key, text_of(names[row]))
    return Remark(
        "parcels.namesakes",
        "1 owner has several addresses, but gets one statement. If these are different people, "
        "tell them apart in the owners' field: {names}",
        "{count} owners have several addresses, but get one statement each. If these are different "
        "people, tell them apart in the owners' field: {names}",
    ).about([spelt[key] for key, own in found.items() if len(own) > 1])


def _fractions(cells: list[object], parcels: Table, number: str) -> list[float]:
    """Read one parcel's shares, with NaN for none. If any number is above 1, all are percents."""
    found, are_bare = [], []
    for cell in cells:
        text = text_of(cell)
        upper, slash, lower = text.removesuffix("%").partition("/")
        top, bottom = (
            min((it for it in number_readings(part) if it is not None), default=-1.0)
            for part in (upper, lower if slash else 100 if text.endswith("%") else 1)
        )
        if is_missing(cell):
            top, bottom = math.nan, 1
        elif not (top >= 0 and bottom > 0) or re.fullmatch(r"4\d{4}", text):  # a date's number
            raise layer_refusal(
                parcels.source.name,
                "Parcel {name} has the share “{value}”. Write it as 1/3, 0.25 or 25 %.",
                name=number,
                value=text,
            )
        found.append(top / bottom)
        are_bare.append(not slash and not text.endswith("%"))
    are_percents = any(is_bare and it > 1 for it, is_bare in zip(found, are_bare))
    return [it / 100 if are_percents and is_bare else it for it, is_bare in zip(found, are_bare)]


_EQUAL = Remark(
    "parcels.equal_shares",
    "1 parcel has several owners whose shares are not given, so they get equal ones: {names}",
    "{count} parcels have several owners whose shares are not given, so they get equal ones: "
    "{names}",
)
_TOO_MUCH = Remark(
    "parcels.too_many_shares",
    "The shares of 1 parcel are more than the whole, and were scaled down: {names}",
    "The shares of {count} parcels are more than the whole, and were scaled down: {names}",
)
_TOO_LITTLE = Remark(
    "parcels.too_few_shares",
    "The shares of 1 parcel are less than the whole. The rest counts as “(no owner)”: {names}",
    "The shares of {count} parcels are less than the whole. The rest counts as “(no owner)”: "
    "{names}",
)
_NO_OWNER = Remark(
    "parcels.no_owner",
    "1 parcel lacks its owner's name. That timber counts as “(no owner)”: {names}",
    "{count} parcels lack their owners' names. That timber counts as “(no owner)”: {names}",
)
