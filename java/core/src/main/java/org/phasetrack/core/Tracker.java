package org.phasetrack.core;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.output.OutputWriter;
import org.phasetrack.core.internal.output.SlotWriters;
import org.phasetrack.core.internal.pipeline.Pipeline;
import org.phasetrack.core.internal.pipeline.Plan;
import org.phasetrack.core.internal.reduce.DopplerMixer;
import org.phasetrack.core.internal.text.Quantity;

/**
 * Tracks the phase and frequency of one signal, or of as many as {@code carriers} says. Each then
 * has a slot, and the methods that give one latest value describe slot 0.
 *
 * <p>Item {@code k} describes input instant {@code k * decimation - delay}. Output is finite
 * whatever the input, and bit-identical however the input is cut into calls. One thread at a time
 * may use a tracker. Changes made between two calls act on the first sample of the second.
 */
public final class Tracker {
  /** Real samples are made complex so many at a time, which stay in the L1 cache. */
  private static final int REAL_BATCH = 2048;

  private final SlotWriters writers;

  /** That of slot 0. */
  private final OutputWriter writer;

  private final Pipeline pipeline;

  /** Null unless the input is real. */
  private final float[] complex;

  private Settings settings;

  /** Null unless there is a Doppler table. */
  private TrackerGuide guide;

  private boolean guideGiven;

  /**
   * Creates a tracker.
   *
   * @throws SettingException if there is no sample rate, or the filter cannot be designed
   */
  public Tracker(Settings settings) {
    this(settings, false);
  }

  private Tracker(Settings settings, boolean real) {
    requireSampleRate(settings);
    this.settings = settings;
    complex = real ? new float[2 * REAL_BATCH] : null;
    writers = new SlotWriters(settings.carriers(), settings.decimation(), settings.center());
    writer = writers.all().get(0);
    pipeline = new Pipeline(settings.plan(real), writers.all());
  }

  /**
   * Creates a tracker of a real signal's positive frequencies, whose {@link #process} takes one
   * float for each sample. There is none with an automatic bandwidth or a {@code guide}, or if its
   * band is too wide to keep the signal's image out. Then give an ordinary tracker the output of an
   * {@link AnalyticSignal}, which is slower.
   *
   * @throws SettingException as the constructor does
   */
  public static Optional<Tracker> forRealInput(Settings settings) {
    return settings.guide().isEmpty() && settings.plan(true).rejectsImage()
        ? Optional.of(new Tracker(settings, true))
        : Optional.empty();
  }

  /** Names the kernels in use: {@code vector (512-bit)}, or {@code scalar (the reason)}. */
  public static String kernels() {
    return Kernels.FASTEST.name();
  }

  /**
   * Runs scratch data until the JIT has compiled what a tracker with these settings and outputs
   * needs. Call it before a live source starts. It takes a second or two, and returns at once if it
   * has been called for the same kind of tracker.
   *
   * @throws SettingException if there is no sample rate, or the settings cannot give an output
   */
  public static void warmUp(Settings settings, List<Output> outputs) {
    requireSampleRate(settings);
    outputs.forEach(output -> output.checkAvailable(settings));
    TrackerWarmUp.run(settings, outputs);
  }

  /**
   * Tracks {@code count} samples, and writes {@link #itemsIn} items to each output. With a number
   * for the bandwidth, it allocates only to follow a carrier that it cannot lock on, and for 32
   * timescales after it has locked again.
   *
   * @param iq I and Q interleaved
   * @param offset the first sample to read, in samples (not floats)
   * @param outputOffset the first item to write
   * @throws IndexOutOfBoundsException if an array is too short; nothing has been consumed then
   * @throws SettingException if {@code pre_differences} leaves no such output
   */
  public void process(float[] iq, int offset, int count, Outputs outputs, int outputOffset) {
    Objects.checkFromIndexSize(offset, count, complex == null ? iq.length / 2 : iq.length);
    outputs.check(settings, outputOffset, itemsIn(count));
    checkGuide(outputs);
    for (int done = 0, item = outputOffset, length; done < count; done += length) {
      length = Math.min(count - done, complex == null ? writers.capacity() : REAL_BATCH);
      if (guide != null) {
        length = Math.min(length, DopplerMixer.CAPACITY);
        item += track(guide.mix(iq, offset + done, length, position()), 0, length, outputs, item);
        continue;
      }
      if (complex == null) {
        item += track(iq, offset + done, length, outputs, item);
        continue;
      }
      for (int j = 0; j < length; j++) {
        // Half of a real signal's amplitude is at its positive frequency.
        complex[2 * j] = 2 * iq[offset + done + j];
      }
      item += track(complex, 0, length, outputs, item);
    }
  }

