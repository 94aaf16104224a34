"""The JVM is a good guest. Most tests need a process of their own."""

import os
import re
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, gr, phasetrack

from flowgraphs import RATE, Live, Sink

PRELUDE = """
import os, sys
from gnuradio import blocks, gr, phasetrack

def flowgraph(count=2**62):
    top, tracker = gr.top_block(), phasetrack.tracker(48000, 100)
    top.connect(phasetrack.sweep_source(48000, 1000, snr=30), blocks.head(8, count), tracker,
                blocks.null_sink(4))
    return top, tracker

def track():
    top, tracker = flowgraph(20000)
    top.run()
    assert abs(tracker.status()["frequency"] - 1000) < 1

def refusal():
    try:
        phasetrack.tracker(48000, 100)
    except RuntimeError as failure:
        return str(failure)
"""
JAVA_HOMES = sorted({jvm.resolve().parents[2]
                     for jvm in Path("/usr/lib/jvm").glob("*/lib/server/libjvm.so")})


def command(script):
    return [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]


def python(script, **variables):
    done = subprocess.run(command(script), env={**os.environ, **variables}, capture_output=True,
                          text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_importing_does_not_start_java():
    assert "libjvm" not in python("print(open('/proc/self/maps').read())")


def test_ctrl_c_reaches_python_and_sigterm_ends_it():
    script = """
        import time
        top, _ = flowgraph()
        top.start()
        try:
            print("running", flush=True)
            time.sleep(100)
        except KeyboardInterrupt:
            print("interrupted", flush=True)
        time.sleep(100)
    """
    with subprocess.Popen(command(script), stdout=subprocess.PIPE, text=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.stdout.readline() == "interrupted\n"
            child.terminate()
            assert child.wait(30) == -signal.SIGTERM
        finally:
            child.kill()


def test_the_host_keeps_its_signals():
    python("""
        import ctypes, signal

        def handler(number):
            action = (ctypes.c_size_t * 32)()  # A struct sigaction starts with its handler.
            ctypes.CDLL(None).sigaction(number, None, action)
            return action[0]

        caught, ours = [], [signal.SIGUSR1, signal.SIGUSR2, signal.SIGRTMAX - 3]
        for number in ours:
            signal.signal(number, lambda number, _: caught.append(number))
        before = {number: handler(number) for number in signal.valid_signals()}
        track()
        taken = {number for number in before if handler(number) != before[number]}
        faults = {signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL, signal.SIGTRAP}
        assert taken - faults - {signal.SIGRTMAX - 2} == {signal.SIGRTMAX - 4}, taken
        for number in ours:
            signal.raise_signal(number)
        assert caught == ours
        assert os.system('test -z "$_JAVA_SR_SIGNUM"') == 0
    """)


def test_sigusr2_still_ends_a_program_that_does_not_handle_it():
    script = "import signal; track(); signal.raise_signal(signal.SIGUSR2)"
    assert subprocess.run(command(script), timeout=60).returncode == -signal.SIGUSR2


@pytest.mark.parametrize("ending", ["sys.exit(3)", "top.stop(); top.wait(); sys.exit(3)"])
def test_the_process_exits_with_its_own_status(ending):
    script = f"top, _ = flowgraph(); top.start(); {ending}"
    assert subprocess.run(command(script), timeout=30).returncode == 3


def test_the_host_keeps_its_stack_locale_and_standard_output():
    assert python("""
        import locale, pickle
        locale.setlocale(locale.LC_ALL, "C")
        track()
        assert locale.setlocale(locale.LC_ALL) == "C"
        sys.setrecursionlimit(10**6)
        nest = []
        for _ in range(20000):
            nest = [nest]
        pickle.dumps(nest)  # Recurses in C, through more than 2 MB of stack.
    """, LC_ALL="C.UTF-8") == ""


def test_several_blocks_share_one_jvm():
    top, trackers = gr.top_block(), [phasetrack.tracker(RATE, 100 + i) for i in range(6)]
    for i, tracker in enumerate(trackers):
        top.connect(phasetrack.sweep_source(RATE, 1000 * i, snr=30), blocks.head(8, 50000), tracker)
    top.run()
    assert [t.status()["frequency"] for t in trackers] == pytest.approx(range(0, 6000, 1000), abs=1)
    assert int(phasetrack.runtime()["objects"]) >= 12


def test_stop_restart_lock_and_unlock_mark_a_slip_and_carry_the_phase_on():
    """The tone is at 0 Hz, since GNU Radio drops the samples in its buffers each time."""
    block = phasetrack.tracker(RATE, 100, phase_format="float64")
    block.seed(200 * np.pi, 0)
    live = Live(block, [np.float32, np.float64], frequency=0)
    for _ in range(3):
        with live:
            assert block.status()["locked"]
    sinks = [live.sinks[1], Sink(np.float64), Sink(np.float64)]
    with live:
        for old, new in zip(sinks, sinks[1:]):
            live.top.lock()
            live.top.disconnect((block, 1), old.block)
            live.top.connect((block, 1), new.block)
            live.top.unlock()
            live.flow()
    for sink in sinks[1:]:
        assert sink.items()[100:][:5000] == pytest.approx(np.full(5000, 200 * np.pi), abs=0.02)
        assert [key for _, key in sink.tags()] == ["track_unlock", "track_slip", "track_lock"]


@pytest.mark.long
def test_a_thousand_blocks_leak_nothing():
    """Each runs on new threads. A leaked tracker would fill this small heap many times over.

    The optimising compiler is off, since its working memory comes and goes by tens of megabytes.
    """
    growth = python("""
        import gc

        def use(count):
            for _ in range(count):
                top, _ = flowgraph(300)
                top.run()
            del top, _
            gc.collect()
            status = dict(line.split(":") for line in open("/proc/self/status"))
            return len(os.listdir("/proc/self/fd")), int(status["Threads"]), heap_in_use()

        def heap_in_use():
            import ctypes
            mallinfo = ctypes.CDLL(None).mallinfo2
            fields = [("counts", ctypes.c_size_t * 10)]
            mallinfo.restype = type("Info", (ctypes.Structure,), {"_fields_": fields})
            return mallinfo().counts[7]

        files, threads, heap = use(100)
        files_after, threads_after, heap_after = use(1000)
        assert phasetrack.runtime()["objects"] == "0"
        assert files_after <= files and threads_after <= threads + 4
        print(heap_after - heap)
    """, PHASETRACK_JAVA_OPTIONS="-Xmx32m -XX:TieredStopAtLevel=1 -Dphasetrack.vector=false")
    print("Bytes of native heap gained:", growth)
    assert int(growth) < 2e6


@pytest.mark.parametrize("home", JAVA_HOMES, ids=lambda home: home.name)
def test_each_installed_java_works_or_is_refused_as_too_old(home):
    version = int(re.search(r'JAVA_VERSION="(\d+)', (home / "release").read_text())[1])
    if version < 17:
        assert "not Java 17 or later" in python("print(refusal())", PHASETRACK_JVM=str(home))
        return
    report = python("track(); print(phasetrack.runtime())", PHASETRACK_JVM=str(home))
    assert f"'java': '{version}" in report
    assert f"'kernels': '{phasetrack.runtime()['kernels']}'" in report


def test_classes_come_from_the_archive_and_one_cut_short_is_passed_over(tmp_path):
    def loads_from_the_archive(**variables):
        log = tmp_path / "log"
        python("track()", PHASETRACK_JAVA_OPTIONS=f"-Xlog:class+load:file={log}", **variables)
        return "core.Tracker source: shared objects file" in log.read_text()

    jars = shutil.copytree(phasetrack.runtime()["jars"], tmp_path / "moved jars")
    assert loads_from_the_archive(PHASETRACK_JARS=str(jars))
    (archive,) = jars.glob("*.jsa")
    archive.chmod(0o600)
    os.truncate(archive, archive.stat().st_size // 2)
    assert not loads_from_the_archive(PHASETRACK_JARS=str(jars))


def test_options_reach_the_jvm():
    assert "scalar" in python("track(); print(phasetrack.runtime()['kernels'])",
                              PHASETRACK_JAVA_OPTIONS="-Xmx64m  -Dphasetrack.vector=false")


def test_a_jvm_that_the_process_already_has_is_joined():
    python(f"""
        import ctypes
        library = ctypes.CDLL({phasetrack.runtime()["jvm"]!r}, ctypes.RTLD_GLOBAL)
        jvm, env = ctypes.c_void_p(), ctypes.c_void_p()
        arguments = (ctypes.c_int32 * 6)(0x10008)  # JNI 1.8, with no options.
        assert library.JNI_CreateJavaVM(ctypes.byref(jvm), ctypes.byref(env), arguments) == 0
        track()
    """)


@pytest.mark.parametrize("variable, value, cure", [
    ("PHASETRACK_JVM", "/nonexistent", "Set it to a Java home"),
    ("PHASETRACK_JVM", __file__, "Set PHASETRACK_JVM to the home"),
    ("PHASETRACK_JARS", "/nonexistent", "Set it to the folder"),
    ("PHASETRACK_JAVA_OPTIONS", "-Xmx1", "Check PHASETRACK_JAVA_OPTIONS"),
    ("PHASETRACK_JAVA_OPTIONS", "-XX:+NoSuchOption", "NoSuchOption"),
])
def test_java_that_cannot_start_is_an_exception_with_the_cure(variable, value, cure):
    first, second = python("print(refusal()); print(refusal())", **{variable: value}).splitlines()
    assert cure in first and second == first


@pytest.mark.parametrize("name", ["phasetrack-shim", "phasetrack-core", "jna", "ejml-ddense"])
def test_a_damaged_jar_is_an_exception_with_the_cure(name, tmp_path):
    jars = shutil.copytree(phasetrack.runtime()["jars"], tmp_path / "jars é")
    assert (jars / f"{name}.jar").exists()
    (jars / f"{name}.jar").write_text("damaged")
    assert "Install phasetrack again" in python("print(refusal())", PHASETRACK_JARS=str(jars))


def test_a_missing_options_file_is_an_exception_with_the_cure(tmp_path):
    jars = shutil.copytree(phasetrack.runtime()["jars"], tmp_path / "jars")
    (jars / "kernels.options").unlink()
    assert "Install phasetrack again" in python("print(refusal())", PHASETRACK_JARS=str(jars))


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_jars_load_from_an_awkward_folder(locale, tmp_path):
    jars = shutil.copytree(phasetrack.runtime()["jars"], tmp_path / "100% a:b é")
    python("track()", PHASETRACK_JARS=str(jars), LC_ALL=locale)


def test_a_forked_child_is_refused_and_the_parent_runs_on():
    assert "spawn" in python("""
        kept = phasetrack.tracker(48000, 100)
        if os.fork() == 0:
            print(refusal(), flush=True)
            del kept
            os._exit(0)
        assert os.wait()[1] == 0
        track()
    """)


def test_a_full_heap_is_an_exception_with_the_cure():
    assert "-Xmx" in python("""
        kept = []
        try:
            while True:
                kept.append(phasetrack.tracker(48000, timescale=100000))
        except RuntimeError as failure:
            print(failure)
        kept.clear()
        track()
    """, PHASETRACK_JAVA_OPTIONS="-Xmx24m")
