"""What the engine raises."""

from .base.errors import BlowdownError, Cancelled

__all__ = ["BlowdownError", "Cancelled"]