  private void checkGuide(Outputs outputs) {
    if (!guideGiven && settings.guide().isPresent()) {
      throw new SettingException(
          "The setting guide names a file, and a Tracker reads none. Give the table to Tracker.guide.");
    }
    if (guide != null && outputs.targets().derivative() != null) {
      throw new SettingException("A derivative cannot be had with a guide. Take the rate output.");
    }
  }

  /** Tracks as many complex samples as the writers can take, and returns the items made. */
  private int track(float[] iq, int offset, int count, Outputs outputs, int item) {
    int items = itemsIn(count);
    writers.begin(iq, offset, count, outputs.targets(), item);
    pipeline.process(iq, offset, count);
    writers.end(items, outputs.targets(), item);
    return items;
  }

  /**
   * Returns how many items the next {@code count} samples will make. Item k is made by sample k
   * times {@code decimation}, counted from the first ever.
   */
  public int itemsIn(int count) {
    return writer.itemsIn(count);
  }

  /** Sets who hears of events. */
  public void setListener(Event.Listener listener) {
    writers.setListener(listener);
  }

  public Settings settings() {
    return settings;
  }

  /**
   * Changes settings while running. A change of filter, such as the bandwidth, keeps lock and
   * phase. So does a change of center or span, if a carrier is held and stays inside, unless the
   * bandwidth is automatic and there is a span.
   *
   * @throws SettingException if they are refused; nothing has changed then
   */
  public void configure(Settings next) {
    requireSampleRate(next);
    if (next.decimation() != settings.decimation()) {
      throw new SettingException(
          "decimation cannot change while running, as it sets the rate of the outputs. Start again with the new one.");
    }
    if (next.carriers() != settings.carriers()) {
      throw new SettingException(
          "The number of carriers cannot change while running, as it sets the size of an item. Start again with the new one.");
    }
    Plan plan = guide == null ? next.plan(complex != null) : TrackerGuide.plan(next);
    if (complex != null && !plan.rejectsImage()) {
      throw new SettingException(
          "These settings would let a real signal's image in. Track its analytic signal instead.");
    }
    pipeline.configure(plan);
    settings = next;
    if (guide != null) {
      guide.configure(next, position());
    }
  }

  /**
   * Takes a Doppler table out of the input from the next sample, which is the table's time 0. The
   * outputs still give the whole phase and frequency, but {@code center}, {@code span} and {@code
   * carriers} are then counted from the table's frequency.
   *
   * <p>Give it again after lost samples, {@linkplain DopplerTable#from from} the new time. That
   * keeps the track, whereas the first table, or null for none, starts a new one.
   *
   * @throws SettingException if this tracker takes real input
   */
  public void guide(DopplerTable table) {
    if (complex != null) {
      throw new SettingException("A guide needs complex samples. Track the analytic signal.");
    }
    guideGiven = true;
    boolean changes = (table == null) != (guide == null);
    if (changes) {
      pipeline.configure(table == null ? settings.plan(false) : TrackerGuide.plan(settings));
      guide = table == null ? null : new TrackerGuide(settings);
      writers.all().forEach(each -> each.setGuide(guide == null ? null : guide.guide()));
    }
    if (guide != null) {
      guide.follow(table, position(), Math.max(phaseDelay(), delay(Output.RATE)));
    }
    if (changes && position() > 0) {
      reset();
    }
  }

  /** Forgets the signal and starts again, with phase from zero. */
  public void reset() {
    if (guide != null) {
      guide.guide().dropTurns(position());
    }
    pipeline.restart(null, false);
  }

  /**
   * Starts again from the signal's phase (rad), frequency (Hz) and rate (Hz/s) at the next sample.
   */
  public void seed(double phase, double frequency, double rate) {
    double sampleRate = settings.sampleRate();
    double cycles = (frequency - settings.center()) / sampleRate;
    double sweep = rate / sampleRate / sampleRate;
    if (!(Math.abs(phase) <= 1e15 && Math.abs(cycles) <= 1000 && Math.abs(sweep) <= 1)) {
      throw new SettingException(
          "seed takes phase (rad) within 1e15, frequency (Hz) within 1000 times the sample rate,"
              + " and rate (Hz/s) within its square.");
    }
    Polynomial expected = new Polynomial().set(phase / Turns.RADIANS, cycles, sweep / 2, 0, 0);
    pipeline.restart(guide == null ? expected : guide.subtractFrom(expected, position()), true);
  }

  /**
   * Says that the radio is tuned higher by so many hertz from the next sample on. A carrier that
   * stays in the band keeps its track, and a slip is marked only if its phase does not carry on.
   */
  public void retune(double hertz) {
    if (!Double.isFinite(hertz)) {
      throw new SettingException("A retune must be a finite number of Hz.");
    }
    pipeline.retune(hertz / settings.sampleRate());
  }

