package org.phasetrack.bridge.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Optional;

/**
 * Notices samples that cannot be complex float32. A stream does not say what its items are.
 *
 * <p>Read as float32, the high byte of an integer becomes an exponent, so a signal that crosses
 * zero gives values both vast and minute. A real signal at any one scale does not.
 */
final class ItemTypeCheck {
  /** Enough to tell {@link #WILD_SHARE} from none. Only these, at a message's start, are read. */
  private static final int VALUES_A_VERDICT = 512;

  /** Values beyond 2 to this power, either way, are vast or minute: 360 dB from unity. */
  private static final int WILD_EXPONENT = 60;

  /** A full-scale int16 tone, the mildest case, has 8% of its values wild on each side. */
  private static final double WILD_SHARE = 0.02;

  private int values;
  private int vast;
  private int minute;
  private int wildInQuadrature;
  private boolean warned;

  /** Looks at a message's samples, and returns a warning the first time that they are wrong. */
  Optional<String> check(ByteBuffer samples) {
    FloatBuffer floats = samples.duplicate().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (int i = 0; !warned && i < Math.min(floats.limit(), VALUES_A_VERDICT); i++) {
      if (floats.get(i) != 0) {
        int exponent = Math.getExponent(floats.get(i));
        values++;
        vast += exponent > WILD_EXPONENT ? 1 : 0;
        minute += exponent < -WILD_EXPONENT ? 1 : 0;
        wildInQuadrature += Math.abs(exponent) > WILD_EXPONENT ? i % 2 : 0;
      }
    }
    if (values < VALUES_A_VERDICT) {
      return Optional.empty();
    }
    warned = Math.min(vast, minute) > WILD_SHARE * values;
    // The high half of a float64 looks like a sound float32, and its low half is random.
    String guess =
        wildInQuadrature == 0 ? "float64" : "integers, such as int16 (short) or int8 (byte)";
    values = vast = minute = wildInQuadrature = 0;
    return warned
        ? Optional.of(
            "The samples cannot be complex float32, and look like "
                + guess
                + ". The results are meaningless. Convert them, and set the sender's item type (IO Type) to complex.")
        : Optional.empty();
  }
}
