"""Reads a recorder's daily files."""

import csv
import time
from datetime import datetime

import numpy as np

COLUMNS = np.dtype([(name, "U12" if name == "clock" else float) for name in (
    "utc", "rf_hz", "time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked",
    "present", "frequency_error_hz", "cn0_dbhz", "residual_hz", "clock", "carrier", "segment")])


def unix(text):
    return datetime.fromisoformat(text[:19] + "+00:00").timestamp() + float(text[19:-1])


def read_log(folder):
    """Every file's rows in order, with utc as Unix seconds. Each must be in its own day's file."""
    rows = []
    for path in sorted(folder.glob("*.csv")):
        for row in csv.DictReader(path.read_text().splitlines()):
            assert list(row) == list(COLUMNS.names) and row["utc"][:10] in path.name
            row.update(utc=unix(row["utc"]), rf_hz=row["rf_hz"] or "nan",
                       residual_hz=row["residual_hz"] or "nan")
            rows.append(tuple(row.values()))
    return np.array(rows, COLUMNS)


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.2)
