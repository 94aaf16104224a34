"""FLAC, Ogg Vorbis and Digital RF give the samples that other programs put in them."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

from command import run, track
from encoded import digital_rf, flac, pairs, vorbis

RATE, TONE = 8000, 1000.25
FOLDER = Path(os.environ.get("PHASETRACK_RECORDINGS", "/nonexistent"))
QUICK = ("--bandwidth", 20, "--every", 100)


def tone(seconds=2, hertz=TONE):
    noise = np.random.default_rng(1).normal(0, 0.02, (seconds * RATE, 2)) @ [1, 1j]
    return 0.4 * np.exp(2j * np.pi * hertz * np.arange(len(noise)) / RATE) + noise


def codes(*channels, bits=16):
    return np.rint(np.column_stack(channels) * 2 ** (bits - 1)).astype(int)


def tracked(folder, path, *options, **how):
    rows, said = track(folder, path, *QUICK, *options, **how)
    return rows.tobytes(), said


def assert_steady(rows, hertz=TONE):
    """The phase is that of the tone at each row's own time, so no gap has moved the times."""
    held = rows[rows["locked"]]
    left = np.exp(1j * (held["phase_rad"] - 2 * np.pi * hertz * held["time_s"]))
    assert len(held) > len(rows) / 2 and np.quantile(np.abs(np.angle(left)), 0.95) < 0.1


@pytest.mark.parametrize("bits, level", [(8, "-0"), (16, "-8"), (24, "-5")])
def test_flac_is_exact(tmp_path, bits, level):
    both = codes(tone().real, tone().imag, bits=bits)
    (both / 2 ** (bits - 1)).astype("f4").tofile(tmp_path / "plain_8k.cf32")
    path = flac(tmp_path / "a.flac", both, RATE, level, bits=bits)
    rows, said = tracked(tmp_path, path)
    assert "FLAC" in said and "I and Q" in said and "warning" not in said
    assert rows == tracked(tmp_path, tmp_path / "plain_8k.cf32")[0]


@pytest.mark.parametrize("encode", [flac, vorbis])
def test_equal_channels_after_silence_are_audio(tmp_path, encode):
    sound = np.r_[np.zeros(2 * RATE), tone(4).real]
    _, said = tracked(tmp_path, encode(tmp_path / "a", codes(sound, sound), RATE))
    assert "both are the same" in said and "warning" not in said


def test_vorbis_matches_the_reference_decoder(tmp_path):
    path = vorbis(tmp_path / "a.ogg", codes(tone().real, tone().imag), RATE, "-q", "8")
    subprocess.run(["oggdec", "--quiet", path], check=True)
    run("measure", "-", "--center", TONE, "--span", 100, "-o", tmp_path / "out.sigmf-meta",
        input=path.read_bytes())
    ours = np.fromfile(tmp_path / "out.lines.sigmf-data", "f4").reshape(-1, 2)
    np.testing.assert_allclose(ours, wavfile.read(tmp_path / "a.wav")[1] / 32768, atol=1e-4)


@pytest.mark.parametrize("encode", [flac, vorbis])
def test_damage_is_a_gap_that_keeps_the_times(tmp_path, encode):
    path = encode(tmp_path / "a", codes(np.real(tone(20))), RATE)
    data = bytearray(path.read_bytes())
    data[len(data) // 2:len(data) // 2 + 50] = bytes(50)
    path.write_bytes(data[:-500])
    rows, said = track(tmp_path, path, *QUICK)
    assert "is damaged, first at" in said and "cut short" in said and "samples lost" in said
    assert rows["time_s"][-1] > 17
    assert_steady(rows)


def test_what_is_not_read_is_named(tmp_path):
    sound = codes(tone().real)
    path = vorbis(tmp_path / "a.ogg", sound, RATE)
    path.write_bytes(2 * path.read_bytes())
    assert "only the first is read" in tracked(tmp_path, path)[1]
    assert "ffmpeg" in run("track", flac(tmp_path / "a.oga", sound, RATE, "--ogg"), status=1)[1]
    assert "flac --decode" in run("track", flac(tmp_path / "a", sound, RATE, bits=32), status=1)[1]


@pytest.mark.parametrize("kind, storage", [
    (">i2", dict(chunks=(3000, 2), compression="gzip", fletcher32=True)), ("<c8", {})])
def test_digital_rf_gaps_and_subchannels(tmp_path, kind, storage):
    both = np.column_stack([tone(4, -500), tone(4)])
    rows = both.astype(kind) if "c" in kind else pairs(both.real * 32768, both.imag * 32768, kind)
    # The first file has a gap within it, and the third is missing.
    files = [(np.delete(rows[:8000], np.s_[3000:3777], axis=0), [(0, 0), (3777, 3000)]),
             (rows[8000:16000], [(8000, 0)]), (rows[24000:], [(24000, 0)])]
    digital_rf(tmp_path / "top/ch0", RATE, 1, files, {0: [5e6, 10e6]}, **storage)
    found, said = track(tmp_path, tmp_path / "top", *QUICK, "--channel", 1)
    assert "777 samples lost" in said and "8000 samples lost" in said and "SLF4J" not in said
    assert "offsets from 10000000 Hz" in said
    assert_steady(found)
    late, _ = track(tmp_path, tmp_path / "top/ch0", *QUICK, "--start", 3.1)
    assert_steady(late, -500)


def test_digital_rf_filler_retunes_and_damage(tmp_path):
    rows = pairs(tone(3).real * 32768, tone(3).imag * 32768)[:, None]
    rows[:100] = rows[5000:5020] = rows[6000] = (-32768, -32768)
    files = [(rows[k:k + RATE], [(k, 0)]) for k in range(0, 3 * RATE, RATE)]
    folder = digital_rf(tmp_path / "a", RATE, 1, files, {0: [3.33], 20100: [7.85]}, True)
    middle = sorted(folder.glob("hour/*"))[1]
    middle.write_bytes(middle.read_bytes()[:9000])
    _, said = track(tmp_path, folder, *QUICK)
    assert said.count("samples lost") == 2 and "with 20 samples lost" in said
    assert f"{middle.name} is cut short" in said
    assert "offsets from 3330000 Hz" in said
    assert "2.5 s the tuning is 7850000" in said.replace(",", "")
    digital_rf(tmp_path / "b", RATE, 1, [])
    assert "--recording: 'a', 'b'" in run("track", tmp_path, status=2)[1]
    assert "no samples" in run("track", tmp_path, "--recording", "b", status=1)[1]
    assert "name the channel's folder" in run("track", middle, status=1)[1]


@pytest.mark.skipif(not FOLDER.is_dir(), reason="PHASETRACK_RECORDINGS is not set")
def test_a_grape_station(tmp_path):
    options = ("--bandwidth", 0.5, "--every", 10)
    rows, said = track(tmp_path, FOLDER / "formats/ch0_G4HZX", "--channel", 7, *options)
    assert "offsets from 20000000 Hz" in said and "warning: " not in said
    plain = FOLDER / "lines/grape_G4HZX_20MHz_12-14UT.cf32"
    assert rows.tobytes() == track(tmp_path, plain, "--sample-rate", 10, *options)[0].tobytes()
