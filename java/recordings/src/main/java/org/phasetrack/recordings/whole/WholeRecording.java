package org.phasetrack.recordings.whole;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.phasetrack.core.Samples;
import org.phasetrack.recordings.Run;
import org.phasetrack.recordings.read.Recording;

/**
 * A recording as {@link Part}s of complex samples. Those that a file holds are read in place. Any
 * others are decoded once, and kept until this is closed. The recording must stay open as long.
 */
public final class WholeRecording implements Closeable {
  /** Decoded samples past this go to a file. It is a choice, small beside a measurement's needs. */
  private static final long MEMORY = 32L << 20;

  private final Recording recording;
  private final SampleStore store;
  private final List<Run> runs = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final boolean inPlace;
  private final long reached;

  /**
   * Takes the samples whose indices are from {@code start} to just before {@code end}.
   *
   * @param scratch the folder for a temporary file
   */
  public WholeRecording(Recording recording, long start, long end, Path scratch)
      throws IOException {
    this.recording = recording;
    store = new SampleStore(scratch, MEMORY);
    inPlace = recording.isSeekable() && recording.isComplex();
    try {
      reached = inPlace ? recording.locate(start, end, runs::add) : decode(start, end);
    } catch (IOException | RuntimeException failure) {
      store.close();
      throw failure;
    }
    split(inPlace ? recording::readerInPlace : store::reader);
  }

  /** Returns the parts in order. A retune or a long gap starts a new one. There may be none. */
  public List<Part> parts() {
    return List.copyOf(parts);
  }

  /** Returns the index at which reading stopped. */
  public long reached() {
    return reached;
  }

  /** Returns how many samples were lost between the first and the last. */
  public long lost() {
    return IntStream.range(1, runs.size()).mapToLong(this::gapBefore).sum();
  }

  /** Returns the file in which the samples lie at their own indices, if there is one. */
  public Optional<Recording.BareFile> bareFile() throws IOException {
    return inPlace && lost() == 0
        ? recording.bareFile(runs.get(runs.size() - 1))
        : Optional.empty();
  }

  /** Gives a sink the samples between any two indices, with zeros where no part has them. */
  public void read(long first, long end, Samples.Sink sink) {
    long at = first;
    for (Part part : parts) {
      long from = Math.max(at, part.origin());
      long to = Math.min(end, part.end());
      if (to > from) {
        Part.zeros(from - at, sink);
        part.read(from - part.origin(), to - part.origin(), sink);
        at = to;
      }
    }
    Part.zeros(end - at, sink);
  }

  @Override
  public void close() throws IOException {
    store.close();
  }

  private long decode(long start, long end) throws IOException {
    Intake intake = new Intake(store, recording.isComplex(), runs::add);
    long index = recording.read(start, end, intake);
    intake.endRun();
    return index;
  }

  private void split(Supplier<Run.Reader> readers) {
    long tooLong = shortestUnfilledGap();
    int first = 0;
    for (int i = 1; i <= runs.size(); i++) {
      if (i == runs.size() || gapBefore(i) >= tooLong || isRetuned(i)) {
        parts.add(new Part(runs.subList(first, i), readers, !recording.isComplex()));
        first = i;
      }
    }
  }

  /** Gaps are filled from the shortest up, for as long as the zeros do not outnumber the data. */
  private long shortestUnfilledGap() {
    long room = runs.stream().mapToLong(Run::count).sum();
    for (long gap : IntStream.range(1, runs.size()).mapToLong(this::gapBefore).sorted().toArray()) {
      room -= gap;
      if (room < 0) {
        return gap;
      }
    }
    return Long.MAX_VALUE;
  }

  private long gapBefore(int run) {
    return runs.get(run).index() - runs.get(run - 1).end();
  }

  private boolean isRetuned(int run) {
    double before = runs.get(run - 1).frequency();
    return !Double.isNaN(before) && runs.get(run).frequency() != before;
  }
}
