"""The walk-throughs of docs/recipes.md, as they are written, on simulated inputs."""

import csv
import json
import subprocess

import encoded
import numpy as np
from command import rms
from logs import unix
from skies import LIGHT, LOW, noisy, oscillator
from scipy.io import wavfile
from skyfield.api import EarthSatellite, load, wgs84
from test_docs import ROOT, snippets

PASS, OSCILLATOR, DAY = (text for _, text in snippets(ROOT / "docs/recipes.md"))


def follow(recipe, folder):
    return subprocess.run(["bash", "-euc", recipe], cwd=folder, check=True, text=True,
                          stdout=subprocess.PIPE, timeout=240).stdout


def test_a_pass_to_a_tdm(tmp_path):
    scale, rate = load.timescale(delta_t=69.184), 8000
    seen = EarthSatellite(*LOW, ts=scale) - wgs84.latlon(52, 4.4, 10)
    seconds = np.arange(3600)
    heights = seen.at(scale.utc(2024, 3, 1, 3, 0, seconds)).altaz()[0].degrees
    start = 60 * (np.argmax(heights) // 60 - 1)
    assert heights.max() > 20
    metres = seen.at(scale.utc(2024, 3, 1, 3, 0, start + seconds[:182])).distance().m
    turns = np.polynomial.Chebyshev.fit(
        seconds[:182], 35 * seconds[:182] - 145.9e6 * metres / LIGHT, 40)
    noisy(turns(np.arange(180 * rate) / rate), rate, 20, 1).tofile(tmp_path / "pass.sigmf-data")
    first = f"2024-03-01T03:{start // 60:02d}:00.0Z"
    (tmp_path / "pass.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": rate, "core:version": "1.0.0"},
        "captures": [{"core:sample_start": 0, "core:frequency": 145.9e6, "core:datetime": first}]}))
    (tmp_path / "satellite.tle").write_text("\n".join(LOW))
    follow(PASS, tmp_path)
    rows = [line.split()[2:] for line in (tmp_path / "pass.tdm").read_text().splitlines()
            if line.startswith("RECEIVE_FREQ_2")]
    t = np.array([unix(time + "Z") - unix(first) for time, _ in rows])
    assert len(rows) >= 17
    assert rms([float(hertz) for _, hertz in rows] - (turns(t + 5) - turns(t - 5)) / 10) < 0.002


def test_an_oscillator_to_an_allan_plot(tmp_path):
    t = np.arange(200_000) / 200
    samples = noisy(31 * t + 10e6 * oscillator(len(t), 1 / 200, 3e-9, 0, 0, seed=1), 200, 50, 2)
    wavfile.write(tmp_path / "oscillator.wav", 200, samples.view("f4").reshape(-1, 2) / 1000)
    table = follow(OSCILLATOR, tmp_path)
    second = next(line.split() for line in table.splitlines() if line.split()[:1] == ["1"])
    assert abs(float(second[2]) / 3e-9 - 1) < 0.1 and second[-2:] == ["white", "FM"]
    assert abs(np.std(np.diff(np.loadtxt(tmp_path / "oscillator.phd"))) / 3e-9 - 1) < 0.1
    assert (tmp_path / "adev.png").exists()


def test_a_day_from_digital_rf(tmp_path):
    t = np.arange(864_000) / 10
    turns = -0.5 * 14400 / (2 * np.pi) * np.cos(2 * np.pi * t / 14400)
    samples = 100 * np.c_[noisy(0 * t, 10, -99, 1), noisy(turns, 10, 15, 2)]
    rows = encoded.pairs(np.rint(samples.real), np.rint(samples.imag))
    encoded.digital_rf(tmp_path / "ch0", 10, 100_000, [(rows, [(0, 0)])],
                       tunings={0: [5.0, 10.0]})
    follow(DAY, tmp_path)
    means = list(csv.DictReader((tmp_path / "day.csv").read_text().splitlines()))
    assert len(means) > 1400 and all(row["utc"][17:19] == "30" for row in means)
    assert rms([float(row["rf_hz"]) - 10e6 - 0.5 * np.sin(2 * np.pi * float(row["time_s"]) / 14400)
                for row in means]) < 0.001
