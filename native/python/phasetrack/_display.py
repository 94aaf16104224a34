"""The Track Display block. Stock blocks make its spectra, so no sample waits for Python."""

import math
from collections import deque
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, fft, gr

# A row of the waterfall is about this long, in seconds, unless one spectrum is longer.
ROW_SECONDS = 0.1
FEWEST_BINS, MOST_BINS = 256, 16384
# Status messages that wait for the screen. It takes them five times a second.
MOST_WAITING = 512
STATUS, FREQ = pmt.intern("status"), pmt.intern("freq")


class Feed(gr.basic_block):
    """What the screen reads from the flowgraph, and its way to send a click."""

    def __init__(self, sample_rate: float) -> None:
        gr.basic_block.__init__(self, "phasetrack_display", None, None)
        self.sample_rate = sample_rate
        wanted = 2 ** math.floor(math.log2(sample_rate * ROW_SECONDS))
        self.bins = min(MOST_BINS, max(FEWEST_BINS, wanted))
        self.averaged = max(1, round(sample_rate * ROW_SECONDS / self.bins))
        self.probe = blocks.probe_signal_vf(self.bins)
        self._waiting: deque[Any] = deque(maxlen=MOST_WAITING)
        self.message_port_register_in(STATUS)
        self.message_port_register_out(FREQ)
        self.set_msg_handler(STATUS, self.keep)

    def keep(self, message: Any) -> None:
        self._waiting.append(message)

    def take_statuses(self) -> list[Any]:
        return [self._waiting.popleft() for _ in range(len(self._waiting))]

    def rows_made(self) -> int:
        return self.probe.nitems_read(0) if self.probe.detail() else 0

    def spectrum(self) -> np.ndarray:
        return np.array(self.probe.level(), np.float32)

    def click(self, hertz: float) -> None:
        self.message_port_pub(FREQ, pmt.cons(FREQ, pmt.from_double(hertz)))


class display(gr.hier_block2):
    """Shows a tracker at work: a waterfall with its tracks, readouts, a lamp and its history.

    Give it the tracker's own input, connect the tracker's status port to its own, and connect its
    freq port to the tracker's command port, so that a click chooses a carrier. history is in
    seconds. widget() is for a Qt layout; a QApplication must exist first.
    """

    def __init__(self, sample_rate: float, history: float = 600, name: str = "") -> None:
        for key, value in {"sample_rate": sample_rate, "history": history}.items():
            if not 0 < value < math.inf:
                raise ValueError(f"{key} is {value}, but must be a number above 0.")
        try:
            from ._display_panel import Panel
        except ImportError as missing:
            raise RuntimeError(f"Track Display needs {missing.name}. Install pyqtgraph and PyQt5: "
                               "on Debian, python3-pyqtgraph and python3-pyqt5.") from None
        gr.hier_block2.__init__(self, "phasetrack_display",
                                gr.io_signature(1, 1, gr.sizeof_gr_complex),
                                gr.io_signature(0, 0, 0))
        self._feed = feed = Feed(sample_rate)
        self.connect(self, blocks.stream_to_vector(gr.sizeof_gr_complex, feed.bins),
                     fft.fft_vcc(feed.bins, True, fft.window.blackmanharris(feed.bins), True),
                     blocks.complex_to_mag_squared(feed.bins),
                     blocks.integrate_ff(feed.averaged, feed.bins), feed.probe)
        self.message_port_register_hier_in("status")
        self.message_port_register_hier_out("freq")
        self.msg_connect(self, "status", feed, "status")
        self.msg_connect(feed, "freq", self, "freq")
        self._panel = Panel(feed, history, name)

    def widget(self) -> Any:
        """The QWidget."""
        return self._panel
