package org.phasetrack.recordings.write;

import com.google.gson.JsonObject;
import java.io.IOException;
import org.phasetrack.recordings.SampleType;

/** Writes a {@code .sigmf-meta} file of one capture, with annotations as they come, one a line. */
final class SigmfMetadataWriter {
  private final Spool spool;
  private String separator = "\n    ";

  /**
   * Starts the file.
   *
   * @param frequency the radio's tuning in Hz, or NaN
   */
  SigmfMetadataWriter(Destination destination, JsonObject global, double frequency)
      throws IOException {
    JsonObject capture = new JsonObject();
    capture.addProperty("core:sample_start", 0);
    if (!Double.isNaN(frequency)) {
      capture.addProperty("core:frequency", frequency);
    }
    spool = new Spool(destination);
    spool.put("{\n  \"global\": " + global + ",\n  \"captures\": [" + capture + "],\n");
    spool.put("  \"annotations\": [");
  }

  /** Returns the global fields that every file of ours has, for the caller to add to. */
  static JsonObject global(SampleType type, double sampleRate, String description) {
    JsonObject global = new JsonObject();
    global.addProperty("core:version", "1.2.0");
    global.addProperty("core:datatype", type.toString());
    global.addProperty("core:sample_rate", sampleRate);
    global.addProperty("core:recorder", "phasetrack");
    global.addProperty("core:description", description);
    return global;
  }

  void annotate(JsonObject annotation) throws IOException {
    spool.put(separator + annotation);
    separator = ",\n    ";
  }

  void finish() throws IOException {
    spool.put("\n  ]\n}\n");
    spool.flush();
  }
}
