package org.phasetrack.stream;

import java.util.function.Consumer;
import org.phasetrack.core.RateTags;

/**
 * Reads a radio's tags: what the sample rate is, when it was retuned, and when samples were lost.
 *
 * <p>Give it the tags of one sample in the order {@link #retune}, {@link #lost}, {@link #rate},
 * leaving out any that is absent, and then ask {@link #overflowed}.
 */
public final class RadioTags {
  /** With no change of rate, a stamp that is nearer to another sample belongs to that one. */
  private static final double HALF_SAMPLE = 0.5;

  /**
   * What unseen decimators may add, in samples. Each rounds a tag's place by under one of its own
   * outputs and at least halves the rate, so together they stay below 1 + 1/2 + 1/4 + ...
   */
  private static final double UNSEEN_ROUNDING = 2;

  /** A stamp in whole nanoseconds, as SoapySDR's are, is out by this many samples at 50 MS/s. */
  private static final double STAMP_STEP = 0.05;

  /** A clock that jumps from zero by more than a year, in seconds, has been set to the date. */
  private static final double YEAR = 365 * 86400;

  /** The relative error of a rate that a recorder's own stamps imply, which are doubles. */
  private static final double RECORDERS_ROUNDING = 1e-9;

  private static final Stamp ZERO = new Stamp(0, 0);

  private Upstream upstream;
  private final RadioRate rates;
  private final SampleClock clock = new SampleClock();
  private double tuning = Double.NaN;

  /** Whether a recording's stamps have so far all come from its recorder, which starts at zero. */
  private boolean recordersClock;

  /** Whether a recording's stamps began at zero, even if its recorder was given a tuning. */
  private boolean fromZero;

  /** Whether a stamp has fallen between two samples, which shows a decimator. */
  private boolean sawRounding;

  private double recordersRate = Double.NaN;
  private boolean repeatedRate;
  private boolean repeatedTuning;
  private boolean stamped;

  /** {@code warnings} hears of any doubt about the rate, once. */
  public RadioTags(Upstream upstream, Consumer<String> warnings) {
    this.upstream = upstream;
    rates = new RadioRate(upstream, warnings);
  }

  /** Takes the way from the radio as it is now, since a running block can change its ratio. */
  void upstream(Upstream now) {
    upstream = now;
    rates.upstream(now);
  }

  /** Takes {@code rx_freq}, and returns how much higher the radio is now tuned: usually 0. */
  public double retune(double hertz) {
    if (recordersClock && Double.isNaN(tuning)) {
      // The radio's first tags have come, some samples into the recording.
      forgetTime();
    }
    repeatedTuning = hertz == tuning;
    double step = Double.isNaN(tuning) ? 0 : hertz - tuning;
    tuning = hertz;
    return step;
  }

  /** Says that the radio has been tuned higher with no tag, so that its next tag is no step. */
  void retuned(double step) {
    tuning += step;
  }

  /**
   * Takes {@code rx_time}, and returns the seconds lost before its sample: exactly 0 if none were,
   * and negative if the time went back.
   *
   * @param position the sample's index, counting only those that arrived
   * @param sampleRate the sample rate up to that sample
   */
  public double lost(Stamp stamp, long position, double sampleRate) {
    double stated = rates.tagged() * upstream.ratio();
    boolean corrected = !upstream.measured() && Ratios.agree(sampleRate, stated, Ratios.SAME_RATE);
    double rate = corrected ? SampleClock.countingRate(stated, sampleRate) : sampleRate;
    stamped = true;
    double implied = clock.impliedRate(stamp, position);
    if (Double.isNaN(implied)) {
      fromZero = upstream.origin() == Upstream.Origin.RECORDING && stamp.since(ZERO) == 0;
      recordersClock = fromZero && Double.isNaN(tuning);
    } else if (fromZero && stamp.since(ZERO) > YEAR) {
      forgetTime();
    } else if (isMiscounted(implied, rate)) {
      clock.takeSecondHand(stamp, position);
      recordersRate = implied;
      return 0;
    } else if (Double.isFinite(implied)) {
      recordersClock &= Ratios.agree(implied, rate, Ratios.NOMINAL);
    }
    double drift = isExact() ? 0 : Ratios.NOMINAL * (double) clock.samplesSinceStamp(position);
    double known = Math.max(HALF_SAMPLE, upstream.rounding()) + drift;
    double unseen = upstream.isOpen() ? UNSEEN_ROUNDING * Math.max(1, rates.ratio()) : 0;
    double seconds = clock.excess(stamp, position, rate, (known + unseen) / rate);
    return isLoss(Math.abs(seconds * rate), known, unseen) ? seconds : 0;
  }

  /**
   * Takes {@code rx_rate}, and returns the sample rate at our input from its sample on.
   *
   * @param current the rate so far, or NaN if there is none
   */
  public double rate(double tagged, double current, RateTags policy) {
    repeatedRate = tagged == rates.tagged();
    double next = rates.take(tagged, current, policy);
    if (next != current && !stamped) {
      forgetTime();
    }
    return next;
  }

  /**
   * Ends one sample's tags, and returns whether they were those of an overflow that no stamp
   * measures. A radio with no clock shows one only by repeating both its rate and its tuning.
   */
  public boolean overflowed() {
    boolean overflowed = repeatedRate && repeatedTuning && !stamped;
    repeatedRate = false;
    repeatedTuning = false;
    stamped = false;
    if (overflowed) {
      forgetTime();
    }
    return overflowed;
  }

  /** Returns the rate at which a recorder has counted its stamps, if not ours; else NaN. */
  public double recordersRate() {
    return recordersRate;
  }

  /** Says that an unknown number of samples was lost, so that the next stamp starts the clock. */
  public void forgetTime() {
    clock.forget();
    recordersClock = false;
    fromZero = false;
  }

  /**
   * Returns whether a recorder made a stamp by counting samples at the wrong rate. File Meta Sink
   * counts at the radio's rate if it was not told of a decimator, and with no tags it scales its
   * clock by Relative Rate Change, but not the rate that it writes.
   */
  private boolean isMiscounted(double implied, double rate) {
    if (!upstream.isOpen() || Ratios.agree(implied, rate, Ratios.SAME_RATE)) {
      return false;
    }
    return Ratios.agree(implied, rates.tagged() * upstream.ratio(), Ratios.SAME_RATE)
        || (recordersClock && Ratios.isFraction(implied / rate, RECORDERS_ROUNDING));
  }

  private boolean isExact() {
    return !upstream.measured() && Ratios.isFraction(rates.ratio(), Ratios.EXACT);
  }

  /** Returns whether a stamp that is out by so many samples is more than rounding explains. */
  private boolean isLoss(double samples, double knownRounding, double unseenRounding) {
    if (samples > knownRounding + unseenRounding) {
      return true;
    }
    // A radio loses whole samples, while rounding leaves fractions of one.
    sawRounding |= Math.abs(samples - Math.rint(samples)) > STAMP_STEP;
    return samples > knownRounding && !sawRounding && rates.ratio() == 1;
  }
}
