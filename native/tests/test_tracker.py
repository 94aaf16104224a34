"""The tracker block's streams and methods, in real flowgraphs."""

import itertools
import threading

import numpy as np
import pytest
from gnuradio import phasetrack

from flowgraphs import (CYCLES, EVERY_OUTPUT, RATE, Live, noise, recording, run, tone, track_file,
                        true_phase, wrapped)

METHODS = pytest.mark.parametrize("method", ["auto", "paper"])
SETTLED = slice(6000, None)


@pytest.mark.parametrize("settings", [{"method": "paper"}, {"modulation": "fsk"}])
def test_recovers_all_177_bits_of_a_real_recording(settings):
    lines = recording("truth/fsk_bits.txt").read_text().splitlines()
    _, start, end, truth = next(line.split() for line in lines if line.startswith("fsk.complex"))
    block = phasetrack.tracker(1e6, timescale=25, **settings)
    (frequency,) = track_file(recording("fsk.complex"), block, [np.float32])
    halves = np.linspace(int(start), int(end), 2 * len(truth) + 1)
    middles = np.round(halves[1::2] + block.frequency_delay()).astype(int)
    assert len(truth) == 177
    assert "".join("01"[int(high)] for high in frequency[middles] > -5600) == truth


@METHODS
def test_every_output_means_what_it_says(method):
    block = phasetrack.tracker(RATE, 100, EVERY_OUTPUT, method=method)
    samples = 3 * tone(30000, 20, rate=400, snr=30)
    result = run(block, samples, types=EVERY_OUTPUT.values())
    frequency, phase, rate, snr, lock, baseband = (result[port][SETTLED] for port in range(6))
    n = np.arange(len(samples))[SETTLED]
    assert frequency == pytest.approx(20 + 400 * (n - block.frequency_delay()) / RATE, abs=0.7)
    assert phase == pytest.approx(true_phase(n - block.phase_delay(), 20, 400), abs=0.01)
    assert rate.mean() == pytest.approx(400, abs=5)
    assert np.median(snr) == pytest.approx(30, abs=1)
    assert lock.all()
    assert baseband.mean() == pytest.approx(3, abs=0.02)
    assert block.delay("baseband") == 0


def test_the_delay_is_the_papers():
    block = phasetrack.tracker(6400, 100, method="paper")
    assert block.phase_delay() == pytest.approx(39.626, abs=0.001)
    assert block.frequency_delay() == block.phase_delay() + 0.5


def test_hertz_follow_the_sample_rate():
    samples = tone(12000, -7000, snr=20)
    slow = run(phasetrack.tracker(RATE, 100), samples)
    fast = run(phasetrack.tracker(1024 * RATE, 1024 * 100), samples)
    assert slow[0][-1] == pytest.approx(-7000, abs=2)
    assert fast[0] == pytest.approx(1024 * slow[0])


@METHODS
@pytest.mark.parametrize("amplitude", [1e-20, 1e-6, 1e6, 1e20])
def test_the_level_does_not_matter(method, amplitude):
    samples = tone(12000, 20, snr=15)
    plain, scaled = (run(phasetrack.tracker(RATE, 100, method=method), gain * samples)
                     for gain in (1, amplitude))
    assert scaled[0] == pytest.approx(plain[0], abs=1e-2)
    assert scaled[1] == pytest.approx(plain[1], abs=1e-4)


@pytest.mark.parametrize("poison", [[np.nan], [np.inf], [1e38], [0] * 3000])
def test_output_stays_finite_and_recovers(poison):
    samples = tone(20000, 5000, snr=20)
    samples[8000:8000 + len(poison)] = poison
    result = run(phasetrack.tracker(RATE, 100, EVERY_OUTPUT), samples, types=EVERY_OUTPUT.values())
    assert all(np.isfinite(result[port]).all() for port in range(6))
    back = 8000 + len(poison) + 10 * RATE // 100
    assert result[0][back:] == pytest.approx(5000, abs=3)
    assert result[4][back:].all()


@METHODS
def test_output_is_the_same_however_the_scheduler_cuts_it(method):
    samples = np.concatenate([tone(3000, 100, snr=10), noise(2000, 0.1), tone(3000, -50, snr=10)])
    whole, *cut = (run(phasetrack.tracker(RATE, 750, EVERY_OUTPUT, method=method), samples,
                       types=EVERY_OUTPUT.values(), most_items=most) for most in (None, 1, 7))
    for result, port in itertools.product(cut, range(6)):
        assert result[port].tobytes() == whole[port].tobytes()
        assert result.sinks[port].tags() == whole.sinks[port].tags()


def test_every_set_of_outputs_works_and_agrees():
    samples = tone(1500, 1000, snr=20)
    every = run(phasetrack.tracker(RATE, 750, EVERY_OUTPUT), samples, types=EVERY_OUTPUT.values())
    expected = {name: every[port] for port, name in enumerate(EVERY_OUTPUT)}
    for size in range(7):
        for names in itertools.combinations(reversed(EVERY_OUTPUT), size):
            block = phasetrack.tracker(RATE, 750, names)
            result = run(block, samples, types=[EVERY_OUTPUT[name] for name in names])
            assert block.status()["frequency"] == pytest.approx(expected["frequency"][-1])
            for port, name in enumerate(names):
                assert np.array_equal(result[port], expected[name]), (names, name)


