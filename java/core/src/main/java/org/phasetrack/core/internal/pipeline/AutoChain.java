package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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
 * if there is a span. A {@link Keeper} finds lines and follows them. At fixed samples, each track
 * so far is read off as knots, and a {@link KnotWriter} writes them at the one latency.
 */
final class AutoChain implements Chain {
  /** The track is read off this often in a pace, which takes 6% from the time to look ahead. */
  private static final double READINGS = 16;

  /**
   * In a crowd, only one reading in so many makes knots. Looking back over the latency is dear, and
   * this takes at most a quarter from the time to look ahead.
   */
  private static final int CROWD_STRIDE = 4;

  /** The noise bandwidth of a span's filter at a fixed bandwidth, which the SNR is given for. */
  private static final double SPAN_NOISE = 1.25;

  /** One slot's way from its followers to its writer. */
  private final class Lane {
    private final TrackSink sink;
    private KnotWriter knots;
    private Follower writing;
    private int exponent;

    Lane(TrackSink sink, int exponent) {
      this.sink = sink;
      this.exponent = exponent;
    }

    /** Gives the writer a follower's knots, in place of any from another since its line began. */
    void write(Keeper.Held held, double until) {
      Follower follower = held.follower();
      if (!follower.equals(writing)) {
        knots.endAt(origin + follower.onset() * decimation, held.number());
        writing = follower;
        exponent = follower.exponent();
      }
      follower.writeKnots(until, knot -> knots.add(knot.rescaled(origin, decimation, 1)));
    }
  }

  private final double latency;
  private final long interval;

  /** The samples from one reading that makes knots to the next. */
  private final long stride;

  private final int decimation;
  private final boolean filtered;
  private final double period;
  private final double noiseWidth;

  /** The input sample that the keeper's sample 0 describes. */
  private final double origin;

  private final Guide guide;
  private final Lane[] lanes;
  private final FrontEnd front;
  private final Keeper keeper;
  private final float[] interleaved = new float[2 * Planar.BATCH];
  private long position;
  private long nextReading;
  private double center;

  AutoChain(Plan plan, Guide guide, List<? extends TrackSink> writers, CarrierNumbers numbers) {
    this.guide = guide;
    AutoPlan auto = plan.structure().auto();
    SpanFilter span = plan.span();
    double width = plan.place().span() / plan.structure().sampleRate();
    latency = auto.latency();
    interval = (long) Math.ceil(auto.pace() / READINGS);
    stride = interval * (auto.isCrowd() ? CROWD_STRIDE : 1);
    decimation = span.decimation();
    filtered = span.filters();
    period = plan.tuning().beyondNyquist() ? 0 : 1;
    noiseWidth = width == 0 ? 1 : Math.min(1, SPAN_NOISE * width);
    origin = decimation - 1 - span.delay();
    front = new FrontEnd(span, plan.place().center() / plan.structure().sampleRate(), guide, 1);
    double pace = auto.pace() / decimation;
    double halfSpan = width == 0 ? Double.POSITIVE_INFINITY : width / 2 * decimation;
    DoubleUnaryOperator shape = f -> span.gain(f / decimation);
    keeper =
        auto.isCrowd()
            ? new CrowdKeeper(auto, decimation, halfSpan, shape, numbers)
            : new LineKeeper(auto, pace, halfSpan, shape, numbers);
    lanes =
        writers.stream().map(sink -> new Lane(sink, auto.exponents().get(0))).toArray(Lane[]::new);
  }

  /**
   * The bandwidth in use for the latest output, in cycles per sample; 0 until there has been a
   * signal.
   */
  double bandwidth(int slot) {
    return lanes[slot].knots.bandwidth();
  }

  /** The exponent of the latest line that was followed. */
  int exponent(int slot) {
    return lanes[slot].exponent;
  }

  /** Returns the carriers that are held, with their frequencies at the next sample. */
  List<Known> known() {
    List<Known> known = new ArrayList<>();
    for (int slot = 0; slot < lanes.length; slot++) {
      Keeper.Held held = keeper.held(slot);
      if (held != null) {
        Polynomial track = expected(held.follower());
        known.add(new Known(slot, held.number(), track.c1, 2 * track.c2, keeper.isChosen(slot)));
      }
    }
    return known;
  }

  /** Just after a restart, says which carriers were held before it. */
  void recall(List<Known> known) {
    keeper.recall(known.stream().map(each -> each.decimated(decimation)).toList());
  }

  /** Takes the line within a margin of a frequency, which is less the guide. */
  void choose(double frequency, double margin) {
    keeper.choose(frequency * decimation, margin * decimation);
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
    for (Lane lane : lanes) {
      lane.knots = new KnotWriter(lane.sink, latency, noiseWidth);
    }
    if (expected != null) {
      lanes[0].knots.hold(expected);
      lanes[0].knots.setCarrier(new Polynomial().set(expected).truncate(1));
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
    for (Lane lane : lanes) {
      lane.knots.write(count);
    }
    position += count;
  }

  @Override
  public boolean locked() {
    return keeper.held(0) != null && keeper.held(0).follower().isPresent();
  }

  @Override
  public Polynomial expected() {
    return expected(keeper.held(0).follower());
  }

  @Override
  public void setCenter(double ofBand, double ofRange) {
    center = ofBand;
    keeper.setCenter(ofBand * decimation, -Guide.turns(guide.frequency(position)) * decimation);
    for (Lane lane : lanes) {
      if (lane.knots != null) {
        lane.knots.wrapFrequency(period, ofBand);
      }
    }
  }

  /** The follower sees any step in the phase for itself. */
  @Override
  public void stepped() {}

  private boolean isDirect() {
    return !filtered && guide.frequency(position) == 0 && guide.phase(position, position) == 0;
  }

  /** Returns the phase that a follower expects from the next input sample. */
  private Polynomial expected(Follower follower) {
    return follower
        .expected(((double) position - origin) / decimation, new Polynomial())
        .stretch(1.0 / decimation);
  }

  private void read() {
    nextReading += interval;
    keeper.review();
    for (int slot = 0; slot < lanes.length; slot++) {
      if (position % stride == 0) {
        makeKnots(slot, (double) (position + stride) - latency + 1);
      }
      if (keeper.held(slot) != null) {
        lanes[slot].knots.setCarrier(expected(keeper.held(slot).follower()));
      }
    }
  }

  /** Gives a slot's writer the knots for every output that describes an instant before one. */
  private void makeKnots(int slot, double until) {
    Lane lane = lanes[slot];
    keeper.takeRetired(slot, retired -> lane.write(retired, retired.follower().end()));
    if (keeper.held(slot) == null) {
      lane.knots.add(Knot.absent(until));
    } else {
      lane.write(keeper.held(slot), (until - origin) / decimation);
    }
  }
}
