"""Compiles each example flowgraph with grcc, runs it, and checks what it shows."""

import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from command import run

EXAMPLES = Path(__file__).parents[1] / "examples"
# test_bridge_examples.py and test_live.py have the others.
FLOWGRAPHS = sorted(path for path in EXAMPLES.glob("*.grc")
                    if not re.match("zmq_|live_radio|time_station", path.name))


def rms(values):
    return np.sqrt(np.mean(np.abs(values) ** 2))


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    subprocess.run(["grcc", "-o", folder, *FLOWGRAPHS], check=True, timeout=300)
    return folder


def under_xvfb(driver, folder, *arguments):
    done = subprocess.run(
        ["xvfb-run", "-a", "timeout", "-s", "KILL", "170", sys.executable,
         Path(__file__).with_name(driver), *arguments],
        env={**os.environ, "XDG_CONFIG_HOME": str(folder), "QT_QPA_PLATFORM": "xcb"},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, done.stdout
    assert not re.search(r"Traceback|:error:|:warning:", done.stdout), done.stdout


def use(script, folder, *steps):
    under_xvfb("display_driver.py", folder, script, *steps)


@pytest.fixture
def watch(scripts, tmp_path):
    """Runs a Qt example, and returns what each of its plots was given."""
    def seen(name, items):
        result = tmp_path / "seen.npz"
        under_xvfb("qt_driver.py", tmp_path, scripts / f"{name}.py", str(items), result)
        return np.load(result)

    return seen


def test_no_example_needs_a_throttle_or_a_keep_one_in_n():
    texts = "".join(path.read_text() for path in EXAMPLES.glob("*.grc"))
    assert not re.search("blocks_throttle|blocks_keep_one_in_n", texts)


def test_every_example_has_a_test():
    assert [path.name for path in FLOWGRAPHS if f"test_{path.stem}" not in globals()] == []


def test_doppler_to_files(scripts, tmp_path, monkeypatch):
    """Its error is the input's phase noise, through the filter that the design tool describes."""
    monkeypatch.chdir(tmp_path)
    top = runpy.run_path(scripts / "doppler_to_files.py")["doppler_to_files"]()
    top.run()
    design = json.loads(run("design", "--json", "--sample-rate", top.samp_rate,
                            "--bandwidth", top.bandwidth)[0])
    radians, step = np.sqrt(0.5 * 10 ** (-top.snr / 10) * np.array(design["noise_gain"][:2]))

    first = int(top.samp_rate)
    frequency, phase = np.fromfile("frequency.f32", "f4")[first:], np.fromfile("phase.f64")[first:]
    items = first + np.arange(len(frequency))
    time = (items - top.tracker.frequency_delay()) / top.samp_rate
    assert rms(frequency - top.start_frequency - top.sweep_rate * time) == pytest.approx(
        step * top.samp_rate / (2 * np.pi), rel=0.1)
    time = (items - top.tracker.phase_delay()) / top.samp_rate
    error = phase - 2 * np.pi * (top.start_frequency * time + top.sweep_rate / 2 * time ** 2)
    whole = 2 * np.pi * np.round(error[0] / (2 * np.pi))
    assert rms(error - whole) == pytest.approx(radians, rel=0.1)


def test_doppler(watch):
    seen = watch("doppler", 500)
    steady = slice(250, 480)
    lag = seen["frequency_plot1"][steady] - seen["frequency_plot0"][steady]
    assert np.mean(lag) == pytest.approx(100 * 0.62 / 20, abs=0.3)
    assert np.mean(seen["rate_plot0"][steady]) == pytest.approx(-100, abs=5)
    assert np.mean(seen["snr_plot0"][steady]) == pytest.approx(-5, abs=1)


def test_carrier_removal(watch):
    seen = watch("carrier_removal", 9000)
    assert "".join(str(int(bit)) for bit in seen["bits0"][4000:9000]) in "1110010" * 800
    assert rms(seen["after0"][4000:9000].imag) < 0.2


def test_phase_difference(watch):
    difference = watch("phase_difference", 500)["plot0"][200:500]
    time = np.arange(len(difference)) / 250
    assert np.std(difference + 2 * np.pi * 0.5 * time) < 0.05


def test_versus_pll(watch):
    seen = watch("versus_pll", 750)
    pll, ours = (seen[name][400:730] - 100 for name in ("plot0", "plot1"))
    assert rms(ours) == pytest.approx(0.36, rel=0.3)
    assert rms(pll) == pytest.approx(0.46, rel=0.3)


def test_satellite_pass(watch):
    """In the channel the carrier is at rest, and the audio is at its own 700 Hz."""
    channel = watch("satellite_pass", 12000)["channel0"][8000:12000]
    spectrum = np.abs(np.fft.fft(channel)) / len(channel)
    assert (spectrum[0], spectrum[700]) == pytest.approx((1, 0.25), abs=0.05)


def test_beacons(scripts, tmp_path):
    use(scripts / "beacons.py", tmp_path, "lamp=LOCKED", "click=1400", "near=1500", "click=-2000",
        "near=-2100")


def test_demo(tmp_path):
    report = subprocess.check_output([sys.executable, EXAMPLES / "demo.py", tmp_path], text=True)
    rows = re.findall(r"^\w.* (\d+)% +([\d.]+) +([\d.]+)$", report, re.MULTILINE)
    assert len(rows) == 4, report
    for share, error, bar in rows:
        assert int(share) >= 90 and float(error) < min(0.5, 3 * float(bar)), report
    assert (tmp_path / "band.png").read_bytes().startswith(b"\x89PNG")
