package org.phasetrack.stream;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.phasetrack.core.Event;
import org.phasetrack.core.Output;
import org.phasetrack.core.Setting;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.text.Quantity;

/**
 * A {@link Tracker} on byte streams with tags: what the blocks and the bridge share, so that they
 * behave alike. Items are little-endian whatever order a buffer claims. One thread at a time.
 */
public final class Channel {
  /** The tags that {@link #tag} acts on. */
  public static final List<String> TAG_KEYS =
      List.of("track_reset", "track_seed", "rx_freq", "rx_rate", "rx_time");

  /** From here on, neighbouring float32 values are 0.008 rad apart or more. */
  private static final float COARSE_PHASE = 65536;

  private final Tracker tracker;
  private final List<Output> outputs;
  private final Consumer<String> warnings;
  private final ByteStreams streams;
  private final RadioTags radio;
  private final Timebase timebase;
  private final Dating dating;
  private Consumer<SlotEvent> listener = event -> {};

  /** Who takes readings on the multiples of an interval, by the ticker that makes them. */
  private final Map<Ticker, Consumer<Reading>> readers = new LinkedHashMap<>();

  /** Makes the status of each whole second. */
  private final Ticker seconds;

  /** Null unless anything takes the tune or the shift port. */
  private Steering steering;

  /** Null unless there is a Doppler table. */
  private Guidance guidance;

  private boolean shifted;
  private ItemTags pending = new ItemTags();
  private final int decimation;
  private long earlierSamples;

  /**
   * The samples still to pass over, so that a stream that is carried on keeps its items' places.
   */
  private int toSkip;

  private long gaps;
  private long events;
  private boolean warnedCoarse;

  /** The positions of the latest gap, and of the latest reset or seed. */
  private long gapAt = -1;

  private long freshAt = -1;

  /**
   * Creates a channel whose tags describe its own input, until {@link #upstream} says otherwise.
   *
   * @param outputs any outputs, each at most once, in any order
   * @param warnings hears of what the user should be told, such as float32 phase growing coarse
   * @throws SettingException if the settings are refused, or cannot give one of the outputs
   */
  public Channel(Settings settings, List<Output> outputs, Consumer<String> warnings) {
    this(settings, outputs, warnings, Clock.systemUTC());
  }

  /** Takes the host's clock too. */
  Channel(Settings settings, List<Output> outputs, Consumer<String> warnings, Clock host) {
    this.outputs = List.copyOf(outputs);
    this.warnings = warnings;
    checkOutputs(settings);
    decimation = settings.decimation();
    tracker = new Tracker(settings);
    tracker.setListener(new Announcer());
    streams = new ByteStreams(this.outputs, settings);
    radio = new RadioTags(Upstream.direct(), warnings);
    timebase = new Timebase(settings.sampleRate(), settings.tuning());
    dating = new Dating(timebase, host, warnings);
    seconds = new Ticker(timebase, Duration.ofSeconds(1));
    settings.startTime().ifPresent(time -> dating.start(time, 0));
    follow(DopplerFile.read(settings, settings.tuning()));
  }

  /** Returns the bytes in an output's item, which has a value for each slot. */
  public static int itemSize(Output output, Settings settings) {
    return settings.carriers() * output.itemSize(settings.phaseFormat());
  }

  /** Sets who hears of events. */
  public void setListener(Consumer<SlotEvent> next) {
    listener = next;
  }

  /**
   * Says which ports have listeners, and who takes their messages. The only status messages that
   * come this way are those for whole seconds of UTC; {@link Status} makes the others.
   */
  public void publish(List<Message.Port> ports, Consumer<Message> sink) {
    readers.remove(seconds);
    if (ports.contains(Message.Port.STATUS)) {
      readers.put(
          seconds,
          reading ->
              sink.accept(
                  new Message(Message.Port.STATUS, Status.write(new PmtWriter(), reading, this))));
    }
    boolean steers = ports.contains(Message.Port.TUNE) || ports.contains(Message.Port.SHIFT);
    steering = steers ? new Steering(tracker, timebase, ports, sink, warnings) : null;
  }

  /** Gives a reader the readings on the multiples of an interval of UTC. */
  public void readEvery(Duration interval, Consumer<Reading> reader) {
    readers.put(new Ticker(timebase, interval), reader);
  }

