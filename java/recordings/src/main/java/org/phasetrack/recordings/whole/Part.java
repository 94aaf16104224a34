package org.phasetrack.recordings.whole;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.phasetrack.core.Samples;
import org.phasetrack.recordings.Run;
import org.phasetrack.recordings.read.Recording;

/** A stretch of a recording at one tuning, with zeros in place of the samples that were lost. */
public final class Part implements Samples {
  private final List<Run> runs;
  private final Supplier<Run.Reader> readers;
  private final boolean analytic;

  Part(List<Run> runs, Supplier<Run.Reader> readers, boolean analytic) {
    this.runs = List.copyOf(runs);
    this.readers = readers;
    this.analytic = analytic;
  }

  /** Returns the index of its first sample in the recording. */
  public long origin() {
    return runs.get(0).index();
  }

  /** Returns the index after its last. */
  public long end() {
    return runs.get(runs.size() - 1).end();
  }

  /** Returns the radio's tuning in Hz, or NaN. */
  public double tuning() {
    return runs.get(runs.size() - 1).frequency();
  }

  @Override
  public long length() {
    return end() - origin();
  }

  @Override
  public boolean isAnalytic() {
    return analytic;
  }

  @Override
  public List<Long> breaks() {
    return runs.stream().skip(1).filter(Run::broken).map(run -> run.index() - origin()).toList();
  }

  @Override
  public void read(long first, long end, Sink sink) {
    Objects.checkFromToIndex(first, end, length());
    Run.Reader reader = readers.get();
    long stop = origin() + end;
    long at = origin() + first;
    try {
      for (int i = firstEndingAfter(at); at < stop; i++) {
        Run run = runs.get(i);
        long from = Math.min(stop, Math.max(at, run.index()));
        long to = Math.min(stop, run.end());
        zeros(from - at, sink);
        if (to > from) {
          reader.read(run, from - run.index(), to - from, sink);
        }
        at = to;
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Gives a sink so many samples of silence. */
  static void zeros(long count, Sink sink) {
    float[] zeros = new float[2 * (int) Math.min(count, Recording.BLOCK)];
    for (long left = count; left > 0; left -= Recording.BLOCK) {
      sink.accept(zeros, 0, (int) Math.min(left, Recording.BLOCK));
    }
  }

  private int firstEndingAfter(long index) {
    int low = 0;
    for (int high = runs.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (runs.get(middle).end() > index) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
