"""`phasetrack bridge` with bad messages, bad options, slow readers and signals."""

import random
import re
import signal
import socket
import subprocess
import time

import numpy as np
import pmt
import pytest
import zmq
from bridges import (BANDWIDTH, PATIENCE, RATE, SETTINGS, Bridge, contents, expected,
                     free_address, header, peer, read_bytes, stop_after, tone, until)
from gnuradio import blocks, gr, phasetrack, zeromq

SAMPLES = tone(100).tobytes()
KEY = pmt.serialize_str(pmt.intern("key"))
FALSE = pmt.serialize_str(pmt.PMT_F)


def tagged(value):
    return header(0, [(0, KEY + value + FALSE)]) + SAMPLES


# Each has a channel: whether it has --pass-tags, the frames sent to it, and what it must say.
BAD = {
    "header": (False, [header(0) + SAMPLES], "sender has Pass Tags on. Add --pass-tags"),
    "aligned-header": (False, [tagged(b"\x02\x00\x03abc")], "sender has Pass Tags on"),
    "no-header": (True, [SAMPLES], "sender has Pass Tags off. Leave out --pass-tags"),
    "part-sample": (False, [SAMPLES[:-4]], "796 bytes is not whole samples"),
    "truncated": (True, [header(0, [(0, KEY + b"\x04\x00")])], "a PMT is truncated"),
    "nested": (True, [tagged(b"\x0c\0\0\0\1" * 100_000 + FALSE)], "nested more than 64 deep"),
    "many-tags": (True, [header(0, [(0, FALSE * 3)] * 100_000) + SAMPLES], "limit of 1048576"),
    "huge": (False, [bytes(200 << 20)], "209715200 bytes, over the limit of 134217728"),
    "many-parts": (False, [bytes(1 << 20)] * 200, "over the limit of 134217728"),
}
CHANNELS = {**{name: case[0] for name, case in BAD.items()},
            "shorts": False, "stock": False, "kind": False, "noise": False, "types": True,
            "cuts": True}


@pytest.fixture(scope="module")
def bridge():
    at = {name: (free_address(), free_address()) for name in CHANNELS}
    with Bridge(*SETTINGS, "--status-interval=0.5", *(
            word for name, (into, out) in at.items() for word in (
                "--channel", name, f"--pass-tags={CHANNELS[name]}", "--input", into,
                "--frequency-out", out))) as running:
        running.at = at
        yield running


def ends(bridge, name):
    into, out = bridge.at[name]
    return peer(zmq.PUSH, into, True), peer(zmq.PULL, out, False)


def carries_on(sender, reader, with_header):
    """What is sent while a connection is being dropped is lost, so this tries until it works."""
    def answered():
        sender.send(header(0) * with_header + SAMPLES)
        return reader.poll(300)

    until(answered)
    assert len(reader.recv()) >= len(SAMPLES) // 2


@pytest.mark.parametrize("name", BAD)
def test_a_bad_message_is_named_once_and_the_bridge_carries_on(name, bridge):
    with_header, frames, words = BAD[name]
    sender, reader = ends(bridge, name)
    for _ in range(1 if name in ("huge", "many-parts") else 3):
        sender.send_multipart(frames, copy=False)
    bridge.said(f"{name}: Dropped a message")
    carries_on(sender, reader, with_header)
    [line] = re.findall(f"^{name}: (?!Waiting|A gap|[0-9]).*", bridge.log(), re.MULTILINE)
    assert words in line
    assert bridge.peak_megabytes() < (512 if name == "many-parts" else 256)


def test_shorts_sent_by_mistake_are_named(bridge):
    sender, _ = ends(bridge, "shorts")
    sender.send((9000 * tone(2000).view(np.float32)).astype("<i2"))
    assert "int16" in bridge.said("shorts: The samples cannot be complex float32")[0]


def test_a_stock_sink_with_pass_tags_on_is_told_so(bridge):
    top = gr.top_block()
    top.connect(blocks.vector_source_c(tone(100)),
                zeromq.push_sink(8, 1, bridge.at["stock"][0], 100, True))
    top.start()
    assert "set Pass Tags to No in the sender" in bridge.said("stock: Dropped")[0]
    top.wait()


def test_a_peer_of_the_wrong_pattern_is_named(bridge):
    with peer(zmq.PUB, bridge.at["kind"][0], True):
        bridge.said("kind: The peer .* is a PUB socket, which cannot talk to our PULL")
    carries_on(*ends(bridge, "kind"), False)


