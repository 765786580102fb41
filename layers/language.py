"""Translates texts and formats numbers by Qt's language and locale."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

CONTEXT = "Blowdown"  # one for all texts, those of the engine and of the .ui files included
FOLDER = Path(__file__).resolve().parent.parent / "i18n"


def install(locale: str = "") -> QTranslator:
    """Translate from now on, for as long as the returned object lives."""
    translator = QTranslator()
    if translator.load(f"blowdown_{locale or QgsApplication.locale()}", str(FOLDER)):
        QCoreApplication.installTranslator(translator)
    return translator


def translate(text: str) -> str:
    return QCoreApplication.translate(CONTEXT, text)


def tr(text: str, /, **values: object) -> str:
    """Translate a text, then fill in its ``{placeholders}``."""
    return translate(text).format(**values)


def tr_later(text: str) -> str:
    """Mark a text that is kept in English, and translated where it is shown."""
    return text


def format_number(value: float, decimals: int) -> str:
    """Format a number in the user's locale, with the thousands separators that QGIS leaves out."""
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.DefaultNumberOptions)
    return locale.toString(float(value), "f", decimals)
