"""The report of `conrod design`."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from conrod.inputs.dimensions import dimensions_of
from conrod.inputs.rod import ForgedRod
from conrod.records.design import Design, Search
from conrod.records.hull import Weighed
from conrod.report.drafting import View
from conrod.report.drawing import from_front
from conrod.report.page import write_page
from conrod.targets import MARK

BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#999999"
SHOWN_MARGIN_PERCENT = 25


@dataclass(frozen=True)
class Shown:
    role: str
    rod: ForgedRod
    weighed: Weighed


def write_design_page(path: Path, design: Design, shown: Sequence[Shown]) -> None:
    """`shown` are the start and the best rod, or none."""
    search = next((each for each in design.searches if each.name == design.search), None)
    write_page(
        path,
        "design.html",
        design=design,
        mark=MARK,
        search=search,
        shown=shown,
        dimensions=[dimensions_of(each.rod) for each in shown],
        pair=_png(_side_by_side(shown)) if shown else b"",
        path_chart=_png(_path_chart(design.searches, search)) if search else b"",
    )


def _png(figure: Figure) -> bytes:
    figure.savefig(drawn := io.BytesIO(), format="png", dpi=130)
    return drawn.getvalue()


def _side_by_side(shown: Sequence[Shown]) -> Figure:
    """Each from the front and from the side, to one scale."""
    figure = Figure(figsize=(12, 4.4), layout="constrained")
    grid = figure.subplots(2, len(shown), sharex=True, sharey="row", height_ratios=[2.2, 1])
    for column, each in zip(grid.T, shown, strict=True):
        front = each.weighed.hull.flat
        side = front[..., [2, 1, 0]] * [-1, 1, 1]
        for axes, triangles in zip(column, (front, side), strict=True):
            View(axes, 0, 1, from_front).shade(triangles)
            axes.set_aspect("equal")
            axes.autoscale_view()
        column[0].set_title(f"{each.role}: {1e3 * each.weighed.mass.mass:.3f} kg")
        column[1].set_xlabel("mm")
    return figure


def _path_chart(searches: Sequence[Search], chosen: Search) -> Figure:
    figure = Figure(figsize=(12, 5), layout="constrained")
    mass, margin = figure.subplots(2, sharex=True)
    for search in sorted(searches, key=lambda each: each is chosen):
        colour = BLUE if search is chosen else GREY
        for stages, style in ((("shape", "finish"), ".-"), (("sign-off",), "D")):
            points = [point for point in search.path if point.stage in stages]
            minutes = [point.minutes for point in points]
            shade = ORANGE if style == "D" and search is chosen else colour
            label = ("converged sign-off" if style == "D" else "search") * (search is chosen)
            mass.plot(minutes, [p.total_kg for p in points], style, color=shade, label=label)
            least = np.maximum([p.margin_percent for p in points], -SHOWN_MARGIN_PERCENT)
            margin.plot(minutes, least, style, color=shade)
    margin.axhline(0, color="black", linewidth=1)
    mass.set(ylabel="Mass, kg")
    margin.set(xlabel="Minutes", ylabel=f"Least margin, %\n(cut at −{SHOWN_MARGIN_PERCENT})")
    mass.legend()
    for axes in (mass, margin):
        axes.grid(alpha=0.3)
    return figure
