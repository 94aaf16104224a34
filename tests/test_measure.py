"""phasetrack measure, on short seeded recordings with plain lines."""

import io
import json
import os
import resource
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
import skies
from scipy.io import wavfile

from command import run

RATE, COUNT = 1000, 8000
TIME = np.arange(COUNT) / RATE
COLUMNS = {"time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked", "present",
           "frequency_error_hz", "cn0_dbhz", "segment", "carrier", "utc", "rf_hz", "residual_hz"}


def noise(seed=1):
    return np.random.default_rng(seed).normal(0, 0.05, (COUNT, 2)) @ [1, 1j]


def two_lines():
    """The stronger sweeps up from 100 Hz at 2 Hz/s, and the other is at -200 Hz from 2 to 6 s."""
    return (noise() + 0.4 * np.exp(2j * np.pi * (100 * TIME + TIME**2))
            + 0.1 * np.exp(-2j * np.pi * 200 * TIME) * (abs(TIME - 4) < 2))


def save(path, samples):
    samples.astype("c8").tofile(path)
    return path


def sigmf(folder, samples, captures):
    save(folder / "in.sigmf-data", samples)
    (folder / "in.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": RATE, "core:version": "1.0.0"},
        "captures": [{f"core:{key}": value for key, value in one.items()} for one in captures]}))
    return folder / "in.sigmf-meta"


def table(text):
    heading, *rows = text.strip().splitlines()
    return [dict(zip(heading.split(), map(float, row.split()[:len(heading.split()) - 1])))
            for row in rows]


def rows_of(*arguments, **options):
    text, said = run("measure", *arguments, "-o", "-", **options)
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True), said


@pytest.fixture
def band(tmp_path):
    return save(tmp_path / "band_7.1M_1k.cf32", two_lines())


def test_table_and_rows(band, tmp_path):
    text, _ = run("measure", band, "-o", tmp_path / "out.npy", "--every", "0.1s")
    sweep, burst = table(text)
    assert (sweep["carrier"], burst["carrier"]) == (1, 2)
    assert sweep["frequency_hz"] == pytest.approx(108, abs=0.2)
    assert sweep["rf_hz"] - sweep["frequency_hz"] == pytest.approx(7.1e6, abs=1e-6)
    assert sweep["drift_hz_per_s"] == pytest.approx(2, abs=0.02)
    assert sweep["cn0_dbhz"] == pytest.approx(10 * np.log10(0.4**2 / 0.005 * RATE), abs=1.5)
    rows = np.load(tmp_path / "out.npy")
    assert set(rows.dtype.names) == COLUMNS
    second = rows["time_s"][rows["carrier"] == 2]
    assert second[[0, -1]] == pytest.approx([burst["start_s"], burst["end_s"]], abs=0.15)
    order = list(zip(rows["time_s"], rows["carrier"]))
    assert order == sorted(set(order))
    first = rows[rows["carrier"] == 1]
    assert np.allclose(np.diff(first["time_s"]), 0.1) and len(first) >= 78
    assert set(rows["time_s"]) == set(first["time_s"])
    assert np.abs(first["frequency_hz"] - 100 - 2 * first["time_s"]).max() < 0.2


def test_threads_pipes_and_the_rate_change_nothing(band):
    rows, _ = rows_of(band, "--threads", 1)
    piped, _ = rows_of("-", "--format", "cf32", "--sample-rate", RATE, "--threads", 3,
                       "--tuning", "7.1M", input=band.read_bytes())
    assert rows.tobytes() == piped.tobytes()
    scaled, _ = rows_of(band, "--sample-rate", 2.4 * RATE)
    np.testing.assert_allclose(scaled["time_s"] * 2.4, rows["time_s"], rtol=1e-12)
    np.testing.assert_allclose(scaled["frequency_hz"] / 2.4, rows["frequency_hz"], rtol=1e-9)


