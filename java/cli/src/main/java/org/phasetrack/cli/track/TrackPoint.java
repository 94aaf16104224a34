package org.phasetrack.recordings;

import java.util.List;

/**
 * One row of a track, in the units of {@link #COLUMNS}.
 *
 * @param time the instant that the row describes, with the tracker's delay taken out
 * @param phase NaN if the settings give none
 */
public record TrackPoint(
    double time, double frequency, double phase, double rate, float snr, boolean locked) {
  /** The columns' names, in every format. */
  static final List<String> COLUMNS =
      List.of("time_s", "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked");
}
