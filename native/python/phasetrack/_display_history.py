"""A tracker's status messages as arrays, in bounded memory."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pmt

from ._bridge_wire import entries_in

# More points than a screen is wide.
POINTS = 2400
SLOT_KEYS = ("carrier", "present", "locked", "frequency", "frequency_error", "rate", "cn0", "phase",
             "segment")
# "seen" is the time by the count of samples, as the waterfall has it. "time" includes lost ones.
POINT = np.dtype([(key, float) for key in ("time", "seen", "tuning", *SLOT_KEYS)])


def _number(value: Any) -> float:
    if value is None:
        return math.nan
    if pmt.is_bool(value):
        return float(pmt.to_bool(value))
    return float(pmt.to_uint64(value) if pmt.is_uint64(value) else pmt.to_double(value))


@dataclass(frozen=True)
class Status:
    """One message. slots has a POINT for each slot, and utc is NaN if it is not known."""

    slots: np.ndarray
    utc: float
    clock: str

    @staticmethod
    def parse(message: Any, sample_rate: float) -> "Status | None":
        """Gives None for anything but a tracker's status."""
        try:
            fields = entries_in(message)
            each = [fields] if "slots" not in fields else [
                entries_in(pmt.vector_ref(fields["slots"], n))
                for n in range(pmt.length(fields["slots"]))]
            seen = _number(fields["samples"]) / sample_rate - _number(fields["delay"])
            common = (_number(fields["time"]), seen, _number(fields.get("tuning")))
            slots = [(*common, *(_number(slot[key]) for key in SLOT_KEYS)) for slot in each]
            clock = pmt.symbol_to_string(fields["clock"]) if "clock" in fields else ""
            return Status(np.array(slots, POINT), _number(fields.get("utc")), clock)
        except (KeyError, RuntimeError, TypeError, ValueError):
            return None


class History:
    """The points of the last so many seconds, thinned to what can be drawn."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._points = np.zeros((0, 1), POINT)
        self._count = 0

    def add(self, slots: np.ndarray) -> None:
        last = self._points[self._count - 1, 0]["time"] if self._count else -math.inf
        now = slots[0]["time"]
        if self._points.shape != (2 * POINTS, len(slots)) or now < last - 1:
            self._points, self._count = np.zeros((2 * POINTS, len(slots)), POINT), 0
        elif now < last + self.seconds / POINTS:
            return
        if self._count == 2 * POINTS:
            self._points[:POINTS], self._count = self._points[POINTS:], POINTS
        self._points[self._count] = slots
        self._count += 1

    def points(self) -> np.ndarray:
        """A row for each instant, and a column for each slot."""
        kept = self._points[:self._count]
        return kept[kept["time"][:, 0] >= kept["time"][-1, 0] - self.seconds] if len(kept) else kept


def joined(points: np.ndarray, shown: np.ndarray) -> np.ndarray:
    """Says for each of a slot's points whether a line runs from it to the next."""
    same = shown[:-1] & shown[1:] & (points["carrier"][:-1] == points["carrier"][1:])
    return np.append(same, False)[:len(points)]
