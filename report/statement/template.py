"""Makes, keeps and loads the layout template that holds the office's letterhead and wording.

The first page is that of each statement, and a second is that of its further pages. On each, the
statement fills the frame with the id “body”. The labels in the first frame are set one below the
other, and those with the id of a section stand for it. All else is printed where it is.
"""

from __future__ import annotations

import base64
import os
from itertools import product
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsLayoutItem,
    QgsLayoutItemGroup,
    QgsLayoutItemLabel,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemShape,
    QgsPathResolver,
    QgsPrintLayout,
    QgsProject,
    QgsReadWriteContext,
    QgsSettings,
)
from qgis.PyQt.QtCore import QMarginsF, QRectF
from qgis.PyQt.QtXml import QDomDocument

from ...cos_engine.frontend import refusal, replacing
from ...layers.compat import MILLIMETRES
from ...layers.language import tr, unused_name
from ...layers.style import items

SETTING = "blowdown/template"
BODY, SECTIONS = "body", ("summary", "parcels", "maps", "sources", "assumptions")
AS_BUILT = "blowdown/text"  # a label's property: until its text is edited, it follows the language
LEAST_WIDTH, LEAST_HEIGHT = 110, 90  # millimetres


def remembered() -> str:
    """Return the path of the user's template, or "" for the built-in statement."""
    return str(QgsSettings().value(SETTING, "") or "")


def remember(path: str) -> None:
    QgsSettings().setValue(SETTING, path)


def keep(layout: QgsPrintLayout) -> None:
    """Save a layout in the user's profile, with its pictures in it, and use it from now on."""
    profile, path = Path(QgsApplication.qgisSettingsDirPath()), Path(remembered())
    if path.parent != profile:  # neither the user's own file nor an earlier letterhead is lost
        stem = unused_name("blowdown-statement", lambda it: (profile / f"{it}.qpt").exists(), "-")
        path = profile / f"{stem}.qpt"
    document = QDomDocument()
    document.appendChild(layout.writeXml(document, QgsReadWriteContext()))
    nodes = document.elementsByTagName("LayoutItem")
    for element in (nodes.at(at).toElement() for at in range(nodes.count())):
        file = element.attribute("file")
        if os.path.isfile(file):
            element.setAttribute(
                "file", f"base64:{base64.b64encode(Path(file).read_bytes()).decode()}"
            )
    with replacing(path) as draft:
        draft.write_bytes(bytes(document.toByteArray()))
    remember(str(path))


def load(project: QgsProject, path: str) -> QgsPrintLayout:
    """Load a template, or the built-in one for "", and add what it lacks of a statement."""
    layout = QgsPrintLayout(project)
    if path:
        _read(layout, path)
    else:
        _built_in(layout)
    for page in range(min(layout.pageCollection().pageCount(), 2)):
        if _frame(layout, page) is None:
            _add_frame(layout, _free_room(layout, page))
        if (room := body(layout, page)).width() < LEAST_WIDTH or room.height() < LEAST_HEIGHT:
            raise refusal(
                "The template “{path}” leaves no room for the statement. Keep {width} × {height} "
                "mm of each page free, or draw a rectangle there with the item id “body”.",
                path=path, width=LEAST_WIDTH, height=LEAST_HEIGHT,
            )  # fmt: skip
    wording = _wording()
    if not any(each.id() in SECTIONS for each in flowing(layout)):
        _add_wording(layout)
    for label in flowing(layout):
        if label.id() in wording and label.customProperty(AS_BUILT) == label.text():
            label.setText(wording[label.id()][0])
            label.setCustomProperty(AS_BUILT, label.text())
    return layout


def show_examples(layout: QgsPrintLayout) -> None:
    """Give the variables values for the designer, which are those of no owner."""
    examples = {"owner": tr("Owner"), "address": tr("Address"), "storm": tr("Title")}
    examples.update(storm_date=tr("Date of the storm"), author=tr("Author"), date=items.today())
    examples.update(edition=tr("Edition {number}", number=1), loss=tr("Loss"), page="1", pages="2")
    for name, value in examples.items():
        QgsExpressionContextUtils.setLayoutVariable(layout, name, value)


def body(layout: QgsPrintLayout, page: int) -> QRectF:
    """Return the room for the statement on a page, in the layout's millimetres."""
    return _box(_frame(layout, page)).intersected(_box(layout.pageCollection().page(page)))


def flowing(layout: QgsPrintLayout) -> list[QgsLayoutItemLabel]:
    """Return the labels in the first page's frame, from top to bottom."""
    room = body(layout, 0)
    labels = (it for it in _items(layout) if isinstance(it, QgsLayoutItemLabel) and it.id() != BODY)
    inside = [
        it for it in labels if room.contains(_box(it).center()) and not it.excludeFromExports()
    ]
    return sorted(inside, key=lambda it: (_box(it).top(), _box(it).left()))


def _read(layout: QgsPrintLayout, path: str) -> None:
    document, context = QDomDocument(), QgsReadWriteContext()
    context.setPathResolver(QgsPathResolver(path))
    try:
        is_xml = document.setContent(Path(path).read_bytes())[0]
    except OSError as error:
        raise refusal(
            "The template “{path}” is missing or cannot be read. Choose another, or the built-in "
            "statement, in the menu of the dialog's button “Statements…”.",
            path=path,
        ) from error
    is_read = is_xml and layout.loadFromTemplate(document, context)[1]
    if not (is_read and layout.pageCollection().pageCount()):
        raise refusal(
            "“{path}” is damaged, or is no layout template. Save it again from QGIS's layout "
            "designer, or choose another.",
            path=path,
        )
    layout.setUnits(MILLIMETRES)
    layout.atlas().setEnabled(False)


