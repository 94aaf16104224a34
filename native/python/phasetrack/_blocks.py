"""The blocks that run Java inside this process.

Each constructor raises ValueError for a refused setting, and RuntimeError without Java.
"""

import os
from collections.abc import Iterable

from gnuradio import gr

from . import _native  # type: ignore[attr-defined]
from ._settings import Configurable, TrackerControl, names, text, texts


class _Logging(Configurable):
    def _warn(self, words: str) -> None:
        gr.logger(self.alias()).warn(words)  # type: ignore[attr-defined]


class tracker(_native.tracker, _Logging, TrackerControl):
    """Tracks the phase and frequency of one signal in a complex stream.

    sample_rate and bandwidth are in Hz. With no bandwidth and no timescale, or with "auto", it
    chooses its own. outputs are the ports in order: any of frequency, phase, rate, snr, lock,
    baseband, present, frequency_error, cn0 and carrier. Trailing ports may be left unconnected.
    Other settings go by name, and None means the default. carriers, a number or a list of
    frequencies, tracks several signals: each output item is then a vector with a slot for each.
    """

    def __init__(self, sample_rate: float, bandwidth: float | str | None = None,
                 outputs: Iterable[str] = ("frequency", "phase"), **settings: object) -> None:
        super().__init__(text(sample_rate), text(bandwidth), names(outputs), texts(settings))


class smoother(_native.smoother, _Logging):
    """A polynomial smoother, predictor or differentiator for any real stream.

    Each of the differences is times the sample rate. The settings are those that shape the
    filter, and item_format: float32 or float64.
    """

    def __init__(self, sample_rate: float, bandwidth: float | None = None, differences: int = 0,
                 **settings: object) -> None:
        super().__init__(text(sample_rate), text(bandwidth), text(differences), texts(settings))


class sweep_source(_native.sweep_source, _Logging):
    """An exact polynomial-phase signal. The optional second output is its true frequency in Hz.

    rate is in Hz/s. snr is signal power over the noise power in the whole band, in dB; None gives
    no noise. The other settings are acceleration (Hz/s^2), phase (rad), amplitude and seed.
    real_time=True paces it as a Throttle would.
    """

    def __init__(self, sample_rate: float, frequency: float = 0, rate: float = 0,
                 snr: float | None = None, **settings: object) -> None:
        super().__init__(*map(text, (sample_rate, frequency, rate, snr)), texts(settings))


class recorder(_native.recorder):
    """Logs a tracker's readings on whole seconds of UTC, in a CSV file for each day.

    Connect the tracker's status port to its own. path is the start of the files' names, so that
    "logs/wwv" gives logs/wwv-2024-01-31.csv. interval is in whole seconds.
    """

    def __init__(self, path: str | os.PathLike[str], interval: int = 1) -> None:
        super().__init__(os.path.expanduser(path), text(interval))


def runtime() -> dict[str, str]:
    """Starts Java if need be, and describes it: jvm, jars, java, kernels and live objects."""
    return dict(line.split(": ", 1) for line in _native.runtime().splitlines())
