"""The plots: time against size, and goals proved against time."""

from pathlib import Path

import matplotlib
from goals import Proved
from matplotlib.figure import Figure
from tables import Curves

STYLES = {"acx": "C0o-", "acx-check": "C0x:", "Yices": "C1s-", "Z3": "C2^-", "cvc5": "C3v-"}
LINES = {"acx": "C0-", "acx and acx-check": "C0:", "Z3": "C2-", "cvc5": "C3-"}


def draw_growth(curves: Curves, path: Path) -> None:
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    panels = figure.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    legend = {}
    for panel, (family, programs) in zip(panels, curves.items(), strict=True):
        for name, times in programs.items():
            [legend[name]] = panel.loglog(list(times), list(times.values()), STYLES[name])
        panel.set(title=family, xlabel="size")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    figure.legend(
        legend.values(), legend.keys(), loc="outside lower center", ncols=len(legend), frameon=False
    )
    save(figure, path)


def draw_goals(folders: dict[str, tuple[Proved, int]], limit: float, path: Path) -> None:
    figure = Figure(figsize=(5.5 * len(folders), 3.6), layout="constrained")
    panels = figure.subplots(1, len(folders), squeeze=False)[0]
    for panel, (title, (proved, count)) in zip(panels, folders.items(), strict=True):
        for name, times in proved.items():
            counts = [*range(1, len(times) + 1), len(times)]
            panel.step([*times, limit], counts, LINES[name], where="post", label=f"{name}: {len(times)}")
        panel.set(
            title=title, xscale="log", xlabel="seconds for each goal", ylabel=f"goals proved, of {count}"
        )
        panel.set_ylim(0, count * 1.02)
        panel.grid(alpha=0.3)
        panel.legend(loc="lower right", frameon=False)
    save(figure, path)


def save(figure: Figure, path: Path) -> None:
    # Text stays text, so the file is small.
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)
