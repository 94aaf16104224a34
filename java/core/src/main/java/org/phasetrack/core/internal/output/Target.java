package org.phasetrack.core.internal.output;

/** The caller's arrays for one {@link Column}. Each is null unless that form is wanted. */
public final class Target {
  private float[] floats;
  private double[] doubles;
  private byte[] flags;
  private long[] turns;
  private float[] angles;

  public void setFloats(float[] array) {
    floats = array;
  }

  public void setDoubles(double[] array) {
    doubles = array;
  }

  public void setFlags(byte[] array) {
    flags = array;
  }

  /** Takes the two halves of an exact phase. */
  public void setCycles(long[] wholeTurns, float[] radians) {
    turns = wholeTurns;
    angles = radians;
  }

  public boolean isWanted() {
    return floats != null || doubles != null || flags != null || turns != null || angles != null;
  }

  /** Returns how many items the shortest array has room for. */
  public int capacity(Column column) {
    int least =
        floats == null
            ? Integer.MAX_VALUE
            : floats.length / (column.type() == Column.Type.COMPLEX ? 2 : 1);
    least = doubles == null ? least : Math.min(least, doubles.length);
    least = flags == null ? least : Math.min(least, flags.length);
    least = turns == null ? least : Math.min(least, turns.length);
    return angles == null ? least : Math.min(least, angles.length);
  }

  /** Wants the forms that another wants, in arrays of its own for so many items. */
  void imitate(Target other, Column column, int items) {
    int parts = column.type() == Column.Type.COMPLEX ? 2 : 1;
    floats = other.floats == null ? null : floats == null ? new float[parts * items] : floats;
    doubles = other.doubles == null ? null : doubles == null ? new double[items] : doubles;
    flags = other.flags == null ? null : flags == null ? new byte[items] : flags;
    turns = other.turns == null ? null : turns == null ? new long[items] : turns;
    angles = other.angles == null ? null : angles == null ? new float[items] : angles;
  }

  /**
   * Copies its first items to every {@code stride}-th place of one that it imitates.
   *
   * @param kept for each item, 1 to copy it and 0 to write zero in its place
   */
  void spread(Column column, int items, byte[] kept, Target into, int first, int stride) {
    int parts = column.type() == Column.Type.COMPLEX ? 2 : 1;
    for (int part = 0; into.floats != null && part < parts; part++) {
      for (int k = 0; k < items; k++) {
        into.floats[parts * (first + k * stride) + part] =
            kept[k] == 0 ? 0 : floats[parts * k + part];
      }
    }
    for (int k = 0; into.doubles != null && k < items; k++) {
      into.doubles[first + k * stride] = kept[k] == 0 ? 0 : doubles[k];
    }
    for (int k = 0; into.flags != null && k < items; k++) {
      into.flags[first + k * stride] = kept[k] == 0 ? 0 : flags[k];
    }
    for (int k = 0; into.turns != null && k < items; k++) {
      into.turns[first + k * stride] = kept[k] == 0 ? 0 : turns[k];
    }
    for (int k = 0; into.angles != null && k < items; k++) {
      into.angles[first + k * stride] = kept[k] == 0 ? 0 : angles[k];
    }
  }

  float[] floats() {
    return floats;
  }

  double[] doubles() {
    return doubles;
  }

  byte[] flags() {
    return flags;
  }

  long[] turns() {
    return turns;
  }

  float[] angles() {
    return angles;
  }
}
