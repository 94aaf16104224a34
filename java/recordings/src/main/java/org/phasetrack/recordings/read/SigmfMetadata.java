package org.phasetrack.recordings.read;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.internal.text.Quantity;

/** The fields of a {@code .sigmf-meta} file that say where its samples are and what they mean. */
final class SigmfMetadata {
  static final int MAX_BYTES = 16 << 20;
  static final int MAX_DEPTH = 64;
  private static final int MAX_VALUE_LENGTH = 256;

  private static final Set<String> GLOBAL_KEYS =
      Set.of(
          "datatype",
          "sample_rate",
          "num_channels",
          "offset",
          "dataset",
          "trailing_bytes",
          "sha512",
          "metadata_only");
  private static final Set<String> SEGMENT_KEYS =
      Set.of(
          "sample_start", "sample_count", "header_bytes", "global_index", "frequency", "datetime");
  private static final Pattern PLACE = Pattern.compile("line \\d+ column \\d+");
  private static final String CURE =
      " Mend the file, or give --header-bytes 0, --format and --sample-rate with the data file to"
          + " read it as raw samples.";

  /**
   * One capture.
   *
   * @param globalIndex -1 if not stated
   * @param frequency NaN if not stated
   * @param datetime null if not stated, or not understood
   */
  record Capture(
      long start, long headerBytes, long globalIndex, double frequency, Datetime datetime) {}

  /** The fields of one object, by their names less {@code core:}. A null is left out. */
  record Fields(Map<String, String> values) {
    String text(String key) {
      return values.get(key);
    }

    /** Returns a number, or NaN if it is not stated. */
    double number(String key) throws IOException {
      return values.containsKey(key) ? decimal(key).doubleValue() : Double.NaN;
    }

    long count(String key, long fallback) throws IOException {
      if (!values.containsKey(key)) {
        return fallback;
      }
      BigDecimal value = decimal(key);
      double rough = value.doubleValue();
      if (!(rough >= 0 && rough < 0x1p62) || value.stripTrailingZeros().scale() > 0) {
        throw refuse(key, "a whole number from 0 to 2^62");
      }
      return value.signum() == 0 ? 0 : value.longValue();
    }

    private BigDecimal decimal(String key) throws IOException {
      try {
        return new BigDecimal(values.get(key).strip());
      } catch (NumberFormatException notNumber) {
        throw refuse(key, "a number");
      }
    }

    private IOException refuse(String key, String wanted) {
      return fault("gives core:" + key + " as " + Quantity.quote(text(key)) + ", not " + wanted);
    }
  }

  private Fields global;
  private final List<Capture> captures = new ArrayList<>();
  private final List<String> requiredExtensions = new ArrayList<>();
  private long annotatedEnd;
  private String unreadDatetime;

  /** Reads JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  SigmfMetadata(Source source) throws IOException {
    if (source.remaining() > MAX_BYTES) {
      throw fault("is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    if (source.remaining() == 0) {
      throw fault("is empty");
    }
    JsonReader json =
        new JsonReader(new InputStreamReader(source.asInputStream(), charset(source)));
    json.setStrictness(Strictness.LEGACY_STRICT);
    json.setNestingLimit(MAX_DEPTH);
    try {
      readDocument(json);
    } catch (MalformedJsonException | EOFException | IllegalStateException broken) {
      String message = String.valueOf(broken.getMessage());
      Matcher place = PLACE.matcher(message);
      String what =
          message.startsWith("Nesting limit")
              ? "is nested deeper than the limit of " + MAX_DEPTH
              : broken instanceof IllegalStateException
                  ? "is not laid out as SigMF"
                  : "is not valid JSON in UTF-8 or UTF-16";
      throw fault(what + (place.find() ? ", at " + place.group() : ""));
    }
    if (global == null) {
      throw fault("has no \"global\" object");
    }
  }

  static IOException fault(String what) {
    return new IOException("The SigMF metadata " + what + "." + CURE);
  }

  Fields global() {
    return global;
  }

  List<Capture> captures() {
    return captures;
  }

  /** Returns the names of the extensions that are declared not to be optional. */
  List<String> requiredExtensions() {
    return requiredExtensions;
  }

