"""`phasetrack bridge` with GNU Radio's stock ZeroMQ blocks."""

import itertools
import struct

import numpy as np
import pmt
import pytest
import zmq
from bridges import (OUTPUTS, RATE, SETTINGS, Bridge, await_subscribers, contents, eventful,
                     expected, free_address, header, peer, read_bytes, stop_after, tone, until)
from gnuradio import blocks, gr, zeromq

STOCK = {"push-pull": (zeromq.push_sink, zeromq.pull_source),
         "pub-sub": (zeromq.pub_sink, zeromq.sub_source),
         "req-rep": (zeromq.rep_sink, zeromq.req_source)}
FORMATS = {"push-pull": "float32", "pub-sub": "float64", "req-rep": "cycles"}
CASES = list(itertools.product(STOCK, (False, True)))


class Loop:
    """One flowgraph that sends to a channel, and one that reads its every output."""

    def __init__(self, pattern, tagged):
        self.pattern, self.tagged = pattern, tagged
        self.samples, self.tags = eventful()
        self.want = expected(self.samples, self.tags if tagged else (), OUTPUTS,
                             phase_format=FORMATS[pattern])
        self.input, *self.outputs = (free_address() for _ in range(1 + len(OUTPUTS)))
        self.key = ["radio"] if pattern == "pub-sub" else []

    def arguments(self):
        return ["--channel", f"{self.pattern}-{self.tagged}", "--pattern", self.pattern,
                f"--pass-tags={self.tagged}", "--phase-format", FORMATS[self.pattern],
                "--input", self.input, *(f"--key={key}" for key in self.key),
                *(f"--{name}-out={at}" for name, at in zip(OUTPUTS, self.outputs))]

    def start(self):
        """A publisher only binds: what it sent before anyone subscribed would be lost."""
        sink, source = STOCK[self.pattern]
        self.sender, self.reader, self.sinks = gr.top_block(), gr.top_block(), []
        self.sender.connect(blocks.vector_source_c(self.samples, tags=self.tags),
                            sink(8, 1, self.input, 100, self.tagged, -1, *self.key))
        for address, (data, _) in zip(self.outputs, self.want):
            size = len(data) // len(self.samples)
            self.sinks.append(blocks.vector_sink_b(size))
            self.reader.connect(source(1, size, address, 20, self.tagged, -1, *self.key),
                                self.sinks[-1])
        self.reader.start()
        if not self.key:
            self.sender.start()


@pytest.fixture(scope="module", params=["bridge first", "flowgraph first"])
def loops(request):
    """One process serves all the cases at once."""
    made = {case: Loop(*case) for case in CASES}
    for loop in made.values() if request.param == "flowgraph first" else ():
        loop.start()
    with Bridge(*SETTINGS, *(word for loop in made.values() for word in loop.arguments())):
        for loop in made.values() if request.param == "bridge first" else ():
            loop.start()
        publishers = [loop for loop in made.values() if loop.key]
        await_subscribers(*(at for loop in publishers for at in (loop.input, *loop.outputs)))
        for loop in publishers:
            loop.sender.start()
        yield made
        for top in (top for loop in made.values() for top in (loop.sender, loop.reader)):
            top.stop()
            top.wait()


@pytest.mark.parametrize("pattern, tagged", CASES)
def test_every_output_is_the_in_process_blocks(pattern, tagged, loops):
    loop = loops[pattern, tagged]
    stop_after(loop.reader, loop.sinks, len(loop.samples))
    for name, sink, (data, tags) in zip(OUTPUTS, loop.sinks, loop.want):
        assert contents(sink)[0] == data, name
        assert contents(sink)[1] == (tags if tagged else []), name
        assert any(b"track_lock" in parts for _, parts in tags)


def test_either_end_may_bind():
    """Stock blocks choose their role only from GNU Radio 3.10.6, so plain sockets stand in."""
    samples = tone(5000)
    [(want, _)] = expected(samples, outputs=["frequency"])
    at = {pattern: (free_address(), free_address()) for pattern in STOCK}
    channels = [word for pattern, (into, out) in at.items() for word in (
        "--channel", pattern, "--pattern", pattern, "--input", f"bind:{into}",
        "--frequency-out", f"connect:{out}")]

    def peers(pattern, sends, reads, **options):
        return peer(sends, at[pattern][0], False), peer(reads, at[pattern][1], True, **options)

    with Bridge(*SETTINGS, *channels):
        sender, reader = peers("push-pull", zmq.PUSH, zmq.PULL)
        sender.send_multipart([samples[:1000], samples[1000:]])
        assert read_bytes(reader, len(want)) == want

        sender, reader = peers("req-rep", zmq.REP, zmq.REQ)
        assert struct.unpack("<I", sender.recv())[0] >= len(samples)
        sender.send(samples)
        for start in range(0, len(want), 4 * 1500):
            reader.send(struct.pack("<I", 1500))
            assert reader.recv() == want[start:start + 4 * 1500]

        sender, reader = peers("pub-sub", zmq.XPUB, zmq.SUB, subscribe=b"")
        assert sender.recv() == b"\x01"
        await_subscribers(at["pub-sub"][1])
        reader.poll(200)  # A bound SUB sends its subscription only when it is used.
        sender.send(samples)
        assert read_bytes(reader, len(want)) == want


