package org.phasetrack.recordings.read;

import java.util.List;
import org.phasetrack.recordings.read.SigmfMetadata.Capture;
import org.phasetrack.stream.SampleClock;

/**
 * Finds the samples lost before each SigMF capture. {@code core:global_index} counts them exactly.
 * Without it they show in {@code core:datetime}, which is only as good as the recorder's clock.
 */
final class CaptureClock {
  /** Stamps in steps of this many seconds or more come from a computer, and not from the radio. */
  private static final double COMPUTERS_STEP = 1e-3;

  /** A computer's clock and a cheap radio's crystal may differ by 100 parts in a million. */
  private static final double COMPUTERS_DRIFT = 1e-4;

  /** A radio's own stamps drift only if its rate was rounded, as to a whole hertz near 1 MHz. */
  private static final double RADIOS_DRIFT = 1e-6;

  /** Buffers may delay a computer's stamp by this many seconds: rtl_sdr's holds 0.5 at 250 kHz. */
  private static final double MOST_JITTER = 0.5;

  /** Rounding moves two stamps apart by less than a whole step, so a whole step is a loss. */
  private static final double UNDER_A_STEP = 0.999;

  private final SampleClock clock = new SampleClock();
  private final double rate;

  /** The finest steps among the stamps, since a writer may drop or add trailing zeros. */
  private double written = 1;

  private double evident = 1;

  /** Samples cannot be gained, so a stamp that comes early shows how far the stamps wander. */
  private double jitter;

  /** The global index less the index in the dataset; null before the first capture. */
  private Long lead;

  /** The samples that global indices have shown to be lost, which stamps must not count again. */
  private long counted;

  private long lastStamped;

  /** {@code rate} is NaN if it is not known, and the stamps then show nothing. */
  CaptureClock(List<Capture> captures, double rate) {
    this.rate = rate;
    Capture before = null;
    for (Capture capture : captures) {
      Datetime time = capture.datetime();
      if (time == null) {
        continue;
      }
      written = Math.min(written, time.written());
      evident = Math.min(evident, time.evident());
      if (before != null) {
        double elapsed = time.stamp().since(before.datetime().stamp());
        double early = (double) (capture.start() - before.start()) / rate - elapsed;
        if (elapsed != 0 && early < MOST_JITTER) {
          jitter = Math.max(jitter, early);
        }
      }
      before = capture;
    }
  }

  /** Takes each capture in turn, and returns the samples lost before it. */
  long jump(Capture capture) {
    boolean indexed = capture.globalIndex() >= 0;
    long stated = capture.globalIndex() - capture.start();
    if (lead == null) {
      // A first capture with no global index is at its own index.
      lead = indexed ? stated : 0;
    }
    long byIndex = indexed ? stated - lead : 0;
    counted += byIndex;
    long byStamp = capture.datetime() == null ? 0 : jumpInTime(capture);
    long jump = indexed ? byIndex : byStamp;
    lead += jump;
    return jump;
  }

  private long jumpInTime(Capture capture) {
    long position = capture.start() + counted;
    double seconds = (double) (position - lastStamped) / rate;
    lastStamped = position;
    double drift = seconds * (evident >= COMPUTERS_STEP ? COMPUTERS_DRIFT : RADIOS_DRIFT);
    // The jitter is doubled, since a few stamps seldom show all of it.
    double error = Math.max(written, 0.5 / rate) + drift + 2 * jitter;
    double tolerance = Math.max(error, UNDER_A_STEP * evident);
    return Math.round(rate * clock.lost(capture.datetime().stamp(), position, rate, tolerance));
  }
}
