"""Figures of runs with active sheets: harmonics, and how the spectrum changes in time."""

import numpy as np
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .curve_figures import FREQUENCY, TIME, handy_axis
from .tables import Table

MOST_PROBES = 4
MOST_WINDOWS = 400
DECIBELS = 70


def harmonics(table: Table) -> Figure:
    probes = table.split("probe")
    figure, graphs = style.stacked(2, "Steady amplitudes")
    factor, label = handy_axis([table["frequency"]], *FREQUENCY)
    for graph, fields, name in zip(graphs, [["Hz"], ["Ex", "Ey"]], ["|Hz| (A/m)", "|E| (V/m)"]):
        for index, probe in enumerate(probes.values()):
            graph.plot(probe["frequency"] / factor, probe.magnitude(*fields),
                       "osD^v"[index % 5], color=f"C{index % 10}", fillstyle="none")
        if table.magnitude(*fields).any():
            graph.set_yscale("log")
        graph.set_ylabel(name)
        graph.margins(x=0.1, y=0.1)
    graphs[-1].set_xlabel(label)
    style.legend(graphs[0], list(probes), "Probe")
    return figure


def _short_time_spectra(times: Reals, trace: Reals) -> tuple[Reals, Reals, Reals]:
    """Times, frequencies, and the amplitudes under a Gaussian window of about three periods."""
    interval = times[1] - times[0]
    power = np.abs(np.fft.rfft(trace)) ** 2
    mean = max(np.sum(power * np.fft.rfftfreq(len(trace), 1)) / power.sum(), 10 / len(trace))
    half = int(5 / mean)
    window = np.exp(-(3.5 * np.arange(-half, half + 1) / half) ** 2)
    stride = max(1, len(trace) // MOST_WINDOWS)
    pieces = np.lib.stride_tricks.sliding_window_view(np.pad(trace, half), len(window))[::stride]
    amplitudes = np.abs(np.fft.rfft(pieces * window, 4 * len(window))) * 2 / window.sum()
    frequencies = np.fft.rfftfreq(4 * len(window), 1)
    shown = frequencies < 6 * mean
    return times[::stride], frequencies[shown] / interval, amplitudes[:, shown].T


def spectrogram(table: Table) -> Figure | None:
    probes = [(name, rows) for name, rows in table.split("probe").items()
              if len(rows.rows) > 20 and rows["Hz"].any()][:MOST_PROBES]
    if not probes:
        return None
    figure, graphs = style.stacked(len(probes))
    figure.suptitle("Spectrogram of Hz for this one signal: it is no transfer function")
    for graph, (name, rows) in zip(graphs, probes):
        times, frequencies, amplitudes = _short_time_spectra(rows["time"], rows["Hz"])
        (per_time, x_label), (per_hertz, y_label) = (
            handy_axis([times], *TIME), handy_axis([frequencies], *FREQUENCY))
        levels = 20 * np.log10(np.maximum(amplitudes / amplitudes.max(), 1e-12))
        image = graph.pcolormesh(times / per_time, frequencies / per_hertz, levels,
                                 vmin=-DECIBELS, vmax=0, cmap="inferno", shading="nearest")
        graph.set(title=style.plain(f"Probe {name}"), ylabel=y_label)
        graph.grid(False)
        figure.colorbar(image, ax=graph, label="dB below the peak")
    graphs[-1].set_xlabel(x_label)
    return figure
