"""The one way to write a file: as a draft beside it, which takes its place once it is whole."""

from __future__ import annotations

import errno
import filecmp
import os
import re
import shutil
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import BlowdownError, refusal
from .messages import tr
from .paths import (
    ON_WINDOWS,
    patiently,
    plainly_spelt,
    real_path,
    remove_folder,
    windows_objection,
    with_room,
)

_DRAFT_IN_PATH = re.compile(r"\.blowdown-[0-9a-f]{12}[/\\]")
_FORMER = "former"  # the folder among the drafts in which old files wait during an exchange
_HELD_OPEN = (5, 32, 33)  # Windows' codes for a denied access, a shared file and a locked one


class _NotPutBack(Exception):
    """An exchange of files failed, and so did its undoing."""


def not_written(path: object, reason: object) -> BlowdownError:
    """Make the error for a file that could not be written. It names the file, not its draft."""
    if isinstance(reason, OSError):
        is_held = reason.errno == errno.EBUSY or getattr(reason, "winerror", 0) in _HELD_OPEN
        if is_held or isinstance(reason, PermissionError):
            reason = tr(
                "It is open in QGIS or another program, or it or its folder is read-only. "
                "Close it, or choose another place."
            )
        else:
            reason = reason.strerror or reason
    message = tr("“{path}” could not be written: {reason}", path=path, reason=reason)
    return BlowdownError(plainly_spelt(_DRAFT_IN_PATH.sub("", message)))


def check_place(path: Path) -> None:
    """Refuse a path at which no file can be put, whatever is written."""
    if ON_WINDOWS and (objection := windows_objection(path)):
        raise not_written(path, objection)
    target = Path(real_path(path))
    if not os.path.isdir(target.parent):
        raise not_written(path, tr("Its folder does not exist, or its drive is not connected."))
    _check_replaceable(target, path)


@contextmanager
def replacing(
    path: Path, companions: Iterable[Path] = (), merge: Callable[[Path], bool] | None = None
) -> Iterator[Path]:
    """Yield the path of a draft, which takes the place of ``path`` if the block ends well.

    The draft has the file's own name, in a hidden folder beside it. All that is written into that
    folder is put in place, and those of the old file's ``companions`` that were not written anew
    are removed. A database may take in the draft by a transaction instead: ``merge`` gets the
    draft, and tells whether it did so. The folder of a killed process goes with the next attempt.
    """
    check_place(path)
    target = with_room(real_path(path))
    prefix = f".blowdown-{zlib.crc32(os.fsencode(target.name)):08x}"
    folder = target.with_name(prefix + os.urandom(2).hex())
    folders = [folder]
    try:
        folders += target.parent.glob(prefix + "????")
        _remove_drafts(folders, target)
        folder.mkdir()
        yield (main := folder / path.name)
        if not (merge and merge(main)):
            drafts = sorted(folder.iterdir(), key=lambda each: each == main)
            for draft in filter(Path.is_file, folder.rglob("*")):
                _save_to_disk(draft)
            places = {each: with_room(real_path(path.with_name(each.name))) for each in drafts}
            stale = [it for it in companions if main in places and folder / it.name not in places]
            stale = [with_room(Path(real_path(it.parent), it.name)) for it in stale]
            _exchange(places, list(filter(os.path.lexists, stale)), folder / _FORMER)
    except OSError as error:
        check_place(path)  # which has the plainer words for a drive that has gone
        raise not_written(path, error) from error
    except _NotPutBack as error:
        folders.clear()
        raise refusal(
            "“{path}” could neither be written nor be put back. Run again, or move its old files "
            "back from “{folder}”.",
            path=path,
            folder=plainly_spelt(str(folder / _FORMER)),
        ) from error
    finally:
        _remove_drafts(folders, target)


def _remove_drafts(folders: list[Path], target: Path) -> None:
    """Remove folders of drafts, but none that holds the only copy of the old file."""
    for folder in folders:
        if os.path.exists(target) or not os.path.exists(folder / _FORMER / target.name):
            remove_folder(folder)


def _check_replaceable(target: Path, name: Path) -> None:
    """Refuse a device or a read-only file, which a renaming would replace all the same."""
    if os.path.exists(target):
        may_write = os.access(target, os.W_OK, effective_ids=os.access in os.supports_effective_ids)
        if not (may_write and (os.path.isfile(target) or os.path.isdir(target))):
            raise not_written(name, PermissionError())


def _save_to_disk(draft: Path) -> None:
    """Flush a file, and fail if it cannot grow: then its writer may have lost the last bytes."""
    with patiently(lambda: draft.open("r+b", buffering=0)) as file:
        size = file.seek(0, os.SEEK_END)
        file.write(b"\n")
        file.truncate(size)
        os.fsync(file.fileno())


def _exchange(places: dict[Path, Path], stale: list[Path], former: Path) -> None:
    """Move each draft to its place, the main file last, and move all back if one move fails.

    If only one file differs from the old ones, a single renaming does it. Otherwise the main file
    is away until the others are in place, so that no mixture of old and new can be opened.
    """
    if not places:
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
    *others, main = places
    changed = [each for each in places if not (others and _are_equal(each, places[each]))]
    is_single = len(changed) == 1 and changed[0].is_file()
    changed = changed if is_single else [*(each for each in others if each in changed), main]
    old = [each for each in changed if places[each].exists()]
    for file in [places[each] for each in old] + stale:
        _check_replaceable(file, file)
    for draft in old:
        if places[draft].is_dir() != draft.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        _copy_permissions(places[draft], draft)
    leaving = stale if is_single else [*(places[each] for each in reversed(old)), *stale]
    moves = [(each, former / each.name) for each in leaving]
    moves += [(each, places[each]) for each in changed]
    if leaving:
        former.mkdir()
    for done, move in enumerate(moves):
        try:
            patiently(os.replace, *move)
        except OSError as error:
            _undo(moves[:done])
            raise not_written(move[0], error) from error


def _undo(moves: list[tuple[Path, Path]]) -> None:
    try:
        for source, destination in reversed(moves):
            patiently(os.replace, destination, source)
    except OSError as error:
        raise _NotPutBack from error


def _are_equal(draft: Path, file: Path) -> bool:
    return file.is_file() and patiently(filecmp.cmp, draft, file, False)


def _copy_permissions(file: Path, draft: Path) -> None:
    """Give a draft the file's group, owner and mode, as far as the user and the disk allow."""
    status = file.stat()
    with suppress(OSError, AttributeError):  # Windows has no owners of this kind
        os.chown(draft, -1, status.st_gid)
        os.chown(draft, status.st_uid, -1)
    with suppress(OSError):
        shutil.copymode(file, draft)
