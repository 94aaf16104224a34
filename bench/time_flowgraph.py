"""Times a whole flowgraph for run.py, by the CPU time of every thread in the process.

Usage: time_flowgraph.py tracker|pll|copy. It answers each line of input as time_work does.
"""

import json
import resource
import sys
import time

import numpy as np
from gnuradio import analog, blocks, gr, phasetrack

PERIOD = 1 << 17
FREQUENCY = 83 / 8192
TIMESCALE = 1024
# Each start is a break in the samples, after which the tracker unlocks, slips and locks.
RESTART_EVENTS = 3


def tone() -> np.ndarray:
    noise = np.random.default_rng(1).normal(0, np.sqrt(0.01 / 2), 2 * PERIOD).view(complex)
    return np.exp(2j * np.pi * FREQUENCY * np.arange(PERIOD)) + noise


class Flowgraph:
    """Vector Source, Head, the block, and sinks that keep only enough to check it."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.source = blocks.vector_source_c(tone(), True)
        self.head = blocks.head(gr.sizeof_gr_complex, PERIOD)
        self.probe = blocks.probe_signal_c() if kind == "copy" else blocks.probe_signal_f()
        self.tags = blocks.tag_debug(gr.sizeof_float, "events")
        self.tags.set_display(False)
        self.tags.set_save_all(True)
        self.top = gr.top_block()

        begun = time.perf_counter()
        if kind == "tracker":
            self.block = phasetrack.tracker(1, timescale=TIMESCALE)
            self.top.connect((self.block, 1), self.tags)
        elif kind == "pll":
            self.block = analog.pll_freqdet_cf(2 * np.pi / TIMESCALE, np.pi, -np.pi)
        else:
            self.block = blocks.copy(gr.sizeof_gr_complex)
        self.start_seconds = time.perf_counter() - begun
        self.top.connect(self.source, self.head, self.block, self.probe)

    def run(self, samples: float) -> dict[str, float]:
        """Runs whole periods from the source's start, so that the last sample is known."""
        count = PERIOD * int(np.ceil(samples / PERIOD))
        self.source.rewind()
        self.head.reset()
        self.head.set_length(count)
        events = len(self.tags.current_tags())
        begun = time.process_time()
        self.top.run()
        return {"rate": count / (time.process_time() - begun), "frequency_error": self.error(),
                "events": max(0, len(self.tags.current_tags()) - events - RESTART_EVENTS),
                "locked": self.kind != "tracker" or self.block.status()["locked"],
                "start": self.start_seconds,
                "memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024}

    def error(self) -> float:
        if self.kind == "copy":
            return abs(self.probe.level() - tone()[-1])
        cycles = self.probe.level() / (2 * np.pi if self.kind == "pll" else 1)
        return abs(cycles / FREQUENCY - 1)


if __name__ == "__main__":
    flowgraph = Flowgraph(sys.argv[1])
    for line in sys.stdin:
        print(json.dumps([flowgraph.run(float(line.split()[1]))]), flush=True)
