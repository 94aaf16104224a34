package org.phasetrack.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** Serialises PMTs one after another. A dict is a {@link #key} before each value, then nil. */
public final class PmtWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public PmtWriter key(String name) {
    out.write(Pmt.DICT);
    out.write(Pmt.PAIR);
    return symbol(name);
  }

  public PmtWriter nil() {
    out.write(Pmt.NIL);
    return this;
  }

  public PmtWriter bool(boolean value) {
    out.write(value ? Pmt.TRUE : Pmt.FALSE);
    return this;
  }

  public PmtWriter real(double value) {
    out.write(Pmt.DOUBLE);
    return bigEndian(Double.doubleToLongBits(value), 8);
  }

  public PmtWriter uint64(long value) {
    out.write(Pmt.UINT64);
    return bigEndian(value, 8);
  }

  /** For our own short names only: GNU Radio cannot read a symbol of over 1024 bytes. */
  public PmtWriter symbol(String name) {
    byte[] text = name.getBytes(UTF_8);
    out.write(Pmt.SYMBOL);
    bigEndian(text.length, 2);
    out.writeBytes(text);
    return this;
  }

  /** Writes text of any length as a u8vector. */
  public PmtWriter blobText(String words) {
    return blob(words.getBytes(UTF_8));
  }

  /** Writes a u8vector. */
  public PmtWriter blob(byte[] bytes) {
    out.write(Pmt.UNIFORM);
    out.write(Pmt.U8);
    bigEndian(bytes.length, 4);
    out.write(1); // One byte of padding, as GNU Radio writes.
    out.write(0);
    out.writeBytes(bytes);
    return this;
  }

  /** Starts a vector: the next {@code size} PMTs are its items. */
  public PmtWriter vector(int size) {
    out.write(Pmt.VECTOR);
    return bigEndian(size, 4);
  }

  /** Starts a pair, which takes the next two values. */
  public PmtWriter pair() {
    out.write(Pmt.PAIR);
    return this;
  }

  /** Writes a value that is serialised already. */
  PmtWriter raw(byte[] value) {
    out.writeBytes(value);
    return this;
  }

  public byte[] toBytes() {
    return out.toByteArray();
  }

  private PmtWriter bigEndian(long value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      out.write((int) (value >>> shift));
    }
    return this;
  }
}
