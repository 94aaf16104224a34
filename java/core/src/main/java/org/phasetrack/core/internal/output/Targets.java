package org.phasetrack.core.internal.output;

import java.util.Arrays;

/** The caller's arrays for every {@link Column}, and for the paper's higher derivatives. */
public final class Targets {
  private final Target[] targets = new Target[Column.values().length];
  private double[] derivative;
  private int derivativeOrder;

  public Targets() {
    Arrays.setAll(targets, i -> new Target());
  }

  public Target of(Column column) {
    return targets[column.ordinal()];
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
