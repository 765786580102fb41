"""The HTML report: its template and its figures. It needs the engine, but not QGIS."""
