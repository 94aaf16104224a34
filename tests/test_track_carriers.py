"""phasetrack track --carriers: its rows, summary and plot."""

import json

import numpy as np
import pytest
from matplotlib.image import imread

from command import run, track

RATE = 4000
TIME = np.arange(10 * RATE) / RATE
RELEASED = ("time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked")


def truth(t):
    """The frequencies of a steady carrier, of one that crosses it, and of one that comes late."""
    return [500 + 0 * t, 300 + 40 * t, -900 + 0 * t]


@pytest.fixture(name="band")
def band_file(tmp_path):
    noise = np.random.default_rng(0).normal(scale=np.sqrt(0.5), size=(len(TIME), 2)) @ [1, 1j]
    sizes = [5, 1, 2 * (TIME > 4)]
    signal = sum(size * np.exp(2j * np.pi * np.cumsum(hertz) / RATE)
                 for size, hertz in zip(sizes, truth(TIME)))
    path = tmp_path / "band_4k.cf32"
    (signal + noise).astype("c8").tofile(path)
    return path


def test_each_occupied_slot_has_a_row(tmp_path, band):
    rows, said = track(tmp_path, band, "--carriers", 8, "--every", "0.1s")
    assert rows.dtype.names == (*RELEASED, "carrier")
    assert (np.diff(rows["time_s"]) >= 0).all()
    assert set(rows["carrier"]) == {1, 2, 3} and "Found 3 carriers" in said
    for number, start in [(1, 0), (2, 0), (3, 4)]:
        own = rows[rows["carrier"] == number]
        assert own["time_s"][[0, -1]] == pytest.approx([start, 10], abs=0.25)
        np.testing.assert_allclose(np.diff(own["time_s"]), 0.1)
        assert np.abs(own["frequency_hz"] - truth(own["time_s"])[number - 1])[3:].max() < 0.2


def test_named_frequencies_pick_their_lines(tmp_path, band):
    rows, _ = track(tmp_path, band, "--carriers", "-900,1.5k", "--every", 400)
    assert len(rows) > 50 and np.abs(rows["frequency_hz"] + 900).max() < 1


def test_each_carrier_counts_its_own_segments(tmp_path, band):
    band.rename(tmp_path / "gap.sigmf-data")
    (tmp_path / "gap.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": RATE},
        "captures": [{"core:sample_start": 0},
                     {"core:sample_start": 2 * RATE, "core:global_index": 2 * RATE + 10}]}))
    rows, _ = track(tmp_path, tmp_path / "gap", "--carriers", 4, "--columns", "all", "--every", 400)
    assert [set(rows["segment"][rows["carrier"] == n]) for n in (1, 2, 3)] == [{0, 1}, {0, 1}, {0}]


def test_summary_and_plot_show_every_carrier(tmp_path, band):
    out, _ = run("track", band, "--carriers", 3, "--plot", tmp_path / "band.png")
    table = np.genfromtxt(out.split("\n\n")[1].splitlines(), names=True)
    assert list(table["carrier"]) == [1, 2, 3]
    assert table["mean_hz"] == pytest.approx([500, 500, -900], abs=5)
    assert "raise --carriers" in out
    pixels = np.rint(255 * imread(tmp_path / "band.png")[:, :, :3])
    for colour in [(0x1f, 0x77, 0xb4), (0xff, 0x7f, 0x0e), (0x2c, 0xa0, 0x2c)]:
        assert (pixels == colour).all(axis=2).sum() > 100


def test_noise_gives_an_empty_plot_and_a_hint(tmp_path):
    path = tmp_path / "noise_4k.cf32"
    np.random.default_rng(1).normal(size=4 * RATE).astype("f4").tofile(path)
    out, _ = run("track", path, "--carriers", 3, "--plot", tmp_path / "noise.png")
    assert "Found no carriers" in out and (tmp_path / "noise.png").exists()
