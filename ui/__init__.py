"""The dialog and its background task."""
