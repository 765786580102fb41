"""Prints the statements into one PDF, and into one for each owner. Use it on the main thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QFile, QIODevice, QMarginsF
from qgis.PyQt.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from ...cos_engine.frontend import not_written, replacing
from ...layers.language import tr
from ...layers.threads import Steps
from ...layers.write.outcome import Outcome
from . import template
from .blocks import DPI
from .content import Content, owners
from .folder import CREATOR
from .maps import Backdrop
from .paper import Page, Paper


def write(
    path: Path | None,
    run: Outcome,
    each: Mapping[int, Path] | None = None,
    template_file: str = "",
) -> Steps:
    """Print all statements to ``path``, and each to its own file, a page per step.

    If this is closed early, ``path`` stays as it was.
    """
    names = owners(run)
    with ExitStack() as whole:
        paper = whole.enter_context(_paper(template_file))
        content = Content(run, Backdrop(run.fitted.frame), paper.style, paper.room)
        printers = []
        if path:
            draft = whole.enter_context(replacing(Path(path)))
            printers.append(whole.enter_context(_pdf(draft, paper, tr("Statements"), "Blowdown")))
        for done, (group, name) in enumerate(names.items()):
            pages = paper.pages(content.words(group), partial(content.section, group=group))
            with ExitStack() as own:
                title = f"{tr('Statement of timber loss')}: {name[:200]}"
                further = (
                    [own.enter_context(_pdf(each[group], paper, title, CREATOR))] if each else []
                )
                for at, page in enumerate(pages):
                    yield (done + at / len(pages)) / len(names)
                    for print_page in (*printers, *further):
                        print_page(page)


def check(template_file: str) -> Steps:
    """Refuse a template that cannot be used, before any time is spent."""
    with _paper(template_file):
        yield 0


@contextmanager
def _paper(template_file: str) -> Iterator[Paper]:
    """Load a template into an empty project, so that its maps and tables can show no owner."""
    project = QgsProject()
    try:
        layout = template.load(project, template_file)
        project.layoutManager().addLayout(layout)
        template.check_pictures(layout, template_file)
        yield Paper(layout)
    finally:
        sip.delete(project)


@contextmanager
def _pdf(path: Path, paper: Paper, title: str, creator: str) -> Iterator[Callable[[Page], None]]:
    """Yield a function that adds a page to a new PDF."""
    file = QFile(str(path))
    if not file.open(QIODevice.OpenModeFlag.WriteOnly):
        raise not_written(path, file.errorString())
    writer, painter = QPdfWriter(file), QPainter()
    writer.setResolution(DPI)
    writer.setTitle(title)
    writer.setCreator(creator)

    def add(page: Page) -> None:
        size = QPageSize(paper.size(page), QPageSize.Unit.Millimeter)
        writer.setPageLayout(QPageLayout(size, QPageLayout.Orientation.Portrait, QMarginsF()))
        if not (writer.newPage() if painter.isActive() else painter.begin(writer)):
            raise not_written(path, file.errorString())
        paper.draw(painter, page)

    try:
        yield add
        painter.end()
        if not file.flush() or file.error() != QFile.FileError.NoError:
            raise not_written(path, file.errorString())
    finally:
        if painter.isActive():
            painter.end()
        file.close()
