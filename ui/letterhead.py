"""The menu of the button for statements, with which the office's template is edited or chosen."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import QgsPrintLayout, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QAbstractButton, QHBoxLayout, QMenu, QToolButton

from ..cos_engine import BlowdownError
from ..layers.language import tr, unused_name
from ..report.statement import printing, template
from .parts.files import ask_to_open
from .parts.task import Say, Worker


class Letterhead(QMenu):
    """Opens at an arrow on the button, and as the button's context menu."""

    def __init__(
        self, button: QAbstractButton, iface: QgisInterface, worker: Worker, say: Say
    ) -> None:
        super().__init__(button)
        self._iface, self._worker, self._say = iface, worker, say
        self._layout: QgsPrintLayout | None = None
        for text, step in (
            (tr("Edit the letterhead and wording…"), self.edit),
            (tr("Choose a layout template…"), self.choose),
            (tr("Use the built-in statement"), partial(self.use, "")),
        ):
            self.addAction(text).triggered.connect(partial(self._take, step))
        arrow, row = QToolButton(button), QHBoxLayout(button)
        arrow.setArrowType(Qt.ArrowType.DownArrow)
        arrow.setAutoRaise(True)
        arrow.setFixedSize(16, 20)
        arrow.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        arrow.setToolTip(tr("Letterhead and wording"))
        arrow.clicked.connect(lambda: self.popup(button.mapToGlobal(button.rect().bottomLeft())))
        row.setContentsMargins(0, 0, 2, 0)
        row.addWidget(arrow, 0, Qt.AlignmentFlag.AlignRight)
        button.setText(f"{button.text()}    ")
        button.addActions(self.actions())
        button.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def edit(self) -> None:
        """Open the template in the layout designer, and keep each change in the user's profile."""
        project = QgsProject.instance()
        manager, layout = project.layoutManager(), self._layout
        if layout is not None and not sip.isdeleted(layout):
            self._iface.openLayoutDesigner(layout)
            return
        layout = self._layout = template.load(project, template.remembered())
        layout.setName(unused_name(tr("Letterhead and wording"), manager.layoutByName))
        template.show_examples(layout)
        manager.addLayout(layout)
        soon = QTimer(layout)  # which ends with the layout, and waits for a change to be whole
        soon.setSingleShot(True)
        soon.timeout.connect(partial(_keep, layout, self._iface))
        layout.undoStack().stack().clear()
        layout.undoStack().stack().indexChanged.connect(
            lambda _: sip.isdeleted(soon) or soon.start(0)
        )
        window = self._iface.openLayoutDesigner(layout).window()
        window.destroyed.connect(lambda: QTimer.singleShot(0, partial(_remove, layout)))
        self._say(
            tr(
                "Add your logo and address outside the dashed frame, and edit the wording within "
                "it. Each change is kept for all later statements."
            )
        )

    def choose(self) -> None:
        kind = tr("Layout templates (*.qpt)")
        if path := ask_to_open(self.parentWidget(), tr("Choose a layout template…"), kind):
            self.use(path)

    def use(self, path: str) -> None:
        list(printing.check(path))
        _remove(self._layout)
        template.remember(path)
        self._say(
            tr("Statements are made with the template {path}.", path=path)
            if path
            else tr("Statements are made with the built-in template.")
        )

    def _take(self, step: Callable[[], None], *_: object) -> None:
        with self._worker.reporting_errors():
            step()


def _keep(layout: QgsPrintLayout, iface: QgisInterface) -> None:
    try:
        template.keep(layout)
    except BlowdownError as error:
        iface.messageBar().pushCritical("Blowdown", str(error))


def _remove(layout: QgsPrintLayout | None) -> None:
    if layout is not None and not sip.isdeleted(layout):
        layout.project().layoutManager().removeLayout(layout)
