"""The examples that use a bridge."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from bridges import PATIENCE, Bridge, free_address, until

EXAMPLES = Path(__file__).parents[1] / "examples"
AT = {name: free_address() for name in ("serve", "in", "frequency", "phase", "client", "reply")}


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zmq")
    subprocess.run(["grcc", "-o", folder, *EXAMPLES.glob("zmq_*.grc")], check=True, timeout=120)

    def run(script, *arguments, cwd=None, enter_when=lambda: True):
        with subprocess.Popen([sys.executable, folder / script, *arguments], cwd=cwd, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as example:
            try:
                until(enter_when)
                printed, _ = example.communicate("\n", PATIENCE)
            finally:
                example.kill()
        assert example.returncode == 0
        return printed

    with Bridge("--serve", AT["serve"], "--sample-rate=48k", "--bandwidth=20",
                "--channel=stock", "--pass-tags", "--input", AT["in"],
                "--frequency-out", AT["frequency"], "--phase-out", AT["phase"],
                "--channel=client", "--input", AT["client"], "--frequency-out", AT["reply"]):
        yield run


def test_block(python, tmp_path):
    python("zmq_block.py", "--address", AT["serve"], cwd=tmp_path)
    frequency = np.fromfile(tmp_path / "frequency.f32", np.float32)
    assert len(frequency) == len(np.fromfile(tmp_path / "phase.f64")) == 480_000
    assert frequency[-1] == pytest.approx(2003.1, abs=1)


def test_stock_blocks(python, tmp_path):
    def written():
        return sum(file.stat().st_size for file in tmp_path.glob("*.f32")) >= 2 * 4 * 480_000

    python("zmq_stock_blocks.py", "--samples-at", AT["in"], "--frequency-at", AT["frequency"],
           "--phase-at", AT["phase"], cwd=tmp_path,
           enter_when=written)
    phase = np.fromfile(tmp_path / "phase.f32", np.float32)
    assert len(phase) == 480_000
    assert phase[-1] - phase[-48001] == pytest.approx(2 * np.pi * 300, abs=0.05)
    assert np.fromfile(tmp_path / "frequency.f32", np.float32)[-1] == pytest.approx(300, abs=0.01)


def test_client(python):
    last = python(EXAMPLES / "python/zmq_client.py", AT["client"], AT["reply"]).splitlines()[-1]
    assert last == "3.0 s: 2703.1 Hz"
