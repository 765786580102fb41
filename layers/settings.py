"""Every choice but the layers. The dialog and the toolbox both fill one `Settings`."""

from __future__ import annotations

from dataclasses import dataclass

from .language import tr

# Users' scripts and projects hold positions in these lists: only ever append.
AUTOMATIC, PUBLISHED, CUSTOM = range(3)
COS, BLOCK = range(2)
BUILT_IN, STAN = range(2)


@dataclass(frozen=True)
class Settings:
    """Each name is that of a Processing parameter in lower case, and of a widget in the dialog."""

    band: int = 1
    volume_field: str = ""
    plot_radius: float | None = None
    radius_field: str = ""
    x_field: str = ""
    y_field: str = ""
    unit: str = "m³"
    plot_region_field: str = ""
    priors: int = AUTOMATIC
    kernel: int = 0
    taper: float | None = None
    method: int = COS
    sampler: int = BUILT_IN
    seed: int = 2024

    # With custom priors; these start as the published ones.
    beta_variance: float = 1000.0  # 0 for a flat prior
    spatial_shape: float = 2.0
    spatial_scale: float = 20_000.0
    nugget_shape: float = 2.0
    nugget_scale: float = 10_000.0
    decay_min: float = 0.006
    decay_max: float = 30.0

    # With Stan.
    chains: int = 4
    warmup: int = 500
    samples: int = 500

    group_field: str = ""
    region_field: str = ""
    level: float = 95.0
    threshold: float | None = None


CUSTOM_PRIORS = (
    "beta_variance",
    "spatial_shape",
    "spatial_scale",
    "nugget_shape",
    "nugget_scale",
    "decay_min",
    "decay_max",
)
STAN_SETTINGS = ("chains", "warmup", "samples")
PREDICTION = ("group_field", "region_field", "level", "threshold")


def choices() -> dict[str, list[str]]:
    """The names of each list's entries."""
    return {
        "priors": [tr("Automatic"), tr("Published (Zhang et al. 2024)"), tr("Custom")],
        "kernel": [tr("Exponential"), tr("Matérn 3/2"), tr("Spherical")],
        "method": [tr("Change of support"), tr("Block")],
        "sampler": [tr("Built-in"), tr("Stan")],
    }
