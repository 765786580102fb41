"""What `desktop.in_window` runs inside QGIS for the tests."""

import contextlib
import sys
from pathlib import Path


def main(user, what, *arguments):
    return globals()[what](user, *arguments)


def tests(user, packages, *options):
    """The names of the files that passed. A run that breaks off passes none."""
    sys.path.append(packages)
    import pytest

    passed, failed = set(), set()

    class Plugin:
        def pytest_configure(self, config):
            config.user = user

        def pytest_runtest_logreport(self, report):
            (failed if report.failed else passed).add(Path(report.fspath).name)

    options += ("-v", "--tb=short", "--capture=no", "-p", "no:cacheprovider")
    with open("pytest.log", "w", 1, "utf-8") as log, contextlib.redirect_stdout(log):
        ended = pytest.main(list(options), [Plugin()])
    is_whole = ended == (pytest.ExitCode.TESTS_FAILED if failed else pytest.ExitCode.OK)
    return sorted(passed - failed) if is_whole else []


def example(user):
    """The main job, and what the window then shows."""
    loaded_early = sorted(
        {"scipy", "shapely", "matplotlib", "blowdown.cos_engine"} & set(sys.modules)
    )
    dialog = user.open_dialog()
    for button in (dialog.example_button, dialog.run_button):
        user.click(button)
        user.wait_for(dialog)
    user.type(dialog.form.plot_radius, "12.6")
    return {
        "radius": dialog.form.settings.plot_radius,
        "loaded early": loaded_early,
        "from": str(Path(sys.modules["blowdown"].__file__).resolve().parent),
        "total": dialog.results.total.text(),
        "interval": dialog.results.interval.text(),
        "run": dialog.run_button.text(),
        "style": dialog.form.polygons.styleManager().currentStyle(),
    }


def without_packages(user):
    """What is said where each package is missing, as Python sees a missing package."""
    said = {}
    for package in ("scipy", "shapely"):
        sys.modules[package] = None
        assert user.open_dialog() is None
        said[package] = user.iface.messageBar().currentItem().text()
        del sys.modules[package]
    sys.modules["matplotlib"] = sys.modules["cmdstanpy"] = None
    streams, sys.stdout, sys.stderr = (sys.stdout, sys.stderr), None, None
    said["total"] = example(user)["total"]
    dialog = user.open_dialog()
    user.click(dialog.results.report_button)
    said["matplotlib"] = dialog.message.text()
    dialog.form.sampler.setCurrentIndex(1)
    user.click(dialog.run_button)
    user.wait_for(dialog)
    said["cmdstanpy"] = dialog.message.text()
    sys.stdout, sys.stderr = streams
    return said


def without_processing(user):
    """What `without_packages` gives, and what an entry that needs Processing says."""
    from qgis.PyQt.QtCore import QTimer
    from qgis.PyQt.QtWidgets import QApplication

    about_packages, said = without_packages(user), []

    def read():
        said.append(QApplication.activeModalWidget().text())
        QApplication.activeModalWidget().accept()

    user.click(user.open_dialog().statistics)
    action = user.open_dialog().tools_button.menu().actions()[0]
    QTimer.singleShot(0, read)
    action.trigger()
    return about_packages, said
