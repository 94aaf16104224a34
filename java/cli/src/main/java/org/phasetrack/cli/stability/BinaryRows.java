package org.phasetrack.cli.stability;

import com.google.gson.stream.JsonReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.cli.common.TrackFiles;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.read.FileName;

/** The rows of a track that was written as .npy or as SigMF. */
final class BinaryRows implements TrackRows {
  private static final String NUMPY = "\223NUMPY\1\0";
  private static final Pattern FIELD = Pattern.compile("\\('(\\w+)', '([^']*)'\\)");
  private static final Pattern TYPE = Pattern.compile("<f8|<f4|<i8|\\|b1|<U\\d{1,3}");
  private static final Pattern SHAPE = Pattern.compile("'shape': \\((\\d{1,18}),\\)");
  private static final String CHANNELS = "A track of phase and frequency. Channels: ";

  private record Field(String heading, String type, int offset) {}

  private final InputStream stream;
  private final List<Field> fields = new ArrayList<>();
  private final ByteBuffer row;

  /** Takes each column's type, as NumPy names it, by its heading. */
  private BinaryRows(Path file, long header, Map<String, String> types, long rows)
      throws IOException {
    int size = 0;
    for (Map.Entry<String, String> column : types.entrySet()) {
      String type = column.getValue();
      if (!type.startsWith("<U")) {
        fields.add(new Field(column.getKey(), type, size));
      }
      size += Integer.parseInt(type.substring(2)) * (type.startsWith("<U") ? Integer.BYTES : 1);
    }
    long bytes = Files.isRegularFile(file) ? Files.size(file) - header : -1;
    if (size == 0 || bytes < 0 || bytes % size != 0 || (rows >= 0 && bytes / size != rows)) {
      throw new SettingException(
          file + " is missing, or is not as long as its header says. Write the track again.");
    }
    row = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    stream = new BufferedInputStream(Files.newInputStream(file));
    stream.skipNBytes(header);
  }

  /**
   * Opens a track, unless the file is something else. It takes the file's first bytes, as Latin-1.
   */
  static Optional<TrackRows> open(Path file, String head) throws IOException {
    if (head.startsWith(NUMPY.substring(0, 6))) {
      return Optional.of(numpy(file, head));
    }
    FileName name = new FileName(file);
    boolean upper = file.toString().endsWith(name.extension().toUpperCase(Locale.ROOT));
    UnaryOperator<String> beside =
        extension -> name.stem() + "." + (upper ? extension.toUpperCase(Locale.ROOT) : extension);
    Path meta = file.resolveSibling(beside.apply(FileName.SIGMF_META));
    if (!TrackFiles.isSigmf(file) || !Files.isRegularFile(meta)) {
      return Optional.empty();
    }
    Map<String, String> types = new LinkedHashMap<>();
    channels(meta).forEach(heading -> types.put(heading, "<f8"));
    return types.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new BinaryRows(file.resolveSibling(beside.apply(FileName.SIGMF_DATA)), 0, types, -1));
  }

  @Override
  public List<String> headings() {
    return fields.stream().map(Field::heading).toList();
  }

  @Override
  public boolean next() throws IOException {
    return stream.readNBytes(row.array(), 0, row.capacity()) == row.capacity();
  }

  @Override
  public double number(int column) {
    Field field = fields.get(column);
    return switch (field.type) {
      case "<f8" -> row.getDouble(field.offset);
      case "<f4" -> row.getFloat(field.offset);
      case "<i8" -> (double) row.getLong(field.offset);
      default -> row.get(field.offset);
    };
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private static TrackRows numpy(Path file, String head) throws IOException {
    int start = NUMPY.length() + Short.BYTES;
    int end =
        head.length() < start ? 0 : start + head.charAt(start - 2) + (head.charAt(start - 1) << 8);
    String header =
        head.startsWith(NUMPY) && end > start && end <= head.length()
            ? head.substring(start, end)
            : "";
    Map<String, String> types = new LinkedHashMap<>();
    FIELD.matcher(header).results().forEach(field -> types.put(field.group(1), field.group(2)));
    Matcher shape = SHAPE.matcher(header);
    if (types.isEmpty()
        || !types.values().stream().allMatch(TYPE.asMatchPredicate())
        || !shape.find()) {
      throw new SettingException(
          file
              + " is not a track as phasetrack writes one. Save a plain array as text, with numpy.savetxt.");
    }
    return new BinaryRows(file, end, types, Long.parseLong(shape.group(1)));
  }

  /**
   * Returns the channels that a track's description lists; none if the metadata is not a track's.
   */
  private static List<String> channels(Path meta) throws IOException {
    try (JsonReader json = new JsonReader(Files.newBufferedReader(meta))) {
      if (enter(json, "global") && enter(json, "core:description")) {
        String text = json.nextString();
        return text.startsWith(CHANNELS)
            ? List.of(text.substring(CHANNELS.length()).split(", ", -1))
            : List.of();
      }
    } catch (IOException | IllegalStateException malformed) {
      // The reader of recordings words what is wrong with it.
      return List.of();
    }
    return List.of();
  }

  private static boolean enter(JsonReader json, String key) throws IOException {
    for (json.beginObject(); json.hasNext(); json.skipValue()) {
      if (json.nextName().equals(key)) {
        return true;
      }
    }
    return false;
  }
}