  /**
   * As {@link #retune}, for one that is a little before or after the next sample. The phase in
   * between is in doubt, so a slip is marked.
   */
  public void retuneRoughly(double hertz) {
    retune(hertz);
    writers.all().forEach(each -> each.slipAfter((long) Math.ceil(phaseDelay())));
  }

  /**
   * Moves to the carrier nearest a frequency in Hz, and keeps it even beside stronger ones. Among
   * several, it gives that one a slot. The present track runs on while the band is searched, which
   * takes from half a second to five, longer for a carrier that is further from the frequency.
   * Slots that {@code carriers} names keep their own.
   *
   * @throws SettingException if the frequency is outside the band
   */
  public void choose(double hertz) {
    double half = settings.sampleRate() / 2;
    if (!(Math.abs(hertz) <= half)) {
      throw new SettingException(
          ("The chosen freq is " + Quantity.format(hertz) + " Hz, but must be within ")
              + (Quantity.format(half) + " Hz of the middle of the band."));
    }
    double guided = guide == null ? 0 : guide.guide().at(1, (double) position());
    pipeline.choose(hertz / settings.sampleRate() - guided, settings.usualLatency());
  }

  /** Says that samples were lost before the next one. */
  public void discontinuity() {
    if (guide != null) {
      guide.lose(position());
    }
    pipeline.resume();
  }

  /** Returns an output's delay in input samples. */
  public double delay(Output output) {
    int order = output.column().delayOrder();
    return order == Column.UNDELAYED ? writer.basebandDelay() : pipeline.delay(order);
  }

  public double frequencyDelay() {
    return delay(Output.FREQUENCY);
  }

  public double phaseDelay() {
    return delay(Output.PHASE);
  }

  /** Returns the number of samples processed so far. */
  public long position() {
    return writer.position();
  }

  /** Returns the latest lock output, whether or not it was written. */
  public boolean locked() {
    return writer.locked();
  }

  /** Returns the latest SNR output in dB, whether or not it was written. */
  public double snr() {
    return writer.snr();
  }

  /** Returns the latest frequency output in Hz, whether or not it was written. */
  public double frequency() {
    return writers.frequency(0);
  }

  /** Returns the latest present output, whether or not it was written. */
  public boolean present() {
    return writer.present();
  }

  /** Returns the latest frequency_error output in Hz, whether or not it was written. */
  public double frequencyError() {
    return writer.frequencyError();
  }

  /** Returns the latest cn0 output in dB-Hz, whether or not it was written. */
  public double cn0() {
    return writer.cn0();
  }

  /** Returns the latest rate output in Hz/s, whether or not it was written. */
  public double rate() {
    return writer.rate();
  }

  /** Returns the bandwidth in use, in Hz. An automatic one is 0 until there has been a signal. */
  public double bandwidth() {
    return pipeline.bandwidth(0);
  }

  /** Returns the exponent in use. */
  public int exponent() {
    return pipeline.exponent(0);
  }

  /** Returns the latest values of every slot, in order. */
  public List<Slot> slots() {
    return IntStream.range(0, settings.carriers()).mapToObj(this::slot).toList();
  }

  private Slot slot(int slot) {
    OutputWriter its = writers.all().get(slot);
    return new Slot(
        its.number(),
        its.present(),
        its.locked(),
        writers.frequency(slot),
        its.frequencyError(),
        its.phase(),
        its.slips(),
        its.rate(),
        its.snr(),
        its.cn0(),
        pipeline.bandwidth(slot),
        pipeline.exponent(slot));
  }

  /**
   * Returns a sentence or two for the user, if a tracker with a number for its bandwidth is locked
   * on one line while a much stronger one is in the band. It looks 16 timescales after each lock,
   * and then ever more rarely, down to once in 512.
   */
  public Optional<String> advice() {
    double offset = pipeline.rival();
    if (Double.isNaN(offset)) {
      return Optional.empty();
    }
    return Optional.of(
        "The line at "
            + roughly(frequency())
            + " Hz is being tracked, but one at "
            + roughly(frequency() + offset)
            + " Hz is over 10 dB stronger. To track that one, give it as center, with a span that"
            + " leaves the other out.");
  }

  /**
   * Rounds a frequency to the power of ten below the bandwidth, so that the words stay the same.
   */
  private String roughly(double hertz) {
    double unit = Math.pow(10, Math.floor(Math.log10(bandwidth())));
    return Quantity.format(unit * (double) Math.round(hertz / unit));
  }

  private static void requireSampleRate(Settings settings) {
    if (!settings.hasSampleRate()) {
      throw new SettingException("sample_rate is missing. Give the input's samples per second.");
    }
  }
}
