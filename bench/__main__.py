"""python -m bench [CASE ...]"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from . import ROOT
from .rows import HEADER, noted

USUAL = (
    "gail-3m",
    "gail-1m",
    "ten-gails",
    "national",
    "large",
    "most-plots",
    "stands",
    "options",
    "map",
    "plan",
    "trees",
    "tiles",
    "harvester",
    "parcels",
    "load",
    "write",
    "statements",
    "accuracy",
)
ON_REQUEST = ("national-options", "national-all", "national-loads")  # up to ten minutes each


def main() -> int:
    parser = argparse.ArgumentParser("python -m bench", description=sys.modules["bench"].__doc__)
    parser.add_argument(
        "cases",
        nargs="*",
        metavar="CASE",
        help=f"any of {', '.join(USUAL)} (the default is all these), or {', '.join(ON_REQUEST)}",
    )
    parser.add_argument("--here", action="store_true", help="run one case in this process")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - {*USUAL, *ON_REQUEST}:
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if arguments.here:
        with tempfile.TemporaryDirectory(prefix="blowdown-bench-") as folder:
            for line in _lines(arguments.cases[0], Path(folder)):
                print(line, flush=True)
        return 0

    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}\n{HEADER}", flush=True)
    failures = 0
    for case in arguments.cases or USUAL:
        command = [sys.executable, "-m", "bench", "--here", case]
        child = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True)
        if child.returncode:
            print(noted(case, f"failed ({child.returncode})\n{child.stderr}"), flush=True)
            failures += 1
    return failures


def _lines(case: str, folder: Path) -> Iterator[str]:
    if case == "load":
        from .loading import loading

        yield from loading(folder)
        return

    import_module("blowdown.scripts.headless").start()
    from . import cases, inputs, options, scenes
    from .accuracy import accuracy
    from .statements import statements
    from .writing import writing

    storms = {
        "ten-gails": ("Ten times Gail, 3 m", scenes.TEN_GAILS, 2.5, 5),
        "national": ("National storm, 1 m", scenes.NATIONAL, 0.6, 1),
        "large": ("One 200 ha polygon, 0.5 m", scenes.ONE_LARGE, 5, 3),
    }
    if case in storms:
        yield from cases.storm(*storms[case])
    elif case == "accuracy":
        for work, recipe, _, _ in storms.values():
            yield from accuracy(work, recipe)
    else:
        yield from {
            "gail-3m": lambda: cases.gail(folder, 3),
            "gail-1m": lambda: cases.gail(folder, 1),
            "options": lambda: options.on_gail(folder),
            "national-options": lambda: options.on_the_national_storm(folder, options.OPTIONS),
            "national-all": lambda: options.on_the_national_storm(folder, options.ALL, 3),
            "national-loads": lambda: options.on_the_national_storm(folder, options.SALVAGE),
            "stands": lambda: cases.stands(folder),
            "map": lambda: cases.stock_map(folder),
            "plan": lambda: cases.planning(folder),
            "trees": lambda: inputs.trees(folder),
            "tiles": lambda: inputs.tiles(folder),
            "parcels": lambda: inputs.parcels(folder),
            "harvester": lambda: inputs.harvester(folder),
            "write": lambda: writing(folder),
            "statements": lambda: statements(folder),
            "most-plots": cases.most_plots,
        }[case]()


if __name__ == "__main__":
    sys.exit(main())
