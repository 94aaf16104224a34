package org.phasetrack.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls the vector kernels that a tracker needs until the JIT has compiled them. Until then they
 * are a hundred times slower. Each takes every branch, since a new one would undo its compilation.
 *
 * <p>Our launchers have the JVM compile a kernel after a few calls. More calls than that would fill
 * the compiler's queue with the Vector API's own methods, so at first this mostly waits. Any other
 * JVM needs thousands, and gets them afterwards.
 */
final class KernelWarmUp {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final int LENGTH = 32;
  private static final int CALLS = 16;
  private static final long COMPILED_NANOS = 500;
  private static final long PAUSE_NANOS = 5_000_000;
  private static final long SPARING_NANOS = 500_000_000;

  private final float[] iq = new float[4 * LENGTH];
  private final float[] floats = new float[LENGTH + Kernels.PAD];
  private final Planar in = new Planar(LENGTH);
  private final Planar out = new Planar(LENGTH);
  private final double[] input = Curve.newResidual();
  private final double[] results = Curve.newResidual();
  private final Polynomial zero = new Polynomial();
  private final List<Runnable> slow = new ArrayList<>();

  KernelWarmUp(Settings settings, List<Output> outputs) {
    addCurve(Segment.CENTRED[1]);
    if (outputs.contains(Output.RATE) || settings.degree() > 2 || settings.span() > 0) {
      addCurve(Segment.CENTRED[2]);
    }
    addFilter(settings);
    slow.add(() -> KERNELS.split(iq, 0, LENGTH + 1, out.re, out.im));
    slow.add(() -> KERNELS.angles(in.re, in.im, 0, LENGTH, 0, floats));
    if (settings.method() == Method.AUTO
        || settings.center() != 0
        || outputs.contains(Output.BASEBAND)) {
      slow.add(() -> KERNELS.fractions(zero, 0, LENGTH / 2, floats, 0));
      slow.add(() -> KERNELS.rotate(in, 0, floats, 0, LENGTH, 1, 1, out));
    }
    if (settings.method() == Method.PAPER) {
      slow.add(() -> KERNELS.residuals(floats, 0, zero, 0, LENGTH, results, 0));
      slow.add(() -> KERNELS.peak(input, 0, LENGTH));
      slow.add(() -> KERNELS.squaredError(input, 0, results, 0, LENGTH));
      slow.add(
          () -> {
            KERNELS.strays(input, 0, input, 0, LENGTH, 1);
            KERNELS.strays(input, 0, input, 0, LENGTH, -1);
          });
    } else {
      Sums sums = new Sums();
      slow.add(() -> KERNELS.widen(floats, 1, 0, LENGTH, results, 0));
      slow.add(
          () -> {
            KERNELS.sum(in, 0, 4, sums);
            KERNELS.sum(in, 0, LENGTH, sums);
          });
    }
    if (settings.span() > 0) {
      slow.add(() -> KERNELS.decimate(in, LENGTH, in, 0, 1, 2, out));
    }
  }

  /** Returns when all are fast, or at the deadline, a value of {@link System#nanoTime}. */
  void run(long deadline) {
    long start = System.nanoTime();
    while (!slow.isEmpty() && System.nanoTime() - deadline < 0) {
      slow.removeIf(KernelWarmUp::isFast);
      if (!slow.isEmpty() && System.nanoTime() - start < SPARING_NANOS) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  private static boolean isFast(Runnable kernel) {
    for (int call = 0; call < CALLS; call++) {
      long before = System.nanoTime();
      long started = System.nanoTime();
      kernel.run();
      if (System.nanoTime() - started < COMPILED_NANOS + (started - before)) {
        return true;
      }
    }
    return false;
  }

  private void addCurve(double[] taps) {
    Curve plain = new Curve(zero);
    Curve wrapped = Curve.fractionOf(zero);
    plain.taps = taps;
    wrapped.taps = taps;
    slow.add(
        () -> {
          KERNELS.evaluate(plain, 0, LENGTH / 2, results, 0);
          KERNELS.evaluate(wrapped, 0, LENGTH / 2, floats, 0);
        });
  }

  private void addFilter(Settings settings) {
    if (settings.basis() == Basis.FIR) {
      slow.add(() -> KERNELS.correlate(input, 4, input, 0, 0, 2 * LENGTH, results));
      slow.add(() -> KERNELS.dot(input, results, LENGTH));
    } else {
      double[][] columns = new double[StepMatrix.STEP + settings.poles()][1];
      StepMatrix matrix = new StepMatrix(null, StepMatrix.newStates(), columns, results);
      slow.add(() -> matrix.apply(input, 0, LENGTH / 2));
    }
  }
}
