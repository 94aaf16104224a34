package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import org.jtransforms.utils.CommonUtils;
import org.junit.jupiter.api.Test;
import org.phasetrack.core.internal.find.Spectrogram;
import org.phasetrack.core.internal.kernel.Fourier;
import org.visnow.jlargearrays.ConcurrencyUtils;

class ThreadsTest {
  @Test
  void coreStartsNoThreadAndLeavesJTransformsSettingsAlone()
      throws IOException, InterruptedException {
    FreshJvm.run(ThreadsTest.class, List.of());
  }

  public static void main(String[] args) {
    // JTransforms would use these threads even on a machine with one core.
    ConcurrencyUtils.setNumberOfThreads(4);
    List<Object> settings = globalSettings();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long started = threads.getTotalStartedThreadCount();

    float[] iq = Signals.samples(Signals.sweep(0.1, 0, 10, 1), 1 << 16);
    assertEquals(List.of(Event.LOCK), Track.of("timescale=16384", iq).events());
    new Spectrogram(16384).process(iq, 1 << 16);
    new Fourier(1 << 16).forward(iq, 0);
    new Fourier(1 << 16).inverse(iq, 0);

    assertEquals(started, threads.getTotalStartedThreadCount(), "threads started");
    assertEquals(settings, globalSettings());
  }

  private static List<Object> globalSettings() {
    return List.of(
        ConcurrencyUtils.getNumberOfThreads(),
        ConcurrencyUtils.getThreadPool(),
        CommonUtils.getThreadsBeginN_1D_FFT_2Threads(),
        CommonUtils.getThreadsBeginN_1D_FFT_4Threads());
  }
}
