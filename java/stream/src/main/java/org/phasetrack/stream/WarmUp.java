package org.phasetrack.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** Readies a channel's whole path before a live source starts, so that it does not overflow. */
public final class WarmUp {
  /** The JIT's first compiler takes a method after 200 calls. */
  private static final int CALLS = 256;

  /** A choice: the rehearsal is brief at this rate, and still long enough to compile the search. */
  private static final int REHEARSAL_RATE = 262_144;

  /** The SNR in dB of each second of the rehearsal: noise, then a carrier that weakens. */
  private static final double[] REHEARSAL_SNR = {-60, 10, 10, -15};

  private static final int PIECE = 1024;

  /** A choice. A slow or busy machine goes on with the rest compiled on the way. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final Set<String> REHEARSED = ConcurrentHashMap.newKeySet();

  private WarmUp() {}

  /** Has the JIT compile what these settings and outputs need, and loads the classes of tags. */
  public static void run(Settings settings, List<Output> outputs) {
    Tracker.warmUp(settings, outputs);
    if (settings.isAutomatic()) {
      rehearse(settings, outputs);
    }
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

  /** Has a scratch automatic tracker search, find and follow, once for each kind. */
  private static void rehearse(Settings settings, List<Output> outputs) {
    Settings brief =
        settings.with(
            Map.of(
                "sample_rate", Integer.toString(REHEARSAL_RATE),
                "latency", "",
                "center", settings.center() == 0 ? "0" : "500",
                "span", settings.span() == 0 ? "0" : "4000",
                "decimation", settings.decimation() == 1 ? "1" : "64"));
    if (!REHEARSED.add(brief.toString() + outputs)) {
      return;
    }
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    Channel channel = new Channel(brief, outputs, warning -> {});
    Sweep sweep = new Sweep(REHEARSAL_RATE, 0, 1000, -5, 0);
    float[] iq = new float[2 * PIECE];
    ByteBuffer samples =
        ByteBuffer.allocateDirect(iq.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer[] buffers = buffers(outputs, brief, PIECE);
    for (double snr : REHEARSAL_SNR) {
      sweep.setSnr(snr);
      for (int done = 0; done < REHEARSAL_RATE && System.nanoTime() - deadline < 0; done += PIECE) {
        sweep.generate(iq, 0, PIECE);
        samples.clear().asFloatBuffer().put(iq);
        for (ByteBuffer buffer : buffers) {
          buffer.clear();
        }
        channel.process(samples, PIECE, buffers);
      }
    }
  }

  private static ByteBuffer[] buffers(List<Output> outputs, Settings settings, int items) {
    return outputs.stream()
        .map(output -> ByteBuffer.allocateDirect(items * output.itemSize(settings.phaseFormat())))
        .toArray(ByteBuffer[]::new);
  }
}
