package org.phasetrack.recordings;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.phasetrack.core.Settings;

/** A track as a SigMF pair, with its settings as an extension and locked spans as annotations. */
final class SigmfTrackWriter implements TrackWriter {
  private final SigmfMetadataWriter metadata;
  private final Spool spool;

  SigmfTrackWriter(
      Destination meta, Destination data, Settings settings, long every, double frequency)
      throws IOException {
    JsonObject global =
        SigmfMetadataWriter.global(
            SampleType.parse("rf64_le"),
            settings.sampleRate() / every,
            "A track of phase and frequency. Channels: " + String.join(", ", TrackPoint.COLUMNS));
    global.addProperty("core:num_channels", TrackPoint.COLUMNS.size());
    JsonObject extension = new JsonObject();
    extension.addProperty("name", "phasetrack");
    extension.addProperty("version", "1.0.0");
    extension.addProperty("optional", true);
    JsonArray extensions = new JsonArray();
    extensions.add(extension);
    global.add("core:extensions", extensions);
    JsonObject given = new JsonObject();
    settings.toMap().forEach(given::addProperty);
    global.add("phasetrack:settings", given);
    metadata = new SigmfMetadataWriter(meta, global, frequency);
    spool = new Spool(data);
  }

  @Override
  public void write(TrackPoint point) throws IOException {
    ByteBuffer row = spool.room(Double.BYTES * TrackPoint.COLUMNS.size());
    row.putDouble(point.time()).putDouble(point.frequency()).putDouble(point.phase());
    row.putDouble(point.rate()).putDouble(point.snr()).putDouble(point.locked() ? 1 : 0);
  }

  @Override
  public void lockedSpan(long firstRow, long rows, boolean afterSlip) throws IOException {
    JsonObject annotation = new JsonObject();
    annotation.addProperty("core:sample_start", firstRow);
    annotation.addProperty("core:sample_count", rows);
    annotation.addProperty("core:label", "locked");
    annotation.addProperty("phasetrack:after_slip", afterSlip);
    metadata.annotate(annotation);
  }

  @Override
  public void flush() throws IOException {
    spool.flush();
  }

  @Override
  public void finish() throws IOException {
    flush();
    metadata.finish();
  }
}
