package org.phasetrack.core.internal.lock;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.design.ComplexValue;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Measures the error that a filter's frequency has from not keeping up, as the track passes through
 * to a sink.
 *
 * <p>The frequency is read at even steps. Its third difference is the error of predicting each
 * reading from the three before, and is 0 for any sweep that the filter follows exactly. What noise
 * adds to that is known from the filter's response. The excess is scaled to an error by the ratio
 * that the two would have if the frequency were a random walk.
 */
final class LagMeter implements TrackSink {
  /** The readings in a timescale. */
  private static final double READINGS = 3;

  /** The differences that are averaged. About half are independent, which gives 30% in power. */
  private static final double MEMORY = 48;

  /** Only what exceeds so many times the noise's share is lag, which allows for that 30%. */
  private static final double MARGIN = 1.3;

  /** A short timescale is read in fours, once in so many samples, so that it costs little. */
  private static final int LEAST_INTERVAL = 16;

  private static final int REST = 131;

  /** The response is integrated at so many points, up to so many bandwidths. */
  private static final int POINTS = 96;

  private static final double WIDEST = 12;

  private final TrackSink sink;
  private final int step;
  private final double period;
  private final double noiseGain;
  private final double lagGain;

  /** The latest reading, and its first and second differences. */
  private double last;

  private double first;
  private double second;
  private int readings;
  private int untilReading;
  private double count;
  private double meanSquare;
  private double meanDensity;

  /** Takes the distance between the frequency's aliases, or 0 if it is never wrapped. */
  LagMeter(FilterDesign estimator, double period, TrackSink sink) {
    this.sink = sink;
    this.period = period;
    step = (int) Math.max(1, Math.round(estimator.timescale() / READINGS));
    double width = Math.min(0.5, WIDEST / estimator.timescale()) / POINTS;
    double noise = 0;
    // Beyond the last point the filter passes nothing, and so misses all of a random walk.
    double missed = (1 / (POINTS * width) - 2) / width;
    double seen = 0;
    for (int i = 0; i < POINTS; i++) {
      double f = (i + 0.5) * width;
      double angle = Turns.RADIANS * f;
      // The frequency is a central difference, whose gain is sin(angle) / angle.
      ComplexValue response = estimator.frequencyResponse(f).times(Math.sin(angle) / angle);
      double late = angle * estimator.delay();
      double gain = response.norm() * Math.pow(2 * Math.sin(angle * step / 2), 6);
      noise += gain * f * f * width;
      seen += gain / (f * f);
      missed += response.minus(new ComplexValue(Math.cos(late), -Math.sin(late))).norm() / (f * f);
    }
    noiseGain = noise;
    lagGain = missed / seen;
  }

  /** Says that the next frequency does not follow from the last. */
  void restart() {
    readings = 0;
    untilReading = step;
  }

  /** Forgets the carrier. */
  void clear() {
    count = 0;
    meanSquare = 0;
    meanDensity = 0;
  }

  /** The mean square of the error, in cycles per sample. */
  double variance() {
    return lagGain * Math.max(0, meanSquare - MARGIN * noiseGain * meanDensity);
  }

  @Override
  public void write(Trajectory track, Quality quality, int from, int to) {
    int at = from + untilReading;
    for (; at < to; at += readings == 0 ? REST : step) {
      read(track.at(1, at), quality.density());
    }
    untilReading = at - to;
    sink.write(track, quality, from, to);
  }

  @Override
  public void mark(Event event) {
    sink.mark(event);
  }

  @Override
  public boolean wantsCarrier() {
    return sink.wantsCarrier();
  }

  private void read(double frequency, double density) {
    double nextFirst = Turns.wrap(frequency - last, period);
    double nextSecond = nextFirst - first;
    double third = nextSecond - second;
    last = frequency;
    first = nextFirst;
    second = nextSecond;
    if (readings < 3) {
      readings++;
      return;
    }
    count = Math.min(MEMORY, count + 1);
    meanSquare += (third * third - meanSquare) / count;
    meanDensity += (density - meanDensity) / count;
    readings = step < LEAST_INTERVAL ? 0 : readings;
  }
}
