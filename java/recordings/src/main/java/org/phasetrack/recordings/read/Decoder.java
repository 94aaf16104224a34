package org.phasetrack.recordings.read;

import java.nio.ByteBuffer;
import org.phasetrack.recordings.SampleType;

/**
 * Turns stored values into floats. The common types are first copied to an array of their own
 * width, since Java runs a loop over an array much faster than one over a buffer.
 */
final class Decoder {
  private final SampleType type;
  private final float scale;
  private final float bias;
  private final int flip;
  private final byte[] codes8;
  private final short[] codes16;

  /** The value of each 8-bit code. Java 17 converts bytes one at a time, and a table is quicker. */
  private final float[] levels = new float[256];

  /** Makes a decoder for at most so many values at once. */
  Decoder(SampleType type, int most) {
    this.type = type;
    scale = Math.scalb(1f, 1 - 8 * type.width());
    bias = type.bias();
    flip = (int) type.signFlip();
    codes8 = new byte[type.width() == 1 || type.width() == 3 ? most * type.width() : 0];
    codes16 = new short[type.width() == 2 ? most : 0];
    for (int code = 0; code < levels.length; code++) {
      levels[code] = (((byte) code ^ flip) + bias) * scale;
    }
  }

  /** Decodes the first {@code count} values of a buffer whose position is 0. */
  void decode(ByteBuffer bytes, float[] values, int count) {
    bytes.order(type.order());
    if (type.kind() == SampleType.Kind.FLOAT && type.width() == 4) {
      bytes.asFloatBuffer().get(values, 0, count);
    } else if (type.kind() == SampleType.Kind.FLOAT) {
      for (int i = 0; i < count; i++) {
        values[i] = (float) bytes.getDouble(8 * i);
      }
    } else if (type.width() == 1) {
      bytes.get(0, codes8, 0, count);
      lookUp(codes8, levels, values, count);
    } else if (type.width() == 2) {
      bytes.asShortBuffer().get(codes16, 0, count);
      widen(codes16, flip, values, count);
      rescale(values, bias, scale, count);
    } else if (type.width() == 3) {
      bytes.get(0, codes8, 0, 3 * count);
      decodeTriples(values, count);
    } else if (type.width() == 4) {
      for (int i = 0; i < count; i++) {
        values[i] = (float) ((double) (bytes.getInt(4 * i) ^ flip) + bias) * scale;
      }
    } else {
      decodeWide(bytes, values, count);
    }
  }

  private static void lookUp(byte[] codes, float[] levels, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = levels[codes[i] & 0xff];
    }
  }

  private static void widen(short[] codes, int flip, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = codes[i] ^ flip;
    }
  }

  /** Java 17 runs this loop as vectors, but would not if it held the conversion too. */
  private static void rescale(float[] values, float bias, float scale, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = (values[i] + bias) * scale;
    }
  }

  private void decodeTriples(float[] values, int count) {
    int high = type.shift(0) == 0 ? 2 : 0;
    for (int i = 0; i < count; i++) {
      int code =
          (codes8[3 * i + high] << 16)
              | ((codes8[3 * i + 1] & 0xff) << 8)
              | (codes8[3 * i + 2 - high] & 0xff);
      values[i] = ((code ^ flip) + bias) * scale;
    }
  }

  private void decodeWide(ByteBuffer bytes, float[] values, int count) {
    int width = type.width();
    int spare = 64 - 8 * width;
    for (int i = 0; i < count; i++) {
      long code = 0;
      for (int k = 0; k < width; k++) {
        code |= (bytes.get(width * i + k) & 0xffL) << type.shift(k);
      }
      values[i] = (float) ((double) (((code << spare) >> spare) ^ type.signFlip()) + bias) * scale;
    }
  }
}