def test_a_choice_of_carrier_columns_and_time(band):
    rows, _ = rows_of(band, "--carrier", 2, "--columns", "carrier,time_s,frequency", "--start", 3,
                      "--duration", 2)
    assert rows.dtype.names == ("carrier", "time_s", "frequency_hz") and set(rows["carrier"]) == {2}
    assert rows["time_s"][[0, -1]] == pytest.approx([3, 5], abs=0.1)
    assert np.median(rows["frequency_hz"]) == pytest.approx(-200, abs=0.1)


def test_real_input_has_no_images(tmp_path):
    wavfile.write(tmp_path / "a.wav", RATE, two_lines().real.astype("f4"))
    found = [line["frequency_hz"] for line in table(run("measure", tmp_path / "a.wav")[0])]
    assert found == pytest.approx([108, 200], abs=0.2)


def test_nothing_found_is_no_failure(tmp_path):
    text, _ = run("measure", save(tmp_path / "a_1k.cf32", noise()), "-o", tmp_path / "a.csv",
                  "--plot", tmp_path / "a.png")
    assert text == "No line was found.\n"
    assert sorted((tmp_path / "a.csv").read_text().rstrip().split(",")) == sorted(COLUMNS)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_lost_samples_keep_the_times_and_break_the_turns(tmp_path):
    path = sigmf(tmp_path, np.delete(two_lines(), np.s_[4000:4100]),
                 [dict(sample_start=0, global_index=0), dict(sample_start=4000, global_index=4100)])
    rows, said = rows_of(path, "--carrier", 1)
    assert said.count("100 samples were lost") == 1
    held = rows[rows["locked"] == 1]
    assert np.median(np.abs(held["frequency_hz"] - 100 - 2 * held["time_s"])) < 0.05
    assert held["segment"][held["time_s"] < 4].max() < held["segment"][held["time_s"] > 4.1].min()


def test_retunes_and_long_gaps_split_the_recording(tmp_path):
    tones = [noise(k) + level * np.exp(2j * np.pi * 50 * TIME)
             for k, level in enumerate([0.1, 0.4, 0.2])]
    path = sigmf(tmp_path, np.concatenate([*tones, noise()[:10]]), [
        dict(sample_start=0, global_index=0, frequency=1e6),
        dict(sample_start=COUNT, global_index=COUNT, frequency=2e6),
        dict(sample_start=2 * COUNT, global_index=10**12, frequency=2e6),
        dict(sample_start=3 * COUNT, frequency=3e6)])
    text, said = run("measure", path, "-o", tmp_path / "out.csv", "--plot", tmp_path / "out.png")
    assert "into 4 parts" in said and "left out: 1 of 4" in said
    found = [(line["carrier"], round(line["start_s"]), round(line["rf_hz"]))
             for line in table(text)]
    assert found == [(1, 8, 2000050), (2, 10**9, 2000050), (3, 0, 1000050)]


def test_sigmf_for_inspectrum_never_writes_through_its_link(band, tmp_path):
    before = band.read_bytes()
    run("measure", band, "-o", tmp_path / "out.sigmf-meta")
    meta = json.loads((tmp_path / "out.sigmf-meta").read_text())
    rows = np.fromfile(tmp_path / "out.sigmf-data").reshape(-1, meta["global"]["core:num_channels"])
    numbers = rows[:, meta["global"]["core:description"].split(", ").index("carrier")]
    for number, mark in enumerate(meta["annotations"], 1):
        own = np.flatnonzero(numbers == number)
        assert (mark["core:sample_start"], mark["core:sample_count"]) == (own[0], np.ptp(own) + 1)
    data = tmp_path / "out.lines.sigmf-data"
    assert data.is_symlink() and data.read_bytes() == before
    meta = json.loads((tmp_path / "out.lines.sigmf-meta").read_text())
    sweep, burst = meta["annotations"]
    assert meta["captures"][0]["core:frequency"] == 7.1e6 and burst["core:label"] == "carrier 2"
    assert 90 < sweep["core:freq_lower_edge"] - 7.1e6 < 100
    assert 116 < sweep["core:freq_upper_edge"] - 7.1e6 < 126
    start, count = burst["core:sample_start"], burst["core:sample_count"]
    assert [start, start + count] == pytest.approx(RATE * rows[own[[0, -1]], 0], abs=100)
    other = save(tmp_path / "other_1k.cf32", noise())
    run("measure", other, "--swap-iq", "-o", tmp_path / "out.sigmf-meta")
    assert band.read_bytes() == before and not data.is_symlink()
    assert np.array_equal(np.fromfile(data, "c8").real, np.fromfile(other, "c8").imag)


