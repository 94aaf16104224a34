"""phasetrack.tracker_zmq, beside the in-process block."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pmt
import pytest
from bridges import (BANDWIDTH, OUTPUTS, PATIENCE, RATE, Bridge, contents, eventful, finish,
                     free_address, run, tag, through, tone, until, wire_up)
from gnuradio import blocks, gr, phasetrack
from gnuradio.phasetrack import _bridge_client, _tracker_zmq


@pytest.fixture(scope="module")
def server():
    with Bridge("--serve", 0) as bridge:
        yield bridge


@pytest.fixture
def remote(server):
    def make(*arguments, **settings):
        address = server.first_line.split()[-1]
        return phasetrack.tracker_zmq(RATE, BANDWIDTH, *arguments, address=address, **settings)

    return make


def local(*arguments, **settings):
    return phasetrack.tracker(RATE, BANDWIDTH, *arguments, **settings)


def children(parent):
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    return {int(pid) for listed in lists for pid in listed.read_text().split()}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def with_own_process(*arguments):
    before = children(os.getpid())
    block = phasetrack.tracker_zmq(RATE, BANDWIDTH, *arguments)
    [java] = children(os.getpid()) - before
    return block, java


@contextmanager
def running(block, frequency=1000):
    """Feeds a block an endless tone. Gives the flowgraph, and the sink of output 0."""
    top = gr.top_block()
    paced = blocks.throttle(8, 4 * RATE)
    top.connect(blocks.vector_source_c(tone(RATE, frequency), True), paced)
    [sink] = wire_up(top, paced, block, 1)
    top.start()
    try:
        flows(block)
        yield top, sink
    finally:
        top.stop()
        finish(top)


def flows(block):
    goal = block.status()["samples"] + 20000
    until(lambda: block.status()["samples"] > goal)


def keys(sink):
    return [str(one.key) for one in sink.tags()]


def test_with_its_own_process_it_gives_the_same_and_cleans_up():
    samples, tags = eventful()
    block, java = with_own_process(OUTPUTS)
    twin = local(OUTPUTS)
    assert through(block, samples, tags, 6) == through(twin, samples, tags, 6)
    until(lambda: not is_running(java))
    assert block.status() == twin.status()
    assert [block.delay(name) for name in OUTPUTS] == [twin.delay(name) for name in OUTPUTS]

    [(again, _)] = through(block, samples[:1000], ports=1)
    assert len(again) == 4000
    assert block.status()["samples"] == len(samples) + 1000


@pytest.mark.parametrize("outputs, ports, settings", [
    (["phase", "lock"], 2, {"phase_format": "cycles"}),
    (["baseband", "phase", "snr"], 2, {"phase_format": "float64", "center": 500.5, "span": 9000}),
    ("frequency", 1, {"method": "paper", "pre_differences": 1}),
    ([], 0, {}),
])
def test_any_outputs_are_the_same(outputs, ports, settings, remote):
    samples, tags = eventful()
    tags += [tag(100, "track_reset", pmt.init_u8vector(2 << 20, [0] * (2 << 20))),
             tag(200, "track_seed", pmt.intern("x" * 2000))]
    block, twin = remote(outputs, **settings), local(outputs, **settings)
    assert through(block, samples, tags, ports) == through(twin, samples, tags, ports)
    assert block.status() == twin.status()


@pytest.mark.parametrize("count", [0, 1, 1_000_003])
def test_a_finite_flowgraph_ends_with_every_sample(count, remote):
    """Nothing but the flowgraph holds the block."""
    top, sink = gr.top_block(), blocks.null_sink(4)
    top.connect(blocks.null_source(8), blocks.head(8, count), remote(), sink)
    run(top)
    assert sink.nitems_read(0) == count


def test_methods_and_messages_do_the_same(remote, capfd):
    def exercise(block):
        results, seen = [], blocks.message_debug()
        for change in (lambda: block.set_bandwidth(300), lambda: block.set(degree=1, poles=None),
                       lambda: block.seed(10, 1000), block.reset,
                       lambda: block.try_set(degree=9)):
            results += [change(), through(block, tone(5000))[1][0], block.phase_delay()]
        top = gr.top_block()
        top.msg_connect(block, "status", seen, "store")
        [sink] = wire_up(top, blocks.vector_source_c(tone(20000)), block, 1)
        for message in ({"bandwidth": 100.5, "seed": (0, 1000, 0)}, {"colour": 1}, 5):
            block.to_basic_block()._post(pmt.intern("command"), pmt.to_pmt(message))
        run(top)
        last = seen.get_message(seen.num_messages() - 1)
        said = "".join(capfd.readouterr()).splitlines()
        return (results, contents(sink)[0], str(pmt.dict_keys(last)),
                [line.split(":warning: ")[1] for line in said if ":warning: " in line])

    ours = exercise(remote())
    assert ours == exercise(local())
    assert len(ours[-1]) == 3


@pytest.mark.parametrize("attempt", [
    lambda make: make(degree=9), lambda make: make(colour="{red}"), lambda make: make(["tone"]),
    lambda make: make(["snr", "snr"]), lambda make: make().set(phase_format="cycles"),
    lambda make: make().set(bandwidth=-1.5), lambda make: make().set(reset=1),
    lambda make: make().delay("tone"), lambda make: make().seed(0, float("nan")),
])
def test_a_refusal_has_the_same_words(attempt, remote):
    words = []
    for make in (local, remote):
        with pytest.raises(ValueError) as refusal:
            attempt(make)
        words.append(str(refusal.value))
    assert words[0] == words[1]


def test_an_address_that_cannot_work_is_explained(monkeypatch):
    monkeypatch.setattr(_bridge_client, "CONNECT_SECONDS", 0.2)
    for address, kind, words in [("ipc:///tmp/radio", ValueError, "only imitates ipc://"),
                                 ("tcp://*:5550", ValueError, "not an address"),
                                 (free_address(), RuntimeError, "No bridge answered at tcp://")]:
        with pytest.raises(kind, match=words):
            phasetrack.tracker_zmq(RATE, BANDWIDTH, address=address)


def test_java_that_cannot_start_is_explained(monkeypatch):
    monkeypatch.setenv("PHASETRACK_JAVA_OPTIONS", "-Xmx1k")
    with pytest.raises(RuntimeError, match="(?i)exit status 1.*heap"):
        phasetrack.tracker_zmq(RATE, BANDWIDTH)


def test_a_bridge_forgets_the_blocks_that_leave(remote, server):
    for _ in range(20):
        closed = server.log().count("Closed")
        remote()
        until(lambda: server.log().count("Closed") > closed, server.log)


def test_reconfiguring_a_flowgraph_marks_one_slip(remote, monkeypatch):
    """GNU Radio drops what its buffers hold, which only a carrier at 0 Hz does not show."""
    monkeypatch.setattr(_tracker_zmq, "LINGER_SECONDS", PATIENCE)
    block = remote()
    with running(block, 0) as (top, sink):
        top.lock()
        top.connect(block, blocks.null_sink(4))
        top.unlock()
        flows(block)
    assert keys(sink) == ["track_lock", "track_unlock", "track_slip", "track_lock"]


def test_it_waits_for_a_bridge_and_outlives_its_restart(capfd, monkeypatch):
    monkeypatch.setattr(_bridge_client, "CONNECT_SECONDS", PATIENCE)
    address = free_address()
    with ThreadPoolExecutor(1) as pool:
        early = pool.submit(phasetrack.tracker_zmq, RATE, BANDWIDTH, address=address)
        with Bridge("--serve", address) as first, running(early.result()) as (_, sink):
            block = early.result()
            block.set(bandwidth=100)
            delay = block.phase_delay()
            first.process.kill()
            first.process.wait()
            assert not block.try_set(bandwidth=50)
            with Bridge("--serve", address):
                flows(block)
                assert block.phase_delay() == delay
                assert block.status()["locked"]
                assert "".join(capfd.readouterr()).count(f"Lost the bridge at {address}") == 1
    assert keys(sink) == ["track_lock", "track_unlock", "track_slip", "track_lock"]
    assert np.frombuffer(contents(sink)[0], np.float32)[-1] == pytest.approx(1000, abs=5)


def test_the_death_of_its_process_is_reported_and_ends_the_flowgraph(capfd):
    block, java = with_own_process()
    with running(block) as (top, _):
        os.kill(java, signal.SIGKILL)
        finish(top)
        with pytest.raises(RuntimeError, match="has died"):
            block.reset()
    assert "Stopped: The block's Java process has died (Killed)" in "".join(capfd.readouterr())


def test_a_frozen_process_does_not_stop_the_flowgraph_from_stopping():
    block, java = with_own_process()
    with running(block):
        os.kill(java, signal.SIGSTOP)
        time.sleep(0.1)
    until(lambda: not is_running(java))


def test_a_block_that_is_dropped_unused_ends_its_process():
    assert not is_running(with_own_process()[1])


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_no_process_outlives_a_killed_flowgraph(number):
    program = """if True:
        import signal
        from gnuradio import blocks, gr, phasetrack
        signal.signal(signal.SIGINT, signal.default_int_handler)
        top = gr.top_block()
        top.connect(blocks.null_source(8), phasetrack.tracker_zmq(48e3, 200), blocks.null_sink(4))
        top.start()
        print(flush=True)
        top.wait()"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as python:
        try:
            python.stdout.readline()
            [java] = children(python.pid)
            time.sleep(0.2)
            python.send_signal(number)
            until(lambda: not is_running(java))
            assert python.wait(PATIENCE) in (0, -number)
        finally:
            python.kill()


def test_hanging_up_as_the_peer_does_leaves_zeromq_working():
    """In a process of its own, since the fault stops every ZeroMQ socket there."""
    script = """
import socket
from gnuradio.phasetrack._bridge_client import _Connection
with socket.create_server(("127.0.0.1", 0)) as listener:
    listener.settimeout(5)
    for turn in range(2000):
        connection = _Connection(f"tcp://127.0.0.1:{listener.getsockname()[1]}")
        peer = listener.accept()[0]
        for close in (peer.close, connection.close)[::turn % 2 * 2 - 1]:
            close()
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
