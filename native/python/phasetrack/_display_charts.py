"""The display's histories of frequency and phase."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg

from . import _display_style as style
from ._display_history import joined

LEAST_SECONDS = 10
AXIS_PIXELS = 64


def less_ramps(points: np.ndarray) -> np.ndarray:
    """The locked phase in turns, less the straight line that fits each segment. Otherwise NaN."""
    turns = np.full(len(points), np.nan)
    locked = np.flatnonzero(points["locked"])
    changes = np.diff(points["segment"][locked]) != 0
    changes |= np.diff(points["carrier"][locked]) != 0
    changes |= np.diff(np.nan_to_num(points["tuning"][locked])) != 0
    for run in np.split(locked, np.flatnonzero(changes) + 1):
        if len(run) > 1:
            time, phase = (points[key][run] - points[key][run].mean() for key in ("time", "phase"))
            turns[run] = (phase - time * (time @ phase) / (time @ time)) / (2 * np.pi)
    return turns


class Chart:
    """One curve against time, with marks for slips."""

    def __init__(self, plot: Any) -> None:
        self.plot = plot
        self._curves = [plot.plot(pen=colour) for colour in (style.PRESENT, style.LOCKED)]
        self._slips = plot.plot(pen=style.SLIP, connect="pairs")
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setMenuEnabled(False)
        plot.showGrid(x=True, y=True, alpha=0.15)
        plot.getAxis("left").setWidth(AXIS_PIXELS)
        plot.getAxis("left").enableAutoSIPrefix(False)

    def draw(self, time: np.ndarray, values: np.ndarray, points: np.ndarray, joins: np.ndarray,
             scaled: np.ndarray, least: float) -> None:
        """The scale fits the points that `scaled` marks, and spans at least `least`."""
        for locked, curve in enumerate(self._curves):
            curve.setData(time, np.nan_to_num(values), connect=joins & (points["locked"] == locked))
        fitted = values[scaled & np.isfinite(values)]
        low, high = (fitted.min(), fitted.max()) if len(fitted) else (-1, 1)
        margin = max(0.1 * (high - low), (least - (high - low)) / 2)
        low, high = low - margin, high + margin
        self.plot.setYRange(low, high, padding=0)
        slips = time[1:][np.diff(points["segment"]) != 0]
        self._slips.setData(np.repeat(slips, 2), np.tile([low, high], len(slips)))


class Charts(pg.GraphicsLayoutWidget):
    """Frequency beside phase, scaled to the latest carrier."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.setBackground(style.BACKGROUND)
        self._seconds = seconds
        self._frequency, self._phase = Chart(self.addPlot(0, 0)), Chart(self.addPlot(0, 1))
        self._frequency.plot.setLabel("left", "Hz")
        self._phase.plot.setLabel("left", "turns")
        self._phase.plot.setTitle("Phase less a ramp; red marks a slip", size="10pt")

    def draw(self, points: np.ndarray) -> None:
        """Takes one slot's points."""
        seconds = points["time"] - points["time"][-1] if len(points) else np.zeros(0)
        length = min(self._seconds, max(LEAST_SECONDS, -1.02 * seconds.min(initial=0)))
        unit, name = (3600, "Hours") if length > 7200 else (60, "Minutes") if length > 180 else (
            1, "Seconds")
        present = points["present"] > 0
        latest = present & (points["carrier"] == points["carrier"][present][-1:].sum())
        hertz = np.where(present, points["frequency"] + np.nan_to_num(points["tuning"]), np.nan)
        least = 6 * np.median(points["frequency_error"][latest]) if latest.any() else 2
        base = self._round(hertz[latest], least)
        self._frequency.plot.setTitle(
            f"Frequency less {style.grouped(base)} Hz" if base else "Frequency", size="10pt")
        self._frequency.draw(seconds / unit, hertz - base, points, joined(points, present), latest,
                             least)
        turns = less_ramps(points)
        unbroken = np.append(np.diff(points["segment"]) == 0, False)[:len(points)]
        self._phase.draw(seconds / unit, turns, points,
                         joined(points, np.isfinite(turns)) & unbroken, latest, 0.01)
        for chart in (self._frequency, self._phase):
            chart.plot.setXRange(-length / unit, 0, padding=0)
            chart.plot.setLabel("bottom", name)

    @staticmethod
    def _round(hertz: np.ndarray, least: float) -> float:
        """A round number near some frequencies, which leaves the axis few digits."""
        if not len(hertz):
            return 0
        step = 10 ** max(0, math.ceil(math.log10(max(np.ptp(hertz), least, 1e-9))))
        return float(round(hertz.mean() / step) * step)
