package org.phasetrack.core;

/** How the blocks and the bridge write unwrapped phase. */
public enum PhaseFormat {
  /** Radians, 4 bytes. */
  FLOAT32,
  /** Radians, 8 bytes. */
  FLOAT64,
  /** 12 bytes: int64 turns, then float32 radians in [0, 2 pi). */
  CYCLES
}
