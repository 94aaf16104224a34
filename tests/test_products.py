"""Mean frequencies, other tools' formats, and a reference that takes the receiver's drift out."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from command import TIMEOUT, rms, run
from gnuradio import phasetrack
from logs import unix
from skies import START, UNIX, Pass, noisy, received, write

RATE, SECONDS = 2000, 200
T = np.arange(RATE * SECONDS) / RATE
PASS = Pass(29e6, 100, offset=120)
STATION = ["--sample-rate", RATE, "--start-time", START, "--tuning", "8.4G"]
WAYS = {"auto": ["track"], "fixed": ["track", "--bandwidth", 4, "--center", 100],
        "measure": ["measure"]}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return write(tmp_path_factory.mktemp("clean") / "a.cf32", noisy(PASS.turns(T), RATE, 35, 1))


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    """From 80 s to 81.5 s the phase is scrambled, and then it has gained three turns and a half."""
    scrambled = np.random.default_rng(2).random(len(T)) * ((T > 80) & (T < 81.5))
    return write(tmp_path_factory.mktemp("broken") / "a.cf32",
                 noisy(PASS.turns(T) + scrambled + 3.5 * (T > 80), RATE, 35, 3))


def rows_of(path, *options):
    said = run(*options, "-o", path / "rows.npy")[1]
    return np.load(path / "rows.npy"), said


def misses(rows, length):
    t = rows["time_s"]
    return rows["frequency_hz"] - (PASS.turns(t + length / 2) - PASS.turns(t - length / 2)) / length


@pytest.mark.parametrize("way, length", [("auto", 1), ("fixed", 5), ("measure", 1)])
def test_means_are_true_with_honest_errors_and_no_dead_time(clean, tmp_path, way, length):
    rows, _ = rows_of(tmp_path, *WAYS[way], clean, *STATION, "--integrate", f"{length}s")
    rows = rows[rows["locked"]]
    assert len(rows) >= (SECONDS - 5) / length - 2
    middles = np.array([unix(text) for text in rows["utc"]])
    np.testing.assert_array_equal(np.diff(middles), length)
    assert middles[0] % length == length / 2
    np.testing.assert_allclose(middles - UNIX, rows["time_s"], atol=1e-6)
    assert 0.6 < rms(misses(rows, length) / rows["frequency_error_hz"]) < 1.4
    # The errors of means that touch cancel, and leave only those of the first and last phases.
    assert abs(np.sum(misses(rows, length)) * length) < 0.04


@pytest.mark.parametrize("way", WAYS)
def test_no_mean_is_counted_across_a_slip(broken, tmp_path, way):
    rows, said = rows_of(tmp_path, *WAYS[way], broken, *STATION, "--integrate", 10)
    across = np.abs(rows["time_s"] - 80.75) < 5.75
    assert not rows["locked"][across].any() and rows["locked"].sum() >= 16
    assert np.abs(misses(rows[rows["locked"]], 10)).max() < 0.005
    assert ("span a slip" in said) == (not rows["locked"].all())


def test_orekit_reads_the_tdm_back(broken, tmp_path):
    options = ["measure", broken, *STATION, "--integrate", "10s"]
    rows, _ = rows_of(tmp_path, *options)
    run(*options, "--transmitter", "SAT-1", "--receiver", "Home 2", "-o", tmp_path / "a.tdm")
    lines = subprocess.check_output(
        ["java", "-cp", f"{phasetrack.runtime()['jars']}/*", Path(__file__).with_name(
            "ReadTdm.java"), tmp_path / "a.tdm"], text=True, timeout=TIMEOUT).splitlines()
    read = [line.split("|") for line in lines]
    hertz = [cells for cells in read if cells[1] == "RECEIVE_FREQ_2"]
    assert [unix(cells[2] + "Z") for cells in hertz] == [unix(text) for text in rows["utc"]]
    np.testing.assert_allclose([float(cells[3]) for cells in hertz], rows["frequency_hz"],
                               rtol=0, atol=1e-9)
    assert {tuple(cells[4:]) for cells in read} == {("8.4E9", "10.0", "{1=SAT-1, 2=Home 2}")}
    assert int(hertz[-1][0]) > int(hertz[0][0])
    assert len([cells for cells in read if cells[1] == "PC_N0"]) == len(rows)


def test_strf_gets_its_fixed_form(clean, tmp_path):
    run("track", clean, *STATION, "--site-number", 42, "-o", tmp_path / "a.dat")
    lines = (tmp_path / "a.dat").read_text().splitlines()
    assert all(line[5] == "." and len(line) < 80 and line.endswith(" 0042") for line in lines)
    day, hertz, _, _ = np.loadtxt(lines).T
    t = (day - 40587) * 86400 - UNIX
    assert len(t) > 190 and rms(hertz - 8.4e9 - PASS.hertz(t)) < 0.02


def test_the_phase_file_is_the_longest_stretch_in_seconds(broken, tmp_path):
    said = run("measure", broken, "--sample-rate", RATE, "--tuning", "29M", "--nominal", "29M",
               "--every", "0.5s", "-o", tmp_path / "a.phd")[1]
    text = (tmp_path / "a.phd").read_text()
    start = float(text.split("# start_s: ")[1].split()[0])
    phase = np.loadtxt(tmp_path / "a.phd")
    assert "longest stretch" in said and 81.5 <= start < 85 and len(phase) > 225
    assert np.std(phase * 29e6 - PASS.turns(start + 0.5 * np.arange(len(phase)))) < 0.01
    result = json.loads(run("stability", tmp_path / "a.phd", "--json")[0])
    assert (result["interval_s"], result["nominal_hz"]) == (0.5, 29e6)


def test_what_is_lacking_is_asked_for(clean, tmp_path):
    def refusal(name, *options, command="track"):
        return run(command, clean, "--sample-rate", RATE, *options, "-o", tmp_path / name,
                   status=2)[1]

    said = refusal("a.dat", command="measure")
    assert all(option in said for option in ("--start-time", "--tuning", "--site-number"))
    assert "--nominal" in refusal("a.phd")
    assert "TDM cannot hold" in refusal("a.tdm", *STATION[2:], "--receiver", "A\nDATA_STOP")
    assert "shorter --integrate" in refusal("a.tdm", *STATION[2:], "--integrate", 500)
    assert list(tmp_path.iterdir()) == []


def wander(seed):
    """Seconds that a clock has gained, whose rate swings by a part in a million."""
    periods, phases = np.array([[170], [61], [23]]), np.random.default_rng(seed).random((3, 1))
    return 2e-6 * T + np.sum(np.array([[0.7e-6], [0.25e-6], [0.05e-6]]) * periods / (2 * np.pi)
                             * np.sin(2 * np.pi * (T / periods + phases)), axis=0)


def carrier(hertz, tuning, drift, cn0):
    return 10 ** (cn0 / 20) * np.exp(2j * np.pi * received(hertz, tuning, T, drift))


def test_a_reference_brings_a_carrier_to_its_noise_limit(tmp_path):
    def measured(drift, *options):
        samples = (noisy(received(100e6 + 650.125, 100e6, T, drift), RATE, 25, 5)
                   + carrier(100e6 - 200, 100e6, drift, 55))
        return rows_of(tmp_path, "measure", write(tmp_path / "a.cf32", samples), "--sample-rate",
                       RATE, "--tuning", "100M", "--carrier", 2, "--every", "1s", *options)[0]

    limit = rms(measured(0 * T)["frequency_hz"] - 650.125)
    rows = measured(wander(4), "--reference", 1, "--reference-frequency", 100e6 - 200)
    assert len(rows) >= SECONDS - 1 and rows["locked"][1:].all()
    assert rms(rows["frequency_hz"] - 650.125) < 1.5 * limit
    assert rms((rows["frequency_hz"] - 650.125) / rows["frequency_error_hz"]) < 2
    assert np.std(rows["phase_rad"] - 2 * np.pi * 650.125 * rows["time_s"]) < 0.03


@pytest.mark.long
def test_a_second_channel_may_hold_the_reference(tmp_path):
    drift = 100 * wander(6)
    channels = [noisy(received(hertz, 0, T, drift), RATE, 50, hertz).real for hertz in (700, 250)]
    np.transpose(channels).copy().tofile(tmp_path / "a.raw")
    options = ["measure", tmp_path / "a.raw", "--format", "rf32_le", "--sample-rate", RATE,
               "--channels", 2, "--channel", 0, "--reference-channel", 1, "--integrate", 10]
    assert "Give --tuning" in run(*options, "-o", "-", status=2)[1]
    assert "too far from" in run(*options, "--tuning", 0, "--reference-frequency", 300, "-o", "-",
                                 status=2)[1]
    rows, _ = rows_of(tmp_path, *options, "--tuning", 0, "--reference-frequency", 250)
    assert len(rows) >= 18 and np.abs(rows["frequency_hz"] - 700).max() < 1e-3
