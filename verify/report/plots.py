"""The plots of `simulate`, in black and grey. matplotlib is an extra, and is imported only to draw."""

import io
import itertools
import os
from pathlib import Path
from typing import Any

from verify.coding.channel import Noise, OperatorNoise, PacketNoise
from verify.coding.code import SubspaceCode
from verify.coding.simulation import Simulation
from verify.errors import InputError, shown
from verify.files import write_whole

# Without a date, the same counts give the same file.
_METADATA: dict[str, dict[str, None]] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}, ".png": {}}
_STYLE = {
    "font.family": "serif",
    "font.size": 9,
    "mathtext.fontset": "dejavuserif",
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "spreadcheck",
    "savefig.dpi": 200,
}
_MARKERS = "osD^PX*"
_DASHES = ("-", "--", "-.", ":")
_MOST_CELLS_WITH_TEXT = 7  # along each side of the grid


def refuse_unless_it_can_be_drawn(path: Path) -> None:
    if path.suffix.lower() not in _METADATA:
        raise InputError(f"the name of a plot must end in .svg, .pdf or .png, not {shown(path.name)}")
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise InputError(f"{path}: a file cannot be written there")
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError:
        raise InputError(
            "--plot needs matplotlib; pip install matplotlib adds it, and so does the extra 'plot'"
        ) from None


def _name(code: SubspaceCode) -> str:
    size = f"{code.size:,}" if code.size < 10**9 else f"about $2^{{{code.size.bit_length() - 1}}}$"
    return f"{size} codewords of dimension {code.k} in $\\mathrm{{GF}}({code.q})^{{{code.n}}}$"


def _trials(counted: list[Simulation]) -> str:
    fewest = min(counts.trials for counts in counted)
    most = max(counts.trials for counts in counted)
    return f"{most:,} trials" if fewest == most else f"{fewest:,} to {most:,} trials"


def _one_curve(axes: Any, by_loss: dict[float, Simulation], marker: str, dashes: str) -> None:
    """Where no trial failed there is no rate to show, but only the upper end of its interval."""
    losses = sorted(by_loss)
    rates = [by_loss[loss].failures / by_loss[loss].trials or float("nan") for loss in losses]
    axes.plot(losses, rates, color="black", linestyle=dashes, linewidth=0.8, marker=marker, markersize=3.5)
    for loss in losses:
        low, high = by_loss[loss].failure_interval
        if by_loss[loss].failures:
            axes.plot([loss, loss], [low, high], color="black", linewidth=0.6, marker="_", markersize=5)
        else:
            axes.plot([loss], [high], color="black", marker=marker, markersize=4.5, markerfacecolor="white")
            arrow = {"arrowstyle": "<-", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 2.5}
            axes.annotate("", (loss, high), xytext=(0, -14), textcoords="offset points", arrowprops=arrow)


def _against_loss(figure: Any, code: SubspaceCode, counted: dict[PacketNoise, Simulation]) -> None:
    from matplotlib.lines import Line2D

    axes = figure.subplots()
    axes.set_yscale("log")
    corruptions = sorted({setting.corruption for setting in counted}, reverse=True)
    legend = []
    for corruption, marker, dashes in zip(corruptions, itertools.cycle(_MARKERS), itertools.cycle(_DASHES)):
        by_loss = {setting.loss: counts for setting, counts in counted.items() if setting.corruption == corruption}
        _one_curve(axes, by_loss, marker, dashes)
        look = {"color": "black", "linestyle": dashes, "linewidth": 0.8, "marker": marker, "markersize": 3.5}
        legend.append(Line2D([], [], label=f"corruption {corruption:g}", **look))
    if not all(counts.failures for counts in counted.values()):
        label = "no failure seen: upper end of the interval"
        legend.append(Line2D([], [], color="black", linestyle="", marker="o", markerfacecolor="white", label=label))

    lowest = min(counts.failure_interval[0] or counts.failure_interval[1] / 2 for counts in counted.values())
    axes.set_ylim(min(lowest / 2, 0.09), 1.3)
    left, right = axes.get_xlim()
    axes.set_xlim(max(left, -0.03), min(right, 1.03))
    axes.grid(color="0.88", linewidth=0.5)
    axes.set_xlabel("probability that a packet is lost")
    axes.set_ylabel("failure rate, with 95% interval")
    packets = next(iter(counted)).packets
    trials = _trials([*counted.values()])
    axes.set_title(f"{_name(code)}\n{packets:,} packets for each message; {trials} for each point", fontsize=9)
    figure.legend(handles=legend, loc="outside lower center", ncols=2, handlelength=3)


