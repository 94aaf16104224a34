package org.phasetrack.core.internal.follow;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Runs a Kalman filter for each {@link Model} on the same blocks, and scores each by its
 * likelihood.
 *
 * <p>A filter that falls too far behind the best takes over the best one's state, at a price. So
 * each holds the likeliest history that ends in its own model (the Viterbi algorithm, with a filter
 * for each survivor). The best history narrows while the carrier is steady, and widens from the
 * block at which it began to move.
 */
final class FilterBank {

  /** Minus the log of the chance that the model changes, to any one other, in a given block. */
  private static final double SWITCH_COST = 12;

  /** The same for a jump in phase that no gap explains. It is a little over four deviations. */
  private static final double JUMP_COST = 9;

  /**
   * After a jump, the phase's variance is so many times a measurement's that it counts as unknown.
   */
  private static final double UNKNOWN = 1e4;

  /** In turns squared. A model whose prediction wanders more in one block could not unwrap it. */
  private static final double GREATEST_WANDER = 0.001 / (Turns.RADIANS * Turns.RADIANS);

  /** The variance of a phase that could be anything, in turns squared. */
  private static final double UNIFORM = 1.0 / 12;

  /**
   * What moves a carrier's power moves its phase too. So while it fades, models with diffusion gain
   * this much in each block, and the track does not take every swing of phase for one of frequency.
   * It was chosen on simulated sky waves and tumbling satellites.
   */
  private static final double FADING_PRIOR = 0.035;

  /** A filter that takes over doubts the state by three deviations of its own settled error. */
  private static final double DOUBT = 10;

  /**
   * In a thrifty bank, a filter that has fallen behind takes over only once in so many blocks,
   * unless the best one has just been surprised. It is a power of two, and a choice: on simulated
   * crowds, the errors are the same as with no rest.
   */
  private static final int REST = 16;

  /** An innovation of three deviations is a surprise. Noise gives one in 370 blocks. */
  private static final double SURPRISE = 9;

  private static final Model[] MODELS = Model.all().toArray(Model[]::new);

  /** The covariance that a unit of wander in the last term makes in one block, by rows. */
  private static final double[] WANDER = {
    1.0 / 252, 1.0 / 72, 1.0 / 60, 1.0 / 144, 1.0 / 20, 1.0 / 16, 1.0 / 36, 1.0 / 12, 1.0 / 24,
    1.0 / 36
  };

  private static final int[] WANDER_ORDERS = {0, 1, 2, 3, 2, 3, 4, 4, 5, 6};

  private final Step[] steps;
  private final double[] scores = new double[MODELS.length];
  private final double[] intensities =
      Arrays.stream(MODELS).mapToDouble(model -> Math.pow(model.bandwidth(), 8)).toArray();
  private final double[] wander = new double[WANDER.length];
  private final boolean thrifty;
  private long count;
  private int best;
  private boolean wasOff = true;

  /**
   * Starts every filter at time 0, with an unknown phase.
   *
   * @param errors the standard deviations of the cubic's other three coefficients
   * @param depth the steps that are kept
   * @param thrifty whether filters that have fallen behind may rest
   */
  FilterBank(Polynomial start, double[] errors, double length, int depth, boolean thrifty) {
    this.thrifty = thrifty;
    steps = new Step[depth];
    Step first = next();
    first.length = length;
    for (int i = 0; i < scores.length; i++) {
      int at = i * Step.SIZE;
      first.filters[at + 1] = start.c1;
      first.filters[at + 2] = start.c2;
      first.filters[at + Step.place(0, 0)] = 1;
      for (int k = 1; k < 4; k++) {
        first.filters[at + Step.place(k, k)] = errors[k - 1] * errors[k - 1];
      }
      first.parents[i] = i;
      // Until the carrier has been off, a keyed model is the plain one's twin.
      scores[i] = MODELS[i].keyed() ? -SWITCH_COST : 0;
      best = MODELS[i].diffusion() == 0 && !MODELS[i].keyed() ? i : best;
    }
  }

  static Model model(int index) {
    return MODELS[index];
  }

  int depth() {
    return steps.length;
  }

  /** The number of the latest step. */
  long latest() {
    return count - 1;
  }

  /** Returns one of the last {@link #depth} steps, which the caller must not change. */
  Step step(long number) {
    return steps[(int) (number % steps.length)];
  }

  /** The filter whose history is likeliest. */
  int best() {
    return best;
  }

