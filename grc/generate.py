"""Writes GNU Radio Companion's block YAML from blocks.yml and core's list of settings.

Usage: generate.py JAVA CORE_JAR OUTPUT_FOLDER
"""

import re
import subprocess
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

HERE = Path(__file__).parent
TEXT_TYPES = ("string", "file_open")
SPEC = yaml.safe_load((HERE / "blocks.yml").read_text())
COMMAND_PORT = {"domain": "message", "id": "command", "optional": True}
MESSAGE_PORTS = [{"domain": "message", "id": name, "optional": True}
                 for name in ("status", "tune", "shift")]
# GRC words a false assert as 'Assertion "..." failed'. So a check that fails gives the block its
# own words, through the frame that runs the asserts, and is then true. In a GRC that has no such
# frame it is false, and the words show within the usual message.
COMPLAINT = ("[frame.f_locals['self'].add_error_message({words!r}) for frame, _ in "
             "__import__('traceback').walk_stack(__import__('sys')._getframe()) "
             "if frame.f_code.co_name == '_run_asserts']")
# GRC evaluates a field among the names that the imports define. Those names are barred as ids, so
# this one is defined only where it is used.
TRACKER_IMPORTS = """from gnuradio import phasetrack
% if 'auto' in (str(bandwidth).strip(), str(exponent).strip()):
auto = "auto"
% endif"""
SLOTS = ("(1 if not AUTO or carriers is None else len(carriers) if hasattr(carriers, '__len__') "
         "else int(carriers))")

Yaml = dict[str, Any]


def expanded(condition: str, mako: bool = False) -> str:
    """Spells out SLOTS and AUTO. In Mako, a parameter is its text, and a call gives its value."""
    condition = condition.replace("SLOTS", SLOTS)
    return condition.replace("AUTO", f"(bandwidth{'()' if mako else ''} == 'auto')")


@dataclass
class Parameter:
    """One field of a block's dialog. blocks.yml explains the keys."""

    id: str
    label: str
    dtype: str = "raw"
    default: str = ""
    category: str = "Advanced"
    options: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    when: str = "True"
    together: bool = False
    fixed: bool = False
    listed: bool = False
    argument: bool = False
    help: str = ""
    shapes_filter: bool = False

    def declaration(self) -> Yaml:
        """On the canvas, a block shows only the settings that differ from their defaults."""
        value = f"str({self.id})" if self.listed else self.id
        plain = f"{value} in {self.unchanged_values()!r}"
        shown = expanded(self.when)
        hide = f"${{ 'all' if not ({shown}) else 'part' if {plain} else 'none' }}"
        hide = "part" if self.dtype == "gui_hint" else hide
        kind = {"dtype": "enum", "options": self.options} if self.options else {"dtype": self.dtype}
        return {"id": self.id, "label": self.label, "category": self.category,
                "default": self.default, "hide": hide, **kind}

    def unchanged_values(self) -> list[Any]:
        if self.dtype in ("int", "real"):
            return [int(self.default)] if self.default.isdigit() else []
        if self.listed or (self.words and self.id != "bandwidth"):
            return [self.default]
        return [self.default if self.options or self.dtype in TEXT_TYPES else None]

    def changed(self) -> str:
        """A Mako condition: the user has set it. A variable counts, whatever its value."""
        return f"({expanded(self.when, True)}) and {self.bare()} not in ('', {self.default!r})"

    def bare(self) -> str:
        """A Mako expression for what was typed, without the quotes that GRC puts on a string."""
        return f"str({self.id}).strip('\\'\" ')"

    def code(self, cpp: bool) -> str:
        """A Mako expression for its value as source code."""
        if self.options:
            return f"'\"' + str({self.id}) + '\"'"
        if self.words:
            number = self.bare() if self.dtype in TEXT_TYPES else f"str({self.id})"
            return (f"('\"' + {self.bare()} + '\"' if {self.bare()} in {self.words!r} "
                    f"else {number})")
        if self.listed and cpp:
            # The last comma keeps a list of one from being read as a number.
            items = f"''.join([str(item) + ',' for item in {self.id}()])"
            return (f"('\"' + {items} + '\"' if hasattr({self.id}(), '__len__') "
                    f"else str({self.id}))")
        if self.dtype in TEXT_TYPES and cpp:
            return f"str({self.id}).replace(chr(39), chr(34))"
        return f"(str({self.id}) or {'{}' if cpp else 'None'!r})"


