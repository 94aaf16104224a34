package org.phasetrack.core;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.phasetrack.core.internal.kernel.KernelWarmUp;
import org.phasetrack.core.internal.output.Column;

/** Runs the kernels, then a scratch tracker, until a live source would not overflow. */
final class TrackerWarmUp {
  private static final int PIECE = 256;

  /** The longest timescales of the scratch trackers: one that is plain, and one that reduces. */
  private static final int PLAIN_TIMESCALE = 256;

  private static final int REDUCED_TIMESCALE = 4096;

  /** Each third of a signal is so many timescales long: three searches, or a lock and its loss. */
  private static final int PART_TIMESCALES = 6;

  /** A part is no shorter than this, so that one pass can be timed. */
  private static final int LEAST_PART = 12 * PIECE;

  /** A slow or busy machine goes on with the rest compiled on the way. */
  private static final long PATIENCE_NANOS = 3_000_000_000L;

  /** Compiled code takes a tenth of this for each sample, and the interpreter ten times it. */
  private static final long COMPILED_NANOS = 60;

  /**
   * The JIT's first compiler takes a method after 200 calls, and so many passes make 288 or more. A
   * brief signal that starts a follower is never as quick as {@link #COMPILED_NANOS}.
   */
  private static final int MOST_PASSES = 8;

  /** A choice: the rehearsal is brief at this rate, and still long enough to compile the search. */
  private static final int REHEARSAL_RATE = 262_144;

  /** The SNR in dB of each second of the rehearsal: noise, then a carrier that weakens. */
  private static final double[] REHEARSAL_SNR = {-60, 10, 10, -15};

  /** A choice, which like {@link #PATIENCE_NANOS} matters only on a slow or busy machine. */
  private static final long REHEARSAL_NANOS = 1_000_000_000;

  private static final Set<String> DONE = ConcurrentHashMap.newKeySet();

  private TrackerWarmUp() {}

  static void run(Settings settings, List<Output> outputs) {
    boolean reduces = reduces(settings);
    if (!DONE.add(kind(settings) + reduces + outputs)) {
      return;
    }
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    new KernelWarmUp(kernels(settings, outputs), settings.poles()).run(deadline);
    if (settings.isAutomatic()) {
      rehearse(settings, outputs);
    } else {
      track(shortened(settings, reduces ? REDUCED_TIMESCALE : PLAIN_TIMESCALE), outputs, deadline);
    }
  }

  private static Set<KernelWarmUp.Group> kernels(Settings settings, List<Output> outputs) {
    boolean paper = settings.method() == Method.PAPER;
    Set<KernelWarmUp.Group> groups =
        EnumSet.of(
            settings.basis() == Basis.FIR ? KernelWarmUp.Group.FIR : KernelWarmUp.Group.IIR,
            paper ? KernelWarmUp.Group.UNWRAP : KernelWarmUp.Group.DETECT);
    if (outputs.contains(Output.RATE) || settings.degree() > 2 || settings.span() > 0) {
      groups.add(KernelWarmUp.Group.ANY_CURVE);
    }
    if (!paper || settings.center() != 0 || outputs.contains(Output.BASEBAND)) {
      groups.add(KernelWarmUp.Group.MIX);
    }
    if (!paper || settings.span() > 0 || settings.timescale() > PLAIN_TIMESCALE) {
      groups.add(KernelWarmUp.Group.REDUCE);
    }
    if (settings.span() > 0 || settings.decimation() > 1) {
      groups.add(KernelWarmUp.Group.DECIMATE);
    }
    return groups;
  }

  private static boolean reduces(Settings settings) {
    return settings.timescale() > PLAIN_TIMESCALE && settings.plan().reduces();
  }

  private static void track(Settings brief, List<Output> outputs, long deadline) {
    Tracker tracker = scratch(brief);
    float[] iq = signal(brief);
    int samples = iq.length / 2;
    Outputs arrays = arrays(brief, outputs);
    for (int pass = 0; pass < MOST_PASSES && System.nanoTime() - deadline < 0; pass++) {
      long before = System.nanoTime();
      for (int piece = 0, at = 0; at + PIECE <= samples; piece++) {
        int count = PIECE - piece % 2;
        tracker.process(iq, at, count, arrays, 0);
        at += count;
      }
      if (System.nanoTime() - before < samples * COMPILED_NANOS) {
        return;
      }
    }
  }