  /** Returns the latest outputs, with the time and the tuning of the instant that they describe. */
  public Reading reading() {
    settle();
    return new Reading(timebase.at(Ticker.described(tracker, samples())), tracker.slots());
  }

  /**
   * Carries on the counts of a stream that another channel began. Its track is broken here, and
   * tracking starts with the sample that makes the stream's next item.
   */
  public void carryOn(long samples, long earlierGaps) {
    earlierSamples = samples;
    toSkip = Math.floorMod(-samples, decimation);
    gaps = earlierGaps;
    for (int slot = 0; samples > 0 && slot < tracker.settings().carriers(); slot++) {
      announce(Event.UNLOCK, 0, slot, 0);
      announce(Event.SLIP, 0, slot, 0);
    }
  }

  /** Returns the tracker, to read its state. Change it only through the channel. */
  public Tracker tracker() {
    settle();
    return tracker;
  }

  /**
   * Tracks {@code count} complex float32 samples, and moves each buffer's position past its items.
   *
   * @param buffers one for each of the channel's outputs; a null one is not computed
   */
  public void process(ByteBuffer samples, int count, ByteBuffer[] buffers) {
    settle();
    int skipped = Math.min(count, toSkip);
    samples.position(samples.position() + skipped * 2 * Float.BYTES);
    toSkip -= skipped;
    earlierSamples += skipped;
    streams.check(tracker, samples, count - skipped, buffers);
    dating.arrived(samples() + count - skipped);
    for (int left = count - skipped; left > 0; ) {
      left -= processSome(samples, left, buffers);
    }
    timebase.forgetBefore(Ticker.described(tracker, samples()));
    if (!warnedCoarse && streams.largestFloatPhase() >= COARSE_PHASE) {
      warnedCoarse = true;
      warnings.accept(
          "The phase has passed 65536 rad, where float32 steps by 0.008 rad, and it will grow"
              + " coarser. Set phase_format to float64 or cycles, or center to the signal's"
              + " frequency.");
    }
  }

  /** Tracks samples until a reading or the steering is due, and returns how many. */
  private int processSome(ByteBuffer samples, int most, ByteBuffer[] buffers) {
    long due = steering == null ? most : Math.min(most, steering.samplesLeft());
    due = guidance == null ? due : Math.min(due, guidance.samplesLeft(samples()));
    for (Ticker ticker : readers.keySet()) {
      due = Math.min(due, ticker.samplesLeft(tracker, samples()));
    }
    if (guidance != null) {
      guidance.lead(tracker, samples());
    }
    streams.process(tracker, samples, (int) due, buffers);
    if (guidance != null) {
      guidance.watch(tracker, samples());
    }
    readers.forEach((ticker, reader) -> ticker.read(tracker, samples()).ifPresent(reader));
    if (steering != null) {
      steering.follow(samples, (int) due).ifPresent(this::retuneUntagged);
    }
    return (int) due;
  }

  private void retuneUntagged(Steering.Retune retune) {
    double step = retune.tuning() - timebase.tuning();
    if (retune.seen()) {
      tracker.retuneRoughly(step);
    } else {
      // The tracker may have found the carrier in its new place, and must not move it again.
      tracker.reset();
    }
    if (!shifted) {
      radio.retuned(step);
    }
    tune(retune.tuning());
  }

  private void tune(double hertz) {
    if (Double.compare(hertz, timebase.tuning()) != 0) {
      timebase.tune(samples(), hertz);
      if (steering != null) {
        steering.retuned();
      }
    }
  }

  private void follow(Optional<DopplerFile> file) {
    guidance = file.map(found -> new Guidance(found, timebase, warnings)).orElse(null);
    // The old table's track is of no use with another, or with none.
    timebase.guide(samples(), null);
    tracker.guide(null);
  }

  /** Changes the tracker's settings, and acts on those that describe the stream. */
  private void configure(Settings next, Set<String> named) {
    Settings old = tracker.settings();
    // A table is read again whenever it is named, as its file may hold the next pass by now.
    boolean guided = named.contains(Setting.GUIDE.key());
    double tuning = named.contains(Setting.TUNING.key()) ? next.tuning() : timebase.tuning();
    Optional<DopplerFile> file = guided ? DopplerFile.read(next, tuning) : Optional.empty();
    tracker.configure(next);
    if (guided) {
      follow(file);
    }
    if (next.sampleRate() != old.sampleRate()) {
      timebase.setRate(samples(), next.sampleRate());
    }
    if (!next.startTime().equals(old.startTime())) {
      next.startTime().ifPresent(time -> dating.start(time, samples()));
    }
    if (!Double.isNaN(next.tuning()) && next.tuning() != old.tuning()) {
      if (Math.abs(next.tuning() - timebase.tuning()) > 0 && samples() > 0) {
        retuneUntagged(new Steering.Retune(next.tuning(), true));
      }
      tune(next.tuning());
    }
  }

