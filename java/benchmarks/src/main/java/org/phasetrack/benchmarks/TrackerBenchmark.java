package org.phasetrack.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** The tracker on Java arrays: a tone at 20 dB, with frequency and phase both on. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 9, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class TrackerBenchmark {
  private static final int BUFFER = 8192;

  /** Whole cycles to a buffer, so that repeating it is one tone. */
  private static final double FREQUENCY = 83.0 / BUFFER;

  @Param({"paper", "auto"})
  public String method = "";

  @Param({"64", "1024"})
  public int timescale;

  private final float[] iq = new float[2 * BUFFER];
  private final float[] frequency = new float[BUFFER];
  private final Outputs outputs = new Outputs().frequency(frequency).phase(new float[BUFFER]);
  private Tracker tracker;

  @Setup
  public void create() {
    Sweep tone = new Sweep(1, 0, FREQUENCY, 0, 0);
    tone.setSnr(20);
    tone.generate(iq, 0, BUFFER);
    tracker =
        new Tracker(
            Settings.builder().sampleRate(1).timescale(timescale).set("method", method).build());
    tracker.seed(0, FREQUENCY, 0);
  }

  @Benchmark
  @OperationsPerInvocation(BUFFER)
  public void track() {
    tracker.process(iq, 0, BUFFER, outputs, 0);
  }

  @TearDown(Level.Iteration)
  public void check() {
    if (!tracker.locked() || Math.abs(frequency[BUFFER - 1] / FREQUENCY - 1) > 0.05) {
      throw new IllegalStateException("The tracker lost the tone, so its time means nothing.");
    }
  }
}
