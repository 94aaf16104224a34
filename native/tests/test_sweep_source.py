"""The Sweep Source block."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, phasetrack

from flowgraphs import RATE, Sink, true_phase, wait_until, wrapped


def take(source, count, then=None):
    """Returns at least `count` of the samples and their true frequencies."""
    top, sinks = gr.top_block(), [Sink(np.complex64), Sink(np.float32)]
    top.connect(source, blocks.throttle(8, 10 * RATE), sinks[0].block)
    top.connect((source, 1), sinks[1].block)
    top.start()
    try:
        wait_until(lambda: sinks[0].block.nitems_read(0) >= count)
        if then:
            then()
            target = source.nitems_written(0) + 10000 + count
            wait_until(lambda: sinks[0].block.nitems_read(0) >= target)
    finally:
        top.stop()
        top.wait()
    samples, frequency = (sink.items() for sink in sinks)
    return samples[:len(frequency)], frequency[:len(samples)]


def test_the_signal_is_the_stated_polynomial():
    source = phasetrack.sweep_source(RATE, 1000, -500, acceleration=60, phase=1, amplitude=2)
    samples, frequency = take(source, 20000)
    n = np.arange(len(samples))
    time = n / RATE
    phase = 1 + true_phase(n, 1000, -500) + 2 * np.pi * 10 * time ** 3
    assert np.abs(samples - 2 * np.exp(1j * phase)).max() < 1e-6
    assert np.abs(frequency - (1000 - 500 * time + 30 * time ** 2)).max() < 1e-4


def test_noise_has_the_stated_snr_and_follows_the_seed():
    first, again, other = (
        take(phasetrack.sweep_source(RATE, snr=7, amplitude=3, seed=seed), 20000)[0][:20000]
        for seed in (1, 1, 2))
    assert 10 * np.log10(9 / np.var(first)) == pytest.approx(7, abs=0.1)
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize("change", [{"frequency": -3000}, {"rate": 2000}, {"acceleration": 9000},
                                    {"frequency": 50, "acceleration": -100}, {"amplitude": 5}])
def test_a_change_keeps_the_phase_continuous(change):
    source = phasetrack.sweep_source(RATE, 1000, 300)
    samples, frequency = take(source, 5000, lambda: source.set(**change))
    step = np.angle(samples[1:] * samples[:-1].conj())
    assert np.abs(wrapped(step - 2 * np.pi * frequency[:-1] / RATE)).max() < 1e-4
    unchanged = np.exp(1j * true_phase(len(samples) - 1, 1000, 300))
    assert abs(samples[-1] - unchanged) > 1e-4


def test_a_new_phase_is_a_step_and_a_new_sample_rate_keeps_hertz():
    source = phasetrack.sweep_source(RATE, 1000, phase=0.5)
    samples, frequency = take(source, 5000, lambda: source.set(phase=1.5, sample_rate=2 * RATE))
    step = np.angle(samples[1:] * samples[:-1].conj())
    assert step.max() == pytest.approx(1 + 2 * np.pi * 1000 / RATE, abs=1e-5)
    assert step[-1] == pytest.approx(np.pi * 1000 / RATE, abs=1e-5)
    assert (frequency == 1000).all()


@pytest.mark.parametrize("command, last", [(pmt.intern("reset"), 1000),
                                           (pmt.to_pmt({"frequency": 7, "seed": 3}), 7)])
def test_commands(command, last):
    source = phasetrack.sweep_source(RATE, 1000, 100)
    _, frequency = take(source, 5000, lambda: source._post(pmt.intern("command"), command))
    assert frequency[np.argmin(np.diff(frequency)) + 1] == last


@pytest.mark.parametrize("settings, words", [
    ({"sample_rate": 0}, "sample_rate must be"), ({"bandwidth": 3}, "Its settings are"),
    ({"seed": 1.5}, "whole number"), ({"snr": -500}, "-120 dB"), ({"amplitude": -1}, "amplitude"),
    ({"acceleration": 1e40}, "acceleration")])
def test_a_bad_setting_is_refused_and_changes_nothing(settings, words):
    with pytest.raises(ValueError, match=words):
        phasetrack.sweep_source(**{"sample_rate": RATE, **settings})
    source = phasetrack.sweep_source(RATE, 1000)
    with pytest.raises(ValueError, match=words):
        source.set(frequency=5, **settings)
    assert (take(source, 100)[1] == 1000).all()
