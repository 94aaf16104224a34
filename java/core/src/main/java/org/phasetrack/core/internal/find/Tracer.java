package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Finds every line of a whole recording that shows in spectra of one length, by their {@link
 * Paths}. A line that sweeps too fast for those is found in spectra with a sweep taken out.
 */
public final class Tracer {
  /**
   * One way of looking at a recording, in samples.
   *
   * @param size the length of the spectra
   * @param hop from one to the next
   * @param sweeps how many rates of sweep are tried each way, besides none
   * @param sweptFrom they are tried from this sample to {@code sweptUntil}
   * @param transients whether only a line that moves counts
   * @param coarse whether a hump of a few bins is too wide to be a line that fading has spread
   */
  public record Scale(
      int size,
      int hop,
      int exponent,
      int sweeps,
      long sweptFrom,
      long sweptUntil,
      boolean transients,
      boolean coarse) {
    /** The bins that it transforms for a recording of some length. */
    public double cost(long length) {
      return (2.0 * sweeps * (double) (sweptUntil - sweptFrom) + (double) length) * size / hop;
    }
  }

  /** Sweeps are so many bins a spectrum apart. A path makes up the rest, a bin each way. */
  private static final int SWEEP_STEP = 2;

  /** Noise counts as at least this share of the highest bin, below which floats make spurs. */
  private static final float DYNAMIC_RANGE = 1e-10f;

  /** The spectra and paths for one rate of sweep, in bins a spectrum. */
  private record Sweep(int bins, Planar chirp, Paths paths, TraceLinker linker) {}

  private final Scale scale;
  private final int size;
  private final SampleHistory history;
  private final Periodogram plain;
  private final Periodogram swept;
  private final NoiseFloor floor;
  private final float[] noise;
  private final List<Sweep> sweeps = new ArrayList<>();
  private long due;

  /** Takes the score of a path that is beyond chance. */
  public Tracer(Scale scale, double threshold) {
    this.scale = scale;
    size = scale.size();
    history = new SampleHistory(scale.exponent() == 1 ? size : 4 * size);
    plain = new Periodogram(size, scale.exponent());
    swept = scale.sweeps() == 0 ? null : new Periodogram(size, 1);
    floor = new NoiseFloor(size, scale.transients(), scale.coarse());
    noise = new float[size];
    due = size;
    for (int i = 0; i <= 2 * scale.sweeps(); i++) {
      int bins = SWEEP_STEP * (i % 2 == 0 ? i / 2 : -(i + 1) / 2);
      double rate = (double) bins / size / scale.hop();
      sweeps.add(
          new Sweep(
              bins,
              bins == 0 ? null : chirp(rate),
              new Paths(size, threshold),
              new TraceLinker(size, scale.hop(), rate, this::withAlias)));
    }
  }

  /** Takes the recording's next samples, interleaved. */
  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      int length = (int) Math.min(count - done, due - history.end());
      history.add(history.end(), iq, offset + done, length);
      done += length;
      if (history.end() == due) {
        look();
        due += scale.hop();
      }
    }
  }

  /** Returns the lines, once there are no more samples. */
  public List<Trace> finish() {
    return sweeps.stream().flatMap(sweep -> sweep.linker().finish().stream()).toList();
  }

  private Planar chirp(double rate) {
    Planar chirp = new Planar(size);
    for (int j = 0; j < size; j++) {
      double t = j - (size - 1) / 2.0;
      double angle = -Turns.RADIANS * Turns.wrap(rate / 2 * t * t);
      chirp.re[j] = (float) Math.cos(angle);
      chirp.im[j] = (float) Math.sin(angle);
    }
    return chirp;
  }

  private void look() {
    if (!plain.load(history)) {
      floor.clear();
      sweeps.forEach(sweep -> sweep.paths().clear());
    }
    plain.limitBursts();
    float[] power = plain.transform();
    floor.estimate(power, noise);
    raiseToDynamicRange(power);
    follow(sweeps.get(0), plain, power);
    if (swept == null || due < scale.sweptFrom() + size || due > scale.sweptUntil()) {
      return;
    }
    plain.load(history);
    plain.limitBursts();
    for (Sweep sweep : sweeps.subList(1, sweeps.size())) {
      swept.loadTimes(plain, sweep.chirp());
      sweep.paths().sweep(sweep.bins());
      follow(sweep, swept, swept.transform());
    }
  }

  /** The bits of floats that are not negative sort as the floats do, and so compile to vectors. */
  private void raiseToDynamicRange(float[] power) {
    int highest = 0;
    for (float value : power) {
      highest = Math.max(highest, Float.floatToRawIntBits(value));
    }
    float least = DYNAMIC_RANGE * Float.intBitsToFloat(highest);
    for (int k = 0; k < size; k++) {
      noise[k] = Math.max(noise[k], least);
    }
  }

  private void follow(Sweep sweep, Periodogram spectrum, float[] power) {
    Paths paths = sweep.paths();
    List<Line> lines = new ArrayList<>();
    if (paths.extend(power, noise)) {
      for (int k = 0; k < size; k++) {
        if (paths.showsLine(k, power, noise)
            && (!scale.transients() || paths.hasMoved(k))
            && (sweep.bins() == 0 || isSharper(k, power[k], sweep))) {
          lines.add(lineAt(k, sweep, spectrum));
        }
      }
    }
    sweep.linker().add(history.end(), lines);
  }

  /** A steady line is smeared by a sweep, and holds any swept path that crosses it. */
  private boolean isSharper(int bin, float power, Sweep sweep) {
    int smear = Math.abs(sweep.bins()) * size / scale.hop() / 2 + 2;
    for (int k = bin - smear; k <= bin + smear; k++) {
      if (plain.power(k & (size - 1)) >= power) {
        return false;
      }
    }
    return true;
  }

  private Line lineAt(int bin, Sweep sweep, Periodogram spectrum) {
    int earlier = sweep.paths().age(bin) - 1;
    double offset = spectrum.offset(bin);
    double frequency = Turns.wrap((bin + offset) / size);
    return new Line(
        scale.exponent(),
        size,
        history.end() - size - (long) earlier * scale.hop(),
        history.end(),
        frequency - (sweep.paths().moves(bin) + (double) earlier * sweep.bins()) / size,
        frequency,
        // A tone half a bin off loses 1.42 dB, and the loss in dB goes as the square.
        spectrum.excess(bin, noise[bin]) * Math.exp(1.3 * offset * offset),
        spectrum.density(bin, noise[bin]));
  }

  /** Returns a line that has just begun at its right alias; null if it is no carrier's. */
  private Line withAlias(Line line) {
    if (line.exponent() == 1) {
      return line;
    }
    AliasPicker aliases = AliasPicker.of(line, history);
    double frequency = aliases.pick(line.frequency());
    return Math.abs(frequency - aliases.middle()) > aliases.greatestOffset()
        ? null
        : line.alias(frequency - line.frequency());
  }
}
