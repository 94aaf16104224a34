"""The manual's snippets run, its links lead somewhere, and it names every setting."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from gnuradio import phasetrack

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
RUNNERS = {
    "sh": ["bash", "-euo", "pipefail"],
    "python": [sys.executable],
    "java": ["java", "-cp", f"{ROOT}/build/share/phasetrack/java/*", "--source", "17"],
}


def snippets(page):
    return [found for found in FENCE.findall(page.read_text()) if found[0] in RUNNERS]


def prose(page):
    return FENCE.sub("", page.read_text())


# The recipes need inputs, which test_recipes.py makes.
@pytest.mark.parametrize("page", [page for page in PAGES if snippets(page)
                                  and page.name != "recipes.md"], ids=lambda page: page.name)
def test_snippets_run_in_order(page, tmp_path):
    for language, text in snippets(page):
        (tmp_path / "snippet").write_text(text)
        done = subprocess.run([*RUNNERS[language], "snippet"], cwd=tmp_path, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=240,
                              env={**os.environ, "MPLBACKEND": "Agg"})
        assert done.returncode == 0, text + done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                              for heading in headings], name


def test_readme_lists_every_page():
    table = prose(PAGES[0]).split("## Manual")[1].split("##")[0]
    listed = set(re.findall(r"]\(docs/(.*?)\)", table))
    assert listed == {page.name for page in PAGES[1:]}


def test_settings_page_has_every_setting():
    with pytest.raises(ValueError) as refusal:
        phasetrack.tracker(48000, 10, unknown=1)
    names = re.search(r"The settings are: (.*)\.", str(refusal.value))[1].split(", ")
    table = prose(ROOT / "docs/settings.md").split("## Every setting")[1].split("##")[0]
    assert re.findall(r"^\| `(\w+)`", table, re.MULTILINE) == names
