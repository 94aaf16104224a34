"""Several carriers in one stream, through every streaming front end."""

import ctypes
import subprocess
from pathlib import Path

import numpy as np
import pmt
import pytest
from bridges import Bridge, body, contents, free_address, run, stop_after, tag, through
from command import TIMEOUT
from gnuradio import blocks, gr, phasetrack, zeromq

HERE = Path(__file__).parent
RATE, DECIMATION, SLOTS = 8000, 80, 4
SETTINGS = {"sample_rate": RATE, "decimation": DECIMATION, "carriers": SLOTS,
            "phase_format": "float64"}
WORDS = [str(word) for pair in SETTINGS.items() for word in pair]
OUTPUTS = {"frequency": "f4", "phase": "f8", "carrier": "f4", "lock": "u1"}
TONES = [-2100, 400, 1500]
TIME = np.arange(6 * RATE) / RATE
ITEMS = len(TIME) // DECIMATION
SAMPLES = (np.random.default_rng(1).normal(0, 0.3, (len(TIME), 2)) @ [1, 1j]
           + np.exp(2j * np.pi * np.outer(TIME, TONES)) @ [1, 0.7, 0.5]).astype("c8")
BLOCKS = [phasetrack.tracker, phasetrack.tracker_zmq]


@pytest.fixture(scope="module")
def near():
    """The in-process block, and the bytes and tags of each of its outputs."""
    block = phasetrack.tracker(outputs=OUTPUTS, **SETTINGS)
    return block, through(block, SAMPLES, ports=len(OUTPUTS))


def arrays(streams):
    return [np.frombuffer(data, kind).reshape(-1, SLOTS)
            for (data, _), kind in zip(streams, OUTPUTS.values())]


def event_tag(offset, key, slot, carrier):
    value = pmt.dict_add(pmt.make_dict(), pmt.intern("carrier"), pmt.from_uint64(carrier))
    value = pmt.dict_add(value, pmt.intern("slot"), pmt.from_uint64(slot))
    return offset, body(tag(offset, key, value))


def test_each_tone_has_a_slot_and_its_events_and_status_say_which(near):
    block, streams = near
    frequency, _, carrier, lock = arrays(streams)
    held = np.flatnonzero(carrier[-1])
    assert len(frequency) == ITEMS and len(set(carrier[-1, held])) == len(TONES)
    assert sorted(frequency[-1, held]) == pytest.approx(TONES, abs=0.5)
    for slot in held:
        item = int(np.argmax(lock[:, slot]))
        wanted = event_tag(item, "track_lock", int(slot), int(carrier[item, slot]))
        assert all(wanted in tags for _, tags in streams)

    status = block.status()
    assert [slot["carrier"] for slot in status["slots"]] == list(carrier[-1])
    assert [slot["present"] for slot in status["slots"]] == list(carrier[-1] > 0)
    assert [status["slots"][slot]["frequency"] for slot in held] == pytest.approx(
        frequency[-1, held], abs=0.5)
    assert status["frequency"] == status["slots"][0]["frequency"]


def test_the_zmq_block_and_java_agree_with_the_block(near):
    block, streams = near
    far = phasetrack.tracker_zmq(outputs=OUTPUTS, **SETTINGS)
    assert through(far, SAMPLES, ports=len(OUTPUTS)) == streams
    assert far.status() == block.status()
    java = subprocess.run(
        ["java", "--add-modules=jdk.incubator.vector", "-cp", f"{phasetrack.runtime()['jars']}/*",
         HERE / "Direct.java", *WORDS],
        input=SAMPLES.tobytes(), capture_output=True, timeout=TIMEOUT, check=True)
    assert java.stdout == streams[0][0] + streams[1][0]


def test_stock_zmq_sources_read_the_bridges_vectors_tags_and_status(near):
    source, frequency, phase, status = (free_address() for _ in range(4))
    top, sinks = gr.top_block(), [blocks.vector_sink_b(size * SLOTS) for size in (4, 8)]
    top.connect(blocks.vector_source_c(SAMPLES), zeromq.push_sink(8, 1, source, 100, True))
    top.connect(zeromq.pull_source(gr.sizeof_float, SLOTS, frequency, 100, True), sinks[0])
    top.connect(zeromq.pull_source(1, 8 * SLOTS, phase, 100, True), sinks[1])
    options = [f"--{name.replace('_', '-')}={value}" for name, value in SETTINGS.items()]
    with Bridge(*options, "--pass-tags", "--input", source, "--frequency-out", frequency,
                "--phase-out", phase, "--status-out", status, "--status-interval=0.05") as bridge:
        top.start()
        stop_after(top, sinks, ITEMS)
        bridge.said(f"of {SLOTS} carriers present")
    assert list(map(contents, sinks)) == near[1][:2]


