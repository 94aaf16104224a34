"""What the bridge's tests share: a bridge process, its peers, and the in-process block's answer."""

import re
import signal
import socket
import struct
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pmt
import zmq
from gnuradio import blocks, gr, phasetrack

RATE, BANDWIDTH = 48000, 200
SETTINGS = ["--sample-rate", RATE, "--bandwidth", BANDWIDTH]
OUTPUTS = ["frequency", "phase", "rate", "snr", "lock", "baseband"]
PATIENCE = 60
_handed_out = set()


def free_address():
    while True:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        if port not in _handed_out:
            _handed_out.add(port)
            return f"tcp://127.0.0.1:{port}"


def until(condition, explain=lambda: "", seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Timed out. {explain()}"
        time.sleep(0.02)
    return result


def await_subscribers(*addresses):
    """A stock PUB cannot say who has subscribed, so this watches for the connections."""
    wanted = [f":{int(address.rsplit(':')[-1]):04X}" for address in addresses]

    def connected():
        rows = [line.split() for table in Path("/proc/net").glob("tcp*")
                for line in table.read_text().splitlines()]
        return {row[1][-5:] for row in rows if row[3] == "01"} >= set(wanted)

    until(connected)
    time.sleep(0.7)


class Bridge:
    """A running `phasetrack bridge`."""

    def __init__(self, *arguments):
        self._log = tempfile.NamedTemporaryFile()
        self.process = subprocess.Popen(
            ["phasetrack", "bridge", *map(str, arguments)], stdout=subprocess.PIPE,
            stderr=self._log, text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.first_line = self.process.stdout.readline()
        assert self.first_line, self.log()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.kill()
        self.process.communicate()
        assert not re.search(r"Exception|\tat ", self.log()), self.log()

    def log(self):
        return Path(self._log.name).read_text()

    def said(self, pattern):
        """Waits for a line that matches, and returns all that do."""
        return until(lambda: re.findall(f".*(?:{pattern}).*", self.log()), self.log)

    def peak_megabytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) / 1024


def peer(kind, address, binds, **options):
    made = zmq.Context.instance().socket(kind)
    made.linger, made.rcvtimeo, made.sndtimeo = 0, 1000 * PATIENCE, 1000 * PATIENCE
    for name, value in options.items():
        setattr(made, name, value)

    def attached():
        try:
            return (made.bind if binds else made.connect)(address)
        except zmq.ZMQError:  # A socket that was just closed frees its port in the background.
            return None

    until(attached)
    return made


def tone(count, frequency=1000, seed=1):
    noise = np.random.default_rng(seed).normal(scale=0.05, size=(count, 2)) @ [1, 1j]
    return (np.exp(2j * np.pi * frequency / RATE * np.arange(count)) + noise).astype(np.complex64)


def tag(offset, key, value=pmt.PMT_T, source=pmt.PMT_F):
    made = gr.tag_t()
    made.offset, made.key, made.value, made.srcid = offset, pmt.intern(key), value, source
    return made


def body(one):
    return b"".join(pmt.serialize_str(part) for part in (one.key, one.value, one.srcid))


def header(index, tags=()):
    """Tags are pairs of an index and three serialised PMTs."""
    return struct.pack("<HBQQ", 0x5FF0, 1, index, len(tags)) + b"".join(
        struct.pack("<Q", at) + parts for at, parts in tags)


def read_bytes(reader, size):
    data = bytearray()
    while len(data) < size:
        data += reader.recv()
    return bytes(data)


def contents(sink):
    """A byte sink's data, and its tags in an order that does not depend on their arrival."""
    return bytes(sink.data()), sorted((one.offset, body(one)) for one in sink.tags())


def wire_up(top, source, block, ports):
    top.connect(source, block)
    sinks = []
    for port in range(ports):
        sinks.append(blocks.vector_sink_b(block.output_signature().sizeof_stream_item(port)))
        top.connect((block, port), sinks[-1])
    return sinks


def run(top):
    """As top.run(), but a flowgraph that does not end fails the test."""
    top.start()
    finish(top)


def finish(top):
    with ThreadPoolExecutor(1) as pool:
        try:
            pool.submit(top.wait).result(PATIENCE)
        finally:
            top.stop()


def stop_after(top, sinks, count):
    """A stock source never ends by itself."""
    try:
        until(lambda: min(sink.nitems_read(0) for sink in sinks) >= count)
    finally:
        top.stop()
        top.wait()


def through(block, samples, tags=(), ports=2):
    top = gr.top_block()
    sinks = wire_up(top, blocks.vector_source_c(samples, tags=tags), block, ports)
    run(top)
    return [contents(sink) for sink in sinks]


def expected(samples, tags=(), outputs=("frequency", "phase"), **settings):
    """Each output of the in-process block."""
    block = phasetrack.tracker(RATE, BANDWIDTH, outputs, **settings)
    return through(block, samples, tags, len(outputs))


def eventful():
    """A signal with a break, and tags of every kind that acts, with some that only pass."""
    samples = np.concatenate([tone(30000), np.zeros(6000, np.complex64), tone(44001, -3000)])

    def clock(seconds):
        return pmt.make_tuple(pmt.from_uint64(1700000000), pmt.from_double(seconds))

    return samples, [
        tag(0, "rx_time", clock(0)), tag(0, "rx_freq", pmt.from_double(1e8)),
        tag(0, "rx_rate", pmt.from_double(RATE)),
        tag(4095, "burst", pmt.to_pmt({"id": 7, "bits": np.arange(5, dtype=np.uint8)}),
            pmt.intern("radio")),
        tag(12345, "track_reset"),
        tag(20001, "rx_time", clock(0.75)),
        tag(45000, "track_seed", pmt.init_f64vector(2, [0.5, -3000])),
        tag(55555, "rx_freq", pmt.from_double(2e8)),
        tag(65000, "before", pmt.from_complex(1j)),
        tag(65001, "rx_rate", pmt.from_double(2 * RATE)),
        tag(65001, "with", pmt.from_long(-3)), tag(70000, "after", pmt.PMT_NIL)]
