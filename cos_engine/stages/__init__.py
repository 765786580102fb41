"""The paper's three stages, from plots as arrays to the distribution of any target.

Stage 1 gives the variances and the range, stage 2 the coefficients, stage 3 the predictions.
"""