  /**
   * Changes settings by name while running.
   *
   * @throws SettingException if refused, as a change of item size is; nothing has changed then
   */
  public void set(Map<String, String> changes) {
    settle();
    configure(changed(changes), changes.keySet());
  }

  /**
   * Changes a command's settings together, then resets or seeds, and then chooses a carrier.
   *
   * @throws SettingException if any part is refused; nothing has changed then
   */
  public void obey(Command command) {
    settle();
    Map<String, String> changes = new LinkedHashMap<>(command.changes());
    DopplerFile.refuseFile(changes);
    Click click = null;
    if (command.click().isPresent()) {
      Settings asked = changed(changes);
      boolean retunes = changes.containsKey(Setting.TUNING.key());
      click =
          Click.at(
              command.click().getAsDouble(),
              asked,
              retunes ? asked.tuning() : timebase.tuning(),
              timebase.at((double) samples()).guide());
      changes.putAll(click.changes());
    }
    if (!changes.isEmpty()) {
      Settings next = changed(changes);
      // A seed's limits hang on the new settings, so a scratch tracker tries it first.
      command
          .seed()
          .ifPresent(seed -> new Tracker(next).seed(seed.phase(), seed.frequency(), seed.rate()));
      configure(next, changes.keySet());
    }
    if (command.seed().isPresent()) {
      seed(command.seed().get());
    } else if (command.resets()) {
      reset();
    }
    if (click != null) {
      tracker.choose(click.offset());
    }
  }

  /** Starts again from the next sample. */
  public void reset() {
    settle();
    tracker.reset();
    freshAt = samples();
  }

  /** Starts again from the next sample's phase (rad), frequency (Hz) and rate (Hz/s). */
  public void seed(double phase, double frequency, double rate) {
    settle();
    if (guidance != null) {
      guidance.lead(tracker, samples());
    }
    tracker.seed(phase, frequency, rate);
    freshAt = samples();
  }

  private void seed(Command.Seed seed) {
    seed(seed.phase(), seed.frequency(), seed.rate());
  }

  /** Says what lies between the radio and our input, for the tags from the next sample on. */
  public void upstream(Upstream path) {
    radio.upstream(path);
    dating.upstream(path);
    shifted = path.shifted();
  }

  /**
   * Takes a tag that sits on the next sample. A value that makes no sense gives a warning. The tags
   * of one sample act together, when the channel is next used.
   *
   * @param key one of {@link #TAG_KEYS}; any other is ignored
   * @param values the numbers in the tag's value, in order: none for {@code track_reset}; phase,
   *     frequency and optionally rate for {@code track_seed}; Hz for {@code rx_freq} and {@code
   *     rx_rate}; whole and fractional seconds for {@code rx_time}
   */
  public void tag(String key, double... values) {
    heed(key, () -> pending.add(key, values));
  }

  /** Says that the stream lost samples before the next one. */
  public void gap() {
    radio.forgetTime();
    dating.loseCount(samples());
    countGap();
  }

  /** Says that the stream lost a known number of samples before the next one. */
  public void gap(long lost) {
    radio.forgetTime();
    timebase.lose(samples(), (double) lost / tracker.settings().sampleRate());
    countGap();
  }

  /** Says that the flowgraph or the sender has started. After any samples, that is a gap. */
  public void restart() {
    if (samples() > 0) {
      gap();
    }
  }

  /** Returns how many samples the stream has had. */
  public long samples() {
    return earlierSamples + tracker.position();
  }

  /** Returns how many items this channel has made for each output. */
  public long items() {
    return itemAtOrAfter(0);
  }

  /** Returns how many items the next {@code count} samples will make. */
  public int itemsIn(int count) {
    return (int) (itemAtOrAfter(count) - items());
  }