  /** Copies out the best filter's cubic, from the latest step's time and less its turns. */
  Polynomial state(Polynomial into) {
    double[] f = step(latest()).filters;
    int at = best * Step.SIZE;
    double gain = f[at + Step.INNOVATION] * f[at + Step.WEIGHT];
    return into.set(
        f[at] + gain * f[at + 4],
        f[at + 1] + gain * f[at + 5],
        f[at + 2] + gain * f[at + 6],
        f[at + 3] + gain * f[at + 7],
        0);
  }

  /** The standard deviation of the best filter's frequency, before the latest block. */
  double frequencyError() {
    return Math.sqrt(step(latest()).filters[best * Step.SIZE + Step.place(1, 1)]);
  }

  /** Takes a block, and returns the whole turns that have since been taken out of every phase. */
  double add(Measurement block) {
    Step from = step(latest());
    Step to = next();
    double h = block.time() - from.time;
    double whole = Turns.nearest(block.phase());
    to.time = block.time();
    to.length = block.length();
    to.turns = from.turns + (long) whole;
    to.density = block.density();
    if (block.length() != from.length) {
      followBest(block.length() / from.length);
    }
    setWander(block, h);
    double onCost = Math.log(Math.max(block.onChance(), Double.MIN_NORMAL));
    double offCost = Math.log1p(-block.onChance());
    int leader = best;
    boolean calm =
        thrifty && block.length() == from.length && block.onChance() > 0.5 && isCalm(from);
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < scores.length; i++) {
      boolean rests = calm && scores[i] < -SWITCH_COST && ((count + i) & (REST - 1)) != 0;
      if (rests || !isUsable(i, block)) {
        scores[i] = Double.NEGATIVE_INFINITY;
        continue;
      }
      int parent = scores[i] < -SWITCH_COST || block.length() != from.length ? leader : i;
      to.parents[i] = parent;
      predict(from.filters, parent * Step.SIZE, h, intensities[i], to.filters, i * Step.SIZE);
      to.filters[i * Step.SIZE] -= whole;
      if (parent != i && intensities[i] > intensities[parent] && block.length() == from.length) {
        loosen(to.filters, i, block);
      }
      scores[i] = Math.max(scores[i], -SWITCH_COST) + correct(to, i, block, whole, onCost, offCost);
      // Among equals the narrowest wins, as it comes last.
      if (scores[i] >= highest) {
        highest = scores[i];
        best = i;
      }
    }
    for (int i = 0; i < scores.length; i++) {
      scores[i] -= highest;
    }
    wasOff = block.onChance() < 0.5;
    return whole;
  }

  /**
   * A wider filter that takes over a narrower one's state must doubt it, as that may have lagged.
   * It gains variance in frequency, rate and curvature.
   */
  private static void loosen(double[] filters, int index, Measurement block) {
    double corner = MODELS[index].bandwidth();
    double variance = corner * block.typicalVariance() * DOUBT;
    for (int k = 1; k < 4; k++) {
      double step = corner / block.length() / k;
      variance *= step * step;
      filters[index * Step.SIZE + Step.place(k, k)] += variance;
    }
  }

  /** Returns whether the best filter took a step's block as it had expected. */
  private boolean isCalm(Step step) {
    double innovation = step.filters[best * Step.SIZE + Step.INNOVATION];
    double weight = step.filters[best * Step.SIZE + Step.WEIGHT];
    return weight > 0 && !step.jumped[best] && innovation * innovation * weight < SURPRISE;
  }

  /** A model whose own noise is too great to unwrap through only costs time. */
  private boolean isUsable(int index, Measurement block) {
    return intensities[index] * block.typicalVariance() * WANDER[0] <= GREATEST_WANDER
        && MODELS[index].diffusion() * block.typicalVariance() <= UNIFORM;
  }

  private Step next() {
    int slot = (int) (count++ % steps.length);
    if (steps[slot] == null) {
      steps[slot] = new Step(scores.length);
    }
    return steps[slot];
  }

  /** When blocks change length, favours the models whose wander is near what the best one's was. */
  private void followBest(double ratio) {
    Model old = MODELS[best];
    for (int i = 0; i < scores.length; i++) {
      Model model = MODELS[i];
      boolean akin =
          model.keyed() == old.keyed() && (model.diffusion() > 0) == (old.diffusion() > 0);
      double octaves =
          Math.abs(Math.log(model.bandwidth() / old.bandwidth() / ratio) / Math.log(2));
      scores[i] = akin ? -SWITCH_COST * Math.min(1, octaves / 2) : -SWITCH_COST;
    }
  }

  private void setWander(Measurement block, double h) {
    double blocks = h / block.length();
    double whole = block.typicalVariance() * (blocks == 1 ? 1 : Math.pow(blocks, 7));
    for (int i = 0; i < wander.length; i++) {
      wander[i] = whole * WANDER[i];
      for (int k = 0; k < WANDER_ORDERS[i]; k++) {
        wander[i] /= h;
      }
    }
  }

  /** Corrects one filter by its own block, moves it on by h, and adds its wander. */
  private void predict(double[] f, int at, double h, double intensity, double[] g, int to) {
    double w = f[at + Step.WEIGHT];
    double a = f[at + 4];
    double b = f[at + 5];
    double c = f[at + 6];
    double d = f[at + 7];
    double gain = f[at + Step.INNOVATION] * w;
    double x1 = f[at + 1] + gain * b;
    double x2 = f[at + 2] + gain * c;
    double x3 = f[at + 3] + gain * d;
    g[to] = f[at] + gain * a + h * (x1 + h * (x2 + h * x3));
    g[to + 1] = x1 + h * (2 * x2 + 3 * h * x3);
    g[to + 2] = x2 + 3 * h * x3;
    g[to + 3] = x3;
    double kept = 1 - a * w;
    double p00 = a * kept;
    double p01 = b * kept;
    double p02 = c * kept;
    double p03 = d * kept;
    double p11 = f[at + 8] - b * b * w;
    double p12 = f[at + 9] - b * c * w;
    double p13 = f[at + 10] - b * d * w;
    double p22 = f[at + 11] - c * c * w;
    double p23 = f[at + 12] - c * d * w;
    double p33 = f[at + 13] - d * d * w;
    // F P, row by row, where F shifts a cubic by h; and then that times the transpose of F.
    double r00 = p00 + h * (p01 + h * (p02 + h * p03));
    double r01 = p01 + h * (p11 + h * (p12 + h * p13));
    double r02 = p02 + h * (p12 + h * (p22 + h * p23));
    double r03 = p03 + h * (p13 + h * (p23 + h * p33));
    double r11 = p11 + h * (2 * p12 + 3 * h * p13);
    double r12 = p12 + h * (2 * p22 + 3 * h * p23);
    double r13 = p13 + h * (2 * p23 + 3 * h * p33);
    double r22 = p22 + 3 * h * p23;
    double r23 = p23 + 3 * h * p33;
    g[to + 4] = r00 + h * (r01 + h * (r02 + h * r03)) + intensity * wander[0];
    g[to + 5] = r01 + h * (2 * r02 + 3 * h * r03) + intensity * wander[1];
    g[to + 6] = r02 + 3 * h * r03 + intensity * wander[2];
    g[to + 7] = r03 + intensity * wander[3];
    g[to + 8] = r11 + h * (2 * r12 + 3 * h * r13) + intensity * wander[4];
    g[to + 9] = r12 + 3 * h * r13 + intensity * wander[5];
    g[to + 10] = r13 + intensity * wander[6];
    g[to + 11] = r22 + 3 * h * r23 + intensity * wander[7];
    g[to + 12] = r23 + intensity * wander[8];
    g[to + 13] = p33 + intensity * wander[9];
  }

  /**
   * Explains a block in the likeliest of three ways: the phase carried on, it jumped, or the
   * carrier was off. Returns the log likelihood, over that of a phase that could be anything.
   */
  private double correct(
      Step step, int index, Measurement block, double whole, double onCost, double offCost) {
    Model model = MODELS[index];
    double[] f = step.filters;
    int at = index * Step.SIZE;
    // A fading carrier's phase moves fastest where it is weakest, as a measurement's error does.
    f[at + Step.COVARIANCE] += Math.min(UNIFORM, model.diffusion() * block.variance());
    double innovation = Turns.wrap(block.phase() - whole - f[at]);
    double variance = f[at + Step.COVARIANCE] + block.variance();
    boolean anew = (model.keyed() && wasOff) || f[at + Step.COVARIANCE] > UNIFORM;
    double carried =
        anew
            ? Double.NEGATIVE_INFINITY
            : onCost
                - 0.5 * (innovation * innovation / variance + Math.log(Turns.RADIANS * variance));
    double jumped = onCost - (anew ? 0 : JUMP_COST);
    boolean used = Math.max(carried, jumped) > offCost;
    step.jumped[index] = used && jumped > carried;
    if (step.jumped[index]) {
      f[at] += innovation;
      innovation = 0;
      f[at + Step.COVARIANCE] += UNKNOWN * variance;
      variance = f[at + Step.COVARIANCE] + block.variance();
    }
    f[at + Step.INNOVATION] = innovation;
    f[at + Step.WEIGHT] = used ? 1 / variance : 0;
    double prior = block.fading() && model.diffusion() > 0 ? FADING_PRIOR : 0;
    return Math.max(Math.max(carried, jumped), offCost) + prior;
  }
}
