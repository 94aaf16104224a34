package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Joins the lines of one spectrum after another into traces. Each trace takes the line that is
 * nearest to what it expects in frequency and in power, and coasts while another hides it.
 */
final class TraceLinker {
  /** A trace ends after so many spectra with no line. Its path has died by then. */
  private static final int PATIENCE = 24;

  /** The spectra over which a trace's rate and power are averaged. */
  private static final double MEMORY = 8;

  /** A line may be so many bins from where it is expected, and this much more for each spectrum. */
  private static final double GATE = 1.5;

  private static final double GATE_GROWTH = 0.25;

  /** The standard deviation of the log of a fading line's power: pi over the root of 6. */
  private static final double FADING = 1.28;

  /** Beyond these, traces are thinned and the faintest are dropped, which bounds the memory. */
  private static final int MOST_POINTS = 1 << 15;

  private static final int MOST_TRACES = 512;
  private static final int MOST_HELD = 1 << 18;

  /**
   * A path that leaves a strong line takes some spectra to die, and may meet a peak of noise. So a
   * trace needs so many lines, or one with this energy over the noise density, which is 11 dB high.
   */
  private static final int LEAST_LINES = 3;

  private static final double CLEAR = 18;

  private record Pair(Open trace, int line, double cost) {}

  /** A trace that may yet grow. */
  private final class Open {
    private final int exponent;
    private List<Trace.Point> points = new ArrayList<>();
    private int stride = 1;
    private long taken;
    private long end;
    private double frequency;
    private double rate;
    private double logPower;
    private double highest;

    Open(Line line) {
      exponent = line.exponent();
      end = line.end();
      frequency = line.frequency();
      logPower = Math.log(line.power());
      rate = line.end() - line.start() > size ? line.rate() : sweep;
      // A point that stands for no samples gives even the shortest trace its slope.
      points.add(
          new Trace.Point(
              (double) end - size / 2.0 - hop,
              frequency - rate * hop,
              0,
              line.power(),
              line.density()));
      record(line);
    }

    double miss(Line line) {
      return Turns.wrap(line.frequency() - frequency - rate * (double) (line.end() - end));
    }

    void add(Line line) {
      double elapsed = (double) (line.end() - end);
      double miss = miss(line);
      frequency += rate * elapsed + miss;
      rate += miss / (elapsed + (MEMORY - 1) * hop);
      logPower += (Math.log(line.power()) - logPower) / MEMORY;
      end = line.end();
      record(line);
    }

    void thin() {
      points = new ArrayList<>(trace().thinned((points.size() + 1) / 2).points());
      stride *= 2;
    }

    Trace trace() {
      return new Trace(exponent, size, points);
    }

    private void record(Line line) {
      highest = Math.max(highest, line.power() / line.density() * size);
      if (taken++ % stride == 0) {
        points.add(
            new Trace.Point(
                (double) end - size / 2.0,
                frequency,
                (float) hop * stride,
                line.power(),
                line.density()));
      }
    }
  }

  private final int size;
  private final int hop;
  private final double sweep;
  private final UnaryOperator<Line> admit;
  private final List<Open> open = new ArrayList<>();
  private final List<Trace> ended = new ArrayList<>();

  /**
   * Makes a linker.
   *
   * @param sweep the rate that the spectra have had taken out
   * @param admit gives a line that begins a trace its alias, or returns null to refuse it
   */
  TraceLinker(int size, int hop, double sweep, UnaryOperator<Line> admit) {
    this.size = size;
    this.hop = hop;
    this.sweep = sweep;
    this.admit = admit;
  }

  /** Takes the lines of the spectrum that ends at a sample. */
  void add(long end, List<Line> found) {
    List<Line> lines =
        found.size() <= MOST_TRACES
            ? found
            : found.stream()
                .sorted(Comparator.comparingDouble(Line::merit).reversed())
                .limit(MOST_TRACES)
                .toList();
    boolean[] used = new boolean[lines.size()];
    for (Pair pair : pairs(end, lines)) {
      if (!used[pair.line()] && pair.trace().end < end) {
        used[pair.line()] = true;
        pair.trace().add(lines.get(pair.line()));
      }
    }
    for (int i = 0; i < used.length; i++) {
      Line line = used[i] ? null : admit.apply(lines.get(i));
      if (line != null) {
        open.add(new Open(line));
      }
    }
    int most = Math.min(MOST_POINTS, MOST_HELD / Math.max(1, open.size()));
    for (int i = open.size() - 1; i >= 0; i--) {
      if (end - open.get(i).end > (long) PATIENCE * hop) {
        close(open.remove(i));
      } else if (open.get(i).points.size() > most) {
        open.get(i).thin();
      }
    }
  }

  List<Trace> finish() {
    open.forEach(this::close);
    open.clear();
    return ended;
  }

  /** Returns the pairs that could go together, the likeliest first. */
  private List<Pair> pairs(long end, List<Line> lines) {
    List<Pair> pairs = new ArrayList<>();
    for (Open trace : open) {
      double gate = (GATE + GATE_GROWTH * (double) (end - trace.end) / hop) / size;
      for (int i = 0; i < lines.size(); i++) {
        double miss = trace.miss(lines.get(i)) / gate;
        if (Math.abs(miss) < 1) {
          double change = (Math.log(lines.get(i).power()) - trace.logPower) / FADING;
          // The gate is taken as two deviations. A wider one makes every line in it less likely.
          pairs.add(new Pair(trace, i, 4 * miss * miss + change * change + 2 * Math.log(gate)));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::cost));
    return pairs;
  }

  private void close(Open trace) {
    if (trace.taken < LEAST_LINES && trace.highest < CLEAR) {
      return;
    }
    ended.add(trace.trace());
    if (ended.size() == 2 * MOST_TRACES) {
      List<Trace> kept = Trace.strongest(ended, MOST_TRACES);
      ended.clear();
      ended.addAll(kept);
    }
    if (ended.stream().mapToLong(each -> each.points().size()).sum() > 2L * MOST_HELD) {
      ended.replaceAll(each -> each.thinned(Math.max(PATIENCE, each.points().size() / 2)));
    }
  }
}
