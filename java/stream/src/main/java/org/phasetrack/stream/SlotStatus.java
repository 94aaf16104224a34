package org.phasetrack.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.phasetrack.core.Slot;

/** What a status message says of one slot, by key. */
public final class SlotStatus {
  /** Each is a Boolean, a Double or a Long. */
  private final Map<String, Object> values = new LinkedHashMap<>();

  public SlotStatus(Slot slot) {
    values.put("locked", slot.locked());
    values.put("snr", slot.snr());
    values.put("frequency", slot.frequency());
    values.put("present", slot.present());
    values.put("cn0", slot.cn0());
    values.put("frequency_error", slot.frequencyError());
    values.put("rate", slot.rate());
    values.put("bandwidth", slot.bandwidth());
    values.put("exponent", (long) slot.exponent());
    values.put("carrier", slot.carrier());
  }

  /** Returns a key's value, with 1 for true; nothing if there is no such key. */
  public OptionalDouble number(String key) {
    Object value = values.get(key);
    if (value instanceof Boolean flag) {
      return OptionalDouble.of(flag ? 1 : 0);
    }
    return value instanceof Number number
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }

  /** Writes some entries of a dict. */
  PmtWriter write(PmtWriter out, String... keys) {
    for (String key : keys) {
      Object value = values.get(key);
      if (value instanceof Boolean flag) {
        out.key(key).bool(flag);
      } else if (value instanceof Long whole) {
        out.key(key).uint64(whole);
      } else {
        out.key(key).real((Double) value);
      }
    }
    return out;
  }

  /** Writes a dict of every entry. */
  void writeAll(PmtWriter out) {
    write(out, values.keySet().toArray(String[]::new)).nil();
  }
}
