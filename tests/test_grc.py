"""The GRC blocks, through GNU Radio Companion's own loader and code generators."""

import inspect
import itertools
import runpy
import shutil
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from gnuradio import gr, phasetrack
from gnuradio.grc.core.Config import Config
from gnuradio.grc.core.platform import Platform

TRACKERS = ["tracker", "tracker_zmq"]
OUTPUTS = {"frequency": "float", "phase": "float", "rate": "float", "snr": "float",
           "lock": "byte", "baseband": "complex", "present": "byte", "frequency_error": "float",
           "cn0": "float", "carrier": "float"}
RATE = 48000


@pytest.fixture(scope="module")
def platform():
    # GNU Radio 3.10.12 needs this argument, and 3.10.5 refuses it.
    wanted = "install_prefix" in inspect.signature(Config).parameters
    where = {"install_prefix": gr.prefix()} if wanted else {}
    made = Platform(name="test", prefs=gr.prefs(), version=gr.version(), **where,
                    version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()))
    made.build_library()
    return made


class Sketch:
    """A flowgraph as a user would draw it, starting from a 1 kHz tone at 20 dB."""

    def __init__(self, platform, folder, **options):
        self.platform, self.folder = platform, folder
        self.options = {"id": "sketch", "generate_options": "no_gui", "run_options": "run",
                        **options}
        self.blocks, self.connections = [], []
        self.add("samp_rate", "variable", value=RATE)
        self.add("tone", "phasetrack_sweep_source", frequency=1000, snr=20)
        self.add("head", "blocks_head", ("tone", 0), num_items=RATE)

    def add(self, name, kind, source=None, **parameters):
        self.blocks.append({"name": name, "id": kind, "states": {"state": "enabled"},
                            "parameters": {key: str(v) for key, v in parameters.items()}})
        if source:
            self.connections.append([source[0], str(source[1]), name, "0"])

    def record(self, name, source, dtype="float", vlen=1):
        self.add(name, "blocks_file_sink", source, type=dtype, vlen=vlen, file=self.folder / name)

    def read(self, name, dtype=np.float32):
        return np.fromfile(self.folder / name, dtype)

    def load(self):
        graph = self.platform.make_flow_graph()
        graph.grc_file_path = str(self.folder / "sketch.grc")
        graph.import_data({"options": {"parameters": self.options, "states": {}},
                           "blocks": self.blocks, "connections": self.connections,
                           "metadata": {"file_format": 1}})
        graph.rewrite()
        graph.validate()
        return graph

    def generate(self):
        graph = self.load()
        assert graph.is_valid(), graph.get_error_messages()
        self.platform.Generator(graph, str(self.folder)).write()

    def top_block(self):
        self.generate()
        return runpy.run_path(str(self.folder / "sketch.py"))["sketch"]()


@pytest.fixture
def sketch(platform, tmp_path):
    return Sketch(platform, tmp_path)


def switches(chosen):
    return {f"out_{name}": name in chosen for name in OUTPUTS}


def test_blocks_share_one_category_and_explain_themselves(platform):
    ours = {key: kind for key, kind in platform.blocks.items() if key.startswith("phasetrack_")}
    assert sorted(ours) == [f"phasetrack_{n}" for n in (
        "display", "recorder", "smoother", "sweep_source", *TRACKERS)]
    assert {tuple(kind.category) for kind in ours.values()} == {("Phase Tracking",)}
    assert "Choosing a bandwidth" in ours["phasetrack_tracker"].documentation[""]
    assert all(word in ours["phasetrack_tracker"].label.lower()
               for word in ("pll", "doppler", "carrier"))


@pytest.mark.parametrize("kind", TRACKERS)
def test_any_choice_of_outputs_is_numbered_from_zero(kind, sketch):
    sketch.add("block", f"phasetrack_{kind}")
    graph = sketch.load()
    block = graph.get_block("block")
    for count in (0, 1, 2, len(OUTPUTS) - 1, len(OUTPUTS)):
        for chosen in itertools.combinations(OUTPUTS, count):
            for key, on in switches(chosen).items():
                block.params[key].set_value(on)
            block.rewrite()
            ports = [(p.key, p.dtype) for p in block.active_sources if p.key.isdigit()]
            assert ports == [(str(n), OUTPUTS[name]) for n, name in enumerate(chosen)]
            assert str(list(chosen)).replace("'", '"') in block.templates.render("make")


