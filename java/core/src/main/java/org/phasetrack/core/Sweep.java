package org.phasetrack.core;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.SplittableRandom;
import org.phasetrack.core.internal.text.Quantity;

/**
 * A test signal whose phase is a cubic in time (3.4), in optional white Gaussian noise.
 *
 * <p>The phase is kept in wide fixed point, so samples are right to float precision after 1e12 of
 * them, when a double would hold no fraction of a turn. Output does not depend on how calls are
 * cut. A frequency beyond half the sample rate aliases. Use it from one thread at a time.
 */
public final class Sweep {
  private static final int FRACTION_BITS = 256;
  private static final BigDecimal TURN = new BigDecimal(BigInteger.ONE.shiftLeft(FRACTION_BITS));
  private static final double LARGEST = 1e30;

  /** Samples between exact evaluations. Between them, 64-bit differences drift by 1e-9 turn. */
  private static final int STRIDE = 4096;

  private static final int TABLE_BITS = 10;
  private static final double[] CIRCLE = new double[2 << TABLE_BITS];

  static {
    for (int i = 0; i < CIRCLE.length; i += 2) {
      CIRCLE[i] = Math.cos(Math.PI * i / (1 << TABLE_BITS));
      CIRCLE[i + 1] = Math.sin(Math.PI * i / (1 << TABLE_BITS));
    }
  }

  private final double sampleRate;
  private final double acceleration;
  private double amplitude = 1;
  private double relativeNoise;
  private SplittableRandom random = new SplittableRandom(0);
  private long position;

  // The polynomial, about the sample at which it last changed.
  private long origin;
  private double frequency;
  private double rate;
  private final BigInteger[] turns = new BigInteger[4];

  /** The phase at the position and its forward differences, in 2^-64 turn. */
  private final long[] differences = new long[4];

  /**
   * Creates a clean sweep of amplitude 1 from its state at sample 0.
   *
   * @param sampleRate in Hz
   * @param phase in radians
   * @param frequency in Hz
   * @param rate in Hz/s
   * @param acceleration in Hz/s^2
   * @throws SettingException if a value is not finite, or the sample rate is not positive
   */
  public Sweep(
      double sampleRate, double phase, double frequency, double rate, double acceleration) {
    this.sampleRate = within("sample_rate", sampleRate, 1e-9, 1e15);
    this.acceleration = within("acceleration", acceleration, -LARGEST, LARGEST);
    turns[0] = fixed(within("phase", phase, -LARGEST, LARGEST) / (2 * Math.PI), 0);
    turns[3] = fixed(acceleration, 3);
    bend(
        within("frequency", frequency, -LARGEST, LARGEST), within("rate", rate, -LARGEST, LARGEST));
  }

  /** Sets the magnitude of the signal. The noise follows it. */
  public void setAmplitude(double amplitude) {
    this.amplitude = within("amplitude", amplitude, 0, LARGEST);
  }

  /** Sets signal power over the power of the complex noise, in dB. Infinity is no noise. */
  public void setSnr(double decibels) {
    if (!(decibels >= -120)) {
      throw new SettingException("snr must be at least -120 dB, not " + decibels + ".");
    }
    relativeNoise = Math.sqrt(0.5) * Math.pow(10, -decibels / 20);
  }

