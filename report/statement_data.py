"""Marks the hidden layers that the statements of release 2 have left in projects."""

COVERAGE = "blowdown/statements"  # a property of those layers
