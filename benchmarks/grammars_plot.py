"""Draw docs/speed.png from the figures that grammars.py last saved."""

import json
import sys
from pathlib import Path

from grammars import FIGURES
from matplotlib.figure import Figure

PICTURE = Path(__file__).resolve().parent.parent / "docs" / "speed.png"
PANELS = {
    "compile": ("Compiling, CPU seconds", "{:.1f}"),
    "memory": ("Compiling, peak MB", "{:,.0f}"),
    "lookup": ("500,000 lookups, CPU seconds", "{:.1f}"),
}
TOOLS = (("twolevel", "#1f6fb2", -0.2), ("HFST", "#b8b8b8", 0.2))


def main():
    if not FIGURES.exists():
        sys.exit("run benchmarks/grammars.py first")
    figures = json.loads(FIGURES.read_text(encoding="utf-8"))
    names = sorted(figures, key=lambda name: -figures[name]["compile"][1])
    picture = Figure(figsize=(10, 4.2), layout="constrained")
    panels = picture.subplots(1, len(PANELS), sharey=True)
    for panel, (kind, (title, number)) in zip(panels, PANELS.items(), strict=True):
        for column, (tool, colour, shift) in enumerate(TOOLS):
            places = [row + shift for row in range(len(names))]
            values = [figures[name][kind][column] for name in names]
            bars = panel.barh(places, values, 0.4, color=colour, label=tool)
            panel.bar_label(bars, fmt=number, padding=2, fontsize=8)
        panel.set_title(title, loc="left", fontsize=11)
        panel.set_xticks([])
        panel.margins(x=0.15, y=0.02)
        panel.tick_params(left=False)
        panel.spines[["top", "right", "bottom"]].set_visible(False)
    panels[0].set_yticks(range(len(names)), names)
    panels[0].invert_yaxis()
    panels[0].legend(loc="lower right", frameon=False, title="Shorter is better")
    picture.savefig(PICTURE, dpi=110)


if __name__ == "__main__":
    main()
