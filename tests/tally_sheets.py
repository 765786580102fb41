"""Fills in the planner's tally sheet as a crew would, in the file itself."""

import zipfile
from xml.etree import ElementTree

from blowdown.jobs.crew.tally import ROWS

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
SHEET = "xl/worksheets/sheet1.xml"
TREES = [("Fichte", 40, 25)] * 7 + [("Bu", 30, 20)]
VOLUME = 372.5  # of those on a plot of 10 m: the sum of d² h, over 800


def filled(empty, path, plots):
    """Copy a sheet, with the trees of some plots, which are given by their places."""
    with zipfile.ZipFile(empty) as before, zipfile.ZipFile(path, "w") as after:
        sheet = ElementTree.fromstring(before.read(SHEET))
        rows = list(sheet.iter(f"{MAIN}row"))[1:]
        for place, trees in plots.items():
            for at, tree in enumerate(trees):
                row = rows[place * ROWS + at]
                cells = [*zip("CDE", tree), *[("G", "2026-03-09")] * (at == 0)]
                for position, (letter, value) in enumerate(cells, 2):
                    cell = ElementTree.Element(f"{MAIN}c", r=letter + row.get("r"))
                    cell.set("t", "str" if isinstance(value, str) else "n")
                    ElementTree.SubElement(cell, f"{MAIN}v").text = str(value)
                    row.insert(position, cell)
        for name in before.namelist():
            after.writestr(
                name, ElementTree.tostring(sheet) if name == SHEET else before.read(name)
            )
    return str(path)
