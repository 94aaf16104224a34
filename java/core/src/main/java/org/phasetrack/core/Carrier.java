package org.phasetrack.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.measure.Census;
import org.phasetrack.core.internal.measure.Interval;
import org.phasetrack.core.internal.measure.KnotTrack;
import org.phasetrack.core.internal.reduce.DopplerGuide;

/**
 * One line of a {@link Measurement}, which can be read at any time with no delay. Times are seconds
 * from the first sample. It is immutable.
 */
public final class Carrier {
  /**
   * A carrier at one instant. Each value is as the tracker's output of that name.
   *
   * @param phase in radians, once the signal is mixed down by {@code center}
   * @param snr in dB, against the noise in the span, or else in the whole band
   * @param segment goes up by one at every slip; phases may be subtracted only while locked in one
   * @param bandwidth that of the smoothing in use, in Hz
   */
  public record Reading(
      double time,
      double frequency,
      double phase,
      double rate,
      double snr,
      boolean locked,
      boolean present,
      double frequencyError,
      double cn0,
      int segment,
      double bandwidth) {}

  /** The evenly spaced times at which it is read for its summary. */
  private static final int GLANCES = 1024;

  /** The range of the SNR, in dB, as the tracker has it. */
  private static final double LEAST_SNR = -100;

  private static final double GREATEST_SNR = 150;

  private final KnotTrack track;
  private final int exponent;
  private final double power;
  private final double sampleRate;
  private final double center;
  private final double removed;

  /** Null unless a Doppler table was taken out. */
  private final DopplerTable guide;

  private final double noiseWidth;
  private final List<Reading> glances;
  private final int number;
  private final String note;

  /** Takes the frequency that the track is less, and the width of the noise, both in Hz. */
  Carrier(
      Census.Entry entry,
      Settings settings,
      DopplerTable guide,
      double removed,
      double noiseWidth) {
    this.guide = guide;
    track = entry.track();
    exponent = entry.exponent();
    power = entry.power();
    sampleRate = settings.sampleRate();
    center = settings.center();
    this.removed = removed;
    this.noiseWidth = noiseWidth;
    number = 0;
    note = null;
    glances =
        IntStream.range(0, GLANCES)
            .mapToObj(i -> at(start() + (end() - start()) * (i + 0.5) / GLANCES))
            .toList();
  }

  /** Gives a carrier its number, and a note unless that is null. */
  Carrier(Carrier other, int number, String note) {
    track = other.track;
    exponent = other.exponent;
    power = other.power;
    sampleRate = other.sampleRate;
    center = other.center;
    removed = other.removed;
    guide = other.guide;
    noiseWidth = other.noiseWidth;
    glances = other.glances;
    this.number = number;
    this.note = note;
  }

  /** Returns its place among the measurement's carriers, from 1 for the strongest. */
  public int number() {
    return number;
  }

  /** Returns the first time at which it is present. */
  public double start() {
    return track.extent().start() / sampleRate;
  }

  /** Returns the last. */
  public double end() {
    return track.extent().end() / sampleRate;
  }

  /** Returns its mean frequency while it is present, in Hz. */
  public double frequency() {
    return mean(Reading::frequency);
  }

  /** Returns the slope of the straight line that fits its frequency best, in Hz/s. */
  public double drift() {
    double time = mean(Reading::time);
    double frequency = frequency();
    double spread = mean(r -> (r.time() - time) * (r.time() - time));
    return spread == 0 ? 0 : mean(r -> (r.time() - time) * (r.frequency() - frequency)) / spread;
  }

  /** Returns its median carrier-to-noise density, in dB-Hz. */
  public double cn0() {
    return median(Reading::cn0);
  }

  /** Returns the median of its error bar, in Hz. */
  public double precision() {
    return median(Reading::frequencyError);
  }

  /** Returns the share of the time for which it is present that it is also locked. */
  public double lockedShare() {
    return mean(reading -> reading.locked() ? 1 : 0);
  }

  /** Returns the exponent that showed it: 1 for a plain carrier, 2 for BPSK or 4 for QPSK. */
  public int exponent() {
    return exponent;
  }

  /** Returns a few words if it looks like the 0 Hz spike, an image, a harmonic or PSK. */
  public Optional<String> note() {
    return Optional.ofNullable(note);
  }

  /** Returns a time between readings, in seconds, that loses little of what was measured. */
  public double interval() {
    Interval extent = track.extent();
    double[] bandwidths =
        track.knots().stream()
            .filter(Knot::present)
            .mapToDouble(Knot::bandwidth)
            .sorted()
            .toArray();
    double samples = 0.25 / bandwidths[bandwidths.length * 3 / 4];
    return Math.max(1, Math.min(samples, extent.length() / 100)) / sampleRate;
  }

  /** Reads it at a time. Where it is not present, the frequency stays as it last was. */
  public Reading at(double seconds) {
    double sample = seconds * sampleRate;
    Interval extent = track.extent();
    // A time that was worked out from start() or end() must not fall outside by its rounding.
    double inside = Math.max(extent.start(), Math.min(extent.end(), sample));
    Knot knot = track.at(Math.abs(inside - sample) <= 4 * Math.ulp(sample) ? inside : sample);
    double turns = (double) knot.turns() + knot.phase() + (removed - center) * seconds;
    double cn0 = 10 * Math.log10(sampleRate / knot.density());
    double snr = Math.max(LEAST_SNR, Math.min(GREATEST_SNR, cn0 - 10 * Math.log10(noiseWidth)));
    double frequency =
        center + Turns.wrap(removed - center + knot.frequency() * sampleRate, sampleRate);
    return new Reading(
        seconds,
        guide == null
            ? frequency
            : DopplerGuide.whole(frequency, guide.frequency(seconds), sampleRate),
        turns * Turns.RADIANS + (guide == null ? 0 : guide.phase(seconds)),
        knot.rate() * sampleRate * sampleRate + (guide == null ? 0 : guide.rate(seconds)),
        knot.present() ? snr : LEAST_SNR,
        knot.locked(),
        knot.present(),
        knot.present() ? knot.error() * sampleRate : sampleRate,
        knot.present() ? snr + 10 * Math.log10(noiseWidth) : LEAST_SNR,
        track.segment(sample),
        knot.bandwidth() * sampleRate);
  }

  /** Its mean power, in the units of the samples. */
  double power() {
    return power;
  }

  /** Returns readings at evenly spaced times, where it is present. */
  List<Reading> glances() {
    List<Reading> present = glances.stream().filter(Reading::present).toList();
    return present.isEmpty() ? List.of(at(start())) : present;
  }

  private double mean(ToDoubleFunction<Reading> value) {
    return glances().stream().mapToDouble(value).average().orElseThrow();
  }

  private double median(ToDoubleFunction<Reading> value) {
    double[] values = glances().stream().mapToDouble(value).toArray();
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
