package org.phasetrack.bridge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.phasetrack.bridge.wire.Deadline;
import org.phasetrack.bridge.wire.Inlet;
import org.phasetrack.bridge.wire.Items;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Outlet;
import org.phasetrack.bridge.wire.Sockets;
import org.phasetrack.bridge.wire.StreamMessage;
import org.phasetrack.core.Output;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Upstream;
import zmq.poll.PollItem;

/**
 * Serves one {@link Route}. It reads only while every output has room, so a slow reader slows the
 * sender and memory stays bounded.
 */
final class Pump implements Service {
  /** After a stop, input counts as drained once it has been quiet this long. */
  private static final int QUIET_MILLIS = 200;

  private static final int DRAIN_MILLIS = 3000;
  private static final int FLUSH_MILLIS = 3500;

  private final Sockets sockets;
  private final Log log;
  private final boolean indexed;
  private final int decimation;
  private final Batch batch;
  private final Meter meter;
  private final Inlet inlet;
  private final List<Outlet> outlets = new ArrayList<>();
  private final Controls controls;

  /** The message being read, or null. */
  private StreamMessage message;

  /** The index of the next sample: the sender's own, if it says. */
  private long index;

  private boolean started;
  private boolean afterBadMessage;

  /** The first outlet with no room, or null. */
  private Outlet blocked;

  Pump(Sockets sockets, Route route, long statusMillis) throws IOException {
    this.sockets = sockets;
    log = sockets.log();
    indexed = route.inputWire().passTags();
    decimation = route.settings().decimation();
    List<Output> outputs = route.outputList();
    batch = new Batch(route.settings(), outputs, route.outputWire().passTags(), log::sayOnce);
    batch.channel().upstream(Upstream.relay());
    meter = new Meter(batch.channel(), statusMillis, log);
    inlet = new Inlet(sockets, route.input(), route.inputWire(), Batch.MOST_SAMPLES);
    for (Output output : outputs) {
      outlets.add(
          Outlet.open(sockets, output.key(), route.outputs().get(output), route.outputWire()));
    }
    controls = new Controls(sockets, route, batch);
  }

  @Override
  public void run(BooleanSupplier stopping) throws IOException {
    while (!stopping.getAsBoolean()) {
      step();
    }
    Deadline flushEnd = Deadline.in(FLUSH_MILLIS);
    boolean drained = drain();
    Outlet late = flush(flushEnd);
    if (late != null) {
      log.say("Gave up waiting for a reader of " + late.link() + ": its last items are lost.");
    } else if (!drained) {
      log.say("Left input unread: the sender is still sending, or a reader is too slow.");
    }
    log.say("Stopped; " + meter.totals());
  }

  /** Moves one batch if it can, or else waits a moment. Returns whether input is still coming. */
  private boolean step() throws IOException {
    controls.obey();
    boolean moved = pumpOutlets() && fill();
    if (batch.count() > 0) {
      send();
    }
    controls.report();
    meter.tick(
        () -> blocked == null ? "samples on " + inlet.link() : "a reader of " + blocked.link());
    if (!moved) {
      List<PollItem> awaited = new ArrayList<>(controls.awaited());
      if (blocked == null) {
        awaited.add(inlet.link().readable());
      }
      outlets.forEach(outlet -> outlet.awaited().ifPresent(awaited::add));
      sockets.await(awaited, Sockets.TICK_MILLIS);
    }
    return moved || blocked != null;
  }

  /**
   * Ends the batch, and sends its items if it made any. An item's index is that of the sample that
   * made it, divided by the decimation and rounded down. So it jumps when the sender's does.
   */
  private void send() throws IOException {
    int items = batch.items();
    long shift = Math.floorDiv(index - batch.channel().samples(), decimation);
    List<Items> results = batch.take(shift + batch.channel().items() - items);
    if (items > 0) {
      for (int port = 0; port < outlets.size(); port++) {
        outlets.get(port).add(results.get(port));
      }
      pumpOutlets();
    }
  }

  private boolean pumpOutlets() throws IOException {
    blocked = null;
    for (Outlet outlet : outlets) {
      if (!outlet.pump() && blocked == null) {
        blocked = outlet;
      }
    }
    return blocked == null;
  }

  /** Tracks the samples that are waiting, and returns whether anything was. */
  private boolean fill() throws IOException {
    try {
      while (batch.count() < batch.capacity()) {
        if (message == null) {
          message = inlet.next();
        }
        if (message == null || !continueStream()) {
          break;
        }
        int before = message.position();
        batch.feed(message);
        index += message.position() - before;
        if (message.position() == message.count()) {
          message = null;
        }
      }
      return batch.count() > 0;
    } catch (BadMessage e) {
      log.sayOnce("Dropped a message on " + inlet.link() + ": " + e.getMessage());
      meter.countBadMessage();
      afterBadMessage = true;
      message = null;
      return true;
    }
  }

  /** Deals with any gap before the message. Returns false if the batch must go out first. */
  private boolean continueStream() {
    long jump = indexed && message.position() == 0 ? message.index() - index : 0;
    if (jump != 0 && batch.count() > 0) {
      return false;
    }
    if (started && (jump != 0 || afterBadMessage)) {
      if (jump > 0) {
        batch.channel().gap(jump);
        meter.countLost(jump);
        log.sayOnce("A gap: " + jump + " samples were lost on the way to " + inlet.link() + ".");
      } else {
        batch.channel().gap();
      }
      if (jump < 0) {
        log.sayOnce("A gap: the stream index went back, as it does when the sender restarts.");
      }
    }
    index += jump;
    started = true;
    afterBadMessage = false;
    return true;
  }

  /** Tracks what has been received, and returns whether that came to an end. */
  private boolean drain() throws IOException {
    inlet.stopAsking();
    Deadline end = Deadline.in(DRAIN_MILLIS);
    Deadline quiet = Deadline.in(QUIET_MILLIS);
    while (!end.passed()) {
      boolean wasQuiet = quiet.passed();
      if (step()) {
        quiet = Deadline.in(QUIET_MILLIS);
      } else if (wasQuiet) {
        return true;
      }
    }
    return false;
  }

  /** Returns an outlet that still holds items at the deadline, or null. */
  private Outlet flush(Deadline end) throws IOException {
    List<Outlet> left = new ArrayList<>(outlets);
    while (!end.passed()) {
      List<PollItem> awaited = new ArrayList<>();
      for (Outlet outlet : List.copyOf(left)) {
        if (outlet.flush()) {
          left.remove(outlet);
        }
        outlet.awaited().ifPresent(awaited::add);
      }
      if (left.isEmpty()) {
        return null;
      }
      sockets.await(awaited, Sockets.TICK_MILLIS);
    }
    return left.isEmpty() ? null : left.get(0);
  }
}
