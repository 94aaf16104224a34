package org.phasetrack.core;

/**
 * Tracks the phase and frequency of one signal.
 *
 * <p>Output {@code n} describes input instant {@code n - delay}. Output is finite whatever the
 * input, and bit-identical however the input is cut into calls. One thread at a time may use a
 * tracker. Changes made between two calls act on the first sample of the second.
 */
public final class Tracker {
  private Settings settings;

  /**
   * Creates a tracker.
   *
   * @throws SettingException if there is no sample rate, or the filter cannot be designed
   */
  public Tracker(Settings settings) {
    this.settings = settings;
  }

  /** Names the kernels in use: {@code vector (512-bit)}, or {@code scalar (the reason)}. */
  public static String kernels() {
    throw new UnsupportedOperationException();
  }

  /**
   * Tracks {@code count} samples. It allocates nothing.
   *
   * @param iq I and Q interleaved
   * @param offset the first sample to read, in samples (not floats)
   * @param outputOffset the first item to write
   */
  public void process(float[] iq, int offset, int count, Outputs outputs, int outputOffset) {
    throw new UnsupportedOperationException();
  }

  /** Sets who hears of events. */
  public void setListener(Event.Listener listener) {
    throw new UnsupportedOperationException();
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
    throw new UnsupportedOperationException();
  }

  /** Forgets the signal and starts again, with phase from zero. */
  public void reset() {
    throw new UnsupportedOperationException();
  }

  /**
   * Starts again from the signal's phase (rad), frequency (Hz) and rate (Hz/s) at the next sample.
   */
  public void seed(double phase, double frequency, double rate) {
    throw new UnsupportedOperationException();
  }

  /** Says that samples were lost before the next one, or the radio was retuned. */
  public void discontinuity() {
    throw new UnsupportedOperationException();
  }

  /** Returns an output's delay in samples. */
  public double delay(Output output) {
    throw new UnsupportedOperationException();
  }

  public double frequencyDelay() {
    return delay(Output.FREQUENCY);
  }

  public double phaseDelay() {
    return delay(Output.PHASE);
  }

  /** Returns the number of samples processed so far. */
  public long position() {
    throw new UnsupportedOperationException();
  }

  /** Returns the latest lock output, whether or not it was written. */
  public boolean locked() {
    throw new UnsupportedOperationException();
  }

  /** Returns the latest SNR output in dB, whether or not it was written. */
  public double snr() {
    throw new UnsupportedOperationException();
  }

  /** Returns the latest frequency output in Hz, whether or not it was written. */
  public double frequency() {
    throw new UnsupportedOperationException();
  }
}
