"""Writing a file so that it is either whole or as it was."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import BlowdownError
from .messages import tr


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of ``path`` if all goes well."""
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
    return BlowdownError(tr("“{path}” could not be written: {reason}", path=path, reason=reason))
