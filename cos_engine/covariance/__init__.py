"""The change of support: C and D between any two sets of cells, without visiting every pair."""
