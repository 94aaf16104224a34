package org.phasetrack.recordings.write;

import com.google.gson.JsonObject;

/**
 * A labelled box in time and frequency, as SigMF has them.
 *
 * @param start the first sample or row
 * @param lowest an offset in Hz from the tuning, as is {@code highest}
 */
public record Annotation(long start, long count, double lowest, double highest, String label) {
  /** SigMF gives the edges as radio frequencies if the tuning is known, and else as offsets. */
  JsonObject toJson(double tuning) {
    double origin = Double.isNaN(tuning) ? 0 : tuning;
    JsonObject json = new JsonObject();
    json.addProperty("core:sample_start", start);
    json.addProperty("core:sample_count", count);
    json.addProperty("core:freq_lower_edge", origin + lowest);
    json.addProperty("core:freq_upper_edge", origin + highest);
    json.addProperty("core:label", label);
    return json;
  }
}
