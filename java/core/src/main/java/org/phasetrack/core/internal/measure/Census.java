package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.find.Trace;

/**
 * Decides which traces are lines of their own. A line shows at many scales and in many pieces, and
 * has sidebands. So traces are measured in rounds, strongest first, and each line that is found
 * strikes out every peak that it explains.
 */
public final class Census {
  /** The most lines that are kept, strongest first. */
  public static final int MOST_LINES = 256;

  /** The most rounds for each exponent, and seeds in each. Each round reads the recording again. */
  private static final int MOST_ROUNDS = 64;

  private static final int MOST_SEEDS = 64;

  /** The rounds double from so many seeds, as the first lines strike out most of the rest. */
  private static final int FIRST_SEEDS = 4;

  /** The samples in all strips, which take 256 MB. */
  private static final double MOST_SAMPLES = 1 << 25;

  /** A seed waits for the next round if a better one is within so many bins, a ridge's reach. */
  private static final double APART = 8;

  /** A line gets at most so many more tries, each with a strip up to five times as long. */
  private static final int MOST_TRIES = 4;

  /** What is left of a trace is still a seed if it has this share of the points, and three. */
  private static final double LEFT = 0.1;

  /** Sharper traces resolve a trace if each lasts for this share of it, with this of its power. */
  private static final double LASTS = 0.8;

  private static final double PART = 0.03;

  /** A line is one of its own if others leave this share of it unexplained. */
  private static final double OWN = 0.3;

  /** The points of a trace that are tested, before all of them need be. */
  private static final int COMPARED = 64;

  /** A line may have gone unseen with so many times the noise density in a window. */
  private static final double UNSEEN = 10;

  private final Band band;
  private final Workers workers;
  private final Progress progress;
  private final List<MeasuredLine> lines = new ArrayList<>();
  private List<Seed> seeds = new ArrayList<>();
  private boolean complete = true;

  /** A line's track, with its exponent undone, and its mean power. */
  public record Entry(KnotTrack track, int exponent, double power) {}

  /** The lines, and whether no limit kept any out. */
  public record Result(List<Entry> entries, boolean complete) {}

  private Census(Band band, Workers workers, Progress progress) {
    this.band = band;
    this.workers = workers;
    this.progress = progress;
  }

  public static Result take(Band band, Workers workers, Progress progress) {
    Census census = new Census(band, workers, progress);
    List<Trace> traces = new Survey(band).run(workers, progress);
    for (int exponent : band.exponents()) {
      census.measure(traces.stream().filter(trace -> trace.exponent() == exponent).toList());
    }
    return new Result(
        census.withNeighboursOut().stream()
            .map(
                line ->
                    new Entry(
                        line.track().rescaled(0, 1, line.exponent()),
                        line.exponent(),
                        line.power()))
            .toList(),
        census.complete);
  }

  private void measure(List<Trace> traces) {
    seeds = new ArrayList<>(traces.stream().map(Seed::new).toList());
    strikeOut(lines);
    for (int round = 0; round < MOST_ROUNDS && !seeds.isEmpty(); round++) {
      List<Seed> picked = pick(Math.min(MOST_SEEDS, FIRST_SEEDS << Math.min(round, 8)));
      if (picked.isEmpty()) {
        break;
      }
      List<Strip> strips = Strips.cut(picked, band, workers);
      List<Optional<MeasuredLine>> results =
          workers.map(
              IntStream.range(0, picked.size()).boxed().toList(),
              i ->
                  MeasuredLine.of(
                      picked.get(i),
                      strips.get(i),
                      neighbours(picked.get(i), picked.get(i).replaces()),
                      band));
      List<MeasuredLine> added = new ArrayList<>();
      for (int i = 0; i < picked.size(); i++) {
        Seed seed = picked.get(i);
        MeasuredLine line = results.get(i).orElse(null);
        if (line == null) {
          // Its likes at other scales would fail too, unless they are sharper.
          seeds.removeIf(other -> other.window() == seed.window() && isSame(other, seed));
        } else if (isNew(line)) {
          int place =
              Math.max(
                  0, seed.replaces().stream().mapToInt(lines::indexOf).min().orElse(lines.size()));
          lines.add(place, line);
          lines.removeAll(seed.replaces());
          lines.removeIf(old -> !old.equals(line) && isSuperseded(old, line));
          added.add(line);
        }
      }
      strikeOut(added);
      added.forEach(this::tryAgain);
      progress.measured();
    }
    complete &= seeds.isEmpty();
  }

