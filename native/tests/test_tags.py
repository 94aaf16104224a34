"""Tags that pass through the tracker block, act on it, or come from it."""

import numpy as np
import pmt
import pytest
from gnuradio import phasetrack

from flowgraphs import EVERY_OUTPUT, RATE, noise, run, tag, tone, true_phase

CUTS = pytest.mark.parametrize("most_items", [None, 7])


def rx_time(offset, seconds):
    whole = 1_700_000_000 + int(seconds)
    return tag(offset, "rx_time",
               pmt.make_tuple(pmt.from_uint64(whole), pmt.from_double(seconds % 1)))


@CUTS
@pytest.mark.parametrize("method", ["auto", "paper"])
def test_tags_move_by_each_outputs_delay(method, most_items):
    block = phasetrack.tracker(RATE, 100, EVERY_OUTPUT, method=method)
    marks = [0, 1, 4095, 4095, 4096, 9000]
    tags = [tag(offset, "mark", i) for i, offset in enumerate(marks)]
    result = run(block, tone(10000, 20), tags, EVERY_OUTPUT.values(), most_items)
    for name, sink in zip(EVERY_OUTPUT, result.sinks):
        shift = int(block.delay(name) + 0.5)
        moved = [(t.offset, pmt.to_long(t.value), str(t.srcid))
                 for t in sink.block.tags() if str(t.key) == "mark"]
        assert moved == [(offset + shift, i, "test") for i, offset in enumerate(marks)]


def test_a_delay_longer_than_the_buffers_still_delivers_tags():
    block = phasetrack.tracker(RATE, timescale=100_000, method="paper")
    result = run(block, tone(70000, 0), [tag(5, "mark")])
    assert result.sinks[1].offsets("mark") == [5 + round(block.phase_delay())]


def test_a_predictor_cannot_move_tags_into_the_past():
    block = phasetrack.tracker(RATE, 750, delay=-5)
    assert run(block, tone(2000, 20), [tag(900, "mark")]).sinks[0].offsets("mark") == [900]


def test_lock_events_are_tags_on_every_output():
    samples = noise(30000, 0.01)
    samples[5000:12000] += tone(7000, 9000)
    samples[22000:] += tone(8000, -3000)
    result = run(phasetrack.tracker(RATE, 200, EVERY_OUTPUT), samples, types=EVERY_OUTPUT.values())
    sink, steps = result.sinks[4], np.diff(result[4].astype(int), prepend=0)
    assert sink.offsets("track_lock") == list(np.flatnonzero(steps > 0))
    assert sink.offsets("track_unlock") == list(np.flatnonzero(steps < 0))
    (first, second), (lost,) = sink.offsets("track_lock"), sink.offsets("track_unlock")
    assert 5000 < first < 7400 and 12000 < lost < 14400 and 22000 < second < 24400
    assert any(lost <= slip <= second for slip in sink.offsets("track_slip"))
    assert all(other.tags() == sink.tags() for other in result.sinks)
    assert all(pmt.eq(t.value, pmt.PMT_T) for t in sink.block.tags())


@CUTS
@pytest.mark.parametrize("method", ["auto", "paper"])
def test_reset_acts_on_its_exact_sample(method, most_items):
    first, second = tone(3001, 100, snr=20), tone(3000, -150, snr=15)
    tags = [tag(3001, "track_reset", pmt.PMT_NIL)]
    both = run(phasetrack.tracker(RATE, 750, method=method), np.concatenate([first, second]), tags,
               most_items=most_items)
    alone = [run(phasetrack.tracker(RATE, 750, method=method), part) for part in (first, second)]
    for port in (0, 1):
        assert np.array_equal(both[port], np.concatenate([alone[0][port], alone[1][port]]))
    assert both.sinks[1].offsets("track_slip") == [3001]


