"""An install in a private prefix: doctor, the example programs built on it, and uninstalling."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BUILD = Path(shutil.which("phasetrack")).parents[1]
BARE = {"PATH": "/usr/bin:/bin", "HOME": os.environ.get("HOME", "/")}


def install(prefix):
    subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True)
    return prefix


def run(*command, cwd=None, **variables):
    return subprocess.run(command, env={**BARE, **variables}, cwd=cwd, text=True, timeout=600,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def run_in(prefix, *command, **variables):
    """Runs a command after sourcing an install's env.sh, with nothing of the build tree set."""
    return run("sh", "-c", '. "$0" && exec "$@"', prefix / "share/phasetrack/env.sh", *command,
               **variables)


def output(done):
    assert done.returncode == 0, done.stdout
    return done.stdout


def assert_follows_the_sweep(report):
    rows = re.findall(r"([\d.]+) s: ([\d.]+) Hz", report)
    assert len(rows) == 3, report
    for time, frequency in rows:
        assert float(frequency) == pytest.approx(1000 - 100 * float(time), abs=0.2)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    return install(tmp_path_factory.mktemp("install") / "a prefix")


@pytest.fixture
def spare(tmp_path):
    """An install that a test may damage."""
    return install(tmp_path / "spare é")


def test_doctor_passes_a_good_install_that_comes_before_a_system_wide_one(prefix, tmp_path):
    (tmp_path / ".gnuradio").mkdir()
    (tmp_path / ".gnuradio/config.conf").write_text(
        f"[grc]\nglobal_blocks_path = {BUILD}/share/gnuradio/grc/blocks\n")
    report = output(run_in(prefix, "phasetrack", "doctor", HOME=tmp_path))
    for part in ("Jars", "Native library", "Python module", "GRC blocks"):
        assert re.search(f"ok +{part} .*{re.escape(str(prefix))}", report), report


def test_doctor_names_a_damaged_jar_and_the_missing_paths(spare):
    with open(spare / "share/phasetrack/java/jna.jar", "ab") as jar:
        jar.write(b"x")
    done = run(spare / "bin/phasetrack", "doctor",
               PHASETRACK_JAVA_OPTIONS="-Dphasetrack.vector=false")
    assert done.returncode == 1
    assert re.search(r"FAULT +Jars +damaged .*jna.jar\n +Cure", done.stdout)
    assert re.search(r"slow +Vector path +scalar", done.stdout)
    for part in ("Python module", "GRC blocks"):
        assert re.search(f"FAULT +{part} .*\n +Cure: .*spare é/share/phasetrack/env.sh",
                         done.stdout)


def test_doctor_notices_another_installation(prefix, spare):
    done = run_in(prefix, spare / "bin/phasetrack", "doctor")
    assert done.returncode == 1
    assert done.stdout.count(f"another installation's, in {prefix}") == 2


def test_doctor_shows_why_the_library_cannot_start_java(prefix):
    done = run_in(prefix, "phasetrack", "doctor", PHASETRACK_JVM="/no/such/java")
    assert done.returncode == 1
    assert re.search(r"FAULT +Native library .*/no/such/java", done.stdout)


def doctor_with_grc(config, prefix, folder):
    """Runs doctor where GRC's Config module has this source, and grcc is a shell script."""
    (folder / "grcc").write_text("#!/bin/sh\n")
    (folder / "grcc").chmod(0o755)
    (folder / "python3").symlink_to(sys.executable)
    (folder / "other_grc.py").write_text(config)
    (folder / "sitecustomize.py").write_text(
        "import sys, other_grc\nsys.modules['gnuradio.grc.core.Config'] = other_grc\n")
    return output(run_in(prefix, "phasetrack", "doctor", PYTHONPATH=folder,
                         PATH=f"{folder}:{BARE['PATH']}"))