def check_pictures(layout: QgsPrintLayout, path: str) -> None:
    for each in _items(layout):
        if isinstance(each, QgsLayoutItemPicture) and each.picturePath() and each.isMissingImage():
            raise refusal(
                "The template “{path}” needs the picture “{picture}”, which is missing.",
                path=path,
                picture=each.picturePath()[:200],
            )


def _built_in(layout: QgsPrintLayout) -> None:
    layout.initializeDefaults()
    pages = layout.pageCollection()
    pages.page(0).setPageSize("A4", QgsLayoutItemPage.Orientation.Portrait)
    _add_frame(layout, QRectF(20, 30, 175, 255))
    _add_frame(layout, QRectF(20, pages.extendByNewPage().pos().y() + 15, 175, 270))
    items.add_label(layout, "letterhead", "", (20, 12, 175, 14), 10, colour=items.GREY).setText(
        "[% @author %]"
    )


def _wording() -> dict[str, tuple[str, float, bool]]:
    """Return the built-in labels by their ids, each with its text, its points and if it is bold."""
    storm = "[% array_to_string(array_filter(array(@storm, @storm_date), @element <> ''), ', ') %]"
    closing = tr("To the best of my knowledge, the land and the damage are as stated here.")
    sections = (
        tr("The loss, its interval and the edition"),
        tr("Loss by parcel"),
        tr("Maps"),
        tr("Sources"),
        tr("What was assumed"),
    )
    return {
        "owner": ("[% @owner %]", 12, True),
        "address": ("[% @address %]", 10, False),
        "title": (f"\n{tr('Statement of timber loss')}", 16, True),
        "storm": (storm, 11, False),
        **{name: (f"‹ {text} ›", 9, False) for name, text in zip(SECTIONS, sections)},
        "closing": (f"{closing}\n\n\n{'_' * 60}\n{tr('Place, date and signature')}", 9, False),
    }


def _add_wording(layout: QgsPrintLayout) -> None:
    room, wording = body(layout, 0), _wording()
    step = room.height() / (len(wording) + 2)
    for at, (name, (text, points, is_bold)) in enumerate(wording.items()):
        box = (room.left(), room.top() + at * step, room.width(), step * (1 + (name == "closing")))
        colour = "#2f7d46" if name == "title" else items.GREY if name in SECTIONS else "black"
        label = items.add_label(layout, name, "", box, points, bold=is_bold, colour=colour)
        label.setText(text)
        label.setCustomProperty(AS_BUILT, text)


def _add_frame(layout: QgsPrintLayout, room: QRectF) -> None:
    frame = QgsLayoutItemShape(layout)
    look = {
        "style": "no",
        "outline_style": "dash",
        "outline_color": "#1f63b0",
        "outline_width": "0.2",
    }
    frame.setSymbol(QgsFillSymbol.createSimple(look))
    frame.setExcludeFromExports(True)
    items.place(layout, frame, BODY, room.getRect())


def _free_room(layout: QgsPrintLayout, page: int) -> QRectF:
    """Find the largest rectangle that a letterhead leaves free."""
    paper = _box(layout.pageCollection().page(page))
    room = paper.marginsRemoved(QMarginsF(20, 12, 15, 12))
    boxes = []
    for box in (_box(it) for it in _items(layout) if not it.excludeFromExports()):
        if box.contains(room):  # a scan of the office's paper, whose head and foot are not known
            room = paper.marginsRemoved(QMarginsF(20, 45, 15, 30))
        elif box.intersects(paper):
            boxes.append(box.marginsAdded(QMarginsF(4, 4, 4, 4)))
    found = [QRectF(room.left(), room.top(), 1, 1)]
    lefts = {room.left(), *(max(it.right(), room.left()) for it in boxes)}
    rights = {room.right(), *(min(it.left(), room.right()) for it in boxes)}
    for left, right in product(lefts, rights):
        spans = sorted(
            (it.top(), it.bottom()) for it in boxes if it.left() < right and it.right() > left
        )
        top = room.top()
        for start, end in (*spans, (room.bottom(), 0)):
            height = min(start, room.bottom()) - top
            if right - left >= LEAST_WIDTH and height >= LEAST_HEIGHT:
                found.append(QRectF(left, top, right - left, height))
            top = max(top, end)
    return max(found, key=lambda it: it.width() ** 2 * it.height())


def _frame(layout: QgsPrintLayout, page: int) -> Any:
    paper = _box(layout.pageCollection().page(page))
    return next((it for it in frames(layout) if paper.contains(_box(it).center())), None)


def frames(layout: QgsPrintLayout) -> list[Any]:
    return [it for it in layout.items() if isinstance(it, QgsLayoutItem) and it.id() == BODY]


def _items(layout: QgsPrintLayout) -> list[Any]:
    found = (it for it in layout.items() if isinstance(it, QgsLayoutItem) and it.isVisible())
    return [it for it in found if not isinstance(it, (QgsLayoutItemPage, QgsLayoutItemGroup))]


def _box(item: Any) -> QRectF:
    return item.mapRectToScene(item.rect())
