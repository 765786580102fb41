"""Is every file the old one or the new one, whole, after a killed process or a full disk?

``python -m studies.accidents [ROUNDS [CASE ...]]``, on Linux. Each write goes over earlier files,
in a process of its own. That is killed before each step that it takes on the disk, after random
times, and in the middle of a write that passes a random size. Then the disk fills at random sizes:
a tmpfs where one can be mounted, and a limit on the size of files everywhere.

Four rounds make 622 attempts on 24 kinds of output. The 91 that succeeded left the new file, the
152 that were refused the old one, and 367 that were killed one or the other. Twelve were killed
between the renamings of a shapefile or MapInfo file, and left the old parts set aside.
"""

from __future__ import annotations

import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsProcessingException, QgsVectorLayer

from blowdown.cos_engine import BlowdownError
from blowdown.scripts import headless
from blowdown.scripts.checkout import ROOT

sys.path.append(str(ROOT / "tests"))
scene, writing = import_module("qgis_scene"), import_module("qgis_writing")

Write = Callable[[Path, bool], object]  # into a folder, the new version or the old one
SAVED, REFUSED, FAILED, KILLED = "saved", "refused", "failed", "killed"
ENDS = {".html": b"</html>", ".pdf": b"%%EOF", ".json": b"}"}  # of files that hold their date
FORMATS = ("gpkg", "sqlite", "shp", "csv", "geojson", "geojsonl", "tab", "gml", "kml", "fgb", "ods")
STEPS = ("os.rename", "os.mkdir", "os.chmod", "shutil.rmtree")  # as Python's audit events


