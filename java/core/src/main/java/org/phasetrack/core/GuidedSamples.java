package org.phasetrack.core;

import java.util.List;
import org.phasetrack.core.internal.reduce.DopplerGuide;
import org.phasetrack.core.internal.reduce.DopplerMixer;

/** Samples with a Doppler table taken out. Its time 0 is their first. */
final class GuidedSamples implements Samples {
  private final Samples samples;
  private final DopplerGuide guide = new DopplerGuide();

  GuidedSamples(Samples samples, DopplerTable table, double sampleRate) {
    this.samples = samples;
    table.lay(guide, 0, sampleRate);
  }

  @Override
  public long length() {
    return samples.length();
  }

  @Override
  public List<Long> breaks() {
    return samples.breaks();
  }

  @Override
  public void read(long first, long end, Sink sink) {
    DopplerMixer mixer = new DopplerMixer(guide);
    long[] position = {first};
    samples.read(
        first,
        end,
        (iq, offset, count) -> {
          for (int done = 0, length; done < count; done += length) {
            length = Math.min(count - done, DopplerMixer.CAPACITY);
            sink.accept(mixer.mix(iq, offset + done, length, position[0]), 0, length);
            position[0] += length;
          }
        });
  }
}
