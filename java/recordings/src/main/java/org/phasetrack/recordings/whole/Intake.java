package org.phasetrack.recordings.whole;

import java.io.IOException;
import java.util.function.Consumer;
import org.phasetrack.core.AnalyticSignal;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.Run;
import org.phasetrack.recordings.read.Recording;

/** Puts a recording's samples in a store as they are read, and makes real ones analytic. */
final class Intake implements Recording.Listener {
  /** This gives the sharpest filter that an analytic signal has, whatever the sample rate. */
  private static final double TIMESCALE = 16384;

  private final SampleStore store;
  private final Consumer<Run> runs;

  /** Both are null if the samples are complex. */
  private final AnalyticSignal analytic;

  private final float[] converted;

  private long index;
  private long place;
  private double frequency;

  Intake(SampleStore store, boolean complex, Consumer<Run> runs) {
    this.store = store;
    this.runs = runs;
    analytic = complex ? null : new AnalyticSignal(Settings.builder().timescale(TIMESCALE).build());
    converted = complex ? null : new float[2 * (Recording.BLOCK + analytic.latency())];
  }

  @Override
  public void begin(long nextIndex, double nextFrequency) throws IOException {
    endRun();
    index = nextIndex;
    frequency = nextFrequency;
  }

  @Override
  public void samples(float[] values, int count) throws IOException {
    if (analytic == null) {
      store.append(values, count);
    } else {
      store.append(converted, analytic.process(values, count, converted));
    }
  }

  /** Stores what is held back, at a break or at the end. */
  void endRun() throws IOException {
    if (analytic != null) {
      store.append(converted, analytic.finish(converted));
    }
    if (store.length() > place) {
      runs.accept(new Run(index, store.length() - place, place, frequency, true));
    }
    place = store.length();
  }
}
