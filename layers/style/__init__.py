"""How results look in QGIS: classes and colours, layer styles, the print layout."""
