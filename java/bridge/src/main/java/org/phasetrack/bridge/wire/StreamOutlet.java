package org.phasetrack.bridge.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import zmq.Msg;
import zmq.poll.PollItem;

/** An outlet that sends unasked: PUSH, which waits for its reader, or PUB, which does not. */
final class StreamOutlet implements Outlet {
  private static final int PUSH_QUEUE = 16;
  private static final int PUB_QUEUE = 64;

  private final Wire wire;
  private final boolean lossless;
  private final List<byte[]> envelope;
  private final Link link;
  private Msg unsent;
  private long nextIndex;
  private Probe probe;

  /**
   * ZeroMQ's linger ends when its queue is empty, though the last message may be half written. An
   * empty message can be packed in with that one's tail, but a second, sent after the first was
   * taken, is taken only when all before it has been written.
   */
  private int probesLeft;

  /** An empty message that notes when JeroMQ's I/O thread takes it from the queue. */
  private static final class Probe extends Msg {
    volatile boolean taken;

    Probe(byte[] frame) {
      super(frame);
    }

    @Override
    public ByteBuffer buf() {
      taken = true;
      return super.buf();
    }
  }

  StreamOutlet(Sockets sockets, String name, Address address, Wire wire) throws IOException {
    this.wire = wire;
    lossless = wire.pattern() == Wire.Pattern.PUSH_PULL;
    envelope = wire.key().isEmpty() ? List.of() : List.of(wire.key().getBytes(UTF_8));
    int queue = lossless ? PUSH_QUEUE : PUB_QUEUE;
    link = sockets.open(wire.pattern().writer, name, address, s -> s.setSndHWM(queue));
  }

  @Override
  public Link link() {
    return link;
  }

  @Override
  public void add(Items items) {
    unsent = new Msg(items.toFrame(wire.passTags()));
    nextIndex = items.index() + items.count();
    probesLeft = lossless ? 2 : 0;
  }

  @Override
  public boolean pump() throws IOException {
    link.keepTrying();
    if (unsent != null && link.send(envelope, unsent)) {
      unsent = null;
    }
    return unsent == null;
  }

  @Override
  public boolean flush() throws IOException {
    if (!pump()) {
      return false;
    }
    if (link.isDeserted()) {
      return true;
    }
    if (probe != null && !probe.taken) {
      return false;
    }
    if (probesLeft == 0) {
      return true;
    }
    Probe next = new Probe(Items.none(nextIndex).toFrame(wire.passTags()));
    if (link.send(envelope, next)) {
      probe = next;
      probesLeft--;
    }
    return false;
  }

  @Override
  public Optional<PollItem> awaited() {
    return unsent == null ? Optional.empty() : Optional.of(link.writable());
  }
}
