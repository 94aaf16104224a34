package org.phasetrack.core.internal.output;

import java.util.EnumMap;
import java.util.Map;

/** The caller's arrays for every {@link Column}, and for the paper's higher derivatives. */
public final class Targets {
  private final Map<Column, Target> targets = new EnumMap<>(Column.class);
  private double[] derivative;
  private int derivativeOrder;

  public Targets() {
    for (Column column : Column.values()) {
      targets.put(column, new Target());
    }
  }

  public Target of(Column column) {
    return targets.get(column);
  }

  /** Asks for the phase after some differences in all; a null array for none. */
  public void setDerivative(int order, double[] values) {
    derivativeOrder = order;
    derivative = values;
  }

  public double[] derivative() {
    return derivative;
  }

  public int derivativeOrder() {
    return derivativeOrder;
  }
}
