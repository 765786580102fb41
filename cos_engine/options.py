"""The choices that define a model."""

from .inputs.options import Options, Priors

__all__ = ["Options", "Priors"]
