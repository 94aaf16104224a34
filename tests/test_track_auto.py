"""phasetrack track with no settings: its columns, summary, hints and plot."""

import json
import re

import numpy as np
import pytest
from matplotlib.image import imread

from command import rms, run, track

RATE = 2000
RELEASED = ("time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked")
ALL = (*RELEASED, "present", "frequency_error_hz", "cn0_dbhz", "carrier", "segment", "utc",
       "rf_hz", "residual_hz")


def times(seconds):
    return np.arange(seconds * RATE) / RATE


def record(folder, signal, noise=0.3):
    """Adds noise of this amplitude, and returns the file."""
    added = np.random.default_rng(0).normal(scale=noise / np.sqrt(2), size=(len(signal), 2))
    path = folder / "signal_2k.cf32"
    (signal + added @ [1, 1j]).astype("c8").tofile(path)
    return path


def sweep(seconds):
    t = times(seconds)
    return np.exp(2j * np.pi * (300 * t - 5 * t * t))


def test_rows_reach_the_end_of_the_file_and_no_further(tmp_path):
    rows, said = track(tmp_path, record(tmp_path, sweep(5)))
    assert rows.dtype.names == RELEASED
    assert rows["time_s"][[0, -1]] == pytest.approx([-0.5, 5 - 1 / RATE], abs=1e-9)
    rows = rows[rows["time_s"] > 0.5]
    assert rows["locked"].all()
    assert np.abs(rows["frequency_hz"] - (300 - 10 * rows["time_s"])).max() < 0.1
    assert "Tracked 10000 samples" in said and "to try" not in said


def test_every_format_holds_the_chosen_columns(tmp_path):
    common = [record(tmp_path, sweep(5)), "--every", "0.1s", "--columns"]
    rows, _ = track(tmp_path, *common, "all")
    assert rows.dtype.names == ALL
    held = rows[rows["present"]]
    assert np.median(held["cn0_dbhz"]) == pytest.approx(10 * np.log10(RATE / 0.09), abs=1.5)
    assert rms((held["frequency_hz"] - (300 - 10 * held["time_s"]))
               / held["frequency_error_hz"]) < 3

    run("track", *common, "all", "-o", tmp_path / "t.sigmf-meta")
    numbers = [name for name in ALL if name != "utc"]
    np.testing.assert_array_equal(np.fromfile(tmp_path / "t.sigmf-data").reshape(-1, len(numbers)),
                                  rows[numbers].tolist())
    heading, *lines = run("track", *common, "segment, cn0,time_s", "-o", "-")[0].splitlines()
    assert heading == "segment,cn0_dbhz,time_s"
    np.testing.assert_array_equal(np.loadtxt(lines, delimiter=","),
                                  rows[heading.split(",")].tolist())


@pytest.mark.parametrize("options", [[], ["--bandwidth", 20]])
def test_segment_goes_up_where_samples_were_lost(tmp_path, options):
    record(tmp_path, np.delete(sweep(9), np.s_[4 * RATE:5 * RATE])).rename(
        tmp_path / "gap.sigmf-data")
    (tmp_path / "gap.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": RATE},
        "captures": [{"core:sample_start": 0},
                     {"core:sample_start": 4 * RATE, "core:global_index": 5 * RATE}]}))
    rows, _ = track(tmp_path, tmp_path / "gap", "--columns", "all", "--every", 50, *options)
    assert (np.diff(rows["time_s"]) > 0).all() and (np.diff(rows["segment"]) >= 0).all()
    held = rows[rows["locked"]]
    [before] = set(held["segment"][held["time_s"] < 4])
    [after] = set(held["segment"][held["time_s"] > 5])
    assert after > before


def test_the_suggested_settings_follow_the_signal(tmp_path):
    symbols = np.random.default_rng(1).choice([-1, 1], 2000).repeat(10)
    path = record(tmp_path, sweep(10) * symbols)
    options = re.search(r"start from (.*)\.\n", run("track", path)[0])[1].split()
    assert options[2:] == ["--exponent", "2"]
    assert track(tmp_path, path, *options)[0]["locked"].mean() > 0.7


def test_many_spans_give_a_short_summary_with_the_longest(tmp_path):
    t = times(60)
    bursts = np.exp(2j * np.pi * 300 * t) * ((t % 0.5 < 0.2) | (abs(t - 40) < 2))
    summary, _ = run("track", record(tmp_path, bursts), "--bandwidth", 100)
    assert int(re.search(r"in (\d+) spans", summary)[1]) > 100
    assert len(summary.splitlines()) < 40
    assert re.search(r"^ *\d+ +3[78]\.\d* +42\.", summary, re.MULTILINE)


def test_a_poor_track_gets_hints(tmp_path):
    summary, _ = run("track", record(tmp_path, sweep(20) * (times(20) < 4)))
    assert "Present for" in summary and "things to try" in summary


def test_noise_gets_hints_that_assume_no_bandwidth(tmp_path):
    summary, _ = run("track", record(tmp_path, 0 * times(10)), "--plot", tmp_path / "p.png")
    assert "Nothing locked" in summary and "Present" not in summary
    assert "--latency" in summary and "--center" in summary and "--max-rate" not in summary


def test_plot_shows_a_line_far_from_the_track(tmp_path):
    other = 0.5 * np.exp(-2j * np.pi * 800 * times(5))
    run("track", record(tmp_path, sweep(5) + other), "--plot", tmp_path / "p.png")
    whole_band = imread(tmp_path / "p.png")[50:290, 300:1000, :3].mean(axis=(1, 2))
    assert whole_band[200:].min() < 0.5 < whole_band[120:200].min()


def keyed(levels):
    return np.random.default_rng(1).integers(levels, size=1000).repeat(10)


@pytest.mark.parametrize("is_fsk, signal", [
    (True, np.exp(2j * np.pi * np.cumsum(140 * keyed(2) - 70) / RATE)),
    (True, np.exp(3j * np.sin(2 * np.pi * 50 * times(5)))),
    (False, 1j ** keyed(4)),
    (False, 1 + 0.9 * np.sin(2 * np.pi * 50 * times(5))),
], ids=["fsk", "fm", "qpsk", "am"])
def test_only_fsk_and_fm_are_called_so(tmp_path, is_fsk, signal):
    path = record(tmp_path, signal * np.exp(2j * np.pi * 300 * times(5)))
    summary, _ = run("track", path)
    assert ("looks like FSK or FM" in summary) == is_fsk
    if is_fsk:
        assert float(re.search(r"near (\S+) Hz", summary)[1]) == pytest.approx(300, abs=20)


def test_a_fixed_bandwidth_names_a_much_stronger_line(tmp_path):
    t = np.arange(80000) / 8000
    lines = np.exp(2j * np.pi * 200 * t) + 4 * np.exp(-2j * np.pi * 400 * t) * np.clip(t - 1, 0, 1)
    summary, _ = run("track", record(tmp_path, lines, 0.1), "--sample-rate", "8k",
                     "--bandwidth", 10)
    assert "one at -400 Hz" in summary
