"""QGIS in and out: `read` layers, `write` results, and `style` them.

The modules up here load with QGIS, so they import no engine.
"""
