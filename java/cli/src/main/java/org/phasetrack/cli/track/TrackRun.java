package org.phasetrack.cli.track;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.cli.products.PointSink;
import org.phasetrack.core.Event;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.recordings.read.Recording;
import org.phasetrack.recordings.write.TrackWriter;
import org.phasetrack.stream.Moment;

/** Passes a recording through a tracker, and hands its rows to a writer, a summary and a plot. */
final class TrackRun implements Recording.Listener {
  private static final int BREAKS_TOLD = 5;

  /** Rows this many items apart are quicker computed one by one than picked from a whole block. */
  private static final int SPARSE = 256;

  /** Beside sparse rows, a brief summary needs no more than one point in so many samples. */
  private static final int BRIEF_GLANCES = 1024;

  private record Notice(Event event, long position, int slot, long carrier) {}

  private final Outputs none = new Outputs();
  private final Queue<Notice> notices = new ArrayDeque<>();

  private final Feed feed;
  private final Logbook logbook;
  private final float snrCorrection;
  private final TrackTable table;
  private final double sampleRate;
  private final double delay;
  private final boolean live;
  private final boolean complex;
  private final Summary summary;
  private final Consumer<String> warnings;
  private final Sampling sampling;
  private final int slots;

  /** Null unless there are several slots. It then takes the points in place of the summary. */
  private final Crowd crowd;

  /** Null unless the bandwidth is automatic, and there is one slot. */
  private final FskWatch watch;

  private TrackWriter writer;

  /** Null unless the rows go on as points, in place of a writer. */
  private PointSink points;

  private TrackPlot plot;
  private Progress progress;
  private long nextRow = Long.MAX_VALUE;
  private long nextGlance;
  private long segment;
  private long breaks;
  private long retunes;
  private double tuning;

  /** The first advice that the tracker gave, with its time; null if there has been none. */
  private String advice;

  /** The recording's index less the tracker's position: the start, and all that was lost. */
  private long lead;

  TrackRun(
      Feed feed,
      Logbook logbook,
      Sampling sampling,
      TrackTable table,
      Recording recording,
      Summary summary,
      Crowd crowd,
      Consumer<String> warnings) {
    this.feed = feed;
    this.logbook = logbook;
    this.sampling = sampling;
    snrCorrection = feed.snrCorrection();
    this.table = table;
    this.summary = summary;
    this.crowd = crowd;
    this.warnings = warnings;
    slots = tracker().settings().carriers();
    sampleRate = tracker().settings().sampleRate();
    delay = tracker().frequencyDelay();
    live = recording.length() < 0;
    tuning = recording.frequency();
    complex = recording.isComplex();
    watch =
        tracker().settings().isAutomatic() && crowd == null
            ? new FskWatch(tracker().settings(), complex)
            : null;
    feed.setListener(
        new Event.Listener() {
          @Override
          public void onEvent(Event event, long item) {
            onEvent(event, item, 0, 0);
          }

          @Override
          public void onEvent(Event event, long item, int slot, long carrier) {
            notices.add(new Notice(event, item * sampling.decimation(), slot, carrier));
          }
        });
  }

  /** Sends the rows to a writer, unless that is null. */
  void writeTo(TrackWriter target) {
    if (target != null) {
      writer = target;
      nextRow = 0;
    }
  }

  /** Sends the rows on as points, unless the sink is null. */
  void sendTo(PointSink target) {
    if (target != null) {
      points = target;
      nextRow = 0;
    }
  }

  /** Sends samples and rows to a plot, unless that is null. */
  void drawOn(TrackPlot target) {
    plot = target;
  }

  void report(Progress target) {
    progress = target;
  }

  @Override
  public void begin(long index, double newTuning) throws IOException {
    drain();
    boolean retuned = Double.compare(newTuning, tuning) != 0 && !Double.isNaN(tuning);
    long lost = index - tracker().position() - lead;
    if (retuned) {
      tellTuning(index, newTuning);
    }
    if (tracker().position() > 0) {
      if (retuned && staysInBand(newTuning)) {
        tracker().retune(newTuning - tuning);
      }
      tracker().discontinuity();
      if (++breaks <= BREAKS_TOLD) {
        warnings.accept(
            when(index)
                + "the recording breaks"
                + (lost > 0 ? ", with " + lost + " samples lost." : ".")
                + (breaks == BREAKS_TOLD ? " Further breaks are not listed." : ""));
      }
    }
    tuning = newTuning;
    lead += lost;
    logbook.lose(lost);
    logbook.tune(newTuning);
    if (plot != null) {
      plot.resumeAt(index);
    }
  }

  @Override
  public void retune(long index, double newTuning) throws IOException {
    if (staysInBand(newTuning)) {
      tellTuning(index, newTuning);
      tracker().retune(newTuning - tuning);
      tuning = newTuning;
      logbook.tune(newTuning);
    } else {
      begin(index, newTuning);
    }
  }

  @Override
  public void samples(float[] values, int count) throws IOException {
    logbook.arrive(count, live);
    feed.pass(values, count, this::take);
    progress.advance(count);
    if (live) {
      progress.note(this::status);
      if (writer != null) {
        writer.flush();
      }
      if (points != null) {
        points.flush();
      }
    }
  }

  /** Completes the summary and the writer, and returns whether there were any samples. */
  boolean finish() throws IOException {
    drain();
    if (tracker().position() == 0) {
      return false;
    }
    logbook.finish();
    feed.passTail(this::track);
    summary.finish(tracker().position(), time(tracker().position()));
    if (writer != null) {
      writer.finish();
    }
    if (points != null) {
      points.finish();
    }
    return true;
  }

