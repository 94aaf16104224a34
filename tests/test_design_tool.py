"""Checks `phasetrack design` against SciPy, GNU Radio's own filters and published windows."""

import json

import command
import numpy as np
import pytest
from gnuradio import blocks, filter, gr, phasetrack
from scipy import signal

SAMPLE_RATE = 1000


def design(*more, **settings):
    options = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
    return json.loads(command.run("design", "--json", *options, *more)[0])


def run_blocks(values, *chain):
    flowgraph = gr.top_block()
    sink = blocks.vector_sink_f()
    flowgraph.connect(blocks.vector_source_f(values), *chain, sink)
    flowgraph.run()
    return np.array(sink.data())


@pytest.fixture(scope="module")
def wander():
    """Starts at zero: our smoother starts from its first value, and other filters from zero."""
    steps = np.random.default_rng(1).normal(size=20000)
    steps[0] = 0
    return (np.cumsum(steps) / 100 + steps).astype(np.float32)


@pytest.mark.parametrize("taps, degree, delay", [(64, 2, 31.5), (21, 4, 10), (33, 3, 0)])
def test_white_noise_fir_is_savitzky_golay(taps, degree, delay):
    ours = design(basis="fir", timescale=taps, degree=degree, noise_order=0, delay=delay)
    theirs = signal.savgol_coeffs(taps, degree, pos=taps - 1 - delay)
    np.testing.assert_allclose(ours["b"], theirs, atol=1e-11)


def test_degree_zero_after_one_difference_is_kays_window():
    samples = 65
    t = np.arange(samples - 1)
    kay = 1.5 * samples / (samples**2 - 1) * (1 - ((t - (samples / 2 - 1)) / (samples / 2)) ** 2)
    ours = design(basis="fir", timescale=samples - 1, degree=0, noise_order=1)
    np.testing.assert_allclose(ours["b"], kay, atol=1e-14)


@pytest.mark.parametrize("settings", [
    dict(timescale=64),
    dict(timescale=1500, delay=0),
    dict(timescale=100, basis="laguerre", poles=4, degree=1, nyquist="null", differences=1),
    dict(timescale=51, basis="fir", differences=2),
], ids=str)
def test_exports_give_the_smoothers_output(settings, wander, tmp_path):
    recursive = settings.get("basis") != "fir"
    files = ["--taps", tmp_path / "taps"] + ["--sos", tmp_path / "sos"] * recursive
    design(*files, sample_rate=SAMPLE_RATE, **settings)
    ours = run_blocks(wander, phasetrack.smoother(SAMPLE_RATE, **settings))

    taps = np.loadtxt(tmp_path / "taps")
    results = {
        "SciPy taps": signal.lfilter(taps, 1, wander.astype(float)),
        "GNU Radio taps": run_blocks(wander, filter.fir_filter_fff(1, taps)),
    }
    if recursive:
        sos = np.loadtxt(tmp_path / "sos", ndmin=2)
        results["SciPy sections"] = signal.sosfilt(sos, wander.astype(float))
        results["GNU Radio sections"] = run_blocks(
            wander, *[filter.iir_filter_ffd(row[:3], row[3:], False) for row in sos])
    for name, theirs in results.items():
        np.testing.assert_allclose(theirs, ours, atol=1e-5 * np.abs(ours).max(), err_msg=name)


def test_every_form_in_the_json_is_one_filter():
    ours = design(timescale=32, sample_rate=SAMPLE_RATE)
    pulse = signal.unit_impulse(len(ours["impulse_response"]["value"]))
    for one in ours["predictor"], ours:
        h = signal.lfilter(one["b"], one["a"], pulse)
        np.testing.assert_allclose(signal.sosfilt(one["sos"], pulse), h, atol=1e-10)
        g, first, c = (np.array(one["state_space"][name]) for name in "GHC")
        states = [np.linalg.matrix_power(g, m) @ first for m in range(len(h))]
        np.testing.assert_allclose(states @ c, h, atol=1e-10)
    np.testing.assert_allclose(ours["impulse_response"]["value"], h, atol=1e-10)
    np.testing.assert_allclose(np.poly([complex(*pole) for pole in ours["poles"]]), ours["a"])
    response = {name: np.array(values) for name, values in ours["frequency_response"].items()}
    _, theirs = signal.sosfreqz(ours["sos"], response["frequency"], fs=SAMPLE_RATE)
    np.testing.assert_allclose(
        response["magnitude"] * np.exp(1j * response["phase"]), theirs, atol=1e-10)


@pytest.mark.parametrize("timescale, warned", [(64, False), (4096, True)])
def test_warns_when_scipy_would_go_wrong(timescale, warned):
    ours = design(timescale=timescale)
    step = np.ones(8 * timescale)
    error = np.abs(signal.lfilter(ours["b"], ours["a"], step) - signal.sosfilt(ours["sos"], step))
    assert (error.max() > 1e-5) == warned
    assert [warning.startswith("b and a") for warning in ours["warnings"]] == [True] * warned
