package org.phasetrack.stream;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.phasetrack.core.Slot;

/** What a status message says of one slot, by key. */
public final class SlotStatus {
  /** Each is a Boolean, a Double or a Long. */
  private final Map<String, Object> values = new LinkedHashMap<>();

  public SlotStatus(Slot slot, Moment moment) {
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
    values.put("phase", slot.phase());
    values.put("segment", slot.segment());
    values.put("rf", moment.tuning() + slot.frequency());
    values.put("residual", slot.frequency() - moment.guide());
  }

  /** Reads a dict that has every entry. */
  static Slot parse(Pmt dict) throws BadMessage {
    Map<String, Pmt> fields = dict.entries().orElse(Map.of());
    if (!fields
        .keySet()
        .containsAll(List.of("carrier", "present", "locked", "frequency", "phase", "segment"))) {
      throw notStatus();
    }
    return new Slot(
        (long) numberIn(fields, "carrier"),
        fields.get("present").bool().orElse(false),
        fields.get("locked").bool().orElse(false),
        numberIn(fields, "frequency"),
        numberIn(fields, "frequency_error"),
        numberIn(fields, "phase"),
        (long) numberIn(fields, "segment"),
        numberIn(fields, "rate"),
        numberIn(fields, "snr"),
        numberIn(fields, "cn0"),
        numberIn(fields, "bandwidth"),
        (int) numberIn(fields, "exponent"));
  }

  /** Returns NaN if a key is absent, or holds anything but one number. */
  static double numberIn(Map<String, Pmt> fields, String key) {
    double[] numbers = fields.containsKey(key) ? Tag.numbersIn(fields.get(key)) : new double[0];
    return numbers.length == 1 ? numbers[0] : Double.NaN;
  }

  static BadMessage notStatus() {
    return new BadMessage("it is not a tracker's status. Connect the tracker's status port.");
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

  /** Writes some entries of a dict, but none that is unknown. */
  PmtWriter write(PmtWriter out, String... keys) {
    for (String key : keys) {
      Object value = values.get(key);
      if (value instanceof Boolean flag) {
        out.key(key).bool(flag);
      } else if (value instanceof Long whole) {
        out.key(key).uint64(whole);
      } else if (value instanceof Double real && !real.isNaN()) {
        out.key(key).real(real);
      }
    }
    return out;
  }

  /** Writes a dict of every entry. */
  void writeAll(PmtWriter out) {
    write(out, values.keySet().toArray(String[]::new)).nil();
  }
}