@pytest.mark.parametrize("kind", TRACKERS)
def test_outputs_after_a_gap_reach_the_right_sinks(kind, sketch):
    chosen = ["snr", "lock", "baseband"]
    sketch.add("block", f"phasetrack_{kind}", ("head", 0), bandwidth=48, **switches(chosen))
    for port, name in enumerate(chosen):
        sketch.record(f"{name}_file", ("block", port), OUTPUTS[name])
    sketch.top_block().run()
    assert sketch.read("snr_file")[-1] == pytest.approx(20, abs=1)
    assert sketch.read("lock_file", np.uint8)[-1] == 1
    baseband = sketch.read("baseband_file", np.complex64)
    assert np.mean(baseband[-1000:]) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("fields", [{}, {"bandwidth": "'auto'", "exponent": 1, "dc": "track"},
                                    {"degree": 1, "method": "paper", "pre_differences": 1}])
def test_a_new_block_is_automatic_and_ignores_the_hidden_filter(fields, sketch):
    sketch.add("block", "phasetrack_tracker", ("head", 0), latency=0.25, **fields)
    sketch.record("frequency", ("block", 0))
    parameters = sketch.load().get_block("block").params
    assert parameters["degree"].hide == "all" != parameters["latency"].hide
    top = sketch.top_block()
    top.run()
    assert top.block.frequency_delay() == RATE / 4
    assert sketch.read("frequency")[-1] == pytest.approx(1000, abs=1)


@pytest.mark.parametrize("fields, slots", [
    ({"carriers": 8}, 8), ({"carriers": [100]}, 1), ({"carriers": "(-5, 5)"}, 2),
    ({"carriers": ""}, 1), ({"carriers": 8, "bandwidth": 48}, 1)])
def test_ports_have_a_slot_for_each_carrier(fields, slots, sketch):
    sketch.add("block", "phasetrack_tracker", out_phase=True, phase_format="cycles", **fields)
    ports = sketch.load().get_block("block").active_sources
    assert [port.vlen for port in ports[:2]] == [slots, 12 * slots]


def test_grcc_joins_named_carriers_to_vector_to_streams(sketch):
    sketch.add("other", "phasetrack_sweep_source", frequency=-7000)
    sketch.add("both", "blocks_add_xx", ("head", 0))
    sketch.connections.append(["other", "0", "both", "1"])
    sketch.add("block", "phasetrack_tracker", ("both", 0), carriers=[1000, -7000], latency=0.1,
               decimation=480)
    sketch.add("split", "blocks_vector_to_streams", ("block", 0), type="float", num_streams=2)
    for slot in range(2):
        sketch.record(f"slot{slot}", ("split", slot))
    graph = sketch.load()
    sketch.platform.save_flow_graph(graph.grc_file_path, graph)
    subprocess.run(["grcc", "-o", sketch.folder, graph.grc_file_path], check=True, timeout=120)
    runpy.run_path(str(sketch.folder / "sketch.py"))["sketch"]().run()
    assert [sketch.read(f"slot{n}")[-1] for n in range(2)] == pytest.approx([1000, -7000], abs=1)


def test_the_smoother_needs_a_number(sketch):
    sketch.add("block", "phasetrack_smoother", bandwidth="'auto'")
    assert "invalid for type" in str(sketch.load().get_block("block").get_error_messages())


def test_each_phase_format_connects_to_a_stock_sink(sketch):
    for name, dtype, vlen in [("float32", "float", 1), ("float64", "byte", 8),
                              ("cycles", "byte", 12)]:
        sketch.add(f"as_{name}", "phasetrack_tracker", ("head", 0), phase_format=name,
                   bandwidth=48, **switches(["phase"]))
        sketch.record(f"{name}_file", (f"as_{name}", 0), dtype, vlen)
    sketch.add("slope", "phasetrack_smoother", ("as_float64", 0), item_format="float64",
               differences=1)
    sketch.record("slope_file", ("slope", 0), "byte", 8)
    sketch.top_block().run()

    phase = sketch.read("float64_file", np.float64)
    cycles = sketch.read("cycles_file", [("turns", "<i8"), ("angle", "<f4")])
    assert len(phase) == RATE
    np.testing.assert_allclose(sketch.read("float32_file"), phase, atol=1e-3)
    np.testing.assert_allclose(2 * np.pi * cycles["turns"] + cycles["angle"], phase, atol=1e-5)
    assert sketch.read("slope_file", np.float64)[-1] == pytest.approx(2000 * np.pi, rel=1e-3)


