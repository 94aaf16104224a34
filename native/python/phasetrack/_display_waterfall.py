"""The display's waterfall, with the tracks drawn on it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5 import QtCore

from . import _display_style as style
from ._display_history import joined

ROWS = 300
# The brightest shade, in dB over a row's median.
RANGE_DB = 30
# A track is drawn this many pixels to each side of its line, which so stays in view.
RAIL_PIXELS = 5
SHADES = pg.ColorMap([0, 0.25, 0.6, 1], [(10, 12, 20), (22, 38, 80), (70, 130, 200), (255,) * 3])


class Waterfall(pg.PlotWidget):
    """Frequency runs across, and the newest row is at the top. The mouse wheel zooms."""

    def __init__(self, sample_rate: float, bins: int, row_seconds: float,
                 on_click: Callable[[float], None]) -> None:
        super().__init__(background=style.BACKGROUND, enableMenu=False)
        self._rate, self._row_seconds, self._on_click = sample_rate, row_seconds, on_click
        self._decibels = np.zeros((ROWS, bins), np.float16)
        self._shades = np.zeros((ROWS, 1), np.uint8)
        self._shown = slice(0, 0)
        self._rows = 0
        self._tuning = math.nan
        self._image = pg.ImageItem(axisOrder="row-major", lut=SHADES.getLookupTable(nPts=256))
        self._rails = {colour: pg.PlotCurveItem(pen=colour)
                       for colour in (style.PRESENT, style.LOCKED)}
        self._numbers: list[Any] = []
        for item in (self._image, *self._rails.values()):
            self.addItem(item)
        self.hideButtons()
        self.setLabel("left", "Seconds ago")
        self.setMouseEnabled(x=True, y=False)
        self.invertY()
        self.setLimits(xMin=-sample_rate / 2, xMax=sample_rate / 2,
                       minXRange=8 * sample_rate / bins)
        self.setRange(xRange=(-sample_rate / 2, sample_rate / 2), yRange=(0, ROWS * row_seconds),
                      padding=0)
        self._label()
        self.scene().sigMouseClicked.connect(self._clicked)

    def add(self, rows: int, power: np.ndarray) -> None:
        """Takes the count of rows so far, and the latest. It stands in for any that were missed."""
        new = min(ROWS, max(1, rows - self._rows))
        self._rows = rows
        self._decibels[new:] = self._decibels[:-new]
        self._decibels[:new] = 10 * np.log10(np.clip(np.nan_to_num(power), 1e-30, 1e30))
        self._shades[new:] = self._shades[:-new]
        if self._shown.stop:
            self._shades[:new] = self._shaded(self._decibels[:1])

    def rows(self) -> int:
        return self._rows

    def seconds(self) -> float:
        return ROWS * self._row_seconds

    def draw(self, points: np.ndarray, chosen: int) -> None:
        """Takes recent points, with a column for each slot, and the slot that has the readouts."""
        self._draw_rows()
        if len(points) and not np.array_equal(points["tuning"][-1, 0], self._tuning, True):
            self._tuning = points["tuning"][-1, 0]
            self._label()
        slots = points.T
        apart = RAIL_PIXELS * self.getViewBox().viewPixelSize()[0]
        ago = self._rows * self._row_seconds - slots["seen"].ravel()
        hertz = slots["frequency"].ravel()
        for colour, locked in ((style.PRESENT, 0), (style.LOCKED, 1)):
            joins = np.concatenate([
                joined(slot, slot["present"] > 0) & (slot["locked"] == locked)
                & np.append(np.diff(np.nan_to_num(slot["tuning"])) == 0, False)[:len(slot)]
                for slot in slots])
            self._rails[colour].setData(np.r_[hertz - apart, hertz + apart], np.r_[ago, ago],
                                        connect=np.r_[joins, joins])
        self._draw_numbers(points[-1] if len(points) else points.ravel(), chosen, apart)

    def _draw_rows(self) -> None:
        bins = self._decibels.shape[1]
        low, high = (bins * (0.5 + hertz / self._rate) for hertz in self.viewRange()[0])
        # A column that was narrower than a pixel might not be drawn at all.
        pooled = min(bins, max(1, math.ceil((high - low) / max(1, self.getViewBox().width()))))
        first = max(0, int(low) // pooled * pooled)
        shown = slice(first, min(bins // pooled, math.ceil(high / pooled) + 1) * pooled, pooled)
        if shown != self._shown:
            self._shown = shown
            self._shades = self._shaded(self._decibels)
        self._image.setImage(self._shades, autoLevels=False)
        width = self._rate / bins
        self._image.setRect(QtCore.QRectF((shown.start - 0.5) * width - self._rate / 2, 0,
                                          (shown.stop - shown.start) * width, self.seconds()))

    def _shaded(self, decibels: np.ndarray) -> np.ndarray:
        """A column shows the strongest of its bins, so that no line is lost between pixels."""
        part = decibels[:, self._shown.start:self._shown.stop].astype(np.float32)
        peaks = part.reshape(len(part), -1, self._shown.step).max(axis=2)
        above = (peaks - np.median(peaks, axis=1, keepdims=True)) / RANGE_DB
        return (255 * np.sqrt(above.clip(0, 1))).astype(np.uint8)

    def _draw_numbers(self, slots: np.ndarray, chosen: int, apart: float) -> None:
        while len(self._numbers) < len(slots):
            self._numbers.append(pg.TextItem(anchor=(0, 0), fill=style.BACKGROUND))
            self.addItem(self._numbers[-1], ignoreBounds=True)
        for index, (slot, number) in enumerate(zip(slots, self._numbers)):
            number.setVisible(bool(slot["present"]))
            mark = " \u25c0" if index == chosen and len(slots) > 1 else ""
            number.setText(f"{slot['carrier']:.0f}{mark}",
                           style.LOCKED if slot["locked"] else style.PRESENT)
            number.setPos(slot["frequency"] + apart, 0)

    def _label(self) -> None:
        known = not math.isnan(self._tuning)
        self.setLabel("bottom", f"Offset from {style.grouped(self._tuning)} Hz" if known
                      else "Frequency", units="Hz")

    def _clicked(self, click: Any) -> None:
        view = self.getViewBox()
        if click.button() == QtCore.Qt.MouseButton.LeftButton and view.sceneBoundingRect().contains(
                click.scenePos()):
            self._on_click(view.mapSceneToView(click.scenePos()).x())
