package org.phasetrack.stream;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** Compares how a carrier moves with how its guide does, to catch a wrong sign or unit. */
public final class GuideCheck {
  /** A slope from fewer steps than this has no error bar to speak of. */
  static final int LEAST_STEPS = 10;

  /**
   * The slope must be so many of its error bars from 1, as the steps' errors are not independent.
   */
  private static final double SURE = 10;

  /** A table from stale elements stays within this share of the true slope. It is a choice. */
  private static final double TOLERANCE = 0.25;

  private long lastCarrier;
  private double lastGuide;
  private double lastFrequency;
  private long steps;
  private double guideSquares;
  private double products;
  private double frequencySquares;

  /** Takes a carrier's number, or 0 if none is present, and its frequency and the guide's in Hz. */
  public void add(long carrier, double frequency, double guide) {
    if (carrier != 0 && carrier == lastCarrier) {
      steps++;
      guideSquares += (guide - lastGuide) * (guide - lastGuide);
      products += (guide - lastGuide) * (frequency - lastFrequency);
      frequencySquares += (frequency - lastFrequency) * (frequency - lastFrequency);
    }
    lastCarrier = carrier;
    lastGuide = guide;
    lastFrequency = frequency;
  }

  /** Returns whether a carrier has been followed for long enough to judge by. */
  public boolean hasSeenEnough() {
    return steps >= LEAST_STEPS;
  }

  /** Returns what seems wrong, if the carrier surely does not move as the guide does. */
  public Optional<String> verdict() {
    double slope = products / guideSquares;
    double error =
        Math.sqrt(
            Math.max(0, frequencySquares - slope * products) / (double) (steps - 1) / guideSquares);
    if (!hasSeenEnough() || !(Math.abs(slope - 1) > Math.max(TOLERANCE, SURE * error))) {
      return Optional.empty();
    }
    if (Math.abs(slope + 1) < TOLERANCE) {
      return Optional.of(
          "The carrier moves against the guide, whose sign seems wrong. It must be that of the received shift. If it is, I and Q may be swapped.");
    }
    if (Math.abs(slope) < TOLERANCE) {
      return Optional.of(
          "The line that is tracked hardly moves with the guide. It may be a spur, which center and span would shut out, or the Doppler shift may be out already.");
    }
    return Optional.of(
        ("The carrier moves "
                + new BigDecimal(slope, new MathContext(3)).toPlainString()
                + " times as fast as the guide.")
            + " Check that the guide's unit is Hz, and that it is for this frequency and time.");
  }

  /** Returns what to say when no carrier has been found with a table. */
  public static String nothingFound(DopplerFile file) {
    return "No carrier has been held with the guide."
        + (file.doubt().isEmpty() ? " Check its times, its sign and its unit." : file.doubt());
  }
}
