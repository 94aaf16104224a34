package org.phasetrack.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.SettingException;

/**
 * Runs studies on core's tracker.
 *
 * <p>A run's noise depends only on the seed and the run's number, so every filter and SNR sees the
 * same draws. Runs are summed in fixed batches, so results do not depend on the threads.
 *
 * @param runs at each SNR
 */
public record MonteCarlo(int runs, long seed, int threads) {
  private static final int BLOCK_LENGTH = 4096;
  private static final int BATCH_SAMPLES = 200_000;
  private static final int MAX_BATCHES = 256;
  private static final int MAX_THREADS = 1024;

  /**
   * Checks the values.
   *
   * @throws SettingException if one is refused
   */
  public MonteCarlo {
    if (runs < 1) {
      throw new SettingException("runs is " + runs + ", but must be at least 1.");
    }
    if (threads < 1 || threads > MAX_THREADS) {
      throw new SettingException(
          "threads is " + threads + ", but must be from 1 to " + MAX_THREADS + ".");
    }
  }

  /**
   * Returns a curve for each of the study's filters.
   *
   * @param progress hears, on any thread, how much more of {@link Study#size} is done
   * @throws SettingException if a filter cannot be designed
   */
  public List<VarianceCurve> run(Study study, LongConsumer progress) {
    List<ErrorBudget> budgets =
        study.filters().stream().map(filter -> new ErrorBudget(filter.settings())).toList();
    List<Sums> sums = sumAtEachSnr(study, progress);
    double unit = ErrorBudget.unit(study.order(), study.signal().sampleRate());

    List<VarianceCurve> curves = new ArrayList<>();
    for (int f = 0; f < budgets.size(); f++) {
      int skip = study.skip(study.filters().get(f).settings());
      double count = (double) runs * (study.signal().length() - skip);
      List<VarianceCurve.Point> points = new ArrayList<>();
      for (int s = 0; s < sums.size(); s++) {
        double snr = study.snrs().get(s);
        points.add(
            new VarianceCurve.Point(
                snr,
                sums.get(s).squares[f] / count * unit * unit,
                sums.get(s).errors[f] / count * unit,
                Math.pow(budgets.get(f).noise(study.order(), snr), 2)));
      }
      curves.add(new VarianceCurve(study.filters().get(f), Collections.unmodifiableList(points)));
    }
    return curves;
  }

  private List<Sums> sumAtEachSnr(Study study, LongConsumer progress) {
    long batch = Math.max(BATCH_SAMPLES / study.signal().length(), runs / MAX_BATCHES + 1);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<Sums>> totals = new ArrayList<>();
      for (double snr : study.snrs()) {
        var total = CompletableFuture.completedFuture(new Sums(study.filters().size()));
        for (long run = 0; run < runs; run += batch) {
          long from = run;
          long to = Math.min(runs, run + batch);
          var part =
              CompletableFuture.supplyAsync(() -> runBatch(study, snr, from, to, progress), pool);
          total = total.thenCombine(part, Sums::add);
        }
        totals.add(total);
      }
      return totals.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    } finally {
      pool.shutdownNow();
    }
  }

  private Sums runBatch(Study study, double snr, long from, long to, LongConsumer progress) {
    int length = study.signal().length();
    List<Scorer> scorers =
        study.filters().stream().map(f -> new Scorer(study, f.settings(), BLOCK_LENGTH)).toList();
    float[] iq = new float[2 * BLOCK_LENGTH];
    long firstSeed = new SplittableRandom(seed).nextLong();
    for (long run = from; run < to; run++) {
      Waveform waveform = new Waveform(study.signal(), study.noise(), snr, firstSeed + run);
      scorers.forEach(scorer -> scorer.start(waveform.phase()));
      for (int left = length; left > 0; left -= BLOCK_LENGTH) {
        int count = Math.min(left, BLOCK_LENGTH);
        waveform.generate(iq, count);
        scorers.forEach(scorer -> scorer.score(iq, count));
      }
      progress.accept(scorers.size());
    }
    Sums sums = new Sums(scorers.size());
    for (int f = 0; f < scorers.size(); f++) {
      sums.errors[f] = scorers.get(f).sum;
      sums.squares[f] = scorers.get(f).sumOfSquares;
    }
    return sums;
  }

  /** Errors and their squares, for each filter. */
  private static final class Sums {
    final double[] errors;
    final double[] squares;

    Sums(int filters) {
      errors = new double[filters];
      squares = new double[filters];
    }

    Sums add(Sums more) {
      for (int f = 0; f < errors.length; f++) {
        errors[f] += more.errors[f];
        squares[f] += more.squares[f];
      }
      return this;
    }
  }
}
