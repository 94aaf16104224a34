package org.phasetrack.bridge;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.phasetrack.bridge.wire.Items;
import org.phasetrack.bridge.wire.StreamMessage;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;
import org.phasetrack.stream.Channel;
import org.phasetrack.stream.SlotEvent;
import org.phasetrack.stream.Tag;

/**
 * Runs messages through a {@link Channel}, and gathers its outputs and their tags until taken.
 *
 * <p>Several small messages in make one message out, which saves most of ZeroMQ's cost.
 */
final class Batch {
  /** The most samples in a batch. */
  static final int MOST_SAMPLES = 32768;

  /**
   * The most values, over all slots, in a batch of one output. It is a choice: the messages that
   * wait for a slow reader then take at most four times the memory that one slot's do.
   */
  private static final int MOST_VALUES = 4 * MOST_SAMPLES;

  private final Channel channel;
  private final List<Output> outputs;
  private final boolean passTags;
  private final Consumer<String> warnings;
  private final ByteBuffer[] buffers;
  private final ByteBuffer[] used;
  private final List<DelayedTags> tags = new ArrayList<>();
  private final int capacity;
  private int count;

  /** The channel's items before this batch. */
  private long taken;

  /** With {@code passTags}, input tags go on to the outputs. They act on the tracker either way. */
  Batch(Settings settings, List<Output> outputs, boolean passTags, Consumer<String> warnings) {
    channel = new Channel(settings, outputs, warnings);
    this.outputs = outputs;
    this.passTags = passTags;
    this.warnings = warnings;
    int decimation = settings.decimation();
    capacity =
        (int) Math.min(MOST_SAMPLES, (long) (MOST_VALUES / settings.carriers()) * decimation);
    int items = (capacity - 1) / decimation + 1;
    buffers = new ByteBuffer[outputs.size()];
    for (int port = 0; port < buffers.length; port++) {
      buffers[port] = ByteBuffer.allocate(items * itemSize(port));
      tags.add(new DelayedTags());
    }
    used = buffers.clone();
    channel.setListener(this::mark);
  }

  Channel channel() {
    return channel;
  }

  /** Returns the most samples that it can hold. */
  int capacity() {
    return capacity;
  }

  /** Returns how many samples the batch has tracked. */
  int count() {
    return count;
  }

  /** Returns how many items those have made for each output. */
  int items() {
    return (int) (channel.items() - taken);
  }

  /** Returns the item on which a tag of the next sample belongs, counted from the batch's first. */
  long place(Output output) {
    return channel.tagItem(output) - taken;
  }

  /** Computes only the first outputs from now on; the rest have no items. */
  void usePorts(int ports) {
    Arrays.setAll(used, port -> port < ports ? buffers[port] : null);
  }

  /** Tracks as much of the message as fits. Give the same one again until it is all read. */
  void feed(StreamMessage message) {
    feed(message, message.count());
  }

  /** Tracks a message up to a sample, as far as it fits, and then takes that sample's tags. */
  void feed(StreamMessage message, int upTo) {
    int end = Math.min(upTo, message.position() + capacity - count);
    for (long stop = takeTags(message); message.position() < end; stop = takeTags(message)) {
      int run = (int) Math.min(end, stop) - message.position();
      channel.process(message.samples(), run, used);
      count += run;
    }
  }

  /** Takes the tags on a message's next sample, and returns the index of the tag after them. */
  private long takeTags(StreamMessage message) {
    List<Tag> here = message.takeTags();
    here.forEach(this::act);
    if (passTags) {
      here.forEach(this::pass);
    }
    return message.nextTagged();
  }

  /**
   * Returns each output's items, valid until the next {@link #feed}, and starts a new batch.
   *
   * @param index what to call the first item
   */
  List<Items> take(long index) {
    List<Items> all = new ArrayList<>();
    for (int port = 0; port < buffers.length; port++) {
      List<Tag> due = tags.get(port).take(taken, channel.items());
      ByteBuffer bytes = buffers[port].slice(0, buffers[port].position());
      all.add(new Items(index, due, bytes, itemSize(port)));
      buffers[port].clear();
    }
    taken = channel.items();
    count = 0;
    return all;
  }

  /** Tags every output with an event. */
  private void mark(SlotEvent event) {
    Tag tag = event.tag();
    for (DelayedTags port : tags) {
      port.add(tag);
    }
  }

  private int itemSize(int port) {
    return Channel.itemSize(outputs.get(port), channel.tracker().settings());
  }

  private void act(Tag tag) {
    String key = tag.key();
    if (Channel.TAG_KEYS.contains(key)) {
      channel.tag(key, tag.numbers());
    }
  }

  private void pass(Tag tag) {
    for (int port = 0; port < buffers.length; port++) {
      if (tags.get(port).isFull()) {
        warnings.accept(
            "Dropped tags: those that wait out the tracker's delay are over the limit of "
                + DelayedTags.MAX_SIZE
                + " bytes. Send fewer, or shorten the delay.");
      } else {
        tags.get(port).add(tag.at(channel.tagItem(outputs.get(port))));
      }
    }
  }
}