  /** Returns sentences on what was seen in the signal besides the track. */
  List<String> findings() {
    Stream<String> fsk = watch == null ? Stream.empty() : watch.finding(summary).stream();
    return Stream.concat(Stream.ofNullable(advice), fsk).toList();
  }

  private Tracker tracker() {
    return feed.tracker();
  }

  private String status() {
    Tracker tracker = tracker();
    if (crowd != null) {
      return tracker.slots().stream().filter(Slot::present).count()
          + " of "
          + slots
          + " slots in use";
    }
    if (!tracker.present()) {
      return "searching";
    }
    return (Digits.rounded(tracker.frequency(), tracker.bandwidth() / 100) + " Hz, ")
        + (tracker.locked()
            ? Digits.rounded(tracker.snr() + snrCorrection, 1) + " dB"
            : "unlocked");
  }

  /**
   * Returns whether a carrier could be followed through a retune. In a real signal it cannot, since
   * the way that it moves depends on the sideband, which a recording does not state.
   */
  private boolean staysInBand(double newTuning) {
    return complex && Math.abs(newTuning - tuning) < sampleRate;
  }

  private void tellTuning(long index, double newTuning) {
    if (++retunes <= BREAKS_TOLD) {
      warnings.accept(
          (when(index) + "the tuning is " + format(newTuning) + " Hz. Offsets are from that.")
              + (retunes == BREAKS_TOLD ? " Further retunes are not listed." : ""));
    }
  }

  private String when(long index) {
    return "At " + format(index / sampleRate) + " s ";
  }

  private void drain() throws IOException {
    feed.drain(this::take);
  }

  private void take(float[] values, int count) throws IOException {
    if (plot != null) {
      plot.samples(values, count, feed.isReal());
    }
    if (watch != null) {
      watch.samples(values, count, feed.isReal());
    }
    track(values, count);
    if (advice == null) {
      double now = time(tracker().position());
      advice =
          tracker().advice().map(text -> "By " + Digits.brief(now) + " s: " + text).orElse(null);
    }
  }

  private void track(float[] values, int count) throws IOException {
    long step = sampling.decimation();
    boolean automatic = tracker().settings().isAutomatic();
    long glances = sampling.glances();
    if (writer != null && plot == null && !automatic && sampling.rows() >= SPARSE * step) {
      // A brief summary is not worth computing the items between sparse rows for.
      glances = Math.max(glances, Math.min(sampling.rows(), BRIEF_GLANCES / step * step));
    }
    boolean sparse = Math.min(sampling.rows(), glances) >= SPARSE * step;
    for (int done = 0, length; done < count; done += length) {
      long first = tracker().position();
      long unwanted = sparse ? Math.min(nextRow, nextGlance) - first : 0;
      long most = unwanted > 0 ? unwanted : sparse ? 1 : TrackTable.ROWS / slots * step;
      most = Math.min(most, logbook.samplesLeft(tracker()));
      // The bandwidth in use can be read only between calls, so a call ends at each glance.
      length =
          (int) Math.min(count - done, automatic ? Math.min(most, nextGlance + 1 - first) : most);
      long firstItem = (first + step - 1) / step;
      logbook.lead(tracker());
      tracker().process(values, done, length, unwanted > 0 ? none : table.outputs(), 0);
      long end = first + length;
      if (snrCorrection != 0 && unwanted <= 0) {
        table.raiseSnr((int) ((end + step - 1) / step - firstItem) * slots, snrCorrection);
      }
      for (long next; (next = Math.min(nextRow, nextGlance)) < end; ) {
        passNotices(next + 1);
        int row = (int) (next / step - firstItem) * slots;
        if (next == nextRow) {
          write(row, next);
          nextRow += sampling.rows();
        }
        if (next == nextGlance) {
          glance(row, time(next));
          nextGlance += glances;
        }
      }
      passNotices(end);
      logbook.read(tracker());
    }
  }

  /** Writes an item, from its first row. Of several slots, only the occupied have a row. */
  private void write(int row, long position) throws IOException {
    Moment moment =
        table.needsMoment() || points != null ? logbook.at((double) position - delay) : null;
    for (int slot = 0; slot < slots; slot++) {
      if (crowd == null || table.carrier(row + slot) != 0) {
        table.label(
            row + slot,
            time(position),
            moment,
            crowd == null ? segment : crowd.segment(slot, table.carrier(row + slot)));
        if (points == null) {
          writer.write(row + slot);
        } else {
          double lag = (tracker().phaseDelay() - delay) / sampleRate;
          double bandwidth =
              slot == 0 ? tracker().bandwidth() : tracker().slots().get(slot).bandwidth();
          points.add(table.point(row + slot, moment, lag, bandwidth));
        }
      }
    }
  }

  private void glance(int row, double time) {
    if (crowd != null) {
      for (int slot = 0; slot < slots; slot++) {
        crowd.add(slot, table.carrier(row + slot), table.point(row + slot, time));
      }
      return;
    }
    TrackPoint point = table.point(row, time);
    summary.add(point, nextGlance, tracker().bandwidth(), tracker().exponent());
    if (plot != null) {
      plot.add(point, summary.slips());
    }
  }

  private void passNotices(long end) throws IOException {
    while (!notices.isEmpty() && notices.peek().position < end) {
      Notice notice = notices.remove();
      if (crowd == null) {
        segment += notice.event == Event.SLIP ? 1 : 0;
        summary.event(notice.event, notice.position, time(notice.position));
      } else {
        crowd.event(notice.event, notice.slot, notice.carrier);
      }
    }
  }

  private double time(long position) {
    return ((double) (position + lead) - delay) / sampleRate;
  }
}
