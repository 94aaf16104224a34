package org.phasetrack.bridge;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.StreamMessage;
import org.phasetrack.core.Output;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Channel;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.DopplerFile;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.Status;
import org.phasetrack.stream.Upstream;
import org.phasetrack.stream.WarmUp;

/**
 * One {@code tracker_zmq} block's channel. Each request gets one reply, as docs/bridge.md sets out.
 * One thread at a time.
 */
final class Session {
  private final Log log;
  private final long statusMillis;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Output> outputs = new ArrayList<>();
  private final List<Message> messages = new ArrayList<>();
  private Batch batch;
  private Status status;
  private Meter meter;

  /** What the block was last told of. A narrower filter's delay comes after its settings do. */
  private Settings described;

  private double[] describedDelays;

  Session(Log log, long statusMillis) {
    this.log = log;
    this.statusMillis = statusMillis;
  }

  /** Returns a reply that ends the block's use of this server. */
  static List<byte[]> failure(String words) {
    return List.of(new PmtWriter().key("failure").blobText(words).nil().toBytes());
  }

  /** Takes a request's frames, and returns the reply's. */
  List<byte[]> answer(List<byte[]> request) {
    PmtWriter reply = new PmtWriter();
    List<byte[]> frames = new ArrayList<>();
    try {
      frames.addAll(obey(request, reply));
    } catch (BadMessage | SettingException e) {
      reply.key("refused").blobText(e.getMessage());
    }
    if (batch != null) {
      describeChanges(reply);
      status.writeTo(reply.key("status"));
      reply.key("report").bool(status.takeDue());
    }
    if (!messages.isEmpty()) {
      reply.key("messages").vector(messages.size());
      messages.forEach(message -> message.writePair(reply));
      messages.clear();
    }
    if (!warnings.isEmpty()) {
      writeTexts(reply.key("warnings"), warnings);
      warnings.clear();
    }
    frames.add(0, reply.nil().toBytes());
    return frames;
  }

  /** Writes the operator's status line, if it is due. */
  void tick() {
    if (meter != null) {
      meter.tick(() -> "samples");
    }
  }

  void close() {
    if (meter != null && statusMillis > 0) {
      log.say("Closed; " + meter.totals());
    }
  }

  private List<byte[]> obey(List<byte[]> request, PmtWriter reply) throws BadMessage {
    Map<String, Pmt> fields = entries(Pmt.of(request.get(0)));
    if (batch == null) {
      open(fields);
    } else if (fields.containsKey("settings")) {
      batch.channel().set(settingsIn(fields));
    } else if (fields.containsKey("command")) {
      batch.channel().obey(Command.parse(fields.get("command")));
    } else if (request.size() == 2) {
      return track(StreamMessage.parse(request.get(1), true), fields, reply);
    } else {
      throw new BadMessage("a request on an open channel has settings, a command or samples.");
    }
    return List.of();
  }

  private void open(Map<String, Pmt> fields) throws BadMessage {
    Settings settings = Settings.parse(settingsIn(fields));
    outputs.clear();
    for (Pmt name : field(fields, "outputs").items()) {
      outputs.add(Output.named(name.text().orElse("")));
    }
    long samples = count(fields, "samples");
    long gaps = count(fields, "gaps");
    batch = new Batch(settings, List.copyOf(outputs), false, warnings::add);
    batch.channel().carryOn(samples, gaps);
    listen(fields);
    status = new Status(batch.channel());
    meter = new Meter(batch.channel(), statusMillis, log);
    WarmUp.run(settings, outputs);
  }