def test_many_files_with_a_bad_one(band, tmp_path):
    odd = save(tmp_path / 'a <b>&"c" {name}_1k.cf32', two_lines())
    (tmp_path / "bad.wav").write_bytes(b"RIFF\0\0\0\0WAVE")
    (tmp_path / "out").mkdir()
    text, said = run("measure", band, tmp_path / "bad.wav", odd, "-o", tmp_path / "out",
                     "--carrier", 1, "--plot", tmp_path / "out/{name}.svg", status=1)
    assert [line for line in text.splitlines() if line.endswith(":")] == [f"{band}:", f"{odd}:"]
    assert "bad.wav: The WAV header" in said and "1 of 3 recordings failed" in said
    assert sorted(os.listdir(tmp_path / "out")) == [
        f"{path.stem}.{kind}" for path in (odd, band) for kind in ("csv", "svg")]
    drawn = "".join(ElementTree.parse(tmp_path / f"out/{odd.stem}.svg").getroot().itertext())
    assert f"{odd.name}, carrier 1" in drawn


def test_no_output_replaces_another_input(band, tmp_path):
    other = save(tmp_path / f"{band.stem}-out.csv", two_lines())
    _, said = run("measure", band, other, "--format", "cf32", "--sample-rate", RATE,
                  "-o", tmp_path / "{name}-out.csv", status=1)
    assert "is also the input" in said and other.read_bytes() == band.read_bytes()


def test_a_full_disk_is_named_and_leaves_nothing(tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

    _, said = run("measure", "-", "--format", "cs8", "--sample-rate", 1, input=bytes(10_000_000),
                  env={**os.environ, "TMPDIR": str(tmp_path)}, preexec_fn=limit_files, status=1)
    assert f"Cannot keep the decoded samples in {tmp_path}" in said and "TMPDIR" in said
    assert not os.listdir(tmp_path)


@pytest.mark.long
def test_a_real_keyed_line_is_not_joined_to_the_hum_beside_it():
    path = Path(os.environ.get("PHASETRACK_RECORDINGS", ""), "lines/HamSCI_AM_demodulated_WWV.wav")
    if not path.exists():
        pytest.skip(f"PHASETRACK_RECORDINGS has no {path.name}")
    text, _ = run("measure", path, "--carrier", "all")
    means = [float(row.split()[3]) for row in text.splitlines()[1:]]
    assert sorted(round(mean, 1) for mean in means if 95 < mean < 125) == [100, 120]


def test_a_wide_bandwidth_on_a_steady_line_keeps_its_error_bar_honest(tmp_path):
    t = np.arange(100_000) / 200
    rows, _ = rows_of(skies.write(tmp_path / "a_200sps.cf32", skies.noisy(31 * t, 200, 30, 5)),
                      "--bandwidth", 2, "--every", "0.13s")
    assert set(rows["carrier"]) == {1}
    assert 0.5 < np.std((rows["frequency_hz"] - 31) / rows["frequency_error_hz"]) < 1.5
    assert np.std((rows["phase_rad"] - 2 * np.pi * 31 * rows["time_s"])[rows["locked"] == 1]) < 0.03


def test_a_time_stations_modulation_is_not_taken_for_its_frequency():
    """DCF77's level dips once a second, and between the dips its phase is keyed."""
    path = Path(os.environ.get("PHASETRACK_RECORDINGS", ""), "20171127T104156Z_77500_HB9RYZ_iq.wav")
    if not path.exists():
        pytest.skip(f"PHASETRACK_RECORDINGS has no {path.name}")
    rows, _ = rows_of(path, "--carrier", 1, "--every", "0.01s")
    assert np.abs(rows["frequency_hz"] - 0.012).max() < 0.1
