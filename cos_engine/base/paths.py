"""What Windows demands of a file: a name and a length that it takes, and that nobody holds it."""

from __future__ import annotations

import errno
import os
import re
import shutil
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from .messages import tr

T = TypeVar("T")
ON_WINDOWS = os.name == "nt"
LONGEST_PATH = 259  # characters
UNLIMITED = "\\\\?\\"  # Windows takes a path of any length that begins so
WAIT_SECONDS = 2.0  # for a virus scanner or an indexer, which opens each new file
_ROOM = 44  # characters that a draft's folders and a companion's ending may add to a path
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\.|$)", re.I)


def real_path(path: Path | str) -> str:
    """Follow a path's links, unless its drive cannot tell them, as some in a network cannot."""
    try:
        return os.path.realpath(path)
    except OSError:
        return os.path.abspath(path)


def with_room(path: Path | str) -> Path:
    """Spell an absolute path so that Windows also takes the longer paths of its drafts."""
    text = str(path)
    if ON_WINDOWS and len(text) + _ROOM > LONGEST_PATH and not text.startswith(UNLIMITED):
        text = UNLIMITED + (f"UNC{text[1:]}" if text.startswith("\\\\") else text)
    return Path(text)


def plainly_spelt(text: str) -> str:
    """Spell the paths in a text as they were before `with_room`."""
    return text.replace(f"{UNLIMITED}UNC", "\\").replace(UNLIMITED, "")


def windows_objection(path: Path) -> str:
    """Say why Windows would refuse a path, or write to another file than it names; else ""."""
    name = path.name
    if device := _DEVICE.match(name):
        return tr("Windows keeps the name “{name}” for itself. Choose another.", name=device[1])
    if re.search(r'[<>:"|?*\x00-\x1f]|[. ]$', name):
        return tr(
            "On Windows, a name cannot end in a dot or a space, or hold any of {signs}.",
            signs='< > : " | ? *',
        )
    if len(full := real_path(path)) > LONGEST_PATH and not full.startswith(UNLIMITED):
        return tr(
            "Its full path has {count} characters, and Windows takes {most}. "
            "Choose a shorter name or folder.",
            count=len(full),
            most=LONGEST_PATH,
        )
    return ""


def safe_stem(name: str, folder: Path) -> str:
    """Make of any text a file's name, without its ending, that every system takes in a folder.

    >>> [safe_stem(name, Path("/")) for name in ('../Huber: "Alm"?', "con. 1", "...")]
    ['Huber Alm', '_con. 1', '_']
    """
    shown = "".join(sign if sign.isprintable() else " " for sign in name)
    stem = " ".join(re.sub(r'[<>:"|?*/\\]', " ", shown).split()).lstrip(". ")
    most = max(min(80, LONGEST_PATH - 12 - len(real_path(folder))), 8)
    stem = stem[:most].encode()[:200].decode(errors="ignore").rstrip(". ")
    return f"_{stem}" if not stem or _DEVICE.match(stem) else stem


def patiently(step: Callable[..., T], *arguments: Any, seconds: float = WAIT_SECONDS) -> T:
    """Take a step, and on Windows try it again for a while if another program holds its file."""
    end = time.monotonic() + seconds
    while True:
        try:
            return step(*arguments)
        except OSError as error:
            # A folder is not empty while a file that was deleted in it is still open.
            may_pass = ON_WINDOWS and error.errno in (errno.EACCES, errno.ENOTEMPTY)
            if not may_pass or time.monotonic() >= end:
                raise
        time.sleep(0.05)


def is_held_open(path: Path, seconds: float = 0) -> bool:
    """Tell whether a program keeps a file from being renamed, as any reader does on Windows."""
    try:
        patiently(os.replace, path, path, seconds=seconds)
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def remove_folder(folder: Path) -> None:
    """Remove a folder with all that is in it, or leave it if a file there stays open."""
    traceback.clear_frames(sys.exc_info()[2])  # the calls that an error has ended hold their files
    with suppress(OSError):
        patiently(shutil.rmtree, folder)


@contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Path]:
    """Yield a temporary folder. Python's own would fail the work if a file in it is still open."""
    folder = Path(tempfile.mkdtemp(prefix="blowdown-", dir=parent))
    try:
        yield folder
    finally:
        remove_folder(folder)
