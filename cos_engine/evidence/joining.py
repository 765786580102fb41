"""What a model is fitted to: field plots, the stands of a register, or both."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.errors import refusal
from ..base.labels import classify
from ..base.messages import Message
from ..inputs.options import Options
from ..inputs.plots import PlotData, imputed
from .species import with_species_of, without_scarce_species


def check_options(options: Options) -> None:
    """Refuse the options that the model of a register does not have."""
    if options.sampler == "stan":
        raise refusal(
            "The Stan program has no terms for the errors of a stand map. Use the built-in sampler."
        )
    if options.method == "block":
        raise refusal(
            "The Block method takes each plot for a point, which a stand is not. Use change of "
            "support with a stand map."
        )
    if options.priors is not None:
        raise refusal(
            "A stand map needs priors of its own, since it says next to nothing of small areas. "
            "Use the automatic priors."
        )


def joined(plots: PlotData | None, stands: PlotData) -> tuple[PlotData, list[Message]]:
    """Put any plots and then the stands into one list of observations."""
    if stands.register:  # the stands may have been grown since they were read
        use = replace(stands.register, mean=float(stands.volumes.mean()))
        stands = replace(stands, register=use)
    stands, warnings = without_scarce_species(stands)
    if plots is None:
        return replace(stands, positions=stands.positions[:0], input_count=0), warnings
    if bool(plots.region_names) != bool(stands.region_names):
        raise refusal("Give regions to both the plots and the stands, or to neither.")
    plots, more = (
        with_species_of(stands, plots) if stands.species else without_scarce_species(plots)
    )
    if plots.species and not stands.species:
        stands = imputed(stands, plots)
    both = plots, stands
    names = [each.region_names[at] for each in both if each.region_names for at in each.regions]
    regions = classify(names or [0] * sum(len(each.names) for each in both), are_names=True)
    grown = sum((each.growth or 1.0) * len(each.names) for each in both) / len(regions.index)
    return PlotData(
        plots.positions,
        plots.input_count,
        plots.names + stands.names,
        plots.outlines.followed_by(stands.outlines),
        np.append(plots.volumes, stands.volumes),
        np.vstack([plots.predictors, stands.predictors]),
        regions.index,
        regions.names if names else [],
        np.vstack([plots.measures, stands.measures]),
        {name: np.append(plots.species[name], each) for name, each in stands.species.items()},
        np.concatenate([each.knows_species for each in both]),
        stands.register,
        grown if plots.growth or stands.growth else None,
    ), warnings + more
