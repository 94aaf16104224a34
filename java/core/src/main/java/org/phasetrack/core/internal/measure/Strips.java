package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.reduce.Reduction;

/** Cuts the strips of many seeds out of a recording, in a few readings of it. */
final class Strips {
  /** A strip has about so many samples, or more if its seed's spectra need them. */
  private static final double USUAL_SAMPLES = 1 << 17;

  /** It never has more than so many, which take 16 MB. */
  static final double MOST_SAMPLES = 1 << 21;

  /** It goes beyond each end of its seed by so many of the seed's lengths, and of its windows. */
  private static final double LENGTHS_BEYOND = 2;

  private static final double WINDOWS_BEYOND = 64;

  /** The strips that share one reading. */
  private static final int TOGETHER = 8;

  private Strips() {}

  /** Returns the samples that a seed's strip will have. */
  static double size(Seed seed, Band band) {
    Interval times = times(seed, band);
    return times.length() / reduction(seed, times, band).factor();
  }

  static List<Strip> cut(List<Seed> seeds, Band band, Workers workers) {
    List<List<Seed>> groups =
        IntStream.range(0, (seeds.size() + TOGETHER - 1) / TOGETHER)
            .mapToObj(i -> seeds.subList(i * TOGETHER, Math.min(seeds.size(), (i + 1) * TOGETHER)))
            .toList();
    return workers.map(groups, group -> cut(group, band)).stream().flatMap(List::stream).toList();
  }

  private static List<Strip> cut(List<Seed> seeds, Band band) {
    List<StripCutter> cutters = new ArrayList<>();
    for (Seed seed : seeds) {
      Interval times = times(seed, band);
      cutters.add(
          new StripCutter(
              seed.course(),
              reduction(seed, times, band),
              seed.exponent(),
              (long) times.start(),
              (long) times.end() + 1));
    }
    long[] position = {cutters.stream().mapToLong(StripCutter::first).min().orElseThrow()};
    band.reader()
        .read(
            position[0],
            cutters.stream().mapToLong(StripCutter::end).max().orElseThrow(),
            (iq, offset, count) -> {
              cutters.forEach(cutter -> cutter.process(position[0], iq, offset, count));
              position[0] += count;
            });
    return cutters.stream().map(StripCutter::finish).toList();
  }

  static Interval times(Seed seed, Band band) {
    double beyond = LENGTHS_BEYOND * seed.extent().length() + WINDOWS_BEYOND * seed.window();
    return seed.extent().widened(beyond).within(band.extent());
  }

  private static Reduction reduction(Seed seed, Interval times, Band band) {
    double usual = Math.max(times.length() / USUAL_SAMPLES, seed.shortestBlock(band) / 8);
    double needed = seed.window() / 2.0 / RidgeSpectra.WINDOW;
    return Reduction.near(Math.max(times.length() / MOST_SAMPLES, Math.min(usual, needed)));
  }
}
