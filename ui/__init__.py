"""The dialog: its forms, the choices that it keeps in the project, and its background task."""
