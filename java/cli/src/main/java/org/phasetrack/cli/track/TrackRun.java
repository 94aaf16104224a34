package org.phasetrack.cli.track;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.core.AnalyticSignal;
import org.phasetrack.core.Event;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Tracker;
import org.phasetrack.recordings.read.Recording;
import org.phasetrack.recordings.write.TrackWriter;

/** Passes a recording through a tracker, and hands its rows to a writer, a summary and a plot. */
final class TrackRun implements Recording.Listener {
  private static final int BREAKS_TOLD = 5;

  /** The summary and the plot look this many times in a timescale. The track holds no more. */
  private static final int GLANCES_PER_TIMESCALE = 8;

  /** Rows this far apart are quicker computed one by one than picked from a whole block. */
  private static final int SPARSE = 256;

  private record Notice(Event event, long position) {}

  private final Outputs none = new Outputs();
  private final Queue<Notice> notices = new ArrayDeque<>();

  private final Tracker tracker;
  private final TrackTable table;
  private final double sampleRate;
  private final double delay;
  private final boolean live;
  private final AnalyticSignal analytic;
  private final float[] analyticSamples;
  private final Summary summary;
  private final Consumer<String> warnings;
  private final long glanceStride;

  private TrackWriter writer;
  private TrackPlot plot;
  private Progress progress;
  private long rowStride = Long.MAX_VALUE;
  private long nextRow = Long.MAX_VALUE;
  private long nextGlance;
  private long breaks;
  private double tuning;

  /** The recording's index less the tracker's position: the start, and all that was lost. */
  private long lead;

  TrackRun(
      Tracker tracker,
      TrackTable table,
      Recording recording,
      Summary summary,
      Consumer<String> warnings) {
    this.tracker = tracker;
    this.table = table;
    this.summary = summary;
    this.warnings = warnings;
    sampleRate = tracker.settings().sampleRate();
    delay = tracker.frequencyDelay();
    live = recording.length() < 0;
    tuning = recording.frequency();
    analytic = recording.isComplex() ? null : new AnalyticSignal(tracker.settings());
    analyticSamples =
        analytic == null ? null : new float[2 * (Recording.BLOCK + analytic.latency())];
    glanceStride = (long) Math.ceil(tracker.settings().timescale() / GLANCES_PER_TIMESCALE);
    tracker.setListener((event, position) -> notices.add(new Notice(event, position)));
  }

  /** Sends one row in {@code stride} to a writer, unless that is null. */
  void writeTo(TrackWriter target, long stride) {
    if (target != null) {
      writer = target;
      rowStride = stride;
      nextRow = 0;
      glanceIfWanted();
    }
  }

  /** Sends samples and rows to a plot, unless that is null. */
  void drawOn(TrackPlot target) {
    plot = target;
    glanceIfWanted();
  }

  void report(Progress target) {
    progress = target;
  }

  @Override
  public void begin(long index, double newTuning) throws IOException {
    drain();
    boolean retuned = Double.compare(newTuning, tuning) != 0 && !Double.isNaN(tuning);
    long lost = index - tracker.position() - lead;
    String when = "At " + format(index / sampleRate) + " s ";
    if (retuned && breaks < BREAKS_TOLD) {
      warnings.accept(when + "the tuning is " + format(newTuning) + " Hz. Offsets are from that.");
    }
    if (tracker.position() > 0) {
      tracker.discontinuity();
      if (++breaks <= BREAKS_TOLD) {
        warnings.accept(
            when
                + "the recording breaks"
                + (lost > 0 ? ", with " + lost + " samples lost." : ".")
                + (breaks == BREAKS_TOLD ? " Further breaks are not listed." : ""));
      }
    }
    tuning = newTuning;
    lead += lost;
    if (plot != null) {
      plot.resumeAt(index);
    }
  }

  @Override
  public void samples(float[] values, int count) throws IOException {
    if (analytic == null) {
      track(values, count);
    } else {
      track(analyticSamples, analytic.process(values, count, analyticSamples));
    }
    progress.advance(count);
    if (live) {
      progress.note(this::status);
      if (writer != null) {
        writer.flush();
      }
    }
  }

  /** Completes the summary and the writer, and returns whether there were any samples. */
  boolean finish() throws IOException {
    drain();
    if (tracker.position() == 0) {
      return false;
    }
    summary.finish(tracker.position(), time(tracker.position()));
    if (writer != null) {
      writer.finish();
    }
    return true;
  }

  /** With a writer, the summary is brief and needs only the events. */
  private void glanceIfWanted() {
    nextGlance = writer == null || plot != null ? 0 : Long.MAX_VALUE;
  }

  private String status() {
    return tracker.locked()
        ? Digits.rounded(tracker.frequency(), tracker.settings().bandwidth() / 100)
            + (" Hz, " + Digits.rounded(tracker.snr(), 1) + " dB")
        : "searching";
  }

  private void drain() throws IOException {
    if (analytic != null) {
      track(analyticSamples, analytic.finish(analyticSamples));
    }
  }

  private void track(float[] iq, int count) throws IOException {
    if (plot != null) {
      plot.samples(iq, count);
    }
    boolean sparse =
        rowStride >= SPARSE && (glanceStride >= SPARSE || nextGlance == Long.MAX_VALUE);
    for (int done = 0, length; done < count; done += length) {
      long first = tracker.position();
      long unwanted = sparse ? Math.min(nextRow, nextGlance) - first : 0;
      length = (int) Math.min(count - done, unwanted > 0 ? unwanted : sparse ? 1 : TrackTable.ROWS);
      tracker.process(iq, done, length, unwanted > 0 ? none : table.outputs(), 0);
      long end = first + length;
      for (; nextRow < end; nextRow += rowStride) {
        int row = (int) (nextRow - first);
        table.setTime(row, time(nextRow));
        writer.write(row);
      }
      for (; nextGlance < end; nextGlance += glanceStride) {
        passNotices(nextGlance + 1);
        TrackPoint point = table.point((int) (nextGlance - first), time(nextGlance));
        summary.add(point);
        if (plot != null) {
          plot.add(point, summary.slips());
        }
      }
      passNotices(end);
    }
  }

  private void passNotices(long end) throws IOException {
    while (!notices.isEmpty() && notices.peek().position < end) {
      Notice notice = notices.remove();
      summary.event(notice.event, notice.position, time(notice.position));
    }
  }

  private double time(long position) {
    return ((double) (position + lead) - delay) / sampleRate;
  }
}