  private List<MeasuredLine> besides(List<MeasuredLine> left) {
    return lines.stream().filter(line -> !left.contains(line)).toList();
  }

  private List<MeasuredLine> neighbours(Seed seed, List<MeasuredLine> left) {
    return besides(left).stream().filter(line -> line.exponent() == seed.exponent()).toList();
  }

  private static boolean isSame(Seed one, Seed other) {
    return one.replaces().isEmpty()
        && one.extent().within(other.extent()).length() > LASTS * one.extent().length()
        && one.distance(other) * one.window() < 2;
  }

  /** Takes the best seeds that could not be the same line, as many as there is room for. */
  private List<Seed> pick(int wanted) {
    seeds.sort(Comparator.comparingDouble(Seed::merit).reversed());
    seeds.removeIf(seed -> !lines.containsAll(seed.replaces()));
    double room =
        MOST_SAMPLES - lines.stream().mapToDouble(line -> Strips.size(line.seed(), band)).sum();
    int most = Math.min(wanted, MOST_LINES - lines.size());
    List<Seed> picked = new ArrayList<>();
    List<Seed> waiting = new ArrayList<>();
    for (Seed seed : seeds) {
      if (picked.size() >= most
          || Strips.size(seed, band) > room
          || picked.stream().anyMatch(better -> isNear(seed, better))) {
        waiting.add(seed);
      } else if (!isBlend(seed)) {
        picked.add(seed);
        room -= Strips.size(seed, band);
      }
    }
    seeds = waiting;
    return picked;
  }

  private boolean isNear(Seed seed, Seed better) {
    return (seed.distance(better) * Math.min(seed.window(), better.window()) < APART
            && seed.extent().within(Strips.times(better, band)).length() > 0)
        || seed.replaces().stream().anyMatch(better.replaces()::contains);
  }

  /** Returns whether longer spectra show a seed to be two lines that the eye would tell apart. */
  private boolean isBlend(Seed seed) {
    double power = seed.trace().power();
    List<Seed> parts =
        seeds.stream()
            .filter(
                part ->
                    seed.replaces().isEmpty()
                        && part.window() > seed.window()
                        && part.extent().within(seed.extent()).length()
                            > LASTS * seed.extent().length()
                        && part.trace().power() > PART * power
                        && part.distance(seed) * seed.window() < 2)
            .toList();
    return parts.stream()
        .anyMatch(
            one ->
                parts.stream()
                    .anyMatch(
                        other ->
                            other.window() == one.window()
                                && one.distance(other)
                                        * Math.min(one.window() / 2.0, 4 * band.squareWindow())
                                    > 1));
  }

  /** A second try must explain what it replaces, and no line may be another's. */
  private boolean isNew(MeasuredLine line) {
    List<MeasuredLine> replaced = line.seed().replaces();

    return replaced.stream().noneMatch(old -> isApart(old, List.of(line)))
        && isApart(line, besides(replaced))
        && lines.stream().noneMatch(old -> old.surrounds(line) && !old.isSpectrumOf(line));
  }

  /** A sharper line is not given up for a broader one that passes over it. */
  private boolean isSuperseded(MeasuredLine old, MeasuredLine line) {
    return old.exponent() == line.exponent()
        ? old.window() <= 4 * line.window() && !isApart(old, List.of(line))
        : old.isSpectrumOf(line);
  }

