"""What method=auto promises, through the block: it finds, holds and regains a signal."""

import numpy as np
import pytest
from gnuradio import phasetrack

from flowgraphs import (EVERY_OUTPUT, RATE, noise, recording, run, tone, track_file, true_phase,
                        wrapped)

BANDWIDTH = 200
TIMESCALE = RATE // BANDWIDTH


def track(samples, bandwidth=BANDWIDTH, **settings):
    """Returns frequency, phase and lock, and the instants that their items describe."""
    block = phasetrack.tracker(RATE, bandwidth, ["frequency", "phase", "lock"],
                               phase_format="float64", **settings)
    result = run(block, samples, types=[np.float32, np.float64, np.uint8])
    return result, np.arange(len(samples)) - block.phase_delay()


def events(result):
    return [key for _, key in result.sinks[0].tags()]


@pytest.mark.parametrize("frequency, rate, settings", [
    (-23000, 0, {}), (17000, -70000, {}), (-9000, 70000, {}), (-20000, 3e5, {"max_rate": 4e5})])
def test_finds_a_tone_or_sweep_anywhere_in_the_band(frequency, rate, settings):
    result, instants = track(tone(6000, frequency, rate, snr=0), **settings)
    held = slice(5 * TIMESCALE, None)
    assert result[2][held].all()
    assert result[0][held] == pytest.approx(frequency + rate * instants[held] / RATE, abs=50)


def test_noise_alone_never_locks_and_gives_the_stated_outputs():
    block = phasetrack.tracker(RATE, 750, EVERY_OUTPUT, center=500)
    result = run(block, noise(64000, 1), types=EVERY_OUTPUT.values())
    assert [set(result[port]) for port in range(5)] == [{500}, {0}, {0}, {-100}, {0}]
    assert events(result) == []


def test_the_spans_filter_rejects_a_stronger_signal_and_is_counted_in_the_delay():
    samples = tone(30000, 4700, 900, snr=30) + 30 * tone(30000, 9000)
    result, instants = track(samples, 50, center=5000, span=2000)
    assert -instants[0] > phasetrack.tracker(RATE, 50).phase_delay() + 10
    error = wrapped(result[1] - true_phase(instants, 4700 - 5000, 900))
    assert np.abs(error[10000:]).max() < 0.02


@pytest.mark.parametrize("timescales, slips", [(0.5, False), (20, True)])
def test_a_dropout_keeps_the_count_of_turns_or_says_that_it_did_not(timescales, slips):
    clean = tone(16000, 3000, 2000)
    clean[6000:6000 + int(timescales * TIMESCALE)] = 0
    result, instants = track(clean + noise(16000, 0.01))
    assert ("track_slip" in events(result)) == slips
    assert result[2][-2000:].all()
    error = result[1] - true_phase(instants, 3000, 2000)
    assert (abs(error[-1] - error[5000]) > 0.1) == slips


@pytest.mark.parametrize("gain, frequency", [(100, 5000), (0.01, 5000), (1, -11000)])
def test_is_back_within_ten_timescales_of_a_level_step_or_a_jump(gain, frequency):
    samples = tone(10000, 5000, snr=15)
    samples[4000:] = gain * tone(10000, frequency, snr=15)[4000:]
    result, _ = track(samples)
    back = slice(4000 + 10 * TIMESCALE, None)
    assert result[2][back].all()
    assert result[0][back] == pytest.approx(frequency, abs=10)


@pytest.mark.parametrize("beyond, folds", [(False, 1), (True, 0)])
def test_a_sweep_folds_at_the_bands_edge_unless_told_to_go_on(beyond, folds):
    result, instants = track(tone(12000, 20000, 30000, snr=20), beyond_nyquist=beyond)
    assert result[0][-1] == pytest.approx(20000 + 30000 * instants[-1] / RATE - folds * RATE, abs=5)
    assert (np.abs(result[0]).max() <= RATE / 2) == (not beyond)
    assert ("track_slip" in events(result)) == (not beyond)


@pytest.mark.parametrize("exponent", [2, 4])
def test_a_suppressed_carrier_gives_its_own_phase_and_frequency(exponent):
    symbols = np.exp(2j * np.pi * np.random.default_rng(2).integers(exponent, size=1000) / exponent)
    result, instants = track(np.repeat(symbols, 8) * tone(8000, -2100, snr=20), exponent=exponent)
    error = (result[1] - true_phase(instants, -2100))[2000:]
    assert result[0][2000:] == pytest.approx(-2100, abs=10)
    assert np.ptp(error) < 0.1 and abs(wrapped(exponent * error.mean())) < 0.05


def test_follows_a_real_satellite_given_only_the_rate_and_a_bandwidth():
    block = phasetrack.tracker(4000, 10, ["frequency", "lock"])
    frequency, lock = track_file(recording("by701_squared_4k.cf32"), block, [np.float32, np.uint8])
    assert not lock[:8800].any() and lock[8800:].mean() > 0.9
    at, hertz, _ = np.loadtxt(recording("truth/by701_squared_4k.csv"), delimiter=",", skiprows=1).T
    at = np.round(at + block.frequency_delay()).astype(int)
    at, hertz = at[at < len(lock)], hertz[at < len(lock)]
    assert np.sqrt(np.mean((frequency[at] - hertz)[lock[at] == 1] ** 2)) < 0.5