  private List<byte[]> track(StreamMessage message, Map<String, Pmt> fields, PmtWriter reply)
      throws BadMessage {
    long ports = count(fields, "ports");
    if (message.count() > batch.capacity() || ports > outputs.size()) {
      throw new BadMessage(
          "a request takes up to " + batch.capacity() + " samples, and a port for each output.");
    }
    int[] marks = marksIn(fields, message.count());
    if (fields.containsKey("upstream")) {
      batch.channel().upstream(Upstream.parse(fields.get("upstream")));
    }
    if (fields.containsKey("start")) {
      batch.channel().restart();
    }
    listen(fields);
    batch.usePorts((int) ports);
    ByteBuffer places =
        ByteBuffer.allocate(marks.length * (int) ports * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int mark : marks) {
      batch.feed(message, mark);
      outputs.stream().limit(ports).forEach(output -> places.putLong(batch.place(output)));
    }
    if (marks.length > 0) {
      reply.key("places").blob(places.array());
    }
    batch.feed(message);
    return batch.take(message.index()).stream()
        .limit(ports)
        .map(items -> items.toFrame(true))
        .toList();
  }

  private void listen(Map<String, Pmt> fields) throws BadMessage {
    if (fields.containsKey("heard")) {
      batch.channel().publish(Message.Port.parse(fields.get("heard")), messages::add);
    }
  }

  /** Returns the offsets of the samples whose tags the block will pass on for itself. */
  private static int[] marksIn(Map<String, Pmt> fields, int samples) throws BadMessage {
    if (!fields.containsKey("marks")) {
      return new int[0];
    }
    ByteBuffer bytes =
        fields.get("marks").blob().orElse(ByteBuffer.allocate(0)).order(ByteOrder.LITTLE_ENDIAN);
    int[] marks = new int[bytes.remaining() / Long.BYTES];
    for (int i = 0; i < marks.length; i++) {
      long mark = bytes.getLong();
      if (mark < (i == 0 ? 0 : marks[i - 1] + 1) || mark >= samples) {
        throw new BadMessage("the request's marks must rise, and lie within its samples.");
      }
      marks[i] = (int) mark;
    }
    return marks;
  }

  private void describeChanges(PmtWriter reply) {
    Channel channel = batch.channel();
    double[] delays =
        Arrays.stream(Output.values()).mapToDouble(channel.tracker()::delay).toArray();
    if (channel.tracker().settings().equals(described) && Arrays.equals(delays, describedDelays)) {
      return;
    }
    describedDelays = delays;
    described = channel.tracker().settings();
    reply.key("decimation").uint64(described.decimation());
    reply.key("sample_rate").real(described.sampleRate());
    if (batch.capacity() < Batch.MOST_SAMPLES) {
      reply.key("most_samples").uint64(batch.capacity());
    }
    reply.key("settings");
    described.toMap().forEach((name, text) -> reply.key(name).blobText(text));
    reply.nil().key("outputs");
    for (Output output : Output.values()) {
      reply.key(output.key());
      reply.key("size").uint64(Channel.itemSize(output, described));
      reply.key("delay").real(channel.tracker().delay(output));
      reply.key("tag_delay").uint64(channel.tagDelay(output)).nil();
    }
    writeTexts(reply.nil().key("tag_keys"), Channel.TAG_KEYS);
  }

  private static void writeTexts(PmtWriter out, Collection<String> texts) {
    out.vector(texts.size());
    texts.forEach(out::blobText);
  }

  private static Map<String, String> settingsIn(Map<String, Pmt> fields) throws BadMessage {
    Map<String, String> settings = Command.settingsIn(entries(field(fields, "settings")));
    DopplerFile.refuseFile(settings);
    return settings;
  }

  private static Map<String, Pmt> entries(Pmt dict) throws BadMessage {
    return dict.entries().orElseThrow(() -> new BadMessage("a dict with symbols for keys is due."));
  }

  private static Pmt field(Map<String, Pmt> fields, String name) throws BadMessage {
    if (!fields.containsKey(name)) {
      throw new BadMessage("the request has no " + Quantity.quote(name) + ".");
    }
    return fields.get(name);
  }

  private static long count(Map<String, Pmt> fields, String name) throws BadMessage {
    double[] numbers = field(fields, name).numbers().orElse(new double[0]);
    if (numbers.length != 1 || !(numbers[0] >= 0)) {
      throw new BadMessage("the request's " + Quantity.quote(name) + " is not a count.");
    }
    return (long) numbers[0];
  }
}
