"""Makes the errors that name a layer."""

from __future__ import annotations

from ..cos_engine import BlowdownError
from ..cos_engine.frontend import refusal
from .language import tr


def layer_refusal(name: str, text: str, /, details: str = "", **values: object) -> BlowdownError:
    """Make an error about a layer, from a text as `tr` takes it."""
    return layer_error(name, tr(text, **values), details)


def layer_error(name: str, message: str, details: str = "") -> BlowdownError:
    return refusal("Layer “{name}”: {problem}", name=name, problem=message, details=details)
