package org.phasetrack.stream;

import java.nio.ByteBuffer;
import java.util.List;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;

/** Readies a channel's whole path before a live source starts, so that it does not overflow. */
public final class WarmUp {
  /** The JIT's first compiler takes a method after 200 calls. */
  private static final int CALLS = 256;

  private WarmUp() {}

  /** Has the JIT compile what these settings and outputs need, and loads the classes of tags. */
  public static void run(Settings settings, List<Output> outputs) {
    Tracker.warmUp(settings, outputs);
    Settings brief =
        Settings.builder().sampleRate(1).timescale(64).phaseFormat(settings.phaseFormat()).build();
    Channel channel = new Channel(brief, outputs, warning -> {});
    channel.tag("rx_freq", 1);
    channel.tag("rx_rate", 1);
    channel.tag("rx_time", 0, 0);
    ByteBuffer samples = ByteBuffer.allocateDirect(2 * Float.BYTES);
    ByteBuffer[] buffers = buffers(outputs, brief, CALLS);
    for (int call = 0; call < CALLS; call++) {
      channel.process(samples.clear(), 1, buffers);
    }
  }

  private static ByteBuffer[] buffers(List<Output> outputs, Settings settings, int items) {
    return outputs.stream()
        .map(output -> ByteBuffer.allocateDirect(items * output.itemSize(settings.phaseFormat())))
        .toArray(ByteBuffer[]::new);
  }
}
