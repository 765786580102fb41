"""What QGIS loads: the menu, the toolbar button and the Processing provider."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from .layers import language, requirements
from .layers.language import tr
from .toolbox.base.algorithm import ICON
from .toolbox.provider import Provider

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .ui.dialog import Dialog

MENU = "&Blowdown"


class Plugin:
    def __init__(self, iface: QgisInterface) -> None:
        """Install the translations. qgis_process has no ``iface``, and calls `initProcessing`."""
        self._iface = iface
        self._translator = language.install()
        self._provider: Provider | None = None
        self._actions: list[QAction] = []
        self.dialog: Dialog | None = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            self._provider.refreshAlgorithms()  # only now can the models find their steps

    def initGui(self) -> None:
        self.initProcessing()
        main = self._add_action(tr("Estimate Timber Loss…"), self.open_dialog)
        main.setIcon(QIcon(ICON))
        main.setObjectName("blowdownEstimate")
        main.setToolTip(tr("Blowdown: estimate the timber loss after a storm"))
        self._iface.addToolBarIcon(main)
        self._add_action(tr("Find Blowdowns from Two Rasters…"), lambda: self._open_form(find=True))
        self._add_action(tr("Timber Loss by Owner…"), lambda: self._open_form(find=False))

    def unload(self) -> None:
        if self.dialog is not None:
            self.dialog.shut_down()
        for action in self._actions:
            self._iface.removePluginMenu(MENU, action)
            self._iface.removeToolBarIcon(action)
            action.deleteLater()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider("blowdown")
        QCoreApplication.removeTranslator(self._translator)

    def open_dialog(self) -> None:
        if problem := requirements.load_engine():
            self._iface.messageBar().pushCritical("Blowdown", problem)
            return
        if self.dialog is None:
            from .ui.dialog import Dialog

            self.dialog = Dialog(self._iface)
        self.dialog.show()
        self.dialog.raise_()
        self.dialog.activateWindow()

    def _open_form(self, find: bool) -> None:
        """Open the form, and start finding blowdowns or else choosing the owners' parcels."""
        self.open_dialog()
        if self.dialog is not None and not self.dialog.worker.is_busy:
            self.dialog.pages.setCurrentWidget(self.dialog.input_page)
            (self.dialog.form.find_blowdowns if find else self.dialog.form.guess_parcels)()

    def _add_action(self, text: str, slot: Callable[[], None]) -> QAction:
        action = QAction(text, self._iface.mainWindow())
        action.triggered.connect(lambda: slot())
        self._iface.addPluginToMenu(MENU, action)
        self._actions.append(action)
        return action
