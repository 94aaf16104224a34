package org.phasetrack.core.internal.follow;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * Looks back along the bank's best history, so that each step's estimate uses the blocks after it
 * too. It is the modified Bryson-Frazier smoother, which needs no inverse.
 */
final class PathSmoother {
  private final FilterBank bank;

  /** For each step, in a ring: its filter, and the adjoint of the state and of its covariance. */
  private final int[] filters;

  private final double[][] adjoints;
  private final double[][] informations;
  private final double[] adjoint = new double[4];
  private final double[] information = new double[16];
  private final double[] row = new double[4];

  PathSmoother(FilterBank bank) {
    this.bank = bank;
    filters = new int[bank.depth()];
    adjoints = new double[bank.depth()][4];
    informations = new double[bank.depth()][16];
  }

  /**
   * Smooths the steps from the latest back to one. Only those up to {@code last} may then be read.
   */
  void smooth(long first, long last) {
    Arrays.fill(adjoint, 0);
    Arrays.fill(information, 0);
    int filter = bank.best();
    for (long number = bank.latest(); number >= first; number--) {
      Step step = bank.step(number);
      int slot = slot(number);
      filters[slot] = filter;
      takeBlock(step.filters, filter * Step.SIZE);
      if (number <= last) {
        System.arraycopy(adjoint, 0, adjoints[slot], 0, 4);
        System.arraycopy(information, 0, informations[slot], 0, 16);
      }
      if (number > first) {
        goBack(step.time - bank.step(number - 1).time);
        filter = step.parents[filter];
      }
    }
  }

  /** The filter that the best history has at any step that was smoothed. */
  int filter(long number) {
    return filters[slot(number)];
  }

  /** Copies out a step's smoothed cubic. */
  Polynomial state(long number, Polynomial into) {
    double[] f = bank.step(number).filters;
    int at = filter(number) * Step.SIZE;
    for (int i = 0; i < 4; i++) {
      row[i] = f[at + i];
      for (int j = 0; j < 4; j++) {
        row[i] += f[at + Step.place(i, j)] * adjoints[slot(number)][j];
      }
    }
    return into.set(row[0], row[1], row[2], row[3], 0);
  }

  /** Returns the standard deviation of the smoothed frequency, some time after a step. */
  double frequencyError(long number, double after) {
    double[] f = bank.step(number).filters;
    int at = filter(number) * Step.SIZE;
    for (int j = 0; j < 4; j++) {
      row[j] =
          f[at + Step.place(1, j)]
              + after * (2 * f[at + Step.place(2, j)] + 3 * after * f[at + Step.place(3, j)]);
    }
    double before = row[1] + after * (2 * row[2] + 3 * after * row[3]);
    double gained = 0;
    for (int i = 0; i < 16; i++) {
      gained += row[i >> 2] * informations[slot(number)][i] * row[i & 3];
    }
    // The difference has lost all its digits by a billionth of the first term.
    return Math.sqrt(Math.max(before - gained, 1e-9 * Math.abs(before)));
  }

  private int slot(long number) {
    return (int) (number % filters.length);
  }

  /** With K the gain and C = I - K H, sets l = C'l + H'v/S and L = C'LC + H'H/S. */
  private void takeBlock(double[] f, int at) {
    double weight = f[at + Step.WEIGHT];
    double along = 0;
    double both = 0;
    for (int i = 0; i < 4; i++) {
      double gain = f[at + Step.COVARIANCE + i] * weight;
      along += gain * adjoint[i];
      row[i] = 0;
      for (int j = 0; j < 4; j++) {
        row[i] += information[4 * i + j] * f[at + Step.COVARIANCE + j] * weight;
      }
      both += gain * row[i];
    }
    adjoint[0] += f[at + Step.INNOVATION] * weight - along;
    for (int i = 0; i < 4; i++) {
      information[i] -= row[i];
      information[4 * i] -= row[i];
    }
    information[0] += both + weight;
  }

  /** With F the shift by h, sets l = F'l and L = F'LF. */
  private void goBack(double h) {
    transposeShift(adjoint, 0, 1, h);
    for (int i = 0; i < 4; i++) {
      transposeShift(information, i, 4, h);
    }
    for (int i = 0; i < 4; i++) {
      transposeShift(information, 4 * i, 1, h);
    }
  }

  private static void transposeShift(double[] v, int at, int stride, double h) {
    double a = v[at];
    double b = v[at + stride];
    double c = v[at + 2 * stride];
    v[at + stride] = b + h * a;
    v[at + 2 * stride] = c + h * (2 * b + h * a);
    v[at + 3 * stride] += h * (3 * c + h * (3 * b + h * a));
  }
}
