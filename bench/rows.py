"""The lines of the benchmark's table."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .timing import Run

_LINE = "{:<32}{:>9}  {:<16}{:>9}{:>7}{:>8}{:>9}{:>8}{:>8}"
HEADER = _LINE.format(
    "Work", "Time", "Beside", "Time", "Ratio", "Target", "Memory", "Gap", "Uneven"
)


def timed(work: str, run: Run, rival: str = "", seconds: float = 0, target: float = 0) -> str:
    """``target`` is the greatest ratio allowed to the rival's ``seconds``."""
    against = (
        (f"{seconds:.2f} s", f"{run.seconds / seconds:.2f}", f"≤ {target:.2g}") if rival else ()
    )
    line = _LINE.format(
        work,
        f"{run.seconds:.2f} s",
        rival,
        *(against or ("", "", "")),
        f"{run.megabytes:.0f} MB",
        f"{run.longest_gap:.2f} s",
        f"{run.unevenness:.0%}",
    )
    return line + ("  missed" if rival and run.seconds > target * seconds else "")


def noted(work: str, text: str) -> str:
    return f"{work:<32}{text}"
