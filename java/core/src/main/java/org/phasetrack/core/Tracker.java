package org.phasetrack.core;

import java.util.List;
import java.util.Objects;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.output.OutputWriter;
import org.phasetrack.core.internal.pipeline.Pipeline;
import org.phasetrack.core.internal.pipeline.Plan;

/**
 * Tracks the phase and frequency of one signal.
 *
 * <p>Output {@code n} describes input instant {@code n - delay}. Output is finite whatever the
 * input, and bit-identical however the input is cut into calls. One thread at a time may use a
 * tracker. Changes made between two calls act on the first sample of the second.
 */
public final class Tracker {
  private final Planar input = new Planar(Planar.BATCH);
  private final OutputWriter writer;
  private Settings settings;
  private Plan plan;
  private Pipeline pipeline;

  /**
   * Creates a tracker.
   *
   * @throws SettingException if there is no sample rate, or the filter cannot be designed
   */
  public Tracker(Settings settings) {
    requireSampleRate(settings);
    this.settings = settings;
    plan = settings.plan();
    writer = new OutputWriter(plan.units());
    pipeline = new Pipeline(plan, writer);
  }

  /** Names the kernels in use: {@code vector (512-bit)}, or {@code scalar (the reason)}. */
  public static String kernels() {
    return Kernels.FASTEST.name();
  }

  /**
   * Runs scratch data until the JIT has compiled what a tracker with these settings and outputs
   * needs. Call it before a live source starts. It takes up to three seconds, and returns at once
   * if it has been called for the same kind of tracker.
   *
   * @throws SettingException if there is no sample rate, or the settings cannot give an output
   */
  public static void warmUp(Settings settings, List<Output> outputs) {
    requireSampleRate(settings);
    outputs.forEach(output -> output.checkAvailable(settings));
    TrackerWarmUp.run(settings, outputs);
  }

  /**
   * Tracks {@code count} samples. It allocates nothing.
   *
   * @param iq I and Q interleaved
   * @param offset the first sample to read, in samples (not floats)
   * @param outputOffset the first item to write
   * @throws IndexOutOfBoundsException if an array is too short; nothing has been consumed then
   * @throws SettingException if {@code pre_differences} leaves no such output
   */
  public void process(float[] iq, int offset, int count, Outputs outputs, int outputOffset) {
    Objects.checkFromIndexSize(offset, count, iq.length / 2);
    outputs.check(settings, outputOffset, count);
    writer.setTargets(outputs.targets());
    for (int done = 0; done < count; ) {
      int length = Math.min(count - done, pipeline.capacity());
      input.split(iq, offset + done, length);
      writer.begin(input, length, outputOffset + done);
      pipeline.process(input, length);
      done += length;
    }
  }

  /** Sets who hears of events. */
  public void setListener(Event.Listener listener) {
    writer.setListener(listener);
  }

  public Settings settings() {
    return settings;
  }

  /**
   * Changes settings while running. A change of filter, such as the bandwidth, keeps lock and
   * phase.
   *
   * @throws SettingException if they are refused; nothing has changed then
   */
  public void configure(Settings next) {
    requireSampleRate(next);
    Plan nextPlan = next.plan();
    if (!nextPlan.structure().equals(plan.structure())) {
      pipeline = new Pipeline(nextPlan, writer);
      writer.setUnits(nextPlan.units());
      writer.interrupt();
    } else if (!nextPlan.tuning().equals(plan.tuning())) {
      pipeline.retune(nextPlan);
    }
    plan = nextPlan;
    settings = next;
  }

  /** Forgets the signal and starts again, with phase from zero. */
  public void reset() {
    pipeline.restart(null, false);
    writer.interrupt();
  }

  /**
   * Starts again from the signal's phase (rad), frequency (Hz) and rate (Hz/s) at the next sample.
   */
  public void seed(double phase, double frequency, double rate) {
    double sampleRate = settings.sampleRate();
    double cycles = (frequency - settings.center()) / sampleRate;
    double sweep = rate / sampleRate / sampleRate;
    if (!(Math.abs(phase) <= 1e15 && Math.abs(cycles) <= 1000 && Math.abs(sweep) <= 1)) {
      throw new SettingException(
          "seed takes phase (rad) within 1e15, frequency (Hz) within 1000 times the sample rate,"
              + " and rate (Hz/s) within its square.");
    }
    pipeline.restart(new Polynomial().set(phase / Turns.RADIANS, cycles, sweep / 2, 0, 0), true);
    writer.interrupt();
  }

  /** Says that samples were lost before the next one, or the radio was retuned. */
  public void discontinuity() {
    pipeline.resume();
    writer.interrupt();
  }

  /** Returns an output's delay in samples. */
  public double delay(Output output) {
    int order = output.column().delayOrder();
    return order == Column.UNDELAYED ? 0 : pipeline.delay(order);
  }

  public double frequencyDelay() {
    return delay(Output.FREQUENCY);
  }

  public double phaseDelay() {
    return delay(Output.PHASE);
  }

  /** Returns the number of samples processed so far. */
  public long position() {
    return writer.position();
  }

  /** Returns the latest lock output, whether or not it was written. */
  public boolean locked() {
    return writer.locked();
  }

  /** Returns the latest SNR output in dB, whether or not it was written. */
  public double snr() {
    return writer.snr();
  }

  /** Returns the latest frequency output in Hz, whether or not it was written. */
  public double frequency() {
    return writer.frequency();
  }

  private static void requireSampleRate(Settings settings) {
    if (!settings.hasSampleRate()) {
      throw new SettingException("sample_rate is missing. Give the input's samples per second.");
    }
  }
}
