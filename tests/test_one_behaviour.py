"""Every way in gives the same bits for the same samples, and the same words for a bad setting.

Each way is a function that returns float32 frequency then float64 phase, as bytes, or raises
ValueError with all that the user was told.
"""

import ctypes
import subprocess
from pathlib import Path

import numpy as np
import pytest
from bridges import Bridge, contents, eventful, free_address, through, until
from command import TIMEOUT
from gnuradio import blocks, gr, phasetrack, zeromq

HERE = Path(__file__).parent
SAMPLES = eventful()[0]
COMMON = {"sample_rate": "48k", "bandwidth": "200", "phase_format": "float64"}
GOOD = {"auto": {}, "span": {"center": "-1k", "span": "5k", "degree": "1"},
        "paper": {"method": "paper", "basis": "fir", "bandwidth": "2k"},
        "guided": {"guide": "0 900\n0.7 1100\n2 -3100", "span": "9k"},
        "no settings": {"bandwidth": "auto", "latency": "0.05"}}
BAD = {"range": {"bandwidth": "30k"}, "design": {"degree": "4", "poles": "3"},
       "file": {"guide": "0 1\n0 2"}}


def flat(settings):
    return [word for pair in settings.items() for word in pair]


def options(settings):
    return [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]


def output_of(*command):
    done = subprocess.run(command, input=SAMPLES.tobytes(), capture_output=True, timeout=TIMEOUT)
    if done.returncode == 2:
        raise ValueError(done.stderr.decode())
    assert done.returncode == 0, done.stderr
    return done.stdout


def java_api(*words):
    return output_of("java", "--add-modules=jdk.incubator.vector", "-cp",
                     f"{phasetrack.runtime()['jars']}/*", HERE / "Direct.java", *words)


def c_api(settings, folder):
    def texts(words):
        return (ctypes.c_char_p * (len(words) + 1))(*(word.encode() for word in words))

    library = ctypes.CDLL(str(HERE.parent / "build/lib/libphasetrack.so"))
    library.phasetrack_error.restype = ctypes.c_char_p
    handle = ctypes.c_uint64()
    if library.phasetrack_new_tracker(texts(flat(settings)), texts(["frequency", "phase"]),
                                      ctypes.byref(handle)) < 0:
        raise ValueError(library.phasetrack_error().decode())
    outputs = np.empty(len(SAMPLES), "f4"), np.empty(len(SAMPLES), "f8")
    assert library.phasetrack_process(
        handle, SAMPLES.ctypes, ctypes.c_size_t(len(SAMPLES)),
        (ctypes.c_void_p * 2)(*(output.ctypes.data for output in outputs))) >= 0
    assert library.phasetrack_free(handle) == 0
    return b"".join(output.tobytes() for output in outputs)


def block(settings, folder, make=phasetrack.tracker):
    return b"".join(data for data, _ in through(make(**settings), SAMPLES))


def zmq_block(settings, folder):
    return block(settings, folder, phasetrack.tracker_zmq)


def stock_blocks(settings, folder):
    source, *outputs = (free_address() for _ in range(3))
    arguments = [*options(settings), "--input", source, "--frequency-out", outputs[0],
                 "--phase-out", outputs[1]]
    if any(bad.items() <= settings.items() for bad in BAD.values()):
        return output_of("phasetrack", "bridge", *arguments)
    top, sinks = gr.top_block(), [blocks.vector_sink_b(4), blocks.vector_sink_b(8)]
    top.connect(blocks.vector_source_c(SAMPLES), zeromq.push_sink(8, 1, source))
    for address, size, sink in zip(outputs, (4, 8), sinks):
        top.connect(zeromq.pull_source(1, size, address), sink)
    with Bridge(*arguments):
        top.start()
        try:
            until(lambda: min(sink.nitems_read(0) for sink in sinks) == len(SAMPLES))
        finally:
            top.stop()
            top.wait()
    return b"".join(contents(sink)[0] for sink in sinks)


def command_line(settings, folder):
    own = {name: value for name, value in settings.items() if name != "phase_format"}
    output_of("phasetrack", "track", "-", "--format=cf32", *options(own), "-o", folder / "t.npy")
    rows = np.load(folder / "t.npy")
    rows = rows[:len(SAMPLES)]  # With no bandwidth, it runs on to the end of its latency.
    return rows["frequency_hz"].astype("f4").tobytes() + rows["phase_rad"].tobytes()


WAYS = [c_api, block, zmq_block, stock_blocks, command_line]


@pytest.mark.parametrize("case", GOOD)
def test_same_output(case, tmp_path):
    settings = COMMON | GOOD[case]
    wanted = java_api(*flat(settings))
    assert np.frombuffer(wanted, "f4")[19000:20000].mean() == pytest.approx(1000, abs=50)
    assert [way.__name__ for way in WAYS if way(settings, tmp_path) != wanted] == []


@pytest.mark.parametrize("case", BAD)
def test_same_words(case, tmp_path):
    settings = COMMON | BAD[case]
    with pytest.raises(ValueError) as wanted:
        java_api(*flat(settings))
    words = str(wanted.value).splitlines()[-1]
    assert next(iter(BAD[case])) in words
    for way in WAYS:
        with pytest.raises(ValueError) as said:
            way(settings, tmp_path)
        assert words in str(said.value), way.__name__
