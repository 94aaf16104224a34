package org.phasetrack.core;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.text.Quantity;

/** The streams that a tracker can write, in the order of the blocks' ports. */
public enum Output {
  /** float32 Hz, including {@code center}. */
  FREQUENCY(Column.FREQUENCY),
  /** Unwrapped, once the signal is mixed down by {@code center}, in the {@link PhaseFormat}. */
  PHASE(Column.PHASE),
  /** float32 Hz/s. */
  RATE(Column.RATE),
  /** float32 dB: signal power over the total noise power in the tracked band. */
  SNR(Column.SNR),
  /** One byte: 1 while locked, else 0. */
  LOCK(Column.LOCK),
  /**
   * Complex float32: the input with the carrier removed. It has no delay, unless {@code decimation}
   * filters it.
   */
  BASEBAND(Column.BASEBAND),
  /** One byte: 1 while the frequency is worth using, which it is through fades and keying too. */
  PRESENT(Column.PRESENT),
  /** float32 Hz: one standard deviation of the frequency, noise and lag together. */
  FREQUENCY_ERROR(Column.FREQUENCY_ERROR),
  /** float32 dB-Hz: the carrier's power over the density of the noise beside it. */
  CN0(Column.CN0),
  /** float32, a whole number: the track's, from 1 and never given to another; 0 unless present. */
  CARRIER(Column.CARRIER);

  private final Column column;

  Output(Column column) {
    this.column = column;
  }

  /**
   * Finds an output by its {@link #key}.
   *
   * @throws SettingException if there is none, listing those there are
   */
  public static Output named(String key) {
    for (Output output : values()) {
      if (output.key().equals(key)) {
        return output;
      }
    }
    throw new SettingException(
        "There is no output "
            + Quantity.quote(key)
            + ". The outputs are: "
            + Arrays.stream(values()).map(Output::key).collect(Collectors.joining(", "))
            + ".");
  }

  /** Returns the name in lower case. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  Column column() {
    return column;
  }

  /** Returns the bytes in one item, for each slot. */
  public int itemSize(PhaseFormat format) {
    return switch (column.type()) {
      case REAL -> 4;
      case FLAG -> 1;
      case COMPLEX -> 8;
      case PHASE ->
          switch (format) {
            case FLOAT32 -> 4;
            case FLOAT64 -> 8;
            case CYCLES -> 12;
          };
    };
  }

  /** Throws a {@link SettingException} if {@code pre_differences} has taken this output away. */
  public void checkAvailable(Settings settings) {
    int most = column.mostPreDifferences();
    if (settings.preDifferences() > most) {
      throw new SettingException(
          "pre_differences is "
              + settings.preDifferences()
              + ", which leaves no "
              + key()
              + " output. Turn that output off, or lower pre_differences to "
              + most
              + ".");
    }
  }
}