  /** Has a scratch tracker with an automatic bandwidth search, find and follow. */
  private static void rehearse(Settings settings, List<Output> outputs) {
    Settings brief =
        settings.with(
            Map.of(
                Setting.SAMPLE_RATE.key(), Integer.toString(REHEARSAL_RATE),
                Setting.CARRIERS.key(), settings.carriers() == 1 ? "1" : "2",
                Setting.LATENCY.key(), "",
                Setting.CENTER.key(), settings.center() == 0 ? "0" : "500",
                Setting.SPAN.key(), settings.span() == 0 ? "0" : "4000",
                Setting.DECIMATION.key(), settings.decimation() == 1 ? "1" : "64"));
    long deadline = System.nanoTime() + REHEARSAL_NANOS;
    Tracker tracker = scratch(brief);
    Outputs arrays = arrays(brief, outputs);
    Sweep sweep = new Sweep(REHEARSAL_RATE, 0, 1000, -5, 0);
    float[] iq = new float[2 * PIECE];
    for (double snr : REHEARSAL_SNR) {
      sweep.setSnr(snr);
      for (int done = 0; done < REHEARSAL_RATE && System.nanoTime() - deadline < 0; done += PIECE) {
        sweep.generate(iq, 0, PIECE);
        tracker.process(iq, 0, PIECE, arrays, 0);
      }
    }
  }

  private static Tracker scratch(Settings brief) {
    Tracker tracker = new Tracker(brief);
    if (brief.guide().isPresent()) {
      tracker.guide(DopplerTable.of(new double[1], new double[1]));
    }
    return tracker;
  }

  private static Outputs arrays(Settings brief, List<Output> outputs) {
    Outputs arrays = new Outputs();
    int values = PIECE * brief.carriers();
    for (Output output : outputs) {
      float[] floats = new float[2 * values];
      if (output.column().type() == Column.Type.FLAG) {
        arrays.with(output, new byte[values]);
      } else if (output != Output.PHASE || brief.phaseFormat() == PhaseFormat.FLOAT32) {
        arrays.with(output, floats);
      } else if (brief.phaseFormat() == PhaseFormat.FLOAT64) {
        arrays.phase(new double[values]);
      } else {
        arrays.phase(new long[values], floats);
      }
    }
    return arrays;
  }

  private static String kind(Settings settings) {
    return List.of(
            settings.method(),
            settings.modulation(),
            settings.basis(),
            settings.degree() > 2,
            settings.isAutomatic(),
            settings.carriers() > 1,
            settings.span() > 0,
            settings.decimation() > 1,
            settings.guide().isPresent(),
            settings.center() != 0)
        .toString();
  }

  /** The same kind of tracker, quick enough to search, lock and unlock in a short signal. */
  private static Settings shortened(Settings settings, int longest) {
    double timescale = Math.min(settings.basis() == Basis.FIR ? 64 : longest, settings.timescale());
    double span = settings.span() == 0 ? 0 : Math.max(0.125, 2 / timescale);
    if (span > 0 && longest == REDUCED_TIMESCALE) {
      // That span keeps one sample in four, and the reducer counts those.
      timescale *= 4;
    }
    return settings.with(
        Map.of(
            Setting.TIMESCALE.key(),
            Double.toString(timescale),
            Setting.SPAN.key(),
            Double.toString(span * settings.sampleRate()),
            Setting.DECIMATION.key(),
            Integer.toString(Math.min(PIECE / 4, settings.decimation())),
            Setting.DELAY.key(),
            "",
            Setting.MAX_RATE.key(),
            ""));
  }

  /** Noise, then a clean carrier, then a weak one. */
  private static float[] signal(Settings settings) {
    int third = Math.max(LEAST_PART, PART_TIMESCALES * (int) settings.timescale());
    float[] iq = new float[6 * third];
    Sweep sweep = new Sweep(1, 0, settings.center() / settings.sampleRate() + 0.001, 0, 0);
    double[] decibels = {-60, 20, 3};
    for (int part = 0; part < decibels.length; part++) {
      sweep.setSnr(decibels[part]);
      sweep.generate(iq, part * third, third);
    }
    return iq;
  }
}