@pytest.mark.parametrize("allowed, settings", [
    (True, {"bandwidth": RATE / 4}), (False, {"bandwidth": RATE / 3.9}),
    (True, {"bandwidth": RATE / 2e6}), (True, {"decimation": 1000}), (False, {"decimation": 0}),
    (False, {"bandwidth": 0}), (False, {"sample_rate": 0}),
    (False, {"basis": "fir", "bandwidth": RATE / 70000}),
    (True, {"center": -RATE / 2}), (False, {"center": 144e6}),
    (True, {"span": 96}), (False, {"span": 90}), (False, {"span": RATE + 1}),
    (True, {"degree": 4}), (False, {"degree": 5}), (False, {"noise_order": 5}),
    (True, {"poles": 10}), (False, {"poles": 11}), (False, {"degree": 4, "poles": 3}),
    (True, {"exponent": 8}), (False, {"exponent": 9}),
    (True, {"bandwidth": "auto", "span": 10}),
    (True, {"bandwidth": "auto", "exponent": "auto"}),
    (False, {"bandwidth": "auto", "latency": -1}),
    (True, {"bandwidth": "auto", "carriers": 128}), (False, {"bandwidth": "auto", "carriers": 129}),
    (False, {"bandwidth": "auto", "carriers": 0}), (True, {"bandwidth": "auto", "carriers": [500]}),
    (False, {"bandwidth": "auto", "modulation": "fsk"}), (False, {"dead_band": -1}),
    (True, {"method": "paper"}), (False, {"method": "paper", "pre_differences": 1}),
])
def test_editor_and_core_agree_on_a_mistake(allowed, settings, sketch):
    settings = {"sample_rate": RATE, "bandwidth": 48, **settings}
    sketch.add("block", "phasetrack_tracker", out_phase=True, **settings)
    messages = sketch.load().get_block("block").get_error_messages()
    # Those of its ports only say that they are not connected.
    own = [message for message in messages if not re.match("Sink|Source", message)]
    assert bool(own) != allowed and "Assertion" not in str(own), messages
    if allowed:
        phasetrack.tracker(**settings)
    else:
        with pytest.raises(ValueError):
            phasetrack.tracker(**settings)


FILTER = {"sample_rate": (RATE, 2 * RATE), "bandwidth": (48, 100), "degree": (2, 1),
          "poles": (5, 4), "noise_order": (3, 2), "delay": ("'optimal'", "200"),
          "noise_autocorrelation": ("''", "1 0.5")}
TRACKER = {**FILTER, "center": (0, 900), "span": (0, 4000), "exponent": (1, 2),
           "tuning": (1e6, 1.001e6), "dead_band": (1, 2), "guide": ("''", "0 5\n9 5"),
           "start_time": ("'2024-01-01T00:00:00Z'", "2025-01-01T00:00:00Z")}
AUTO = {**TRACKER, "max_rate": (100, 1000), "latency": (0.5, 1)}
SLIDERS = [
    ("tracker", {}, AUTO),
    ("tracker", {"method": "paper", "bandwidth": 48}, {"pre_differences": (0, 1)}),
    ("tracker", {}, {"carriers": ([1000], [900])}),
    ("tracker_zmq", {}, AUTO),
    ("tracker_zmq", {}, {"carriers": ([1000], [900])}),
    ("tracker_zmq", {"method": "paper", "bandwidth": 48}, {"pre_differences": (0, 1)}),
    ("smoother", {}, {**FILTER, "differences": (0, 1), "delay": (10, 20)}),
    ("sweep_source", {}, {"sample_rate": (RATE, 2 * RATE), "frequency": (0, 5), "rate": (0, 1),
                          "snr": (10, 20), "acceleration": (0, 1), "phase": (0, 1),
                          "amplitude": (1, 2), "seed": (1, 2)}),
]


