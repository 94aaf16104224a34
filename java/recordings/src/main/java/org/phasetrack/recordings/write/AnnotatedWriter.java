package org.phasetrack.recordings.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.phasetrack.core.Samples;
import org.phasetrack.recordings.SampleType;

/** Writes the two halves of a SigMF recording that has annotations. */
public final class AnnotatedWriter {
  /** The type in which samples are copied. */
  public static final SampleType COPIED = SampleType.parse("cf32_le");

  private AnnotatedWriter() {}

  /**
   * Writes the metadata.
   *
   * @param tuning the radio's frequency in Hz, or NaN
   * @param annotations in order of their starts
   */
  public static void describe(
      Destination meta,
      SampleType type,
      double sampleRate,
      double tuning,
      String description,
      List<Annotation> annotations)
      throws IOException {
    SigmfMetadataWriter writer =
        new SigmfMetadataWriter(
            meta, SigmfMetadataWriter.global(type, sampleRate, description), tuning);
    for (Annotation annotation : annotations) {
      writer.annotate(annotation.toJson(tuning));
    }
    writer.finish();
  }

  /** Writes a dataset of some samples, end to end. */
  public static void copy(List<? extends Samples> parts, Destination data) {
    for (Samples part : parts) {
      part.read(
          0,
          part.length(),
          (iq, offset, count) -> {
            ByteBuffer bytes = ByteBuffer.allocate(count * COPIED.bytes()).order(COPIED.order());
            bytes.asFloatBuffer().put(iq, 2 * offset, 2 * count);
            try {
              data.append(bytes);
            } catch (IOException failure) {
              throw new UncheckedIOException(failure);
            }
          });
    }
  }
}
