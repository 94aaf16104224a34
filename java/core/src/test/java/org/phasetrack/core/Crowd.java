package org.phasetrack.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A tracker with several slots, and what it has made of a {@link Scene}, ten items a second. */
final class Crowd {
  /** A reading this many Hz from a carrier is not of that one. */
  private static final double GATE = 5;

  final Tracker tracker;
  final int slots;
  final double[] frequency;
  final double[] phase;
  final double[] error;
  final double[] carrier;
  final float[] cn0;
  final byte[] present;
  final byte[] lock;
  final Outputs outputs;

  /** Each as its name, item, slot and carrier. */
  final List<String> events = new ArrayList<>();

  private final Scene scene;
  private int items;

  Crowd(Scene scene, String settings) {
    this.scene = scene;
    int decimation = (int) (scene.rate / 10);
    tracker =
        new Tracker(
            Signals.settings(
                "sample_rate=" + scene.rate + " decimation=" + decimation + " " + settings));
    slots = tracker.settings().carriers();
    int length = slots * tracker.itemsIn(scene.iq.length / 2);
    frequency = new double[length];
    phase = new double[length];
    error = new double[length];
    carrier = new double[length];
    cn0 = new float[length];
    present = new byte[length];
    lock = new byte[length];
    outputs =
        new Outputs()
            .frequency(frequency)
            .phase(phase)
            .lock(lock)
            .with(Output.FREQUENCY_ERROR, error)
            .with(Output.CARRIER, carrier)
            .with(Output.CN0, cn0)
            .with(Output.PRESENT, present);
    tracker.setListener(
        new Event.Listener() {
          @Override
          public void onEvent(Event event, long index) {
            throw new AssertionError("The listener that takes a slot comes first.");
          }

          @Override
          public void onEvent(Event event, long index, int slot, long number) {
            events.add(event + " " + index + " " + slot + " " + number);
          }
        });
  }

  Crowd run() {
    return runTo(Double.POSITIVE_INFINITY);
  }

  Crowd runTo(double seconds) {
    return take(
        (int)
            (Math.min(scene.iq.length / 2.0, seconds * scene.rate) - (double) tracker.position()));
  }

  Crowd take(int samples) {
    int made = tracker.itemsIn(samples);
    tracker.process(scene.iq, (int) tracker.position(), samples, outputs, items);
    items += made;
    return this;
  }

  /** The instant that a value describes, by its place in the arrays. */
  double time(int place) {
    int item = place / slots;
    return item / 10.0 - tracker.frequencyDelay() / scene.rate;
  }

  /** The numbers of the carriers that were ever present. */
  List<Integer> numbers() {
    return Arrays.stream(carrier)
        .filter(c -> c > 0)
        .mapToObj(c -> (int) c)
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * How the one number that was most often on a carrier did, between two times.
   *
   * @param covered the share of the time for which it was on that carrier
   * @param wrong the share for which it was present somewhere else
   * @param honest the share of its readings that are within two error bars of the truth
   */
  record Score(int number, int slot, double covered, double wrong, double rms, double honest) {}

  Score score(DoubleUnaryOperator hertz, double from, double to) {
    int[] due =
        IntStream.range(0, items * slots).filter(i -> time(i) >= from && time(i) < to).toArray();
    Score best = new Score(0, -1, 0, 0, Double.NaN, 0);
    for (int number : numbers()) {
      int[] own = Arrays.stream(due).filter(i -> carrier[i] == number).toArray();
      double right = 0;
      double squares = 0;
      double honest = 0;
      for (int i : own) {
        double miss = Math.abs(frequency[i] - hertz.applyAsDouble(time(i)));
        right += miss < GATE ? 1 : 0;
        squares += miss < GATE ? miss * miss : 0;
        honest += miss < 2 * error[i] ? 1 : 0;
      }
      double each = (double) slots / due.length;
      if (right * each > best.covered()) {
        best =
            new Score(
                number,
                own[0] % slots,
                right * each,
                (own.length - right) * each,
                Math.sqrt(squares / right),
                honest / own.length);
      }
    }
    return best;
  }
}
