"""Runs a script that GRC generated for Qt, and records what its plots are given.

Usage: qt_driver.py SCRIPT ITEMS RESULT.npz [RECORDING]

It runs until every plot has had ITEMS items, then moves every slider, and then sends itself
SIGTERM, and fails if it is slow to quit. With a recording, that stands in for the SoapySDR
source.
"""

import os
import runpy
import signal
import sys
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, soapy
from PyQt5 import Qt

# Quitting takes a fraction of a second. The rest is room for a busy machine.
QUIT_SECONDS = 5


class RecordedRadio(gr.hier_block2):
    """Plays samples in real time, tagged as a radio tags its start and each overflow."""

    def __init__(self, recording):
        super().__init__("radio", gr.io_signature(0, 0, 0), gr.io_signature(1, 1, 8))
        rate = float(recording["sample_rate"])
        tags = []
        for offset, seconds in zip(recording["offsets"], recording["times"]):
            stamp = pmt.make_tuple(pmt.from_uint64(int(seconds)), pmt.from_double(seconds % 1))
            values = {"rx_time": stamp, "rx_rate": pmt.from_double(rate),
                      "rx_freq": pmt.from_double(144.3e6)}
            tags += [gr.tag_utils.python_to_tag((int(offset), pmt.intern(key), value))
                     for key, value in values.items()]
        self.connect(blocks.vector_source_c(recording["samples"], False, 1, tags),
                     blocks.throttle(8, rate), self)

    def get_setting_info(self):
        return []

    def get_gain_mode(self, _):
        return False

    def tune(self, *_):
        pass

    set_sample_rate = set_gain_mode = set_frequency = set_frequency_correction = set_gain = tune


def main(script, items, result, recording=None):
    if recording:
        soapy.source = lambda *_: RecordedRadio(np.load(recording))
    module = runpy.run_path(script)

    class Watched(module[Path(script).stem]):
        def __init__(self):
            self.taps = {}
            super().__init__()
            self.timer = Qt.QTimer(timeout=self.check)
            self.timer.start(100)

        def connect(self, source, sink):
            gr.top_block.connect(self, source, sink)
            kind = type(sink[0]).__name__
            if kind in ("time_sink_f", "const_sink_c"):
                name = next(key for key, block in vars(self).items() if block is sink[0])
                tap = blocks.vector_sink_f() if kind == "time_sink_f" else blocks.vector_sink_c()
                self.taps[f"{name}{sink[1]}"] = tap
                gr.top_block.connect(self, source, tap)

        def check(self):
            if any(tap.nitems_read(0) < int(items) for tap in self.taps.values()):
                return
            self.timer.stop()
            seen = {name: np.array(tap.data()) for name, tap in self.taps.items()}
            if recording:
                seen["gaps"] = self.tracker.status()["gaps"]
            np.savez(result, **seen)
            for slider in self.findChildren(Qt.QSlider):
                for position in (slider.minimum(), slider.maximum()):
                    slider.setValue(position)
                    time.sleep(0.02)
            Watched.told_to_quit = time.monotonic()
            os.kill(os.getpid(), signal.SIGTERM)

    module["main"](Watched)
    seconds = time.monotonic() - Watched.told_to_quit
    assert seconds < QUIT_SECONDS, f"It took {seconds:.1f} s to quit."


if __name__ == "__main__":
    main(*sys.argv[1:])
