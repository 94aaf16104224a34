package org.phasetrack.core;

import java.util.Arrays;
import org.phasetrack.core.ReferencedFilter.Predictor;

/**
 * The paper's other class of estimator (Figure 40): it smooths each sample times the conjugate of
 * the one before, and takes the angle last. It needs no unwrapping, and is noisier.
 */
final class ComplexEngine extends Engine {
  private final Smoother real;
  private final Smoother imaginary;
  private final EnvelopeMonitor monitor;
  private final double[] re = new double[Planar.BATCH];
  private final double[] im = new double[Planar.BATCH];
  private final double[] angles = Curve.newResidual();
  private double lastRe;
  private double lastIm;
  private boolean started;

  ComplexEngine(FilterSpec spec, Segment.Sink sink) {
    super(new ReferencedFilter(spec, 0, Predictor.QUIET, false), sink);
    real = new Smoother(spec);
    imaginary = new Smoother(spec);
    monitor = new EnvelopeMonitor(spec.timescale(), 1);
    segment.setResidual(angles);
  }

  @Override
  void reset() {
    super.reset();
    real.reset();
    imaginary.reset();
    monitor.reset();
    Arrays.fill(angles, 0);
    started = false;
  }

  @Override
  void seed(Polynomial expected, boolean phaseKnown) {}

  @Override
  void takeOver(Engine old) {
    ComplexEngine complex = (ComplexEngine) old;
    real.takeOver(complex.real);
    imaginary.takeOver(complex.imaginary);
    monitor.takeOver(complex.monitor);
    System.arraycopy(complex.angles, 0, angles, 0, Curve.LEAD);
    segment.locked = old.segment.locked;
    segment.snr = old.segment.snr;
    lastRe = complex.lastRe;
    lastIm = complex.lastIm;
    started = complex.started;
  }

  @Override
  long waitBefore(Engine next) {
    return 0;
  }

  @Override
  void process(Planar samples, int count) {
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
        real.process(re, 0, length, re, 0);
        imaginary.process(im, 0, length, im, 0);
        for (int j = 0; j < length; j++) {
          angles[Curve.LEAD + j] = Math.atan2(im[j], re[j]) / Turns.RADIANS;
        }
      } else {
        started = true;
      }
      sink.write(segment, 0, length);
      System.arraycopy(angles, length, angles, 0, Curve.LEAD);
      if (monitor.add(samples, done, length)) {
        segment.snr = monitor.snr();
        setLocked(monitor.present());
      }
      done += length;
    }
  }
}
