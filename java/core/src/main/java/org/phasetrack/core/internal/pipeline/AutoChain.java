package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.output.KnotWriter;
import org.phasetrack.core.internal.reduce.FrontEnd;
import org.phasetrack.core.internal.reduce.Guide;
import org.phasetrack.core.internal.reduce.SpanFilter;

/**
 * The stages of {@code bandwidth=auto}. A {@link FrontEnd} takes out the guide, and lowers the rate
 * if there is a span. A {@link LineKeeper} finds a line and follows it. At fixed samples, the track
 * so far is read off as knots, and a {@link KnotWriter} writes them at the one latency.
 */
final class AutoChain implements Chain {
  /** The track is read off this often in a pace, which takes 6% from the time to look ahead. */
  private static final double READINGS = 16;

  /** The noise bandwidth of a span's filter at a fixed bandwidth, which the SNR is given for. */
  private static final double SPAN_NOISE = 1.25;

  private final double latency;
  private final long interval;
  private final int decimation;
  private final boolean filtered;
  private final double period;
  private final double noiseWidth;

  /** The input sample that the keeper's sample 0 describes. */
  private final double origin;

  private final Guide guide;
  private final TrackSink writer;
  private final FrontEnd front;
  private final LineKeeper keeper;
  private final float[] interleaved = new float[2 * Planar.BATCH];
  private KnotWriter knots;
  private Follower writing;
  private long position;
  private long nextReading;
  private double center;
  private int exponent;

  AutoChain(Plan plan, Guide guide, TrackSink writer) {
    this.guide = guide;
    this.writer = writer;
    AutoPlan auto = plan.structure().auto();
    SpanFilter span = plan.span();
    double width = plan.place().span() / plan.structure().sampleRate();
    latency = auto.latency();
    interval = (long) Math.ceil(auto.pace() / READINGS);
    decimation = span.decimation();
    filtered = span.filters();
    period = plan.tuning().beyondNyquist() ? 0 : 1;
    noiseWidth = width == 0 ? 1 : Math.min(1, SPAN_NOISE * width);
    origin = decimation - 1 - span.delay();
    front = new FrontEnd(span, plan.place().center() / plan.structure().sampleRate(), guide, 1);
    keeper =
        new LineKeeper(
            auto,
            auto.pace() / decimation,
            width == 0 ? Double.POSITIVE_INFINITY : width / 2 * decimation,
            f -> span.gain(f / decimation));
    exponent = auto.exponents().get(0);
  }

  /**
   * The bandwidth in use for the latest output, in cycles per sample; 0 until there has been a
   * signal.
   */
  double bandwidth() {
    return knots.bandwidth();
  }

  /** The exponent of the latest line that was followed. */
  int exponent() {
    return exponent;
  }

  @Override
  public double delay(int order) {
    return latency;
  }

  @Override
  public double carrierLag() {
    return 0;
  }

  @Override
  public void restart(long sample, Polynomial expected, boolean phaseKnown) {
    position = 0;
    nextReading = 0;
    front.reset(sample);
    keeper.reset(expected == null ? Double.NaN : expected.c1 * decimation);
    knots = new KnotWriter(writer, latency, noiseWidth);
    if (expected != null) {
      knots.hold(expected);
      knots.setCarrier(new Polynomial().set(expected).truncate(1));
    }
    setCenter(center, center);
  }

  @Override
  public long capacity() {
    long untilReading = position == nextReading ? interval : nextReading - position;
    return isDirect() ? untilReading : Math.min(untilReading, front.capacity());
  }

  @Override
  public void process(float[] iq, int offset, int count) {
    if (position == nextReading) {
      read();
    }
    if (isDirect()) {
      keeper.process(iq, offset, count);
      front.skip(count);
    } else {
      int length = front.process(iq, offset, count);
      front.output().join(length, interleaved, 0);
      keeper.process(interleaved, 0, length);
    }
    knots.write(count);
    position += count;
  }

  @Override
  public boolean locked() {
    return keeper.follower() != null && keeper.follower().isPresent();
  }

  @Override
  public Polynomial expected() {
    return keeper
        .follower()
        .expected(((double) position - origin) / decimation, new Polynomial())
        .stretch(1.0 / decimation);
  }

  @Override
  public void setCenter(double ofBand, double ofRange) {
    center = ofBand;
    keeper.setCenter(ofBand * decimation, -Guide.turns(guide.frequency(position)) * decimation);
    if (knots != null) {
      knots.wrapFrequency(period, ofBand);
    }
  }

  /** The follower sees any step in the phase for itself. */
  @Override
  public void stepped() {}

  private boolean isDirect() {
    return !filtered && guide.frequency(position) == 0 && guide.phase(position, position) == 0;
  }

  /** Gives the writer a follower's knots, in place of any from another since its line began. */
  private void write(Follower follower, double until) {
    if (!follower.equals(writing)) {
      knots.endAt(origin + follower.onset() * decimation);
      writing = follower;
      exponent = follower.exponent();
    }
    follower.writeKnots(until, knot -> knots.add(knot.rescaled(origin, decimation, 1)));
  }

  /** Gives the writer the knots for every output until the next reading. */
  private void read() {
    nextReading += interval;
    keeper.review();
    keeper.takeRetired(retired -> write(retired, retired.end()));
    double until = (double) nextReading - latency + 1;
    Follower follower = keeper.follower();
    if (follower == null) {
      knots.add(Knot.absent(until));
      return;
    }
    write(follower, (until - origin) / decimation);

    knots.setCarrier(expected());
  }
}