  /** Returns a {@code core:datetime} that was not understood, or null if there is none. */
  String unreadDatetime() {
    return unreadDatetime;
  }

  /** Returns the index after the last sample that any annotation covers. */
  long annotatedEnd() {
    return annotatedEnd;
  }

  /** JSON starts with ASCII, so zeros show the encoding where no mark does. */
  private static Charset charset(Source source) throws IOException {
    String head = source.peekText(4);
    String name = "UTF-8";
    if (head.startsWith("\0\0")) {
      name = "UTF-32BE";
    } else if (head.endsWith("\0\0")) {
      name = "UTF-32LE";
    } else if (head.startsWith("\0") || head.startsWith("\376\377")) {
      name = "UTF-16BE";
    } else if (head.startsWith("\0", 1) || head.startsWith("\377\376")) {
      name = "UTF-16LE";
    }
    return Charset.forName(name);
  }

  private void readDocument(JsonReader json) throws IOException {
    json.beginObject();
    while (json.hasNext()) {
      String section = json.nextName();
      switch (json.peek() == JsonToken.NULL ? "" : section) {
        case "global" -> global = readFields(json, GLOBAL_KEYS);
        case "captures", "annotations" -> {
          json.beginArray();
          while (json.hasNext()) {
            add(section, readFields(json, SEGMENT_KEYS));
          }
          json.endArray();
        }
        default -> json.skipValue();
      }
    }
    json.endObject();
    if (json.peek() != JsonToken.END_DOCUMENT) {
      throw new MalformedJsonException("More follows the document");
    }
  }

  private void add(String section, Fields fields) throws IOException {
    if (section.equals("annotations")) {
      try {
        long end = fields.count("sample_start", 0) + fields.count("sample_count", 0);
        annotatedEnd = Math.max(annotatedEnd, end);
      } catch (IOException unsound) {
        // Annotations only hint at the length. A bad one is no reason to refuse the samples.
      }
      return;
    }
    long start = fields.count("sample_start", 0);
    if (!captures.isEmpty() && start <= captures.get(captures.size() - 1).start) {
      throw fault("has captures out of order, at core:sample_start " + start);
    }
    String time = fields.text("datetime");
    Datetime datetime = time == null ? null : Datetime.parse(time);
    if (time != null && datetime == null) {
      unreadDatetime = time;
    }
    captures.add(
        new Capture(
            start,
            fields.count("header_bytes", 0),
            fields.count("global_index", -1),
            fields.number("frequency"),
            datetime));
  }

  private void readExtensions(JsonReader json) throws IOException {
    for (JsonElement element : new Gson().getAdapter(JsonArray.class).read(json)) {
      if (element instanceof JsonObject extension
          && extension.get("optional") instanceof JsonPrimitive optional
          && optional.getAsString().equals("false")
          && extension.get("name") instanceof JsonPrimitive name) {
        requiredExtensions.add(name.getAsString());
      }
    }
  }

  private Fields readFields(JsonReader json, Set<String> wanted) throws IOException {
    Map<String, String> values = new HashMap<>();
    json.beginObject();
    while (json.hasNext()) {
      String name = json.nextName();
      String key = name.startsWith("core:") ? name.substring("core:".length()) : "";
      if (key.equals("extensions") && json.peek() == JsonToken.BEGIN_ARRAY) {
        readExtensions(json);
        continue;
      }
      // The samples can be read without their time, so a time of the wrong kind is no fault.
      boolean nested =
          json.peek() == JsonToken.BEGIN_OBJECT || json.peek() == JsonToken.BEGIN_ARRAY;
      if (!wanted.contains(key)
          || json.peek() == JsonToken.NULL
          || (nested && key.equals("datetime"))) {
        json.skipValue();
        continue;
      }
      String value =
          json.peek() == JsonToken.BOOLEAN ? String.valueOf(json.nextBoolean()) : json.nextString();
      if (value.length() > MAX_VALUE_LENGTH) {
        throw fault("gives " + name + " more than " + MAX_VALUE_LENGTH + " characters");
      }
      if (!values.computeIfAbsent(key, absent -> value).equals(value)) {
        throw fault("gives " + name + " twice, with different values");
      }
    }
    json.endObject();
    return new Fields(values);
  }
}
