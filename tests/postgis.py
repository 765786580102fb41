"""A real PostgreSQL with PostGIS, reached only through a socket in its own folder."""

import os
import shutil
import subprocess
import tempfile
from itertools import count
from pathlib import Path

from qgis.core import QgsVectorLayer, QgsVectorLayerExporter

_tables = count(1)


class Database:
    def __init__(self):
        self._programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        self._user = "postgres" if os.geteuid() == 0 else None  # the server refuses root
        self.folder = tempfile.mkdtemp(prefix="blowdown-postgis-")
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run(
            "initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"
        )
        options = f"-k {self.folder} -c listen_addresses= -c fsync=off"
        self._run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start")
        self.execute("CREATE EXTENSION postgis")

    def execute(self, sql):
        self._run("psql", "-h", self.folder, "-U", "postgres", "-v", "ON_ERROR_STOP=1", "-c", sql)

    def stop(self):
        self._run("pg_ctl", "-D", "data", "-m", "immediate", "stop")
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self._programs / program, *arguments]
        subprocess.run(
            command, cwd=self.folder, user=self._user, check=True, stdout=subprocess.DEVNULL
        )


def table_layer(database, layer):
    uri = (
        f"dbname='postgres' host={database.folder} user='postgres' key='gid' "
        f'table="public"."storm{next(_tables)}" (geom)'
    )
    _, message = QgsVectorLayerExporter.exportLayer(layer, uri, "postgres", layer.crs())
    assert not message, message
    return QgsVectorLayer(uri, layer.name(), "postgres")
