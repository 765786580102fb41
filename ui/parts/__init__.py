"""Widgets, small windows and background work, none of which know of the dialog."""
