"""The plot of time against size."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from tables import Curves

STYLES = {"acx": "C0o-", "acx-check": "C0x:", "Yices": "C1s-", "Z3": "C2^-", "cvc5": "C3v-"}


def draw(curves: Curves, path: Path) -> None:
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
    # Text stays text, so the file is small.
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)
