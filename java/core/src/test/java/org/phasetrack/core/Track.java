package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** A tracker on a signal, with every output and event kept. */
final class Track {
  record Mark(Event event, long index) {}

  final Tracker tracker;
  final float[] iq;
  final int length;
  final double[] frequency;
  final double[] phase;
  final double[] rate;
  final float[] snr;
  final byte[] lock;
  final float[] baseband;
  final byte[] present;
  final float[] frequencyError;
  final List<Mark> marks = new ArrayList<>();
  final Outputs outputs;
  private int done;

  Track(Tracker tracker, float[] iq) {
    this.tracker = tracker;
    this.iq = iq;
    length = iq.length / 2;
    frequency = new double[length];
    phase = new double[length];
    rate = new double[length];
    snr = new float[length];
    lock = new byte[length];
    baseband = new float[2 * length];
    present = new byte[length];
    frequencyError = new float[length];
    outputs = new Outputs().frequency(frequency).rate(rate).snr(snr).lock(lock);
    outputs.with(Output.PRESENT, present).with(Output.FREQUENCY_ERROR, frequencyError);
    if (tracker.settings().preDifferences() == 0) {
      outputs.phase(phase).baseband(baseband);
    }
    tracker.setListener((event, index) -> marks.add(new Mark(event, index)));
  }

  Track(String settings, float[] iq) {
    this(new Tracker(Signals.settings(settings)), iq);
  }

  static Track of(String settings, float[] iq) {
    return new Track(settings, iq).finish();
  }

  Track runTo(int end) {
    tracker.process(iq, done, end - done, outputs, done);
    done = end;
    return this;
  }

  Track runTo(int end, IntSupplier cuts) {
    while (done < end) {
      runTo(Math.min(end, done + cuts.getAsInt()));
    }
    return this;
  }

  Track finish() {
    return runTo(length);
  }

  List<Event> events() {
    return marks.stream().map(Mark::event).toList();
  }

  double lockedShare(int from, int to) {
    int locked = 0;
    for (int n = from; n < to; n++) {
      locked += lock[n];
    }
    return (double) locked / (to - from);
  }

  double presentShare(int from, int to) {
    int set = 0;
    for (int n = from; n < to; n++) {
      set += present[n];
    }
    return (double) set / (to - from);
  }

  double phaseError(Sweep truth, int n) {
    double instant = n - tracker.phaseDelay();
    Settings settings = tracker.settings();
    double ramp = 2 * Math.PI * settings.center() / settings.sampleRate() * instant;
    return phase[n] + ramp - truth.phaseAt(instant);
  }

  /** The greatest phase error, less the whole turns that it has at the first sample. */
  double worstPhaseError(Sweep truth, int from, int to) {
    double turn = 2 * Math.PI / tracker.settings().exponent();
    double whole = turn * Math.rint(phaseError(truth, from) / turn);
    double worst = 0;
    for (int n = from; n < to; n++) {
      worst = Math.max(worst, Math.abs(phaseError(truth, n) - whole));
    }
    return worst;
  }

  double rmsFrequencyError(Sweep truth, int from, int to) {
    double squares = 0;
    for (int n = from; n < to; n++) {
      squares += Math.pow(frequency[n] - truth.frequencyAt(n - tracker.frequencyDelay()), 2);
    }
    return Math.sqrt(squares / (to - from));
  }

  void assertFinite() {
    for (int n = 0; n < length; n++) {
      double sum = frequency[n] + phase[n] + rate[n] + snr[n];
      assertTrue(Double.isFinite(sum + baseband[2 * n] + baseband[2 * n + 1]), "sample " + n);
    }
  }

  void assertSameAs(Track other) {
    assertArrayEquals(other.frequency, frequency, "frequency");
    assertArrayEquals(other.phase, phase, "phase");
    assertArrayEquals(other.rate, rate, "rate");
    assertArrayEquals(other.snr, snr, "snr");
    assertArrayEquals(other.lock, lock, "lock");
    assertArrayEquals(other.baseband, baseband, "baseband");
    assertArrayEquals(other.present, present, "present");
    assertArrayEquals(other.frequencyError, frequencyError, "frequency_error");
    assertEquals(other.marks, marks);
  }
}
