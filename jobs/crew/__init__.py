"""The crew's plots: the tally sheet, and adding what was measured to the earlier plots."""