def test_doctor_and_env_suit_a_grc_that_reads_its_own_prefix_last(prefix, tmp_path):
    """This is how conda-forge's GNU Radio 3.10.12 finds blocks."""
    report = doctor_with_grc("""
import os

class Config:
    def __init__(self, version, install_prefix, prefs=None):
        self.block_paths = os.environ["GRC_BLOCKS_PATH"].split(":")
        assert os.path.join(install_prefix, "share/gnuradio/grc/blocks") in self.block_paths[:-1]
""", prefix, tmp_path)
    assert re.search(f"ok +GRC blocks +{re.escape(str(prefix))}", report), report


def test_doctor_finds_no_fault_in_a_gnu_radio_without_grc(prefix, tmp_path):
    report = doctor_with_grc("", prefix, tmp_path)
    assert re.search(r"ok +Native library .*\nskip +GRC blocks", report), report


def test_the_build_checks_the_module_that_it_built(prefix, tmp_path):
    assert (BUILD / "native/import.stamp").exists()
    package = shutil.copytree(BUILD / "python/gnuradio/phasetrack", tmp_path / "phasetrack")
    check = (sys.executable, ROOT / "cmake/check_import.py", tmp_path)
    output(run(*check))
    next(package.glob("_native*")).write_text("damaged")
    done = run_in(prefix, *check)
    assert done.returncode == 1
    assert "cannot import it" in done.stdout


def test_a_crash_log_beside_the_jars_is_not_installed(tmp_path):
    log = BUILD / "share/phasetrack/java/hs_err_pid1.log"
    log.touch()
    try:
        installed = {path.name for path in install(tmp_path).glob("share/phasetrack/java/*")}
    finally:
        log.unlink()
    assert installed == {path.name for path in log.parent.iterdir()}


def test_every_bundled_jar_has_its_licence(prefix):
    text = (prefix / "share/doc/phasetrack/copyright").read_text()
    bundled = {path.name for path in prefix.glob("share/phasetrack/java/*.jar")}
    assert set(re.findall(r"\*/(\S+\.jar)", text)) == {
        name for name in bundled if not name.startswith("phasetrack-")}
    assert set(re.findall(r"common-licenses/(\S+)\.$", text, re.MULTILINE)) == {
        path.name for path in prefix.glob("share/doc/phasetrack/licenses/*")}


def test_the_conda_recipe_has_the_version(prefix):
    version = output(run(prefix / "bin/phasetrack", "--version")).split()[-1]
    assert f"  version: {version}\n" in (ROOT / "packaging/conda/recipe.yaml").read_text()


def test_launcher_names_a_missing_jar(spare):
    (spare / "share/phasetrack/java/picocli.jar").unlink()
    done = run(spare / "bin/phasetrack", "--help")
    assert done.returncode == 1
    assert "picocli.jar is missing" in done.stdout


def test_launcher_works_through_a_link_and_passes_over_an_old_java(prefix, tmp_path):
    (tmp_path / "link").symlink_to(prefix / "bin/phasetrack")
    (tmp_path / "old/bin").mkdir(parents=True)
    shutil.copy("/bin/false", tmp_path / "old/bin/java")
    (tmp_path / "old/release").write_text('JAVA_VERSION="11.0.2"\n')
    assert output(run(tmp_path / "link", "--help", JAVA_HOME=tmp_path / "old")).startswith("Usage")


def test_uninstall_removes_only_what_was_installed(spare):
    output(run_in(spare, sys.executable, "-c", "from gnuradio import phasetrack"))
    (spare / "bin/other").touch()
    output(run(ROOT / "run", "uninstall", spare))
    left = [path.relative_to(spare) for path in spare.rglob("*")]
    assert [path for path in left if not (spare / path).is_dir()] == [Path("bin/other")]
    assert [path for path in left if "phasetrack" in str(path)] == []


def test_python_example(prefix):
    script = prefix / "share/phasetrack/examples/python/track.py"
    assert_follows_the_sweep(output(run_in(prefix, sys.executable, script)))


@pytest.mark.parametrize("language", ["c", "cpp"])
def test_compiled_example_finds_the_package(language, prefix, tmp_path):
    source = prefix / "share/phasetrack/examples" / language
    output(run_in(prefix, "cmake", "-S", source, "-B", tmp_path))
    output(run("cmake", "--build", tmp_path))
    assert_follows_the_sweep(output(run(tmp_path / "track")))
