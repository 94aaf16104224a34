package org.phasetrack.core.internal.output;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Planar;

/** The end of the pipeline: it fills the columns that are wanted, and reports events. */
public final class OutputWriter implements TrackSink {
  private static final Column[] COLUMNS = Column.values();

  private final EventQueue events = new EventQueue();
  private final HeldQuality latest = new HeldQuality();
  private final Column[] wanted = new Column[COLUMNS.length];
  private int wantedCount;
  private Readout readout;
  private Targets targets;
  private long position;
  private long batchEnd;
  private double frequency;

  public OutputWriter(Units units) {
    readout = new Readout(units);
    frequency = units.center();
  }

  /** Changes the units, for a track that starts anew. */
  public void setUnits(Units units) {
    readout = new Readout(units);
  }

  public void setListener(Event.Listener listener) {
    events.setListener(listener);
  }

  /** Marks the next sample as the first of a new track. */
  public void interrupt() {
    readout.restart();
    mark(Event.UNLOCK);
    if (position > 0) {
      mark(Event.SLIP);
    }
  }

  /** Names the arrays to fill from now on. */
  public void setTargets(Targets next) {
    targets = next;
    wantedCount = 0;
    for (Column column : COLUMNS) {
      if (next.of(column).isWanted()) {
        wanted[wantedCount++] = column;
      }
    }
  }

  /** Takes the next batch of input, and the index of its first item in the arrays. */
  public void begin(Planar input, int count, int offset) {
    readout.begin(input, offset);
    batchEnd = position + count;
  }

  /** The samples written so far. */
  public long position() {
    return position;
  }

  public boolean locked() {
    return latest.locked();
  }

  /** The latest SNR, in dB. */
  public double snr() {
    return Readout.decibels(latest.snr());
  }

  /** The latest frequency, in Hz. */
  public double frequency() {
    return frequency;
  }

  @Override
  public void mark(Event event) {
    events.add(event, latest.locked());
  }

  @Override
  public boolean wantsCarrier() {
    return targets.of(Column.BASEBAND).isWanted();
  }

  @Override
  public void write(Trajectory track, Quality quality, int from, int to) {
    events.report(position);
    readout.open(track, quality, from, to);
    for (int i = 0; i < wantedCount; i++) {
      wanted[i].fill(readout, targets.of(wanted[i]));
    }
    if (targets.derivative() != null) {
      readout.writeDifferences(targets.derivativeOrder(), targets.derivative());
    }
    position += to - from;
    if (position == batchEnd) {
      frequency = readout.lastFrequency(frequency);
    }
    latest.set(quality);
    readout.close();
  }
}
