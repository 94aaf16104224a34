package org.phasetrack.cli.stability;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.products.Point;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.core.DopplerTable;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Tracks a measured line again with one fixed filter, guided by its own track. A measurement
 * smooths as much as it can and as it sees fit, whereas this has a flat response and a known noise.
 */
final class Retracking {
  /** Lines further than half so many bandwidths away are shut out. */
  private static final double SPAN = 8;

  private final Line line;
  private final double step;
  private final Consumer<Point> sink;
  private final Tracker tracker;
  private final Outputs none = new Outputs();

  /** The seconds into the line's part at which the tracker starts. */
  private final double start;

  /** The count of the next step. */
  private long next;

  private Retracking(Line line, double bandwidth, double step, Consumer<Point> sink) {
    this.line = line;
    this.step = step;
    this.sink = sink;
    start = (double) (line.first() - line.part().origin()) / line.rate();
    tracker =
        new Tracker(
            Settings.builder()
                .sampleRate(line.rate())
                .bandwidth(bandwidth)
                .span(Math.min(line.rate(), SPAN * bandwidth))
                .exponent(line.carrier().exponent())
                .decimation(Integer.MAX_VALUE)
                .build());
    double[] seconds =
        DoubleStream.iterate(
                0, time -> start + time < line.carrier().end() + step, time -> time + step)
            .toArray();
    tracker.guide(
        DopplerTable.of(
            seconds,
            Arrays.stream(seconds)
                .map(time -> line.carrier().at(start + time).frequency())
                .toArray()));
  }

  /** Gives a sink a point every so many seconds. */
  static void run(Line line, double bandwidth, double step, Consumer<Point> sink) {
    Retracking run = new Retracking(line, bandwidth, step, sink);
    long from = line.first() - line.part().origin();
    long end = line.last() + 1 - line.part().origin();
    for (long stop : line.part().breaks()) {
      if (stop > from && stop < end) {
        line.part().read(from, stop, run::take);
        run.tracker.discontinuity();
        from = stop;
      }
    }
    line.part().read(from, end, run::take);
  }

  private void take(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      double due = (double) next * step * line.rate() + tracker.phaseDelay();
      int length =
          (int) Math.max(0, Math.min(count - done, Math.round(due) + 1 - tracker.position()));
      tracker.process(iq, offset + done, length, none, 0);
      done += length;
      if (tracker.position() > Math.round(due)) {
        emit(
            start + (double) next++ * step,
            (due - (double) (tracker.position() - 1)) / line.rate());
      }
    }
  }

  /** Takes the point's time, and the part of a sample by which that is after the tracker's. */
  private void emit(double time, double ahead) {
    Slot slot = tracker.slots().get(0);
    Reading measured = line.carrier().at(time);
    // A stronger line in the span may have taken the tracker.
    boolean own =
        measured.present() && Math.abs(slot.frequency() - measured.frequency()) < slot.bandwidth();
    sink.accept(
        line.point(
            line.corrected(
                new Reading(
                    time,
                    measured.frequency(),
                    slot.phase() + Turns.RADIANS * slot.frequency() * ahead,
                    measured.rate(),
                    measured.snr(),
                    slot.locked() && own,
                    measured.present(),
                    measured.frequencyError(),
                    measured.cn0(),
                    (int) slot.segment(),
                    slot.bandwidth()))));
  }
}