  /**
   * Returns the index of the item on which a tag of the next sample belongs: the first at or after
   * that sample plus the output's delay. It is counted from this channel's first item.
   */
  public long tagItem(Output output) {
    return itemAtOrAfter(tagDelay(output));
  }

  private long itemAtOrAfter(long samplesAhead) {
    return -Math.floorDiv(toSkip - tracker.position() - samplesAhead, decimation);
  }

  /** Returns how many times the stream lost samples. */
  public long gaps() {
    settle();
    return gaps;
  }

  /** Returns how many samples later a tag on the next sample belongs on an output. */
  public long tagDelay(Output output) {
    return tagDelay(tracker().delay(output));
  }

  /** Returns the samples by which a delay moves a tag, which cannot go into the past. */
  public static long tagDelay(double samples) {
    return Math.max(0, Math.round(samples));
  }

  long events() {
    return events;
  }

  private void announce(Event event, long index, int slot, long carrier) {
    events++;
    listener.accept(new SlotEvent(event, index, slot, carrier, tracker.settings().carriers()));
  }

  /** Acts on the next sample's tags. A reset or a seed comes last, so that nothing undoes it. */
  public void settle() {
    if (pending.isEmpty()) {
      return;
    }
    ItemTags tags = pending;
    pending = new ItemTags();
    double rate = tracker.settings().sampleRate();
    double step = tags.tuning().map(radio::retune).orElse(0.0);
    if (step != 0 && freshAt != samples()) {
      heed("rx_freq", () -> tracker.retune(step));
    }
    tags.tuning().ifPresent(tagged -> tune(shifted ? timebase.tuning() + step : tagged));
    if (tags.stamp().isPresent()) {
      double lost = radio.lost(tags.stamp().get(), samples(), rate);
      dating.stamp(tags.stamp().get(), lost, samples());
      if (lost != 0) {
        countGap();
      }
    }
    tags.rate().ifPresent(tagged -> heed("rx_rate", () -> followRate(tagged)));
    if (radio.overflowed()) {
      dating.loseCount(samples());
      countGap();
    }
    if (tags.resets()) {
      reset();
    }
    tags.seed().ifPresent(seed -> heed("track_seed", () -> seed(seed)));
  }

  private void heed(String key, Runnable action) {
    try {
      action.run();
    } catch (SettingException refused) {
      warnings.accept("Ignored the tag " + key + ". " + refused.getMessage());
    }
  }

  private void followRate(double tagged) {
    double old = tracker.settings().sampleRate();
    double rate = radio.rate(tagged, old, tracker.settings().rateTags());
    if (rate != old) {
      set(Map.of(Setting.SAMPLE_RATE.key(), Double.toString(rate)));
      warnings.accept(
          "sample_rate was "
              + Quantity.format(old)
              + " Hz; it now follows the tag rx_rate, "
              + Quantity.format(tagged)
              + (rate == tagged ? " Hz." : " Hz, which is " + Quantity.format(rate) + " Hz here."));
    }
  }

  /** One loss may show in two ways at once, such as a jump in the index and in the time. */
  private void countGap() {
    if (gapAt != samples()) {
      gapAt = samples();
      gaps++;
      breakTrack();
    }
  }

  /** A reset or a seed for this very sample has broken the track already, and must stand. */
  private void breakTrack() {
    if (freshAt != samples()) {
      tracker.discontinuity();
    }
  }

  private Settings changed(Map<String, String> changes) {
    Settings next = tracker.settings().with(changes);
    if (next.phaseFormat() != tracker.settings().phaseFormat()) {
      throw new SettingException(
          "phase_format cannot change while running, as it sets the size of an item. Start again"
              + " with the new format.");
    }
    checkOutputs(next);
    return next;
  }

  private void checkOutputs(Settings settings) {
    EnumSet<Output> seen = EnumSet.noneOf(Output.class);
    for (Output output : outputs) {
      output.checkAvailable(settings);
      if (!seen.add(output)) {
        throw new SettingException("The output " + output.key() + " is named twice. Name it once.");
      }
    }
  }

  private final class Announcer implements Event.Listener {
    @Override
    public void onEvent(Event event, long index) {
      announce(event, index, 0, 0);
    }

    @Override
    public void onEvent(Event event, long index, int slot, long carrier) {
      announce(event, index, slot, carrier);
    }
  }
}
