package org.phasetrack.core.internal.lock;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.Curves;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.ValueFilter;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * The paper's other class of estimator (Figure 40): it smooths each sample times the conjugate of
 * the one before, and takes the angle last. It needs no unwrapping, and is noisier.
 */
public final class ComplexEngine implements Engine {
  private final TrackSink sink;
  private final LockFlag flag;
  private final Curves curves = new Curves(false);
  private final double[] re = new double[Planar.BATCH];
  private final double[] im = new double[Planar.BATCH];
  private final double[] angles = Chunk.newResidual();
  private ValueFilter real;
  private ValueFilter imaginary;
  private EnvelopeMonitor monitor;
  private ErrorBar errorBar;
  private double lastRe;
  private double lastIm;
  private boolean started;

  public ComplexEngine(LockPlan plan, TrackSink sink) {
    this.sink = sink;
    flag = new LockFlag(sink);
    real = new ValueFilter(plan.estimator());
    imaginary = new ValueFilter(plan.estimator());
    monitor = new EnvelopeMonitor(plan.timescale(), 1);
    errorBar = new ErrorBar(plan);
    curves.setResiduals(angles, null);
  }

  @Override
  public void reset() {
    flag.reset();
    real.reset();
    imaginary.reset();
    monitor.reset();
    Arrays.fill(angles, 0);
    started = false;
  }

  /** It unwraps nothing, so a seed is of no use to it. */
  @Override
  public void seed(Polynomial expected, boolean phaseKnown) {}

  @Override
  public Polynomial expected(Polynomial into) {
    return into.clear();
  }

  @Override
  public void hold(int count) {
    sink.write(curves, flag, 0, count);
  }

  @Override
  public double delay(int differences) {
    return real.delay(differences);
  }

  @Override
  public boolean locked() {
    return flag.locked();
  }

  @Override
  public Retuning prepare(LockPlan next) {
    ValueFilter nextReal = new ValueFilter(next.estimator());
    ValueFilter nextImaginary = new ValueFilter(next.estimator());
    EnvelopeMonitor nextMonitor = new EnvelopeMonitor(next.timescale(), 1);
    return new Retuning(
        0,
        () -> {
          nextReal.takeOver(real);
          nextImaginary.takeOver(imaginary);
          nextMonitor.takeOver(monitor);
          real = nextReal;
          imaginary = nextImaginary;
          monitor = nextMonitor;
          errorBar = new ErrorBar(next);
        });
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    for (int done = 0; done < count; ) {
      int length = started ? Math.min(count - done, monitor.remaining()) : 1;
      for (int j = 0; j < length; j++) {
        double x = samples.re[done + j];
        double y = samples.im[done + j];
        re[j] = x * lastRe + y * lastIm;
        im[j] = y * lastRe - x * lastIm;
        lastRe = x;
        lastIm = y;
      }
      if (started) {
        real.process(re, 0, length, 0, 1, re, 0);
        imaginary.process(im, 0, length, 0, 1, im, 0);
        for (int j = 0; j < length; j++) {
          angles[Chunk.LEAD + j] = Math.atan2(im[j], re[j]) / Turns.RADIANS;
        }
      } else {
        started = true;
      }
      sink.write(curves, flag, 0, length);
      System.arraycopy(angles, length, angles, 0, Chunk.LEAD);
      if (monitor.add(samples, done, length)) {
        flag.setLevel(monitor.snr(), 1, errorBar);
        flag.set(monitor.present());
      }
      done += length;
    }
  }
}
