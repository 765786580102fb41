"""Files that are held open, odd names, long paths and network folders. See `make test-windows`."""

import os
import stat
import string
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from blowdown.cos_engine import BlowdownError, Cancelled, Model
from blowdown.cos_engine.base import paths
from blowdown.cos_engine.base.drafts import not_written, replacing

on_windows = pytest.mark.skipif(os.name != "nt", reason="needs Windows, or Wine")
PARTS = ("o.shp", "o.dbf", "o.prj")


def contents(folder):
    return {path.name: path.is_file() and path.read_text() for path in folder.iterdir()}


def write(main, text, names=(), meanwhile=lambda draft: None):
    with replacing(main, [main.with_suffix(".qix")]) as draft:
        for name in names or [main.name]:
            draft.with_name(name).write_text(text)
        meanwhile(draft)


def refusal(*arguments):
    with pytest.raises(BlowdownError) as error:
        write(*arguments)
    return str(error.value)


def scan(path):
    """Hold a file open for a moment, as a virus scanner does."""
    threading.Timer(0.3, path.open().close).start()


@pytest.fixture
def shapefile(tmp_path):
    write(tmp_path / "o.shp", "old", [*PARTS, "o.qix"])
    return tmp_path / "o.shp"


@on_windows
def test_an_open_workbook_stays_until_it_is_closed(tmp_path):
    write(path := tmp_path / "loss.xlsx", "old")
    with path.open():
        assert paths.is_held_open(path)
        assert "loss.xlsx” could not be written: It is open" in refusal(path, "new")
    assert contents(tmp_path) == {"loss.xlsx": "old"} and not paths.is_held_open(path)
    write(path, "new")
    assert contents(tmp_path) == {"loss.xlsx": "new"}


@on_windows
@pytest.mark.parametrize("part", ["o.shp", "o.dbf", "o.qix"])
def test_a_shapefile_with_one_open_part_is_put_back_whole(shapefile, part):
    before = contents(shapefile.parent)
    with shapefile.with_name(part).open():
        assert f"{part}” could not be written: It is open" in refusal(shapefile, "new", PARTS)
    assert contents(shapefile.parent) == before


@on_windows
@pytest.mark.parametrize("part", [*PARTS, "../o.dbf"])
def test_a_virus_scanner_is_waited_for(shapefile, part):
    shapefile.with_suffix(".prj").write_text("new")  # so its draft is removed, and not moved
    write(shapefile, "new", PARTS, lambda draft: scan(draft.parent / part))
    assert contents(shapefile.parent) == dict.fromkeys(PARTS, "new")


@on_windows
def test_old_files_that_cannot_be_put_back_are_kept_and_named(shapefile):
    def seize(file):
        end = time.monotonic() + 30
        while not file.exists() and time.monotonic() < end:
            time.sleep(0.02)
        held.enter_context(file.open())

    def meanwhile(draft):
        held.enter_context(draft.open())
        threading.Thread(target=seize, args=[draft.parent / "former" / "o.shp"]).start()

    with ExitStack() as held:
        message = refusal(shapefile, "new", PARTS, meanwhile)
    (former,) = shapefile.parent.glob(".blowdown-*/former")
    assert f"back from “{former}”" in message and contents(former) == {"o.shp": "old"}
    assert {each.read_text() for each in shapefile.parent.glob("o.*")} == {"old"}
    write(shapefile, "new", PARTS)
    assert contents(shapefile.parent) == dict.fromkeys(PARTS, "new")


@on_windows
@pytest.mark.parametrize("part", ["o.shp", "o.dbf", "o.qix"])
def test_a_read_only_part_is_not_replaced(shapefile, part):
    before = contents(shapefile.parent)
    shapefile.with_name(part).chmod(stat.S_IREAD)
    assert "read-only" in refusal(shapefile, "new", PARTS)
    assert contents(shapefile.parent) == before


