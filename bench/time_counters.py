"""Times work() in a running flowgraph for run.py, from GNU Radio's performance counters.

Usage: time_counters.py KIND SNR [NAME=VALUE]... KIND is tracker, pll or one of CHAINS, and SNR is
in dB. It answers each line of input as time_work does.
"""

import json
import os
import sys
import threading

import numpy as np

# The counters are each thread's CPU time. GNU Radio reads these as it is loaded.
os.environ.update(GR_CONF_PERFCOUNTERS_ON="True", GR_CONF_PERFCOUNTERS_CLOCK="thread")

from gnuradio import analog, blocks, filter, gr, phasetrack  # noqa: E402

RATE = 2.4e6
# In samples. The decimated tracker asks for an input buffer of 20 ms, so a chain gets the same.
BUFFER = 48000
# In cycles per sample. A period holds whole cycles, and whole items at any decimation here.
FREQUENCY = 83 / 8192
PERIOD = 250 * 8192
DECIMATION = 1000
# The chains and the decimated tracker are tuned this far from the carrier.
OFFSET = 1 / PERIOD
CENTER = FREQUENCY - OFFSET
# In radians per sample, at the PLL's own rate.
LOOP_BANDWIDTH = 2 * np.pi / 256
# For the setting carriers, in cycles per sample. They are unevenly spaced, 18 kHz apart or more.
CROWD = [(100 * k + k * k % 37 - 3183) / 8192 for k in range(64)]


def spline(length: int, order: int) -> list[float]:
    """Boxcars in cascade: for their length, the taps that best reject aliases of a narrow band."""
    taps = np.ones(1)
    for _ in range(order):
        taps = np.convolve(taps, np.ones(length) / length)
    return list(taps)


def xlating(factor: int, order: int) -> list[gr.basic_block]:
    first = filter.freq_xlating_fir_filter_ccf(factor, spline(factor, order), CENTER, 1)
    rest = DECIMATION // factor
    return [first] + ([filter.fir_filter_ccf(rest, spline(rest, 3))] if rest > 1 else [])


def transform() -> list[gr.basic_block]:
    taps = np.array(spline(DECIMATION, 3))
    band = taps * np.exp(2j * np.pi * CENTER * np.arange(len(taps)))
    return [filter.fft_filter_ccc(DECIMATION, band),
            blocks.rotator_cc(-2 * np.pi * CENTER * DECIMATION)]


def rotator() -> list[gr.basic_block]:
    return [blocks.rotator_cc(-2 * np.pi * CENTER), filter.fir_filter_ccf(500, spline(500, 2)),
            filter.fir_filter_ccf(2, spline(2, 3))]


# What goes ahead of the PLL. All but the boxcar are 60 dB down or more on whatever would alias to
# within 5e-5 cycles per sample of the center, which is five bandwidths at a timescale of 1e5.
CHAINS = {
    "xlating_250": lambda: xlating(250, 3),
    "xlating_500": lambda: xlating(500, 2),
    "xlating_1000": lambda: xlating(1000, 3),
    "fft": transform,
    "rotator": rotator,
    "boxcar": lambda: xlating(1000, 1),
}


