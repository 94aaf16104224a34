package org.phasetrack.cli.track;

import static org.phasetrack.cli.common.Digits.rough;
import static org.phasetrack.cli.common.Digits.rounded;

import java.util.Optional;
import org.phasetrack.cli.common.Trend;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * Looks at frames of a recording, ever further apart, to tell whether its signal is FSK or FM. So
 * it is if most frames with a signal {@link Swing} in phase alone, and no tracked line holds its
 * power.
 */
final class FskWatch {
  /** Noise gives a ratio of 1, and so does PSK. Shallow phase modulation reaches about 4. */
  private static final double LEAST_RATIO = 6;

  private static final int FEWEST_FRAMES = 3;

  /** The gap after a frame is the samples so far over this. */
  private static final int SPACING = 16;

  /** A tracked line within so many decibels of the signal's power is the signal. */
  private static final double WHOLE_SIGNAL_DB = 4;

  /** The suggested bandwidth is the signal's width over this, so as to average many symbols. */
  private static final double WIDTH_PER_BANDWIDTH = 200;

  private final double sampleRate;
  private final int size;
  private final Swing swing;
  private final float[] frame;
  private final Tally width = Tally.ofSizes();
  private final Tally cn0 = Tally.ofDecibels();
  private final Trend center = new Trend();
  private long position;
  private long frameStart;
  private int signals;
  private int swings;

  FskWatch(Settings settings, boolean complex) {
    sampleRate = settings.sampleRate();
    size = Fourier.size(settings.timescale() / 4, 256, 32768);
    frame = new float[2 * size];
    double middle = settings.span() == 0 ? 0 : settings.center() / sampleRate;
    double reach = settings.span() == 0 ? 0.5 : settings.span() / sampleRate / 2;
    // A real signal's offset lies in the first two bins.
    swing =
        complex
            ? new Swing(size, middle - reach, middle + reach)
            : new Swing(size, Math.max(2.0 / size, middle - reach), Math.min(0.5, middle + reach));
  }

  /** Takes samples that are real, or I and Q interleaved. */
  void samples(float[] values, int count, boolean real) {
    long end = position + count;
    for (long next = Math.max(position, frameStart);
        next < end;
        next = Math.max(next + 1, frameStart)) {
      int from = (int) (next - position);
      int to = (int) (next - frameStart);
      frame[2 * to] = values[real ? from : 2 * from];
      frame[2 * to + 1] = real ? 0 : values[2 * from + 1];
      if (to == size - 1) {
        swing.measure(frame).ifPresent(this::add);
        frameStart += Math.max(size, frameStart / SPACING);
      }
    }
    position = end;
  }

  /** Returns what to tell the user, if the signal is FSK or FM. */
  Optional<String> finding(Summary summary) {
    if (swings < FEWEST_FRAMES
        || 2 * swings <= signals
        || summary.cn0.median() > cn0.median() - WHOLE_SIGNAL_DB) {
      return Optional.empty();
    }
    double hertz = width.median();
    boolean tracked = summary.stretches.count() > 0;
    return Optional.of(
        ("The signal near " + rounded(center.mean(), hertz / 10) + " Hz looks like FSK or FM,")
            + (" about " + rough(hertz) + " Hz wide.")
            + (tracked ? " The tracked line holds only a part of its power." : "")
            + System.lineSeparator()
            + "Give --modulation fsk with a --bandwidth near the symbol rate,"
            + (" or of about " + rough(hertz / WIDTH_PER_BANDWIDTH) + " to follow its middle."));
  }

  private void add(Swing.Reading reading) {
    signals++;
    if (reading.ratio() > LEAST_RATIO) {
      center.add(swings++, reading.center() * sampleRate);
      width.add(reading.width() * sampleRate);
      cn0.add(10 * Math.log10(reading.cn0() * sampleRate));
    }
  }
}