  /** Restarts the noise. Equal seeds give equal noise; the first is 0. */
  public void setSeed(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Makes the next sample's frequency this, in Hz. The phase and rate carry on. */
  public void setFrequency(double hertz) {
    restart(within("frequency", hertz, -LARGEST, LARGEST), rateNow());
  }

  /** Makes the next sample's rate this, in Hz/s. The phase and frequency carry on. */
  public void setRate(double hertzPerSecond) {
    restart(frequencyAt((double) position), within("rate", hertzPerSecond, -LARGEST, LARGEST));
  }

  /** Returns the index of the next sample. */
  public long position() {
    return position;
  }

  /** Moves the signal, but not the noise, on by some samples. */
  public void skip(long samples) {
    if (samples < 0 || position + samples < 0) {
      throw new IllegalArgumentException("Cannot skip " + samples + " samples.");
    }
    position += samples;
    anchor(position - (position - origin) % STRIDE);
    for (long n = (position - origin) % STRIDE; n > 0; n--) {
      for (int k = 0; k < 3; k++) {
        differences[k] += differences[k + 1];
      }
    }
  }

  /** Returns the unwrapped phase in radians, by the frequency and rate last set. */
  public double phaseAt(double sample) {
    double t = (sample - origin) / sampleRate;
    double start = Math.scalb(turns[0].doubleValue(), -FRACTION_BITS);
    return 2 * Math.PI * (start + t * (frequency + t * (rate / 2 + t * acceleration / 6)));
  }

  /** Returns the frequency in Hz, before any aliasing, by the frequency and rate last set. */
  public double frequencyAt(double sample) {
    double t = (sample - origin) / sampleRate;
    return frequency + t * (rate + t * acceleration / 2);
  }

  /** Writes the next samples as interleaved I and Q. The offset and count are in samples. */
  public void generate(float[] iq, int offset, int count) {
    generate(iq, null, offset, count);
  }

  /** Also writes each sample's true frequency in Hz, from the same offset, if that is not null. */
  public void generate(float[] iq, float[] frequencyOrNull, int offset, int count) {
    Objects.checkFromIndexSize(offset, count, iq.length / 2);
    if (frequencyOrNull != null) {
      Objects.checkFromIndexSize(offset, count, frequencyOrNull.length);
      for (int i = 0; i < count; i++) {
        frequencyOrNull[offset + i] = (float) frequencyAt((double) (position + i));
      }
    }
    for (int done = 0; done < count; ) {
      int untilAnchor = STRIDE - (int) ((position - origin) % STRIDE);
      int run = Math.min(count - done, untilAnchor);
      write(iq, offset + done, run);
      position += run;
      done += run;
      if (run == untilAnchor) {
        anchor(position);
      }
    }
  }

  private void write(float[] iq, int offset, int count) {
    long angle = differences[0];
    long first = differences[1];
    long second = differences[2];
    for (int i = 2 * offset; i < 2 * (offset + count); i += 2) {
      long nearest = (angle + (1L << (63 - TABLE_BITS))) >>> (64 - TABLE_BITS);
      double rest = (double) (angle - (nearest << (64 - TABLE_BITS))) * (Math.PI * 0x1p-63);
      double cos = 1 - 0.5 * rest * rest;
      double sin = rest - rest * rest * rest * (1.0 / 6);
      double re = CIRCLE[2 * (int) nearest] * cos - CIRCLE[2 * (int) nearest + 1] * sin;
      double im = CIRCLE[2 * (int) nearest] * sin + CIRCLE[2 * (int) nearest + 1] * cos;
      if (relativeNoise > 0) {
        re += relativeNoise * random.nextGaussian();
        im += relativeNoise * random.nextGaussian();
      }
      iq[i] = (float) (amplitude * re);
      iq[i + 1] = (float) (amplitude * im);
      angle += first;
      first += second;
      second += differences[3];
    }
    differences[0] = angle;
    differences[1] = first;
    differences[2] = second;
  }

  private double rateNow() {
    return rate + acceleration * (position - origin) / sampleRate;
  }

  private void restart(double newFrequency, double newRate) {
    turns[0] = turnsAt(position);
    origin = position;
    bend(newFrequency, newRate);
  }

  private void bend(double newFrequency, double newRate) {
    frequency = newFrequency;
    rate = newRate;
    turns[1] = fixed(frequency, 1);
    turns[2] = fixed(rate, 2);
    anchor(position);
  }

  private void anchor(long sample) {
    BigInteger[] table = new BigInteger[differences.length];
    for (int k = 0; k < table.length; k++) {
      table[k] = turnsAt(sample + k);
    }
    for (int k = 0; k < table.length; k++) {
      differences[k] = table[0].shiftRight(FRACTION_BITS - Long.SIZE).longValue();
      for (int j = 1; j < table.length - k; j++) {
        table[j - 1] = table[j].subtract(table[j - 1]);
      }
    }
  }

  private BigInteger turnsAt(long sample) {
    BigInteger n = BigInteger.valueOf(sample - origin);
    return turns[3].multiply(n).add(turns[2]).multiply(n).add(turns[1]).multiply(n).add(turns[0]);
  }

  /** Returns the Taylor coefficient, per sample, of a derivative of turns, per second. */
  private BigInteger fixed(double derivative, int order) {
    BigDecimal divisor = BigDecimal.ONE;
    for (int k = 1; k <= order; k++) {
      divisor = divisor.multiply(new BigDecimal(sampleRate)).multiply(BigDecimal.valueOf(k));
    }
    BigDecimal scaled = new BigDecimal(derivative).multiply(TURN);
    return scaled.divide(divisor, 0, RoundingMode.HALF_EVEN).toBigInteger();
  }

  private static double within(String name, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      String range = Quantity.format(low) + " to " + Quantity.format(high);
      throw new SettingException(name + " must be from " + range + ", not " + value + ".");
    }
    return value;
  }
}
