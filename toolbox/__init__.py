"""The Processing provider, one algorithm a file.

These modules load with QGIS, so they import the engine and what needs it only once they run.
"""
