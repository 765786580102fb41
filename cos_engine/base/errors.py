"""What the engine raises."""

from __future__ import annotations

from .messages import tr


class BlowdownError(Exception):
    """The work cannot be done. The message says what is wrong and what to do about it.

    ``subject`` is the input at fault, "heights", "plots" or "blowdowns", so that a front end
    can name the layer. ``details`` holds what only an expert wants to read.
    """

    def __init__(self, message: str, *, subject: str = "", details: str = "") -> None:
        super().__init__(message)
        self.subject = subject
        self.details = details


class Cancelled(Exception):
    """Raise this from a progress callback to stop the work."""


def refusal(
    text: str, /, *, subject: str = "", details: str = "", **values: object
) -> BlowdownError:
    """Make the error from a text as `tr` takes it."""
    return BlowdownError(tr(text, **values), subject=subject, details=details)
