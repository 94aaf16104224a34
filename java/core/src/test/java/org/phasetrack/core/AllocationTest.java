package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** After a fixed warm-up, a new tracker of each kind is measured from its first sample. */
class AllocationTest {
  /** Without C2, no allocation is optimised away. One pass loads the classes. */
  @Test
  void scalarTrackerAllocatesNothing() throws IOException, InterruptedException {
    FreshJvm.run(
        AllocationTest.class,
        List.of("-XX:TieredStopAtLevel=1", "-Dphasetrack.vector=false", "-Dpasses=1"));
  }

  /**
   * The Vector API allocates until it is compiled. With -Xbatch that takes a set count of calls.
   */
  @Test
  void vectorTrackerAllocatesNothingOnceCompiled() throws IOException, InterruptedException {
    assumeTrue(Tracker.kernels().startsWith("vector"));
    List<String> options =
        new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    // A kernel that the JVM has had to compile again allocates meanwhile. Our code would each time.
    options.addAll(List.of("-Xbatch", "-Dpasses=4", "-Dretries=4"));
    FreshJvm.run(AllocationTest.class, options);
  }

  public static void main(String[] args) {
    for (String kind : StreamingTest.KINDS) {
      for (int pass = 0; pass < Integer.getInteger("passes"); pass++) {
        bytesAllocated(kind);
      }
    }
    for (String kind : StreamingTest.KINDS) {
      long least = bytesAllocated(kind);
      for (int retry = 0; least > 0 && retry < Integer.getInteger("retries", 0); retry++) {
        least = bytesAllocated(kind);
      }
      assertEquals(0, least, kind);
    }
  }

  /** A carrier that starts late and is hit by bad values. To follow a lost one does allocate. */
  private static float[] neverLost() {
    float[] iq = Signals.samples(Signals.sweep(0.002, 1e-7, Signals.CLEAN, 1), 16000);
    Signals.addNoise(Signals.scale(iq, 0, 700, 0), 0.001, 2);
    iq[22000] = Float.NaN;
    return iq;
  }

  private static long bytesAllocated(String kind) {
    boolean follows = !kind.contains("method=paper") && !kind.contains("fsk");
    float[] iq = follows ? neverLost() : StreamingTest.eventful();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Track track = new Track(kind, iq);
    track.tracker.setListener((event, index) -> {});
    long before = threads.getCurrentThreadAllocatedBytes();
    track.finish();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
