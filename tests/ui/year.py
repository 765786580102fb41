"""The guide's year of salvage, in a real window. QGIS is started anew for each of its steps."""

import csv
import subprocess
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices


class Viewer(QObject):
    @pyqtSlot(QUrl)
    def open(self, url):
        pass


def main(user, step, folder):
    viewer, folder, project = Viewer(), Path(folder), QgsProject.instance()
    QDesktopServices.setUrlHandler("file", viewer, "open")
    if (folder / "storm.qgz").exists():
        user.iface.addProject(str(folder / "storm.qgz"))
    dialog = user.open_dialog()
    globals()[step](user, dialog, folder)
    user.wait_for(dialog)
    for layer in project.mapLayers().values():
        assert not layer.isEditable() or layer.commitChanges()
    assert project.write()
    QDesktopServices.unsetUrlHandler("file")


def run(user, dialog):
    user.click(dialog.run_button)
    user.wait_for(dialog)
    assert dialog.message.text() == "" and not dialog.results.grave.isVisible()
    table = dialog.results.standing
    cells = [[table.item(row, at).text() for at in (0, 1)] for row in range(table.rowCount())]
    figures = {name: float(text.replace(",", "")) for name, text in cells}
    assert sum(figures.values()) == 2 * figures.get("Fallen (m³)", 0)
    return figures


def statements(user, dialog, path):
    user.save_as(dialog.results.statements_button, path)
    user.wait_until(path.exists)
    user.wait_for(dialog)
    return " ".join(subprocess.check_output(["pdftotext", path, "-"], text=True).split())


def book(folder, lots):
    """Write the office's book, with the example's loads of these lots."""
    _, *rows = csv.reader((folder / "loads.csv").read_text().splitlines())
    rows = [row for row in rows if row[2] in lots]
    lines = ["Abfuhr 2025", "Lieferschein;Datum;Los;Menge (fm)"]
    lines += [";".join(row).replace(".", ",") for row in rows]
    (folder / "book.csv").write_text("\n".join(lines), "cp1252")
    return round(sum(float(row[3]) for row in rows))


def first_estimate(user, dialog, folder):
    from blowdown.cos_engine.frontend import Progress
    from blowdown.jobs.example.storm import write_example

    dialog._example._show(write_example(folder, Progress()))
    assert QgsProject.instance().write(str(folder / "storm.qgz"))
    assert run(user, dialog) == {} and not dialog.results.edition.isVisible()
    assert "Edition 1." in statements(user, dialog, folder / "first.pdf")
    assert dialog.results.edition.text() == "Edition 1"


def weekly_loads(user, dialog, folder):
    form, results = dialog.form, dialog.results
    assert results.edition.text() == "Edition 1" and not results.grave.isVisible()
    total, polygons = results.total.text(), form.polygons
    polygons.dataProvider().deleteAttributes([polygons.fields().lookupField("finished")])
    polygons.updateFields()
    hauled = book(folder, ["Lot 1"])
    dialog.pages.setCurrentIndex(0)
    form.receipts_options.setCollapsed(False)
    user.save_as(form.load_files.menu().actions()[0], folder / "book.csv")
    chosen = form.settings
    assert chosen.load_fields == ["Menge (fm)", "Los", "Lieferschein", "Datum"]
    assert chosen.lot_field == "lot"
    assert not dialog.input_page.horizontalScrollBar().isVisible()
    assert run(user, dialog)["Hauled (m³ harvested)"] == hauled and results.total.text() == total
    assert results.edition.text().startswith("±0 m³ since edition 1 of ")

    hauled = book(folder, ["Lot 1", "Lot 2", "Lot 5"])
    user.wait_until(results.grave.isVisible, 10)
    assert "Out of date" in results.grave.toPlainText()
    assert run(user, dialog)["Hauled (m³ harvested)"] == hauled and results.total.text() == total

    user.click(results.mark_button)
    assert "Select the finished polygons" in dialog.message.text()
    polygons.selectByExpression("lot IN ('Lot 1', 'Lot 2')")
    for undo in (polygons.undoStack().undo, results.mark_button.click):
        user.click(results.mark_button)
        assert "finished: 6" in dialog.message.text() and results.grave.isVisible()
        undo()
        at = polygons.fields().lookupField("finished")
        assert at < 0 or not any(polygons.uniqueValues(at))
    user.click(results.mark_button)
    polygons.removeSelection()
    assert run(user, dialog)["Hauled (m³ harvested)"] == hauled
    states = [each["haul_state"] for each in polygons.getFeatures()]
    assert (states.count("finished"), states.count("started")) == (6, 2)
    assert polygons.styleManager().currentStyle() == "Blowdown: hauled and still lying"


def second_statement(user, dialog, folder):
    results = dialog.results
    assert not results.grave.isVisible() and results.history.isVisible()
    text = statements(user, dialog, folder / "second.pdf")
    assert "Edition 2; " in text and "since edition 1 of" in text
    assert results.edition.text().startswith("Edition 2; ")
    assert "Load book" in results.edition.text() and "Field plots" not in results.edition.text()
    assert "Edition 2; " in statements(user, dialog, folder / "again.pdf")
    for button, name in (
        (results.gpx_button, "next.gpx"),
        (results.report_button, "report.html"),
        (results.workbook_button, "workbook.xlsx"),
    ):
        user.save_as(button, folder / name)
        user.wait_until((folder / name).exists)
        user.wait_for(dialog)


def last_load(user, dialog, folder):
    assert "Out of date" in dialog.results.grave.toPlainText()
    dialog.form.polygons.selectByExpression("lot IN ('Lot 3', 'Lot 4')")
    user.click(dialog.results.mark_button)
    assert run(user, dialog)["Still lying (m³ harvested)"] > 0
    assert "since edition 2 of" in dialog.results.edition.text()
    assert "Edition 3; " in statements(user, dialog, folder / "third.pdf")