def require_listed(section: str, keys: list[str]) -> None:
    """Stops the build unless a section of blocks.yml has exactly core's keys."""
    faults = [f"lacks {key}" for key in keys if key not in SPEC[section]]
    faults += [f"has {key}, which core lacks" for key in SPEC[section] if key not in keys]
    if faults:
        sys.exit(f"grc/blocks.yml: {section} {' and '.join(faults)}.")


def core_settings(java: str, jar: str) -> list[Parameter]:
    """Core's settings in the order of blocks.yml, which must list every setting and output."""
    listing = subprocess.check_output([java, "-cp", jar, HERE / "ListSettings.java"], text=True)
    outputs, *lines = listing.splitlines()
    rows = {line.split("\t")[0]: line.split("\t")[1:] for line in lines}
    require_listed("settings", list(rows))
    require_listed("tracker_outputs", outputs.split())
    parameters = []
    for key, shown in SPEC["settings"].items():
        default, shapes_filter, choices, words = rows[key]
        if shown is not None:
            parameters.append(Parameter(**{
                "id": key, "default": default, "options": choices.split(), "help": words,
                "shapes_filter": shapes_filter == "true", **shown}))
    return parameters


def own_parameters(name: str) -> list[Parameter]:
    return [Parameter(key, **shown) for key, shown in SPEC[name].get("parameters", {}).items()]


def settings_code(always: list[Parameter], if_changed: list[Parameter], cpp: bool) -> str:
    """A template for settings by name.

    Python gets a dict and not keywords, because in a callback GRC would put "self." before any
    keyword that is also the name of one of the flowgraph's variables.
    """
    pair = "'{\"%s\", ' + %s + '}'" if cpp else "'\"%s\": ' + %s"
    items = [pair % (p.id, p.code(cpp)) for p in always]
    items += [f"{pair % (p.id, p.code(cpp))} if {p.changed()} else ''" for p in if_changed]
    body = "{${ ', '.join([item for item in [" + ", ".join(items) + "] if item]) }}"
    return body if cpp else "**" + body


def templates(name: str, parameters: list[Parameter], positional: list[str], cpp: bool) -> Yaml:
    """`positional` holds parameter ids, and "outputs" for the list of a tracker's outputs."""
    by_id = {p.id: p for p in parameters}
    arguments = [
        outputs_code(cpp) if key == "outputs" else f"${{ {by_id[key].code(cpp)} }}"
        for key in positional]
    rest = [p for p in parameters if p.id not in positional and not p.argument]
    arguments.append(settings_code([], rest, cpp))
    arguments += [("" if cpp else p.id + "=") + f"${{ {p.code(cpp)} }}"
                  for p in parameters if p.argument]
    call = ", ".join(arguments)

    together = [p for p in parameters if p.together]
    groups = [([p for p in together if p.id in positional], [p for p in rest if p.together])]
    groups += [([], [p]) for p in parameters
               if not (p.together or p.options or p.argument or p.fixed)]
    callbacks = [f"try_set({settings_code(*group, cpp)})" for group in groups]
    if not cpp:
        imports = TRACKER_IMPORTS if "outputs" in positional else "from gnuradio import phasetrack"
        return {"imports": imports,
                "make": f"phasetrack.{name}({call})", "callbacks": callbacks}
    return {"includes": [f"#include <gnuradio/phasetrack/{name}.h>"],
            "declarations": f"gr::phasetrack::{name}::sptr ${{id}};",
            "make": f"this->${{id}} = gr::phasetrack::{name}::make({call});",
            "callbacks": callbacks,
            "packages": ["gnuradio-phasetrack"], "link": ["gnuradio::gnuradio-phasetrack"]}


def heading(name: str, parameters: list[Parameter], *more_help: str) -> Yaml:
    paragraphs = [SPEC[name]["summary"], *more_help,
                  *(f"{p.label}: {p.help}" for p in parameters if p.help)]
    return {
        "id": f"phasetrack_{name}", "label": SPEC[name]["label"], "category": "[Phase Tracking]",
        "parameters": [p.declaration() for p in parameters],
        "documentation": re.sub(r"(?<!\n)\n(?!\n)", " ", "\n\n".join(paragraphs)),
        "file_format": 1}


