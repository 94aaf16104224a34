"""Lists the built product's interface as facts, one on each line, and freezes them at a release.

The facts are worded so that a compatible change only adds lines, and any other change loses one.
Run this file in a release's environment to add that release's facts and files to released/.
"""

import ast
import inspect
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

from command import TIMEOUT, run
from gnuradio import gr, phasetrack
from gnuradio.grc.core.platform import Platform

RELEASED = Path(__file__).with_name("released")
BUILD = Path(shutil.which("phasetrack")).parents[1]
JARS = BUILD / "share/phasetrack/java"

INTERNAL_CLASSES = {"Channel", "Coefficients", "FilterTraits", "Quantity", "Spectrogram"}
BLOCK_METHODS = ["set", "try_set", "reset"]
TRACKER_METHODS = [*BLOCK_METHODS, "set_bandwidth", "seed", "delay", "frequency_delay",
                   "phase_delay", "status"]
PYTHON_METHODS = {"tracker": TRACKER_METHODS, "tracker_zmq": TRACKER_METHODS,
                  "smoother": [*BLOCK_METHODS, "delay"], "sweep_source": BLOCK_METHODS}
OUTPUTS = ["frequency", "phase", "rate", "snr", "lock", "baseband"]

# The command line that made each file in released/files. One that does not name its file prints it.
SWEEP = "--duration 1 --frequency 300 --rate -40"
TRACK = "track {files}/noisy.sigmf-meta --bandwidth 20 --center 250 --every 20 -o"
DESIGN = "design --sample-rate 2k --bandwidth 100"
STORED = {
    "noisy.sigmf-meta": f"generate noisy.sigmf-meta --sample-rate 2k {SWEEP} --snr 30 --seed 1",
    "clean.sigmf-meta": f"generate clean.sigmf-meta --sample-rate 2k {SWEEP} --format cs16",
    "iq.wav": f"generate iq.wav --sample-rate 2k {SWEEP}",
    "audio.wav": f"generate audio.wav --sample-rate 2k {SWEEP} --format rs16",
    "g001_433.92M_2k.cu8": f"generate g001_433.92M_2k.cu8 {SWEEP}",
    "pass_2ksps.cf32": f"generate pass_2ksps.cf32 {SWEEP} --phase 1 --amplitude 0.5",
    "track.csv": f"{TRACK} track.csv",
    "track.npy": f"{TRACK} track.npy",
    "track.sigmf-meta": f"{TRACK} track.sigmf-meta",
    "design.json": f"{DESIGN} --snr 20 --json",
    "taps.txt": f"{DESIGN} --taps taps.txt",
    "sos.txt": f"{DESIGN} --sos sos.txt",
    "study.csv": "simulate --signal 1 --configuration 2 --filter H2 --snr 20:30:10 --runs 50",
}


def output_of(*command):
    return subprocess.check_output(command, text=True, timeout=TIMEOUT)


def java():
    with zipfile.ZipFile(JARS / "phasetrack-core.jar") as jar:
        members = "\n".join(jar.namelist())
    names = re.findall(r"^org/phasetrack/core/([\w$]+)\.class$", members, re.MULTILINE)
    stable = [f"org.phasetrack.core.{name}" for name in names
              if name.split("$")[0] not in INTERNAL_CLASSES]
    return output_of("java", "-XX:TieredStopAtLevel=1", "-cp", JARS / "*",
                     Path(__file__).with_name("ListApi.java"), *stable).splitlines()


def symbols():
    """Weak symbols are left out, since a program that needs one has its own copy."""
    for library in ("libphasetrack.so", "libgnuradio-phasetrack.so"):
        path = BUILD / "lib" / library
        soname = re.search(r"SONAME +(\S+)", output_of("objdump", "-p", path))[1]
        for name in re.findall(r" [TDBR] (\S*phasetrack\S*)", output_of("nm", "-D", path)):
            yield f"{soname}: {name}"


def signature(function):
    try:
        return inspect.signature(function)
    except ValueError:  # pybind11 gives a signature only as the first line of the docstring.
        parameters = []
        for part in re.search(r"\((.*)\) ->", function.__doc__)[1].split(", "):
            _, equals, default = part.partition(" = ")
            parameters.append(inspect.Parameter(
                part.split(":")[0], inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=ast.literal_eval(default) if equals else inspect.Parameter.empty))
        return inspect.Signature(parameters)


