"""Turns results into columns, and writes those to new layers or onto the user's own."""
