package org.phasetrack.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A checked view of one serialised PMT, GNU Radio's polymorphic type.
 *
 * <p>PMTs are big-endian and carry no length, so one must be walked to find its end. Nothing is
 * decoded until asked for, so a count that lies costs no memory and tags pass on byte for byte.
 */
public final class Pmt {
  /** Containers inside containers. The length of a list or dict does not count. */
  static final int MAX_DEPTH = 64;

  /** In a container that is decoded. One that only passes through may be of any length. */
  static final int MAX_ITEMS = 4096;

  static final int TRUE = 0x00;
  public static final int FALSE = 0x01;
  static final int SYMBOL = 0x02;
  static final int INT32 = 0x03;
  static final int DOUBLE = 0x04;
  static final int COMPLEX = 0x05;
  public static final int NIL = 0x06;
  static final int PAIR = 0x07;
  static final int VECTOR = 0x08;
  static final int DICT = 0x09;
  static final int UNIFORM = 0x0A;
  static final int UINT64 = 0x0B;
  static final int TUPLE = 0x0C;
  static final int INT64 = 0x0D;

  static final int U8 = 0;
  private static final int F32 = 8;
  private static final int F64 = 9;

  /** By subtype: u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c32 c64. */
  private static final int[] ELEMENT_SIZE = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16};

  private final ByteBuffer bytes;

  private Pmt(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** Reads the PMT at the buffer's position, whatever the buffer's order, and moves past it. */
  public static Pmt read(ByteBuffer in) throws BadMessage {
    ByteBuffer rest = in.slice();
    try {
      skip(rest, 0);
    } catch (BufferUnderflowException e) {
      throw new BadMessage("a PMT is truncated: the message ends inside it.");
    }
    in.position(in.position() + rest.position());
    return new Pmt(rest.flip());
  }

  /** Reads a frame that holds one PMT and nothing else. */
  public static Pmt of(byte[] frame) throws BadMessage {
    ByteBuffer in = ByteBuffer.wrap(frame);
    Pmt pmt = read(in);
    if (in.hasRemaining()) {
      throw new BadMessage("it is not one PMT: " + in.remaining() + " bytes are left over.");
    }
    return pmt;
  }

  public boolean isNil() {
    return type() == NIL;
  }

  /** Returns the text of a symbol. */
  public Optional<String> symbol() {
    return type() == SYMBOL ? Optional.of(UTF_8.decode(from(3)).toString()) : Optional.empty();
  }

  /** Returns the text of a symbol, or of a u8vector, which may be of any length. */
  public Optional<String> text() {
    return isUniform(U8) ? Optional.of(UTF_8.decode(elements()).toString()) : symbol();
  }

  /** Returns the bytes of a u8vector. */
  public Optional<ByteBuffer> blob() {
    return isUniform(U8) ? Optional.of(elements()) : Optional.empty();
  }

  public Optional<Boolean> bool() {
    return type() == TRUE || type() == FALSE ? Optional.of(type() == TRUE) : Optional.empty();
  }

  /** Returns a real number, or those in a tuple, vector, f32vector or f64vector of them. */
  public Optional<double[]> numbers() throws BadMessage {
    if (isReal()) {
      return Optional.of(new double[] {real()});
    }
    if (isUniform(F32) || isUniform(F64)) {
      ByteBuffer in = elements();
      requireFew(bytes.getInt(2));
      double[] values = new double[bytes.getInt(2)];
      for (int i = 0; i < values.length; i++) {
        values[i] = isUniform(F32) ? in.getFloat() : in.getDouble();
      }
      return Optional.of(values);
    }
    List<Pmt> items = items();
    return isSequence() && items.stream().allMatch(Pmt::isReal)
        ? Optional.of(items.stream().mapToDouble(Pmt::real).toArray())
        : Optional.empty();
  }

  /** Returns what a tuple or vector holds; nothing for another type. */
  public List<Pmt> items() throws BadMessage {
    List<Pmt> items = new ArrayList<>();
    for (ByteBuffer in = from(isSequence() ? 5 : bytes.limit()); in.hasRemaining(); ) {
      addWithinLimit(items, read(in));
    }
    return items;
  }

  /** Returns the entries of a dict, or of one pair, if every key is a symbol. */
  public Optional<Map<String, Pmt>> entries() throws BadMessage {
    List<Pmt> pairs = new ArrayList<>();
    if (isPair() && read(from(1)).type() == SYMBOL) {
      pairs.add(this);
    } else {
      ByteBuffer in = from(0);
      for (int cell = in.get(); cell != NIL; cell = in.get()) {
        if (cell != PAIR && cell != DICT) {
          return Optional.empty();
        }
        addWithinLimit(pairs, read(in));
      }
    }
    Map<String, Pmt> entries = new LinkedHashMap<>();
    for (Pmt pair : pairs) {
      ByteBuffer in = pair.from(1);
      Optional<String> key = pair.isPair() ? read(in).symbol() : Optional.empty();
      if (key.isEmpty()) {
        return Optional.empty();
      }
      entries.putIfAbsent(key.get(), read(in));
    }
    return Optional.of(entries);
  }

  private int type() {
    return bytes.get(0);
  }

  private boolean isPair() {
    return type() == PAIR || type() == DICT;
  }

  private boolean isSequence() {
    return type() == TUPLE || type() == VECTOR;
  }

  private boolean isUniform(int subtype) {
    return type() == UNIFORM && bytes.get(1) == subtype;
  }

  boolean isReal() {
    return type() == INT32 || type() == INT64 || type() == UINT64 || type() == DOUBLE;
  }

  private double real() {
    return switch (type()) {
      case INT32 -> bytes.getInt(1);
      case INT64 -> (double) bytes.getLong(1);
      case UINT64 -> Double.parseDouble(Long.toUnsignedString(bytes.getLong(1)));
      default -> bytes.getDouble(1);
    };
  }

  private ByteBuffer elements() {
    return from(7 + Byte.toUnsignedInt(bytes.get(6)));
  }

  private ByteBuffer from(int offset) {
    return bytes.slice(offset, bytes.limit() - offset);
  }

  private static void addWithinLimit(List<Pmt> list, Pmt item) throws BadMessage {
    list.add(item);
    requireFew(list.size());
  }

  private static void requireFew(int count) throws BadMessage {
    if (count > MAX_ITEMS) {
      throw new BadMessage("a PMT for the tracker has more than " + MAX_ITEMS + " items.");
    }
  }

  private static void skip(ByteBuffer in, int depth) throws BadMessage {
    if (depth > MAX_DEPTH) {
      throw new BadMessage("a PMT is nested more than " + MAX_DEPTH + " deep.");
    }
    int type = Byte.toUnsignedInt(in.get());
    while (type == PAIR || type == DICT) {
      skip(in, depth + 1);
      type = Byte.toUnsignedInt(in.get());
    }
    switch (type) {
      case TRUE, FALSE, NIL -> {}
      case SYMBOL -> advance(in, Short.toUnsignedInt(in.getShort()));
      case INT32 -> advance(in, 4);
      case INT64, UINT64, DOUBLE -> advance(in, 8);
      case COMPLEX -> advance(in, 16);
      case VECTOR, TUPLE -> {
        for (long left = Integer.toUnsignedLong(in.getInt()); left > 0; left--) {
          skip(in, depth + 1);
        }
      }
      case UNIFORM -> {
        int subtype = Byte.toUnsignedInt(in.get());
        if (subtype >= ELEMENT_SIZE.length) {
          throw new BadMessage("a PMT is a uniform vector of unknown type " + subtype + ".");
        }
        long size = Integer.toUnsignedLong(in.getInt()) * ELEMENT_SIZE[subtype];
        advance(in, Byte.toUnsignedInt(in.get()) + size);
      }
      default -> throw new BadMessage("a PMT has the unknown type code " + type + ".");
    }
  }

  private static void advance(ByteBuffer in, long count) {
    if (count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    in.position(in.position() + (int) count);
  }
}
