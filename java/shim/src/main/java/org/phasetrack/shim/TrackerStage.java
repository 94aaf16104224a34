package org.phasetrack.shim;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.Output;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Channel;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Message.Port;
import org.phasetrack.stream.Moment;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.Reading;
import org.phasetrack.stream.SlotStatus;
import org.phasetrack.stream.Status;
import org.phasetrack.stream.Upstream;
import org.phasetrack.stream.WarmUp;

/** A {@link Channel}. */
final class TrackerStage extends Stage {
  private static final Pattern INDEXED = Pattern.compile("(\\w+)\\[(\\d{1,9})]");

  private final List<Output> outputs;
  private final Channel channel;
  private long start;

  /** Null unless a flowgraph listens, since a C program gets no status messages. */
  private Status status;

  private TrackerStage(Settings settings, List<Output> outputs, List<Port> ports) {
    super(2 * Float.BYTES, ports);
    this.outputs = outputs;
    channel = new Channel(settings, outputs, notices()::warn);
    channel.setListener(event -> notices().add(event, event.index() - start));
  }

  static TrackerStage create(Map<String, String> values, List<String> names) {
    Settings settings = Settings.parse(values);
    List<Output> outputs = new ArrayList<>();
    List<Port> ports = new ArrayList<>();
    for (String name : names) {
      Output output = Output.named(name);
      outputs.add(output);
      ports.add(new Port(name, Channel.itemSize(output, settings)));
    }
    return new TrackerStage(settings, outputs, ports);
  }

  @Override
  void begin() {
    start = channel.items();
  }

  @Override
  void work(ByteBuffer items, int count, ByteBuffer[] results) {
    channel.process(items, count, results);
  }

  @Override
  void warmUp() {
    WarmUp.run(channel.tracker().settings(), outputs);
  }

  @Override
  void set(Map<String, String> changes) {
    channel.set(changes);
  }

  @Override
  void reset() {
    channel.reset();
  }

  @Override
  void seed(double phase, double frequency, double rate) {
    channel.seed(phase, frequency, rate);
  }

  @Override
  void obey(Pmt message) throws BadMessage {
    channel.obey(Command.parse(message));
  }

  @Override
  void start(List<Message.Port> ports) {
    status = ports.contains(Message.Port.STATUS) ? new Status(channel) : null;
    channel.publish(ports, notices()::add);
    channel.restart();
  }

  @Override
  void end() {
    if (status != null && status.takeDue()) {
      notices().add(status.message());
    }
  }

  @Override
  byte[] status() {
    return new Status(channel).writeTo(new PmtWriter()).toBytes();
  }

  @Override
  Notices.Notice nextNotice() {
    channel.settle();
    return super.nextNotice();
  }

  @Override
  void upstream(Upstream path) {
    channel.upstream(path);
  }

  @Override
  long itemsBeforeTag(int port) {
    return channel.tagItem(outputs.get(port)) - channel.items();
  }

  @Override
  int itemsIn(int count) {
    return channel.itemsIn(count);
  }

  @Override
  void gap() {
    channel.gap();
  }

  @Override
  boolean heeds(String key) {
    return Channel.TAG_KEYS.contains(key);
  }

  @Override
  void tag(String key, double[] values) {
    channel.tag(key, values);
  }

  @Override
  Double reading(String name) {
    Tracker tracker = channel.tracker();
    if (name.endsWith("_tag_delay")) {
      return (double) channel.tagDelay(outputIn(name, "_tag_delay"));
    }
    if (name.endsWith("_delay")) {
      return tracker.delay(outputIn(name, "_delay"));
    }
    return switch (name) {
      case "samples" -> (double) tracker.position();
      case "items" -> (double) channel.items();
      case "decimation" -> (double) tracker.settings().decimation();
      case "sample_rate" -> tracker.settings().sampleRate();
      case "delay" -> tracker.frequencyDelay() / tracker.settings().sampleRate();
      case "gaps" -> (double) channel.gaps();
      case "carriers" -> (double) tracker.settings().carriers();
      default -> statusReading(name, channel.reading());
    };
  }

  private static Double statusReading(String name, Reading reading) {
    Moment moment = reading.moment();
    return switch (name) {
      case "time" -> moment.seconds();
      case "tuning" -> moment.tuning();
      case "utc" -> moment.utc().map(time -> Utc.between(Instant.EPOCH, time)).orElse(Double.NaN);
      default -> slotReading(name, reading.slots(), moment);
    };
  }

  /** Reads a key of the status for the slot in brackets after it, or else for slot 0. */
  private static Double slotReading(String name, List<Slot> slots, Moment moment) {
    Matcher indexed = INDEXED.matcher(name);
    boolean hasSlot = indexed.matches();
    int slot = hasSlot ? Integer.parseInt(indexed.group(2)) : 0;
    if (slot >= slots.size()) {
      throw new SettingException(
          ("There is no slot " + slot + ", as carriers is " + slots.size() + ".")
              + " Count the slots from 0.");
    }
    OptionalDouble value =
        new SlotStatus(slots.get(slot), moment).number(hasSlot ? indexed.group(1) : name);
    return value.isPresent() ? value.getAsDouble() : null;
  }

  private static Output outputIn(String name, String suffix) {
    return Output.named(name.substring(0, name.length() - suffix.length()));
  }
}
