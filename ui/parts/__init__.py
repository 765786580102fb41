"""Widgets and small windows that know nothing of the dialog."""