def cases(folder: Path, polygons: int) -> dict[str, tuple[str, Write]]:
    """Return each case's file and its write."""
    inputs = scene.clean_inputs(folder)
    boxes = [scene.box(20 + 9 * (at % 60), 20 + 9 * (at // 60), 4, 4) for at in range(polygons)]
    rows = [{"wkt": wkt, "owner": "AB"[at % 2], "area_id": at} for at, wkt in enumerate(boxes)]
    storms = [scene.memory(rows[:-3]), scene.memory(rows)]
    inputs["MODEL"] = scene.run("fit", **inputs, MODEL=str(folder / "m.json")).results["MODEL"]
    for side in (2, 3):
        (folder / f"tiles{side}").mkdir()
        scene.raster(folder / f"tiles{side}" / "a.tif", scene.HEIGHTS[:side])

    def output(algorithm: str, name: str, file: str, **more: Any) -> tuple[str, Write]:
        def write(folder: Path, is_new: bool) -> None:
            given = {**inputs, "BLOWDOWNS": storms[is_new], "LEVEL": 80 + 10 * is_new, **more}
            given.update(DESCRIPTION=str(is_new), COUNT=2 + is_new)
            given.update(FOLDER=str(folder.parent / f"tiles{2 + is_new}"))
            scene.run(algorithm, **{**given, name: str(folder / file)})

        return file, write

    def tables(folder: Path, is_new: bool) -> None:
        path = folder / "all.gpkg"
        if not is_new:
            scene.saved(storms[0], path)
        both = {name: f"{path}|layername={name}" for name in ("OUTPUT", "TOTALS")}
        scene.run("predict", **{**inputs, "BLOWDOWNS": storms[is_new], **both})

    def onto(file: str, folder: Path, is_new: bool) -> None:
        layer = QgsVectorLayer(str(folder / file)) if is_new else None
        layer = scene.saved(storms[1], folder / file) if layer is None else layer
        outcome = writing.outcome_of(inputs, layer)
        if is_new:
            writing.write(layer, outcome)

    found = {name: output("predict", "OUTPUT", f"loss.{name}") for name in FORMATS}
    found["rerun-shp"] = output("predict", "OUTPUT", "loss.shp", BLOWDOWNS=storms[1])
    found["tables"] = ("all.gpkg", tables)
    for name in ("gpkg", "sqlite", "shp", "geojson"):
        found[f"onto-{name}"] = (f"storm.{name}", partial(onto, f"storm.{name}"))
    return {
        **found,
        "report": output("predict", "REPORT", "report.html"),
        "workbook": output("predict", "WORKBOOK", "loss.xlsx"),
        "statements": output("predict", "STATEMENTS", "owners.pdf"),
        "model": output("fit", "MODEL", "model.json"),
        "gpx": output("planplots", "GPX", "plots.gpx"),
        "map": output("map", "OUTPUT", "stock.tif", CELL_SIZE=15),
        "mosaic": output("mosaic", "OUTPUT", "all.vrt"),
    }


def content(path: Path) -> object:
    """Return what a reader who may not write finds in a file."""
    if not path.exists():
        return None
    if path.suffix in (".gpx", ".vrt", ".csv"):
        return path.read_bytes()
    if path.suffix in ENDS:
        return path.read_bytes().rstrip().endswith(ENDS[path.suffix])
    if path.suffix == ".xlsx":
        return zipfile.is_zipfile(path) and zipfile.ZipFile(path).testzip() is None
    if (dataset := gdal.OpenEx(str(path))) is None:
        return "unreadable"
    if dataset.RasterCount:
        return dataset.ReadRaster()
    layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
    return {each.GetName(): (len(each), _rows(each)) for each in layers}


def _rows(layer: Any) -> list[str]:
    """Read a layer's rows as a map does, through any spatial index."""
    if layer.GetGeomType() != ogr.wkbNone:
        layer.SetSpatialFilterRect(-1e7, -1e7, scene.LEFT + 555, 1e7)
    return sorted(row.ExportToJson() for row in layer)


def attempt(write: Callable[[], object], prepare: Callable[[], object], seconds: float = 0) -> str:
    """Write in a child process, which is killed after so many seconds if any are given."""
    if not (child := os.fork()):
        code = 0
        try:
            signal.alarm(60)
            prepare()
            write()
        except (BlowdownError, QgsProcessingException) as error:
            code = 2 if "Traceback" in str(error) else 1
        except BaseException:
            traceback.print_exc()
            code = 2
        os._exit(code)
    if seconds:
        time.sleep(seconds)
        os.kill(child, signal.SIGKILL)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    is_killed = -code in (signal.SIGKILL, signal.SIGXFSZ)
    return KILLED if is_killed else {0: SAVED, 1: REFUSED}.get(code, FAILED)


def die_at_step(last: int) -> None:
    steps = count()

    def hook(event: str, _: object) -> None:
        if event in STEPS and next(steps) == last:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(hook)


def limit_files(size: int, is_deadly: bool) -> None:
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL if is_deadly else signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def fill_disk(folder: Path, room: int) -> None:
    (folder / "filler").write_bytes(bytes(max(shutil.disk_usage(folder).free - room, 0)))


@contextmanager
def small_disk(folder: Path) -> Iterator[bool]:
    """Mount a small file system on a folder, and tell whether this machine allows it."""
    command = ["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", str(folder)]
    is_mounted = not subprocess.run(command, capture_output=True).returncode
    try:
        yield is_mounted
    finally:
        if is_mounted:
            subprocess.run(["umount", "--lazy", str(folder)], check=True)


def outcomes(file: str, write: Write, disk: Path, is_small: bool, rounds: int) -> Counter[str]:
    """Count the attempts by how they ended and by what they left, as in "killed, old"."""
    kept, chance, found = disk.with_name("old"), random.Random(1), Counter[str]()
    shutil.rmtree(kept, ignore_errors=True)
    kept.mkdir()
    if file.endswith(".pdf"):  # drawing starts threads, which a child would wait for in vain
        attempt(partial(write, kept, False), int)
    else:
        write(kept, False)
    path = disk / min((it.name for it in kept.glob(f"{file}*")), key=len)

    def run(prepare: Callable[[], object] = int, seconds: float = 0) -> str:
        for each in list(disk.iterdir()):
            shutil.rmtree(each) if each.is_dir() else each.unlink()
        shutil.copytree(kept, disk, dirs_exist_ok=True)
        return attempt(partial(write, disk, True), prepare, seconds)

    def note(ending: str) -> str:
        (disk / "filler").unlink(missing_ok=True)
        now = content(path)
        is_same = path.exists() and path.read_bytes() == (kept / path.name).read_bytes()
        is_old = now == old and (is_same or old != new)
        left = "old" if is_old else "new" if now == new else "BROKEN"
        if now is None and any(disk.glob(f".blowdown-*/former/{path.name}")):
            left = "set aside"
        if ending == KILLED and left != "old":  # a later run must find its way
            left += " and STUCK" * (attempt(partial(write, disk, True), int) != SAVED)
            left += " and LITTERED" * any(disk.glob(".blowdown-*"))
        elif ending != KILLED:
            left += " and LITTERED" * any(disk.glob(".blowdown-*"))
        found[f"{ending}, {left}"] += 1
        return ending

    started = time.perf_counter()
    run()
    seconds, old, new = time.perf_counter() - started, content(kept / path.name), content(path)
    sizes = [each.stat().st_size for each in disk.iterdir()]
    for step in count():
        if note(run(partial(die_at_step, step))) != KILLED:
            break
    for at in range(rounds):
        note(run(seconds=seconds * chance.uniform(0.3, 1)))
        note(run(partial(limit_files, chance.randrange(max(sizes)), True)))
        # Every other time, only the last bytes find no room.
        lack = chance.randrange(max(sizes)) if at % 2 else 1 + chance.randrange(at * 20 + 1)
        note(run(partial(limit_files, max(max(sizes) - lack, 0), False)))
        if is_small:
            pages = sum(-(-size // 4096) for size in sizes)
            room = chance.randrange(2 * pages) if at % 2 else pages - 1 - at // 2 % 3
            note(run(partial(fill_disk, disk, 4096 * max(room, 0))))
    return found


def main(rounds: str = "20", *wanted: str) -> int:
    """Print each case's counts, and return the number of attempts that did harm."""
    headless.start()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    harmless = {"saved, new", "refused, old", "killed, old", "killed, new", "killed, set aside"}
    total = Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        (disk := Path(folder, "disk")).mkdir()
        with small_disk(disk) as is_small:
            if not is_small:
                print("No tmpfs can be mounted here, so only the size of files is limited.")
            for name, (file, write) in cases(Path(folder), 30 * int(rounds) + 30).items():
                if name in wanted or not wanted:
                    total += (found := outcomes(file, write, disk, is_small, int(rounds)))
                    print(f"{name:12} {dict(sorted(found.items()))}", flush=True)
    print(f"{sum(total.values())} attempts: {dict(sorted(total.items()))}")
    return sum(times for kind, times in total.items() if kind not in harmless)


if __name__ == "__main__":
    sys.exit(bool(main(*sys.argv[1:])))
