package org.phasetrack.recordings.read;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.core.RateTags;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.stream.RadioTags;
import org.phasetrack.stream.SampleClock;
import org.phasetrack.stream.Stamp;
import org.phasetrack.stream.Upstream;

/**
 * What GNU Radio's File Meta Sink writes: segments, each with a {@link FileMetaHeader} before it or
 * in a file of headers. {@link RadioTags} says what their rates and stamps mean.
 */
final class FileMetaContainer implements Container {
  private final Source headers;
  private final Source source;
  private final Consumer<String> warnings;
  private final Header header;
  private final RadioTags tags = newTags();
  private final RateTags policy;

  /** The rate at which samples are counted against the stamps. */
  private final double rate;

  /** The first header that a radio's tags could have reached. Only a stub comes before it. */
  private final FileMetaHeader opening;

  private FileMetaHeader entry;
  private boolean inStub;
  private boolean started;
  private boolean doubted;
  private long position;

  /** Reads {@code source} by {@code headers}, which are the same unless they are detached. */
  FileMetaContainer(Source headers, Source source, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    this.headers = headers;
    this.source = source;
    this.warnings = warnings;
    entry = readEntry();
    if (entry == null) {
      throw new IOException(
          "The File Meta Sink header is cut short or damaged. To read the file as raw samples, give"
              + " --header-bytes (usually 150, or 0 if detached), --format and --sample-rate.");
    }
    FileMetaHeader afterStub = peekPastStub();
    inStub = afterStub != null;
    opening = inStub ? afterStub : entry;
    policy = Double.isNaN(options.sampleRate) ? RateTags.AUTO : RateTags.IGNORE;
    long channels = Math.max(1, entry.itemBytes() / entry.type().bytes());
    header = options.header("GNU Radio metadata", entry.type(), channels, statedRate());
    rate = SampleClock.countingRate(header.sampleRate(), options.sampleRate);
    tags.rate(opening.rate(), rate, policy);
  }

  static boolean recognises(Source source) throws IOException {
    return FileMetaHeader.begins(source.peekText(FileMetaHeader.FIXED_BYTES));
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public CaptureSegment next() throws IOException {
    if (started && !advance()) {
      return null;
    }
    started = true;
    if (inStub) {
      return new CaptureSegment(entry.bytes(), opening.frequency(), 0);
    }
    // The sink writes a segment's size when it ends, so a crash leaves the last at 0.
    long bytes = entry.bytes() == 0 ? Source.ENDLESS : entry.bytes();
    return new CaptureSegment(bytes, entry.frequency(), jump());
  }

  @Override
  public Optional<Instant> startTime() {
    double stub = inStub ? (double) entry.bytes() / entry.itemBytes() / rate : 0;
    return Optional.ofNullable(opening.stamp())
        .flatMap(Stamp::date)
        .filter(any -> Double.isFinite(stub))
        .map(time -> Utc.plus(time, -stub));
  }

  /** Its warnings name the blocks' settings, so this class words its own. */
  private static RadioTags newTags() {
    return new RadioTags(Upstream.recording(), unused -> {});
  }

  /**
   * Returns the second header if the first segment is a stub, and otherwise null. A filter that
   * declares its delay moves the radio's first tags some items in, and the sink gives those items a
   * segment with its own defaults.
   */
  private FileMetaHeader peekPastStub() throws IOException {
    long between = headers == source ? entry.bytes() : 0;
    if (!entry.startsAtZero() || entry.bytes() == 0 || entry.bytes() > Source.CAPACITY / 2) {
      return null;
    }
    FileMetaHeader second = peekEntry((int) between);
    boolean tagged =
        second != null
            && ((Double.isNaN(entry.frequency()) && Double.isFinite(second.frequency()))
                || Double.compare(second.rate(), entry.rate()) != 0);
    return tagged ? second : null;
  }

  /** Chooses between the sink's own rate, which a stub holds, and that of the radio's tag. */
  private double statedRate() {
    double own = entry.rate();
    double tagged = opening.rate();
    // A tag below the sink's rate has been scaled by Relative Rate Change, and so is the true rate.
    if (!(own < tagged)) {
      return tagged;
    }
    double chosen = newTags().rate(tagged, own, RateTags.AUTO);
    if (chosen != tagged) {
      doubt("the radio's rx_rate says " + format(tagged) + " Hz, as it would before a decimator");
    }
    return chosen;
  }

  /** Moves to the next header, and returns whether its samples can be tracked. */
  private boolean advance() throws IOException {
    FileMetaHeader before = entry;
    double rateBefore = inStub ? opening.rate() : before.rate();
    position += before.bytes() / before.itemBytes();
    inStub = false;
    entry = readEntry();
    if (entry == null) {
      if (source.peek(1).hasRemaining()) {
        stop("a header is damaged, or gives the wrong size");
      }
      return false;
    }
    boolean newRate = Double.compare(entry.rate(), rateBefore) != 0;
    if (!entry.type().equals(before.type())
        || (newRate && tags.rate(entry.rate(), rate, policy) != rate)) {
      stop("the samples change to " + entry.type() + " at " + format(entry.rate()) + " Hz");
      return false;
    }
    if (newRate && policy == RateTags.IGNORE) {
      warnings.accept(
          "The recording's rx_rate changes part-way. Keeping --sample-rate throughout.");
    }
    return true;
  }

  /** Returns the samples lost before the current segment. */
  private long jump() {
    if (Double.isFinite(entry.frequency())) {
      tags.retune(entry.frequency());
    }
    double lost = entry.stamp() == null ? 0 : tags.lost(entry.stamp(), position, rate);
    // Every header repeats the rate and the tuning, so here a repeat shows no overflow.
    tags.overflowed();
    if (!Double.isNaN(tags.recordersRate())) {
      doubt("its clock counts " + format(rounded(tags.recordersRate())) + " samples a second");
    }
    return Math.round(lost * rate);
  }

  /** Says once that the file shows two rates, unless the user has given one. */
  private void doubt(String evidence) {
    if (policy == RateTags.AUTO && !doubted) {
      warnings.accept(
          ("Taking the File Meta Sink's sample rate of " + format(entry.rate()) + " Hz, though ")
              + (evidence + ". Give --sample-rate to say which is right."));
    }
    doubted = true;
  }

  /** Drops the last digits of a rate that was worked out from two stamps. */
  private static double rounded(double hertz) {
    return Math.rint(hertz * 1e3) / 1e3;
  }

  private void stop(String why) {
    warnings.accept(
        "Stopping at byte "
            + source.position()
            + ", where "
            + why
            + ". Give --header-bytes and --format to read the rest as raw samples.");
  }

  /** Reads the next header that has samples, or the last one; null if there is no sound header. */
  private FileMetaHeader readEntry() throws IOException {
    FileMetaHeader found;
    do {
      found = peekEntry(0);
      if (found == null || headers.skip(found.length()) < found.length()) {
        return null;
      }
    } while (found.bytes() == 0 && recognises(headers));
    return found;
  }

  /** Returns the header that lies some bytes ahead, or null. Its fixed part gives its length. */
  private FileMetaHeader peekEntry(int ahead) throws IOException {
    FileMetaHeader fixed = FileMetaHeader.parse(peekText(ahead, FileMetaHeader.FIXED_BYTES));
    return fixed == null ? null : FileMetaHeader.parse(peekText(ahead, fixed.length()));
  }

  private String peekText(int ahead, long count) throws IOException {
    String text = headers.peekText(ahead + (int) Math.min(count, Source.CAPACITY - ahead));
    return text.substring(Math.min(ahead, text.length()));
  }
}
