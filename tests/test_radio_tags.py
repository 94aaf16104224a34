"""A radio's tags behind changes of rate, through both blocks and through stock blocks."""

import numpy as np
import pmt
import pytest
from bridges import RATE, Bridge, free_address, run, stop_after, tag
from gnuradio import blocks, filter, gr, phasetrack, zeromq

ROUTES = pytest.mark.parametrize("route", ["tracker", "tracker_zmq", "bridge"])
BLOCKS = pytest.mark.parametrize("route", ["tracker", "tracker_zmq"])
SECONDS, BANDWIDTH = 1.5, 100


def fir(factor):
    return filter.fir_filter_ccf(factor, filter.firdes.low_pass(1, factor, 0.3, 0.2))


# The radio's rate over ours, and the blocks between.
PATHS = {
    "none": (1, lambda: []),
    "fir": (7, lambda: [fir(7)]),
    "two-stages": (12, lambda: [fir(4), blocks.keep_one_in_n(8, 3)]),
    "interpolator": (1 / 3, lambda: [filter.rational_resampler_ccc(3, 1)]),
    "rational": (125 / 24, lambda: [filter.rational_resampler_ccc(24, 125)]),
    "arbitrary": (1 / 0.3, lambda: [filter.pfb.arb_resampler_ccf(0.3)]),
}
EVERY_PATH = pytest.mark.parametrize("path", PATHS)


def radio_tags(at, rate, lost=0, keys=("rx_rate", "rx_freq", "rx_time")):
    seconds = (at + lost) / rate
    values = {"rx_rate": pmt.from_double(rate), "rx_freq": pmt.from_double(145.9e6),
              "rx_time": pmt.make_tuple(pmt.from_uint64(1_700_000_000 + int(seconds)),
                                        pmt.from_double(seconds % 1))}
    return [tag(int(at), key, values[key]) for key in keys]


@pytest.fixture(scope="module")
def bridge():
    """A channel for each test, since a channel remembers its radio."""
    at = [(free_address(), free_address()) for _ in range(2 * len(PATHS) + 3)]
    with Bridge("--sample-rate", RATE, "--bandwidth", BANDWIDTH, "--pass-tags", *(
            word for n, (into, out) in enumerate(at)
            for word in ("--channel", f"c{n}", "--input", into, "--frequency-out", out))
            ) as running:
        running.free = list(enumerate(at))
        yield running


def track(route, bridge, path, hertz, tags, sample_rate=RATE, vector=1, **settings):
    """The last frequency, and where the slips are in seconds."""
    ratio, make = PATHS[path]
    x = np.exp(2j * np.pi * hertz * np.arange(int(SECONDS * RATE * ratio)) / (RATE * ratio))
    top, sink = gr.top_block(), blocks.vector_sink_f()
    chain = [blocks.vector_source_c(x, tags=tags), *make()]
    if route == "bridge":
        bridge.channel, (into, out) = bridge.free.pop()
        top.connect(*chain, blocks.stream_to_vector(8, vector),
                    zeromq.push_sink(8, vector, into, 100, True))
        top.connect(zeromq.pull_source(4, 1, out, 20, True), sink)
        top.start()
        stop_after(top, [sink], int(0.97 * SECONDS * RATE))
    else:
        block = getattr(phasetrack, route)(sample_rate, BANDWIDTH, ["frequency"], **settings)
        top.connect(*chain, block, sink)
        run(top)
    return sink.data()[-1], [t.offset / RATE for t in sink.tags() if str(t.key) == "track_slip"]


@ROUTES
@EVERY_PATH
def test_tags_of_an_unbroken_stream_change_nothing(route, path, bridge):
    random = np.random.default_rng(list(PATHS).index(path))
    rate, hertz = RATE * PATHS[path][0], random.uniform(-3000, 3000)
    later = sorted(random.integers(0.1 * rate, SECONDS * rate, 20))
    tags = radio_tags(0, rate) + [t for at in later for t in radio_tags(at, rate)]
    assert track(route, bridge, path, hertz, tags) == (pytest.approx(hertz, abs=0.05), [])
    if route == "bridge":
        said = [line for line in bridge.log().splitlines()
                if line.startswith(f"c{bridge.channel}: ") and "rate_tags" in line]
        assert len(said) == (path != "none")


@pytest.mark.parametrize("route, path", [
    *((route, path) for route in ("tracker", "bridge") for path in PATHS), ("tracker_zmq", "fir")])
def test_lost_samples_are_a_slip(route, path, bridge):
    rate = RATE * PATHS[path][0]
    tags = radio_tags(0, rate) + radio_tags(rate // 2, rate) + radio_tags(rate, rate, rate // 500)
    _, slips = track(route, bridge, path, 777, tags)
    assert slips[0] == pytest.approx(1, abs=0.002)


@ROUTES
def test_an_overflow_with_no_clock_is_a_slip(route, bridge):
    tags = [t for at in (0, 7 * RATE) for t in radio_tags(at, 7 * RATE, 0, ["rx_freq", "rx_rate"])]
    assert track(route, bridge, "fir", 777, tags)[1][0] == pytest.approx(1, abs=0.002)


@BLOCKS
@pytest.mark.parametrize("path", ["none", "fir", "rational"])
def test_the_tag_corrects_a_wrong_sample_rate(route, path):
    tags = radio_tags(0, RATE * PATHS[path][0])
    assert track(route, None, path, 777, tags, 32000)[0] == pytest.approx(777, abs=0.05)


@pytest.mark.parametrize("policy, hertz", [("follow", 7 * 777), ("ignore", 777 * 2 / 3)])
def test_the_setting_overrules_the_flowgraph(policy, hertz):
    found, _ = track("tracker", None, "fir", 777, radio_tags(0, 7 * RATE), 32000, rate_tags=policy)
    assert found == pytest.approx(hertz, abs=0.5)


@pytest.mark.parametrize("vector", [4, 1000])
def test_the_bridge_takes_vectors_and_places_their_tags(vector, bridge):
    hertz, slips = track("bridge", bridge, "none", 777, [tag(2000, "track_reset")], vector=vector)
    assert (hertz, slips) == (pytest.approx(777, abs=0.05), [2000 / RATE])


def run_twice(route, between):
    """Returns the block and its output, after two runs on one tone with tags in the second."""
    x = np.exp(2j * np.pi * 777 * np.arange(120_000) / RATE)
    top, source, sink = gr.top_block(), blocks.vector_source_c(x[:20_000]), blocks.vector_sink_f()
    block = getattr(phasetrack, route)(RATE, BANDWIDTH, ["frequency"])
    top.connect(source, block, sink)
    run(top)
    between(block)
    source.set_data(x[20_000:], [tag(at, "mark") for at in range(0, 100_000, 997)])
    source.rewind()
    run(top)
    return block, sink


@BLOCKS
def test_a_restart_is_a_gap_and_a_slip(route):
    block, sink = run_twice(route, lambda block: None)
    assert block.status()["gaps"] == 1
    assert "track_slip" in [str(t.key) for t in sink.tags()]


def test_both_blocks_agree_on_the_delay_and_the_tags_as_a_filter_narrows():
    results = [run_twice(route, lambda block: block.set_bandwidth(3))
               for route in ("tracker", "tracker_zmq")]
    ours, theirs = ((block.frequency_delay(), sorted((t.offset, str(t.key)) for t in sink.tags()))
                    for block, sink in results)
    assert ours == theirs
    assert ours[0] == pytest.approx(phasetrack.tracker(RATE, 3).frequency_delay())