def test_every_field_that_takes_a_variable_is_tried(platform):
    stock = {"id", "alias", "affinity", "minoutbuf", "maxoutbuf", "comment"}
    fixed = {"address", "decimation"}
    for kind in {kind for kind, _, _ in SLIDERS}:
        fields = {p["id"] for p in platform.blocks[f"phasetrack_{kind}"].parameters_data
                  if p["dtype"] != "enum"}
        tried = {key for k, _, values in SLIDERS if k == kind for key in values}
        assert fields - stock - fixed == tried


class Witness:
    """Passes GRC's callbacks to a block, and keeps the changes that it accepts."""

    def __init__(self, block):
        self.block, self.accepted = block, {}

    def try_set(self, **changes):
        assert self.block.try_set(**changes), changes
        self.accepted.update(changes)


@pytest.mark.parametrize("kind, fixed, values", SLIDERS)
def test_every_callback_acts_on_a_running_flowgraph(kind, fixed, values, sketch):
    """Each variable has its setting's name, as users' variables often do."""
    for key, (first, _) in values.items():
        sketch.add(key, "variable", value=first)
    sketch.add("end", "blocks_null_sink", ("head", 0))
    sketch.add("endless", "phasetrack_sweep_source", frequency=1000, snr=20)
    sketch.add("paced", "blocks_throttle", ("endless", 0))
    sketch.add("real_part", "blocks_complex_to_real", ("paced", 0))
    sketch.add("rest", "blocks_null_sink", ("real_part", 0), type="float")
    source = {"smoother": ("real_part", 0), "sweep_source": None}.get(kind, ("paced", 0))
    sketch.add("block", f"phasetrack_{kind}", source, **fixed, **{key: key for key in values})
    sketch.add("sink", "blocks_null_sink", ("block", 0), type="float" if source else "complex")

    top = sketch.top_block()
    top.block = witness = Witness(top.block)
    top.start()
    try:
        for key, (_, second) in values.items():
            getattr(top, f"set_{key}")(second)
            assert witness.accepted[key] == second
        target, deadline = top.sink.nitems_read(0) + 10_000, time.monotonic() + 60
        while top.sink.nitems_read(0) < target:
            assert time.monotonic() < deadline, "the flowgraph stalled"
            time.sleep(0.02)
    finally:
        top.stop()
        top.wait()


def test_generated_cpp_builds_and_tracks(platform, tmp_path):
    sketch = Sketch(platform, tmp_path, output_language="cpp")
    sketch.add("center", "variable", value=900)
    sketch.add("tracker", "phasetrack_tracker", ("head", 0), center="center", span=4000,
               bandwidth="samp_rate / 1000", delay="shortest", basis="laguerre")
    sketch.add("automatic", "phasetrack_tracker", ("head", 0))
    sketch.record("followed", ("automatic", 0))
    sketch.add("named", "phasetrack_tracker", ("head", 0), carriers=[1000, 5000], decimation=480)
    sketch.record("slots", ("named", 0), vlen=2)
    sketch.add("smooth", "phasetrack_smoother", ("tracker", 0), degree=1)
    sketch.record("frequency", ("smooth", 0))
    sketch.generate()
    build = tmp_path / "build"
    subprocess.run(["cmake", "-S", tmp_path / "sketch", "-B", build], check=True)
    subprocess.run(["cmake", "--build", build], check=True)
    subprocess.run([build / "sketch"], check=True, timeout=120, stdin=subprocess.DEVNULL)
    assert len(sketch.read("slots")) == 2 * RATE // 480
    assert sketch.read("frequency")[-1] == pytest.approx(1000, abs=1)


@pytest.mark.parametrize("section, key", [("settings", "span"), ("tracker_outputs", "snr")])
def test_generator_refuses_a_list_that_lacks_one_of_cores(section, key):
    root = Path(__file__).parents[1]
    generator = runpy.run_path(str(root / "grc/generate.py"))
    del generator["SPEC"][section][key]
    prefix = Path(shutil.which("phasetrack")).resolve().parents[1]
    with pytest.raises(SystemExit, match=f"{section} lacks {key}"):
        generator["core_settings"]("java", prefix / "share/phasetrack/java/phasetrack-core.jar")
