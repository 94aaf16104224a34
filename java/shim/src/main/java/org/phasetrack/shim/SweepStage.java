package org.phasetrack.shim;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.internal.text.Quantity;

/** A {@link Sweep}, with its settings by name. */
final class SweepStage extends Stage {
  private enum Knob {
    SAMPLE_RATE("Hz", Double.NaN),
    FREQUENCY("Hz", 0),
    RATE("Hz/s", 0),
    ACCELERATION("Hz/s^2", 0),
    PHASE("rad", 0),
    AMPLITUDE("", 1),
    SNR("dB", Double.POSITIVE_INFINITY),
    SEED("", 0),
    /** 1 has the block keep to the clock. */
    REAL_TIME("", 0);

    private final String unit;
    private final double standard;

    Knob(String unit, double standard) {
      this.unit = unit;
      this.standard = standard;
    }

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    static Knob named(String key) {
      for (Knob knob : values()) {
        if (knob.key().equals(key)) {
          return knob;
        }
      }
      throw new SettingException(
          "A sweep has no setting "
              + Quantity.quote(key)
              + ". Its settings are: "
              + Arrays.stream(values()).map(Knob::key).collect(Collectors.joining(", "))
              + ".");
    }
  }

  private static final int CHUNK = 1024;

  private final float[] iq = new float[2 * CHUNK];
  private final float[] hertz = new float[CHUNK];
  private final Map<Knob, Double> knobs = new EnumMap<>(Knob.class);
  private Sweep sweep;

  SweepStage(Map<String, String> values) {
    super(0, List.of(new Port("signal", 2 * Float.BYTES), new Port("frequency", Float.BYTES)));
    for (Knob knob : Knob.values()) {
      knobs.put(knob, knob.standard);
    }
    knobs.putAll(parse(values));
    sweep = start(knobs);
  }

  @Override
  void work(ByteBuffer items, int count, ByteBuffer[] results) {
    FloatBuffer signal = results[0] == null ? null : results[0].asFloatBuffer();
    FloatBuffer frequency = results[1] == null ? null : results[1].asFloatBuffer();
    for (int done = 0; done < count; done += CHUNK) {
      int part = Math.min(count - done, CHUNK);
      sweep.generate(iq, frequency == null ? null : hertz, 0, part);
      if (signal != null) {
        signal.put(iq, 0, 2 * part);
      }
      if (frequency != null) {
        frequency.put(hertz, 0, part);
      }
    }
  }

  @Override
  void set(Map<String, String> values) {
    Map<Knob, Double> changes = parse(values);
    Map<Knob, Double> next = new EnumMap<>(knobs);
    next.putAll(changes);
    start(next); // Refuses a bad value before anything has changed.
    if (List.of(Knob.SAMPLE_RATE, Knob.ACCELERATION, Knob.PHASE).stream()
        .anyMatch(knob -> !next.get(knob).equals(knobs.get(knob)))) {
      sweep = start(carriedOn(next));
    }
    knobs.putAll(changes);
    changes.forEach(this::turn);
  }

  @Override
  void reset() {
    sweep = start(knobs);
  }

  @Override
  long itemsBeforeTag(int port) {
    return 0;
  }

  @Override
  Double reading(String name) {
    if (name.equals("pace")) {
      return knobs.get(Knob.REAL_TIME) * knobs.get(Knob.SAMPLE_RATE);
    }
    return name.matches("(signal|frequency)_(tag_)?delay") ? 0.0 : null;
  }

  private void turn(Knob knob, double value) {
    switch (knob) {
      case FREQUENCY -> sweep.setFrequency(value);
      case RATE -> sweep.setRate(value);
      case AMPLITUDE -> sweep.setAmplitude(value);
      case SNR -> sweep.setSnr(value);
      case SEED -> sweep.setSeed((long) value);
      default -> {}
    }
  }

  /** Returns the settings of a sweep that starts where this one has got to, with other noise. */
  private Map<Knob, Double> carriedOn(Map<Knob, Double> next) {
    double now = (double) sweep.position();
    double second = knobs.get(Knob.SAMPLE_RATE);
    double phase = sweep.phaseAt(now) + next.get(Knob.PHASE) - knobs.get(Knob.PHASE);
    Map<Knob, Double> state = new EnumMap<>(next);
    state.put(Knob.PHASE, phase);
    state.put(Knob.FREQUENCY, sweep.frequencyAt(now));
    state.put(Knob.RATE, (sweep.frequencyAt(now + second) - sweep.frequencyAt(now - second)) / 2);
    state.put(Knob.SEED, (double) List.of(next.get(Knob.SEED), phase, now).hashCode());
    return state;
  }

  private static Sweep start(Map<Knob, Double> knobs) {
    if (knobs.get(Knob.SAMPLE_RATE).isNaN()) {
      throw new SettingException("A sweep needs sample_rate. Give it in Hz.");
    }
    double seed = knobs.get(Knob.SEED);
    if (seed != Math.rint(seed) || Math.abs(seed) >= 0x1p53) {
      throw new SettingException(
          "seed is " + Quantity.format(seed) + ", but must be a whole number below 2^53.");
    }
    Sweep sweep =
        new Sweep(
            knobs.get(Knob.SAMPLE_RATE),
            knobs.get(Knob.PHASE),
            knobs.get(Knob.FREQUENCY),
            knobs.get(Knob.RATE),
            knobs.get(Knob.ACCELERATION));
    sweep.setAmplitude(knobs.get(Knob.AMPLITUDE));
    sweep.setSnr(knobs.get(Knob.SNR));
    sweep.setSeed((long) seed);
    return sweep;
  }

  private static Map<Knob, Double> parse(Map<String, String> values) {
    Map<Knob, Double> parsed = new EnumMap<>(Knob.class);
    values.forEach(
        (key, text) -> {
          Knob knob = Knob.named(key);
          parsed.put(knob, text.isBlank() ? knob.standard : number(knob, text));
        });
    return parsed;
  }

  private static double number(Knob knob, String text) {
    if (knob != Knob.REAL_TIME) {
      return Quantity.parse(knob.key(), text, knob.unit);
    }
    if (!text.matches("(?i)true|false|[01]")) {
      throw new SettingException(
          "real_time is " + Quantity.quote(text) + ", but must be true or false.");
    }
    return text.matches("(?i)true|1") ? 1 : 0;
  }
}