def test_a_peer_that_is_not_zeromq_does_no_harm(bridge):
    into, out = (("127.0.0.1", int(address.split(":")[-1])) for address in bridge.at["noise"])
    with socket.create_server(into) as server, server.accept()[0] as first, \
            socket.create_connection(out) as second:
        for stream in (first, second):
            stream.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n" * 10)
        time.sleep(0.2)
    carries_on(*ends(bridge, "noise"), False)


def random_pmt(rng, depth=0):
    def children():
        return [random_pmt(rng, depth + 1) for _ in range(rng.randrange(4))]

    def uniform():
        kind = rng.choice("u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c32 c64".split())
        values = [rng.randrange(100) for _ in range(rng.choice([0, 1, 7, 300]))]
        return getattr(pmt, f"init_{kind}vector")(len(values), values)

    def dictionary():
        made = pmt.make_dict()
        for child in children():
            made = pmt.dict_add(made, random_pmt(rng, 9), child)
        return made

    def vector():
        items = children()
        made = pmt.make_vector(len(items), pmt.PMT_NIL)
        for place, item in enumerate(items):
            pmt.vector_set(made, place, item)
        return made

    leaves = [lambda: rng.choice([pmt.PMT_T, pmt.PMT_F, pmt.PMT_NIL]), uniform,
              lambda: pmt.intern("é" * rng.choice([0, 1, 5, 400])),
              lambda: pmt.from_long(rng.randrange(-2**31, 2**31)),
              lambda: pmt.from_long(rng.randrange(-2**63, 2**63)),
              lambda: pmt.from_uint64(rng.randrange(2**64)),
              lambda: pmt.from_double(rng.choice([rng.random(), np.nan, -np.inf])),
              lambda: pmt.from_complex(complex(rng.random(), rng.random()))]
    containers = [dictionary, vector, lambda: pmt.make_tuple(*children()),
                  lambda: pmt.cons(random_pmt(rng, depth + 1), random_pmt(rng, depth + 1))]
    return rng.choice(leaves + containers * (2 if depth < 4 else 0))()


def random_tag(rng):
    return b"".join(pmt.serialize_str(random_pmt(rng)) for _ in range(3))


def test_any_tag_that_gnu_radio_serialises_passes_unchanged(bridge):
    """Zeros give no lock, and so no tags but these."""
    rng = random.Random(1)
    sender, reader = ends(bridge, "types")
    delay = round(phasetrack.tracker(RATE, BANDWIDTH).frequency_delay())
    count = delay + 100
    for start in range(2**40, 2**40 + 300 * count, count):
        tags = [(start + at, random_tag(rng)) for at in sorted(rng.choices(range(100), k=5))]
        sender.send(header(start, tags) + bytes(8 * count))
        assert reader.recv()[:-4 * count] == header(start, [(at + delay, t) for at, t in tags])


def test_any_tag_that_is_cut_short_is_refused(bridge):
    rng = random.Random(2)
    sender, reader = ends(bridge, "cuts")
    for _ in range(1000):
        whole = header(0, [(0, random_tag(rng))])
        sender.send(whole[:rng.randrange(2, len(whole))])
    bridge.said(r"cuts: .*samples 0, .*bad messages 1000")
    assert all("truncated" in line for line in bridge.said("cuts: Dropped"))
    carries_on(sender, reader, True)


@pytest.mark.parametrize("arguments, status, words", [
    ("--input ipc:///tmp/radio --phase-out 0", 2, "only imitates ipc:// over TCP"),
    ("--input bind:0 --phase-out {taken}", 1, "phase at {taken}: the port is in use"),
    ("--input bind:0", 2, "needs --input and an output"),
    ("--input bind:0 --phase-out 0 --key a", 2, "Only pub-sub has keys"),
    ("--channel a --input bind:0 --phase-out 0 --degree 9", 2, "a: degree is"),
    ("--channel a --input bind:0 --serve 0", 2, "go before --channel"),
])
def test_a_bad_start_gives_one_line(arguments, status, words):
    taken = free_address()
    with peer(zmq.PUSH, taken, True):
        done = subprocess.run(
            ["phasetrack", "bridge", *map(str, SETTINGS), *arguments.format(taken=taken).split()],
            capture_output=True, text=True, timeout=60)
    [line] = done.stderr.splitlines()
    assert words.format(taken=taken) in line
    assert (done.returncode, done.stdout) == (status, "")


