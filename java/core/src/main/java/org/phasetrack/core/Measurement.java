package org.phasetrack.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.phasetrack.core.internal.measure.Band;
import org.phasetrack.core.internal.measure.Census;
import org.phasetrack.core.internal.measure.Narrowing;
import org.phasetrack.core.internal.measure.Progress;
import org.phasetrack.core.internal.measure.Workers;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Every line in a whole recording, each measured from its first sample to its last, looking both
 * ways. The result does not depend on the threads that made it, and another sample rate only
 * rescales it.
 */
public final class Measurement {
  /** The settings that apply, or only describe the recording. Any other must have its default. */
  public static final Set<Setting> SETTINGS =
      Set.of(
          Setting.SAMPLE_RATE,
          Setting.CENTER,
          Setting.SPAN,
          Setting.BANDWIDTH,
          Setting.TIMESCALE,
          Setting.EXPONENT,
          Setting.GUIDE,
          Setting.TUNING,
          Setting.START_TIME);

  /** The most carriers that it holds. */
  public static final int MOST_CARRIERS = Census.MOST_LINES;

  /** The fewest samples in which a line can be told from noise. */
  private static final int LEAST_SAMPLES = 256;

  private final List<Carrier> carriers;
  private final boolean complete;

  private Measurement(List<Carrier> carriers, boolean complete) {
    this.carriers = List.copyOf(carriers);
    this.complete = complete;
  }

  /**
   * Measures a recording on the caller's thread.
   *
   * @throws SettingException if there is no sample rate, a setting does not apply, or there are
   *     under 256 samples
   */
  public static Measurement of(Samples samples, Settings settings) {
    return of(samples, settings, Runnable::run, share -> {});
  }

  /**
   * Measures a recording on the caller's thread, with a Doppler table as the last form takes it.
   */
  public static Measurement of(Samples samples, Settings settings, DopplerTable guide) {
    return of(samples, settings, guide, Runnable::run, share -> {});
  }

  /**
   * Measures a recording on an executor's threads. The caller waits, so it must not hold one of
   * them.
   *
   * @param progress hears the share that is done, from 0 to 1, on any of those threads
   * @throws SettingException as the other form does
   */
  public static Measurement of(
      Samples samples, Settings settings, Executor executor, DoubleConsumer progress) {
    return of(samples, settings, null, executor, progress);
  }

  /**
   * Measures a recording with a Doppler table taken out, unless that is null. Its time 0 is the
   * first sample. Readings are whole, but {@code center} and {@code span} are counted from the
   * table.
   *
   * @throws SettingException as the other forms do
   */
  public static Measurement of(
      Samples samples,
      Settings settings,
      DopplerTable guide,
      Executor executor,
      DoubleConsumer progress) {
    check(samples, settings);
    if (guide == null && settings.guide().isPresent()) {
      throw new SettingException(
          "The setting guide names a file, and a Measurement reads none. Give it the table.");
    }
    Band whole =
        band(
            guide == null ? samples : new GuidedSamples(samples, guide, settings.sampleRate()),
            settings);
    Narrowing narrowing = new Narrowing(whole);
    Census.Result result =
        Census.take(narrowing.band(), new Workers(executor), new Progress(progress));
    double rate = settings.sampleRate();
    List<Carrier> strongestFirst =
        result.entries().stream()
            .map(
                entry ->
                    new Carrier(
                        narrowing.restore(entry),
                        settings,
                        guide,
                        narrowing.removed() * rate,
                        (whole.highest() - whole.lowest()) * rate))
            .sorted(Comparator.comparingDouble(Carrier::cn0).reversed())
            .toList();
    List<Carrier> carriers = new ArrayList<>();
    for (Carrier carrier : strongestFirst) {
      String note =
          CarrierNotes.of(carrier, carriers, (double) samples.length() / rate).orElse(null);
      carriers.add(new Carrier(carrier, carriers.size() + 1, note));
    }
    progress.accept(1);
    return new Measurement(carriers, result.complete());
  }

  /** Returns the carriers, strongest first. */
  public List<Carrier> carriers() {
    return carriers;
  }

  /** Returns false if there were too many lines, so that the weakest were left out. */
  public boolean isComplete() {
    return complete;
  }

  private static void check(Samples samples, Settings settings) {
    if (!settings.hasSampleRate()) {
      throw new SettingException("sample_rate is missing. Give the input's samples per second.");
    }
    for (Setting setting : Setting.values()) {
      if (!SETTINGS.contains(setting) && !settings.isDefault(setting)) {
        throw new SettingException(
            setting.key()
                + " does not apply to a whole recording. Give only "
                + SETTINGS.stream().sorted().map(Setting::key).collect(Collectors.joining(", "))
                + ".");
      }
    }
    if (samples.length() < LEAST_SAMPLES) {
      throw new SettingException(
          "There are only " + samples.length() + " samples. Give at least " + LEAST_SAMPLES + ".");
    }
  }

  private static Band band(Samples samples, Settings settings) {
    double center = settings.center() / settings.sampleRate();
    double half = settings.span() == 0 ? 0.5 : settings.span() / settings.sampleRate() / 2;
    double lowest =
        samples.isAnalytic()
            ? Math.max(0, settings.span() == 0 ? 0 : center - half)
            : center - half;
    double highest =
        samples.isAnalytic()
            ? Math.min(0.5, settings.span() == 0 ? 0.5 : center + half)
            : center + half;
    if (!(highest > lowest)) {
      throw new SettingException(
          "A real signal has no negative frequencies. Give a center above 0.");
    }
    return new Band(
        (first, end, sink) -> samples.read(first, end, sink::accept),
        samples.length(),
        lowest,
        highest,
        samples.isAnalytic(),
        Reduction.NONE,
        settings.exponents(),
        settings.isAutomatic() ? 0 : settings.timescale(),
        samples.breaks().stream().map(Long::doubleValue).toList());
  }
}