@on_windows
def test_an_open_scratch_file_fails_no_work(tmp_path):
    with ExitStack() as held, paths.scratch_folder(tmp_path) as folder:
        held.enter_context((folder / "mask.tif").open("w"))


@on_windows
def test_a_cancel_leaves_no_draft_that_the_writer_had_open(tmp_path):
    def cancelled(path):
        file = path.open("w")  # as GDAL's datasets, it is closed only when nothing refers to it
        raise Cancelled(file.name)

    with pytest.raises(Cancelled), replacing(tmp_path / "map.tif") as draft:
        cancelled(draft)
    with pytest.raises(Cancelled), paths.scratch_folder(tmp_path) as folder:
        cancelled(folder / "mask.tif")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("name", ["CON", "aux.xlsx", "Com1.tar.gz", "LPT² .csv", "prn.pdf"])
def test_the_names_of_devices_are_known(name):
    assert "for itself" in paths.windows_objection(Path(name))


@pytest.mark.parametrize("name", ["conifers.csv", "COM10.pdf", "my.aux", " Föhn, 1 (b).xlsx"])
def test_names_that_only_resemble_them_pass(name):
    assert paths.windows_objection(Path(name)) == ""


@on_windows
def test_a_name_that_windows_would_misread_harms_no_other_file(tmp_path):
    write(tmp_path / "loss", "old")
    for name in ("NUL", "nul.xlsx", "loss.", "loss ", *(f"loss{it}1.csv" for it in '<>:"|?*\t')):
        assert "Windows" in refusal(tmp_path / name, "new"), name
    assert contents(tmp_path) == {"loss": "old"}


@on_windows
def test_a_name_in_another_case_is_the_same_file(shapefile):
    other = shapefile.with_name("O.SHP")
    assert paths.real_path(other) == paths.real_path(shapefile)
    write(other, "new", [name.upper() for name in PARTS])
    assert contents(shapefile.parent) == dict.fromkeys(PARTS, "new")


@on_windows
def test_the_longest_path_is_written_and_a_longer_one_refused(model, tmp_path):
    """Wine has no limit of its own, so this looks at how the draft is spelt."""
    (folder := tmp_path / ("x" * (251 - len(str(tmp_path))))).mkdir()
    path = folder / "m.json"
    assert len(str(path)) == 259
    with replacing(path) as draft:
        assert str(draft).startswith("\\\\?\\") and f"“{path}”" in str(not_written(draft, ""))
        model.save(draft)  # which makes a draft of the draft, as in the toolbox
    assert Model.load(path) and list(folder.iterdir()) == [path]
    assert "has 260 characters" in refusal(folder / "m2.json", "new")


@on_windows
@pytest.mark.skipif("WINEPREFIX" not in os.environ, reason="makes a share as Wine knows them")
def test_a_network_folder_is_written_to():
    (server := Path(f"Z:{os.environ['WINEPREFIX']}/dosdevices/unc/office")).mkdir(0o777, True, True)
    with tempfile.TemporaryDirectory(dir=server) as local:
        share = Path(rf"\\office\{Path(local).name}")
        for text in ("old", "new"):
            write(share / "o.shp", text, PARTS)
        assert contents(Path(local)) == dict.fromkeys(PARTS, "new")
        spelt = paths.with_room(long := share / ("x" * 230))
        spelt.write_text("long")
        assert spelt != long and long.read_text() == "long"
        assert paths.plainly_spelt(str(spelt)) == str(long)
    assert "not connected" in refusal(share / "o.shp", "new")


@on_windows
def test_a_drive_that_is_not_there_is_named():
    letter = next(it for it in string.ascii_uppercase[3:] if not os.path.exists(f"{it}:\\"))
    assert "not connected" in refusal(Path(f"{letter}:\\loss.xlsx"), "new")


def test_a_folder_that_goes_during_the_writing_is_named(tmp_path):
    (folder := tmp_path / "stick").mkdir()
    message = refusal(folder / "loss.xlsx", "new", (), lambda _: paths.remove_folder(folder))
    assert "not connected" in message
