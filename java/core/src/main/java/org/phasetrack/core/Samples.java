package org.phasetrack.core;

import java.util.List;
import java.util.Objects;

/** A whole recording of complex samples, which a {@link Measurement} reads several times over. */
public interface Samples {
  /** Takes samples in order. */
  @FunctionalInterface
  interface Sink {
    /** Takes {@code count} samples from sample {@code offset} of iq, with I and Q interleaved. */
    void accept(float[] iq, int offset, int count);
  }

  /** Returns those of an array, with I and Q interleaved. It is not copied. */
  static Samples of(float[] iq) {
    if (iq.length % 2 != 0) {
      throw new IllegalArgumentException(
          "The array's length is odd. Give I and Q for each sample.");
    }
    return new Samples() {
      @Override
      public long length() {
        return iq.length / 2;
      }

      @Override
      public void read(long first, long end, Sink sink) {
        Objects.checkFromToIndex(first, end, length());
        sink.accept(iq, (int) first, (int) (end - first));
      }
    };
  }

  long length();

  /**
   * Gives a sink every sample from {@code first} to before {@code end}. Several threads may call it
   * at once. An unchecked exception that it throws ends the measurement.
   */
  void read(long first, long end, Sink sink);

  /** Returns whether they are the analytic form of a real signal, with no negative frequencies. */
  default boolean isAnalytic() {
    return false;
  }

  /**
   * Returns, in order, the indices at which the phase is known to break. Samples that were lost are
   * given as zeros, with a break after them.
   */
  default List<Long> breaks() {
    return List.of();
  }
}
