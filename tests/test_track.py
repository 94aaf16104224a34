"""phasetrack track and generate, as a user runs them."""

import io
import json
import os
import pty
import re
import resource
import select
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from matplotlib.image import imread
from scipy.io import wavfile

from command import TIMEOUT, rms, run, track

RATE = 4000
COLUMNS = ("time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked")
NEAR_THE_TRACK = slice(332, 632)
PIPED = ["track", "-", "--format", "cf32", "--sample-rate", "4k", "--bandwidth", "20"]


def noise(count, size):
    return np.random.default_rng(0).normal(scale=size / np.sqrt(2), size=(count, 2)) @ [1, 1j]


def sweep(seconds=3):
    """600 Hz falling by 60 Hz/s, at 20 dB."""
    t = np.arange(seconds * RATE) / RATE
    return (np.exp(2j * np.pi * (600 * t - 30 * t * t)) + noise(len(t), 0.1)).astype(np.complex64)


def assert_follows_the_sweep(rows, sign=1):
    rows = rows[len(rows) // 3:]
    assert rows["locked"].all()
    assert rms(rows["frequency_hz"] - sign * (600 - 60 * rows["time_s"])) < 0.3


@pytest.fixture
def recording(tmp_path):
    path = tmp_path / "a pass é_4k.CF32"
    sweep().tofile(path)
    return path


def test_summary(recording):
    summary, said = run("track", recording, "--bandwidth", "20Hz")
    assert "cf32" in said and "4000 Hz, from the name" in said
    heading, row = summary.splitlines()[-2:]
    span = dict(zip(heading.split(), map(float, row.split())))
    assert span["start_s"] < 0.3 and span["end_s"] > 2.9
    assert span["highest_hz"] == pytest.approx(600 - 60 * span["start_s"], abs=2)
    assert span["lowest_hz"] == pytest.approx(600 - 60 * span["end_s"], abs=2)
    assert span["drift_hz_per_s"] == pytest.approx(-60, abs=0.1)
    assert span["snr_db"] == pytest.approx(20, abs=1)


def test_every_output_holds_the_same_numbers(recording, tmp_path):
    rows, _ = track(tmp_path, recording, "--bandwidth", 20)
    assert rows.dtype.names == COLUMNS and len(rows) == 3 * RATE
    assert_follows_the_sweep(rows)
    t = rows["time_s"][RATE:]
    error = rows["phase_rad"][RATE:] - 2 * np.pi * (600 * t - 30 * t * t)
    assert rms(error - 2 * np.pi * round(error[0] / (2 * np.pi))) < 0.02

    german = {**os.environ, "PHASETRACK_JAVA_OPTIONS": "-Duser.language=de -Duser.country=DE"}
    text, _ = run(*PIPED, "-o", "-", "--every", 7, input=recording.read_bytes(), env=german)
    assert text.startswith(",".join(COLUMNS) + "\n")
    table = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, dtype=rows.dtype)
    np.testing.assert_array_equal(table, rows[::7])

    run("track", recording, "--bandwidth", 20, "--every", "0.5k", "-o", tmp_path / "t.sigmf-meta")
    data = np.fromfile(tmp_path / "t.sigmf-data", "<f8").reshape(-1, 6)
    np.testing.assert_array_equal(data, rows[::500].tolist())
    meta = json.loads((tmp_path / "t.sigmf-meta").read_text())
    assert meta["global"]["core:sample_rate"] == 8 and meta["global"]["core:num_channels"] == 6
    [span] = meta["annotations"]
    assert list(np.flatnonzero(data[:, 5])) == list(
        span["core:sample_start"] + np.arange(span["core:sample_count"]))


def test_part_of_a_recording_keeps_its_times(recording, tmp_path):
    rows, _ = track(tmp_path, recording, "--bandwidth", 20, "--start", "500ms",
                    "--duration", "6000samples", "--swap-iq")
    assert len(rows) == 6000
    assert_follows_the_sweep(rows, sign=-1)


