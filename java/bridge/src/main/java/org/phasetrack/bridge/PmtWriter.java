package org.phasetrack.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** Serialises PMTs one after another. A dict is a {@link #key} before each value, then nil. */
final class PmtWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  PmtWriter key(String name) {
    out.write(Pmt.DICT);
    out.write(Pmt.PAIR);
    return symbol(name);
  }

  PmtWriter nil() {
    out.write(Pmt.NIL);
    return this;
  }

  PmtWriter bool(boolean value) {
    out.write(value ? Pmt.TRUE : Pmt.FALSE);
    return this;
  }

  PmtWriter real(double value) {
    out.write(Pmt.DOUBLE);
    return bigEndian(Double.doubleToLongBits(value), 8);
  }

  PmtWriter uint64(long value) {
    out.write(Pmt.UINT64);
    return bigEndian(value, 8);
  }

  /** For our own short names only: GNU Radio cannot read a symbol of over 1024 bytes. */
  PmtWriter symbol(String name) {
    byte[] text = name.getBytes(UTF_8);
    out.write(Pmt.SYMBOL);
    bigEndian(text.length, 2);
    out.writeBytes(text);
    return this;
  }

  /** Writes text of any length as a u8vector. */
  PmtWriter blobText(String words) {
    byte[] text = words.getBytes(UTF_8);
    out.write(Pmt.UNIFORM);
    out.write(Pmt.U8);
    bigEndian(text.length, 4);
    out.write(1); // One byte of padding, as GNU Radio writes.
    out.write(0);
    out.writeBytes(text);
    return this;
  }

  /** Starts a vector: the next {@code size} PMTs are its items. */
  PmtWriter vector(int size) {
    out.write(Pmt.VECTOR);
    return bigEndian(size, 4);
  }

  byte[] toBytes() {
    return out.toByteArray();
  }

  private PmtWriter bigEndian(long value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      out.write((int) (value >>> shift));
    }
    return this;
  }
}
