"""Translates texts, formats numbers by Qt's locale, and numbers names that are taken."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from pathlib import Path

try:
    from qgis.core import QgsApplication
    from qgis.PyQt.QtCore import QCoreApplication, QDate, QLocale, Qt, QTranslator
except ImportError:  # what needs only GDAL also runs without QGIS, in English
    QCoreApplication = None

CONTEXT = "Blowdown"  # one for all texts, those of the engine and of the .ui files included
FOLDER = Path(__file__).resolve().parent.parent / "i18n"


def install(locale: str = "") -> QTranslator:
    """Translate from now on, for as long as the returned object lives."""
    translator = QTranslator()
    if translator.load(f"blowdown_{locale or QgsApplication.locale()}", str(FOLDER)):
        QCoreApplication.installTranslator(translator)
    return translator


def translate(text: str) -> str:
    return QCoreApplication.translate(CONTEXT, text) if QCoreApplication else text


def tr(text: str, /, **values: object) -> str:
    """Translate a text, then fill in its ``{placeholders}``."""
    return translate(text).format(**values)


def tr_later(text: str) -> str:
    """Mark a text that is kept in English, and translated where it is shown."""
    return text


def unused_name(stem: str, is_taken: Callable[[str], object], mark: str = " ") -> str:
    """Return the stem, or else the first of "stem 2", "stem 3" and so on that is not taken."""
    names = (stem if number == 1 else f"{stem}{mark}{number}" for number in count(1))
    return next(name for name in names if not is_taken(name))


def format_number(value: float, decimals: int) -> str:
    """Format a number in the user's locale, with the thousands separators that QGIS leaves out."""
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.DefaultNumberOptions)
    return locale.toString(float(value), "f", decimals)


def format_date(iso: str) -> str:
    """Write a date with its month's name, in the language of the texts around it."""
    date = QDate.fromString(iso, Qt.DateFormat.ISODate)
    return QLocale(tr("en")).toString(date, tr("d MMMM yyyy"))
