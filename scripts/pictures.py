"""Makes docs/pictures by using the plugin on its example, in a real QGIS window."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def main(user: Any, folder: str, report: str) -> None:
    """Go through the example inside QGIS, photograph each step, and save the report."""
    from qgis.core import QgsProject
    from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
    from qgis.PyQt.QtGui import QDesktopServices
    from qgis.PyQt.QtWidgets import QDialog, QDockWidget

    class NoBrowser(QObject):
        @pyqtSlot(QUrl)
        def open(self, url: QUrl) -> None:
            """Open nothing, since the report is photographed afterwards."""

    pictures, canvas, browser = Path(folder), user.iface.mapCanvas(), NoBrowser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    user.window.findChild(QDockWidget, "Browser").hide()
    dialog = user.open_dialog()
    user.click(dialog.example_button)
    user.wait_for(dialog)
    dialog.move(790, 150)
    user.photograph(pictures / "dialog.png", dialog)
    form = dialog.form
    form.title.setText("Example storm")
    for name in ("fell", "value"):
        fold = getattr(form, f"{name}_options")
        fold.setCollapsed(False)
        user.photograph(pictures / f"{name}.png", fold)
        fold.setCollapsed(True)
    user.click(dialog.run_button)
    user.wait_for(dialog)
    canvas.zoomByFactor(0.95)
    user.wait_for(dialog)
    user.photograph(pictures / "window.png")

    form.guess_parcels()
    dialog.pages.setCurrentWidget(dialog.input_page)
    form.owners_options.setCollapsed(False)
    user.photograph(pictures / "owners.png", form.owners_options)
    user.click(dialog.run_button)
    user.wait_for(dialog)
    statements = Path(report).with_suffix(".pdf")
    user.save_as(dialog.results.statements_button, statements)
    user.wait_for(dialog)
    first_page = ["pdftoppm", "-png", "-r", "80", "-singlefile"]
    subprocess.run([*first_page, statements, pictures / "statement"], check=True)
    user.save_as(dialog.results.report_button, Path(report))
    user.wait_for(dialog)
    form.layers.use("loads", QgsProject.instance().mapLayersByName("Load book")[0])
    user.click(dialog.run_button)
    user.wait_for(dialog)
    user.photograph(pictures / "salvage.png", dialog)
    for name in ("parcels", "loads"):
        form.layers.use(name, None)
    form.finished_field.setCurrentIndex(0)
    form.damage_field.setCurrentIndex(0)  # or no number of plots would reach the goal
    user.click(dialog.run_button)
    user.wait_for(dialog)
    user.click(dialog.results.plan_button)
    planner = dialog.findChild(QDialog)
    user.wait_for(planner)
    user.type(planner.goal, "3")
    user.photograph(pictures / "planner.png", planner)
    user.click(planner.close_button)
    QDesktopServices.unsetUrlHandler("file")


def _photograph_page(page: Path, picture: Path) -> None:
    command = ["chromium", "--headless", "--disable-gpu", "--hide-scrollbars", "--no-first-run"]
    command += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    command += ["--no-sandbox"] * (os.geteuid() == 0)
    command += [f"--user-data-dir={page.parent / 'browser'}", "--window-size=1280,768"]
    subprocess.run(
        [*command, f"--screenshot={picture}", page.as_uri()], check=True, capture_output=True
    )


if __name__ == "__main__":
    from PIL import Image  # comes with matplotlib

    from . import desktop
    from .checkout import ROOT

    target = ROOT / "docs" / "pictures"
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        desktop.make_profile(work)
        desktop.in_window(work, Path(__file__), target, work / "report.html")
        _photograph_page(work / "report.html", target / "report.png")
    for file in target.glob("*.png"):  # a third of the size
        Image.open(file).convert("RGB").quantize(256, kmeans=2).save(file, optimize=True)
