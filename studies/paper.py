"""Reproduce the tables of Zhang, Finley, Nothdurft and Banerjee (2024) beside their figures.

The paper's replicates (R's seeds 1 to 100) and the Gail plots are read from ../shared/data, or from
``--data FOLDER``. Without them, or with ``--simulate``, it draws replicates of its own. The widths
then stay within about 1%, while the errors move by up to 0.12, as 100 replicates allow. The Gail
plots' MPE is the median of 62 errors, so the noise of the paper's draws moves it by several m³/ha.
"""

from __future__ import annotations

import argparse
import time
from dataclasses import astuple
from pathlib import Path

import numpy as np

from blowdown import cos_engine
from blowdown.cos_engine import Options, Priors

from . import DATA, ok
from .tables import print_table

# Tables 2 and 3: RMSPE, MPE, coverage and width, each for the units in `ok.UNITS`.
PAPER_OK = {
    "cos": [
        (0.37, 0.47, 0.28, 0.37),
        (0.25, 0.36, 0.20, 0.24),
        (0.91, 0.96, 0.93, 0.95),
        (1.34, 2.06, 1.06, 1.60),
    ],
    "block": [
        (0.69, 0.69, 0.30, 0.43),
        (0.40, 0.46, 0.22, 0.27),
        (0.69, 0.74, 0.97, 0.88),
        (1.45, 1.68, 1.30, 1.54),
    ],
}
# From a separate implementation that sums over all pairs of cells. The paper's own widths come
# from 200 draws each, which makes them some 3% too small.
EXACT_WIDTHS = {"cos": (1.40, 2.14, 1.10, 1.66), "block": (1.47, 1.71, 1.33, 1.56)}
# Each model's options, and the coverage, RMSPE, MPE and CRPS of table 4.
GAIL_MODELS = {
    "COS, published priors": (Options(Priors()), ("0.92", "161.9", "102.0", "5596.6")),
    "Block, published priors, flat β": (
        Options(Priors(coefficient_variance=None), method="block"),
        ("0.97", "157.8", "118.2", "5506.2"),
    ),
    "COS, published priors, flat β": (Options(Priors(coefficient_variance=None)), None),
    "COS, default": (Options(), None),
}


def ok_study(replicates: ok.Replicates, source: str) -> dict[str, ok.Scores]:
    scores = {"cos": ok.score(replicates, "cos"), "block": ok.score(replicates, "block")}
    rows = []
    for at, unit in enumerate(ok.UNITS):
        for method, name in (("cos", "COS"), ("block", "Block")):
            pairs = zip(np.array(astuple(scores[method]))[:, at], np.array(PAPER_OK[method])[:, at])
            rows.append([unit, name, *(f"{ours:.3f} ({theirs:.2f})" for ours, theirs in pairs)])
    title = f"The OK study on {len(replicates.x)} {source}; the paper's figures in brackets"
    print_table(title, ["Unit", "Method", "RMSPE", "MPE", "Coverage", "Width"], rows)
    return scores


def check(scores: dict[str, ok.Scores]) -> None:
    """Fail unless the paper's 100 replicates give the paper's errors and the exact widths."""
    for method, found in scores.items():
        np.testing.assert_allclose([found.rmspe, found.mpe], PAPER_OK[method][:2], atol=0.02)
        np.testing.assert_allclose(found.width, EXACT_WIDTHS[method], rtol=0.02)
    print("\nErrors are within 0.02 of the paper's, and widths within 2% of the exact ones.")


def gail_cross_validation(folder: Path) -> None:
    """Print each model's cross-validation on the Gail plots, beside the paper's table 4."""
    from .datasets import read_features, read_raster

    heights, plots = read_raster(folder / "chm_3m.tif"), read_features(folder / "plots.gpkg")
    rows = []
    for name, (options, paper) in GAIL_MODELS.items():
        regions = plots["region"] if options.priors else None
        model = cos_engine.fit(
            heights, plots["geometry"], plots["volume"], radius=20, regions=regions, options=options
        )
        found = model.cross_validate(plots["fold10"])
        ours = [
            f"{found.coverage:.2f}",
            *(f"{x:.1f}" for x in (found.rmspe, found.mpe, found.crps)),
        ]
        rows.append([name, *([f"{a} ({b})" for a, b in zip(ours, paper)] if paper else ours)])
    title = "10-fold cross-validation of the Gail plots; the paper's figures in brackets"
    print_table(title, ["Model", "Coverage", "RMSPE", "MPE", "CRPS"], rows)


def main(arguments: list[str] | None = None) -> None:
    """Run both of the paper's comparisons, as far as their data are at hand."""
    parser = argparse.ArgumentParser(prog="python -m studies.paper", description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with ok/ and gail/")
    parser.add_argument("--simulate", action="store_true", help="draw new replicates")
    parser.add_argument("--replicates", type=int, default=100)
    chosen, started = parser.parse_args(arguments), time.perf_counter()
    if chosen.replicates < 1:
        parser.error("use at least 1 replicate")

    stored = chosen.data / "ok" / "replicates.npz"
    if stored.is_file() and not chosen.simulate:
        every, count = ok.load(stored), chosen.replicates
        scores = ok_study(
            ok.Replicates(every.x[:count], every.y[:count]), "of the paper's replicates"
        )
        if count >= len(every.x):
            check(scores)
    else:
        ok_study(ok.simulate(chosen.replicates), "new replicates")
    if (chosen.data / "gail").is_dir():
        gail_cross_validation(chosen.data / "gail")
    else:
        print(f"\nNo cross-validation: the Gail data is not in {chosen.data}.")
    print(f"\n{time.perf_counter() - started:.0f} s")


if __name__ == "__main__":
    main()