def test_audio_with_an_offset(tmp_path):
    audio = (20000 + 3000 * sweep().real).astype(np.int16)
    wavfile.write(tmp_path / "audio.wav", 9999, np.stack([audio, audio], axis=1))
    rows, said = track(tmp_path, tmp_path / "audio.wav", "--bandwidth", 20, "--sample-rate", "4kHz")
    assert "both are the same" in said and "in place of 9999 from the header" in said
    assert len(rows) == len(audio)
    assert_follows_the_sweep(rows)


@pytest.mark.parametrize("detached", [False, True])
def test_file_meta_sink_with_a_retune(tmp_path, detached):
    tags = [gr.python_to_tag({"offset": offset, "key": pmt.intern(key), "value": pmt.to_pmt(value)})
            for offset, key, value in [(0, "rx_freq", 1e8), (300, "note", [1, "two"]),
                                       (2000, "rx_freq", 2e8)]]
    sink = blocks.file_meta_sink(8, str(tmp_path / "m.dat"), RATE, 1, blocks.GR_FILE_FLOAT, True,
                                 700, pmt.make_dict(), detached)
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(sweep(), tags=tags), sink)
    graph.run()
    sink.close()
    rows, said = track(tmp_path, tmp_path / "m.dat", "--bandwidth", 20)
    assert len(rows) == 3 * RATE
    assert_follows_the_sweep(rows)
    assert re.findall("At (.*) s the recording breaks", said) == ["0.5"]
    assert "offsets from 100000000 Hz" in said and "tuning is 200000000 Hz" in said


def test_lost_samples_move_the_times_on_and_break_the_turn_count(tmp_path):
    np.delete(sweep(), np.s_[2000:3000]).tofile(tmp_path / "gap.sigmf-data")
    (tmp_path / "gap.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": RATE},
        "captures": [{"core:sample_start": 0},
                     {"core:sample_start": 2000, "core:global_index": 3000}]}), encoding="utf-16")
    rows, said = track(tmp_path, tmp_path / "gap", "--bandwidth", 20, "--plot", tmp_path / "p.png")
    assert_follows_the_sweep(rows)
    assert "1000 samples lost" in said and "count of turns may have broken" in said


@pytest.mark.parametrize("step, slips", [(0, False), (2, True)])
@pytest.mark.parametrize("rate", [RATE, 100_000])
def test_retune_keeps_the_turn_count_unless_the_phase_steps(tmp_path, rate, step, slips):
    t = np.arange(4 * rate) / rate
    phase = 2 * np.pi * (600 * t - 250 * np.maximum(t - 2, 0)) + step * (t >= 2)
    (np.exp(1j * phase) + noise(len(t), 0.1)).astype("c8").tofile(tmp_path / "r.sigmf-data")
    (tmp_path / "r.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": rate},
        "captures": [{"core:sample_start": 0, "core:frequency": 1e8},
                     {"core:sample_start": 2 * rate, "core:frequency": 1e8 + 250}]}))
    rows, said = track(tmp_path, tmp_path / "r", "--bandwidth", 20, "--every", "10ms")
    assert "tuning is 100000250 Hz" in said and "recording breaks" not in said
    assert ("count of turns may have broken" in said) == slips
    assert rows["frequency_hz"][-1] == pytest.approx(350, abs=0.3)
    if not slips:
        rows = rows[50:]
        assert rows["locked"].all()
        assert np.std(rows["phase_rad"] - np.interp(rows["time_s"], t, phase)) < 0.03


@pytest.mark.long
def test_sparse_rows_are_the_same_and_lose_no_event(tmp_path):
    path = tmp_path / "bursts_200k.cf32"
    t = np.arange(600_000) / 200_000
    # Each burst has a phase of its own, so the count of turns cannot be kept between them.
    bursts = np.exp(2j * np.pi * (5000 * t + np.floor(t + 0.2) / 2)) * ((t + 0.2) % 1 > 0.4)
    (bursts + noise(len(t), 0.3)).astype("c8").tofile(path)
    full, said = track(tmp_path, path, "--bandwidth", 10)
    assert "in 3 spans" in said and "broken 2 times" in said

    def of_events(text):
        lines = " ".join(re.findall("^(?:Tracked|The count).*", text, re.MULTILINE))
        return [float(x) for x in re.findall(r"\d[\d.]*\d", lines)]

    numbers = of_events(said)
    for every, stride in [("1s", 200_000), ("0.5ms", 100), ("100003samples", 100_003)]:
        rows, said = track(tmp_path, path, "--bandwidth", 10, "--every", every,
                           "--plot", tmp_path / "p.png")
        for column in COLUMNS:
            np.testing.assert_allclose(rows[column], full[column][::stride], atol=1e-5)
        assert "in 3 spans" in said and "broken 2 times" in said
        assert of_events(said) == pytest.approx(numbers, rel=0.002)


