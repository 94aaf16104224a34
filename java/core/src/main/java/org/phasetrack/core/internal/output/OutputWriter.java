package org.phasetrack.core.internal.output;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.reduce.ChannelFilter;
import org.phasetrack.core.internal.reduce.DopplerGuide;

/** The end of the pipeline: it fills the columns that are wanted, and reports events. */
public final class OutputWriter implements TrackSink {
  private static final Column[] COLUMNS = Column.values();

  private final EventQueue events = new EventQueue();
  private final HeldQuality latest = new HeldQuality();
  private final Column[] wanted = new Column[COLUMNS.length];
  private final int decimation;

  /** Null unless the outputs are decimated. */
  private final ChannelFilter channel;

  private int wantedCount;
  private boolean wantsCarrier;
  private Readout readout;
  private GuideRestorer restorer;
  private Targets targets;
  private long position;
  private long items;

  /** The index, among all items, of item 0 of the caller's arrays. */
  private long arrayOrigin;

  private long callEnd;
  private double frequency;
  private double rate;
  private double phase;

  /** The position at which a slip is to be marked. */
  private long slipAt = Long.MAX_VALUE;

  /** Takes the samples for each item, and the frequency to report before the first. */
  public OutputWriter(int decimation, double frequency) {
    this.decimation = decimation;
    this.frequency = frequency;
    channel = decimation > 1 ? new ChannelFilter(decimation) : null;
  }

  /** Makes the next sample the first of a new track. After any other, that is a slip. */
  public void startTrack(Units units, Delays delays) {
    long ending = number();
    readout = new Readout(units, delays, channel, position);
    readout.setRestorer(restorer);
    setNumber(ending);
    mark(Event.UNLOCK);
    if (position > 0) {
      mark(Event.SLIP);
    }
  }

  /**
   * Says what is taken out of the input, and so must be put back in the outputs; null if nothing.
   */
  public void setGuide(DopplerGuide guide) {
    restorer = guide == null ? null : new GuideRestorer(guide);
    readout.setRestorer(restorer);
  }

  public void setListener(Event.Listener listener) {
    events.setListener(listener);
  }

  /**
   * Takes the next samples, and the arrays for their items.
   *
   * @param itemOffset where the first item goes
   */
  public void begin(float[] iq, int offset, int count, Targets next, int itemOffset) {
    targets = next;
    wantedCount = 0;
    for (Column column : COLUMNS) {
      if (column.delayOrder() != Column.UNDELAYED && next.of(column).isWanted()) {
        wanted[wantedCount++] = column;
      }
    }
    wantsCarrier = next.of(Column.BASEBAND).isWanted();
    readout.setInput(iq, position - offset);
    arrayOrigin = items - itemOffset;
    callEnd = position + count;
  }

  /** Returns how many items the next samples will make. */
  public int itemsIn(int samples) {
    return (int) ((position + samples + decimation - 1) / decimation - items);
  }

  /** The delay of the baseband output, in samples. */
  public double basebandDelay() {
    return channel == null ? 0 : channel.delay();
  }

  /** The samples written so far. */
  public long position() {
    return position;
  }

  public boolean locked() {
    return latest.locked();
  }

  public boolean present() {
    return latest.present();
  }

  /** The latest carrier's number; 0 unless it is present. */
  public long number() {
    return latest.present() ? readout.number() : 0;
  }

  /** The latest error bar, in Hz. */
  public double frequencyError() {
    return readout.frequencyError(latest);
  }

  /** The latest carrier-to-noise density, in dB-Hz. */
  public double cn0() {
    return readout.cn0(latest);
  }

  /** The latest rate, in Hz/s. */
  public double rate() {
    return rate;
  }

  /** The latest phase, in radians. */
  public double phase() {
    return phase;
  }

  /** The slips so far. */
  public long slips() {
    return events.slips();
  }

  /** Marks a slip so many samples from now, unless an earlier one is due. */
  public void slipAfter(long samples) {
    slipAt = Math.min(slipAt, position + Math.max(0, samples));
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
  public void setNumber(long number) {
    readout.setNumber(number);
    events.setNumber(number);
  }

  @Override
  public boolean wantsCarrier() {
    return wantsCarrier;
  }

  /** A call's last sample is always wanted, for {@link #frequency}. */
  @Override
  public long unwanted() {
    return wantsCarrier ? 0 : Math.min(items * decimation, callEnd - 1) - position;
  }

  @Override
  public void skip(int count, Quality quality) {
    advanceEvents(count);
    latest.set(quality);
    position += count;
  }

  @Override
  public void write(Trajectory track, Quality quality, int from, int to) {
    advanceEvents(to - from);
    if (wantsCarrier) {
      readout.open(track, quality, from, to, position, (int) (items - arrayOrigin));
      Column.BASEBAND.fill(readout, targets.of(Column.BASEBAND));
    }
    long end = position + (to - from);
    for (long next = items * decimation; next < end; next = items * decimation) {
      int count =
          decimation > 1
              ? 1
              : (int) Math.min((double) (end - next), readout.samplesBeforeStep(next));
      int j = from + (int) (next - position);
      readout.open(track, quality, j, j + count, next, (int) (items - arrayOrigin));
      writeItems();
      items += count;
    }
    if (end == callEnd) {
      readout.open(track, quality, to - 1, to, end - 1, 0);
      frequency = readout.lastFrequency(frequency);
      rate = readout.lastRate();
      phase = readout.lastPhase();
    }
    latest.set(quality);
    position = end;
  }

  private void advanceEvents(int count) {
    if (position + count > slipAt) {
      slipAt = Long.MAX_VALUE;
      mark(Event.SLIP);
    }
    events.advance();
  }

  private void writeItems() {
    events.report(items);
    for (int i = 0; i < wantedCount; i++) {
      wanted[i].fill(readout, targets.of(wanted[i]));
    }
    if (targets.derivative() != null) {
      readout.writeDifferences(targets.derivativeOrder(), targets.derivative());
    }
  }
}
