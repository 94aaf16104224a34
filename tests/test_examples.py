"""Compiles each example flowgraph with grcc, runs it, and checks what it shows."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
# test_bridge_examples.py has the others.
FLOWGRAPHS = sorted(path for path in EXAMPLES.glob("*.grc") if not path.match("zmq_*"))


def rms(values):
    return np.sqrt(np.mean(np.abs(values) ** 2))


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    subprocess.run(["grcc", "-o", folder, *FLOWGRAPHS], check=True, timeout=300)
    return folder


@pytest.fixture
def watch(scripts, tmp_path, monkeypatch):
    """Runs a Qt example under Xvfb, and returns what each of its plots was given."""
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")

    def run(name, items, *recording):
        result = tmp_path / "seen.npz"
        done = subprocess.run(
            ["xvfb-run", "-a", "timeout", "-s", "KILL", "120", sys.executable,
             Path(__file__).with_name("qt_driver.py"), scripts / f"{name}.py", str(items),
             result, *recording],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert done.returncode == 0, done.stdout
        assert not re.search(r"Traceback|:error:|:warning:", done.stdout), done.stdout
        return np.load(result)

    return run


def test_every_example_has_a_test():
    assert [path.name for path in FLOWGRAPHS if f"test_{path.stem}" not in globals()] == []


def test_doppler_to_files(tmp_path):
    """The demo runs it, and measures the error that the design predicts."""
    report = subprocess.check_output([sys.executable, EXAMPLES / "demo.py", tmp_path], text=True)
    rows = re.findall(r"\) +([\d.]+) +([\d.]+)$", report, re.MULTILINE)
    assert len(rows) == 2
    for measured, predicted in rows:
        assert float(measured) == pytest.approx(float(predicted), rel=0.1)
    assert (tmp_path / "doppler.png").read_bytes().startswith(b"\x89PNG")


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


def test_live_radio(watch, tmp_path):
    """The radio overflows twice, losing 30 ms each time, on a carrier 1 kHz above Center."""
    rate, stretch, lost = 1_024_000, 512_000, 30_011
    starts = np.arange(3) * (stretch + lost)
    time = (starts[:, None] + np.arange(stretch)).ravel() / rate
    noise = np.random.default_rng(1).normal(size=(len(time), 2)) @ [1, 1j]
    np.savez(tmp_path / "recording.npz", sample_rate=rate, offsets=np.arange(3) * stretch,
             times=1_700_000_000 + starts / rate,
             samples=(np.exp(2j * np.pi * 101_000 * time) + noise).astype(np.complex64))

    seen = watch("live_radio", 740, tmp_path / "recording.npz")
    assert seen["gaps"] == 2
    for start in (0, 250, 500):
        steady = slice(start + 100, start + 230)
        assert rms(seen["frequency_plot0"][steady] - 101_000) < 2
        assert np.diff(seen["phase_plot0"][steady]) == pytest.approx(2 * np.pi * 2, abs=0.2)