def block(name: str, parameters: list[Parameter], positional: list[str]) -> Yaml:
    more_help = [SPEC["tracker_help"]] if "outputs" in positional else []
    made: Yaml = {**heading(name, parameters, *more_help), "flags": ["python"],
                  "templates": templates(name, parameters, positional, cpp=False)}
    if SPEC[name].get("cpp", True):
        made["flags"].append("cpp")
        made["cpp_templates"] = templates(name, parameters, positional, cpp=True)
    return made


def asserts(checks: dict[str, str], parameters: list[Parameter]) -> list[str]:
    """A field that GRC could not evaluate is None. It has its own error, and gets no more."""
    made = []
    for condition, words in checks.items():
        named = re.findall(r"\w+", expanded(condition))
        broken = "".join(f"{p.id} is None or " for p in parameters
                         if p.id in named and p.default and not p.options)
        made.append(f"${{ {broken}({expanded(condition)}) or {COMPLAINT.format(words=words)} }}")
    return made


def outputs_code(cpp: bool) -> str:
    pairs = ", ".join(f"('\"{key}\"', out_{key})" for key in SPEC["tracker_outputs"])
    names = f"${{ ', '.join([key for key, shown in [{pairs}] if shown == 'True']) }}"
    return "{" + names + "}" if cpp else f"[{names}]"


def tracker(name: str, settings: list[Parameter]) -> Yaml:
    """GRC numbers hidden stream ports too, which would leave gaps. So an output that is switched
    off also turns into a message port, which has no number."""
    result = block(name, settings + own_parameters(name), ["sample_rate", "bandwidth", "outputs"])
    switches, ports = [], []
    for key, output in SPEC["tracker_outputs"].items():
        switches.append({
            "id": f"out_{key}", "label": output["label"], "dtype": "enum", "hide": "part",
            "options": ["False", "True"], "option_labels": ["No", "Yes"],
            "default": output.get("default", "False")})
        ports.append({
            "label": output["port"], "domain": "stream",
            "vlen": f"${{ {expanded('SLOTS')} * {output.get('vlen', 1)} }}",
            "dtype": f"${{ {output['dtype']} if out_{key} == 'True' else 'message' }}",
            "hide": f"${{ out_{key} == 'False' }}"})
    at = [p.id for p in settings].index("phase_format")
    result["parameters"][at:at] = switches
    return {**result, "asserts": asserts(SPEC["filter_checks"] | SPEC["tracker_checks"], settings),
            "inputs": [{"domain": "stream", "dtype": "complex"}, COMMAND_PORT],
            "outputs": [*ports, *MESSAGE_PORTS]}


def smoother(settings: list[Parameter]) -> Yaml:
    spec = SPEC["smoother"]
    parameters = [replace(p, **spec.get(p.id, {})) for p in settings if p.shapes_filter]
    parameters += own_parameters("smoother")
    port = {"domain": "stream", **spec["port"]}
    return {**block("smoother", parameters, ["sample_rate", "bandwidth", "differences"]),
            "asserts": asserts(SPEC["filter_checks"] | spec["checks"], parameters),
            "inputs": [port, COMMAND_PORT], "outputs": [dict(port)]}


def sweep_source(settings: list[Parameter]) -> Yaml:
    parameters = [p for p in settings if p.id == "sample_rate"] + own_parameters("sweep_source")
    truth = {"label": "freq", "domain": "stream", "dtype": "float", "optional": True}
    return {**block("sweep_source", parameters, ["sample_rate", "frequency", "rate", "snr"]),
            "asserts": asserts(SPEC["sweep_source"]["checks"], parameters),
            "inputs": [COMMAND_PORT],
            "outputs": [{"domain": "stream", "dtype": "complex"}, truth]}


def listener(name: str) -> Yaml:
    """A block that takes a tracker's status."""
    parameters = own_parameters(name)
    return {**heading(name, parameters), **SPEC[name]["grc"],
            "asserts": asserts(SPEC[name]["checks"], parameters)}


def main(java: str, jar: str, folder: str) -> None:
    settings = core_settings(java, jar)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for made in (tracker("tracker", settings), tracker("tracker_zmq", settings),
                 smoother(settings), sweep_source(settings),
                 listener("display"), listener("recorder")):
        text = yaml.safe_dump(made, sort_keys=False, width=10_000)
        Path(folder, made["id"] + ".block.yml").write_text("# Made by grc/generate.py.\n" + text)


if __name__ == "__main__":
    main(*sys.argv[1:])
