"""QGIS's background threads have 512 kB of stack on macOS."""

import subprocess
import sys

from blowdown.scripts.checkout import ROOT

# The algorithm inverts a matrix first, which overflows such a stack whatever the engine does.
PROGRAM = """
import sys, tempfile, threading
from pathlib import Path
import numpy as np
from scripts import headless
headless.start()
sys.path.append("tests")
import qgis_scene as scene
from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext
from qgis.PyQt.QtCore import QThreadPool
from blowdown.toolbox.estimate import Estimate
from blowdown.ui.parts.task import Worker

def invert(*_):
    return len(np.linalg.inv(np.eye(400)))

class Hungry(Estimate):
    def work(self, call):
        invert()
        super().work(call)

def wait():
    while tasks.count():
        QgsApplication.processEvents()

tasks = QgsApplication.taskManager()
getattr(tasks, "threadPool", QThreadPool.globalInstance)().setStackSize(512 * 1024)
worker = Worker(None, print)
worker.in_background("", invert, print)
wait()
with tempfile.TemporaryDirectory() as folder:
    given = {**scene.clean_inputs(Path(folder)), "OUTPUT": "TEMPORARY_OUTPUT"}
    algorithm, context, log = Hungry().create(), QgsProcessingContext(), scene.Log()
    task = QgsProcessingAlgRunnerTask(algorithm, given, context, log)
    task.executed.connect(lambda _, found: print(len(scene.Ran(found, log, context).rows())))
    tasks.addTask(task)
    wait()
print(log.progress(), log.errors)
"""


def test_the_dialogs_task_and_processing_survive_a_small_stack():
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=ROOT, text=True)
    assert printed.splitlines() == ["400", "5", "100.0 []"]
