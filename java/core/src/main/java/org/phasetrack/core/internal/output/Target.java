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