@pytest.mark.parametrize("connected", [0, 1, 3])
def test_trailing_outputs_may_be_left_unconnected(connected):
    block = phasetrack.tracker(RATE, 100, EVERY_OUTPUT)
    result = run(block, tone(8000, 1000), types=[np.float32] * connected)
    assert block.status()["frequency"] == pytest.approx(1000, abs=0.01)
    assert [len(sink.items()) for sink in result.sinks] == [8000] * connected


def test_long_phase_is_exact_and_float32_warns_once(capfd):
    samples, n = tone(100_000, 12000), np.arange(100_000)[SETTLED]

    def phase(name, dtype):
        block = phasetrack.tracker(RATE, 100, "phase", phase_format=name)
        return run(block, samples, types=[dtype])[0][SETTLED], block.phase_delay()

    radians, delay = phase("float64", np.float64)
    cycles, _ = phase("cycles", CYCLES)
    error = radians - true_phase(n - delay, 12000)
    assert np.ptp(error) < 1e-5 and abs(wrapped(error[-1])) < 1e-5
    assert np.abs(2 * np.pi * cycles["turns"] + cycles["angle"] - radians).max() < 1e-6
    assert 0 <= cycles["angle"].min() and cycles["angle"].max() < 2 * np.pi
    assert "float64" not in "".join(capfd.readouterr())

    phase("float32", np.float32)
    assert "".join(capfd.readouterr()).count("phase_format to float64") == 1


@pytest.mark.parametrize("arguments, words", [
    ({"degree": 9}, "degree is 9"),
    ({"bandwidth": float("nan")}, "bandwidth is 'nan'"),
    ({"sample_rate": -1}, "sample_rate"),
    ({"bandwidth": None, "degree": 1}, "needs a number for bandwidth"),
    ({"bandwith": 3}, "The settings are: sample_rate, bandwidth"),
    ({"outputs": ["freq"]}, "The outputs are: frequency"),
    ({"outputs": ["rate", "rate"]}, "twice"),
    ({"method": "paper", "pre_differences": 1}, "phase"),
    ({"method": "paper\0 or not"}, "method"),
    ({"basis": "bessél {}" * 1000}, "basis"),
    ({"center": 1j}, "center"),
])
def test_a_bad_setting_is_refused_by_the_constructor(arguments, words):
    with pytest.raises(ValueError, match=words):
        phasetrack.tracker(**{"sample_rate": RATE, "bandwidth": 100, **arguments})


def test_settings_take_numpy_numbers_lists_text_and_none():
    plain = phasetrack.tracker(RATE, 750, degree=1, basis="fir", noise_autocorrelation="1 0.5")
    other = phasetrack.tracker(np.int32(RATE), "0.75k", degree=np.float32(1), basis="fir",
                               noise_autocorrelation=np.array([1, 0.5]), center=None,
                               beyond_nyquist=np.False_)
    samples = tone(2000, 1000, snr=10)
    assert np.array_equal(run(plain, samples)[0], run(other, samples)[0])


def test_a_moving_bandwidth_keeps_lock_and_phase():
    block = phasetrack.tracker(RATE, 100, phase_format="float64", delay=0)
    with Live(block, [np.float32, np.float64]) as live:
        for hertz in (300, 40, 1000, 100):
            block.set_bandwidth(hertz)
            live.flow()
    assert [key for _, key in live.sinks[1].tags() if key != "track_lock"] == []
    phase = live.sinks[1].items()
    error = (phase - true_phase(np.arange(len(phase)), 1000))[SETTLED]
    assert np.ptp(error) < 0.2


def test_a_refused_change_changes_nothing(capfd):
    block = phasetrack.tracker(RATE, 100)
    delay = block.phase_delay()
    with Live(block) as live:
        with pytest.raises(ValueError, match="degree is 9"):
            block.set(bandwidth=200, degree=9)
        with pytest.raises(ValueError, match="phase_format cannot change"):
            block.set(phase_format="float64")
        with pytest.raises(ValueError, match="seed"):
            block.seed(0, float("nan"))
        assert not block.try_set(bandwidth="{0}")
        assert block.phase_delay() == delay
        assert block.try_set(bandwidth=200)
        live.flow()
    assert block.phase_delay() == pytest.approx(delay / 2, rel=0.01)
    assert "bandwidth is '{0}'" in "".join(capfd.readouterr())
    assert live.sinks[0].items()[-1] == pytest.approx(1000, abs=3)


def test_reset_and_seed_methods_act_on_a_running_flowgraph():
    block = phasetrack.tracker(RATE, 100)
    with Live(block) as live:
        block.reset()
        live.flow()
        block.seed(5000, 1000)
        live.flow()
    first, second = live.sinks[1].offsets("track_slip")[:2]
    phase = live.sinks[1].items()
    assert phase[first - 1] > 2000 and abs(phase[first]) < 100
    assert phase[second] == pytest.approx(5000, abs=100)


def test_many_threads_may_turn_the_knobs():
    block = phasetrack.tracker(RATE, 100)
    accepted = []

    def turn(offset):
        accepted.extend(block.try_set(bandwidth=100 + offset + step) for step in range(10))

    with Live(block) as live:
        threads = [threading.Thread(target=turn, args=[20 * i]) for i in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        live.flow()
    assert accepted == [True] * 40
    assert live.sinks[0].items()[SETTLED] == pytest.approx(1000, abs=5)