  /** Returns whether a fair part of a line is not explained by some others. */
  private boolean isApart(MeasuredLine line, List<MeasuredLine> others) {
    Trace sample = line.trace().thinned(COMPARED);
    return unexplained(sample, others).size() > OWN * sample.points().size();
  }

  private void strikeOut(List<MeasuredLine> found) {
    List<Seed> left = new ArrayList<>();
    for (Seed seed : seeds) {
      Trace trace = seed.trace();
      Trace sample = trace.thinned(COMPARED);
      int unexplained =
          seed.replaces().isEmpty() ? unexplained(sample, found).size() : sample.points().size();
      if (unexplained == sample.points().size()) {
        left.add(seed);
      } else if (unexplained >= Math.max(3, LEFT * sample.points().size())) {
        left.add(new Seed(new Trace(trace.exponent(), trace.window(), unexplained(trace, found))));
      }
    }
    seeds = left;
  }

  private List<Trace.Point> unexplained(Trace trace, List<MeasuredLine> found) {
    Predicate<Trace.Point> explained =
        peak ->
            found.stream().anyMatch(line -> line.explains(peak, trace.window(), trace.exponent()));
    if (trace.exponent() != band.exponents().get(0)) {
      explained = explained.or(peak -> isProduct(peak, trace));
    }
    return trace.points().stream().filter(explained.negate()).toList();
  }

  /**
   * Returns whether a raised peak could come from other lines. Raising mixes each with the
   * strongest, at up to the exponent times its amplitude. PSK's symbols make further lines too.
   */
  private boolean isProduct(Trace.Point peak, Trace trace) {
    double strongest = 0;
    double sum = 0;
    double noise = peak.density();
    for (MeasuredLine line : lines) {
      if (line.extent().holds(peak.time()) && !line.isSpectrumOf(peak, trace.exponent())) {
        if (line.exponent() > 1) {
          return true;
        }
        strongest = Math.max(strongest, line.power());
        sum += line.power();
        noise = Math.min(noise, line.noise());
      }
    }
    double unseen = UNSEEN * peak.density() / trace.window();
    double share = Math.min(1, 2 * strongest / noise);
    return peak.power() < Math.pow(trace.exponent(), 2) * (sum - strongest + unseen) * share;
  }

  /** Plans another try if a line may go on beyond its strip, or carries on from another. */
  private void tryAgain(MeasuredLine line) {
    if (line.seed().tries() >= MOST_TRIES || !lines.contains(line)) {
      return;
    }
    List<MeasuredLine> parts = new ArrayList<>(List.of(line));
    lines.stream()
        .filter(other -> !other.equals(line) && other.leadsTo(line))
        .findFirst()
        .ifPresent(other -> parts.add(0, other));
    lines.stream()
        .filter(other -> !parts.contains(other) && line.leadsTo(other))
        .findFirst()
        .ifPresent(parts::add);
    if (parts.size() > 1 || line.isCutShort(band.extent())) {
      List<Trace.Point> points = new ArrayList<>();
      for (MeasuredLine part : parts) {
        double after = points.isEmpty() ? -1 : points.get(points.size() - 1).time();
        points.addAll(part.trace().points().stream().filter(p -> p.time() > after).toList());
      }
      int window = parts.stream().mapToInt(part -> part.seed().window()).min().orElseThrow();
      seeds.add(
          new Seed(
              new Trace(line.exponent(), window, points),
              Double.MAX_VALUE,
              parts,
              line.seed().tries() + 1));
    }
  }

  /** Measures again each line that was near one that was found after it. */
  private List<MeasuredLine> withNeighboursOut() {
    return workers.map(
        lines,
        line -> {
          List<MeasuredLine> others = neighbours(line.seed(), List.of(line));
          return others.stream().anyMatch(other -> line.hears(other, band))
              ? line.again(
                      others,
                      neighbours(line.seed(), lines.subList(lines.indexOf(line), lines.size())),
                      band)
                  .orElse(line)
              : line;
        });
  }
}
