"""The questions that a run's warnings raise, each with the answers that one click can give."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton

from ..cos_engine.frontend import Message
from ..layers.language import tr_later, translate
from .form.saved_model import BORROWED_ERROR

Answer = tuple[str, str, Any]  # a button's text, and the option and value that it chooses

_MEASURES = [
    (tr_later("Logs under bark (harvest factor 0.8)"), "harvest_factor", 0.8),
    (tr_later("Standing volume (factor 1)"), "harvest_factor", 1.0),
]
# By the warning's code. The first that a run has is asked.
QUESTIONS: dict[str, tuple[str, list[Answer]]] = {
    "plots.other_sheets": (
        tr_later("Do the plots on the other sheets belong to this inventory?"),
        [(tr_later("Run again with all sheets"), "all_sheets", True)],
    ),
    "loads.other_sheets": (
        tr_later("Do the loads on the other sheets belong to this storm?"),
        [(tr_later("Run again with all sheets"), "all_load_sheets", True)],
    ),
    "assumed.standing_receipts": (tr_later("What do the loads and receipts measure?"), _MEASURES),
    "assumed.standing_prices": (tr_later("What are the prices paid for?"), _MEASURES),
    "model.borrowed": (
        "",
        [(tr_later("Run again with a shared error of 25%"), "shared_error", BORROWED_ERROR)],
    ),
}


class Offers:
    """Buttons that answer a question, by setting an option and running again."""

    def __init__(self, row: QHBoxLayout, run_with: Callable[[str, Any], None]) -> None:
        self._run_with, self._answers = run_with, list[Answer]()
        count = max(len(answers) for _, answers in QUESTIONS.values())
        self.buttons = [QPushButton(autoDefault=False) for _ in range(count)]
        for at, button in enumerate(self.buttons):
            row.insertWidget(row.count() - 1, button)
            button.clicked.connect(partial(self._answer, at))

    def show(self, warnings: Iterable[Message]) -> str:
        """Show the answers to the first question that these warnings raise, and return it."""
        codes = {each.code for each in warnings}
        question, self._answers = next((QUESTIONS[it] for it in QUESTIONS if it in codes), ("", []))
        for at, button in enumerate(self.buttons):
            button.setVisible(at < len(self._answers))
        for button, (text, _, _) in zip(self.buttons, self._answers):
            button.setText(translate(text))
        return translate(question) if question else ""

    def _answer(self, at: int, *_: object) -> None:
        self._run_with(*self._answers[at][1:])
