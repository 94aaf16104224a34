"""phasetrack stability, on columns, tracks and recordings."""

import json

import numpy as np
import pytest
from command import run
from skies import allan, noisy, oscillator, write

KINDS = ("adev", "oadev", "mdev", "tdev", "hdev", "ohdev", "totdev")
# NIST SP 1065's results for its two test sets, in that order.
LONG = [[0.2922319, 0.09965736, 0.03897804], [0.2922319, 0.09159953, 0.03241343],
        [0.2922319, 0.06172376, 0.02170921], [0.1687202, 0.3563623, 1.253382],
        [0.2943883, 0.1052754, 0.03910860], [0.2943883, 0.09581083, 0.03237638],
        [0.2922319, 0.09134743, 0.03406530]]
SHORT = [[91.22945, 115.8082], [91.22945, 85.95287], [91.22945, 74.78849], [52.67135, 86.35831],
         [70.80608, 116.7980], [70.80607, 85.61487], [91.22945, 93.90379]]
NOISES = (3e-9, 6e-10, 1e-10)


def stability(*options, **more):
    result = json.loads(run("stability", *options, "--json", **more)[0])
    return {key: np.array(value, float) if key == "tau" or "dev" in key else value
            for key, value in result.items()}


def column(path, values, **options):
    np.savetxt(path / "values.txt", values, "%.17g", **options)
    return path / "values.txt"


def test_it_matches_nist(tmp_path):
    long = [1234567890 * pow(16807, n, 2147483647) % 2147483647 / 2147483647 for n in range(1000)]
    for values, taus, wanted in ((long, "1,10,100", LONG),
                                 ([892, 809, 823, 798, 671, 644, 883, 903, 677], "1,2", SHORT)):
        result = stability(column(tmp_path, values), "--data", "frequency", "--tau", taus)
        np.testing.assert_allclose([result[kind] for kind in KINDS], wanted, rtol=5e-7)


def test_a_gap_spoils_no_term(tmp_path):
    """A large step hides in each gap. Across a gap in frequency, the phase is unknown."""
    random = np.random.default_rng(1)
    values = random.normal(0, 1, 20000) + 1000 * (np.arange(20000) // 5000)
    values[4990:5000] = values[9999] = values[14000:15000] = np.nan
    dated = np.c_[60000 + np.arange(20000) * 10 / 86400, values][np.isfinite(values)]
    marked = stability(column(tmp_path, values), "--data", "frequency", "--interval", 10)
    missing = stability(column(tmp_path, dated, header="mjd frequency"))
    assert marked["stretches"] == 4
    for kind in KINDS:
        np.testing.assert_allclose(missing[kind], marked[kind], rtol=1e-9)
    np.testing.assert_allclose(marked["oadev"][:5], (marked["tau"][:5] / 10) ** -0.5, rtol=0.06)

    phase = np.cumsum(random.normal(0, 1, 20000))
    phase[::7] = np.nan
    result = stability(column(tmp_path, phase), "--data", "phase", "--tau", "1,10")
    np.testing.assert_allclose(result["oadev"], [1, 10**-0.5], rtol=0.05)
    assert np.isnan(result["mdev"][1]) and result["stretches"] == 1


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """An oscillator at 10 MHz, whose phase jumps by a third of a turn during a short dropout."""
    rate, seconds = 200, 3000
    t = np.arange(rate * seconds) / rate
    turns = 31 * t + 10e6 * oscillator(len(t), 1 / rate, *NOISES, seed=2) + (t > 1800) / 3
    samples = noisy(turns, rate, 50, 3)
    samples[(t > 1795) & (t < 1805)] = noisy(t[:1999], rate, -99, 4)
    return write(tmp_path_factory.mktemp("oscillator") / "ocxo_10M_200sps.cf32", samples)


def check(result):
    tau = result["tau"]
    shown = np.array([cause is None for cause in result["hidden"]])
    truth = allan(tau, *NOISES)
    inside = (result["oadev_low"] <= truth) & (truth <= result["oadev_high"])
    assert shown.sum() >= 5 and np.sum(shown & ~inside) <= 1
    assert result["hidden"][0] == "filter" and result["stretches"] >= 2
    spectrum = result["phase_noise"]
    f = np.array(spectrum["offset_hz"])
    white, flicker, _ = NOISES
    wanted = 10 * np.log10((2 * white**2 + flicker**2 / np.log(4) / f) * 1e14 / f**2 / 2)
    clear = np.array([cause is None for cause in spectrum["hidden"]]) & (f > 0.1)
    assert clear.sum() > 5 and np.abs(spectrum["dbc_per_hz"] - wanted)[clear].max() < 2


def test_a_recorded_oscillator_gives_its_own_deviations(recording):
    check(stability(recording))


@pytest.mark.parametrize("name", ["t.csv", "t.npy", "t.sigmf-meta"])
def test_so_does_its_track(recording, tmp_path, name):
    run("track", recording, "--bandwidth", 5, "--every", "0.05s", "--columns", "all",
        "-o", tmp_path / name)
    check(stability(tmp_path / name))


def test_a_perfect_oscillator_is_hidden_by_the_noise(tmp_path):
    t = np.arange(200_000) / 200
    path = write(tmp_path / "a_10M_200sps.cf32", noisy(31 * t, 200, 30, 5))
    result = stability(path, "--bandwidth", 2, "--tau", "0.1,10,100")
    assert result["hidden"] == ["filter", "noise", "noise"]
    np.testing.assert_allclose(result["oadev"][1:], result["adev_floor"][1:], rtol=0.25)


def test_a_counter_in_hertz_through_a_pipe():
    hertz = 10e6 + np.random.default_rng(6).normal(0, 1e-4, 4000)
    text = "".join(f"{value:.9f}\n" for value in hertz).encode()
    result = stability("-", "--data", "frequency", "--nominal", "10M", "--tau", 1, input=text)
    assert result["adev"][0] == pytest.approx(1e-11, rel=0.05) and result["noise"] == ["white FM"]
    table = run("stability", "-", "--data", "frequency", "--nominal", "10M", input=text)[0]
    assert f"{result['adev'][0]:.3e}" in table and "dbc_per_hz" in table


def test_it_says_what_is_wrong(tmp_path):
    def refusal(values, *options):
        return run("stability", column(tmp_path, values), *options, status=2)[1]

    assert "Give --data" in refusal([1, 2, 3])
    assert "not three phases" in refusal([1, 2], "--data", "phase")
    assert "whole multiples" in refusal([1, 2, 3], "--data", "phase", "--tau", 1.5)
    assert "Give --column" in refusal(np.ones((5, 3)), "--data", "phase")
    assert "not evenly spaced" in refusal([[0, 1], [1, 1], [2, 1], [3.5, 1]], "--data", "phase")
    assert "over 10000000 values" in refusal([[0, 1], [1, 1], [2, 1], [1e12, 1]], "--data", "phase")
