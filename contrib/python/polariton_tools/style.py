"""What all figures have in common."""

import io
import warnings
from typing import Any, Sequence

import matplotlib
from matplotlib.figure import Figure

DPI = 130
MOST_LEGEND_ENTRIES = 16
DISTORTED = ("Distorted in time: the step of this run suits only its spectra.\n"
             "For true values, set Output/Time traces = accurate.")

matplotlib.rcParams.update({
    "font.size": 10, "axes.titlesize": 10, "text.usetex": False, "lines.linewidth": 1.4,
    "axes.formatter.use_mathtext": True, "axes.formatter.limits": (-3, 4),
    "legend.frameon": False, "grid.color": "0.9", "agg.path.chunksize": 10000})


def plain(text: str) -> str:
    """A user's text, shortened, and kept from being set as a formula."""
    return (text if len(text) <= 48 else text[:47] + "…").replace("$", r"\$")


def stacked(n_rows: int, title: str = "") -> tuple[Figure, list[Any]]:
    """A figure of graphs above each other, which share their horizontal axis."""
    figure = Figure(figsize=(8.5, 1.8 + 2.3 * n_rows), dpi=DPI, layout="constrained")
    graphs = list(figure.subplots(n_rows, sharex=True, squeeze=False)[:, 0])
    for graph in graphs:
        graph.grid(True)
        graph.margins(x=0)
        graph.spines[["top", "right"]].set_visible(False)
    graphs[0].set_title(title)
    return figure, graphs


def legend(graph: Any, names: Sequence[str], title: str = "", lines: Sequence[Any] = ()) -> None:
    """Name the graph's lines in order, to the right of it."""
    shown = min(len(names), MOST_LEGEND_ENTRIES)
    if shown < len(names):
        title += f" (first {shown} of {len(names)})"
    # matplotlib drops labels that start with an underscore, so the texts are set afterwards.
    box = graph.legend((lines or graph.lines)[:shown], ["name"] * shown, title=plain(title) or None,
                       loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0,
                       fontsize="small" if shown > 8 else None)
    for text, name in zip(box.get_texts(), names):
        text.set_text(plain(name))


def line_style(index: int) -> dict[str, str]:
    return {"color": f"C{index % 10}", "linestyle": ("-", "--", ":", "-.")[index // 10 % 4]}


def mark_distorted(figure: Figure) -> None:
    figure.suptitle(DISTORTED, color="firebrick", fontsize=10, fontweight="bold")


def mark_as_ratio(figure: Figure) -> None:
    figure.axes[0].set_title("")
    figure.suptitle("An active sheet: the spectrum of this one signal over the source's.\n"
                    "It is no transfer function.", color="firebrick", fontsize=10)


def png(figure: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format="png", dpi=DPI, facecolor="white")
    return content.getvalue()