def signal(snr: float, frequencies: list[float]) -> np.ndarray:
    """The SNR is each carrier's. Their phases differ, or they would add up to pulses."""
    power = 10 ** (-snr / 10)
    noise = np.random.default_rng(1).normal(0, np.sqrt(power / 2), 2 * PERIOD).view(complex)
    phases = np.outer(np.arange(8192), frequencies) + np.arange(len(frequencies)) ** 2 / 128
    return noise + np.tile(np.exp(2j * np.pi * phases).sum(axis=1), PERIOD // 8192)


class Brake(gr.sync_block):
    """Holds the source still between rounds, by not reading it. A restart would lose the lock."""

    def __init__(self) -> None:
        super().__init__("brake", [np.complex64], None)
        self.left = 0.0
        self.released, self.stopped = threading.Semaphore(0), threading.Semaphore(0)

    def let_through(self, samples: float) -> None:
        self.left = samples
        self.released.release()
        self.stopped.acquire()

    def work(self, inputs: list[np.ndarray], _: list[np.ndarray]) -> int:
        if self.left <= 0:
            self.stopped.release()
            self.released.acquire()
        self.left -= len(inputs[0])
        return len(inputs[0])


class Flowgraph:
    """Vector Source, the blocks that are timed, and sinks for one item in 1000 samples."""

    def __init__(self, kind: str, snr: float, settings: dict[str, str]) -> None:
        self.kind = kind
        self.top = gr.top_block()
        self.slots = int(settings.get("carriers", 1))
        self.frequencies = CROWD[:self.slots] if self.slots > 1 else [FREQUENCY]
        self.source = blocks.vector_source_c(signal(snr, self.frequencies).tolist(), True)
        self.brake = Brake()
        self.tags = blocks.tag_debug(gr.sizeof_float * self.slots, "events")
        self.tags.set_display(False)
        self.tags.set_save_all(True)
        self.decimation = DECIMATION if kind in CHAINS else int(settings.get("decimation", 1))
        # An automatic bandwidth is given no other setting.
        self.center = CENTER if self.decimation > 1 and "bandwidth" not in settings else 0
        narrow = kind in CHAINS or self.slots > 1
        self.timescale = float(settings.get("timescale", 1e5 if narrow else 256))
        if kind == "tracker":
            self.timed = [phasetrack.tracker(RATE, center=self.center * RATE, **settings)]
        else:
            self.timed = CHAINS[kind]() if kind in CHAINS else []
            self.timed.append(analog.pll_freqdet_cf(LOOP_BANDWIDTH, np.pi, -np.pi))
        if kind in CHAINS and settings.get("buffers") != "default":
            self.source.set_min_output_buffer(BUFFER)
        self.top.connect(self.source, *self.timed)
        self.top.connect(self.source, self.brake)
        self.sinks = [self.keep(port) for port in range(2 if kind == "tracker" else 1)]
        self.top.start()
        self.brake.stopped.acquire()

    def keep(self, port: int) -> gr.sync_block:
        sink, last = blocks.vector_sink_f(self.slots), (self.timed[-1], port)
        if port == 1:
            self.top.connect(last, self.tags)
        if self.decimation == 1:
            self.top.connect(last, blocks.keep_one_in_n(gr.sizeof_float, DECIMATION), sink)
        else:
            self.top.connect(last, sink)
        return sink

    def progress(self) -> np.ndarray:
        """The samples taken so far, and the seconds in work()."""
        ticks = sum(block.pc_work_time_total() for block in self.timed)
        return np.array([self.timed[0].nitems_read(0), ticks / gr.high_res_timer_tps()])

    def run(self, samples: float) -> dict[str, float]:
        for sink in self.sinks:
            sink.reset()
        events, before = len(self.tags.current_tags()), self.progress()
        self.brake.let_through(samples)
        count, seconds = self.progress() - before
        return {"rate": count / seconds, **self.errors(),
                "events": len(self.tags.current_tags()) - events,
                "locked": self.kind != "tracker" or self.locked()}

    def locked(self) -> bool:
        status = self.timed[0].status()
        return all(slot["locked"] for slot in status.get("slots", [status]))

    def items(self, port: int) -> np.ndarray:
        """A row for each item, and a column for each slot."""
        return np.reshape(self.sinks[port].data(), (-1, self.slots))

    def errors(self) -> dict[str, float]:
        """The mean frequency's error in bandwidths, and the phase's worst drift in radians."""
        frequency = self.items(0).mean(axis=0)
        if self.kind == "tracker":
            frequency /= RATE
        else:
            frequency = self.center + frequency / (2 * np.pi * self.decimation)
        # The slots take the carriers in any order, but must take them all.
        truth = np.sort(self.frequencies)[np.argsort(np.argsort(frequency))]
        errors = {"frequency_error": float(np.max(abs(frequency - truth)) * self.timescale)}
        if self.kind == "tracker":
            phase = self.items(1)
            ramp = 2 * np.pi * DECIMATION * np.outer(np.arange(len(phase)), truth - self.center)
            drift = abs(phase - ramp - np.median(phase - ramp, axis=0))
            errors["phase_error"] = float(np.max(drift - 2 * np.finfo("f4").eps * abs(phase)))
        return errors


if __name__ == "__main__":
    options = dict(pair.split("=") for pair in sys.argv[3:])
    flowgraph = Flowgraph(sys.argv[1], float(sys.argv[2]), options)
    for line in sys.stdin:
        print(json.dumps([flowgraph.run(float(line.split()[1]))]), flush=True)
    # The brake's thread would keep the flowgraph from stopping.
    os._exit(0)