@pytest.mark.parametrize("value", [
    pmt.to_pmt((1.0, 15000, -9000.0)),
    pmt.to_pmt([1, 15000, -9000]),
    pmt.init_f32vector(3, [1, 15000, -9000]),
    pmt.init_f64vector(3, [1, 15000, -9000]),
], ids=["tuple", "vector", "f32vector", "f64vector"])
@pytest.mark.parametrize("method", ["auto", "paper"])
def test_seed_is_right_from_its_exact_sample(method, value):
    samples = np.concatenate([tone(1234, 0), np.exp(1j) * tone(3000, 15000, -9000)])
    block = phasetrack.tracker(RATE, 50, method=method, phase_format="float64")
    result = run(block, samples, [tag(1234, "track_seed", value)], [np.float32, np.float64])
    instants = np.arange(3000) - block.phase_delay()
    assert result[1][1234:] == pytest.approx(1 + true_phase(instants, 15000, -9000), abs=1e-3)
    assert abs(result[0][1233]) < 1


@pytest.mark.parametrize("step", [0, 2])
def test_a_retune_breaks_the_turn_count_only_if_the_phase_steps(step):
    before = tone(8001, 1000)
    samples = np.concatenate([before[:-1], before[-1] * np.exp(1j * step) * tone(8000, -4000)])
    tags = [tag(0, "rx_freq", 100e6), tag(4000, "rx_freq", 100e6), tag(8000, "rx_freq", 100.005e6)]
    result = run(phasetrack.tracker(RATE, 200), samples, tags)
    slips = result.sinks[0].offsets("track_slip")
    assert bool(slips) == bool(step)
    assert all(8000 <= at < 9000 for at in slips)
    assert result[0][11000:] == pytest.approx(-4000, abs=0.1)


def test_rx_rate_sets_the_sample_rate_and_so_the_delay(capfd):
    block = phasetrack.tracker(RATE, 200)
    before = block.frequency_delay()
    tags = [tag(100, "mark"), tag(6000, "mark"), tag(6000, "rx_rate", 2.0 * RATE)]
    result = run(block, tone(16000, 1000), tags)
    assert result[0][5999] == pytest.approx(1000, abs=0.1)
    assert result[0][-1] == pytest.approx(2000, abs=0.1)
    assert block.frequency_delay() == pytest.approx(2 * before, rel=0.01)
    assert result.sinks[0].offsets("mark") == [100 + round(before),
                                               6000 + round(block.frequency_delay())]
    assert "rx_rate" in "".join(capfd.readouterr())


def test_a_jump_in_rx_time_is_a_counted_gap():
    samples = np.delete(tone(20000, 1000, snr=30), slice(12000, 12345))
    tags = [rx_time(0, 0.9), rx_time(6000, 0.9 + 6000 / RATE), rx_time(12000, 0.9 + 12345 / RATE)]
    block = phasetrack.tracker(RATE, 200)
    result = run(block, samples, tags)
    assert result.sinks[1].offsets("track_slip")[0] == 12000
    assert block.status()["gaps"] == 1
    assert result[0][15000:] == pytest.approx(1000, abs=2)


@pytest.mark.parametrize("key, value", [
    ("track_seed", "soon"), ("track_seed", (1.0,)), ("track_seed", (0.0, float("nan"))),
    ("track_seed", pmt.init_f64vector(1000, [0] * 1000)), ("track_seed", (0, "x")),
    ("rx_rate", -5.0), ("rx_rate", 1j), ("rx_freq", {"a": 1}), ("rx_time", 3.5),
])
def test_a_senseless_tag_warns_and_changes_nothing(key, value, capfd):
    samples = tone(3000, 1000, snr=20)
    result = run(phasetrack.tracker(RATE, 750), samples, [tag(1500, key, value)])
    assert "Ignored the tag " + key in "".join(capfd.readouterr())
    assert np.array_equal(result[1], run(phasetrack.tracker(RATE, 750), samples)[1])
    assert len(result.sinks[0].offsets(key)) == 1
