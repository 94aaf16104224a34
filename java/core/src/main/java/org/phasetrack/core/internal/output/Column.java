package org.phasetrack.core.internal.output;

import java.util.Locale;

/**
 * Each output of the tracker: its name, unit and type, its delay, and how to fill it. Arrays,
 * ports, sockets and files all take these from here.
 */
public enum Column {
  FREQUENCY("frequency_hz", "Hz", Type.REAL, 1, 1) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeDerivative(1, target);
    }
  },
  PHASE("phase_rad", "rad", Type.PHASE, 0, 0) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeDerivative(0, target);
      readout.writeCycles(target);
    }
  },
  RATE("rate_hz_per_s", "Hz/s", Type.REAL, 2, 2) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeDerivative(2, target);
    }
  },
  SNR("snr_db", "dB", Type.REAL, 1, Column.ANY) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(Readout.decibels(readout.quality().snr()), target);
    }
  },
  LOCK("locked", "", Type.FLAG, 1, Column.ANY) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(readout.quality().locked() ? 1 : 0, target);
    }
  },
  BASEBAND("", "", Type.COMPLEX, Column.UNDELAYED, 0) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeBaseband(target);
    }
  },
  PRESENT("present", "", Type.FLAG, 1, Column.ANY) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(readout.quality().present() ? 1 : 0, target);
    }
  },
  FREQUENCY_ERROR("frequency_error_hz", "Hz", Type.REAL, 1, 1) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(readout.frequencyError(readout.quality()), target);
    }
  },
  CN0("cn0_dbhz", "dB-Hz", Type.REAL, 1, Column.ANY) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(readout.cn0(readout.quality()), target);
    }
  },
  CARRIER("carrier", "", Type.REAL, 1, Column.ANY) {
    @Override
    void fill(Readout readout, Target target) {
      readout.writeConstant(readout.quality().present() ? (double) readout.number() : 0, target);
    }
  };

  /** What an item is. */
  public enum Type {
    /** float32 in a stream; float32 or float64 in an array. */
    REAL,
    /** As the setting {@code phase_format} says. */
    PHASE,
    /** One byte: 0 or 1. */
    FLAG,
    /** Complex float32. */
    COMPLEX
  }

  /** The {@link #delayOrder} of an output that has no delay. */
  public static final int UNDELAYED = -1;

  private static final int ANY = Integer.MAX_VALUE;

  private final String heading;
  private final String unit;
  private final Type type;
  private final int delayOrder;
  private final int mostPreDifferences;

  Column(String heading, String unit, Type type, int delayOrder, int mostPreDifferences) {
    this.heading = heading;
    this.unit = unit;
    this.type = type;
    this.delayOrder = delayOrder;
    this.mostPreDifferences = mostPreDifferences;
  }

  /** Returns the column of the public output that has this key. */
  public static Column named(String key) {
    return valueOf(key.toUpperCase(Locale.ROOT));
  }

  /** Its name in a table; empty if it has no place in one. */
  public String heading() {
    return heading;
  }

  public String unit() {
    return unit;
  }

  public Type type() {
    return type;
  }

  /** The derivative of phase whose delay it shares, or {@link #UNDELAYED}. */
  public int delayOrder() {
    return delayOrder;
  }

  /** The most differences before the filter that still leave this output. */
  public int mostPreDifferences() {
    return mostPreDifferences;
  }

  /** Writes the items that the readout stands at. */
  abstract void fill(Readout readout, Target target);
}
