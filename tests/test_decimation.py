"""`decimation` and retunes, in flowgraphs through both blocks and the bridge's stock route."""

import resource
import struct

import numpy as np
import pmt
import pytest
import zmq
from bridges import (BANDWIDTH, OUTPUTS, RATE, SETTINGS, Bridge, contents, eventful, expected,
                     finish, free_address, header, peer, run, stop_after, tag, through, tone,
                     until, wire_up)
from gnuradio import blocks, digital, gr, phasetrack, zeromq

BLOCKS = pytest.mark.parametrize("route", ["tracker", "tracker_zmq"])
MINUTE_AT_20M = 1_200_000_000


@pytest.fixture(scope="module")
def server():
    address = free_address()
    with Bridge("--serve", address):
        yield address


@pytest.fixture
def make(route, server):
    def made(*arguments, **settings):
        where = {"address": server} if route == "tracker_zmq" else {}
        return getattr(phasetrack, route)(*arguments, **settings, **where)

    return made


def stock(samples, tags, outputs, sizes, bandwidth, decimation):
    into, *addresses = (free_address() for _ in range(1 + len(outputs)))
    top, sinks = gr.top_block(), [blocks.vector_sink_b(size) for size in sizes]
    top.connect(blocks.vector_source_c(samples, tags=tags), zeromq.push_sink(8, 1, into, 100, True))
    for address, size, sink in zip(addresses, sizes, sinks):
        top.connect(zeromq.pull_source(1, size, address, 20, True), sink)
    with Bridge("--sample-rate", RATE, "--bandwidth", bandwidth, "--decimation", decimation,
                "--pass-tags", "--input", into,
                *(f"--{name}-out={at}" for name, at in zip(outputs, addresses))):
        top.start()
        stop_after(top, sinks, -(-len(samples) // decimation))
    return [contents(sink) for sink in sinks]


def by_every_route(server, samples, tags, outputs, bandwidth, decimation):
    """Returns each output's bytes and tags, once the three routes have agreed on them."""
    block = phasetrack.tracker(RATE, bandwidth, outputs, decimation=decimation)
    want = through(block, samples, tags, len(outputs))
    sizes = [block.output_signature().sizeof_stream_item(port) for port in range(len(outputs))]
    assert [len(data) for data, _ in want] == [-(-len(samples) // decimation) * n for n in sizes]
    remote = phasetrack.tracker_zmq(RATE, bandwidth, outputs, decimation=decimation, address=server)
    assert through(remote, samples, tags, len(outputs)) == want
    assert stock(samples, tags, outputs, sizes, bandwidth, decimation) == want
    return want


def offsets(tags, key):
    return [at for at, body in tags if body.startswith(pmt.serialize_str(pmt.intern(key)))]


@pytest.mark.parametrize("decimation", [3, 1000, 40000])
def test_every_route_gives_the_full_rate_tags_on_the_next_item(decimation, server):
    samples, tags = eventful()
    got = by_every_route(server, samples, tags, OUTPUTS, BANDWIDTH, decimation)
    full = expected(samples, tags, OUTPUTS[:-1])
    for (_, few), (_, every) in zip(got, full):
        moved = sorted((-(-at // decimation), body) for at, body in every)
        assert few == [(at, body) for at, body in moved if at * decimation < len(samples)]
    assert np.frombuffer(got[0][0], "f4") == pytest.approx(
        np.frombuffer(full[0][0], "f4")[::decimation], abs=0.01)


@pytest.mark.parametrize("decimation", [1, 480])
def test_ten_retunes_a_second_keep_the_track(decimation, server):
    """A Doppler program steps the radio by 10 Hz at a time after a carrier that rises 100 Hz/s."""
    seconds = np.arange(4 * RATE) / RATE
    hertz = 1001 + 100 * (np.arange(4 * RATE) % (RATE // 10)) / RATE
    noise = np.random.default_rng(1).normal(scale=0.05**0.5, size=(len(seconds), 2)) @ [1, 1j]
    samples = np.exp(2j * np.pi * np.cumsum(hertz) / RATE) + noise
    tags = [tag(RATE // 10 * k, "rx_freq", pmt.from_double(437e6 + 10 * k)) for k in range(40)]
    [(lock, marks)] = by_every_route(server, samples, tags, ["lock"], 20, decimation)
    assert np.frombuffer(lock, "u1").mean() > 0.9
    assert len(offsets(marks, "track_lock")) == 1
    assert offsets(marks, "track_slip") == offsets(marks, "track_unlock") == []


@BLOCKS
@pytest.mark.parametrize("count, items", [(1, 1), (1000, 1), (1001, 2), (54321, 55)])
def test_a_finite_flowgraph_ends_with_every_item(count, items, make):
    block = make(RATE, BANDWIDTH, decimation=1000)
    assert [len(data) for data, _ in through(block, tone(count))] == [4 * items] * 2
    assert block.status()["samples"] == count


@BLOCKS
def test_a_slow_reader_and_small_calls_lose_nothing(make):
    samples, top = tone(100_000), gr.top_block()
    block, sink = make(RATE, BANDWIDTH, decimation=2), blocks.vector_sink_b(4)
    block.set_max_output_buffer(1024)
    top.connect(blocks.vector_source_c(samples), block, blocks.throttle(4, 200_000), sink)
    top.start(77)
    finish(top)
    assert contents(sink) == expected(samples, decimation=2)[0]


@BLOCKS
def test_a_head_behind_it_ends_an_endless_source(make):
    top, sink = gr.top_block(), blocks.vector_sink_f()
    top.connect(blocks.vector_source_c(tone(4800), True), blocks.throttle(8, 1e6),
                make(RATE, BANDWIDTH, decimation=100_000), blocks.head(4, 3), sink)
    run(top)
    assert len(sink.data()) == 3


@BLOCKS
@pytest.mark.parametrize("ports", [0, 2])
def test_an_item_a_minute_needs_no_memory_and_status_still_flows(ports, make):
    block = make(20e6, 20e3, decimation=MINUTE_AT_20M)
    top, store, head = gr.top_block(), blocks.message_debug(), blocks.head(8, 1_000_001)
    top.connect(blocks.vector_source_c(tone(4800), True), blocks.throttle(8, 1e6), head)
    sinks = wire_up(top, head, block, ports)
    top.msg_connect(block, "status", store, "store")
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    for rounds in (1, 2):
        head.reset()
        run(top)
        assert block.status()["samples"] == rounds * 1_000_001
        assert store.num_messages() >= rounds * 5
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 100_000
    assert block.status()["locked"]
    assert [len(sink.data()) for sink in sinks] == [4] * ports


@BLOCKS
def test_it_runs_on_after_unlock_and_refuses_another_decimation(make):
    top, block = gr.top_block(), make(RATE, BANDWIDTH, decimation=100_000)
    [sink] = wire_up(top, blocks.vector_source_c(tone(4800), True), block, 1)
    top.start()
    try:
        until(sink.data)
        assert block.relative_rate() == pytest.approx(1e-5)
        with pytest.raises(ValueError, match="decimation cannot change"):
            block.set(decimation=10)
        top.lock()
        top.unlock()
        until(lambda: offsets(contents(sink)[1], "track_slip"))
        assert block.relative_rate() == pytest.approx(1e-5)
    finally:
        top.stop()
        top.wait()


@BLOCKS
def test_baseband_feeds_a_stock_demodulator_and_its_tags_follow_its_delay(make):
    """BPSK at 600 baud on a sweep, with one item for every eighth of a symbol."""
    decimation, symbol = 10, 80
    bits = np.random.default_rng(1).integers(0, 2, 1800)
    seconds = np.arange(symbol * len(bits)) / RATE
    carrier = np.exp(2j * np.pi * seconds * (3000 + 20 * seconds))
    samples = np.repeat(1 - 2 * bits, symbol) * carrier + tone(len(seconds), -9000) / 10
    block = make(RATE, 20, ["baseband"], exponent=2, decimation=decimation)
    top, sink = gr.top_block(), blocks.vector_sink_b()
    middle = 900 * symbol + symbol // 2
    top.connect(blocks.vector_source_c(samples, tags=[tag(middle, "middle")]), block,
                digital.constellation_decoder_cb(digital.constellation_bpsk().base()), sink)
    run(top)
    [at] = offsets(contents(sink)[1], "middle")
    assert block.delay("baseband") > symbol
    assert at == -(-(middle + round(block.delay("baseband"))) // decimation)
    decided = np.array(sink.data()[at::symbol // decimation][:850])
    assert len(set(decided ^ bits[900:1750])) == 1


@BLOCKS
def test_a_tracker_downstream_knows_the_rate_of_its_input(make, capfd):
    """A throttle holds some tags back until the first tracker has finished."""
    rate, decimation = 2e6, 40_000
    tags = [tag(0, "rx_rate", pmt.from_double(rate))]
    top = gr.top_block()
    first, second = make(rate, 2e3, ["baseband"], decimation=decimation), phasetrack.tracker(40, 1)
    top.connect(blocks.vector_source_c(tone(4800), True, tags=tags), blocks.head(8, 2_000_000),
                first, blocks.throttle(8, 50), second, blocks.null_sink(4))
    run(top)
    [warning] = [line for line in "".join(capfd.readouterr()).splitlines() if "rx_rate" in line]
    assert "which is 50 Hz here" in warning


def test_a_new_bridge_keeps_the_places_of_the_items():
    address, decimation = free_address(), 7001
    top, head = gr.top_block(), blocks.head(8, 10_000)
    top.connect(blocks.vector_source_c(tone(4800), True), head)
    with Bridge("--serve", address):
        block = phasetrack.tracker_zmq(RATE, BANDWIDTH, decimation=decimation, address=address)
        [sink] = wire_up(top, head, block, 1)
        run(top)
    with Bridge("--serve", address):
        head.reset()
        head.set_length(4 * decimation - 10_000)
        run(top)
    assert block.status()["samples"] == 4 * decimation
    data, tags = contents(sink)
    assert len(data) == 4 * 4
    assert np.frombuffer(data, "f4")[-1] == pytest.approx(1000, abs=5)
    assert offsets(tags, "track_slip")


def test_the_stock_routes_index_counts_items_and_jumps_at_a_gap():
    into, out = free_address(), free_address()
    sender, samples = peer(zmq.PUSH, into, True), tone(2500).tobytes()
    with Bridge(*SETTINGS, "--decimation", 1000, "--pass-tags", "--input", into,
                "--lock-out", out):
        reader, indices, slips = peer(zmq.PULL, out, False), [], []
        for index in (5200, 7700, 30_900):
            sender.send(header(index) + samples)
        while len(indices) < 8:
            frame = reader.recv()
            _, _, first, tags = struct.unpack_from("<HBQQ", frame)
            at = len(header(0))
            for _ in range(tags):
                key = pmt.deserialize_str(frame[at + 8:])
                slips += struct.unpack_from("<Q", frame, at) * (str(key) == "track_slip")
                at += 8 + len(pmt.serialize_str(key)) + 2
            assert len(frame) > at
            indices += range(first, first + len(frame) - at)
    assert indices == [5, 6, 7, 8, 9, 30, 31, 32]
    assert slips[0] == 30