@pytest.mark.parametrize("every", ["0", "1.5", "1us", "0.01ms"])
def test_every_refuses_less_than_a_sample(recording, every):
    assert "--every is" in run("track", recording, "--bandwidth", 20, "--every", every, status=2)[1]


@pytest.mark.parametrize("hertz, bandwidth", [
    (7000, 1), (50, 1), (5, 1), (23990, 1), (7000, 10), (7000, 50)])
def test_real_tone_has_one_snr_by_every_route(tmp_path, hertz, bandwidth):
    t = np.arange(12 * 48000) / 48000
    path = tmp_path / "tone_48k.rf32"
    (3 + np.cos(2 * np.pi * hertz * t) + noise(len(t), 0.1).real).astype("f4").tofile(path)
    rows, _ = track(tmp_path, path, "--bandwidth", bandwidth, "--every", "0.1s",
                    "--plot", tmp_path / "p.png")
    assert len(rows) == 120
    rows = rows[50:110]
    assert rows["locked"].all() and rms(rows["frequency_hz"] - hertz) < 0.005 * bandwidth
    assert rows["snr_db"].mean() == pytest.approx(20, abs=1)


def test_longest_search_fits_the_heap(tmp_path):
    run("generate", tmp_path / "a_2400k.cu8", "--sample-rate", "2.4M", "--duration", 8,
        "--frequency", "300k", "--snr", 0)
    rows, _ = track(tmp_path, tmp_path / "a_2400k.cu8", "--bandwidth", 0.5, "--every", "1s",
                    "--plot", tmp_path / "p.png")
    assert rows["frequency_hz"][-1] == pytest.approx(300e3, abs=0.01)


def test_plot_shows_the_track_falling(recording, tmp_path):
    run("track", recording, "--bandwidth", 20, "--plot", tmp_path / "p.png")
    red, green, blue = imread(tmp_path / "p.png")[NEAR_THE_TRACK, :, :3].transpose(2, 0, 1)
    down, across = np.nonzero((red > green + 0.3) & (red > blue + 0.4))
    assert np.ptp(across) > 900 and np.corrcoef(across, down)[0, 1] > 0.99
    ridge = blue[down + 3, across]
    assert np.median(ridge) < 0.4 < np.median(blue[down + 60, across])


def test_noise_gets_advice_and_a_plot(tmp_path):
    path = tmp_path / "<b>&_4k.cf32"
    np.random.default_rng(0).normal(size=20000).astype(np.float32).tofile(path)
    summary, _ = run("track", path, "--bandwidth", 20, "--plot", tmp_path / "p.svg")
    assert "Nothing locked" in summary and "--exponent" in summary
    text = "".join(ElementTree.parse(tmp_path / "p.svg").getroot().itertext())
    assert path.name in text


@pytest.mark.parametrize("name, options", [
    ("a.sigmf-meta", []), ("a_4k.cu8", []), ("a.wav", ["--format", "rs16"])])
def test_generate_then_track(tmp_path, name, options):
    run("generate", tmp_path / name, "--sample-rate", "4k", "--duration", 3, "--frequency", 600,
        "--rate", -60, "--snr", 20, *options)
    assert_follows_the_sweep(track(tmp_path, tmp_path / name, "--bandwidth", 20)[0])