def _cell(counts: Simulation) -> str:
    outcomes = {"decoded": counts.decoded, "refused": counts.refused, "wrong": counts.wrong}
    seen = {name: count for name, count in outcomes.items() if count}
    between = "\n" if len(seen) == 1 else " "
    return "\n".join(f"{count:,}{between}{name}" for name, count in seen.items())


def _edge_of_the_radius(radius: int, erasures: int, errors: int) -> list[list[tuple[float, float]]]:
    """The lines between the cells within the radius and those beyond, in a grid of so many columns and rows."""
    lines = []
    for x in range(erasures):
        y = radius - x
        if 0 <= y < errors:
            lines.append([(x - 0.5, y + 0.5), (x + 0.5, y + 0.5), (x + 0.5, y - 0.5)])
    return lines


def _grid(figure: Any, code: SubspaceCode, counted: dict[OperatorNoise, Simulation]) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator

    columns = max(setting.erasures for setting in counted) + 1
    rows = max(setting.errors for setting in counted) + 1
    has_text = max(columns, rows) <= _MOST_CELLS_WITH_TEXT
    axes = figure.subplots()
    shades = [[float("nan")] * columns for _ in range(rows)]
    for (erasures, errors), counts in counted.items():
        shade = counts.wrong / counts.trials if counts.failures else -1
        shades[errors][erasures] = shade
        if has_text:
            colour = "white" if shade > 0.5 else "black"
            axes.text(
                erasures, errors, _cell(counts), ha="center", va="center", fontsize=min(7, 30 / columns), color=colour
            )

    greys = LinearSegmentedColormap.from_list("wrong", ["0.85", "0.2"]).with_extremes(under="white", bad="none")
    edges = [[place - 0.5 for place in range(count + 1)] for count in (columns, rows)]
    if len(counted) < columns * rows:  # after Ctrl-C
        axes.patch.set(hatch="////", edgecolor="0.6")
    cells = axes.pcolormesh(*edges, shades, cmap=greys, vmin=0, vmax=1, edgecolors="0.6", linewidth=0.3 * has_text)
    axes.add_collection(LineCollection(_edge_of_the_radius(code.radius, columns, rows), colors="black", linewidths=2))
    figure.colorbar(cells, label="share of the trials that are decoded wrongly")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel("erasures")
    axes.set_ylabel("errors")
    axes.set_title(f"{_name(code)}\n{_trials([*counted.values()])} for each cell", fontsize=9)
    legend: list[Any] = [
        Patch(facecolor="white", edgecolor="0.6", label="all decoded"),
        Patch(facecolor="0.85", edgecolor="0.6", label="all refused"),
    ]
    if code.radius >= 0:
        legend.append(Line2D([], [], color="black", linewidth=2, label=f"radius {code.radius}"))
    figure.legend(handles=legend, loc="outside lower center", ncols=3)


def draw(path: Path, code: SubspaceCode, counted: dict[Noise, Simulation]) -> None:
    """All settings are of one channel."""
    import matplotlib.style
    from matplotlib.figure import Figure

    of_packets = {setting: counts for setting, counts in counted.items() if isinstance(setting, PacketNoise)}
    of_a_sweep = {setting: counts for setting, counts in counted.items() if isinstance(setting, OperatorNoise)}
    ending = path.suffix.lower()
    content = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(5.5, 4.2), layout="constrained")
        if of_packets:
            _against_loss(figure, code, of_packets)
        else:
            _grid(figure, code, of_a_sweep)
        figure.savefig(content, format=ending[1:], metadata=_METADATA[ending])
    write_whole(path, content.getvalue())
