package org.phasetrack.shim;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.Upstream;

/** What a handle names: something that turns the caller's input items into output items. */
abstract class Stage {
  /** An output, and the bytes in its item. */
  record Port(String name, int size) {}

  /**
   * The input items that carry tags, as {@code phasetrack_private_process} takes them.
   *
   * @param offsets the address of their offsets, in order
   * @param places the address to write to: for each one, its tags' offset on each output
   */
  record Marks(long offsets, long count, long places) {}

  private final Notices notices = new Notices();
  private final int inputSize;
  private final Port[] ports;

  /** The most items of any port that a {@link Window} can show. */
  private final int mostItems;

  private final Window input = new Window();
  private final Window pointers = new Window();
  private final Window stack = new Window();
  private final Window[] outputs;
  private final ByteBuffer[] buffers;

  /** The items that the current call has written to each output. */
  private long made;

  /** An {@code inputSize} of 0 makes a source. */
  Stage(int inputSize, List<Port> ports) {
    this.inputSize = inputSize;
    this.ports = ports.toArray(new Port[0]);
    mostItems =
        Window.MAX_BYTES
            / ports.stream().mapToInt(Port::size).reduce(Math.max(1, inputSize), Math::max);
    buffers = new ByteBuffer[ports.size()];
    outputs = new Window[ports.size()];
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = new Window();
    }
  }

  /** Fills each buffer that is not null. A source's {@code items} is null. */
  abstract void work(ByteBuffer items, int count, ByteBuffer[] results);

  abstract void set(Map<String, String> changes);

  abstract void reset();

  /** Returns a number by name, other than a size; null if there is none. */
  abstract Double reading(String name);

  /** Returns how many items of an output will come before a tag that sits on the next input. */
  abstract long itemsBeforeTag(int port);

  /** Returns how many output items the next {@code count} inputs will make. */
  int itemsIn(int count) {
    return count;
  }

  void obey(Pmt message) throws BadMessage {
    Command command = Command.parseUnseeded(message);
    if (!command.changes().isEmpty()) {
      set(command.changes());
    }
    if (command.resets()) {
      reset();
    }
  }

  /** Says that a flowgraph has started the block, perhaps again, and which ports have listeners. */
  void start(List<Message.Port> ports) {}

  void upstream(Upstream path) {}

  /** Returns the status message, serialised. */
  byte[] status() {
    throw new SettingException("Only a tracker has a status.");
  }

  /** Returns whether {@link #tag} acts on a key. */
  boolean heeds(String key) {
    return false;
  }

  void tag(String key, double[] values) {}

  void warmUp() {}

  void seed(double phase, double frequency, double rate) {
    throw new SettingException("Only a tracker can be seeded.");
  }

  void gap() {
    throw new SettingException("Only a tracker can be told of a gap.");
  }

  /** Called before the first {@link #work} of each {@link #process}. */
  void begin() {}

  /** Called after the last {@link #work} of each {@link #process}. */
  void end() {}

  /** Returns null if there is none. */
  Notices.Notice nextNotice() {
    return notices.poll();
  }

  final Notices notices() {
    return notices;
  }

  /** Takes the arguments of {@code phasetrack_private_process}. Returns how many notices wait. */
  final int process(long items, long count, long results, Marks marks, long madeAddress) {
    if (count < 0) {
      throw new SettingException("The count of items is larger than any memory. Is it negative?");
    }
    if (count > 0 && items == 0 && inputSize > 0) {
      throw Arguments.isNull("input");
    }
    notices.dropEvents();
    begin();
    made = 0;
    long done = 0;
    for (long mark = 0; mark < marks.count(); mark++) {
      long offset = pointers.getLong(marks.offsets() + mark * Long.BYTES);
      run(items, results, done, offset);
      done = offset;
      for (int port = 0; port < ports.length; port++) {
        long place = marks.places() + (mark * ports.length + port) * Long.BYTES;
        pointers.at(place, Long.BYTES).putLong(made + itemsBeforeTag(port));
      }
    }
    run(items, results, done, count);
    end();
    if (madeAddress != 0) {
      stack.at(madeAddress, Long.BYTES).putLong(made);
    }
    return notices.size();
  }

  private void run(long items, long results, long from, long to) {
    for (long done = from; done < to; done += mostItems) {
      int part = (int) Math.min(to - done, mostItems);
      int due = itemsIn(part);
      for (int i = 0; i < ports.length; i++) {
        long address = results == 0 ? 0 : pointers.getLong(results + (long) i * Long.BYTES);
        int size = ports[i].size();
        buffers[i] = address == 0 ? null : outputs[i].at(address + made * size, due * size);
      }
      work(
          inputSize == 0 ? null : input.at(items + done * inputSize, part * inputSize),
          part,
          buffers);
      made += due;
    }
  }

  final double get(String name) {
    if (name.equals("input_size")) {
      return inputSize;
    }
    if (name.startsWith("heeds_")) {
      return heeds(name.substring("heeds_".length())) ? 1 : 0;
    }
    for (Port port : ports) {
      if (name.equals(port.name().concat("_size"))) {
        return port.size();
      }
    }
    Double value = reading(name);
    if (value == null) {
      throw new SettingException(
          "This object has no number "
              + Quantity.quote(name)
              + ". See phasetrack_get in phasetrack.h.");
    }
    return value;
  }
}