class Event(ctypes.Structure):
    _fields_ = [("kind", ctypes.c_int), ("offset", ctypes.c_uint64), ("text", ctypes.c_char * 512)]


def test_c_sizes_its_buffers_and_reads_each_slot(near):
    def texts(words):
        return (ctypes.c_char_p * (len(words) + 1))(*(word.encode() for word in words))

    def get(name):
        value = ctypes.c_double()
        if library.phasetrack_get(handle, name.encode(), ctypes.byref(value)) < 0:
            raise ValueError(library.phasetrack_error().decode())
        return value.value

    block, streams = near
    library = ctypes.CDLL(str(HERE.parent / "build/lib/libphasetrack.so"))
    library.phasetrack_error.restype = ctypes.c_char_p
    handle = ctypes.c_uint64()
    assert library.phasetrack_new_tracker(texts(WORDS), texts(OUTPUTS), ctypes.byref(handle)) == 0
    assert get("carriers") == SLOTS
    outputs = [np.empty(ITEMS * int(get(f"{name}_size")), "u1") for name in OUTPUTS]
    assert library.phasetrack_process(
        handle, SAMPLES.ctypes, ctypes.c_size_t(len(SAMPLES)),
        (ctypes.c_void_p * len(outputs))(*(output.ctypes.data for output in outputs))) > 0
    assert [output.tobytes() for output in outputs] == [data for data, _ in streams]

    event, slot, carrier, tags = Event(), ctypes.c_size_t(), ctypes.c_uint64(), []
    while library.phasetrack_next_slot_event(handle, *map(ctypes.byref, (event, slot, carrier))):
        tags.append(event_tag(event.offset, event.text.decode(), slot.value, carrier.value))
    assert sorted(tags) == streams[0][1]
    for index, wanted in enumerate(block.status()["slots"]):
        assert {key: get(f"{key}[{index}]") for key in wanted} == wanted
    with pytest.raises(ValueError, match="no slot 4, as carriers is 4"):
        get("frequency[4]")
    with pytest.raises(ValueError, match="no number"):
        get("gaps[1]")
    assert library.phasetrack_free(handle) == 0


@pytest.mark.parametrize("make", BLOCKS)
def test_named_frequencies_keep_their_order_and_their_number(make):
    block = make(RATE, outputs=["frequency"], decimation=DECIMATION, carriers=TONES[::-1])
    with pytest.raises(ValueError, match="number of carriers cannot change"):
        block.set(latency=0.25, carriers=2)
    assert block.frequency_delay() == RATE / 2

    top, split, store = gr.top_block(), blocks.vector_to_streams(4, 3), blocks.message_debug()
    sinks = [blocks.vector_sink_f() for _ in TONES]
    top.connect(blocks.vector_source_c(SAMPLES), block, split)
    for slot, sink in enumerate(sinks):
        top.connect((split, slot), sink)
    top.msg_connect(block, "status", store, "store")
    run(top)
    assert [sink.data()[-1] for sink in sinks] == pytest.approx(TONES[::-1], abs=0.5)
    assert len(pmt.to_python(store.get_message(0))["slots"]) == len(TONES)


def test_a_list_of_one_frequency_is_one_slot_with_the_plain_tags_and_status():
    block = phasetrack.tracker(RATE, outputs=["frequency"], decimation=DECIMATION, carriers=[400])
    [(data, tags)] = through(block, SAMPLES, ports=1)
    assert np.frombuffer(data, "f4")[ITEMS - 1:] == pytest.approx([400], abs=0.5)
    assert body(tag(0, "track_lock")) in [parts for _, parts in tags]
    assert "slots" not in block.status()


def test_the_widest_items_pass_through_the_zmq_block_in_short_requests():
    settings = {"outputs": ["phase", "baseband"], "carriers": 128, "phase_format": "cycles"}
    tags = [tag(1500, "track_reset"), tag(2049, "passing")]
    near, far = (through(make(500, **settings), SAMPLES[:2500], tags) for make in BLOCKS)
    assert [len(data) for data, _ in near] == [2500 * 128 * size for size in (12, 8)]
    assert far == near
