"""The Maven artifacts, as a separate project uses them."""

import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from test_install import assert_follows_the_sweep

ROOT = Path(__file__).parents[1]


def maven(repository, folder, *arguments):
    subprocess.run(["mvn", "-B", "-q", f"-Dmaven.repo.local={repository}", *arguments],
                   cwd=folder, check=True, timeout=900)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository with core installed. All else links to the user's, to spare the downloads."""
    folder = tmp_path_factory.mktemp("maven")
    made, cache = folder / "repository", Path.home() / ".m2/repository"
    (made / "org").mkdir(parents=True)
    for group in [*cache.glob("*"), *cache.glob("org/*")]:
        if group not in (cache / "org", cache / "org/phasetrack"):
            (made / group.relative_to(cache)).symlink_to(group)

    shutil.copytree(ROOT / "java", folder / "java", ignore=shutil.ignore_patterns("target"))
    shutil.copytree(ROOT / ".mvn", folder / ".mvn")
    shutil.copy(ROOT / "pom.xml", folder)
    maven(made, folder, "-Prelease", "-pl", "java/core", "-am", "-Dmaven.test.skip", "install")
    return made


def test_core_has_sources_javadoc_and_a_module_name(repository):
    def member(suffix, name):
        (jar,) = repository.glob(f"org/phasetrack/phasetrack-core/*/*{suffix}.jar")
        return zipfile.ZipFile(jar).read(name).decode()

    assert "Automatic-Module-Name: org.phasetrack.core" in member("[0-9]", "META-INF/MANIFEST.MF")
    assert "class Tracker" in member("-sources", "org/phasetrack/core/Tracker.java")
    assert "class VectorKernels" in member("-sources",
                                           "org/phasetrack/core/internal/kernel/VectorKernels.java")
    assert "frequencyDelay" in member("-javadoc", "org/phasetrack/core/Tracker.html")


def test_separate_project_runs_the_example_and_the_manual(repository, tmp_path):
    project = shutil.copytree(ROOT / "examples/java", tmp_path / "project")
    snippet = re.search(r"```java\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[1]
    name = re.search(r"class (\w+)", snippet)[1]
    (project / "src/main/java/manual").mkdir()
    (project / f"src/main/java/manual/{name}.java").write_text("package manual;\n" + snippet)
    maven(repository, project, "compile")

    def run(main):
        return subprocess.check_output(["java", "-cp", "target/classes:target/dependency/*", main],
                                       cwd=project, text=True, timeout=120)

    assert_follows_the_sweep(run("Track"))
    assert re.search(r"\d", run(f"manual.{name}"))
