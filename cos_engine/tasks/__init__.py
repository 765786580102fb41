"""Whole answers from a fitted model: the loss, the stock map, warnings, the model file."""