def test_generated_wav_holds_the_polynomial(tmp_path):
    run("generate", tmp_path / "a.wav", "--format", "cf32", "--duration", "100ms", "--phase", 1,
        "--frequency", "-2k", "--rate", 300, "--acceleration", "6k", "--amplitude", 0.5)
    rate, values = wavfile.read(tmp_path / "a.wav")
    t = np.arange(4800) / rate
    expected = 0.5 * np.exp(1j + 2j * np.pi * (-2000 * t + 150 * t ** 2 + 1000 * t ** 3))
    np.testing.assert_allclose(values @ [1, 1j], expected, atol=1e-6)


def test_no_failure_harms_the_input_or_an_earlier_output(recording, tmp_path):
    earlier = tmp_path / "earlier.csv"
    earlier.write_text("earlier")
    (tmp_path / "link.csv").hardlink_to(recording)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    common = ["track", recording, "--bandwidth", 20, "-o"]

    assert "also the input" in run(*common, tmp_path / "link.csv", status=2)[1]
    with recording.open("rb") as source:
        _, said = run(*PIPED, "-o", tmp_path / "link.csv", stdin=source, status=2)
    assert "also the input" in said
    assert "ends at 3 s" in run(*common, earlier, "--start", 9, status=2)[1]

    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

    _, said = run(*common, earlier, preexec_fn=limit_file_size, status=1)
    assert f"Cannot write {earlier}" in said
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("options", [[], ["-o", "-"]])
def test_full_standard_output_fails(recording, options):
    with open("/dev/full", "wb") as full:
        _, said = run("track", recording, "--bandwidth", 20, *options, stdout=full, status=1)
    assert "Cannot write to standard output" in said


def test_closed_pipe_ends_an_endless_run_quietly():
    script = ("phasetrack generate - --duration 1e9 | phasetrack " + " ".join(PIPED)
              + " -o - | head -3; echo ${PIPESTATUS[@]}")
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=TIMEOUT)
    assert done.stdout.splitlines()[3:] == ["0 0 0"]
    assert "phasetrack:" not in done.stderr


def test_live_rows_come_at_once_and_ctrl_c_keeps_the_plot(tmp_path):
    command = ["phasetrack", *PIPED, "-o", "-", "--every", "1k", "--plot", tmp_path / "p.png"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as live:
        try:
            live.stdin.write(sweep().tobytes())
            for _ in range(13):
                assert select.select([live.stdout], [], [], TIMEOUT)[0]
                last = live.stdout.readline()
            live.send_signal(signal.SIGINT)
            assert live.wait(TIMEOUT) == 0
        finally:
            live.kill()
    assert last.endswith(b",1\n")
    assert imread(tmp_path / "p.png").shape[1] == 1200


def test_progress_bar_only_on_a_terminal(recording):
    command = ["track", recording, "--bandwidth", "20"]
    assert "Tracking" not in run(*command)[1]
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb") as device:
        subprocess.run(["phasetrack", *command], stderr=device, check=True, timeout=TIMEOUT)
        assert re.search(rb"Tracking +\d+%", terminal.read(65536))


def test_completion_in_bash():
    script = """source <(phasetrack completion)
        COMP_WORDS=(phasetrack track --ban) COMP_CWORD=2 COMP_LINE='phasetrack track --ban'
        _complete_phasetrack; echo "${COMPREPLY[@]}" """
    assert subprocess.check_output(["bash", "-c", script], timeout=TIMEOUT) == b"--bandwidth\n"


def test_missing_fonts_are_named(recording, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    bare = {**os.environ, "FONTCONFIG_FILE": str(tmp_path / "fonts.conf"),
            "PHASETRACK_JAVA_OPTIONS": f"-Duser.home={tmp_path}"}
    _, said = run("track", recording, "--bandwidth", 20, "--plot", tmp_path / "p.png", env=bare,
                  status=1)
    assert "apt install fontconfig" in said


@pytest.mark.parametrize("name, options, words", [
    ("a.wav", ["--frequency", "145.9M"], "not a radio frequency"),
    ("a.mp3", [], "give --format"),
])
def test_generate_refuses_a_file_that_would_mislead(tmp_path, name, options, words):
    assert words in run("generate", tmp_path / name, *options, status=2)[1]
    assert not (tmp_path / name).exists()