def test_running_out_of_memory_ends_it_with_the_cure(monkeypatch):
    monkeypatch.setenv("PHASETRACK_JAVA_OPTIONS", "-Xms24m -Xmn4m -Xmx24m")
    into = free_address()
    sender = peer(zmq.PUSH, into, True)
    with Bridge(*SETTINGS, "--input", into, "--phase-out", 0) as bridge:
        for _ in range(20):
            sender.send(bytes(2 << 20))
        assert bridge.process.wait(PATIENCE) == 1
        bridge.said("ran out of memory. Start it with PHASETRACK_JAVA_OPTIONS")


def fill(sender, samples, size):
    """Sends until the bridge has taken no more for a while, and returns how many it took."""
    sent = 0
    while sender.poll(700, zmq.POLLOUT):
        assert sent < len(samples), "the bridge never pushed back"
        sender.send(samples[sent:sent + size])
        sent += size
    return sent


@pytest.mark.parametrize("megabytes", [2, 24])
def test_a_stalled_reader_holds_the_sender_back_and_loses_nothing(megabytes):
    """Up to 2 MiB, many messages may wait. Larger ones wait in the sender."""
    into, out = free_address(), free_address()
    samples = np.tile(tone(RATE), 600)
    sender, reader = peer(zmq.PUSH, into, True, sndhwm=2), peer(zmq.PULL, out, False, rcvhwm=2)
    with Bridge(*SETTINGS, "--input", into, "--baseband-out", out,
                "--status-interval=0.2") as bridge:
        assert bridge.first_line == f"input PULL connect {into}\n"
        sender.poll(60_000, zmq.POLLOUT)
        sent = fill(sender, samples, (megabytes << 20) // 8)
        bridge.said(f"Waiting for a reader of baseband at {out}")
        assert bridge.peak_megabytes() < 256
        got = np.frombuffer(read_bytes(reader, 8 * sent), np.complex64)
    np.testing.assert_allclose(abs(got), abs(samples[:sent]), rtol=1e-4)


@pytest.mark.parametrize("number, with_header", [(signal.SIGINT, False), (signal.SIGTERM, True)])
def test_a_signal_flushes_what_was_received(number, with_header):
    into, out = free_address(), free_address()
    samples = tone(200_000)
    [(want, _)] = expected(samples, outputs=["phase"], phase_format="cycles")
    sender = peer(zmq.PUSH, into, True)
    with Bridge(*SETTINGS, "--input", into, "--phase-out", out, "--phase-format=cycles",
                f"--out-pass-tags={with_header}", "--status-interval=0.1") as bridge:
        for part in np.split(samples, 5):
            sender.send(part)
        bridge.said("Waiting for a reader")
        bridge.process.send_signal(number)
        time.sleep(0.3)
        top, sink = gr.top_block(), blocks.vector_sink_b(12)
        top.connect(zeromq.pull_source(1, 12, out, 20, with_header), sink)
        top.start()
        stop_after(top, [sink], len(samples))
        assert contents(sink)[0] == want
        assert bridge.process.wait(10) == 0
        assert "Stopped; samples 200000," in bridge.log()
        assert "lost." not in bridge.log()


def test_a_signal_ends_it_though_the_readers_are_gone_or_stuck():
    at = {name: (free_address(), free_address()) for name in ("gone", "stuck")}
    senders = [peer(zmq.PUSH, into, True, sndhwm=2) for into, _ in at.values()]
    with peer(zmq.PULL, at["stuck"][1], False, rcvhwm=1), Bridge(*SETTINGS, *(
            word for name, (into, out) in at.items()
            for word in ("--channel", name, "--input", into, "--baseband-out", out))) as bridge:
        for sender in senders:
            sender.poll(60_000, zmq.POLLOUT)
            fill(sender, np.zeros(20_000_000, np.complex64), 50_000)
        bridge.process.terminate()
        assert bridge.process.wait(10) == 0
        for name in at:
            assert f"{name}: Gave up waiting for a reader of baseband" in bridge.log()


def test_a_request_that_crosses_the_empty_reply_is_answered_once():
    """A stock source takes the empty reply for its answer, and would discard a second one."""
    into, out = free_address(), free_address()
    request = [b"", (10).to_bytes(4, "little")]
    with peer(zmq.REP, into, True) as sender, Bridge(
            *SETTINGS, "--pattern", "req-rep", "--input", into, "--frequency-out", out):
        sender.recv()
        sender.send(SAMPLES)
        with peer(zmq.DEALER, out, False) as reader:
            assert reader.recv_multipart() == [b"", b""]
            reader.send_multipart(request)
            time.sleep(0.02)
            reader.send_multipart(request)
            assert len(reader.recv_multipart()[1]) == 40
            assert not reader.poll(500)
