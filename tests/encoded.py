"""Writes FLAC, Ogg Vorbis and Digital RF with other people's encoders.

Run it with a folder to remake the small files that java/recordings' tests damage.
"""

import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np

EPOCH = 1_700_000_000


def pcm(codes, width):
    """Returns integers as little-endian bytes of a width."""
    return codes.astype("<i4").reshape(-1, 1).view("u1")[:, :width].tobytes()


def flac(path, codes, rate, *options, bits=16):
    """Takes integers, a column for each channel."""
    subprocess.run(["flac", "--silent", "--force", "--force-raw-format", "--endian=little",
                    "--sign=signed", f"--channels={codes.shape[1]}", f"--bps={bits}",
                    f"--sample-rate={rate}", f"--input-size={codes.size * bits // 8}", "--lax",
                    *options, "-o", path, "-"], input=pcm(codes, bits // 8), check=True)
    return path


def vorbis(path, codes, rate, *options):
    subprocess.run(["oggenc", "--quiet", "--raw", f"--raw-chan={codes.shape[1]}", "--serial=1",
                    f"--raw-rate={rate}", *options, "-o", path, "-"], input=pcm(codes, 2),
                   check=True)
    return path


def digital_rf(folder, rate, seconds, files, tunings=None, continuous=False, **storage):
    """Takes each file's rows, with its index as pairs of a sample since EPOCH and a row."""
    (folder / "hour").mkdir(parents=True)
    with h5py.File(folder / "drf_properties.h5", "w") as file:
        file.attrs.update(sample_rate_numerator=np.uint64(3 * rate),
                          sample_rate_denominator=np.uint64(3),
                          file_cadence_millisecs=np.uint64(1000 * seconds),
                          is_continuous=np.int32(continuous))
    for rows, index in files:
        start = EPOCH + index[0][0] // (rate * seconds) * seconds
        with h5py.File(folder / f"hour/rf@{start}.000.h5", "w") as file:
            file.create_dataset("rf_data", data=rows, **storage)
            file.create_dataset("rf_data_index", chunks=(4, 2), maxshape=(None, 2),
                                data=(np.array(index) + [EPOCH * rate, 0]).astype("u8"))
    if tunings:
        (folder / "metadata/hour").mkdir(parents=True)
        with h5py.File(folder / f"metadata/hour/metadata@{EPOCH}.h5", "w") as file:
            for sample, frequencies in tunings.items():
                file[f"{EPOCH * rate + sample}/center_frequencies"] = frequencies
    return folder


def pairs(real, imaginary, kind="<i2"):
    """Returns complex integers as Digital RF stores them."""
    return np.rec.fromarrays([real, imaginary], dtype=[("r", kind), ("i", kind)])


def small_files(folder):
    """Sample n of the FLAC is n mod 1000, and of the Digital RF is n - jn."""
    n = np.arange(4000)[:, None]
    flac(folder / "ramp.flac", n % 1000, 8000, "--blocksize=256", "--no-padding")
    vorbis(folder / "tone.ogg", 8000 * np.sin(0.3 * np.arange(200_000))[:, None], 8000, "-q", "-1")
    digital_rf(folder / "channel", 100, 1,
               [(pairs(n[k:k + 100], -n[k:k + 100]), [(k, 0)]) for k in (0, 100)],
               tunings={0: [10.0]}, chunks=(40, 1), compression="gzip")


if __name__ == "__main__":
    small_files(Path(sys.argv[1]))
