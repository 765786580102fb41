"""What the engine raises, and writing a file so that a failure leaves it as it was."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of ``path`` if all goes well."""
    unfinished = path.with_name(path.name + ".part")
    try:
        yield unfinished
        os.replace(unfinished, path)
    except OSError as error:
        raise not_written(path, error.strerror or error) from error
    finally:
        if unfinished.is_file():
            unfinished.unlink()


def not_written(path: object, reason: object) -> BlowdownError:
    return refusal("“{path}” could not be written: {reason}", path=path, reason=reason)
