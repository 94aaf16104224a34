package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** After a fixed warm-up, a new tracker of each kind is measured once, from its first sample. */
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
    options.addAll(List.of("-Xbatch", "-Dpasses=5"));
    FreshJvm.run(AllocationTest.class, options);
  }

  public static void main(String[] args) {
    float[] iq = StreamingTest.eventful();
    for (String kind : StreamingTest.KINDS) {
      for (int pass = 0; pass < Integer.getInteger("passes"); pass++) {
        bytesAllocated(kind, iq);
      }
    }
    for (String kind : StreamingTest.KINDS) {
      assertEquals(0, bytesAllocated(kind, iq), kind);
    }
  }

  private static long bytesAllocated(String kind, float[] iq) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Track track = new Track(kind, iq);
    track.tracker.setListener((event, index) -> {});
    long before = threads.getCurrentThreadAllocatedBytes();
    track.finish();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
