"""Runs the built phasetrack command."""

import subprocess

import numpy as np

TIMEOUT = 120


def run(*arguments, status=0, **options):
    """Returns standard output and standard error, after checking the exit status."""
    options.setdefault("stdout", subprocess.PIPE)
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(["phasetrack", *map(str, arguments)], stderr=subprocess.PIPE,
                          timeout=TIMEOUT, **options)
    errors = done.stderr.decode()
    assert done.returncode == status, errors
    assert "\tat " not in errors and "WARNING" not in errors
    return (done.stdout or b"").decode("latin-1"), errors


def track(folder, *arguments, **options):
    """Returns the rows of a track, and what was said about it."""
    _, errors = run("track", *arguments, "-o", folder / "track.npy", **options)
    return np.load(folder / "track.npy"), errors


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))
