package org.phasetrack.bridge;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import zmq.Msg;
import zmq.poll.PollItem;

/** An outlet that answers requests, each with no more items than were asked for. */
final class ReplyOutlet implements Outlet {
  /** Runs of items held, so that a reader of several outputs need not take them in step. */
  private static final int QUEUE = 16;

  private final Wire wire;
  private final Link link;
  private final Log log;
  private final Deque<Items> queue = new ArrayDeque<>();

  ReplyOutlet(Sockets sockets, String name, Address address, Wire wire) throws IOException {
    this.wire = wire;
    log = sockets.log();
    link = sockets.open(wire.pattern().writer, name, address, s -> s.setRouterMandatory(true));
  }

  @Override
  public Link link() {
    return link;
  }

  @Override
  public void add(Items items) {
    queue.add(items.copy());
  }

  @Override
  public boolean pump() throws IOException {
    while (!queue.isEmpty()) {
      try {
        List<byte[]> request = link.receive();
        if (request.isEmpty()) {
          break;
        }
        answer(request);
      } catch (BadMessage e) {
        log.sayOnce("Dropped a request for " + link + ": " + e.getMessage());
      }
    }
    return queue.size() < QUEUE;
  }

  @Override
  public boolean flush() throws IOException {
    pump();
    return queue.isEmpty();
  }

  @Override
  public Optional<PollItem> awaited() {
    return queue.isEmpty() ? Optional.empty() : Optional.of(link.readable());
  }

  /** A request that states no count gets the next run whole. Items wait if the asker has gone. */
  private void answer(List<byte[]> request) {
    byte[] body = request.get(request.size() - 1);
    Items items = queue.getFirst();
    int count = items.count();
    if (body.length >= Integer.BYTES) {
      long wanted = Integer.toUnsignedLong(ByteBuffer.wrap(body).order(LITTLE_ENDIAN).getInt());
      count = (int) Math.min(count, wanted);
    }
    Msg reply = new Msg(items.slice(0, count).toFrame(wire.passTags()));
    if (link.send(request.subList(0, request.size() - 1), reply)) {
      queue.removeFirst();
      if (count < items.count()) {
        queue.addFirst(items.slice(count, items.count()));
      }
    }
  }
}
