"""Writes a made-up storm with every kind of input, to try things on."""
