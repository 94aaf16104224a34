package org.phasetrack.recordings.decode;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/** The folder of a Digital RF channel, and the files in it. */
public record RfFolder(Path path) {
  static final String PROPERTIES = "drf_properties.h5";

  /** A file's name gives its start in Unix seconds. One that is being written starts with tmp. */
  private static final Pattern SAMPLES = Pattern.compile("rf@\\d{1,15}\\.\\d{3}\\.h5");

  private static final Pattern METADATA = Pattern.compile("(?!tmp\\.|\\.).*@\\d+\\.h5");

  /** Grape stations give megahertz, and other recorders hertz. No radio tunes below this. */
  private static final double LEAST_HERTZ = 1000;

  private static final int NAMES_SHOWN = 5;

  /**
   * Returns the channel that a path names: its folder, its properties, or the folder above it.
   *
   * @param wanted the channel's name where there may be several, or null
   * @return null if this is not Digital RF
   */
  public static RfFolder find(Path path, String wanted) throws IOException {
    if (path.endsWith(PROPERTIES) && Files.isRegularFile(path)) {
      return new RfFolder(path.toAbsolutePath().getParent());
    }
    if (!Files.isDirectory(path)) {
      return null;
    }
    if (isChannel(path)) {
      return new RfFolder(path);
    }
    List<Path> all = below(path, 1).stream().filter(RfFolder::isChannel).toList();
    List<Path> matching =
        all.stream().filter(one -> wanted == null || one.endsWith(wanted)).toList();
    if (!all.isEmpty() && matching.size() != 1) {
      throw new SettingException(
          "Choose one of the folder's Digital RF channels with --recording: "
              + all.stream()
                  .limit(NAMES_SHOWN)
                  .map(one -> Quantity.quote(one.getFileName().toString()))
                  .collect(Collectors.joining(", "))
              + (all.size() > NAMES_SHOWN ? " and others." : "."));
    }
    return all.isEmpty() ? null : new RfFolder(matching.get(0));
  }

  /** Returns the Unix seconds at which a file of samples starts. */
  static double start(Path file) {
    String name = file.getFileName().toString();
    return Double.parseDouble(name.substring("rf@".length(), name.length() - ".h5".length()));
  }

  /** Returns the files of samples in order of time. */
  List<Path> samples() throws IOException {
    return named(path, SAMPLES).sorted(Comparator.comparingDouble(RfFolder::start)).toList();
  }

  /** Returns a subchannel's tunings in Hz, by the index since 1970 from which each holds. */
  NavigableMap<Long, Double> tunings(int subchannel, Consumer<String> warnings) throws IOException {
    NavigableMap<Long, Double> tunings = new TreeMap<>();
    Path metadata = path.resolve("metadata");
    for (Path file :
        Files.isDirectory(metadata) ? named(metadata, METADATA).toList() : List.<Path>of()) {
      try {
        tunings.putAll(Hdf5.read(file, records -> tunings(records, subchannel)));
      } catch (IOException damaged) {
        warnings.accept(damaged.getMessage() + " The tuning in it goes unseen. Fetch it again.");
      }
    }
    return tunings;
  }

  private static Map<Long, Double> tunings(Group records, int subchannel) {
    Map<Long, Double> tunings = new TreeMap<>();
    for (Node record : records) {
      if (record instanceof Group fields
          && fields.getChildren().get("center_frequencies") instanceof Dataset list) {
        List<Number> values = Hdf5.numbers(list.getData()).toList();
        double value = subchannel < values.size() ? values.get(subchannel).doubleValue() : 0;
        if (value > 0 && Double.isFinite(value)) {
          double hertz = value < LEAST_HERTZ ? Math.rint(value * 1e9) / 1e3 : value;
          tunings.put(Long.parseLong(record.getName()), hertz);
        }
      }
    }
    return tunings;
  }

  private static boolean isChannel(Path folder) {
    return Files.isRegularFile(folder.resolve(PROPERTIES));
  }

  private static Stream<Path> named(Path folder, Pattern name) throws IOException {
    return below(folder, 2).stream()
        .filter(file -> name.matcher(String.valueOf(file.getFileName())).matches())
        .filter(Files::isRegularFile);
  }

  private static List<Path> below(Path folder, int depth) throws IOException {
    try (Stream<Path> paths = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      return paths.sorted().toList();
    } catch (FileSystemException | UncheckedIOException failure) {
      throw new IOException(
          "Cannot list the folder " + folder + ". Check its permissions and its links.", failure);
    }
  }
}
