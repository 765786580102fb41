"""The guide that ships with the plugin, in a window."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QImage, QTextDocument
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ...layers.language import tr
from .widgets import FOLDER

DOCS = FOLDER.parent / "docs"
PICTURE_WIDTH = 720


class Guide(QDialog):
    """A window that shows the guide, and follows its links to the other pages."""

    def __init__(self, parent: QWidget) -> None:
        """Open the guide in the user's language, as plain text where Qt is too old for Markdown."""
        super().__init__(parent, windowTitle=tr("Blowdown's guide"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.pages = _Pages(openExternalLinks=True, searchPaths=[str(DOCS)])
        self.pages.document().setDocumentMargin(16)
        translated = DOCS / f"guide.{tr('en')}.md"
        guide = translated if translated.exists() else DOCS / "guide.md"
        if hasattr(self.pages, "setMarkdown"):  # from Qt 5.14
            self.pages.setSource(QUrl.fromLocalFile(str(guide)))
        else:
            self.pages.setPlainText(guide.read_text("utf-8"))
        buttons, column = QDialogButtonBox(), QVBoxLayout(self)
        back = buttons.addButton(tr("Back"), QDialogButtonBox.ButtonRole.ResetRole)
        back.setEnabled(False)
        back.clicked.connect(self.pages.backward)
        self.pages.backwardAvailable.connect(back.setEnabled)
        buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        column.addWidget(self.pages)
        column.addWidget(buttons)
        self.resize(
            PICTURE_WIDTH + 90, min(760, QApplication.primaryScreen().availableSize().height() - 80)
        )


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl) -> Any:
        """Load a picture no wider than the window, which Markdown cannot ask for."""
        if QTextDocument.ResourceType(kind) != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        picture = QImage(str(DOCS / "pictures" / name.fileName()))
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        width = round(min(picture.width(), PICTURE_WIDTH) * self.devicePixelRatioF())
        return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
