package org.phasetrack.shim;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.Quantity;
import org.phasetrack.core.SettingException;

/** What a handle names: something that turns the caller's input items into output items. */
abstract class Stage {
  /** An output, and the bytes in its item. */
  record Port(String name, int size) {}

  /** No item is larger than 16 bytes. */
  private static final int MAX_ITEMS = Window.MAX_BYTES / 16;

  private final Notices notices = new Notices();
  private final int inputSize;
  private final Port[] ports;
  private final Window input = new Window();
  private final Window pointers = new Window();
  private final Window[] outputs;
  private final ByteBuffer[] buffers;

  /** An {@code inputSize} of 0 makes a source. */
  Stage(int inputSize, List<Port> ports) {
    this.inputSize = inputSize;
    this.ports = ports.toArray(new Port[0]);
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

  final Notices notices() {
    return notices;
  }

  /** Takes the arguments of {@code phasetrack_process}, and returns how many notices wait. */
  final int process(long items, long count, long results) {
    if (count < 0) {
      throw new SettingException("The count of items is larger than any memory. Is it negative?");
    }
    if (count > 0 && items == 0 && inputSize > 0) {
      throw Arguments.isNull("input");
    }
    notices.dropEvents();
    begin();
    for (long done = 0; done < count; done += MAX_ITEMS) {
      int part = (int) Math.min(count - done, MAX_ITEMS);
      for (int i = 0; i < ports.length; i++) {
        long address = results == 0 ? 0 : pointers.getLong(results + (long) i * Long.BYTES);
        int size = ports[i].size();
        buffers[i] = address == 0 ? null : outputs[i].at(address + done * size, part * size);
      }
      work(
          inputSize == 0 ? null : input.at(items + done * inputSize, part * inputSize),
          part,
          buffers);
    }
    return notices.size();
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
