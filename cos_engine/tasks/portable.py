"""A model to pass on: the nodes and the coefficients' posterior, and nothing of any plot.

A model file's ``portable`` has these keys:

    cell, rasters, region_names   the cell size, the number of rasters, and the regions
    is_floored                    whether no plot was negative
    heights                       the plots' least, tenth-percentile and greatest, to half a metre
    posterior                     the nodes
    coefficients, roots           for each node, β's mean and a root of its covariance
    structure                     the measures' regression, the inverse divisors and the plots' mean
                                  height, or null
    species                       pairs of a name and its own posterior, coefficients and roots
    species_covariance            the covariance of their residuals
    without_measures              all of this for λ = 0, for other cell sizes, or null
"""

from __future__ import annotations

from dataclasses import asdict, replace

import numpy as np
from scipy.sparse import csr_matrix

from ..base import limits
from ..base.arrays import Floats, residuals_of, runs
from ..covariance import supports
from ..covariance.distances import KNOTS
from ..geometry.grid import Grid
from ..geometry.outlines import Outlines
from ..inputs.options import Options, has_structure, kernel_of
from ..inputs.plots import PlotData
from ..inputs.structure import Structure
from ..stages.fitting import Fit, PlotSupports, without_measures
from ..stages.posterior import Observations
from ..stages.stage2_coefficients import Conditional, coefficients
from .stored_values import (
    CELL_SIZES,
    Stored,
    evidence_of,
    floats,
    posterior_as_stored,
    posterior_of,
    require,
    texts,
)


def as_stored(fit: Fit) -> Stored:
    """Return what a portable model file holds of a fit."""
    least, tenth, most = 2 * fit.heights  # rounded outwards, as each is some plot's
    found = fit.structure
    return {
        "cell": fit.grid.cell,
        "heights": np.array([np.floor(least), np.round(tenth), np.ceil(most)]) / 2,
        "is_floored": fit.floor == 0,
        "region_names": fit.plots.region_names,
        "rasters": fit.plots.predictors.shape[1],
        "register": fit.plots.register and asdict(fit.plots.register),
        "growth": fit.plots.growth,
        "species_covariance": _species_covariance(fit),
        **_nodes(fit),
        "species": [[name, each and _nodes(each)] for name, each in fit.species.items()],
        "structure": found and [found.regression, 1 / found.divisors, found.mean_height],
        "without_measures": as_stored(without_measures(fit)) if fit.observations.shrunk else None,
    }


def fit_of(stored: Stored, options: Options, shrunk: int = 3) -> Fit:
    """Check what `as_stored` gave, and rebuild from it a fit that has no plots.

    ``shrunk`` is the number of measures of structure in the regression, if the options use any.
    """
    regions = texts(stored["region_names"], limits.COEFFICIENTS.most)
    rasters = int(floats(stored["rasters"], (), 1, limits.COEFFICIENTS.most))
    width, structure = rasters + max(len(regions), 1), None
    shrunk *= has_structure(options)
    register, growth = evidence_of(stored)
    if has_structure(options) or register:
        regression, inverse, mean_height = stored["structure"]
        with np.errstate(divide="ignore", over="ignore"):
            divisors = 1 / floats(inverse, (shrunk,), 0)
        slopes, height = slice(1, 1 + max(len(regions), 1)), float(floats(mean_height, ()))
        structure = Structure(floats(regression, (width, shrunk)), divisors, slopes, height)
    none, nothing, no_mix = np.empty(0, np.int64), np.empty((0, 0)), csr_matrix((0, 0))
    cell = float(floats(stored["cell"], (), *CELL_SIZES))
    plots = PlotData(
        none, 0, [], Outlines.of([]), np.empty(0), np.empty((0, rasters)), none, regions, nothing
    )
    plots = replace(plots, register=register, growth=growth)
    no_plots = supports.points(np.empty((0, 2)), supports.KEEP_BINS)
    layout = PlotSupports(no_plots, np.empty((0, 4), np.int64), none, no_mix)
    design = np.empty((0, width + bool(register) + shrunk))
    unseen = Observations(np.empty(0), design, nothing, no_mix, lambda _: nothing, (1, 1), shrunk)
    heights, floor = floats(stored["heights"], (3,)), 0.0 if stored["is_floored"] else -np.inf

    alike = options, Grid(0, 0, cell), plots, layout, unseen, structure, unseen

    def with_nodes(nodes: Stored) -> Fit:
        """Make the fit of the volume, or of one species, from its stored nodes."""
        posterior = posterior_of(nodes["posterior"])
        shape = (len(posterior.weights), design.shape[1])
        means = floats(nodes["coefficients"], shape)
        roots = floats(nodes["roots"], (*shape, shape[1]))
        given = [
            Conditional(
                index,
                span,
                posterior.spatial_variance[span],
                posterior.nugget[span],
                nothing,
                np.empty((len(means[span]), 0)),
                means[span],
                roots[span],
                np.empty((len(means[span]), 1 + shape[1], 0)),
            )
            for index, span in enumerate(runs(posterior.range_index))
        ]
        table = kernel_of(options)(KNOTS * cell, posterior.ranges)
        return Fit(*alike, posterior, given, table, heights, floor)

    names = texts([name for name, _ in stored["species"]], limits.SPECIES.most + 1)
    require(len(set(names)) == len(names) and len(stored["posterior"]["draws"]), "species or draws")
    return replace(
        with_nodes(stored),
        species={
            name: with_nodes(each) if each else None
            for name, (_, each) in zip(names, stored["species"])
        },
        species_covariance=floats(stored["species_covariance"], (len(names), len(names))),
        without_measures=fit_of(stored["without_measures"], options, 0) if shrunk else None,
    )


def priced(fit: Fit, prices: Floats) -> Fit:
    """Derive the model of Σ price × volume, which without plots cannot be fitted.

    Its coefficients are the volume's at the usual price, plus each species' at what its price
    differs by. Its variances are the volume's, times the ratio that the species' residuals give.
    """
    ratio = max(float(prices @ _species_covariance(fit) @ prices), 0.0)
    own = coefficients(fit.conditionals, fit.posterior).mean()
    usual = float(prices @ _species_covariance(fit).sum(axis=1))
    wanted = usual * own + sum(
        (price - usual) * coefficients(each.conditionals, each.posterior).mean()
        for price, each in zip(prices, fit.species.values())
        if each
    )
    given = [
        replace(
            each,
            spatial_variance=ratio * each.spatial_variance,
            nugget=ratio * each.nugget,
            coefficients=wanted + np.sqrt(ratio) * (each.coefficients - own),
            coefficient_root=np.sqrt(ratio) * each.coefficient_root,
        )
        for each in fit.conditionals
    ]
    return replace(fit, conditionals=given)


def _nodes(fit: Fit) -> Stored:
    return {
        "posterior": posterior_as_stored(fit.posterior),
        "coefficients": np.concatenate([each.coefficients for each in fit.conditionals]),
        "roots": np.concatenate([each.coefficient_root for each in fit.conditionals]),
    }


def _species_covariance(fit: Fit) -> Floats:
    """Return the covariance of the species' residuals, over the variance of the volume's."""
    if fit.species_covariance is not None:
        return fit.species_covariance
    values = np.column_stack([fit.plots.volumes, *fit.plots.species.values()])
    known = fit.plots.knows_species
    rest = residuals_of(fit.plots.design[known], values[known])
    return rest[:, 1:].T @ rest[:, 1:] / (rest[:, 0] @ rest[:, 0])
