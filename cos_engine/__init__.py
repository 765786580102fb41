"""Timber loss in polygons of fallen forest, from canopy heights and a few field plots.

The Bayesian change-of-support model of Zhang, Finley, Nothdurft and Banerjee (2024),
doi:10.1016/j.jag.2024.104224. The names below are the public interface; the modules are not.

>>> storm = example_storm()
>>> model = fit(storm.heights, storm.plots, storm.volumes, radius=storm.radius)
>>> loss = model.predict(storm.blowdowns, groups=storm.districts)
>>> lower, upper = loss.totals.interval(0.95)
>>> loss.totals.names[-1], bool(lower[-1] < storm.true_loss.sum() < upper[-1])
('Total', True)
"""

from . import errors, options, raster, results
from .crossvalidation import CrossValidation
from .errors import BlowdownError, Cancelled
from .evidence.stands import Stands
from .example import example_storm
from .inputs.loads import Loads
from .inventory import PlotVolumes, plot_volumes
from .model import Model, fit
from .options import Options, Priors
from .planning import Plan
from .raster import Raster
from .results import Estimate, Loss, Totals

__version__ = "3.0.0"
__all__ = [
    "BlowdownError",
    "Cancelled",
    "CrossValidation",
    "Estimate",
    "Loads",
    "Loss",
    "Model",
    "Options",
    "Plan",
    "PlotVolumes",
    "Priors",
    "Raster",
    "Stands",
    "Totals",
    "example_storm",
    "fit",
    "plot_volumes",
]

# Tracebacks and pickles name the module that users know, wherever a class is defined.
for _front in (errors, options, raster, results):
    for _name in set(_front.__all__) & set(__all__):
        getattr(_front, _name).__module__ = _front.__name__
