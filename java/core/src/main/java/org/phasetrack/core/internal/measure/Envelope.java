package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.phasetrack.core.internal.find.Trace;

/**
 * Says when a line is there, more finely than its ridge's windows can, and how often it is keyed.
 */
final class Envelope {
  /**
   * A gap is a fade, and the line stays present, up to this share of its life or so many blocks.
   */
  private static final double FADE_SHARE = 0.05;

  private static final double FADE_BLOCKS = 8;

  /**
   * A ridge carries on through so many empty spectra. One is empty below this share of the power.
   */
  private static final int CARRIED = 8;

  private static final double EMPTY = 0.003;

  /** An end is placed in blocks with this SNR, the shortest that each say on or off. */
  private static final double EDGE_SNR = 6;

  /** A line reaches the recording's end unless the log odds against that are above this. */
  private static final double DOUBT = 5;

  /** It does too if what is left is under this share of its life, as a gap in keying may be. */
  private static final double LEFT_OVER = 0.004;

  /** Keying is counted in blocks with this SNR, in which noise turns a line off once in 1e6. */
  private static final double KEYING_SNR = 30;

  /** A line is off below this share of its mean power, and on again above the mean. */
  private static final double OFF = 0.15;

  private final Ridge ridge;
  private final Baseband samples;

  Envelope(Strip strip, Ridge ridge) {
    this.ridge = ridge;
    samples = strip.samples().less(ridge.course());
  }

  /** Returns the times for which the line is present, within those of the recording. */
  List<Interval> presence(Interval recording) {
    double fade = FADE_SHARE * ridge.extent().length();
    List<Interval> placed =
        joined(runs(), gap -> gap.length() <= fade).stream()
            .map(
                run ->
                    new Interval(edge(run, -1, recording.start()), edge(run, 1, recording.end())))
            .filter(run -> run.length() > 0)
            .toList();
    return joined(
        placed,
        gap -> gap.length() <= Math.max(fade, FADE_BLOCKS * block(ridge.around(gap.start()))));
  }

  /**
   * Returns how often the line goes on or off in a sample, while it is present.
   *
   * @param density of the noise, over the line's power
   */
  double switching(List<Interval> presence, double density) {
    int block =
        (int) Math.max(1, Math.min(samples.length(), KEYING_SNR * density / samples.step()));
    double switches = 0;
    for (Interval run : presence) {
      int first = samples.index(run.start());
      double[] powers = new double[(samples.index(run.end()) - first) / block];
      double mean = 0;
      for (int i = 0; i < powers.length; i++) {
        powers[i] = samples.power(first + i * block, first + (i + 1) * block);
        mean += powers[i] / powers.length;
      }
      boolean on = true;
      for (double power : powers) {
        boolean now = on ? power > OFF * mean : power > mean;
        switches += now == on ? 0 : 1;
        on = now;
      }
      switches += 2;
    }
    return switches / presence.stream().mapToDouble(Interval::length).sum();
  }

  /** A ridge carries on through a few empty spectra, which for a strong line are a clear gap. */
  private List<Interval> runs() {
    List<Trace.Point> peaks = ridge.trace().points();
    List<Interval> shown = new ArrayList<>();
    for (int i = 0; i < peaks.size(); i++) {
      Trace.Point peak = peaks.get(i);
      double highest = 0;
      for (Trace.Point near :
          peaks.subList(Math.max(0, i - CARRIED), Math.min(peaks.size(), i + CARRIED))) {
        highest = Math.max(highest, near.power());
      }
      if (peak.power() > Math.min(EMPTY * highest, EDGE_SNR * peak.density() / ridge.window())) {
        shown.add(new Interval(peak.time(), peak.time()));
      }
    }
    return joined(shown, gap -> gap.length() < ridge.window());
  }

  private static List<Interval> joined(List<Interval> runs, Predicate<Interval> bridged) {
    List<Interval> joined = new ArrayList<>();
    for (Interval run : runs) {
      int last = joined.size() - 1;
      if (last >= 0 && bridged.test(joined.get(last).gapTo(run))) {
        joined.set(
            last,
            new Interval(joined.get(last).start(), Math.max(joined.get(last).end(), run.end())));
      } else {
        joined.add(run);
      }
    }
    return joined;
  }

  /** Returns the length of the blocks that say whether a line is on. */
  private double block(Trace.Point near) {
    return Math.min(ridge.window() / 2, EDGE_SNR * near.density() / near.power());
  }

  /** Returns where the summed evidence for the line is greatest, going out from inside a run. */
  private double edge(Interval run, int direction, double limit) {
    double rough = direction < 0 ? run.start() : run.end();
    double inside = rough - direction * Math.min(ridge.window(), run.length() / 2);
    Trace.Point near = ridge.around(inside);
    int block = (int) Math.max(1, block(near) / samples.step());
    double noise = near.density() / (block * samples.step());
    double expected = Math.min(EDGE_SNR * EDGE_SNR, near.power() / noise);
    int at = samples.index(inside);
    int stop = samples.index(rough + direction * 2 * ridge.window());
    int best = at;
    double sum = 0;
    double most = 0;
    for (; (stop - at) * direction >= block; at += direction * block) {
      int from = direction < 0 ? at - block : at;
      // A strong line is on from a quarter of its power, which is half way up its filter's edge.
      double snr = samples.power(from, from + block) / Math.max(noise, near.power() / expected);
      sum += Math.min(snr, 4 * expected) * expected / (1 + expected) - Math.log1p(expected);
      if (sum > most) {
        most = sum;
        best = at + direction * block;
      }
    }
    double edge = samples.time(best - 0.5);
    boolean reaches = Math.abs(limit - rough) < 2 * ridge.window() && most - sum < DOUBT;
    return reaches || (limit - edge) * direction < LEFT_OVER * ridge.extent().length()
        ? limit
        : edge;
  }
}
