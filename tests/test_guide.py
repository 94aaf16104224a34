"""A Doppler table, in the commands and the blocks."""

import numpy as np
import pmt
import pytest
from bridges import tag, through
from command import rms, run, track
from gnuradio import phasetrack
from skies import START, UNIX, Pass, noisy, write

RATE, SECONDS = 8000, 160
PASS = Pass(145.9e6, 80, offset=20)
T = np.arange(RATE * SECONDS) / RATE
BY_HAND = ["--sample-rate", RATE, "--every", "0.1s", "--columns", "all"]


@pytest.fixture(scope="module")
def strong(tmp_path_factory):
    return write(tmp_path_factory.mktemp("pass") / "pass.cf32", noisy(PASS.turns(T), RATE, 35, 1))


def errors(rows):
    return rows["frequency_hz"] - PASS.hertz(rows["time_s"])


def test_a_weak_pass_is_held_in_a_fraction_of_a_hertz(tmp_path):
    rows, said = track(
        tmp_path, write(tmp_path / "weak.cf32", noisy(PASS.turns(T), RATE, 18, 2)), *BY_HAND,
        "--bandwidth", 0.7, "--start-time", START,
        "--guide", PASS.table(tmp_path / "t", SECONDS, late=0.3, origin=UNIX))
    locked = rows[rows["locked"]]
    assert len(locked) > 0.93 * len(rows) and "warning" not in said
    assert rms(errors(locked)) < 0.08
    t = locked["time_s"]
    wanted = PASS.hertz(t) - PASS.hertz(t - 0.3) + 20
    np.testing.assert_allclose(locked["residual_hz"] - errors(locked), wanted, atol=0.002)
    assert np.std(locked["phase_rad"] - 2 * np.pi * PASS.turns(t)) < 0.2


def test_an_exact_table_is_not_taken_for_the_spike_nor_the_spike_for_the_pass(tmp_path):
    exact = Pass(145.9e6, 80)
    samples = noisy(exact.turns(T), RATE, 28, 3) + 300
    rows, _ = track(tmp_path, write(tmp_path / "a.cf32", samples), *BY_HAND,
                    "--guide", exact.table(tmp_path / "t", SECONDS))
    assert rows["present"].mean() > 0.95
    assert np.abs(rows["residual_hz"][rows["present"]]).max() < 1


@pytest.mark.long
def test_a_real_recording_is_guided_too(tmp_path):
    low = Pass(29e6, 80, offset=1500)
    np.real(noisy(low.turns(T), RATE, 30, 4)).tofile(tmp_path / "a.raw")
    options = [tmp_path / "a.raw", *BY_HAND, "--format", "rf32_le",
               "--guide", low.table(tmp_path / "t", SECONDS)]
    tracked, _ = track(tmp_path, *options, "--bandwidth", 0.5)
    run("measure", *options, "-o", tmp_path / "m.npy")
    measured = np.load(tmp_path / "m.npy")
    assert set(measured["carrier"]) == {1}
    for rows in (tracked[tracked["locked"]], measured):
        assert len(rows) > 1400 and rms(rows["frequency_hz"] - low.hertz(rows["time_s"])) < 0.02


def test_measure_follows_the_table_from_where_it_starts_to_read(strong, tmp_path):
    table = PASS.table(tmp_path / "t", SECONDS, origin=UNIX)
    run("measure", strong, *BY_HAND, "--guide", table, "--start-time", START, "--start", 40,
        "-o", tmp_path / "m.npy")
    rows = np.load(tmp_path / "m.npy")
    assert rows["time_s"][0] == 40 and rows["locked"].mean() > 0.99 and rms(errors(rows)) < 0.001
    np.testing.assert_allclose(rows["residual_hz"], 20, atol=0.005)


@pytest.mark.parametrize("command, scale, words", [("track", -1, "sign seems wrong"),
                                                   ("measure", 1e-3, "1000 times as fast")])
def test_a_wrong_sign_or_unit_is_named(strong, tmp_path, command, scale, words):
    table = PASS.table(tmp_path / "t", SECONDS, scale=scale)
    assert words in run(command, strong, "--sample-rate", RATE, "--guide", table)[1]


def test_a_table_that_finds_nothing_is_judged_by_its_shape(strong, tmp_path):
    table = PASS.table(tmp_path / "t", SECONDS, scale=-1e-3)
    said = run("track", strong, "--sample-rate", RATE, "--guide", table, "--bandwidth", 0.5)[1]
    assert "sign may be wrong" in said and "may be kHz" in said


@pytest.mark.parametrize("command", ["track", "measure"])
def test_a_table_must_cover_the_recording(strong, tmp_path, command):
    common = [command, strong, "--sample-rate", RATE, "--duration", 30, "--guide"]
    dated = PASS.table(tmp_path / "dated", SECONDS, origin=UNIX + 3600)
    assert "Give --start-time" in run(*common, dated, status=2)[1]
    assert "covers none" in run(*common, dated, "--start-time", START, status=2)[1]
    assert "nearest frequency is held" in run(*common, PASS.table(tmp_path / "short", 10))[1]


@pytest.mark.parametrize("make", [phasetrack.tracker, phasetrack.tracker_zmq])
def test_a_block_keeps_to_the_table_across_lost_samples(make, tmp_path):
    def stamp(index, seconds):
        return tag(index, "rx_time", pmt.make_tuple(pmt.from_uint64(int(UNIX)),
                                                    pmt.from_double(UNIX % 1 + seconds)))

    t = np.r_[T[60 * RATE:80 * RATE], T[87 * RATE:107 * RATE]]
    block = make(RATE, 2, ["frequency", "lock"], decimation=800,
                 guide=PASS.table(tmp_path / "t", SECONDS, origin=UNIX))
    (hertz, _), (lock, _) = through(block, noisy(PASS.turns(t), RATE, 35, 5),
                                    [stamp(0, 60), stamp(20 * RATE, 87)])
    locked = np.frombuffer(lock, "u1") == 1
    wanted = PASS.hertz(t[::800] - block.frequency_delay() / RATE)
    assert locked[:200].mean() > 0.85 and locked[200:].mean() > 0.85
    assert np.abs(np.frombuffer(hertz, "f4") - wanted)[locked].max() < 0.5
    assert block.status()["residual"] == pytest.approx(20, abs=0.2)


@pytest.mark.parametrize("make", [phasetrack.tracker, phasetrack.tracker_zmq])
def test_a_block_takes_an_array_and_refuses_a_missing_file(make, tmp_path):
    with pytest.raises(ValueError, match="not a file that can be read"):
        make(RATE, 2, guide=tmp_path / "absent")
    block = make(RATE, 2, ["frequency"], guide=np.array([[0, 900], [10, -100]]))
    through(block, noisy(907 * T[:5 * RATE] - 50 * T[:5 * RATE] ** 2, RATE, 40, 6), ports=1)
    assert block.status()["residual"] == pytest.approx(7, abs=0.1)