def calls(name, function):
    """Every way to call a function by position, its keywords and its defaults."""
    parameters = [one for one in signature(function).parameters.values() if one.name != "self"]
    ordered = [one for one in parameters if one.kind == one.POSITIONAL_OR_KEYWORD]
    for count in range(len(ordered) + 1):
        if all(one.default is not one.empty or one.kind in (one.VAR_KEYWORD, one.VAR_POSITIONAL)
               for one in parameters if one not in ordered[:count]):
            yield f"{name}({', '.join(one.name for one in ordered[:count])})"
    for one in parameters:
        if one.kind == one.VAR_KEYWORD:
            yield f"{name} takes settings by name"
        elif one.default is not one.empty:
            default = float(one.default) if type(one.default) is int else one.default
            yield f"{name} has {one.name}={default!r}"


def python():
    for name in phasetrack.__all__:
        thing = getattr(phasetrack, name)
        yield from calls(name, thing.__init__ if inspect.isclass(thing) else thing)
        for method in PYTHON_METHODS.get(name, []):
            if hasattr(thing, method):
                yield from calls(f"{name}.{method}", getattr(thing, method))


def flags(command, usage):
    pattern = r"^(?:  (-\w)(?:, |(?=[ =]))| {6}(?=--))(--[\w-]+)?(\[?=)?"
    for short, long, value in re.findall(pattern, usage.split("\nExample")[0], re.MULTILINE):
        for flag in filter(None, (short, long)):
            if value != "=":
                yield f"{command} {flag}"
            if value:
                yield f"{command} {flag} VALUE"


def commands():
    usage, _ = run("--help")
    yield from flags("phasetrack", usage)
    listed = usage.split("Commands:\n")[1].split("\n\n")[0]
    for name in re.findall(r"^  (\w\S*)", listed, re.MULTILINE):
        yield from flags(f"phasetrack {name}", run(name, "--help")[0])


def grc_platform():
    platform = Platform(name="test", prefs=gr.prefs(), version=gr.version(),
                        version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()))
    platform.build_library()
    return platform


def ports(platform, kind, choices):
    """The ports as a saved connection names them, after some choices in the block's dialog."""
    graph = platform.make_flow_graph()
    block = graph.new_block(kind)
    for key, value in choices.items():
        if key in block.params:
            block.params[key].set_value(value)
    graph.rewrite()
    chosen = "".join(f" {key.removeprefix('out_')}" if value == "True" else f" {value}"
                     for key, value in choices.items() if value != "False")
    for side, group in (("input", block.active_sinks), ("output", block.active_sources)):
        for port in group:
            name = f"{kind}{chosen}: {side} {port.key}"
            yield f"{name} is {port.dtype} x {port.vlen}"
            if port.optional:
                yield f"{name} may be left unconnected"


def grc():
    """Defaults are left out, since GRC saves the value of every parameter."""
    platform = grc_platform()
    every_output = {f"out_{name}": "True" for name in OUTPUTS}
    trackers = [every_output, *({**dict.fromkeys(every_output, "False"), "out_phase": "True",
                                 "phase_format": name} for name in ("float64", "cycles"))]
    choices = {"phasetrack_tracker": trackers, "phasetrack_tracker_zmq": trackers,
               "phasetrack_smoother": [{"item_format": "float32"}, {"item_format": "float64"}]}
    for kind in [key for key in platform.blocks if key.startswith("phasetrack_")]:
        block = platform.make_flow_graph().new_block(kind)
        for language in ("python", "cpp"):
            if language in block.flags:
                yield f"{kind}: generates {language}"
        for key, parameter in block.params.items():
            # GRC gives these to every block.
            if key not in ("id", "alias", "affinity", "minoutbuf", "maxoutbuf", "comment"):
                yield f"{kind}: parameter {key}"
                yield from (f"{kind}: parameter {key} may be {one}" for one in parameter.options)
        for chosen in choices.get(kind, [{}]):
            yield from ports(platform, kind, chosen)


LISTINGS = {listing.__name__: listing for listing in (java, symbols, python, commands, grc)}


def make(name, folder):
    """Makes one of the stored files in a folder, with the built command."""
    words = [word.format(files=RELEASED / "files") for word in STORED[name].split()]
    printed, _ = run(*words, cwd=folder)
    if name not in words:
        (folder / name).write_text(printed)
    return folder / name


def freeze():
    """Only adds: a fact or a file of an earlier release is never replaced."""
    for name, listing in LISTINGS.items():
        path = RELEASED / f"interface/{name}.txt"
        earlier = path.read_text().splitlines() if path.exists() else []
        path.write_text("".join(f"{fact}\n" for fact in sorted({*earlier, *listing()})))
    for name in STORED:
        if not (RELEASED / "files" / name).exists():
            make(name, RELEASED / "files")


if __name__ == "__main__":
    freeze()
