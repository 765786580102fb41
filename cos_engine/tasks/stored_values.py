"""The parts that model files share. A file may come from anyone, so each value is checked.

What does not hold raises ValueError.
"""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints
from ..inputs.options import Options, Priors
from ..inputs.plots import RegisterUse
from ..stages.posterior import Diagnostics, Posterior

Stored = dict[str, Any]  # a JSON object in a model file
MOST_NODES, MOST_RANGES = 8000, 64
LARGEST = 1e15
CELL_SIZES = (0.02, 10_000.0)


def require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(f"impossible {what}")


def floats(
    values: Any, shape: tuple[int, ...], low: float = -LARGEST, high: float = LARGEST
) -> Floats:
    """Return stored numbers after checking their bounds and shape, in which -1 is any length."""
    found = np.array(values, dtype=float)
    if not found.size and 0 in shape:
        return np.zeros(shape)
    require(found.ndim == len(shape), "array")
    require(all(wanted in (-1, length) for length, wanted in zip(found.shape, shape)), "shape")
    require(np.all((low <= found) & (found <= high)), "number")
    return found


def ints(values: Any, count: int, low: int, high: int) -> Ints:
    return floats(values, (count,), low, high).astype(np.int64)


def texts(values: Any, most: int) -> list[str]:
    require(isinstance(values, list) and len(values) <= most, "list")
    require(all(isinstance(each, str) for each in values), "text")
    return [each.encode("utf-8", "replace").decode()[:2000] for each in values]


def options_of(stored: Stored) -> Options:
    numbers: dict[str, Any] = {
        name: tuple(floats(it, (2,)).tolist()) if isinstance(it, list) else it
        for name, it in (stored["priors"] or {}).items()
    }
    counts = {name: int(stored[name]) for name in ("seed", "chains", "warmup", "samples")}
    floats([stored["taper"] or 0, numbers.get("taper", 0)], (2,))
    return Options(**{**stored, **counts, "priors": Priors(**numbers) if numbers else None})


def evidence_of(stored: Stored) -> tuple[RegisterUse | None, float | None]:
    """Check and return how a register was used, and the mean factor of the volumes' growth."""
    use, growth = stored.get("register"), stored.get("growth")  # formats 1 and 2 have neither
    bounds = {"stands": (1, 1000), "bias": (0, 200), "coarsening": (1, 1000), "mean": (0, LARGEST)}
    if use is not None:
        stands, bias, step, mean = (float(floats(use[it], (), *bounds[it])) for it in bounds)
        use = RegisterUse(int(stands), bias, int(step), mean)
    return use, None if growth is None else float(floats(growth, (), 1e-6, 1e6))


def posterior_as_stored(posterior: Posterior) -> Stored:
    return {**asdict(posterior), "dof": None if np.isinf(posterior.dof) else posterior.dof}


def posterior_of(stored: Stored) -> Posterior:
    """Check the stored nodes and draws of stage 1, and rebuild its posterior."""
    ranges, weights = floats(stored["ranges"], (-1,), 1e-6), floats(stored["weights"], (-1,), 0, 1)
    require(0 < len(ranges) <= MOST_RANGES and len(weights) <= MOST_NODES, "number of nodes")
    require(abs(weights.sum() - 1) < 1e-9, "weights")
    index = ints(stored["range_index"], len(weights), 0, len(ranges) - 1)
    require(np.all(np.diff(index) >= 0) and len(set(index.tolist())) == len(ranges), "ranges")
    spatial, nugget = (
        floats(stored[name], weights.shape, 1e-30, LARGEST**2)
        for name in ("spatial_variance", "nugget")
    )
    errors, diagnostics = stored.get("stand_error"), None
    if found := stored["diagnostics"]:
        r_hat, size, count = (float(found[key]) for key in Diagnostics.__annotations__)
        diagnostics = Diagnostics(r_hat, size, int(count))
    return Posterior(
        ranges,
        index,
        spatial,
        nugget,
        floats(stored["shrinkage"], weights.shape, 0, 1),
        weights,
        np.inf if stored["dof"] is None else float(floats(stored["dof"], (), 2, 1e6)),
        floats(
            stored["draws"], (-1 if len(stored["draws"]) else 0, 3 + bool(errors)), 0, LARGEST**2
        ),
        diagnostics,
        floats(errors, weights.shape, 1e-3, 10) if errors else None,
    )
