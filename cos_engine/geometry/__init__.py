"""Polygons and cells, with no statistics: outlines, area fractions, repair and overlaps."""
