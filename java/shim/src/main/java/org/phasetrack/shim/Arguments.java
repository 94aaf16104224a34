package org.phasetrack.shim;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.SettingException;

/**
 * Reads one call's 64-bit words in order. The first two are the address and size of a buffer for a
 * reply in text; the rest are the C function's arguments.
 */
final class Arguments {
  private final Window stack = new Window();
  private long first;
  private long next;

  void open(long address) {
    first = address;
    next = address + 2 * Long.BYTES;
  }

  long word() {
    long word = stack.getLong(next);
    next += Long.BYTES;
    return word;
  }

  double number() {
    return Double.longBitsToDouble(word());
  }

  /** Reads a pointer that may not be null. */
  Pointer pointer(String name) {
    long address = word();
    if (address == 0) {
      throw isNull(name);
    }
    return new Pointer(address);
  }

  String text(String name) {
    return pointer(name).getString(0, UTF_8.name());
  }

  /** Reads a list of strings that ends with NULL. A null list is empty. */
  List<String> texts() {
    long address = word();
    return address == 0 ? List.of() : List.of(new Pointer(address).getStringArray(0, UTF_8.name()));
  }

  Map<String, String> settings() {
    List<String> texts = texts();
    if (texts.size() % 2 != 0) {
      throw new SettingException(
          "The last setting has no value. List each name, then its value, and end with NULL.");
    }
    Map<String, String> settings = new LinkedHashMap<>();
    for (int i = 0; i < texts.size(); i += 2) {
      settings.put(texts.get(i), texts.get(i + 1));
    }
    return settings;
  }

  /** Writes a C string to the reply buffer, cut between characters if it is too long. */
  void reply(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int length = (int) Math.min(bytes.length, stack.getLong(first + Long.BYTES) - 1);
    while (length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
      length--;
    }
    Pointer reply = new Pointer(stack.getLong(first));
    reply.write(0, bytes, 0, length);
    reply.setByte(length, (byte) 0);
  }

  static SettingException isNull(String name) {
    return new SettingException("The argument '" + name + "' is NULL, but must point to memory.");
  }
}
