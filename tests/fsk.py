"""Turns a frequency track into bits, and checks Wireless M-Bus frames."""

import numpy as np

MBUS_SYNC = "01010101010000111101"
THREE_OF_SIX = [22, 13, 14, 11, 28, 25, 26, 19, 44, 37, 38, 35, 52, 49, 50, 41]


def bit_middles(times, levels, period):
    """Follows the bit clock, which wanders, by the zero crossings within some 16 bits."""
    edges = np.flatnonzero(np.diff(levels > 0))
    crossings = (times[edges] + times[edges + 1]) / 2 / period
    grid = np.arange(times[0] / period, times[-1] / period)
    nearness = np.exp(-abs(grid[:, None] - crossings) / 16)
    clock = grid - np.unwrap(np.angle(nearness @ np.exp(2j * np.pi * crossings))) / (2 * np.pi)
    return period * np.interp(np.arange(np.floor(clock[0]), clock[-1]) + 0.5, clock, grid)


def slice_bits(times, levels, period):
    decisions = np.interp(bit_middles(times, levels, period), times, levels) > 0
    return "".join("01"[int(bit)] for bit in decisions)


def mbus_crc(block):
    crc = 0
    for byte in block:
        crc ^= byte << 8
        for _ in range(8):
            crc = (crc << 1) ^ (0x13D65 if crc & 0x8000 else 0)
    return crc ^ 0xFFFF


def mbus_crcs(bits):
    """Returns whether each block of a mode T frame passes its CRC."""
    chips = bits[bits.index(MBUS_SYNC) + len(MBUS_SYNC):]

    def read(start, count):
        codes = [int(chips[i:i + 6], 2) for i in range(12 * start, 12 * (start + count), 6)]
        return bytes.fromhex("".join(f"{THREE_OF_SIX.index(code):x}" for code in codes))

    results, start, left = [], 0, read(0, 1)[0] + 1
    while left:
        size = min(left, 16 if results else 10)
        block = read(start, size + 2)
        results.append(mbus_crc(block[:-2]) == int.from_bytes(block[-2:], "big"))
        start, left = start + size + 2, left - size
    return results
