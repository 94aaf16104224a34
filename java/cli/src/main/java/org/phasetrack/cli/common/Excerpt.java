package org.phasetrack.cli.common;

import static org.phasetrack.core.internal.text.Quantity.format;

import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.read.Recording;
import picocli.CommandLine.Option;

/** The part of a recording that a command reads. Each method takes the sample rate in Hz. */
public final class Excerpt {
  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "Where to start: seconds, or like 20ms or 4096samples.")
  private String start = "0";

  @Option(names = "--duration", paramLabel = "TIME", description = "How much to read.")
  private String duration;

  /** Returns the index of the first sample. */
  public long first(double rate) {
    return Amounts.samples("--start", start, rate, 0);
  }

  /** Returns the index after the last sample that is asked for, which may be past the end. */
  public long end(double rate) {
    return duration == null
        ? Long.MAX_VALUE
        : first(rate) + Amounts.samples("--duration", duration, rate, 1);
  }

  /** Returns how many samples will be read, or -1 if that is not known. */
  public long expected(Recording recording, double rate) {
    if (recording.length() >= 0) {
      return Math.max(0, Math.min(end(rate), recording.length()) - first(rate));
    }
    return duration == null ? -1 : end(rate) - first(rate);
  }

  /** Words the failure of a read that reached some index and gave no samples. */
  public SettingException empty(long reached, double rate) {
    return new SettingException(
        "There are no samples at --start "
            + start.strip()
            + (reached <= first(rate)
                ? ": the recording ends at " + format(reached / rate) + " s."
                : "."));
  }
}