def test_a_jump_in_the_index_is_counted_and_acts_on_its_sample():
    into, out = free_address(), free_address()
    samples = tone(20000)
    sender = peer(zmq.XPUB, into, True)
    with Bridge(*SETTINGS, "--pattern=pub-sub", "--key=ch1", "--pass-tags", "--input", into,
                "--out-pattern=push-pull", "--lock-out", out, "--status-interval=0.1") as bridge:
        top, sink = gr.top_block(), blocks.vector_sink_b()
        top.connect(zeromq.pull_source(1, 1, out, 20, True), sink)
        bridge.said(f"Waiting for samples on input at {into}")
        sender.recv()
        sender.send_multipart([b"ch1", header(500) + samples[:9001].tobytes()])
        sender.send_multipart([b"ch10", header(0) + samples.tobytes()])
        sender.send_multipart([b"ch1", header(500 + 9778) + samples[9778:].tobytes()])
        top.start()
        stop_after(top, [sink], 19223)
        assert [one.offset for one in sink.tags() if str(one.key) == "track_slip"] == [9001]
        bridge.said("A gap: 777 samples were lost")
        bridge.said(r"S/s, locked, (999|1000)\.\d+ Hz, SNR 2\d\.\d dB; "
                    r"samples 19223, gaps 1 \(777 samples lost\), bad messages 0")


def test_stock_message_blocks_command_and_read_status():
    into, out, commands, status = (free_address() for _ in range(4))
    top, seen = gr.top_block(), blocks.message_debug()
    commander = zeromq.pub_msg_sink(commands, 20, True)
    refused = pmt.to_pmt({"degree": 9})
    top.msg_connect(blocks.message_strobe(refused, 50), "strobe", commander, "in")
    top.msg_connect(zeromq.sub_msg_source(status, 20, False), "out", seen, "store")
    sender, reader = peer(zmq.PUSH, into, True), peer(zmq.PULL, out, False)
    samples = tone(30000)

    def command(message):
        """A command that is refused shows that those before it have been obeyed."""
        refusals = bridge.log().count("colour")
        for each in (message, pmt.to_pmt({"colour": 1})):
            commander.to_basic_block()._post(pmt.intern("in"), each)
        until(lambda: bridge.log().count("colour") > refusals, bridge.log)

    def latest():
        count = seen.num_messages()
        return pmt.to_python(seen.get_message(count - 1)) if count else {}

    def track():
        sender.send(samples)
        return np.frombuffer(read_bytes(reader, 4 * len(samples)), np.float32)

    with Bridge(*SETTINGS, "--input", into, "--phase-out", out, "--command-in", commands,
                "--status-out", status) as bridge:
        top.start()
        try:
            await_subscribers(status)
            bridge.said("Refused a command: degree is")
            command(pmt.to_pmt({"degree": 1, "basis": "laguerre"}))
            command(pmt.intern("reset"))
            [(want, _)] = expected(samples, outputs=["phase"], degree=1, basis="laguerre")
            assert track().tobytes() == want
            command(pmt.cons(pmt.intern("seed"), pmt.to_pmt((-5e3, 1000))))
            assert track()[0] == pytest.approx(-5e3, abs=100)
            until(lambda: latest().get("samples") == 60000, latest)
        finally:
            top.stop()
            top.wait()
    wanted = {"locked": True, "present": True, "snr": pytest.approx(23, abs=2), "samples": 60000,
              "gaps": 0, "frequency": pytest.approx(1000, abs=5), "exponent": 1}
    assert {key: latest()[key] for key in wanted} == wanted


@pytest.mark.parametrize("pattern", STOCK)
@pytest.mark.long
def test_either_end_may_restart(pattern):
    into, out = free_address(), free_address()
    sink, source = STOCK[pattern]
    arguments = [*SETTINGS, "--pattern", pattern, "--pass-tags", "--input", into,
                 "--frequency-out", out]

    def flowgraph(frequency, check):
        """Its sockets close when it returns."""
        top, probe = gr.top_block(), blocks.probe_signal_f()
        top.connect(blocks.vector_source_c(tone(RATE, frequency), True), blocks.throttle(8, RATE),
                    sink(8, 1, into, 20, True))
        top.connect(source(4, 1, out, 20, True), probe)
        top.start()
        try:
            check(lambda hertz: until(lambda: abs(probe.level() - hertz) < 10))
        finally:
            top.stop()
            top.wait()

    with Bridge(*arguments) as first:
        flowgraph(1000, lambda reaches: reaches(1000))

        def outlives_the_bridge(reaches):
            reaches(-2000)
            first.said("the stream index went back")
            first.process.kill()
            first.process.wait()
            # Told of twice the rate, the new bridge can be told from the old by its output.
            with Bridge(*arguments[2:], "--sample-rate", 2 * RATE):
                reaches(-4000)

        flowgraph(-2000, outlives_the_bridge)
