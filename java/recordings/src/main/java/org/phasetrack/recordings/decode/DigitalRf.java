package org.phasetrack.recordings.decode;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.core.internal.text.Utc;

/** A Digital RF channel, read a file at a time. A file that is missing or damaged is a gap. */
public final class DigitalRf implements Decoded {
  /** So many damaged files are named. */
  private static final int FILES_TOLD = 3;

  /** A file's name is rounded to this, in seconds. */
  private static final double NAME_STEP = 0.001;

  /**
   * What holds for all the files.
   *
   * @param cadence the most seconds in one
   * @param continuous whether a filler stands in for lost samples
   */
  private record Properties(
      double numerator, double denominator, double cadence, boolean continuous) {
    double rate() {
      return numerator / denominator;
    }
  }

  private final Properties properties;
  private final List<Path> files;
  private final NavigableMap<Long, Double> tunings;
  private final Consumer<String> warnings;
  private final Deque<Block> waiting = new ArrayDeque<>();
  private final Layout layout;

  /** The index since 1970 of the first sample. */
  private final long origin;

  private int nextFile;
  private int damaged;

  /** Opens a channel, whose blocks will have the tuning of one of its subchannels. */
  public DigitalRf(RfFolder folder, int subchannel, Consumer<String> warnings) throws IOException {
    this.warnings = warnings;
    properties = properties(folder);
    files = folder.samples();
    tunings = folder.tunings(Math.max(0, subchannel), warnings);
    RfFile first = nextFile(null);
    if (first == null) {
      throw new IOException(
          "The Digital RF channel has no samples that can be read. They belong in files like"
              + " 2024-01-31T12-00-00/rf@1706702400.000.h5.");
    }
    waiting.addAll(first.blocks());
    origin = waiting.getFirst().index();
    double end = RfFolder.start(files.get(files.size() - 1)) + properties.cadence;
    long length = (long) Math.ceil(end * properties.rate()) - origin;
    layout = new Layout("Digital RF", first.type(), first.channels(), properties.rate(), length);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public Optional<Instant> startTime() {
    BigDecimal seconds =
        BigDecimal.valueOf(origin)
            .multiply(BigDecimal.valueOf(properties.denominator))
            .divide(BigDecimal.valueOf(properties.numerator), MathContext.DECIMAL128);
    return Utc.of((double) seconds.longValue(), seconds.remainder(BigDecimal.ONE).doubleValue());
  }

  @Override
  public void passOver(long index) {
    double seconds = ((double) origin + (double) index) / properties.rate() - NAME_STEP;
    while (nextFile + 1 < files.size() && RfFolder.start(files.get(nextFile + 1)) < seconds) {
      nextFile++;
    }
  }

  @Override
  public Block next() {
    if (waiting.isEmpty()) {
      RfFile file = nextFile(layout);
      if (file == null) {
        return null;
      }
      waiting.addAll(file.blocks());
    }
    Block block = waiting.remove();
    ByteBuffer bytes = block.bytes();
    int frameBytes = layout.channels() * layout.type().bytes();
    Long retune = tunings.higherKey(block.index());
    if (retune != null && retune - block.index() < bytes.limit() / frameBytes) {
      int cut = (int) (retune - block.index()) * frameBytes;
      waiting.addFirst(new Block(retune, bytes.slice(cut, bytes.limit() - cut), Double.NaN));
      bytes = bytes.slice(0, cut);
    }
    return new Block(block.index() - origin, bytes, tuning(block.index()));
  }

  /** A recorder may note its tuning only after its first samples. */
  private double tuning(long index) {
    Map.Entry<Long, Double> entry = tunings.floorEntry(index);
    return tunings.isEmpty()
        ? Double.NaN
        : (entry == null ? tunings.firstEntry() : entry).getValue();
  }

  /** Returns the next file that has sound samples, of a layout unless that is null; or null. */
  private RfFile nextFile(Layout wanted) {
    while (nextFile < files.size()) {
      Path path = files.get(nextFile++);
      try {
        RfFile file = Hdf5.read(path, open -> RfFile.read(open, properties.continuous));
        check(path, file, wanted);
        if (!file.blocks().isEmpty()) {
          return file;
        }
      } catch (IOException failure) {
        if (++damaged <= FILES_TOLD) {
          warnings.accept(
              (failure.getMessage() + " Its samples count as lost. Fetch it again.")
                  + (damaged == FILES_TOLD ? " Further such files are not listed." : ""));
        }
      }
    }
    return null;
  }

  private void check(Path path, RfFile file, Layout wanted) throws IOException {
    if (wanted != null
        && !(file.type().equals(wanted.type()) && file.channels() == wanted.channels())) {
      throw new IOException(
          path.getFileName() + " has another type of sample than the first file.");
    }
    double slack = NAME_STEP + 1 / properties.rate();
    for (Block block : file.blocks()) {
      double since = (double) block.index() / properties.rate() - RfFolder.start(path);
      if (since < -slack || since > properties.cadence + slack) {
        throw new IOException(
            path.getFileName() + " has an index that its name and the sample rate rule out.");
      }
    }
  }

  private static Properties properties(RfFolder folder) throws IOException {
    String cure = " Fetch it again, or remake it with digital_rf.recreate_properties_file.";
    Properties read;
    try {
      read =
          Hdf5.read(
              folder.path().resolve(RfFolder.PROPERTIES),
              file ->
                  new Properties(
                      Hdf5.attribute(file, "sample_rate_numerator").doubleValue(),
                      Hdf5.attribute(file, "sample_rate_denominator").doubleValue(),
                      Hdf5.attribute(file, "file_cadence_millisecs").doubleValue() / 1000,
                      Hdf5.attribute(file, "is_continuous").intValue() != 0));
    } catch (IOException failure) {
      throw new IOException(failure.getMessage() + cure, failure);
    }
    if (!(read.rate() > 0 && Double.isFinite(read.rate()))) {
      throw new IOException(RfFolder.PROPERTIES + " gives no sample rate." + cure);
    }
    return read;
  }
}
