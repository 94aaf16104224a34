package org.phasetrack.core.internal.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls the vector kernels that a tracker needs until the JIT has compiled them. Until then they
 * are a hundred times slower. Each takes every branch, since a new one would undo its compilation.
 *
 * <p>Our launchers have the JVM compile a kernel after a few calls. More calls than that would fill
 * the compiler's queue with the Vector API's own methods, so at first this mostly waits. Any other
 * JVM needs thousands, and gets them afterwards.
 */
public final class KernelWarmUp {
  /** The kernels that are needed together. */
  public enum Group {
    /** Curves of degree above 2, or with three taps. */
    ANY_CURVE,
    FIR,
    IIR,
    MIX,
    UNWRAP,
    DETECT,
    DECIMATE,
    REDUCE
  }

  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final int LENGTH = 32;
  private static final int CALLS = 16;

  /**
   * A call that is quicker than this counts as compiled. It is empirical, between the 100 ns or
   * less of a compiled call and the 5000 ns of an interpreted one. It affects only the wait.
   */
  private static final long COMPILED_NANOS = 500;

  /** The pause between rounds of calls, which leaves the compiler time to work. */
  private static final long PAUSE_NANOS = 5_000_000;

  /**
   * If no kernel has been compiled for this long, the JVM is taken to need thousands of calls, and
   * the pauses stop.
   */
  private static final long SPARING_NANOS = 500_000_000;

  private final float[] iq = new float[4 * LENGTH];
  private final float[] floats = new float[LENGTH + Kernels.PAD];
  private final Planar in = new Planar(LENGTH);
  private final Planar out = new Planar(LENGTH);
  private final double[] input = Chunk.newResidual();
  private final double[] results = Chunk.newResidual();
  private final double[] lanes = new double[Kernels.PAD];
  private final double[] zero = new double[Kernels.CURVE_SIZE];
  private final List<Runnable> slow = new ArrayList<>();

  /** Takes the groups beyond those that every tracker needs, and the size of an IIR basis. */
  public KernelWarmUp(Set<Group> groups, int poles) {
    slow.add(
        () -> {
          KERNELS.evaluateShort(zero, input, 2, 0, LENGTH / 2, null, results, 0);
          KERNELS.evaluateShort(zero, input, 2, 0, LENGTH / 2, floats, null, 0);
        });
    slow.add(() -> out.split(iq, 0, LENGTH + 1));
    slow.add(() -> KERNELS.angles(in.re, in.im, 0, LENGTH, 0, floats));
    groups.forEach(group -> slow.addAll(calls(group, Math.max(Chunk.LEAST_ORDER, poles))));
  }

  /** Returns when all are fast, or at the deadline, a value of {@link System#nanoTime}. */
  public void run(long deadline) {
    if (KERNELS instanceof ScalarKernels) {
      return;
    }
    long progress = System.nanoTime();
    boolean sparing = true;
    while (!slow.isEmpty() && System.nanoTime() - deadline < 0) {
      if (slow.removeIf(KernelWarmUp::isFast)) {
        progress = System.nanoTime();
      }
      sparing &= System.nanoTime() - progress < SPARING_NANOS;
      if (!slow.isEmpty() && sparing) {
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

  private List<Runnable> calls(Group group, int order) {
    return switch (group) {
      case ANY_CURVE ->
          List.of(
              () -> {
                KERNELS.evaluateAny(zero, input, 0, LENGTH / 2, null, results, 0);
                KERNELS.evaluateAny(zero, input, 0, LENGTH / 2, floats, null, 0);
              });
      case FIR ->
          List.of(
              () -> KERNELS.correlate(input, 4, input, 0, 0, 2 * LENGTH, results),
              () -> KERNELS.dot(input, results, LENGTH, lanes));
      case IIR -> {
        long[] part = KERNELS.pack(new double[Chunk.STEP][1], 0, order);
        double[] states = Chunk.newStates();
        yield List.of(
            () ->
                KERNELS.multiply(
                    part, results, 0, part, results, 0, order, states, input, 0, LENGTH / 2));
      }
      case MIX ->
          List.of(
              () -> KERNELS.fractions(zero, 0, LENGTH / 2, floats, 0),
              () -> in.rotate(0, floats, 0, LENGTH, 1, 1, out));
      case UNWRAP ->
          List.of(
              () -> KERNELS.residuals(floats, 0, zero, 0, LENGTH, results, 0),
              () -> KERNELS.peak(input, 0, LENGTH, lanes),
              () -> KERNELS.squaredError(input, 0, results, 0, LENGTH, lanes),
              () -> {
                KERNELS.strays(input, 0, input, 0, LENGTH, 1);
                KERNELS.strays(input, 0, input, 0, LENGTH, -1);
              });
      case DETECT ->
          List.of(
              () -> KERNELS.widen(floats, 1, 0, LENGTH, results, 0),
              () -> {
                KERNELS.sum(in.re, in.im, 0, 4, floats);
                KERNELS.sum(in.re, in.im, 0, LENGTH, floats);
              });
      case REDUCE ->
          List.of(
              () -> KERNELS.mixAndSum(iq, 0, LENGTH / 2, iq, iq, iq, iq, floats),
              () -> {
                KERNELS.evaluateCubic(zero, 0, LENGTH / 2, null, results, 0);
                KERNELS.evaluateCubic(zero, 0, LENGTH / 2, floats, null, 0);
              });
      case DECIMATE ->
          List.of(
              () -> KERNELS.decimate(in.re, in.im, LENGTH, in.re, in.im, 0, 1, 2, out.re, out.im));
    };
  }
}
