"""The display's widget: a lamp and readouts, above the waterfall and the histories."""

import math
import time
from datetime import datetime, timezone
from typing import TYPE_CHECKING

# pyqtgraph takes whichever Qt is loaded already, and GNU Radio's is PyQt5.
from PyQt5 import QtCore, QtWidgets

import numpy as np

from . import _display_style as style
from ._display_charts import Charts
from ._display_history import History, Status
from ._display_waterfall import Waterfall

if TYPE_CHECKING:
    from ._display import Feed

FRAME_MILLISECONDS = 200
# The histories are drawn once in so many frames.
CHART_FRAMES = 5
# After a click, the nearest slot has the readouts for this long, while the tracker looks for it.
CHOOSING_SECONDS = 8
# Status comes ten times a second, or with each buffer. It has stopped after so many seconds.
SILENT_SECONDS = 3
# A line is at 0 Hz within so many error bars, if those are under so many hertz.
SPIKE_ERRORS, SPIKE_HERTZ = 5, 1
CLOCKS = {"host": "this computer's clock", "tag": "the radio's clock", "start_time": "Start Time"}


def label(points: int, colour: str = style.TEXT) -> QtWidgets.QLabel:
    made = QtWidgets.QLabel()
    made.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    made.setStyleSheet(f"font-size: {points}pt; color: {colour}")
    # Its text must not change the window's size.
    made.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
    return made


class Panel(QtWidgets.QFrame):
    """It reads its feed on a timer, in Qt's thread."""

    def __init__(self, feed: "Feed", history: float, name: str) -> None:
        if QtWidgets.QApplication.instance() is None:
            raise RuntimeError("Track Display needs Qt. In GRC, set Generate Options to QT GUI; "
                               "in code, make a QApplication first.")
        super().__init__()
        self._feed, self._name = feed, name
        self.waterfall = Waterfall(feed.sample_rate, feed.bins,
                                   feed.bins * feed.averaged / feed.sample_rate, self._choose)
        self._charts = Charts(history)
        self._recent, self._history = History(self.waterfall.seconds()), History(history)
        self._status: Status | None = None
        self._heard = -math.inf
        self._slot = self._frames = 0
        self._wanted, self._wanted_until = 0.0, -math.inf
        self.lamp, self.frequency, self.error = label(20), label(22), label(12, style.FAINT)
        self.drift, self.cn0, self.clock = label(17), label(17), label(10, style.FAINT)
        self._lay_out()
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self._refresh)
        self._timer.start(FRAME_MILLISECONDS)
        self._refresh()

    def _lay_out(self) -> None:
        self.setStyleSheet(f"background: {style.BACKGROUND}")
        self.setMinimumSize(900, 480)
        self.lamp.setAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
        self.lamp.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)
        grid = QtWidgets.QGridLayout(self)
        grid.setHorizontalSpacing(18)
        grid.addWidget(self.lamp, 0, 0, 2, 1)
        grid.addWidget(self.frequency, 0, 1)
        grid.addWidget(self.error, 1, 1)
        for column, (readout, words) in enumerate(((self.drift, "Drift"), (self.cn0, "C/N0")), 2):
            caption = label(12, style.FAINT)
            caption.setText(words)
            grid.addWidget(readout, 0, column)
            grid.addWidget(caption, 1, column)
        parts: list[QtWidgets.QWidget] = [self.waterfall, self._charts, self.clock]
        for row, part in enumerate(parts, 2):
            grid.addWidget(part, row, 0, 1, 4)
        for column, share in enumerate((5, 10, 5, 4)):
            grid.setColumnStretch(column, share)
        grid.setRowStretch(2, 3)
        grid.setRowStretch(3, 2)

    def _choose(self, offset: float) -> None:
        self._wanted, self._wanted_until = offset, time.monotonic() + CHOOSING_SECONDS
        tuning = self._status.slots[0]["tuning"] if self._status else math.nan
        self._feed.click(offset + float(np.nan_to_num(tuning)))

    def _refresh(self) -> None:
        for message in self._feed.take_statuses():
            if status := Status.parse(message, self._feed.sample_rate):
                self._status, self._heard = status, time.monotonic()
                self._recent.add(status.slots)
                self._history.add(status.slots)
        if (rows := self._feed.rows_made()) != self.waterfall.rows():
            self.waterfall.add(rows, self._feed.spectrum())
        slot = self._slot
        self._pick_slot()
        self._show_readouts()
        self._frames += 1
        if self.isVisible() or self._frames == 1:
            self.waterfall.draw(self._recent.points(), self._slot)
            if self._frames % CHART_FRAMES == 1 or slot != self._slot:
                self._charts.draw(self._history.points()[:, self._slot])

    def _pick_slot(self) -> None:
        """The slot nearest a recent click. Until there has been one, any that has a carrier."""
        if self._status is None:
            return
        slots = self._status.slots
        self._slot = min(self._slot, len(slots) - 1)
        present = np.flatnonzero(slots["present"])
        if len(present) and time.monotonic() < self._wanted_until:
            self._slot = present[np.abs(slots["frequency"][present] - self._wanted).argmin()]
        elif len(present) and self._wanted_until < 0 and self._slot not in present:
            self._slot = present[0]

    def _show_readouts(self) -> None:
        patience = SILENT_SECONDS + 2 / self._feed.sample_rate
        if self._status is None or time.monotonic() - self._heard > patience:
            self._light("NO DATA", style.FAINT)
            self._blank("No samples, or status is not connected")
            return
        slot = self._status.slots[self._slot]
        self._show_clock(self._status)
        if not slot["present"]:
            self._light("SEARCHING", style.SEARCHING)
            self._blank("No carrier")
            return
        if abs(slot["frequency"]) < SPIKE_ERRORS * slot["frequency_error"] < SPIKE_HERTZ:
            self._light("0 Hz SPIKE", style.SEARCHING)
            self._blank("Most likely the radio's own, and no signal")
            return
        self._light(*(("LOCKED", style.LOCKED) if slot["locked"] else ("PRESENT", style.PRESENT)))
        places = style.decimals(slot["frequency_error"])
        hertz = slot["frequency"] + np.nan_to_num(slot["tuning"])
        self.frequency.setText(f"{style.grouped(hertz, places)} Hz")
        self.error.setText(f"\u00b1 {slot['frequency_error']:.{places}f} Hz, "
                           f"carrier {slot['carrier']:.0f}")
        digits = min(4, places + 1, style.decimals(abs(slot["rate"]) / 50))
        self.drift.setText(f"{slot['rate']:+.{digits}f} Hz/s")
        self.cn0.setText(f"{slot['cn0']:.0f} dB-Hz")

    def _show_clock(self, status: Status) -> None:
        when = "" if math.isnan(status.utc) else (
            f"{datetime.fromtimestamp(status.utc, timezone.utc):%Y-%m-%d %H:%M:%S} UTC, by "
            f"{CLOCKS.get(status.clock, status.clock)}")
        hint = "Click to choose a carrier, and scroll to zoom"
        self.clock.setText("   \u00b7   ".join(part for part in (self._name, when, hint) if part))

    def _light(self, word: str, colour: str) -> None:
        if word != self.lamp.text():
            self.lamp.setText(word)
            self.lamp.setStyleSheet(f"font-size: 18pt; font-weight: bold; border-radius: 8px; "
                                    f"color: {style.BACKGROUND}; background: {colour}")

    def _blank(self, why: str) -> None:
        for readout in (self.frequency, self.drift, self.cn0):
            readout.setText("\u2014")
        self.error.setText(why)
