"""Gives each owner's PDF a safe name in a folder, and sets those of earlier runs aside."""

from __future__ import annotations

import datetime
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...cos_engine.frontend import not_written, replacing, safe_stem
from ...layers.language import tr, unused_name
from ...layers.write.outcome import Outcome
from .content import owners

CREATOR = "Blowdown, for one owner"  # in a PDF's metadata, by which a later run knows it


@contextmanager
def replacing_statements(folder: Path, run: Outcome) -> Iterator[dict[int, Path]]:
    """Yield a draft for each owner's PDF, and put all in place if the block ends well.

    The statements that were in the folder move to a subfolder, as they may have been signed. The
    user's other files stay as they are.
    """
    names, is_new = owners(run), not folder.exists()
    try:
        folder.mkdir(exist_ok=True)
        present = sorted(folder.iterdir())
    except OSError as error:
        raise not_written(folder, error) from error
    try:
        stale = list(filter(_is_statement, present))
        earlier = {_folded(each.name): each for each in stale}
        taken, files = {_folded(each.name) for each in present if each not in stale}, {}
        for group, name in names.items():
            stem = unused_name(safe_stem(name, folder), lambda it: _folded(f"{it}.pdf") in taken)
            taken.add(key := _folded(f"{stem}.pdf"))
            files[group] = earlier[key].name if key in earlier else f"{stem}.pdf"
        with replacing(folder / next(iter(files.values())), stale) as draft:
            yield {group: draft.with_name(name) for group, name in files.items()}
            if stale:
                title = tr("Replaced on {date}", date=datetime.date.today().isoformat())
                aside = draft.with_name(unused_name(title, lambda it: _folded(it) in taken))
                aside.mkdir()
                for each in stale:
                    shutil.copyfile(each, aside / each.name)
    finally:
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # if it has stayed empty


def _folded(name: str) -> str:
    """Spell a name so that those are equal which some file system takes for one."""
    return unicodedata.normalize("NFC", name).upper().casefold()


def _is_statement(path: Path) -> bool:
    with suppress(OSError):
        if path.suffix.lower() == ".pdf" and path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                start = file.read(16384)
            return any(CREATOR.encode(code) in start for code in ("utf-16-be", "ascii"))
    return False
