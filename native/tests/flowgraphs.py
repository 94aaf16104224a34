"""Signals, and flowgraphs that run them through a block."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr

RATE = 48000
CYCLES = np.dtype([("turns", "<i8"), ("angle", "<f4")])
EVERY_OUTPUT = {"frequency": np.float32, "phase": np.float32, "rate": np.float32,
                "snr": np.float32, "lock": np.uint8, "baseband": np.complex64}


def true_phase(sample, frequency, rate=0.0):
    time = np.asarray(sample) / RATE
    return 2 * np.pi * time * (frequency + time * rate / 2)


def noise(count, power, seed=1):
    return np.random.default_rng(seed).normal(0, np.sqrt(power / 2), 2 * count).view(complex)


def tone(count, frequency, rate=0.0, snr=None):
    clean = np.exp(1j * true_phase(np.arange(count), frequency, rate))
    return clean if snr is None else clean + noise(count, 10 ** (-snr / 10))


def wrapped(radians):
    return np.angle(np.exp(1j * np.asarray(radians, dtype=float)))


def tag(offset, key, value=True):
    made = gr.tag_t()
    made.offset, made.key, made.srcid = offset, pmt.intern(key), pmt.intern("test")
    made.value = value if isinstance(value, pmt.pmt_base) else pmt.to_pmt(value)
    return made


def source_of(items, tags=(), repeat=False):
    """A stock source of an array's items, whatever their type."""
    raw = np.ascontiguousarray(items).view(np.uint8)
    return blocks.vector_source_b(raw.tolist(), repeat, items.itemsize, list(tags))


class Sink:
    """A stock sink for items of any type."""

    def __init__(self, dtype):
        self.dtype = np.dtype(dtype)
        self.block = blocks.vector_sink_b(self.dtype.itemsize)

    def items(self):
        return np.frombuffer(bytes(self.block.data()), self.dtype)

    def tags(self):
        return [(t.offset, str(t.key)) for t in self.block.tags()]

    def offsets(self, key):
        return [offset for offset, name in self.tags() if name == key]


@dataclass
class Run:
    sinks: list[Sink]
    status: list[dict]

    def __getitem__(self, port):
        return self.sinks[port].items()


def run(block, samples, tags=(), types=(np.float32, np.float32), most_items=None):
    """Runs samples through a block to their end, with one sink for each type."""
    items = samples.astype(np.complex64) if np.iscomplexobj(samples) else samples
    top = gr.top_block()
    top.connect(source_of(items, tags), block)
    sinks = [Sink(dtype) for dtype in types]
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink.block)
    store = blocks.message_debug()
    if pmt.length(block.message_ports_out()):
        top.msg_connect(block, "status", store, "store")
    top.run(most_items or 1 << 20)
    return Run(sinks, [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())])


def recording(name):
    path = Path(os.environ.get("PHASETRACK_RECORDINGS", "/nonexistent"), name)
    if not path.exists():
        pytest.skip("PHASETRACK_RECORDINGS has no " + name)
    return path


def track_file(path, block, types):
    """File Source, the block, and one sink for each type."""
    top, sinks = gr.top_block(), [Sink(dtype) for dtype in types]
    top.connect(blocks.file_source(gr.sizeof_gr_complex, str(path)), block)
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink.block)
    top.run()
    return [sink.items() for sink in sinks]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


class Live:
    """A block on an endless, paced tone, for a `with` statement."""

    def __init__(self, block, types=(np.float32, np.float32), frequency=1000):
        self.block, self.top, self.store = block, gr.top_block(), blocks.message_debug()
        self.sinks = [Sink(dtype) for dtype in types]
        source = blocks.vector_source_c(tone(RATE // 10, frequency, snr=30), True)
        throttle = blocks.throttle(gr.sizeof_gr_complex, 10 * RATE)
        self.top.connect(source, throttle, block)
        for port, sink in enumerate(self.sinks):
            self.top.connect((block, port), sink.block)
        self.top.msg_connect(block, "status", self.store, "store")

    def __enter__(self):
        self.top.start()
        self.flow()
        return self

    def __exit__(self, *failure):
        self.top.stop()
        self.top.wait()

    def flow(self, count=20000):
        target = self.block.status()["samples"] + count
        wait_until(lambda: self.block.status()["samples"] >= target)

    def command(self, message):
        self.block._post(pmt.intern("command"), message)
        self.flow()
